//! `gpsf plot`.

mod encode;
mod figure;
mod panels;
mod raster;

use std::io::Write;

use anyhow::{Context, Result};
use gpsf_runtime::internal::Quantity;

use self::figure::Panel;
use self::panels::Spectrum;
use crate::arguments::{Picture, Plot, Select};
use crate::output::destination::{Destination, protect_input};

pub fn run(arguments: &Plot) -> Result<()> {
    match arguments {
        Plot::Functions { select, derivative, weighted, picture } => write(picture, select, || {
            panels::functions(select, Quantity { weighted: *weighted, derivative: *derivative })
        }),
        Plot::Eigenvalues { select, picture } => {
            write(picture, select, || panels::spectrum(select, Spectrum::Nu))
        }
        Plot::Leakage { select, distance, picture } => {
            let spectrum = if *distance { Spectrum::Distance } else { Spectrum::Leakage };
            write(picture, select, || panels::spectrum(select, spectrum))
        }
        Plot::Slice { select, harmonic, axes, picture } => {
            write(picture, select, || panels::slice(select, *harmonic, *axes))
        }
        Plot::Paper { output } => save(output, panels::paper),
    }
}

fn write(picture: &Picture, select: &Select, panel: impl FnOnce() -> Result<Panel>) -> Result<()> {
    protect_input(select.table.as_deref(), Some(&picture.output))?;
    save(&picture.output, || {
        let mut panel = panel()?;
        if let Some(title) = &picture.title {
            // XML has no way to write these.
            panel.title =
                title.replace(|c: char| c.is_control() || "\u{fffe}\u{ffff}".contains(c), " ");
        }
        Ok(vec![panel])
    })
}

fn save(path: &std::path::Path, panels: impl FnOnce() -> Result<Vec<Panel>>) -> Result<()> {
    let encode = encode::for_path(path)?;
    let cannot = || format!("cannot write {}", path.display());
    let mut output = Destination::open(Some(path)).with_context(cannot)?;
    let bytes = encode(&panels()?)?;
    output.write_all(&bytes).and_then(|()| output.commit()).with_context(cannot)
}
