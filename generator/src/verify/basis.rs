//! Checks a stored basis against the mathematics, with none of the solver's code; and a range against the solver.

use gpsf_runtime::internal::format::Panel;
use gpsf_runtime::internal::{
    Double, Key, Quantity, RESOLVED_LEAKAGE, RangeFamily, Scaled, Zernike, exact_eigenvalues,
    limits, reference, rim_value, selection,
};
use gpsf_runtime::{Basis, Coefficients, Radial};
use nalgebra::{DMatrix, SymmetricEigen};
use rayon::prelude::*;

use crate::error::Error;
use crate::plan::estimate::ln_nu_ceiling;
use crate::solve::family::solve_indices;

/// Each function is tested for orthogonality against this many before it.
const NEIGHBOURS: usize = 64;
/// How many families of a basis go to the dense solver, and how many rows it takes by choice.
const DENSE_FAMILIES: usize = 4;
const DENSE_ROWS: usize = 200;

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
        [
            "residual",
            "orthonormality",
            "gamma_ratio",
            "evaluation",
            "dense",
            "trace",
            "leakage",
            "range",
        ][self as usize]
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
    fn record(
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

fn place(phi: &Radial<'_>) -> String {
    format!("D={}, c={:?}, N={}, n={}", phi.dimension(), phi.bandlimit(), phi.order(), phi.index())
}

/// Checks every family of `basis`, calling `advance` after each. The error names the first at fault.
pub fn verify(basis: Basis<'_>, advance: &(dyn Fn() + Sync)) -> Result<Report, Error> {
    let orders = Vec::from_iter(basis.orders());
    let stride = orders.len().div_ceil(DENSE_FAMILIES);
    let check = |(at, &order): (usize, &usize)| {
        let family = basis.family(order).map_err(Error::failed)?;
        let report = verify_family(&Vec::from_iter(family.radials()), at % stride == 0);
        advance();
        report
    };
    let mut total = Report::default();
    for report in orders.par_iter().enumerate().map(check).collect::<Vec<_>>() {
        total = total.join(report?);
    }
    let (stored, missing) = trace_of_basis(basis).map_err(Error::failed)?;
    let error = if stored <= 1.0 { (1.0 - stored - missing).max(0.0) } else { stored - 1.0 };
    total.record(Check::Trace, error, || {
        format!("D={}, c={:?}", basis.dimension(), basis.bandlimit())
    })?;
    Ok(total)
}

/// Checks each panel of a range, at a bandlimit that the generator did not look at.
pub fn verify_range(family: RangeFamily<'_>) -> Result<Report, Error> {
    let (dimension, order) = (family.entry.dimension as usize, family.entry.order as usize);
    let check = |panel: &Panel| {
        let (index, bandlimit) = (panel.index as usize, panel.low + 0.3 * (panel.high - panel.low));
        let range = family.function(index).map_err(Error::failed)?;
        let mut buffer = vec![0.0; range.buffer_len()];
        let phi = range.at(bandlimit, &mut buffer).map_err(Error::failed)?;
        let solved = solve_indices(Key { dimension, bandlimit, order }, &[index])?;
        let mut report = Report::default();
        report.record(
            Check::Range,
            worst(solved.radials().map(|truth| distance(&phi, &truth))),
            || place(&phi),
        )?;
        Ok(report)
    };
    let reports: Vec<_> = family.block.panels.par_iter().map(check).collect();
    reports
        .into_iter()
        .try_fold(Report::default(), |total, report: Result<_, Error>| Ok(total.join(report?)))
}

/// The distance of an interpolated function from a solved one, over the promise for a range.
fn distance(phi: &Radial<'_>, truth: &Radial<'_>) -> f64 {
    let radii: [f64; 256] = std::array::from_fn(|at| at as f64 / 255.0);
    let [values, truths] = [phi, truth].map(|phi| {
        let mut values = radii;
        phi.weighted_into(&radii, &mut values).expect("the radii are in the ball");
        values
    });
    let budget = (2.0 * limits::error_budget(phi.bandlimit(), phi.order(), phi.index())).max(1e-13);
    let value =
        worst(values.iter().zip(truths).map(|(x, y)| x - y)) / worst(truths.into_iter()).max(1.0);
    let [ours, theirs] = [phi, truth].map(|phi| exact_eigenvalues(&phi.eigenvalues()));
    let relative = |x: Scaled, y: Scaled| (x / y).to_f64() - 1.0;
    let chi = phi.eigenvalues().chi() / truth.eigenvalues().chi() - 1.0;
    worst(
        [
            value / budget,
            chi / 1e-13,
            relative(ours.gamma, theirs.gamma) / 1e-13,
            relative(ours.leakage, theirs.leakage) / 1e-9,
        ]
        .into_iter(),
    )
}

fn verify_family(radials: &[Radial<'_>], with_dense: bool) -> Result<Report, Error> {
    let mut report = Report::default();
    let matrix = Matrix::new(radials);
    for (index, phi) in radials.iter().enumerate() {
        let mut record = |check, error| report.record(check, error, || place(phi));
        record(Check::Residual, matrix.residual(phi))?;
        for other in &radials[index.saturating_sub(NEIGHBOURS)..=index] {
            let product = dot(phi.coefficients(), other.coefficients());
            record(Check::Orthonormality, (product - f64::from(other.index() == index)).abs())?;
        }
        if let Some(previous) = index.checked_sub(1) {
            record(Check::GammaRatio, gamma_ratio(&radials[previous], phi))?;
        }
        if index == 0 || index + 1 == radials.len() {
            record(Check::Evaluation, evaluation(phi))?;
        }
    }
    for phi in radials {
        report.record(Check::Leakage, leakage(phi, phi.index() == 0), || place(phi))?;
    }
    if with_dense {
        for (phi, error) in radials.iter().zip(matrix.dense(radials)) {
            report.record(Check::Dense, error, || place(phi))?;
        }
    }
    Ok(report)
}

/// A maximum that, unlike `f64::max`, keeps a NaN.
fn worst(errors: impl Iterator<Item = f64>) -> f64 {
    errors.map(f64::abs).max_by(f64::total_cmp).unwrap_or(0.0)
}

/// Summed with compensation, so that the check's own rounding does not grow with the length.
fn dot(x: Coefficients<'_>, y: Coefficients<'_>) -> f64 {
    let overlap = x.first_index().max(y.first_index())..x.end_index().min(y.end_index());
    let (mut sum, mut lost) = (0.0, 0.0);
    for k in overlap {
        let term = x.get(k) * y.get(k) - lost;
        let next = sum + term;
        (sum, lost) = (next, (next - sum) - term);
    }
    sum
}

/// `−B` in plain f64.
struct Matrix {
    diagonal: Vec<f64>,
    off: Vec<f64>,
}

impl Matrix {
    /// Rows past the longest band, by which the dense solver's truncation is harmless.
    const SPARE: usize = 2;

    fn new(radials: &[Radial<'_>]) -> Self {
        let (phi, c) = (radials[0], radials[0].bandlimit());
        let zernike = Zernike::new(phi.dimension(), phi.order());
        let rows = 0..radials.iter().map(|phi| phi.coefficients().end_index()).max().unwrap_or(0)
            + Self::SPARE;
        Self {
            diagonal: rows.clone().map(|k| zernike.kappa(k) + c * c * zernike.d(k).hi).collect(),
            off: rows.map(|k| c * c * zernike.b(k).hi).collect(),
        }
    }

    /// The largest entry of `(B − χ) h`, over the size of the rows that `h` spans.
    fn residual(&self, phi: &Radial<'_>) -> f64 {
        let (h, chi) = (phi.coefficients(), phi.eigenvalues().chi());
        let row = |k: usize| {
            (self.diagonal[k] + chi) * h.get(k)
                + self.off[k] * h.get(k.wrapping_sub(1))
                + self.off[k + 1] * h.get(k + 1)
        };
        worst((h.first_index()..h.end_index()).map(row)) / self.norm(h.end_index())
    }

    fn norm(&self, rows: usize) -> f64 {
        worst((0..rows).map(|k| self.diagonal[k] + self.off[k] + self.off[k + 1]))
    }

    /// For the first functions, the distance from nalgebra's `χ` over the matrix's norm, or from its
    /// `h` over what that norm allows, whichever is greater.
    fn dense(&self, radials: &[Radial<'_>]) -> Vec<f64> {
        let end = |phi: &Radial<'_>| phi.coefficients().end_index();
        let size = end(&radials[0]).max(DENSE_ROWS).min(self.off.len() - Self::SPARE) + Self::SPARE;
        let entry = |i: usize, j: usize| match i.abs_diff(j) {
            0 => self.diagonal[i],
            1 => self.off[i.max(j)],
            _ => 0.0,
        };
        let solved = SymmetricEigen::new(DMatrix::from_fn(size, size, entry));
        let mut ascending = Vec::from_iter(0..size);
        ascending.sort_by(|&i, &j| solved.eigenvalues[i].total_cmp(&solved.eigenvalues[j]));
        let lambda = |index: usize| solved.eigenvalues[ascending[index]];
        let norm = lambda(size - 1);

        let compare = |phi: &Radial<'_>| {
            let (index, h) = (phi.index(), phi.coefficients());
            let vector = solved.eigenvectors.column(ascending[index]);
            let sign = (0..size).map(|k| vector[k] * h.get(k)).sum::<f64>().signum();
            let distance = worst((0..size).map(|k| sign * vector[k] - h.get(k)));
            let gap = (lambda(index + 1) - lambda(index))
                .min(lambda(index.max(1)) - lambda(index.max(1) - 1));
            worst([phi.eigenvalues().chi() + lambda(index), distance * gap].into_iter()) / norm
        };
        radials.iter().take(size - 1).take_while(|phi| end(phi) < size).map(compare).collect()
    }
}

/// `γ_{n+1} ⟨rΦ′_{n+1}, Φ_n⟩ = γ_n ⟨rΦ′_n, Φ_{n+1}⟩`, which the solver does not use.
fn gamma_ratio(lower: &Radial<'_>, upper: &Radial<'_>) -> f64 {
    // The product, and the norm that its rounding error is relative to.
    let product = |phi: &Radial<'_>, other: &Radial<'_>| {
        let mut slope = vec![0.0; phi.coefficients().end_index()];
        phi.r_derivative_coefficients_into(&mut slope).expect("the length is the one required");
        let sum: f64 = slope.iter().enumerate().map(|(k, x)| x * other.coefficients().get(k)).sum();
        (sum, slope.iter().map(|x| x * x).sum::<f64>().sqrt())
    };
    let gamma = |phi: &Radial<'_>| exact_eigenvalues(&phi.eigenvalues()).gamma;
    let ratio = (gamma(upper) / gamma(lower)).to_f64();
    let ((up, up_norm), (down, down_norm)) = (product(upper, lower), product(lower, upper));
    (ratio * up - down).abs() / (up_norm + down_norm)
}

/// The error of the leakage, over what is allowed. Where `γ` resolves it, that is the promise. A smaller
/// one is `Φ(1)² / c` over its rate of decay with `c`, which is from 0.1 to 2: a coarse check, and a slow one.
fn leakage(phi: &Radial<'_>, with_rim: bool) -> f64 {
    let exact = exact_eigenvalues(&phi.eigenvalues());
    let from_gamma = (Double::from(1.0) - exact.nu_abs.pow(2).to_double()).hi;
    if from_gamma >= RESOLVED_LEAKAGE {
        return (exact.leakage.to_f64() / from_gamma - 1.0).abs() / 1e-10;
    }
    // A table may store none.
    if exact.leakage.to_f64().is_nan() {
        return 0.0;
    }
    let distance = (exact.leakage.to_f64() - from_gamma).abs() / (1e-10 * RESOLVED_LEAKAGE);
    if !with_rim {
        return distance;
    }
    let rate = (rim_value(&phi.extended()).pow(2) / exact.leakage).to_f64() / phi.bandlimit();
    worst([distance, (rate - 1.05) / 0.95].into_iter())
}

/// The distance of the fast `φ` from the reference, over the promised error. This covers the stored
/// constants of the recurrence.
fn evaluation(phi: &Radial<'_>) -> f64 {
    let radii = [0.01, 0.3, 0.6, 0.7, 0.8, 0.95, 0.999, 1.0];
    let exact = radii.map(|r| reference(phi, Quantity::WEIGHTED, r));
    let grid: [f64; 256] = std::array::from_fn(|at| at as f64 / 255.0);
    let mut sample = grid;
    phi.weighted_into(&grid, &mut sample).expect("the radii are in the ball");
    // φ has unit norm, so its maximum is at least 1.
    let height = worst(exact.into_iter().chain(sample)).max(1.0);
    let distance = worst(radii.iter().zip(exact).map(|(&r, exact)| phi.weighted(r) - exact));
    distance / (height * limits::error_budget(phi.bandlimit(), phi.order(), phi.index()))
}

/// The stored share of `Σ h(N) |ν|² = (c/2π)^D V²`, where `h(N)` counts the harmonics and `V` is the
/// ball's volume; and a ceiling on the share of the functions that are not stored.
pub fn trace_of_basis(basis: Basis<'_>) -> Result<(f64, f64), gpsf_runtime::Error> {
    let (dimension, bandlimit) = (basis.dimension(), basis.bandlimit());
    let ratio = |x: usize, y: usize| Scaled::from(Double::from(x as f64) / Double::from(y as f64));
    // The trace is (c/2)^D / Γ(D/2 + 1)².
    let mut trace = Scaled::from(bandlimit / 2.0).pow(dimension as u64);
    for twice in (1..=dimension).rev().step_by(2) {
        trace = trace * ratio(4, twice * twice);
    }
    if dimension % 2 == 1 {
        trace = trace / Scaled::from(Double::PI);
    }

    let selection = selection(&basis);
    let mut stored_orders = basis.orders().peekable();
    let (mut stored, mut missing) = (Scaled::from(0.0), 0.0);
    // C(N + D − 2, N), from which h(N) = (2N + D − 2) / (N + D − 2) times it.
    let mut binomial = Scaled::from(1.0);
    for order in 0..=limits::max_order(dimension) {
        let mut weight = Scaled::from(1.0) / trace;
        if order > 0 && dimension > 1 {
            binomial = binomial * ratio(order + dimension - 2, order);
            weight = weight * binomial * ratio(2 * order + dimension - 2, order + dimension - 2);
        }
        let (mut len, mut cap) = (0, if selection.every_order { selection.min_nu } else { 1.0 });
        if stored_orders.next_if_eq(&order).is_some() {
            let family = basis.family(order)?;
            for phi in family.radials() {
                stored = stored + weight * exact_eigenvalues(&phi.eigenvalues()).nu_abs.pow(2);
            }
            (len, cap) =
                (family.len(), if selection.min_nu > 0.0 { selection.min_nu } else { 1.0 });
        }
        let (key, ln_weight) =
            (Key { dimension, bandlimit, order }, weight.log10() * std::f64::consts::LN_10);
        let share = |index| (ln_weight + 2.0 * ln_nu_ceiling(key, index).min(cap.ln())).exp();
        // Doubled, since the ceiling is tight for small c and has rounding errors of its own.
        let rest: f64 =
            (len..).map(share).take_while(|&share| share > 1e-30).map(|share| 2.0 * share).sum();
        missing += rest;
        let negligible = len == 0 && ln_nu_ceiling(key, 0) < cap.ln() && rest == 0.0;
        if stored_orders.peek().is_none() && (missing >= 1.0 || negligible) {
            break;
        }
    }
    Ok((stored.to_f64(), missing))
}
