//! Rules on the unit sphere in one, two and three dimensions, for plane waves up to a frequency.

use std::f64::consts::PI;

use gpsf_numeric::bessel;

/// A rule that is exact for the harmonics below a degree.
pub(crate) struct Angles {
    pub dimension: usize,
    pub degree: usize,
}

/// The nodes and weights of the Gauss–Legendre rule, as `(θ, w)` with the node at `cos θ`.
fn gauss_legendre(count: usize) -> impl Iterator<Item = (f64, f64)> {
    // P_n(cos θ) and its derivative in θ. Differences keep the precision near θ = 0.
    let legendre = move |angle: f64| {
        let (below_one, n) = (2.0 * libm::sin(angle / 2.0).powi(2), count as f64);
        let (mut value, mut rise) = (1.0, 0.0);
        for k in (0..count).map(|k| k as f64) {
            rise = (k * rise - (2.0 * k + 1.0) * below_one * value) / (k + 1.0);
            value += rise;
        }
        (value, n * (rise - below_one * value) / libm::sin(angle))
    };
    (0..count).map(move |at| {
        let mut angle = PI * (at.min(count - 1 - at) as f64 + 0.75) / (count as f64 + 0.5);
        for _ in 0..5 {
            let (value, slope) = legendre(angle);
            angle -= value / slope;
        }
        (if 2 * at < count { angle } else { PI - angle }, 2.0 / legendre(angle).1.powi(2))
    })
}

impl Angles {
    /// The rule whose error on waves of up to `frequency` is below `tolerance` times the area.
    pub fn new(dimension: usize, frequency: f64, tolerance: f64) -> Self {
        // The part of a wave that has a degree is at most this large, and soon falls fast.
        let part = |degree: usize| {
            let order = degree as f64 + dimension as f64 / 2.0 - 1.0;
            let factor = match dimension {
                3 => 2.0 * order * (PI / (2.0 * frequency)).sqrt(),
                _ => 2.0,
            };
            factor * bessel(order, frequency.into()).to_f64()
        };
        let mut degree = frequency as usize + 1;
        while dimension > 1 && 4.0 * part(degree) > tolerance {
            degree += 1;
        }
        Self { dimension, degree }
    }

    pub fn len(&self) -> usize {
        match self.dimension {
            1 => 2,
            2 => self.degree,
            _ => self.degree * self.degree.div_ceil(2),
        }
    }

    /// Appends the points of the sphere of radius `r`, and their weights times `radial_weight`.
    pub fn append(&self, r: f64, radial_weight: f64, nodes: &mut Vec<f64>, weights: &mut Vec<f64>) {
        let mut visit = |direction: &[f64], weight: f64| {
            nodes.extend(direction.iter().map(|x| r * x));
            weights.push(radial_weight * weight);
        };
        let step = 2.0 * PI / self.degree as f64;
        let circle = Vec::from_iter((0..self.degree).map(|at| libm::sincos(at as f64 * step)));
        match self.dimension {
            1 => [-1.0, 1.0].into_iter().for_each(|x| visit(&[x], 1.0)),
            2 => circle.into_iter().for_each(|(sin, cos)| visit(&[cos, sin], step)),
            _ => {
                for (angle, weight) in gauss_legendre(self.degree.div_ceil(2)) {
                    let (across, z) = libm::sincos(angle);
                    for (sin, cos) in &circle {
                        visit(&[across * cos, across * sin, z], weight * step);
                    }
                }
            }
        }
    }
}
