//! The codes that calls return, and each thread's message.

use std::cell::RefCell;
use std::ffi::{CString, c_char, c_int};

use gpsf_bindings::{Failure, FailureKind, caught, guarded};

/// Success.
pub const GPSF_OK: c_int = 0;
/// A pointer is NULL or misaligned.
pub const GPSF_ERROR_POINTER: c_int = 1;
/// A parameter is outside its limits, or a length is wrong.
pub const GPSF_ERROR_ARGUMENT: c_int = 2;
/// A radius, an offset or a frequency is NaN or outside its interval.
pub const GPSF_ERROR_DOMAIN: c_int = 3;
/// The table does not contain the requested function.
pub const GPSF_ERROR_NOT_FOUND: c_int = 4;
/// The file is damaged, was written by a later release, or is not a gpsf table.
pub const GPSF_ERROR_TABLE: c_int = 5;
/// A file could not be read.
pub const GPSF_ERROR_IO: c_int = 6;
/// The tolerance is too small. The error message gives a tolerance that works.
pub const GPSF_ERROR_TOLERANCE: c_int = 7;
/// A value of the function is too large for the floating-point type.
pub const GPSF_ERROR_OVERFLOW: c_int = 8;
/// Memory could not be allocated.
pub const GPSF_ERROR_MEMORY: c_int = 9;
/// An internal error occurred in the library.
pub const GPSF_ERROR_INTERNAL: c_int = 10;

thread_local! {
    static MESSAGE: RefCell<Option<CString>> = const { RefCell::new(None) };
}

/// Keeps the message of a failure, and gives its code.
#[cold]
pub(crate) fn report(Failure { kind, message }: Failure) -> c_int {
    // It is gone only while the thread exits.
    _ = MESSAGE.try_with(|last| last.replace(CString::new(message.replace('\0', " ")).ok()));
    match kind {
        FailureKind::Pointer => GPSF_ERROR_POINTER,
        FailureKind::Argument => GPSF_ERROR_ARGUMENT,
        FailureKind::Domain => GPSF_ERROR_DOMAIN,
        FailureKind::NotFound => GPSF_ERROR_NOT_FOUND,
        FailureKind::Damaged => GPSF_ERROR_TABLE,
        FailureKind::Io(_) => GPSF_ERROR_IO,
        FailureKind::Tolerance => GPSF_ERROR_TOLERANCE,
        FailureKind::Overflow => GPSF_ERROR_OVERFLOW,
        FailureKind::Memory => GPSF_ERROR_MEMORY,
        FailureKind::Internal => GPSF_ERROR_INTERNAL,
    }
}

/// Runs the body of a call, in the floating-point mode that it needs, and lets no panic out.
#[inline(always)]
pub(crate) fn status(body: impl FnOnce() -> Result<(), Failure>) -> c_int {
    guarded(
        #[inline(always)]
        || body().map_or_else(report, |()| GPSF_OK),
    )
    .unwrap_or_else(report)
}

/// The same for a call at one point, which leaves the mode as it is.
#[inline(always)]
pub(crate) fn unguarded_status<T>(output: Result<T, Failure>, write: impl FnOnce(T)) -> c_int {
    output.and_then(|output| caught(move || write(output))).map_or_else(report, |()| GPSF_OK)
}

/// Returns the message of the last call that failed on this thread, or "". The text is valid until another call fails
/// on this thread.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_last_error() -> *const c_char {
    let last = MESSAGE.try_with(|message| message.borrow().as_ref().map(|text| text.as_ptr()));
    last.ok().flatten().unwrap_or(c"".as_ptr())
}

/// Returns the version of the library, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_panic_becomes_a_code() {
        assert_eq!(super::status(|| panic!("a fault")), super::GPSF_ERROR_INTERNAL);
        assert_eq!(
            super::unguarded_status(Ok(()), |()| panic!("a fault")),
            super::GPSF_ERROR_INTERNAL
        );
    }
}
