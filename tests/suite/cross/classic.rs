//! The rows whose oracle is `tests/classic_oracle.py`: the second kind and the discrete tapers, each alone and in a sweep.
//!
//! `GPSF_WAVE_FIXTURES` and `GPSF_TAPER_FIXTURES` name larger sets of cases, from `tests/make_classic_fixtures.py --random`.

use std::ops::Range;

use gpsf::classic::{Dpss, Spheroidal};
use gpsf::{SolveError, Solver};
use gpsf_numeric::{Scaled, largest};
use serde::Deserialize;

use crate::harness::oracle::{Exact, load};
use crate::harness::radii::bits;
use crate::harness::tables::assert_says;

#[derive(Deserialize)]
struct Wave {
    case: (usize, usize, f64),
    /// `ξ`, and each kind with its derivative.
    points: Vec<(f64, Exact, Exact, Exact, Exact)>,
}

#[derive(Deserialize)]
struct Taper {
    case: (usize, f64, usize),
    ratio: f64,
    samples: Vec<(usize, f64)>,
}

type Method = fn(&Spheroidal, &[f64], &mut [f64], &mut [f64]) -> Result<(), SolveError>;

/// The values and the derivatives of degree `n`, from a sweep over `degrees`.
fn from_sweep(
    method: Method,
    (m, n, c): (usize, usize, f64),
    degrees: Range<usize>,
    points: &[f64],
) -> [Vec<f64>; 2] {
    let [mut values, mut slopes] = [(); 2].map(|()| vec![f64::NAN; degrees.len() * points.len()]);
    method(&Spheroidal::new(m, degrees.clone(), c).unwrap(), points, &mut values, &mut slopes)
        .unwrap();
    [values, slopes].map(|rows| rows[(n - degrees.start) * points.len()..][..points.len()].to_vec())
}

#[test]
fn both_kinds_keep_their_bound_and_have_the_same_bits_in_any_company() {
    let mut worst = [0f64; 2];
    for Wave { case, points } in
        load(include_str!("../../fixtures/waves.jsonl"), "GPSF_WAVE_FIXTURES")
    {
        let ((m, n, c), xs) = (case, Vec::from_iter(points.iter().map(|point| point.0)));
        for (kind, method) in
            [Spheroidal::first_kind_into, Spheroidal::second_kind_into].into_iter().enumerate()
        {
            let ours = from_sweep(method, case, n..n + 1, &xs);
            let swept = from_sweep(
                method,
                case,
                n.saturating_sub(9).max(m)..(n + 9).min(m + 40_000),
                &xs[1..2],
            );
            assert_eq!(bits(&swept.concat()), bits(&[ours[0][1], ours[1][1]]), "{case:?}");

            for (at, &(xi, first, first_slope, second, second_slope)) in points.iter().enumerate() {
                let bound = 20.0 * 2e-15 * (1.0 + (c * xi + n as f64) / 100.0);
                for (ours, truths) in
                    ours.iter().zip([[first, second], [first_slope, second_slope]])
                {
                    let (ours, truths) = (ours[at], truths.map(Exact::scaled));
                    let size = (truths[0].pow(2) + truths[1].pow(2)).sqrt();
                    let share = match truths[kind].to_f64() {
                        truth if truth.is_infinite() && ours == truth => 0.0,
                        _ => ((Scaled::from(ours) + -truths[kind]) / size).to_f64().abs() / bound,
                    };
                    assert!(
                        share <= 1.0,
                        "kind {} of {case:?} at {xi}: {share} times the bound",
                        kind + 1
                    );
                    worst[kind] = worst[kind].max(share);
                }
            }
        }
    }
    println!("{worst:.2?} of the bound");
}

#[test]
fn far_away_the_phase_keeps_its_digits() {
    // The bound grows with cξ. But ξ is exact, and for n = m = 0 and a tiny c, the second kind is −cos(cξ)/(cξ) + O(c²).
    let (c, xi) = (0.5f64.powi(26), 2f64.powi(39));
    let [value, _] = from_sweep(Spheroidal::second_kind_into, (0, 0, c), 0..1, &[xi]);
    assert!((value[0] * 8192.0 + 8192f64.cos()).abs() < 1e-15);
}

#[test]
fn the_second_kind_is_the_right_infinity_at_its_pole_and_where_it_overflows() {
    for (case, xi) in
        [((0, 0, 200.0), 1.0), ((3, 8, 2.0), 1.0), ((0, 1, 0.0), 2.0), ((0, 3000, 1e-8), 2.0)]
    {
        let pair = from_sweep(Spheroidal::second_kind_into, case, case.1..case.1 + 1, &[xi]);
        assert_eq!(pair.concat(), [f64::NEG_INFINITY, f64::INFINITY]);
    }
}

#[test]
fn eigenvalues_from_a_window_of_rows_are_those_of_the_whole_matrix() {
    for (m, c) in [(0, 1e-8), (0, 10.0), (1, 76.0), (200, 3.0), (200, 2000.0), (7, 1e4)] {
        let indices = [0, 1, 2, 3, 50, 51, 640, 6366, 6367, 39_999];
        let modes = Spheroidal::new(m, indices.map(|j| m + j), c).unwrap();
        for (j, &value) in indices.into_iter().zip(modes.characteristic_values()) {
            let solved = Solver::new(1, c).weight(m as f64).radial(j % 2, j / 2).unwrap();
            let alone = Spheroidal::new(m, [m + j], c).unwrap().characteristic_values()[0];
            assert_eq!([value, alone], [-solved.view().eigenvalues().chi(); 2], "{m} {j} {c}");
        }
    }
}

#[test]
fn tapers_keep_their_bound_and_have_the_same_bits_in_any_company() {
    let mut worst = [0f64; 2];
    for Taper { case, ratio, samples } in
        load(include_str!("../../fixtures/tapers.jsonl"), "GPSF_TAPER_FIXTURES")
    {
        let ((length, _, index), dpss) = (case, Dpss::new(case.0, case.1).unwrap());
        let (taper, first) = (dpss.tapers(index..index + 1).unwrap(), index.saturating_sub(9));
        assert!(
            dpss.tapers(first..index + 1).unwrap()[(index - first) * length..] == taper,
            "{case:?}"
        );
        let parity = if index % 2 == 0 { 1.0 } else { -1.0 };
        assert!(taper.iter().zip(taper.iter().rev()).all(|(x, y)| *x == parity * y), "{case:?}");

        // The oracle's first sample is positive. SciPy's rule can differ for an odd taper, and the Python tests hold us to it.
        let error = |sign: f64| largest(samples.iter().map(|&(n, truth)| taper[n] - sign * truth));
        let errors = [
            error(1.0).min(error(parity)) / largest(samples.iter().map(|sample| sample.1)) / 1e-12,
            (dpss.concentration(&taper).unwrap() - ratio).abs() / 1e-14,
        ];
        assert!(errors.iter().all(|&share| share <= 1.0), "{case:?}: {errors:?} times the bounds");
        worst = [0, 1].map(|at| worst[at].max(errors[at]));
    }
    println!("{worst:.4?} of the bounds");
}

#[test]
fn tapers_name_what_is_wrong_with_their_arguments() {
    for (length, half_bandwidth, cause) in [
        (0, 1.0, "M=0"),
        (200_000_000, 4.0, "1e8"),
        (8, 4.0, "M/2"),
        (8, f64::NAN, "NaN"),
        (1_000_000, 32_000.5, "32000"),
    ] {
        assert_says(Dpss::new(length, half_bandwidth).unwrap_err(), &[cause]);
    }
    let dpss = Dpss::new(100_000_000, 4.0).unwrap();
    assert_says(dpss.tapers(0..64_001).unwrap_err(), &["64001", "64000"]);
    assert!(matches!(dpss.tapers(0..64_000), Err(SolveError::OutOfMemory { .. })));
    assert_says(dpss.tapers_into(0..1, &mut [0.0]).unwrap_err(), &["100000000"]);
}
