//! Taylor steps along the differential equation of `u = Φ / r^N` in `t = r²`, which `series/end_series.rs` states.
//!
//! Only `λ − c²t/4` cancels, and so needs double-double. The rest of a step is plain f64.

use core::ops::{Add, Div, Mul, Sub};

use fearless_simd::prelude::*;
use gpsf_numeric::{Double, Mantissa, rough_cube_root, split_exponent, sqrt};

use crate::function::radial::Radial;
use crate::series::end_series::{EndSeries, Local};
use crate::series::key::Key;
use crate::series::recurrence::End;
use crate::series::zernike::Zernike;

/// A step spans at most this much phase, or this many e-folds. It is less than lies between a peak and a zero.
const MOST_PHASE: f64 = 1.25;
/// After so many terms such a step has converged to rounding.
const TERMS: usize = 23;

/// `j`, `j + 1`, `j + 2` and `(j+1)(j+2)`. A rounded reciprocal of the last would err the same way in every step, and so add up.
const STEPS: [[f64; 4]; TERMS] = {
    let (mut table, mut at) = ([[0.0; 4]; TERMS], 0);
    while at < TERMS {
        let j = at as f64;
        table[at] = [j, j + 1.0, j + 2.0, (j + 1.0) * (j + 2.0)];
        at += 1;
    }
    table
};

/// The equation of a family. The eigenvalue enters through the potential that each `Node` holds.
#[derive(Clone, Copy)]
pub struct Equation {
    pub(crate) zernike: Zernike,
    /// `c²/4`.
    quarter: f64,
}

/// That of one function, which makes the nodes.
#[derive(Clone, Copy)]
pub(crate) struct Stepper {
    pub equation: Equation,
    bandlimit: f64,
    minus_chi: Double,
}

/// A solution at one radius.
#[derive(Clone, Copy, Default)]
pub(crate) struct Node<V = f64> {
    pub r: V,
    /// `u` and `du/dt`, over two to `exponent`.
    pub u: V,
    pub slope: V,
    pub exponent: i64,
    /// `λ − c²t/4`.
    potential: V,
}

impl Node {
    /// Whether it is at the origin or the rim, where the series has another form.
    #[inline(always)]
    pub fn is_an_end(&self) -> bool {
        self.r == 0.0 || self.r == 1.0
    }
}

/// One number, or a vector of them. There is no FMA, so that both give the same bits.
pub trait Arithmetic:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
}

impl<V: Copy + Add<Output = V> + Sub<Output = V> + Mul<Output = V> + Div<Output = V>> Arithmetic
    for V
{
}

impl Stepper {
    pub fn of(phi: &Radial<'_>) -> Self {
        let equation = Equation::new(phi.key);
        Self { equation, bandlimit: phi.bandlimit(), minus_chi: phi.minus_chi() }
    }

    fn node(&self, r: f64, u: f64, slope: f64, exponent: i64) -> Node {
        let phase = Double::from(self.bandlimit) * r.into();
        let potential = self.equation.zernike.potential(self.minus_chi, phase, Double::from).hi;
        Node { r, u, slope, exponent, potential }
    }

    /// The solution that is 1 at an end, and smooth there.
    pub fn start(&self, end: f64) -> Node {
        self.node(end, 1.0, 0.0, 0)
    }

    /// The solution at a radius within one step of `node`.
    pub fn advance(&self, node: &Node, r: f64) -> Node {
        self.advance_to(node, r, self.equation.at(node, r))
    }

    /// The same, if the series has already been summed there.
    pub fn advance_to(&self, node: &Node, r: f64, Local { u, slope, .. }: Local) -> Node {
        let size = split_exponent(u.abs() + (slope * (r - node.r)).abs());
        let shrink = 1.0.shifted(-size);
        self.node(r, u * shrink, slope * shrink, node.exponent + size)
    }
}

impl Equation {
    /// That of a family.
    pub fn new(key: Key) -> Self {
        Self { zernike: key.zernike(), quarter: key.bandlimit * key.bandlimit / 4.0 }
    }

    /// How far in `t` the series about `node` may go.
    pub(crate) fn longest_step(&self, node: &Node) -> f64 {
        self.longest_step_at(node.r * node.r, (1.0 - node.r) * (1.0 + node.r), node.potential)
    }

    /// The same at any `t`, with `y = 1 − t`, for a solution that is smooth at the nearer end.
    #[inline]
    pub fn longest_step_at(&self, t: f64, y: f64, potential: f64) -> f64 {
        let (quarter, lead) = (self.quarter, (t * y).abs());
        let Zernike { a, mu } = self.zernike;
        let drift = ((a + 1.0) * y - (mu + 1.0) * t).abs();
        if lead == 0.0 {
            // The first term is at most half of the constant, and the second a quarter.
            let by_terms =
                (drift / (2.0 * potential.abs())).min(sqrt((drift + 1.0) / (4.0 * quarter)));
            return by_terms.min(if y == 0.0 { 1.0 / (a + 4.5) } else { 1.0 / (mu + 4.0) });
        }
        // The rates of the other solution, of oscillation or growth, and of Airy's function at a turning point.
        let rate = drift / lead + sqrt(potential.abs() / lead) + rough_cube_root(quarter / lead);
        // With a weight, the first of these passes through zero far from both ends, and then its slope matters.
        let rate = if mu > 0.0 { rate + sqrt((a + mu + 2.0) / lead) } else { rate };
        (MOST_PHASE / rate).min(t.min(y.abs()) / 3.0)
    }

    /// Sums the series about `node`. The result is over two to its exponent.
    #[inline]
    pub(crate) fn at(&self, node: &Node, r: f64) -> Local {
        if node.is_an_end() {
            self.at_an_end(node, r)
        } else {
            self.between_the_ends(node, r, |x| x)
        }
    }

    /// The same in lanes, each with a node of its own. A lane whose node is an end gets no meaningful value.
    #[inline(always)]
    pub(crate) fn in_lanes<S: Simd, V: SimdFloat<S, Element = f64>>(
        &self,
        nodes: &[&Node],
        r: V,
    ) -> Local<V> {
        let simd = r.token();
        let node = Node {
            r: V::from_fn(simd, |lane| nodes[lane].r),
            u: V::from_fn(simd, |lane| nodes[lane].u),
            slope: V::from_fn(simd, |lane| nodes[lane].slope),
            potential: V::from_fn(simd, |lane| nodes[lane].potential),
            exponent: 0,
        };
        self.between_the_ends(
            &node,
            r,
            #[inline(always)]
            |x| V::splat(simd, x),
        )
    }

    #[inline(always)]
    fn between_the_ends<V: Arithmetic>(
        &self,
        node: &Node<V>,
        r: V,
        all: impl Fn(f64) -> V,
    ) -> Local<V> {
        let (from, one) = (node.r, all(1.0));
        // The distance in t. Not r² − t, which would round by more than a short step is long.
        let d = (r - from) * (r + from);
        let place = [from * from, (one - from) * (one + from)];
        self.step(place, node.potential, [node.u, node.slope], d, all)
    }

    /// Takes a solution and its slope a distance `d` from `t`, which is not an end. `y` is `1 − t`, and `all` makes constants.
    /// Lanes of solutions may share one place.
    #[inline(always)]
    pub fn step<P: Arithmetic, V: Arithmetic + Mul<P, Output = V> + Sub<P, Output = V>>(
        &self,
        [t, y]: [P; 2],
        potential: V,
        [u, first]: [V; 2],
        d: P,
        all: impl Fn(f64) -> P,
    ) -> Local<V> {
        // At the node: the factor of u″, its derivative, and the factor of u′.
        let Zernike { a, mu } = self.zernike;
        let (lead, tilt, drift) = (t * y, y - t, all(a + 1.0) * y - all(mu + 1.0) * t);
        let (zero, cubic) = (u * all(0.0), all(self.quarter) * d);

        // With u_j the coefficients, `next` is u_{j+1} d^j, `this` is u_j d^j, and `last` is u_{j−1} d^(j−1).
        let (mut next, mut this, mut last) = (first, u, zero);
        let (mut rise, mut slope, mut curvature) = (zero, zero, zero);
        let over = all(-1.0) / lead;
        for &[j, j_1, j_2, divisor] in &STEPS {
            let behind = (potential - all(j * (j + (a + mu + 1.0)))) * this - last * cubic;
            let bend = next * ((tilt * all(j) + drift) * all(j_1)) + behind;
            (next, this, last) = (bend * (over * d / all(divisor)), next * d, this);
            rise = rise + next;
            slope = slope + next * all(j_2);
            curvature = curvature + bend;
        }
        Local { u: u + (first + rise) * d, slope: first + slope, curvature: curvature * over }
    }

    /// The solution that is 1 at the rim, and smooth there, at a distance `d` from it in `t`.
    pub fn step_from_the_rim(&self, potential: f64, d: f64) -> Local {
        let Self { zernike, quarter } = *self;
        EndSeries { end: End::Rim, zernike, quarter, potential, value: 1.0 }
            .at_distance(d, TERMS as u8 + 1)
    }

    fn at_an_end(&self, node: &Node, r: f64) -> Local {
        let (end, zernike, quarter) = (End::nearer(node.r), self.zernike, self.quarter);
        EndSeries { end, zernike, quarter, potential: node.potential, value: node.u }
            .at(r, TERMS as u8 + 1)
    }
}
