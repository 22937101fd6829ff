//! The pointers that C passes, as types that check them. Nothing else in this crate dereferences one.
//!
//! Rust cannot make a value of these types, so each comes from a caller who is bound by the rules at the top of the header:
//! a handle is live, and an array has the stated length. A method's `len` must be that length.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::mem::MaybeUninit;
use std::path::PathBuf;
use std::{ptr, slice};

use gpsf_bindings::{Failure, FailureKind, check_length};
use gpsf_numeric::{Slots, list_of};

use crate::status::status;

/// `const T *`: a handle from [`NewHandle::create`].
#[repr(transparent)]
pub struct Handle<T>(*const T);

/// `T *`: such a handle, which the caller gives up.
#[repr(transparent)]
pub struct LastUse<T>(*mut T);

/// `T **`: the place for a new handle.
#[repr(transparent)]
pub struct NewHandle<T>(Output<*mut T>);

/// `const T *`: an array, which nothing writes to while it is borrowed.
#[repr(transparent)]
pub struct Input<T>(*const T);

/// `T *`: one place or an array, which may be uninitialised.
#[repr(transparent)]
pub struct Output<T>(*mut T);

#[inline(always)]
fn is_usable<T>(pointer: *const T) -> bool {
    !pointer.is_null() && pointer.is_aligned()
}

#[inline(always)]
fn check<T>(pointer: *const T, name: &str) -> Result<(), Failure> {
    if !is_usable(pointer) {
        let fault = if pointer.is_null() { "NULL" } else { "misaligned" };
        return Err(Failure::new(FailureKind::Pointer, format_args!("{name} is {fault}")));
    }
    Ok(())
}

/// A pointer that a slice of `len` can be made from.
#[inline(always)]
fn array<T>(pointer: *const T, len: usize, name: &str) -> Result<*mut T, Failure> {
    if len == 0 {
        return Ok(ptr::dangling_mut());
    }
    check(pointer, name)?;
    if len > isize::MAX as usize / size_of::<T>() {
        return Err(Failure::argument(format_args!(
            "the length of {name} is negative, or too large"
        )));
    }
    Ok(pointer.cast_mut())
}

impl<T> Handle<T> {
    /// Its object, unless it is NULL or misaligned.
    #[inline(always)]
    pub fn usable(&self) -> Option<&T> {
        // SAFETY: it came from `create`, and has not been freed.
        is_usable(self.0).then(|| unsafe { &*self.0 })
    }

    /// The same, with the reason.
    #[inline(always)]
    pub fn get(&self) -> Result<&T, Failure> {
        check(self.0, "the handle")?;
        // SAFETY: as above.
        Ok(unsafe { &*self.0 })
    }

    /// The same for a handle that may be NULL.
    pub fn optional(&self) -> Result<Option<&T>, Failure> {
        (!self.0.is_null()).then(|| self.get()).transpose()
    }
}

impl<T> LastUse<T> {
    /// The whole of a call that frees it.
    pub fn free(self) -> c_int {
        status(|| {
            // SAFETY: it came from `create`, and is not used again.
            drop((!self.0.is_null()).then(|| unsafe { Box::from_raw(self.0) }));
            Ok(())
        })
    }
}

impl<T> NewHandle<T> {
    /// The whole of a call that gives a new handle, or on an error NULL.
    pub fn create(mut self, make: impl FnOnce() -> Result<T, Failure>) -> c_int {
        status(|| {
            self.0.place()?.write(ptr::null_mut());
            let handle = Box::into_raw(Box::new(make()?));
            self.0.place().map(|place| _ = place.write(handle))
        })
    }
}

impl<T: Copy> Input<T> {
    /// Its `len` values. An error calls it by `name`.
    #[inline(always)]
    pub fn slice(&self, len: usize, name: &str) -> Result<&[T], Failure> {
        // SAFETY: it has that length.
        Ok(unsafe { slice::from_raw_parts(array(self.0, len, name)?, len) })
    }

    /// Has `fill` write `output` from this input, which is copied first if the two overlap.
    #[inline(always)]
    pub fn write_to<E: Into<Failure>>(
        &self,
        mut output: Output<T>,
        [inputs, outputs]: [usize; 2],
        fill: impl FnOnce(&[T], &mut Slots<T>) -> Result<(), E>,
    ) -> Result<(), Failure> {
        let (copy, mut input);
        input = self.slice(inputs, "the input")?;
        output.check(outputs, "the output")?;
        if self.0 < output.0.wrapping_add(outputs)
            && output.0.cast_const() < input.as_ptr_range().end
        {
            copy = list_of(input.iter().copied())?;
            input = &copy;
        }
        fill(input, output.slots(outputs)?).map_err(Into::into)
    }

    /// Its value, if it has just one, and both it and `output` can be used. That takes less time than any guard.
    #[inline(always)]
    pub fn lone(&self, count: usize, output: &Output<T>) -> Option<T> {
        // SAFETY: it has one value.
        (count == 1 && is_usable(self.0) && is_usable(output.0)).then(|| unsafe { self.0.read() })
    }
}

impl Input<c_void> {
    pub fn bytes(&self, size: usize) -> Result<&[u8], Failure> {
        // SAFETY: it has that size.
        Ok(unsafe { slice::from_raw_parts(array(self.0.cast(), size, "the memory")?, size) })
    }
}

impl Input<c_char> {
    pub fn path(&self) -> Result<PathBuf, Failure> {
        check(self.0, "the path")?;
        // SAFETY: it is a C string.
        let path = unsafe { CStr::from_ptr(self.0) };
        #[cfg(unix)]
        let path = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(path.to_bytes());
        #[cfg(not(unix))]
        let path = path.to_string_lossy().into_owned();
        Ok(path.into())
    }
}

impl<T> Output<T> {
    fn place(&mut self) -> Result<&mut MaybeUninit<T>, Failure> {
        check(self.0, "the place for the result")?;
        // SAFETY: the caller has given it to be written.
        Ok(unsafe { &mut *self.0.cast() })
    }

    /// The whole of a call that gives one value.
    pub fn give(mut self, make: impl FnOnce() -> Result<T, Failure>) -> c_int {
        status(|| {
            self.place()?;
            let value = make()?;
            self.place().map(|place| _ = place.write(value))
        })
    }

    /// Fails unless it could be an array of `len` values.
    #[inline(always)]
    pub fn check(&self, len: usize, name: &str) -> Result<(), Failure> {
        array(self.0, len, name).map(drop)
    }

    /// Its `len` places. No input that it might overlap may be read while they are borrowed.
    #[inline(always)]
    pub fn slots(&mut self, len: usize) -> Result<&mut Slots<T>, Failure> {
        let places = array(self.0, len, "the output")?.cast();
        // SAFETY: it has that length, and a slot need not be initialised.
        Ok(Slots::new(unsafe { slice::from_raw_parts_mut(places, len) }))
    }
}

impl<T: Copy + Default> Output<T> {
    /// Writes `expected` values, which must be its `len`.
    pub fn fill(
        mut self,
        len: usize,
        expected: usize,
        values: impl IntoIterator<Item = T>,
    ) -> Result<(), Failure> {
        let slots = self.slots(len)?;
        check_length(expected, slots)?;
        slots.chunks_exact_mut(1).zip(values).for_each(|(slot, value)| slot.copy(&[value]));
        Ok(())
    }

    /// The same for an array.
    pub fn copy(self, len: usize, values: &[T]) -> Result<(), Failure> {
        self.fill(len, values.len(), values.iter().copied())
    }
}

impl Output<c_void> {
    pub fn bytes(self) -> Output<u8> {
        Output(self.0.cast())
    }
}
