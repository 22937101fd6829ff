//! The smooth map that carries a Gauss–Jacobi rule close to the Gaussian rule of a bandlimit.
//!
//! Let the nodes be where a phase `θ(r)` passes multiples of π. By Poisson's formula, the error on a weighted function `φ_n` is
//! then about `2 ∫ φ_n r^((D−1)/2) cos 2θ dr`. In the WKB approximation, the first function that the rule leaves out has an
//! amplitude `A` and a phase `S`, where `λ = −χ` and
//!
//! ```text
//! A⁻⁴ = (1 − r²) (λ − c²r²),        S′² = (λ − c²r²) / (1 − r²).
//! ```
//!
//! Each lower function has `2ξ` less phase, where `r = sn(2Kξ/π)` with the modulus `k = c/√λ`. All their errors vanish if `2θ − S` is the
//! conjugate function in `ξ` of `ln(r^((D−1)/2) / A)`, as in Szegő's theory of orthogonal polynomials. That logarithm is a sum of those of
//! `sn`, `cn` and `dn`, so every part has a classical Fourier series in the nome `q`.

use std::f64::consts::{FRAC_PI_2, PI};

/// The nome is below 0.45 within the limits, so this many terms give ten digits.
const TERMS: i32 = 32;
/// More than either iteration here needs.
const MAX_STEPS: usize = 40;

/// `2θ` and `r` as series in `ξ`, which runs from 0 to π/2.
pub(crate) struct PhaseMap {
    /// The mean of `d(2θ)/dξ`.
    mean_slope: f64,
    /// Pairs of a frequency and the amplitude of its sine.
    phase_ripples: Vec<(f64, f64)>,
    /// The same for a multiple of `r`.
    radius: Vec<(f64, f64)>,
}

/// The arithmetic-geometric mean of 1 and `x`.
fn mean_with_one(x: f64) -> f64 {
    (0..MAX_STEPS).fold((1.0, x), |(a, b): (f64, f64), _| (a.midpoint(b), (a * b).sqrt())).0
}

/// A sine series and its derivative.
fn sum_sines(terms: &[(f64, f64)], xi: f64) -> [f64; 2] {
    terms.iter().fold([0.0; 2], |[value, slope], &(frequency, amplitude)| {
        let (sin, cos) = libm::sincos(frequency * xi);
        [value + amplitude * sin, slope + amplitude * frequency * cos]
    })
}

impl PhaseMap {
    /// That of a rule whose first omitted function has the eigenvalue `−χ = lambda`. `None` if that function does not
    /// oscillate up to the rim, as happens when there are too few nodes for the bandlimit.
    pub fn new(dimension: usize, c: f64, lambda: f64) -> Option<Self> {
        if lambda < c * (c + 1.0) {
            return None;
        }
        let (root, power) = (lambda.sqrt(), (dimension - 1) as f64);
        // This is 2K/π.
        let stretch = 1.0 / mean_with_one((1.0 - c * c / lambda).sqrt());
        let nome = libm::exp(-PI / (stretch * mean_with_one(c / root)));

        let mut map = Self {
            mean_slope: root * stretch + dimension as f64 / 2.0,
            phase_ripples: Vec::new(),
            radius: vec![(1.0, 1.0 / (1.0 - nome))],
        };
        for term in 1..=TERMS {
            let (j, q) = (f64::from(term), nome.powi(term));
            let of_wkb_phase = 4.0 * root / stretch * q / (1.0 - q * q);
            let of_sn = power * q / (1.0 + q);
            let of_cn_and_dn =
                if term % 2 == 0 { q / (1.0 + q) } else { q * (3.0 + q) / (1.0 - q * q) };
            map.mean_slope -= 2.0 * j * of_wkb_phase;
            map.phase_ripples.push((2.0 * j, of_wkb_phase + (of_sn + of_cn_and_dn) / j));
            map.radius.push((2.0 * j + 1.0, q / (1.0 - q * q * nome)));
        }
        Some(map)
    }

    /// `θ` and its derivative, scaled so that `θ` is π/2 at the rim.
    fn phase(&self, xi: f64) -> [f64; 2] {
        let [ripple, slope] = sum_sines(&self.phase_ripples, xi);
        [xi + ripple / self.mean_slope, 1.0 + slope / self.mean_slope]
    }

    /// Where each of the ascending `nodes` of a polynomial rule goes, and the derivative of the map there.
    pub fn images(&self, nodes: &[f64]) -> Vec<[f64; 2]> {
        let ([rim, _], mut xi) = (sum_sines(&self.radius, FRAC_PI_2), 0.0);
        let image = |&node: &f64| {
            // The phase of a polynomial is in proportion to this angle. Since θ is concave, Newton's method rises to it.
            let angle = libm::asin(node);
            for _ in 0..MAX_STEPS {
                let [phase, slope] = self.phase(xi);
                let step = (angle - phase) / slope;
                xi += step;
                if step <= 1e-7 * xi {
                    break;
                }
            }
            let ([r, r_slope], [_, phase_slope]) = (sum_sines(&self.radius, xi), self.phase(xi));
            [r / rim, r_slope / (rim * phase_slope * libm::cos(angle))]
        };
        nodes.iter().map(image).collect()
    }
}
