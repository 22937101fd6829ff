//! Sums the even and the odd part of the polynomials of neighbouring cells, by Horner's scheme in `z²`.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::array::from_fn;

use fearless_simd::prelude::*;
use gpsf_numeric::Real;

use crate::fit::cells::{Cells, MAX_CELL_TERMS};
use crate::limits::MAX_WIDTH;

/// The most cells that are summed together.
pub(crate) const WIDE: usize = 8;
/// The cells whose coefficients are kept.
const HALF: usize = MAX_WIDTH / 2;
const PAIRS: usize = MAX_CELL_TERMS / 2;
/// For one row, the steps up to this many are written out, since a loop would cost as much as they do.
const WRITTEN_OUT: usize = 9;

/// A coefficient of each cell.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Term<T>([T; HALF]);

/// The coefficients, with the cells side by side.
#[derive(Clone)]
pub(crate) struct Columns<T> {
    /// Those of `z^2k` and `z^(2k+1)`, from the highest `k` down; and last, the highest term. They are on the heap, so that
    /// a stencil needs no unusual alignment, which a Python object, for one, cannot give.
    pairs: Box<[[Term<T>; 2]; PAIRS + 1]>,
    len: usize,
    /// Whether the highest term is even, and so in no pair.
    has_lead: bool,
}

/// `E` and `O`.
pub(crate) struct Parts<V, const U: usize> {
    pub even: [V; U],
    pub odd: [V; U],
}

impl<T: Real> Columns<T> {
    pub fn new(cells: &Cells<T>) -> Self {
        let len = cells.terms() / 2;
        let term = |power| Term(from_fn(|cell| cells.coefficient(cell, power)));
        let pair = |k: usize| [term(2 * k), term(2 * k + 1)];
        let pairs = (0..PAIRS)
            .map(|from_top| pair(len.saturating_sub(from_top + 1)))
            .chain([[term(cells.terms() - 1); 2]]);
        let Ok(pairs) = Vec::from_iter(pairs).try_into() else {
            unreachable!("that is their number")
        };
        Self { pairs, len, has_lead: cells.terms() % 2 == 1 }
    }

    /// The parts of the `L` cells from `first`, for each `L` lanes of `z`.
    #[inline(always)]
    pub fn parts<S: Simd, V: SimdFloat<S, Element = T>, const L: usize, const U: usize>(
        &self,
        simd: S,
        first: usize,
        z: &[V; U],
    ) -> Parts<V, U> {
        let mut square = *z;
        for square in &mut square {
            *square *= *square;
        }
        let [even, odd] = &self.pairs[0];
        let mut parts = Parts {
            even: [even.load::<S, V, L>(simd, first); U],
            odd: [odd.load::<S, V, L>(simd, first); U],
        };
        if self.has_lead {
            let lead = self.pairs[PAIRS][0].load::<S, V, L>(simd, first);
            for (even, &square) in parts.even.iter_mut().zip(&square) {
                *even = lead.mul_add(square, *even);
            }
        }

        let written_out = if U == 1 { WRITTEN_OUT } else { 1 };
        for at in 1..written_out {
            if at == self.len {
                return parts;
            }
            parts.step::<S, T, L>(simd, &self.pairs[at], first, &square);
        }
        for pair in &self.pairs[written_out..self.len.clamp(written_out, PAIRS)] {
            parts.step::<S, T, L>(simd, pair, first, &square);
        }
        parts
    }
}

impl<V, const U: usize> Parts<V, U> {
    #[inline(always)]
    fn step<S: Simd, T: Real, const L: usize>(
        &mut self,
        simd: S,
        [even, odd]: &[Term<T>; 2],
        first: usize,
        square: &[V; U],
    ) where
        V: SimdFloat<S, Element = T>,
    {
        let (even, odd) = (even.load::<S, V, L>(simd, first), odd.load::<S, V, L>(simd, first));
        for (i, &square) in square.iter().enumerate() {
            self.even[i] = self.even[i].mul_add(square, even);
            self.odd[i] = self.odd[i].mul_add(square, odd);
        }
    }
}

impl<T: Real> Term<T> {
    /// The `L` cells from `first`, again and again.
    #[inline(always)]
    fn load<S: Simd, V: SimdBase<S, Element = T>, const L: usize>(
        &self,
        simd: S,
        first: usize,
    ) -> V {
        V::from_fn(
            simd,
            #[inline(always)]
            |lane| self.0[first + lane % L],
        )
    }
}
