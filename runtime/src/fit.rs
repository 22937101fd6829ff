//! Fits panels to a function: interpolates it, measures the error between the nodes, and refines.

use alloc::vec::Vec;
use core::array::from_fn;
use core::f64::consts::PI;

use crate::error::Error;
use crate::layout::Layout;
use crate::panels::{Panel, Panels, TERMS, polynomial};
use crate::quantity::Quantity;
use crate::radial::{Radial, best_level, eval_at_level};

/// Points of a panel: its nodes, and between each two the point where the error peaks.
const SAMPLES: usize = 2 * TERMS - 1;
/// Panels sampled in one batch.
const BATCH: usize = 32;
/// The share of the tolerance that the measured error may take. The rest is for the samples' own error.
const SHARE: f64 = 0.5;
/// Panels are made this much narrower than they seem to need, so that the next round is the last.
const MARGIN: f64 = 1.05;
const ABOVE_NOISE: f64 = 1e-10;
/// It takes two or three.
const MAX_ROUNDS: usize = 12;
/// Above what any function inside the limits needs.
const MAX_PANELS: usize = 1 << 23;
const MAX_OCTAVES: usize = 20;

/// Panels of `quantity` whose error is below `tolerance` times its maximum.
pub(crate) fn fit(
    radial: &Radial<'_>,
    quantity: Quantity,
    tolerance: f64,
) -> Result<Panels, Error> {
    // Enough to see every feature: the zeros, and the widths of the ground state and of r^N.
    let features =
        radial.index() + libm::sqrt(radial.bandlimit() + radial.order() as f64) as usize + 2;
    let mut layout = Layout::new(features.ilog2() as usize, features);
    // For each number of octaves, the panels that one must have, by all that has been measured.
    let mut needs = [features as f64; MAX_OCTAVES];
    let mut least = f64::INFINITY;
    for round in 0..MAX_ROUNDS {
        let (panels, errors) = interpolate(radial, quantity, layout)?;
        let worst = errors.iter().copied().max_by(f64::total_cmp).unwrap_or(0.0) / SHARE;
        // The first layout is only a probe, and far too fine for a loose tolerance.
        if worst <= tolerance && round > 0 {
            let parity = if quantity.is_odd(radial.key()) { -1.0 } else { 1.0 };
            return Ok(Panels { panels, layout, parity });
        }
        least = least.min(worst);
        // A small error that passes may be mere noise, which says nothing of the width that is needed.
        let floor = ABOVE_NOISE.min(SHARE * tolerance);
        for (place, error) in errors.iter().enumerate().filter(|(_, error)| **error > floor) {
            let [inner, outer] = layout.edges(place);
            // The error falls as the 8th power of the width.
            let excess = libm::sqrt(libm::sqrt(libm::sqrt(error / (SHARE * tolerance))));
            let width = (outer - inner) / (MARGIN * excess);
            for (octaves, need) in (1..).zip(&mut needs) {
                *need =
                    need.max(Layout::octave_width(octaves, inner) / width).min(MAX_PANELS as f64);
            }
        }
        let layouts =
            (1..).zip(needs).map(|(octaves, need)| Layout::new(octaves, need as usize + 1));
        match layouts.min_by_key(Layout::len) {
            Some(smallest) if smallest.len() <= MAX_PANELS => layout = smallest,
            _ => break,
        }
    }
    // The samples are noisier than promised, as they are in no known sound table.
    Err(Error::BadTolerance { tolerance, least })
}

fn with_room<T>(len: usize) -> Result<Vec<T>, Error> {
    let mut list = Vec::new();
    list.try_reserve_exact(len).map_err(|_| Error::OutOfMemory { bytes: len * size_of::<T>() })?;
    Ok(list)
}

/// The panels, and the error of each over the largest value.
fn interpolate(
    radial: &Radial<'_>,
    quantity: Quantity,
    layout: Layout,
) -> Result<(Vec<Panel>, Vec<f64>), Error> {
    let (mut panels, mut errors) = (with_room(layout.len())?, with_room(layout.len())?);
    // Chebyshev points with both ends, so that neighbours meet, and odd functions are 0 at the origin.
    let shares: [f64; SAMPLES] =
        from_fn(|j| (1.0 - libm::cos(PI * j as f64 / (SAMPLES - 1) as f64)) / 2.0);
    let (mut radii, mut values) = ([[0.0; SAMPLES]; BATCH], [[0.0; SAMPLES]; BATCH]);
    let mut height = f64::MIN_POSITIVE;
    while panels.len() < layout.len() {
        let count = BATCH.min(layout.len() - panels.len());
        let (radii, values) = (&mut radii[..count], &mut values[..count]);
        for (place, radii) in (panels.len()..).zip(radii.iter_mut()) {
            let [inner, outer] = layout.edges(place);
            *radii = shares.map(|share| inner + (outer - inner) * share);
        }
        eval_at_level(
            radial,
            best_level(),
            quantity,
            radii.as_flattened(),
            values.as_flattened_mut(),
        )?;
        for (radii, values) in radii.iter().zip(values) {
            let distances = radii.map(|r| r - radii[0]);
            let panel = through(from_fn(|j| distances[2 * j]), from_fn(|j| values[2 * j]));
            let misses =
                distances.iter().zip(&*values).map(|(&d, y)| (polynomial(&panel.0, d) - y).abs());
            // Unlike `max`, this keeps a NaN.
            errors.push(misses.max_by(f64::total_cmp).unwrap_or(0.0));
            height = values.iter().fold(height, |height, y| height.max(y.abs()));
            panels.push(panel);
        }
    }
    errors.iter_mut().for_each(|error| *error = (*error / height).abs());
    Ok((panels, errors))
}

/// The polynomial through `(x, y)`: Newton's divided differences, multiplied out.
fn through(x: [f64; TERMS], mut y: [f64; TERMS]) -> Panel {
    for level in 1..TERMS {
        for j in (level..TERMS).rev() {
            y[j] = (y[j] - y[j - 1]) / (x[j] - x[j - level]);
        }
    }
    for level in (0..TERMS - 1).rev() {
        for j in level..TERMS - 1 {
            y[j] -= x[level] * y[j + 1];
        }
    }
    Panel(y)
}
