//! The flags that select functions, and the search that they ask for.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::{Result, anyhow};
use clap::Args;
use gpsf::SolveError;
use gpsf_generator::internal::{
    Exactness, ListOf, Request, Search, parse_bandlimit, parse_weight, parse_whole,
};
use gpsf_runtime::internal::{OwnedBlock, Shaping};

use crate::input::table;
use crate::messages::{note_once, usage};
use crate::threads;

/// One value to clap, which would take a plain `Vec` for a flag that repeats.
pub type List = Vec<usize>;

#[derive(Args, Clone)]
pub struct Select {
    /// Read the functions from this table only, and solve nothing [default: use the built-in table, and solve any
    /// function that is not in it]
    #[arg(long, value_name = "FILE")]
    pub table: Option<PathBuf>,
    /// The dimension, from 1 to 64
    #[arg(short = 'D', long, value_name = "D", value_parser = parse_dimension)]
    pub dimension: usize,
    /// The bandlimit, from 1e-8 to 10000, such as 10 or 20pi
    #[arg(short = 'c', long, value_name = "C", value_parser = parse_bandlimit)]
    pub bandlimit: f64,
    /// The exponent of the weight (1 - r^2)^MU: a multiple of 0.5 from 0 to 200
    #[arg(long, value_name = "MU", default_value_t = 0.0, value_parser = parse_weight)]
    pub weight: f64,
    /// The angular order. Commands that list or plot eigenvalues or leakage accept a list of orders, and use every
    /// order by default
    #[arg(short = 'N', long, value_name = "N", value_parser = ListOf::Orders.parser())]
    pub order: Option<List>,
    /// The radial indices, such as 0,1,5-9 [default: all stored functions or, when solving, all with |nu| >= 1e-16]
    #[arg(short = 'n', long, value_name = "LIST", value_parser = ListOf::Indices.parser())]
    pub index: Option<List>,
}

/// What `eval` and `export` may do to a function.
#[derive(Args)]
pub struct ShapingFlags {
    /// Multiply the function by its weight (1 - r^2)^MU, which gives the gridding kernel of radio astronomy
    #[arg(long, conflicts_with = "integral")]
    tapered: bool,
    /// Divide the function by Phi(0), so that it equals 1 at the origin. This requires N=0
    #[arg(long, conflicts_with = "integral")]
    unit_at_origin: bool,
}

impl ShapingFlags {
    pub fn shaping(&self) -> Shaping {
        Shaping { tapered: self.tapered, unit_at_origin: self.unit_at_origin }
    }
}

pub fn parse_dimension(text: &str) -> Result<usize, SolveError> {
    match ListOf::Dimensions.parser()(text)?[..] {
        [dimension] => Ok(dimension),
        _ => Err(SolveError::Invalid("this command takes one D".into())),
    }
}

/// The parser of a flag that takes one whole number, which names the limits to a negative one.
pub fn whole(
    name: &'static str,
    limits: RangeInclusive<usize>,
) -> impl Fn(&str) -> Result<usize, SolveError> + Clone {
    move |text| parse_whole(text, name, limits.clone())
}

impl Select {
    /// The order, if exactly one is selected, for output that has no column for `N`.
    pub fn require_one_order(&self) -> Result<usize> {
        match self.order.as_deref() {
            Some(&[order]) => {
                self.request(Exactness::Values).check().map(|()| order).map_err(usage)
            }
            Some(_) => Err(usage("this command takes one -N; run it once for each order")),
            None => Err(usage("this command needs the angular order, such as -N 0")),
        }
    }

    fn request(&self, exactness: Exactness) -> Request {
        let Self { dimension, bandlimit, weight, .. } = *self;
        Request {
            dimension,
            bandlimit,
            weight,
            orders: self.order.clone(),
            indices: self.index.clone(),
            exactness,
        }
    }

    /// Calls `visit` with the selected functions of each order in turn: at least once, and never
    /// with none. If a table lacks any of them, it fails before the first call.
    pub fn for_each_order(
        &self,
        exactness: Exactness,
        mut visit: impl FnMut(&OwnedBlock) -> Result<()>,
    ) -> Result<()> {
        let request = self.request(exactness);
        request.check().map_err(usage)?;
        let source = table::source(self.table.as_deref())?;
        let blame = |error: SolveError| match &self.table {
            Some(path) => anyhow!(error).context(path.display().to_string()),
            None => anyhow!(error),
        };

        let search = Search::new(&source, &request).map_err(blame)?;
        if search.solves() {
            threads::start();
        }
        let schedule = search.schedule().map_err(blame)?;
        schedule.notes.iter().for_each(note_once);
        schedule
            .orders
            .into_iter()
            .try_for_each(|order| visit(&search.fetch(order).map_err(blame)?))
    }
}
