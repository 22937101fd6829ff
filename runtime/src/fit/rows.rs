//! Evaluates the cells of a stencil. A lane is a cell, so nothing is gathered.
//!
//! With `E` and `O` the even and odd parts of its polynomial, `E + zO` is the weight of a cell, and
//! `E − zO`, times the parity, that of its mirror image. So only half of the cells are summed, unless all fit one vector.
//! A weight has the same bits whichever way it is found.

use core::array::from_fn;

use fearless_simd::{Level, prelude::*};
use gpsf_numeric::{Real, Slots, dispatch, dispatch_narrow};

use crate::error::Error;
use crate::fit::cells::Cells;
use crate::fit::horner::{Columns, Parts, WIDE};
use crate::fit::root::Root;
use crate::series::radii::{check_length, first_outside};

/// Rows are padded to a multiple of this.
const NARROW: usize = 4;
/// The vectors in flight in a batch: their sums and `z²` take 12 of the 16 registers of AVX2.
const IN_FLIGHT: usize = 4;
/// The rows that are written before their roots are applied.
const IN_CACHE: usize = 64;

/// The cells of one curve, ready to evaluate.
#[derive(Clone)]
pub(crate) struct Rows<T> {
    columns: Columns<T>,
    pub cells: Cells<T>,
    pub stride: usize,
    level: Level,
    /// For the polynomials of one row, and for its weights. They differ only if there is a root.
    polynomials: OneRow<T>,
    pub alone: OneRow<T>,
}

/// The code for one row, at one level and stride. Choosing that in each call would take as long as the row does.
/// It takes the bits of the offset.
type OneRow<T> = fn(&Rows<T>, u64, &mut Slots<T>);

/// An instance of `$function` for the stride, which is then a constant, so that no store needs a check.
macro_rules! for_stride {
    ($stride:expr, $function:path) => {{
        use $function as function;
        match $stride {
            4 => function::<_, 4>,
            8 => function::<_, 8>,
            12 => function::<_, 12>,
            16 => function::<_, 16>,
            20 => function::<_, 20>,
            24 => function::<_, 24>,
            28 => function::<_, 28>,
            _ => function::<_, 32>,
        }
    }};
}

impl<T: Real> Rows<T> {
    pub fn new(cells: Cells<T>, level: Level) -> Self {
        let stride = cells.width.next_multiple_of(NARROW);
        let polynomials = code_for_one_row(level, stride);
        let alone = if cells.root == Root::Absent { polynomials } else { Self::alone_with_a_root };
        Self { columns: Columns::new(&cells), cells, stride, level, polynomials, alone }
    }

    fn alone_with_a_root(&self, t: u64, row: &mut Slots<T>) {
        let row = row.zeroed();
        (self.polynomials)(self, t, Slots::of(row));
        self.cells.root.finish(T::from_pattern(t), &mut row[..self.cells.width]);
    }

    /// On an error `weights` is untouched.
    #[inline(always)]
    pub fn eval_into(&self, offsets: &[T], weights: &mut Slots<T>) -> Result<(), Error> {
        match *offsets {
            // The numbers from 0 to 1 are in the order of their bits, and all others, −0 too, come after them.
            [t] if t.pattern() <= T::ONE.pattern() && weights.len() == self.stride => {
                (self.alone)(self, t.pattern(), weights);
                Ok(())
            }
            _ => self.batch(offsets, weights),
        }
    }

    #[inline(always)]
    pub fn check_offsets(&self, offsets: &[T]) -> Result<(), Error> {
        match dispatch!(self.level, simd => first_outside(simd, offsets, [T::ZERO, T::ONE])) {
            Some(index) => Err(Error::BadOffset { index, offset: offsets[index].into() }),
            None => Ok(()),
        }
    }

    #[inline(never)]
    fn batch(&self, offsets: &[T], weights: &mut Slots<T>) -> Result<(), Error> {
        check_length(offsets.len().saturating_mul(self.stride), weights)?;
        self.check_offsets(offsets)?;
        if self.cells.root == Root::Absent {
            self.sum_polynomials(offsets, weights);
            return Ok(());
        }
        for (offsets, weights) in
            offsets.chunks(IN_CACHE).zip(weights.chunks_mut(IN_CACHE * self.stride))
        {
            let weights = weights.zeroed();
            self.sum_polynomials(offsets, Slots::of(weights));
            let rows = offsets.iter().zip(weights.chunks_mut(self.stride));
            rows.for_each(|(&t, row)| self.cells.root.finish(t, &mut row[..self.cells.width]));
        }
        Ok(())
    }

    #[inline(always)]
    fn sum_polynomials(&self, offsets: &[T], weights: &mut Slots<T>) {
        let done = for_stride!(self.stride, in_groups)(self, offsets, weights);
        for (at, &t) in offsets.iter().enumerate().skip(done) {
            (self.polynomials)(self, t.pattern(), &mut weights[at * self.stride..][..self.stride]);
        }
    }

    /// As many rows as make whole groups of vectors, with `L` lanes to a row. It counts them.
    #[inline(always)]
    fn groups<S: Simd, V: SimdFloat<S, Element = T>, const L: usize, const STRIDE: usize>(
        &self,
        simd: S,
        offsets: &[T],
        weights: &mut Slots<T>,
    ) -> usize {
        let rows = IN_FLIGHT * V::LEN / L;
        for (offsets, weights) in
            offsets.chunks_exact(rows).zip(weights.chunks_exact_mut(rows * STRIDE))
        {
            self.fill::<S, V, L, IN_FLIGHT, STRIDE>(simd, offsets, weights);
        }
        offsets.len() / rows * rows
    }

    /// The rows that fill `U` vectors, with `L` lanes to a row.
    #[inline(always)]
    fn fill<
        S: Simd,
        V: SimdFloat<S, Element = T>,
        const L: usize,
        const U: usize,
        const STRIDE: usize,
    >(
        &self,
        simd: S,
        offsets: &[T],
        weights: &mut Slots<T>,
    ) {
        let z = arguments::<S, V, L, U>(simd, offsets);
        // Each test of a constant is in a `const` block, so that the code it rules out is never compiled.
        if const { STRIDE == L } {
            let Parts { even, odd } = self.columns.parts::<S, V, L, U>(simd, 0, &z);
            for i in 0..U {
                let row = odd[i].mul_add(z[i], even[i]);
                weights[i * V::LEN..][..V::LEN].copy(row.as_slice());
            }
            return;
        }

        for row in 0..U * V::LEN / L {
            weights[row * STRIDE..][STRIDE - NARROW..STRIDE].copy(&[T::ZERO; NARROW]);
        }
        // Not a loop, which would not be unrolled, and so would lose the constants.
        self.column::<S, V, L, U, STRIDE>(0, &z, weights);
        if const { L < first_half(STRIDE, L) } {
            self.column::<S, V, L, U, STRIDE>(L, &z, weights);
        }
        if const { 2 * L < first_half(STRIDE, L) } {
            self.column::<S, V, L, U, STRIDE>(2 * L, &z, weights);
        }
        if const { 3 * L < first_half(STRIDE, L) } {
            self.column::<S, V, L, U, STRIDE>(3 * L, &z, weights);
        }
    }

    /// Writes the `L` cells from `first`, which is in the first half, and their mirror images in the second.
    #[inline(always)]
    fn column<
        S: Simd,
        V: SimdFloat<S, Element = T>,
        const L: usize,
        const U: usize,
        const STRIDE: usize,
    >(
        &self,
        first: usize,
        z: &[V; U],
        weights: &mut Slots<T>,
    ) {
        let (simd, half) = (z[0].token(), const { first_half(STRIDE, L) });
        let Parts { even, odd } = self.columns.parts::<S, V, L, U>(simd, first, z);
        let mut mirrored = even;
        for i in 0..U {
            mirrored[i] = (-odd[i]).mul_add(z[i], even[i]);
        }
        if self.cells.is_odd {
            // Not a negation, which would give −0 where the cell's own polynomial gives 0.
            mirrored.iter_mut().for_each(|weight| *weight = V::splat(simd, T::ZERO) - *weight);
        }

        // The remainder changes nothing, and shows the compiler that each store is inside its row.
        let width = STRIDE - (STRIDE - self.cells.width) % NARROW;
        let mirrors = L.min(STRIDE.saturating_sub(half + first));
        for i in 0..U {
            let ahead = odd[i].mul_add(z[i], even[i]);
            for part in 0..V::LEN / L {
                let row = &mut weights[(i * V::LEN / L + part) * STRIDE..][..STRIDE];
                let behind: [T; L] = from_fn(|lane| mirrored[i][part * L + L - 1 - lane]);
                row[width - first - mirrors..][..mirrors].copy(&behind[L - mirrors..]);
                row[first..][..L].copy(&ahead.as_slice()[part * L..][..L]);
            }
        }
    }
}

/// The cells that are summed, in whole groups of `lanes`. The rest are their mirror images.
const fn first_half(stride: usize, lanes: usize) -> usize {
    (stride / 2).next_multiple_of(lanes)
}

fn code_for_one_row<T: Real>(level: Level, stride: usize) -> OneRow<T> {
    match level {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx512(_) => for_stride!(stride, alone_with_avx512),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx2(_) => for_stride!(stride, alone_with_avx2),
        _ => for_stride!(stride, alone_at_narrow_level),
    }
}

fn alone_at_narrow_level<T: Real, const STRIDE: usize>(rows: &Rows<T>, t: u64, row: &mut Slots<T>) {
    if let Some(row) = row.first::<STRIDE>() {
        dispatch_narrow!(rows.level, simd => one_row::<_, T, STRIDE>(simd, rows, T::from_pattern(t), row()));
    }
}

/// The same at a known level. A closure of two words stays in registers, so `t` goes beside it.
macro_rules! alone_at {
    ($level:ident, $name:ident) => {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        fn $name<T: Real, const STRIDE: usize>(rows: &Rows<T>, t: u64, row: &mut Slots<T>) {
            fearless_simd::kernel!(
                #[inline(always)]
                fn call(_simd: $level, job: impl FnOnce(u64), t: u64) {
                    job(t)
                }
            );
            if let (Level::$level(simd), Some(row)) = (rows.level, row.first::<STRIDE>()) {
                call(
                    simd,
                    #[inline(always)]
                    move |t| one_row::<_, T, STRIDE>(simd, rows, T::from_pattern(t), row()),
                    t,
                );
            }
        }
    };
}
alone_at!(Avx2, alone_with_avx2);
alone_at!(Avx512, alone_with_avx512);

#[inline(always)]
fn one_row<S: Simd, T: Real, const STRIDE: usize>(
    simd: S,
    rows: &Rows<T>,
    t: T,
    row: &mut Slots<T>,
) {
    if const { STRIDE > WIDE || STRIDE == WIDE && T::Native::<S>::LEN >= WIDE } {
        rows.fill::<S, T::X8<S>, WIDE, 1, STRIDE>(simd, &[t], row);
    } else {
        rows.fill::<S, T::X4<S>, NARROW, 1, STRIDE>(simd, &[t], row);
    }
}

/// Evaluates all but a few of the rows, and counts them.
fn in_groups<T: Real, const STRIDE: usize>(
    rows: &Rows<T>,
    offsets: &[T],
    weights: &mut Slots<T>,
) -> usize {
    dispatch!(rows.level, simd => widest_groups::<_, T, STRIDE>(simd, rows, offsets, weights))
}

#[inline(always)]
fn widest_groups<S: Simd, T: Real, const STRIDE: usize>(
    simd: S,
    rows: &Rows<T>,
    offsets: &[T],
    weights: &mut Slots<T>,
) -> usize {
    if const { T::Native::<S>::LEN <= NARROW } {
        rows.groups::<S, T::X4<S>, NARROW, STRIDE>(simd, offsets, weights)
    } else if const { STRIDE <= WIDE } {
        rows.groups::<S, T::Native<S>, NARROW, STRIDE>(simd, offsets, weights)
    } else {
        rows.groups::<S, T::Native<S>, WIDE, STRIDE>(simd, offsets, weights)
    }
}

/// `z = 2t − 1`, in `L` lanes for each offset.
#[inline(always)]
fn arguments<S: Simd, V: SimdFloat<S>, const L: usize, const U: usize>(
    simd: S,
    offsets: &[V::Element],
) -> [V; U] {
    let offsets = &offsets[..U * V::LEN / L];
    let mut z = [V::splat(simd, 1u8.into()); U];
    for i in 0..U {
        let t = V::from_fn(
            simd,
            #[inline(always)]
            |lane| offsets[(i * V::LEN + lane) / L],
        );
        z[i] = t.mul_sub(V::Element::from(2u8), z[i]);
    }
    z
}
