//! Every error of the crates below, sorted into the kinds that a binding tells apart.

use std::fmt::Display;
use std::io;
use std::path::PathBuf;

use gpsf::{FileError, SolveError};
use gpsf_numeric::NoRoom;

/// Why a call failed.
#[derive(Debug)]
pub struct Failure {
    /// What the binding chooses its code or its exception by.
    pub kind: FailureKind,
    /// What the user reads.
    pub message: String,
}

/// The kinds of [`Failure`].
#[derive(Debug)]
pub enum FailureKind {
    /// A pointer is null or misaligned.
    Pointer,
    /// A parameter is outside its limits, or a length is wrong.
    Argument,
    /// A point is NaN, or is outside its interval or its ball.
    Domain,
    /// A table lacks the function.
    NotFound,
    /// A table or a saved object is damaged, or is from a later release.
    Damaged,
    /// A file could not be read or written.
    Io(Box<(PathBuf, io::Error)>),
    /// A tolerance is too small.
    Tolerance,
    /// A value does not fit its floating-point type.
    Overflow,
    /// Memory could not be allocated.
    Memory,
    /// The work went wrong, or was stopped, through no fault of its arguments.
    Internal,
}

impl Failure {
    /// One of any kind.
    #[cold]
    pub fn new(kind: FailureKind, message: impl Display) -> Self {
        Self { kind, message: message.to_string() }
    }

    /// One that an argument caused.
    pub fn argument(message: impl Display) -> Self {
        Self::new(FailureKind::Argument, message)
    }
}

impl From<gpsf::Error> for Failure {
    fn from(error: gpsf::Error) -> Self {
        use FailureKind as Kind;
        use gpsf::Error::*;
        let kind = match error {
            NotATable | UnsupportedVersion { .. } | UnsupportedSection { .. } => Kind::Damaged,
            WrongLength { .. } | Damaged { .. } | DamagedFamily { .. } => Kind::Damaged,
            UnknownDimension { .. } | UnknownBandlimit { .. } | ShortTable { .. } => Kind::NotFound,
            UnknownOrder { .. } | UnknownIndex { .. } | UnknownWeight { .. } => Kind::NotFound,
            UnknownRange { .. } | OutsideRange { .. } => Kind::NotFound,
            BadLeakage { .. } | BadRimValue { .. } => Kind::NotFound,
            BadRadius { .. } | BadPoint { .. } | BadOffset { .. } => Kind::Domain,
            BadRadialCoordinate { .. } => Kind::Domain,
            BadTolerance { .. } => Kind::Tolerance,
            Overflow { .. } | SumTooLarge => Kind::Overflow,
            TooLargeForF32 { .. } | TooSmallForF32 { .. } => Kind::Overflow,
            OutOfMemory { .. } => Kind::Memory,
            _ => Kind::Argument,
        };
        Self::new(kind, error)
    }
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        let message = error.to_string();
        match error {
            FileError::Io { path, error, .. } => {
                Self::new(FailureKind::Io(Box::new((path, error))), message)
            }
            _ => Self::new(FailureKind::Damaged, message),
        }
    }
}

impl From<SolveError> for Failure {
    fn from(error: SolveError) -> Self {
        let message = error.to_string();
        let kind = match error {
            SolveError::Runtime(error) => return error.into(),
            SolveError::Io { path, error, .. } => FailureKind::Io(Box::new((path, error))),
            SolveError::UnknownBandlimit { .. } => FailureKind::NotFound,
            SolveError::OutOfMemory { .. } => FailureKind::Memory,
            SolveError::Failed(_) => FailureKind::Internal,
            _ => FailureKind::Argument,
        };
        Self { kind, message }
    }
}

#[cfg(feature = "transform")]
impl From<gpsf_transform::Error> for Failure {
    fn from(error: gpsf_transform::Error) -> Self {
        match error {
            gpsf_transform::Error::Failed(_) => Self::new(FailureKind::Internal, error),
            gpsf_transform::Error::OutOfMemory { .. } => Self::new(FailureKind::Memory, error),
            _ => Self::argument(error),
        }
    }
}

impl From<NoRoom> for Failure {
    fn from(NoRoom { bytes }: NoRoom) -> Self {
        Self::new(
            FailureKind::Memory,
            format_args!("cannot allocate {bytes} bytes; ask for less at a time"),
        )
    }
}
