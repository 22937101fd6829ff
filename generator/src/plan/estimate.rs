//! Counts and sizes from closed forms, before anything is solved.

use std::f64::consts::{LN_2, PI};

use gpsf_runtime::internal::Key;
use gpsf_runtime::internal::format::{Function, Step};
use gpsf_runtime::internal::limits::{MAX_COUNT, max_order};
use libm::{acos, cbrt, lgamma, log};

use crate::error::Error;
use crate::grid::selection::{Grid, Keep};
use crate::plan::units::Unit;
use crate::solve::locate::LANES;
use crate::solve::range_panel::{CHECKS, NODES};

/// The largest table made without being asked to.
pub const DEFAULT_MAX_SIZE: u64 = 16 << 30;
/// How many orders of a basis, and functions of a family, stand for the rest.
const SAMPLES: usize = 8;

/// About how many functions have `|ν|` near 1: the area of the family's phase space.
pub(crate) fn plunge(key: Key) -> f64 {
    let (c, a) = (key.bandlimit, key.zernike().a.clamp(0.0, key.bandlimit));
    (((c - a) * (c + a)).sqrt() - a * acos(a / c)) / PI
}

/// A ceiling on `ln|ν|`: its limit for small `c`, since `Φ(1)²`, which is the rate of growth of
/// `ln|ν|²` with `ln c`, is largest there.
pub(crate) fn ln_nu_ceiling(key: Key, index: usize) -> f64 {
    let (a, s, n) = (key.zernike().a, key.zernike().s(index), index as f64);
    (s + 1.0) * (log(key.bandlimit) - LN_2) + lgamma(n + 1.0) + lgamma(n + a + 1.0)
        - lgamma(s + 1.0)
        - lgamma(s + 2.0)
}

/// The length of the leading part of `0..end` on which `holds` is true.
pub(crate) fn leading<E>(
    end: usize,
    mut holds: impl FnMut(usize) -> Result<bool, E>,
) -> Result<usize, E> {
    let (mut low, mut high) = (0, end);
    while low < high {
        let middle = low + (high - low) / 2;
        if holds(middle)? { low = middle + 1 } else { high = middle }
    }
    Ok(low)
}

fn leading_above(end: usize, min_nu: f64, ln_nu: impl Fn(usize) -> f64) -> usize {
    let Ok(len) = leading(end, |at| Ok::<_, std::convert::Infallible>(ln_nu(at) >= log(min_nu)));
    len
}

/// A ceiling on the number of functions kept.
pub(crate) fn count(key: Key, keep: Keep) -> usize {
    match keep {
        Keep::Count(count) => count,
        Keep::MinNu(min_nu) => leading_above(MAX_COUNT, min_nu, |index| ln_nu_ceiling(key, index)),
    }
}

/// About how many orders reach `min_nu`, and rather more than fewer.
pub(crate) fn order_count(dimension: usize, bandlimit: f64, min_nu: f64) -> usize {
    let ln_nu = |order| ln_nu_ceiling(Key { dimension, bandlimit, order }, 0);
    leading_above(max_order(dimension) + 1, min_nu, ln_nu)
}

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
pub(crate) fn unit_cost(Unit { key, low }: Unit, grid: &Grid) -> f64 {
    let keep = grid.keep_for(low.is_some());
    let solves = low.map_or(1.0, |low| {
        (2 * NODES + CHECKS) as f64 * panel_count(key, low, count(key, keep) / 2)
    });
    solves * family_cost(key, keep)
}

/// Refuses a grid whose table is estimated at more than `limit` bytes.
pub fn check_size(grid: &Grid, limit: u64) -> Result<(), Error> {
    let basis_bytes = |grid: &Grid, dimension, bandlimit| {
        let bytes = |order| {
            let key = Key { dimension, bandlimit, order };
            grid.low.map_or_else(
                || family_bytes(key, grid.keep),
                |low| range_bytes(key, low, grid.keep),
            )
        };
        let reaching = order_count(dimension, bandlimit, grid.keep.order_threshold());
        match (grid.listed_orders(dimension), grid.keep) {
            (None, _) => sampled_sum(reaching, bytes),
            (Some(orders), Keep::Count(_)) => sampled_sum(orders.len(), |at| bytes(orders[at])),
            (Some(orders), Keep::MinNu(_)) => {
                sampled_sum(orders.partition_point(|&order| order < reaching), |at| {
                    bytes(orders[at])
                })
            }
        }
    };
    // Largest first, and no further than the limit, so that even a vast grid is refused at once.
    let mut total = 0.0;
    for (grid, &bandlimit) in
        grid.parts().flat_map(|grid| grid.bandlimits.iter().rev().map(move |c| (grid, c)))
    {
        total += grid
            .dimensions
            .iter()
            .map(|&dimension| basis_bytes(grid, dimension, bandlimit))
            .sum::<f64>();
        if total > limit as f64 {
            return Err(Error::TooLarge { estimate: total as u64, limit });
        }
    }
    Ok(())
}
