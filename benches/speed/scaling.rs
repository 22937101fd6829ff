//! How the time of each public operation grows with its work: with the bandlimit, and with the number of points.

use std::hint::black_box;

use gpsf::{Quadrature, Radial, RuleSize, Solver};
use gpsf_generator::export::{Export, Language};
use gpsf_generator::{Generator, Grid};

use crate::timing::fastest;
use crate::workload::shuffled;

/// What is timed at a bandlimit, and the growth that its method should have for ten times the bandlimit.
type Setup = (&'static str, u32, fn(f64, Radial<'_>));
/// What is timed on some radii. It should grow tenfold with ten times as many.
type Batch = (&'static str, fn(Radial<'_>, &[f64], &mut [f64]));

const SETUPS: [Setup; 19] = [
    ("`Solver::radial`", 10, |c, phi| {
        _ = black_box(Solver::new(3, c).radial(0, phi.index()).unwrap())
    }),
    ("`Solver::family`", 100, |c, _| _ = black_box(Solver::new(3, c).family(0).unwrap())),
    ("a table of one order, and `verify`", 100, |c, _| {
        let grid = Grid::new([3], [c]).unwrap().with_orders([0]).unwrap();
        gpsf_generator::verify(Generator::new(&grid).build().unwrap().table()).unwrap();
    }),
    ("`bandlimit_for_leakage`", 10, |_, phi| {
        _ = black_box(gpsf::bandlimit_for_leakage(3, 0, phi.index(), 1e-6).unwrap())
    }),
    ("`eval`", 10, |_, phi| _ = black_box(phi.eval(0.3))),
    ("`derivative`", 10, |_, phi| _ = black_box(phi.derivative(0.3))),
    ("`second_derivative`", 10, |_, phi| _ = black_box(phi.second_derivative(0.3))),
    ("the same at r = 0.9999", 10, |_, phi| _ = black_box(phi.second_derivative(0.9999))),
    ("`integral`", 10, |_, phi| {
        _ = black_box(
            phi.integral(&mut vec![0.0; phi.coefficients().end_index()]).unwrap().eval(0.3),
        )
    }),
    ("`roots`", 10, |_, phi| _ = black_box(phi.roots())),
    ("`extended`, and a point outside", 10, |_, phi| _ = black_box(phi.extended().eval(1.5))),
    ("`piecewise(1e-11)`", 10, |_, phi| _ = black_box(phi.piecewise(1e-11).unwrap())),
    ("`piecewise_f32(1e-5)`", 10, |_, phi| _ = black_box(phi.piecewise_f32(1e-5).unwrap())),
    ("`stencil` of the ground state", 10, |c, _| {
        _ = black_box(
            Solver::new(3, c).radial(0, 0).unwrap().view().stencil::<f64>(32, 1e-6).unwrap(),
        )
    }),
    ("a piecewise export", 10, |_, phi| {
        _ = black_box(Export::new(phi, "kernel", 1e-6).source(Language::C).unwrap())
    }),
    ("`Quadrature::radial` to 1e-12", 100, |c, _| {
        _ = black_box(Quadrature::radial(3, c, RuleSize::Tolerance(1e-12)).unwrap())
    }),
    ("`Quadrature::interval` to 1e-12", 100, |c, _| {
        _ = black_box(Quadrature::interval(c, RuleSize::Tolerance(1e-12)).unwrap())
    }),
    ("`Quadrature::lobatto` to 1e-12", 100, |c, _| {
        _ = black_box(Quadrature::lobatto(c, RuleSize::Tolerance(1e-12)).unwrap())
    }),
    ("`Quadrature::ball` of D = 2 and c/10", 100, |c, _| {
        _ = black_box(Quadrature::ball(2, c / 10.0, RuleSize::Tolerance(1e-12)).unwrap())
    }),
];

const BATCHES: [Batch; 7] = [
    ("`eval_into`", |phi, radii, values| phi.eval_into(radii, values).unwrap()),
    ("`derivative_into`", |phi, radii, values| phi.derivative_into(radii, values).unwrap()),
    ("`second_derivative_into`", |phi, radii, values| {
        phi.second_derivative_into(radii, values).unwrap()
    }),
    ("`fourier_transform_into`", |phi, radii, values| {
        phi.fourier_transform_into(radii, values).unwrap()
    }),
    ("`Profile::eval_into`", |phi, radii, values| {
        phi.profile().tapered().eval_into(radii, values).unwrap()
    }),
    ("`Extended::eval_into`", |phi, radii, values| {
        phi.extended().eval_into(radii, values).unwrap()
    }),
    ("`ball_into`", |phi, radii, values| {
        let points = Vec::from_iter(radii.iter().flat_map(|&r| [r, 0.0, 0.0]));
        phi.ball_into(&points, values).unwrap();
    }),
];

fn print_row(name: &str, [small, large]: [f64; 2], expected: u32) {
    let shown = |seconds| format!("{:.1?}", std::time::Duration::from_secs_f64(seconds));
    println!(
        "| {name} | {} | {} | {:.1} | {expected} |",
        shown(small),
        shown(large),
        large / small
    );
}

pub fn operations() {
    let bandlimits = [1e3, 1e4];
    let [small, large] =
        bandlimits.map(|c| Solver::new(3, c).radial(0, (0.31 * c) as usize).unwrap());
    println!(
        "Growth, for D = 3, N = 0 and n = 0.31c\n\n| operation | c = 1,000 | c = 10,000 | ratio | expected |\n|---|---|---|---|---|"
    );
    for (name, expected, job) in SETUPS {
        let times = fastest([&mut || job(bandlimits[0], black_box(small.view())), &mut || {
            job(bandlimits[1], black_box(large.view()))
        }]);
        print_row(name, times, expected);
    }

    println!(
        "\n| operation, at c = 1,000 | 1,600 points | 16,000 points | ratio | expected |\n|---|---|---|---|---|"
    );
    let (radii, mut few, mut many) = (shuffled(), vec![0.0; 1_600], vec![0.0; 16_000]);
    for (name, job) in BATCHES {
        let times = fastest([&mut || job(small.view(), &radii[..1_600], &mut few), &mut || {
            job(small.view(), &radii[..16_000], &mut many)
        }]);
        print_row(name, times, 10);
    }
}
