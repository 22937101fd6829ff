//! The leakage `1 − |ν|²`, to relative precision however small.
//!
//! While double-double resolves it, it follows from `γ`. Below that it is an integral over larger bandlimits:
//!
//! ```text
//! 1 − |ν|² = ∫_c^∞ Φ(1; c′)² / c′ dc′.
//! ```
//!
//! The integrand falls almost exponentially, so a Gauss–Laguerre rule serves, with a node in each lane. The Zernike
//! series for `Φ(1)` cancels there. So `Φ(1) = √(2a+2) v₀² / h₀` is used, where `h` is the unit eigenvector of the
//! operator and `v` that of the [`Taylor`] matrix.
//!
//! `wkb.rs` places the nodes and guesses the eigenvalue at each. `pencil.rs` refines the guesses, and finds `h₀` and `v₀`.

mod pencil;
mod wkb;

use fearless_simd::{f64x8, prelude::*};
use gpsf_numeric::{Double, Scaled, Wide, stage};
use gpsf_runtime::internal::{ExactEigenvalues, Key, Taylor};

use crate::solve::leakage::pencil::{Pencil, first_squared, refine};
use crate::solve::locate::LANES;

/// The nodes `x` of the Gauss–Laguerre rule.
const NODES: [f64; LANES] = [
    0.170_279_632_305_101,
    0.903_701_776_799_379_9,
    2.251_086_629_866_130_7,
    4.266_700_170_287_659,
    7.045_905_402_393_465_5,
    10.758_516_010_180_996,
    15.740_678_641_278_004,
    22.863_131_736_889_265,
];
/// Its weights, times `exp(x)`.
const WEIGHTS: [f64; LANES] = [
    0.437_723_410_492_911_36,
    1.033_869_347_665_597_6,
    1.669_709_765_658_775_8,
    2.376_924_701_758_599_5,
    3.208_540_913_347_926_3,
    4.268_575_510_825_132,
    5.818_083_368_671_922,
    8.906_226_215_292_211,
];
/// The lane of the largest bandlimit, which needs the most rows.
const FARTHEST: usize = LANES - 1;
/// Newton's method ends with a step of this share of the gap between eigenvalues. Its square is what is left.
const CLOSE: f64 = 3e-8;

/// Finds the leakage of functions of one family.
pub(crate) struct Leakage {
    key: Key,
    operator: Pencil,
    taylor: Pencil,
}

/// One function at the nodes of the rule.
struct AtNodes<S: Simd> {
    /// `c′`.
    bandlimits: f64x8<S>,
    /// `−χ`.
    lambdas: f64x8<S>,
    /// `h₀²`.
    h_squared: Wide<f64x8<S>>,
}

impl Leakage {
    pub fn new(key: Key) -> Self {
        Self { key, operator: Pencil::operator(key), taylor: Pencil::taylor(key) }
    }

    /// `log₂(1 − |ν|²)` of function `index`, whose `−χ` is `lambda`. `None` if Newton's method
    /// strays, which no known input causes.
    pub fn log2<S: Simd>(
        &mut self,
        simd: S,
        index: usize,
        lambda: f64,
        gamma: Scaled,
    ) -> Option<f64> {
        let kept = (gamma * gamma * self.key.bandlimit.into()).plain();
        match (Double::from(1.0) - kept).hi {
            leakage if leakage >= ExactEigenvalues::RESOLVED_LEAKAGE => Some(libm::log2(leakage)),
            _ => stage!(simd, self.by_integral(simd, index, lambda)),
        }
    }

    #[inline(always)]
    fn by_integral<S: Simd>(&mut self, simd: S, index: usize, lambda: f64) -> Option<f64> {
        let a = self.key.zernike().a;
        // The integrand is about exp(−x), where x = decay · (c′ − c).
        let decay = wkb::decay(simd, self.key, lambda);
        let nodes = self.at_nodes(simd, index, lambda, decay)?;
        let v_squared = self.v_squared(&nodes);

        // Each term is weight · v₀⁴ / (h₀² c′), over the power of two of the first.
        let (h, v) = (nodes.h_squared, v_squared);
        let exponent = |lane: usize| 2.0 * v.exponent[lane] - h.exponent[lane];
        let term = |lane: usize| {
            let above = WEIGHTS[lane] * v.mantissa[lane] * v.mantissa[lane];
            let below = h.mantissa[lane] * nodes.bandlimits[lane];
            libm::scalbn(above / below, (exponent(lane) - exponent(0)) as i32)
        };
        let sum: f64 = (0..LANES).map(term).sum();
        Some(libm::log2(sum * (2.0 * a + 2.0) / decay) + exponent(0))
    }

    /// Follows the function from its own bandlimit to each node.
    #[inline(always)]
    fn at_nodes<S: Simd>(
        &mut self,
        simd: S,
        index: usize,
        lambda: f64,
        decay: f64,
    ) -> Option<AtNodes<S>> {
        let (a, c) = (self.key.zernike().a, self.key.bandlimit);
        let x = f64x8::simd_from(simd, NODES);
        let bandlimits = x / decay + c;
        let guesses = wkb::follow(self.key, lambda, bandlimits - c);

        // Neighbouring eigenvalues are about this far apart.
        let gap = 2.0 * c * decay;
        let (far, largest) = (bandlimits[FARTHEST], guesses[FARTHEST] + gap);
        let rows = self.operator.rows_past(wkb::last_turn(a, far, largest), far * far, largest);

        // Far nodes have small weights, and need less precision.
        let tolerances = (x * x + 1.0) * (CLOSE * gap);
        let scales = bandlimits * bandlimits;
        let lambdas = refine(rows, scales, index, guesses, tolerances)?;
        let h_squared = first_squared(rows, scales, lambdas, wkb::last_turn(a, c, lambda));
        Some(AtNodes { bandlimits, lambdas, h_squared })
    }

    /// `v₀²` at each node.
    #[inline(always)]
    fn v_squared<S: Simd>(&mut self, nodes: &AtNodes<S>) -> Wide<f64x8<S>> {
        let (taylor, c) = (Taylor::new(self.key), nodes.bandlimits);
        let eigenvalues = self.key.zernike().potential(
            nodes.lambdas,
            c,
            #[inline(always)]
            |x| f64x8::splat(c.simd, x),
        );
        let last_turn = |lane: usize| taylor.last_turn(c[lane], eigenvalues[lane]);
        let rows = self.taylor.rows_past(last_turn(FARTHEST), c[FARTHEST], eigenvalues[FARTHEST]);
        first_squared(rows, c, eigenvalues, last_turn(0))
    }
}
