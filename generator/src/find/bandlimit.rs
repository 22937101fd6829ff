//! The bandlimit at which a function has a wanted property: from a range, or else by solving.

use gpsf_runtime::internal::limits::{MAX_BANDLIMIT, MIN_BANDLIMIT};
use gpsf_runtime::internal::series::Key;
use gpsf_runtime::internal::shooting::rim_value;

use crate::error::Error;
use crate::find::request::{FindError, Source};
use crate::grid::limits::{check_index, check_key};
use crate::read::pieces::Buffer;
use crate::read::reader::TableReader;
use crate::solve::family::solve_indices;

/// What a bandlimit is chosen for. Each falls as `c` grows.
#[derive(Clone, Copy, Debug)]
pub enum Goal {
    /// `1 − |ν|²`.
    Leakage(f64),
    /// `|Φ(1)|`.
    RimValue(f64),
}

/// A function at any bandlimit.
#[derive(Clone, Copy, Debug)]
pub struct Wanted {
    /// `D`.
    pub dimension: usize,
    /// `N`.
    pub order: usize,
    /// `n`.
    pub index: usize,
}

impl Goal {
    fn parts(self) -> (&'static str, f64) {
        match self {
            Self::Leakage(leakage) => ("leakage", leakage),
            Self::RimValue(value) => ("rim value", value),
        }
    }

    /// Fails if no function could meet it.
    pub fn check(self) -> Result<(), Error> {
        let (is_possible, rule) = match self {
            Self::Leakage(leakage) => (leakage > 0.0 && leakage < 1.0, "above 0 and below 1"),
            Self::RimValue(value) => (value > 0.0 && value.is_finite(), "above 0 and finite"),
        };
        let (name, value) = self.parts();
        is_possible
            .then_some(())
            .ok_or_else(|| Error::Invalid(format!("the {name} is {value:?}, and must be {rule}")))
    }
}

impl Wanted {
    /// The `c` that meets `goal`.
    pub fn bandlimit(self, source: Source<'_>, goal: Goal) -> Result<f64, FindError> {
        goal.check()?;
        match source {
            Source::Named(table) => self.in_range(table, goal),
            Source::BuiltIn(table) => {
                self.in_range(&table.into(), goal).or_else(|_| Ok(self.solved(goal)?))
            }
        }
    }

    fn in_range(self, table: &TableReader<'_>, goal: Goal) -> Result<f64, FindError> {
        let mut buffer = Buffer::default();
        let range = table.range(self.dimension, self.order, &mut buffer)?.function(self.index)?;
        Ok(match goal {
            Goal::Leakage(leakage) => range.bandlimit_for_leakage(leakage)?,
            Goal::RimValue(value) => range.bandlimit_for_rim_value(value)?,
        })
    }

    fn solved(self, goal: Goal) -> Result<f64, Error> {
        let key = |bandlimit| Key { dimension: self.dimension, bandlimit, order: self.order };
        check_key(key(MIN_BANDLIMIT))?;
        check_index(self.index)?;
        let log10_at = |bandlimit| {
            let family = solve_indices(key(bandlimit), &[self.index])?;
            Ok::<_, Error>(match goal {
                Goal::Leakage(_) => family.radial(0).eigenvalues().log10_leakage(),
                Goal::RimValue(_) => rim_value(&family.radial(0)).log10(),
            })
        };

        let (name, value) = goal.parts();
        let (target, least, most) =
            (libm::log10(value), log10_at(MAX_BANDLIMIT)?, log10_at(MIN_BANDLIMIT)?);
        if !(least..=most).contains(&target) {
            let (side, end, reached) = if target < least {
                ("least", MAX_BANDLIMIT, least)
            } else {
                ("most", MIN_BANDLIMIT, most)
            };
            return Err(Error::Invalid(format!(
                "no c inside the limits gives this function the {name} {value:e}; it is at {side} {:.9e}, at c={end:e}",
                libm::exp10(reached)
            )));
        }
        // Positive numbers are in the order of their bits, so halving those ends at neighbours.
        let (mut low, mut high) = (MIN_BANDLIMIT.to_bits(), MAX_BANDLIMIT.to_bits());
        while high - low > 1 {
            let middle = low.midpoint(high);
            if log10_at(f64::from_bits(middle))? > target {
                low = middle;
            } else {
                high = middle;
            }
        }
        Ok(f64::from_bits(high))
    }
}
