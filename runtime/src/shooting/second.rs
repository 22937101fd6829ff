//! Second derivatives. Most come from the Clenshaw sum. But near the rim `R_k″` would magnify the rounding of `h` far
//! past the promise, so there they come from steps along the differential equation.

use crate::error::Error;
use crate::function::radial::{Provenance, Radial};
use crate::numeric::simd::best_level;
use crate::numeric::wide::Wide;
use crate::series::batch::{eval_many, eval_one};
use crate::series::lanes::SeriesKernel;
use crate::series::quantity::{
    Prefactor, RadialQuantity, second_derivative_polynomial, second_derivative_power,
};
use crate::series::radii::{check_length, check_radii, is_radius};
use crate::series::rim_layer::Rim;
use crate::shooting::equation::Equation;
use crate::shooting::sweeps::{Joint, Segment, last_of};

/// The segments that are held at a time, on the stack. Each such group looks through all the radii.
const GROUP: usize = 96;

/// Where the Clenshaw sum keeps the promise.
struct Interior<'a> {
    kernel: SeriesKernel<'a>,
    /// It does so while `1 − r²` is at least this.
    depth: f64,
    /// A layer at the rim in which the function is negligible.
    dead: Option<Rim>,
}

impl<'a> Interior<'a> {
    /// `None` if it is nowhere known to: for interpolated coefficients, with a weight, or with a sum that needs exponents.
    fn of(phi: &Radial<'a>) -> Option<Self> {
        let series = phi.kernel(RadialQuantity::DERIVATIVE).series;
        // For a small `c`, `Φ″` can come wholly from a coefficient that is too small to be stored.
        let serves = phi.bandlimit() >= 1.0
            && phi.provenance == Provenance::Solved
            && !phi.key.has_weight()
            && series.exponents.is_none();
        serves.then(|| Self {
            kernel: SeriesKernel::new(series, Prefactor::second_derivative(phi.key)),
            // The error grows as (1 − r²)^(−5/4) towards the rim, and the promise grows as 100 + c.
            depth: libm::pow(100.0 + phi.bandlimit(), -0.8),
            dead: phi.rim(RadialQuantity::DERIVATIVE).filter(Rim::is_dead),
        })
    }

    fn is_dead(&self, r: f64) -> bool {
        self.dead.as_ref().is_some_and(|layer| layer.covers(r))
    }

    fn needs_steps(&self, r: f64) -> bool {
        1.0 - r * r < self.depth && !self.is_dead(r)
    }
}

impl Radial<'_> {
    /// `Φ″(r)`, within `100 E · max|Φ″|`.
    ///
    /// It costs little more than [`Radial::derivative`]. The exceptions are a point close to `r` = 1, a function with a
    /// weight or from a range, and one with `c` below 1 or `N` in the hundreds. For those a call steps along the function, which
    /// takes as long as some hundreds of [`Radial::eval`]. A batch does so only once.
    pub fn second_derivative(&self, r: f64) -> f64 {
        match Interior::of(self) {
            _ if !is_radius(r) => f64::NAN,
            Some(interior) if interior.is_dead(r) => 0.0,
            Some(interior) if !interior.needs_steps(r) => {
                eval_one(best_level(), &interior.kernel, r)
            }
            _ => {
                let mut value = [0.0];
                step_to(self, &[r], &mut value, &|_| true);
                value[0]
            }
        }
    }

    /// `Φ″` at each of `radii`, into `values`, which must be as long.
    pub fn second_derivative_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        let Some(interior) = Interior::of(self) else {
            return second_derivative_by_steps(self, radii, values);
        };
        eval_many(best_level(), &interior.kernel, radii, values)?;
        if let Some(layer) = &interior.dead {
            layer.correct(radii, values);
        }
        step_to(self, radii, values, &|r| interior.needs_steps(r));
        Ok(())
    }
}

/// `Φ″` from the steps alone, which keep relative precision in the tails too.
pub fn second_derivative_by_steps(
    phi: &Radial<'_>,
    radii: &[f64],
    values: &mut [f64],
) -> Result<(), Error> {
    check_length(radii.len(), values)?;
    check_radii(radii)?;
    step_to(phi, radii, values, &|_| true);
    Ok(())
}

/// Writes the values at those of the radii that are wanted.
fn step_to(phi: &Radial<'_>, radii: &[f64], values: &mut [f64], is_wanted: &dyn Fn(f64) -> bool) {
    let sizes = radii.iter().filter(|&&r| is_wanted(r)).map(|r| r.abs());
    let (innermost, outermost) =
        sizes.fold((f64::INFINITY, 0.0), |(low, high), r| (r.min(low), r.max(high)));
    if innermost > outermost {
        return;
    }
    let equation = Equation::of(phi);
    let last = last_of(equation.inwards());
    let joint = Joint::new(phi, &last);
    let mut batch = Seconds { equation, order: phi.order(), radii, values, is_wanted };
    // A segment that lies wholly inside the innermost radius is not needed.
    let is_needed = |segment: &Segment| segment.outer >= innermost.min(1.0);
    if outermost > joint.r {
        let factor = joint.factor(&equation, &last);
        batch.fill(equation.inwards().take_while(is_needed).map(|segment| segment.scaled(factor)));
    }
    if innermost <= joint.r {
        let factor = joint.factor(&equation, &last_of(equation.outwards(joint.r)));
        batch.fill(
            equation.outwards(joint.r).filter(is_needed).map(|segment| segment.scaled(factor)),
        );
    }
}

struct Seconds<'a> {
    equation: Equation,
    order: usize,
    radii: &'a [f64],
    values: &'a mut [f64],
    is_wanted: &'a dyn Fn(f64) -> bool,
}

impl Seconds<'_> {
    /// Writes the values at the radii that lie on one sweep. A segment has its outer end, and the first the origin too.
    fn fill(&mut self, mut sweep: impl Iterator<Item = Segment>) {
        let mut buffer = [Segment::default(); GROUP];
        loop {
            let len =
                buffer.iter_mut().zip(&mut sweep).map(|(place, segment)| *place = segment).count();
            let group = &mut buffer[..len];
            if group.first().map(|first| first.inner) > group.last().map(|last| last.inner) {
                group.reverse();
            }
            let (Some(first), Some(last)) = (group.first(), group.last()) else { return };
            for (&r, value) in self.radii.iter().zip(self.values.iter_mut()) {
                let size = r.abs().min(1.0);
                if (first.inner < size || first.inner == 0.0)
                    && size <= last.outer
                    && (self.is_wanted)(r)
                {
                    let segment = &group[group.partition_point(|segment| segment.outer < size)];
                    let sign = if r < 0.0 && self.order % 2 == 1 { -1.0 } else { 1.0 };
                    *value =
                        sign * second_derivative(&self.equation, self.order, segment, size) + 0.0;
                }
            }
        }
    }
}

fn second_derivative(equation: &Equation, order: usize, segment: &Segment, r: f64) -> f64 {
    let mantissa = second_derivative_polynomial(order as f64, equation.at(&segment.node, r), r * r);
    let power = Wide::half_power(r, 2 * second_derivative_power(order) as i32);
    (Wide { mantissa, exponent: segment.node.exponent } * power).to_f64()
}
