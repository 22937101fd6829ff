//! From C's pointers to references. What can be checked is; that a pointer is live and long enough is the caller's word.

use std::ffi::c_int;
use std::{ptr, slice};

use crate::status::{Failure, GPSF_ERROR_ARGUMENT, GPSF_ERROR_POINTER, status};

#[inline(always)]
pub(crate) fn check<T>(pointer: *const T, name: &str) -> Result<(), Failure> {
    if pointer.is_null() || !pointer.is_aligned() {
        let fault = if pointer.is_null() { "NULL" } else { "misaligned" };
        return Err(Failure::new(GPSF_ERROR_POINTER, format_args!("{name} is {fault}")));
    }
    Ok(())
}

/// A pointer that a slice of `len` can be made from.
#[inline(always)]
pub(crate) fn buffer<T>(pointer: *const T, len: usize, name: &str) -> Result<*mut T, Failure> {
    if len == 0 {
        return Ok(ptr::dangling_mut());
    }
    check(pointer, name)?;
    if len > isize::MAX as usize / size_of::<T>() {
        return Err(Failure::new(
            GPSF_ERROR_ARGUMENT,
            format_args!("the length of {name} is negative, or too large"),
        ));
    }
    Ok(pointer.cast_mut())
}

#[inline(always)]
pub(crate) unsafe fn handle<'a, T>(pointer: *const T) -> Result<&'a T, Failure> {
    check(pointer, "the handle")?;
    // SAFETY: it came from `create`, and has not been freed.
    Ok(unsafe { &*pointer })
}

/// A count or an index that C passes as an `int`.
pub(crate) fn whole(value: c_int, name: &str) -> Result<usize, Failure> {
    usize::try_from(value)
        .map_err(|_| Failure::new(GPSF_ERROR_ARGUMENT, format_args!("{name}={value} is negative")))
}

/// A call that gives one value.
pub(crate) unsafe fn give<T>(result: *mut T, make: impl FnOnce() -> Result<T, Failure>) -> c_int {
    status(|| {
        check(result, "the place for the result")?;
        // SAFETY: the caller has given it to be written.
        unsafe { result.write(make()?) };
        Ok(())
    })
}

/// A call that gives a new handle.
pub(crate) unsafe fn create<T>(
    result: *mut *mut T,
    make: impl FnOnce() -> Result<T, Failure>,
) -> c_int {
    // SAFETY: as for `give`, which has checked it by then.
    unsafe {
        give(result, || {
            result.write(ptr::null_mut());
            Ok(Box::into_raw(Box::new(make()?)))
        })
    }
}

pub(crate) unsafe fn free<T>(pointer: *mut T) -> c_int {
    status(|| {
        if !pointer.is_null() {
            // SAFETY: it came from `create`, and is not used again.
            drop(unsafe { Box::from_raw(pointer) });
        }
        Ok(())
    })
}

/// The buffers of a call that evaluates.
pub(crate) struct Batch<T> {
    pub count: usize,
    pub input: *const T,
    pub output: *mut T,
}

impl<T: Copy> Batch<T> {
    /// Has `fill` write `outputs_each` for each input.
    #[inline(always)]
    pub unsafe fn run(
        self,
        outputs_each: usize,
        fill: impl FnOnce(&[T], &mut [T]) -> Result<(), gpsf::Error>,
    ) -> Result<(), Failure> {
        let len = self.count.saturating_mul(outputs_each);
        let (input, output) =
            (buffer(self.input, self.count, "the input")?, buffer(self.output, len, "the output")?);
        // SAFETY: both have their lengths, and an input that the output overlaps is copied before that is borrowed.
        unsafe {
            let copy;
            let mut inputs = slice::from_raw_parts(input, self.count);
            if input < output.wrapping_add(len) && output < input.wrapping_add(self.count) {
                copy = inputs.to_vec();
                inputs = &copy;
            }
            Ok(fill(inputs, slice::from_raw_parts_mut(output, len))?)
        }
    }
}
