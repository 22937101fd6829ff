//! A run of discrete tapers.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use gpsf::SolveError as Error;
use gpsf::classic::Dpss;
use gpsf_generator::internal::DpssExt;
use rayon::prelude::*;

/// The core finds so many tapers side by side.
const TOGETHER: usize = 8;
/// A thread takes about so many samples at a time, which is some milliseconds of work.
const PIECE: usize = 1 << 20;

/// Tapers that are known to exist, so that their array may be made.
pub struct Tapers {
    dpss: Dpss,
    length: usize,
    indices: Range<usize>,
    /// The samples of all together.
    pub samples: usize,
}

impl Tapers {
    /// It solves nothing.
    pub fn new(length: usize, half_bandwidth: f64, indices: Range<usize>) -> Result<Self, Error> {
        let dpss = Dpss::new(length, half_bandwidth)?;
        Ok(Self { dpss, length, samples: dpss.samples_in(&indices)?, indices })
    }

    /// Whether they take too little time to be worth sharing among threads.
    pub fn are_brief(&self) -> bool {
        self.samples <= PIECE / 8
    }

    /// Writes a row for each, on this thread, and gives their concentrations if those are wanted.
    pub fn fill(&self, rows: &mut [f64], wants_ratios: bool) -> Result<Vec<f64>, Error> {
        self.fill_from(self.indices.start, rows, wants_ratios, &AtomicBool::new(false))
    }

    /// The same on rayon's current pool, until `stop` is set.
    pub fn fill_in_parallel(
        &self,
        rows: &mut [f64],
        wants_ratios: bool,
        stop: &AtomicBool,
    ) -> Result<Vec<f64>, Error> {
        let each = PIECE.div_ceil(self.length).next_multiple_of(TOGETHER);
        let pieces = rows
            .par_chunks_mut(each * self.length)
            .enumerate()
            .filter(|_| !stop.load(Ordering::Relaxed));
        let ratios = pieces.map(|(piece, rows)| {
            self.fill_from(self.indices.start + piece * each, rows, wants_ratios, stop)
        });
        Ok(ratios.collect::<Result<Vec<_>, _>>()?.concat())
    }

    fn fill_from(
        &self,
        first: usize,
        rows: &mut [f64],
        wants_ratios: bool,
        stop: &AtomicBool,
    ) -> Result<Vec<f64>, Error> {
        self.dpss.tapers_until(first..first + rows.len() / self.length, rows, stop)?;
        let measured =
            rows.chunks(self.length).filter(|_| wants_ratios && !stop.load(Ordering::Relaxed));
        measured.map(|taper| self.dpss.concentration(taper)).collect()
    }

    /// Scales their rows, which must start from the first taper, as SciPy scales windows: to a peak of 1.
    pub fn scale_to_peak(&self, is_subsample: bool, rows: &mut [f64]) {
        self.dpss.scale_to_peak(is_subsample, rows);
    }
}
