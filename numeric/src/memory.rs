//! Allocations that return an error, and do not abort, if there is no room.

use alloc::vec::Vec;
use core::hint::black_box;
use core::ops::{Deref, DerefMut};

use bytemuck::Zeroable;

/// An allocation that failed. Each crate converts this to its own error.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NoRoom {
    /// The size that was asked for.
    pub bytes: usize,
}

impl NoRoom {
    fn of<T>(len: usize) -> Self {
        Self { bytes: len.saturating_mul(size_of::<T>()) }
    }
}

#[cfg(feature = "std")]
impl From<NoRoom> for std::io::Error {
    fn from(_: NoRoom) -> Self {
        std::io::ErrorKind::OutOfMemory.into()
    }
}

/// Makes room in `list` for `more` items. A list that keeps growing is given spare room, if that can be had.
pub fn reserve<T>(list: &mut Vec<T>, more: usize) -> Result<(), NoRoom> {
    let outcome = list.try_reserve(more).or_else(|_| list.try_reserve_exact(more));
    outcome.map_err(|_| NoRoom::of::<T>(list.len().saturating_add(more)))
}

/// An empty list that can hold `len` items.
pub fn with_room<T>(len: usize) -> Result<Vec<T>, NoRoom> {
    let mut list = Vec::new();
    reserve(&mut list, len).map(|()| list)
}

/// A list of `items`.
pub fn list_of<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>, NoRoom> {
    let mut list = with_room(items.len())?;
    list.extend(items);
    Ok(list)
}

/// An array of zeros.
pub fn zeros<T: Zeroable>(len: usize) -> Result<Vec<T>, NoRoom> {
    bytemuck::try_zeroed_vec(len).map_err(|()| NoRoom::of::<T>(len))
}

/// Fails unless this many bytes could be allocated now.
pub fn check_room(bytes: usize) -> Result<(), NoRoom> {
    // Without `black_box`, the compiler may take the request out.
    with_room::<u8>(bytes).map(|probe| drop(black_box(probe)))
}

/// Bytes that start at a multiple of 8, so that they can be read as f64 in place.
#[derive(Default)]
pub struct AlignedBytes {
    words: Vec<u64>,
    len: usize,
}

impl AlignedBytes {
    /// Changes their number. The leading ones keep their values, and any that have never been written are zero.
    pub fn resize(&mut self, len: usize) -> Result<(), NoRoom> {
        let more = len.div_ceil(size_of::<u64>()).saturating_sub(self.words.len());
        reserve(&mut self.words, more)?;
        self.words.resize(self.words.len() + more, 0);
        self.len = len;
        Ok(())
    }

    /// Gives back the spare room.
    pub fn shrink_to_fit(&mut self) {
        self.words.shrink_to_fit();
    }
}

impl Deref for AlignedBytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &bytemuck::cast_slice(&self.words)[..self.len]
    }
}

impl DerefMut for AlignedBytes {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut bytemuck::cast_slice_mut(&mut self.words)[..self.len]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_impossible_size_is_an_error_that_names_it() {
        let (len, error) = (usize::MAX / 16, NoRoom { bytes: usize::MAX / 16 * 8 });
        assert_eq!([zeros::<f64>(len), with_room(len)], [Err(error), Err(error)]);
        assert!(check_room(error.bytes).is_err() && AlignedBytes::default().resize(len).is_err());
    }
}
