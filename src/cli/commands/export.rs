//! `gpsf export`.

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use clap::builder::RangedU64ValueParser;
use gpsf_generator::export::{self, Form, Language, Precision, Quantity};
use gpsf_generator::internal::Exactness;
use gpsf_runtime::internal::{MAX_WIDTH, MIN_WIDTH};

use crate::messages::usage;
use crate::output::destination::protect_input;
use crate::select::{Select, ShapingFlags};

#[derive(Args)]
pub struct ExportCommand {
    #[command(flatten)]
    select: Select,
    /// The largest allowed error, relative to the largest value of the function
    #[arg(long)]
    tolerance: f64,
    /// The form of the approximation: piecewise polynomials, one polynomial over the whole interval, or a stencil
    /// (all the weights with which a point is spread onto a grid)
    #[arg(long, default_value = "piecewise", value_parser = ["piecewise", "polynomial", "stencil"])]
    form: String,
    /// The width of a stencil in grid cells, from 2 to 32
    #[arg(long, value_parser = RangedU64ValueParser::<usize>::new().range(MIN_WIDTH as u64..=MAX_WIDTH as u64))]
    width: Option<usize>,
    /// The floating-point type: f64 or f32
    #[arg(long, default_value = "f64")]
    precision: Precision,
    /// Export the derivative with respect to r instead of the value
    #[arg(long, conflicts_with = "integral")]
    derivative: bool,
    /// Export the integral of Phi(s) |s|^(D-1) from 0 to r instead of the value
    #[arg(long)]
    integral: bool,
    #[command(flatten)]
    shaping: ShapingFlags,
    /// The name of the function in the generated file
    #[arg(long)]
    name: String,
    /// The file to write. Its extension selects the language: .h (C, C++ and CUDA), .rs (Rust), .f90 (Fortran) or
    /// .json
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

pub fn run(arguments: &ExportCommand) -> Result<()> {
    let ExportCommand { select, tolerance, name, output, .. } = arguments;
    select.require_one_order()?;
    if !matches!(select.index.as_deref(), Some([_])) {
        bail!(usage("this command takes one function; select it, for example with -n 0"));
    }
    if !(*tolerance > 0.0 && tolerance.is_finite()) {
        bail!(usage(format!("the tolerance is {tolerance:?}, and must be a positive number")));
    }
    let form = Form::named(&arguments.form, arguments.width).map_err(usage)?;
    Language::of(output).and_then(|language| language.check_name(name)).map_err(usage)?;
    protect_input(select.table.as_deref(), Some(output))?;

    let quantity = match (arguments.derivative, arguments.integral) {
        (true, _) => Quantity::Derivative,
        (_, true) => Quantity::Integral,
        _ => Quantity::Value,
    };
    select.for_each_order(Exactness::LastBit, |found| {
        let (mut export, shaping) =
            (export::Export::new(found.radial(0), name, *tolerance), arguments.shaping.shaping());
        shaping.of(found.radial(0)).map_err(usage)?;
        if shaping.tapered {
            export = export.tapered();
        }
        if shaping.unit_at_origin {
            export = export.unit_at_origin();
        }
        Ok(export.form(form).precision(arguments.precision).quantity(quantity).write(output)?)
    })
}
