//! The constants of the runtime's Clenshaw sum. They depend on `a` and `μ` alone.
//!
//! Let `v_k` be `R_k / r^N` at the anchor. Then `β_k = 4 b_{k+1} v_{k+1} / v_k` and
//! `α_k = 4 b_{k+1} v_k / v_{k+1}`, which are rational at both ends, and `scale_k` is the leading
//! coefficient of `R_k / r^N` as a polynomial in `4r²`.

use gpsf_numeric::{Mantissa, Scaled};
use gpsf_runtime::internal::Step;

use crate::solve::operator::Operator;

/// A run of steps keeps its scales as they are while the first is below two to this power.
const PLAIN_SCALE: i64 = 500;
/// A plain sum is safe while `R_k / r^N` at both ends is below two to this power. That leaves
/// room for the derivative, and where `r^N` underflows the value is negligible.
const PLAIN_END: i64 = 880;

/// The steps of a family, as its block stores them.
#[derive(Default)]
pub(crate) struct Recurrence {
    pub steps: Vec<Step>,
    pub exponents: Vec<f64>,
    pub plain_steps: usize,
}

impl Recurrence {
    /// The first `count` steps. `operator` must have that many rows.
    pub fn new(operator: &Operator, count: usize) -> Self {
        let zernike = operator.zernike;
        let mut result = Self::default();
        let mut scale = operator.rows[0].origin;
        let mut shift = 0;
        for (k, row) in operator.rows[..count].iter().enumerate() {
            if k % Step::RUN == 0 {
                shift = if scale.exponent < PLAIN_SCALE { 0 } else { scale.exponent };
                result.exponents.push(shift as f64);
            }
            let is_small = row.origin.exponent < PLAIN_END && row.rim.hi < 1.0.shifted(PLAIN_END);
            if result.plain_steps == k && shift == 0 && is_small {
                result.plain_steps += 1;
            }
            result.steps.push(Step {
                scale: Scaled { exponent: scale.exponent - shift, ..scale }.to_f64(),
                factors: [
                    [-4.0 * zernike.origin_rates(k + 1).0, -4.0 * zernike.origin_rates(k).1],
                    [4.0 * zernike.rim_rates(k + 1).0, 4.0 * zernike.rim_rates(k).1],
                ],
            });
            scale = scale / zernike.b(k + 1).scale(4.0).into();
        }
        result
    }
}
