//! `gpsf merge`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use gpsf_generator::internal::merge;

use crate::messages::Progress;
use crate::output::table::{check_output, report};

#[derive(Args)]
pub struct MergeCommand {
    /// All the shard files written by `gpsf generate --shard`, in any order
    #[arg(value_name = "FILE", required = true)]
    shards: Vec<PathBuf>,
    /// The table file to write. An existing file is replaced only when the new table is complete
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

pub fn run(arguments: &MergeCommand) -> Result<()> {
    check_output(&arguments.output, &arguments.shards)?;
    let progress = Progress::new("merging");
    let summary = merge(&arguments.shards, &arguments.output, &|share| progress.set(share))?;
    drop(progress);
    report(&arguments.output, &summary);
    Ok(())
}
