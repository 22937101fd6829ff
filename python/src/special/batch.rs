//! Solves each distinct `(j, c)` of a call once, and gives it its points.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use gpsf::SolveError as Error;
use gpsf_runtime::internal::function::Classic;
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::errors::Raise;
use crate::special::mode::{Mode, Pair};
use crate::work::stoppable;

/// The points of one function that a thread takes at a time.
const CHUNK: usize = 2048;
/// The largest `j + c` of a function that is quick to solve and to sum.
const BRIEF_SIZE: f64 = 300.0;

/// The positions in a call that each function has, by its `j` and the bits of its `c`.
#[derive(Default)]
pub struct Groups(BTreeMap<(usize, u64), Vec<usize>>);

/// A method of [`Mode`] that fills a pair for each point.
pub type Evaluation = fn(&Mode, &[f64], &mut [Pair]) -> Result<(), Error>;

fn go_on(stop: &AtomicBool) -> Result<(), Error> {
    (!stop.load(Ordering::Relaxed)).then_some(()).ok_or_else(|| Error::Failed("stopped".into()))
}

impl Groups {
    pub fn add(&mut self, j: Classic, c: f64, places: impl Iterator<Item = usize>) {
        self.0.entry((j.0, c.to_bits())).or_default().extend(places);
    }

    /// Whether the call is over within milliseconds, so that waking other threads would cost more than it saves.
    fn is_brief(&self, xs: &[f64]) -> bool {
        // A point outside the interval costs as much as some dozens inside it.
        let cost = |&at: &usize| if xs[at].abs() > 1.0 { 64 } else { 1 };
        let is_small = |(&(j, c), places): (&(usize, u64), &Vec<usize>)| {
            j as f64 + f64::from_bits(c) <= BRIEF_SIZE
                && places.iter().map(cost).sum::<usize>() <= 8 * CHUNK
        };
        self.0.len() == 1 && self.0.iter().all(is_small)
    }

    /// The value at each of `xs`, and then the derivative at each. Both are NaN at a point that is in no group.
    pub fn evaluate(
        &self,
        py: Python<'_>,
        xs: &[f64],
        evaluation: Evaluation,
    ) -> PyResult<Vec<f64>> {
        let solve = |&(j, c): &(usize, u64)| Mode::solve(Classic(j), f64::from_bits(c));
        let results = Mutex::new(vec![f64::NAN; 2 * xs.len()]);
        let fill = |mode: &Mode, places: &[usize]| {
            let mut pairs = vec![[0.0; 2]; places.len()];
            evaluation(mode, &Vec::from_iter(places.iter().map(|&at| xs[at])), &mut pairs)?;
            let mut results = results.lock().unwrap_or_else(PoisonError::into_inner);
            for (&at, [value, slope]) in places.iter().zip(pairs) {
                (results[at], results[xs.len() + at]) = (value, slope);
            }
            Ok::<(), Error>(())
        };

        if self.is_brief(xs) {
            let in_turn = |(function, places): (_, &Vec<usize>)| {
                let mode = solve(function)?;
                places.chunks(CHUNK).try_for_each(|places| fill(&mode, places))
            };
            py.detach(|| self.0.iter().try_for_each(in_turn)).map_err(Raise::raise)?;
        } else {
            stoppable(py, |stop| {
                self.0.par_iter().try_for_each(|(function, places)| {
                    let mode = go_on(stop).and_then(|()| solve(function))?;
                    let chunks = places.par_chunks(CHUNK);
                    chunks.try_for_each(|places| go_on(stop).and_then(|()| fill(&mode, places)))
                })
            })?;
        }
        Ok(results.into_inner().unwrap_or_else(PoisonError::into_inner))
    }
}
