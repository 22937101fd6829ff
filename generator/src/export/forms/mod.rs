//! The three forms, a file each: a fit, and the program that evaluates it. Start at `search.rs`, which measures them.

mod piecewise;
mod polynomial;
pub(crate) mod search;
mod stencil;

use gpsf_runtime::Precision as Float;
use gpsf_runtime::internal::Curve;

use crate::export::choices::Precision;
use crate::export::program::{Expr, Id, Program, abs, copy_sign, if_at_most};

/// An approximation, before its error is measured.
pub(crate) struct FittedForm {
    pub program: Program,
    /// The arguments at which its error could peak.
    pub probes: Vec<f64>,
    /// The error may be this many times that at the probes. It is 1 if the fit has a bound of its own.
    pub margin: f64,
    /// What it is, in a few words.
    pub summary: String,
    /// How to sum it, and the fields that this names, for a reader of JSON.
    pub recipe: &'static str,
    pub fields: Vec<(&'static str, JsonField)>,
}

pub(crate) enum JsonField {
    Flag(bool),
    Number(f64),
    List(Vec<f64>),
    Rows(Vec<Vec<f64>>),
}

/// A program of `r`, and `|r|` held to 1.
fn of_radius<T: Float>() -> (Program, Id) {
    let mut program = Program::new(precision::<T>(), "r");
    let size = program
        .define("size", if_at_most(abs(Program::ARGUMENT), 1.0, abs(Program::ARGUMENT), 1.0));
    (program, size)
}

/// What such a program returns: `value` times `scale` and the parity, or NaN more than 4 ulp past an end.
fn on_the_interval<T: Float>(curve: &Curve<'_>, value: Expr, scale: f64) -> Expr {
    let value = match (curve.is_odd(), scale == 1.0) {
        (true, _) => value * copy_sign(scale, Program::ARGUMENT),
        (false, false) => value * scale,
        (false, true) => value,
    };
    if_at_most(abs(Program::ARGUMENT), 1.0 + 4.0 * T::EPSILON, value, Expr::Nan)
}

fn precision<T: Float>() -> Precision {
    if T::IS_SINGLE { Precision::F32 } else { Precision::F64 }
}
