//! Rotations and mirrors of coefficients. The arithmetic is in f64.
//!
//! A turn about `z` mixes only the cosine and the sine of each frequency. Any rotation of a ball is three such turns,
//! with a quarter turn about `y` before the second and after it.

use std::f64::consts::TAU;

use gpsf_numeric::largest;
use ndarray::{Array2, ArrayViewMut2};
use rayon::prelude::*;

use crate::algebra::number::Scalar;
use crate::algebra::product::product;
use crate::error::Error;
use crate::functions::{Functions, Order, Shape};
use crate::operators::wigner::quarter_turn;
use crate::watch::Watch;

/// How far `RᵀR` may be from the identity. A matrix that was rounded to f32 passes.
const SKEW: f64 = 1e-5;

/// An orthogonal map, as steps that are taken in this order.
#[derive(Clone, Copy)]
pub(crate) struct Motion {
    /// In a disk, `y → −y`. In a ball, `p → −p`.
    is_mirrored: bool,
    /// Turns about `z` and then about `x`, in a ball.
    tilt: Option<[f64; 2]>,
    /// A last turn about `z`.
    turn: f64,
}

impl Motion {
    pub fn turn(angle: f64) -> Self {
        Self { is_mirrored: false, tilt: None, turn: angle % TAU }
    }

    /// From a finite matrix, by rows.
    pub fn of(shape: Shape, matrix: &[f64], item: usize) -> Result<Self, Error> {
        let side = shape.dimension();
        let product = |i: usize, j: usize| {
            (0..side).map(|k| matrix[k * side + i] * matrix[k * side + j]).sum::<f64>()
        };
        let skew = largest(
            (0..side * side)
                .map(|at| product(at / side, at % side) - f64::from(at / side == at % side)),
        );
        if skew > SKEW || skew.is_nan() {
            return Err(Error::Invalid(format!(
                "matrix {item} is not orthogonal: its transpose times itself is {skew:.1e} from the identity"
            )));
        }
        Ok(match *matrix {
            [a, b, c, d] => Self { is_mirrored: a * d < b * c, tilt: None, turn: c.atan2(a) },
            _ => {
                Self::in_space(std::array::from_fn(|i| std::array::from_fn(|j| matrix[3 * i + j])))
            }
        })
    }

    fn in_space(matrix: [[f64; 3]; 3]) -> Self {
        let minor = |j: usize| {
            matrix[1][(j + 1) % 3] * matrix[2][(j + 2) % 3]
                - matrix[1][(j + 2) % 3] * matrix[2][(j + 1) % 3]
        };
        let is_mirrored = (0..3).map(|j| matrix[0][j] * minor(j)).sum::<f64>() < 0.0;
        let [[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]] =
            matrix.map(|row| row.map(|entry| if is_mirrored { -entry } else { entry }));

        // Each row is a multiple of the quaternion. Through the largest, the angles stay right however small the tilt is.
        let multiples = [
            [1.0 + xx + yy + zz, zy - yz, xz - zx, yx - xy],
            [zy - yz, 1.0 + xx - yy - zz, xy + yx, xz + zx],
            [xz - zx, xy + yx, 1.0 - xx + yy - zz, yz + zy],
            [yx - xy, xz + zx, yz + zy, 1.0 - xx - yy + zz],
        ];
        let best = (0..4).max_by(|&i, &j| multiples[i][i].total_cmp(&multiples[j][j])).unwrap_or(0);
        let [w, x, y, z] = multiples[best];
        let (half_sum, half_difference) = (z.atan2(w), y.atan2(x));
        let tilt = [half_sum - half_difference, 2.0 * x.hypot(y).atan2(w.hypot(z))];
        Self { is_mirrored, tilt: Some(tilt), turn: half_sum + half_difference }
    }
}

/// The sine and cosine of `frequency · angle`, with the rounding of that product put right.
fn phase(frequency: usize, angle: f64) -> (f64, f64) {
    let rounded = frequency as f64 * angle;
    let (rest, (sin, cos)) = ((frequency as f64).mul_add(angle, -rounded), rounded.sin_cos());
    (sin + rest * cos, cos - rest * sin)
}

fn turned([a, b]: [f64; 2], (sin, cos): (f64, f64)) -> [f64; 2] {
    [a * cos - b * sin, a * sin + b * cos]
}

/// Moves each item by its own motion.
pub(crate) fn apply<T: Scalar>(
    functions: &Functions,
    coefficients: &mut [T],
    motions: &[Motion],
    watch: Watch<'_>,
) -> Result<(), Error> {
    let start_task = watch.tally(functions.orders().len());
    let by_order = functions.split(coefficients).into_par_iter().zip(functions.orders());
    by_order.with_max_len(4).try_for_each(|(items, order)| {
        start_task()?;
        match functions.shape {
            Shape::Disk => move_in_plane(order, items, motions),
            Shape::Ball => move_in_space(order, items, motions),
        }
        Ok(())
    })
}

fn move_in_plane<T: Scalar>(order: &Order, mut items: ArrayViewMut2<'_, T>, motions: &[Motion]) {
    for (mut item, motion) in items.rows_mut().into_iter().zip(motions) {
        let phase = phase(order.order, motion.turn);
        let sign = if motion.is_mirrored { -1.0 } else { 1.0 };
        for cosine in (0..item.len()).step_by(2).filter(|_| order.order > 0) {
            let pair = [item[cosine].wide(), sign * item[cosine + 1].wide()];
            [item[cosine], item[cosine + 1]] = turned(pair, phase).map(T::nearest);
        }
    }
}

/// The cosines and the sines of one order of a ball, with a row for each `n` and a column for each `m`.
struct OrderParts([Array2<f64>; 2]);

impl OrderParts {
    fn turn(&mut self, angle: f64) {
        let [cosines, sines] = &mut self.0;
        let phases = Vec::from_iter((0..cosines.ncols()).map(|m| phase(m, angle)));
        for ((cosine, sine), &phase) in cosines.iter_mut().zip(sines).zip(phases.iter().cycle()) {
            [*cosine, *sine] = turned([*cosine, *sine], phase);
        }
    }

    /// A turn about `x`, which is one about `z` between a quarter turn and its inverse.
    fn tilt(&mut self, quarter: &[Array2<f64>; 2], angle: f64) {
        self.0 = [0, 1].map(|part| product(self.0[part].view(), quarter[part].view()));
        self.turn(angle);
        self.0 = [0, 1].map(|part| product(self.0[part].view(), quarter[part].t()));
    }
}

fn move_in_space<T: Scalar>(order: &Order, mut items: ArrayViewMut2<'_, T>, motions: &[Motion]) {
    let place = |part: usize, (n, m): (usize, usize)| {
        (m > 0 || part == 0).then(|| n * order.harmonics + (2 * m + part).saturating_sub(1))
    };
    let mut quarter = None;
    for (mut item, motion) in items.rows_mut().into_iter().zip(motions) {
        let sign = if motion.is_mirrored && order.order % 2 == 1 { -1.0 } else { 1.0 };
        let read = |part| {
            Array2::from_shape_fn((order.count, order.order + 1), |at| {
                place(part, at).map_or(0.0, |at| sign * item[at].wide())
            })
        };
        let mut harmonics = OrderParts([0, 1].map(read));
        if let Some([about_z, about_x]) = motion.tilt {
            harmonics.turn(about_z);
            harmonics.tilt(quarter.get_or_insert_with(|| quarter_turn(order.order)), about_x);
        }
        harmonics.turn(motion.turn);

        for (part, values) in harmonics.0.iter().enumerate() {
            for (at, &value) in values.indexed_iter() {
                if let Some(at) = place(part, at) {
                    item[at] = T::nearest(value);
                }
            }
        }
    }
}
