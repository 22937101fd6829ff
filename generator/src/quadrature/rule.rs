//! Quadrature rules for bandlimited functions.

use crate::error::Error;
use crate::grid::limits::{check_bandlimit, check_dimension, past_limit};
use crate::quadrature::angular::Angles;
use crate::quadrature::half::HalfRule;
use crate::quadrature::request::{RuleKind, RuleRequest, RuleSize};
use crate::quadrature::sizing::sized_rule;
use crate::threads::Threads;

/// The most points in a rule on the ball.
pub(crate) const MAX_POINTS: usize = 20_000_000;
/// The share of a tolerance that the angles may take. It costs few points, as their error falls fast.
const ANGULAR_SHARE: f64 = 0.01;
/// The error of the angles when no tolerance is given.
const EXACT: f64 = 1e-17;
/// The area of the unit sphere in 1, 2 and 3 dimensions.
const AREAS: [f64; 3] = [2.0, 2.0 * std::f64::consts::PI, 4.0 * std::f64::consts::PI];

/// Nodes and positive weights that integrate functions of bandlimit `c`.
///
/// A radial rule of `m` nodes is Gaussian: it is exact for the first `2m` functions of order 0.
/// The method is that of P. Greengard and K. Serkh, [arXiv:1811.02733](https://arxiv.org/abs/1811.02733).
/// For a product of two functions, as in an inner product, take twice their bandlimit.
/// The time to make a rule grows as `c²`, to a few seconds at `c` = 10,000.
///
/// ```
/// use gpsf_generator::{Quadrature, RuleSize};
///
/// let rule = Quadrature::ball(2, 20.0, RuleSize::Tolerance(1e-13))?;
/// let wave = |x: &[f64]| (3.831_705_970_207_512 * x[0]).cos(); // a zero of J₁
/// let sum: f64 = rule.nodes().chunks(2).zip(rule.weights()).map(|(x, w)| w * wave(x)).sum();
/// assert!(sum.abs() < 1e-13);
/// # Ok::<(), gpsf_generator::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Quadrature {
    nodes: Vec<f64>,
    weights: Vec<f64>,
    error: f64,
}

impl RuleRequest<'_> {
    /// Makes the rule.
    pub fn solve(self, size: RuleSize) -> Result<Quadrature, Error> {
        let dimension = self.dimension;
        let allowed = match self.kind {
            RuleKind::Ball if !(1..=AREAS.len()).contains(&dimension) => {
                Some("1, 2 or 3 for a rule on the whole ball")
            }
            RuleKind::Interval | RuleKind::Lobatto if dimension != 1 => {
                Some("1 for a rule on the interval, Gaussian or Lobatto")
            }
            _ => None,
        };
        if let Some(allowed) = allowed {
            return Err(past_limit(format!("D={dimension}"), allowed));
        }
        check_dimension(dimension)?;
        check_bandlimit(self.bandlimit)?;

        match self.kind {
            RuleKind::Radial => sized_rule(self, size, 1.0)
                .map(|HalfRule { nodes, weights, error }| Quadrature { nodes, weights, error }),
            RuleKind::Ball => self.on_ball(size),
            RuleKind::Interval | RuleKind::Lobatto => sized_rule(self, size, 2.0).map(mirrored),
        }
    }

    fn on_ball(self, size: RuleSize) -> Result<Quadrature, Error> {
        let Self { dimension, bandlimit, .. } = self;
        let area = AREAS[dimension - 1];
        let too_many = || too_many_points("a radial rule, or a smaller c");
        // Any useful rule in three dimensions has more than c³ / 40 points.
        if dimension == 3 && bandlimit.powi(3) > 40.0 * MAX_POINTS as f64 {
            return Err(too_many());
        }
        let radial = sized_rule(self, size, area / (1.0 - ANGULAR_SHARE))?;
        let angular = match size {
            RuleSize::Tolerance(tolerance) => EXACT.max(ANGULAR_SHARE * tolerance),
            _ => EXACT,
        };
        let volume = area / dimension as f64;
        let angles = |r: &f64| {
            self.go_on().map(|()| Angles::new(dimension, bandlimit * r, angular / volume))
        };
        let spheres: Vec<_> = radial.nodes.iter().map(angles).collect::<Result<_, _>>()?;
        if spheres.iter().map(Angles::len).sum::<usize>() > MAX_POINTS {
            return Err(too_many());
        }
        let (mut nodes, mut weights) = (Vec::new(), Vec::new());
        for ((&r, &weight), sphere) in radial.nodes.iter().zip(&radial.weights).zip(spheres) {
            self.go_on()?;
            sphere.append(r, weight, &mut nodes, &mut weights);
        }
        Ok(Quadrature { nodes, weights, error: radial.error * area + angular })
    }
}

pub(crate) fn too_many_points(remedy: &str) -> Error {
    Error::Invalid(format!(
        "the rule would have over {MAX_POINTS} points, which is the limit; use {remedy}"
    ))
}

/// The rule on [−1, 1] that has this half.
fn mirrored(HalfRule { nodes, mut weights, error }: HalfRule) -> Quadrature {
    // A node at the origin belongs to both halves.
    let shared = usize::from(nodes[0] == 0.0);
    weights[..shared].iter_mut().for_each(|weight| *weight *= 2.0);
    Quadrature {
        nodes: nodes[shared..].iter().rev().map(|r| -r).chain(nodes.iter().copied()).collect(),
        weights: weights[shared..].iter().rev().chain(&weights).copied().collect(),
        error: 2.0 * error,
    }
}

fn on_pool(
    kind: RuleKind,
    dimension: usize,
    bandlimit: f64,
    size: RuleSize,
) -> Result<Quadrature, Error> {
    RuleRequest { kind, dimension, bandlimit, threads: Threads::Pool, stop: None }.solve(size)
}

impl Quadrature {
    /// A rule for `∫₀¹ f(r) r^(D−1) dr`, where `f` is a radial function of bandlimit `c`. Nodes ascend.
    pub fn radial(dimension: usize, bandlimit: f64, size: RuleSize) -> Result<Self, Error> {
        on_pool(RuleKind::Radial, dimension, bandlimit, size)
    }

    /// A rule for the integral over the unit ball, for `D` = 1, 2 or 3, of any function of bandlimit `c`.
    /// Each node of a radial rule becomes a sphere, with as many points as its radius needs.
    pub fn ball(dimension: usize, bandlimit: f64, size: RuleSize) -> Result<Self, Error> {
        on_pool(RuleKind::Ball, dimension, bandlimit, size)
    }

    /// The Gaussian rule on [−1, 1]. With `m` nodes it is exact for the classic functions `ψ_0` to `ψ_{2m−1}`.
    /// The nodes ascend, and the rule is exactly symmetric.
    ///
    /// ```
    /// use gpsf_generator::{Quadrature, RuleSize};
    ///
    /// let rule = Quadrature::interval(5.0, RuleSize::Nodes(5))?;
    /// assert!(rule.nodes()[2] == 0.0 && (rule.nodes()[4] - 0.895_699_049_496_006).abs() < 1e-14);
    /// # Ok::<(), gpsf_generator::Error>(())
    /// ```
    pub fn interval(bandlimit: f64, size: RuleSize) -> Result<Self, Error> {
        on_pool(RuleKind::Interval, 1, bandlimit, size)
    }

    /// The same with nodes at −1 and 1, as spectral element methods need. With `m` nodes, of which there must be at
    /// least two, it is exact for `ψ_0` to `ψ_{2m−3}`.
    pub fn lobatto(bandlimit: f64, size: RuleSize) -> Result<Self, Error> {
        on_pool(RuleKind::Lobatto, 1, bandlimit, size)
    }

    /// The radii or the points on the interval, or for a rule on the ball, the `D` coordinates of each point in turn.
    pub fn nodes(&self) -> &[f64] {
        &self.nodes
    }

    /// The weight of each node.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The largest absolute error on the plane waves `exp(i k·x)` with `|k| ≤ c`, or for a radial
    /// rule, on their means over the sphere. It is measured on a fine grid of `|k|`.
    pub fn error(&self) -> f64 {
        self.error
    }
}
