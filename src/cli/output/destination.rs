//! Where results go: stdout, or a file that takes its name only on success.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Result, bail};
use gpsf_generator::internal::{Staged, Target};

use crate::messages::usage;

pub enum Destination {
    Stdout(io::StdoutLock<'static>),
    /// A descriptor, a device or a pipe, which cannot be replaced.
    Stream(File),
    Staged(Staged),
}

impl Destination {
    pub fn open(path: Option<&Path>) -> io::Result<Self> {
        let Some(path) = path else { return Ok(Self::Stdout(io::stdout().lock())) };
        match Target::of(path)? {
            Target::Name(name) => Staged::replacing(name).map(Self::Staged),
            Target::Descriptor(file) => Ok(Self::Stream(file)),
            Target::Special => File::options().append(true).open(path).map(Self::Stream),
        }
    }

    /// The file, if what has been written to it can be changed.
    pub fn seekable(&self) -> Option<&File> {
        match self {
            Self::Staged(staged) => Some(staged.file()),
            _ => None,
        }
    }

    pub fn commit(self) -> io::Result<()> {
        match self {
            Self::Staged(staged) => staged.commit(),
            mut other => other.flush(),
        }
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Stdout(stdout) => stdout.write(bytes),
            Self::Stream(file) => file.write(bytes),
            Self::Staged(staged) => staged.file().write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Stdout(stdout) => stdout.flush(),
            _ => Ok(()),
        }
    }
}

/// Fails if writing `output` would replace `input`.
pub fn protect_input(input: Option<&Path>, output: Option<&Path>) -> Result<()> {
    let resolve = |path: Option<&Path>| fs::canonicalize(path?).ok().filter(|path| path.is_file());
    match (resolve(input), resolve(output)) {
        (Some(input), Some(output)) if input == output => {
            bail!(usage(format!(
                "-o would replace the input {}; give it another name",
                input.display()
            )))
        }
        _ => Ok(()),
    }
}
