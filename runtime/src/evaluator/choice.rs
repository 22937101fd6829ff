//! Decides which method serves each radius. Here `y = 1 − r²`, and `w = y^(μ/2)`.
//!
//! The error of the Zernike sum is about the same at every radius once it is multiplied by `w r^((D−1)/2)`. So the sum has
//! relative precision where the function oscillates, and is noise in its tails. With a weight that noise grows towards the
//! rim, where it can exceed the function's maximum. In a derivative it does so with no weight too.

use gpsf_numeric::sqrt;

#[cfg(feature = "alloc")]
use crate::evaluator::Evaluator;
use crate::evaluator::noise::{WEIGHT_ALLOWANCE, holds_to_the_rim, integral_holds_to_the_rim};
use crate::function::radial::{Provenance, Radial};
use crate::series::key::Key;
use crate::series::lanes::SeriesKernel;
use crate::series::quantity::RadialQuantity;
use crate::series::rim_layer::Rim;

/// With more terms than this, a Clenshaw sum costs more than a Taylor series does.
const MANY_TERMS: usize = 400;

/// No [`ripple_depth`] comes down to this radius.
const INSIDE_ALL_RIPPLES: f64 = 0.98;

/// What the error of a value is relative to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Demand {
    /// The maximum of the quantity.
    Absolute,
    /// Its size near the point.
    Relative,
}

/// The methods for one quantity of one function.
pub(crate) struct Choice {
    /// It comes first, where it covers a radius.
    pub layer: Option<Rim>,
    /// Otherwise the sum serves `|r|` from `inner` to `outer`, and steps serve the rest.
    inner: f64,
    outer: f64,
}

/// Below this `y`, the rounding of `h` may show in a derivative. It grows as `y^(−5/4)` in `Φ″`, and the promise as `100 + c`.
fn ripple_depth(phi: &Radial<'_>) -> f64 {
    libm::pow(100.0 + phi.bandlimit(), -0.8)
}

/// Whether the sum has all that a second derivative, or relative precision, needs.
fn is_complete(phi: &Radial<'_>) -> bool {
    // For a small `c`, `Φ″` can come wholly from a coefficient that is too small to be stored.
    phi.provenance == Provenance::Solved && phi.bandlimit() >= 1.0 && phi.fits_f64()
}

impl Choice {
    const SUM: Self = Self { layer: None, inner: 0.0, outer: f64::INFINITY };
    const STEPS: Self = Self { layer: None, inner: f64::INFINITY, outer: 0.0 };

    /// The commonest case, which needs no [`Choice`] to be made.
    #[inline(always)]
    pub fn is_always_the_sum(key: Key, demand: Demand, quantity: RadialQuantity) -> bool {
        demand == Demand::Absolute && quantity.derivatives == 0 && !key.has_weight()
    }

    /// The choice for the radii up to `outermost`. That only spares work: no radius gets another method for it.
    #[inline]
    pub fn new(phi: &Radial<'_>, demand: Demand, quantity: RadialQuantity, outermost: f64) -> Self {
        let layer = || Rim::new(phi.key, phi.function, quantity);
        match (demand, quantity.derivatives) {
            (Demand::Relative, _) => Self::where_it_oscillates(phi, quantity, outermost),
            (_, 2) if phi.key.has_weight() || !is_complete(phi) => Self::STEPS,
            (_, 2) => Self { layer: layer(), outer: sqrt(1.0 - ripple_depth(phi)), ..Self::SUM },
            // The solver has chosen the stored coefficients, and the layer, to keep the promise.
            _ if !phi.key.has_weight() && phi.provenance == Provenance::Solved => {
                let reaches_it = 1.0 - outermost * outermost < phi.function.rim_depth.into();
                Self { layer: reaches_it.then(layer).flatten(), ..Self::SUM }
            }
            _ => Self::by_estimate(phi, quantity, layer(), outermost),
        }
    }

    fn where_it_oscillates(phi: &Radial<'_>, quantity: RadialQuantity, outermost: f64) -> Self {
        let is_second_with_weight = quantity.derivatives == 2 && phi.key.has_weight();
        if !is_complete(phi) || phi.coefficients().end_index() > MANY_TERMS || is_second_with_weight
        {
            return Self::STEPS;
        }
        let turns = phi.turns();
        // For these orders there is no tail at the origin.
        let inner = if phi.order() <= 1 { 0.0 } else { sqrt(turns.first) };
        let depth = if outermost < INSIDE_ALL_RIPPLES { 0.0 } else { ripple_depth(phi) };
        Self { layer: None, inner, outer: sqrt(turns.last_inside.min(1.0 - depth)) }
    }

    /// For a function with a weight, or the derivative of one from a range, which has no layer.
    fn by_estimate(
        phi: &Radial<'_>,
        quantity: RadialQuantity,
        layer: Option<Rim>,
        outermost: f64,
    ) -> Self {
        let judge = || holds_to_the_rim(phi, quantity);
        if phi.verdicts.is_some_and(|verdicts| verdicts.on(quantity, judge)) {
            return Self { layer, ..Self::SUM };
        }
        let has_ripples = quantity.derivatives > 0 && phi.provenance == Provenance::Interpolated;
        let by_ripples = if has_ripples { ripple_depth(phi) } else { 0.0 };
        let by_weight = match phi.weight() {
            0.0 => 0.0,
            mu => libm::exp(-2.0 * libm::log(WEIGHT_ALLOWANCE) / mu),
        };
        // Below this `y`, or past this radius, the sum is in doubt.
        let depth = by_weight.max(by_ripples);
        let safe = sqrt(1.0 - depth);
        let is_beyond_doubt =
            outermost <= safe || layer.as_ref().is_some_and(|layer| layer.depth >= depth);
        if is_beyond_doubt || phi.verdicts.is_none() && judge() {
            return Self { layer, ..Self::SUM };
        }
        // The stored layer is no help: its `Φ(1)` is from the sum, and its depth takes no account of the weight.
        let by_oscillation = phi.turns().last_inside.min(1.0 - by_ripples);
        Self { outer: safe.max(sqrt(by_oscillation)), ..Self::SUM }
    }

    /// Whether any radius takes steps.
    pub fn has_steps(&self) -> bool {
        self.inner > 0.0 || self.outer < f64::INFINITY
    }

    #[inline]
    pub fn takes_the_sum(&self, r: f64) -> bool {
        (self.inner <= r.abs()) & (r.abs() <= self.outer)
    }

    #[inline]
    pub fn takes_steps(&self, r: f64) -> bool {
        !self.takes_the_sum(r) & !self.layer.as_ref().is_some_and(|layer| layer.covers(r))
    }
}

/// The radius up to which the sum serves an integral, if it does not serve all. `kernel` is that of the integral over `r^D`.
///
/// In high dimension the integral is tiny, and the factor `r^(D−1)` lifts the noise in the tail above it, as a weight does.
pub(crate) fn last_summed_radius(phi: &Radial<'_>, kernel: &SeriesKernel<'_>) -> Option<f64> {
    let last_turn = phi.turns().last_inside;
    (last_turn < 1.0 && !integral_holds_to_the_rim(phi, kernel)).then(|| sqrt(last_turn))
}

/// The radius up to which the sum of a function may be merged with those of others. A field has no layer at the rim. Without
/// a weight its promise allows for that. With one, the layer may be all that keeps out the noise.
#[cfg(feature = "alloc")]
pub(crate) fn last_merged_radius(phi: &Radial<'_>, quantity: RadialQuantity) -> f64 {
    let choice = Choice::new(phi, Demand::Absolute, quantity, 1.0);
    match choice.layer {
        Some(layer) if phi.key.has_weight() && !holds_to_the_rim(phi, quantity) => {
            sqrt((1.0 - layer.depth).max(0.0))
        }
        _ => choice.outer,
    }
}

/// What a profile needs of `Φ`. A taper moves the maximum inwards, and for a high order that is into the tail of `Φ`.
/// The slope of the taper `√(1 − r²)` is infinite at the rim, and multiplies the error of `Φ` there.
pub(crate) fn demand_of_profile(phi: &Radial<'_>, is_tapered: bool, is_slope: bool) -> Demand {
    let needs_tails = phi.order() > 1 || is_slope && phi.weight() < 1.0;
    if is_tapered && needs_tails { Demand::Relative } else { Demand::Absolute }
}

/// What a fit needs of `Φ`, if its samples may be wrong by `allowed` times the maximum.
///
/// With a weight, the sum near the rim may be ten times as wrong as a fit can bear. With many terms the steps are quicker,
/// and make a fit take linear time. But their promise is ten times looser, so they must show that they are good enough.
#[cfg(feature = "alloc")]
pub(crate) fn demand_of_fit(relative: &Evaluator<'_>, allowed: Option<[f64; 2]>) -> Demand {
    /// The radii at which the two are compared, evenly spaced in their angle.
    const CHECKS: usize = 64;
    let (phi, quantities) = (relative.phi, [RadialQuantity::VALUE, RadialQuantity::DERIVATIVE]);
    let is_close = |(quantity, allowed): (RadialQuantity, f64)| {
        let angle = |at| core::f64::consts::FRAC_PI_2 * at as f64 / (CHECKS - 1) as f64;
        let radii: [f64; CHECKS] = core::array::from_fn(|at| libm::sin(angle(at)));
        let (mut stepped, mut summed) = (radii, radii);
        let summing = Evaluator::new(phi, Demand::Absolute).fill(quantity, &radii, &mut summed);
        summing.and(relative.fill(quantity, &radii, &mut stepped)).is_ok()
            && gpsf_numeric::largest(stepped.iter().zip(summed).map(|(x, y)| x - y))
                <= allowed * gpsf_numeric::largest(stepped)
    };
    let is_quicker = |allowed: [f64; 2]| {
        phi.coefficients().end_index() > MANY_TERMS
            && quantities.into_iter().zip(allowed).all(is_close)
    };
    if phi.key.has_weight() || allowed.is_some_and(is_quicker) {
        Demand::Relative
    } else {
        Demand::Absolute
    }
}
