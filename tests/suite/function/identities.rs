//! Seeded property tests of identities that need no oracle.

use std::f64::consts::PI;

use gpsf::{Complex64, Radial};
use gpsf_generator::Solver;
use gpsf_generator::internal::SolverExt;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::harness::tables::{Case, generate, largest, open, solve};

fn config() -> Config {
    Config {
        cases: 40,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// `(D, c, N, n)` with `c` log-uniform, small enough for [`integral`].
fn cases() -> impl Strategy<Value = Case> {
    let dimension = prop_oneof![1..=3usize, 1..=64usize];
    (dimension, -2.0..1.8f64, 0..20usize, 0..20usize)
        .prop_map(|(d, c, order, n)| (d, 10f64.powf(c), if d == 1 { order % 2 } else { order }, n))
}

/// The Jacobi polynomial `P_n^(a,0)(y)`, by its recurrence.
fn jacobi(n: usize, a: f64, y: f64) -> f64 {
    let (mut previous, mut value) = (1.0, (a + (a + 2.0) * y) / 2.0);
    for k in (1..n).map(|k| k as f64) {
        let s = 2.0 * k + a;
        let next = (s + 1.0) * (s * (s + 2.0) * y + a * a) * value
            - 2.0 * (k + a) * k * (s + 2.0) * previous;
        (previous, value) = (value, next / (2.0 * (k + 1.0) * (k + a + 1.0) * s));
    }
    if n == 0 { 1.0 } else { value }
}

/// `R_k(r)`.
fn zernike(phi: &Radial<'_>, k: usize, r: f64) -> f64 {
    let a = phi.order() as f64 + phi.dimension() as f64 / 2.0 - 1.0;
    let norm = (-1f64).powi(k as i32) * (2.0 * (2.0 * k as f64 + a + 1.0)).sqrt();
    norm * r.powi(phi.order() as i32) * jacobi(k, a, 1.0 - 2.0 * r * r)
}

/// `∫₀¹ f`, by the tanh-sinh rule.
pub fn integral(f: impl Fn(f64) -> f64) -> f64 {
    const STEP: f64 = 1.0 / 256.0;
    let term = |i: i32| {
        let t = f64::from(i) * STEP;
        let u = PI / 2.0 * t.sinh();
        f(1.0 / (1.0 + (-2.0 * u).exp())) * PI / 4.0 * t.cosh() / u.cosh().powi(2) * STEP
    };
    (-870..=870).map(term).sum()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn functions_are_orthonormal((d, c, order, n) in cases(), other in 0..20usize) {
        let family = Solver::new(d, c).functions(order, &[n, other]).unwrap();
        let phi = Vec::from_iter(family.radials());
        let norm = integral(|r| phi[0].eval(r).powi(2) * r.powi(d as i32 - 1));
        prop_assert!((norm - 1.0).abs() < 2e-14, "{norm}");
        let product = integral(|r| phi[0].weighted(r) * phi[1].weighted(r));
        prop_assert!((product - f64::from(n == other)).abs() < 2e-14, "{product}");
    }

    #[test]
    fn a_function_starts_positive_and_has_n_zeros(case in cases()) {
        let family = solve(case);
        let phi = family.view();
        let values = (0..=4000).map(|i| phi.weighted((f64::from(i) * PI / 8000.0).sin()));
        let signs = Vec::from_iter(values.filter(|y| y.abs() > 1e-12).map(|y| y > 0.0));
        prop_assert!(signs[0]);
        prop_assert_eq!(signs.windows(2).filter(|pair| pair[0] != pair[1]).count(), case.3);
        prop_assert_eq!(phi.eigenvalues().gamma() > 0.0, case.3 % 2 == 0);
    }

    #[test]
    fn two_more_dimensions_are_one_more_order((d, c, order, n) in cases()) {
        let (d, order) = (d.min(62), if d == 1 { 0 } else { order });
        let families = [solve((d, c, order + 1, n)), solve((d + 2, c, order, n))];
        let [low, high] = families.each_ref().map(|family| family.view());
        prop_assert_eq!(low.eigenvalues().chi(), high.eigenvalues().chi());
        prop_assert_eq!(low.eigenvalues().gamma(), high.eigenvalues().gamma());
        let (low, high) = (low.coefficients(), high.coefficients());
        prop_assert!((0..200).all(|k| (low.get(k) - high.get(k)).abs() < 1e-16));
    }

    #[test]
    fn functions_tend_to_zernike_polynomials((d, _, order, n) in cases(), r in 0.0..1.0f64) {
        let family = solve((d, 1e-8, order, n));
        let phi = family.view();
        let difference = phi.eval(r) - (-1f64).powi(n as i32) * zernike(&phi, n, r);
        prop_assert!((difference * r.powf((d as f64 - 1.0) / 2.0)).abs() < 1e-12);
    }

    #[test]
    fn the_expansion_of_r_times_the_derivative_sums_to_it(case in cases(), r in 0.0..1.0f64) {
        let family = solve(case);
        let phi = family.view();
        let mut expansion = vec![0.0; phi.coefficients().end_index()];
        phi.r_derivative_coefficients_into(&mut expansion).unwrap();
        let sum: f64 = expansion.iter().enumerate().map(|(k, x)| x * zernike(&phi, k, r)).sum();
        let difference = (sum - r * phi.derivative(r)) * r.powf((case.0 as f64 - 1.0) / 2.0);
        prop_assert!(difference.abs() < 1e-12 * largest(expansion));
    }

    #[test]
    fn consecutive_gammas_have_the_ratio_of_two_integrals((d, c, order, n) in cases()) {
        let family = Solver::new(d, c).functions(order, &[n, n + 1]).unwrap();
        let phi = Vec::from_iter(family.radials());
        let product = |i: usize, j: usize| {
            integral(|r| r.powi(d as i32) * phi[i].derivative(r) * phi[j].eval(r))
        };
        let ratio = phi[1].eigenvalues().gamma() / phi[0].eigenvalues().gamma();
        prop_assert!((ratio - product(0, 1) / product(1, 0)).abs() < 1e-13);
    }

    #[test]
    fn the_fourier_integral_on_the_line_is_alpha_times_the_function(
        (_, c, order, n) in cases(), x in -1.0..1.0f64
    ) {
        let family = solve((1, c, order % 2, n));
        let phi = family.view();
        let part = |wave: fn(f64) -> f64| {
            integral(|t| wave(c * x * t) * phi.eval(t) + wave(-c * x * t) * phi.eval(-t))
        };
        let transform = Complex64::new(part(f64::cos), part(f64::sin));
        prop_assert!((transform - phi.eigenvalues().alpha() * phi.eval(x)).norm() < 2e-14);
    }

    #[test]
    fn the_squares_of_nu_sum_to_the_trace(d in 1..=8usize, c in 0.01..20.0f64) {
        let words = generate(&format!("D = {d}\nc = {c:?}"));
        let basis = open(&words).unwrap().basis(d, c).unwrap();
        // Homogeneous polynomials of a degree, less those of two degrees lower, are its harmonics.
        let monomials = |degree: usize| (1..d).map(|i| (degree + i) as f64 / i as f64).product::<f64>();
        let mut sum = 0.0;
        for order in basis.orders() {
            let harmonics = monomials(order) - order.checked_sub(2).map_or(0.0, monomials);
            let radials = basis.family(order).unwrap().radials();
            sum += harmonics * radials.map(|phi| phi.eigenvalues().nu().norm_sqr()).sum::<f64>();
        }
        let slices = (2..=d).rev().step_by(2).map(|d| 2.0 * PI / d as f64).product::<f64>();
        let volume = slices * if d % 2 == 1 { 2.0 } else { 1.0 };
        let trace = (c / (2.0 * PI)).powi(d as i32) * volume * volume;
        // What is left out is below 1e-32 a function, which a tiny trace can notice.
        prop_assert!((sum - trace).abs() < 1e-14 * trace + 1e-29, "{sum} {trace}");
    }
}

#[test]
fn alpha_and_nu_turn_a_quarter_with_each_order() {
    let basis = gpsf::builtin().basis(3, 10.0).unwrap();
    for (order, index) in (0..8).flat_map(|order| [(order, 0), (order, 1)]) {
        let values = basis.family(order).unwrap().radial(index).unwrap().eigenvalues();
        let phase = Complex64::I.powu((order + 2 * index) as u32);
        assert_eq!(values.alpha(), phase * values.alpha_abs());
        assert_eq!(values.nu(), phase * values.nu_abs());
    }
}
