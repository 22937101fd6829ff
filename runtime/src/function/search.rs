//! The bandlimit at which a function over a range has a wanted leakage, or value at the rim.

use core::f64::consts::LN_2;

use gpsf_numeric::{MAX_TERMS, chebyshev_slopes, crossing};

use crate::error::Error;
use crate::format::range::Panel;
use crate::function::range::RadialRange;

/// With this much room in its logarithm, the value that an end itself has is in the range.
const SLACK: f64 = 1e-11;
const RIM_SLACK: f64 = 1e-9;

/// The scalars of a panel's rows, counted from their end.
#[derive(Clone, Copy)]
enum Column {
    Log2Leakage = 1,
    Log2Gamma = 2,
}

/// `log₂` of the least and the most that a range reaches.
struct Reached {
    least: f64,
    most: f64,
}

/// Fails unless `μ = 0`, which the leakage needs.
pub fn check_no_weight(weight: f64) -> Result<(), Error> {
    if weight == 0.0 { Ok(()) } else { Err(Error::NeedsNoWeight { weight }) }
}

impl RadialRange<'_> {
    /// The `c` at which the function's leakage `1 − |ν|²` is `leakage`. Any larger `c` leaks less.
    ///
    /// A leakage outside (0, 1), or one that the range does not reach, is an error that names those it does.
    /// So is a function with a weight, here and in the next method.
    pub fn bandlimit_for_leakage(&self, leakage: f64) -> Result<f64, Error> {
        check_no_weight(self.entry.weight())?;
        let target = if leakage < 1.0 { libm::log2(leakage) } else { f64::NAN };
        self.search(target, SLACK, Self::log2_leakage).map_err(|Reached { least, most }| {
            Error::BadLeakage { leakage, least: libm::exp2(least), most: libm::exp2(most.min(0.0)) }
        })
    }

    /// The `c` at which `|Φ(1)|` is `value`, to 1e-8 of that. It falls as `c` grows.
    ///
    /// Ewald codes choose `c` so, with the classic `ψ₀(1)`, which is `Φ(1)/√2`. A value that the range does not reach is
    /// an error that names those it does.
    pub fn bandlimit_for_rim_value(&self, value: f64) -> Result<f64, Error> {
        check_no_weight(self.entry.weight())?;
        self.search(libm::log2(value), RIM_SLACK, Self::log2_rim_value).map_err(
            |Reached { least, most }| Error::BadRimValue {
                value,
                least: libm::exp2(least),
                most: libm::exp2(most),
            },
        )
    }

    fn sum(&self, panel: &Panel, column: Column, terms: [f64; MAX_TERMS]) -> f64 {
        let entries =
            self.rows(panel).chunks(panel.width()).map(|row| row[row.len() - column as usize]);
        entries.zip(terms).rev().map(|(entry, term)| entry * term).sum()
    }

    fn log2_leakage(&self, panel: &Panel, c: f64) -> f64 {
        self.sum(panel, Column::Log2Leakage, panel.terms_at(c))
    }

    /// From `Φ(1)² = c · d ln|ν|² / dc`, by the series of `γ` or of the leakage, whichever is the smaller.
    fn log2_rim_value(&self, panel: &Panel, c: f64) -> f64 {
        let slopes = chebyshev_slopes(panel.argument(c));
        let rate =
            |column| c * LN_2 * self.sum(panel, column, slopes) * 2.0 / (panel.high - panel.low);
        let leakage = self.log2_leakage(panel, c);
        if leakage > -1.0 {
            libm::log2(1.0 + 2.0 * rate(Column::Log2Gamma)) / 2.0
        } else {
            (leakage + libm::log2(-rate(Column::Log2Leakage) / (1.0 - libm::exp2(leakage)))) / 2.0
        }
    }

    /// Where a falling `curve` is `target`.
    fn search(
        &self,
        target: f64,
        slack: f64,
        curve: impl Fn(&Self, &Panel, f64) -> f64,
    ) -> Result<f64, Reached> {
        let panels = self.block.panels;
        let (first, last) = (&panels[0], &panels[panels.len() - 1]);
        let (least, most) = (curve(self, last, last.high), curve(self, first, first.low));
        if !(least - slack..=most + slack).contains(&target) {
            return Err(Reached { least, most });
        }
        let at = panels.partition_point(|panel| curve(self, panel, panel.high) > target);
        let panel = panels.get(at).unwrap_or(last);

        let tolerance = 4.0 * f64::EPSILON * (1.0 + target.abs());
        crossing([panel.low, panel.high], tolerance, |c| Ok(curve(self, panel, c) - target))
    }
}
