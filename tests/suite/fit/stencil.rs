//! Stencils.

use std::f64::consts::PI;

use gpsf::{Error, Precision, Radial, Stencil};
use gpsf_runtime::internal::StencilExt;

use crate::harness::levels::levels;
use crate::harness::oracle::fixtures;
use crate::harness::radii::random_radii;
use crate::harness::tables::{assert_says, budget, largest, solve};

type Rows<T> = fn(&Stencil<T>, &[T], &mut [T]) -> Result<(), Error>;

/// Enough for whole groups of vectors at every level, and some left over.
fn offsets<T: Precision>(count: usize) -> Vec<T> {
    let random = random_radii(count).into_iter().map(f64::abs);
    [0.0, 1.0, 0.5, -0.0, 1e-30]
        .into_iter()
        .chain(random)
        .chain([1.0, 0.0])
        .map(T::nearest)
        .collect()
}

/// What `docs/accuracy.md` promises that a stencil can reach, in f64 and in f32.
pub const PROMISED: [f64; 2] = [2e-13, 1e-5];

/// The tolerance that the error for too small a one names.
fn named_tolerance<T: Precision>(phi: &Radial<'_>, width: usize) -> f64 {
    let text = phi.stencil::<T>(width, 1e-17).unwrap_err().to_string();
    text.rsplit(' ').next().unwrap().parse().unwrap_or_else(|_| panic!("{text}"))
}

/// Checks values and derivatives against the Clenshaw sum, and each row of a batch against a single call.
fn check<T: Precision>(phi: &Radial<'_>, stencil: &Stencil<T>, tolerance: f64, offsets: &[T]) {
    let (width, stride) = (stencil.width(), stencil.stride());
    assert_eq!(stride, width.next_multiple_of(4));
    let radius = |t: T, j: usize| (2.0 * t.into() + (2.0 * j as f64 - width as f64)) / width as f64;
    let mut radii =
        Vec::from_iter(offsets.iter().flat_map(|&t| (0..width).map(move |j| radius(t, j))));
    radii.extend(random_radii(2000));
    let (mut values, mut slopes) = (radii.clone(), radii.clone());
    phi.eval_into(&radii, &mut values).unwrap();
    phi.derivative_into(&radii, &mut slopes).unwrap();

    let floor = 30.0 * budget((phi.dimension(), phi.bandlimit(), phi.order(), phi.index()));
    let sides: [(Rows<T>, _, _); 2] = [
        (Stencil::eval_into, values, tolerance),
        (Stencil::derivative_into, slopes, tolerance.max(floor)),
    ];
    for (name, level) in levels() {
        let stencil = stencil.at_level(level);
        for (rows, exact, tolerance) in &sides {
            let limit = tolerance * largest(exact.iter().copied());
            let mut weights = vec![T::NAN; stride * offsets.len()];
            rows(&stencil, offsets, &mut weights).unwrap();
            for ((row, exact), &t) in weights.chunks(stride).zip(exact.chunks(width)).zip(offsets) {
                let error =
                    largest(row.iter().zip(exact).map(|(&weight, exact)| weight.into() - exact));
                assert!(error <= limit, "{phi:?} {name} w={width} t={t}: {error:e} > {limit:e}");
                assert!(row[width..].iter().all(|padding| padding.pattern() == 0));

                let mut alone = vec![T::NAN; stride];
                rows(&stencil, &[t], &mut alone).unwrap();
                let is_same = alone.iter().zip(row).all(|(x, y)| x.pattern() == y.pattern());
                assert!(is_same, "{phi:?} {name} w={width} t={t}");
            }
        }
    }
}

#[test]
fn every_width_is_right_at_every_level_in_both_precisions() {
    for width in 2..=32 {
        let solved = solve((1, 0.75 * PI * width as f64, 0, 0));
        let phi = solved.view();
        check(&phi, &phi.stencil::<f64>(width, 1e-12).unwrap(), 1e-12, &offsets(30));
        check(&phi, &phi.stencil::<f32>(width, 1e-6).unwrap(), 1e-6, &offsets(30));
    }
}

#[test]
fn a_function_with_few_zeros_to_a_cell_keeps_the_promised_tolerance() {
    let mut random = fastrand::Rng::with_seed(1);
    for width in (2..=32).chain([18, 31]) {
        let dimension = random.usize(1..=3);
        let (order, index) =
            (random.usize(..if dimension == 1 { 2 } else { width }), random.usize(..=width / 2));
        let c = (3 * width - order - 2 * index) as f64 * random.f64().sqrt();
        let solved = solve((dimension, c, order, index));
        let (phi, [double, single]) = (solved.view(), PROMISED);
        check(&phi, &phi.stencil::<f64>(width, double).unwrap(), double, &offsets(40));
        check(&phi, &phi.stencil::<f32>(width, single).unwrap(), single, &offsets(40));
        assert!(named_tolerance::<f64>(&phi, width) <= double, "{phi:?} w={width}");
        assert!(named_tolerance::<f32>(&phi, width) <= single, "{phi:?} w={width}");
    }
}

/// Here the function may have too many zeros for any promise, so the claim is only that the message is true.
#[test]
fn the_tolerance_that_an_error_names_can_be_had_and_is_kept() {
    let cases = [
        (1, 1e-8, 0, 0),
        (1, 9.0, 1, 2),
        (3, 20.0 * PI, 0, 10),
        (2, 300.0, 41, 1),
        (3, 1000.0, 0, 160),
    ];
    for case in cases {
        let solved = solve(case);
        let phi = solved.view();
        for width in [2, 7, 12, 31] {
            let least = named_tolerance::<f64>(&phi, width);
            check(&phi, &phi.stencil::<f64>(width, least).unwrap(), least, &offsets(40));
            let least = named_tolerance::<f32>(&phi, width);
            for tolerance in [least, least.max(0.03)] {
                check(
                    &phi,
                    &phi.stencil::<f32>(width, tolerance).unwrap(),
                    tolerance,
                    &offsets(40),
                );
            }
        }
    }
}

#[test]
fn weights_agree_with_the_oracle() {
    let mut checked = 0;
    for fixture in fixtures().iter().filter(|fixture| fixture.case.1 < 100.0) {
        let Ok(stencil) = solve(fixture.case).view().stencil::<f64>(16, 1e-11) else { continue };
        let top = largest(fixture.points.iter().map(|point| point[1]));
        for &[r, value, ..] in &fixture.points {
            let (cell, mut row) = ((8.0 * r).floor().min(7.0), [0.0; 16]);
            stencil.eval_into(&[8.0 * r - cell], &mut row).unwrap();
            assert!((row[8 + cell as usize] - value).abs() <= 1e-11 * top, "{:?}", fixture.case);
            checked += 1;
        }
    }
    assert!(checked > 300, "{checked}");
}

#[test]
fn bad_input_is_an_error_that_leaves_the_output_untouched() {
    let solved = solve((1, 10.0, 0, 0));
    let phi = solved.view();
    for width in [0, 1, 33, usize::MAX] {
        assert_says(phi.stencil::<f64>(width, 1e-6).unwrap_err(), &[&width.to_string(), "2 to 32"]);
    }
    for tolerance in [f64::NAN, 0.0, -1.0, 1e-9] {
        assert!(matches!(phi.stencil::<f32>(7, tolerance), Err(Error::BadTolerance { .. })));
    }
    assert_says(
        solve((64, 1000.0, 0, 50)).view().stencil::<f32>(32, 1e-3).unwrap_err(),
        &["too large for f32"],
    );

    let (stencil, mut weights) = (phi.stencil::<f64>(7, 1e-6).unwrap(), [7.0; 8 * 40]);
    for bad in [f64::NAN, -f64::NAN, -1e-300, 1f64.next_up(), f64::INFINITY] {
        assert!(matches!(
            stencil.eval_into(&[bad], &mut weights[..8]),
            Err(Error::BadOffset { index: 0, .. })
        ));
        let offsets: [f64; 40] = std::array::from_fn(|at| if at >= 21 { bad } else { 0.5 });
        assert_says(
            stencil.derivative_into(&offsets, &mut weights).unwrap_err(),
            &["index 21", "[0, 1]"],
        );
    }
    for len in [0, 7, 9] {
        let error = stencil.eval_into(&[0.5], &mut weights[..len]).unwrap_err();
        assert!(matches!(error, Error::LengthMismatch { expected: 8, .. }));
    }
    assert_eq!(weights, [7.0; 8 * 40]);
    stencil.eval_into(&[], &mut []).unwrap();
}
