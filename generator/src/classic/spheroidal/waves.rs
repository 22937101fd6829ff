//! What the radial functions of up to eight degrees start from: the first kind at `ξ` = 1, and both kinds far away.
//!
//! Write `R = ξ^N e^(m/2) u`, with `e = ρ² = ξ² − 1` and `N = (n − m) mod 2`. For the first kind, `u` is a multiple of
//! `Φ / ξ^N`, and `u(1) = (c/2)^m |α| / (2 m!)`. With `t_k` the terms of the series for `Φ / r^N` at the origin,
//!
//! ```text
//! u = ρ^−(m+N) Σ (−1)^(k + ⌊(n−m)/2⌋) t_k z_{m+N+2k}(cρ) / Σ t_k,
//! ```
//!
//! where `z` is the spherical Bessel function of the same kind. `march.rs` goes on from these.

use std::array::from_fn;
use std::sync::Mutex;

use fearless_simd::{f64x8, prelude::*};
use gpsf_numeric::{Double, Normaliser, Scaled, WaveKind};
use gpsf_runtime::internal::Key;

use crate::error::Error;
use crate::solve::family::{Machinery, solve_batch};
use crate::solve::locate::LANES;
use crate::solve::operator::Operator;
use crate::threads::Threads;

/// Far away, a coefficient below this adds nothing to the series.
const NEGLIGIBLE: f64 = 1e-24;

/// Functions of one family whose indices have the same quotient by eight, a lane each.
///
/// Where they are summed and where they take steps depends on that quotient alone, and so no result depends on its company.
pub(super) struct Waves {
    pub key: Key,
    /// The first index with that quotient.
    pub base: usize,
    /// For each lane in use, the position of its function in the caller's list. Spare lanes repeat the last.
    pub positions: Vec<usize>,
    /// `−χ`.
    pub lambda: [Double; LANES],
    /// `u(1)` of the first kind.
    pub at_one: [Scaled; LANES],
    /// The factors of `z` in the series, from `k = first`.
    factors: Vec<[f64; LANES]>,
    first: usize,
    /// The first steps of the first kind. Nothing waits for the lock, which a forked child could find held.
    pub kept: Mutex<Vec<Stop>>,
}

/// The parts of some [`Solutions`] at `e`, and where the next step ends.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub e: f64,
    pub next: f64,
    pub state: [[f64; LANES]; 3],
}

/// `u` and `du/de` in each lane, which are to be multiplied by two to `exponent`.
#[derive(Clone, Copy)]
pub(super) struct Solutions<S: Simd> {
    pub u: f64x8<S>,
    pub slope: f64x8<S>,
    pub exponent: f64x8<S>,
}

impl Waves {
    /// Solves the functions of a family. Each is given by its index, and by its position in the caller's list.
    pub fn solve(key: Key, mut functions: Vec<(usize, usize)>) -> Result<Vec<Self>, Error> {
        functions.sort_unstable();
        let Some(&(last, _)) = functions.last() else { return Ok(Vec::new()) };
        let mut operator = Operator::new(key);
        operator.extend_for(last);
        // For D = 1, |α| is √(2π) |γ|.
        let per_gamma = Scaled::from(Double::PI.scale(0.5).sqrt())
            / Normaliser::new(key.weight).at(key.bandlimit.into());
        let neighbours = functions.chunk_by(|x, y| x.0 / LANES == y.0 / LANES);
        neighbours
            .flat_map(|run| run.chunks(LANES))
            .map(|batch| Self::new(&operator, per_gamma, batch))
            .collect()
    }

    fn new(
        operator: &Operator,
        per_gamma: Scaled,
        batch: &[(usize, usize)],
    ) -> Result<Self, Error> {
        let (indices, positions): (Vec<_>, Vec<_>) = batch.iter().copied().unzip();
        let solutions =
            solve_batch(Machinery::on(Threads::Caller).without_leakages(), operator, &indices)?;
        let matters =
            |&k: &usize| solutions.iter().any(|solution| solution.h[k].abs() > NEGLIGIBLE);
        let rows = 0..solutions[0].h.len();
        let band =
            rows.clone().find(matters).unwrap_or(0)..rows.rev().find(matters).map_or(0, |k| k + 1);

        let terms = |k: usize| -> [f64; LANES] {
            let origin = operator.rows[k].origin.to_f64();
            solutions.each_ref().map(|solution| {
                if solution.h[k].abs() > NEGLIGIBLE { solution.h[k] * origin } else { 0.0 }
            })
        };
        let mut factors = Vec::from_iter(band.clone().map(terms));
        let totals = factors
            .iter()
            .fold([0.0; LANES], |sums, terms| from_fn(|lane| sums[lane] + terms[lane]));
        let sign = |power: usize| if power.is_multiple_of(2) { 1.0 } else { -1.0 };
        let scales: [f64; LANES] =
            from_fn(|lane| sign(indices[lane.min(indices.len() - 1)]) / totals[lane]);
        for (k, terms) in band.clone().zip(&mut factors) {
            *terms = from_fn(|lane| sign(k) * terms[lane] * scales[lane]);
        }
        Ok(Self {
            key: operator.key,
            base: indices[0] / LANES * LANES,
            positions,
            lambda: solutions.each_ref().map(|solution| -solution.chi),
            at_one: solutions.each_ref().map(|solution| solution.gamma.abs() * per_gamma),
            factors,
            first: band.start,
            kept: Mutex::default(),
        })
    }

    /// The `e` from which the series serves. There `z` oscillates in every large term, so that nothing cancels.
    pub fn far(&self) -> f64 {
        let degree = self.key.weight + (2 * (self.base + LANES)) as f64;
        // The orders that matter end a little above √λ, which is below the root of this.
        let (c, most) = (self.key.bandlimit, degree * degree + self.key.bandlimit.powi(2));
        ((1.2 * most.sqrt() + 14.0) / c).powi(2)
    }

    /// The sum of the series.
    #[inline(always)]
    pub fn far_away<S: Simd>(&self, simd: S, kind: WaveKind, e: Double) -> Solutions<S> {
        let (c, lowest, rho) =
            (self.key.bandlimit, self.key.weight as usize + self.key.order, e.sqrt());
        let x = rho * c.into();
        let mut bessels = kind.spherical_upwards(x).skip(lowest + 2 * self.first);
        // The second sum has x^(m+N) (x^−(m+N) z)′ in place of z.
        let (mut u, mut slope) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, 0.0));
        for (k, &factors) in (self.first..).zip(&self.factors) {
            let (Some(z), Some(above)) = (bessels.next(), bessels.next()) else { break };
            let factors = f64x8::simd_from(simd, factors);
            u += factors * z;
            slope += factors * (2.0 * k as f64 / x.hi * z - above);
        }
        let Scaled { mantissa, exponent } = Scaled::from(rho).pow(lowest as u64);
        Solutions {
            u: u / mantissa.hi,
            slope: slope * (c / (2.0 * rho.hi * mantissa.hi)),
            exponent: f64x8::splat(simd, -exponent as f64),
        }
    }
}
