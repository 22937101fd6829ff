//! Many functions at the same radii: the banded matrix of `h` times the matrix of polynomials.
//!
//! A strip of points has its polynomials computed a chunk of `k` at a time, on the stack. A
//! tile of functions then runs through that chunk with its sums in registers. Every sum takes its
//! terms in ascending `k`, so its bits do not depend on the other functions or points.

use core::ops::Range;

use fearless_simd::{Level, prelude::*};
use gpsf_numeric::{dispatch, stage};

use crate::error::Error;
use crate::format::block::{Block, Function, Step};
use crate::series::quantity::Prefactor;
use crate::series::radii::check_batch;
use crate::series::recurrence::Constants;
use crate::series::together::forward::Forward;
use crate::series::together::packed::Packed;

/// The most points in a tile.
const WIDEST: usize = 32;
/// The last tile of a family has this height if that is enough. A lower one would not fill the FMA units.
const NARROW: usize = 4;
/// Each step of a recurrence waits for the one before. So the recurrences of a strip take turns of this many steps, which
/// the processor overlaps. One that carries exponents must run through its chunk.
const TURN: usize = 8;
/// From this many points on, copying the coefficients of a short family pays for itself.
const WORTH_PACKING: usize = 256;
/// The terms in a chunk: 64 KiB for a strip of 32 points. A chunk that fitted the L1 cache would be
/// slower, since each one fetches the sums back from far away. A microcontroller has the stack for fewer.
const CHUNK: usize = Step::RUN * if cfg!(target_os = "none") { 1 } else { 8 };

/// A row for each function of `block`. On an error `rows` is untouched.
pub(crate) fn eval_rows(
    level: Level,
    block: Block<'_>,
    form: Prefactor,
    radii: &[f64],
    rows: &mut [f64],
) -> Result<(), Error> {
    dispatch!(level, simd => {
        check_batch(simd, radii, block.functions.len(), rows)?;
        by_width(simd, block, form, radii, rows);
        Ok(())
    })
}

#[inline(always)]
fn by_width<S: Simd>(simd: S, block: Block<'_>, form: Prefactor, radii: &[f64], rows: &mut [f64]) {
    // The sums, one term's polynomials and a coefficient must fit in the registers, with one to spare.
    if const { S::f64s::LEN == 8 } {
        strips::<S, 6, 4, 1>(simd, block, form, radii, rows);
    } else {
        strips::<S, 6, 2, 4>(simd, block, form, radii, rows);
    }
}

/// A tile is `M` functions by `U` vectors of points, and a strip is `G` tiles wide.
#[inline(always)]
fn strips<S: Simd, const M: usize, const U: usize, const G: usize>(
    simd: S,
    block: Block<'_>,
    form: Prefactor,
    radii: &[f64],
    rows: &mut [f64],
) {
    let ends = block.functions.iter().map(|function| function.terms(form.is_derivative()).end);
    let steps = &block.steps[..ends.max().unwrap_or(0)];
    let (wide, width) = (!Constants::of(block).fit_f64(steps.len()), U * S::f64s::LEN);
    let mut polynomials = [[[S::f64s::splat(simd, 0.0); U]; CHUNK]; G];
    let mut forwards = [const { None }; G];
    let mut packed = None;
    if !wide && steps.len() <= CHUNK && radii.len() >= WORTH_PACKING {
        Packed::<M>::fill(&mut packed, block, form);
    }
    for (left, strip) in (0..).step_by(G * width).zip(radii.chunks(G * width)) {
        let polynomials = &mut polynomials[..strip.len().div_ceil(width)];
        for (forward, radii) in forwards.iter_mut().zip(strip.chunks(width)) {
            *forward = Some(Forward::new(simd, form, wide, &load(simd, radii, 0.0)));
        }
        for (start, steps) in (0..).step_by(CHUNK).zip(steps.chunks(CHUNK)) {
            let exponents = wide.then(|| &block.exponents[start / Step::RUN..]);
            let turn = if wide || G == 1 { CHUNK } else { TURN };
            for (done, steps) in (0..).step_by(turn).zip(steps.chunks(turn)) {
                for (output, forward) in polynomials.iter_mut().zip(forwards.iter_mut().flatten()) {
                    forward.fill(simd, steps, exponents, &mut output[done..]);
                }
            }
            let strip = Strip { polynomials, left, stride: radii.len() };
            if let Some(packed) = &packed {
                stage!(simd, strip.write_packed(simd, packed, rows));
                continue;
            }
            let tiles = block.functions.chunks(M).zip(rows.chunks_mut(M * radii.len()));
            for (functions, rows) in tiles {
                // Inlined here, the inner loops would have to keep their pointers on the stack.
                if functions.len() > NARROW {
                    if let Some(bands) = Bands::<M>::new(block.coefficients, functions, form, start)
                    {
                        stage!(simd, strip.add(simd, &bands, rows));
                    }
                } else if let Some(bands) =
                    Bands::<NARROW>::new(block.coefficients, functions, form, start)
                {
                    stage!(simd, strip.add(simd, &bands, rows));
                }
            }
        }
    }
}

/// The polynomials of one strip in one chunk, and where that strip lies in each row.
struct Strip<'a, S: Simd, const U: usize> {
    polynomials: &'a [[[S::f64s; U]; CHUNK]],
    left: usize,
    stride: usize,
}

impl<S: Simd, const U: usize> Strip<'_, S, U> {
    /// Writes the strip of every row.
    #[inline(always)]
    fn write_packed<const M: usize>(&self, simd: S, packed: &Packed<M>, rows: &mut [f64]) {
        for ((first, h), rows) in packed.tiles().zip(rows.chunks_mut(M * self.stride)) {
            if rows.len() > NARROW * self.stride {
                self.write_tile::<M, M>(simd, first, h, rows);
            } else {
                self.write_tile::<M, NARROW>(simd, first, h, rows);
            }
        }
    }

    /// The same for the first `HEIGHT` functions of a tile, whose coefficients `h` start at term `first`.
    #[inline(always)]
    fn write_tile<const M: usize, const HEIGHT: usize>(
        &self,
        simd: S,
        first: usize,
        h: &[[f64; M]],
        rows: &mut [f64],
    ) {
        let width = U * S::f64s::LEN;
        for (group, polynomials) in self.polynomials.iter().enumerate() {
            let mut sums = [[S::f64s::splat(simd, 0.0); U]; HEIGHT];
            for (values, h) in polynomials[first..].iter().zip(h) {
                for i in 0..HEIGHT {
                    add_term(&mut sums[i], values, h[i]);
                }
            }
            let left = self.left + group * width;
            store_rows::<S, U, HEIGHT>(
                &sums,
                rows,
                self.stride,
                left..self.stride.min(left + width),
            );
        }
    }

    #[inline(always)]
    fn add<const M: usize>(&self, simd: S, bands: &Bands<'_, M>, rows: &mut [f64]) {
        let width = U * S::f64s::LEN;
        for (group, polynomials) in self.polynomials.iter().enumerate() {
            let left = self.left + group * width;
            bands.add(simd, polynomials, rows, self.stride, left..self.stride.min(left + width));
        }
    }
}

/// The coefficients that `M` functions have in one chunk. Terms count from the start of the chunk.
struct Bands<'a, const M: usize> {
    /// The terms that all of them have, and the coefficients of each there.
    common: Range<usize>,
    middles: [&'a [f64]; M],
    /// The coefficients of each before those terms, and after them.
    heads: [Stretch<'a>; M],
    tails: [Stretch<'a>; M],
    /// Whether an earlier chunk has begun the sums.
    begun: bool,
}

/// The coefficients of consecutive terms.
#[derive(Clone, Copy, Default)]
struct Stretch<'a> {
    first: usize,
    h: &'a [f64],
}

impl Stretch<'_> {
    /// Those before term `k`, and the rest.
    #[inline(always)]
    fn split(self, k: usize) -> (Self, Self) {
        let (before, rest) = self.h.split_at(k.saturating_sub(self.first).min(self.h.len()));
        (Self { h: before, ..self }, Self { first: self.first + before.len(), h: rest })
    }

    #[inline(always)]
    fn add<S: Simd, V: SimdFloat<S, Element = f64>, const U: usize>(
        self,
        polynomials: &[[V; U]; CHUNK],
        sum: &mut [V; U],
    ) {
        for (values, &h) in polynomials[self.first..].iter().zip(self.h) {
            add_term(sum, values, h);
        }
    }
}

impl<'a, const M: usize> Bands<'a, M> {
    /// `None` if they have no term in the chunk. With fewer than `M` functions, the last is repeated.
    #[inline(always)]
    fn new(
        coefficients: &'a [f64],
        functions: &[Function],
        form: Prefactor,
        start: usize,
    ) -> Option<Self> {
        let (mut heads, mut common, mut begun) = ([Stretch::default(); M], 0..CHUNK, false);
        for (i, band) in heads.iter_mut().enumerate() {
            let function = &functions[i.min(functions.len() - 1)];
            let terms = function.terms(form.is_derivative());
            let in_chunk = |k: usize| k.saturating_sub(start).min(CHUNK);
            let (first, end) = (in_chunk(terms.start), in_chunk(terms.end));
            let skipped = start.saturating_sub(terms.start).min(terms.len());
            *band = Stretch {
                first,
                h: &coefficients[function.offset as usize + skipped..][..end - first],
            };
            common = common.start.max(first)..common.end.min(end);
            begun |= skipped > 0;
        }
        if heads.iter().all(|band| band.h.is_empty()) {
            return None;
        }
        common.end = common.end.max(common.start);

        let (mut middles, mut tails) = ([&[][..]; M], heads);
        for i in 0..M {
            let (head, rest) = heads[i].split(common.start);
            let (middle, tail) = rest.split(common.end);
            (heads[i], middles[i], tails[i]) = (head, middle.h, tail);
        }
        Some(Self { common, middles, heads, tails, begun })
    }

    /// Adds the terms to the `columns` of `rows`, which are `stride` long.
    #[inline(always)]
    fn add<S: Simd, const U: usize>(
        &self,
        simd: S,
        polynomials: &[[S::f64s; U]; CHUNK],
        rows: &mut [f64],
        stride: usize,
        columns: Range<usize>,
    ) {
        let place = |i: usize| i * stride + columns.start..i * stride + columns.end;
        let mut sums = [[S::f64s::splat(simd, 0.0); U]; M];
        if self.begun {
            for (i, sum) in sums.iter_mut().enumerate() {
                if let Some(row) = rows.get(place(i)) {
                    *sum = load(simd, row, 0.0);
                }
            }
        }
        for (head, sum) in self.heads.iter().zip(&mut sums) {
            head.add(polynomials, sum);
        }
        // Cut to one length here, the slices need no bounds check in the loop.
        let (common, mut h) = (&polynomials[self.common.clone()], self.middles);
        for h in &mut h {
            *h = &h[..common.len()];
        }
        for at in 0..common.len() {
            for i in 0..M {
                add_term(&mut sums[i], &common[at], h[i][at]);
            }
        }
        for (tail, sum) in self.tails.iter().zip(&mut sums) {
            tail.add(polynomials, sum);
        }
        store_rows::<S, U, M>(&sums, rows, stride, columns);
    }
}

/// Stores `sums` in the `columns` of as many `rows` as there are.
#[inline(always)]
fn store_rows<S: Simd, const U: usize, const M: usize>(
    sums: &[[S::f64s; U]; M],
    rows: &mut [f64],
    stride: usize,
    columns: Range<usize>,
) {
    let width = U * S::f64s::LEN;
    // Nearly every tile is whole, and then needs fewer checks.
    if columns.len() == width && rows.len() >= M * stride {
        let mut rest = &mut rows[columns.start..];
        for (i, sum) in sums.iter().enumerate() {
            if i > 0 {
                rest = &mut rest[stride..];
            }
            store::<S, U>(*sum, &mut rest[..width]);
        }
        return;
    }
    for (i, sum) in sums.iter().enumerate() {
        if let Some(row) = rows.get_mut(i * stride + columns.start..i * stride + columns.end) {
            store::<S, U>(*sum, row);
        }
    }
}

#[inline(always)]
fn add_term<S: Simd, V: SimdFloat<S, Element = f64>, const U: usize>(
    sum: &mut [V; U],
    values: &[V; U],
    h: f64,
) {
    for (sum, value) in sum.iter_mut().zip(values) {
        *sum = value.mul_add(h, *sum);
    }
}

/// A strip as vectors. A short one is padded with `filler`.
#[inline(always)]
pub(crate) fn load<S: Simd, const U: usize>(simd: S, strip: &[f64], filler: f64) -> [S::f64s; U] {
    let lanes = S::f64s::LEN;
    let padded;
    let strip = if strip.len() == U * lanes {
        strip
    } else {
        padded = pad(strip, filler);
        &padded
    };
    let mut vectors = [S::f64s::splat(simd, 0.0); U];
    for (i, vector) in vectors.iter_mut().enumerate() {
        *vector = S::f64s::from_slice(simd, &strip[i * lanes..][..lanes]);
    }
    vectors
}

#[cold]
fn pad(strip: &[f64], filler: f64) -> [f64; WIDEST] {
    core::array::from_fn(|at| strip.get(at).copied().unwrap_or(filler))
}

#[inline(always)]
fn store<S: Simd, const U: usize>(vectors: [S::f64s; U], strip: &mut [f64]) {
    let lanes = S::f64s::LEN;
    if strip.len() == U * lanes {
        for (i, vector) in vectors.iter().enumerate() {
            vector.store_slice(&mut strip[i * lanes..][..lanes]);
        }
    } else {
        let mut padded = [0.0; WIDEST];
        for (i, vector) in vectors.iter().enumerate() {
            vector.store_slice(&mut padded[i * lanes..][..lanes]);
        }
        strip.copy_from_slice(&padded[..strip.len()]);
    }
}
