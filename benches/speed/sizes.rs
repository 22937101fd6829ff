//! The time of a point, as it depends on how many a call has.

use std::f64::consts::PI;
use std::hint::black_box;

use fearless_simd::Level;
use gpsf::{Error, Solver};
use gpsf_runtime::internal::{FamilyExt, FieldExt, PointQuantity, RadialExt, RadialQuantity};

use crate::field::points_between;
use crate::levels::wide_levels;
use crate::timing::fastest;
use crate::workload::{shuffled, solve};

const SIZES: [usize; 6] = [1, 2, 8, 16, 64, 1024];
const POINTS: usize = 1024;

/// `evaluate` takes points of `coordinates` numbers, and writes `each` numbers for each.
fn row(
    title: &str,
    (points, coordinates): (&[f64], usize),
    each: usize,
    evaluate: impl Fn(&[f64], &mut [f64]) -> Result<(), Error>,
) {
    let (points, evaluate) = (&points[..POINTS * coordinates], &evaluate);
    let mut jobs = SIZES.map(|size| {
        let mut output = vec![0.0; size * each];
        move || {
            for points in points.chunks(size * coordinates) {
                evaluate(black_box(points), black_box(&mut output)).unwrap();
            }
        }
    });
    let [times @ .., batch] = fastest(jobs.each_mut().map(|job| job as _));
    let ratios = times.map(|time| format!("{:.1}", time / batch)).join(" | ");
    println!("| {title} | {ratios} | {:.1} ns |", batch * 1e9 / POINTS as f64);
}

fn radial_rows(name: &str, level: Level) {
    let radii = shuffled();
    for (mark, quantity) in [("Φ", RadialQuantity::VALUE), ("Φ′", RadialQuantity::DERIVATIVE)] {
        let one = solve(3, 20.0 * PI, 0, &[10]);
        row(&format!("{mark} of (3, 20π, 0, 10) | {name}"), (&radii, 1), 1, |radii, values| {
            one.radial(0).eval_at_level(level, quantity, radii, values)
        });
        for (bandlimit, count) in [(20.0 * PI, 40), (1000.0, 340)] {
            let solved = solve(3, bandlimit, 0, &Vec::from_iter(0..count));
            row(
                &format!("{mark} of {count} functions | {name}"),
                (&radii, 1),
                count,
                |radii, rows| solved.family().rows_at_level(level, quantity, 0..count, radii, rows),
            );
        }
    }
}

pub fn curves() {
    println!("The time of a point, over that in a batch of {POINTS}\n");
    println!("| call | level | {} |", SIZES.map(|size| size.to_string()).join(" | "));
    println!("{}|", "|---".repeat(SIZES.len() + 2));
    wide_levels().for_each(|(name, level)| radial_rows(name, level));
    for (dimension, bandlimit) in [(2, 60.0), (3, 20.0)] {
        let span = Solver::new(dimension, bandlimit).span(1e-4).unwrap();
        let field = span.field(&vec![1.0; span.len()]).unwrap();
        let points = (&points_between(dimension, 0.0, 1.0)[..], dimension);
        row(&format!("the matrix, D={dimension} | widest"), points, span.len(), |points, rows| {
            span.matrix_into(points, rows)
        });
        for (name, level) in wide_levels() {
            for wanted in [PointQuantity::Value, PointQuantity::Gradient] {
                let title = format!("a field, D={dimension}, {wanted:?} | {name}");
                row(&title, points, wanted.len(dimension), |points, output| {
                    field.fill(level, wanted, points, output)
                });
            }
        }
    }
}
