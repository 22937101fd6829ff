//! The quarter turn about `y`, which takes `z` to `x`, on the real harmonics of one order.
//!
//! Its entries are Wigner's `d(π/2)`. Each column follows by a recurrence from its last entry, which is the way in which
//! it grows, and so is stable. The method is from S. Trapani and J. Navaza, Acta Cryst. A62 (2006).

use std::f64::consts::FRAC_1_SQRT_2;

use ndarray::{Array2, ArrayView2, ArrayView3, ArrayViewMut2, ArrayViewMut3, s};

use crate::algebra::product::overwrite;

/// It takes cosines to cosines and sines to sines. Each of those, with an even or an odd frequency, comes from frequencies
/// of one parity alone. So only a quarter of its entries are kept. It acts on the terms of `tilt.rs`.
pub(crate) struct QuarterTurn {
    order: usize,
    /// For each part, and each parity before the turn: a row for each such frequency, and a column for each after it.
    blocks: [[Array2<f64>; 2]; 2],
}

const CLASSES: [[usize; 2]; 4] = [[0, 0], [0, 1], [1, 0], [1, 1]];

impl QuarterTurn {
    pub fn new(order: usize) -> Self {
        // The cosine of m = 0 has a norm of its own, and there is no such sine.
        let (e, norm) = (
            entries(order),
            |part: usize, m: usize| if m > 0 { 1.0 } else { [FRAC_1_SQRT_2, 0.0][part] },
        );
        let block = |part: usize, before: usize| {
            let after = (order + part + before) % 2;
            let shape = [before, after].map(|parity| (order + 1 - parity).div_ceil(2));
            Array2::from_shape_fn(shape, |(i, j)| {
                let (row, m) = (before + 2 * i, after + 2 * j);
                // Far smaller entries could make subnormal products, which are slow.
                if e[[row, m]].abs() > 1e-30 {
                    2.0 * e[[row, m]] * norm(part, row) * norm(part, m)
                } else {
                    0.0
                }
            })
        };
        Self { order, blocks: [0, 1].map(|part| [0, 1].map(|parity| block(part, parity))) }
    }

    pub fn apply(&self, terms: ArrayView3<'_, f64>, mut turned: ArrayViewMut3<'_, f64>) {
        for [part, parity] in CLASSES {
            self.apply_to([part, parity], terms.slice(s![part, parity..;2, ..]), turned.view_mut());
        }
    }

    pub fn undo(&self, turned: ArrayView3<'_, f64>, mut terms: ArrayViewMut3<'_, f64>) {
        for [part, parity] in CLASSES {
            self.undo_into([part, parity], turned, terms.slice_mut(s![part, parity..;2, ..]));
        }
    }

    /// Turns the `rows` of one part and parity, and writes those of `turned` that they go to.
    pub fn apply_to(
        &self,
        [part, parity]: [usize; 2],
        rows: ArrayView2<'_, f64>,
        mut turned: ArrayViewMut3<'_, f64>,
    ) {
        let after = (self.order + part + parity) % 2;
        overwrite(self.blocks[part][parity].t(), rows, turned.slice_mut(s![part, after..;2, ..]));
    }

    /// Writes the `rows` of one part and parity, as they were before the turn.
    pub fn undo_into(
        &self,
        [part, parity]: [usize; 2],
        turned: ArrayView3<'_, f64>,
        rows: ArrayViewMut2<'_, f64>,
    ) {
        let after = (self.order + part + parity) % 2;
        overwrite(self.blocks[part][parity].view(), turned.slice(s![part, after..;2, ..]), rows);
    }
}

/// `(−1)^(m+m′) d`, with a row of zeros after the last. Within the limits on size, `2^−N` does not underflow.
fn entries(order: usize) -> Array2<f64> {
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
    e
}
