//! Quadrature rules for bandlimited functions.

use crate::error::Error;
use crate::grid::limits::{check_bandlimit, check_dimension, past_limit};
use crate::host::threads::Threads;
use crate::quadrature::angular::Angles;
use crate::quadrature::gaussian::{GaussianRule, MAX_NODES, estimate_nodes};

/// The most points in a rule on the ball.
const MAX_POINTS: usize = 20_000_000;
/// The share of a tolerance that the angles may take. It costs few points, as their error falls fast.
const ANGULAR_SHARE: f64 = 0.01;
/// The error of the angles when no tolerance is given.
const EXACT: f64 = 1e-17;
/// The area of the unit sphere in 1, 2 and 3 dimensions.
const AREAS: [f64; 3] = [2.0, 2.0 * std::f64::consts::PI, 4.0 * std::f64::consts::PI];

/// How a [`Quadrature`] is sized.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum RuleSize {
    /// This many radial nodes, from 1 to 2,000.
    Nodes(usize),
    /// The fewest nodes whose [`Quadrature::error`] is at most this.
    Tolerance(f64),
}

/// Nodes and positive weights that integrate functions of bandlimit `c`.
///
/// A radial rule of `m` nodes is Gaussian: it is exact for the first `2m` functions of order 0.
/// The method is that of P. Greengard and K. Serkh, [arXiv:1811.02733](https://arxiv.org/abs/1811.02733).
/// For a product of two functions, as in an inner product, take twice their bandlimit.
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

/// The radial rule of a size, whose errors count `scale` times.
fn radial_rule(
    dimension: usize,
    bandlimit: f64,
    size: RuleSize,
    scale: f64,
    threads: Threads,
) -> Result<GaussianRule, Error> {
    check_dimension(dimension)?;
    check_bandlimit(bandlimit)?;
    let solve = |nodes| GaussianRule::solve(dimension, bandlimit, nodes, threads);
    let tolerance = match size {
        RuleSize::Nodes(nodes @ 1..=MAX_NODES) => return solve(nodes),
        RuleSize::Nodes(nodes) => {
            return Err(past_limit(format!("nodes={nodes}"), &format!("from 1 to {MAX_NODES}")));
        }
        RuleSize::Tolerance(tolerance) if tolerance > 0.0 && tolerance < 1.0 => tolerance,
        RuleSize::Tolerance(other) => {
            return Err(past_limit(format!("tolerance={other:?}"), "above 0 and below 1"));
        }
    };

    let passes = |rule: &GaussianRule| rule.error * scale <= tolerance;
    let counts = estimate_nodes(dimension, bandlimit, tolerance / scale, threads)?;
    let guess = counts.for_tolerance;
    let mut rule = solve(guess)?;
    if passes(&rule) {
        for nodes in (1..guess).rev() {
            match solve(nodes) {
                Ok(fewer) if passes(&fewer) => rule = fewer,
                _ => break,
            }
        }
        return Ok(rule);
    }

    let mut least = rule.error;
    for nodes in guess + 1..=counts.for_rounding + 2 {
        rule = solve(nodes)?;
        if passes(&rule) {
            return Ok(rule);
        }
        least = least.min(rule.error);
    }
    Err(Error::Failed(format!(
        "no rule converges to the tolerance {tolerance:e}: rounding leaves an error of {:.1e} at this D and c; \
         give a larger tolerance",
        least * scale * 1.05
    )))
}

/// What the C library needs of a [`Quadrature`].
pub trait QuadratureExt: Sized {
    /// [`Quadrature::radial`], on these threads.
    fn radial_on(
        threads: Threads,
        dimension: usize,
        bandlimit: f64,
        size: RuleSize,
    ) -> Result<Self, Error>;

    /// [`Quadrature::ball`], on these threads.
    fn ball_on(
        threads: Threads,
        dimension: usize,
        bandlimit: f64,
        size: RuleSize,
    ) -> Result<Self, Error>;
}

impl QuadratureExt for Quadrature {
    fn radial_on(
        threads: Threads,
        dimension: usize,
        bandlimit: f64,
        size: RuleSize,
    ) -> Result<Self, Error> {
        let GaussianRule { nodes, weights, error } =
            radial_rule(dimension, bandlimit, size, 1.0, threads)?;
        Ok(Self { nodes, weights, error })
    }

    fn ball_on(
        threads: Threads,
        dimension: usize,
        bandlimit: f64,
        size: RuleSize,
    ) -> Result<Self, Error> {
        let area = AREAS.get(dimension.wrapping_sub(1)).ok_or_else(|| {
            past_limit(format!("D={dimension}"), "1, 2 or 3 for a rule on the whole ball")
        })?;
        let too_many = || {
            Error::Invalid(format!(
                "the rule would have over {MAX_POINTS} points, which is the limit; take a radial rule, or a smaller c"
            ))
        };
        // Any useful rule in three dimensions has more than c³ / 40 points.
        if dimension == 3 && check_bandlimit(bandlimit)?.powi(3) > 40.0 * MAX_POINTS as f64 {
            return Err(too_many());
        }
        let radial =
            radial_rule(dimension, bandlimit, size, area / (1.0 - ANGULAR_SHARE), threads)?;
        let angular = match size {
            RuleSize::Tolerance(tolerance) => EXACT.max(ANGULAR_SHARE * tolerance),
            _ => EXACT,
        };
        let volume = area / dimension as f64;
        let angles = |r: &f64| Angles::new(dimension, bandlimit * r, angular / volume);
        let spheres = Vec::from_iter(radial.nodes.iter().map(angles));
        if spheres.iter().map(Angles::len).sum::<usize>() > MAX_POINTS {
            return Err(too_many());
        }
        let mut rule =
            Self { nodes: Vec::new(), weights: Vec::new(), error: radial.error * area + angular };
        for ((r, radial_weight), sphere) in radial.nodes.iter().zip(&radial.weights).zip(spheres) {
            sphere.for_each(|direction, weight| {
                rule.nodes.extend(direction.iter().map(|x| r * x));
                rule.weights.push(radial_weight * weight);
            });
        }
        Ok(rule)
    }
}

impl Quadrature {
    /// A rule for `∫₀¹ f(r) r^(D−1) dr`, where `f` is a radial function of bandlimit `c`. Nodes ascend.
    pub fn radial(dimension: usize, bandlimit: f64, size: RuleSize) -> Result<Self, Error> {
        Self::radial_on(Threads::Pool, dimension, bandlimit, size)
    }

    /// A rule for the integral over the unit ball, for `D` = 1, 2 or 3, of any function of bandlimit `c`.
    /// Each node of a radial rule becomes a sphere, with as many points as its radius needs.
    pub fn ball(dimension: usize, bandlimit: f64, size: RuleSize) -> Result<Self, Error> {
        Self::ball_on(Threads::Pool, dimension, bandlimit, size)
    }

    /// The radii, or for a rule on the ball, the `D` coordinates of each point in turn.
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
