//! What can go wrong in making or using a basis.

use std::fmt;

/// Why a basis was not made, or a transform not done.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A size, a setting or a length is wrong, or past a limit. The text says which.
    Invalid(String),
    /// The input has a NaN or an infinity.
    #[non_exhaustive]
    NotFinite {
        /// The position in the stack of the first image, volume or vector that has one.
        item: usize,
    },
    /// The solver failed, least squares did not converge, or a result is too large for its type.
    Failed(String),
    /// The allocator refused a request.
    #[non_exhaustive]
    OutOfMemory {
        /// About how much was needed.
        bytes: usize,
    },
}

impl From<gpsf_numeric::NoRoom> for Error {
    fn from(error: gpsf_numeric::NoRoom) -> Self {
        Self::OutOfMemory { bytes: error.bytes }
    }
}

impl Error {
    pub(crate) fn failed(cause: impl fmt::Display) -> Self {
        Self::Failed(cause.to_string())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid(message) | Self::Failed(message) => f.write_str(message),
            Self::OutOfMemory { bytes } => {
                write!(
                    f,
                    "cannot allocate {} MiB of memory; use a smaller size, or f32",
                    bytes.div_ceil(1 << 20)
                )
            }
            Self::NotFinite { item } => {
                write!(f, "item {item} of the input has a NaN or an infinity")
            }
        }
    }
}

impl std::error::Error for Error {}
