//! Fits panels to a function: interpolates it, measures the error between the nodes, and refines.

use alloc::vec::Vec;
use core::array::from_fn;

use bytemuck::Zeroable;
use gpsf_numeric::{Nodes, largest, sqrt, with_room};

use crate::error::Error;
use crate::fit::curve::Curve;
use crate::fit::piecewise::octaves::Layout;
use crate::fit::piecewise::panels::{Panels, polynomial};
use crate::fit::precision::{MAX_TERMS, Precision, terms};
use crate::fit::scale::{Scale, check_size};
use crate::fit::tolerance::{check_tolerance, out_of_reach};

/// The most points of a panel: its nodes, and between each two the point where the error peaks.
const MAX_SAMPLES: usize = 2 * MAX_TERMS - 1;
/// Panels sampled in one batch, on the stack.
const BATCH: usize = if cfg!(target_os = "none") { 8 } else { 32 };
/// The share of the tolerance that the measured error may take. The rest is for the samples' own error.
const SHARE: f64 = 0.5;
/// Panels are made this much narrower than they seem to need, so that the next round is the last.
const MARGIN: f64 = 1.05;
const ABOVE_NOISE: f64 = 1e-10;
/// Errors larger than this do not follow the law by which the widths are chosen.
const LOOSEST: f64 = 1e-3;
/// It takes two or three.
const MAX_ROUNDS: usize = 12;
/// Several times what any function inside the limits needs. Only the noise of a forged table asks for more.
const MAX_PANELS_A_FEATURE: usize = 2048;
const MAX_OCTAVES: usize = 20;

/// In f32, the most that the terms after the constant may add up to, over the largest value. Each is rounded
/// at most six times, and the constant twice.
const SINGLE_SWING: f64 = 0.25;
/// So this bounds what f32 adds to the error.
const SINGLE_ROUNDING: f64 = (2.0 + 6.0 * SINGLE_SWING) * f32::EPSILON as f64 / 2.0;
const SINGLE_LEAST: f64 = 2.99e-7;

/// A panel before it is rounded, and what its samples show. The measures are over the scale at its inner edge.
struct Draft {
    coefficients: [f64; MAX_TERMS],
    error: f64,
    height: f64,
    /// The sum of the sizes of the terms after the constant.
    swing: f64,
}

impl Draft {
    fn passes<T: Precision>(&self, target: f64) -> bool {
        self.error <= target && (!T::IS_SINGLE || self.swing <= SINGLE_SWING)
    }

    /// How many times its width the panel may be, if its error is to be below `target`.
    fn slack<T: Precision>(&self, target: f64, is_probe: bool) -> f64 {
        // The error falls as the width to the power of the terms. But one that is small and passes may be noise.
        let root = |x| (0..terms::<T>().ilog2()).fold(x, |x, _| sqrt(x));
        let by_error =
            (self.error > target.min(ABOVE_NOISE)).then(|| root(target / self.error) / MARGIN);
        // Ripples that could matter must stay resolved, or their peaks would fall between the samples.
        let by_ripples = (is_probe && self.height > target / 8.0).then_some(2.0);
        let is_smooth = self.error < LOOSEST;
        let by_swing = (T::IS_SINGLE && is_smooth).then(|| SINGLE_SWING / self.swing / MARGIN);
        [by_error, by_ripples, by_swing].into_iter().flatten().fold(f64::INFINITY, f64::min)
    }
}

/// No smaller tolerance is tried. With no weight, this one is always reached.
pub(crate) fn least_tolerance<T: Precision>(curve: &Curve<'_>) -> f64 {
    if T::IS_SINGLE { SINGLE_LEAST } else { curve.least_tolerance() }
}

impl Curve<'_> {
    /// Panels whose error is below `tolerance` times the scale of the curve.
    pub fn panels<T: Precision>(&self, tolerance: f64) -> Result<Panels<T>, Error> {
        check_tolerance(tolerance, least_tolerance::<T>(self))?;
        let rounding = if T::IS_SINGLE { SINGLE_ROUNDING } else { 0.0 };
        let target = SHARE * (tolerance.min(LOOSEST) - rounding);
        let max_panels =
            (MAX_PANELS_A_FEATURE * self.features()).min(1 << (T::FRACTION_BITS - 1).min(23));

        // The first layout is a probe that resolves every feature.
        let mut layout = Layout::<T>::new(self.features().ilog2() as usize, self.features());
        // For each number of octaves, the panels that one must have, by all that has been measured.
        let mut needs = [1.0; MAX_OCTAVES];
        let mut least = f64::INFINITY;
        for round in 0..MAX_ROUNDS {
            let (drafts, scale) = interpolate(self, layout)?;
            scale.check::<T>()?;
            // The layout aims at `LOOSEST` at most, but at a rim that is not smooth it may get no further than the tolerance.
            let passes = |draft: &Draft| draft.passes::<T>(SHARE * (tolerance - rounding));
            if round > 0 && drafts.iter().all(passes) {
                return round_off(self, layout, &drafts, scale);
            }
            least = least.min(largest(drafts.iter().map(|draft| draft.error)) / SHARE + rounding);

            let slacks = drafts.iter().map(|draft| draft.slack::<T>(target, round == 0));
            for (place, slack) in slacks.enumerate().filter(|(_, slack)| slack.is_finite()) {
                let [inner, _] = layout.edges(place);
                for (octaves, need) in (1..).zip(&mut needs) {
                    let panels =
                        Layout::octave_width(octaves, inner) / (slack * layout.width(place));
                    *need = panels.max(*need).min(max_panels as f64);
                }
            }
            let layouts =
                (1..).zip(needs).map(|(octaves, need)| Layout::new(octaves, need as usize + 1));
            match layouts.min_by_key(Layout::len) {
                Some(smallest) if smallest.len() <= max_panels => layout = smallest,
                _ => break,
            }
        }
        // The function is not smooth at the rim, or too steep there for f32, or its table is forged.
        Err(out_of_reach(tolerance, least.max(2.0 * tolerance)))
    }
}

fn round_off<T: Precision>(
    curve: &Curve<'_>,
    layout: Layout<T>,
    drafts: &[Draft],
    Scale { top, floor, .. }: Scale,
) -> Result<Panels<T>, Error> {
    // Midway between those two, neither the largest coefficient nor the least that matters leaves the range of f32.
    let middle = (libm::ilogb(top) + libm::ilogb(floor)) / 2;
    let scale = if T::IS_SINGLE { libm::scalbn(1.0, middle.max(-120)) } else { 1.0 };
    let mut panels = with_room(drafts.len())?;
    panels.resize(drafts.len(), T::Panel::zeroed());
    let rows = bytemuck::cast_slice_mut::<_, T>(&mut panels).chunks_exact_mut(terms::<T>());
    for (row, draft) in rows.zip(drafts) {
        // A tail is left at zero, since arithmetic on subnormal numbers is slow.
        if !T::IS_SINGLE || draft.height > 1e-20 {
            check_size::<T>(largest(draft.coefficients) / scale)?;
            row.iter_mut()
                .zip(draft.coefficients)
                .for_each(|(c, exact)| *c = T::nearest(exact / scale));
        }
    }
    let scale = T::nearest(scale);
    Ok(Panels { panels, layout, scale, mirrored: if curve.is_odd() { -scale } else { scale } })
}

/// A draft of each panel, and the scale of the function.
fn interpolate<T: Precision>(
    curve: &Curve<'_>,
    layout: Layout<T>,
) -> Result<(Vec<Draft>, Scale), Error> {
    let (mut drafts, mut scale) = (with_room(layout.len())?, curve.scale());
    // Chebyshev points with both ends, so that neighbours meet, and odd functions are 0 at the origin.
    let samples = 2 * terms::<T>() - 1;
    let shares: [f64; MAX_SAMPLES] = from_fn(|node| Nodes::Extrema(samples - 1).share(node));
    let (mut radii, mut values) = ([0.0; MAX_SAMPLES * BATCH], [0.0; MAX_SAMPLES * BATCH]);
    while drafts.len() < layout.len() {
        let len = samples * BATCH.min(layout.len() - drafts.len());
        let (radii, values) = (&mut radii[..len], &mut values[..len]);
        for (place, radii) in (drafts.len()..).zip(radii.chunks_mut(samples)) {
            let [inner, outer] = layout.extent(place);
            radii
                .iter_mut()
                .zip(shares)
                .for_each(|(r, share)| *r = inner + (outer - inner) * share);
        }
        curve.sample(radii, values)?;
        scale.include(radii, values);
        for (radii, values) in radii.chunks(samples).zip(values.chunks(samples)) {
            let [edge, _] = layout.edges(drafts.len());
            drafts.push(draft(edge.into(), radii, values));
        }
    }

    for (place, Draft { error, height, swing, .. }) in drafts.iter_mut().enumerate() {
        let size = scale.at(layout.edges(place)[0].into());
        (*error, *height, *swing) = (*error / size, *height / size, *swing / size);
    }
    Ok((drafts, scale))
}

/// Interpolates every other sample, in the distance from `edge`, and measures all.
fn draft(edge: f64, radii: &[f64], values: &[f64]) -> Draft {
    let (terms, last) = (radii.len().div_ceil(2), radii[radii.len() - 1]);
    let (mut nodes, mut coefficients) = ([0.0; MAX_TERMS], [0.0; MAX_TERMS]);
    // A panel that holds one radius is a constant.
    let used = if radii[0] == last { 1 } else { terms };
    for j in 0..used {
        (nodes[j], coefficients[j]) = (radii[2 * j] - edge, values[2 * j]);
    }
    through(&nodes[..used], &mut coefficients[..used]);

    let miss = |(r, y): (&f64, &f64)| polynomial(&coefficients[..terms], r - edge) - y;
    let farthest = largest([radii[0] - edge, last - edge]);
    Draft {
        coefficients,
        error: largest(radii.iter().zip(values).map(miss)),
        height: largest(values.iter().copied()),
        swing: coefficients[1..].iter().rfold(0.0, |sum, c| (sum + c.abs()) * farthest),
    }
}

/// Replaces `y` by the polynomial through `(x, y)`: Newton's divided differences, multiplied out.
///
/// The series of `gpsf_numeric::Interpolator` would take the samples to lie at the exact nodes. They lie at rounded radii, and
/// at the rim the slope reaches `2n²` times the function. For `n` = 300 that rounding alone is 1e-11, over 200 times the least tolerance.
fn through(x: &[f64], y: &mut [f64]) {
    let terms = x.len();
    for level in 1..terms {
        for j in (level..terms).rev() {
            y[j] = (y[j] - y[j - 1]) / (x[j] - x[j - level]);
        }
    }
    for level in (0..terms - 1).rev() {
        for j in level..terms - 1 {
            y[j] -= x[level] * y[j + 1];
        }
    }
}
