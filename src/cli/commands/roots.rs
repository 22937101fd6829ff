//! `gpsf roots`.

use anyhow::Result;
use clap::Args;
use gpsf_generator::internal::Exactness;

use crate::chosen::ChoiceFlags;
use crate::output::destination::protect_input;
use crate::output::flags::OutputFlags;
use crate::output::sheet::Sheet;

#[derive(Args)]
pub struct RootsCommand {
    #[command(flatten)]
    choice: ChoiceFlags,
    #[command(flatten)]
    output: OutputFlags,
}

pub fn run(RootsCommand { choice, output }: &RootsCommand) -> Result<()> {
    protect_input(choice.select.table.as_deref(), output.output.as_deref())?;
    let chosen = choice.choose(Exactness::LastBit)?;
    let mut sheet = Sheet::new(output, if choice.is_classic() { ["j", "x"] } else { ["n", "r"] })?;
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
