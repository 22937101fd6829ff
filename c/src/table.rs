//! Tables, and finding functions in them.

use std::ffi::{c_char, c_int, c_void};

use gpsf::TableFile;
use gpsf_bindings::{Failure, Finder, Goal, TableObject, Threads, bandlimit_for};

use crate::arguments::whole;
use crate::pointers::{Handle, Input, LastUse, NewHandle, Output};

/// A table of solved functions, as `gpsf generate` writes it.
pub type TableHandle = TableObject;

/// Looks in the table, or for NULL in the built-in one and then solves. The caller's MPI or OpenMP owns the cores, so no thread starts.
pub(crate) fn finder(
    table: &Handle<TableHandle>,
    dimension: c_int,
    bandlimit: f64,
    weight: f64,
) -> Result<Finder<'_>, Failure> {
    Ok(Finder::new(table.optional()?, Threads::Caller, whole(dimension, "D")?, bandlimit, weight))
}

fn meeting(
    goal: Goal,
    table: &Handle<TableHandle>,
    [dimension, order, index]: [c_int; 3],
) -> Result<f64, Failure> {
    let indices = [whole(dimension, "D")?, whole(order, "N")?, whole(index, "n")?];
    Ok(bandlimit_for(table.optional()?, indices, goal)?)
}

/// Reads the table file at `path` into memory. Later changes to the file have no effect on the table.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_table_open(path: Input<c_char>, table: NewHandle<TableHandle>) -> c_int {
    table.create(|| Ok(TableObject::File(TableFile::read(path.path()?)?)))
}

/// Memory-maps the table file at `path`, so that only the parts that you use are read. The file must not change until
/// the table is freed.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_table_map(path: Input<c_char>, table: NewHandle<TableHandle>) -> c_int {
    // SAFETY: the caller keeps the file unchanged.
    table.create(|| Ok(TableObject::File(unsafe { TableFile::map(path.path()?) }?)))
}

/// Copies a table from `size` bytes, which need no alignment.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_table_from_memory(
    bytes: Input<c_void>,
    size: usize,
    table: NewHandle<TableHandle>,
) -> c_int {
    table.create(|| Ok(TableObject::from_bytes(bytes.bytes(size)?)?))
}

/// Opens the built-in table. It has D = 1, 2 and 3 at c = 1, 10 and 20 pi, and their ground states at any c from 1 to
/// 60. Asking it for another function is an error, whereas a NULL table solves that function.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_table_builtin(table: NewHandle<TableHandle>) -> c_int {
    table.create(|| Ok(TableObject::BuiltIn))
}

/// Frees the table.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_table_free(table: LastUse<TableHandle>) -> c_int {
    table.free()
}

/// Finds the bandlimit c at which the function (D, N, n) has the fraction `leakage` of its energy outside the band.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_bandlimit_for_leakage(
    table: Handle<TableHandle>,
    dimension: c_int,
    order: c_int,
    index: c_int,
    leakage: f64,
    bandlimit: Output<f64>,
) -> c_int {
    bandlimit.give(|| meeting(Goal::Leakage(leakage), &table, [dimension, order, index]))
}

/// Finds the bandlimit c at which the function (D, N, n) has |Phi(1)| = `value`. The classic psi_0(1) is Phi(1) /
/// sqrt(2).
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_bandlimit_for_rim_value(
    table: Handle<TableHandle>,
    dimension: c_int,
    order: c_int,
    index: c_int,
    value: f64,
    bandlimit: Output<f64>,
) -> c_int {
    bandlimit.give(|| meeting(Goal::RimValue(value), &table, [dimension, order, index]))
}
