//! The `gpsf` command. From the bottom up: `messages`, `output`, `input`, `select`, `plot` and `commands`.

mod commands;
mod input;
mod messages;
mod output;
mod plot;
mod select;

use std::io;
use std::process::ExitCode;

use clap::Parser;

use crate::commands::Cli;
use crate::messages::Usage;

fn main() -> ExitCode {
    let Err(error) = Cli::parse().run() else { return ExitCode::SUCCESS };
    if error.downcast_ref().is_some_and(|e: &io::Error| e.kind() == io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    messages::say(format_args!("error: {error:#}"));
    ExitCode::from(if error.is::<Usage>() { 2 } else { 1 })
}
