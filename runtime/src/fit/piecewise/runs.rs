//! Panels at a batch of points. Neighbours that share a panel, as sorted radii do, keep it in registers.

use fearless_simd::{Level, prelude::*};
use gpsf_numeric::{Slots, dispatch};

use crate::error::Error;
use crate::fit::piecewise::panels::{Panels, polynomial};
use crate::fit::precision::{MAX_TERMS, Precision, coefficients, terms};
use crate::series::radii::check_batch;

/// The points that are gathered between two looks for a run.
const BLOCK: usize = 128;
/// The same at the end of a batch: the lanes of the widest vector.
const LAST_BLOCK: usize = 16;
/// A run ends in a branch that cannot be predicted. One that fills fewer bytes than this does not repay it.
const SHORTEST_RUN: usize = 160;

impl<T: Precision> Panels<T> {
    /// On an error `values` is untouched.
    pub(crate) fn eval_into(
        &self,
        level: Level,
        radii: &[T],
        values: &mut Slots<T>,
    ) -> Result<(), Error> {
        dispatch!(level, simd => {
            check_batch(simd, radii, 1, values)?;
            self.batch(simd, radii, values);
            Ok(())
        })
    }

    #[inline(always)]
    fn batch<S: Simd>(&self, simd: S, mut radii: &[T], mut values: &mut Slots<T>) {
        while let Some(block) = radii.first_chunk() {
            let mut done = self.run::<S, T::Native<S>>(simd, radii, values);
            if done == 0 {
                self.block::<S, T::Native<S>, BLOCK>(simd, block, values);
                done = BLOCK;
            }
            radii = &radii[done..];
            values = &mut values[done..];
        }
        let (blocks, rest) = radii.as_chunks();
        for (block, output) in blocks.iter().zip(values.chunks_exact_mut(LAST_BLOCK)) {
            self.block::<S, T::Native<S>, LAST_BLOCK>(simd, block, output);
        }
        for (&r, value) in rest.iter().zip(values[radii.len() - rest.len()..].chunks_exact_mut(1)) {
            value.copy(&[self.eval(r)]);
        }
    }

    /// Evaluates the leading radii that lie well inside one panel, and counts them. It is 0 unless they seem to be
    /// many. It may write to the values that follow.
    #[inline(always)]
    fn run<S: Simd, V: SimdFloat<S, Element = T>>(
        &self,
        simd: S,
        radii: &[T],
        values: &mut Slots<T>,
    ) -> usize {
        let (first, probe) = (radii[0], radii[SHORTEST_RUN / size_of::<T>()]);
        let (place, _) = self.layout.locate(first.size());
        if place != self.layout.locate(probe.size()).0 {
            return 0;
        }
        let Some(panel) = self.panels.get(place as usize) else { return 0 };
        let mut c = [V::splat(simd, T::ZERO); MAX_TERMS];
        for (c, &coefficient) in c.iter_mut().zip(coefficients::<T>(panel)) {
            *c = V::splat(simd, coefficient);
        }

        // A radius of the other sign gets a negative size, and so ends the run.
        let (sign, factor) = (T::ONE.signed_as(first), self.factor(first));
        let [inner, outer] = self.layout.edges(place as usize);
        let margin = T::nearest(4.0 * T::EPSILON);
        let mut done = 0;
        for (r, value) in radii.chunks_exact(V::LEN).zip(values.chunks_exact_mut(V::LEN)) {
            let size = V::from_slice(simd, r) * sign;
            value.copy((polynomial(&c[..terms::<T>()], size - inner) * factor).as_slice());
            let inside = size.simd_gt(inner + margin) & size.simd_lt(outer - margin);
            if inside.any_false() {
                return done + inside.to_bitmask().trailing_ones() as usize;
            }
            done += V::LEN;
        }
        done
    }
}
