//! `gpsf quadrature`.

use anyhow::Result;
use clap::Args;
use gpsf::RuleSize;
use gpsf_generator::internal::{RuleKind, RuleRequest, Threads, parse_bandlimit};

use crate::messages::{say, usage, usage_if_invalid};
use crate::output::flags::OutputFlags;
use crate::output::sheet::Sheet;
use crate::select::{parse_dimension, whole};
use crate::threads;

#[derive(Args)]
pub struct QuadratureCommand {
    /// The dimension, from 1 to 64
    #[arg(short = 'D', long, value_name = "D", value_parser = parse_dimension)]
    dimension: usize,
    /// The bandlimit of the integrands, such as 10 or 20pi
    #[arg(short = 'c', long, value_name = "C", value_parser = parse_bandlimit)]
    bandlimit: f64,
    /// The number of nodes: from 1 to 2000 along the radius, or up to 4000 on the interval [-1, 1]
    #[arg(
        long,
        value_name = "COUNT",
        value_parser = whole("nodes", 1..=2000),
        required_unless_present = "tolerance",
        conflicts_with = "tolerance"
    )]
    nodes: Option<usize>,
    /// Use the fewest nodes that integrate every plane wave within the bandlimit to this absolute error
    #[arg(long)]
    tolerance: Option<f64>,
    /// Compute a rule on the whole ball, for D = 1, 2 or 3, instead of a radial rule with the weight r^(D-1)
    #[arg(long)]
    ball: bool,
    /// For D = 1, compute the Gaussian rule on [-1, 1]. The number of nodes may be even or odd, and they are listed
    /// in ascending order
    #[arg(long)]
    interval: bool,
    /// Like --interval, but include the endpoints -1 and 1 among the nodes
    #[arg(long)]
    lobatto: bool,
    #[command(flatten)]
    output: OutputFlags,
}

pub fn run(arguments: &QuadratureCommand) -> Result<()> {
    let QuadratureCommand { dimension, bandlimit, ball, interval, lobatto, .. } = *arguments;
    let kind = RuleKind::of_flags([ball, interval, lobatto]).map_err(usage)?;
    let size = match (arguments.nodes, arguments.tolerance) {
        (Some(nodes), _) => RuleSize::Nodes(nodes),
        (_, tolerance) => RuleSize::Tolerance(tolerance.unwrap_or(f64::NAN)),
    };
    let mut columns = match kind {
        RuleKind::Ball => Vec::from_iter((0..dimension).map(|axis| format!("x{axis}"))),
        RuleKind::Radial => vec!["r".into()],
        RuleKind::Interval | RuleKind::Lobatto => vec!["x".into()],
    };
    let width = columns.len();
    columns.push("w".into());
    let mut sheet = Sheet::new(&arguments.output, columns)?;
    threads::start();
    let request = RuleRequest { kind, dimension, bandlimit, threads: Threads::Pool, stop: None };
    let rule = request.solve(size).map_err(usage_if_invalid)?;
    for (node, weight) in rule.nodes().chunks(width).zip(rule.weights()) {
        sheet.row(node.iter().chain([weight]).map(|&x| x.into()))?;
    }
    sheet.finish()?;
    let (count, error) = (rule.weights().len(), rule.error());
    say(format_args!("nodes: {count}; largest error on plane waves in the band: {error:.1e}"));
    Ok(())
}
