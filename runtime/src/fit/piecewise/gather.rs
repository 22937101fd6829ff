//! Panels at points in any order: each lane loads its own panel, and the panels are transposed.

use fearless_simd::prelude::*;
use gpsf_numeric::Slots;

use crate::fit::piecewise::panels::{Panels, polynomial};
use crate::fit::precision::{MAX_TERMS, Precision, coefficients, terms};

impl<T: Precision> Panels<T> {
    /// The values at whole vectors of valid radii. All their panels are found before any is loaded, so that the loads need not wait.
    #[inline(always)]
    pub(crate) fn block<S: Simd, V: SimdFloat<S, Element = T>, const LEN: usize>(
        &self,
        simd: S,
        radii: &[T; LEN],
        values: &mut Slots<T>,
    ) {
        // Copies, which a store to `values` does not make the compiler load again.
        let (layout, panels) = (self.layout, Gather::<T>(&self.panels));
        let (scale, mirrored) = (V::splat(simd, self.scale), V::splat(simd, self.mirrored));
        let lanes = V::LEN;
        let mut places = [T::word(0); LEN];
        // Between the two passes this holds the distance of each radius from the edge of its panel.
        let values = values[..LEN].fill_with_vectors(
            #[inline(always)]
            |at| {
                let size = V::from_slice(simd, &radii[at..][..lanes]).abs().min(T::ONE);
                let (place, edge) = layout.locate_lanes(size);
                place.store_slice(&mut places[at..][..lanes]);
                size - edge
            },
        );
        for at in (0..LEN).step_by(lanes) {
            let places = &places[at..][..lanes];
            let c = if const { size_of::<V>() == 64 && !T::IS_SINGLE } {
                panels.transposed_whole::<S, V>(simd, places)
            } else {
                panels.transposed_in_blocks::<S, V>(simd, places)
            };
            let value = polynomial(&c[..terms::<T>()], V::from_slice(simd, &values[at..][..lanes]));
            let factor = scale.copysign(V::from_slice(simd, &radii[at..][..lanes]));
            (value * factor.max(mirrored)).store_slice(&mut values[at..][..lanes]);
        }
    }
}

/// Panels, to be loaded by their places.
struct Gather<'a, T: Precision>(&'a [T::Panel]);

impl<T: Precision> Gather<'_, T> {
    #[inline(always)]
    fn at(&self, place: T::Bits) -> &[T] {
        coefficients::<T>(&self.0[place.into() as usize])
    }

    /// A vector for each term, with a lane for each of `places`, where a panel fills a vector.
    #[inline(always)]
    fn transposed_whole<S: Simd, V: SimdFloat<S, Element = T>>(
        &self,
        simd: S,
        places: &[T::Bits],
    ) -> [V; MAX_TERMS] {
        let mut c = [V::splat(simd, T::ZERO); MAX_TERMS];
        for i in 0..MAX_TERMS {
            c[i] = V::from_slice(simd, self.at(places[i]));
        }
        // Each round of interleaving the halves moves one bit of an entry's position from the top to the bottom.
        for _ in 0..MAX_TERMS.ilog2() {
            let old = c;
            for i in 0..MAX_TERMS / 2 {
                (c[2 * i], c[2 * i + 1]) = old[i].interleave(old[i + MAX_TERMS / 2]);
            }
        }
        c
    }

    /// The same for any vector. Shuffles are cheap within a block of 128 bits, so the loads put each part of
    /// a panel in the block that needs it, and only squares of one block's side are left to transpose.
    #[inline(always)]
    fn transposed_in_blocks<S: Simd, V: SimdFloat<S, Element = T>>(
        &self,
        simd: S,
        places: &[T::Bits],
    ) -> [V; MAX_TERMS] {
        let mut c = [V::splat(simd, T::ZERO); MAX_TERMS];
        if const { T::IS_SINGLE } {
            let (low_0, high_0) = zip(self.row(simd, places, 0, 0), self.row(simd, places, 2, 0));
            let (low_1, high_1) = zip(self.row(simd, places, 1, 0), self.row(simd, places, 3, 0));
            (c[0], c[1]) = zip(low_0, low_1);
            (c[2], c[3]) = zip(high_0, high_1);
        } else {
            (c[0], c[1]) = zip(self.row(simd, places, 0, 0), self.row(simd, places, 1, 0));
            (c[2], c[3]) = zip(self.row(simd, places, 0, 2), self.row(simd, places, 1, 2));
            (c[4], c[5]) = zip(self.row(simd, places, 0, 4), self.row(simd, places, 1, 4));
            (c[6], c[7]) = zip(self.row(simd, places, 0, 6), self.row(simd, places, 1, 6));
        }
        c
    }

    /// In each block, the coefficients from `term` on of the panel of its lane `row`.
    #[inline(always)]
    fn row<S: Simd, V: SimdFloat<S, Element = T>>(
        &self,
        simd: S,
        places: &[T::Bits],
        row: usize,
        term: usize,
    ) -> V {
        let side = V::Block::LEN;
        let mut result = V::splat(simd, T::ZERO);
        for first in (0..V::LEN).step_by(side) {
            let part = V::Block::from_slice(simd, &self.at(places[first + row])[term..][..side]);
            let from_here_on = V::Mask::from_bitmask(simd, u64::MAX << first);
            result = from_here_on.select(V::block_splat(part), result);
        }
        result
    }
}

/// Interleaves two vectors within each block: the first halves, and the second.
///
/// Each result compiles to one instruction. Built lane by lane, it would take a load for each lane.
#[inline(always)]
fn zip<S: Simd, V: SimdBase<S>>(a: V, b: V) -> (V, V) {
    if V::LEN == V::Block::LEN {
        return a.interleave(b);
    }
    let even = V::Mask::from_bitmask(a.token(), 0x5555);
    let (first, second) = (0, V::Block::LEN / 2);
    (
        even.select(doubled(a, first), doubled(b, first)),
        even.select(doubled(a, second), doubled(b, second)),
    )
}

/// In each block, the lanes from `first` on, each twice.
#[inline(always)]
fn doubled<S: Simd, V: SimdBase<S>>(vector: V, first: usize) -> V {
    let size = size_of::<V::Element>();
    let sources = <V::ByteVector as SimdBase<S>>::Block::from_fn(
        vector.token(),
        #[inline(always)]
        |byte| ((first + byte / size / 2) * size + byte % size) as u8,
    );
    vector.swizzle_dyn_within_blocks(V::ByteVector::block_splat(sources))
}
