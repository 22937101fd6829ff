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

/// Whether the processor can select between two vectors without taking the turn of an FMA. AMD's have further units for that,
/// and are the only ones with SSE4a. Intel's run every instruction of AVX-512 on the two units that do FMAs.
#[inline]
pub fn selects_beside_fma() -> bool {
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    return std::arch::is_x86_feature_detected!("sse4a");
    #[cfg(not(all(feature = "std", target_arch = "x86_64")))]
    false
}

/// Evaluates an expression with the instructions of a level, or with none named, of [`best_level`].
///
/// The expression is compiled once for each level, and that is most of the time that a build takes. So on x86-64 there are
/// only three: AVX-512, AVX2 and SSE2. A processor with SSE4.2 runs the code for SSE2. The feature `test-scalar` adds the
/// scalar level, which a microcontroller runs, wherever a level is named. It can take a hundred times as long to compile.
#[doc(hidden)]
#[macro_export]
macro_rules! __dispatch {
    ($simd:ident => $body:expr) => {
        $crate::__dispatch!($crate::best_level(), $simd => $body, __without_scalar)
    };
    ($level:expr, $simd:pat => $body:expr $(, $scalar:ident)?) => {
        match $level {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            fearless_simd::Level::Avx512(token) => $crate::__with_token!(token, $simd => $body),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            fearless_simd::Level::Avx2(token) => $crate::__with_token!(token, $simd => $body),
            level => $crate::__dispatch_narrow!(level, $simd => $body $(, $scalar)?),
        }
    };
}
pub use __dispatch as dispatch;

/// The same for a level that is known to be below AVX2.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __dispatch_narrow {
    ($level:expr, $simd:pat => $body:expr) => {
        $crate::__dispatch_narrow!($level, $simd => $body, __scalar)
    };
    ($level:expr, $simd:pat => $body:expr, $scalar:ident) => {
        match $level.as_sse2() {
            Some(token) => $crate::__with_token!(token, $simd => $body),
            None => $crate::$scalar!($simd => $body),
        }
    };
}

/// On other targets every level is compiled.
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
#[doc(hidden)]
#[macro_export]
macro_rules! __dispatch_narrow {
    ($level:expr, $simd:pat => $body:expr $(, $scalar:ident)?) => {
        fearless_simd::dispatch!($level, $simd => $body)
    };
}
pub use __dispatch_narrow as dispatch_narrow;

/// The arm for the scalar level on x86-64.
#[cfg(feature = "test-scalar")]
#[doc(hidden)]
#[macro_export]
macro_rules! __scalar {
    ($simd:pat => $body:expr) => {
        // Nothing else keeps this level from being inlined into every caller.
        match fearless_simd::Fallback::new() {
            token @ $simd => $crate::__stage!(token, $body),
        }
    };
}

/// The same where it cannot be reached.
#[doc(hidden)]
#[macro_export]
macro_rules! __without_scalar {
    ($simd:pat => $body:expr) => {
        unreachable!("every x86-64 processor has SSE2")
    };
}

/// One arm of [`dispatch`].
#[doc(hidden)]
#[macro_export]
macro_rules! __with_token {
    ($token:expr, $simd:pat => $body:expr) => {{
        let token = $token;
        let $simd = token;
        fearless_simd::Simd::vectorize(
            token,
            #[inline(always)]
            || $body,
        )
    }};
}

/// Evaluates an expression out of line, with the instructions of a SIMD level.
#[doc(hidden)]
#[macro_export]
macro_rules! __stage {
    ($simd:expr, $body:expr) => {
        $crate::out_of_line(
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
