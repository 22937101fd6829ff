//! Where independent pieces of work run.

use gpsf_numeric::enter_default_float_mode;
use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

/// The results are the same either way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Threads {
    /// On rayon's current pool. If there is none, its global pool starts.
    Pool,
    /// One after another on the calling thread, as a library inside an MPI or OpenMP program must.
    Caller,
}

impl Threads {
    /// Starts to describe a pool of our own, whose threads keep the default floating-point mode.
    pub fn pool_builder() -> ThreadPoolBuilder {
        ThreadPoolBuilder::new().start_handler(|_| enter_default_float_mode())
    }

    /// The result of `work` for each number below `count`, in order. A single piece never starts a thread.
    pub(crate) fn map<R: Send>(self, count: usize, work: &(dyn Fn(usize) -> R + Sync)) -> Vec<R> {
        match self {
            Self::Pool if count > 1 => (0..count).into_par_iter().map(work).collect(),
            _ => (0..count).map(work).collect(),
        }
    }
}
