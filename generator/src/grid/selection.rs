//! The functions that a table is to hold.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use gpsf_runtime::internal::{Key, max_order};

use crate::error::Error;
use crate::grid::limits::{
    check_bandlimit, check_count, check_dimension, check_min_nu, check_order, check_range,
    check_weight,
};

/// The least `|ν|` kept unless the grid says otherwise.
pub const DEFAULT_MIN_NU: f64 = 1e-16;

/// Where a family ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Keep {
    /// At the last function with `|ν|` at least this.
    MinNu(f64),
    /// After this many functions.
    Count(usize),
}

impl Keep {
    /// The `|ν|` that an order must reach to be kept, when orders are not listed.
    pub(crate) fn order_threshold(self) -> f64 {
        match self {
            Self::MinNu(min_nu) => min_nu,
            Self::Count(_) => DEFAULT_MIN_NU,
        }
    }
}

/// Selects the functions to store in a table: a set of families for each combination of the listed dimensions `D`
/// and bandlimits `c`.
///
/// By default, a grid selects every function, of every angular order, whose eigenvalue `|ν|` is at least 1e-16. The
/// lists may be in any order, and duplicates are ignored.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    pub(crate) dimensions: BTreeSet<usize>,
    /// Ascending.
    pub(crate) bandlimits: Vec<f64>,
    /// Ascending too.
    pub(crate) weights: Vec<f64>,
    pub(crate) orders: Option<BTreeSet<usize>>,
    pub(crate) keep: Keep,
    /// If present, the grid is over the range from this to its one bandlimit.
    pub(crate) low: Option<f64>,
    /// A grid over a range that goes in the same table as this one, which is not.
    pub(crate) beside: Option<Box<Grid>>,
}

fn ascending(mut numbers: Vec<f64>) -> Vec<f64> {
    numbers.sort_by(f64::total_cmp);
    numbers.dedup();
    numbers
}

impl Grid {
    /// Creates a grid with each of `dimensions` (1 to 64) at each of `bandlimits` (1e-8 to 10,000).
    pub fn new(
        dimensions: impl IntoIterator<Item = usize>,
        bandlimits: impl IntoIterator<Item = f64>,
    ) -> Result<Self, Error> {
        let dimensions: BTreeSet<_> =
            dimensions.into_iter().map(check_dimension).collect::<Result<_, _>>()?;
        let bandlimits =
            ascending(bandlimits.into_iter().map(check_bandlimit).collect::<Result<_, _>>()?);
        if dimensions.is_empty() || bandlimits.is_empty() {
            return Err(Error::Invalid("a grid needs at least one D and one c".into()));
        }
        Ok(Self {
            dimensions,
            bandlimits,
            weights: vec![0.0],
            orders: None,
            keep: Keep::MinNu(DEFAULT_MIN_NU),
            low: None,
            beside: None,
        })
    }

    /// Creates a grid with each of `dimensions` at every bandlimit in a range, for use with `Table::range`.
    ///
    /// The grid selects the functions that it would select at the upper end of the range. Each needs tens of
    /// kilobytes, so select only a few, for example with [`Grid::with_orders`] and [`Grid::with_count`].
    pub fn over_range(
        dimensions: impl IntoIterator<Item = usize>,
        bandlimits: RangeInclusive<f64>,
    ) -> Result<Self, Error> {
        let (low, high) = check_range(bandlimits)?.into_inner();
        Ok(Self { low: Some(low), ..Self::new(dimensions, [high])? })
    }

    /// This grid, and any that is beside it.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Self> {
        [self].into_iter().chain(self.beside.as_deref())
    }

    /// Selects the functions with each of these weights `(1 − r²)^μ`, where `μ` is a multiple of ½ from 0 to 200.
    /// The default is only `μ = 0`. Releases that do not support weights refuse to open a table with any other `μ`.
    pub fn with_weights(self, weights: impl IntoIterator<Item = f64>) -> Result<Self, Error> {
        let weights = ascending(weights.into_iter().map(check_weight).collect::<Result<_, _>>()?);
        if weights.is_empty() {
            return Err(Error::Invalid("the list of weights is empty".into()));
        }
        Ok(Self { weights, ..self })
    }

    /// Selects only these angular orders `N`, which may be up to 20,000.
    ///
    /// `D = 1` has only the orders `N = 0` and 1. If the grid also has other dimensions, higher orders are skipped
    /// for `D = 1`. If `D = 1` is the only dimension, a higher order is an error.
    pub fn with_orders(self, orders: impl IntoIterator<Item = usize>) -> Result<Self, Error> {
        let lowest = self.dimensions.first().copied().unwrap_or(1);
        let highest = self.dimensions.last().copied().unwrap_or(1);
        let orders: BTreeSet<_> = orders
            .into_iter()
            .map(|order| check_order(highest, order))
            .collect::<Result<_, _>>()?;
        let first =
            orders.first().ok_or_else(|| Error::Invalid("the list of N is empty".into()))?;
        check_order(lowest, *first)?;
        Ok(Self { orders: Some(orders), ..self })
    }

    /// Ends each family at its last function with `|ν| ≥ min_nu`. `min_nu` must be at least 1e-300 and below 1. An
    /// order with no such function is omitted. This overrides an earlier `with_count`.
    pub fn with_min_nu(self, min_nu: f64) -> Result<Self, Error> {
        Ok(Self { keep: Keep::MinNu(check_min_nu(min_nu)?), ..self })
    }

    /// Selects `count` functions from each family (1 to 20,000), however small their eigenvalues are. If no orders
    /// are listed, the grid uses those that have a function with `|ν| ≥ 1e-16`. This overrides an earlier
    /// `with_min_nu`.
    pub fn with_count(self, count: usize) -> Result<Self, Error> {
        check_count(count)?;
        Ok(Self { keep: Keep::Count(count), ..self })
    }

    /// Each `(μ, D)`, ascending.
    pub(crate) fn weights_and_dimensions(&self) -> impl Iterator<Item = (f64, usize)> {
        self.weights
            .iter()
            .flat_map(|&weight| self.dimensions.iter().map(move |&dimension| (weight, dimension)))
    }

    /// Each `(μ, D, c)`, ascending, as the key of its order 0.
    pub(crate) fn bases(&self) -> impl Iterator<Item = Key> {
        self.weights_and_dimensions().flat_map(|(weight, dimension)| {
            self.bandlimits.iter().map(move |&bandlimit| Key {
                dimension,
                bandlimit,
                weight,
                order: 0,
            })
        })
    }

    /// Where the families over a range end.
    pub(crate) fn range_keep(&self) -> Keep {
        self.beside.as_ref().map_or(self.keep, |beside| beside.keep)
    }

    /// The listed orders that exist in `dimension`.
    pub(crate) fn listed_orders(&self, dimension: usize) -> Option<Vec<usize>> {
        Some(self.orders.as_ref()?.range(..=max_order(dimension)).copied().collect())
    }
}
