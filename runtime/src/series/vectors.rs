//! Moves a run of numbers into vectors and back. The run may be shorter than the vectors.

use fearless_simd::prelude::*;

/// The most numbers in a run that is padded.
const LONGEST: usize = 32;

/// The run as vectors. A short one is padded with `filler`.
#[inline(always)]
pub(crate) fn load<S: Simd, const U: usize>(simd: S, run: &[f64], filler: f64) -> [S::f64s; U] {
    let lanes = S::f64s::LEN;
    let padded;
    let run = if run.len() == U * lanes {
        run
    } else if U == 1 {
        // Going through memory would take as long as a short sum does.
        let (mut vector, lane) =
            (S::f64s::splat(simd, filler), S::f64s::from_fn(simd, |at| at as f64));
        for (at, &number) in [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0].into_iter().zip(run) {
            vector = lane.simd_eq(at).select(S::f64s::splat(simd, number), vector);
        }
        return [vector; U];
    } else {
        padded = pad(run, filler);
        &padded
    };
    let mut vectors = [S::f64s::splat(simd, 0.0); U];
    for (i, vector) in vectors.iter_mut().enumerate() {
        *vector = S::f64s::from_slice(simd, &run[i * lanes..][..lanes]);
    }
    vectors
}

#[cold]
fn pad(run: &[f64], filler: f64) -> [f64; LONGEST] {
    core::array::from_fn(|at| run.get(at).copied().unwrap_or(filler))
}

/// Writes as many lanes as the run has room for.
#[inline(always)]
pub(crate) fn store<S: Simd, const U: usize>(vectors: [S::f64s; U], run: &mut [f64]) {
    let lanes = S::f64s::LEN;
    if run.len() == U * lanes {
        for (i, vector) in vectors.iter().enumerate() {
            vector.store_slice(&mut run[i * lanes..][..lanes]);
        }
    } else if U == 1 {
        let vector = vectors[0];
        for lane in 0..lanes - 1 {
            let Some(place) = run.get_mut(lane) else { break };
            *place = vector[lane];
        }
    } else {
        store_part::<S, U>(vectors, run);
    }
}

/// Inlined, this would keep the sums of a tile out of the registers.
#[cold]
#[inline(never)]
fn store_part<S: Simd, const U: usize>(vectors: [S::f64s; U], run: &mut [f64]) {
    for (vector, run) in vectors.iter().zip(run.chunks_mut(S::f64s::LEN)) {
        run.copy_from_slice(&vector.as_slice()[..run.len()]);
    }
}
