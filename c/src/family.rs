//! The functions of one order.

use std::ffi::c_int;

use gpsf_bindings::{FamilyObject, Keep, RadialQuantity};

use crate::arguments::{Arrays, whole};
use crate::pointers::{Handle, Input, LastUse, NewHandle, Output};
use crate::radial::RadialHandle;
use crate::status::status;
use crate::table::{TableHandle, finder};

/// The functions of one (D, c, N), for n from 0. Evaluating many of them together is about three times as fast as one
/// by one.
pub type FamilyHandle = FamilyObject;

fn evaluate(
    family: Handle<FamilyHandle>,
    quantity: RadialQuantity,
    functions: usize,
    (count, radii, rows): Arrays,
) -> c_int {
    status(|| {
        let (family, lengths) = (family.get()?, [count, count.saturating_mul(functions)]);
        radii.write_to(rows, lengths, |radii, rows| {
            family.leading_rows(quantity, functions, radii, rows)
        })
    })
}

/// Creates the family of all functions of (D, c, N) in the table. If `table` is NULL, it has every function with |nu|
/// of at least 1e-16.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_family_new(
    table: Handle<TableHandle>,
    dimension: c_int,
    bandlimit: f64,
    order: c_int,
    family: NewHandle<FamilyHandle>,
) -> c_int {
    gpsf_family_new_with_weight(table, dimension, bandlimit, 0.0, order, family)
}

/// Like gpsf_family_new, for the functions with the weight (1 - r^2)^mu. See gpsf_radial_new_with_weight.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_family_new_with_weight(
    table: Handle<TableHandle>,
    dimension: c_int,
    bandlimit: f64,
    weight: f64,
    order: c_int,
    family: NewHandle<FamilyHandle>,
) -> c_int {
    family.create(|| {
        Ok(finder(&table, dimension, bandlimit, weight)?.family(whole(order, "N")?, None)?)
    })
}

/// Creates a family with the given number of `functions`, however small their eigenvalues are. For no weight, pass a
/// weight of 0.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_family_new_with_size(
    table: Handle<TableHandle>,
    dimension: c_int,
    bandlimit: f64,
    weight: f64,
    order: c_int,
    functions: usize,
    family: NewHandle<FamilyHandle>,
) -> c_int {
    family.create(|| {
        Ok(finder(&table, dimension, bandlimit, weight)?
            .family(whole(order, "N")?, Some(Keep::Count(functions)))?)
    })
}

/// Creates a copy of function n of the family, for use with the gpsf_radial calls.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_family_radial(
    family: Handle<FamilyHandle>,
    index: c_int,
    phi: NewHandle<RadialHandle>,
) -> c_int {
    phi.create(|| Ok(family.get()?.radial(whole(index, "n")?)?))
}

/// Frees the family.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_family_free(family: LastUse<FamilyHandle>) -> c_int {
    family.free()
}

/// Gives the number of functions in the family, which is at least one.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_family_size(
    family: Handle<FamilyHandle>,
    functions: Output<usize>,
) -> c_int {
    functions.give(|| Ok(family.get()?.view().len()))
}

/// Evaluates Phi for the first `functions` members of the family, at `count` radii in [-1, 1]. Function n at radius i
/// is rows[n * count + i]. The call needs 128 KiB of stack.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_family_eval(
    family: Handle<FamilyHandle>,
    functions: usize,
    count: usize,
    radii: Input<f64>,
    rows: Output<f64>,
) -> c_int {
    evaluate(family, RadialQuantity::VALUE, functions, (count, radii, rows))
}

/// Like gpsf_family_eval, for the derivative Phi'.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_family_derivative(
    family: Handle<FamilyHandle>,
    functions: usize,
    count: usize,
    radii: Input<f64>,
    rows: Output<f64>,
) -> c_int {
    evaluate(family, RadialQuantity::DERIVATIVE, functions, (count, radii, rows))
}

/// Like gpsf_family_eval, for the weighted functions |r|^((D-1)/2) Phi.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_family_weighted(
    family: Handle<FamilyHandle>,
    functions: usize,
    count: usize,
    radii: Input<f64>,
    rows: Output<f64>,
) -> c_int {
    evaluate(family, RadialQuantity::WEIGHTED, functions, (count, radii, rows))
}

/// Like gpsf_family_eval, for the derivatives of the weighted functions.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_family_weighted_derivative(
    family: Handle<FamilyHandle>,
    functions: usize,
    count: usize,
    radii: Input<f64>,
    rows: Output<f64>,
) -> c_int {
    evaluate(family, RadialQuantity::WEIGHTED_DERIVATIVE, functions, (count, radii, rows))
}
