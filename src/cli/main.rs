//! The `gpsf` command.

mod arguments;
mod commands;
mod input;
mod messages;
mod output;
mod plot;
mod select;

use std::io;
use std::process::ExitCode;

use clap::Parser;

use crate::arguments::{Cli, Command};
use crate::commands::{ball, eigenvalues as list, eval, generate, info as inspect, quadrature};
use crate::messages::Usage;

fn main() -> ExitCode {
    let result = match Cli::parse().command {
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Merge(arguments) => generate::merge(&arguments),
        Command::Info(arguments) => inspect::info(&arguments),
        Command::Verify(arguments) => inspect::verify(&arguments),
        Command::Eval(arguments) => eval::run(&arguments),
        Command::Eigenvalues(arguments) => list::eigenvalues(&arguments),
        Command::Coefficients(arguments) => list::coefficients(&arguments),
        Command::Ball(arguments) => ball::run(&arguments),
        Command::Quadrature(arguments) => quadrature::run(&arguments),
        Command::Bandlimit(arguments) => list::bandlimit(&arguments),
        Command::Plot(arguments) => plot::run(&arguments),
    };
    let Err(error) = result else { return ExitCode::SUCCESS };
    if error.downcast_ref().is_some_and(|e: &io::Error| e.kind() == io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    messages::say(format_args!("error: {error:#}"));
    ExitCode::from(if error.is::<Usage>() { 2 } else { 1 })
}
