//! Evaluates an array a chunk at a time.

use std::sync::atomic::{AtomicBool, Ordering};

use gpsf::Error;
use gpsf_numeric::{Slots, zeros};
use gpsf_runtime::internal::check_radii;
use rayon::prelude::*;

use crate::failure::Failure;

/// About how many terms are summed in a turn, after which a host may look for Ctrl-C: some tens of milliseconds.
const TERMS_A_TURN: usize = 1 << 27;
/// Values are cleared and then evaluated, so this many at a time go to memory only once.
const CHUNK: usize = 1 << 14;

/// What a term costs outside the ball, and a harmonic, beside a term inside it.
pub(crate) const SLOW: usize = 256;

/// What one point takes and gives.
#[derive(Clone, Copy)]
pub struct Work {
    /// Its coordinates.
    pub inputs: usize,
    /// The numbers in its result.
    pub outputs: usize,
    /// Its cost, in terms of a Clenshaw sum.
    pub terms: usize,
}

impl Work {
    /// The points in a turn.
    pub fn turn_len(self) -> usize {
        (TERMS_A_TURN / self.terms).max(1)
    }

    /// The points in a chunk.
    pub fn chunk_len(self) -> usize {
        self.turn_len().min(CHUNK)
    }

    /// The points that one thread takes at a time: about a millisecond's worth, in whole chunks of the evaluators.
    pub fn piece_len(self) -> usize {
        (self.turn_len() / 32).clamp(1, CHUNK).next_multiple_of(128)
    }
}

/// Writes the results of some points, one point after another.
pub trait Fill: Fn(&[f64], &mut [f64]) -> Result<(), Error> + Send + Sync {}

impl<F: Fn(&[f64], &mut [f64]) -> Result<(), Error> + Send + Sync> Fill for F {}

/// Something that is to be evaluated at each point of an array.
pub struct Task<F> {
    /// What a point takes and gives.
    pub work: Work,
    /// The evaluator.
    pub fill: F,
    /// Whether it takes radii in [−1, 1], and can fail on nothing else.
    pub(crate) fails_only_on_radii: bool,
}

impl<F: Fill> Task<F> {
    /// One that may fail at any point.
    pub fn new(work: Work, fill: F) -> Self {
        Self { work, fill, fails_only_on_radii: false }
    }

    /// Runs on this thread. If it fails, `output` is untouched.
    pub fn all_or_nothing(&self, input: &[f64], output: &mut Slots<f64>) -> Result<(), Failure> {
        if self.fails_only_on_radii {
            check_radii(input)?;
            let mut chunks = input.chunks(CHUNK).zip(output.chunks_mut(CHUNK));
            return Ok(chunks.try_for_each(|(radii, slots)| (self.fill)(radii, slots.zeroed()))?);
        }
        through_a_copy(output, |values| (self.fill)(input, values))
    }

    /// Runs on rayon's current pool, until `stop` is set.
    pub fn in_parallel(
        &self,
        input: &[f64],
        output: &mut Slots<f64>,
        stop: &AtomicBool,
    ) -> Result<(), Error> {
        let (Work { inputs, outputs, .. }, len) = (self.work, self.work.piece_len());
        let pieces =
            Vec::from_iter(input.chunks(len * inputs).zip(output.chunks_mut(len * outputs)));
        let pieces = pieces.into_par_iter().enumerate().filter(|_| !stop.load(Ordering::Relaxed));
        let error = pieces.find_map_first(|(piece, (input, slots))| {
            (self.fill)(input, slots.zeroed()).err().map(|error| counted_from(piece * len, error))
        });
        error.map_or(Ok(()), Err)
    }
}

/// Has `fill` work in an array of its own, so that `output` is untouched if it fails.
pub fn through_a_copy<E: Into<Failure>>(
    output: &mut Slots<f64>,
    fill: impl FnOnce(&mut [f64]) -> Result<(), E>,
) -> Result<(), Failure> {
    let mut values = zeros(output.len())?;
    fill(&mut values).map(|()| output.copy(&values)).map_err(Into::into)
}

/// Fails unless `output` has the expected length.
pub fn check_length<T>(expected: usize, output: &[T]) -> Result<(), Failure> {
    Ok(gpsf_runtime::internal::check_length(expected, output)?)
}

/// Makes the position in an error count from the start of the array, and not of its chunk.
pub fn counted_from(start: usize, mut error: Error) -> Error {
    if let Error::BadRadius { index, .. }
    | Error::BadPoint { index, .. }
    | Error::NotFinite { index, .. }
    | Error::Overflow { index, .. }
    | Error::BadOffset { index, .. } = &mut error
    {
        *index += start;
    }
    error
}
