//! Evaluates an array a chunk at a time, without the GIL, and looks for signals in between.

use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;

use crate::errors::Raise;

/// About how many terms are summed between two looks for a signal: some tens of milliseconds.
const TERMS_A_TURN: usize = 1 << 27;
/// Points are checked and then evaluated, so this many at a time are read from memory only once.
const CHUNK: usize = 1 << 14;

/// What one point takes and gives.
#[derive(Clone, Copy)]
pub struct Work {
    pub inputs: usize,
    pub outputs: usize,
    /// Its cost, in terms of a Clenshaw sum.
    pub terms: usize,
}

impl Work {
    /// Calls `fill` on each chunk of points.
    pub fn run(
        self,
        input: PyReadonlyArray1<'_, f64>,
        mut output: PyReadwriteArray1<'_, f64>,
        fill: impl Fn(&[f64], &mut [f64]) -> Result<(), gpsf::Error> + Sync,
    ) -> PyResult<()> {
        let py = input.py();
        let len = (TERMS_A_TURN / self.terms).clamp(1, CHUNK);
        let chunks_a_turn = TERMS_A_TURN.div_ceil(self.terms * len);
        let inputs = input.as_slice()?.chunks(len * self.inputs);
        let outputs = output.as_slice_mut()?.chunks_mut(len * self.outputs);

        let mut chunks = inputs.zip(outputs);
        let mut done = 0;
        while chunks.len() > 0 {
            py.check_signals()?;
            let turn = || {
                for (input, output) in chunks.by_ref().take(chunks_a_turn) {
                    fill(input, output).map_err(|error| counted_from(done, error))?;
                    done += len;
                }
                Ok::<_, gpsf::Error>(())
            };
            py.detach(turn).map_err(Raise::raise)?;
        }
        Ok(())
    }
}

/// Makes the position in an error count from the start of the array, and not of its chunk.
fn counted_from(start: usize, mut error: gpsf::Error) -> gpsf::Error {
    if let gpsf::Error::BadRadius { index, .. } | gpsf::Error::BadPoint { index, .. } = &mut error {
        *index += start;
    }
    error
}
