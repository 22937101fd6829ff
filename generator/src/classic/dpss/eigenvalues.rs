//! The eigenvalues of the tridiagonal matrix that commutes with the concentration problem of `M` samples.
//!
//! D. Slepian, *Prolate spheroidal wave functions, Fourier analysis, and uncertainty, V: the discrete case*, Bell Syst. Tech. J.
//! 57 (1978), gives that matrix in the samples. In the discrete Chebyshev polynomials of `x_n = (M − 1 − 2n)/M` it is
//! `k(k+1) + c²x²`, with `c = M sin(πW)`, and only its first rows matter. So the work does not grow with `M`.

use std::ops::Range;

use gpsf_numeric::Double;

use crate::solve::window::{Commuting, ExactRow, eigenvalues};

/// The rows of the even or of the odd polynomials.
struct Gram {
    length: usize,
    c: Double,
    parity: usize,
}

impl Gram {
    fn degree(&self, row: usize) -> f64 {
        (2 * row + self.parity) as f64
    }

    /// `c² b_k²`, where `x p_k = b_{k+1} p_{k+1} + b_k p_{k−1}` and `b_k² = k² (1 − k²/M²) / (4k² − 1)`.
    fn link(&self, k: f64) -> Double {
        let length = Double::from(self.length as f64);
        let rest = (length - k.into()) * (length + k.into()) / (length * length);
        self.c * self.c * rest * (k * k).into() / (4.0 * k * k - 1.0).into()
    }
}

impl Commuting for Gram {
    fn bandlimit(&self) -> f64 {
        self.c.hi
    }

    fn size(&self) -> usize {
        (self.length - self.parity).div_ceil(2)
    }

    fn kappa(&self, row: usize) -> f64 {
        self.degree(row) * (self.degree(row) + 1.0)
    }

    fn row(&self, row: usize) -> ExactRow {
        let (k, own) = (self.degree(row), self.link(self.degree(row)));
        let coupling = if row == 0 { Double::default() } else { self.link(k - 1.0) * own };
        ExactRow { diagonal: own + self.link(k + 1.0) + self.kappa(row).into(), coupling }
    }

    /// The top of the spectrum is the mirror image of its bottom for the band `½ − W`, whose `c` is `M cos(πW)`.
    fn gap(&self, _: f64) -> f64 {
        let (length, c) = (self.length as f64, self.c.hi);
        1.0 + c.min(((length - c) * (length + c)).max(0.0).sqrt())
    }
}

/// Those of a run of tapers.
pub(super) fn of_tapers(length: usize, c: Double, indices: Range<usize>) -> Vec<Double> {
    let mut by_parity = [0, 1].map(|parity| {
        let rows = indices.clone().filter(|k| k % 2 == parity).map(|k| k / 2);
        eigenvalues(&Gram { length, c, parity }, &Vec::from_iter(rows)).into_iter()
    });
    indices.filter_map(|k| by_parity[k % 2].next()).collect()
}
