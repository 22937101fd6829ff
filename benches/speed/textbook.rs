//! The baseline: Clenshaw's sum as the textbook has it, a point at a time, with its constants ready.

use gpsf::Radial;
use gpsf_runtime::internal::RadialExt;

use crate::workload::terms;

pub struct Textbook {
    /// `[h_k, d_k, 1/b_{k+1}, b_{k+1}/b_{k+2}]`, with `k` descending.
    terms: Vec<[f64; 4]>,
    first: f64,
    order: i32,
}

impl Textbook {
    pub fn new(phi: &Radial<'_>) -> Self {
        let zernike = phi.key().zernike();
        let (h, b) = (phi.coefficients(), |k| zernike.b(k).hi);
        let term = |k| [h.get(k), zernike.d(k).hi, 1.0 / b(k + 1), b(k + 1) / b(k + 2)];
        let terms = (0..terms(phi)).rev().map(term).collect();
        Self { terms, first: zernike.norm_squared(0).sqrt(), order: phi.order() as i32 }
    }

    pub fn eval(&self, r: f64) -> f64 {
        let (mut next, mut after) = (0.0, 0.0);
        for &[h, d, inverse, ratio] in &self.terms {
            (next, after) = ((r * r - d) * inverse * next + (h - ratio * after), next);
        }
        next * self.first * r.powi(self.order)
    }
}
