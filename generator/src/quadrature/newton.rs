//! Newton's method on the nodes and weights of a rule.
//!
//! With its columns scaled to unit norm, the Jacobian is close to orthogonal. So conjugate gradients solve each step in a
//! few dozen products with it, however many nodes there are, and the whole takes quadratic time.
//!
//! In high dimension the first weights are tiny, and a step would move their nodes by noise. So a node whose weight is below
//! the residual only follows the first heavier one. From about `D` = 10 the equations are also ill-conditioned, and the
//! residual may stop falling short of rounding. What is left then lies near the origin, and adds about its square to the
//! error of the rule, which is measured afterwards.

use std::f64::consts::PI;

use gpsf_numeric::{dot, largest};

use crate::error::Error;
use crate::quadrature::request::RuleRequest;
use crate::quadrature::start::{TrialRule, neighbours, spacings};
use crate::quadrature::system::{Against, System, Unknowns, add_multiple};

/// It takes five to ten in low dimension.
const MAX_STEPS: usize = 40;
const MAX_PRODUCTS: usize = 100;
/// Each step is solved to this share of the residual. A looser one would miss the directions that the equations hold weakly.
const STEP_TOLERANCE: f64 = 1e-7;
/// Up to this dimension there are no such directions.
pub(crate) const WELL_CONDITIONED: usize = 4;

// These residuals are relative to the right-hand side.
/// A step from here leaves only rounding.
const CLOSE: f64 = 1e-9;
/// Below this, the iteration ends once [`PATIENCE`] steps have not halved the residual.
const SMALL: f64 = 1e-8;
const PATIENCE: usize = 6;
/// Above this it has failed.
const LARGEST_RESIDUAL: f64 = 1e-4;

/// The linear problem of one step, in unknowns that are scaled so that its matrix is near the identity.
struct LinearStep<'a> {
    request: &'a RuleRequest<'a>,
    system: &'a System<'a>,
    nodes: &'a [f64],
    /// What each scaled unknown is multiplied by, to give a change of a weight, or a shift times the weight. It is
    /// zero for one that is not to move.
    scales: Unknowns,
}

/// The share of `residual` that the linear problem of a step may leave.
fn step_tolerance(dimension: usize, residual: f64) -> f64 {
    // Newton's method itself leaves about the square of the residual, and the last step need only reach rounding.
    let left_anyway = if dimension <= WELL_CONDITIONED { residual.min(0.01) } else { 0.0 };
    left_anyway.max(1e-17 / residual).clamp(STEP_TOLERANCE, 0.1)
}

fn times(x: &Unknowns, y: &Unknowns) -> Unknowns {
    Unknowns(x.0.iter().zip(&y.0).map(|(x, y)| x * y).collect())
}

impl<'a> LinearStep<'a> {
    /// That for the nodes from `first_free` on. A node at the origin stays there.
    fn new(
        request: &'a RuleRequest<'a>,
        system: &'a System<'a>,
        nodes: &'a [f64],
        first_free: usize,
    ) -> Self {
        // Over a spacing Δ, the squares of the functions add up to 2/Δ, and their wavenumbers run from 0 to 2π/Δ.
        let (mut of_values, mut of_slopes) = (vec![0.0; nodes.len()], vec![0.0; nodes.len()]);
        for (at, spacing) in spacings(nodes).into_iter().enumerate().skip(first_free) {
            of_values[at] = (spacing / 2.0).sqrt();
            if nodes[at] > 0.0 {
                of_slopes[at] = of_values[at] * spacing * 3f64.sqrt() / (2.0 * PI);
            }
        }
        Self { request, system, nodes, scales: Unknowns::new(&of_values, &of_slopes, 1.0) }
    }

    fn product(&self, x: &Unknowns) -> Result<Unknowns, Error> {
        self.request.go_on()?;
        let (product, _) =
            self.system.normal_product(self.nodes, &times(x, &self.scales), Against::Zero)?;
        Ok(times(&product, &self.scales))
    }

    /// The step that undoes `gradient`, by conjugate gradients on the normal equations.
    fn solve(&self, gradient: &Unknowns, tolerance: f64) -> Result<Unknowns, Error> {
        let mut residual = times(gradient, &self.scales);
        let (mut step, mut direction) = (Unknowns(vec![0.0; residual.0.len()]), residual.clone());
        let mut squares = dot(&residual.0, &residual.0);
        let target = tolerance * tolerance * squares;
        for _ in 0..MAX_PRODUCTS {
            if squares <= target || squares.is_nan() {
                break;
            }
            let product = self.product(&direction)?;
            let length = squares / dot(&direction.0, &product.0);
            add_multiple(&mut step.0, -length, &direction.0);
            add_multiple(&mut residual.0, -length, &product.0);

            let before = std::mem::replace(&mut squares, dot(&residual.0, &residual.0));
            let old = std::mem::replace(&mut direction, residual.clone());
            add_multiple(&mut direction.0, squares / before, &old.0);
        }
        Ok(times(&step, &self.scales))
    }
}

impl TrialRule {
    /// Takes a step, except that no node goes more than a third of the way to a neighbour, and no weight falls below a quarter.
    fn advance(&mut self, step: &Unknowns) {
        let old = self.nodes.clone();
        for (at, (node, weight)) in self.nodes.iter_mut().zip(&mut self.weights).enumerate() {
            let (below, above) = neighbours(&old, at);
            let shift = step.positions()[at] / *weight;
            *node += shift.max((below - *node) / 3.0).min((above - *node) / 3.0);
            *weight = (*weight + step.weights()[at]).max(*weight / 4.0);
        }
        self.rim += step.rim();
    }

    /// Sets the nodes before `leader` to those of `start`, stretched as the leader has been.
    fn follow(&mut self, start: &Self, leader: usize, dimension: usize) {
        for at in 0..leader {
            let stretch = self.nodes[leader] / start.nodes[leader];
            self.nodes[at] = start.nodes[at] * stretch;
            self.weights[at] = start.weights[at] * libm::pow(stretch, (dimension + 1) as f64 / 2.0);
        }
    }

    /// The first node whose weight is at least this share of the largest.
    fn first_heavier_than(&self, share: f64) -> usize {
        let least = share * largest(self.weights.iter().copied());
        self.weights.iter().position(|&weight| weight >= least).unwrap_or(0)
    }

    fn unknowns(&self) -> Unknowns {
        Unknowns::new(&self.weights, &vec![0.0; self.nodes.len()], self.rim)
    }

    /// The solution near it. `None` if the iteration does not converge.
    pub fn solve(
        &self,
        request: &RuleRequest<'_>,
        system: &System<'_>,
    ) -> Result<Option<Self>, Error> {
        let rounding = 1e-15 * (10 + self.nodes.len()) as f64;
        let (mut rule, mut best) = (self.clone(), None);
        let (mut before, mut least, mut stalls) = (f64::INFINITY, LARGEST_RESIDUAL, 0);
        for _ in 0..MAX_STEPS {
            let (gradient, residual) =
                system.normal_product(&rule.nodes, &rule.unknowns(), Against::Integrals)?;
            let residual = residual / system.size();
            if before <= CLOSE && residual <= rounding {
                return Ok(Some(rule));
            }
            stalls = if least <= SMALL && residual > least / 2.0 { stalls + 1 } else { 0 };
            if residual < least {
                (best, least) = (Some(rule.clone()), residual);
            }
            if stalls == PATIENCE || !residual.is_finite() {
                break;
            }

            let first_free = self.first_heavier_than(residual.clamp(rounding, 0.3));
            let tolerance = step_tolerance(request.dimension, residual);
            let step = LinearStep::new(request, system, &rule.nodes, first_free)
                .solve(&gradient, tolerance)?;
            rule.advance(&step);
            rule.follow(self, first_free, request.dimension);
            before = residual;
        }
        Ok(best)
    }
}
