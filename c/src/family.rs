//! The functions of one order.

use std::ffi::c_int;
use std::ops::RangeTo;

use gpsf::{Error, Family, OwnedFamily};
use gpsf_runtime::internal::numeric::Slot;
use gpsf_runtime::internal::series::check_radii;

use crate::buffers::Buffers;
use crate::pointers::{create, free, give, handle, whole};
use crate::radial::RadialHandle;
use crate::status::status;
use crate::table::{TableHandle, key, source};

/// The functions of one (D, c, N), for n from 0. Many of them are three times as fast together as one by one.
pub struct FamilyHandle(pub(crate) OwnedFamily);

/// A method of a family that fills rows.
type RowMethod<'a> = fn(&Family<'a>, RangeTo<usize>, &[f64], &mut [f64]) -> Result<(), Error>;

unsafe fn evaluate(
    family: *const FamilyHandle,
    functions: usize,
    buffers: Buffers<f64>,
    method: RowMethod<'_>,
) -> c_int {
    status(|| unsafe {
        let family = handle(family)?.0.view();
        buffers.each(1, functions).write(|radii, rows| {
            // Whatever can fail does so before the rows are cleared. With no radii, only the number of functions can.
            method(&family, ..functions, &[], &mut [])?;
            check_radii(radii)?;
            method(&family, ..functions, radii, Slot::zeroed(rows))
        })
    })
}

/// Every function of (D, c, N) that the table has, or without one, down to |nu| = 1e-16.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_family_new(
    table: *const TableHandle,
    dimension: c_int,
    bandlimit: f64,
    order: c_int,
    family: *mut *mut FamilyHandle,
) -> c_int {
    unsafe { gpsf_family_new_with_weight(table, dimension, bandlimit, 0.0, order, family) }
}

/// The same for the functions with the weight (1 - r^2)^mu, as in gpsf_radial_new_with_weight.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_family_new_with_weight(
    table: *const TableHandle,
    dimension: c_int,
    bandlimit: f64,
    weight: f64,
    order: c_int,
    family: *mut *mut FamilyHandle,
) -> c_int {
    unsafe {
        create(family, || {
            Ok(FamilyHandle(source(table)?.family(key(dimension, bandlimit, weight, order)?)?))
        })
    }
}

/// The same for the first `functions`, however small their eigenvalues. Without a weight, give 0 for it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_family_new_with_size(
    table: *const TableHandle,
    dimension: c_int,
    bandlimit: f64,
    weight: f64,
    order: c_int,
    functions: usize,
    family: *mut *mut FamilyHandle,
) -> c_int {
    unsafe {
        create(family, || {
            let key = key(dimension, bandlimit, weight, order)?;
            Ok(FamilyHandle(source(table)?.leading(key, functions)?))
        })
    }
}

/// A copy of its function n, for all that the gpsf_radial calls offer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_family_radial(
    family: *const FamilyHandle,
    index: c_int,
    phi: *mut *mut RadialHandle,
) -> c_int {
    unsafe {
        create(phi, || {
            Ok(RadialHandle(handle(family)?.0.view().radial(whole(index, "n")?)?.into()))
        })
    }
}

/// Frees it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_family_free(family: *mut FamilyHandle) -> c_int {
    unsafe { free(family) }
}

/// How many functions it has: at least one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_family_size(
    family: *const FamilyHandle,
    functions: *mut usize,
) -> c_int {
    unsafe { give(functions, || Ok(handle(family)?.0.view().len())) }
}

/// Phi of the first `functions` at `count` radii in [-1, 1]. Function n at radius i is rows[n * count + i].
/// It needs 128 KiB of stack.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_family_eval(
    family: *const FamilyHandle,
    functions: usize,
    count: usize,
    radii: *const f64,
    rows: *mut f64,
) -> c_int {
    unsafe { evaluate(family, functions, Buffers::new(count, radii, rows), Family::eval_into) }
}

/// The same for Phi'.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_family_derivative(
    family: *const FamilyHandle,
    functions: usize,
    count: usize,
    radii: *const f64,
    rows: *mut f64,
) -> c_int {
    unsafe {
        evaluate(family, functions, Buffers::new(count, radii, rows), Family::derivative_into)
    }
}

/// The same for the weighted functions |r|^((D-1)/2) Phi.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_family_weighted(
    family: *const FamilyHandle,
    functions: usize,
    count: usize,
    radii: *const f64,
    rows: *mut f64,
) -> c_int {
    unsafe { evaluate(family, functions, Buffers::new(count, radii, rows), Family::weighted_into) }
}

/// The same for their derivatives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_family_weighted_derivative(
    family: *const FamilyHandle,
    functions: usize,
    count: usize,
    radii: *const f64,
    rows: *mut f64,
) -> c_int {
    unsafe {
        evaluate(
            family,
            functions,
            Buffers::new(count, radii, rows),
            Family::weighted_derivative_into,
        )
    }
}
