//! A first guess at a rule, from the zeros of a function.

use std::f64::consts::FRAC_PI_2;

use gpsf_runtime::OwnedRadial;
use gpsf_runtime::internal::{Classic, Key, MIN_BANDLIMIT};

use crate::error::Error;
use crate::quadrature::phase::PhaseMap;
use crate::quadrature::request::{RuleKind, RuleRequest};
use crate::solve::family::{Machinery, solve_indices};
use crate::threads::Threads;

/// A rule for the weighted functions, as Newton's method changes it.
#[derive(Clone)]
pub(crate) struct TrialRule {
    /// Those in [0, 1), ascending. Only the first can be 0, and then it is exact.
    pub nodes: Vec<f64>,
    pub weights: Vec<f64>,
    /// The unknown for the weight of a node at 1.
    pub rim: f64,
}

/// `r^((D−1)/2)`. The weighted functions are this times the plain ones.
pub(crate) fn weighting(dimension: usize, r: f64) -> f64 {
    libm::pow(r, (dimension - 1) as f64 / 2.0)
}

/// What lies below and above a node: its neighbours, or the ends of [0, 1].
pub(crate) fn neighbours(nodes: &[f64], at: usize) -> (f64, f64) {
    (at.checked_sub(1).map_or(0.0, |before| nodes[before]), *nodes.get(at + 1).unwrap_or(&1.0))
}

fn solve_one(key: Key, index: usize) -> Result<OwnedRadial, Error> {
    let machinery = Machinery::on(Threads::Caller).without_leakages();
    Ok(solve_indices(machinery, key, &[index])?.into_radial())
}

impl TrialRule {
    /// The first guess at a rule of `count` nodes.
    pub fn new(request: &RuleRequest<'_>, count: usize) -> Result<Self, Error> {
        let RuleRequest { dimension, bandlimit, .. } = *request;
        let omitted = solve_one(request.key(), request.functions(count))?;
        let Some(map) = PhaseMap::new(dimension, bandlimit, -omitted.view().eigenvalues().chi())
        else {
            return Self::from_zeros(request, bandlimit / 2.0, count);
        };

        // At the least bandlimit the functions are polynomials, and their rule is exact for a constant.
        let mut rule = Self::from_zeros(request, MIN_BANDLIMIT, count)?;
        let lift = |r: f64| weighting(dimension, r);
        let mut scale = 1.0;
        if request.kind != RuleKind::Lobatto {
            let total: f64 = rule.nodes.iter().zip(&rule.weights).map(|(&r, w)| w * lift(r)).sum();
            scale = 1.0 / (total * dimension as f64);
        }
        for (at, [image, slope]) in map.images(&rule.nodes).into_iter().enumerate() {
            rule.weights[at] *= scale * slope * lift(image) / lift(rule.nodes[at]);
            rule.nodes[at] = image;
        }
        Ok(rule)
    }

    /// A rule on the zeros of a function of this bandlimit.
    fn from_zeros(request: &RuleRequest<'_>, bandlimit: f64, count: usize) -> Result<Self, Error> {
        let solve =
            |order, index| solve_one(Key::unweighted(request.dimension, bandlimit, order), index);
        let classic_zeros = |j| {
            // An odd function has a zero at the origin too.
            let phi = solve(Classic(j).order(), Classic(j).index())?;
            Ok::<_, Error>([vec![0.0; Classic(j).order()], phi.view().roots()].concat())
        };
        let nodes = match request.kind {
            RuleKind::Radial | RuleKind::Ball => return Self::radial(&solve(0, count)?),
            RuleKind::Interval => classic_zeros(count)?,
            RuleKind::Lobatto => {
                // The inner nodes lie between the zeros of the function before.
                let angles = Vec::from_iter(classic_zeros(count - 1)?.into_iter().map(libm::asin));
                let between = angles.windows(2).map(|pair| libm::sin(pair[0].midpoint(pair[1])));
                vec![0.0; count % 2].into_iter().chain(between).collect()
            }
        };
        Ok(Self { weights: spacings(&nodes), nodes, rim: 0.0 })
    }

    /// The zeros of `phi`, with weights by the formula of a Gauss–Jacobi rule. That is exact as `c → 0`. Unlike the spacing
    /// of the nodes, it is nearly right for the first few too.
    fn radial(phi: &OwnedRadial) -> Result<Self, Error> {
        let (phi, nodes) = (phi.view(), phi.view().roots());
        let mut slopes = nodes.clone();
        phi.weighted_derivative_into(&nodes, &mut slopes).map_err(Error::failed)?;
        let length = |at: usize| 1.0 / ((1.0 - nodes[at] * nodes[at]) * slopes[at] * slopes[at]);
        let scale = spacings(&nodes)[nodes.len() / 2] / length(nodes.len() / 2);
        let weight = |at: usize| scale * length(at) * weighting(phi.dimension(), nodes[at]);
        Ok(Self { weights: (0..nodes.len()).map(weight).collect(), nodes, rim: 0.0 })
    }
}

/// The length of [0, 1] that each node stands for. Nodes are about evenly spaced in `asin r`.
pub(crate) fn spacings(nodes: &[f64]) -> Vec<f64> {
    let angles = Vec::from_iter(nodes.iter().map(|&r| libm::asin(r)));
    let spacing = |at: usize| {
        let (before, after) = (at.saturating_sub(1), (at + 1).min(nodes.len() - 1));
        let step = match after - before {
            0 if nodes[at] == 0.0 => FRAC_PI_2,
            0 => 2.0 * angles[at].min(FRAC_PI_2 - angles[at]),
            gaps => (angles[after] - angles[before]) / gaps as f64,
        };
        // A node at the origin is shared with the other half of the interval.
        step * libm::cos(angles[at]) / if nodes[at] == 0.0 { 2.0 } else { 1.0 }
    };
    (0..nodes.len()).map(spacing).collect()
}
