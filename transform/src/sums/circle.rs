//! Between the cells of rings and their circular harmonics. A ring's lanes are laid end to end round the circle, and
//! two rings go through one FFT, as its real and its imaginary part.

use std::f64::consts::{FRAC_PI_4, PI};
use std::ops::Range;
use std::sync::Arc;

use gpsf_numeric::dispatch;
use rustfft::num_complex::{Complex, Complex64};
use rustfft::{Fft, FftPlanner};

use crate::algebra::number::Scalar;
use crate::error::Error;
use crate::polar::axis::{Axis, SpreadingKernel};
use crate::polar::scatter::{LANES, Lanewise};
use crate::sums::mirror::Mirror;

/// Of one order on two rings: both cosines, and both sines.
pub(crate) type RingPair<T> = [[T; 2]; 2];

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

impl<T: Scalar> Circle<T> {
    pub fn new(
        kernel: &SpreadingKernel,
        orders: usize,
        planner: &mut FftPlanner<T>,
    ) -> Result<Self, Error> {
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

    fn lay_out(&self, [first, second]: [&[Lanewise<T>]; 2], values: &mut [Complex<T>]) {
        let (pad, eighth) = (self.axis.pad, self.axis.quarter / 2);
        let columns = |range: Range<usize>| {
            let cells = first[range.clone()].iter().zip(&second[range.clone()]);
            self.nodes[range].iter().zip(cells)
        };
        // The columns inside the eighth have each node once. Those past its ends add to them.
        for (nodes, (&re, &im)) in columns(pad..pad + eighth) {
            (0..LANES)
                .for_each(|lane| values[nodes[lane] as usize] = Complex::new(re[lane], im[lane]));
        }
        for (nodes, (re, im)) in columns(0..pad).chain(columns(pad + eighth..self.columns())) {
            (0..LANES)
                .for_each(|lane| values[nodes[lane] as usize] += Complex::new(re[lane], im[lane]));
        }
    }

    #[inline(always)]
    fn pick_up(
        &self,
        values: &[Complex<T>],
        first: &mut [Lanewise<T>],
        second: &mut [Lanewise<T>],
    ) {
        for (nodes, (re, im)) in self.nodes.iter().zip(first.iter_mut().zip(second)) {
            let mut cell = [Complex::default(); LANES];
            (0..LANES).for_each(|lane| cell[lane] = values[nodes[lane] as usize]);
            (0..LANES).for_each(|lane| (re[lane], im[lane]) = (cell[lane].re, cell[lane].im));
        }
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

impl<T: Scalar> Turn<'_, T> {
    /// Gives the leading harmonics of two rings.
    pub fn analyze(&mut self, rings: [&[Lanewise<T>]; 2], harmonics: &mut [RingPair<T>]) {
        self.circle.lay_out(rings, &mut self.values);
        self.circle.forward.process_with_scratch(&mut self.values, &mut self.scratch);
        dispatch!(_simd => self.separate(harmonics));
    }

    /// The transpose.
    pub fn synthesize(
        &mut self,
        harmonics: &[RingPair<T>],
        [first, second]: [&mut [Lanewise<T>]; 2],
    ) {
        dispatch!(_simd => self.join(harmonics));
        self.circle.inverse.process_with_scratch(&mut self.values, &mut self.scratch);
        dispatch!(_simd => self.circle.pick_up(&self.values, first, second));
    }

    #[inline(always)]
    fn separate(&self, harmonics: &mut [RingPair<T>]) {
        let of = |term: Complex<T>, opposite: Complex<T>, factor: Complex<T>| {
            // The second ring's is i times too large.
            let (first, second) =
                ((term + opposite.conj()) * factor, (term - opposite.conj()) * factor);
            [[first.re, second.im], [-first.im, second.re]]
        };
        let (values, factors) = (&self.values, &self.circle.factors);
        let Some((constant, rest)) = harmonics.split_first_mut() else { return };
        *constant = of(values[0], values[0], factors[0]);
        let terms = values[1..].iter().zip(values.iter().rev()).zip(&factors[1..]);
        for (((&term, &opposite), &factor), harmonics) in terms.zip(rest) {
            *harmonics = of(term, opposite, factor);
        }
    }

    #[inline(always)]
    fn join(&mut self, harmonics: &[RingPair<T>]) {
        let of = |[cos, sin]: RingPair<T>, factor: Complex<T>| {
            let first = Complex::new(cos[0], -sin[0]) * factor.conj();
            let second = Complex::new(sin[1], cos[1]) * factor.conj();
            (first + second, (first - second).conj())
        };
        let factors = &self.circle.factors;
        let Some((&constant, rest)) = harmonics.split_first() else {
            return self.values.fill(Complex::default());
        };
        let (term, opposite) = of(constant, factors[0]);
        self.values[0] = term + opposite;

        let (terms, above) = self.values[1..].split_at_mut(rest.len());
        let (between, opposites) = above.split_at_mut(above.len() - rest.len());
        between.fill(Complex::default());
        let places = terms.iter_mut().zip(opposites.iter_mut().rev());
        for ((term, opposite), (&harmonics, &factor)) in places.zip(rest.iter().zip(&factors[1..]))
        {
            (*term, *opposite) = of(harmonics, factor);
        }
    }
}
