//! Stands a few Chebyshev nodes in for many radii that lie close together.

use std::f64::consts::PI;

use gpsf_runtime::internal::numeric::bessel;
use ndarray::Array2;

/// How many nodes interpolate functions of a bandlimit across ascending `radii`, to a tolerance.
pub(crate) fn node_count(radii: &[f64], bandlimit: f64, tolerance: f64) -> usize {
    // Across them a wave of the highest frequency has the Chebyshev coefficients 2 J_k(phase).
    let phase = (bandlimit * (radii[radii.len() - 1] - radii[0]) / 2.0).max(1e-20);
    (phase as usize + 2..)
        .find(|&k| 4.0 * bessel(k as f64, phase.into()).to_f64() < tolerance)
        .unwrap_or(usize::MAX)
}

/// The nodes, and the matrix from values there to values at `radii`, by the barycentric formula.
pub(crate) fn matrix(radii: &[f64], count: usize) -> (Vec<f64>, Array2<f64>) {
    let (low, width) = (radii[0], radii[radii.len() - 1] - radii[0]);
    let nodes = Vec::from_iter(
        (0..count)
            .map(|at| low + width * (1.0 - (PI * (at as f64 + 0.5) / count as f64).cos()) / 2.0),
    );
    // From the nodes as rounded, so that their rounding is no error.
    let weight = |j: usize| {
        (0..count).filter(|&i| i != j).map(|i| width / 4.0 / (nodes[j] - nodes[i])).product::<f64>()
    };
    let weights = Vec::from_iter((0..count).map(weight));
    let mut matrix =
        Array2::from_shape_fn((radii.len(), count), |(i, j)| match radii[i] - nodes[j] {
            0.0 => weights[j] * 1e200,
            distance => weights[j] / distance,
        });
    for mut row in matrix.rows_mut() {
        row /= row.sum();
    }
    (nodes, matrix)
}
