//! The equations `Σ ω_i φ_n(r_i) = ∫ Φ_n r^(D−1) dr`, in the weighted functions `φ_n`, which are all of one size.
//!
//! Their Jacobian is never formed. With `φ_n = Σ h_nk R_k`, a product with it is a sum over the nodes for each `R_k`, and
//! then a product with `h`. One with its transpose is the reverse, and ends in the sum of one series at every node.

use std::ops::Range;

use gpsf_numeric::{dispatch, dot, largest};
use gpsf_runtime::internal::{OwnedBlock, Polynomials, RadialExt, RadialQuantity};
use gpsf_runtime::{Coefficients, Radial};

use crate::error::Error;
use crate::threads::Threads;

/// The nodes, or the pairs of equations, that a thread takes at a time. It is fixed, so that no sum depends on the number of threads.
const PIECE: usize = 192;
const QUANTITIES: [RadialQuantity; 2] =
    [RadialQuantity::WEIGHTED, RadialQuantity::WEIGHTED_DERIVATIVE];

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

/// What some of the equations add to a product, where `e_n` is the amount by which equation `n` is missed.
struct Projection {
    /// The coefficients of `Σ e_n Φ_n`.
    series: Vec<f64>,
    /// That sum at `r` = 1, scaled as [`Condition::at_rim`] is.
    rim: f64,
    /// `Σ e_n²`.
    squares: f64,
}

pub(crate) struct System<'a> {
    conditions: Vec<Condition<'a>>,
    polynomials: Polynomials<'a>,
    terms: usize,
    threads: Threads,
    /// The norm of the values at `r` = 1. The unknown for that node is its weight times this.
    pub rim_size: f64,
}

/// What a product with the Jacobian is compared with.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Against {
    Zero,
    Integrals,
}

/// Adds `factor · y` to `x`.
#[inline(always)]
pub(crate) fn add_multiple(x: &mut [f64], factor: f64, y: &[f64]) {
    x.iter_mut().zip(y).for_each(|(x, y)| *x += factor * y);
}

/// `∫₀¹ Φ r^(D−1) dr`, for a function of order 0.
pub(crate) fn integral_of(phi: &Radial<'_>) -> f64 {
    phi.coefficients().get(0) / (phi.dimension() as f64).sqrt()
}

impl<'a> System<'a> {
    /// That of the first `count` of `functions`, for a rule with or without a node at `r` = 1.
    pub fn new(
        functions: &'a OwnedBlock,
        count: usize,
        has_rim_node: bool,
        threads: Threads,
    ) -> Result<Self, Error> {
        let condition = |phi: Radial<'a>| Condition {
            h: phi.coefficients(),
            integral: integral_of(&phi),
            at_rim: if has_rim_node { phi.rim().to_f64() } else { 0.0 },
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
        Ok(Self { conditions, polynomials, terms, threads, rim_size })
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
        let moments = self.moments(nodes, x)?;
        let parts = self.in_pieces(self.conditions.len(), 2 * PIECE, &|piece| {
            Ok(dispatch!(_simd => self.project(piece, &moments, x.rim(), against)))
        })?;
        let (mut series, mut rim, mut squares) = (vec![0.0; self.terms], 0.0, 0.0);
        for part in parts {
            add_multiple(&mut series, 1.0, &part.series);
            rim += part.rim;
            squares += part.squares;
        }
        let [values, slopes] = QUANTITIES.map(|quantity| self.sum_at(nodes, quantity, &series));
        Ok((Unknowns::new(&values?, &slopes?, rim), squares.sqrt()))
    }

    /// The result of `work` on each piece of `0..len`, in order.
    fn in_pieces<R: Send>(
        &self,
        len: usize,
        size: usize,
        work: &(dyn Fn(Range<usize>) -> Result<R, gpsf_runtime::Error> + Sync),
    ) -> Result<Vec<R>, Error> {
        let piece = |at: usize| work(at * size..len.min((at + 1) * size)).map_err(Error::failed);
        self.threads.map(len.div_ceil(size), &piece).into_iter().collect()
    }

    /// `J x` without the node at `r` = 1, for each `R_k` in place of the functions.
    fn moments(&self, nodes: &[f64], x: &Unknowns) -> Result<Vec<f64>, Error> {
        let parts = self.in_pieces(nodes.len(), PIECE, &|piece| {
            let mut part = vec![0.0; self.terms];
            for (quantity, factors) in QUANTITIES.into_iter().zip([x.weights(), x.positions()]) {
                let (nodes, factors) = (&nodes[piece.clone()], &factors[piece.clone()]);
                if factors.iter().any(|&factor| factor != 0.0) {
                    self.polynomials.add_moments(quantity, nodes, factors, &mut part)?;
                }
            }
            Ok(part)
        })?;
        let mut moments = vec![0.0; self.terms];
        parts.iter().for_each(|part| add_multiple(&mut moments, 1.0, part));
        Ok(moments)
    }

    /// Takes both products with `h` in one pass, since it may be far larger than the cache.
    #[inline(always)]
    fn project(
        &self,
        piece: Range<usize>,
        moments: &[f64],
        rim: f64,
        against: Against,
    ) -> Projection {
        let mut part = Projection { series: vec![0.0; self.terms], rim: 0.0, squares: 0.0 };
        for Condition { h, integral, at_rim } in &self.conditions[piece] {
            let band = h.first_index()..h.end_index();
            let target = if against == Against::Integrals { *integral } else { 0.0 };
            let excess = dot(h.values(), &moments[band.clone()]) + at_rim * rim - target;
            add_multiple(&mut part.series[band], excess, h.values());
            part.rim += excess * at_rim;
            part.squares += excess * excess;
        }
        part
    }

    fn sum_at(
        &self,
        nodes: &[f64],
        quantity: RadialQuantity,
        series: &[f64],
    ) -> Result<Vec<f64>, Error> {
        let parts = self.in_pieces(nodes.len(), PIECE, &|piece| {
            let mut sums = vec![0.0; piece.len()];
            self.polynomials.sum_into(quantity, series, &nodes[piece], &mut sums).map(|()| sums)
        })?;
        Ok(parts.concat())
    }
}
