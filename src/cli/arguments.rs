//! The commands and their flags.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use gpsf_generator::Error;
use gpsf_generator::internal::{
    parse_bandlimit, parse_dimensions, parse_indices, parse_orders, parse_range, parse_shard,
    parse_size,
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
    /// Evaluate whole functions at Cartesian points, a column for each harmonic
    Ball(Ball),
    /// Make a Gaussian rule that integrates bandlimited functions
    Quadrature(Rule),
    /// Find the bandlimit at which a function leaks a given share of its energy
    Bandlimit(Bandlimit),
    /// Draw a picture, as SVG or PNG
    #[command(subcommand)]
    Plot(Plot),
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Generate {
    /// A grid file, in place of -D, -c, --bandlimit-range, -N, --min-nu and --count
    #[arg(value_name = "GRID.toml", conflicts_with_all = ["dimension", "bandlimit", "bandlimit_range", "order", "min_nu", "count"])]
    pub grid: Option<PathBuf>,
    /// Dimensions from 1 to 64, such as 2,3
    #[arg(short = 'D', long, value_name = "LIST", value_parser = parse_dimensions, required_unless_present = "grid")]
    pub dimension: Option<List>,
    /// Bandlimits from 1e-8 to 10000, such as 10,20pi
    #[arg(short = 'c', long, value_name = "LIST", value_parser = parse_bandlimit, value_delimiter = ',', required_unless_present_any = ["grid", "bandlimit_range"])]
    pub bandlimit: Vec<f64>,
    /// Every bandlimit in a range, such as 1:60, in place of -c. It takes the functions kept at the top of the range
    #[arg(long, value_name = "LOW:HIGH", value_parser = parse_range, conflicts_with = "bandlimit", allow_hyphen_values = true)]
    pub bandlimit_range: Option<RangeInclusive<f64>>,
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
    pub region: Region,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args, Default)]
pub struct Region {
    /// Also take points outside the ball, where the function goes on by its integral equation
    #[arg(long)]
    pub extend: bool,
    /// Take the function of frequency, c^(-D/2) psi(k/c), whose ball has radius c
    #[arg(long)]
    pub fourier_side: bool,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Ball {
    #[command(flatten)]
    pub select: Select,
    /// A text or .npy file with a row of D coordinates for each point, or - for stdin
    #[arg(long, value_name = "FILE")]
    pub points: PathBuf,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub region: Region,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Rule {
    /// The dimension, from 1 to 64
    #[arg(short = 'D', long, value_name = "D", value_parser = parse_dimension)]
    pub dimension: usize,
    /// The bandlimit of the integrands, such as 10 or 20pi
    #[arg(short = 'c', long, value_name = "C", value_parser = parse_bandlimit)]
    pub bandlimit: f64,
    /// This many radial nodes, from 1 to 2000
    #[arg(
        long,
        value_name = "COUNT",
        required_unless_present = "tolerance",
        conflicts_with = "tolerance"
    )]
    pub nodes: Option<usize>,
    /// The fewest nodes that integrate every plane wave in the band to this absolute error
    #[arg(long, allow_hyphen_values = true)]
    pub tolerance: Option<f64>,
    /// A rule on the whole ball, for D = 1, 2 or 3, in place of one in r with the weight r^(D-1)
    #[arg(long)]
    pub ball: bool,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Bandlimit {
    /// A table with a range of bandlimits [default: the built-in one, with the ground states of D = 1, 2, 3 for c from 1 to 60]
    #[arg(long, value_name = "FILE")]
    pub table: Option<PathBuf>,
    /// The dimension, from 1 to 64
    #[arg(short = 'D', long, value_name = "D", value_parser = parse_dimension)]
    pub dimension: usize,
    /// The angular order
    #[arg(short = 'N', long, value_name = "N", default_value_t = 0)]
    pub order: usize,
    /// The radial index
    #[arg(short = 'n', long, value_name = "INDEX", default_value_t = 0)]
    pub index: usize,
    /// The leakage 1 - |nu|^2, above 0 and below 1
    #[arg(long, allow_hyphen_values = true)]
    pub leakage: f64,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Subcommand)]
pub enum Plot {
    /// Radial functions against r
    Functions {
        #[command(flatten)]
        select: Select,
        /// Draw the derivative in r in place of the value
        #[arg(long)]
        derivative: bool,
        /// Take the weighted function, r^((D-1)/2) Phi, in place of Phi
        #[arg(long)]
        weighted: bool,
        #[command(flatten)]
        picture: Picture,
    },
    /// |nu| against n on a log axis, a curve for each N
    Eigenvalues {
        #[command(flatten)]
        select: Select,
        #[command(flatten)]
        picture: Picture,
    },
    /// The leakage 1 - |nu|^2 against n on a log axis, a curve for each N
    Leakage {
        #[command(flatten)]
        select: Select,
        /// Draw 1 - |nu| instead
        #[arg(long)]
        distance: bool,
        #[command(flatten)]
        picture: Picture,
    },
    /// One whole function on a plane through the origin
    Slice {
        #[command(flatten)]
        select: Select,
        /// Which harmonic, from 0, as in the columns of `gpsf ball`
        #[arg(long, value_name = "M", default_value_t = 0)]
        harmonic: usize,
        /// The two coordinates that span the plane, from 0 [default: the first and the last]
        #[arg(long, value_name = "I,J", value_parser = parse_axes)]
        axes: Option<[usize; 2]>,
        #[command(flatten)]
        picture: Picture,
    },
    /// The four figures of Lederman's paper, for D=3 and c=20pi
    Paper {
        /// The picture to write, ending in .svg or .png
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
    /// The picture to write, ending in .svg or .png
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// A title, in place of the parameters
    #[arg(long, value_name = "TEXT")]
    pub title: Option<String>,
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
    /// The angular order. Eigenvalues and leakage take a list, and by default every order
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
    #[arg(short, long, value_name = "LIST", value_parser = |text: &str| text.trim().parse::<f64>(), value_delimiter = ',', allow_hyphen_values = true, conflicts_with = "Reading")]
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
