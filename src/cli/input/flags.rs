//! The flags that say where points come from, how to read them, and where they may lie.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Radii {
    /// Radii in [-1, 1], such as 0.1,0.5
    #[arg(short, long, value_name = "LIST", value_parser = |text: &str| text.trim().parse::<f64>(), value_delimiter = ',', conflicts_with = "Reading")]
    pub radius: Vec<f64>,
    /// This many equally spaced radii from 0 to the rim, both included
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u32).range(1..), conflicts_with = "Reading")]
    pub grid: Option<u32>,
    /// A text or .npy file of radii, or - for stdin
    #[arg(long, value_name = "FILE")]
    pub points: Option<PathBuf>,
}

#[derive(Args, Clone, Default)]
pub struct Reading {
    /// The column of --points that holds the radii: its name, its number from 1, or `all`. For `ball`, a list of D columns
    #[arg(long)]
    pub column: Option<String>,
    /// The decimal mark of --points [default: point, or comma where quotes or semicolons make it clear]
    #[arg(long)]
    pub decimal: Option<Decimal>,
    /// What parts the cells of --points [default: found from its first rows]
    #[arg(long)]
    pub delimiter: Option<Delimiter>,
    /// The first row of --points is a header, even if it is numbers
    #[arg(long, conflicts_with = "no_header")]
    pub header: bool,
    /// --points has no title and no header: every row must hold a point
    #[arg(long)]
    pub no_header: bool,
}

/// From the one that is least often part of a cell.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Delimiter {
    Semicolon,
    Tab,
    Comma,
    Space,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Decimal {
    Point,
    Comma,
}

#[derive(Args, Default)]
pub struct Region {
    /// Keep relative precision in the tails, however small, where values are otherwise rounding noise. Also take points
    /// outside the ball, where the function goes on by its integral equation
    #[arg(long)]
    pub extend: bool,
    /// Take the function of frequency, c^(-D/2) psi(k/c), whose ball has radius c
    #[arg(long)]
    pub fourier_side: bool,
}
