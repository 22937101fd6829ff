//! The functions of one order.

use std::ffi::c_int;

use gpsf_runtime::internal::function::OwnedFamily;

use crate::pointers::{Batch, create, free, give, handle};
use crate::status::status;
use crate::table::{Table, find};

/// The functions of one (D, c, N), for n from 0. Many of them are three times as fast together as one by one.
pub struct Family(OwnedFamily);

/// Every function of (D, c, N) that the table has, or without one, down to |nu| = 1e-16.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_family_new(
    table: *const Table,
    dimension: c_int,
    bandlimit: f64,
    order: c_int,
    family: *mut *mut Family,
) -> c_int {
    unsafe { create(family, || find(table, dimension, bandlimit, order, None).map(Family)) }
}

/// Frees it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_family_free(family: *mut Family) -> c_int {
    unsafe { free(family) }
}

/// How many functions it has: at least one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_family_size(family: *const Family, functions: *mut usize) -> c_int {
    unsafe { give(functions, || Ok(handle(family)?.0.len())) }
}

/// Phi of the first `functions` at `count` radii in [-1, 1]. Function n at radius i is rows[n * count + i].
/// It needs 128 KiB of stack.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_family_eval(
    family: *const Family,
    functions: usize,
    count: usize,
    radii: *const f64,
    rows: *mut f64,
) -> c_int {
    status(|| unsafe {
        let family = handle(family)?.0.family();
        Batch { count, input: radii, output: rows }
            .run(functions, |radii, rows| family.eval_into(..functions, radii, rows))
    })
}

/// The same for Phi'.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_family_derivative(
    family: *const Family,
    functions: usize,
    count: usize,
    radii: *const f64,
    rows: *mut f64,
) -> c_int {
    status(|| unsafe {
        let family = handle(family)?.0.family();
        Batch { count, input: radii, output: rows }
            .run(functions, |radii, rows| family.derivative_into(..functions, radii, rows))
    })
}
