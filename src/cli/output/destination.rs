//! Where results go: stdout, or a file that takes its name only on success.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Result, bail};
use gpsf_generator::internal::write::Staged;

use crate::messages::usage;

pub enum Destination {
    Stdout(io::StdoutLock<'static>),
    /// A device or a pipe, which cannot be replaced.
    Stream(File),
    Staged(Staged),
}

impl Destination {
    pub fn open(path: Option<&Path>) -> io::Result<Self> {
        let Some(path) = path else { return Ok(Self::Stdout(io::stdout().lock())) };
        // What /dev/stdout links to is the shell's to manage, even if it is a regular file.
        let is_stream = path.starts_with("/dev/fd") || path == Path::new("/dev/stdout");
        if is_stream || fs::metadata(path).is_ok_and(|old| !old.is_file() && !old.is_dir()) {
            return File::options().append(true).open(path).map(Self::Stream);
        }
        Staged::new(path).map(Self::Staged)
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
