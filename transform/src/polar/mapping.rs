//! The radius as a function of the angle `ϑ`: `r = asin(α sin ϑ) / asin α`.
//!
//! With `α = 0` that is `sin ϑ`, in which a polynomial is a trigonometric one, but whose nodes crowd at the rim. A larger
//! `α` spreads them out, as in D. Kosloff and H. Tal-Ezer, J. Comput. Phys. 104 (1993). Bandlimited functions then need
//! a third fewer.

use std::f64::consts::TAU;

use gpsf_runtime::internal::SpanExt;
use rustfft::FftPlanner;
use rustfft::num_complex::Complex64;

use crate::functions::Functions;
use crate::polar::axis::EXCESS;

const STRETCHES: [f64; 5] = [0.8, 0.9, 0.95, 0.98, 0.99];
/// Terms below this may lie past an axis's degree, where they are less well interpolated.
const FAINT: f64 = 1e-5;

/// `α`.
#[derive(Clone, Copy)]
pub(crate) struct Mapping(f64);

impl Mapping {
    pub const SINE: Self = Self(0.0);

    pub fn radius(self, angle: f64) -> f64 {
        if self.0 == 0.0 { angle.sin() } else { (self.0 * angle.sin()).asin() / self.0.asin() }
    }

    /// The angle of the radius `r`, whose `√(1 − r²)` is `rest`. Both may have the same factor.
    pub fn angle(self, r: f64, rest: f64) -> f64 {
        if self.0 == 0.0 {
            return r.atan2(rest);
        }
        ((self.0.asin() * r / r.hypot(rest)).sin() / self.0).min(1.0).asin()
    }

    /// The mapping with the least degree for these functions, and that degree.
    pub fn best(functions: &Functions, negligible: f64) -> (Self, usize) {
        let stretched =
            STRETCHES.map(Self).map(|mapping| (mapping, mapping.degree(functions, negligible)));
        let exact = (Self::SINE, functions.span.degree(negligible));
        stretched.into_iter().fold(exact, |best, other| if other.1 < best.1 { other } else { best })
    }

    /// That of the fastest wave. A function's waves add up to about `1/|ν|` times its size, so with a small truncation
    /// rounding hides what must be negligible, and the result is large.
    fn degree(self, functions: &Functions, negligible: f64) -> usize {
        let len = (8 * functions.bandlimit as usize + 1024).next_power_of_two();
        let wave = |at: usize| {
            Complex64::cis(functions.bandlimit * self.radius(TAU * at as f64 / len as f64))
        };
        let mut terms = Vec::from_iter((0..len).map(wave));
        FftPlanner::new().plan_fft_forward(len).process(&mut terms);

        let last_above = |least: f64| {
            terms[..len / 2]
                .iter()
                .rposition(|term| term.norm() > least * functions.least_nu() * len as f64)
        };
        let (faint, negligible) =
            (last_above(FAINT).unwrap_or(len), last_above(negligible).unwrap_or(len));
        faint.max((negligible as f64 / EXCESS).ceil() as usize)
    }
}
