//! What the commands that write a table check before, and say after.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use gpsf_generator::Summary;
use gpsf_generator::internal::format_size;

use crate::messages::{say, usage};
use crate::output::destination::protect_input;

pub fn check_output<'a>(
    output: &Path,
    inputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<()> {
    if output.as_os_str() == "-" {
        bail!(usage("a table cannot be written to stdout; give -o the name of a file"));
    }
    inputs.into_iter().try_for_each(|input| protect_input(Some(input), Some(output)))
}

pub fn report(output: &Path, summary: &Summary) {
    let (name, size) = (output.display(), format_size(summary.bytes));
    say(format_args!("wrote {name}: {} functions, {size}", summary.functions));
}
