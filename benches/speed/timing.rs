//! Timing on a noisy machine: jobs take turns, and each keeps its fastest run.

use std::time::{Duration, Instant};

use fearless_simd::Level;

use crate::peak;

const BUDGET: Duration = Duration::from_millis(1000);
/// Runs in a row, so that all but the first find their data in the cache.
const BURST: usize = 3;

/// The least seconds that each job took.
pub fn fastest<const JOBS: usize>(mut jobs: [&mut dyn FnMut(); JOBS]) -> [f64; JOBS] {
    let (start, mut least) = (Instant::now(), [f64::INFINITY; JOBS]);
    while start.elapsed() < BUDGET {
        for (job, least) in jobs.iter_mut().zip(&mut least) {
            for _ in 0..BURST {
                let start = Instant::now();
                job();
                *least = least.min(start.elapsed().as_secs_f64());
                if start.elapsed() > BUDGET {
                    break;
                }
            }
        }
    }
    least
}

/// What one point of a job costs.
#[derive(Clone, Copy)]
pub struct Cost {
    pub nanoseconds: f64,
    /// Time multiplied by the FMA peak, measured in turns with the job.
    pub slots: f64,
}

impl Cost {
    /// Times a job that evaluates `points` points, against the peak at `level`.
    pub fn at_level(level: Level, points: usize, mut job: impl FnMut()) -> Self {
        let [job, yardstick] = fastest([&mut job, &mut || _ = peak::run(level)]);
        let seconds = job / points as f64;
        Self { nanoseconds: seconds * 1e9, slots: seconds * peak::run(level) as f64 / yardstick }
    }

    /// The same at the widest level.
    pub fn of(points: usize, job: impl FnMut()) -> Self {
        Self::at_level(Level::new(), points, job)
    }

    /// The share of the limit, if that is `fmas` a point, and the time.
    pub fn share(self, fmas: usize) -> String {
        format!("{:.1}% ({:.2} ns)", 100.0 * fmas as f64 / self.slots, self.nanoseconds)
    }

    /// The slots, and the time.
    pub fn in_slots(self) -> String {
        format!("{:.0} ({:.2} ns)", self.slots, self.nanoseconds)
    }
}
