//! How long work reports its progress, and is stopped.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use crate::error::Error;

/// The observer of one part of a call.
#[derive(Clone, Copy)]
pub struct Watch<'a> {
    stop: &'a AtomicBool,
    report: &'a (dyn Fn(f64) + Sync),
    /// Where this part lies in the whole call, from 0 to 1.
    start: f64,
    len: f64,
}

impl Default for Watch<'_> {
    fn default() -> Self {
        Self::reporting(&|_| {})
    }
}

impl<'a> Watch<'a> {
    /// The work ends soon after `stop` is set. `report` gets the share that is done, from any thread.
    pub fn new(stop: &'a AtomicBool, report: &'a (dyn Fn(f64) + Sync)) -> Self {
        Self { stop, report, start: 0.0, len: 1.0 }
    }

    pub(crate) fn reporting(report: &'a (dyn Fn(f64) + Sync)) -> Self {
        static NEVER: AtomicBool = AtomicBool::new(false);
        Self::new(&NEVER, report)
    }

    /// The part from one share of this to another.
    pub(crate) fn part(self, from: f64, to: f64) -> Self {
        Self { start: self.start + from * self.len, len: (to - from) * self.len, ..self }
    }

    /// Gives each of `tasks` an equal part, in turn.
    pub(crate) fn share_out<I: ExactSizeIterator>(
        self,
        tasks: I,
    ) -> impl Iterator<Item = (I::Item, Self)> {
        let count = tasks.len() as f64;
        tasks
            .enumerate()
            .map(move |(at, task)| (task, self.part(at as f64 / count, (at + 1) as f64 / count)))
    }

    /// Reports that a share of this part is done, and fails if the work is to stop.
    pub(crate) fn done(self, share: f64) -> Result<(), Error> {
        if self.stop.load(Ordering::Relaxed) {
            return Err(Error::failed("interrupted"));
        }
        (self.report)((self.start + share * self.len).min(1.0));
        Ok(())
    }

    /// What each of `tasks` calls as it starts.
    pub(crate) fn tally(self, tasks: usize) -> impl Fn() -> Result<(), Error> + Sync + use<'a> {
        let started = AtomicUsize::new(0);
        move || self.done(started.fetch_add(1, Ordering::Relaxed) as f64 / tasks as f64)
    }
}
