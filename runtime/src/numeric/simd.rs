//! The SIMD level, and SIMD code as a function of its own.
//!
//! A level's instructions reach only code that is inlined. But one large function is slow to compile,
//! and its inner loops get too few registers.

use fearless_simd::{Level, Simd};

/// The widest SIMD level that the processor has, or without `std`, that the compiler targets.
#[inline(always)]
pub fn best_level() -> Level {
    Level::try_detect().unwrap_or(Level::baseline())
}

/// Evaluates an expression out of line, with the instructions of a SIMD level.
#[doc(hidden)]
#[macro_export]
macro_rules! __stage {
    ($simd:expr, $body:expr) => {
        $crate::internal::numeric::out_of_line(
            $simd,
            #[inline(always)]
            || $body,
        )
    };
}
pub use __stage as stage;

/// What [`stage`] calls.
#[inline(never)]
pub fn out_of_line<S: Simd, R>(simd: S, stage: impl FnOnce() -> R) -> R {
    simd.vectorize(stage)
}
