//! The commands, a file each: its flags, and then what it does with them.
//!
//! Start at `eval.rs`. Flags that several commands share are beside the code that reads them, in `select.rs`,
//! `input/` and `output/`.

mod ball;
mod bandlimit;
mod coefficients;
mod dpss;
mod eigenvalues;
mod eval;
mod export;
mod plot;
mod quadrature;
mod roots;
mod tables;

use std::any::TypeId;
use std::path::PathBuf;

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches, Parser};

use crate::commands::tables::{generate, info, merge, verify};

/// Compute generalized prolate spheroidal functions, store them in tables, and evaluate them
#[derive(Parser)]
#[command(version, after_help = "Example: gpsf eval -D 3 -c 20pi -N 0 -n 0-5 --grid 200")]
pub enum Cli {
    /// Solve the functions for a grid of parameters (D, c, N), and write them to a table file
    Generate(generate::GenerateCommand),
    /// Join the parts (shards) written by `gpsf generate --shard` into one table
    Merge(merge::MergeCommand),
    /// List the contents of a table
    Info(info::InfoCommand),
    /// Check the checksums of a table, and the mathematical properties of its functions
    Verify(verify::VerifyCommand),
    /// Evaluate radial functions, with one column for each function
    Eval(eval::EvalCommand),
    /// List eigenvalues, with one row for each function
    Eigenvalues(eigenvalues::EigenvaluesCommand),
    /// List the Zernike coefficients h of radial functions
    Coefficients(coefficients::CoefficientsCommand),
    /// List the zeros of radial functions in (0, 1), or with -j, those of the classic functions in (-1, 1)
    Roots(roots::RootsCommand),
    /// Evaluate the full functions (radial part times spherical harmonic) at Cartesian points, with one column for
    /// each harmonic
    Ball(ball::BallCommand),
    /// Compute a Gaussian quadrature rule for bandlimited functions
    Quadrature(quadrature::QuadratureCommand),
    /// Compute discrete prolate spheroidal sequences (the tapers of multitaper spectra), with one column for each
    Dpss(dpss::DpssCommand),
    /// Find the bandlimit at which a function has a given leakage (1 - |nu|^2), or a given value at r = 1
    Bandlimit(bandlimit::BandlimitCommand),
    /// Write one function as source code for C, C++, CUDA, Rust or Fortran, or as JSON
    Export(export::ExportCommand),
    /// Draw a plot, as SVG or PNG
    #[command(subcommand)]
    Plot(plot::PlotCommand),
}

/// Lets every number start with a dash, so that `-c -1e-3` is told its limit and is not taken for a flag.
fn with_signed_numbers(command: clap::Command) -> clap::Command {
    let signed = |argument: clap::Arg| {
        let kind = argument.get_value_parser().type_id();
        let is_text = kind == TypeId::of::<PathBuf>() || kind == TypeId::of::<String>();
        let is_number = argument.get_action().takes_values() && !is_text;
        argument.allow_hyphen_values(is_number)
    };
    command.mut_args(signed).mut_subcommands(with_signed_numbers)
}

impl Cli {
    /// Parses the command line, or exits.
    pub fn from_arguments() -> Self {
        let matches = with_signed_numbers(Self::command()).get_matches();
        Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
    }

    pub fn run(&self) -> Result<()> {
        match self {
            Self::Generate(arguments) => generate::run(arguments),
            Self::Merge(arguments) => merge::run(arguments),
            Self::Info(arguments) => info::run(arguments),
            Self::Verify(arguments) => verify::run(arguments),
            Self::Eval(arguments) => eval::run(arguments),
            Self::Eigenvalues(arguments) => eigenvalues::run(arguments),
            Self::Coefficients(arguments) => coefficients::run(arguments),
            Self::Roots(arguments) => roots::run(arguments),
            Self::Ball(arguments) => ball::run(arguments),
            Self::Quadrature(arguments) => quadrature::run(arguments),
            Self::Dpss(arguments) => dpss::run(arguments),
            Self::Bandlimit(arguments) => bandlimit::run(arguments),
            Self::Export(arguments) => export::run(arguments),
            Self::Plot(arguments) => plot::run(arguments),
        }
    }
}
