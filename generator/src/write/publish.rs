//! The end of every run that writes a table: finish it, read it back, and only then give it its name.

use std::fs::File;
use std::io::BufWriter;
use std::path::Path;

use rayon::prelude::*;

use crate::error::Error;
use crate::plan::units::Unit;
use crate::read::reader::TableReader;
use crate::write::encode::{Contents, Totals, Writer, Written};
use crate::write::replacement::Staged;

/// Pages that have been read count as memory until they are unmapped, so a map serves about this many bytes.
pub(crate) const BYTES_A_MAP: u64 = 8 << 20;

/// A table to be written.
pub(crate) struct Output<'a> {
    pub path: &'a Path,
    pub contents: Contents<'a>,
}

impl Output<'_> {
    /// Has `fill` write the families after those that are `done`.
    /// It gets a function that starts putting what it has written on the disk.
    pub fn publish(
        &self,
        staged: Staged,
        done: Vec<Written>,
        fill: impl FnOnce(&mut Writer<BufWriter<&File>>, &(dyn Fn() + Sync)) -> Result<(), Error>,
    ) -> Result<Totals, Error> {
        let failed = Error::io(self.path);
        let write = |sync: &(dyn Fn() + Sync)| {
            let mut writer = Writer::new(BufWriter::new(staged.file()), done).map_err(&failed)?;
            fill(&mut writer, sync)?;
            let groups = self.groups(&writer.families);
            let totals = writer.finish(self.contents).map_err(&failed)?;
            sync();
            match groups
                .par_iter()
                .map(|units| count_functions(staged.path(), units))
                .sum::<Result<u64, _>>()
            {
                Ok(found) if found == totals.functions => Ok(totals),
                Ok(_) => Err(Error::Failed("the new table lacks functions when read back".into())),
                Err(error) => {
                    Err(Error::Failed(format!("the new table does not read back: {error}")))
                }
            }
        };
        let size = staged.syncing(write).map_err(&failed)??;
        staged.commit().map_err(&failed)?;
        Ok(size)
    }

    /// The units, cut into groups that one map can serve. There is at least one.
    fn groups(&self, families: &[Written]) -> Vec<&[Unit]> {
        let (mut groups, mut start, mut bytes) = (Vec::new(), 0, 0);
        for (at, family) in families.iter().enumerate().take(self.contents.units.len()) {
            bytes += family.length;
            if bytes > BYTES_A_MAP {
                groups.push(&self.contents.units[start..=at]);
                (start, bytes) = (at + 1, 0);
            }
        }
        groups.push(&self.contents.units[start..]);
        groups
    }
}

/// Fetches families with the reader that users have, which checks every checksum.
fn count_functions(
    path: &Path,
    units: &[Unit],
) -> Result<u64, Box<dyn std::error::Error + Send + Sync>> {
    let table = TableReader::open(path)?;
    let len = |Unit { key, low }: &Unit| match low {
        None => Ok(table.family(*key)?.len() as u64),
        Some(_) => Ok(table.range(key.dimension, key.order)?.entry.function_count.into()),
    };
    units.iter().map(len).sum()
}
