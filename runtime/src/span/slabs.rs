//! How the Zernike coefficients `g_{N,k,m} = Σ_n v_{N,n,m} h_k^(N,n)` of a field lie in memory.
//!
//! A slab is a matrix with a row for each `k` and a column for each harmonic. It holds one order, or for `D` ≤ 2, where an
//! order has too few harmonics to keep the processor busy, several side by side, each with a cosine and a sine.
//! For `D` = 3, the harmonic `m` = 0 has a pair of columns too, so that each pair is one `l`.

use alloc::vec::Vec;
use core::f64::consts::{FRAC_1_SQRT_2, PI};

use gpsf_numeric::{sqrt, zeros};

use crate::error::Error;
use crate::evaluator::choice::last_merged_radius;
use crate::function::radial::Radial;
use crate::series::quantity::RadialQuantity;
use crate::series::recurrence::End;
use crate::space::legendre::Rung;
use crate::space::products::PointQuantity;
use crate::span::order::SpanOrder;

/// The orders in a slab, for `D` ≤ 2.
pub(crate) const ABREAST: usize = 6;
/// The most columns that are summed together. So many may be read past the end of a row.
pub(crate) const COLUMNS: usize = 8;

pub(crate) struct Slab {
    /// Its first `N`.
    pub order: usize,
    pub width: usize,
    /// Its rows, and those of them that a value needs.
    pub terms: usize,
    value_terms: usize,
    /// Where it starts among the coefficients, and among the factors.
    pub start: usize,
    first_factor: usize,
}

pub(crate) struct Slabs {
    pub dimension: usize,
    pub list: Vec<Slab>,
    /// The orders in all, and in each.
    pub orders: usize,
    abreast: usize,
    /// How many coefficients they have, or more than can be allocated.
    len: usize,
    /// Anchored at the origin and at the rim: the factors of the recurrence that leads to each row, and each order in it.
    factors: [Vec<[f64; 2]>; 2],
    /// For `D` = 3, the recurrence of the harmonics: for each `N` in turn, a rung for each `l` from 0 to `N`.
    rungs: Vec<Rung>,
    /// The radius up to which the sum serves each `PointQuantity`. `None` if the polynomials leave the range of f64.
    last_summed: Option<[f64; 2]>,
}

/// The factor of a harmonic that its sum leaves out, by taking a plain cosine and sine.
pub(crate) fn norm(dimension: usize, order: usize, harmonic: usize) -> f64 {
    match (dimension, order, harmonic) {
        (1, ..) => FRAC_1_SQRT_2,
        (2, 0, _) | (3, _, 0) => FRAC_1_SQRT_2 / sqrt(PI),
        (2 | 3, ..) => 1.0 / sqrt(PI),
        _ => 1.0,
    }
}

fn radials(orders: &[SpanOrder]) -> impl Iterator<Item = Radial<'_>> {
    orders.iter().flat_map(|order| order.solved.radials())
}

impl Slabs {
    pub fn new(orders: &[SpanOrder]) -> Self {
        let dimension = orders[0].solved.key.dimension;
        let last_radius = |quantity| {
            radials(orders)
                .map(|phi| last_merged_radius(&phi, quantity))
                .fold(f64::INFINITY, f64::min)
        };
        let last_summed = radials(orders).all(|phi| phi.fits_f64()).then(|| {
            let of_values = last_radius(RadialQuantity::VALUE);
            [of_values, of_values.min(last_radius(RadialQuantity::DERIVATIVE))]
        });
        let abreast = if dimension <= 2 { ABREAST } else { 1 };
        let (list, len, factors, rungs) = Default::default();
        let mut slabs = Self {
            dimension,
            list,
            orders: orders.len(),
            abreast,
            len,
            factors,
            rungs,
            last_summed,
        };
        orders.chunks(abreast).for_each(|orders| slabs.push(orders));
        slabs
    }

    /// Whether the sum serves a radius in the ball.
    #[inline]
    pub fn serve(&self, wanted: PointQuantity, r: f64) -> bool {
        self.last_summed.is_some_and(|last| r <= last[wanted as usize])
    }

    /// The factors of the recurrence for those rows of `slab` that are wanted. A row has them for each of its orders.
    #[inline(always)]
    pub fn factors(&self, slab: &Slab, end: End, wanted: PointQuantity) -> &[[f64; 2]] {
        let terms = if wanted == PointQuantity::Value { slab.value_terms } else { slab.terms };
        &self.factors[end as usize][slab.first_factor..][..terms * self.abreast]
    }

    /// Those of one order, for `l` from 0.
    #[inline(always)]
    pub fn rungs_of(&self, order: usize) -> &[Rung] {
        &self.rungs[order * (order + 1) / 2..][..=order]
    }

    fn push(&mut self, orders: &[SpanOrder]) {
        let terms_of = |orders, is_derivative| {
            radials(orders).map(|phi| phi.function.terms(is_derivative).end).max().unwrap_or(0)
        };
        let (value_terms, terms) = (terms_of(orders, false), terms_of(orders, true));
        let SpanOrder { order, harmonics, .. } = orders[0];
        let width = match self.dimension {
            1 | 2 => 2 * ABREAST,
            3 => {
                self.rungs.extend((0..=order).map(|l| Rung::new(order, l)));
                harmonics + 1
            }
            _ => harmonics,
        };
        let (start, first_factor) = (self.len, self.factors[0].len());
        self.list.push(Slab { order, width, terms, value_terms, start, first_factor });
        self.len = self.len.saturating_add(width.saturating_mul(terms));

        let rows = if self.last_summed.is_some() { terms } else { 0 };
        // An order has no factors past its own terms, where its coefficients are zero and its polynomials could overflow.
        let own_terms = Vec::from_iter(orders.chunks(1).map(|order| terms_of(order, true)));
        for (end, factors) in self.factors.iter_mut().enumerate() {
            let of = |k: usize, at: usize| {
                (1..*own_terms.get(at)?)
                    .contains(&k)
                    .then(|| orders[at].solved.steps[k - 1].factors[end])
            };
            factors.extend(
                (0..rows * self.abreast)
                    .map(|at| of(at / self.abreast, at % self.abreast).unwrap_or_default()),
            );
        }
    }

    /// A bound on `N + 2k` for the first order of each slab.
    pub fn degree(&self) -> usize {
        self.list.iter().map(|slab| slab.order + 2 * slab.terms).max().unwrap_or(0)
    }

    /// The `g` of some `coefficients`, each first multiplied by `of_function`. `of_terms` gives what the terms of an order are
    /// multiplied by, for each of its steps.
    pub fn convert(
        &self,
        orders: &[SpanOrder],
        coefficients: impl Fn(usize) -> f64,
        of_function: impl Fn(&Radial<'_>) -> f64,
        of_terms: impl Fn(&SpanOrder) -> Vec<f64>,
    ) -> Result<Vec<f64>, Error> {
        let mut series = zeros(self.len.saturating_add(COLUMNS))?;
        for order in orders {
            let (slab, scales) = (&self.list[order.order / self.abreast], of_terms(order));
            let start = slab.start + 2 * (order.order - slab.order);
            for (n, phi) in order.solved.radials().enumerate() {
                let (factor, h, first) =
                    (of_function(&phi), phi.coefficients(), order.start + n * order.harmonics);
                let scaled =
                    |m| coefficients(first + m) * factor * norm(self.dimension, order.order, m);
                let mut scaled = Vec::from_iter((0..order.harmonics).map(scaled));
                if self.dimension == 3 {
                    scaled.insert(1, 0.0);
                }
                for (k, h) in (h.first_index()..).zip(h.values()) {
                    let (row, term) = (&mut series[start + k * slab.width..], h * scales[k]);
                    row.iter_mut().zip(&scaled).for_each(|(g, v)| *g += term * v);
                }
            }
        }
        Ok(series)
    }
}
