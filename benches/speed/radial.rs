//! One function by the Clenshaw sum, whose limit is three FMAs a term.

use std::f64::consts::PI;
use std::hint::black_box;

use gpsf::Radial;
use gpsf_numeric::best_level;
use gpsf_runtime::internal::{RadialExt, RadialQuantity};

use crate::textbook::Textbook;
use crate::timing::Cost;
use crate::workload::{POINTS, label, one_at_a_time, shuffled, solve, sorted, terms};

/// Prints a table with a row for each case, whose last cells `measure` gives.
fn table(title: &str, columns: &[&str], measure: impl Fn(&Radial<'_>) -> Vec<String>) {
    println!("{title}\n\n| D, c, N, n | K | {} |", columns.join(" | "));
    println!("{}|", "|---".repeat(columns.len() + 2));
    for (bandlimit, order, index) in [(20.0 * PI, 0, 10), (20.0 * PI, 20, 10), (1000.0, 0, 160)] {
        for phi in solve(3, bandlimit, order, &[index]).radials() {
            println!("| {} | {} | {} |", label(&phi), terms(&phi), measure(&phi).join(" | "));
        }
    }
}

/// The work that `benches/beside_aspire.py` times from Python.
pub fn million() {
    let mut random = fastrand::Rng::with_seed(1);
    let radii = Vec::from_iter((0..1_000_000).map(|_| random.f64()));
    let mut values = vec![0.0; radii.len()];
    for phi in solve(3, 20.0 * PI, 0, &[10]).radials() {
        let cost = Cost::of(1, || phi.eval_into(&radii, black_box(&mut values)).unwrap());
        println!("{} at a million radii: {:.2} ms", label(&phi), cost.nanoseconds / 1e6);
    }
}

pub fn batch() {
    let columns = ["shuffled", "sorted", "single `eval`", "textbook Clenshaw"];
    table("`eval_into`: share of the limit (time a point)", &columns, |phi| {
        let mut values = vec![0.0; POINTS];
        let [shuffled_cost, sorted_cost] = [shuffled(), sorted()].map(|radii| {
            Cost::of(POINTS, || phi.eval_into(black_box(&radii), black_box(&mut values)).unwrap())
        });
        let (radii, textbook) = (shuffled(), Textbook::new(phi));
        let single = Cost::of(POINTS, || one_at_a_time(&radii, &mut values, |r| phi.eval(r)));
        let baseline =
            Cost::of(POINTS, || one_at_a_time(&radii, &mut values, |r| textbook.eval(r)));
        assert!(radii.iter().all(|&r| (textbook.eval(r) - phi.eval(r)).abs() < 1e-8));
        [shuffled_cost, sorted_cost, single, baseline].map(|cost| cost.share(3 * terms(phi))).into()
    });
}

pub fn levels() {
    let (names, levels): (Vec<_>, Vec<_>) = crate::levels::levels().into_iter().unzip();
    table("Forced SIMD levels, shuffled: share of the widest level's limit", &names, |phi| {
        let (radii, mut values) = (shuffled(), vec![0.0; POINTS]);
        let cost = |&level| {
            Cost::of(POINTS, || {
                phi.eval_at_level(level, RadialQuantity::VALUE, &radii, black_box(&mut values))
                    .unwrap()
            })
        };
        levels.iter().map(cost).map(|cost| cost.share(3 * terms(phi))).collect()
    });
}

pub fn forced_avx2() {
    let Some(level) = crate::levels::avx2() else { return };
    table("Forced AVX2: share of its own limit", &["shuffled", "sorted"], |phi| {
        let mut values = vec![0.0; POINTS];
        let share = |radii: Vec<f64>| {
            let job = || {
                phi.eval_at_level(level, RadialQuantity::VALUE, &radii, black_box(&mut values))
                    .unwrap()
            };
            Cost::at_level(level, POINTS, job).share(3 * terms(phi))
        };
        [shuffled(), sorted()].map(share).into()
    });
}

pub fn quantities() {
    let title = "Other quantities, shuffled: share of the limit, which for a derivative is 6K";
    table(title, &["φ", "Φ′"], |phi| {
        let (radii, mut values) = (shuffled(), vec![0.0; POINTS]);
        let share = |(quantity, fmas)| {
            let job = || {
                phi.eval_at_level(best_level(), quantity, &radii, black_box(&mut values)).unwrap()
            };
            Cost::of(POINTS, job).share(fmas * terms(phi))
        };
        [(RadialQuantity::WEIGHTED, 3), (RadialQuantity::DERIVATIVE, 6)].map(share).into()
    });
}
