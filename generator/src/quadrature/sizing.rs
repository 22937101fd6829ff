//! Chooses the number of nodes.

use crate::error::Error;
use crate::grid::limits::past_limit;
use crate::grid::selection::Keep;
use crate::quadrature::half::{HalfRule, RuleMaker};
use crate::quadrature::newton::WELL_CONDITIONED;
use crate::quadrature::request::{RuleKind, RuleRequest, RuleSize};

/// The most radial nodes, which is more than any bandlimit needs. The interval has twice as many.
const MAX_NODES: usize = 2000;
/// Once the first function that a rule leaves out has an integral this small, only rounding is left.
const NEGLIGIBLE: f64 = 1e-18;
/// An error above this may fall only slowly with the number of nodes.
const SATURATED: f64 = 1e-4;
/// Up to this bandlimit a search takes no time, and so can measure what rounding leaves.
const QUICK_BANDLIMIT: f64 = 100.0;

/// The half rule of a size, whose errors count `scale` times. The request must be within the limits.
pub(crate) fn sized_rule(
    request: RuleRequest<'_>,
    size: RuleSize,
    scale: f64,
) -> Result<HalfRule, Error> {
    let fewest = request.nodes_for(1);
    let most = match request.kind {
        RuleKind::Radial | RuleKind::Ball => MAX_NODES,
        RuleKind::Interval | RuleKind::Lobatto => 2 * MAX_NODES,
    };
    match size {
        RuleSize::Nodes(nodes) if (fewest..=most).contains(&nodes) => {
            let mut maker = RuleMaker::new(request, Keep::Count(request.functions(nodes)))?;
            maker.rule(nodes)?.ok_or_else(|| maker.failure(nodes))
        }
        RuleSize::Nodes(nodes) => {
            let reason =
                if fewest > 1 { ", since a Lobatto rule has a node at each end" } else { "" };
            Err(past_limit(format!("nodes={nodes}"), &format!("from {fewest} to {most}{reason}")))
        }
        RuleSize::Tolerance(tolerance) if tolerance > 0.0 && tolerance < 1.0 => {
            smallest_rule(request, tolerance, scale)
        }
        RuleSize::Tolerance(other) => {
            Err(past_limit(format!("tolerance={other:?}"), "above 0 and below 1"))
        }
    }
}

/// About the error that rounding leaves in a half rule. On the line it comes from the nodes, and grows with `c`. In more
/// dimensions the waves decay, and it comes from the weights.
fn rounding(request: &RuleRequest<'_>) -> f64 {
    match request.dimension {
        1 => 2e-16 * request.bandlimit.sqrt(),
        dimension => 1e-15 / dimension as f64,
    }
}

/// About the error of a half rule, over `h₀` of the first function that it leaves out. These factors were measured.
fn error_over_size(request: &RuleRequest<'_>) -> f64 {
    match request.dimension {
        1 => 1.0 + 1.3 * request.bandlimit.sqrt(),
        dimension => 1.0 / dimension as f64,
    }
}

/// Whether the rule of one node fewer would miss `target` by so much that it need not be made.
fn is_surely_fewest(
    request: &RuleRequest<'_>,
    sizes: &[f64],
    (nodes, rule): (usize, &HalfRule),
    target: f64,
) -> bool {
    // The error follows the sizes only between rounding and saturation, and where the equations are well conditioned.
    let follows_sizes = request.dimension <= WELL_CONDITIONED
        && (5.0 * rounding(request)..SATURATED).contains(&rule.error);
    match [nodes - 1, nodes].map(|nodes| sizes.get(request.functions(nodes))) {
        [Some(before), Some(&size)] if follows_sizes && size > 0.0 => {
            rule.error * before / size > 2.0 * target
        }
        _ => false,
    }
}

fn smallest_rule(request: RuleRequest<'_>, tolerance: f64, scale: f64) -> Result<HalfRule, Error> {
    let out_of_reach = |error: f64| {
        Error::Failed(format!(
            "no rule converges to the tolerance {tolerance:e}: rounding leaves an error of about {:.1e} at this D and c; \
             give a larger tolerance",
            error * scale * 1.05
        ))
    };
    let target = tolerance / scale;
    if request.bandlimit > QUICK_BANDLIMIT && target < rounding(&request) / 20.0 {
        return Err(out_of_reach(rounding(&request)));
    }

    // The error of a rule is in proportion to the integral of the first function that it leaves out, and so to its h₀.
    let mut maker = RuleMaker::new(request, Keep::MinNu(1e-24))?;
    let sizes =
        Vec::from_iter(maker.functions.radials().map(|phi| phi.coefficients().get(0).abs()));
    let nodes_for = |least: f64| {
        request.nodes_for(sizes.iter().rposition(|&size| size > least).map_or(0, |last| last + 1))
    };
    let (mut nodes, most) =
        (nodes_for(target / error_over_size(&request)), nodes_for(NEGLIGIBLE) + 2);
    let (mut too_few, mut stride) = (request.nodes_for(1) - 1, 1);
    let (mut least, mut stalls) = (f64::INFINITY, 0);
    loop {
        let error = match maker.rule(nodes)? {
            Some(rule) if rule.error <= target => {
                return fewest_nodes(&mut maker, &sizes, too_few, (nodes, rule), target);
            }
            Some(rule) => rule.error,
            None if nodes >= most => return Err(maker.failure(nodes)),
            // In high dimension, a rule with too few nodes may not converge.
            None => f64::INFINITY,
        };
        // Until rounding is reached, each node gains a good factor.
        stalls += usize::from(error > 0.9 * least && error < 10.0 * rounding(&request));
        least = least.min(error);
        if nodes >= most || (stalls == 2 && request.bandlimit > QUICK_BANDLIMIT) {
            return Err(out_of_reach(least));
        }
        (too_few, nodes) = (nodes, most.min(nodes + stride));
        stride = if error > SATURATED { 2 * stride } else { 1 };
    }
}

/// The smallest rule within `target`, from one that is, and a number of nodes that is too few. It takes ever longer steps down, and then bisects.
fn fewest_nodes(
    maker: &mut RuleMaker<'_>,
    sizes: &[f64],
    mut too_few: usize,
    (mut enough, mut best): (usize, HalfRule),
    target: f64,
) -> Result<HalfRule, Error> {
    let mut stride = 1;
    while enough - too_few > 1 && !is_surely_fewest(&maker.request, sizes, (enough, &best), target)
    {
        let nodes = enough - stride.min((enough - too_few) / 2);
        match maker.rule(nodes)? {
            Some(rule) if rule.error <= target => {
                (enough, best, stride) = (nodes, rule, 2 * stride)
            }
            _ => too_few = nodes,
        }
    }
    Ok(best)
}
