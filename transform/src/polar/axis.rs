//! Equally spaced nodes over a quarter turn, and the kernel that interpolates between them.

use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::Arc;

use gpsf_generator::{OwnedRadial, Solver};
use ndarray::{Array2, ArrayView2};
use rustfft::num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use crate::algebra::memory::zero_array;
use crate::error::Error;

/// Faint terms of up to this many times the degree of an axis are kept.
pub(crate) const EXCESS: f64 = 1.3;

/// The ground state on the line, whose band ends at the first alias of the highest degree.
pub(crate) struct SpreadingKernel {
    phi: OwnedRadial,
    pub width: usize,
}

impl SpreadingKernel {
    pub fn new(width: usize) -> Result<Self, Error> {
        let solver = Solver::new(1, 0.75 * PI * width as f64 - 0.05);
        Ok(Self { phi: solver.radial(0, 0).map_err(Error::failed)?, width })
    }

    /// A row of weights for each offset.
    pub fn weights(&self, offsets: &[f64]) -> Result<Vec<f64>, Error> {
        let width = self.width as f64;
        let row = |&t: &f64| (0..self.width).map(move |j| (2.0 * (j as f64 + t) - width) / width);
        let radii = Vec::from_iter(offsets.iter().flat_map(row));
        let mut weights = vec![0.0; radii.len()];
        // Not by a stencil, whose tolerance would be a tenth of the whole error allowed.
        self.phi.view().eval_into(&radii, &mut weights).map_err(Error::failed)?;
        Ok(weights)
    }
}

/// How a function goes on past an end of the quarter turn.
#[derive(Clone, Copy)]
pub(crate) enum Parity {
    Even,
    Odd,
}

impl Parity {
    pub fn of(power: usize) -> Self {
        if power.is_multiple_of(2) { Self::Even } else { Self::Odd }
    }

    fn apply(self, value: Complex64) -> Complex64 {
        if matches!(self, Self::Even) { value } else { -value }
    }
}

/// Node `i` is at the angle `(i − pad + ½) π / 2M`, so that the nodes are their own mirror images about both ends.
pub(crate) struct Axis {
    /// `M`: the nodes inside the quarter, and the highest degree. So the grid has twice the nodes that it must.
    pub quarter: usize,
    pub pad: usize,
    width: usize,
    /// For each degree, one over the kernel's transform.
    pub gains: Vec<f64>,
}

/// Where a point's weights start, and its offset there.
pub(crate) struct Footprint {
    pub first: usize,
    pub offset: f64,
}

/// `(i + ½) π / 2M` for each `i` below `M`.
pub(crate) fn quarter_angles(quarter: usize) -> impl Iterator<Item = f64> {
    (0..quarter).map(move |i| (i as f64 + 0.5) * FRAC_PI_2 / quarter as f64)
}

impl Axis {
    /// The least `M` for a degree that is even, and quick to transform.
    pub fn quarter_for(degree: usize) -> usize {
        let is_quick = |&(mut len): &usize| {
            for factor in [2, 3, 5] {
                while len.is_multiple_of(factor) {
                    len /= factor;
                }
            }
            len == 1
        };
        (degree.max(8).next_multiple_of(2)..).step_by(2).find(is_quick).unwrap_or(degree)
    }

    pub fn new(kernel: &SpreadingKernel, degree: usize) -> Result<Self, Error> {
        let (quarter, half_width) = (Self::quarter_for(degree), kernel.width as f64 / 2.0);
        let frequency = |k: usize| k as f64 * FRAC_PI_2 / quarter as f64 * half_width;
        let frequencies = Vec::from_iter((0..=(EXCESS * quarter as f64) as usize).map(frequency));
        let (phi, mut gains) = (kernel.phi.view(), frequencies.clone());
        phi.fourier_transform_into(&frequencies, &mut gains).map_err(Error::failed)?;
        gains.iter_mut().for_each(|gain| *gain = 1.0 / (half_width * *gain));
        Ok(Self { quarter, pad: kernel.width.div_ceil(2), width: kernel.width, gains })
    }

    /// The nodes, with those past both ends.
    pub fn len(&self) -> usize {
        self.quarter + 2 * self.pad
    }

    /// The number of a node within the whole turn, from the first inside the quarter.
    pub fn in_turn(&self, node: usize) -> usize {
        (node + 4 * self.quarter - self.pad) % (4 * self.quarter)
    }

    /// For an angle from 0 to π/2.
    pub fn locate(&self, angle: f64) -> Footprint {
        let left_end = angle / FRAC_PI_2 * self.quarter as f64 - (self.width as f64 + 1.0) / 2.0;
        let first = left_end.ceil();
        Footprint { first: (first + self.pad as f64) as usize, offset: first - left_end }
    }

    pub fn deconvolver(&self) -> Deconvolver<'_> {
        let mut planner = FftPlanner::new();
        let forward = planner.plan_fft_forward(4 * self.quarter);
        let inverse = planner.plan_fft_inverse(4 * self.quarter);
        Deconvolver { axis: self, forward, inverse }
    }
}

pub(crate) struct Deconvolver<'a> {
    axis: &'a Axis,
    forward: Arc<dyn Fft<f64>>,
    inverse: Arc<dyn Fft<f64>>,
}

impl Deconvolver<'_> {
    /// From functions at the nodes inside the quarter, a row each, to what the kernel interpolates to them, at all nodes.
    pub fn apply(
        &self,
        functions: ArrayView2<'_, f64>,
        [at_start, at_end]: [Parity; 2],
    ) -> Result<Array2<f64>, Error> {
        let (axis, len) = (self.axis, 4 * self.axis.quarter);
        let mut result = zero_array((functions.nrows(), axis.len()))?;
        let room =
            self.forward.get_inplace_scratch_len().max(self.inverse.get_inplace_scratch_len());
        let (mut turn, mut scratch) = (vec![Complex64::ZERO; len], vec![Complex64::ZERO; room]);
        // Two at a time, as the real and the imaginary part.
        for first in (0..functions.nrows()).step_by(2) {
            let second = (first + 1).min(functions.nrows() - 1);
            for (i, (&re, &im)) in
                functions.row(first).iter().zip(functions.row(second)).enumerate()
            {
                let (value, mirrored) =
                    (Complex64::new(re, im), at_end.apply(Complex64::new(re, im)));
                (turn[i], turn[len / 2 - 1 - i]) = (value, mirrored);
                (turn[len - 1 - i], turn[len / 2 + i]) =
                    (at_start.apply(value), at_start.apply(mirrored));
            }

            self.forward.process_with_scratch(&mut turn, &mut scratch);
            let scale = 1.0 / len as f64;
            for (k, term) in turn.iter_mut().enumerate() {
                *term *= axis.gains.get(k.min(len - k)).unwrap_or(&0.0) * scale;
            }
            self.inverse.process_with_scratch(&mut turn, &mut scratch);

            let nodes = || turn[len - axis.pad..].iter().chain(&turn);
            result
                .row_mut(second)
                .iter_mut()
                .zip(nodes())
                .for_each(|(entry, value)| *entry = value.im);
            result
                .row_mut(first)
                .iter_mut()
                .zip(nodes())
                .for_each(|(entry, value)| *entry = value.re);
        }
        Ok(result)
    }
}
