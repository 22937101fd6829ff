//! Every segment of a function, kept.

use alloc::vec::Vec;

use fearless_simd::{f64x8, prelude::*};

use crate::function::radial::Radial;
use crate::numeric::simd::{best_level, dispatch};
use crate::numeric::wide::Wide;
use crate::series::end_series::Local;
use crate::series::key::Key;
use crate::series::quantity::RadialQuantity;
use crate::shooting::equation::{Equation, Node};
use crate::shooting::sweeps::{Joint, Segment};

/// The points whose series are summed together.
pub(crate) const LANES: usize = 8;

/// A function on the ball, to relative precision.
#[derive(Clone)]
pub struct Inside {
    key: Key,
    equation: Equation,
    /// From the origin to the rim, and where each but the last ends.
    nodes: Vec<Node>,
    ends: Vec<f64>,
}

impl Inside {
    /// It takes about as many steps as `c + 3n`, and up to ten times `N` more.
    pub fn new(phi: &Radial<'_>) -> Self {
        let equation = Equation::of(phi);
        let tail = Vec::from_iter(equation.inwards());
        let joint = Joint::new(phi, &tail[tail.len() - 1]);
        let head = Vec::from_iter(equation.outwards(joint.r));

        let factor = |sweep: &[Segment]| joint.factor(&equation, &sweep[sweep.len() - 1]);
        let (head_factor, tail_factor) = (factor(&head), factor(&tail));
        let head = head.into_iter().map(|segment| segment.scaled(head_factor));
        let segments =
            head.chain(tail.into_iter().rev().map(|segment| segment.scaled(tail_factor)));
        let (nodes, mut ends): (Vec<_>, Vec<_>) =
            segments.map(|segment| (segment.node, segment.outer)).collect();
        ends.pop();
        Self { key: phi.key, equation, nodes, ends }
    }

    /// A quantity at a radius in [−1, 1].
    #[inline]
    pub fn eval(&self, quantity: RadialQuantity, r: f64) -> Wide<f64> {
        let [value] = self.eval_each([quantity], r);
        value
    }

    /// Several, for the cost of little more than one.
    #[inline]
    pub fn eval_each<const LEN: usize>(
        &self,
        quantities: [RadialQuantity; LEN],
        r: f64,
    ) -> [Wide<f64>; LEN] {
        let node = &self.nodes[self.place(r.abs())];
        let Local { u, slope, .. } = self.equation.at(node, r.abs());
        quantities.map(|quantity| self.finish(quantity, r, [u, slope], node.exponent))
    }

    /// A quantity at each of `radii`, which are in [−1, 1].
    pub(crate) fn fill(&self, quantity: RadialQuantity, radii: &[f64], values: &mut [f64]) {
        let ((groups, rest), (outputs, last)) = (radii.as_chunks(), values.as_chunks_mut());
        for (radii, values) in groups.iter().zip(outputs) {
            self.fill_lanes(quantity, radii, values);
        }
        rest.iter().zip(last).for_each(|(&r, value)| *value = self.eval(quantity, r).to_f64());
    }

    /// [`Inside::eval`] at several radii, with the same bits.
    fn fill_lanes(
        &self,
        quantity: RadialQuantity,
        radii: &[f64; LANES],
        values: &mut [f64; LANES],
    ) {
        // Sorted radii mostly share one segment. Otherwise the searches are independent, so that the processor overlaps them.
        let first = self.place(radii[0].abs());
        let start = first.checked_sub(1).map_or(-1.0, |before| self.ends[before]);
        let end = self.ends.get(first).copied().unwrap_or(f64::INFINITY);
        let is_shared =
            radii.iter().fold(true, |all, r| all & (start < r.abs()) & (r.abs() <= end));
        let mut nodes = [&self.nodes[first]; LANES];
        if !is_shared {
            for lane in 1..LANES {
                nodes[lane] = &self.nodes[self.place(radii[lane].abs())];
            }
        }
        let [u, slope] = dispatch!(best_level(), simd => {
            let sums = self.equation.in_lanes(&nodes, f64x8::from_slice(simd, radii).abs());
            [sums.u.to_array(), sums.slope.to_array()]
        });
        for (lane, value) in values.iter_mut().enumerate() {
            let (node, r) = (nodes[lane], radii[lane]);
            let sums = if node.is_an_end() {
                let Local { u, slope, .. } = self.equation.at(node, r.abs());
                [u, slope]
            } else {
                [u[lane], slope[lane]]
            };
            *value = self.finish(quantity, r, sums, node.exponent).to_f64();
        }
    }

    #[inline(always)]
    fn place(&self, size: f64) -> usize {
        self.ends.partition_point(|&end| end < size)
    }

    /// A quantity from `u` and its slope, which are over two to `exponent`.
    #[inline(always)]
    fn finish(
        &self,
        quantity: RadialQuantity,
        r: f64,
        [u, slope]: [f64; 2],
        exponent: i64,
    ) -> Wide<f64> {
        let size = r.abs();
        let sum = match (quantity.derivative, quantity.twice_power(self.key)) {
            (false, _) => u,
            (true, 0) => 2.0 * slope,
            (true, twice) => f64::from(twice) / 2.0 * u + 2.0 * size * size * slope,
        };
        let mantissa = if r < 0.0 && quantity.is_odd(self.key) { -sum } else { sum };
        Wide { mantissa, exponent } * Wide::half_power(size, quantity.halves(self.key))
    }
}
