//! Relative precision inside the ball, the rim value and second derivatives. The cross tests hold them to the oracle.

use gpsf::Error;
use gpsf_runtime::internal::{Prepared, RadialExt, RadialQuantity};

use crate::function::batch::CASES;
use crate::harness::radii::{bits, random_radii, with_ends};
use crate::harness::tables::{budget, largest, solve};

#[test]
fn every_quantity_agrees_with_the_clenshaw_sum_and_with_the_series_outside() {
    let radii = with_ends(random_radii(300));
    for case in CASES {
        let solved = solve(case);
        let (phi, extended) = (solved.view(), Prepared::from(solved.view()));
        for quantity in [
            RadialQuantity::VALUE,
            RadialQuantity::WEIGHTED,
            RadialQuantity::DERIVATIVE,
            RadialQuantity::WEIGHTED_DERIVATIVE,
        ] {
            let pairs = radii
                .iter()
                .map(|&r| [phi.quantity(quantity, r), extended.exactly(quantity, r).to_f64()]);
            // A pole at the origin is infinite in both.
            let pairs =
                Vec::from_iter(pairs.filter(|[plain, ours]| plain != ours || plain.is_finite()));
            let error = largest(pairs.iter().map(|[plain, ours]| plain - ours))
                / largest(pairs.iter().map(|pair| pair[0]));
            assert!(error <= 20.0 * budget(case), "{case:?} {quantity:?}: {error:e}");
        }
        assert!(
            ((phi.rim() / extended.rim_of_the_series()).to_f64() - 1.0).abs()
                <= 10.0 * budget(case),
            "{case:?}"
        );
    }
}

#[test]
fn a_point_has_the_same_bits_alone_and_in_a_batch() {
    let mut radii = with_ends(random_radii(300));
    radii.splice(100..100, [1.001, -1.0, 0.0, 1.0]);
    for case in CASES {
        let (solved, mut values) = (solve(case), vec![f64::NAN; radii.len()]);
        let extended = solved.view().extended();
        let check = |outcome: Result<(), Error>, values: &[f64], alone: &dyn Fn(f64) -> f64| {
            let alone = Vec::from_iter(radii.iter().map(|&r| alone(r)));
            assert_eq!(outcome.is_ok(), alone[100].is_finite(), "{case:?}");
            assert!(bits(values) == bits(&alone), "{case:?}");
        };
        check(extended.eval_into(&radii, &mut values), &values, &|r| extended.eval(r));
        check(extended.derivative_into(&radii, &mut values), &values, &|r| extended.derivative(r));
    }
}

#[test]
fn a_second_derivative_is_the_same_alone_and_in_a_batch_and_has_its_parity() {
    let radii = with_ends(random_radii(20));
    for case in CASES {
        let (solved, mut values) = (solve(case), vec![f64::NAN; radii.len()]);
        let phi = solved.view();
        phi.second_derivative_into(&radii, &mut values).unwrap();
        assert!(values.iter().all(|value| value.is_finite()), "{case:?}");
        assert_eq!(
            bits(&values),
            bits(&Vec::from_iter(radii.iter().map(|&r| phi.second_derivative(r))))
        );
        assert_eq!(
            phi.second_derivative(-0.9),
            phi.second_derivative(0.9) * (-1f64).powi(case.2 as i32)
        );
        assert_eq!(phi.second_derivative(1.0 + f64::EPSILON), phi.second_derivative(1.0));

        let mut values = [7.0; 2];
        assert!(phi.second_derivative(1.1).is_nan() && phi.second_derivative(f64::NAN).is_nan());
        assert!(matches!(
            phi.second_derivative_into(&[0.5, 1.1], &mut values),
            Err(Error::BadRadius { index: 1, .. })
        ));
        assert!(phi.second_derivative_into(&[0.5], &mut values).is_err() && values == [7.0; 2]);
    }
    // At the origin the equation gives D Φ″ = (χ + (D² − 1)/4) Φ.
    let solved = solve((3, 10.0, 0, 2));
    let phi = solved.view();
    assert!(
        (3.0 * phi.second_derivative(0.0) / phi.eval(0.0) / (phi.eigenvalues().chi() + 2.0) - 1.0)
            .abs()
            < 1e-14
    );
}

#[test]
fn a_range_finds_the_bandlimit_of_a_rim_value() {
    let words = crate::harness::tables::generate(
        "D = [1, 5]\nN = [0, 1]\ncount = 4\nbandlimit_range = '0.5:90'",
    );
    let (table, mut worst) = (crate::harness::tables::open(&words).unwrap(), 0f64);
    for (table, dimension, order, index) in
        [(gpsf::builtin(), 1, 0, 0), (gpsf::builtin(), 3, 0, 0), (table, 1, 1, 3), (table, 5, 0, 2)]
    {
        let range = table.range(dimension, order, index).unwrap();
        let (low, high) = range.bandlimits().into_inner();
        let rim = |c| solve((dimension, c, order, index)).view().rim().to_f64().abs();
        for c in (0..=60).map(|step| low + (high - low) * f64::from(step) / 60.0) {
            worst = worst
                .max((rim(range.bandlimit_for_rim_value(rim(c)).unwrap()) / rim(c) - 1.0).abs());
        }
        for bad in [1.01 * rim(low), 0.99 * rim(high), 0.0, -1.0, f64::NAN] {
            assert!(matches!(range.bandlimit_for_rim_value(bad), Err(Error::BadRimValue { .. })));
        }
    }
    println!("the rim value at the c found for it: {worst:.1e} relative");
    assert!(worst < 1e-8);
    // The figure that Ewald codes publish.
    let c = gpsf::builtin()
        .range(1, 0, 0)
        .unwrap()
        .bandlimit_for_rim_value(1e-4 * 2f64.sqrt())
        .unwrap();
    assert!((c - 12.024).abs() < 5e-4);
}

#[test]
fn second_derivatives_by_sums_agree_with_those_by_steps() {
    let mut random = fastrand::Rng::with_seed(3);
    let angles = (0..=600).map(|at| f64::from(at) / 600.0 * std::f64::consts::FRAC_PI_2);
    let (radii, mut worst) = (Vec::from_iter(angles.map(f64::sin)), 0f64);
    for _ in 0..300 {
        let dimension = [1, 2, 3, random.usize(4..=64)][random.usize(..4)];
        let c = 10f64.powf([12.0 * random.f64() - 8.0, 4.0 * random.f64()][random.usize(..2)]);
        let order = if dimension == 1 {
            random.usize(..2)
        } else {
            [random.usize(..4), random.usize(..300)][random.usize(..2)]
        };
        let case = (
            dimension,
            c,
            order,
            [random.usize(..4), random.usize(..3 + c as usize / 2)][random.usize(..2)],
        );
        let (solved, mut summed, mut stepped) = (solve(case), radii.clone(), radii.clone());
        solved.view().second_derivative_into(&radii, &mut summed).unwrap();
        let steps = Prepared::from(solved.view());
        stepped
            .iter_mut()
            .for_each(|r| *r = steps.exactly(RadialQuantity::SECOND_DERIVATIVE, *r).to_f64());
        let distance = largest(summed.iter().zip(&stepped).map(|(x, y)| x - y));
        let share = distance / (100.0 * budget(case) * largest(stepped));
        assert!(share <= 0.8, "{case:?}: {share}");
        worst = worst.max(share);
    }
    println!("the two ways to Φ″ differ by {worst:.2} of its bound");
}
