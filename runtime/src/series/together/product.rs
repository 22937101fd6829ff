//! Many functions at the same radii: the banded matrix of `h` times the matrix of polynomials.
//!
//! A strip of points has its polynomials computed a chunk of `k` at a time, on the stack. A
//! tile of functions then runs through that chunk with its sums in registers.

use fearless_simd::{Level, prelude::*};
use gpsf_numeric::{dispatch, stage};

use crate::error::Error;
use crate::format::block::{Block, Step};
use crate::series::quantity::Prefactor;
use crate::series::radii::check_batch;
use crate::series::recurrence::Constants;
use crate::series::together::bands::{Bands, CHUNK, add_term, store_rows};
use crate::series::together::few;
use crate::series::together::forward::Forward;
use crate::series::together::packed::Packed;
use crate::series::vectors::load;

/// The last tile of a family has this height if that is enough. A lower one would not fill the FMA units.
const NARROW: usize = 4;
/// Each step of a recurrence waits for the one before. So the recurrences of a strip take turns of this many steps, which
/// the processor overlaps. One that carries exponents must run through its chunk.
const TURN: usize = 8;
/// From this many points on, copying the coefficients of a short family pays for itself.
const WORTH_PACKING: usize = 256;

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
    // In a strip, the sums, one term's polynomials and a coefficient must fit in the registers, with one to spare.
    if radii.len() <= if S::f64s::LEN == 8 { 16 } else { S::f64s::LEN } {
        few::eval_rows(simd, block, form, radii, rows);
    } else if const { S::f64s::LEN == 8 } {
        stage!(simd, strips::<S, 6, 4, 1>(simd, block, form, radii, rows));
    } else if const { S::f64s::LEN == 4 } && radii.len() <= 8 {
        // Merely clearing the polynomials of a whole strip would take a third of the time.
        stage!(simd, strips::<S, 6, 2, 1>(simd, block, form, radii, rows));
    } else {
        stage!(simd, strips::<S, 6, 2, 4>(simd, block, form, radii, rows));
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
    let steps = block.steps_needed(form.is_derivative());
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
