//! Volumes. The slices leave weights at points of the plane through the axis, for each azimuthal order `m`.
//!
//! Two neighbouring `m` go together, which with the parity in `z` and the cosine or sine fills the lanes. They are
//! spread onto a polar grid of that plane. A product with Legendre functions takes each ring to the orders `N`, and one
//! with the radial functions takes the rings to coefficients.

use std::ops::Range;

use ndarray::{Array2, Array3, ArrayView2, ArrayView4, ArrayViewMut4, Axis as Along, s};
use rayon::prelude::*;

use crate::algebra::memory::{check_room, zeroed, zeros};
use crate::algebra::number::Number;
use crate::algebra::product::{accumulate, combine, project};
use crate::error::Error;
use crate::functions::{Functions, Order};
use crate::polar::axis::{Axis, Kernel};
use crate::polar::mapping::Mapping;
use crate::polar::scatter::{Cell, LANES, Scatter};
use crate::polar::table::Table;
use crate::sums::legendre;
use crate::sums::slices::Slices;
use crate::watch::Watch;

/// The Legendre functions in one product. Higher orders start on later rings, so each block starts on its own.
const BLOCK: usize = 64;
/// The harmonics of a pair of `m`: the cosine and the sine of each.
const HARMONICS: usize = 4;

pub(crate) struct Ball<T> {
    slices: Slices<T>,
    scatter: Scatter<T>,
    /// For each of its points, the number among the slices' nodes.
    nodes: Vec<u32>,
    legendre: Vec<[Table<T>; 2]>,
    radial: Vec<Table<T>>,
}

/// Some Legendre functions of one `m` and parity, for the cosine or the sine.
struct Block<'a, T> {
    lane: usize,
    harmonic: usize,
    /// Every other one of these.
    orders: Range<usize>,
    first_ring: usize,
    first_column: usize,
    functions: ArrayView2<'a, T>,
}

/// Where a harmonic of the pair from `m` is among those of an order, if that has it.
fn place(order: &Order, m: usize, harmonic: usize) -> Option<usize> {
    let (m, is_sine) = (m + harmonic / 2, harmonic % 2 == 1);
    (m <= order.order && (m > 0 || !is_sine)).then(|| (2 * m + harmonic % 2).saturating_sub(1))
}

impl<T: Number> Ball<T> {
    pub fn new(functions: &Functions, watch: Watch<'_>) -> Result<Self, Error> {
        let (kernel, orders) = (Kernel::new(T::WIDTH)?, functions.orders.len());
        let (mapping, degree) = Mapping::best(functions, T::NEGLIGIBLE);
        let (radial, polar) = (Axis::new(&kernel, degree)?, Axis::new(&kernel, orders - 1)?);
        // A sixteenth of the ball has points, each with its weights and its pixels.
        let points = functions.samples() / 28 * (2 * T::WIDTH * size_of::<T>() + 40);
        check_room(
            Table::<T>::radial_bytes(functions, radial.len())
                + orders * orders / 2 * polar.len() * size_of::<T>()
                + points,
        )?;

        let slices = Slices::new(functions, &kernel, watch.part(0.0, 0.3))?;
        let (scatter, nodes) =
            Scatter::new(&kernel, [&radial, &polar], polar.len(), slices.points(mapping))?;
        let legendre = legendre::tables(orders, &polar, watch.part(0.3, 0.8))?;
        Ok(Self {
            slices,
            scatter,
            nodes,
            legendre,
            radial: Table::radial(functions, &radial, mapping, watch.part(0.8, 1.0))?,
        })
    }

    fn first_ring(&self, orders: Range<usize>) -> usize {
        self.radial[orders].iter().map(|table| table.first).min().unwrap_or(0)
    }

    /// Those of the pair from `m`.
    fn blocks(&self, m: usize) -> Vec<Block<'_, T>> {
        let mut blocks = Vec::new();
        for lane in 0..LANES {
            let (second, parity, part) = (lane / 4, lane / 2 % 2, lane % 2);
            let Some(tables) = self.legendre.get(m + second) else { continue };
            for (at, functions) in
                tables[parity].values.axis_chunks_iter(Along(0), BLOCK).enumerate()
            {
                let first = m + second + parity + 2 * at * BLOCK;
                let orders = first..first + 2 * functions.nrows() - 1;
                let (first_ring, first_column) =
                    (self.first_ring(orders.clone()), tables[parity].first);
                blocks.push(Block {
                    lane,
                    harmonic: 2 * second + part,
                    orders,
                    first_ring,
                    first_column,
                    functions,
                });
            }
        }
        blocks
    }

    /// Room for a pair's polar grid, by lane, ring and column; and for its rings, by order, harmonic and ring.
    fn room(&self) -> Result<[Array3<T>; 2], Error> {
        let Scatter { rings, columns, .. } = self.scatter;
        Ok([zeros((LANES, rings, columns))?, zeros((self.radial.len(), HARMONICS, rings))?])
    }

    fn check_room(&self, functions: &Functions) -> Result<(), Error> {
        let a_thread =
            (LANES * self.scatter.columns + HARMONICS * self.radial.len()) * self.scatter.rings;
        let numbers = self.slices.shape().iter().product::<usize>()
            + functions.count
            + a_thread * rayon::current_num_threads();
        check_room(numbers * size_of::<T>())
    }

    pub fn analyze(
        &self,
        functions: &Functions,
        volume: &[T],
        coefficients: &mut [T],
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        self.check_room(functions)?;
        let weights = self.slices.analyze(volume, watch.part(0.0, 0.4))?;
        let pairs = Vec::from_iter(weights.axis_chunks_iter(Along(0), 2));
        let start_task = watch.part(0.4, 1.0).tally(pairs.len());
        let by_pair = pairs.into_par_iter().enumerate().with_max_len(1).map(|(pair, weights)| {
            start_task()?;
            self.analyze_pair(functions, 2 * pair, weights)
        });
        let sums: Vec<Vec<Array2<T>>> = by_pair.collect::<Result<_, Error>>()?;

        let cell = T::nearest(functions.cell());
        functions.split(coefficients).into_par_iter().zip(&functions.orders).for_each(
            |(mut coefficients, order)| {
                for (m, sums) in (0..=order.order).step_by(2).zip(&sums) {
                    for ((harmonic, index), &sum) in sums[order.order - m].indexed_iter() {
                        if let Some(place) = place(order, m, harmonic) {
                            coefficients[[0, index * order.harmonics + place]] = sum * cell;
                        }
                    }
                }
            },
        );
        Ok(())
    }

    /// For each order from `m`: the sums by harmonic and `n`.
    fn analyze_pair(
        &self,
        functions: &Functions,
        m: usize,
        weights: ArrayView4<'_, T>,
    ) -> Result<Vec<Array2<T>>, Error> {
        let [mut grid, mut rings] = self.room()?;
        let value = |point: usize, cell: &mut Cell<T>| {
            for (lane, value) in cell.iter_mut().enumerate() {
                *value = weights[[lane / 4, lane / 2 % 2, lane % 2, self.nodes[point] as usize]];
            }
        };
        let take = |ring: usize, pair: [&[Cell<T>]; 2]| {
            for (ring, cells) in (ring..self.scatter.rings).zip(pair) {
                for (lane, row) in
                    grid.index_axis_mut(Along(1), ring).rows_mut().into_iter().enumerate()
                {
                    let entries = row.into_slice().unwrap_or_default().iter_mut();
                    entries.zip(cells).for_each(|(entry, cell)| *entry = cell[lane % LANES]);
                }
            }
        };
        self.scatter.spread(self.first_ring(m..self.radial.len())..self.scatter.rings, value, take);

        for Block { lane, harmonic, orders, first_ring, first_column, functions } in self.blocks(m)
        {
            project(
                functions,
                grid.slice(s![lane, first_ring.., first_column..]),
                rings.slice_mut(s![orders;2, harmonic, first_ring..]),
            );
        }

        let sums = functions.orders[m..].iter().map(|order| {
            let (table, mut sums) =
                (&self.radial[order.order], Array2::zeros((HARMONICS, order.count)));
            project(
                rings.slice(s![order.order, .., table.first..]),
                table.values.view(),
                sums.view_mut(),
            );
            sums
        });
        Ok(sums.collect())
    }

    pub fn synthesize(
        &self,
        functions: &Functions,
        coefficients: &[T],
        volume: &mut [T],
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        self.check_room(functions)?;
        let mut weights = zeros(self.slices.shape())?;
        let pairs = Vec::from_iter(weights.axis_chunks_iter_mut(Along(0), 2));
        let start_task = watch.part(0.0, 0.6).tally(pairs.len());
        pairs.into_par_iter().enumerate().with_max_len(1).try_for_each(|(pair, weights)| {
            start_task()?;
            self.synthesize_pair(functions, 2 * pair, coefficients, weights)
        })?;
        self.slices.synthesize(weights, volume, watch.part(0.6, 1.0))
    }

    fn synthesize_pair(
        &self,
        functions: &Functions,
        m: usize,
        coefficients: &[T],
        mut weights: ArrayViewMut4<'_, T>,
    ) -> Result<(), Error> {
        let [mut grid, mut rings] = self.room()?;
        for order in &functions.orders[m..] {
            let coefficient = |(harmonic, index)| {
                place(order, m, harmonic).map_or(T::ZERO, |place| {
                    coefficients[order.start + index * order.harmonics + place]
                })
            };
            let (table, own) = (
                &self.radial[order.order],
                Array2::from_shape_fn((HARMONICS, order.count), coefficient),
            );
            combine(
                own.view(),
                table.values.view(),
                rings.slice_mut(s![order.order, .., table.first..]),
            );
        }

        for Block { lane, harmonic, orders, first_ring, first_column, functions } in self.blocks(m)
        {
            let by_ring = rings.slice(s![orders;2, harmonic, first_ring..]).reversed_axes();
            accumulate(by_ring, functions, grid.slice_mut(s![lane, first_ring.., first_column..]));
        }

        let reaching =
            Scatter::<T>::reaching(self.first_ring(m..self.radial.len()))..self.scatter.rings;
        let nodes = &self.nodes[self.scatter.points(reaching.clone())];
        let mut values: Vec<Cell<T>> = zeroed(nodes.len())?;
        let give = |ring: usize, pair: [&mut [Cell<T>]; 2]| {
            for (ring, cells) in (ring..self.scatter.rings).zip(pair) {
                for (lane, row) in grid.index_axis(Along(1), ring).rows().into_iter().enumerate() {
                    let entries = row.as_slice().unwrap_or_default();
                    cells
                        .iter_mut()
                        .zip(entries)
                        .for_each(|(cell, &entry)| cell[lane % LANES] = entry);
                }
            }
        };
        self.scatter.gather(reaching, give, &mut values);
        for (lane, mut row) in weights.rows_mut().into_iter().enumerate() {
            nodes.iter().zip(&values).for_each(|(&node, value)| row[node as usize] = value[lane]);
        }
        Ok(())
    }
}
