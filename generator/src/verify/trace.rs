//! Holds the eigenvalues of a basis to `Σ h(N) |ν|² = (c/2π)^D V²`, where `h(N)` counts the harmonics and `V` is the
//! integral of the weight over the ball.

use std::f64::consts::LN_10;

use gpsf_numeric::{Double, Scaled};
use gpsf_runtime::Family;
use gpsf_runtime::internal::{ExactEigenvalues, Key, Listing, Zernike, max_order};

use crate::solve::spectrum::ln_nu_ceiling;

/// What one stored family adds to the sum.
#[derive(Clone, Copy)]
pub(crate) struct Energy {
    /// `Σ |ν|²`.
    sum: Scaled,
    len: usize,
}

impl Energy {
    pub fn of(family: Family<'_>) -> Self {
        let squares = family.radials().map(|phi| ExactEigenvalues::of(&phi).nu_abs.pow(2));
        Self { sum: squares.fold(Scaled::from(0.0), |sum, square| sum + square), len: family.len() }
    }
}

fn ratio(x: usize, y: usize) -> Scaled {
    Scaled::from(Double::from(x as f64) / Double::from(y as f64))
}

/// The right-hand side: `(c/2)^D Γ(μ + 1)² / Γ(D/2 + μ + 1)²`.
fn whole_trace(Key { dimension, bandlimit, weight, .. }: Key) -> Scaled {
    let binomial = Zernike { a: dimension as f64 / 2.0, mu: weight }.rho();
    let mut trace = Scaled::from(bandlimit / 2.0).pow(dimension as u64) / binomial.pow(2);
    for twice in (1..=dimension).rev().step_by(2) {
        trace = trace * ratio(4, twice * twice);
    }
    if dimension % 2 == 1 { trace / Scaled::from(Double::PI) } else { trace }
}

/// How far the stored share of the trace is from 1, beyond what the functions that are not stored can make up.
/// `energies` are those of the stored orders in turn.
pub(crate) fn trace_error(basis: Listing<'_>, energies: &[Energy]) -> f64 {
    let (dimension, trace) = (basis.dimension(), whole_trace(basis.key(0)));
    let selection = basis.selection();
    let mut families = basis.orders().zip(energies).peekable();

    let mut stored = Scaled::from(0.0);
    let mut missing = 0.0;
    // C(N + D − 2, N), from which h(N) = (2N + D − 2) / (N + D − 2) times it.
    let mut binomial = Scaled::from(1.0);
    for order in 0..=max_order(dimension) {
        let mut weight = Scaled::from(1.0) / trace;
        if order > 0 && dimension > 1 {
            binomial = binomial * ratio(order + dimension - 2, order);
            weight = weight * binomial * ratio(2 * order + dimension - 2, order + dimension - 2);
        }

        let energy = families.next_if(|(next, _)| *next == order).map(|(_, energy)| energy);
        let len = energy.map_or(0, |energy| energy.len);
        if let Some(energy) = energy {
            stored = stored + weight * energy.sum;
        }

        // A ceiling on the |ν| of what was left out.
        let is_cut_at_min_nu = if len > 0 { selection.min_nu > 0.0 } else { selection.every_order };
        let ln_cap = if is_cut_at_min_nu { selection.min_nu.ln() } else { 0.0 };
        let key = basis.key(order);
        let ln_weight = weight.log10() * LN_10;
        let share = |index| (ln_weight + 2.0 * ln_nu_ceiling(key, index).min(ln_cap)).exp();
        // Doubled, since the ceiling is tight for small c and has rounding errors of its own.
        let rest = 2.0 * (len..).map(share).take_while(|&share| share > 1e-30).sum::<f64>();
        missing += rest;

        let is_negligible = len == 0 && ln_nu_ceiling(key, 0) < ln_cap && rest == 0.0;
        if families.peek().is_none() && (missing >= 1.0 || is_negligible) {
            break;
        }
    }
    let stored = stored.to_f64();
    if stored <= 1.0 { (1.0 - stored - missing).max(0.0) } else { stored - 1.0 }
}
