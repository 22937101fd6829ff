//! The equations `Σ ω_i φ_n(r_i) = ∫ Φ_n r^(D−1) dr`, in the weighted functions `φ_n`, which are all of one size.
//!
//! Their Jacobian is never formed. With `φ_n = Σ h_nk R_k`, a product with it is a sum over the nodes for each `R_k`, and
//! then a product with `h`. One with its transpose is the reverse, and ends in the sum of one series at every node.

use gpsf_runtime::internal::function::{OwnedBlock, Polynomials};
use gpsf_runtime::internal::numeric::largest;
use gpsf_runtime::internal::series::RadialQuantity;
use gpsf_runtime::internal::shooting::rim_value;
use gpsf_runtime::{Coefficients, Radial};

use crate::error::Error;

/// Below this, a Clenshaw sum has lost too many digits of `Φ(1)`.
const SMALL_RIM_VALUE: f64 = 1e-3;

/// One number for each unknown: the weight of each node, its position, and the weight of a node at `r` = 1.
#[derive(Clone)]
pub(crate) struct Unknowns(pub Vec<f64>);

impl Unknowns {
    pub fn new(weights: &[f64], positions: &[f64], rim: f64) -> Self {
        Self([weights, positions, &[rim]].concat())
    }

    pub fn weights(&self) -> &[f64] {
        &self.0[..self.0.len() / 2]
    }

    pub fn positions(&self) -> &[f64] {
        &self.0[self.0.len() / 2..self.0.len() - 1]
    }

    pub fn rim(&self) -> f64 {
        self.0[self.0.len() - 1]
    }
}

/// The equation of one function.
struct Condition<'a> {
    h: Coefficients<'a>,
    integral: f64,
    /// `Φ(1)` over [`System::rim_size`], or 0 if the rule has no node there.
    at_rim: f64,
}

pub(crate) struct System<'a> {
    conditions: Vec<Condition<'a>>,
    polynomials: Polynomials<'a>,
    terms: usize,
    /// The norm of the values at `r` = 1. The unknown for that node is its weight times this.
    pub rim_size: f64,
}

/// What a product with the Jacobian is compared with.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Against {
    Zero,
    Integrals,
}

/// In eight chains, so that it compiles to SIMD.
pub(crate) fn dot(x: &[f64], y: &[f64]) -> f64 {
    let ((xs, x_rest), (ys, y_rest)) = (x.as_chunks::<8>(), y.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (x, y) in xs.iter().zip(ys) {
        sums = std::array::from_fn(|lane| sums[lane] + x[lane] * y[lane]);
    }
    sums.iter().sum::<f64>() + x_rest.iter().zip(y_rest).map(|(x, y)| x * y).sum::<f64>()
}

fn value_at_rim(phi: &Radial<'_>) -> f64 {
    match phi.eval(1.0) {
        value if value.abs() < SMALL_RIM_VALUE => rim_value(phi).to_f64(),
        value => value,
    }
}

impl<'a> System<'a> {
    /// That of the first `count` of `functions`, for a rule with or without a node at `r` = 1.
    pub fn new(functions: &'a OwnedBlock, count: usize, has_rim_node: bool) -> Result<Self, Error> {
        let root = (functions.key.dimension as f64).sqrt();
        let condition = |phi: Radial<'a>| Condition {
            h: phi.coefficients(),
            integral: phi.coefficients().get(0) / root,
            at_rim: if has_rim_node { value_at_rim(&phi) } else { 0.0 },
        };
        let mut conditions = Vec::from_iter(functions.radials().take(count).map(condition));

        // With too few nodes for the bandlimit, these values are so small that their squares would underflow.
        let top =
            largest(conditions.iter().map(|condition| condition.at_rim)).max(f64::MIN_POSITIVE);
        let squares: f64 =
            conditions.iter().map(|condition| (condition.at_rim / top).powi(2)).sum();
        let rim_size = top * squares.sqrt().max(1.0);
        conditions.iter_mut().for_each(|condition| condition.at_rim /= rim_size);

        let terms = conditions.iter().map(|condition| condition.h.end_index()).max().unwrap_or(0);
        let polynomials = Polynomials::of(&functions.family(), terms).ok_or_else(|| {
            Error::Failed("internal error in gpsf: the polynomials of a rule overflow".into())
        })?;
        Ok(Self { conditions, polynomials, terms, rim_size })
    }

    /// The norm of the right-hand side.
    pub fn size(&self) -> f64 {
        self.conditions.iter().map(|condition| condition.integral.powi(2)).sum::<f64>().sqrt()
    }

    /// `Jᵀ e` and the norm of `e`, where `e` is `J x` less what it is compared with.
    ///
    /// The columns of `J` are the functions at `nodes`, their derivatives there, and their values at `r` = 1.
    pub fn normal_product(
        &self,
        nodes: &[f64],
        x: &Unknowns,
        against: Against,
    ) -> Result<(Unknowns, f64), Error> {
        let quantities = [RadialQuantity::WEIGHTED, RadialQuantity::WEIGHTED_DERIVATIVE];
        let mut moments = vec![0.0; self.terms];
        for (quantity, factors) in quantities.into_iter().zip([x.weights(), x.positions()]) {
            if factors.iter().any(|&factor| factor != 0.0) {
                self.polynomials
                    .add_moments(quantity, nodes, factors, &mut moments)
                    .map_err(Error::failed)?;
            }
        }

        // Both products with `h` are taken in one pass, since it may be far larger than the cache.
        let (mut series, mut rim, mut squares) = (vec![0.0; self.terms], 0.0, 0.0);
        for Condition { h, integral, at_rim } in &self.conditions {
            let band = h.first_index()..h.end_index();
            let target = if against == Against::Integrals { *integral } else { 0.0 };
            let excess = dot(h.values(), &moments[band.clone()]) + at_rim * x.rim() - target;
            series[band].iter_mut().zip(h.values()).for_each(|(sum, h)| *sum += excess * h);
            rim += excess * at_rim;
            squares += excess * excess;
        }

        let mut sums = [nodes.to_vec(), nodes.to_vec()];
        for (quantity, sums) in quantities.into_iter().zip(&mut sums) {
            self.polynomials.sum_into(quantity, &series, nodes, sums).map_err(Error::failed)?;
        }
        Ok((Unknowns::new(&sums[0], &sums[1], rim), squares.sqrt()))
    }
}
