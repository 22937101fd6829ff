//! An orthogonal matrix as a mirror and Euler angles.

use std::f64::consts::TAU;
use std::fmt;
use std::ops::{Add, Mul, Sub};

use gpsf_numeric::largest;

use crate::error::Error;
use crate::functions::Shape;

/// How far `RᵀR` may be from the identity. A matrix that was rounded to f32 passes.
const SKEW: f64 = 1e-5;

/// An orthogonal map, as steps that are taken in this order.
#[derive(Clone, Copy)]
pub(crate) struct Motion {
    /// In a disk, `y → −y`. In a ball, `p → −p`.
    pub is_mirrored: bool,
    /// Turns about `z` and then about `x`, in a ball.
    pub tilt: Option<[f64; 2]>,
    /// A last turn about `z`.
    pub turn: f64,
}

impl Motion {
    pub fn turn(angle: f64) -> Self {
        Self { is_mirrored: false, tilt: None, turn: angle % TAU }
    }

    /// From a finite matrix, by rows. An error calls it by `name`.
    pub fn of(shape: Shape, matrix: &[f64], name: fmt::Arguments<'_>) -> Result<Self, Error> {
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
                "{name} is not orthogonal: its transpose times itself is {skew:.1e} from the identity, \
                 and may be at most {SKEW:e} from it"
            )));
        }
        Ok(match *matrix {
            [a, b, c, d] => Self { is_mirrored: a * d < b * c, tilt: None, turn: c.atan2(a) },
            _ => {
                Self::in_space(std::array::from_fn(|i| std::array::from_fn(|j| matrix[3 * i + j])))
            }
        })
    }

    /// What its mirror multiplies the functions of one order of a ball by.
    pub fn sign(&self, order: usize) -> f64 {
        if self.is_mirrored && order % 2 == 1 { -1.0 } else { 1.0 }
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
pub(crate) fn phase(frequency: usize, angle: f64) -> (f64, f64) {
    let rounded = frequency as f64 * angle;
    let (rest, (sin, cos)) = ((frequency as f64).mul_add(angle, -rounded), rounded.sin_cos());
    (sin + rest * cos, cos - rest * sin)
}

#[inline(always)]
pub(crate) fn turned<V>([a, b]: [V; 2], (sin, cos): (V, V)) -> [V; 2]
where
    V: Copy + Add<Output = V> + Sub<Output = V> + Mul<Output = V>,
{
    [a * cos - b * sin, a * sin + b * cos]
}
