//! `gpsf coefficients`.

use anyhow::Result;
use clap::Args;
use gpsf_generator::internal::Exactness;

use crate::output::destination::protect_input;
use crate::output::flags::OutputFlags;
use crate::output::sheet::Sheet;
use crate::select::Select;

#[derive(Args)]
pub struct CoefficientsCommand {
    #[command(flatten)]
    select: Select,
    #[command(flatten)]
    output: OutputFlags,
}

pub fn run(arguments: &CoefficientsCommand) -> Result<()> {
    protect_input(arguments.select.table.as_deref(), arguments.output.output.as_deref())?;
    arguments.select.require_one_order()?;
    let mut sheet = Sheet::new(&arguments.output, ["n", "k", "h"])?;
    arguments.select.for_each_order(Exactness::LastBit, |found| {
        found.radials().try_for_each(|phi| {
            let h = phi.coefficients();
            let mut entries = (h.first_index()..).zip(h.values());
            entries.try_for_each(|(k, &h)| sheet.row([phi.index().into(), k.into(), h.into()]))
        })
    })?;
    sheet.finish()
}
