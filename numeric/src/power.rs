//! Whole powers to full precision. Plain repeated squaring would cost `t^M` about `M` roundings.

use fearless_simd::{f64x8, prelude::*};

use crate::double::{Double, has_fma};
use crate::exponent::rescale;
use crate::wide::Wide;

/// `a · b − product`, exactly, where `product` is `a · b` rounded.
#[inline(always)]
fn rounding_of<S: Simd, V: SimdFloat<S, Element = f64>>(a: V, b: V, product: V) -> V {
    if const { has_fma::<S>() } {
        return a.mul_sub_precise(b, product);
    }
    // Dekker's product of halves of 26 bits, which is far shorter than an emulated FMA.
    let splitter = f64::from((1 << 27) + 1);
    let (a_high, b_high) = (a * splitter - (a * splitter - a), b * splitter - (b * splitter - b));
    let (a_low, b_low) = (a - a_high, b - b_high);
    (a_high * b_high - product) + a_high * b_low + a_low * b_high + a_low * b_low
}

/// `(t + t_lo)^power` for `power ≥ 1` and `t` in [0, 2), with the rounding errors carried along.
///
/// With `WIDE` it cannot underflow, and is to be multiplied by two to the second result.
#[inline(always)]
pub fn pow<S: Simd, V: SimdFloat<S, Element = f64>, const U: usize, const WIDE: bool>(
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
                let size = rescale(hi[i], [&mut hi[i], &mut lo[i]]);
                exponent[i] = (exponent[i] + size) * 2.0;
            }
            let square = hi[i] * hi[i];
            lo[i] = (hi[i] + hi[i]).mul_add(lo[i], rounding_of(hi[i], hi[i], square));
            hi[i] = square;
        }
        if power >> bit & 1 == 1 {
            for i in 0..U {
                let product = hi[i] * t[i];
                let error = hi[i].mul_add(t_lo[i], rounding_of(hi[i], t[i], product));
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

/// `x^(halves/2)` for any `x` that is not negative.
#[inline(always)]
pub fn half_powers<S: Simd>(x: Double<f64x8<S>>, halves: u32) -> Wide<f64x8<S>> {
    let (simd, whole) = (x.hi.simd, halves / 2);
    let root = if halves % 2 == 1 { x.hi.sqrt() } else { f64x8::splat(simd, 1.0) };
    if whole == 0 {
        return Wide { mantissa: root, exponent: f64x8::splat(simd, 0.0) };
    }
    let Double { mut hi, mut lo } = x;
    let size = rescale(hi, [&mut hi, &mut lo]);
    let ([power], [exponent]) = pow::<S, _, 1, true>(simd, &[hi], &[lo], whole);
    Wide { mantissa: power * root, exponent: exponent + size * f64::from(whole) }
}

#[cfg(test)]
mod tests {
    use fearless_simd::f64x2;

    use super::*;
    use crate::scaled::Scaled;
    use crate::simd::dispatch;

    #[test]
    fn a_high_power_is_right_to_the_last_bit_and_does_not_underflow() {
        let (bases, power) = ([0.999_7, 0.3], 9_999);
        let (digits, exponents) = dispatch!(simd => {
            let (t, zero) = (f64x2::simd_from(simd, bases), f64x2::splat(simd, 0.0));
            let ([digits], [exponents]) = pow::<_, _, 1, true>(simd, &[t], &[zero], power);
            (digits.to_array(), exponents.to_array())
        });
        for lane in 0..2 {
            let ours = Scaled::new(digits[lane].into(), exponents[lane] as i64);
            let ratio = (ours / Scaled::from(bases[lane]).pow(power.into())).to_f64();
            assert!((ratio - 1.0).abs() <= f64::EPSILON, "{ratio}");
        }
    }
}
