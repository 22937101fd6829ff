//! Quadrature rules.

use std::ffi::c_int;

use gpsf::{Quadrature, RuleSize, SolveError};
use gpsf_generator::internal::host::Threads;
use gpsf_generator::internal::quadrature::{RuleKind, RuleRequest};

use crate::buffers::copy_out;
use crate::pointers::{create, free, give, handle, whole};
use crate::status::{Failure, GPSF_ERROR_ARGUMENT, GPSF_ERROR_TOLERANCE, status};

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
pub struct QuadratureHandle(Quadrature);

fn make(
    kind: c_int,
    dimension: c_int,
    bandlimit: f64,
    size: RuleSize,
) -> Result<QuadratureHandle, Failure> {
    let kind = match kind {
        GPSF_RULE_RADIAL => RuleKind::Radial,
        GPSF_RULE_BALL => RuleKind::Ball,
        GPSF_RULE_INTERVAL => RuleKind::Interval,
        GPSF_RULE_LOBATTO => RuleKind::Lobatto,
        _ => {
            return Err(Failure::new(
                GPSF_ERROR_ARGUMENT,
                format_args!("{kind} is not one of the GPSF_RULE constants"),
            ));
        }
    };
    let request = RuleRequest {
        kind,
        dimension: whole(dimension, "D")?,
        bandlimit,
        threads: Threads::Caller,
        stop: None,
    };
    match request.solve(size) {
        Ok(rule) => Ok(QuadratureHandle(rule)),
        Err(error @ SolveError::Failed(_)) => Err(Failure::new(GPSF_ERROR_TOLERANCE, error)),
        Err(error) => Err(Failure::new(GPSF_ERROR_ARGUMENT, error)),
    }
}

/// Creates a quadrature rule of one of the GPSF_RULE kinds, with `nodes` nodes: up to 2000 in the radius, or 4000 on
/// the interval. On the ball, each radial node becomes a sphere of points. If the solver does not converge, it returns
/// GPSF_ERROR_TOLERANCE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_quadrature_new(
    kind: c_int,
    dimension: c_int,
    bandlimit: f64,
    nodes: c_int,
    rule: *mut *mut QuadratureHandle,
) -> c_int {
    unsafe {
        create(rule, || make(kind, dimension, bandlimit, RuleSize::Nodes(whole(nodes, "nodes")?)))
    }
}

/// Creates the rule with the fewest nodes whose error (see gpsf_quadrature_error) is at most `tolerance`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_quadrature_new_with_tolerance(
    kind: c_int,
    dimension: c_int,
    bandlimit: f64,
    tolerance: f64,
    rule: *mut *mut QuadratureHandle,
) -> c_int {
    unsafe { create(rule, || make(kind, dimension, bandlimit, RuleSize::Tolerance(tolerance))) }
}

/// Frees the rule.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_quadrature_free(rule: *mut QuadratureHandle) -> c_int {
    unsafe { free(rule) }
}

/// Gives the number of nodes in the rule.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_quadrature_size(
    rule: *const QuadratureHandle,
    count: *mut usize,
) -> c_int {
    unsafe { give(count, || Ok(handle(rule)?.0.weights().len())) }
}

/// Gives the nodes. `length` must be their number. On the ball it must be D times their number, and coordinate j of
/// point i is nodes[i * D + j].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_quadrature_nodes(
    rule: *const QuadratureHandle,
    length: usize,
    nodes: *mut f64,
) -> c_int {
    status(|| unsafe { copy_out(handle(rule)?.0.nodes(), length, nodes) })
}

/// Gives the weight of each node. `length` must be the number of nodes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_quadrature_weights(
    rule: *const QuadratureHandle,
    length: usize,
    weights: *mut f64,
) -> c_int {
    status(|| unsafe { copy_out(handle(rule)?.0.weights(), length, weights) })
}

/// Gives the largest absolute error of the rule on the plane waves in the band, as measured when the rule was made.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_quadrature_error(
    rule: *const QuadratureHandle,
    error: *mut f64,
) -> c_int {
    unsafe { give(error, || Ok(handle(rule)?.0.error())) }
}
