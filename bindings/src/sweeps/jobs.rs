//! Gives each distinct function of a call its points. Functions with the same points form a sweep.

use std::borrow::Cow;
use std::iter::from_fn;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use gpsf::SolveError as Error;
use gpsf_numeric::{NoRoom, list_of, reserve, with_room};
use rayon::prelude::*;

use crate::sweeps::modes::{ModeName, Modes, SweepKey, Wanted};

/// The points of one sweep that a thread takes at a time.
const CHUNK: usize = 2048;
/// A sweep ends before each multiple of this `j`, which the core's groups of lanes never straddle.
const SWEEP: usize = 64;
/// The functions whose jobs are held at a time. The small allocations of jobs cannot fail gracefully, so they must stay few.
const BATCH: usize = 1 << 14;
/// Solving even the smallest function costs about as much as so many points.
const SET_UP: f64 = 200.0;

/// Where the results of one function go.
enum Places {
    From(usize),
    Listed(Vec<usize>),
}

impl Places {
    /// Writes those of the points from `start`.
    fn write(&self, start: usize, results: &[f64], output: &mut [f64]) {
        match self {
            Self::From(first) => output[first + start..][..results.len()].copy_from_slice(results),
            Self::Listed(places) => {
                places[start..].iter().zip(results).for_each(|(&at, &y)| output[at] = y)
            }
        }
    }
}

/// The values of a call, and its derivatives if it has any.
pub type SweepOutputs<'a> = Mutex<[&'a mut [f64]; 2]>;

/// A sweep, with its points.
pub struct SweepJob<'a> {
    /// What its functions have in common.
    pub key: SweepKey,
    /// The index of each.
    pub indices: Vec<usize>,
    places: Vec<Places>,
    points: Cow<'a, [f64]>,
}

impl SweepJob<'_> {
    /// About how many points it costs as much as. One outside the interval counts as ten.
    pub fn cost(&self) -> f64 {
        let points: f64 = self.points.iter().map(|x| if x.abs() > 1.0 { 10.0 } else { 1.0 }).sum();
        SET_UP + self.key.size(&self.indices) + points * self.indices.len() as f64
    }

    /// Evaluates its functions on this thread.
    pub fn run(
        &self,
        modes: &Modes,
        wanted: Wanted,
        outputs: &SweepOutputs<'_>,
    ) -> Result<(), Error> {
        self.points
            .chunks(CHUNK)
            .enumerate()
            .try_for_each(|chunk| self.fill(modes, wanted, chunk, outputs))
    }

    /// The same on rayon's current pool, until `stop` is set.
    pub fn run_in_parallel(
        &self,
        modes: &Modes,
        wanted: Wanted,
        outputs: &SweepOutputs<'_>,
        stop: &AtomicBool,
    ) -> Result<(), Error> {
        let chunks =
            self.points.par_chunks(CHUNK).enumerate().filter(|_| !stop.load(Ordering::Relaxed));
        chunks.try_for_each(|chunk| self.fill(modes, wanted, chunk, outputs))
    }

    fn fill(
        &self,
        modes: &Modes,
        wanted: Wanted,
        (chunk, points): (usize, &[f64]),
        outputs: &SweepOutputs<'_>,
    ) -> Result<(), Error> {
        let len = self.indices.len() * points.len();
        let [mut values, mut slopes] =
            [len, if wanted.has_slopes() { len } else { 0 }].map(|len| vec![0.0; len]);
        modes.evaluate(wanted, points, &mut values, &mut slopes)?;
        let mut outputs = outputs.lock().unwrap_or_else(PoisonError::into_inner);
        for (results, output) in [values, slopes].iter().zip(&mut *outputs) {
            let rows = self.places.iter().zip(results.chunks(points.len()));
            rows.for_each(|(places, row)| places.write(chunk * CHUNK, row, output));
        }
        Ok(())
    }
}

/// Some of the jobs of a call.
pub type Batch<'a> = Result<Vec<SweepJob<'a>>, NoRoom>;

/// A function, its points, and where its results go.
type Assignment<'a> = Result<(ModeName, Cow<'a, [f64]>, Places), NoRoom>;

/// The jobs of the next functions, which must come in the order of their names.
fn next_batch<'a>(functions: impl Iterator<Item = Assignment<'a>>) -> Batch<'a> {
    let mut jobs = Vec::<SweepJob<'_>>::new();
    for function in functions.take(BATCH) {
        let ((key, j), points, places) = function?;
        let is_its_sweep = |job: &&mut SweepJob<'_>| {
            let has_room = job.indices[0] / SWEEP == j / SWEEP && job.indices.len() < SWEEP;
            job.key == key
                && has_room
                && (std::ptr::eq(&*job.points, &*points) || job.points == points)
        };
        match jobs.last_mut().filter(is_its_sweep) {
            Some(job) => {
                job.indices.push(j);
                job.places.push(places);
            }
            None => jobs.push(SweepJob { key, indices: vec![j], places: vec![places], points }),
        }
    }
    Ok(jobs)
}

/// Writes a row for each degree of the spheroidal functions `(m, degrees, c)`, on this thread. The outputs must have room for those.
pub fn spheroidal_rows(
    wanted: Wanted,
    (m, degrees, c): (usize, &[usize], f64),
    xs: &[f64],
    values: &mut [f64],
    slopes: &mut [f64],
) -> Result<(), Error> {
    let (key, _) = wanted.spheroidal(m, m, c)?;
    // Even with no degree, the points are checked.
    for first in (0..degrees.len().max(1)).step_by(BATCH) {
        let indices =
            degrees[first..].iter().take(BATCH).map(|&n| Ok(wanted.spheroidal(m, n, c)?.1));
        let indices = indices.collect::<Result<Vec<_>, Error>>()?;
        let rows = first * xs.len()..(first + indices.len()) * xs.len();
        let slopes = if wanted.has_slopes() { &mut slopes[rows.clone()] } else { &mut [] };
        Modes::new(key, &indices)?.evaluate(wanted, xs, &mut values[rows], slopes)?;
    }
    Ok(())
}

/// The positions in a call that each function has.
#[derive(Default)]
pub struct Groups(Vec<(ModeName, Range<usize>)>);

impl Groups {
    /// Gives a function some more positions.
    pub fn add(&mut self, name: ModeName, places: Range<usize>) -> Result<(), NoRoom> {
        reserve(&mut self.0, 1).map(|()| self.0.push((name, places)))
    }

    /// The jobs that evaluate each function at its own places among `xs`, a batch at a time.
    pub fn at_own_points<'a>(&mut self, xs: &'a [f64]) -> impl Iterator<Item = Batch<'a>> {
        self.0.sort_unstable_by_key(|(name, places)| (*name, places.start));
        in_batches(self.0.chunk_by(|x, y| x.0 == y.0).map(|runs| {
            let mut places = with_room(runs.iter().map(|(_, places)| places.len()).sum())?;
            runs.iter().for_each(|(_, run)| places.extend(run.clone()));
            let points = list_of(places.iter().map(|&at| xs[at]))?;
            Ok((runs[0].0, points.into(), Places::Listed(places)))
        }))
    }

    /// Those that fill a row at all of `xs`. The first position of each entry is the number of its row.
    pub fn in_rows<'a>(&mut self, xs: &'a [f64]) -> impl Iterator<Item = Batch<'a>> {
        self.0.sort_unstable_by_key(|(name, _)| *name);
        in_batches(
            self.0
                .iter()
                .map(|(name, row)| Ok((*name, xs.into(), Places::From(row.start * xs.len())))),
        )
    }
}

fn in_batches<'a>(
    functions: impl Iterator<Item = Assignment<'a>>,
) -> impl Iterator<Item = Batch<'a>> {
    let mut functions = functions.peekable();
    from_fn(move || functions.peek().is_some().then(|| next_batch(&mut functions)))
}
