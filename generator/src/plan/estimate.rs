//! Sizes and costs from closed forms, before anything is solved.

use std::f64::consts::LN_2;

use gpsf_runtime::internal::{Function, Key, Step};
use libm::{cbrt, log};

use crate::error::Error;
use crate::grid::selection::{Grid, Keep};
use crate::plan::units::Unit;
use crate::solve::locate::LANES;
use crate::solve::range_panel::{CHECKS, NODES};
use crate::solve::spectrum::{count, order_count};

/// The largest table made without being asked to.
const DEFAULT_MAX_SIZE: u64 = 16 << 30;
/// How many orders of a basis, and functions of a family, stand for the rest.
const SAMPLES: usize = 8;

/// The sum of `f` over `0..len`, from evenly spread samples.
fn sampled_sum(len: usize, f: impl Fn(usize) -> f64) -> f64 {
    let samples = len.min(SAMPLES);
    (0..samples).map(|i| f((2 * i + 1) * len / (2 * samples)) * len as f64 / samples as f64).sum()
}

/// About the length of a band: the distance between the turning points of `h`, and two tails.
fn band_len(key: Key, index: usize) -> f64 {
    let (c, a, s) = (key.bandlimit, key.zernike().a.max(0.0), key.zernike().s(index) + 1.0);
    // The harmonic oscillator at the bottom of the spectrum, and the free limit at the top.
    let lambda = if s < c { 2.0 * c * s - s * s / 2.0 } else { s * s + c * c / 2.0 };
    let top = ((lambda + (lambda * lambda - 4.0 * c * c * a * a).max(0.0).sqrt()) / 2.0).sqrt();
    let bottom = (lambda - c * c).max(a * a).sqrt();
    let tail = 2.0 + 6.0 * cbrt(c * (c / s).min(1.0));
    (top - bottom).max(0.0) / 2.0 + tail + tail.min((bottom - a) / 2.0)
}

/// About the size of a family's block.
pub(crate) fn family_bytes(key: Key, keep: Keep) -> f64 {
    let count = count(key, keep);
    let steps = if count == 0 { 0.0 } else { count as f64 + band_len(key, count - 1) };
    sampled_sum(count, |index| 8.0 * (band_len(key, index) + 1.0) + size_of::<Function>() as f64)
        + steps * size_of::<Step>() as f64
}

/// About the work of solving a family: the rows swept for each function, and the set-up.
fn family_cost(key: Key, keep: Keep) -> f64 {
    let count = count(key, keep);
    let rows = |index| 20.0 + index as f64 + band_len(key, index);
    sampled_sum(count, rows) + LANES as f64 * rows(count) + key.order as f64
}

/// About how many panels a function needs from `low` to the bandlimit of `key`: for the logarithms, for
/// the ripples of `h` in `c`, and to keep the change in `log γ` small.
fn panel_count(key: Key, low: f64, index: usize) -> f64 {
    let (high, s) = (key.bandlimit, key.zernike().s(index) + 1.0);
    let octaves = |top: f64| log(top / low).max(0.0) / LN_2;
    1.0 + 1.2 * octaves(high)
        + (index as f64 / 4.0) * octaves(high).min(octaves(4.0 * s)).min(1.0)
        + s * octaves(high.min(s)) / 80.0
}

/// About the size of a range's block.
fn range_bytes(key: Key, low: f64, keep: Keep) -> f64 {
    let words = |index| {
        panel_count(key, low, index) * 0.7 * NODES as f64 * (0.6 * band_len(key, index) + 3.0)
    };
    8.0 * sampled_sum(count(key, keep), words)
}

/// About the work of one block.
pub(crate) fn unit_cost(unit: Unit, grid: &Grid) -> f64 {
    let Unit { key, low } = unit;
    let keep = unit.keep(grid);
    let solves = low.map_or(1.0, |low| {
        (2 * NODES + CHECKS) as f64 * panel_count(key, low, count(key, keep) / 2)
    });
    solves * family_cost(key, keep)
}

/// About the size of the blocks of one `(D, c)`.
fn basis_bytes(grid: &Grid, basis: Key) -> f64 {
    let block_bytes = |order| {
        let key = Key { order, ..basis };
        match grid.low {
            None => family_bytes(key, grid.keep),
            Some(low) => range_bytes(key, low, grid.keep),
        }
    };
    let order_limit = order_count(basis, grid.keep.order_threshold());
    let Some(orders) = grid.listed_orders(basis.dimension) else {
        return sampled_sum(order_limit, block_bytes);
    };
    let kept = match grid.keep {
        Keep::Count(_) => orders.len(),
        Keep::MinNu(_) => orders.partition_point(|&order| order < order_limit),
    };
    sampled_sum(kept, |at| block_bytes(orders[at]))
}

/// Refuses a grid whose table is estimated at more than `limit` bytes, or without one, at more than the default.
pub fn check_size(grid: &Grid, limit: Option<u64>) -> Result<(), Error> {
    let limit = limit.unwrap_or(DEFAULT_MAX_SIZE);
    let mut total = 0.0;
    for part in grid.parts() {
        // Largest first, and no further than the limit, so that even a vast grid is refused at once.
        for &bandlimit in part.bandlimits.iter().rev() {
            let sizes = part.weights_and_dimensions().map(|(weight, dimension)| {
                basis_bytes(part, Key { dimension, bandlimit, weight, order: 0 })
            });
            total += sizes.sum::<f64>();
            if total > limit as f64 {
                return Err(Error::TooLarge { estimate: total as u64, limit });
            }
        }
    }
    Ok(())
}
