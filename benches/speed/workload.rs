//! The functions and points that are timed.

use std::hint::black_box;

use gpsf::{Radial, Solver};
use gpsf_generator::internal::SolverExt;
use gpsf_runtime::internal::OwnedBlock;

pub const POINTS: usize = 16_384;

/// Seeded, and uniform on [0, 1).
pub fn shuffled() -> Vec<f64> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..POINTS).map(|_| random.f64()).collect()
}

pub fn sorted() -> Vec<f64> {
    let mut radii = shuffled();
    radii.sort_by(f64::total_cmp);
    radii
}

/// A caller's loop of single calls.
#[inline(always)]
pub fn one_at_a_time<T: Copy>(radii: &[T], values: &mut [T], f: impl Fn(T) -> T) {
    for (value, &r) in black_box(values).iter_mut().zip(black_box(radii)) {
        *value = f(r);
    }
}

/// The functions `indices` of `(D, c, N)`.
pub fn solve(dimension: usize, bandlimit: f64, order: usize, indices: &[usize]) -> OwnedBlock {
    Solver::new(dimension, bandlimit).functions(order, indices).expect("within the limits")
}

/// `K`: one more than the last `k` with `|h_k| ≥ 1e-16`.
pub fn terms(phi: &Radial<'_>) -> usize {
    let h = phi.coefficients();
    (0..h.end_index()).rfind(|&k| h.get(k).abs() >= 1e-16).expect("h has unit norm") + 1
}

/// `D, c, N, n`.
pub fn label(phi: &Radial<'_>) -> String {
    format!("{}, {}", family_label(phi), phi.index())
}

/// `D, c, N`.
pub fn family_label(phi: &Radial<'_>) -> String {
    let turns = phi.bandlimit() / std::f64::consts::PI;
    let c = if turns.fract() == 0.0 { format!("{turns}π") } else { phi.bandlimit().to_string() };
    format!("{}, {c}, {}", phi.dimension(), phi.order())
}

/// The part of `buffer` from a multiple of 256 bytes on, so that no row crosses a page. Otherwise short jobs would depend on where the allocator had put it.
pub fn aligned<T>(buffer: &mut [T], len: usize) -> &mut [T] {
    let start = buffer.as_ptr().align_offset(256);
    &mut buffer[start..start + len]
}
