//! Transposes the harmonics of a few rings. The FFTs take all orders of two rings, and the products all rings of an order.

use crate::algebra::number::Scalar;
use crate::polar::scatter::GROUP;
use crate::sums::circle::RingPair;

/// The rings of a tile, which fill a cache line of each row.
pub(crate) const TILE: usize = 2 * GROUP;
const PAIRS: usize = TILE / 2;

pub(crate) struct Tile<T>([Vec<RingPair<T>>; PAIRS]);

impl<T: Scalar> Tile<T> {
    pub fn new(orders: usize) -> Self {
        Self(std::array::from_fn(|_| vec![RingPair::default(); orders]))
    }

    /// The orders of two rings.
    pub fn pair(&mut self, pair: usize) -> &mut [RingPair<T>] {
        &mut self.0[pair]
    }

    /// Writes each row from `first` on, as far as the tile or the row goes.
    pub fn write(&self, rows: &mut [&mut [T]], first: usize) {
        let pairs = self.0.each_ref().map(|orders| &orders.as_flattened()[..rows.len()]);
        for (at, row) in rows.iter_mut().enumerate() {
            let rest = &mut row[first..];
            match rest.as_chunks_mut().0.first_chunk_mut::<PAIRS>() {
                Some(whole) => (0..PAIRS).for_each(|pair| whole[pair] = pairs[pair][at]),
                None => (0..rest.len()).for_each(|ring| rest[ring] = pairs[ring / 2][at][ring % 2]),
            }
        }
    }

    /// The way back. Past the end of a row it reads zeros.
    pub fn read(&mut self, rows: &[&[T]], first: usize) {
        let pairs = self.0.each_mut().map(|orders| &mut orders.as_flattened_mut()[..rows.len()]);
        for (at, row) in rows.iter().enumerate() {
            let rest = &row[first..];
            let padded = |ring: usize| rest.get(ring).copied().unwrap_or(T::ZERO);
            match rest.as_chunks().0.first_chunk::<PAIRS>() {
                Some(whole) => (0..PAIRS).for_each(|pair| pairs[pair][at] = whole[pair]),
                None => (0..TILE).for_each(|ring| pairs[ring / 2][at][ring % 2] = padded(ring)),
            }
        }
    }
}
