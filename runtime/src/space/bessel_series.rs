//! The series for `Φ` outside the ball. For any `η` in [0, 1], with `ρ² = r² + η² − 1`:
//!
//! ```text
//! Φ(r) Φ(η) √c γ / Φ(1) = μ! (2/c)^μ ρ^(−D/2−μ) Σ (−1)^k h_k J_{2k+a+μ+1}(cρ) R_k(rη / ρ).
//! ```
//!
//! `η = 1` is the integral equation, which cancels for tiny `γ` and for tiny `Φ(1)`. The sum does not
//! cancel if `Φ` has the same WKB wavenumber at `η` as at `r`, while that is imaginary. Where `Φ(r)`
//! oscillates, an `η` at the first peak of `Φ` serves.
//! The entries of `h` outside the stored band matter, and follow from `χ`. `bessel_lanes.rs` does the sums.

use alloc::vec::Vec;
use core::array::from_fn;

use fearless_simd::{f64x8, prelude::*};
use gpsf_numeric::{Double, Mantissa, Normaliser, Scaled, Wide, dispatch, half_powers, stage};

use crate::evaluator::Continuation;
use crate::function::eigenvalues::ExactEigenvalues;
use crate::function::radial::Radial;
use crate::series::key::Key;
use crate::series::operator::Turns;
use crate::series::quantity::RadialQuantity;
use crate::series::recurrence::End;
use crate::space::bessel_lanes::{
    AnchoredTerm, BLOCK, LANES, TermBlock, bessel_sums, top_order, zernike_sum,
};
use crate::space::eigenvector::{ShiftedRow, eigenvector};
use crate::space::taylor::Taylor;

/// The Taylor vector is cut where it has fallen this far. The error is the square of it.
const TAIL: f64 = 1e-12;

/// A function outside the ball.
#[derive(Clone)]
pub(crate) struct Outside {
    key: Key,
    /// `Φ(1)`.
    pub rim: Scaled,
    /// `μ! (2/c)^μ Φ(1) / (√c γ)`.
    factor: Scaled,
    turns: Turns,
    /// Anchored at the origin and at the rim.
    blocks: [Vec<TermBlock>; 2],
    /// `Φ(η) / η^N` at the first peak.
    at_the_peak: Wide<f64>,
}

/// Where `η` lies, and so how `Φ(η)` is found.
#[derive(Clone, Copy, Default)]
enum Partner {
    NearTheOrigin,
    NearTheRim,
    /// There its value is stored.
    #[default]
    AtTheFirstPeak,
}

/// What the points in the lanes of one sum must have in common.
#[derive(Clone, Copy, Default)]
struct BesselRoute {
    partner: Partner,
    /// The anchor for the series.
    end: End,
    oscillates: bool,
}

/// Points that wait for their sum.
#[derive(Clone, Copy, Default)]
struct Queue {
    route: BesselRoute,
    len: usize,
    positions: [usize; LANES],
    radii: [Double; LANES],
    /// `η²`.
    partners: [f64; LANES],
}

/// The terms `h_k v_k`, in blocks. `rates` are those of the same end.
fn in_blocks(terms: &[Scaled], rates: impl Fn(usize) -> (f64, f64)) -> Vec<TermBlock> {
    let block = |(first, terms): (usize, &[Scaled])| {
        let exponent = terms.iter().map(|term| term.exponent).max().unwrap_or(0);
        let term = |at: usize| {
            let (Scaled { mantissa, exponent: own }, (down, up)) =
                (terms[at], rates(first + at + 1));
            AnchoredTerm {
                weight: mantissa.hi.shifted(own - exponent),
                carry: down / up,
                pull: 1.0 / rates(first + at).1,
            }
        };
        TermBlock { terms: from_fn(term), exponent: exponent as f64 }
    };
    (0..).step_by(BLOCK).zip(terms.chunks_exact(BLOCK)).map(block).collect()
}

/// The squared norm of the Taylor vector whose first entry is 1.
fn taylor_norm(key: Key, lambda: Double) -> Scaled {
    let (taylor, c) = (Taylor::new(key), Double::from(key.bandlimit));
    let eigenvalue = key.zernike().potential(lambda, c, Double::from);
    let row = |j| ShiftedRow::new(Double::from(taylor.diagonal(j)) - eigenvalue, c * taylor.off(j));
    let mut rows = Vec::from_iter((0..taylor.last_turn(c.hi, eigenvalue.hi) as usize + 2).map(row));
    let mut decay = 1.0;
    while decay > TAIL {
        let next = row(rows.len());
        decay *= Taylor::decay(next.diagonal.hi / next.off.hi);
        rows.push(next);
    }
    eigenvector(&rows).1
}

impl Outside {
    /// It takes about a microsecond a coefficient.
    pub fn new(phi: &Radial<'_>) -> Self {
        let (key, index, lambda) = (phi.key, phi.index(), phi.minus_chi());
        let (zernike, c) = (key.zernike(), Double::from(key.bandlimit));
        let gamma = ExactEigenvalues::of(phi).gamma;
        let row = |k| {
            let [diagonal, off] = zernike.operator_row(key.bandlimit, k);
            ShiftedRow::new(diagonal - lambda, off)
        };
        let len = zernike.rows_needed(c.hi * c.hi, lambda.hi).next_multiple_of(BLOCK);
        let (mut h, norm) = eigenvector(&Vec::from_iter((0..len).map(row)));
        let to_unit = Scaled::from(if index.is_multiple_of(2) { 1.0 } else { -1.0 }) / norm.sqrt();
        h.iter_mut().for_each(|h| *h = *h * to_unit);
        let root = |k| Scaled::from(Double::from(zernike.norm_squared(k)).sqrt());
        let mut ends = zernike.first_ends();
        let rim = root(0) * ends.rim / (h[0] * taylor_norm(key, lambda));

        let [mut at_origin, mut at_rim] = [(); 2].map(|()| Vec::with_capacity(len));
        for (k, h) in h.into_iter().enumerate() {
            let h = h * root(k);
            at_origin.push(h * ends.origin);
            at_rim.push(h * ends.rim);
            ends = zernike.next_ends(k + 1, ends);
        }
        let blocks = [
            in_blocks(&at_origin, |k| zernike.origin_rates(k)),
            in_blocks(&at_rim, |k| zernike.rim_rates(k)),
        ];

        let mut factor = rim / (gamma * c.sqrt().into());
        if key.has_weight() {
            factor = factor * Normaliser::new(key.weight).at(c);
        }
        let turns @ Turns { first: peak, .. } = phi.turns();
        let at_the_peak = dispatch!(simd => {
            let sum = zernike_sum(&blocks[usize::from(peak > 0.5)], f64x8::splat(simd, peak.min(1.0 - peak)));
            Wide { mantissa: sum.mantissa[0], exponent: sum.exponent[0] as i64 }
        });
        Self { key, rim, factor, turns, blocks, at_the_peak }
    }

    /// That of the first Bessel function.
    fn order(&self) -> f64 {
        self.key.zernike().s(0) + 1.0
    }

    /// `η²` for a radius, and how its series is summed.
    fn route(&self, size: Double) -> (f64, BesselRoute) {
        let Turns { first: peak, outside: turn, .. } = self.turns;
        let excess = (size.hi - 1.0 + size.lo) * (size.hi + 1.0);
        let (square, rise) = (1.0 + excess, peak * turn * excess);
        let (t, partner) = if square < turn {
            let t = rise / (rise + square * (1.0 - peak) * (turn - 1.0));
            (t, if t > 0.5 { Partner::NearTheRim } else { Partner::NearTheOrigin })
        } else {
            (peak, Partner::AtTheFirstPeak)
        };
        let (rho_squared, top) =
            (excess + t, top_order(self.order(), &self.blocks[0]) / self.key.bandlimit);
        let end = if square * t > 0.5 * rho_squared { End::Rim } else { End::Origin };
        (t, BesselRoute { partner, end, oscillates: rho_squared > top * top })
    }

    /// Sums the series at the points of a queue, and empties it.
    fn serve(
        &self,
        quantity: RadialQuantity,
        queue: &mut Queue,
        visit: &mut dyn FnMut(usize, Wide<f64>),
    ) {
        let [mantissas, exponents] = dispatch!(simd => {
            let Wide { mantissa, exponent } = self.in_lanes(simd, quantity, queue);
            [mantissa.to_array(), exponent.to_array()]
        });
        for lane in 0..core::mem::take(&mut queue.len) {
            let is_negated = queue.radii[lane].hi < 0.0 && quantity.is_odd(self.key);
            let mantissa = if is_negated { -mantissas[lane] } else { mantissas[lane] };
            visit(queue.positions[lane], Wide { mantissa, exponent: exponents[lane] as i64 });
        }
    }

    #[inline(always)]
    fn in_lanes<S: Simd>(
        &self,
        simd: S,
        quantity: RadialQuantity,
        queue: &Queue,
    ) -> Wide<f64x8<S>> {
        let (Queue { route, len, .. }, c, order) = (*queue, self.key.bandlimit, self.order());
        // Spare lanes repeat the last point.
        let size = Double::gather(simd, from_fn(|lane| queue.radii[lane.min(len - 1)]));
        let size = size.scale(f64x8::splat(simd, 1.0).copysign(size.hi));
        let t = Double::exact(f64x8::from_fn(simd, |lane| queue.partners[lane.min(len - 1)]));
        let one = Double::splat(simd, 1.0.into());
        let (excess, rest) = ((size - one) * (size + one), one - t);
        let rho_squared = excess + t;
        let rho = rho_squared.roots();
        let gap = if route.end == End::Origin { size * size * t } else { excess * rest }
            .over(rho_squared);
        let (blocks, x) = (
            &self.blocks[route.end as usize],
            (rho * Double::splat(simd, c.into()), route.oscillates),
        );

        // The quantity is r^m u or its derivative.
        let halves = quantity.twice_power(self.key);
        let sum = if quantity.derivatives == 0 {
            let (sums, scale) = stage!(simd, bessel_sums::<S, 1>(blocks, order, x, gap, len));
            Wide { mantissa: sums.values[0], exponent: sums.exponent } * scale
        } else {
            let (sums, scale) = stage!(simd, bessel_sums::<S, 3>(blocks, order, x, gap, len));
            let [value, by_x, by_gap] = sums.values;
            let drift = size.hi * t.hi * rest.hi / (rho_squared.hi * rho_squared.hi)
                * [-2.0, 2.0][route.end as usize];
            let mantissa = value * (f64::from(halves) / 2.0) / size.hi
                + size.hi * c / rho.hi * by_x
                + drift * by_gap;
            Wide { mantissa, exponent: sums.exponent } * scale
        };

        let all = |mantissa: f64, exponent: i64| Wide {
            mantissa: f64x8::splat(simd, mantissa),
            exponent: f64x8::splat(simd, exponent as f64),
        };
        let partner = match route.partner {
            near @ (Partner::NearTheOrigin | Partner::NearTheRim) => {
                zernike_sum(&self.blocks[near as usize], t.hi.min(rest.hi))
            }
            Partner::AtTheFirstPeak => all(self.at_the_peak.mantissa, self.at_the_peak.exponent),
        };
        let above =
            half_powers(size, halves as u32) * all(self.factor.mantissa.hi, self.factor.exponent);
        sum * above / (half_powers(rho, (2.0 * order) as u32) * partner)
    }
}

impl Continuation for Outside {
    fn visit(
        &self,
        quantity: RadialQuantity,
        points: &mut dyn Iterator<Item = (usize, Double)>,
        visit: &mut dyn FnMut(usize, Wide<f64>),
    ) {
        let mut queues = [[[Queue::default(); 2]; 2]; 3];
        for (position, r) in points {
            let (t, route) = self.route(if r.hi < 0.0 { -r } else { r });
            let queue = &mut queues[route.partner as usize][route.end as usize]
                [usize::from(route.oscillates)];
            (queue.positions[queue.len], queue.radii[queue.len], queue.partners[queue.len]) =
                (position, r, t);
            (queue.route, queue.len) = (route, queue.len + 1);
            if queue.len == LANES {
                self.serve(quantity, queue, visit);
            }
        }
        let waiting = queues.iter_mut().flatten().flatten().filter(|queue| queue.len > 0);
        waiting.for_each(|queue| self.serve(quantity, queue, visit));
    }
}
