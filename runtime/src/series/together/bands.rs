//! The sums of a tile of functions over a chunk of terms, with the sums in registers.
//!
//! Every sum takes its terms in ascending `k`, so its bits do not depend on the other functions or points.

use core::ops::Range;

use fearless_simd::prelude::*;

use crate::format::block::{Function, Step};
use crate::series::quantity::Prefactor;
use crate::series::vectors::{load, store};

/// The terms in a chunk: 64 KiB for a strip of 32 points. A chunk that fitted the L1 cache would be
/// slower, since each one fetches the sums back from far away. A microcontroller has the stack for fewer.
pub(crate) const CHUNK: usize = Step::RUN * if cfg!(target_os = "none") { 1 } else { 8 };

/// The coefficients that `M` functions have in one chunk. Terms count from the start of the chunk.
pub(crate) struct Bands<'a, const M: usize> {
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
    pub fn new(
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
    pub fn add<S: Simd, const U: usize>(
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
pub(crate) fn store_rows<S: Simd, const U: usize, const M: usize>(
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
pub(crate) fn add_term<S: Simd, V: SimdFloat<S, Element = f64>, const U: usize>(
    sum: &mut [V; U],
    values: &[V; U],
    h: f64,
) {
    for (sum, value) in sum.iter_mut().zip(values) {
        *sum = value.mul_add(h, *sum);
    }
}
