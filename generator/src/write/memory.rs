//! An output in memory that is aligned as a table must be, so that opening it needs no copy.

use std::io::{self, Seek, SeekFrom, Write};

use gpsf_numeric::AlignedBytes;
use gpsf_runtime::TableFile;
use gpsf_runtime::internal::TableFileExt;

use crate::error::Error;

#[derive(Default)]
pub(crate) struct Memory {
    bytes: AlignedBytes,
    position: usize,
}

impl Memory {
    /// Opens what has been written.
    pub fn into_table(mut self) -> Result<TableFile, Error> {
        self.bytes.shrink_to_fit();
        TableFile::from_aligned(self.bytes).map_err(Error::failed)
    }
}

impl Write for Memory {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let end = self.position + bytes.len();
        self.bytes.resize(self.bytes.len().max(end))?;
        self.bytes[self.position..end].copy_from_slice(bytes);
        self.position = end;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Memory {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::End(offset) => (self.bytes.len() as u64).checked_add_signed(offset),
            SeekFrom::Current(offset) => (self.position as u64).checked_add_signed(offset),
        };
        let position = position.ok_or(io::ErrorKind::InvalidInput)?;
        self.position = usize::try_from(position).map_err(io::Error::other)?;
        Ok(position)
    }
}
