//! Turns a grid into the exact list of families to solve.

use gpsf_runtime::internal::{Catalog, Key, max_order};
use rayon::prelude::*;

use crate::error::Error;
use crate::grid::selection::{Grid, Keep};
use crate::solve::family::orders_down_to;

/// One block of a table: a family at the bandlimit of `key`, or over the range from `low` to that.
#[derive(Clone, Copy)]
pub(crate) struct Unit {
    pub key: Key,
    pub low: Option<f64>,
}

impl Unit {
    /// Where `grid` ends its family.
    pub fn keep(self, grid: &Grid) -> Keep {
        if self.low.is_some() { grid.range_keep() } else { grid.keep }
    }

    /// The blocks of a table, in the order in which it stores them.
    pub fn all_of(catalog: Catalog<'_>) -> Vec<Self> {
        let fixed = catalog.bases().flat_map(|basis| {
            basis.orders().map(move |order| Self { key: basis.key(order), low: None })
        });
        let ranges = catalog
            .ranges()
            .iter()
            .map(|entry| Self { key: entry.key(entry.high), low: Some(entry.low) });
        fixed.chain(ranges).collect()
    }
}

/// The families of a table, in the order in which it stores them: those over a range come last.
#[derive(Default)]
pub(crate) struct Plan {
    pub families: Vec<Unit>,
    /// What the grid names and the table will not hold.
    pub notes: Vec<String>,
}

impl Plan {
    pub fn new(grid: &Grid) -> Result<Self, Error> {
        let mut plan = Self::default();
        for part in grid.parts() {
            plan.append(Self::of_part(part)?);
        }
        plan.notes.dedup();
        Ok(plan)
    }

    fn append(&mut self, other: Self) {
        self.families.extend(other.families);
        self.notes.extend(other.notes);
    }

    fn of_part(grid: &Grid) -> Result<Self, Error> {
        let bases = Vec::from_iter(grid.bases());
        let plans: Vec<_> =
            bases.par_iter().map(|&basis| Self::of_basis(grid, basis)).collect::<Result<_, _>>()?;
        let mut plan = Self::default();
        plans.into_iter().for_each(|other| plan.append(other));

        if let Some(note) = plan.notes.first().filter(|_| plan.families.is_empty()) {
            return Err(Error::Invalid(format!(
                "the table would be empty: {note}; lower min-nu, or give both N and a count"
            )));
        }
        let beyond_the_line = grid.orders.iter().flatten().any(|&order| order > max_order(1));
        if beyond_the_line && grid.dimensions.contains(&1) {
            plan.notes.push("D=1 has no order above N=1".into());
        }
        Ok(plan)
    }

    fn of_basis(grid: &Grid, basis: Key) -> Result<Self, Error> {
        let Key { dimension, bandlimit, .. } = basis;
        let units = |orders: Vec<usize>| {
            Vec::from_iter(
                orders.into_iter().map(|order| Unit { key: Key { order, ..basis }, low: grid.low }),
            )
        };
        let listed = match (grid.listed_orders(dimension), grid.keep) {
            (Some(orders), Keep::Count(_)) => {
                return Ok(Self { families: units(orders), notes: Vec::new() });
            }
            (listed, _) => listed,
        };

        let min_nu = grid.keep.order_threshold();
        let order_limit = orders_down_to(basis, min_nu)?;
        let mut orders = listed.unwrap_or_else(|| (0..order_limit.max(1)).collect());
        let dropped = orders.split_off(orders.partition_point(|&order| order < order_limit));
        let note = dropped.first().map(|order| {
            let weight = if basis.has_weight() { format!(", weight={}", basis.weight) } else { String::new() };
            format!("at D={dimension}, c={bandlimit:?}{weight}, no function with N >= {order} reaches |nu| = {min_nu:e}")
        });
        Ok(Self { families: units(orders), notes: note.into_iter().collect() })
    }
}
