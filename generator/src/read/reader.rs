//! A table whose blocks are fetched as they are wanted.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use gpsf_numeric::AlignedBytes;
use gpsf_runtime::internal::{
    Catalog, Extent, Header, IndexSections, Key, RangeFamily, Section, Shard, TableExt,
};
use gpsf_runtime::{Family, Table, TableFile};

use crate::error::Error;

const HEADER: Extent = Extent { offset: 0, length: size_of::<Header>() as u64 };
/// How much of a range is in memory while its checksum is taken.
const CHUNK: u64 = 1 << 16;

/// Why a part of a table was not read.
#[derive(Debug)]
pub enum ReadError {
    /// The system failed, which says nothing about the table.
    Io(io::Error),
    /// The table lacks it, or is damaged.
    Table(gpsf_runtime::Error),
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<gpsf_runtime::Error> for ReadError {
    fn from(error: gpsf_runtime::Error) -> Self {
        Self::Table(error)
    }
}

impl From<ReadError> for Error {
    fn from(error: ReadError) -> Self {
        match error {
            ReadError::Table(error) => error.into(),
            ReadError::Io(_) => Self::failed(error),
        }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => write!(f, "cannot read the table: {error}"),
            Self::Table(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for ReadError {}

/// A table in memory, or in a file.
pub struct TableReader<'a>(Store<'a>);

enum Store<'a> {
    Borrowed(Table<'a>),
    /// A pipe, which has been read whole.
    Owned(TableFile),
    /// A file that threads take turns to read, and the two sections of its index.
    File {
        file: Mutex<File>,
        families: AlignedBytes,
        ranges: AlignedBytes,
    },
}

fn read<'a>(
    file: &Mutex<File>,
    extent: Extent,
    buffer: &'a mut AlignedBytes,
) -> io::Result<&'a [u8]> {
    buffer.resize(usize::try_from(extent.length).unwrap_or(usize::MAX))?;
    let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
    file.seek(SeekFrom::Start(extent.offset))?;
    file.read_exact(buffer)?;
    Ok(buffer)
}

impl<'a> From<Table<'a>> for TableReader<'a> {
    fn from(table: Table<'a>) -> Self {
        Self(Store::Borrowed(table))
    }
}

impl TableReader<'_> {
    /// Reads the index of a table. The error names the file.
    pub fn open(path: &Path) -> Result<Self, Error> {
        if !fs::metadata(path).is_ok_and(|file| file.is_file()) {
            let file = TableFile::read(path).map_err(|error| Error::Invalid(error.to_string()))?;
            return Ok(Self(Store::Owned(file)));
        }
        File::open(path).map_err(ReadError::Io).and_then(Self::from_file).map_err(|error| {
            Error::Invalid(match error {
                ReadError::Io(error) => format!("cannot read {}: {error}", path.display()),
                ReadError::Table(error) => format!("{}: {error}", path.display()),
            })
        })
    }

    pub(crate) fn from_file(file: File) -> Result<Self, ReadError> {
        let length = file.metadata()?.len();
        let (file, mut buffer) = (Mutex::new(file), AlignedBytes::default());
        let start = Extent { length: length.min(HEADER.length), ..HEADER };
        let header = Header::parse(read(&file, start, &mut buffer)?)?;
        header.check_length(length)?;

        let directory = header.directory(read(&file, header.directory_extent()?, &mut buffer)?)?;
        let sections = IndexSections::find(&header, directory)?;
        let (mut families, mut ranges) = (AlignedBytes::default(), AlignedBytes::default());
        sections.check(
            read(&file, sections.families(), &mut families)?,
            read(&file, sections.ranges(), &mut ranges)?,
        )?;
        Ok(Self(Store::File { file, families, ranges }))
    }

    /// Whether opening its path again would give it again, which is not so of a pipe.
    pub(crate) fn is_file(&self) -> bool {
        matches!(self.0, Store::File { .. })
    }

    /// What it holds.
    pub fn catalog(&self) -> Catalog<'_> {
        match &self.0 {
            Store::Borrowed(table) => table.catalog(),
            Store::Owned(file) => file.table().catalog(),
            Store::File { families, ranges, .. } => {
                Catalog::new(families, ranges).expect("these same bytes were accepted on opening")
            }
        }
    }

    fn bytes<'b>(&'b self, extent: Extent, buffer: &'b mut AlignedBytes) -> io::Result<&'b [u8]> {
        match &self.0 {
            Store::Borrowed(table) => Ok(extent.of(table.bytes())),
            Store::Owned(file) => Ok(extent.of(file.table().bytes())),
            Store::File { file, .. } => read(file, extent, buffer),
        }
    }

    /// The checksum of some of its bytes, taken without holding them all.
    pub(crate) fn checksum(&self, extent: Extent) -> io::Result<u32> {
        let (mut checksum, mut buffer) = (crc32fast::Hasher::new(), AlignedBytes::default());
        let end = extent.offset + extent.length;
        for offset in (extent.offset..end).step_by(CHUNK as usize) {
            let chunk = Extent { offset, length: CHUNK.min(end - offset) };
            checksum.update(self.bytes(chunk, &mut buffer)?);
        }
        Ok(checksum.finalize())
    }

    /// Reads a family and checks its checksum.
    pub fn family<'b>(
        &'b self,
        key: Key,
        buffer: &'b mut AlignedBytes,
    ) -> Result<Family<'b>, ReadError> {
        let place =
            self.catalog().basis(key.dimension, key.bandlimit, key.weight)?.family(key.order)?;
        Ok(place.open(self.bytes(place.extent(), buffer)?)?)
    }

    /// The same for the functions of one `(D, N, μ)` over their range. The bandlimit of `key` does not matter.
    pub fn range<'b>(
        &'b self,
        key: Key,
        buffer: &'b mut AlignedBytes,
    ) -> Result<RangeFamily<'b>, ReadError> {
        let entry = self.catalog().range(key.dimension, key.order, key.weight)?;
        Ok(RangeFamily::open(entry, self.bytes(entry.extent(), buffer)?)?)
    }

    /// Which shard it is, if it is one. This checks the checksum of every section.
    pub fn shard(&self) -> Result<Option<Shard>, ReadError> {
        let (mut directory, mut buffer) = (AlignedBytes::default(), AlignedBytes::default());
        let header = Header::parse(self.bytes(HEADER, &mut buffer)?)?;
        let mut found = None;
        for section in header.directory(self.bytes(header.directory_extent()?, &mut directory)?)? {
            let content = self.bytes(section.extent(), &mut buffer)?;
            section.check(content)?;
            if section.kind == Section::SHARD && found.is_none() {
                found = Some(Shard::parse(content)?);
            }
        }
        Ok(found)
    }
}
