//! Writes a `.npy` matrix whose number of rows, which its header states, is known only at the end.

use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};

use crate::input::npy::MAGIC;
use crate::output::destination::Destination;

/// Version 1.0 of NumPy's format, for a matrix of f64 in row order. It pads the header to 128 bytes.
pub fn header(rows: u64, columns: usize) -> Vec<u8> {
    let text =
        format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({rows}, {columns}), }}");
    let text = format!("{text:117}\n");
    [MAGIC, &[1, 0], &(text.len() as u16).to_le_bytes()[..], text.as_bytes()].concat()
}

/// Where the numbers go meanwhile.
pub enum NpyMatrix {
    /// To the output, after a header that is then rewritten.
    InPlace,
    /// To a temporary file, since the output is a stream.
    Spooled(BufWriter<File>),
}

fn blame_spool(error: io::Error) -> io::Error {
    let folder = std::env::temp_dir();
    io::Error::other(format!(
        "its rows are buffered in a temporary file in {}: {error}; set TMPDIR, or give -o the name of a file",
        folder.display()
    ))
}

impl NpyMatrix {
    pub fn start(output: &mut BufWriter<Destination>) -> io::Result<Self> {
        if output.get_ref().seekable().is_some() {
            return output.write_all(&header(0, 0)).map(|()| Self::InPlace);
        }
        tempfile::tempfile().map(BufWriter::new).map(Self::Spooled).map_err(blame_spool)
    }

    pub fn push(&mut self, output: &mut BufWriter<Destination>, number: f64) -> io::Result<()> {
        match self {
            Self::InPlace => output.write_all(&number.to_le_bytes()),
            Self::Spooled(spool) => spool.write_all(&number.to_le_bytes()).map_err(blame_spool),
        }
    }

    pub fn finish(&mut self, output: &mut BufWriter<Destination>, header: &[u8]) -> io::Result<()> {
        match self {
            Self::InPlace => {
                output.flush()?;
                output.get_ref().seekable().map_or(Ok(()), |mut file| file.rewind())?;
                output.write_all(header)
            }
            Self::Spooled(spool) => {
                spool.rewind().map_err(blame_spool)?;
                output.write_all(header)?;
                io::copy(spool.get_mut(), output).map(drop)
            }
        }
    }
}
