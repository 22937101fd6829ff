//! Fits panels to a function: interpolates it, measures the error between the nodes, and refines.

use alloc::vec::Vec;
use core::array::from_fn;
use core::f64::consts::PI;

use crate::error::Error;
use crate::fit::octaves::Layout;
use crate::fit::panels::{Panel, Panels, TERMS, polynomial};
use crate::function::radial::{Radial, RadialExt};
use crate::numeric::double::sqrt;
use crate::numeric::simd::best_level;
use crate::series::quantity::Quantity;

/// Points of a panel: its nodes, and between each two the point where the error peaks.
const SAMPLES: usize = 2 * TERMS - 1;
/// Panels sampled in one batch.
const BATCH: usize = 32;
/// The share of the tolerance that the measured error may take. The rest is for the samples' own error.
const SHARE: f64 = 0.5;
/// Panels are made this much narrower than they seem to need, so that the next round is the last.
const MARGIN: f64 = 1.05;
const ABOVE_NOISE: f64 = 1e-10;
/// Errors larger than this do not follow the law by which the widths are chosen.
const LOOSEST: f64 = 1e-3;
/// It takes two or three.
const MAX_ROUNDS: usize = 12;
/// Above what any function inside the limits needs.
const MAX_PANELS: usize = 1 << 23;
const MAX_OCTAVES: usize = 20;

/// What the samples of a panel show, over the largest value of all.
struct Measure {
    error: f64,
    height: f64,
}

impl Measure {
    /// How many times its width the panel may be, if its error is to be below `target`.
    fn slack(&self, target: f64, is_probe: bool) -> f64 {
        // The error falls as the 8th power of the width. But one that is small and passes may be noise.
        let by_error = (self.error > target.min(ABOVE_NOISE))
            .then(|| sqrt(sqrt(sqrt(target / self.error))) / MARGIN);
        // Ripples that could matter must stay resolved, or their peaks would fall between the samples.
        let by_ripples = (is_probe && self.height > target / 8.0).then_some(2.0);
        by_error.into_iter().chain(by_ripples).fold(f64::INFINITY, f64::min)
    }
}

/// Panels of `quantity` whose error is below `tolerance` times its maximum.
pub(crate) fn fit(
    radial: &Radial<'_>,
    quantity: Quantity,
    tolerance: f64,
) -> Result<Panels, Error> {
    // The first layout is a probe that resolves every feature: the zeros, and the widths of the
    // ground state and of r^N.
    let features = radial.index() + sqrt(radial.bandlimit() + radial.order() as f64) as usize + 2;
    let mut layout = Layout::new(features.ilog2() as usize, features);
    // For each number of octaves, the panels that one must have, by all that has been measured.
    let mut needs = [1.0; MAX_OCTAVES];
    let (target, mut least) = (SHARE * tolerance.min(LOOSEST), f64::INFINITY);
    for round in 0..MAX_ROUNDS {
        let (panels, measures) = interpolate(radial, quantity, layout)?;
        let worst =
            measures.iter().map(|measure| measure.error).max_by(f64::total_cmp).unwrap_or(0.0);
        if worst <= target && round > 0 {
            let parity = if quantity.is_odd(radial.key) { -1.0 } else { 1.0 };
            return Ok(Panels { panels, layout, parity });
        }
        least = least.min(worst / SHARE);
        let slacks = measures.iter().map(|measure| measure.slack(target, round == 0));
        for (place, slack) in slacks.enumerate().filter(|(_, slack)| slack.is_finite()) {
            let [inner, outer] = layout.edges(place);
            for (octaves, need) in (1..).zip(&mut needs) {
                let panels = Layout::octave_width(octaves, inner) / (slack * (outer - inner));
                *need = panels.max(*need).min(MAX_PANELS as f64);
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

fn interpolate(
    radial: &Radial<'_>,
    quantity: Quantity,
    layout: Layout,
) -> Result<(Vec<Panel>, Vec<Measure>), Error> {
    let (mut panels, mut measures) = (with_room(layout.len())?, with_room(layout.len())?);
    // Chebyshev points with both ends, so that neighbours meet, and odd functions are 0 at the origin.
    let shares: [f64; SAMPLES] =
        from_fn(|j| (1.0 - libm::cos(PI * j as f64 / (SAMPLES - 1) as f64)) / 2.0);
    let (mut radii, mut values) = ([[0.0; SAMPLES]; BATCH], [[0.0; SAMPLES]; BATCH]);
    while panels.len() < layout.len() {
        let count = BATCH.min(layout.len() - panels.len());
        let (radii, values) = (&mut radii[..count], &mut values[..count]);
        for (place, radii) in (panels.len()..).zip(radii.iter_mut()) {
            let [inner, outer] = layout.edges(place);
            *radii = shares.map(|share| inner + (outer - inner) * share);
        }
        radial.eval_at_level(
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
            let error = misses.max_by(f64::total_cmp).unwrap_or(0.0);
            measures.push(Measure {
                error,
                height: values.iter().fold(0.0, |top, y| y.abs().max(top)),
            });
            panels.push(panel);
        }
    }
    let top = measures.iter().fold(f64::MIN_POSITIVE, |top, measure| measure.height.max(top));
    for Measure { error, height } in &mut measures {
        (*error, *height) = ((*error / top).abs(), *height / top);
    }
    Ok((panels, measures))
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
