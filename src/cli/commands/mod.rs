//! The commands, a file each: its flags, and then what it does with them.
//!
//! Start at `eval.rs`. Flags that several commands share are beside the code that reads them, in `select.rs`,
//! `input/` and `output/`.

mod ball;
mod bandlimit;
mod coefficients;
mod eigenvalues;
mod eval;
mod generate;
mod info;
mod merge;
mod plot;
mod quadrature;
mod verify;

use anyhow::Result;
use clap::{Parser, Subcommand};

/// Generalized prolate spheroidal functions: solve them into a table, and evaluate them from it
#[derive(Parser)]
#[command(version, after_help = "Example: gpsf eval -D 3 -c 20pi -N 0 -n 0-5 --grid 200")]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Solve a grid of (D, c, N) and write its table
    Generate(generate::Generate),
    /// Join the shards of a grid into its table
    Merge(merge::Merge),
    /// List what a table holds
    Info(info::Info),
    /// Check a table's checksums and its mathematics
    Verify(verify::Verify),
    /// Evaluate radial functions, a column each
    Eval(eval::Eval),
    /// List eigenvalues, a row for each function
    Eigenvalues(eigenvalues::Eigenvalues),
    /// List the Zernike coefficients h of radial functions
    Coefficients(coefficients::Coefficients),
    /// Evaluate whole functions at Cartesian points, a column for each harmonic
    Ball(ball::Ball),
    /// Make a Gaussian rule that integrates bandlimited functions
    Quadrature(quadrature::Rule),
    /// Find the bandlimit at which a function leaks a given share of its energy
    Bandlimit(bandlimit::Bandlimit),
    /// Draw a picture, as SVG or PNG
    #[command(subcommand)]
    Plot(plot::Plot),
}

impl Cli {
    pub fn run(&self) -> Result<()> {
        match &self.command {
            Command::Generate(arguments) => generate::run(arguments),
            Command::Merge(arguments) => merge::run(arguments),
            Command::Info(arguments) => info::run(arguments),
            Command::Verify(arguments) => verify::run(arguments),
            Command::Eval(arguments) => eval::run(arguments),
            Command::Eigenvalues(arguments) => eigenvalues::run(arguments),
            Command::Coefficients(arguments) => coefficients::run(arguments),
            Command::Ball(arguments) => ball::run(arguments),
            Command::Quadrature(arguments) => quadrature::run(arguments),
            Command::Bandlimit(arguments) => bandlimit::run(arguments),
            Command::Plot(arguments) => plot::run(arguments),
        }
    }
}
