//! Rules on [0, 1] that are exact for the first functions of order 0. Such a rule is a radial one, or the half of one on [−1, 1].

use gpsf_runtime::internal::OwnedBlock;

use crate::error::Error;
use crate::grid::selection::Keep;
use crate::quadrature::dense::{DenseSystem, MAX_DENSE_NODES};
use crate::quadrature::measure::measure;
use crate::quadrature::newton::WELL_CONDITIONED;
use crate::quadrature::request::{RuleKind, RuleRequest};
use crate::quadrature::start::{TrialRule, weighting};
use crate::quadrature::system::System;
use crate::solve::family::{Machinery, solve_in_waves};

/// Ascending nodes, and weights for the integral with `r^(D−1)`.
pub(crate) struct HalfRule {
    pub nodes: Vec<f64>,
    pub weights: Vec<f64>,
    pub error: f64,
}

/// Makes rules of one kind and bandlimit. It keeps the functions, which rules of several sizes share.
pub(crate) struct RuleMaker<'a> {
    pub request: RuleRequest<'a>,
    pub functions: OwnedBlock,
}

impl<'a> RuleMaker<'a> {
    /// One that starts with these functions. The request must be within the limits.
    pub fn new(request: RuleRequest<'a>, keep: Keep) -> Result<Self, Error> {
        let machinery = Machinery::on(request.threads).without_leakages();
        let functions =
            solve_in_waves(machinery, request.key(), keep, &mut |_, _| request.go_on())?;
        Ok(Self { request, functions })
    }

    /// The rule of `count` nodes. On the interval, that counts the nodes of both halves. `None` if it does not converge.
    pub fn rule(&mut self, count: usize) -> Result<Option<HalfRule>, Error> {
        let (request, needed) = (self.request, self.request.functions(count));
        request.go_on()?;
        if self.functions.len() < needed {
            *self = Self::new(request, Keep::Count(needed))?;
        }
        let is_lobatto = request.kind == RuleKind::Lobatto;
        let system = System::new(&self.functions, needed, is_lobatto, request.threads)?;

        let start = TrialRule::new(&request, count)?;
        let mut solution = None;
        if request.dimension > WELL_CONDITIONED && count <= MAX_DENSE_NODES {
            solution = DenseSystem::new(&self.functions, count).solve(&request, &start.nodes)?;
        }
        if solution.is_none() {
            solution = start.solve(&request, &system)?;
        }
        let Some(TrialRule { mut nodes, weights, rim }) = solution else { return Ok(None) };

        let mut weights = Vec::from_iter(
            nodes.iter().zip(weights).map(|(&r, weight)| weight * weighting(request.dimension, r)),
        );
        if is_lobatto {
            nodes.push(1.0);
            weights.push(rim / system.rim_size);
        }
        if !weights.iter().all(|weight| (f64::MIN_POSITIVE..1e300).contains(weight)) {
            return Ok(None);
        }
        let error = measure(&request, &nodes, &weights)?;
        Ok(Some(HalfRule { nodes, weights, error }))
    }

    /// The error for a rule that does not converge.
    pub fn failure(&self, count: usize) -> Error {
        let RuleRequest { dimension, bandlimit, .. } = self.request;
        let useful = self.request.nodes_for((bandlimit / std::f64::consts::PI) as usize + 2);
        Error::Failed(format!(
            "the rule of {count} nodes does not converge at D={dimension}, c={bandlimit:?}; a rule for this bandlimit \
             needs at least about {useful} nodes, so give that many, or give a tolerance"
        ))
    }
}
