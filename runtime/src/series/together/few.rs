//! Many functions at a few radii, which would leave most of a strip of `product.rs` empty. Here a function is in each lane.
//!
//! The coefficients are read a square at a time, and transposed in registers. Zeros stand for those outside a band. Every
//! sum still takes its terms in ascending `k`, and so has the bits that it has in a strip.

use core::ops::Range;

use fearless_simd::prelude::*;
use gpsf_numeric::stage;

use crate::format::block::{Block, Function, Step};
use crate::series::quantity::Prefactor;
use crate::series::recurrence::Constants;
use crate::series::together::forward::Forward;
use crate::series::vectors::{load, store};

/// The most lanes in a vector.
const LANES: usize = 8;
/// The terms that are tabulated at a time, for a short family and for a long one. Merely clearing the longer table
/// would take as long as the sums of a short family.
const SHORT: usize = Step::RUN * if cfg!(target_os = "none") { 1 } else { 3 };
const LONG: usize = Step::RUN * if cfg!(target_os = "none") { 1 } else { 24 };

/// A row for each function of `block`, at valid radii.
#[inline(always)]
pub(crate) fn eval_rows<S: Simd>(
    simd: S,
    block: Block<'_>,
    form: Prefactor,
    radii: &[f64],
    rows: &mut [f64],
) {
    let (steps, zero) = (block.steps_needed(form.is_derivative()), [S::f64s::splat(simd, 0.0)]);
    let mut in_chunks = |table: &mut [_]| {
        stage!(simd, in_chunks(simd, Block { steps, ..block }, form, table, radii, rows))
    };
    if steps.len() <= SHORT {
        stage!(simd, in_chunks(&mut [zero; SHORT]));
    } else {
        stage!(simd, in_chunks(&mut [zero; LONG]));
    }
}

#[inline(always)]
fn in_chunks<S: Simd>(
    simd: S,
    block: Block<'_>,
    form: Prefactor,
    table: &mut [[S::f64s; 1]],
    radii: &[f64],
    rows: &mut [f64],
) {
    let (lanes, len, stride) = (S::f64s::LEN, table.len(), radii.len());
    let wide = !Constants::of(block).fit_f64(block.steps.len());
    for (left, radii) in (0..).step_by(lanes).zip(radii.chunks(lanes)) {
        let mut forward = Forward::<S, 1>::new(simd, form, wide, &load(simd, radii, 0.0));
        for (start, steps) in (0..).step_by(len).zip(block.steps.chunks(len)) {
            forward.fill(simd, steps, wide.then(|| &block.exponents[start / Step::RUN..]), table);
            let chunk =
                Chunk::<S> { block, form, start, table, columns: left..left + radii.len(), stride };
            if radii.len() == 1 {
                stage!(simd, chunk.add::<true>(simd, rows));
            } else {
                stage!(simd, chunk.add::<false>(simd, rows));
            }
        }
    }
}

/// The polynomials from the term `start`, at the radii in some `columns` of rows that are `stride` long.
struct Chunk<'a, S: Simd> {
    block: Block<'a>,
    form: Prefactor,
    start: usize,
    table: &'a [[S::f64s; 1]],
    columns: Range<usize>,
    stride: usize,
}

impl<'a, S: Simd> Chunk<'a, S> {
    /// Adds its terms to every row. The first chunk writes them instead.
    #[inline(always)]
    fn add<const IS_LONE: bool>(&self, simd: S, rows: &mut [f64]) {
        // Each term of a sum waits for the last. Several points fill that time, and for a lone point a second tile does.
        let (lanes, abreast) = (S::f64s::LEN, if IS_LONE { 2 } else { 1 });
        let groups = self.block.functions.chunks(abreast * lanes);
        for (functions, rows) in groups.zip(rows.chunks_mut(abreast * lanes * self.stride)) {
            let (first, second) = functions.split_at(lanes.min(functions.len()));
            let (first_rows, second_rows) = rows.split_at_mut(first.len() * self.stride);
            let mut one = self.begin(simd, first, first_rows);
            if IS_LONE && !second.is_empty() {
                let mut other = self.begin(simd, second, second_rows);
                for next in (0..one.table.len().max(other.table.len())).step_by(lanes) {
                    one.add_square::<IS_LONE>(simd, next);
                    other.add_square::<IS_LONE>(simd, next);
                }
                self.finish(other.sums, second_rows);
            } else {
                for next in (0..one.table.len()).step_by(lanes) {
                    one.add_square::<IS_LONE>(simd, next);
                }
            }
            self.finish(one.sums, first_rows);
        }
    }

    /// The tile of some functions, with the sums that earlier chunks have left in their rows.
    #[inline(always)]
    fn begin(&self, simd: S, functions: &[Function], rows: &[f64]) -> FunctionTile<'a, S> {
        let (lanes, zero) = (S::f64s::LEN, S::f64s::splat(simd, 0.0));
        // Spare lanes repeat the last function.
        let (mut firsts, mut ends, mut origins) = ([0; LANES], [0; LANES], [0; LANES]);
        let mut function = &functions[0];
        for lane in 0..lanes {
            function = functions.get(lane).unwrap_or(function);
            let Range { start, end } = function.terms(self.form.is_derivative());
            (firsts[lane], ends[lane]) = (start as i32, end as i32);
            origins[lane] = (function.offset as usize).wrapping_sub(start);
        }
        let extremes = |terms: &[i32]| {
            let (least, most) = terms.iter().fold((i32::MAX, 0), |(x, y), &k| (x.min(k), y.max(k)));
            (least as usize, most as usize)
        };
        let ((from, latest), (earliest, to)) =
            (extremes(&firsts[..lanes]), extremes(&ends[..lanes]));
        let (from, to) = (from.max(self.start), to.min(self.start + self.table.len()));

        let len = to.saturating_sub(from);
        let is_readable = |origin: &usize| {
            let place = origin.wrapping_add(from);
            place <= self.block.coefficients.len() && len <= self.block.coefficients.len() - place
        };
        let has_squares = len >= lanes && origins[..lanes].iter().all(is_readable);
        // With one length for all, a square needs one check of its bounds.
        let table = if has_squares { &self.table[from - self.start..][..len] } else { &[] };
        let mut bands = [&[][..]; LANES];
        for lane in 0..lanes {
            let place = if has_squares { origins[lane].wrapping_add(from) } else { 0 };
            bands[lane] = &self.block.coefficients[place..][..table.len()];
        }
        let sums = match has_squares {
            true if self.start == 0 => [zero; LANES],
            true => self.by_single_terms(simd, &[], rows),
            false => self.by_single_terms(simd, functions, rows),
        };
        FunctionTile {
            table,
            bands,
            common: latest.saturating_sub(from)..earliest.min(to).saturating_sub(from),
            firsts: S::f64s::from_fn(simd, |lane| firsts[lane].into()) - from as f64,
            ends: S::f64s::from_fn(simd, |lane| ends[lane].into()) - from as f64,
            sums,
        }
    }

    /// The sums that are in the rows, with the terms of `functions` added one at a time. That serves a tile that has
    /// too few terms for a square, or that would read past an end of the coefficients.
    #[inline(always)]
    fn by_single_terms(&self, simd: S, functions: &[Function], rows: &[f64]) -> [S::f64s; LANES] {
        stage!(simd, {
            let mut sums = [S::f64s::splat(simd, 0.0); LANES];
            for (sum, row) in
                sums.iter_mut().zip(rows.chunks(self.stride)).filter(|_| self.start > 0)
            {
                [*sum] = load(simd, &row[self.columns.clone()], 0.0);
            }
            for (sum, function) in sums.iter_mut().zip(functions) {
                let Range { start, end } = function.terms(self.form.is_derivative());
                for k in start.max(self.start)..end.min(self.start + self.table.len()) {
                    let h = self.block.coefficients[function.offset as usize + k - start];
                    *sum = self.table[k - self.start][0].mul_add(h, *sum);
                }
            }
            transposed::<S>(sums)
        })
    }

    #[inline(always)]
    fn finish(&self, sums: [S::f64s; LANES], rows: &mut [f64]) {
        if self.stride == 1 {
            return store::<S, 1>([sums[0]], rows);
        }
        for (&sums, row) in transposed::<S>(sums).iter().zip(rows.chunks_mut(self.stride)) {
            store::<S, 1>([sums], &mut row[self.columns.clone()]);
        }
    }
}

/// A function in each lane, over the terms that any of them has. So a band takes in some coefficients of its neighbours.
struct FunctionTile<'a, S: Simd> {
    /// The polynomials of those terms. The fields below count from the first of them.
    table: &'a [[S::f64s; 1]],
    bands: [&'a [f64]; LANES],
    /// Where the own terms of each function start and end.
    firsts: S::f64s,
    ends: S::f64s,
    /// The terms that all of them have.
    common: Range<usize>,
    /// A vector for each point.
    sums: [S::f64s; LANES],
}

impl<S: Simd> FunctionTile<'_, S> {
    /// Adds as many terms as there are lanes, from the `next`, if any are left.
    #[inline(always)]
    #[expect(clippy::needless_range_loop, reason = "these are the loops that must unroll")]
    fn add_square<const IS_LONE: bool>(&mut self, simd: S, next: usize) {
        let (lanes, zero) = (S::f64s::LEN, S::f64s::splat(simd, 0.0));
        if next >= self.table.len() {
            return;
        }
        // The last square overlaps the one before, and leaves out the terms that are done.
        let at = next.min(self.table.len() - lanes);
        let mut square = [zero; LANES];
        for lane in 0..lanes {
            square[lane] = S::f64s::from_slice(simd, &self.bands[lane][at..at + lanes]);
        }
        let (mut square, table) = (transposed::<S>(square), &self.table[at..at + lanes]);
        if next < self.common.start || self.common.end < next + lanes {
            let (next, at) = (f64::from(next as u32), f64::from(at as u32));
            let (lows, highs) = (self.firsts.max(next) - at, self.ends - at);
            for term in 0..lanes {
                let is_own = lows.simd_le(term as f64) & highs.simd_gt(term as f64);
                square[term] = is_own.select(square[term], zero);
            }
        }
        for term in 0..lanes {
            for point in 0..if IS_LONE { 1 } else { lanes } {
                self.sums[point] = square[term].mul_add(table[term][0][point], self.sums[point]);
            }
        }
    }
}

/// The transpose of as many vectors as there are lanes.
#[inline(always)]
fn transposed<S: Simd>(mut square: [S::f64s; LANES]) -> [S::f64s; LANES] {
    let half = S::f64s::LEN / 2;
    for _ in 0..S::f64s::LEN.ilog2() {
        let before = square;
        for at in 0..half {
            (square[2 * at], square[2 * at + 1]) = before[at].interleave(before[half + at]);
        }
    }
    square
}
