//! Runs the sweeps of a call: on this thread if they are brief, and otherwise on every core.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};

use gpsf_bindings::sweeps::{Batch, Modes, SweepJob, SweepKey, SweepOutputs, Wanted};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::errors::raise;
use crate::special::recent;
use crate::work::{attempt, stoppable};

/// Up to so many terms and points, waking other threads would cost more than it saves.
const BRIEF: f64 = 17_000.0;

/// Some functions, which are made unless they were used lately.
pub fn modes_of(py: Python<'_>, key: SweepKey, indices: &[usize]) -> PyResult<Arc<Modes>> {
    if let Some(modes) = recent::find(py, key, indices) {
        return Ok(modes);
    }
    let modes = Arc::new(attempt(py, || Modes::new(key, indices))?);
    recent::keep(py, modes.clone());
    Ok(modes)
}

/// Writes the values and the derivatives. A place that no function has is left as it is.
pub fn run<'a>(
    py: Python<'_>,
    batches: impl Iterator<Item = Batch<'a>>,
    wanted: Wanted,
    outputs: [&mut [f64]; 2],
) -> PyResult<()> {
    let outputs = Mutex::new(outputs);
    for jobs in batches {
        let jobs = jobs.map_err(raise)?;
        if jobs.iter().map(SweepJob::cost).sum::<f64>() > BRIEF {
            across_threads(py, &jobs, wanted, &outputs)?;
            continue;
        }
        for job in &jobs {
            let modes = modes_of(py, job.key, &job.indices)?;
            attempt(py, || job.run(&modes, wanted, &outputs))?;
        }
    }
    Ok(())
}

fn across_threads(
    py: Python<'_>,
    jobs: &[SweepJob<'_>],
    wanted: Wanted,
    outputs: &SweepOutputs<'_>,
) -> PyResult<()> {
    // A call with very many functions would only push out its own.
    let keeps = recent::has_room_for(jobs.iter().map(|job| job.key.bytes(&job.indices)));
    let jobs =
        Vec::from_iter(jobs.iter().map(|job| (job, recent::find(py, job.key, &job.indices))));
    let newly_solved: Vec<Option<Arc<Modes>>> = stoppable(py, |stop| {
        let run = |(job, kept): (&SweepJob<'_>, Option<Arc<Modes>>)| {
            let is_new = kept.is_none();
            let modes = kept.map_or_else(|| Modes::new(job.key, &job.indices).map(Arc::new), Ok)?;
            job.run_in_parallel(&modes, wanted, outputs, stop)
                .map(|()| (is_new && keeps).then_some(modes))
        };
        jobs.into_par_iter()
            .filter(|_| !stop.load(Ordering::Relaxed))
            .map(run)
            .collect::<Result<_, _>>()
    })?;
    newly_solved.into_iter().flatten().for_each(|modes| recent::keep(py, modes));
    Ok(())
}
