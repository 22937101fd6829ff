//! Steps from the rim and from the origin to the outermost peak of `φ`, or with a weight, of `(1 − r²)^(μ/2) φ`.
//!
//! From either end the function grows towards that peak or oscillates, so errors do not grow against it. At the peak
//! the Clenshaw sum has relative precision too, and gives both sweeps their scale.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::iter::successors;

use gpsf_numeric::{Wide, best_level, sqrt, taper};

use crate::function::radial::Radial;
use crate::series::batch::eval_one;
use crate::series::end_series::Local;
use crate::series::quantity::RadialQuantity;
use crate::series::zernike::Zernike;
use crate::shooting::equation::{Equation, Node, Stepper};

/// The segments that are held at a time, on the stack, when there is no allocator to keep them all.
const RUN: usize = if cfg!(target_os = "none") { 8 } else { 96 };

/// A node, and the radii that its series serves: from `inner` to `outer`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Segment {
    pub(crate) node: Node,
    pub(crate) inner: f64,
    pub(crate) outer: f64,
}

impl Segment {
    /// Multiplies its solution by `factor`.
    fn scaled(mut self, factor: Wide<f64>) -> Self {
        self.node.u *= factor.mantissa;
        self.node.slope *= factor.mantissa;
        self.node.exponent += factor.exponent;
        self
    }
}

/// Where the sweeps meet, and `u` there.
#[derive(Clone, Copy)]
struct Joint {
    r: f64,
    u: Wide<f64>,
}

impl Joint {
    /// From the last segment of the sweep from the rim.
    fn new(phi: &Radial<'_>, last: &Segment) -> Self {
        let r = last.inner;
        let halves = RadialQuantity::WEIGHTED.twice_power(phi.key);
        // With a large weight `φ` itself may overflow there, so the sum is scaled by about `(1 − r²)^(μ/2)`.
        let mut kernel = phi.kernel(RadialQuantity::WEIGHTED);
        if phi.key.has_weight() && kernel.series.exponents.is_some() {
            kernel.shift = taper(r, phi.weight() as i32).exponent as f64;
        }
        let scaled = Wide::split(eval_one(best_level(), &kernel, r));
        let value = Wide { exponent: scaled.exponent - kernel.shift as i64, ..scaled };
        Self { r, u: value / Wide::half_power(r, halves) }
    }

    /// What the sweep that ends in `last` is to be multiplied by.
    fn factor(&self, equation: &Equation, last: &Segment) -> Wide<f64> {
        self.u / Wide { mantissa: equation.at(&last.node, self.r).u, exponent: last.node.exponent }
    }
}

impl Stepper {
    /// The segments from the rim, for as long as `φ` grows inwards. There is at least one.
    fn inwards(&self) -> impl Iterator<Item = Segment> {
        let innermost = sqrt(self.equation.longest_step(&self.start(0.0)));
        // A segment, and its solution at its inner end.
        let step = move |node: Node| {
            let inner = sqrt(node.r * node.r - self.equation.longest_step(&node)).max(innermost);
            (Segment { node, inner, outer: node.r }, self.equation.at(&node, inner))
        };
        let is_growing = |(segment, end): &(Segment, Local)| {
            let (Zernike { a, mu }, r) = (self.equation.zernike, segment.inner);
            let of_weight = if mu > 0.0 { mu * r * r / ((1.0 - r) * (1.0 + r)) } else { 0.0 };
            end.u > 0.0 && (a + 0.5 - of_weight) * end.u + 2.0 * (r * r) * end.slope < 0.0
        };
        let steps = successors(Some(step(self.start(1.0))), move |&(last, end)| {
            let next = (last.inner > innermost)
                .then(|| step(self.advance_to(&last.node, last.inner, end)));
            next.filter(is_growing)
        });
        steps.map(|(segment, _)| segment)
    }

    /// The segments from the origin to `end`. There is at least one.
    pub fn outwards(&self, end: f64) -> impl Iterator<Item = Segment> {
        let segment = move |node: Node| {
            let outer = sqrt(node.r * node.r + self.equation.longest_step(&node)).min(end);
            Segment { node, inner: node.r, outer }
        };
        successors(Some(segment(self.start(0.0))), move |last| {
            (last.outer < end).then(|| segment(self.advance(&last.node, last.outer)))
        })
    }
}

/// The segment in which a sweep ends.
fn last_of(sweep: impl Iterator<Item = Segment>) -> Segment {
    sweep.last().expect("a sweep starts with a segment")
}

#[cfg(feature = "alloc")]
impl Segment {
    /// All those of a function, from the origin to the rim. There are about `c + 3n`, and up to ten times `N` more.
    pub fn all(phi: &Radial<'_>) -> Vec<Self> {
        let stepper = Stepper::of(phi);
        let tail = Vec::from_iter(stepper.inwards());
        let joint = Joint::new(phi, &tail[tail.len() - 1]);
        let head = Vec::from_iter(stepper.outwards(joint.r));

        let factor = |sweep: &[Segment]| joint.factor(&stepper.equation, &sweep[sweep.len() - 1]);
        let (head_factor, tail_factor) = (factor(&head), factor(&tail));
        let head = head.into_iter().map(|segment| segment.scaled(head_factor));
        head.chain(tail.into_iter().rev().map(|segment| segment.scaled(tail_factor))).collect()
    }
}

/// Takes the same steps with no allocator, and shows `visit` those that serve the radii from `innermost` to `outermost`.
/// They come a run at a time, and ascend within a run. Each sweep is taken twice, since only its end gives its scale.
#[inline(never)]
pub(crate) fn retrace(
    phi: &Radial<'_>,
    [innermost, outermost]: [f64; 2],
    visit: &mut dyn FnMut(&[Segment]),
) {
    let stepper = Stepper::of(phi);
    let last = last_of(stepper.inwards());
    let joint = Joint::new(phi, &last);
    if outermost > joint.r {
        let mut needed = stepper.inwards().take_while(|segment| segment.outer >= innermost);
        in_runs(&mut needed, joint.factor(&stepper.equation, &last), visit);
    }
    if innermost <= joint.r {
        let factor = joint.factor(&stepper.equation, &last_of(stepper.outwards(joint.r)));
        let mut needed = stepper.outwards(joint.r).take_while(|segment| segment.inner <= outermost);
        in_runs(&mut needed, factor, visit);
    }
}

fn in_runs(
    sweep: &mut dyn Iterator<Item = Segment>,
    factor: Wide<f64>,
    visit: &mut dyn FnMut(&[Segment]),
) {
    let mut buffer = [Segment::default(); RUN];
    loop {
        let places = buffer.iter_mut().zip(&mut *sweep);
        let len = places.map(|(place, segment)| *place = segment.scaled(factor)).count();
        match &mut buffer[..len] {
            [] => return,
            run if run[0].inner > run[len - 1].inner => run.reverse(),
            _ => {}
        }
        visit(&buffer[..len]);
    }
}
