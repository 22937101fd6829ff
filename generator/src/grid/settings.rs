//! A grid as named settings, which flags, TOML keys and Python's arguments all are.

use std::ops::RangeInclusive;

use crate::error::Error;
use crate::grid::selection::Grid;

/// The name of one of the [`GridOptions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum OptionName {
    Dimension,
    Bandlimit,
    BandlimitRange,
    Weight,
    Order,
    MinNu,
    Count,
}

/// What was given. With both bandlimits and a range, the table holds both.
#[derive(Clone, Debug, Default)]
#[allow(missing_docs, reason = "they are the arguments of `Grid`'s methods")]
pub struct GridOptions {
    pub dimensions: Vec<usize>,
    pub bandlimits: Option<Vec<f64>>,
    pub bandlimit_range: Option<RangeInclusive<f64>>,
    pub weights: Option<Vec<f64>>,
    pub orders: Option<Vec<usize>>,
    pub min_nu: Option<f64>,
    pub count: Option<usize>,
}

/// An error, and the setting that caused it.
pub(crate) struct Fault {
    pub name: OptionName,
    pub error: Error,
}

fn blame(name: OptionName) -> impl Fn(Error) -> Fault {
    move |error| Fault { name, error }
}

fn invalid(name: OptionName, message: &str) -> Fault {
    Fault { name, error: Error::Invalid(message.into()) }
}

impl GridOptions {
    /// The grid that they describe.
    pub fn grid(&self) -> Result<Grid, Error> {
        self.resolve().map_err(|fault| fault.error)
    }

    pub(crate) fn resolve(&self) -> Result<Grid, Fault> {
        if self.dimensions.is_empty() {
            return Err(invalid(OptionName::Dimension, "the list of D is empty"));
        }
        let ranged =
            self.bandlimit_range.clone().map(|range| self.over_range(range)).transpose()?;
        match &self.bandlimits {
            Some(bandlimits) => Ok(Grid { beside: ranged.map(Box::new), ..self.at(bandlimits)? }),
            None => ranged.ok_or_else(|| {
                invalid(OptionName::Bandlimit, "give a bandlimit c, or a range of bandlimits")
            }),
        }
    }

    fn at(&self, bandlimits: &[f64]) -> Result<Grid, Fault> {
        if bandlimits.is_empty() {
            return Err(invalid(OptionName::Bandlimit, "the list of c is empty"));
        }
        let grid = Grid::new(self.dimensions.iter().copied(), bandlimits.iter().copied());
        self.narrow(grid.map_err(blame(OptionName::Bandlimit))?)
    }

    fn over_range(&self, range: RangeInclusive<f64>) -> Result<Grid, Fault> {
        let grid = Grid::over_range(self.dimensions.iter().copied(), range);
        self.narrow(grid.map_err(blame(OptionName::BandlimitRange))?)
    }

    /// Applies the weights and the orders, and where each family ends.
    fn narrow(&self, mut grid: Grid) -> Result<Grid, Fault> {
        if let Some(weights) = &self.weights {
            grid = grid.with_weights(weights.iter().copied()).map_err(blame(OptionName::Weight))?;
        }
        if let Some(orders) = &self.orders {
            grid = grid.with_orders(orders.iter().copied()).map_err(blame(OptionName::Order))?;
        }
        match (self.min_nu, self.count) {
            (Some(_), Some(_)) => {
                Err(invalid(OptionName::Count, "give either count or min_nu, not both"))
            }
            (Some(min_nu), None) => grid.with_min_nu(min_nu).map_err(blame(OptionName::MinNu)),
            (None, Some(count)) => grid.with_count(count).map_err(blame(OptionName::Count)),
            (None, None) => Ok(grid),
        }
    }
}
