//! Estimates the error of a Zernike sum at the rim, where a weight or a derivative makes it largest.

use core::array::from_fn;

use gpsf_numeric::{Mantissa, best_level, largest, sqrt};

use crate::function::coefficients::Coefficients;
use crate::function::radial::{Provenance, Radial};
use crate::series::batch::eval_many;
use crate::series::lanes::SeriesKernel;
use crate::series::quantity::RadialQuantity;
use crate::series::zernike::Zernike;

/// The error of the sum may be this many times its promise with no weight. It is, wherever `1/w` is at most this.
pub(crate) const WEIGHT_ALLOWANCE: f64 = 10.0;
/// No coefficient that is not stored is larger.
const UNSTORED: f64 = 1e-16;
/// About what interpolation in `c` adds to each coefficient.
const INTERPOLATION: f64 = 1e-17;
/// The promise for a function from a range is at least this, in place of `E`.
const RANGE_BUDGET: f64 = 1e-13;
/// The radii at which a maximum is sought.
const PROBES: usize = 8;

/// What the sum of the first `used` entries of `h`, or its derivative, may be wrong by at `r` = 1: the error of each
/// coefficient, times its polynomial there. It is infinite if those overflow.
fn at_the_rim(phi: &Radial<'_>, h: Coefficients<'_>, used: usize, is_derivative: bool) -> f64 {
    let (zernike, end) = (phi.key.zernike(), h.end_index());
    let floor = if phi.provenance == Provenance::Solved { 0.0 } else { INTERPOLATION };
    // The coefficients fall ever faster, so the last two bound the next. Twice that covers all the rest.
    let (last, before) = (h.get(end - 1).abs(), h.get(end.wrapping_sub(2)).abs());
    let unstored = 2.0 * UNSTORED.min(last * last / before);
    let error = |k: usize| match h.get(k).abs() {
        _ if k == end => unstored,
        size if k < used => f64::EPSILON * size + floor,
        size => size,
    };

    let Zernike { a, mu } = zernike;
    let steepness = |k: f64| phi.order() as f64 + 2.0 * k * (k + a + mu + 1.0) / (mu + 1.0);
    // Horner's rule, in the ratios of consecutive `R_k(1)`.
    let sum = (0..=end).rev().fold(0.0, |sum, k| {
        let term = if is_derivative { error(k) * steepness(k as f64) } else { error(k) };
        term + sum * zernike.rim_growth(k + 1)
    });
    // `R_0` is a constant times `r^N`.
    sum * phi.constants.steps[0].scale.shifted(phi.constants.exponents[0] as i64)
}

/// A floor for the maximum of a sum times `factor`, from both ends and from where the function oscillates.
///
/// A sum that is only noise at one of those radii does no harm: `E` times noise is never more than noise.
fn height(phi: &Radial<'_>, kernel: &SeriesKernel<'_>, factor: impl Fn(f64) -> f64) -> f64 {
    let turns = phi.turns();
    // The slope of a ground state is steepest on either side of these turning points.
    let (inner, outer) = (sqrt(turns.first), sqrt(turns.last_inside));
    let (inner, outer) = (inner.min(outer).min(0.99) * 0.97, (1.5 * outer).min(0.5 + outer / 2.0));
    let radii: [f64; PROBES] = from_fn(|at| match at {
        0 => 0.0,
        1 => 1.0,
        _ => inner + (outer - inner) * (at - 2) as f64 / (PROBES - 3) as f64,
    });
    let mut values = [0.0; PROBES];
    let is_summed = eval_many(best_level(), kernel, &radii, &mut values).is_ok();
    // `φ′` can have a pole at the origin.
    let values = radii.into_iter().zip(values).map(|(r, value)| value * factor(r));
    if is_summed { largest(values.filter(|value| value.is_finite()).chain([0.0])) } else { 0.0 }
}

/// `E`, or what takes its place for a function from a range.
fn budget(phi: &Radial<'_>) -> f64 {
    match (phi.key.error_budget(phi.index()), phi.provenance) {
        (budget, Provenance::Solved) => budget,
        (budget, Provenance::Interpolated) => RANGE_BUDGET.max(2.0 * budget),
    }
}

/// Whether the sum for a value or a first derivative keeps its promise up to the rim.
pub(crate) fn holds_to_the_rim(phi: &Radial<'_>, quantity: RadialQuantity) -> bool {
    let (kernel, is_derivative) = (phi.kernel(quantity), quantity.derivatives > 0);
    let noise = at_the_rim(phi, phi.coefficients(), kernel.series.steps.len(), is_derivative);
    let by_weight = if phi.key.has_weight() { WEIGHT_ALLOWANCE } else { 1.0 };
    let least_height = noise / (budget(phi) * by_weight * if is_derivative { 10.0 } else { 1.0 });
    // The stored `Φ(1)` often settles it, and costs nothing.
    least_height < phi.function.rim.abs() && !is_derivative
        || least_height < height(phi, &kernel, |_| 1.0)
}

/// Whether the sum for an integral stays within `10 E` of its maximum. `kernel` is that of the integral over `r^D`.
pub(crate) fn integral_holds_to_the_rim(phi: &Radial<'_>, kernel: &SeriesKernel<'_>) -> bool {
    let g = Coefficients { first: 0, values: kernel.series.h };
    let height = height(phi, kernel, |r| libm::pow(r, phi.dimension() as f64));
    at_the_rim(phi, g, g.end_index(), false) < 10.0 * phi.key.error_budget(phi.index()) * height
}
