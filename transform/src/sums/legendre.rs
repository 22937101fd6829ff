//! The associated Legendre functions, with unit norm in `cos θ`, deconvolved on an axis of `θ`.

use ndarray::{Array2, s};
use rayon::prelude::*;

use crate::algebra::number::Scalar;
use crate::error::Error;
use crate::polar::axis::{Axis, Parity, quarter_angles};
use crate::polar::table::PolarTable;
use crate::watch::Watch;

/// A `P_m^m` below this counts as zero, which keeps subnormals out. Within the limits on size, it could not grow to matter.
const NEGLIGIBLE: f64 = 1e-200;

/// A row for each `N` from `m` to below `orders`, by `rise(N) P_N = cos θ · P_{N−1} − rise(N−1) P_{N−2}`.
fn functions(m: usize, orders: usize, angles: &[(f64, f64)]) -> Array2<f64> {
    let rise = |n: usize| ((n * n - m * m) as f64 / (4 * n * n).abs_diff(1) as f64).sqrt();
    let norm = ((1..=m).map(|n| 1.0 + 0.5 / n as f64).product::<f64>() / 2.0).sqrt();
    let first = |&(sin, _): &(f64, f64)| {
        Some(norm * sin.powf(m as f64)).filter(|&value| value > NEGLIGIBLE).unwrap_or(0.0)
    };
    let (mut before, mut last) =
        (vec![0.0; angles.len()], Vec::from_iter(angles.iter().map(first)));

    let mut values = Array2::zeros((orders.saturating_sub(m), angles.len()));
    for (n, mut row) in (m..).zip(values.rows_mut()) {
        row.iter_mut().zip(&last).for_each(|(entry, value)| *entry = *value);
        let (behind, ahead) = (rise(n), 1.0 / rise(n + 1));
        for ((before, last), (_, cos)) in before.iter_mut().zip(&last).zip(angles) {
            *before = (cos * last - behind * *before) * ahead;
        }
        std::mem::swap(&mut before, &mut last);
    }
    values
}

/// For each `m`: the table of the `N` for which `N + m` is even, and that of the others.
pub(crate) fn tables<T: Scalar>(
    orders: usize,
    axis: &Axis,
    watch: Watch<'_>,
) -> Result<Vec<[PolarTable<T>; 2]>, Error> {
    let angles = Vec::from_iter(quarter_angles(axis.quarter).map(f64::sin_cos));
    let (deconvolver, start_task) = (axis.deconvolver(), watch.tally(orders));
    let tables = (0..orders).into_par_iter().with_max_len(1).map(|m| {
        start_task()?;
        let values = functions(m, orders, &angles);
        let table = |parity: usize| {
            let rows = values.slice(s![parity..;2, ..]);
            PolarTable::new(deconvolver.apply(rows, [Parity::of(m), Parity::of(parity)])?.view())
        };
        Ok([table(0)?, table(1)?])
    });
    tables.collect()
}
