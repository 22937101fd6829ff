//! The Fourier transform of a function that is cut off at the rim, which is `α Φ(k/c) / i^N`.

use gpsf_numeric::{Double, Scaled, Wide, sqrt};

use crate::error::Error;
use crate::evaluator::Evaluator;
use crate::evaluator::choice::Demand;
use crate::function::radial::Radial;
use crate::series::quantity::RadialQuantity;
use crate::series::radii::check_length;

/// The frequencies that are evaluated together, on the stack.
const CHUNK: usize = if cfg!(target_os = "none") { 32 } else { 768 };

impl Radial<'_> {
    /// The Fourier transform of the function cut off at the rim, at each of `frequencies`, into `values`.
    ///
    /// It is the real `F` in `∫_ball exp(i k·x) Φ(|x|) S(x) dx = i^N F(|k|) S(k)`, which is `α Φ(k/c) / i^N`.
    /// So for `D = 1` and `N = 0` it is `∫ cos(kx) Φ(x) dx` over [−1, 1]. With a weight, the integrand also has the factor
    /// `(1 − |x|²)^μ`.
    ///
    /// Each `|k|` must be at most `c`; `extended` takes any. The error is at most `20 E` times the maximum of `|F|` there.
    pub fn fourier_transform_into(
        &self,
        frequencies: &[f64],
        values: &mut [f64],
    ) -> Result<(), Error> {
        transform(&Evaluator::new(self, Demand::Absolute), frequencies, values)
    }
}

/// Whether the rounding of `k/c` could show. Where a function oscillates up to the rim, its slope there is about `2n²` times its value.
fn is_steep(phi: &Radial<'_>) -> bool {
    let (lambda, depth) = (-phi.function.chi[0], 1.0 - phi.turns().last_inside);
    let steepness = phi.order() as f64 + sqrt(lambda.abs() / depth).min(lambda.abs());
    steepness * f64::EPSILON > 8.0 * phi.key.error_budget(phi.index())
}

/// The transform at each of `frequencies`, as far as the evaluator reaches.
pub(crate) fn transform(
    evaluator: &Evaluator<'_>,
    frequencies: &[f64],
    values: &mut [f64],
) -> Result<(), Error> {
    let (phi, c) = (evaluator.phi, evaluator.phi.bandlimit());
    check_length(frequencies.len(), values)?;
    evaluator.reach().check(c, frequencies.iter().copied())?;

    let alpha = phi.eigenvalues().exact_alpha();
    let (plain_alpha, is_relative) = (alpha.to_f64(), evaluator.demand == Demand::Relative);
    let needs_slopes = is_relative || is_steep(phi);
    let (mut radii, mut slopes) = ([0.0; CHUNK], [0.0; CHUNK]);
    let quotient = |k: f64| Double::from(k) / c.into();
    let is_beyond = |k: f64| evaluator.outside.is_some() & (k.abs() > c);
    for (frequencies, values) in frequencies.chunks(CHUNK).zip(values.chunks_mut(CHUNK)) {
        // Those in the band are brought together at the front of the chunk.
        let mut len = 0;
        for &k in frequencies {
            radii[len] = (k / c).clamp(-1.0, 1.0);
            len += usize::from(!is_beyond(k));
        }
        evaluator.fill(RadialQuantity::VALUE, &radii[..len], &mut values[..len])?;
        if needs_slopes {
            evaluator.fill(RadialQuantity::DERIVATIVE, &radii[..len], &mut slopes[..len])?;
        }
        let in_band = frequencies.iter().enumerate().rev().filter(|&(_, &k)| !is_beyond(k));
        for (at, (position, &k)) in (0..len).rev().zip(in_band) {
            // What `k/c` has beyond the rounded radius.
            let rest = if needs_slopes && k.abs() < c { quotient(k).lo } else { 0.0 };
            let in_f64 = values[at] + rest * slopes[at];
            // `α` can make up for a `Φ` that has left the range of f64.
            values[position] = if !in_f64.is_finite() || is_relative && !in_f64.is_normal() {
                let exactly = |quantity| evaluator.exactly(quantity, radii[at]);
                let change = exactly(RadialQuantity::DERIVATIVE) * rest.into();
                ((exactly(RadialQuantity::VALUE) + change) * alpha).to_f64()
            } else if plain_alpha.is_normal() {
                in_f64 * plain_alpha
            } else {
                (Scaled::from(in_f64) * alpha).to_f64()
            } + 0.0;
        }
    }
    let beyond = frequencies
        .iter()
        .enumerate()
        .filter(|&(_, &k)| is_beyond(k))
        .map(|(at, &k)| (at, quotient(k)));
    let alpha = Wide { mantissa: alpha.mantissa.hi, exponent: alpha.exponent };
    evaluator.continue_to(RadialQuantity::VALUE, beyond, &mut |at, value| {
        values[at] = (value * alpha).to_f64()
    });
    Ok(())
}
