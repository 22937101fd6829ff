//! The work in a plane through the `z` axis, for a pair of azimuthal orders `m` and `m + 1`: stages 2 and 3 of `ball.rs`.
//!
//! Three arrays pass through here:
//!
//! | name | its axes |
//! |---|---|
//! | weights | which of the pair, the parity in `z`, cosine or sine, and the points of the plane |
//! | grid | the first three of those together, as the eight SIMD lanes; the rings; and the columns |
//! | rings | the order `N`, the harmonic, and the rings |

use std::ops::Range;

use gpsf_numeric::zeros;
use ndarray::{Array3, ArrayView2, ArrayView4, ArrayViewMut4, Axis as Along, s};

use crate::algebra::memory::zero_array;
use crate::algebra::number::Scalar;
use crate::algebra::product::{accumulate, project};
use crate::error::Error;
use crate::polar::axis::{Axis, SpreadingKernel};
use crate::polar::scatter::{LANES, Lanewise, Point, Scatter};
use crate::polar::table::PolarTable;
use crate::sums::legendre;
use crate::watch::Watch;

/// The harmonics of a pair: the cosine and the sine of each `m`.
pub(super) const HARMONICS: usize = 4;
/// The Legendre functions in one product. Higher orders start on later rings, so each product starts on its own.
const FUNCTIONS_A_PRODUCT: usize = 64;

pub(super) struct Meridian<T> {
    scatter: Scatter<T>,
    /// For each point of `scatter`, which has sorted them: its place on the last axis of the weights.
    places: Vec<u32>,
    /// For each `m` and parity of `N + m`: the Legendre functions, a row each, on the columns.
    legendre: Vec<[PolarTable<T>; 2]>,
    /// For each order: the first ring on which its radial functions are not negligible.
    first_rings: Vec<usize>,
}

/// The first three indices of the weights that a lane stands for.
fn weight_index(lane: usize) -> [usize; 3] {
    [lane / 4, lane / 2 % 2, lane % 2]
}

/// One matrix product of stage 3: between a lane of the grid, and a harmonic of some orders.
struct Product<'a, T> {
    lane: usize,
    harmonic: usize,
    /// It takes every other one of these, since a lane has one parity.
    orders: Range<usize>,
    /// Before these, the radial functions and the Legendre functions are negligible.
    first_ring: usize,
    first_column: usize,
    functions: ArrayView2<'a, T>,
}

impl<T: Scalar> Meridian<T> {
    /// `axes` are those of the rings and of the columns. A point's tag is its place among the weights.
    pub fn new(
        kernel: &SpreadingKernel,
        axes: [&Axis; 2],
        points: Vec<Point<u32>>,
        first_rings: Vec<usize>,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        let [_, columns] = axes;
        let (scatter, places) = Scatter::new(kernel, axes, columns.len(), points)?;
        let legendre = legendre::tables(first_rings.len(), columns, watch)?;
        Ok(Self { scatter, places, legendre, first_rings })
    }

    /// The size of the grid and the rings of one pair.
    pub fn numbers_a_pair(&self) -> usize {
        (LANES * self.scatter.columns + HARMONICS * self.first_rings.len()) * self.scatter.rings
    }

    pub fn empty_rings(&self) -> Result<Array3<T>, Error> {
        zero_array((self.first_rings.len(), HARMONICS, self.scatter.rings))
    }

    /// From the weights of the pair from `m` to its rings.
    pub fn analyze(&self, m: usize, weights: ArrayView4<'_, T>) -> Result<Array3<T>, Error> {
        let (grid, mut rings) = (self.spread(m, weights)?, self.empty_rings()?);
        for Product { lane, harmonic, orders, first_ring, first_column, functions } in
            self.products(m)
        {
            let by_column = grid.slice(s![lane, first_ring.., first_column..]);
            project(functions, by_column, rings.slice_mut(s![orders;2, harmonic, first_ring..]));
        }
        Ok(rings)
    }

    /// The transpose.
    pub fn synthesize(
        &self,
        m: usize,
        rings: &Array3<T>,
        weights: ArrayViewMut4<'_, T>,
    ) -> Result<(), Error> {
        let mut grid = zero_array((LANES, self.scatter.rings, self.scatter.columns))?;
        for Product { lane, harmonic, orders, first_ring, first_column, functions } in
            self.products(m)
        {
            let by_order = rings.slice(s![orders;2, harmonic, first_ring..]).reversed_axes();
            accumulate(by_order, functions, grid.slice_mut(s![lane, first_ring.., first_column..]));
        }
        self.gather(m, &grid, weights)
    }

    /// The first ring that any of these orders needs.
    fn first_ring(&self, orders: Range<usize>) -> usize {
        self.first_rings[orders].iter().copied().fold(self.scatter.rings, usize::min)
    }

    /// The products of the pair from `m`.
    fn products(&self, m: usize) -> Vec<Product<'_, T>> {
        let mut products = Vec::new();
        for lane in 0..LANES {
            let [which, parity, sine] = weight_index(lane);
            // The last pair may have only its first m.
            let Some(tables) = self.legendre.get(m + which) else { continue };
            let (table, mut order) = (&tables[parity], m + which + parity);
            for functions in table.values.axis_chunks_iter(Along(0), FUNCTIONS_A_PRODUCT) {
                let orders = order..order + 2 * functions.nrows() - 1;
                order += 2 * functions.nrows();
                products.push(Product {
                    lane,
                    harmonic: 2 * which + sine,
                    first_ring: self.first_ring(orders.clone()),
                    orders,
                    first_column: table.first,
                    functions,
                });
            }
        }
        products
    }

    /// Stage 2: from the weights to the grid.
    fn spread(&self, m: usize, weights: ArrayView4<'_, T>) -> Result<Array3<T>, Error> {
        let mut grid = zero_array((LANES, self.scatter.rings, self.scatter.columns))?;
        let read_point = |point: usize, values: &mut Lanewise<T>| {
            for (lane, value) in values.iter_mut().enumerate() {
                let [which, parity, sine] = weight_index(lane);
                *value = weights[[which, parity, sine, self.places[point] as usize]];
            }
        };
        let store_rings = |first: usize, two_rings: [&[Lanewise<T>]; 2]| {
            for (ring, cells) in (first..self.scatter.rings).zip(two_rings) {
                for lane in 0..LANES {
                    let row = grid
                        .slice_mut(s![lane, ring, ..])
                        .into_slice()
                        .expect("rows are contiguous");
                    row.iter_mut().zip(cells).for_each(|(entry, cell)| *entry = cell[lane]);
                }
            }
        };
        let needed = self.first_ring(m..self.first_rings.len())..self.scatter.rings;
        self.scatter.spread(needed, read_point, store_rings);
        Ok(grid)
    }

    /// The transpose. It writes only the points that reach a ring in use, so the others must be zero already.
    fn gather(
        &self,
        m: usize,
        grid: &Array3<T>,
        mut weights: ArrayViewMut4<'_, T>,
    ) -> Result<(), Error> {
        let load_rings = |first: usize, two_rings: [&mut [Lanewise<T>]; 2]| {
            for (ring, cells) in (first..self.scatter.rings).zip(two_rings) {
                for lane in 0..LANES {
                    let row =
                        grid.slice(s![lane, ring, ..]).to_slice().expect("rows are contiguous");
                    cells.iter_mut().zip(row).for_each(|(cell, &entry)| cell[lane] = entry);
                }
            }
        };
        let first_in_use = self.first_ring(m..self.first_rings.len());
        let touching = Scatter::<T>::first_touching(first_in_use)..self.scatter.rings;
        let places = &self.places[self.scatter.points(touching.clone())];
        let mut values: Vec<Lanewise<T>> = zeros(places.len())?;
        self.scatter.gather(touching, load_rings, &mut values);

        // The rows of the weights are in the order of the lanes.
        for (lane, mut row) in weights.rows_mut().into_iter().enumerate() {
            places
                .iter()
                .zip(&values)
                .for_each(|(&place, value)| row[place as usize] = value[lane]);
        }
        Ok(())
    }
}
