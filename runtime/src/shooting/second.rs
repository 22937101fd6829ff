//! Second derivatives. `R_k″` would magnify the rounding of `h` far past the promise, so they do not come from `h`.

use crate::error::Error;
use crate::function::radial::Radial;
use crate::numeric::wide::Wide;
use crate::series::end_series::Local;
use crate::series::radii::{check_length, is_radius};
use crate::shooting::equation::Equation;
use crate::shooting::sweeps::{Joint, Segment, last_of};

/// The segments that are held at a time, on the stack. Each such group looks through all the radii.
const GROUP: usize = 96;

impl Radial<'_> {
    /// `Φ″(r)`, within `100 E · max|Φ″|`.
    ///
    /// A call steps along the whole function, which takes as long as some hundreds of [`Radial::eval`]. A batch
    /// does so only once.
    pub fn second_derivative(&self, r: f64) -> f64 {
        let mut value = [0.0];
        self.second_derivative_into(&[r], &mut value).map_or(f64::NAN, |()| value[0])
    }

    /// `Φ″` at each of `radii`, into `values`, which must be as long.
    pub fn second_derivative_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        check_length(radii.len(), values)?;
        if let Some(index) = radii.iter().position(|&r| !is_radius(r)) {
            return Err(Error::BadRadius { index, radius: radii[index] });
        }

        let equation = Equation::of(self);
        let last = last_of(equation.inwards());
        let joint = Joint::new(self, &last);
        let mut batch = Seconds { equation, order: self.order(), radii, values };
        if radii.iter().any(|r| r.abs() > joint.r) {
            let factor = joint.factor(&equation, &last);
            batch.fill(equation.inwards().map(|segment| segment.scaled(factor)));
        }
        if radii.iter().any(|r| r.abs() <= joint.r) {
            let factor = joint.factor(&equation, &last_of(equation.outwards(joint.r)));
            batch.fill(equation.outwards(joint.r).map(|segment| segment.scaled(factor)));
        }
        Ok(())
    }
}

struct Seconds<'a> {
    equation: Equation,
    order: usize,
    radii: &'a [f64],
    values: &'a mut [f64],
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
                if (first.inner < size || first.inner == 0.0) && size <= last.outer {
                    let segment = &group[group.partition_point(|segment| segment.outer < size)];
                    let sign = if r < 0.0 && self.order % 2 == 1 { -1.0 } else { 1.0 };
                    *value =
                        sign * second_derivative(&self.equation, self.order, segment, size) + 0.0;
                }
            }
        }
    }
}

/// `(r^N u)″ = r^(N−2) (N(N−1) u + (4N+2) t u′ + 4t² u″)`, whose `t` cancels for `N` below 2.
fn second_derivative(equation: &Equation, order: usize, segment: &Segment, r: f64) -> f64 {
    let (Local { u, slope, curvature }, n, t) =
        (equation.at(&segment.node, r), order as f64, r * r);
    let over_t = (4.0 * n + 2.0) * slope + 4.0 * t * curvature;
    let (sum, power) =
        if order < 2 { (over_t, order) } else { (n * (n - 1.0) * u + t * over_t, order - 2) };
    (Wide { mantissa: sum, exponent: segment.node.exponent }
        * Wide::half_power(r, 2 * power as i32))
    .to_f64()
}
