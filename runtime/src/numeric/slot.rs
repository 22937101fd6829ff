//! Output that is only written, and so may be uninitialised, as the buffers of C and NumPy are.
//!
//! A `&mut [f64]` must hold numbers from the start. Clearing a buffer to make it so would add a store for each value,
//! which the fits cannot afford, so they write through slots.
#![expect(unsafe_code, reason = "this file converts between values and their slots")]

use core::mem::MaybeUninit;
use core::ptr;

use fearless_simd::prelude::*;

/// The place of one value. It cannot be read, and safe code cannot make an empty one, so a slot that holds a value
/// always will.
#[repr(transparent)]
pub struct Slot<T>(MaybeUninit<T>);

impl<T: Copy + Default> Slot<T> {
    /// The places of `values`.
    #[inline(always)]
    pub fn of(values: &mut [T]) -> &mut [Self] {
        // SAFETY: the layout is the same, and only values can be written to a slot.
        unsafe { &mut *(ptr::from_mut(values) as *mut [Self]) }
    }

    /// Writes one value.
    #[inline(always)]
    pub fn set(&mut self, value: T) {
        self.0.write(value);
    }

    /// Writes `values` to as many slots.
    #[inline(always)]
    pub fn copy(slots: &mut [Self], values: &[T]) {
        assert!(slots.len() == values.len());
        // SAFETY: the layout and the lengths are the same, and the borrows cannot overlap.
        unsafe {
            ptr::copy_nonoverlapping(values.as_ptr(), slots.as_mut_ptr().cast(), values.len())
        }
    }

    /// Writes the vector that `vector` gives for each starting position in turn, and gives them as ordinary values.
    #[inline(always)]
    pub(crate) fn from_vectors<S: Simd, V: SimdBase<S, Element = T>, const LEN: usize>(
        slots: &mut [Self; LEN],
        mut vector: impl FnMut(usize) -> V,
    ) -> &mut [T; LEN] {
        const { assert!(LEN.is_multiple_of(V::LEN)) };
        for at in (0..LEN).step_by(V::LEN) {
            Self::copy(&mut slots[at..][..V::LEN], vector(at).as_slice());
        }
        // SAFETY: the layout is the same, and every slot now holds a value.
        unsafe { &mut *ptr::from_mut(slots).cast() }
    }

    /// Writes zeros, and gives them as ordinary values.
    #[inline(always)]
    pub fn zeroed(slots: &mut [Self]) -> &mut [T] {
        slots.iter_mut().for_each(|slot| slot.set(T::default()));
        // SAFETY: the layout is the same, and every slot now holds a value.
        unsafe { &mut *(ptr::from_mut(slots) as *mut [T]) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_way_of_writing_reaches_only_its_own_values() {
        let mut values = [7.0; 6];
        let slots = Slot::of(&mut values);
        slots[0].set(1.0);
        Slot::copy(&mut slots[1..3], &[2.0, 3.0]);
        Slot::zeroed(&mut slots[3..5])[1] += 5.0;
        assert_eq!(values, [1.0, 2.0, 3.0, 0.0, 5.0, 7.0]);
    }
}
