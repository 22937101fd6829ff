//! The expansion of `Φ`, and of `rΦ′`, in Zernike polynomials.

use gpsf_numeric::sqrt;

use crate::error::Error;
use crate::series::radii::check_length;
use crate::series::zernike::Zernike;

/// The vector `h` in `Φ = Σ h_k R_k`, where `R_k(r) = (−1)^k √(2(2k+a+1)) r^N P_k^(a,0)(1 − 2r²)`
/// and `a = N + D/2 − 1`. With a weight, `R_k` is the same with `P_k^(a,μ)`, scaled to unit norm under that weight.
///
/// It has unit norm. Only a band is stored: each entry outside it is below 1e-16, and too small to
/// affect the accuracy of `Φ`, `φ` or `Φ′`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Coefficients<'a> {
    pub(crate) first: usize,
    pub(crate) values: &'a [f64],
}

impl<'a> Coefficients<'a> {
    /// The `k` of the first stored entry.
    pub fn first_index(&self) -> usize {
        self.first
    }

    /// One past the `k` of the last stored entry.
    pub fn end_index(&self) -> usize {
        self.first + self.values.len()
    }

    /// The stored entries.
    pub fn values(&self) -> &'a [f64] {
        self.values
    }

    /// `h_k`: zero outside the band.
    pub fn get(&self, k: usize) -> f64 {
        k.checked_sub(self.first).and_then(|at| self.values.get(at)).copied().unwrap_or(0.0)
    }

    /// Expands `rΦ′`, by `r R_k′ = (2k+N) R_k + (2(s+1) / R_k(1)) Σ_{j<k} R_j(1) R_j`.
    pub(crate) fn differentiate(
        &self,
        zernike: Zernike,
        order: usize,
        output: &mut [f64],
    ) -> Result<(), Error> {
        check_length(self.end_index(), output)?;
        let mut tail = 0.0;
        for (k, entry) in output.iter_mut().enumerate().rev() {
            let (h, rim) = (self.get(k), sqrt(zernike.norm_squared(k)));
            *entry = (2 * k + order) as f64 * h + rim * tail;
            tail = (tail + rim * h) * zernike.rim_shrink(k);
        }
        Ok(())
    }
}
