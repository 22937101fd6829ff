//! `gpsf quadrature`.

use anyhow::Result;
use gpsf_generator::{Error, Quadrature, RuleSize};

use crate::arguments::Rule;
use crate::messages::{say, usage};
use crate::output::sheet::Sheet;

pub fn run(arguments: &Rule) -> Result<()> {
    let Rule { dimension, bandlimit, ball, .. } = *arguments;
    let size = match (arguments.nodes, arguments.tolerance) {
        (Some(nodes), _) => RuleSize::Nodes(nodes),
        (_, tolerance) => RuleSize::Tolerance(tolerance.unwrap_or(f64::NAN)),
    };
    let mut columns = match ball {
        true => Vec::from_iter((0..dimension).map(|axis| format!("x{axis}"))),
        false => vec!["r".into()],
    };
    let width = columns.len();
    columns.push("w".into());
    let mut sheet = Sheet::new(&arguments.output, columns)?;
    let make = if ball { Quadrature::ball } else { Quadrature::radial };
    let rule = make(dimension, bandlimit, size).map_err(|error| match error {
        Error::Invalid(message) => usage(message),
        other => other.into(),
    })?;
    for (node, weight) in rule.nodes().chunks(width).zip(rule.weights()) {
        sheet.row(node.iter().chain([weight]).map(|&x| x.into()))?;
    }
    sheet.finish()?;
    let (count, error) = (rule.weights().len(), rule.error());
    say(format_args!("nodes: {count}; largest error on plane waves in the band: {error:.1e}"));
    Ok(())
}
