//! The discrete prolate spheroidal sequences.
//!
//! `eigenvalues.rs` solves for them, `march.rs` finds their samples, and `sums.rs` their concentrations.

mod eigenvalues;
mod march;
mod sums;

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use gpsf_numeric::{Double, zeros};
use gpsf_runtime::internal::{MAX_TAPER_LENGTH, check_length};

use crate::classic::dpss::march::{FirstHalf, halves};
use crate::error::Error;
use crate::grid::limits::past_limit;
use crate::solve::locate::LANES;

/// The largest `NW`. The bandlimit is then up to about 1e5.
const MAX_HALF_BANDWIDTH: f64 = 32_000.0;
/// So many tapers are concentrated in the widest band.
const MAX_TAPERS: usize = 2 * MAX_HALF_BANDWIDTH as usize;

/// The discrete prolate spheroidal sequences (DPSS, or Slepian tapers) of one length `M` and half bandwidth `NW`.
///
/// Taper `k` has unit norm and `k` changes of sign, and is exactly symmetric for even `k` and antisymmetric for odd `k`.
/// Its error is at most 1e-12 of its maximum. The signs are SciPy's: a symmetric taper has a positive sum, and an
/// antisymmetric one starts with a positive lobe.
///
/// ```
/// use gpsf_generator::classic::Dpss;
///
/// let dpss = Dpss::new(512, 4.0)?;
/// let tapers = dpss.tapers(0..7)?;
/// let last = &tapers[6 * 512..];
/// assert!((dpss.concentration(last)? - 0.9367).abs() < 1e-4);
/// # Ok::<(), gpsf_generator::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Dpss {
    length: usize,
    half_bandwidth: f64,
    /// `sin(πW)`, where `W = NW / M`. The phase of a taper is up to 100,000 times as sensitive as this.
    sine: Double,
}

impl Dpss {
    /// The length may be up to 1e8. `NW` must be positive, below half the length, and at most 32,000.
    pub fn new(length: usize, half_bandwidth: f64) -> Result<Self, Error> {
        if !(1..=MAX_TAPER_LENGTH).contains(&length) {
            return Err(past_limit(format!("the length M={length}"), "from 1 to 1e8"));
        }
        let (samples, what) =
            (length as f64, || format!("the half bandwidth NW={half_bandwidth:?}"));
        if !(half_bandwidth > 0.0 && half_bandwidth < samples / 2.0) {
            return Err(past_limit(
                what(),
                &format!("positive, and less than M/2 = {}", samples / 2.0),
            ));
        }
        if half_bandwidth > MAX_HALF_BANDWIDTH {
            return Err(past_limit(what(), &format!("at most {MAX_HALF_BANDWIDTH}")));
        }
        let sine = (Double::PI * half_bandwidth.into() / samples.into()).sin();
        Ok(Self { length, half_bandwidth, sine })
    }

    /// The tapers with these indices, one after another. There are as many tapers as samples, and the first 64,000 are offered.
    pub fn tapers(&self, indices: Range<usize>) -> Result<Vec<f64>, Error> {
        let mut rows = zeros(self.samples_in(&indices)?)?;
        self.tapers_into(indices, &mut rows).map(|()| rows)
    }

    /// The same into `rows`, which must have room for exactly those tapers. Up to eight take about as long as one.
    pub fn tapers_into(&self, indices: Range<usize>, rows: &mut [f64]) -> Result<(), Error> {
        self.tapers_until(indices, rows, &AtomicBool::new(false))
    }

    /// The share of a taper's energy that lies in the band, with an absolute error of at most 1e-14. `taper` must be one
    /// of these tapers, at any scale.
    pub fn concentration(&self, taper: &[f64]) -> Result<f64, Error> {
        check_length(self.length, taper)?;
        Ok(sums::concentration(
            Double::from(self.half_bandwidth) / (self.length as f64).into(),
            taper,
        ))
    }
}

/// Turns the first half of a row into a whole taper of unit norm.
fn complete(row: &mut [f64], FirstHalf { squares, next }: FirstHalf, is_odd: bool) {
    let length = row.len();
    let middle = if is_odd || length.is_multiple_of(2) { 0.0 } else { next };
    let to_unit = 1.0 / (2.0 * squares + middle * middle).sqrt();
    let (first, rest) = row.split_at_mut(length / 2);

    // The first sample is positive, and then so is the sum of a symmetric taper. SciPy's first lobe is at the first sample
    // above this threshold. That has another sign only if a taper alternates from its very start.
    let is_in_a_lobe =
        |sample: &&f64| (*sample * to_unit).powi(2) > (1.0 / length as f64).max(1e-7);
    let lobe = first.iter().filter(|_| is_odd).find(is_in_a_lobe);
    let factor = to_unit.copysign(*lobe.unwrap_or(&1.0));

    let mirror = if is_odd { -factor } else { factor };
    rest[0] = middle * to_unit;
    for (sample, image) in first.iter_mut().zip(rest.iter_mut().rev()) {
        (*sample, *image) = (*sample * factor, *sample * mirror);
    }
}

/// What the bindings need of a [`Dpss`].
pub trait DpssExt {
    /// How many samples these tapers have in all. It is an error if one of them does not exist.
    fn samples_in(&self, indices: &Range<usize>) -> Result<usize, Error>;

    /// [`Dpss::tapers_into`], which soon returns once `stop` is set. The rows then hold no tapers.
    fn tapers_until(
        &self,
        indices: Range<usize>,
        rows: &mut [f64],
        stop: &AtomicBool,
    ) -> Result<(), Error>;

    /// Scales the tapers from the first, all by one factor, as SciPy scales windows: to a peak of 1.
    /// At an even length the peak lies between two samples. It is found by trigonometric interpolation if `is_subsample`, and is otherwise estimated.
    fn scale_to_peak(&self, is_subsample: bool, rows: &mut [f64]);
}

impl DpssExt for Dpss {
    fn samples_in(&self, indices: &Range<usize>) -> Result<usize, Error> {
        let most = self.length.min(MAX_TAPERS);
        if indices.end > most {
            let limit = format!("at most the length M={}, and at most {MAX_TAPERS}", self.length);
            return Err(past_limit(format!("the count of tapers, Kmax={},", indices.end), &limit));
        }
        Ok(indices.len().saturating_mul(self.length))
    }

    fn tapers_until(
        &self,
        indices: Range<usize>,
        rows: &mut [f64],
        stop: &AtomicBool,
    ) -> Result<(), Error> {
        check_length(self.samples_in(&indices)?, rows)?;
        let (length, c) = (self.length, self.sine * (self.length as f64).into());
        let (chi, mut indices) = (eigenvalues::of_tapers(length, c, indices.clone()), indices);
        for (chi, rows) in chi.chunks(LANES).zip(rows.chunks_mut(LANES * length)) {
            let halves = halves(length, self.sine, chi, rows, stop);
            for ((row, half), index) in rows.chunks_mut(length).zip(halves).zip(&mut indices) {
                if stop.load(Ordering::Relaxed) {
                    return Ok(());
                }
                complete(row, half, index % 2 == 1);
            }
        }
        Ok(())
    }

    fn scale_to_peak(&self, is_subsample: bool, rows: &mut [f64]) {
        let (largest, square) =
            (rows.iter().copied().fold(0.0, f64::max), (self.length as f64).powi(2));
        let height = if self.length % 2 == 1 {
            largest
        } else if is_subsample {
            sums::height_at_the_middle(&rows[..self.length])
        } else {
            largest * (square + self.half_bandwidth) / square
        };
        rows.iter_mut().for_each(|sample| *sample /= height);
    }
}
