//! `gpsf eigenvalues`.

use anyhow::Result;
use clap::Args;
use gpsf_generator::internal::find::Precision;
use gpsf_runtime::internal::function::ExactEigenvalues;

use crate::input::table::NO_LEAKAGE;
use crate::messages::note;
use crate::output::destination::protect_input;
use crate::output::flags::Output;
use crate::output::number::Number;
use crate::output::sheet::Sheet;
use crate::select::Select;

#[derive(Args)]
pub struct Eigenvalues {
    #[command(flatten)]
    select: Select,
    #[command(flatten)]
    output: Output,
}

pub fn run(arguments: &Eigenvalues) -> Result<()> {
    protect_input(arguments.select.table.as_deref(), arguments.output.output.as_deref())?;
    let mut sheet = Sheet::new(
        &arguments.output,
        ["N", "n", "chi", "gamma", "beta", "alpha_abs", "nu_abs", "leakage"],
    )?;
    let mut unknown = false;
    arguments.select.for_each_order(Precision::LastBit, |found| {
        found.functions.radials().try_for_each(|phi| {
            let exact = ExactEigenvalues::of(&phi);
            let plain = [phi.order().into(), phi.index().into(), phi.eigenvalues().chi().into()];
            let scaled = [exact.gamma, exact.beta, exact.alpha_abs, exact.nu_abs, exact.leakage]
                .map(Number::from);
            unknown |= exact.leakage.to_f64().is_nan();
            sheet.row(plain.into_iter().chain(scaled))
        })
    })?;
    if unknown {
        note(NO_LEAKAGE);
    }
    sheet.finish()
}
