//! Functions as bytes, and back.

use std::ffi::{c_int, c_void};

use gpsf_bindings::{Failure, Saved};

use crate::family::FamilyHandle;
use crate::pointers::{Handle, Input, NewHandle, Output};
use crate::radial::RadialHandle;
use crate::span::SpanHandle;

fn save(object: &impl Saved, capacity: usize, output: Output<c_void>) -> Result<usize, Failure> {
    let bytes = object.save()?;
    let size = bytes.len();
    if capacity >= size {
        output.bytes().slots(size)?.copy(&bytes);
    } else if capacity > 0 {
        return Err(Failure::argument(format_args!(
            "the buffer has {capacity} bytes, and {size} are needed"
        )));
    }
    Ok(size)
}

/// Writes the function as bytes that any later release can load, for a file or another process. `size` receives the
/// number of bytes. If `capacity` is 0, nothing else is written, so call it once for the size and once for the bytes.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_radial_save(
    phi: Handle<RadialHandle>,
    capacity: usize,
    bytes: Output<c_void>,
    size: Output<usize>,
) -> c_int {
    size.give(|| save(phi.get()?, capacity, bytes))
}

/// Loads a function that gpsf_radial_save wrote. The bytes need no alignment. If they are damaged, it returns
/// GPSF_ERROR_TABLE.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_radial_load(
    bytes: Input<c_void>,
    size: usize,
    phi: NewHandle<RadialHandle>,
) -> c_int {
    phi.create(|| Saved::load(bytes.bytes(size)?))
}

/// Like gpsf_radial_save, for a family.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_family_save(
    family: Handle<FamilyHandle>,
    capacity: usize,
    bytes: Output<c_void>,
    size: Output<usize>,
) -> c_int {
    size.give(|| save(family.get()?, capacity, bytes))
}

/// Loads a family that gpsf_family_save wrote.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_family_load(
    bytes: Input<c_void>,
    size: usize,
    family: NewHandle<FamilyHandle>,
) -> c_int {
    family.create(|| Saved::load(bytes.bytes(size)?))
}

/// Like gpsf_radial_save, for a span. To save a field, save its span and its coefficients.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_span_save(
    span: Handle<SpanHandle>,
    capacity: usize,
    bytes: Output<c_void>,
    size: Output<usize>,
) -> c_int {
    size.give(|| save(span.get()?, capacity, bytes))
}

/// Loads a span that gpsf_span_save wrote.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_span_load(
    bytes: Input<c_void>,
    size: usize,
    span: NewHandle<SpanHandle>,
) -> c_int {
    span.create(|| Saved::load(bytes.bytes(size)?))
}
