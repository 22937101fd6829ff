//! What a weight costs.

use std::f64::consts::PI;
use std::hint::black_box;

use gpsf::Solver;

use crate::timing::fastest;
use crate::workload::{POINTS, label, shuffled};

pub fn ratios() {
    println!("Time with μ = 1, over that with μ = 0\n");
    println!(
        "| D, c, N, n | solving | `eval_into` | a stencil of 16 at 1e-9 | the same, tapered |\n|---|---|---|---|---|"
    );
    let radii = shuffled();
    for (dimension, bandlimit, index) in [(1, 3.0 * PI, 0), (1, 30.58, 0), (3, 20.0 * PI, 10)] {
        let solve =
            |weight| Solver::new(dimension, bandlimit).weight(weight).radial(0, index).unwrap();
        let ratio = |job: &dyn Fn(usize, &mut [f64])| {
            let (mut first, mut second) = (vec![0.0; POINTS], vec![0.0; POINTS]);
            let [plain, weighted] =
                fastest([&mut || job(0, &mut first), &mut || job(1, &mut second)]);
            format!("{:.2}", weighted / plain)
        };
        let solved = [solve(0.0), solve(1.0)];
        let stencils = |tapered: bool| {
            let profiles = solved.each_ref().map(|phi| phi.view().profile());
            let stencils = profiles.map(|profile| {
                if tapered { profile.tapered() } else { profile }.stencil(16, 1e-9).unwrap()
            });
            ratio(&|which, rows| {
                stencils[which].eval_into(&radii[..128], &mut rows[..128 * 16]).unwrap()
            })
        };
        println!(
            "| {} | {} | {} | {} | {} |",
            label(&solved[0].view()),
            ratio(&|which, _| _ = black_box(solve(which as f64))),
            ratio(&|which, values| solved[which].view().eval_into(&radii, values).unwrap()),
            stencils(false),
            stencils(true)
        );
    }
}
