//! Binary exponents. In SIMD lanes they are held as whole f64 values, because AVX2 has neither a
//! 64-bit integer maximum nor a conversion.

use fearless_simd::prelude::*;

/// A small whole number added to 2⁵² lands in the low bits of the sum.
const INTEGER: f64 = (1u64 << 52) as f64;
const BIAS: f64 = 1023.0;

/// `⌊log₂ x⌋` for a normal `x > 0`; −1023 for zero and subnormals.
#[inline(always)]
pub fn exponent_of<S: Simd, V: SimdFloat<S, Element = f64>>(x: V) -> V {
    let integer = V::splat(x.token(), INTEGER).to_bits();
    V::from_bits((x.to_bits() >> 52) | integer) - (INTEGER + BIAS)
}

/// `2^e` for a whole `e`: zero below −1022, and at most 2¹⁰²³.
#[inline(always)]
pub fn power_of_two<S: Simd, V: SimdFloat<S, Element = f64>>(e: V) -> V {
    V::from_bits((e.max(-BIAS).min(BIAS) + (INTEGER + BIAS)).to_bits() << 52)
}

/// Divides each of `parts` by the power of two that brings `size` into [1, 2), and gives its exponent.
#[inline(always)]
pub fn rescale<'a, S: Simd, V: SimdFloat<S, Element = f64> + 'a>(
    size: V,
    parts: impl IntoIterator<Item = &'a mut V>,
) -> V {
    let exponent = exponent_of(size);
    shift(parts, -exponent);
    exponent
}

/// Makes room, in sums that are over two to `exponent` and have about this `size`, for terms that are over two to
/// `incoming`. It gives what those terms are to be multiplied by.
#[inline(always)]
pub fn align<'a, S: Simd, V: SimdFloat<S, Element = f64> + 'a>(
    size: V,
    sums: impl IntoIterator<Item = &'a mut V>,
    exponent: &mut V,
    incoming: V,
) -> V {
    let larger = (*exponent + exponent_of(size)).max(incoming);
    shift(sums, *exponent - larger);
    *exponent = larger;
    power_of_two(incoming - larger)
}

#[inline(always)]
fn shift<'a, S: Simd, V: SimdFloat<S, Element = f64> + 'a>(
    parts: impl IntoIterator<Item = &'a mut V>,
    by: V,
) {
    let factor = power_of_two(by);
    for part in parts {
        *part *= factor;
    }
}

/// [`power_of_two`] for one number.
#[inline]
pub fn plain_power_of_two(e: i64) -> f64 {
    f64::from_bits(((e + 1023).clamp(0, 2046) as u64) << 52)
}

/// The exponent that `frexp` gives, which leaves a mantissa in [½, 1).
#[inline]
pub fn split_exponent(x: f64) -> i64 {
    match (x.to_bits() >> 52) as i64 & 0x7ff {
        0 | 0x7ff => libm::frexp(x).1.into(),
        biased => biased - 1022,
    }
}

/// From 1 to 1.06 times the cube root of a normal `x > 0`. The bits of a number are close to its logarithm.
#[inline]
pub fn rough_cube_root(x: f64) -> f64 {
    f64::from_bits(x.to_bits() / 3 + 1f64.to_bits() / 3 * 2)
}

#[cfg(test)]
mod tests {
    use fearless_simd::f64x4;

    use super::*;
    use crate::simd::dispatch;

    #[test]
    fn exponents_are_exact_and_stop_at_the_ends_of_the_range() {
        dispatch!(simd => {
            let sizes = exponent_of(f64x4::simd_from(simd, [0.0, 0.75, 1.0, f64::MAX]));
            assert_eq!(sizes.to_array(), [-1023.0, -1.0, 0.0, 1023.0]);
            let powers = power_of_two(f64x4::simd_from(simd, [-5000.0, -1022.0, 3.0, 5000.0]));
            assert_eq!(powers.to_array(), [0.0, f64::MIN_POSITIVE, 8.0, libm::scalbn(1.0, 1023)]);
        });
    }

    #[test]
    fn a_rough_cube_root_is_never_too_small() {
        for x in (-3000..3000).map(|step| libm::exp(0.1 * f64::from(step))) {
            assert!((1.0 - 1e-15..1.06).contains(&(rough_cube_root(x) / libm::cbrt(x))), "{x}");
        }
    }

    #[test]
    fn the_scalar_shortcuts_agree_with_libm() {
        for x in [0.0, 5e-324, -1e-310, f64::MIN_POSITIVE, -0.75, 1.0, f64::MAX, f64::INFINITY] {
            assert_eq!(split_exponent(x), i64::from(libm::frexp(x).1), "{x}");
        }
        for e in [-1022_i32, -1, 0, 1023] {
            assert_eq!(plain_power_of_two(e.into()), libm::scalbn(1.0, e));
        }
    }
}
