//! The integral of `Φ t^(D−1)` along segments, by a Gauss–Legendre rule on each.

use gpsf_numeric::Wide;

use crate::series::end_series::Local;
use crate::shooting::run::Run;
use crate::shooting::sweeps::Segment;

/// The nodes of the rule of eight on [0, 1], and their weights. The other four are their mirror images.
const HALF_RULE: [(f64, f64); 4] = [
    (0.019_855_071_751_231_884, 0.050_614_268_145_188_13),
    (0.101_666_761_293_186_63, 0.111_190_517_226_687_24),
    (0.237_233_795_041_835_5, 0.156_853_322_938_943_63),
    (0.408_282_678_752_175_1, 0.181_341_891_689_181),
];
/// Over one rule the power of `t` changes by at most so many e-folds. So does `u`, over a segment.
const E_FOLDS: f64 = 1.0;

impl Run<'_> {
    /// The integral of `u t^power` from `from` to `to`, which are above 0 and on `segment`.
    fn area(&self, segment: &Segment, power: usize, [from, to]: [f64; 2]) -> f64 {
        let pieces = 1 + (power as f64 * (to - from) / from / E_FOLDS) as usize;
        let (width, mut sum) = ((to - from) / pieces as f64, 0.0);
        let one = Run { segments: core::slice::from_ref(segment), ..*self };
        for piece in 0..pieces {
            let rule = HALF_RULE.map(|(node, weight)| [(node, weight), (1.0 - node, weight)]);
            let (rule, start) = (rule.as_flattened(), from + width * piece as f64);
            let radius = |at: usize| (start + width * rule[at].0).max(from.next_up()).min(to);
            one.sum_at(
                (0..rule.len()).map(|at| (at, radius(at))),
                0,
                &mut |at, Local { u, .. }, exponent| {
                    let term = Wide { mantissa: u * rule[at].1 * width, exponent };
                    sum += (term * Wide::half_power(radius(at), 2 * power as i32)).to_f64();
                },
            );
        }
        sum
    }

    /// Adds to each of `totals` whatever part this run has of the integral of `u t^power` from `start` to its radius.
    pub fn add_areas(&self, power: usize, start: f64, radii: &[f64], totals: &mut [f64]) {
        /// The segments whose integrals are held at a time, on the stack.
        const HELD: usize = if cfg!(target_os = "none") { 8 } else { 96 };
        let beyond =
            &self.segments[self.segments.partition_point(|segment| segment.outer <= start)..];
        for segments in beyond.chunks(HELD) {
            let run = Run { segments, ..*self };
            let up_to =
                |segment: &Segment, to| run.area(segment, power, [segment.inner.max(start), to]);
            // The integral over the segments before each, and last over all.
            let mut before = [0.0; HELD + 1];
            for (at, segment) in segments.iter().enumerate() {
                before[at + 1] = before[at] + up_to(segment, segment.outer);
            }
            for (total, size) in totals.iter_mut().zip(radii.iter().map(|r| r.abs().min(1.0))) {
                if size > segments[0].inner.max(start) {
                    let at = run.place(size);
                    *total += before[at] + segments.get(at).map_or(0.0, |last| up_to(last, size));
                }
            }
        }
    }
}
