//! Opens the table that a command is given.

use std::path::Path;

use anyhow::{Context, Result};
use gpsf_generator::internal::{Source, TableReader, Threads};

use crate::messages::note;

pub const NO_LEAKAGE: &str =
    "this table stores no leakage, so those below 1e-14 are unknown; generate it again to get them";

/// The table at `path`, with a note if it is a shard.
pub fn open(path: &Path) -> Result<TableReader<'static>> {
    let name = path.display();
    let table = TableReader::open(path)?;
    if let Some(shard) = table.shard().with_context(|| name.to_string())? {
        let (number, count) = (shard.number, shard.count);
        note(format_args!(
            "{name} is only shard {number}/{count} of its grid; `gpsf merge` joins them"
        ));
    }
    Ok(table)
}

/// The table that `--table` names, or else the built-in one, solving what it lacks.
pub fn source(path: Option<&Path>) -> Result<Source<'static>> {
    match path {
        Some(path) => open(path).map(Source::named),
        None => Ok(Source::built_in(gpsf::builtin(), Threads::Pool)),
    }
}
