//! Chooses which coefficients to store, by what each term adds to `Φ` and to `Φ′`.
//!
//! A cut at a fixed `|h_k|` is not enough. In high dimension `R_k` grows fast near the origin, and
//! for tiny `c` all of the ground state's derivative comes from an `h_1` far below 1e-16.

use std::ops::Range;

use crate::solve::operator::Operator;

/// Entries at least this large are always stored.
const ALWAYS: f64 = 1e-16;
/// The share of the promised error that the first term left out may take.
const SHARE: f64 = 1.0 / 40.0;

/// The part of `h` to store.
pub(crate) struct Band {
    pub stored: Range<usize>,
    /// Entries from here on matter only to derivatives.
    pub value_end: usize,
}

pub(crate) fn cut(operator: &Operator, index: usize, h: &[f64]) -> Band {
    let (key, rows) = (operator.key, &operator.rows[..h.len()]);
    let order = key.order as f64;
    let term = |k: usize| h[k].abs() * rows[k].peak;

    // The largest term stands for max|Φ|. The norm of rΦ′ comes from its expansion.
    let (mut height, mut tail, mut slope_squared) = (0.0, 0.0, 0.0);
    let mut degree = order + 2.0 * h.len() as f64;
    for (k, (h, row)) in h.iter().zip(rows).enumerate().rev() {
        degree -= 2.0;
        let (term, entry) = (h.abs() * row.peak, degree * h + row.norm * tail);
        height = if term > height { term } else { height };
        slope_squared += entry * entry;
        tail = (tail + row.norm * h) * operator.zernike.rim_shrink(k);
    }
    // Two floors for max|Φ′|: that norm, and with no weight, the fall of Φ from its peak to its mean square, √D.
    let root = (key.dimension as f64).sqrt();
    let fall = if key.has_weight() { 0.0 } else { height / 10.0 - root };
    let slope = f64::max(root * slope_squared.sqrt(), fall);

    let share = SHARE * key.error_budget(index);
    let for_value = |&k: &usize| h[k].abs() >= ALWAYS || term(k) > share * height;
    let for_slope = |&k: &usize| term(k) * operator.steepness(k) > 10.0 * share * slope;
    let value_end = (0..h.len()).rfind(for_value).map_or(h.len(), |k| k + 1);
    let start = (0..value_end).find(|k| for_value(k) || for_slope(k)).unwrap_or(0);
    let end = (value_end..h.len()).rfind(for_slope).map_or(value_end, |k| k + 1);
    Band { stored: start..end, value_end }
}
