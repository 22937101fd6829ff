//! The checks, their tolerances, and the errors that they found.

use gpsf_runtime::Radial;

use crate::error::Error;

/// One thing that is checked. Each error is relative; `docs/cli.md` says to what.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Check {
    /// `B h = χ h`.
    Residual,
    /// The products of the vectors `h`.
    Orthonormality,
    /// The ratios of consecutive `γ`.
    GammaRatio,
    /// The fast evaluator against the reference.
    Evaluation,
    /// `χ` and `h` against a dense eigensolver.
    Dense,
    /// The sum of `|ν|²`.
    Trace,
    /// The leakage against `γ`, or where that cannot resolve it, against `Φ(1)`.
    Leakage,
    /// Each panel of a range against a fresh solve.
    Range,
}

impl Check {
    /// Every check, in the order of [`Report::errors`].
    pub const ALL: [Self; 8] = [
        Self::Residual,
        Self::Orthonormality,
        Self::GammaRatio,
        Self::Evaluation,
        Self::Dense,
        Self::Trace,
        Self::Leakage,
        Self::Range,
    ];

    /// Its name, as a column.
    pub fn name(self) -> &'static str {
        match self {
            Self::Residual => "residual",
            Self::Orthonormality => "orthonormality",
            Self::GammaRatio => "gamma_ratio",
            Self::Evaluation => "evaluation",
            Self::Dense => "dense",
            Self::Trace => "trace",
            Self::Leakage => "leakage",
            Self::Range => "range",
        }
    }

    /// The largest error that a sound table can show.
    fn tolerance(self) -> f64 {
        match self {
            Self::Residual | Self::Orthonormality | Self::Trace => 1e-15,
            Self::GammaRatio => 1e-13,
            Self::Evaluation | Self::Leakage | Self::Range => 1.0,
            // The dense solver itself loses about an ulp for each row, of up to a thousand.
            Self::Dense => 1e-12,
        }
    }
}

/// What the checks found in a basis that passed them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Report {
    /// The largest error of each check.
    pub errors: [f64; Check::ALL.len()],
}

impl Report {
    /// The larger error of each check.
    pub fn join(self, other: Self) -> Self {
        Self { errors: std::array::from_fn(|check| self.errors[check].max(other.errors[check])) }
    }

    /// Notes an error, and fails if it is too large or NaN.
    pub(crate) fn record(
        &mut self,
        check: Check,
        error: f64,
        place: impl Fn() -> String,
    ) -> Result<(), Error> {
        self.errors[check as usize] = self.errors[check as usize].max(error);
        if error <= check.tolerance() {
            return Ok(());
        }
        Err(Error::Failed(format!(
            "the {} check fails at {}: the error is {error:.1e}, and may be at most {:e}; generate the table again",
            check.name(),
            place(),
            check.tolerance()
        )))
    }
}

pub(crate) fn place(phi: &Radial<'_>) -> String {
    format!(
        "D={}, c={:?}, N={}, n={}{}",
        phi.dimension(),
        phi.bandlimit(),
        phi.order(),
        phi.index(),
        weight_of(phi.weight())
    )
}

/// What a place says of its weight: nothing if there is none.
pub(crate) fn weight_of(weight: f64) -> String {
    if weight == 0.0 { String::new() } else { format!(", weight={weight}") }
}

/// What the promise multiplies a value at `r` by: `(1 − r²)^(μ/2)`.
pub(crate) fn as_promised(phi: &Radial<'_>, r: f64, value: f64) -> f64 {
    match (1.0 - r * r).powf(phi.weight() / 2.0) {
        // There the function itself may have overflowed.
        ..1e-250 => 0.0,
        factor => factor * value,
    }
}

/// `φ` at evenly spaced radii, each value [`as_promised`].
pub(crate) fn promised_samples(phi: &Radial<'_>) -> [f64; 256] {
    let radii: [f64; 256] = std::array::from_fn(|at| at as f64 / 255.0);
    let mut values = radii;
    phi.weighted_into(&radii, &mut values).expect("the radii are in the ball");
    std::array::from_fn(|at| as_promised(phi, radii[at], values[at]))
}
