//! Fields: against a loop over their functions, and against the FMA limit.

use std::hint::black_box;

use gpsf::{Harmonics, Solver, Span};
use gpsf_runtime::internal::PointQuantity::{Gradient, Value};
use gpsf_runtime::internal::{AdjointExt, FieldExt, SpanExt};

use crate::levels::wide_levels;
use crate::timing::{Cost, fastest};
use crate::workload::terms;

const POINTS: usize = 2048;

/// Seeded, and uniform in the shell between two radii.
pub fn points_between(dimension: usize, inner: f64, outer: f64) -> Vec<f64> {
    let mut random = fastrand::Rng::with_seed(2);
    let cube = std::iter::repeat_with(|| {
        Vec::from_iter((0..dimension).map(|_| outer * (2.0 * random.f64() - 1.0)))
    });
    let shell =
        cube.filter(|x| (inner..outer).contains(&x.iter().map(|x| x * x).sum::<f64>().sqrt()));
    shell.take(POINTS).flatten().collect()
}

/// One FMA for each Zernike coefficient, and three for each step of the recurrence of each order.
fn fmas(span: &Span) -> usize {
    let orders = span.orders().iter();
    orders
        .map(|order| {
            (order.harmonics + 3) * order.solved.radials().map(|phi| terms(&phi)).max().unwrap_or(0)
        })
        .sum()
}

/// The same sum without a field.
fn one_by_one(span: &Span, points: &[f64], psi: &mut Vec<f64>, values: &mut [f64]) {
    for phi in span.orders().iter().flat_map(|order| order.solved.radials()) {
        let len = Harmonics::new(phi.dimension(), phi.order()).unwrap().len();
        psi.resize(POINTS * len, 0.0);
        phi.ball_into(points, psi).unwrap();
        values
            .iter_mut()
            .zip(psi.chunks(len))
            .for_each(|(value, psi)| *value += psi.iter().sum::<f64>());
    }
}

pub fn points() {
    println!("Fields with min_nu = 1e-4. After the values, each time is over that of the values\n");
    println!(
        "| D, c, functions | level | values | a loop of `ball_into` | gradients | outside | `adjoint_into` | `matrix_into` |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    for (dimension, bandlimit) in [(2, 60.0), (3, 20.0)] {
        let span = Solver::new(dimension, bandlimit).span(1e-4).unwrap();
        let field = span.field(&vec![1.0; span.len()]).unwrap().extended().unwrap();
        let (inside, outside) =
            (points_between(dimension, 0.0, 1.0), points_between(dimension, 1.0, 3.0));
        let (mut values, mut others, mut psi) =
            (vec![0.0; POINTS], vec![0.0; POINTS * span.len()], Vec::new());
        for (name, level) in wide_levels() {
            let run = |wanted, points: &[f64], output: &mut [f64]| {
                field.fill(level, wanted, points, black_box(output)).unwrap()
            };
            let cost = Cost::at_level(level, POINTS, || run(Value, &inside, &mut values));
            let mut ratio = |job: &mut dyn FnMut(&mut [f64])| {
                let [other, plain] =
                    fastest([&mut || job(&mut others), &mut || run(Value, &inside, &mut values)]);
                format!("{:.2}", other / plain)
            };
            let cells = [
                cost.share(fmas(&span)),
                ratio(&mut |output| one_by_one(&span, &inside, &mut psi, output)),
                ratio(&mut |output| run(Gradient, &inside, &mut output[..inside.len()])),
                ratio(&mut |output| run(Value, &outside, &mut output[..POINTS])),
                ratio(&mut |output| {
                    span.adjoint_at_level(
                        level,
                        &inside,
                        &inside[..POINTS],
                        &mut output[..span.len()],
                    )
                    .unwrap()
                }),
                ratio(&mut |output| span.matrix_into(&inside, output).unwrap()),
            ];
            println!(
                "| {dimension}, {bandlimit}, {} | {name} | {} |",
                span.len(),
                cells.join(" | ")
            );
        }
    }
}
