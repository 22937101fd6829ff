//! The accuracy promise, against the oracle. With `--nocapture` it prints the table in the docs.

use gpsf::{Family, Radial};
use gpsf_runtime::internal::{FamilyExt, OwnedBlock, RadialExt, RadialQuantity, reference};

use crate::harness::levels::levels;
use crate::harness::oracle::{Fixture, fixtures};
use crate::harness::tables::{Case, budget, largest, solve};

/// The worst error of each quantity over all cases, in units in which the promise is `limit`.
#[derive(Default)]
struct Ledger {
    rows: Vec<(String, f64, f64, Case)>,
    broken: Vec<String>,
}

impl Ledger {
    fn record(&mut self, quantity: &str, case: Case, error: f64, limit: f64) {
        if error > limit || error.is_nan() {
            self.broken.push(format!("{quantity} at {case:?}: {error:.3} against {limit}"));
        }
        match self.rows.iter_mut().find(|row| row.0 == quantity) {
            Some(row) if error > row.1 => (row.1, row.3) = (error, case),
            Some(_) => {}
            None => self.rows.push((quantity.into(), error, limit, case)),
        }
    }

    fn close(self) {
        println!("| quantity | promised | worst | at (D, c, N, n) |\n|---|---|---|---|");
        for (quantity, error, limit, (dimension, c, order, index)) in self.rows {
            let case = format!("{dimension}, {c:.4e}, {order}, {index}");
            println!("| {quantity} | {limit} | {error:.2} | {case} |");
        }
        assert!(self.broken.is_empty(), "the promise is broken:\n{}", self.broken.join("\n"));
    }
}

/// Applies `check` to each fixture the function solved for it, and a family of just that.
fn audit(check: impl Fn(&mut Ledger, &Fixture, Radial<'_>, Family<'_>)) {
    let mut ledger = Ledger::default();
    for fixture in fixtures() {
        let solved = solve(fixture.case);
        check(&mut ledger, &fixture, solved.view(), OwnedBlock::of(&solved.view()).family());
    }
    ledger.close();
}

fn ulp(x: f64) -> f64 {
    x.abs().next_up() - x.abs()
}

#[test]
fn coefficients_and_eigenvalues_are_right_to_the_last_bit() {
    audit(|ledger, fixture, phi, _| {
        let (case, h, values) = (fixture.case, phi.coefficients(), phi.eigenvalues());
        let stored = h.first_index()..h.end_index();
        assert!(fixture.band.iter().all(|k| stored.contains(k)), "{case:?} stores {stored:?}");
        // The fixtures are rounded themselves, so only equality shows an error within 1 ulp.
        let errors = fixture.h.iter().filter(|(k, _)| stored.contains(k));
        let errors =
            errors.map(|&(k, exact)| ((h.get(k) - exact).abs() - 1e-25).max(0.0) / ulp(exact));
        ledger.record("h, ulp past 1e-25", case, largest(errors), 0.5);
        ledger.record("χ, ulp", case, (values.chi() - fixture.chi).abs() / ulp(fixture.chi), 0.5);
        for (name, plain, log10, limit) in [
            ("gamma", values.gamma(), values.log10_gamma(), 0.5),
            ("beta", values.beta(), values.log10_beta(), 3.5),
            ("alpha_abs", values.alpha_abs(), values.log10_alpha(), 3.5),
            ("nu_abs", values.nu_abs(), values.log10_nu(), 3.5),
        ] {
            let exact = &fixture.eigenvalues[name];
            let error = (plain - exact.nearest).abs() / ulp(exact.nearest);
            ledger.record(&format!("{name}, ulp"), case, error, limit);
            let error = (log10 - exact.log10).abs() / ulp(exact.log10.abs().max(1.0));
            ledger.record("log10 of those, ulp", case, error, 3.5);
        }
        assert!(values.nu_abs() <= 1.0, "{case:?}");
    });
}

/// Each quantity with a promise: its name, its column in the fixtures, and its multiple of `E`.
const PROMISED: [(&str, RadialQuantity, usize, f64); 3] = [
    ("Φ", RadialQuantity::VALUE, 1, 1.0),
    ("φ", RadialQuantity::WEIGHTED, 3, 1.0),
    ("Φ′", RadialQuantity::DERIVATIVE, 2, 10.0),
];

/// The error in units of `E · max`. The maximum is over the fixture's points, so it errs on the strict side.
fn error_in_column(fixture: &Fixture, column: usize, values: &[f64]) -> f64 {
    let exact = fixture.points.iter().map(|point| point[column]);
    let error = largest(exact.clone().zip(values).map(|(exact, value)| value - exact));
    error / (budget(fixture.case) * largest(exact))
}

#[test]
fn values_keep_the_promise_at_every_simd_level() {
    audit(|ledger, fixture, phi, family| {
        let radii = Vec::from_iter(fixture.points.iter().map(|point| point[0]));
        let (mut batch, mut row) = (radii.clone(), radii.clone());
        for (name, quantity, column, limit) in PROMISED {
            for (level_name, level) in levels() {
                phi.eval_at_level(level, quantity, &radii, &mut batch).unwrap();
                family.rows_at_level(level, quantity, 0..1, &radii, &mut row).unwrap();
                let fused = ["AVX-512", "AVX2", "NEON"].contains(&level_name);
                let fma = if fused { "with" } else { "without" };
                for (evaluator, values) in [("Radial", &batch), ("Family", &row)] {
                    let error = error_in_column(fixture, column, values);
                    ledger.record(
                        &format!("{evaluator} {name} {fma} FMA, E · max"),
                        fixture.case,
                        error,
                        limit,
                    );
                }
            }
        }
    });
}

#[test]
fn piecewise_keeps_the_least_tolerance_that_it_accepts() {
    audit(|ledger, fixture, phi, _| {
        // The work grows as the square of this.
        if phi.coefficients().end_index() > 400 {
            return;
        }
        let Err(gpsf::Error::BadTolerance { least, .. }) = phi.piecewise(0.0) else { panic!() };
        assert!(least < 3.31 * budget(fixture.case));
        let fast = phi.piecewise(least).unwrap();
        let mut record =
            |name, column, limit, slow: &dyn Fn(f64) -> f64, fast: &dyn Fn(f64) -> f64| {
                // A fit spends its tolerance, so it needs the true maximum, which the fixture's points can miss.
                let height = largest((0..=400).map(|i| slow((f64::from(i) / 400.0).powi(2))));
                let height = height.max(largest(fixture.points.iter().map(|point| point[column])));
                let error =
                    largest(fixture.points.iter().map(|point| fast(point[0]) - point[column]));
                ledger.record(name, fixture.case, error / (height * budget(fixture.case)), limit);
            };
        record("Piecewise Φ, E · max", 1, 3.0, &|r| phi.eval(r), &|r| fast.eval(r));
        record("Piecewise Φ′, E · max", 2, 30.0, &|r| phi.derivative(r), &|r| {
            fast.derivative(r)
        });
    });
}

#[test]
fn reference_evaluator_keeps_the_promise_on_values() {
    audit(|ledger, fixture, phi, _| {
        // It is slow, so the few longest sums are left out.
        if phi.coefficients().end_index() > 1500 {
            return;
        }
        for (name, quantity, column, limit) in &PROMISED[..2] {
            let values = fixture.points.iter().map(|point| reference(&phi, *quantity, point[0]));
            let error = error_in_column(fixture, *column, &Vec::from_iter(values));
            ledger.record(&format!("reference {name}, E · max"), fixture.case, error, *limit);
        }
    });
}
