//! Which functions a basis has, held to the limits.

use std::f64::consts::PI;

use gpsf_runtime::internal::MIN_BANDLIMIT;

use crate::error::Error;

/// The largest disk and ball. They take some gigabytes.
const MAX_SIZES: [usize; 2] = [1025, 513];
const TRUNCATIONS: std::ops::RangeInclusive<f64> = 1e-8..=1e8;

/// The bandlimit and the truncation of a [`GridBasis`](crate::GridBasis).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[must_use]
pub struct Settings {
    bandlimit: Option<f64>,
    truncation: Option<f64>,
}

impl Settings {
    /// Takes this `c` in place of the Nyquist limit `π ⌊L/2⌋`. It may be at most `π L / 2`.
    pub fn bandlimit(self, bandlimit: f64) -> Self {
        Self { bandlimit: Some(bandlimit), ..self }
    }

    /// Keeps the functions with `|ν| / √(1 − |ν|²)` above `truncation`, from 1e-8 to 1e8, in place of 1.
    /// A smaller one keeps more. The rule is that of Landa and Shkolnisky, *Approximation scheme for
    /// essentially bandlimited and space-concentrated functions on a disk*.
    pub fn truncation(self, truncation: f64) -> Self {
        Self { truncation: Some(truncation), ..self }
    }

    /// The bandlimit and the truncation for a grid.
    pub(crate) fn resolve(self, dimension: usize, size: usize) -> Result<(f64, f64), Error> {
        let outside = |what, limit| {
            Err(Error::Invalid(format!("{what} is outside the limits: it must be {limit}")))
        };
        let (largest, nyquist) = (MAX_SIZES[dimension - 2], PI * size as f64 / 2.0);
        let (bandlimit, truncation) =
            (self.bandlimit.unwrap_or(PI * (size / 2) as f64), self.truncation.unwrap_or(1.0));
        if !(2..=largest).contains(&size) {
            outside(format!("the size {size}"), format!("from 2 to {largest}"))
        } else if !(MIN_BANDLIMIT..=nyquist * (1.0 + 1e-15)).contains(&bandlimit) {
            let limit = format!(
                "from {MIN_BANDLIMIT:e} to pi * size / 2 = {nyquist}, past which the grid aliases"
            );
            outside(format!("the bandlimit {bandlimit:?}"), limit)
        } else if !TRUNCATIONS.contains(&truncation) {
            outside(format!("the truncation {truncation:?}"), "from 1e-8 to 1e8".into())
        } else {
            Ok((bandlimit, truncation))
        }
    }
}
