//! Stencils of the kernels that non-uniform FFTs use, in FMA slots a row.

use std::f64::consts::PI;
use std::hint::black_box;

use fearless_simd::Level;
use gpsf::{Precision, Stencil};
use gpsf_numeric::best_level;
use gpsf_runtime::internal::StencilExt;

use crate::levels::avx2;
use crate::timing::Cost;
use crate::workload::{POINTS, aligned, shuffled, solve};

/// Rows to a call, so that they stay in the first cache.
const BATCH: usize = 128;

pub fn rows() {
    println!(
        "`stencil` of the ground state of D = 1, at c = 3πw/4 − 0.05: FMA slots (time) a row\n"
    );
    println!(
        "| precision, w, tolerance | batch | one row a call | batch, forced AVX2 | one row, forced AVX2 |"
    );
    println!("|---|---|---|---|---|");
    line::<f32>(4, 1e-3);
    line::<f32>(7, 1e-6);
    line::<f64>(7, 1e-6);
    line::<f64>(10, 1e-9);
    line::<f64>(13, 1e-12);
    gridder();
}

/// That of the manual.
fn gridder() {
    let stencil = solve(1, 16.44, 0, &[0]).radial(0).stencil(7, 1e-6).unwrap();
    let (lefts, mut grid, mut row) =
        (Vec::from_iter(shuffled().iter().map(|r| 0.5 + 1016.0 * r)), [0.0; 1024], [0.0; 8]);
    let cost = Cost::of(POINTS, || {
        for left in &lefts {
            let first = left.ceil();
            stencil.eval_into(&[first - left], &mut row).unwrap();
            grid[first as usize..][..7]
                .iter_mut()
                .zip(row)
                .for_each(|(cell, weight)| *cell += weight);
        }
        black_box(&grid);
    });
    println!("\nA gridder of width 7: {} a point", cost.in_slots());
}

fn line<T: Precision>(width: usize, tolerance: f64) {
    let family = solve(1, 0.75 * PI * width as f64 - 0.05, 0, &[0]);
    let stencil = family.radial(0).stencil::<T>(width, tolerance).unwrap();
    let forced = avx2().map_or("none | none".into(), |level| costs(&stencil, level));
    println!(
        "| {}, {width}, {tolerance:e} | {} | {forced} |",
        std::any::type_name::<T>(),
        costs(&stencil, best_level())
    );
}

fn costs<T: Precision>(stencil: &Stencil<T>, level: Level) -> String {
    let stencil = stencil.at_level(level);
    let offsets = Vec::from_iter(shuffled().into_iter().map(T::nearest));
    let mut buffer = vec![T::ZERO; 2 * BATCH * stencil.stride()];
    let weights = aligned(&mut buffer, BATCH * stencil.stride());
    let batch = Cost::at_level(level, POINTS, || {
        offsets
            .chunks(BATCH)
            .for_each(|offsets| stencil.eval_into(offsets, black_box(&mut *weights)).unwrap())
    });
    let row = &mut weights[..stencil.stride()];
    let alone = Cost::at_level(level, POINTS, || {
        offsets.iter().for_each(|&t| stencil.eval_into(&[t], row).unwrap())
    });
    format!("{} | {}", batch.in_slots(), alone.in_slots())
}
