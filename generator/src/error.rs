//! What can go wrong in finding a function, or in making a table or a rule.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::size::format_size;

/// Why no function, table or rule was made. A file already under the output's name is as it was.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The request is malformed, selects nothing, or is past a limit. The text says which.
    Invalid(String),
    /// The table would be larger than [`Generator::max_size`](crate::Generator::max_size).
    #[non_exhaustive]
    TooLarge {
        /// An estimate of its size in bytes. Counting may stop once it is past the limit.
        estimate: u64,
        /// The limit in bytes.
        limit: u64,
    },
    /// A file could not be read or written.
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// The cause.
        error: io::Error,
    },
    /// Threads did not start, the solver did not converge, or the result failed a check.
    Failed(String),
    /// A table lacks a function or is damaged, or a function could not be evaluated. `?` converts the runtime's error to this.
    Runtime(gpsf_runtime::Error),
    /// The result would not fit in memory.
    #[non_exhaustive]
    OutOfMemory {
        /// Its size.
        bytes: u64,
    },
    /// A table has the bandlimit neither in its ranges nor among its bases.
    #[non_exhaustive]
    UnknownBandlimit {
        /// What its ranges cover.
        ranges: gpsf_runtime::Error,
        /// Its nearest bases.
        bases: gpsf_runtime::Error,
    },
}

impl From<gpsf_runtime::Error> for Error {
    fn from(error: gpsf_runtime::Error) -> Self {
        Self::Runtime(error)
    }
}

impl From<gpsf_numeric::NoRoom> for Error {
    fn from(error: gpsf_numeric::NoRoom) -> Self {
        Self::OutOfMemory { bytes: error.bytes as u64 }
    }
}

impl Error {
    pub(crate) fn failed(cause: impl fmt::Display) -> Self {
        Self::Failed(cause.to_string())
    }

    pub(crate) fn io(path: &Path) -> impl Fn(io::Error) -> Self {
        move |error| Self::Io { path: path.into(), error }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid(message) | Self::Failed(message) => f.write_str(message),
            Self::TooLarge { estimate, limit } => write!(
                f,
                "the table is estimated at {} or more, past the size limit of {}; ask for fewer \
                 functions, or raise the limit with `gpsf generate --max-size`",
                format_size(*estimate),
                format_size(*limit)
            ),
            Self::Io { path, error } => write!(f, "{}: {error}", path.display()),
            Self::OutOfMemory { bytes } => {
                write!(
                    f,
                    "cannot allocate {} for the result; ask for less at a time",
                    format_size(*bytes)
                )
            }
            Self::Runtime(error) => error.fmt(f),
            Self::UnknownBandlimit { ranges, bases } => write!(f, "{ranges} (and {bases})"),
        }
    }
}

impl std::error::Error for Error {}
