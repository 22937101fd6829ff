//! Bessel functions `J` of consecutive orders, at an argument in each lane. No lane depends on another.

use fearless_simd::{f64x8, prelude::*};

use crate::bessel::{BesselPair, lowest_order, ratio_to_seeds, run_up, seeds_in_lanes};
use crate::double::{Double, Word};
use crate::exponent::rescale;
use crate::wide::Wide;

/// The orders that share a power of two. Over so many, a function of an argument above 1e-8 grows by less than 2⁴⁰⁰.
pub const BESSEL_BLOCK: usize = 8;

/// `2/x`, as a short part whose product with an order is exact, and the rest.
///
/// Rounding `2/x` itself would move `x` in every step alike, and so turn the phase of `J` by about `x` roundings.
#[derive(Clone, Copy)]
struct TwoOverX<V>(V, V);

impl<S: Simd> TwoOverX<f64x8<S>> {
    #[inline(always)]
    fn new(x: Double<f64x8<S>>) -> Self {
        let two = f64x8::splat(x.hi.simd, 2.0);
        let short = f64x8::from_bits((two / x.hi).to_bits() >> 27 << 27);
        Self(short, ((-short).fused(x.hi, two) - short * x.lo) / x.hi)
    }

    #[inline(always)]
    fn times(self, order: f64) -> f64x8<S> {
        self.0.mul_add(order, self.1 * order)
    }
}

/// Writes `J` at `x ≥ 1e-8` for each order from `order`, which is a multiple of ½. Lanes after the first `used` must repeat the last of those.
///
/// The `values` are to be multiplied by the result, and each block of them by two to its entry of `exponents`.
#[inline(always)]
pub fn bessel_run<S: Simd>(
    order: f64,
    (x, used): (Double<f64x8<S>>, usize),
    values: &mut [f64x8<S>],
    exponents: &mut [f64x8<S>],
) -> Wide<f64x8<S>> {
    let (zero, lowest) = (f64x8::splat(x.hi.simd, 0.0), lowest_order(order));
    let (below, top) = ((order - lowest) as usize, order + values.len() as f64);
    let (known, two_over_x) = (seeds_in_lanes(lowest, x, used), TwoOverX::new(x));
    // Where every order oscillates, the recurrence is stable upwards. Elsewhere it must come down from far above.
    let oscillates = x.hi.simd_gt(top + 1.0);
    let mut scale = Wide { mantissa: zero + 1.0, exponent: zero };
    exponents.fill(zero);

    if oscillates.any_false() {
        let steps = below + values.len() + run_up(top + 1.0);
        let mut j = BesselPair {
            values: [zero + 1.0, zero],
            order: lowest + steps as f64,
            two_over_x: zero,
        };
        let mut exponent = zero;
        for row in (0..steps).rev().map(|step| step.wrapping_sub(below)) {
            if row % BESSEL_BLOCK == BESSEL_BLOCK - 1 {
                exponent += rescale(j.values[0].abs().max(j.values[1].abs()), &mut j.values);
            }
            j.down_by(two_over_x.times(j.order));
            if let Some(value) = values.get_mut(row) {
                (*value, exponents[row / BESSEL_BLOCK]) =
                    (j.values[0], oscillates.select(zero, exponent));
            }
        }
        exponent += rescale(j.values[0].abs().max(j.values[1].abs()), &mut j.values);
        scale.mantissa = oscillates.select(scale.mantissa, ratio_to_seeds(known, j.values));
        scale.exponent = oscillates.select(zero, -exponent);
    }
    if oscillates.any_true() {
        let mut j = BesselPair { values: known, order: lowest, two_over_x: zero };
        for _ in 0..below {
            j.up_by(two_over_x.times(j.order + 1.0));
        }
        for value in values {
            *value = oscillates.select(j.values[0], *value);
            j.up_by(two_over_x.times(j.order + 1.0));
        }
    }
    scale
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::dispatch;

    #[test]
    fn each_lane_agrees_with_libm_on_either_side_of_its_turning_point() {
        let arguments = [1e-8, 0.3, 12.0, 29.0, 40.5, 41.5, 500.0, 1e9];
        dispatch!(simd => {
            let x = f64x8::simd_from(simd, arguments);
            let (mut values, mut exponents) = ([x; 30], [x; 4]);
            let scale = bessel_run(10.0, (Double::exact(x), 8), &mut values, &mut exponents);
            for (row, order) in (10..40).enumerate() {
                let exponent = exponents[row / BESSEL_BLOCK] + scale.exponent;
                for (lane, x) in arguments.into_iter().enumerate() {
                    let found = libm::scalbn(values[row][lane] * scale.mantissa[lane], exponent[lane] as i32);
                    let size = libm::hypot(libm::jn(order, x), libm::jn(order + 1, x));
                    assert!((found - libm::jn(order, x)).abs() <= 1e-13 * size + 1e-290, "J_{order}({x})");
                }
            }
        });
    }
}
