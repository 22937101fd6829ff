//! Checks the functions of one family, and each against its neighbours.

use gpsf_numeric::{Double, largest};
use gpsf_runtime::internal::{ExactEigenvalues, RadialExt, RadialQuantity, reference};
use gpsf_runtime::{Coefficients, Radial};

use crate::error::Error;
use crate::verify::matrix::PlainOperator;
use crate::verify::report::{Check, Report, as_promised, place, promised_samples};

/// Each function is tested for orthogonality against this many before it.
const NEIGHBOURS: usize = 64;

/// Runs every check of a family but the dense solver's.
pub(crate) fn verify_family(radials: &[Radial<'_>]) -> Result<Report, Error> {
    let mut report = Report::default();
    let matrix = PlainOperator::new(radials);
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
    for phi in radials.iter().filter(|phi| phi.weight() == 0.0) {
        report.record(Check::Leakage, leakage(phi), || place(phi))?;
    }
    Ok(report)
}

/// Checks the first functions of a family against a dense eigensolver, which is slow.
pub(crate) fn verify_densely(radials: &[Radial<'_>]) -> Result<Report, Error> {
    let mut report = Report::default();
    for (phi, error) in radials.iter().zip(PlainOperator::new(radials).dense(radials)) {
        report.record(Check::Dense, error, || place(phi))?;
    }
    Ok(report)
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

/// `γ_{n+1} ⟨rΦ′_{n+1}, Φ_n⟩ = γ_n ⟨rΦ′_n, Φ_{n+1}⟩`, which the solver does not use.
fn gamma_ratio(lower: &Radial<'_>, upper: &Radial<'_>) -> f64 {
    // The product, and the norm that its rounding error is relative to.
    let product = |phi: &Radial<'_>, other: &Radial<'_>| {
        let mut slope = vec![0.0; phi.coefficients().end_index()];
        phi.r_derivative_coefficients_into(&mut slope).expect("the length is the one required");
        let sum: f64 = slope.iter().enumerate().map(|(k, x)| x * other.coefficients().get(k)).sum();
        (sum, slope.iter().map(|x| x * x).sum::<f64>().sqrt())
    };
    let gamma = |phi: &Radial<'_>| ExactEigenvalues::of(phi).gamma;
    let ratio = (gamma(upper) / gamma(lower)).to_f64();
    let ((up, up_norm), (down, down_norm)) = (product(upper, lower), product(lower, upper));
    (ratio * up - down).abs() / (up_norm + down_norm)
}

/// The error of the leakage, over what is allowed. Where `γ` resolves it, that is the promise. A smaller
/// one is `Φ(1)² / c` over its rate of decay with `c`, which is from 0.1 to 2: a coarse check,
/// and so slow that only the first function takes it.
fn leakage(phi: &Radial<'_>) -> f64 {
    let exact = ExactEigenvalues::of(phi);
    let from_gamma = (Double::from(1.0) - exact.nu_abs.pow(2).plain()).hi;
    if from_gamma >= ExactEigenvalues::RESOLVED_LEAKAGE {
        return (exact.leakage.to_f64() / from_gamma - 1.0).abs() / 1e-10;
    }
    // A table may store none.
    if exact.leakage.to_f64().is_nan() {
        return 0.0;
    }
    let distance =
        (exact.leakage.to_f64() - from_gamma).abs() / (1e-10 * ExactEigenvalues::RESOLVED_LEAKAGE);
    if phi.index() > 0 {
        return distance;
    }
    let rate = (phi.rim().pow(2) / exact.leakage).to_f64() / phi.bandlimit();
    largest([distance, (rate - 1.05) / 0.95])
}

/// The distance of the fast `φ` from the reference, over the promised error. This covers the stored
/// constants of the recurrence.
fn evaluation(phi: &Radial<'_>) -> f64 {
    let radii = [0.01, 0.3, 0.6, 0.7, 0.8, 0.95, 0.999, 1.0];
    let exact = radii.map(|r| reference(phi, RadialQuantity::WEIGHTED, r));
    let points = radii.into_iter().zip(exact);
    let heights = points.clone().map(|(r, y)| as_promised(phi, r, y)).chain(promised_samples(phi));
    // φ has unit norm, so its maximum is at least 1.
    let height = largest(heights).max(1.0);
    let distance = largest(points.map(|(r, exact)| as_promised(phi, r, phi.weighted(r) - exact)));
    distance / (height * phi.key().error_budget(phi.index()))
}
