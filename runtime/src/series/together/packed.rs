//! The coefficients of a short family, copied so that a tile of functions is one loop.
//!
//! The bands of neighbouring functions start and end at different terms. In a short family those ragged ends take as long
//! as the rest. Here zeros fill them out, which changes no bit of a sum.

use core::ops::Range;

use crate::format::block::Block;
use crate::series::quantity::Prefactor;

/// The terms of all tiles together: 36 KiB. A microcontroller has no stack to spare.
const CAPACITY: usize = if cfg!(target_os = "none") { 0 } else { 768 };
const MAX_TILES: usize = CAPACITY / 32;

/// The coefficients of tiles of `M` functions, term by term.
pub(crate) struct Packed<const M: usize> {
    h: [[f64; M]; CAPACITY],
    /// The first term of each tile, and its place in `h`.
    tiles: [(usize, Range<usize>); MAX_TILES],
}

impl<const M: usize> Packed<M> {
    /// Packs the functions of `block` into `place`, if they fit. It works in place to spare the stack a copy.
    #[inline(never)]
    pub fn fill(place: &mut Option<Self>, block: Block<'_>, form: Prefactor) {
        let spans = block.functions.chunks(M).map(|functions| {
            let terms = functions.iter().map(|function| function.terms(form.is_derivative()));
            terms
                .reduce(|all, next| all.start.min(next.start)..all.end.max(next.end))
                .unwrap_or_default()
        });
        if spans.len() > MAX_TILES || spans.clone().map(|span| span.len()).sum::<usize>() > CAPACITY
        {
            return;
        }
        let packed =
            place.insert(Self { h: [[0.0; M]; CAPACITY], tiles: [const { (0, 0..0) }; MAX_TILES] });
        let mut used = 0;
        for ((tile, functions), span) in
            packed.tiles.iter_mut().zip(block.functions.chunks(M)).zip(spans)
        {
            for (i, function) in functions.iter().enumerate() {
                let terms = function.terms(form.is_derivative());
                let band = &block.coefficients[function.offset as usize..][..terms.len()];
                let slots = &mut packed.h[used + terms.start - span.start..];
                slots.iter_mut().zip(band).for_each(|(slot, &h)| slot[i] = h);
            }
            *tile = (span.start, used..used + span.len());
            used += span.len();
        }
    }

    /// The first term of each tile, and its coefficients from there on. Empty tiles may follow the last.
    #[inline(always)]
    pub fn tiles(&self) -> impl Iterator<Item = (usize, &[[f64; M]])> {
        self.tiles.iter().map(|(first, place)| (*first, &self.h[place.clone()]))
    }
}
