//! Piecewise polynomials, whose cost is given in FMA slots: time multiplied by the peak.

use std::f64::consts::PI;
use std::hint::black_box;

use gpsf::{Error, Piecewise, Precision, Radial};
use gpsf_numeric::{Slots, best_level};
use gpsf_runtime::internal::PiecewiseExt;

use crate::levels::avx2;
use crate::timing::{Cost, fastest};
use crate::workload::{POINTS, label, one_at_a_time, shuffled, solve, sorted};

pub fn calls() {
    table("piecewise(1e-12)", |phi| phi.piecewise(1e-12));
    println!();
    table("piecewise_f32(1e-6)", |phi| phi.piecewise_f32(1e-6));
}

fn table<T: Precision>(title: &str, fit: fn(&Radial<'_>) -> Result<Piecewise<T>, Error>) {
    println!("`{title}`: FMA slots (time) a point\n");
    println!(
        "| D, c, N, n | size | build | shuffled | forced AVX2 | sorted | one call in a loop |"
    );
    println!("|---|---|---|---|---|---|---|");
    let [shuffled, sorted] =
        [shuffled(), sorted()].map(|radii| Vec::from_iter(radii.into_iter().map(T::nearest)));
    let mut values = shuffled.clone();
    let cases = [(1, 28.0, 0), (3, 20.0 * PI, 10), (3, 1000.0, 160), (3, 1000.0, 339)];
    for (dimension, bandlimit, index) in cases {
        let family = solve(dimension, bandlimit, 0, &[index]);
        let phi = family.radial(0);
        let [build] = fastest([&mut || _ = black_box(fit(&phi))]);
        let fast = fit(&phi).unwrap();
        let mut batch = |level, radii: &[T]| {
            Cost::at_level(level, POINTS, || {
                fast.fill_slots(level, false, radii, Slots::of(black_box(&mut values))).unwrap()
            })
            .in_slots()
        };
        let cells = [
            label(&phi),
            format!("{} KiB", fast.size_in_bytes().div_ceil(1024)),
            format!("{:.2} ms", build * 1e3),
            batch(best_level(), &shuffled),
            avx2().map_or("none".into(), |level| batch(level, &shuffled)),
            batch(best_level(), &sorted),
            Cost::of(POINTS, || one_at_a_time(&shuffled, &mut values, |r| fast.eval(r))).in_slots(),
        ];
        println!("| {} |", cells.join(" | "));
    }
}
