//! The flags of every command that gives rows.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

#[derive(Args)]
pub struct OutputFlags {
    /// [default: by the extension of -o; else table on a terminal, and csv elsewhere]
    #[arg(long)]
    pub format: Option<Format>,
    /// Write to this file in place of stdout. An existing file is replaced only on success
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
