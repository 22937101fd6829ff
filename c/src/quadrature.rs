//! Quadrature rules.

use std::ffi::c_int;

use gpsf::{Quadrature, RuleSize, SolveError};
use gpsf_bindings::{Failure, FailureKind, RuleKind, Threads, quadrature};

use crate::arguments::whole;
use crate::pointers::{Handle, LastUse, NewHandle, Output};
use crate::status::status;

/// For gpsf_quadrature_new: a rule for the integral of f(r) r^(D-1) over [0, 1]. The nodes are radii, in ascending
/// order.
pub const GPSF_RULE_RADIAL: c_int = 0;
/// A rule for the integral over the unit ball, for D = 1, 2 or 3. A node is a point of D coordinates.
pub const GPSF_RULE_BALL: c_int = 1;
/// The Gaussian rule on [-1, 1], for D = 1. Its nodes ascend, and it is exactly symmetric.
pub const GPSF_RULE_INTERVAL: c_int = 2;
/// The Lobatto rule on [-1, 1], for D = 1. It has nodes at -1 and 1.
pub const GPSF_RULE_LOBATTO: c_int = 3;

/// Nodes and positive weights that integrate functions of bandlimit c. For a product of two functions, take twice their c.
pub type QuadratureHandle = Quadrature;

fn make(
    kind: c_int,
    dimension: c_int,
    bandlimit: f64,
    size: RuleSize,
) -> Result<Quadrature, Failure> {
    let kind = match kind {
        GPSF_RULE_RADIAL => RuleKind::Radial,
        GPSF_RULE_BALL => RuleKind::Ball,
        GPSF_RULE_INTERVAL => RuleKind::Interval,
        GPSF_RULE_LOBATTO => RuleKind::Lobatto,
        _ => {
            return Err(Failure::argument(format_args!(
                "{kind} is not one of the GPSF_RULE constants"
            )));
        }
    };
    match quadrature((kind, size), whole(dimension, "D")?, bandlimit, Threads::Caller, None) {
        Err(error @ SolveError::Failed(_)) => Err(Failure::new(FailureKind::Tolerance, error)),
        rule => Ok(rule?),
    }
}

/// Creates a quadrature rule of one of the GPSF_RULE kinds, with `nodes` nodes: up to 2000 in the radius, or 4000 on
/// the interval. On the ball, each radial node becomes a sphere of points. If the solver does not converge, it returns
/// GPSF_ERROR_TOLERANCE.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_quadrature_new(
    kind: c_int,
    dimension: c_int,
    bandlimit: f64,
    nodes: c_int,
    rule: NewHandle<QuadratureHandle>,
) -> c_int {
    rule.create(|| make(kind, dimension, bandlimit, RuleSize::Nodes(whole(nodes, "nodes")?)))
}

/// Creates the rule with the fewest nodes whose error (see gpsf_quadrature_error) is at most `tolerance`.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_quadrature_new_with_tolerance(
    kind: c_int,
    dimension: c_int,
    bandlimit: f64,
    tolerance: f64,
    rule: NewHandle<QuadratureHandle>,
) -> c_int {
    rule.create(|| make(kind, dimension, bandlimit, RuleSize::Tolerance(tolerance)))
}

/// Frees the rule.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_quadrature_free(rule: LastUse<QuadratureHandle>) -> c_int {
    rule.free()
}

/// Gives the number of nodes in the rule.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_quadrature_size(
    rule: Handle<QuadratureHandle>,
    count: Output<usize>,
) -> c_int {
    count.give(|| Ok(rule.get()?.weights().len()))
}

/// Gives the nodes. `length` must be their number. On the ball it must be D times their number, and coordinate j of
/// point i is nodes[i * D + j].
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_quadrature_nodes(
    rule: Handle<QuadratureHandle>,
    length: usize,
    nodes: Output<f64>,
) -> c_int {
    status(|| nodes.copy(length, rule.get()?.nodes()))
}

/// Gives the weight of each node. `length` must be the number of nodes.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_quadrature_weights(
    rule: Handle<QuadratureHandle>,
    length: usize,
    weights: Output<f64>,
) -> c_int {
    status(|| weights.copy(length, rule.get()?.weights()))
}

/// Gives the largest absolute error of the rule on the plane waves in the band, as measured when the rule was made.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_quadrature_error(
    rule: Handle<QuadratureHandle>,
    error: Output<f64>,
) -> c_int {
    error.give(|| Ok(rule.get()?.error()))
}
