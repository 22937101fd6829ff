//! Newton's method with the whole Jacobian, for small rules in high dimension.
//!
//! Their weights span so many orders of magnitude that conjugate gradients may not find the steps. A factorisation does,
//! but its time is cubic in the number of nodes.

use fearless_simd::Level;
use gpsf_numeric::largest;
use gpsf_runtime::internal::{FamilyExt, OwnedBlock, RadialQuantity};
use nalgebra::{DMatrix, DVector};

use crate::error::Error;
use crate::quadrature::request::RuleRequest;
use crate::quadrature::start::{TrialRule, neighbours};
use crate::quadrature::system::{add_multiple, integral_of};

/// With more nodes than this, the method is slow, and seldom converges where the other does not.
pub(crate) const MAX_DENSE_NODES: usize = 150;
const MAX_STEPS: usize = 60;
/// Convergence is quadratic, so one more step after one this small leaves only rounding.
const CLOSE: f64 = 1e-8;

/// The equations of `system.rs`, for a radial rule.
pub(crate) struct DenseSystem<'a> {
    functions: &'a OwnedBlock,
    integrals: DVector<f64>,
}

/// The share of the way to its neighbour, or to the end of the interval, that each node is to move.
fn strides(nodes: &[f64], shifts: &[f64]) -> Vec<f64> {
    let room = |at: usize| {
        let (below, above) = neighbours(nodes, at);
        if shifts[at] < 0.0 { nodes[at] - below } else { above - nodes[at] }
    };
    (0..nodes.len()).map(|at| shifts[at].abs() / room(at)).collect()
}

impl<'a> DenseSystem<'a> {
    /// That of a rule of `count` nodes.
    pub fn new(functions: &'a OwnedBlock, count: usize) -> Self {
        let integrals = functions.radials().take(2 * count).map(|phi| integral_of(&phi));
        Self { functions, integrals: DVector::from_iterator(2 * count, integrals) }
    }

    /// The quantity of function `n` at each node, in row `n`.
    fn matrix(&self, nodes: &[f64], quantity: RadialQuantity) -> Option<DMatrix<f64>> {
        let len = self.integrals.len();
        let mut rows = vec![0.0; len * nodes.len()];
        self.functions
            .family()
            .rows_at_level(Level::new(), quantity, 0..len, nodes, &mut rows)
            .ok()?;
        Some(DMatrix::from_row_slice(len, nodes.len(), &rows))
    }

    /// The rule whose nodes are the given ones, and which is exact for the first half of the functions.
    fn interpolating(&self, nodes: &[f64]) -> Option<TrialRule> {
        let values =
            self.matrix(nodes, RadialQuantity::WEIGHTED)?.rows(0, nodes.len()).into_owned();
        let weights = values.lu().solve(&self.integrals.rows(0, nodes.len()))?;
        Some(TrialRule { nodes: nodes.to_vec(), weights: weights.as_slice().to_vec(), rim: 0.0 })
    }

    /// Newton's step: the change of each weight, and then of each node.
    fn step(&self, TrialRule { nodes, weights, .. }: &TrialRule) -> Option<DVector<f64>> {
        let values = self.matrix(nodes, RadialQuantity::WEIGHTED)?;
        let slopes = self.matrix(nodes, RadialQuantity::WEIGHTED_DERIVATIVE)?;
        let entry = |n, column: usize| match column.checked_sub(nodes.len()) {
            None => values[(n, column)],
            Some(node) => slopes[(n, node)] * weights[node],
        };
        let jacobian = DMatrix::from_fn(2 * nodes.len(), 2 * nodes.len(), entry);
        jacobian.lu().solve(&(&self.integrals - &values * DVector::from_column_slice(weights)))
    }

    /// The solution near these nodes. `None` if the iteration does not converge.
    pub fn solve(
        &self,
        request: &RuleRequest<'_>,
        nodes: &[f64],
    ) -> Result<Option<TrialRule>, Error> {
        let Some(mut rule) = self.interpolating(nodes) else { return Ok(None) };
        let mut was_close = false;
        for _ in 0..MAX_STEPS {
            request.go_on()?;
            let Some(step) = self.step(&rule) else { break };
            let (changes, shifts) = step.as_slice().split_at(nodes.len());
            let strides = strides(&rule.nodes, shifts);

            // Rounding alone moves the nodes whose weights are tiny, so those count for less.
            let heaviest = largest(rule.weights.iter().copied());
            let sizes = strides
                .iter()
                .zip(&rule.weights)
                .map(|(stride, weight)| stride * (weight.abs() / heaviest).sqrt());
            let is_close = largest(sizes) <= CLOSE;

            // No node goes more than a third of the way to a neighbour.
            let share = (1.0 / (3.0 * largest(strides))).min(1.0);
            add_multiple(&mut rule.nodes, share, shifts);
            add_multiple(&mut rule.weights, share, changes);
            if was_close {
                let is_positive = rule.weights.iter().all(|&weight| weight > 0.0);
                return Ok((is_close && share == 1.0 && is_positive).then_some(rule));
            }
            was_close = is_close;
        }
        Ok(None)
    }
}
