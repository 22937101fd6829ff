//! Carries radial functions to their points, by Taylor steps in `e = ξ² − 1`. The notation is that of `waves.rs`.
//!
//! The first kind goes outwards from `ξ` = 1, and the second kind inwards from far away. Each then grows or oscillates, so
//! errors do not grow against it. The steps do not depend on the points: a point takes a short step of its own from the last.

use std::array::from_fn;

use fearless_simd::{f64x8, prelude::*};
use gpsf_numeric::{Double, Scaled, WaveKind, Wide, dispatch, rescale, stage};
use gpsf_runtime::internal::Equation;

use crate::classic::spheroidal::waves::{Solutions, Stop, Waves};
use crate::solve::locate::LANES;

/// The second kind is singular at `ξ` = 1, so its series converges to rounding only over this share of the way there.
const TOWARDS_THE_POLE: f64 = 0.2;
/// Inside the ball a step must not hold two zeros. Here it may span this many times as much phase, and still converge.
const LONGER: f64 = 1.5;
/// Past two to this power, the second kind and its derivative are both too large for f64, and only grow inwards.
const OVERFLOWN: f64 = 1100.0;
/// The most steps that a function keeps.
const MOST_KEPT: usize = 256;
/// The limits of the second kind and its derivative at `ξ` = 1. The Wronskian gives their signs.
pub(super) const AT_THE_POLE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// Takes the position of a function, the position of a point, and the value and the derivative there.
pub(super) type Deliver<'a> = dyn FnMut(usize, usize, [f64; 2]) + 'a;

/// A point, with what all degrees share there.
pub(super) struct Coordinate {
    position: usize,
    xi: f64,
    e: Double,
    /// `e^(m/2)`, or 1 at `ξ` = 1.
    power: Wide<f64>,
}

impl Coordinate {
    /// Those of valid points, ascending.
    pub fn sorted(m: usize, points: &[f64]) -> Vec<Self> {
        let coordinate = |(position, &xi): (usize, &f64)| {
            let e = (Double::from(xi) - 1.0.into()) * (Double::from(xi) + 1.0.into());
            let Scaled { mantissa, exponent } =
                if xi == 1.0 || m == 0 { 1.0.into() } else { Scaled::from(e.sqrt()).pow(m as u64) };
            Self { position, xi, e, power: Wide { mantissa: mantissa.hi, exponent } }
        };
        let mut all = Vec::from_iter(points.iter().enumerate().map(coordinate));
        all.sort_unstable_by(|x, y| x.xi.total_cmp(&y.xi));
        all
    }
}

/// Delivers one kind of each function at each of `points`, which ascend.
pub(super) fn evaluate(
    waves: &Waves,
    kind: WaveKind,
    points: &[Coordinate],
    deliver: &mut Deliver<'_>,
) {
    let (near, far) = points.split_at(points.partition_point(|point| point.e.hi < waves.far()));
    dispatch!(simd => {
        let march = March { simd, waves, equation: Equation::new(waves.key) };
        for point in far {
            march.deliver(point, march.far_away(kind, point.e), deliver);
        }
        match kind {
            WaveKind::First => march.outwards(near, deliver),
            WaveKind::Second => march.inwards(near, deliver),
        }
    })
}

struct March<'a, S> {
    simd: S,
    waves: &'a Waves,
    equation: Equation,
}

impl<S: Simd> March<'_, S> {
    fn outwards(&self, points: &[Coordinate], deliver: &mut Deliver<'_>) {
        let first_node = self.longest_step(0.0);
        let (close, rest) =
            points.split_at(points.partition_point(|point| point.e.hi <= first_node));
        for point in close {
            self.deliver(point, self.near_one(point.e.hi), deliver);
        }
        if rest.is_empty() {
            return;
        }
        // A loop over one point at a time would take the same steps again and again. If they are in use, it does.
        let is_lone = points.len() == 1 && self.waves.positions.len() == 1;
        let mut kept = is_lone.then(|| self.waves.kept.try_lock().ok()).flatten();
        let stops = kept.as_deref().map_or(&[][..], Vec::as_slice);
        let passed = stops.partition_point(|stop| stop.next < rest[0].e.hi);
        let known = stops.get(passed).or(stops.last()).copied();
        let mut stop_at = |e: f64, Solutions { u, slope, exponent }: Solutions<S>| {
            let state = [u, slope, exponent].map(|lanes| lanes.to_array());
            let stop = Stop { e, next: e + self.longest_step(e), state };
            kept.iter_mut().filter(|kept| kept.len() < MOST_KEPT).for_each(|kept| kept.push(stop));
            stop
        };
        let step = |Stop { e, state, .. }: Stop, to: Double| {
            let [u, slope, exponent] = state.map(|lanes| lanes.simd_into(self.simd));
            self.step(e, Solutions { u, slope, exponent }, to)
        };
        let mut stop = known.unwrap_or_else(|| stop_at(first_node, self.near_one(first_node)));
        for point in rest {
            while stop.next < point.e.hi {
                stop = stop_at(stop.next, step(stop, stop.next.into()));
            }
            self.deliver(point, step(stop, point.e), deliver);
        }
    }

    fn inwards(&self, points: &[Coordinate], deliver: &mut Deliver<'_>) {
        if points.is_empty() {
            return;
        }
        let after = |e: f64| e - 1.0 / (1.0 / self.longest_step(e) + 1.0 / (TOWARDS_THE_POLE * e));
        let mut e = self.waves.far();
        let (mut state, mut next) = (self.far_away(WaveKind::Second, e.into()), after(e));
        for point in points.iter().rev() {
            while next > point.e.hi && point.xi > 1.0 && !self.has_overflown(e, state) {
                (e, state, next) = (next, self.step(e, state, next.into()), after(next));
            }
            if next > point.e.hi {
                self.waves
                    .positions
                    .iter()
                    .for_each(|&function| deliver(function, point.position, AT_THE_POLE));
            } else {
                self.deliver(point, self.step(e, state, point.e), deliver);
            }
        }
    }

    /// Whether every lane has. Without this, a high degree at a tiny `c` would take a million steps.
    fn has_overflown(&self, e: f64, state: Solutions<S>) -> bool {
        let least = state.exponent.to_array().into_iter().fold(f64::INFINITY, f64::min);
        least + self.waves.key.weight / 2.0 * (Wide::split(e).exponent - 1) as f64 > OVERFLOWN
    }

    /// How far a step from `e` may go, for any function that these lanes could hold.
    fn longest_step(&self, e: f64) -> f64 {
        let (zernike, c, base) =
            (self.waves.key.zernike(), self.waves.key.bandlimit, self.waves.base);
        let phase = c * (1.0 + e).sqrt();
        let [least, most] = [zernike.kappa(base), zernike.kappa(base + LANES - 1) + c * c]
            .map(|lambda| zernike.potential(lambda, phase, |x| x).abs());
        self.equation.longest_step_at(1.0 + e, -e, least.max(most) / (LONGER * LONGER))
    }

    /// `(λ − κ₀ − c²ξ²) / 4` in each lane. It cancels, and so is found in double-double.
    #[inline(always)]
    fn potential(&self, e: f64) -> f64x8<S> {
        let (key, all) = (
            self.waves.key,
            #[inline(always)]
            |x: f64| Double::splat(self.simd, x.into()),
        );
        let barrier = all(key.bandlimit) * all(key.bandlimit) * (all(1.0) + all(e));
        (Double::gather(self.simd, self.waves.lambda) - all(key.zernike().kappa(0)) - barrier).hi
            * 0.25
    }

    fn far_away(&self, kind: WaveKind, e: Double) -> Solutions<S> {
        stage!(self.simd, self.waves.far_away(self.simd, kind, e))
    }

    /// The first kind, within one step of `ξ` = 1.
    fn near_one(&self, e: f64) -> Solutions<S> {
        let (potential, at_one) =
            (stage!(self.simd, self.potential(0.0)).to_array(), self.waves.at_one);
        let (mut u, mut slope) = ([0.0; LANES], [0.0; LANES]);
        for lane in 0..self.waves.positions.len() {
            let (local, scale) =
                (self.equation.step_from_the_rim(potential[lane], e), at_one[lane].mantissa.hi);
            (u[lane], slope[lane]) = (local.u * scale, local.slope * scale);
        }
        let [u, slope, exponent] = [u, slope, from_fn(|lane| at_one[lane].exponent as f64)]
            .map(|lanes| lanes.simd_into(self.simd));
        Solutions { u, slope, exponent }
    }

    fn step(
        &self,
        e: f64,
        Solutions { u, slope, exponent }: Solutions<S>,
        to: Double,
    ) -> Solutions<S> {
        stage!(self.simd, {
            let d = (to.hi - e) + to.lo;
            let local = self.equation.step([1.0 + e, -e], self.potential(e), [u, slope], d, |x| x);
            let (mut u, mut slope) = (local.u, local.slope);
            let size = rescale(u.abs() + (slope * d).abs(), [&mut u, &mut slope]);
            Solutions { u, slope, exponent: exponent + size }
        })
    }

    /// Turns `u` and its slope into `R` and its derivative.
    fn deliver(&self, point: &Coordinate, state: Solutions<S>, deliver: &mut Deliver<'_>) {
        let (&Coordinate { xi, e, power, .. }, m) = (point, self.waves.key.weight);
        let (of_parity, its_slope) = if self.waves.key.order == 1 { (xi, 1.0) } else { (1.0, 0.0) };
        let (u, slope, exponent) =
            (state.u.to_array(), state.slope.to_array(), state.exponent.to_array());
        for (lane, &function) in self.waves.positions.iter().enumerate() {
            let scaled = |mantissa: f64| {
                (Wide { mantissa, exponent: exponent[lane] as i64 } * power).to_f64()
            };
            let (value, slope) =
                (of_parity * u[lane], 2.0 * xi * of_parity * slope[lane] + its_slope * u[lane]);
            let pair = match m {
                0.0 => [scaled(value), scaled(slope)],
                _ if xi > 1.0 => [scaled(value), scaled(slope + m * xi / e.hi * value)],
                // At 1, the slope of e^(m/2) is infinite, 2 or 0.
                1.0 => [0.0, f64::INFINITY],
                2.0 => [0.0, scaled(2.0 * value)],
                _ => [0.0; 2],
            };
            deliver(function, point.position, pair);
        }
    }
}
