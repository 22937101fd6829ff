//! Functions at the nodes of an axis.

use ndarray::{Array2, ArrayView2, s};
use rayon::prelude::*;

use crate::algebra::memory::zero_array;
use crate::algebra::number::Scalar;
use crate::error::Error;
use crate::functions::{Functions, values_at};
use crate::polar::axis::{Axis, Parity, quarter_angles};
use crate::polar::mapping::Mapping;
use crate::watch::Watch;

/// A row for each function, from the first node at which any matters.
pub(crate) struct PolarTable<T> {
    pub first: usize,
    pub values: Array2<T>,
}

impl<T: Scalar> PolarTable<T> {
    pub fn new(all: ArrayView2<'_, f64>) -> Result<Self, Error> {
        let matters =
            |node: &usize| all.column(*node).iter().any(|value| value.abs() > T::NEGLIGIBLE);
        let first = (0..all.ncols()).find(matters).unwrap_or(0);
        let mut values = zero_array((all.nrows(), all.ncols() - first))?;
        // Far smaller entries are dropped, since they could make subnormal products, which are slow.
        let round = |value: f64| {
            if value.abs() < 1e-4 * T::NEGLIGIBLE { T::ZERO } else { T::nearest(value) }
        };
        values.zip_mut_with(&all.slice(s![.., first..]), |entry, &value| *entry = round(value));
        Ok(Self { first, values })
    }

    /// The radial functions of each order, deconvolved on an axis of `ϑ`.
    pub fn radial(
        functions: &Functions,
        axis: &Axis,
        mapping: Mapping,
        watch: Watch<'_>,
    ) -> Result<Vec<Self>, Error> {
        let radii = Vec::from_iter(quarter_angles(axis.quarter).map(|angle| mapping.radius(angle)));
        let (deconvolver, start_task) = (axis.deconvolver(), watch.tally(functions.orders().len()));
        let tables = functions.orders().par_iter().map(|order| {
            start_task()?;
            let parities = [Parity::of(order.order), Parity::Even];
            Self::new(deconvolver.apply(values_at(order, &radii)?.view(), parities)?.view())
        });
        tables.collect()
    }

    /// About the bytes of such tables.
    pub fn radial_bytes(functions: &Functions, nodes: usize) -> usize {
        functions.orders().iter().map(|order| order.count * nodes * size_of::<T>()).sum()
    }
}
