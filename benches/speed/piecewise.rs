//! Piecewise polynomials, whose cost is given in FMA slots: time multiplied by the peak.

use std::f64::consts::PI;
use std::hint::black_box;

use gpsf_runtime::internal::fit::PiecewiseExt;

use crate::levels::levels;
use crate::timing::{Cost, fastest};
use crate::workload::{POINTS, label, one_at_a_time, shuffled, solve};

pub fn calls() {
    println!("`piecewise(1e-12)`, shuffled: FMA slots (time) a point\n");
    println!("| D, c, N, n | size | build | batch | batch, forced AVX2 | one call in a loop |");
    println!("|---|---|---|---|---|---|");
    let avx2 = levels().into_iter().find(|(name, _)| *name == "AVX2");
    let (radii, mut values) = (shuffled(), vec![0.0; POINTS]);
    let cases = [(1, 28.0, 0), (3, 20.0 * PI, 10), (3, 1000.0, 160), (3, 1000.0, 339)];
    for (dimension, bandlimit, index) in cases {
        for phi in solve(dimension, bandlimit, 0, &[index]).radials() {
            let [build] = fastest([&mut || _ = black_box(phi.piecewise(1e-12))]);
            let fast = phi.piecewise(1e-12).unwrap();
            let batch =
                Cost::of(POINTS, || fast.eval_into(&radii, black_box(&mut values)).unwrap());
            let forced = avx2.map_or("none".into(), |(_, level)| {
                let job = || fast.eval_at_level(level, &radii, black_box(&mut values)).unwrap();
                Cost::of(POINTS, job).in_slots()
            });
            let single = Cost::of(POINTS, || one_at_a_time(&radii, &mut values, |r| fast.eval(r)));
            println!(
                "| {} | {} KiB | {:.2} ms | {} | {forced} | {} |",
                label(&phi),
                fast.size_in_bytes().div_ceil(1024),
                build * 1e3,
                batch.in_slots(),
                single.in_slots()
            );
        }
    }
}
