//! Tables on disk.

use core::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use gpsf_numeric::AlignedBytes;
use memmap2::Mmap;

use crate::error::Error;
use crate::format::container::Header;
use crate::table::sections::IndexSections;
use crate::table::view::Table;

/// A table that owns its bytes: a file that has been read or mapped, or what `Generator::build` solved.
pub struct TableFile {
    storage: Storage,
    sections: IndexSections,
}

enum Storage {
    Copied(AlignedBytes),
    Mapped(Mmap),
}

impl Storage {
    fn bytes(&self) -> &[u8] {
        match self {
            Self::Copied(bytes) => bytes,
            Self::Mapped(map) => map,
        }
    }

    fn copy(mut file: File) -> io::Result<Self> {
        let size = file.metadata()?.len();
        let (mut bytes, mut len) = (AlignedBytes::default(), 0);
        // The header decides how far to read, so that a huge file which is no table costs nothing.
        // Its word is not taken for the allocation: that grows with the bytes that really arrive.
        let mut wanted = size_of::<Header>() as u64;
        while (len as u64) < wanted {
            if len == bytes.len() {
                let room = wanted.min(size.saturating_add(1).max(2 * len as u64));
                bytes.resize(usize::try_from(room).unwrap_or(usize::MAX))?;
            }
            match file.read(&mut bytes[len..]) {
                Ok(0) => break,
                Ok(count) => len += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
            if let Ok(header) = Header::parse(&bytes[..len]) {
                // One byte more reveals a file that goes on past its end.
                wanted = header.length.saturating_add(1);
            }
        }
        bytes.resize(len)?;
        Ok(Self::Copied(bytes))
    }
}

/// Ways to a [`TableFile`] that need no file.
pub trait TableFileExt: Sized {
    /// Opens the table in `bytes`.
    fn from_aligned(bytes: AlignedBytes) -> Result<Self, Error>;

    /// Opens a copy of `bytes`, which need not be aligned.
    fn from_unaligned(bytes: &[u8]) -> Result<Self, Error> {
        let mut copy = AlignedBytes::default();
        copy.resize(bytes.len())?;
        copy.copy_from_slice(bytes);
        Self::from_aligned(copy)
    }
}

impl TableFileExt for TableFile {
    fn from_aligned(bytes: AlignedBytes) -> Result<Self, Error> {
        Self::new(Storage::Copied(bytes))
    }
}

impl TableFile {
    fn new(storage: Storage) -> Result<Self, Error> {
        let (_, sections) = Table::open(storage.bytes())?;
        Ok(Self { storage, sections })
    }

    /// Copies the file into memory and opens it. Later changes to the file do no harm.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, FileError> {
        Self::open(path.as_ref(), Storage::copy)
    }

    /// Maps the file and opens it. Only the index, and the families that you fetch, are read.
    /// A file that cannot be mapped is read whole.
    ///
    /// # Safety
    ///
    /// No process may write to the file or truncate it while the `TableFile` lives. Renaming
    /// another file over it, as the generator does, is safe on the same machine. It is not safe
    /// from another client of a network file system, which may then drop the old file's pages.
    #[expect(unsafe_code, reason = "a map is sound only while the file stays as it is")]
    pub unsafe fn map(path: impl AsRef<Path>) -> Result<Self, FileError> {
        Self::open(path.as_ref(), |file| {
            if !file.metadata()?.is_file() {
                // A pipe cannot be mapped, and a directory gets a clearer error from a read.
                return Storage::copy(file);
            }
            // SAFETY: the caller keeps the file unchanged for as long as the map lives.
            unsafe { Mmap::map(&file) }.map(Storage::Mapped).or_else(|_| Storage::copy(file))
        })
    }

    fn open(path: &Path, load: fn(File) -> io::Result<Storage>) -> Result<Self, FileError> {
        let storage = File::open(path)
            .and_then(load)
            .map_err(|error| FileError::Io { path: path.into(), error })?;
        Self::new(storage).map_err(|error| FileError::Table { path: path.into(), error })
    }

    /// The table. Its checksums and offsets are not checked again.
    pub fn table(&self) -> Table<'_> {
        Table::reopen(self.storage.bytes(), &self.sections)
            .expect("these same bytes were accepted on opening")
    }
}

impl fmt::Debug for TableFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("TableFile").field(&self.table()).finish()
    }
}

/// Why a [`TableFile`] could not be opened.
#[derive(Debug)]
#[non_exhaustive]
pub enum FileError {
    /// The file could not be read.
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// The cause.
        error: io::Error,
    },
    /// The file is not a sound table.
    #[non_exhaustive]
    Table {
        /// The file.
        path: PathBuf,
        /// The cause.
        error: Error,
    },
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io { path, error } => write!(f, "cannot read {}: {error}", path.display()),
            Self::Table { path, error } => write!(f, "{}: {error}", path.display()),
        }
    }
}

impl core::error::Error for FileError {}
