//! Whole functions on the ball, and radial ones outside it.

use std::f64::consts::PI;
use std::hint::black_box;

use serde_json::json;

use crate::scipy;
use crate::timing::Cost;
use crate::workload::{POINTS, label, shuffled, solve};

const ORDER: usize = 20;

pub fn points() {
    let mut random = fastrand::Rng::with_seed(2);
    let cube = std::iter::repeat_with(|| [(); 3].map(|()| 2.0 * random.f64() - 1.0));
    let inside = cube.filter(|x| x.iter().map(|x| x * x).sum::<f64>() <= 1.0);
    let points = Vec::from_iter(inside.take(POINTS).flatten());
    let mut values = vec![0.0; POINTS * (2 * ORDER + 1)];
    for phi in solve(3, 20.0 * PI, ORDER, &[10]).radials() {
        let ours = Cost::of(POINTS, || phi.ball_into(&points, black_box(&mut values)).unwrap())
            .nanoseconds;
        println!(
            "`ball_into` for {}, all {} harmonics: {ours:.0} ns a point",
            label(&phi),
            2 * ORDER + 1
        );
        if let Some(seconds) =
            scipy::seconds(&json!({"job": "sph_harm_y", "order": ORDER, "points": points}))
        {
            let theirs = seconds * 1e9 / POINTS as f64;
            println!("SciPy's harmonics alone: {theirs:.0} ns, {:.0} times as long", theirs / ours);
        }
        let (extended, radii) =
            (phi.extended(), Vec::from_iter(shuffled().iter().map(|r| 1.0 + r)));
        let make = Cost::of(1, || _ = black_box(phi.extended())).nanoseconds;
        let each = Cost::of(POINTS, || extended.eval_into(&radii, &mut values[..POINTS]).unwrap());
        println!(
            "`extended`: {:.0} µs to make, and {:.0} ns a radius from 1 to 2",
            make / 1e3,
            each.nanoseconds
        );
    }
}
