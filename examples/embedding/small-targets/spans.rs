//! The calls on spans and fields, and the Cartesian gradients, for bases that take different paths through the code.
//!
//! Whatever a call needs is made out of line and kept on the heap, so that it adds little to the stack of that call.

use alloc::{vec, vec::Vec};

use gpsf_runtime::{Basis, Error, Field, Harmonics, Radial, Span, include_table};

use crate::Call;

/// More than a microcontroller takes in one chunk.
const POINTS: usize = 17;

/// Every call for one basis.
macro_rules! calls {
    ($name:literal, $case:expr) => {
        &[
            (concat!($name, "/span"), || Ok(summary(&Vec::from_iter($case.span()?.abs_nu())))),
            (concat!($name, "/matrix"), || $case.matrix(1, Span::matrix_into)),
            (concat!($name, "/gradient-matrix"), || {
                $case.matrix($case.dimension, Span::gradient_matrix_into)
            }),
            (concat!($name, "/adjoint"), || $case.adjoint()),
            (concat!($name, "/field"), || Ok(summary($case.field(OUTSIDE)?.coefficients()))),
            (concat!($name, "/values"), || $case.of_field(INSIDE, 1, Field::eval_into)),
            (concat!($name, "/gradients"), || {
                $case.of_field(INSIDE, $case.dimension, Field::gradient_into)
            }),
            (concat!($name, "/values-outside"), || $case.of_field(OUTSIDE, 1, Field::eval_into)),
            (concat!($name, "/gradients-outside"), || {
                $case.of_field(OUTSIDE, $case.dimension, Field::gradient_into)
            }),
            (concat!($name, "/harmonic-gradient"), || {
                $case.of_psi(INSIDE, |phi, points, gradients| {
                    Harmonics::new(phi.dimension(), phi.order())?.gradient_into(points, gradients)
                })
            }),
            (concat!($name, "/psi-gradient"), || {
                $case.of_psi(INSIDE, |phi, points, gradients| {
                    phi.ball_gradient_into(points, gradients)
                })
            }),
            (concat!($name, "/psi-gradient-extended"), || {
                $case.of_psi(OUTSIDE, |phi, points, gradients| {
                    phi.extended().ball_gradient_into(points, gradients)
                })
            }),
        ]
    };
}

/// With these weights, a field adds up its functions one by one near the rim. `D` = 64 has the deepest recursion.
pub const CALLS: &[&[(&str, Call)]] = &[
    calls!("D1", Case { dimension: 1, weight: 0.0, min_nu: 0.1 }),
    calls!("D2", Case { dimension: 2, weight: 0.0, min_nu: 0.16 }),
    calls!("D3", Case { dimension: 3, weight: 0.0, min_nu: 0.1 }),
    calls!("D64", Case { dimension: 64, weight: 0.0, min_nu: 1e-28 }),
    calls!("D1-weight", Case { dimension: 1, weight: 30.0, min_nu: 0.26 }),
    calls!("D2-weight", Case { dimension: 2, weight: 30.0, min_nu: 0.3 }),
    calls!("D3-weight", Case { dimension: 3, weight: 30.0, min_nu: 0.26 }),
    calls!("D64-weight", Case { dimension: 64, weight: 30.0, min_nu: 6e-6 }),
];

/// The radii of the points are spread up to one of these.
const INSIDE: f64 = 0.999;
const OUTSIDE: f64 = 2.0;

/// A method that takes points and fills an output.
type Fill<T> = fn(&T, &[f64], &mut [f64]) -> Result<(), Error>;

struct Case {
    dimension: usize,
    weight: f64,
    /// Large enough that the table has every function of the span.
    min_nu: f64,
}

impl Case {
    #[inline(never)]
    fn basis(&self) -> Result<Basis<'static>, Error> {
        match self.weight {
            0.0 => include_table!("plain.gpsf")?.basis(self.dimension, 4.0),
            mu => include_table!("weighted.gpsf")?.basis_with_weight(self.dimension, 100.0, mu),
        }
    }

    #[inline(never)]
    fn span(&self) -> Result<Span, Error> {
        self.basis()?.span(self.min_nu)
    }

    #[inline(never)]
    fn field(&self, reach: f64) -> Result<Field, Error> {
        let span = self.span()?;
        let field = span.field(&Vec::from_iter(span.abs_nu()))?;
        if reach > 1.0 { field.extended() } else { Ok(field) }
    }

    #[inline(never)]
    fn points(&self, reach: f64) -> Vec<f64> {
        let dimension = self.dimension;
        // The points lie on diagonals, where every coordinate has the same size.
        let diagonal = match dimension {
            1 => 1.0,
            2 => core::f64::consts::FRAC_1_SQRT_2,
            3 => 0.577_350_269_189_625_7,
            _ => 0.125,
        };
        Vec::from_iter((0..POINTS * dimension).map(|at| {
            let radius = reach * (at / dimension + 1) as f64 / POINTS as f64;
            radius * if at % 5 == 0 { -diagonal } else { diagonal }
        }))
    }

    #[inline(never)]
    fn matrix(&self, axes: usize, fill: Fill<Span>) -> Result<f64, Error> {
        let span = self.span()?;
        self.filled(&span, INSIDE, span.len() * axes, fill)
    }

    #[inline(never)]
    fn adjoint(&self) -> Result<f64, Error> {
        let span = self.span()?;
        let mut sums = vec![0.0; span.len()];
        span.adjoint_into(&self.points(INSIDE), &[1.0; POINTS], &mut sums)?;
        Ok(summary(&sums))
    }

    #[inline(never)]
    fn of_field(&self, reach: f64, axes: usize, fill: Fill<Field>) -> Result<f64, Error> {
        self.filled(&self.field(reach)?, reach, axes, fill)
    }

    /// For the first function of order 1, which has `D` harmonics.
    #[inline(never)]
    fn of_psi(&self, reach: f64, fill: Fill<Radial<'static>>) -> Result<f64, Error> {
        let phi = self.basis()?.family(1)?.radial(0)?;
        self.filled(&phi, reach, self.dimension * self.dimension, fill)
    }

    /// `fill` writes `each` numbers for a point.
    fn filled<T>(&self, of: &T, reach: f64, each: usize, fill: Fill<T>) -> Result<f64, Error> {
        let mut output = vec![0.0; POINTS * each];
        core::hint::black_box(fill)(of, &self.points(reach), &mut output)?;
        Ok(summary(&output))
    }
}

/// The digits of the sum of the sizes, as a number from 1 to 2. The sum itself may be too large or too small for `cortex_m.rs` to print.
fn summary(numbers: &[f64]) -> f64 {
    let sum: f64 = numbers.iter().map(|number| number.abs()).sum();
    f64::from_bits(sum.to_bits() & ((1 << 52) - 1) | 1f64.to_bits())
}
