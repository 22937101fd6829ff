//! Steps from the rim and from the origin to the outermost peak of `φ`, or with a weight, of `(1 − r²)^(μ/2) φ`.
//!
//! From either end the function grows towards that peak or oscillates, so errors do not grow against it. At the peak
//! the Clenshaw sum has relative precision too, and gives both sweeps their scale.

use core::iter::successors;

use crate::function::profile::taper;
use crate::function::radial::Radial;
use crate::numeric::double::sqrt;
use crate::numeric::scaled::Scaled;
use crate::numeric::simd::best_level;
use crate::numeric::wide::Wide;
use crate::series::batch::eval_one;
use crate::series::end_series::Local;
use crate::series::quantity::RadialQuantity;
use crate::series::zernike::Zernike;
use crate::shooting::equation::{Equation, Node};

/// A node, and the radii that its series serves: from `inner` to `outer`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Segment {
    pub node: Node,
    pub inner: f64,
    pub outer: f64,
}

impl Segment {
    /// Multiplies its solution by `factor`.
    pub fn scaled(mut self, factor: Wide<f64>) -> Self {
        self.node.u *= factor.mantissa;
        self.node.slope *= factor.mantissa;
        self.node.exponent += factor.exponent;
        self
    }
}

/// Where the sweeps meet, and `u` there.
#[derive(Clone, Copy)]
pub(crate) struct Joint {
    pub r: f64,
    u: Wide<f64>,
}

impl Joint {
    /// From the last segment of the sweep from the rim.
    pub fn new(phi: &Radial<'_>, last: &Segment) -> Self {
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
    pub fn factor(&self, equation: &Equation, last: &Segment) -> Wide<f64> {
        self.u / Wide { mantissa: equation.at(&last.node, self.r).u, exponent: last.node.exponent }
    }
}

impl Equation {
    /// The segments from the rim, for as long as `φ` grows inwards. There is at least one.
    pub fn inwards(&self) -> impl Iterator<Item = Segment> {
        let innermost = sqrt(self.reach(&self.start(0.0)));
        // A segment, and its solution at its inner end.
        let step = move |node: Node| {
            let inner = sqrt(node.r * node.r - self.reach(&node)).max(innermost);
            (Segment { node, inner, outer: node.r }, self.at(&node, inner))
        };
        let is_growing = |(segment, end): &(Segment, Local)| {
            let (Zernike { a, mu }, r) = (self.zernike, segment.inner);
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
            let outer = sqrt(node.r * node.r + self.reach(&node)).min(end);
            Segment { node, inner: node.r, outer }
        };
        successors(Some(segment(self.start(0.0))), move |last| {
            (last.outer < end).then(|| segment(self.advance(&last.node, last.outer)))
        })
    }
}

/// The segment in which [`Equation::inwards`] or [`Equation::outwards`] ends.
pub(crate) fn last_of(sweep: impl Iterator<Item = Segment>) -> Segment {
    sweep.last().expect("a sweep starts with a segment")
}

/// `Φ(1)`, to relative precision however small. It takes only the sweep from the rim.
pub fn rim_value(phi: &Radial<'_>) -> Scaled {
    let equation = Equation::of(phi);
    let last = last_of(equation.inwards());
    Joint::new(phi, &last).factor(&equation, &last).into()
}
