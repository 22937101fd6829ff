//! The end of every run that writes a table: finish it, read it back, and only then give it its name.

use std::fs::File;
use std::io::BufWriter;
use std::path::Path;

use gpsf_runtime::TableFile;
use gpsf_runtime::internal::format::Shard;
use gpsf_runtime::internal::range_family;
use rayon::prelude::*;

use crate::error::Error;
use crate::plan::units::Unit;
use crate::write::encode::{Writer, Written};
use crate::write::replacement::Staged;

/// Pages that have been read count as memory until they are unmapped, so a map serves about this many bytes.
pub(crate) const BYTES_A_MAP: u64 = 8 << 20;

/// A table to be written.
pub(crate) struct Output<'a> {
    pub path: &'a Path,
    pub units: &'a [Unit],
    pub part: &'a Shard,
    pub is_shard: bool,
}

impl Output<'_> {
    /// Has `fill` write the families after those that are `done`, and returns the number of functions
    /// and of bytes. `fill` gets a function that starts putting what it has written on the disk.
    pub fn publish(
        &self,
        staged: Staged,
        done: Vec<Written>,
        fill: impl FnOnce(&mut Writer<BufWriter<&File>>, &(dyn Fn() + Sync)) -> Result<(), Error>,
    ) -> Result<(u64, u64), Error> {
        let failed = Error::io(self.path);
        let write = |sync: &(dyn Fn() + Sync)| {
            let mut writer = Writer::new(BufWriter::new(staged.file()), done).map_err(&failed)?;
            fill(&mut writer, sync)?;
            let groups = self.groups(&writer.families);
            let (functions, bytes) =
                writer.finish(self.units, self.part, self.is_shard).map_err(&failed)?;
            sync();
            match groups
                .par_iter()
                .map(|units| count_functions(staged.path(), units))
                .sum::<Result<u64, _>>()
            {
                Ok(found) if found == functions => Ok((functions, bytes)),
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
        for (at, family) in families.iter().enumerate().take(self.units.len()) {
            bytes += family.length;
            if bytes > BYTES_A_MAP {
                groups.push(&self.units[start..=at]);
                (start, bytes) = (at + 1, 0);
            }
        }
        groups.push(&self.units[start..]);
        groups
    }
}

/// Fetches families with the reader that users have, which checks every checksum.
fn count_functions(
    path: &Path,
    units: &[Unit],
) -> Result<u64, Box<dyn std::error::Error + Send + Sync>> {
    #[expect(unsafe_code, reason = "a copy would need as much memory as the table")]
    // SAFETY: only this run writes the file, by its random name or by a lock, and writing has ended.
    let file = unsafe { TableFile::map(path) }?;
    let len = |Unit { key, low }: &Unit| match low {
        None => {
            Ok(file.table().basis(key.dimension, key.bandlimit)?.family(key.order)?.len() as u64)
        }
        Some(_) => {
            Ok(range_family(&file.table(), key.dimension, key.order)?.entry.function_count.into())
        }
    };
    units.iter().map(len).sum()
}
