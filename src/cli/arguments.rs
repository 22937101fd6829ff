//! The commands and their flags.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use gpsf_generator::Error;
use gpsf_generator::internal::{
    parse_bandlimit, parse_dimensions, parse_indices, parse_orders, parse_shard, parse_size,
};

/// One value to clap, which would take a plain `Vec` for a flag that repeats.
type List = Vec<usize>;

/// Generalized prolate spheroidal functions: solve them into a table, and evaluate them from it
#[derive(Parser)]
#[command(version, after_help = "Example: gpsf eval -D 3 -c 20pi -N 0 -n 0-5 --grid 200")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Solve a grid of (D, c, N) and write its table
    Generate(Generate),
    /// Join the shards of a grid into its table
    Merge(Merge),
    /// List what a table holds
    Info(Info),
    /// Check a table's checksums and its mathematics
    Verify(Verify),
    /// Evaluate radial functions, a column each
    Eval(Eval),
    /// List eigenvalues, a row for each function
    Eigenvalues(Listing),
    /// List the Zernike coefficients h of radial functions
    Coefficients(Listing),
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Generate {
    /// A grid file, in place of -D, -c, -N, --min-nu and --count
    #[arg(value_name = "GRID.toml", conflicts_with_all = ["dimension", "bandlimit", "order", "min_nu", "count"])]
    pub grid: Option<PathBuf>,
    /// Dimensions from 1 to 64, such as 2,3
    #[arg(short = 'D', long, value_name = "LIST", value_parser = parse_dimensions, required_unless_present = "grid")]
    pub dimension: Option<List>,
    /// Bandlimits from 1e-8 to 10000, such as 10,20pi
    #[arg(short = 'c', long, value_name = "LIST", value_parser = parse_bandlimit, value_delimiter = ',', required_unless_present = "grid")]
    pub bandlimit: Vec<f64>,
    /// Angular orders, such as 0-20 [default: every order that reaches --min-nu]
    #[arg(short = 'N', long, value_name = "LIST", value_parser = parse_orders)]
    pub order: Option<List>,
    /// Keep the functions whose |nu| is at least this [default: 1e-16]
    #[arg(long, value_name = "NU")]
    pub min_nu: Option<f64>,
    /// Keep this many functions of each order, however small their |nu|
    #[arg(long, conflicts_with = "min_nu")]
    pub count: Option<usize>,
    /// The table to write. An existing file is replaced only by a whole new one
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// Threads to solve on [default: one for each core]
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Solve only this part of the grid, such as 1/3, for `gpsf merge` to join
    #[arg(long, value_name = "I/N", value_parser = parse_shard)]
    pub shard: Option<(u32, u32)>,
    /// Refuse a table estimated at more than this [default: 16GiB]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub max_size: Option<u64>,
}

#[derive(Args)]
pub struct Merge {
    /// Every shard, in any order
    #[arg(value_name = "FILE", required = true)]
    pub shards: Vec<PathBuf>,
    /// The table to write. An existing file is replaced only by a whole new one
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
}

#[derive(Args)]
pub struct Info {
    /// The table [default: the built-in one]
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Verify {
    /// The table
    pub file: PathBuf,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Eval {
    #[command(flatten)]
    pub select: Select,
    #[command(flatten)]
    pub radii: Radii,
    #[command(flatten)]
    pub reading: Reading,
    /// Give the derivative in r in place of the value
    #[arg(long)]
    pub derivative: bool,
    /// Take the weighted function, r^((D-1)/2) Phi, in place of Phi
    #[arg(long)]
    pub weighted: bool,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Listing {
    #[command(flatten)]
    pub select: Select,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Select {
    /// Read this table and solve nothing [default: the built-in table, solving what it lacks]
    #[arg(long, value_name = "FILE")]
    pub table: Option<PathBuf>,
    /// The dimension, from 1 to 64
    #[arg(short = 'D', long, value_name = "D", value_parser = parse_dimension)]
    pub dimension: usize,
    /// The bandlimit, from 1e-8 to 10000, such as 10 or 20pi
    #[arg(short = 'c', long, value_name = "C", value_parser = parse_bandlimit)]
    pub bandlimit: f64,
    /// The angular order. `eigenvalues` takes a list, and by default every order
    #[arg(short = 'N', long, value_name = "N", value_parser = parse_orders)]
    pub order: Option<List>,
    /// Radial indices, such as 0,1,5-9 [default: all that are stored, or down to |nu| = 1e-16]
    #[arg(short = 'n', long, value_name = "LIST", value_parser = parse_indices)]
    pub index: Option<List>,
}

fn parse_dimension(text: &str) -> Result<usize, Error> {
    match parse_dimensions(text)?[..] {
        [dimension] => Ok(dimension),
        _ => Err(Error::Invalid("this command takes one D".into())),
    }
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Radii {
    /// Radii in [-1, 1], such as 0.1,0.5
    #[arg(short, long, value_name = "LIST", value_parser = |text: &str| text.trim().parse::<f64>(), value_delimiter = ',', allow_hyphen_values = true)]
    pub radius: Vec<f64>,
    /// This many equally spaced radii from 0 to 1, both included
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u32).range(1..))]
    pub grid: Option<u32>,
    /// A text or .npy file of radii, or - for stdin
    #[arg(long, value_name = "FILE")]
    pub points: Option<PathBuf>,
}

#[derive(Args, Clone, Default)]
pub struct Reading {
    /// The column of --points that holds the radii: its name, its number from 1, or `all`
    #[arg(long, conflicts_with_all = ["radius", "grid"])]
    pub column: Option<String>,
    /// The decimal mark of --points [default: point, or comma where quotes or semicolons make it clear]
    #[arg(long, conflicts_with_all = ["radius", "grid"])]
    pub decimal: Option<Decimal>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Decimal {
    Point,
    Comma,
}

#[derive(Args)]
pub struct Output {
    /// [default: by the extension of -o; else table on a terminal, and csv elsewhere]
    #[arg(long)]
    pub format: Option<Format>,
    /// Write to this file in place of stdout. An existing file is replaced only on success
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Table,
    Csv,
    Json,
    Npy,
}
