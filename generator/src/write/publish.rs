//! The end of every run that writes a table: finish it, read it back, and only then give it its name.

use std::fs::File;
use std::io::BufWriter;
use std::path::Path;

use gpsf_numeric::AlignedBytes;
use gpsf_runtime::internal::Extent;

use crate::disk::staged::Staged;
use crate::error::Error;
use crate::plan::units::Unit;
use crate::read::reader::{ReadError, TableReader};
use crate::write::encode::{Contents, Summary, Writer, Written};

/// A longer block is checked as it streams past, so that memory does not grow with it.
const LONGEST_HELD: u64 = 8 << 20;

/// Makes the table at `path`. It has `fill` write the families after those that are `done`.
/// That gets a function that starts putting what it has written on the disk.
pub(crate) fn publish(
    path: &Path,
    contents: Contents<'_>,
    staged: Staged,
    done: Vec<Written>,
    fill: impl FnOnce(&mut Writer<BufWriter<&File>>, &(dyn Fn() + Sync)) -> Result<(), Error>,
) -> Result<Summary, Error> {
    let failed = Error::io(path);
    let write = |sync: &(dyn Fn() + Sync)| {
        let mut writer = Writer::new(BufWriter::new(staged.file()), done).map_err(&failed)?;
        fill(&mut writer, sync)?;
        let summary = writer.finish(contents).map_err(&failed)?;
        sync();
        match read_back(staged.file(), contents.units, &writer.families) {
            Ok(true) => Ok(summary),
            Ok(false) => {
                Err(Error::Failed("the data on disk differs from what was written".into()))
            }
            Err(ReadError::Io(error)) => Err(failed(error)),
            Err(error) => {
                Err(Error::Failed(format!("the new table failed its check after writing: {error}")))
            }
        }
    };
    let summary = staged.syncing(write).map_err(&failed)??;
    staged.commit().map_err(&failed)?;
    Ok(summary)
}

/// Whether the reader that the commands use finds every family as it was written.
fn read_back(file: &File, units: &[Unit], families: &[Written]) -> Result<bool, ReadError> {
    let table = TableReader::from_file(file.try_clone()?)?;
    let mut buffer = AlignedBytes::default();
    for (&unit, written) in units.iter().zip(families) {
        let Unit { key, low } = unit;
        let is_intact = match low {
            _ if written.length > LONGEST_HELD => {
                table.checksum(extent_of(&table, unit)?)? == written.checksum
            }
            None => table.family(key, &mut buffer)?.len() == written.functions as usize,
            Some(_) => table.range(key, &mut buffer)?.entry.function_count == written.functions,
        };
        if !is_intact {
            return Ok(false);
        }
    }
    Ok(families.len() == units.len())
}

/// Where the index says that a block is.
fn extent_of(table: &TableReader<'_>, Unit { key, low }: Unit) -> Result<Extent, ReadError> {
    let catalog = table.catalog();
    Ok(match low {
        None => {
            catalog.basis(key.dimension, key.bandlimit, key.weight)?.family(key.order)?.extent()
        }
        Some(_) => catalog.range(key.dimension, key.order, key.weight)?.extent(),
    })
}
