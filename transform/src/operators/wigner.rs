//! The quarter turn about `y`, which takes `z` to `x`, on the real harmonics of one order.
//!
//! Its entries are Wigner's `d(π/2)`. Each column follows by a recurrence from its last entry, which is the way in which
//! it grows, and so is stable. The method is from S. Trapani and J. Navaza, Acta Cryst. A62 (2006).

use std::f64::consts::FRAC_1_SQRT_2;

use ndarray::Array2;

/// Cosines go to cosines and sines to sines. Both matrices are indexed by `m`, from 0.
pub(crate) fn quarter_turn(order: usize) -> [Array2<f64>; 2] {
    // e = (−1)^(m+m′) d, with a row of zeros after the last. Within the limits on size, 2^−N does not underflow.
    let mut e = Array2::zeros((order + 2, order + 1));
    e[[order, order]] = 0.5f64.powi(order as i32);
    for m in (1..=order).rev() {
        e[[order, m - 1]] = e[[order, m]] * ((order + m) as f64 / (order - m + 1) as f64).sqrt();
    }
    let ladder = |row: usize| (((order + row) * (order + 1 - row)) as f64).sqrt();
    for row in (1..=order).rev() {
        let (ahead, behind) = (ladder(row), ladder(row + 1));
        for m in 0..=order {
            e[[row - 1, m]] = -(2.0 * m as f64 * e[[row, m]] + behind * e[[row + 1, m]]) / ahead;
        }
    }

    // The cosine of m = 0 has a norm of its own, and there is no such sine.
    [FRAC_1_SQRT_2, 0.0].map(|at_zero| {
        let (parity, norm) =
            (usize::from(at_zero == 0.0), |m: usize| if m == 0 { at_zero } else { 1.0 });
        Array2::from_shape_fn((order + 1, order + 1), |(row, m)| {
            // Far smaller entries could make subnormal products, which are slow.
            let is_there = (order + row + m) % 2 == parity && f64::abs(e[[row, m]]) > 1e-30;
            if is_there { 2.0 * e[[row, m]] * norm(row) * norm(m) } else { 0.0 }
        })
    })
}
