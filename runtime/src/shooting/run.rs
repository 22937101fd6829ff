//! Sums the series of a run of segments, at the radii that lie on it.

use core::hint::select_unpredictable;

use fearless_simd::{f64x8, prelude::*};
use gpsf_numeric::{Double, dispatch, half_powers};

use crate::series::end_series::Local;
use crate::shooting::equation::Equation;
use crate::shooting::sweeps::Segment;

/// The points whose series are summed together.
const LANES: usize = 8;
/// The points that are picked out before any is summed.
const GATHERED: usize = if cfg!(target_os = "none") { LANES } else { 8 * LANES };
/// Fewer than this are quicker one by one. So are any on a microcontroller.
const WORTH_LANES: usize = if cfg!(target_os = "none") { LANES + 1 } else { 3 };

/// Takes the position of a radius, and `u` with its derivatives there, which are over two to the third argument.
pub(crate) type Visit<'a> = dyn FnMut(usize, Local, i64) + 'a;

/// Consecutive segments of one function, ascending. There is at least one.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub equation: Equation,
    pub segments: &'a [Segment],
}

impl Run<'_> {
    /// Whether it serves a radius in [0, 1]. A segment has its outer end, and the first of a function has the origin too.
    #[inline]
    pub fn holds(&self, size: f64) -> bool {
        let (inner, outer) = (self.segments[0].inner, self.segments[self.segments.len() - 1].outer);
        ((inner < size) | (inner == 0.0)) & (size <= outer)
    }

    /// The position of the segment that serves such a radius.
    #[inline]
    pub fn place(&self, size: f64) -> usize {
        self.segments.partition_point(|segment| segment.outer < size)
    }

    /// Visits each of `points` that it holds, with its results multiplied by the radius to `power`. A point is a position,
    /// and a radius in [0, 1] or NaN.
    pub fn sum_at(
        &self,
        points: impl Iterator<Item = (usize, f64)>,
        power: u32,
        visit: &mut Visit<'_>,
    ) {
        let (mut positions, mut sizes, mut len) = ([0; GATHERED], [0.0; GATHERED], 0);
        let mut last = 0;
        let mut flush = |positions: &[usize], sizes: &[f64; GATHERED]| {
            for (positions, sizes) in positions.chunks(LANES).zip(sizes.as_chunks().0) {
                let places = self.places_after(last, sizes).unwrap_or_else(|| self.places(sizes));
                self.sum_lanes(positions, (sizes, places), power, visit);
                last = places[LANES - 1];
            }
        };
        for (position, size) in points {
            (positions[len], sizes[len]) = (position, size);
            len += usize::from(self.holds(size));
            if len == GATHERED {
                flush(&positions, &sizes);
                len = 0;
            }
        }
        let first = sizes[0];
        sizes[len..].fill(first);
        flush(&positions[..len], &sizes);
    }

    /// The position of the segment of each of `sizes`, which it must hold. The searches go in step, so that they overlap.
    #[inline(always)]
    fn places(&self, sizes: &[f64; LANES]) -> [usize; LANES] {
        let (mut places, mut len) = ([0; LANES], self.segments.len());
        while len > 1 {
            let half = len / 2;
            for (place, &size) in places.iter_mut().zip(sizes) {
                *place = select_unpredictable(
                    self.segments[*place + half - 1].outer < size,
                    *place + half,
                    *place,
                );
            }
            len -= half;
        }
        places
    }

    /// The same without a search, if they all lie on the segment at `place` or on the next, as ascending radii mostly do.
    #[inline(always)]
    fn places_after(&self, place: usize, sizes: &[f64; LANES]) -> Option<[usize; LANES]> {
        let [this, next] = self.segments.get(place..)?.first_chunk()?;
        let are_near =
            sizes.iter().fold(true, |all, &size| all & (this.inner < size) & (size <= next.outer));
        are_near.then(|| sizes.map(|size| place + usize::from(this.outer < size)))
    }

    /// Visits the first of `sizes`, one for each position. A point has the same bits in a lane and alone.
    fn sum_lanes(
        &self,
        positions: &[usize],
        (sizes, places): (&[f64; LANES], [usize; LANES]),
        power: u32,
        visit: &mut Visit<'_>,
    ) {
        let nodes = places.map(|place| &self.segments[place].node);
        let lanes = (WORTH_LANES <= LANES && positions.len() >= WORTH_LANES).then(|| {
            dispatch!(simd => {
                let sums = self.equation.in_lanes(&nodes, f64x8::from_slice(simd, sizes));
                [sums.u.to_array(), sums.slope.to_array(), sums.curvature.to_array()]
            })
        });
        let [factors, shifts] = match power {
            0 => [[1.0; LANES], [0.0; LANES]],
            _ => dispatch!(simd => {
                let powers = half_powers(Double::exact(f64x8::from_slice(simd, sizes)), 2 * power);
                [powers.mantissa.to_array(), powers.exponent.to_array()]
            }),
        };
        for (lane, (&position, node)) in positions.iter().zip(nodes).enumerate() {
            let Local { u, slope, curvature } = match &lanes {
                Some([u, slope, curvature]) if !node.is_an_end() => {
                    Local { u: u[lane], slope: slope[lane], curvature: curvature[lane] }
                }
                _ => self.equation.at(node, sizes[lane]),
            };
            let [u, slope, curvature] = [u, slope, curvature].map(|x| x * factors[lane]);
            visit(position, Local { u, slope, curvature }, node.exponent + shifts[lane] as i64);
        }
    }
}
