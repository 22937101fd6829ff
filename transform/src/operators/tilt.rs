//! Rotates the harmonics of one order of a ball, for a batch of views at once.
//!
//! Any rotation is three turns about `z`, with a quarter turn about `y` before the second and its inverse after it.
//! The quarter turn is the same for every view and every radial function, so together they make one matrix product.
//!
//! An array of *terms* has an axis for the cosines and the sines, one for the frequency `m`, and one of columns.
//! The columns hold each view for one radial function, and then for the next.

use std::ops::Range;

use fearless_simd::{f64x8, prelude::*};
use gpsf_numeric::dispatch;
use ndarray::{ArrayViewMut3, Axis, s};

use crate::functions::Order;
use crate::operators::motion::{Motion, phase, turned};
use crate::operators::wigner::QuarterTurn;

/// The views in a batch.
pub(crate) const VIEWS: usize = 32;
/// Those that are taken together.
pub(crate) const LANES: usize = 8;
/// About the numbers in an array of terms, which then stays in the second cache.
const TERMS: usize = 1 << 14;

/// Whether a harmonic is a cosine (0) or a sine (1), and its frequency.
#[inline]
pub(crate) fn place_of(harmonic: usize) -> [usize; 2] {
    [usize::from(harmonic > 0 && harmonic.is_multiple_of(2)), harmonic.div_ceil(2)]
}

/// A turn about `z` for each view: the sine and the cosine of each multiple of its angle.
pub(crate) struct Phases {
    views: usize,
    sines: Vec<f64>,
    cosines: Vec<f64>,
}

impl Phases {
    fn new(angles: impl ExactSizeIterator<Item = f64> + Clone, frequencies: usize) -> Self {
        let of = |m| angles.clone().map(move |angle| phase(m, angle));
        let (sines, cosines) = (0..frequencies).flat_map(of).unzip();
        Self { views: angles.len(), sines, cosines }
    }

    /// The sine and the cosine of one frequency, for each view.
    pub fn of(&self, m: usize) -> impl Iterator<Item = (f64, f64)> {
        let own = m * self.views..(m + 1) * self.views;
        self.sines[own.clone()].iter().copied().zip(self.cosines[own].iter().copied())
    }

    pub fn apply(&self, terms: ArrayViewMut3<'_, f64>) {
        self.turn(terms, 1.0);
    }

    pub fn undo(&self, terms: ArrayViewMut3<'_, f64>) {
        self.turn(terms, -1.0);
    }

    fn turn(&self, terms: ArrayViewMut3<'_, f64>, sense: f64) {
        let columns = terms.len_of(Axis(2));
        let all = terms.into_slice().expect("a workspace is contiguous");
        let (cosines, sines) = all.split_at_mut(all.len() / 2);
        let (views, whole) = (self.views, self.views / LANES * LANES);
        dispatch!(simd => {
            for (m, (cosines, sines)) in cosines.chunks_mut(columns).zip(sines.chunks_mut(columns)).enumerate().skip(1) {
                let (of_sin, of_cos) = (&self.sines[m * views..][..views], &self.cosines[m * views..][..views]);
                for (cosines, sines) in cosines.chunks_exact_mut(views).zip(sines.chunks_exact_mut(views)) {
                    for at in (0..whole).step_by(LANES) {
                        let lanes = |numbers: &[f64]| f64x8::from_slice(simd, &numbers[at..at + LANES]);
                        let [cosine, sine] = turned([lanes(cosines), lanes(sines)], (lanes(of_sin) * sense, lanes(of_cos)));
                        cosine.store_slice(&mut cosines[at..at + LANES]);
                        sine.store_slice(&mut sines[at..at + LANES]);
                    }
                    for at in whole..views {
                        [cosines[at], sines[at]] = turned([cosines[at], sines[at]], (of_sin[at] * sense, of_cos[at]));
                    }
                }
            }
        });
    }
}

/// The three turns of a batch of views, in the order in which they are taken.
pub(crate) struct EulerPhases {
    first: Phases,
    second: Phases,
    pub last: Phases,
}

impl EulerPhases {
    pub fn new(motions: &[Motion], frequencies: usize) -> Self {
        let tilt =
            |which: usize| motions.iter().map(move |motion| motion.tilt.unwrap_or_default()[which]);
        let last = Phases::new(motions.iter().map(|motion| motion.turn), frequencies);
        Self {
            first: Phases::new(tilt(0), frequencies),
            second: Phases::new(tilt(1), frequencies),
            last,
        }
    }

    /// Takes `terms` through the first turn, the quarter turn and the second turn, into `tilted`.
    pub fn tilt(
        &self,
        quarter: &QuarterTurn,
        mut terms: ArrayViewMut3<'_, f64>,
        mut tilted: ArrayViewMut3<'_, f64>,
    ) {
        self.first.apply(terms.view_mut());
        quarter.apply(terms.view(), tilted.view_mut());
        self.second.apply(tilted);
    }

    /// The transpose of that, which is its inverse.
    pub fn untilt(
        &self,
        quarter: &QuarterTurn,
        mut tilted: ArrayViewMut3<'_, f64>,
        mut terms: ArrayViewMut3<'_, f64>,
    ) {
        self.second.undo(tilted.view_mut());
        quarter.undo(tilted.view(), terms.view_mut());
        self.first.undo(terms);
    }
}

/// Room for two arrays of terms, which is used again for each piece of the work.
#[derive(Default)]
pub(crate) struct Workspace([Vec<f64>; 2]);

impl Workspace {
    /// The radial functions of an order that are rotated at a time.
    pub fn pieces(order: &Order, views: usize) -> impl Iterator<Item = Range<usize>> + use<> {
        let (count, most) = (order.count, TERMS.div_ceil(order.harmonics * views).max(2));
        let len = count.div_ceil(count.div_ceil(most));
        (0..count).step_by(len).map(move |first| first..count.min(first + len))
    }

    /// They hold anything, except that the sine of `m` = 0 is zero.
    pub fn arrays(&mut self, order: &Order, columns: usize) -> [ArrayViewMut3<'_, f64>; 2] {
        let (shape, len) = ((2, order.order + 1, columns), 2 * (order.order + 1) * columns);
        self.0.each_mut().map(|numbers| {
            numbers.resize(len.max(numbers.len()), 0.0);
            let mut terms =
                ArrayViewMut3::from_shape(shape, &mut numbers[..len]).expect("that is its length");
            terms.slice_mut(s![1, 0, ..]).fill(0.0);
            terms
        })
    }
}
