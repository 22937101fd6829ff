//! Double-double arithmetic, about 31 digits, on scalars or SIMD lanes.
//!
//! Only correctly rounded operations are used, so results are the same on every platform. A sum is
//! accurate relative to its operands, not to its result: enough for backward stable recurrences.

use core::ops::{Add, Div, Mul, Neg, Sub};

use fearless_simd::{f64x8, prelude::*};

/// What a [`Double`] is made of.
pub trait Word:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
    /// `self · a + b`, rounded once, in software if need be.
    fn fused(self, a: Self, b: Self) -> Self;
}

impl Word for f64 {
    #[inline(always)]
    fn fused(self, a: Self, b: Self) -> Self {
        libm::fma(self, a, b)
    }
}

impl<S: Simd> Word for f64x8<S> {
    #[inline(always)]
    fn fused(self, a: Self, b: Self) -> Self {
        /// Out of line: inlined at every use, the emulation takes minutes to compile.
        #[inline(never)]
        fn emulated<S: Simd>(x: f64x8<S>, a: f64x8<S>, b: f64x8<S>) -> f64x8<S> {
            x.mul_add_precise(a, b)
        }
        if const { has_fma::<S>() } { self.mul_add_precise(a, b) } else { emulated(self, a, b) }
    }
}

/// The square root. That of `libm` is an SSE instruction, which stalls for some 100 cycles amid AVX code.
#[inline(always)]
pub fn sqrt(x: f64) -> f64 {
    #[cfg(feature = "std")]
    return x.sqrt();
    #[cfg(not(feature = "std"))]
    libm::sqrt(x)
}

/// Whether a SIMD level has FMA instructions: NEON, and those with wider vectors.
pub(crate) const fn has_fma<S: Simd>() -> bool {
    cfg!(target_arch = "aarch64") || S::f64s::LEN > 2
}

/// The unevaluated sum `hi + lo`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Double<T = f64> {
    /// The value, rounded to nearest.
    pub hi: T,
    /// What the rounding left over.
    pub lo: T,
}

impl<T: Word> Double<T> {
    #[inline(always)]
    fn renormalise(big: T, small: T) -> Self {
        let hi = big + small;
        Self { hi, lo: small - (hi - big) }
    }

    /// The sum, with the result of plain f64 as its `hi`. In a chain of such operations no `hi` waits for a `lo`, which is
    /// three times as quick. It holds for as long as plain f64 would keep half of its digits.
    #[inline(always)]
    pub fn loose_add(self, other: Self) -> Self {
        let sum = self.hi + other.hi;
        let part = sum - self.hi;
        let error = (self.hi - (sum - part)) + (other.hi - part);
        Self { hi: sum, lo: error + (self.lo + other.lo) }
    }

    /// The product, likewise.
    #[inline(always)]
    pub fn loose_mul(self, other: Self) -> Self {
        let product = self.hi * other.hi;
        let error = self.hi.fused(other.hi, -product);
        Self { hi: product, lo: self.hi.fused(other.lo, self.lo.fused(other.hi, error)) }
    }

    /// The product with a power of two, which is exact.
    #[inline(always)]
    pub fn scale(self, power_of_two: T) -> Self {
        Self { hi: self.hi * power_of_two, lo: self.lo * power_of_two }
    }
}

impl<T: Word> Add for Double<T> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let Self { hi, lo } = self.loose_add(other);
        Self::renormalise(hi, lo)
    }
}

impl<T: Word> Neg for Double<T> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { hi: -self.hi, lo: -self.lo }
    }
}

impl<T: Word> Sub for Double<T> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<T: Word> Mul for Double<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let Self { hi, lo } = self.loose_mul(other);
        Self::renormalise(hi, lo)
    }
}

impl Div for Double {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        let quotient = self.hi / other.hi;
        let rest = self - other * Self::from(quotient);
        Self::renormalise(quotient, rest.hi / other.hi)
    }
}

impl From<f64> for Double {
    #[inline(always)]
    fn from(hi: f64) -> Self {
        Self { hi, lo: 0.0 }
    }
}

impl Double {
    /// π.
    pub const PI: Self = Self { hi: core::f64::consts::PI, lo: 1.224_646_799_147_353_2e-16 };

    /// The square root of a positive number.
    #[inline]
    pub fn sqrt(self) -> Self {
        let root = Self::from(sqrt(self.hi));
        Self::renormalise(root.hi, (self - root * root).hi / (2.0 * root.hi))
    }

    /// The sine of an angle of at most π/2, by its Taylor series.
    pub fn sin(self) -> Self {
        let (one, square) = (Self::from(1.0), self * self);
        let shrink =
            |rest: Self, k: u16| one - rest * square / f64::from(2 * k * (2 * k + 1)).into();
        self * (1..=17).rev().fold(one, shrink)
    }
}

impl<S: Simd> Double<f64x8<S>> {
    /// One number in every lane.
    #[inline(always)]
    pub fn splat(simd: S, x: Double) -> Self {
        Self { hi: f64x8::splat(simd, x.hi), lo: f64x8::splat(simd, x.lo) }
    }

    /// A number in each lane.
    #[inline(always)]
    pub fn gather(simd: S, x: [Double; 8]) -> Self {
        Self { hi: x.map(|x| x.hi).simd_into(simd), lo: x.map(|x| x.lo).simd_into(simd) }
    }

    /// Lanes that f64 holds exactly.
    #[inline(always)]
    pub fn exact(hi: f64x8<S>) -> Self {
        Self { hi, lo: f64x8::splat(hi.simd, 0.0) }
    }

    /// The square roots of positive lanes.
    #[inline(always)]
    pub fn roots(self) -> Self {
        let root = Self::exact(self.hi.sqrt());
        Self::renormalise(root.hi, (self - root * root).hi / (root.hi + root.hi))
    }

    /// The nearest f64 to each quotient.
    #[inline(always)]
    pub fn over(self, other: Self) -> f64x8<S> {
        let quotient = self.hi / other.hi;
        quotient + (self - other * Self::exact(quotient)).hi / other.hi
    }

    /// The number in one lane.
    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Double {
        Double { hi: self.hi[lane], lo: self.lo[lane] }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_and_a_product_keep_what_f64_rounds_away() {
        let small = 1.0 / (1u64 << 40) as f64;
        let x = Double::from(1.0 + small);
        assert_eq!(x * x, Double { hi: 1.0 + 2.0 * small, lo: small * small });
        assert_eq!(x + 1e-25.into() - x, 1e-25.into());
    }

    #[test]
    fn a_quotient_and_a_root_have_thirty_digits() {
        let third = Double::from(1.0) / 3.0.into();
        assert!(third.hi == 1.0 / 3.0 && (third.lo - 1.850_371_707_708_594e-17).abs() < 1e-32);
        let root = Double::from(2.0).sqrt();
        assert!((root.lo + 9.667_293_313_452_913e-17).abs() < 1e-31, "{root:?}");
        assert!(((Double::PI / 6.0.into()).sin() - 0.5.into()).hi.abs() < 1e-31);
        assert!((Double::PI.scale(0.5).sin() - 1.0.into()).hi.abs() < 1e-31);
    }
}
