//! Between the cells of rings and their circular harmonics. A ring's lanes are laid end to end round the circle, and
//! two rings go through one FFT, as its real and its imaginary part.

use std::f64::consts::{FRAC_PI_4, PI};
use std::sync::Arc;

use rustfft::num_complex::{Complex, Complex64};
use rustfft::{Fft, FftPlanner};

use crate::algebra::number::Number;
use crate::error::Error;
use crate::polar::axis::{Axis, Kernel};
use crate::polar::scatter::{Cell, LANES};
use crate::sums::mirror::Mirror;

/// Of one order on two rings: both cosines, and both sines.
pub(crate) type Harmonics<T> = [[T; 2]; 2];

pub(crate) struct Circle<T> {
    pub axis: Axis,
    /// For each column, the node of the whole turn that each lane stands for.
    nodes: Vec<[u32; LANES]>,
    /// For each order, half of what takes a term of a ring's FFT to `cos − i sin`.
    factors: Vec<Complex<T>>,
    forward: Arc<dyn Fft<T>>,
    inverse: Arc<dyn Fft<T>>,
}

/// One thread's buffers.
pub(crate) struct Turn<'a, T> {
    circle: &'a Circle<T>,
    values: Vec<Complex<T>>,
    scratch: Vec<Complex<T>>,
}

impl<T: Number> Circle<T> {
    pub fn new(kernel: &Kernel, orders: usize, planner: &mut FftPlanner<T>) -> Result<Self, Error> {
        let axis = Axis::new(kernel, orders - 1)?;
        let quarter = axis.quarter;
        let lanes = |column| {
            std::array::from_fn(|lane| Mirror(lane).node(quarter, axis.in_turn(column)) as u32)
        };
        let factor = |order: usize| {
            let norm = (if order == 0 { 2.0 * PI } else { PI }).sqrt();
            // The nodes lie half a step from the angle 0.
            let exact = Complex64::from_polar(
                axis.gains[order] / norm / 2.0,
                -(order as f64) * FRAC_PI_4 / quarter as f64,
            );
            Complex::new(T::nearest(exact.re), T::nearest(exact.im))
        };
        Ok(Self {
            nodes: (0..quarter / 2 + 2 * axis.pad).map(lanes).collect(),
            factors: (0..orders).map(factor).collect(),
            forward: planner.plan_fft_forward(4 * quarter),
            inverse: planner.plan_fft_inverse(4 * quarter),
            axis,
        })
    }

    /// Those of an eighth of a turn, with some past both ends.
    pub fn columns(&self) -> usize {
        self.nodes.len()
    }

    pub fn turn(&self) -> Turn<'_, T> {
        let scratch =
            self.forward.get_inplace_scratch_len().max(self.inverse.get_inplace_scratch_len());
        Turn {
            circle: self,
            values: vec![Complex::default(); self.forward.len()],
            scratch: vec![Complex::default(); scratch],
        }
    }
}

fn part<T>(value: &mut Complex<T>, ring: usize) -> &mut T {
    if ring == 0 { &mut value.re } else { &mut value.im }
}

impl<T: Number> Turn<'_, T> {
    /// Takes the first ring of two, or the second.
    pub fn put(&mut self, ring: usize, cells: &[Cell<T>]) {
        for (cell, nodes) in cells.iter().zip(&self.circle.nodes) {
            cell.iter()
                .zip(nodes)
                .for_each(|(&value, &node)| *part(&mut self.values[node as usize], ring) += value);
        }
    }

    /// Gives the leading harmonics of the rings that were put, and forgets those.
    pub fn analyze(&mut self, harmonics: &mut [Harmonics<T>]) {
        self.circle.forward.process_with_scratch(&mut self.values, &mut self.scratch);
        let opposites = self.values[..1].iter().chain(self.values.iter().rev());
        let terms = self.values.iter().zip(opposites).zip(&self.circle.factors);
        terms.zip(harmonics).for_each(|(((term, opposite), factor), harmonics)| {
            // The second ring's is i times too large.
            let (first, second) =
                ((term + opposite.conj()) * factor, (term - opposite.conj()) * factor);
            *harmonics = [[first.re, second.im], [-first.im, second.re]];
        });
        self.values.fill(Complex::default());
    }

    /// The transposes of those two.
    pub fn synthesize(&mut self, harmonics: &[Harmonics<T>]) {
        self.values.fill(Complex::default());
        let len = self.values.len();
        for (order, ([cos, sin], factor)) in harmonics.iter().zip(&self.circle.factors).enumerate()
        {
            let (first, second) = (
                Complex::new(cos[0], -sin[0]) * factor.conj(),
                Complex::new(sin[1], cos[1]) * factor.conj(),
            );
            let opposite = if order == 0 { 0 } else { len - order };
            self.values[order] = first + second;
            self.values[opposite] += (first - second).conj();
        }
        self.circle.inverse.process_with_scratch(&mut self.values, &mut self.scratch);
    }

    pub fn take(&mut self, ring: usize, cells: &mut [Cell<T>]) {
        for (cell, nodes) in cells.iter_mut().zip(&self.circle.nodes) {
            cell.iter_mut()
                .zip(nodes)
                .for_each(|(value, &node)| *value = *part(&mut self.values[node as usize], ring));
        }
    }
}
