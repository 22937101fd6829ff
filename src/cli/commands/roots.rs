//! `gpsf roots`.

use anyhow::Result;
use clap::Args;
use gpsf_generator::internal::Exactness;

use crate::chosen::ClassicFlag;
use crate::output::destination::protect_input;
use crate::output::flags::OutputFlags;
use crate::output::sheet::Sheet;
use crate::select::Select;

#[derive(Args)]
pub struct RootsCommand {
    #[command(flatten)]
    select: Select,
    #[command(flatten)]
    classic: ClassicFlag,
    #[command(flatten)]
    output: OutputFlags,
}

pub fn run(RootsCommand { select, classic, output }: &RootsCommand) -> Result<()> {
    protect_input(select.table.as_deref(), output.output.as_deref())?;
    let chosen = classic.choose(select, Exactness::LastBit)?;
    let mut sheet = Sheet::new(output, if classic.is_given() { ["j", "x"] } else { ["n", "r"] })?;
    for member in &chosen.members {
        let phi = chosen.radial(member);
        let mut roots = vec![0.0; phi.index()];
        phi.roots_into(&mut roots)?;
        let (index, roots) = match member.classic {
            Some(classic) => (classic.0, classic.roots(&roots)),
            None => (phi.index(), roots),
        };
        roots.into_iter().try_for_each(|root| sheet.row([index.into(), root.into()]))?;
    }
    sheet.finish()
}
