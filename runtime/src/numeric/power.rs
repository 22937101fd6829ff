//! Whole powers to full precision. Plain repeated squaring would cost `t^M` about `M` roundings.

use fearless_simd::prelude::*;

use crate::numeric::exponent::{exponent_of, power_of_two};

/// `(t + t_lo)^power` for `power ≥ 1` and `t` in [0, 1], with the rounding errors carried along.
///
/// With `WIDE` it cannot underflow, and is to be multiplied by two to the second result.
#[inline(always)]
pub(crate) fn pow<S: Simd, V: SimdFloat<S, Element = f64>, const U: usize, const WIDE: bool>(
    simd: S,
    t: &[V; U],
    t_lo: &[V; U],
    power: u32,
) -> ([V; U], [V; U]) {
    let (mut hi, mut lo) = (*t, *t_lo);
    let mut exponent = [V::splat(simd, 0.0); U];
    for bit in (0..power.ilog2()).rev() {
        for i in 0..U {
            if WIDE {
                let size = exponent_of(hi[i]);
                let grow = power_of_two(-size);
                (hi[i], lo[i]) = (hi[i] * grow, lo[i] * grow);
                exponent[i] = (exponent[i] + size) * 2.0;
            }
            let square = hi[i] * hi[i];
            lo[i] = (hi[i] + hi[i]).mul_add(lo[i], hi[i].mul_sub_precise(hi[i], square));
            hi[i] = square;
        }
        if power >> bit & 1 == 1 {
            for i in 0..U {
                let product = hi[i] * t[i];
                let error = hi[i].mul_add(t_lo[i], hi[i].mul_sub_precise(t[i], product));
                lo[i] = lo[i].mul_add(t[i], error);
                hi[i] = product;
            }
        }
    }
    for i in 0..U {
        hi[i] += lo[i];
    }
    (hi, exponent)
}
