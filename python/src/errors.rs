//! Turns errors into the exceptions that Python users expect.

use std::io;
use std::path::PathBuf;

use gpsf_bindings::{Failure, FailureKind};
use pyo3::exceptions::{PyMemoryError, PyOSError, PyOverflowError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

/// With an errno, Python picks the subclass, such as `FileNotFoundError`.
fn os_error(path: PathBuf, error: io::Error) -> PyErr {
    match error.raw_os_error() {
        Some(code) if cfg!(unix) => {
            let text = error.to_string();
            PyOSError::new_err((
                code,
                text.split(" (os error").next().unwrap_or("").to_owned(),
                path.into_os_string(),
            ))
        }
        _ => io::Error::new(error.kind(), format!("{}: {error}", path.display())).into(),
    }
}

/// The exception for any error of the crates below.
pub fn raise(error: impl Into<Failure>) -> PyErr {
    let Failure { kind, message } = error.into();
    match kind {
        FailureKind::Io(file) => os_error(file.0, file.1),
        FailureKind::Overflow => PyOverflowError::new_err(message),
        FailureKind::Memory => PyMemoryError::new_err(message),
        FailureKind::Internal => PyRuntimeError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}
