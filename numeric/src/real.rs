//! What f32 and f64 have in common, for code that serves both.

use fearless_simd::{SimdFloatElement, f32x4, f32x8, f64x4, f64x8, prelude::*};

/// f32 or f64.
pub trait Real:
    SimdFloatElement<Bits: Into<u64>> + Into<f64> + bytemuck::Pod + Send + Sync + 'static
{
    /// Zero.
    const ZERO: Self;
    /// One.
    const ONE: Self;
    /// Not a number.
    const NAN: Self;
    /// The step from 1 to the next number.
    const EPSILON: f64;
    /// The largest finite number.
    const MAX: f64;
    /// The bits after the binary point.
    const FRACTION_BITS: u32;
    /// Whether this is f32.
    const IS_SINGLE: bool = size_of::<Self>() == 4;

    /// Four lanes, at any level.
    type X4<S: Simd>: SimdFloat<S, Element = Self>;
    /// Eight.
    type X8<S: Simd>: SimdFloat<S, Element = Self>;

    /// The nearest to `x`.
    fn nearest(x: f64) -> Self;
    /// The magnitude.
    fn size(self) -> Self;
    /// The magnitude of `self` with the sign of `sign`.
    fn signed_as(self, sign: Self) -> Self;
    /// The bit pattern.
    fn pattern(self) -> u64;
    /// The number whose pattern is the low bits of `pattern`.
    fn from_pattern(pattern: u64) -> Self;
    /// The low bits of `pattern`, as an integer of this size.
    fn word(pattern: u64) -> Self::Bits;
}

macro_rules! real {
    ($float:ty, $word:ty, $x4:ident, $x8:ident) => {
        #[allow(clippy::unnecessary_cast, reason = "it is needed for one of the two types")]
        impl Real for $float {
            const ZERO: Self = 0.0;
            const ONE: Self = 1.0;
            const NAN: Self = <$float>::NAN;
            const EPSILON: f64 = <$float>::EPSILON as f64;
            const MAX: f64 = <$float>::MAX as f64;
            const FRACTION_BITS: u32 = <$float>::MANTISSA_DIGITS - 1;

            type X4<S: Simd> = $x4<S>;
            type X8<S: Simd> = $x8<S>;

            #[inline(always)]
            fn nearest(x: f64) -> Self {
                x as Self
            }

            #[inline(always)]
            fn size(self) -> Self {
                self.abs()
            }

            #[inline(always)]
            fn signed_as(self, sign: Self) -> Self {
                self.copysign(sign)
            }

            #[inline(always)]
            fn pattern(self) -> u64 {
                self.to_bits() as u64
            }

            #[inline(always)]
            fn from_pattern(pattern: u64) -> Self {
                Self::from_bits(pattern as $word)
            }

            #[inline(always)]
            fn word(pattern: u64) -> $word {
                pattern as $word
            }
        }
    };
}

real!(f32, u32, f32x4, f32x8);
real!(f64, u64, f64x4, f64x8);

/// The largest magnitude. Unlike `f64::max`, it keeps a NaN.
pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(f64::abs).max_by(f64::total_cmp).unwrap_or(0.0)
}

/// The inner product. It is summed in eight chains, so that it compiles to SIMD.
#[inline(always)]
pub fn dot(x: &[f64], y: &[f64]) -> f64 {
    let ((xs, x_rest), (ys, y_rest)) = (x.as_chunks::<8>(), y.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (x, y) in xs.iter().zip(ys) {
        sums = core::array::from_fn(|lane| sums[lane] + x[lane] * y[lane]);
    }
    sums.iter().sum::<f64>() + x_rest.iter().zip(y_rest).map(|(x, y)| x * y).sum::<f64>()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_largest_magnitude_keeps_a_nan() {
        assert_eq!(super::largest([1.0, -3.0, 2.0]), 3.0);
        assert!(super::largest([1.0, -f64::NAN, f64::INFINITY]).is_nan());
    }
}
