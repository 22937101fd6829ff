//! The yardstick: f64 lane-FMAs a second on one core, from a loop that touches no memory.

use std::hint::black_box;

use fearless_simd::{Level, dispatch, prelude::*};

use crate::timing::fastest;

/// Independent chains: more than the units can have in flight, and few enough for AVX2's registers.
const CHAINS: usize = 12;
const ROUNDS: usize = 40_000;

#[inline(always)]
fn chains<S: Simd>(simd: S) -> usize {
    let [x, y] = black_box([0.999, 0.001]).map(|value| S::f64s::splat(simd, value));
    let mut sums = black_box([x; CHAINS]);
    for _ in 0..ROUNDS {
        for sum in &mut sums {
            *sum = sum.mul_add(x, y);
        }
    }
    black_box(sums);
    ROUNDS * CHAINS * S::f64s::LEN
}

/// Runs the loop at `level`, and returns how many lane-FMAs it did.
pub fn run(level: Level) -> usize {
    dispatch!(level, simd => chains(simd))
}

/// The peak at the widest level.
pub fn measure() -> f64 {
    let [seconds] = fastest([&mut || _ = run(Level::new())]);
    run(Level::new()) as f64 / seconds
}
