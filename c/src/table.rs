//! Tables, and finding functions in them.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::path::PathBuf;

use gpsf::TableFile;
use gpsf_generator::internal::find::{
    FindError, Goal, Origin, Precision, Request, Search, Source, Wanted,
};
use gpsf_generator::internal::read::TableReader;
use gpsf_runtime::internal::function::OwnedFamily;
use gpsf_runtime::internal::table::TableFileExt;

use crate::pointers::{buffer, check, create, free, give, handle, whole};
use crate::status::{Failure, GPSF_ERROR_INTERNAL};

/// A table of solved functions, as `gpsf generate` writes it.
pub struct Table(Option<TableFile>);

unsafe fn path_of(path: *const c_char) -> Result<PathBuf, Failure> {
    check(path, "the path")?;
    // SAFETY: it is a C string.
    let path = unsafe { CStr::from_ptr(path) };
    #[cfg(unix)]
    let path = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(path.to_bytes());
    #[cfg(not(unix))]
    let path = path.to_string_lossy().into_owned();
    Ok(path.into())
}

unsafe fn with_source<T>(
    table: *const Table,
    work: impl FnOnce(Source<'_>) -> Result<T, Failure>,
) -> Result<T, Failure> {
    if table.is_null() {
        return work(Source::BuiltIn(gpsf::builtin()));
    }
    let Table(file) = unsafe { handle(table) }?;
    work(Source::Named(&TableReader::from(
        file.as_ref().map_or_else(|| gpsf::builtin(), TableFile::table),
    )))
}

/// One function of an order, or all.
pub(crate) unsafe fn find(
    table: *const Table,
    dimension: c_int,
    bandlimit: f64,
    order: c_int,
    index: Option<c_int>,
) -> Result<OwnedFamily, Failure> {
    let (dimension, order) = (whole(dimension, "D")?, whole(order, "N")?);
    let indices = index.map(|index| whole(index, "n")).transpose()?.map(|index| vec![index]);
    let request = Request {
        dimension,
        bandlimit,
        orders: Some(vec![order]),
        indices,
        precision: Precision::LastBit,
    };
    let fetch = |source: Source<'_>| {
        let search = Search::new(source, &request)?;
        if search.origin() != Origin::Solved || index.is_some() {
            return Ok(search.fetch(order)?.functions);
        }
        // The threads end with the call, so that the program can fork, or unload the library.
        let solve =
            || Ok::<_, FindError>(search.schedule().and_then(|_| search.fetch(order))?.functions);
        let solved = rayon::ThreadPoolBuilder::new()
            .build_scoped(|thread| thread.run(), |pool| pool.install(solve));
        Ok(solved.map_err(|error| {
            Failure::new(GPSF_ERROR_INTERNAL, format_args!("cannot start threads: {error}"))
        })??)
    };
    unsafe { with_source(table, fetch) }
}

unsafe fn bandlimit_for(
    table: *const Table,
    [dimension, order, index]: [c_int; 3],
    goal: Goal,
) -> Result<f64, Failure> {
    let wanted = Wanted {
        dimension: whole(dimension, "D")?,
        order: whole(order, "N")?,
        index: whole(index, "n")?,
    };
    unsafe { with_source(table, |source| Ok(wanted.bandlimit(source, goal)?)) }
}

/// Reads the file at `path` into memory. Later changes to the file do no harm.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_table_open(path: *const c_char, table: *mut *mut Table) -> c_int {
    unsafe { create(table, || Ok(Table(Some(TableFile::read(path_of(path)?)?)))) }
}

/// Maps the file at `path`, and reads only what is asked for. Nothing may write to the file until the table is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_table_map(path: *const c_char, table: *mut *mut Table) -> c_int {
    unsafe { create(table, || Ok(Table(Some(TableFile::map(path_of(path)?)?)))) }
}

/// Copies a table from `size` bytes, which need no alignment.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_table_from_memory(
    bytes: *const c_void,
    size: usize,
    table: *mut *mut Table,
) -> c_int {
    unsafe {
        create(table, || {
            let bytes =
                std::slice::from_raw_parts(buffer(bytes.cast::<u8>(), size, "the memory")?, size);
            Ok(Table(Some(TableFile::from_unaligned(bytes)?)))
        })
    }
}

/// The built-in table: D = 1, 2, 3 at c = 1, 10 and 20 pi, and their ground states at any c from 1 to 60.
/// Unlike NULL, it solves nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_table_builtin(table: *mut *mut Table) -> c_int {
    unsafe { create(table, || Ok(Table(None))) }
}

/// Frees it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_table_free(table: *mut Table) -> c_int {
    unsafe { free(table) }
}

/// The c at which the function (D, N, n) has `leakage` of its energy outside the band.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_bandlimit_for_leakage(
    table: *const Table,
    dimension: c_int,
    order: c_int,
    index: c_int,
    leakage: f64,
    bandlimit: *mut f64,
) -> c_int {
    unsafe {
        give(bandlimit, || bandlimit_for(table, [dimension, order, index], Goal::Leakage(leakage)))
    }
}

/// The c at which the function (D, N, n) has |Phi(1)| = `value`. The classic psi_0(1) is Phi(1) / sqrt(2).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_bandlimit_for_rim_value(
    table: *const Table,
    dimension: c_int,
    order: c_int,
    index: c_int,
    value: f64,
    bandlimit: *mut f64,
) -> c_int {
    unsafe {
        give(bandlimit, || bandlimit_for(table, [dimension, order, index], Goal::RimValue(value)))
    }
}
