//! Quadrature rules, against integrals in closed form.

use std::f64::consts::PI;

use gpsf_generator::Quadrature;
use gpsf_generator::RuleSize::{Nodes, Tolerance};
use gpsf_generator::internal::{RuleKind, RuleRequest, Threads};

use crate::harness::tables::{assert_says, largest, solve};

/// The error on `f`, summed with compensation.
fn error(rule: &Quadrature, truth: f64, f: impl Fn(&[f64]) -> f64) -> f64 {
    let (mut sum, mut lost) = (0.0, 0.0);
    for (x, w) in rule.nodes().chunks(rule.nodes().len() / rule.weights().len()).zip(rule.weights())
    {
        assert!(*w > 0.0);
        let term = w * f(x) - lost;
        (sum, lost) = (sum + term, (sum + term - sum) - term);
    }
    sum - truth
}

#[test]
fn disk_rules_integrate_j0_to_rounding() {
    for (bandlimit, nodes) in [(20.0, 10), (100.0, 24)] {
        let rule = Quadrature::radial(2, bandlimit, Nodes(nodes)).unwrap();
        assert!(rule.nodes().len() == nodes && rule.nodes().is_sorted());
        let waves = (1..=2000).map(|at| bandlimit * f64::from(at) / 2000.0);
        let worst = largest(waves.map(|k| error(&rule, libm::j1(k) / k, |r| libm::j0(k * r[0]))));
        assert!(worst <= 2e-15);
        println!("{nodes} nodes at c={bandlimit}: {worst:.1e}");
    }
}

#[test]
fn a_tolerance_gives_the_fewest_nodes_that_meet_it() {
    for (dimension, bandlimit, tolerance) in
        [(1, 50.0, 1e-14), (2, 0.01, 1e-6), (3, 120.0, 1e-3), (8, 60.0, 1e-12)]
    {
        let rule = Quadrature::radial(dimension, bandlimit, Tolerance(tolerance)).unwrap();
        assert!(
            rule.error() <= tolerance
                && error(&rule, 1.0 / dimension as f64, |_| 1.0).abs() <= tolerance
        );
        if let fewer @ 1.. = rule.weights().len() - 1 {
            assert!(
                Quadrature::radial(dimension, bandlimit, Nodes(fewer)).unwrap().error() > tolerance
            );
        }
    }
}

#[test]
fn ball_rules_integrate_plane_waves_within_their_stated_error() {
    let mut random = fastrand::Rng::with_seed(1);
    for (dimension, size) in
        (1..=3).flat_map(|d| [Tolerance(1e-4), Tolerance(1e-13), Nodes(8)].map(|size| (d, size)))
    {
        let rule = Quadrature::ball(dimension, 20.0, size).unwrap();
        assert!(!matches!(size, Tolerance(tolerance) if rule.error() > tolerance));
        for at in 0..40 {
            let direction = Vec::from_iter((0..dimension).map(|_| random.f64() - 0.5));
            let (k, length) =
                (20.0 - 0.48 * f64::from(at), direction.iter().map(|x| x * x).sum::<f64>().sqrt());
            let phase =
                |x: &[f64]| k / length * x.iter().zip(&direction).map(|(x, d)| x * d).sum::<f64>();
            let truth =
                [2.0 * k.sin(), 2.0 * PI * libm::j1(k), 4.0 * PI * (k.sin() / k - k.cos()) / k]
                    [dimension - 1]
                    / k;
            let errors =
                [error(&rule, truth, |x| phase(x).cos()), error(&rule, 0.0, |x| phase(x).sin())];
            assert!(
                largest(errors) <= 1.02 * rule.error() + 5e-15,
                "D={dimension} {size:?} k={k}: {errors:?}"
            );
        }
    }
}

#[test]
fn rules_converge_at_high_dimension_and_bandlimit_and_with_any_number_of_nodes() {
    for (dimension, bandlimit, tolerance) in [
        (1, 2500.0, 1e-13),
        (10, 1000.0, 1e-13),
        (16, 1000.0, 1e-13),
        (64, 100.0, 1e-13),
        (64, 1e-8, 1e-13),
        // The first number of nodes that these try does not converge.
        (20, 230.0, 1e-2),
        (64, 140.0, 1e-2),
    ] {
        let rule = Quadrature::radial(dimension, bandlimit, Tolerance(tolerance)).unwrap();
        assert!(
            rule.nodes().is_sorted()
                && error(&rule, 1.0 / dimension as f64, |_| 1.0).abs() <= tolerance
        );
    }
    for (dimension, nodes) in
        [1, 2, 7, 64].into_iter().flat_map(|d| [1, 2, 5, 20, 90].map(|nodes| (d, nodes)))
    {
        let rule = Quadrature::radial(dimension, 100.0, Nodes(nodes));
        if (dimension, nodes) == (64, 5) {
            // So few nodes leave the equations too ill-conditioned, and would leave an error as large as the integral.
            assert!(rule.unwrap_err().to_string().contains("at least about 17 nodes"));
            continue;
        }
        let rule = rule.unwrap();
        let constant = error(&rule, 1.0 / dimension as f64, |_| 1.0).abs();
        assert!(
            constant <= rule.error() + 1e-16 && (nodes < 90 || rule.error() < 5e-15),
            "{dimension} {nodes}"
        );
    }
}

#[test]
fn small_rules_in_high_dimension_are_exact_for_their_functions() {
    for (dimension, bandlimit, nodes) in
        [(24, 100.0, 14), (32, 100.0, 4), (32, 100.0, 7), (48, 300.0, 4), (16, 30.0, 20)]
    {
        let rule = Quadrature::radial(dimension, bandlimit, Nodes(nodes)).unwrap();
        let solved =
            Vec::from_iter((0..2 * nodes).map(|index| solve((dimension, bandlimit, 0, index))));
        let integrals = Vec::from_iter(
            solved.iter().map(|phi| phi.view().coefficients().get(0) / (dimension as f64).sqrt()),
        );
        let errors = solved.iter().zip(&integrals).map(|(phi, &integral)| {
            let phi = phi.view().extended();
            error(&rule, integral, |r| phi.eval(r[0]))
        });
        assert!(largest(errors) < 1e-12 * largest(integrals.clone()), "{dimension} {nodes}");
    }
}

#[test]
fn a_rule_does_not_depend_on_the_number_of_threads() {
    let [pool, caller] = [Threads::Pool, Threads::Caller].map(|threads| {
        let request = RuleRequest {
            kind: RuleKind::Radial,
            dimension: 3,
            bandlimit: 1300.0,
            threads,
            stop: None,
        };
        request.solve(Nodes(215)).unwrap()
    });
    assert_eq!(pool, caller);
}

#[test]
fn rules_on_the_interval_are_the_oracles() {
    let gauss = [
        [0.0, 0.537_281_809_738_485],
        [0.516_158_261_982_344, 0.472_961_239_479_483],
        [0.895_699_049_496_006, 0.258_392_795_955_985],
    ];
    let lobatto = [
        [0.270_515_017_154_927, 0.530_530_205_620_578],
        [0.745_554_796_767_344, 0.393_867_270_965_638],
        [1.0, 0.075_608_778_521_726],
    ];
    for (rule, truth) in [
        (Quadrature::interval(5.0, Nodes(5)), gauss),
        (Quadrature::lobatto(5.0, Nodes(6)), lobatto),
    ] {
        let rule = rule.unwrap();
        let upper = rule.nodes().iter().zip(rule.weights()).skip(rule.nodes().len() - 3);
        assert!(
            largest(upper.zip(truth).flat_map(|((x, w), truth)| [x - truth[0], w - truth[1]]))
                < 2e-15
        );
    }
}

#[test]
fn rules_on_the_interval_are_symmetric_and_exact_for_their_functions() {
    for (bandlimit, nodes) in
        [1e-8, 5.0, 60.0].into_iter().flat_map(|c| [2, 3, 4, 9, 24, 70].map(|nodes| (c, nodes)))
    {
        let rules = [
            Quadrature::interval(bandlimit, Nodes(nodes)),
            Quadrature::lobatto(bandlimit, Nodes(nodes)),
        ];
        for (rule, functions) in rules.into_iter().zip([nodes, nodes - 1]) {
            let rule = rule.unwrap();
            let (xs, weights) = (rule.nodes(), rule.weights());
            assert!(xs.len() == nodes && xs.is_sorted() && (xs[0] == -1.0) == (functions < nodes));
            assert!(
                xs.iter().zip(xs.iter().rev()).all(|(x, y)| *x == -y)
                    && weights.iter().eq(weights.iter().rev())
            );
            for index in [0, functions - 1] {
                let solved = solve((1, bandlimit, 0, index));
                let (phi, integral) =
                    (solved.view().extended(), 2.0 * solved.view().coefficients().get(0));
                assert!(
                    error(&rule, integral, |x| phi.eval(x[0])).abs() < 1e-13,
                    "{bandlimit} {nodes} {functions}"
                );
            }
        }
    }
}

#[test]
fn the_stated_error_is_that_on_cosines() {
    for make in [Quadrature::interval, Quadrature::lobatto] {
        let rule = make(400.0, Tolerance(1e-9)).unwrap();
        let waves = (1..=8000).map(|at| f64::from(at) / 20.0);
        let worst = largest(waves.map(|k| error(&rule, 2.0 * k.sin() / k, |x| (k * x[0]).cos())));
        assert!(worst <= 1e-9 && (worst / rule.error() - 1.0).abs() < 0.02);
        assert!(make(400.0, Nodes(rule.nodes().len() - 1)).unwrap().error() > 1e-9);
    }
}

#[test]
fn rules_that_cannot_be_made_are_errors() {
    let radial = |dimension, size| Quadrature::radial(dimension, 100.0, size).unwrap_err();
    assert_says(radial(2, Nodes(0)), &["from 1 to 2000"]);
    assert_says(radial(2, Nodes(usize::MAX)), &["from 1 to 2000"]);
    assert_says(radial(2, Tolerance(f64::NAN)), &["above 0"]);
    assert_says(radial(2, Tolerance(1e-20)), &["rounding leaves", "larger tolerance"]);
    assert_says(Quadrature::interval(5.0, Nodes(0)).unwrap_err(), &["from 1 to 4000"]);
    assert_says(Quadrature::lobatto(5.0, Nodes(1)).unwrap_err(), &["from 2", "each end"]);
    assert_says(Quadrature::interval(1e4, Tolerance(1e-17)).unwrap_err(), &["larger tolerance"]);
    assert_says(radial(0, Nodes(2)), &["D=0"]);
    assert_says(Quadrature::ball(4, 1.0, Nodes(2)).unwrap_err(), &["1, 2 or 3"]);
    assert_says(Quadrature::ball(3, 1e4, Tolerance(1e-3)).unwrap_err(), &["points", "limit"]);
}

#[test]
fn a_tolerance_gives_the_fewest_nodes_that_reach_it() {
    type Make = fn(f64, gpsf_generator::RuleSize) -> Result<Quadrature, gpsf_generator::Error>;
    let kinds: [Make; 6] = [
        Quadrature::interval,
        Quadrature::lobatto,
        |c, size| Quadrature::radial(1, c, size),
        |c, size| Quadrature::radial(2, c, size),
        |c, size| Quadrature::radial(3, c, size),
        |c, size| Quadrature::radial(4, c, size),
    ];
    for (make, bandlimit) in
        kinds.into_iter().flat_map(|make| [7.0, 60.0, 310.0].map(|c| (make, c)))
    {
        for tolerance in [3e-5, 1e-7, 4e-10, 2e-13] {
            let rule = make(bandlimit, Tolerance(tolerance)).unwrap();
            let smaller = make(bandlimit, Nodes(rule.weights().len() - 1)).unwrap();
            assert!(
                rule.error() <= tolerance && smaller.error() > tolerance,
                "{bandlimit} {tolerance}"
            );
        }
    }
}
