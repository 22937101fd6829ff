//! The flags of every command that gives rows.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

#[derive(Args)]
pub struct OutputFlags {
    /// The output format [default: chosen from the extension of -o; otherwise table on a terminal, and csv
    /// elsewhere]
    #[arg(long)]
    pub format: Option<Format>,
    /// Write to this file instead of standard output. An existing file is replaced only if the command succeeds
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Table,
    Csv,
    Json,
    Npy,
}
