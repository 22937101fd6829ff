//! Panels at points in any order: each lane loads its own panel, and the panels are transposed.

use fearless_simd::prelude::*;

use crate::fit::panels::{Panels, polynomial};
use crate::fit::precision::{MAX_TERMS, Precision, coefficients, terms};

/// The panels of this many points are found before any is loaded, so that the loads need not wait.
pub(crate) const BLOCK: usize = 64;

impl<T: Precision> Panels<T> {
    /// The values at valid radii.
    #[inline(always)]
    pub(crate) fn block<S: Simd, V: SimdFloat<S, Element = T>>(
        &self,
        simd: S,
        radii: &[T; BLOCK],
        values: &mut [T; BLOCK],
    ) {
        let (lanes, scale) = (V::LEN, V::splat(simd, self.scale));
        let mut places = [T::word(0); BLOCK];
        for at in (0..BLOCK).step_by(lanes) {
            let size = V::from_slice(simd, &radii[at..][..lanes]).abs().min(T::ONE);
            let (place, edge) = self.layout.locate_lanes(size);
            place.store_slice(&mut places[at..][..lanes]);
            (size - edge).store_slice(&mut values[at..][..lanes]);
        }
        for at in (0..BLOCK).step_by(lanes) {
            let places = &places[at..][..lanes];
            let c = if size_of::<V>() == 64 && !T::IS_SINGLE {
                self.transposed_whole::<S, V>(simd, places)
            } else {
                self.transposed_in_blocks::<S, V>(simd, places)
            };
            let value = polynomial(&c[..terms::<T>()], V::from_slice(simd, &values[at..][..lanes]));
            let factor = scale.copysign(V::from_slice(simd, &radii[at..][..lanes]));
            (value * factor.max(self.mirrored)).store_slice(&mut values[at..][..lanes]);
        }
    }

    #[inline(always)]
    fn at(&self, place: T::Bits) -> &[T] {
        coefficients::<T>(&self.panels[place.into() as usize])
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
        if T::IS_SINGLE {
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
        V::from_fn(
            simd,
            #[inline(always)]
            |lane| self.at(places[lane / side * side + row])[term + lane % side],
        )
    }
}

/// Interleaves two vectors within each block: the first halves, and the second.
#[inline(always)]
fn zip<S: Simd, V: SimdBase<S>>(a: V, b: V) -> (V, V) {
    (zip_from(a, b, 0), zip_from(a, b, V::Block::LEN / 2))
}

#[inline(always)]
fn zip_from<S: Simd, V: SimdBase<S>>(a: V, b: V, first: usize) -> V {
    let side = V::Block::LEN;
    V::from_fn(
        a.token(),
        #[inline(always)]
        |lane| (if lane % 2 == 0 { a } else { b })[lane / side * side + first + lane % side / 2],
    )
}
