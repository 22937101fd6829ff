//! A file that threads read by ranges.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::sync::{Mutex, PoisonError};

use gpsf_numeric::AlignedBytes;
use gpsf_runtime::internal::Extent;

/// How much of a range is in memory while its checksum is taken.
const CHUNK: u64 = 1 << 16;

pub(crate) struct FilePieces(Mutex<File>);

impl FilePieces {
    pub fn new(file: File) -> Self {
        Self(Mutex::new(file))
    }

    pub fn read<'a>(&self, extent: Extent, buffer: &'a mut AlignedBytes) -> io::Result<&'a [u8]> {
        buffer.resize(usize::try_from(extent.length).unwrap_or(usize::MAX))?;
        let mut file = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(extent.offset))?;
        file.read_exact(buffer)?;
        Ok(buffer)
    }

    /// The checksum of a range of any length.
    pub fn checksum(&self, extent: Extent) -> io::Result<u32> {
        let (mut checksum, mut buffer) = (crc32fast::Hasher::new(), AlignedBytes::default());
        let end = extent.offset + extent.length;
        for offset in (extent.offset..end).step_by(CHUNK as usize) {
            let chunk = Extent { offset, length: CHUNK.min(end - offset) };
            checksum.update(self.read(chunk, &mut buffer)?);
        }
        Ok(checksum.finalize())
    }
}
