//! Keeps the host program and our work apart: its floating-point mode stays out, and our panics stay in.

use std::panic::{AssertUnwindSafe, catch_unwind};

use gpsf_numeric::SavedMode;
pub use gpsf_numeric::may_round_freely;

use crate::failure::{Failure, FailureKind};

/// Runs `work` with no traps and with rounding to nearest. Afterwards the mode and the flags are as they were.
#[inline(always)]
pub fn in_default_float_mode<R>(work: impl FnOnce() -> R) -> R {
    /// The compiler does not know that arithmetic depends on the mode. A call keeps it from moving any past a change.
    #[inline(never)]
    fn out_of_line<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    let _callers = SavedMode::replace();
    out_of_line(work)
}

/// Runs `work`, and turns a panic into a failure. That costs nothing unless it panics.
#[inline(always)]
pub fn caught<T>(work: impl FnOnce() -> T) -> Result<T, Failure> {
    let internal =
        |_| Failure::new(FailureKind::Internal, "an internal error in gpsf stopped the call");
    catch_unwind(AssertUnwindSafe(work)).map_err(internal)
}

/// Both at once, as any call from the host needs.
#[inline(always)]
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, Failure> {
    in_default_float_mode(
        #[inline(always)]
        || caught(work),
    )
}
