//! Feeds the kernel: picks the SIMD level, and sorts the radii by their nearer end, unless `unsorted.rs` is quicker.

mod partition;
mod unsorted;

use fearless_simd::{Level, f64x2, prelude::*};
use gpsf_numeric::dispatch;

use crate::error::Error;
use crate::series::batch::partition::{merge, split};
use crate::series::lanes::SeriesKernel;
use crate::series::radii::{check_batch, is_radius};
use crate::series::recurrence::{End, inner_lanes};

/// The most points in flight, at AVX-512.
const GROUP: usize = 64;
/// A whole number of groups at every level.
const RUN: usize = 3 * GROUP;
/// Mixed points are sorted a block at a time, on the stack. A large block wastes less on padding;
/// a small one spares a short batch the time to clear it, and a microcontroller its stack.
const BLOCK: usize = if cfg!(target_os = "none") { RUN } else { 11 * RUN };
/// The longest series whose terms a large batch multiplies out.
const TERMS: usize = if cfg!(target_os = "none") { 0 } else { 1024 };

/// Calls `$function` with the constants that describe `$kernel`, after the number of vectors to
/// keep in flight for values, for derivatives and for second derivatives. The last never have exponents.
macro_rules! specialise {
    ($kernel:expr, $function:ident::<$values:literal, $slopes:literal, $seconds:literal>($($argument:expr),*)) => {
        match ($kernel.form.derivatives, $kernel.series.exponents.is_some()) {
            (0, false) => $function::<_, $values, 0, false>($($argument),*),
            (0, true) => $function::<_, $values, 0, true>($($argument),*),
            (1, false) => $function::<_, $slopes, 1, false>($($argument),*),
            (1, true) => $function::<_, $slopes, 1, true>($($argument),*),
            _ => $function::<_, $seconds, 2, false>($($argument),*),
        }
    };
}

/// The value at a valid radius.
#[inline(always)]
pub(crate) fn eval_one(level: Level, kernel: &SeriesKernel<'_>, r: f64) -> f64 {
    dispatch!(level, simd => specialise!(kernel, single::<1, 1, 1>(simd, kernel, r)))
}

#[inline(always)]
fn single<S: Simd, const U: usize, const DERIVATIVES: u8, const WIDE: bool>(
    simd: S,
    kernel: &SeriesKernel<'_>,
    r: f64,
) -> f64 {
    // The lanes are equal. Indexing one makes LLVM take the vector apart at every term of the sum.
    kernel.eval::<S, _, U, DERIVATIVES, WIDE>(simd, End::nearer(r), &[f64x2::splat(simd, r); U])[0]
        .reduce_max()
}

/// The values at any radii. On an error `values` is untouched.
#[inline(always)]
pub(crate) fn eval_many(
    level: Level,
    kernel: &SeriesKernel<'_>,
    radii: &[f64],
    values: &mut [f64],
) -> Result<(), Error> {
    match (radii, values) {
        (&[r], [value]) if is_radius(r) => *value = eval_one(level, kernel, r),
        (_, values) => eval_batch(level, kernel, radii, values)?,
    }
    Ok(())
}

fn eval_batch(
    level: Level,
    kernel: &SeriesKernel<'_>,
    radii: &[f64],
    values: &mut [f64],
) -> Result<(), Error> {
    dispatch!(level, simd => {
        check_batch(simd, radii, 1, values)?;
        if unsorted::suits_a_whole_batch(simd, kernel, radii.len()) {
            unsorted::eval(simd, kernel, radii, values);
        } else if radii.len() <= 4 * RUN {
            blocks_on_small_stack(simd, kernel, radii, values);
        } else {
            blocks_on_large_stack(simd, kernel, radii, values);
        }
        Ok(())
    })
}

#[inline(never)]
fn blocks_on_small_stack<S: Simd>(
    simd: S,
    kernel: &SeriesKernel<'_>,
    radii: &[f64],
    values: &mut [f64],
) {
    blocks(simd, kernel, radii, values, &mut [0.0; RUN]);
}

#[inline(never)]
fn blocks_on_large_stack<S: Simd>(
    simd: S,
    kernel: &SeriesKernel<'_>,
    radii: &[f64],
    values: &mut [f64],
) {
    let mut terms = [0.0; TERMS];
    let kernel = SeriesKernel { series: kernel.series.with_terms(&mut terms), ..*kernel };
    blocks(simd, &kernel, radii, values, &mut [0.0; BLOCK]);
}

#[inline(never)]
fn blocks<S: Simd>(
    simd: S,
    kernel: &SeriesKernel<'_>,
    mut radii: &[f64],
    mut values: &mut [f64],
    outer: &mut [f64],
) {
    simd.vectorize(
        #[inline(always)]
        || {
            while let Some(&first) = radii.first() {
                let len = radii.len().min(outer.len());
                let end = End::nearer(first);
                let mut done = copy_while_at(simd, end, &radii[..len], &mut values[..len]);
                if done > 0 {
                    in_place(simd, kernel, end, &mut values[..done]);
                } else if unsorted::beats_sorting::<S>(kernel) {
                    done = len;
                    unsorted::eval(simd, kernel, &radii[..len], &mut values[..len]);
                } else {
                    done = len;
                    let (radii, values, outer) =
                        (&radii[..len], &mut values[..len], &mut outer[..len]);
                    let inner = split(simd, radii, values, outer);
                    in_place(simd, kernel, End::Origin, &mut values[..inner]);
                    in_place(simd, kernel, End::Rim, &mut outer[inner..]);
                    merge(simd, radii, values, inner, outer);
                }
                radii = &radii[done..];
                values = &mut core::mem::take(&mut values)[done..];
            }
        },
    );
}

/// Copies whole runs for as long as all their points are nearer to `end`, and counts the points.
/// Sorted input takes this path, and is never split.
#[inline(always)]
fn copy_while_at<S: Simd>(simd: S, end: End, radii: &[f64], values: &mut [f64]) -> usize {
    let lanes = S::f64s::LEN;
    let mut done = 0;
    for (radii, values) in radii.chunks_exact(RUN).zip(values.chunks_exact_mut(RUN)) {
        let (mut all, mut any) = (S::mask64s::splat(simd, true), S::mask64s::splat(simd, false));
        for (r, value) in radii.chunks_exact(lanes).zip(values.chunks_exact_mut(lanes)) {
            let r = S::f64s::from_slice(simd, r);
            r.store_slice(value);
            all &= inner_lanes::<S>(r);
            any |= inner_lanes::<S>(r);
        }
        if if end == End::Origin { all.any_false() } else { any.any_true() } {
            break;
        }
        done += RUN;
    }
    done
}

/// Replaces radii that are all nearer to `end` by their values.
#[inline(always)]
fn in_place<S: Simd>(simd: S, kernel: &SeriesKernel<'_>, end: End, points: &mut [f64]) {
    // A term takes 8 cycles, in which two units can do 16 FMAs: 3 for each vector of values, 6 for
    // each of derivatives. Only AVX-512 has the registers to keep many more than that in flight.
    if const { S::f64s::LEN == 8 } {
        specialise!(kernel, groups::<8, 4, 3>(simd, kernel, end, points));
    } else {
        specialise!(kernel, groups::<6, 3, 2>(simd, kernel, end, points));
    }
}

#[inline(never)]
fn groups<S: Simd, const U: usize, const DERIVATIVES: u8, const WIDE: bool>(
    simd: S,
    kernel: &SeriesKernel<'_>,
    end: End,
    points: &mut [f64],
) {
    simd.vectorize(
        #[inline(always)]
        || {
            let lanes = S::f64s::LEN;
            let mut whole = points.chunks_exact_mut(U * lanes);
            for group in &mut whole {
                let mut r = [S::f64s::splat(simd, 0.0); U];
                for (r, group) in r.iter_mut().zip(group.chunks_exact(lanes)) {
                    *r = S::f64s::from_slice(simd, group);
                }
                let y = kernel.eval::<S, _, U, DERIVATIVES, WIDE>(simd, end, &r);
                for (y, group) in y.iter().zip(group.chunks_exact_mut(lanes)) {
                    y.store_slice(group);
                }
            }
            let rest = whole.into_remainder();
            if let Some(&filler) = rest.first() {
                let mut padded = [filler; GROUP];
                padded[..rest.len()].copy_from_slice(rest);
                groups::<S, U, DERIVATIVES, WIDE>(simd, kernel, end, &mut padded[..U * lanes]);
                rest.copy_from_slice(&padded[..rest.len()]);
            }
        },
    );
}
