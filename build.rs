//! Solves the built-in table into `OUT_DIR`, and copies there the page of docs that the runtime shares.

use std::path::PathBuf;
use std::process::ExitCode;

use gpsf_generator::{Generator, Grid};
use gpsf_runtime::internal::CONVENTIONS;

fn main() -> ExitCode {
    let grid = std::env::var_os("GPSF_GRID").filter(|path| !path.is_empty());
    let grid = PathBuf::from(grid.unwrap_or_else(|| "tables/default.toml".into()));
    println!("cargo::rerun-if-env-changed=GPSF_GRID");
    println!("cargo::rerun-if-changed={}", grid.display());

    let folder = PathBuf::from(std::env::var_os("OUT_DIR").unwrap_or_default());
    if let Err(error) = std::fs::write(folder.join("conventions.md"), CONVENTIONS) {
        eprintln!("cannot write in {}: {error}", folder.display());
        return ExitCode::FAILURE;
    }

    let output = folder.join("builtin.gpsf");
    match Grid::from_file(&grid).and_then(|grid| Generator::new(&grid).write(output)) {
        Ok(summary) => {
            summary.notes.iter().for_each(|note| println!("cargo::warning={note}"));
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("cannot make the built-in table: {error}");
            if grid.is_relative() {
                eprintln!("a relative GPSF_GRID starts from {}", env!("CARGO_MANIFEST_DIR"));
            }
            ExitCode::FAILURE
        }
    }
}
