//! The flags that say where points come from, how to read them, and where they may lie.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Radii {
    /// Evaluate at these radii in [-1, 1], such as 0.1,0.5
    #[arg(short, long, value_name = "LIST", value_parser = |text: &str| text.trim().parse::<f64>(), value_delimiter = ',', conflicts_with = "Reading")]
    pub radius: Vec<f64>,
    /// Evaluate at this many equally spaced radii, from 0 to the boundary of the ball, including both ends
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u32).range(1..), conflicts_with = "Reading")]
    pub grid: Option<u32>,
    /// Read the radii from this text or .npy file. Use - for standard input
    #[arg(long, value_name = "FILE")]
    pub points: Option<PathBuf>,
}

#[derive(Args, Clone, Default)]
pub struct Reading {
    /// The column of the --points file that contains the radii. Give its name, its number (counting from 1), or
    /// `all`. For `gpsf ball`, give a list of D columns
    #[arg(long)]
    pub column: Option<String>,
    /// The decimal separator in the --points file [default: point, or comma if quotes or semicolons make that
    /// clear]
    #[arg(long)]
    pub decimal: Option<Decimal>,
    /// The column delimiter in the --points file [default: detected from the first rows]
    #[arg(long)]
    pub delimiter: Option<Delimiter>,
    /// Treat the first row of the --points file as a header, even if it contains only numbers
    #[arg(long, conflicts_with = "no_header")]
    pub header: bool,
    /// Treat every row of the --points file as a point: the file has no title and no header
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
    /// Keep full relative precision in the tails, where very small values would otherwise be rounding noise. Also
    /// accept points outside the unit ball, where the integral equation defines the function
    #[arg(long)]
    pub extend: bool,
    /// Evaluate the function in the frequency domain, c^(-D/2) psi(k/c), whose ball has radius c
    #[arg(long)]
    pub fourier_side: bool,
}
