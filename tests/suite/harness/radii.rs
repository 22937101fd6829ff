//! Points for the evaluators to be tried on.

use std::f64::consts::FRAC_1_SQRT_2;

/// Seeded, and uniform on [−1, 1].
pub fn random_radii(len: usize) -> Vec<f64> {
    let mut random = fastrand::Rng::with_seed(len as u64);
    (0..len).map(|_| 2.0 * random.f64() - 1.0).collect()
}

/// Adds both ends, and the joint of the two recurrences.
pub fn with_ends(mut radii: Vec<f64>) -> Vec<f64> {
    radii.extend([0.0, 1e-300, 1e-7, FRAC_1_SQRT_2.next_down(), FRAC_1_SQRT_2, 1.0 - 1e-7, 1.0]);
    radii.extend([-0.0, -1e-7, -0.9995, -1.0]);
    radii
}

pub fn bits(values: &[f64]) -> Vec<u64> {
    values.iter().map(|value| value.to_bits()).collect()
}
