//! A table whose blocks are fetched as they are wanted.

use std::path::Path;

use gpsf_runtime::internal::format::{Header, Section, Shard};
use gpsf_runtime::internal::function::RangeFamily;
use gpsf_runtime::internal::series::Key;
use gpsf_runtime::internal::table::{Catalog, TableExt};
use gpsf_runtime::{Error, Family, FileError, Table, TableFile};

/// A table in memory, or in a file.
pub enum TableReader<'a> {
    /// One that something else owns.
    Borrowed(Table<'a>),
    /// One that has been mapped.
    Owned(TableFile),
}

impl TableReader<'_> {
    /// Maps a table, so that only the families in use are read.
    #[expect(unsafe_code, reason = "a table can be far larger than memory")]
    pub fn open(path: &Path) -> Result<Self, FileError> {
        // SAFETY: the generator only ever replaces a file by renaming, and the manual asks others to.
        unsafe { TableFile::map(path) }.map(Self::Owned)
    }

    fn table(&self) -> Table<'_> {
        match self {
            Self::Borrowed(table) => *table,
            Self::Owned(file) => file.table(),
        }
    }

    /// What it holds.
    pub fn catalog(&self) -> Catalog<'_> {
        self.table().catalog()
    }

    /// Reads a family and checks its checksum.
    pub fn family(&self, key: Key) -> Result<Family<'_>, Error> {
        self.table().basis(key.dimension, key.bandlimit)?.family(key.order)
    }

    /// The same for the functions of one `(D, N)` over their range.
    pub fn range(&self, dimension: usize, order: usize) -> Result<RangeFamily<'_>, Error> {
        self.table().range_family(dimension, order)
    }

    /// Which shard it is, if it is one. This checks the checksum of every section.
    pub fn shard(&self) -> Result<Option<Shard>, Error> {
        let bytes = self.table().bytes();
        let header = Header::parse(bytes)?;
        let mut found = None;
        for section in header.directory(header.directory_extent()?.of(bytes))? {
            let content = section.extent().of(bytes);
            section.check(content)?;
            if section.kind == Section::SHARD && found.is_none() {
                found = Some(Shard::parse(content)?);
            }
        }
        Ok(found)
    }
}
