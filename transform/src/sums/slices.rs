//! Between a volume and, for each azimuthal order `m`, weights at points of the plane through the `z` axis.
//!
//! A slice is a disk, and its rings' harmonics stand for the distance `ρ` from the axis. They are thinned to as few
//! Chebyshev nodes in `ρ` as carry the functions. The slices at `z` and `−z` go together, as their sum and difference.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use gpsf_numeric::{Nodes, zeros};
use gpsf_runtime::internal::SpanExt;
use ndarray::{Array2, Array3, Array4, ArrayView4, ArrayViewMut4, Axis as Along, s};
use rayon::prelude::*;
use rustfft::FftPlanner;

use crate::algebra::memory::zero_array;
use crate::algebra::number::Scalar;
use crate::algebra::product::{combine, product, project};
use crate::error::Error;
use crate::functions::{Functions, cut};
use crate::polar::axis::{Axis, SpreadingKernel, quarter_angles};
use crate::polar::mapping::Mapping;
use crate::polar::scatter::Point;
use crate::sums::circle::Circle;
use crate::sums::plane::{Outline, Plane, rows_of, rows_of_mut};
use crate::watch::Watch;

/// For even and odd `m`: from the rings to the nodes, with a row for each node.
type Thinning<T> = [Array2<T>; 2];

/// The disks at `±z`.
struct Slice<T> {
    z: usize,
    outline: Outline,
    plane: Plane<T>,
    thinning: Arc<Thinning<T>>,
}

/// Their weights are indexed by `m`, the parity in `z`, cosine or sine, and the nodes of each slice in turn.
pub(crate) struct Slices<T> {
    slices: Vec<Slice<T>>,
    size: usize,
    orders: usize,
}

/// A function of `ρ = sin ϑ` with the parity of `m` is a Chebyshev series with only the degrees of that parity. So its
/// values at the positive half of the zeros give that series, which is then summed on the rings.
fn thinning<T: Scalar>(axis: &Axis) -> Thinning<T> {
    let (quarter, count) = (axis.quarter, axis.quarter / 2 + 1);
    let (nodes, rings) = (Nodes::Zeros(2 * count), Nodes::Zeros(2 * quarter));
    // Zeros count down from ρ = 1, and our nodes and rings count up from ρ = 0. A ring may lie past either end.
    let zero_of_node = |node: usize| count - 1 - node;
    let zero_of_ring = |ring: usize| 5 * quarter - 1 - axis.in_turn(ring);
    [0, 1].map(|parity| {
        let degrees = Vec::from_iter((parity..=quarter).step_by(2));
        let to_series = Array2::from_shape_fn((count, degrees.len()), |(node, at)| {
            2.0 * nodes.to_series(degrees[at], zero_of_node(node))
        });
        let to_rings = Array2::from_shape_fn((degrees.len(), axis.len()), |(at, ring)| {
            axis.gains[degrees[at]] * rings.polynomial(degrees[at], zero_of_ring(ring))
        });
        product(to_series.view(), to_rings.view()).mapv(T::nearest)
    })
}

impl<T: Scalar> Slice<T> {
    fn nodes(&self) -> usize {
        self.thinning[0].nrows()
    }

    fn rings(&self) -> Range<usize> {
        0..self.plane.scatter.rings
    }

    fn harmonics(&self) -> Result<Array3<T>, Error> {
        zero_array((self.plane.orders(), 2, self.plane.scatter.rings))
    }

    /// `above` is missing off a grid of even size, and `below` at `z = 0`.
    fn analyze(
        &self,
        [above, below]: [Option<&[T]>; 2],
        mut weights: ArrayViewMut4<'_, T>,
    ) -> Result<(), Error> {
        let (mut image, mut harmonics) = (zeros(self.outline.size.pow(2))?, self.harmonics()?);
        for (parity, sign) in [T::ONE, -T::ONE].into_iter().enumerate() {
            match above {
                Some(above) => image.copy_from_slice(above),
                None => image.fill(T::ZERO),
            }
            image
                .iter_mut()
                .zip(below.unwrap_or_default())
                .for_each(|(sum, &value)| *sum += sign * value);
            self.plane.analyze(&image, self.rings(), &mut rows_of_mut(harmonics.view_mut()));

            for (first, thinning) in self.thinning.iter().enumerate().take(self.plane.orders()) {
                for part in 0..2 {
                    let nodes =
                        weights.slice_mut(s![first..self.plane.orders();2, parity, part, ..]);
                    project(harmonics.slice(s![first..;2, part, ..]), thinning.view(), nodes);
                }
            }
        }
        Ok(())
    }

    fn synthesize(
        &self,
        weights: ArrayView4<'_, T>,
        [above, below]: [Option<&mut [T]>; 2],
    ) -> Result<(), Error> {
        let (mut harmonics, mut values) = (self.harmonics()?, zeros(self.plane.points())?);
        let mut images = [zeros(self.outline.size.pow(2))?, zeros(self.outline.size.pow(2))?];
        for (parity, image) in images.iter_mut().enumerate() {
            for (first, thinning) in self.thinning.iter().enumerate().take(self.plane.orders()) {
                for part in 0..2 {
                    let nodes = weights.slice(s![first..self.plane.orders();2, parity, part, ..]);
                    combine(nodes, thinning.view(), harmonics.slice_mut(s![first..;2, part, ..]));
                }
            }
            self.plane.synthesize(&rows_of(harmonics.view()), self.rings(), &mut values);
            self.plane.paint(&values, image);
        }

        let [even, odd] = &images;
        for (output, sign) in [(above, T::ONE), (below, -T::ONE)] {
            let samples = output.unwrap_or_default().iter_mut();
            samples
                .zip(even.iter().zip(odd))
                .for_each(|(sample, (&even, &odd))| *sample = even + sign * odd);
        }
        Ok(())
    }
}

impl<T: Scalar> Slices<T> {
    pub fn new(
        functions: &Functions,
        kernel: &SpreadingKernel,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        let (radius, size, orders) = (functions.radius(), functions.size, functions.orders().len());
        let (degree, mut planner) = (functions.span.degree(T::NEGLIGIBLE), FftPlanner::new());
        let mut drafts = Vec::new();
        for z in 0..=radius {
            let outline =
                Outline { size, squared_radius: radius * radius - z * z, mapping: Mapping::SINE };
            let reach = (outline.squared_radius as f64).sqrt() / radius as f64;
            let degree = degree.min(functions.degree_within(reach, T::NEGLIGIBLE));
            let (axis, orders) = (Axis::new(kernel, degree)?, orders.min(degree + 1));
            drafts.push((outline, axis, Circle::new(kernel, orders, &mut planner)?, orders));
        }

        let axes = BTreeMap::from_iter(drafts.iter().map(|(_, axis, ..)| (axis.quarter, axis)));
        let thinnings: BTreeMap<_, _> = axes
            .into_par_iter()
            .map(|(quarter, axis)| (quarter, Arc::new(thinning(axis))))
            .collect();
        let start_task = watch.tally(drafts.len());
        let slices =
            drafts.into_par_iter().enumerate().map(|(z, (outline, axis, circle, orders))| {
                start_task()?;
                let plane = Plane::new(kernel, outline, &axis, circle, vec![0; orders])?;
                Ok(Slice { z, outline, plane, thinning: Arc::clone(&thinnings[&axis.quarter]) })
            });
        Ok(Self { slices: slices.collect::<Result<_, Error>>()?, size, orders })
    }

    /// The nodes of all slices, each known by its number.
    pub fn points(&self, mapping: Mapping) -> Vec<Point<u32>> {
        let mut points = Vec::new();
        for slice in &self.slices {
            let (z, radius) = (slice.z as f64, (slice.outline.squared_radius as f64).sqrt());
            for (sin, cos) in quarter_angles(slice.nodes()).map(f64::sin_cos) {
                let (rho, tag) = (radius * sin, points.len() as u32);
                let radial = mapping.angle(rho.hypot(z), radius * cos);
                points.push(Point { tag, radial, polar: rho.atan2(z) });
            }
        }
        points
    }

    /// The shape of the weights. The orders are an even number.
    pub fn shape(&self) -> [usize; 4] {
        [self.orders.next_multiple_of(2), 2, 2, self.slices.iter().map(Slice::nodes).sum()]
    }

    pub fn analyze(&self, volume: &[T], watch: Watch<'_>) -> Result<Array4<T>, Error> {
        let (mut weights, start_task) = (zero_array(self.shape())?, watch.tally(self.slices.len()));
        let by_slice = cut(weights.view_mut(), Along(3), self.slices.iter().map(Slice::nodes));
        let (images, centre) = (Vec::from_iter(volume.chunks(self.size.pow(2))), self.size / 2);
        self.slices.par_iter().zip(by_slice).with_max_len(1).try_for_each(|(slice, weights)| {
            start_task()?;
            let above = images.get(centre + slice.z).copied();
            let below = (slice.z > 0).then(|| images[centre - slice.z]);
            slice.analyze([above, below], weights)
        })?;
        Ok(weights)
    }

    pub fn synthesize(
        &self,
        mut weights: Array4<T>,
        volume: &mut [T],
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let by_slice = cut(weights.view_mut(), Along(3), self.slices.iter().map(Slice::nodes));
        let (below, above) = volume.split_at_mut(self.size / 2 * self.size.pow(2));
        let (mut below, mut above) =
            (below.rchunks_mut(self.size.pow(2)), above.chunks_mut(self.size.pow(2)));
        let take = |slice: &Slice<T>| [above.next(), (slice.z > 0).then(|| below.next()).flatten()];
        let images = Vec::from_iter(self.slices.iter().map(take));
        let start_task = watch.tally(self.slices.len());
        let tasks = self.slices.par_iter().zip(by_slice).zip(images).with_max_len(1);
        tasks.try_for_each(|((slice, weights), images)| {
            start_task()?;
            slice.synthesize(weights.view(), images)
        })
    }
}
