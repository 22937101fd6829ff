//! Chebyshev interpolation: the nodes, the series through samples at them, and that series as powers of `x`.
//!
//! The formulas are the discrete orthogonality of the Chebyshev polynomials. `chebyshev.rs` sums a series.

use alloc::vec;
use alloc::vec::Vec;
use core::f64::consts::PI;

/// The points `x_i = cos θ_i`, which descend from 1 to −1.
#[derive(Clone, Copy, Debug)]
pub enum Nodes {
    /// The `n` zeros of `T_n`: `θ_i = (i + ½) π / n`.
    Zeros(usize),
    /// The `n + 1` extrema of `T_n`, which include both ends: `θ_i = i π / n`.
    Extrema(usize),
}

impl Nodes {
    /// How many there are.
    #[inline]
    pub fn count(self) -> usize {
        match self {
            Self::Zeros(n) => n,
            Self::Extrema(n) => n + 1,
        }
    }

    /// `2n`. Every angle is a multiple of π over this.
    #[inline]
    fn half_turn(self) -> usize {
        let (Self::Zeros(n) | Self::Extrema(n)) = self;
        2 * n
    }

    /// `degree · θ_i` as such a multiple, less whole turns.
    #[inline]
    fn angle(self, degree: usize, node: usize) -> usize {
        let steps = 2 * node + usize::from(matches!(self, Self::Zeros(_)));
        degree * steps % (2 * self.half_turn())
    }

    /// The cosine of such a multiple. Taken as a sine, it is exactly odd about π/2, and zero there.
    fn cosine(self, angle: usize) -> f64 {
        let folded = angle.min(2 * self.half_turn() - angle);
        libm::sin(PI * (0.5 - folded as f64 / self.half_turn() as f64))
    }

    /// `T_degree(x_i)`. Past the last node, `θ_i` goes on round the circle.
    pub fn polynomial(self, degree: usize, node: usize) -> f64 {
        self.cosine(self.angle(degree, node))
    }

    /// `x_i`.
    pub fn point(self, node: usize) -> f64 {
        self.polynomial(1, node)
    }

    /// `(1 − x_i) / 2`: how far along an interval a node lies, ascending from 0 to 1.
    ///
    /// Tables over a range of bandlimits are solved at these points, so their bytes depend on this very expression.
    pub fn share(self, node: usize) -> f64 {
        (1.0 - libm::cos(PI * self.angle(1, node) as f64 / self.half_turn() as f64)) / 2.0
    }

    /// The factor `w` in `a_degree = Σ_i w · T_degree(x_i) · f(x_i)`, the coefficient of the series through the samples.
    #[inline]
    pub fn weight(self, degree: usize, node: usize) -> f64 {
        let halved_at_ends = |at: usize, n: usize| if at.is_multiple_of(n) { 0.5 } else { 1.0 };
        match self {
            Self::Zeros(n) => 2.0 * halved_at_ends(degree, n) / n as f64,
            Self::Extrema(n) => {
                2.0 * halved_at_ends(degree, n) * halved_at_ends(node, n) / n as f64
            }
        }
    }

    /// The entry of the matrix that takes the samples to their series.
    pub fn to_series(self, degree: usize, node: usize) -> f64 {
        self.weight(degree, node) * self.polynomial(degree, node)
    }
}

/// Takes samples to their series. It keeps the cosines, of which the matrix has few distinct ones.
pub struct Interpolator {
    nodes: Nodes,
    cosines: Vec<f64>,
}

impl Interpolator {
    /// One for samples at these nodes.
    pub fn new(nodes: Nodes) -> Self {
        let cosines = (0..2 * nodes.half_turn()).map(|angle| nodes.cosine(angle)).collect();
        Self { nodes, cosines }
    }

    /// The coefficient of `T_degree` in the series through `samples`. Nodes past their end count as zeros.
    #[inline]
    pub fn coefficient(&self, samples: &[f64], degree: usize) -> f64 {
        let Self { nodes, cosines } = self;
        let term = |(node, sample): (usize, &f64)| {
            nodes.weight(degree, node) * sample * cosines[nodes.angle(degree, node)]
        };
        samples.iter().enumerate().map(term).sum()
    }
}

/// Chebyshev polynomials. Both kinds obey `p_{k+1} = 2x p_k − p_{k−1}`, from `p_0 = 1`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ChebyshevKind {
    /// `T_k`, with `T_1 = x`.
    First,
    /// `V_k`, with `V_1 = 2x − 1`.
    Third,
}

/// A series multiplied out into the coefficients of the powers of `x`, from the constant up.
pub fn monomials(series: &[f64], kind: ChebyshevKind) -> Vec<f64> {
    // Clenshaw's b_k = a_k + 2x b_{k+1} − b_{k+2}, on polynomials. The last step has p_1 in place of 2x.
    let (mut next, mut after) = (vec![0.0; series.len()], vec![0.0; series.len()]);
    for (degree, term) in series.iter().enumerate().rev() {
        let (constant, slope) = match (degree, kind) {
            (0, ChebyshevKind::First) => (0.0, 1.0),
            (0, ChebyshevKind::Third) => (-1.0, 2.0),
            _ => (0.0, 2.0),
        };
        for power in 0..series.len() {
            let raised = if power == 0 { *term } else { slope * next[power - 1] };
            after[power] = raised + constant * next[power] - after[power];
        }
        core::mem::swap(&mut next, &mut after);
    }
    next
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn samples_of_a_polynomial_give_its_series() {
        // x⁴ + x = (3 T₀ + 4 T₂ + T₄) / 8 + T₁.
        let truth = [0.375, 1.0, 0.5, 0.0, 0.125];
        for nodes in [Nodes::Zeros(5), Nodes::Zeros(12), Nodes::Extrema(4), Nodes::Extrema(9)] {
            let points = (0..nodes.count()).map(|node| nodes.point(node));
            let samples = Vec::from_iter(points.map(|x| x * x * x * x + x));
            for (degree, truth) in truth.into_iter().enumerate() {
                let by_matrix =
                    samples.iter().enumerate().map(|(i, y)| nodes.to_series(degree, i) * y);
                let found =
                    [Interpolator::new(nodes).coefficient(&samples, degree), by_matrix.sum()];
                assert!(found.iter().all(|a| (a - truth).abs() < 1e-15), "{nodes:?} {degree}");
            }
        }
    }

    #[test]
    fn shares_are_the_points_moved_to_the_unit_interval() {
        let nodes = Nodes::Extrema(6);
        assert_eq!([nodes.share(0), nodes.point(3), nodes.share(6)], [0.0, 0.0, 1.0]);
        assert!((nodes.share(2) - 0.25).abs() < 2e-16);
        assert!((Nodes::Zeros(2).share(1) - (0.5 + libm::sqrt(0.125))).abs() < 2e-16);
    }

    #[test]
    fn series_of_both_kinds_multiply_out() {
        // T₃ = 4x³ − 3x, and V₃ = 8x³ − 4x² − 4x + 1.
        assert_eq!(monomials(&[2.0, 0.0, 0.0, 1.0], ChebyshevKind::First), [2.0, -3.0, 0.0, 4.0]);
        assert_eq!(monomials(&[2.0, 0.0, 0.0, 1.0], ChebyshevKind::Third), [3.0, -4.0, -4.0, 8.0]);
    }
}
