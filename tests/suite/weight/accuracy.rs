//! Eigenvalues and values with a weight, against `tests/make_weight_fixtures.py`.

use gpsf::Radial;
use gpsf_generator::{OwnedRadial, Solver};
use gpsf_runtime::internal::function::ExactEigenvalues;
use gpsf_runtime::internal::numeric::Scaled;
use gpsf_runtime::internal::series::RadialQuantity;
use gpsf_runtime::internal::space::ExtendedExt;
use serde::Deserialize;

use crate::harness::oracle::{Exact, load};
use crate::harness::radii::random_radii;
use crate::harness::tables::{Case, assert_says, budget, largest};

#[derive(Deserialize)]
struct Fixture {
    case: Case,
    weight: f64,
    chi: f64,
    gamma: Exact,
    points: Vec<Point>,
}

#[derive(Deserialize)]
struct Point {
    r: f64,
    rate: f64,
    value: Exact,
    slope: Exact,
    size: Exact,
}

impl Fixture {
    fn all() -> Vec<Self> {
        load(include_str!("../../fixtures/weights.jsonl"), "GPSF_WEIGHT_FIXTURES")
    }

    fn solve(&self) -> OwnedRadial {
        let (dimension, bandlimit, order, index) = self.case;
        Solver::new(dimension, bandlimit).weight(self.weight).radial(order, index).unwrap()
    }

    fn budget(&self) -> f64 {
        budget(self.case) + 2e-15 * self.weight / 100.0
    }

    /// The magnitude of `(1 − r²)^(μ/2)` times a value.
    fn weigh(&self, r: f64, value: Scaled) -> f64 {
        let root = ((1.0 - r) * (1.0 + r)).sqrt().sqrt();
        (Scaled::from(root).pow((2.0 * self.weight) as u64) * value).to_f64().abs()
    }

    /// The largest of that on a fine grid. The steps that give it are held to the oracle in their own test.
    fn top(&self, phi: &Radial<'_>, quantity: RadialQuantity) -> f64 {
        let extended = phi.extended();
        let radii =
            (0..8000).map(|at| (f64::from(at) / 8000.0 * std::f64::consts::FRAC_PI_2).sin());
        largest(radii.map(|r| self.weigh(r, extended.exactly(quantity, r))))
    }
}

#[test]
fn eigenvalues_are_the_nearest_numbers() {
    for fixture in Fixture::all() {
        let (solved, name) = (fixture.solve(), (fixture.case, fixture.weight));
        assert_eq!(solved.view().eigenvalues().chi(), fixture.chi, "{name:?}");
        let gamma = ExactEigenvalues::of(&solved.view()).gamma;
        assert!(fixture.gamma.error(gamma, fixture.gamma) <= f64::EPSILON / 2.0, "{name:?}");
        assert!(solved.view().eigenvalues().leakage().is_nan());
    }
}

#[test]
fn sums_keep_the_promise_and_overflow_to_infinity() {
    let (mut worst, mut overflows) = ([0f64; 2], 0);
    for fixture in Fixture::all() {
        let solved = fixture.solve();
        let phi = solved.view();
        let tops = [RadialQuantity::VALUE, RadialQuantity::DERIVATIVE]
            .map(|quantity| fixture.top(&phi, quantity));
        for &Point { r, value, slope, .. } in fixture.points.iter().filter(|point| point.r <= 1.0) {
            for (which, (ours, truth)) in
                [(phi.eval(r), value), (phi.derivative(r), slope)].into_iter().enumerate()
            {
                let name = (fixture.case, fixture.weight, r, which);
                if truth.scaled().to_f64().is_infinite() {
                    assert_eq!(ours, truth.scaled().to_f64(), "{name:?}");
                    overflows += 1;
                } else if ours.is_finite() {
                    let error = fixture.weigh(r, Scaled::from(ours) + -truth.scaled());
                    let share = error / (tops[which] * fixture.budget() * [1.0, 10.0][which]);
                    assert!(share <= 1.0, "{name:?}: {share}");
                    worst[which] = worst[which].max(share);
                } else {
                    assert!(ours.is_infinite() && fixture.weigh(r, 1e280.into()) < 1.0, "{name:?}");
                }
            }
        }
    }
    println!("with a weight, Φ and Φ′ use {worst:.2?} of their bounds");
    // The committed cases include one that overflows. A random sweep need not.
    assert!(overflows > 0 || std::env::var_os("GPSF_WEIGHT_FIXTURES").is_some());
}

#[test]
fn relative_precision_holds_inside_the_ball_and_outside_it() {
    let mut worst = [0f64; 2];
    for fixture in Fixture::all() {
        let solved = fixture.solve();
        let extended = solved.view().extended();
        for &Point { r, rate, value, slope, size } in
            fixture.points.iter().filter(|point| point.size.scaled().mantissa.hi != 0.0)
        {
            let errors = [
                value.error(extended.exactly(RadialQuantity::VALUE, r), size),
                slope.error(extended.exactly(RadialQuantity::DERIVATIVE, r), size) / rate,
            ];
            let share = largest(errors) / (10.0 * fixture.budget());
            assert!(share <= 1.0, "{:?}, μ={} at {r}: {share}", fixture.case, fixture.weight);
            worst[usize::from(r > 1.0)] = worst[usize::from(r > 1.0)].max(share);
        }
    }
    println!("with a weight, relative precision uses {worst:.2?} of its bound inside and outside");
}

#[test]
fn fits_and_roots_follow_the_function_to_the_rim() {
    for fixture in Fixture::all() {
        let (solved, name) = (fixture.solve(), (fixture.case, fixture.weight));
        let (phi, extended) = (solved.view(), solved.view().extended());
        let roots = phi.roots();
        assert!(roots.len() == phi.index() && roots.is_sorted(), "{name:?}");
        for r in roots {
            let step = extended.exactly(RadialQuantity::VALUE, r)
                / extended.exactly(RadialQuantity::DERIVATIVE, r);
            assert!(step.to_f64().abs() <= 8.0 * f64::EPSILON * r, "{name:?}");
        }

        let tolerance = 9.1 * fixture.budget();
        if extended.derivative(1.0).is_infinite() {
            assert_says(phi.piecewise(tolerance).unwrap_err(), &["too large for f64"]);
            continue;
        }
        let fit = phi.piecewise(tolerance).unwrap_or_else(|error| panic!("{name:?}: {error}"));
        let top = largest((0..=4000).map(|at| extended.eval(f64::from(at) / 4000.0)));
        let inside = fixture.points.iter().filter(|point| point.r <= 1.0);
        assert!(
            largest(inside.map(|point| fit.eval(point.r) - point.value.scaled().to_f64()))
                <= tolerance * top,
            "{name:?}"
        );
    }
}

#[test]
fn families_integrals_and_second_derivatives_agree_with_single_functions() {
    for (dimension, bandlimit, weight, order) in
        [(1, 20.0, 1.0, 0), (3, 60.0, 2.5, 2), (2, 400.0, 200.0, 1500)]
    {
        let solver = Solver::new(dimension, bandlimit).weight(weight);
        let radii = random_radii(50);
        let solved = solver.radial(order, 3).unwrap();
        let phi = solved.view();
        let factor = |r: f64| (1.0 - r * r).powf(weight / 2.0);

        // The differential equation.
        for &r in &radii {
            let (extended, d, n) = (phi.extended(), dimension as f64, order as f64);
            let drift = ((d - 1.0) / r - (d + 1.0 + 2.0 * weight) * r) * extended.derivative(r);
            let shift = (d / 2.0 + weight).powi(2) - 0.25 + n * (n + d - 2.0) / (r * r);
            let potential =
                ((bandlimit * r).powi(2) + phi.eigenvalues().chi() + shift) * extended.eval(r);
            let second = (1.0 - r * r) * phi.second_derivative(r);
            assert!(
                (second + drift - potential).abs()
                    <= 1e-11 * (drift.abs() + potential.abs()) + 1e-290,
                "{r}"
            );
        }

        let Ok(family) = solver.family(order) else { continue };
        let mut rows = vec![0.0; radii.len()];
        family.view().eval_into(3..4, &radii, &mut rows).unwrap();
        assert!(
            largest(radii.iter().zip(rows).map(|(&r, y)| (y - phi.eval(r)) * factor(r))) < 1e-13
        );

        let mut buffer = vec![0.0; phi.coefficients().end_index()];
        let integral = phi.integral(&mut buffer).unwrap();
        let slope = (integral.eval(0.4 + 1e-6) - integral.eval(0.4 - 1e-6)) / 2e-6;
        assert!((slope - phi.eval(0.4) * 0.4f64.powi(dimension as i32 - 1)).abs() < 1e-8);
    }
}

#[test]
fn a_weight_outside_the_limits_is_told_the_allowed_values() {
    for weight in [-0.5, f64::NAN, 200.5, 0.3, f64::INFINITY] {
        let allowed = ["weight=", "multiple of 0.5 from 0 to 200"];
        assert_says(Solver::new(1, 10.0).weight(weight).radial(0, 0).unwrap_err(), &allowed);
        assert_says(
            gpsf_generator::Grid::new([1], [1.0]).unwrap().with_weights([weight]).unwrap_err(),
            &allowed,
        );
        assert_says(gpsf::builtin().basis_with_weight(1, 10.0, weight).unwrap_err(), &allowed);
    }
}
