//! `gpsf eigenvalues`, `gpsf coefficients` and `gpsf bandlimit`.

use anyhow::{Result, bail};
use gpsf_runtime::internal::exact_eigenvalues;

use crate::arguments::{Bandlimit, Listing};
use crate::messages::{note, usage};
use crate::output::destination::protect_input;
use crate::output::number::Number;
use crate::output::sheet::Sheet;
use crate::select::{Precision, open};

pub const NO_LEAKAGE: &str =
    "this table stores no leakage, so those below 1e-14 are unknown; generate it again to get them";

fn sheet<const COLUMNS: usize>(arguments: &Listing, columns: [&str; COLUMNS]) -> Result<Sheet> {
    protect_input(arguments.select.table.as_deref(), arguments.output.output.as_deref())?;
    Sheet::new(&arguments.output, columns)
}

pub fn eigenvalues(arguments: &Listing) -> Result<()> {
    let mut sheet =
        sheet(arguments, ["N", "n", "chi", "gamma", "beta", "alpha_abs", "nu_abs", "leakage"])?;
    let mut unknown = false;
    arguments.select.for_each_family_to(Precision::LastBit, |chosen| {
        chosen.radials.iter().try_for_each(|phi| {
            let exact = exact_eigenvalues(&phi.eigenvalues());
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

pub fn coefficients(arguments: &Listing) -> Result<()> {
    arguments.select.require_one_order()?;
    let mut sheet = sheet(arguments, ["n", "k", "h"])?;
    arguments.select.for_each_family_to(Precision::LastBit, |chosen| {
        chosen.radials.iter().try_for_each(|phi| {
            let h = phi.coefficients();
            let mut entries = (h.first_index()..).zip(h.values());
            entries.try_for_each(|(k, &h)| sheet.row([phi.index().into(), k.into(), h.into()]))
        })
    })?;
    sheet.finish()
}

pub fn bandlimit(arguments: &Bandlimit) -> Result<()> {
    let Bandlimit { dimension, order, index, leakage, .. } = *arguments;
    if !(leakage > 0.0 && leakage < 1.0) {
        bail!(usage(format!("the leakage is {leakage:?}, and must be above 0 and below 1")));
    }
    protect_input(arguments.table.as_deref(), arguments.output.output.as_deref())?;
    let file = arguments.table.as_deref().map(open).transpose()?;
    let table = file.as_ref().map_or_else(|| gpsf::builtin(), |file| file.table());
    let bandlimit = table.range(dimension, order, index)?.bandlimit_for_leakage(leakage)?;
    let mut sheet = Sheet::new(&arguments.output, ["c"])?;
    sheet.row([bandlimit.into()])?;
    sheet.finish()
}
