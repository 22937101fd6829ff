//! `gpsf eigenvalues`.

use anyhow::Result;
use clap::Args;
use gpsf::Radial;
use gpsf_generator::internal::Exactness;
use gpsf_runtime::internal::{Classic, ExactEigenvalues, RadialExt, check_no_weight};
use rayon::prelude::*;

use crate::chosen::ChoiceFlags;
use crate::input::table::NO_LEAKAGE;
use crate::messages::note;
use crate::output::destination::protect_input;
use crate::output::flags::OutputFlags;
use crate::output::number::Number;
use crate::output::sheet::Sheet;
use crate::threads;

#[derive(Args)]
pub struct EigenvaluesCommand {
    #[command(flatten)]
    choice: ChoiceFlags,
    #[command(flatten)]
    output: OutputFlags,
}

const COLUMNS: [&str; 8] = ["N", "n", "chi", "gamma", "beta", "alpha_abs", "nu_abs", "leakage"];

pub fn run(EigenvaluesCommand { choice, output }: &EigenvaluesCommand) -> Result<()> {
    let select = &choice.select;
    protect_input(select.table.as_deref(), output.output.as_deref())?;
    let (before, after): (&[_], &[_]) = if choice.is_classic() {
        (&["j"], &["lambda", "psi_at_1", "rim"])
    } else {
        (&[], &["rim"])
    };
    let mut sheet = Sheet::new(output, [before, &COLUMNS, after].concat())?;

    let mut lacks_leakage = false;
    let mut write = |functions: &[(Radial<'_>, Option<Classic>)]| {
        lacks_leakage |= functions.iter().any(|(phi, _)| phi.eigenvalues().leakage().is_nan());
        rows(functions).into_iter().try_for_each(|row| sheet.row(row))
    };
    if choice.is_classic() {
        let chosen = choice.choose(Exactness::LastBit)?;
        write(&Vec::from_iter(
            chosen.members.iter().map(|member| (chosen.radial(member), member.classic)),
        ))?;
    } else {
        select.for_each_order(Exactness::LastBit, |found| {
            write(&Vec::from_iter(found.radials().map(|phi| (phi, None))))
        })?;
    }
    match check_no_weight(select.weight) {
        Err(error) => note(format_args!("{error}, so its column is NaN")),
        Ok(()) if lacks_leakage => note(NO_LEAKAGE),
        Ok(()) => {}
    }
    sheet.finish()
}

/// `Φ(1)` takes several times as long as solving does, so a long list is shared among threads.
fn rows(functions: &[(Radial<'_>, Option<Classic>)]) -> Vec<Vec<Number>> {
    let row_of = |(phi, classic): &(Radial<'_>, Option<Classic>)| row(phi, *classic);
    if functions.len() < 32 {
        return functions.iter().map(row_of).collect();
    }
    threads::start();
    functions.par_iter().map(row_of).collect()
}

fn row(phi: &Radial<'_>, classic: Option<Classic>) -> Vec<Number> {
    let (exact, rim) = (ExactEigenvalues::of(phi), phi.rim());
    let mut row = Vec::from_iter(classic.map(|classic| classic.0.into()));
    row.extend([phi.order().into(), phi.index().into(), Number::from(phi.eigenvalues().chi())]);
    row.extend(
        [exact.gamma, exact.beta, exact.alpha_abs, exact.nu_abs, exact.leakage].map(Number::from),
    );
    if let Some(classic) = classic {
        row.extend([exact.nu_abs.pow(2), rim * classic.factor().into()].map(Number::from));
    }
    row.push(rim.into());
    row
}
