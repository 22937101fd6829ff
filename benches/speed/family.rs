//! Whole families, whose limit is one FMA a point for each coefficient of at least 1e-16.

use std::f64::consts::PI;
use std::hint::black_box;

use gpsf_numeric::best_level;
use gpsf_runtime::internal::{FamilyExt, RadialQuantity};

use crate::levels::avx2;
use crate::timing::Cost;
use crate::workload::{POINTS, family_label, shuffled, solve};

pub fn rows() {
    println!(
        "`Family::eval_into`, shuffled: share of the limit (time a point, for all functions)\n"
    );
    println!("| D, c, N | functions | Φ | Φ′ | Φ, forced AVX2 | Φ, a `Radial` at a time |");
    println!("|---|---|---|---|---|---|");
    for (bandlimit, count) in [(20.0 * PI, 4), (20.0 * PI, 40), (1000.0, 340)] {
        let solved = solve(3, bandlimit, 0, &Vec::from_iter(0..count));
        let family = solved.family();
        let coefficients = family.radials().flat_map(|phi| phi.coefficients().values());
        let fmas = coefficients.filter(|h| h.abs() >= 1e-16).count();
        let (radii, mut rows) = (shuffled(), vec![0.0; count * POINTS]);
        let mut share = |level, quantity| {
            let job = || {
                family
                    .rows_at_level(level, quantity, 0..count, &radii, black_box(&mut rows))
                    .unwrap()
            };
            Cost::at_level(level, POINTS, job).share(fmas)
        };
        let value = share(best_level(), RadialQuantity::VALUE);
        let slope = share(best_level(), RadialQuantity::DERIVATIVE);
        let forced = avx2().map_or("none".into(), |level| share(level, RadialQuantity::VALUE));
        let singly = Cost::of(POINTS, || {
            for (phi, row) in family.radials().zip(rows.chunks_mut(POINTS)) {
                phi.eval_into(&radii, black_box(row)).unwrap();
            }
        });
        let label = family_label(&family.radial(0).unwrap());
        println!("| {label} | {count} | {value} | {slope} | {forced} | {} |", singly.share(fmas));
    }
}
