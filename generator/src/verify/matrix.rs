//! Checks functions against the matrix that they are eigenvectors of.

use gpsf_numeric::largest;
use gpsf_runtime::Radial;
use gpsf_runtime::internal::RadialExt;
use nalgebra::{DMatrix, SymmetricEigen};

/// How many rows the dense solver takes by choice.
const DENSE_ROWS: usize = 200;

/// `−B` in plain f64.
pub(crate) struct PlainOperator {
    diagonal: Vec<f64>,
    off: Vec<f64>,
}

impl PlainOperator {
    /// Rows past the longest band, by which the dense solver's truncation is harmless.
    const SPARE: usize = 2;

    pub(crate) fn new(radials: &[Radial<'_>]) -> Self {
        let (phi, c) = (radials[0], radials[0].bandlimit());
        let zernike = phi.key().zernike();
        let rows = 0..radials.iter().map(|phi| phi.coefficients().end_index()).max().unwrap_or(0)
            + Self::SPARE;
        let (diagonal, off) = rows.map(|k| zernike.operator_row(c, k).map(|x| x.hi).into()).unzip();
        Self { diagonal, off }
    }

    /// The largest entry of `(B − χ) h`, over the size of the rows that `h` spans.
    pub(crate) fn residual(&self, phi: &Radial<'_>) -> f64 {
        let (h, chi) = (phi.coefficients(), phi.eigenvalues().chi());
        let row = |k: usize| {
            (self.diagonal[k] + chi) * h.get(k)
                + self.off[k] * h.get(k.wrapping_sub(1))
                + self.off[k + 1] * h.get(k + 1)
        };
        largest((h.first_index()..h.end_index()).map(row)) / self.norm(h.end_index())
    }

    fn norm(&self, rows: usize) -> f64 {
        largest((0..rows).map(|k| self.diagonal[k] + self.off[k] + self.off[k + 1]))
    }

    /// For the first functions, the distance from nalgebra's `χ` over the matrix's norm, or from its
    /// `h` over what that norm allows, whichever is greater.
    pub(crate) fn dense(&self, radials: &[Radial<'_>]) -> Vec<f64> {
        let end = |phi: &Radial<'_>| phi.coefficients().end_index();
        let size = end(&radials[0]).max(DENSE_ROWS).min(self.off.len() - Self::SPARE) + Self::SPARE;
        let entry = |i: usize, j: usize| match i.abs_diff(j) {
            0 => self.diagonal[i],
            1 => self.off[i.max(j)],
            _ => 0.0,
        };
        let solved = SymmetricEigen::new(DMatrix::from_fn(size, size, entry));
        let mut ascending = Vec::from_iter(0..size);
        ascending.sort_by(|&i, &j| solved.eigenvalues[i].total_cmp(&solved.eigenvalues[j]));
        let lambda = |index: usize| solved.eigenvalues[ascending[index]];
        let norm = lambda(size - 1);

        let compare = |phi: &Radial<'_>| {
            let (index, h) = (phi.index(), phi.coefficients());
            let vector = solved.eigenvectors.column(ascending[index]);
            let sign = (0..size).map(|k| vector[k] * h.get(k)).sum::<f64>().signum();
            let distance = largest((0..size).map(|k| sign * vector[k] - h.get(k)));
            let gap = (lambda(index + 1) - lambda(index))
                .min(lambda(index.max(1)) - lambda(index.max(1) - 1));
            largest([phi.eigenvalues().chi() + lambda(index), distance * gap]) / norm
        };
        radials.iter().take(size - 1).take_while(|phi| end(phi) < size).map(compare).collect()
    }
}
