//! Turns a grid into the exact list of families to solve.

use gpsf_runtime::internal::Key;
use gpsf_runtime::internal::limits::max_order;
use rayon::prelude::*;

use crate::error::Error;
use crate::grid::selection::{Grid, Keep};
use crate::plan::estimate::{leading, order_count};
use crate::solve::family::reaches;

/// One block of a table: a family at the bandlimit of `key`, or over the range from `low` to that.
#[derive(Clone, Copy)]
pub(crate) struct Unit {
    pub key: Key,
    pub low: Option<f64>,
}

/// The families of a table, in the order in which it stores them: those over a range come last.
pub(crate) struct Plan {
    pub families: Vec<Unit>,
    /// What the grid names and the table will not hold.
    pub notes: Vec<String>,
}

/// How many orders, from 0, have a function with `|ν| ≥ min_nu`.
pub fn orders_reaching(dimension: usize, bandlimit: f64, min_nu: f64) -> Result<usize, Error> {
    // One past the ceiling, which is tight to rounding for tiny c.
    let end = order_count(dimension, bandlimit, min_nu).min(max_order(dimension)) + 1;
    leading(end, |order| reaches(Key { dimension, bandlimit, order }, min_nu))
}

/// The orders of one basis, and a note if some that were asked for are left out.
fn orders(
    grid: &Grid,
    dimension: usize,
    bandlimit: f64,
) -> Result<(Vec<usize>, Option<String>), Error> {
    let listed = grid.listed_orders(dimension);
    if let (Some(orders), Keep::Count(_)) = (&listed, grid.keep) {
        return Ok((orders.clone(), None));
    }
    let min_nu = grid.keep.order_threshold();
    let reaching = orders_reaching(dimension, bandlimit, min_nu)?;
    let mut orders = listed.unwrap_or_else(|| (0..reaching.max(1)).collect());
    let dropped = orders.split_off(orders.partition_point(|&order| order < reaching));
    let note = dropped.first().map(|order| {
        format!("at D={dimension}, c={bandlimit:?}, no function with N >= {order} reaches |nu| = {min_nu:e}")
    });
    Ok((orders, note))
}

impl Plan {
    pub fn new(grid: &Grid) -> Result<Self, Error> {
        let mut plan = Self::of_part(grid)?;
        if let Some(beside) = grid.beside.as_deref().map(Self::of_part).transpose()? {
            plan.families.extend(beside.families);
            plan.notes.extend(beside.notes);
            plan.notes.dedup();
        }
        Ok(plan)
    }

    fn of_part(grid: &Grid) -> Result<Self, Error> {
        let bases = Vec::from_iter(grid.bases());
        let chosen: Vec<_> =
            bases.par_iter().map(|&(d, c)| orders(grid, d, c)).collect::<Result<_, _>>()?;
        let mut plan = Self { families: Vec::new(), notes: Vec::new() };
        for (&(dimension, bandlimit), (orders, note)) in bases.iter().zip(chosen) {
            plan.families.extend(
                orders
                    .into_iter()
                    .map(|order| Unit { key: Key { dimension, bandlimit, order }, low: grid.low }),
            );
            plan.notes.extend(note);
        }
        if let ([], [note, ..]) = (&plan.families[..], &plan.notes[..]) {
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
}
