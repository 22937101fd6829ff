//! Output that is only written, and so may be uninitialised, as the buffers of C and NumPy are.
//!
//! A `&mut [f64]` must hold numbers from the start. Clearing a buffer to make it so would add a store for each value,
//! which the fits cannot afford, so they write through slots.
#![expect(unsafe_code, reason = "this file converts between values and their slots")]

use core::mem::MaybeUninit;
use core::ops::{Deref, Index, IndexMut};
use core::ptr;
use core::slice::SliceIndex;

use fearless_simd::prelude::*;

/// The places of some values. Only values can be written to them, so a place that holds one always will.
///
/// That is why there is no type for one place, and no `DerefMut`: with either, a swap could empty a full place.
#[repr(transparent)]
pub struct Slots<T>([MaybeUninit<T>]);

impl<T> Slots<T> {
    /// Places that need not hold values yet.
    #[inline(always)]
    pub fn new(places: &mut [MaybeUninit<T>]) -> &mut Self {
        // SAFETY: the layout is the same.
        unsafe { &mut *(ptr::from_mut(places) as *mut Self) }
    }

    /// The places of `values`.
    #[inline(always)]
    pub fn of(values: &mut [T]) -> &mut Self {
        // SAFETY: the layout is the same, and only values can be written to slots.
        unsafe { &mut *(ptr::from_mut(values) as *mut Self) }
    }

    /// A function that gives the first `N` places, if there are so many. It takes one word, where a slice takes two.
    #[inline(always)]
    pub fn first<'a, const N: usize>(&'a mut self) -> Option<impl FnOnce() -> &'a mut Self> {
        let places = self.0.first_chunk_mut::<N>()?;
        Some(move || {
            let whole = places;
            Self::new(whole)
        })
    }

    /// As for a slice.
    #[inline(always)]
    pub fn chunks_mut(&mut self, len: usize) -> impl Iterator<Item = &mut Self> {
        self.0.chunks_mut(len).map(Self::new)
    }

    /// As for a slice.
    #[inline(always)]
    pub fn chunks_exact_mut(&mut self, len: usize) -> impl Iterator<Item = &mut Self> {
        self.0.chunks_exact_mut(len).map(Self::new)
    }
}

impl<T: Copy + Default> Slots<T> {
    /// Writes `values`, of which there must be one for each place.
    #[inline(always)]
    pub fn copy(&mut self, values: &[T]) {
        assert!(self.len() == values.len());
        // SAFETY: the layout and the lengths are the same, and the borrows cannot overlap.
        unsafe { ptr::copy_nonoverlapping(values.as_ptr(), self.0.as_mut_ptr().cast(), self.len()) }
    }

    /// Writes the vector that `vector` gives for each starting position in turn, and gives them as ordinary values.
    /// The places must make whole vectors.
    #[inline(always)]
    pub fn fill_with_vectors<S: Simd, V: SimdBase<S, Element = T>>(
        &mut self,
        mut vector: impl FnMut(usize) -> V,
    ) -> &mut [T] {
        for at in (0..self.len()).step_by(V::LEN) {
            self[at..][..V::LEN].copy(vector(at).as_slice());
        }
        // SAFETY: the layout is the same, and every place now holds a value.
        unsafe { &mut *(ptr::from_mut(self) as *mut [T]) }
    }

    /// Writes zeros, and gives them as ordinary values.
    #[inline(always)]
    pub fn zeroed(&mut self) -> &mut [T] {
        self.0.fill(MaybeUninit::new(T::default()));
        // SAFETY: the layout is the same, and every place now holds a value.
        unsafe { &mut *(ptr::from_mut(self) as *mut [T]) }
    }
}

impl<T> Deref for Slots<T> {
    type Target = [MaybeUninit<T>];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T, R: SliceIndex<[MaybeUninit<T>], Output = [MaybeUninit<T>]>> Index<R> for Slots<T> {
    type Output = Self;

    #[inline(always)]
    fn index(&self, range: R) -> &Self {
        // SAFETY: the layout is the same.
        unsafe { &*(ptr::from_ref(&self.0[range]) as *const Self) }
    }
}

impl<T, R: SliceIndex<[MaybeUninit<T>], Output = [MaybeUninit<T>]>> IndexMut<R> for Slots<T> {
    #[inline(always)]
    fn index_mut(&mut self, range: R) -> &mut Self {
        Self::new(&mut self.0[range])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_way_of_writing_reaches_only_its_own_values() {
        let mut values = [7.0; 6];
        let slots = Slots::of(&mut values);
        slots[..3].chunks_mut(2).for_each(|pair| pair[..1].copy(&[1.0]));
        slots[3..5].zeroed()[1] += 5.0;
        assert_eq!(values, [1.0, 7.0, 1.0, 0.0, 5.0, 7.0]);
    }
}
