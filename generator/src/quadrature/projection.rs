//! The rule that projects a function onto a span.
//!
//! A rule for the bandlimit `2c` would not serve: a function with a small `ν` is made of waves `1/|ν|` times its own size, and its
//! error would grow as much. But the functions are polynomials to rounding, so the radial rule is the Gaussian one for polynomials,
//! with the weight of the span.

use gpsf_runtime::Span;
use gpsf_runtime::internal::SpanExt;

use crate::error::Error;
use crate::grid::limits::{check_bandlimit, past_limit};
use crate::quadrature::angular::Angles;
use crate::quadrature::rule::{MAX_POINTS, too_many_points};
use crate::solve::solver::{Solver, SolverExt};

const NEGLIGIBLE: f64 = 1e-16;

/// The nodes, the weights and the radii for the product of any function of `span` with another, or with any wave up to `bandlimit`.
/// The nodes lie on each radius in turn, in the same directions.
pub fn projection_rule(span: &Span, bandlimit: f64) -> Result<[Vec<f64>; 3], Error> {
    let (dimension, last_order) = (span.dimension(), span.orders().len() - 1);
    if dimension > 3 {
        return Err(past_limit(
            format!("D={dimension}"),
            "1, 2 or 3 for a projection; fit samples instead",
        ));
    }
    check_bandlimit(bandlimit)?;
    let (of_wave, of_span) =
        (Angles::new(dimension.max(2), bandlimit, NEGLIGIBLE).degree, span.degree(NEGLIGIBLE));
    let sphere = Angles { dimension, degree: last_order + of_wave.max(last_order + 1) };
    let count = (of_span + of_span.max(of_wave)) / 4 + 1;
    if count.saturating_mul(sphere.len()) > MAX_POINTS {
        return Err(too_many_points("a smaller c"));
    }

    let [radii, radial_weights] =
        Solver::new(dimension, bandlimit).weight(span.weight()).gaussian_rule(count)?;
    let [mut nodes, mut weights] = [Vec::new(), Vec::new()];
    for (&r, weight) in radii.iter().zip(radial_weights) {
        sphere.append(r, weight, &mut nodes, &mut weights);
    }
    Ok([nodes, weights, radii])
}
