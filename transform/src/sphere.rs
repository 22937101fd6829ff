//! Harmonics on a shell of voxels, a ring of equal `|z|` at a time.
//!
//! A ring is summed over its azimuths once for each `m`. The Legendre functions of every `m` then
//! advance together, by `P_N = a cos θ · P_{N−1} − b P_{N−2}`. An order's harmonics are stored as the
//! cosines from `m = 0`, and then the sines from `m = 1`.

use std::f64::consts::{PI, SQRT_2};

use crate::couple::couple;
use crate::lattice::{Point, azimuth, azimuthal_classes, squared_radius, turn};

/// A `P_m^m` below this counts as zero, which keeps subnormals out. Within the limits on size, it
/// could not grow to matter.
const NEGLIGIBLE: f64 = 1e-200;

pub(crate) struct Sphere {
    /// For each `N`: `a` and `b` for each `m < N`.
    recurrence: Vec<[Vec<f64>; 2]>,
    /// `P_N^N / (sin θ · P_{N−1}^{N−1})`.
    diagonal: Vec<f64>,
}

/// The sums of a ring over `m`, for even and odd `N`, against the cosines and the sines.
type Waves = [[Vec<f64>; 2]; 2];

#[inline(always)]
fn azimuths<const SYNTHESIS: bool>(ring: &[Point], folded: &mut [f64], waves: &mut Waves) {
    for (&point, classes) in ring.iter().zip(folded.chunks_exact_mut(8)) {
        let (mut wave, step) = ([1.0, 0.0], azimuth(point));
        for m in 0..waves[0][0].len() {
            for (parity, waves) in waves.iter_mut().enumerate() {
                for (part, class) in azimuthal_classes(m).into_iter().enumerate() {
                    couple::<SYNTHESIS>(
                        &mut classes[class + 4 * ((parity + m) % 2)],
                        wave[part],
                        &mut waves[part][m],
                    );
                }
            }
            wave = turn(wave, step);
        }
    }
}

#[inline(always)]
fn couple_each<const SYNTHESIS: bool>(source: &mut [f64], entries: &[f64], target: &mut [f64]) {
    for ((source, &entry), target) in source.iter_mut().zip(entries).zip(target) {
        couple::<SYNTHESIS>(source, entry, target);
    }
}

impl Sphere {
    pub fn new(orders: usize) -> Self {
        let rise =
            |n: usize, m: usize| ((n * n - m * m) as f64 / (4 * n * n).abs_diff(1) as f64).sqrt();
        let row = |n| {
            [
                (0..n).map(|m| 1.0 / rise(n, m)).collect(),
                (0..n).map(|m| rise(n - 1, m) / rise(n, m)).collect(),
            ]
        };
        let diagonal = |n: usize| (1.0 + 0.5 / n as f64).sqrt() * if n == 1 { SQRT_2 } else { 1.0 };
        Self {
            recurrence: (0..orders).map(row).collect(),
            diagonal: (0..orders).map(diagonal).collect(),
        }
    }

    /// Adds the sums over the shell to `harmonics`, or with `SYNTHESIS`, the reverse.
    #[inline(always)]
    pub fn apply<const SYNTHESIS: bool>(
        &self,
        orders: usize,
        points: &[Point],
        mut folded: &mut [f64],
        harmonics: &mut [f64],
    ) {
        let zeros = || [vec![0.0; orders], vec![0.0; orders]];
        let (mut waves, [mut before, mut last]): (Waves, _) = ([zeros(), zeros()], zeros());
        for ring in points.chunk_by(|p, q| p[2] == q[2]) {
            let classes;
            (classes, folded) = folded.split_at_mut(8 * ring.len());
            waves.iter_mut().flatten().for_each(|wave| wave.fill(0.0));
            if !SYNTHESIS {
                azimuths::<false>(ring, classes, &mut waves);
            }
            let (z, square) = (f64::from(ring[0][2]), f64::from(squared_radius(&ring[0])));
            let [cos, sin] = if square == 0.0 {
                [1.0, 0.0]
            } else {
                [z / square.sqrt(), ((square - z * z) / square).sqrt()]
            };
            last[0] = 0.5 / PI.sqrt();
            for (order, [a, b]) in self.recurrence[..orders].iter().enumerate() {
                if order > 0 {
                    before[order - 1] = 0.0;
                    for (((before, last), a), b) in before.iter_mut().zip(&last).zip(a).zip(b) {
                        *before = a * cos * last - b * *before;
                    }
                    let next = last[order - 1] * sin * self.diagonal[order];
                    before[order] = if next < NEGLIGIBLE { 0.0 } else { next };
                    std::mem::swap(&mut before, &mut last);
                }
                let (cosines, sines) =
                    harmonics[order * order..][..2 * order + 1].split_at_mut(order + 1);
                let [with_cos, with_sin] = &mut waves[order % 2];
                couple_each::<SYNTHESIS>(with_cos, &last, cosines);
                couple_each::<SYNTHESIS>(&mut with_sin[1..], &last[1..], sines);
            }
            if SYNTHESIS {
                azimuths::<true>(ring, classes, &mut waves);
            }
        }
    }
}
