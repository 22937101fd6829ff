//! Spreads values from points onto a polar grid, and gathers them back, which is the transpose.
//!
//! A point has eight values side by side, which share its weights and fill the SIMD lanes. The points are in the order of
//! their radii, so only as many rings are held as one point reaches, and they stay in the cache.

use std::ops::Range;

use fearless_simd::{dispatch, prelude::*};
use gpsf_runtime::internal::numeric::best_level;

use crate::algebra::memory::zeroed;
use crate::algebra::number::Number;
use crate::error::Error;
use crate::polar::axis::{Axis, Kernel};

pub(crate) const LANES: usize = 8;
pub(crate) type Cell<T> = [T; LANES];

/// A point, and what its owner knows it by.
pub(crate) struct Point<Tag> {
    pub tag: Tag,
    /// `ϑ`.
    pub radial: f64,
    pub polar: f64,
}

pub(crate) struct Scatter<T> {
    pub rings: usize,
    pub columns: usize,
    /// For each ring and one more: the first point whose weights start no earlier.
    starts: Vec<usize>,
    /// For each point: its first column, and its weights for the rings and then for the columns.
    first_columns: Vec<u32>,
    weights: Vec<T>,
}

/// The rings that are held. Each has the place of the one a kernel's width before it.
struct Window<T> {
    storage: Vec<T>,
    columns: usize,
}

impl<T: Number> Window<T> {
    fn new(columns: usize) -> Self {
        Self { storage: vec![T::ZERO; (T::WIDTH * columns + 2) * LANES], columns }
    }

    /// Aligned, so that no cell lies across two cache lines.
    fn cells(&mut self) -> &mut [Cell<T>] {
        let skipped = self.storage.as_ptr().align_offset(size_of::<Cell<T>>()).min(LANES);
        self.storage[skipped..].as_chunks_mut().0
    }

    fn ring(&mut self, ring: usize) -> &mut [Cell<T>] {
        let columns = self.columns;
        &mut self.cells()[ring % T::WIDTH * columns..][..columns]
    }
}

impl<T: Number> Scatter<T> {
    /// It sorts the points, and returns their tags in that order. Their polar angles must lie within `columns`.
    pub fn new<Tag>(
        kernel: &Kernel,
        [radial, polar]: [&Axis; 2],
        columns: usize,
        mut points: Vec<Point<Tag>>,
    ) -> Result<(Self, Vec<Tag>), Error> {
        points.sort_by_cached_key(|point| {
            (radial.locate(point.radial).first, polar.locate(point.polar).first)
        });
        let places = Vec::from_iter(
            points.iter().map(|point| [radial.locate(point.radial), polar.locate(point.polar)]),
        );
        let starts = (0..=radial.len())
            .map(|ring| places.partition_point(|[place, _]| place.first < ring))
            .collect();
        let first_columns = places.iter().map(|[_, place]| place.first as u32).collect();

        let exact = kernel
            .weights(&Vec::from_iter(places.as_flattened().iter().map(|place| place.offset)))?;
        let mut weights = zeroed(exact.len())?;
        weights.iter_mut().zip(exact).for_each(|(weight, exact)| *weight = T::nearest(exact));
        let tags = points.into_iter().map(|point| point.tag).collect();
        Ok((Self { rings: radial.len(), columns, starts, first_columns, weights }, tags))
    }

    /// The points whose weights start on these rings.
    pub fn points(&self, rings: Range<usize>) -> Range<usize> {
        self.starts[rings.start]..self.starts[rings.end]
    }

    /// The first ring on which a point that reaches `ring` may start.
    pub fn reaching(ring: usize) -> usize {
        ring.saturating_sub(T::WIDTH - 1)
    }

    /// Gives `take` each of `rings` in turn. `value` gives that of a point.
    pub fn spread(
        &self,
        rings: Range<usize>,
        value: impl Fn(usize) -> Cell<T>,
        mut take: impl FnMut(usize, &[Cell<T>]),
    ) {
        let (mut window, mut values) = (Window::new(self.columns), Vec::new());
        for ring in Self::reaching(rings.start)..rings.end {
            values.clear();
            values.extend(self.points(ring..ring + 1).map(&value));
            self.add(ring, &values, window.cells());
            if ring >= rings.start {
                take(ring, window.ring(ring));
            }
            window.ring(ring).as_flattened_mut().fill(T::ZERO);
        }
    }

    /// Writes the values of the points that start on `rings`. It has `give` fill each ring that they reach, in turn.
    pub fn gather(
        &self,
        rings: Range<usize>,
        mut give: impl FnMut(usize, &mut [Cell<T>]),
        values: &mut [Cell<T>],
    ) {
        let (mut window, first_point) = (Window::new(self.columns), self.starts[rings.start]);
        for last in rings.start..self.rings.min(rings.end + T::WIDTH - 1) {
            give(last, window.ring(last));
            if let Some(ring) = (last + 1).checked_sub(T::WIDTH).filter(|&ring| ring >= rings.start)
            {
                let points = self.points(ring..ring + 1);
                self.sum(
                    ring,
                    window.cells(),
                    &mut values[points.start - first_point..points.end - first_point],
                );
            }
        }
    }

    /// Of the points that start on a ring: the first column, and the weights of the rings and of the columns.
    #[inline(always)]
    fn stencils(&self, ring: usize) -> impl Iterator<Item = (usize, (&[T], &[T]))> {
        let points = self.points(ring..ring + 1);
        let weights = self.weights[2 * T::WIDTH * points.start..].chunks_exact(2 * T::WIDTH);
        self.first_columns[points]
            .iter()
            .zip(weights)
            .map(|(&column, weights)| (column as usize, weights.split_at(T::WIDTH)))
    }

    fn add(&self, ring: usize, values: &[Cell<T>], cells: &mut [Cell<T>]) {
        dispatch!(best_level(), simd => self.add_with(simd, ring, values, cells));
    }

    fn sum(&self, ring: usize, cells: &[Cell<T>], values: &mut [Cell<T>]) {
        dispatch!(best_level(), simd => self.sum_with(simd, ring, cells, values));
    }

    #[inline(always)]
    fn add_with<S: Simd>(&self, simd: S, ring: usize, values: &[Cell<T>], cells: &mut [Cell<T>]) {
        for ((column, (by_ring, by_column)), value) in self.stencils(ring).zip(values) {
            let (value, mut slot) = (T::X8::<S>::from_slice(simd, value), ring % T::WIDTH);
            for &weight in by_ring {
                let share = value * weight;
                let cells = &mut cells[slot * self.columns + column..][..T::WIDTH];
                for at in 0..T::WIDTH {
                    share
                        .mul_add(by_column[at], T::X8::<S>::from_slice(simd, &cells[at]))
                        .store_slice(&mut cells[at]);
                }
                slot = if slot + 1 == T::WIDTH { 0 } else { slot + 1 };
            }
        }
    }

    #[inline(always)]
    fn sum_with<S: Simd>(&self, simd: S, ring: usize, cells: &[Cell<T>], values: &mut [Cell<T>]) {
        let zero = T::X8::<S>::splat(simd, T::ZERO);
        for ((column, (by_ring, by_column)), value) in self.stencils(ring).zip(values) {
            let (mut total, mut slot) = (zero, ring % T::WIDTH);
            for &weight in by_ring {
                // Two sums, so that their chains overlap.
                let (cells, mut sums) =
                    (&cells[slot * self.columns + column..][..T::WIDTH], [zero; 2]);
                for at in 0..T::WIDTH {
                    sums = [
                        sums[1],
                        T::X8::<S>::from_slice(simd, &cells[at]).mul_add(by_column[at], sums[0]),
                    ];
                }
                total = (sums[0] + sums[1]).mul_add(weight, total);
                slot = if slot + 1 == T::WIDTH { 0 } else { slot + 1 };
            }
            total.store_slice(value);
        }
    }
}
