//! `gpsf plot`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::{Args, Subcommand};
use gpsf_runtime::internal::{MAX_HARMONICS, RadialQuantity};

use crate::chosen::ChoiceFlags;
use crate::output::destination::{Destination, protect_input};
use crate::plot::encode;
use crate::plot::figure::Chart;
use crate::plot::panels::{self, Drawing, Spectrum};
use crate::select::{Select, whole};

#[derive(Subcommand)]
pub enum PlotCommand {
    /// Plot radial functions against r
    Functions {
        #[command(flatten)]
        choice: ChoiceFlags,
        /// Plot the derivative with respect to r instead of the value
        #[arg(long)]
        derivative: bool,
        /// Use the weighted function r^((D-1)/2) Phi instead of Phi
        #[arg(long)]
        weighted: bool,
        /// Multiply the function by its weight (1 - r^2)^MU
        #[arg(long, conflicts_with = "derivative")]
        tapered: bool,
        /// Plot the magnitude on a logarithmic axis. The tails are accurate, however small they are
        #[arg(long)]
        log: bool,
        #[command(flatten)]
        picture: Picture,
    },
    /// Plot the eigenvalues |nu| against n on a logarithmic axis, with one curve for each N
    Eigenvalues {
        #[command(flatten)]
        choice: ChoiceFlags,
        #[command(flatten)]
        picture: Picture,
    },
    /// Plot the leakage 1 - |nu|^2 against n on a logarithmic axis, with one curve for each N
    Leakage {
        #[command(flatten)]
        choice: ChoiceFlags,
        /// Plot 1 - |nu| instead of 1 - |nu|^2
        #[arg(long)]
        distance: bool,
        #[command(flatten)]
        picture: Picture,
    },
    /// Plot one full function (radial part times spherical harmonic) on a plane through the origin
    Slice {
        #[command(flatten)]
        select: Select,
        /// The index of the harmonic, counting from 0 in the order of the columns of `gpsf ball`
        #[arg(long, value_name = "M", default_value_t = 0, value_parser = whole("harmonic", 0..=MAX_HARMONICS - 1))]
        harmonic: usize,
        /// The two coordinate axes that span the plane, counting from 0 [default: the first and the last]
        #[arg(long, value_name = "I,J", value_parser = parse_axes)]
        axes: Option<[usize; 2]>,
        #[command(flatten)]
        picture: Picture,
    },
    /// Reproduce the four figures of Lederman's paper, for D=3 and c=20pi
    Paper {
        /// The image file to write. Its name must end in .svg or .png
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
    },
}

fn parse_axes(text: &str) -> Result<[usize; 2], &'static str> {
    let axes = text
        .split_once(',')
        .and_then(|(i, j)| Some([i.trim().parse().ok()?, j.trim().parse().ok()?]));
    axes.ok_or("write two coordinates, such as 0,1")
}

#[derive(Args)]
pub struct Picture {
    /// The image file to write. Its name must end in .svg or .png
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The title of the plot. By default, the title lists the parameters
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
}

pub fn run(arguments: &PlotCommand) -> Result<()> {
    match arguments {
        PlotCommand::Functions { choice, derivative, weighted, tapered, log, picture } => {
            let quantity =
                RadialQuantity { weighted: *weighted, derivatives: u8::from(*derivative) };
            let drawing = Drawing { quantity, tapered: *tapered, log: *log };
            write(picture, &choice.select, || panels::functions(choice, drawing))
        }
        PlotCommand::Eigenvalues { choice, picture } => {
            write(picture, &choice.select, || panels::spectrum(choice, Spectrum::Nu))
        }
        PlotCommand::Leakage { choice, distance, picture } => {
            let spectrum = if *distance { Spectrum::Distance } else { Spectrum::Leakage };
            write(picture, &choice.select, || panels::spectrum(choice, spectrum))
        }
        PlotCommand::Slice { select, harmonic, axes, picture } => {
            write(picture, select, || panels::slice(select, *harmonic, *axes))
        }
        PlotCommand::Paper { output } => save(output, panels::paper),
    }
}

fn write(picture: &Picture, select: &Select, panel: impl FnOnce() -> Result<Chart>) -> Result<()> {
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

fn save(path: &Path, panels: impl FnOnce() -> Result<Vec<Chart>>) -> Result<()> {
    let encode = encode::for_path(path)?;
    let cannot = || format!("cannot write {}", path.display());
    let mut output = Destination::open(Some(path)).with_context(cannot)?;
    let bytes = encode(&panels()?)?;
    output.write_all(&bytes).and_then(|()| output.commit()).with_context(cannot)
}
