//! Spreads values from points onto a polar grid, and gathers them back, which is the transpose.
//!
//! A point has eight values side by side, which share its weights and fill the SIMD lanes. The points are taken a group of
//! rings at a time, so only the rings that those reach are held. Within a group they are in the order of their angles, so
//! that neighbours share cells in the first cache.

use std::ops::Range;

use fearless_simd::prelude::*;
use gpsf_numeric::{dispatch, list_of};

use crate::algebra::number::Scalar;
use crate::error::Error;
use crate::polar::axis::{Axis, Footprint, SpreadingKernel};

pub(crate) const LANES: usize = 8;
pub(crate) type Lanewise<T> = [T; LANES];
/// The rings whose points are taken together.
pub(crate) const GROUP: usize = 8;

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
    /// For each group and one more: the first point whose weights start no earlier.
    starts: Vec<usize>,
    /// For each point: the slot of its first ring and its first column; its weights for the rings and then for the columns.
    corners: Vec<[u16; 2]>,
    weights: Vec<T>,
}

/// The rings that are held. Each takes the slot of one that is done with.
struct Window<T> {
    storage: Vec<T>,
    columns: usize,
}

impl<T: Scalar> Window<T> {
    /// The rings that the points of a group reach, in whole pairs.
    const SLOTS: usize = (GROUP + T::WIDTH - 1).next_multiple_of(2);

    fn new(columns: usize) -> Self {
        Self { storage: vec![T::ZERO; (Self::SLOTS * columns + 2) * LANES], columns }
    }

    /// Aligned, so that no cell lies across two cache lines.
    fn cells(&mut self) -> &mut [Lanewise<T>] {
        let skipped = self.storage.as_ptr().align_offset(size_of::<Lanewise<T>>()).min(LANES);
        self.storage[skipped..].as_chunks_mut().0
    }

    /// A ring and the next.
    fn pair(&mut self, ring: usize) -> [&mut [Lanewise<T>]; 2] {
        let place = |ring: usize| {
            ring % Self::SLOTS * self.columns..(ring % Self::SLOTS + 1) * self.columns
        };
        let places = [place(ring), place(ring + 1)];
        self.cells().get_disjoint_mut(places).expect("neighbours have different slots")
    }

    #[inline(always)]
    fn next(slot: usize) -> usize {
        if slot + 1 == Self::SLOTS { 0 } else { slot + 1 }
    }
}

impl<T: Scalar> Scatter<T> {
    /// It sorts the points, and returns their tags in that order. Their polar angles must lie within `columns`.
    pub fn new<Tag>(
        kernel: &SpreadingKernel,
        [radial, polar]: [&Axis; 2],
        columns: usize,
        mut points: Vec<Point<Tag>>,
    ) -> Result<(Self, Vec<Tag>), Error> {
        points.sort_by_cached_key(|point| {
            (radial.locate(point.radial).first / GROUP, polar.locate(point.polar).first)
        });
        let places = Vec::from_iter(
            points.iter().map(|point| [radial.locate(point.radial), polar.locate(point.polar)]),
        );
        let starts = (0..=radial.len().div_ceil(GROUP))
            .map(|group| places.partition_point(|[place, _]| place.first / GROUP < group))
            .collect();
        let corner = |[ring, column]: &[Footprint; 2]| {
            [(ring.first % Window::<T>::SLOTS) as u16, column.first as u16]
        };
        let corners = places.iter().map(corner).collect();

        let exact = kernel
            .weights(&Vec::from_iter(places.as_flattened().iter().map(|place| place.offset)))?;
        let weights = list_of(exact.into_iter().map(T::nearest))?;
        let tags = points.into_iter().map(|point| point.tag).collect();
        Ok((Self { rings: radial.len(), columns, starts, corners, weights }, tags))
    }

    /// The points whose weights start on the groups of these rings.
    pub fn points(&self, rings: Range<usize>) -> Range<usize> {
        self.starts[rings.start / GROUP]..self.starts[rings.end.div_ceil(GROUP)]
    }

    /// The first ring of the first group whose points may reach `ring`.
    pub fn first_touching(ring: usize) -> usize {
        ring.saturating_sub(T::WIDTH - 1) / GROUP * GROUP
    }

    /// Gives `take` each even ring with the next, in turn, if either is one of `rings`. `value` writes that of a point.
    pub fn spread(
        &self,
        rings: Range<usize>,
        value: impl Fn(usize, &mut Lanewise<T>),
        mut take: impl FnMut(usize, [&[Lanewise<T>]; 2]),
    ) {
        let (mut window, mut values) = (Window::new(self.columns), Vec::new());
        for first in (Self::first_touching(rings.start)..rings.end).step_by(GROUP) {
            let points = self.points(first..first + 1);
            values.resize(points.len(), [T::ZERO; LANES]);
            points.clone().zip(&mut values).for_each(|(point, cell)| value(point, cell));
            self.add(points, &values, window.cells());
            for ring in (first..first + GROUP).step_by(2) {
                let [even, odd] = window.pair(ring);
                if rings.contains(&ring) || rings.contains(&(ring + 1)) {
                    take(ring, [even, odd]);
                }
                even.as_flattened_mut().fill(T::ZERO);
                odd.as_flattened_mut().fill(T::ZERO);
            }
        }
    }

    /// Writes the values of the points of `rings`, which start with a group. It has `give` fill each even ring that
    /// they reach, with the next, in turn.
    pub fn gather(
        &self,
        rings: Range<usize>,
        mut give: impl FnMut(usize, [&mut [Lanewise<T>]; 2]),
        mut values: &mut [Lanewise<T>],
    ) {
        let (mut window, mut filled) = (Window::new(self.columns), rings.start);
        for first in rings.step_by(GROUP) {
            let reached = self.rings.min(first + Window::<T>::SLOTS);
            (filled..reached).step_by(2).for_each(|ring| give(ring, window.pair(ring)));
            filled = reached;

            let points = self.points(first..first + 1);
            let own;
            (own, values) = values.split_at_mut(points.len());
            self.sum(points, window.cells(), own);
        }
    }

    /// Of each point: its corner, and the weights of the rings and of the columns.
    #[inline(always)]
    fn stencils(&self, points: Range<usize>) -> impl Iterator<Item = ([usize; 2], (&[T], &[T]))> {
        let weights = self.weights[2 * T::WIDTH * points.start..].chunks_exact(2 * T::WIDTH);
        self.corners[points].iter().zip(weights).map(|(&[slot, column], weights)| {
            ([slot.into(), column.into()], weights.split_at(T::WIDTH))
        })
    }

    fn add(&self, points: Range<usize>, values: &[Lanewise<T>], cells: &mut [Lanewise<T>]) {
        dispatch!(simd => self.add_with(simd, points, values, cells));
    }

    fn sum(&self, points: Range<usize>, cells: &[Lanewise<T>], values: &mut [Lanewise<T>]) {
        dispatch!(simd => if const { T::WIDTH.is_multiple_of(5) } {
            self.sum_with::<_, 5>(simd, points, cells, values);
        } else {
            self.sum_with::<_, 4>(simd, points, cells, values);
        });
    }

    #[inline(always)]
    fn add_with<S: Simd>(
        &self,
        simd: S,
        points: Range<usize>,
        values: &[Lanewise<T>],
        cells: &mut [Lanewise<T>],
    ) {
        for (([mut slot, column], (by_ring, by_column)), value) in self.stencils(points).zip(values)
        {
            let value = T::X8::<S>::from_slice(simd, value);
            for &weight in by_ring {
                let share = value * weight;
                let cells = &mut cells[slot * self.columns + column..][..T::WIDTH];
                for at in 0..T::WIDTH {
                    share
                        .mul_add(by_column[at], T::X8::<S>::from_slice(simd, &cells[at]))
                        .store_slice(&mut cells[at]);
                }
                slot = Window::<T>::next(slot);
            }
        }
    }

    /// It sums `ABREAST` rings at once, which share each load of a column's weight. Loads are what limits it.
    #[inline(always)]
    fn sum_with<S: Simd, const ABREAST: usize>(
        &self,
        simd: S,
        points: Range<usize>,
        cells: &[Lanewise<T>],
        values: &mut [Lanewise<T>],
    ) {
        // Both sides are constants, so this costs nothing.
        assert!(T::WIDTH.is_multiple_of(ABREAST), "the last rings would be left out");
        let zero = T::X8::<S>::splat(simd, T::ZERO);
        for (([mut slot, column], (by_ring, by_column)), value) in self.stencils(points).zip(values)
        {
            let mut total = zero;
            for by_ring in by_ring.as_chunks::<ABREAST>().0 {
                let mut rings = [&cells[..T::WIDTH]; ABREAST];
                for ring in &mut rings {
                    *ring = &cells[slot * self.columns + column..][..T::WIDTH];
                    slot = Window::<T>::next(slot);
                }
                let mut sums = [zero; ABREAST];
                for at in 0..T::WIDTH {
                    for (sum, ring) in sums.iter_mut().zip(&rings) {
                        *sum = T::X8::<S>::from_slice(simd, &ring[at]).mul_add(by_column[at], *sum);
                    }
                }
                for (sum, &weight) in sums.iter().zip(by_ring) {
                    total = sum.mul_add(weight, total);
                }
            }
            total.store_slice(value);
        }
    }
}
