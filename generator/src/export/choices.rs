//! What an export can be.

use std::path::Path;
use std::str::FromStr;

use crate::error::Error;

/// How the function is approximated.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Form {
    /// Polynomials on panels, in constant time for any function.
    #[default]
    Piecewise,
    /// One polynomial over the whole interval, with no look-up.
    Polynomial,
    /// All the weights that a point gives to this many cells of a grid, as `Radial::stencil` has them.
    Stencil(usize),
}

/// The type of the numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Precision {
    /// Double.
    #[default]
    F64,
    /// Single.
    F32,
}

/// What is approximated.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Quantity {
    /// `Φ(r)`.
    #[default]
    Value,
    /// `Φ′(r)`.
    Derivative,
    /// `∫₀^r Φ(t) |t|^(D−1) dt`.
    Integral,
}

/// What the file is written in.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Language {
    /// A C99 header, which is also C++ and CUDA.
    C,
    /// Rust that needs no `std`, for `mod` or `include!`.
    Rust,
    /// A Fortran 2008 module.
    Fortran,
    /// The numbers, and a description of how to sum them.
    Json,
}

impl Form {
    /// The form that a word and a width name, as on the command line.
    #[doc(hidden)]
    pub fn named(name: &str, width: Option<usize>) -> Result<Self, Error> {
        let fault = match (name, width) {
            ("piecewise", None) => return Ok(Self::Piecewise),
            ("polynomial", None) => return Ok(Self::Polynomial),
            ("stencil", Some(width)) => return Ok(Self::Stencil(width)),
            ("stencil", None) => "a stencil needs a width, from 2 to 32".into(),
            ("piecewise" | "polynomial", Some(_)) => {
                "a width can be given only for the form \"stencil\"".into()
            }
            _ => format!("the form is {name:?}, and must be piecewise, polynomial or stencil"),
        };
        Err(Error::Invalid(fault))
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Piecewise => "piecewise",
            Self::Polynomial => "polynomial",
            Self::Stencil(_) => "stencil",
        }
    }
}

impl Precision {
    pub(crate) fn name(self) -> &'static str {
        self.pick("f64", "f32")
    }

    pub(crate) fn pick<T>(self, double: T, single: T) -> T {
        match self {
            Self::F64 => double,
            Self::F32 => single,
        }
    }

    pub(crate) fn round(self, x: f64) -> f64 {
        self.pick(x, f64::from(x as f32))
    }

    /// The fewest digits that read back to `x`, always with a point. What would be subnormal is zero.
    pub(crate) fn digits(self, x: f64) -> String {
        let x =
            if x.abs() < self.pick(f64::MIN_POSITIVE, f32::MIN_POSITIVE.into()) { 0.0 } else { x };
        let text = self.pick(format!("{x:?}"), format!("{:?}", x as f32));
        if text.contains('.') { text } else { text.replace('e', ".0e") }
    }
}

impl FromStr for Precision {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = [Self::F64, Self::F32].into_iter().find(|precision| precision.name() == name);
        found.ok_or_else(|| {
            Error::Invalid(format!("the precision is {name:?}, and must be f64 or f32"))
        })
    }
}

impl Language {
    /// The language that a file's extension stands for: `.h`, `.rs`, `.f90` or `.json`.
    pub fn of(path: impl AsRef<Path>) -> Result<Self, Error> {
        let extension = path.as_ref().extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("h" | "hpp" | "cuh") => Ok(Self::C),
            Some("rs") => Ok(Self::Rust),
            Some("f90") => Ok(Self::Fortran),
            Some("json") => Ok(Self::Json),
            _ => Err(Error::Invalid(format!(
                "cannot determine the language of {}; the file name must end in .h, .rs, .f90 or .json",
                path.as_ref().display()
            ))),
        }
    }

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::C => "h",
            Self::Rust => "rs",
            Self::Fortran => "f90",
            Self::Json => "json",
        }
    }
}
