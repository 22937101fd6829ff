//! `gpsf dpss`.

use anyhow::Result;
use clap::Args;
use gpsf::classic::Dpss;

use crate::messages::usage_if_invalid;
use crate::output::flags::OutputFlags;
use crate::output::sheet::Sheet;
use crate::select::whole;

/// So many tapers are held at a time, if only their ratios are listed.
const BLOCK: usize = 8;

#[derive(Args)]
pub struct DpssCommand {
    /// The number of samples, M, up to 1e8
    #[arg(long, value_name = "M", value_parser = whole("length", 1..=100_000_000))]
    length: usize,
    /// The time-bandwidth product. The band reaches NW / M cycles per sample
    #[arg(long, value_name = "NW")]
    half_bandwidth: f64,
    /// The index of the first taper, from 0. Earlier tapers are not computed
    #[arg(long, value_name = "K", default_value_t = 0, value_parser = whole("first", 0..=63_999))]
    first: usize,
    /// The number of tapers [default: those from the first that are below 2 NW, rounded]
    #[arg(long, value_parser = whole("count", 1..=64_000))]
    count: Option<usize>,
    /// List the share of each taper's energy that lies in the band, instead of the tapers
    #[arg(long)]
    ratios: bool,
    #[command(flatten)]
    output: OutputFlags,
}

pub fn run(arguments: &DpssCommand) -> Result<()> {
    let DpssCommand { length, half_bandwidth, first, .. } = *arguments;
    let concentrated = (2.0 * half_bandwidth).round() as usize;
    let end = first + arguments.count.unwrap_or(concentrated.saturating_sub(first).max(1));
    let dpss = Dpss::new(length, half_bandwidth).map_err(usage_if_invalid)?;
    // An empty run checks that the last taper exists.
    dpss.tapers(end..end).map_err(usage_if_invalid)?;
    if arguments.ratios {
        let mut sheet = Sheet::new(&arguments.output, ["k", "ratio"])?;
        for start in (first..end).step_by(BLOCK) {
            let tapers = dpss.tapers(start..end.min(start + BLOCK))?;
            for (index, taper) in (start..).zip(tapers.chunks(length)) {
                sheet.row([index.into(), dpss.concentration(taper)?.into()])?;
            }
        }
        return sheet.finish();
    }
    let tapers = dpss.tapers(first..end)?;
    let names = (first..end).map(|index| format!("taper_{index}"));
    let mut sheet = Sheet::new(&arguments.output, ["sample".into()].into_iter().chain(names))?;
    for sample in 0..length {
        let across = tapers[sample..].iter().step_by(length).map(|&value| value.into());
        sheet.row([sample.into()].into_iter().chain(across))?;
    }
    sheet.finish()
}
