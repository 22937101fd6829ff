//! The `gpsf` command. From the bottom up: `messages`, `signals`, `threads`, `input`, `output`, `select`,
//! `chosen`, `plot` and `commands`.

mod chosen;
mod commands;
mod input;
mod messages;
mod output;
mod plot;
mod select;
#[cfg(unix)]
mod signals;
mod threads;

use std::io;
use std::process::ExitCode;

use crate::commands::Cli;
use crate::messages::Usage;

fn main() -> ExitCode {
    #[cfg(unix)]
    signals::remove_temporaries_on_signals();

    let Err(error) = Cli::from_arguments().run() else { return ExitCode::SUCCESS };
    if error.downcast_ref().is_some_and(|e: &io::Error| e.kind() == io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    messages::say(format_args!("error: {error:#}"));
    ExitCode::from(if error.is::<Usage>() { 2 } else { 1 })
}
