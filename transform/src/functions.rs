//! The functions that a basis keeps, and where the coefficient of each lies.

use gpsf_generator::Solver;
use gpsf_generator::internal::grid::Keep;
use gpsf_generator::internal::solve::SolverExt;
use gpsf_runtime::internal::function::OwnedBlock;
use gpsf_runtime::internal::numeric::bessel;
use ndarray::{Array2, ArrayView2, ArrayViewMut2, Axis};
use rayon::prelude::*;

use crate::algebra::memory::{check_room, zeroed};
use crate::error::Error;
use crate::settings::Settings;
use crate::watch::Watch;

/// What a basis lives on.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// In images.
    Disk,
    /// In volumes.
    Ball,
}

/// The functions of one `N`. Their coefficients are a matrix with a row for each `n` and a column for each harmonic.
pub(crate) struct Order {
    pub order: usize,
    pub count: usize,
    pub harmonics: usize,
    /// Where they start among all.
    pub start: usize,
    /// It may hold a few more.
    pub solved: OwnedBlock,
}

pub(crate) struct Functions {
    pub shape: Shape,
    pub size: usize,
    pub bandlimit: f64,
    pub truncation: f64,
    pub orders: Vec<Order>,
    /// Of all orders.
    pub count: usize,
}

impl Shape {
    pub(crate) fn dimension(self) -> usize {
        if self == Self::Disk { 2 } else { 3 }
    }
}

impl Order {
    pub fn len(&self) -> usize {
        self.count * self.harmonics
    }

    /// A row for each radial function.
    pub fn values_at(&self, radii: &[f64]) -> Result<Array2<f64>, Error> {
        let mut values = zeroed(self.count * radii.len())?;
        self.solved.family().eval_into(..self.count, radii, &mut values).map_err(Error::failed)?;
        Array2::from_shape_vec((self.count, radii.len()), values).map_err(Error::failed)
    }

    /// From a row for each item to a row for each item and harmonic, with a column for each `n`.
    pub fn by_harmonic<T: Copy>(&self, items: ArrayView2<'_, T>) -> Array2<T> {
        let shape = (items.nrows() * self.harmonics, self.count);
        let mut rows = Vec::with_capacity(shape.0 * shape.1);
        for item in items.rows() {
            let item = item.to_slice().expect("the coefficients of an item are contiguous");
            for harmonic in 0..self.harmonics {
                rows.extend(item.chunks_exact(self.harmonics).map(|function| function[harmonic]));
            }
        }
        Array2::from_shape_vec(shape, rows).expect("each function has every harmonic")
    }

    /// The way back, through `convert`.
    pub fn by_item<T: Copy, U>(
        &self,
        rows: ArrayView2<'_, T>,
        mut items: ArrayViewMut2<'_, U>,
        convert: impl Fn(T) -> U,
    ) {
        for (at, row) in rows.rows().into_iter().enumerate() {
            let (item, harmonic) = (items.row_mut(at / self.harmonics), at % self.harmonics);
            let item = item.into_slice().expect("the coefficients of an item are contiguous");
            for (n, function) in item.chunks_exact_mut(self.harmonics).enumerate() {
                function[harmonic] = convert(row[n]);
            }
        }
    }
}

/// A little under the least `|ν|` that is kept: near 1, only the leakage can tell.
fn least_nu(truncation: f64) -> f64 {
    0.999 * truncation / truncation.hypot(1.0)
}

impl Functions {
    pub fn new(
        shape: Shape,
        size: usize,
        settings: Settings,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        let dimension = shape.dimension();
        let (bandlimit, truncation) = settings.resolve(dimension, size)?;
        // About c²/8 functions, with c/3 coefficients each, in lists that grow by doubling.
        check_room((bandlimit.powi(3) * 0.6) as usize)?;

        let (solver, min_nu) = (Solver::new(dimension, bandlimit), least_nu(truncation));
        let reaching = solver.orders_reaching(min_nu).map_err(Error::failed)?;
        let start_task = watch.tally(reaching);
        let solve = |order| {
            start_task()?;
            let mut solved = solver.leading(order, Keep::MinNu(min_nu)).map_err(Error::failed)?;
            solved.coefficients.shrink_to_fit();
            let values = solved.radials().map(|phi| phi.eigenvalues());
            let count = values
                .take_while(|values| values.nu_abs() > truncation * values.leakage().sqrt())
                .count();
            let harmonics = if shape == Shape::Ball { 2 * order + 1 } else { 2.min(order + 1) };
            Ok(Order { order, count, harmonics, start: 0, solved })
        };
        let mut orders: Vec<_> =
            (0..reaching).into_par_iter().map(solve).collect::<Result<_, Error>>()?;
        orders.truncate(orders.iter().take_while(|order| order.count > 0).count());

        let mut count = 0;
        for order in &mut orders {
            order.start = count;
            count += order.len();
        }
        if count == 0 {
            return Err(Error::Invalid(format!(
                "no function of the bandlimit {bandlimit:?} passes the truncation {truncation:?}; give a smaller truncation"
            )));
        }
        Ok(Self { shape, size, bandlimit, truncation, orders, count })
    }

    pub fn least_nu(&self) -> f64 {
        least_nu(self.truncation)
    }

    /// `R` in pixels, which is also the index of the centre.
    pub fn radius(&self) -> usize {
        self.size / 2
    }

    /// The samples in an item.
    pub fn samples(&self) -> usize {
        self.size.pow(self.shape.dimension() as u32)
    }

    /// `R^−D`.
    pub fn cell(&self) -> f64 {
        (self.radius() as f64).powi(-(self.shape.dimension() as i32))
    }

    /// `[N, n, m]` of each coefficient.
    pub fn indices(&self) -> impl Iterator<Item = [usize; 3]> {
        self.orders.iter().flat_map(|order| {
            (0..order.len()).map(|at| [order.order, at / order.harmonics, at % order.harmonics])
        })
    }

    /// The degree of the functions as polynomials, less the terms that are `negligible`.
    pub fn degree(&self, negligible: f64) -> usize {
        let of_order = |order: &Order| {
            let last_term = |phi: gpsf_runtime::Radial<'_>| {
                let h = phi.coefficients();
                h.first_index()
                    + h.values().iter().rposition(|h| h.abs() > negligible / 10.0).unwrap_or(0)
            };
            order.order
                + 2 * order.solved.radials().take(order.count).map(last_term).max().unwrap_or(0)
        };
        self.orders.iter().map(of_order).max().unwrap_or(0)
    }

    /// A degree past which nothing matters on a circle of this radius, nor across its diameter.
    pub fn degree_within(&self, radius: f64, negligible: f64) -> usize {
        // There a wave has the terms J_k(c · radius). A function is made of waves that add up to about c/|ν| times its size.
        let (phase, least) =
            ((self.bandlimit * radius).max(1e-20), negligible * self.least_nu() / 100.0);
        (phase as usize + 1..)
            .find(|&k| bessel(k as f64, phase.into()).to_f64() < least)
            .unwrap_or(usize::MAX)
    }

    /// The coefficients of a stack, with a row for each item.
    pub fn stack<'a, T>(&self, coefficients: &'a [T]) -> ArrayView2<'a, T> {
        ArrayView2::from_shape((coefficients.len() / self.count, self.count), coefficients)
            .expect("the length was checked")
    }

    /// The same, cut into the columns of each order.
    pub fn split<'a, T>(&self, coefficients: &'a mut [T]) -> Vec<ArrayViewMut2<'a, T>> {
        let shape = (coefficients.len() / self.count, self.count);
        let all = ArrayViewMut2::from_shape(shape, coefficients).expect("the length was checked");
        cut(all, Axis(1), self.orders.iter().map(Order::len))
    }
}

/// Consecutive pieces of these lengths.
pub(crate) fn cut<T, D: ndarray::Dimension>(
    mut whole: ndarray::ArrayViewMut<'_, T, D>,
    axis: Axis,
    lengths: impl Iterator<Item = usize>,
) -> Vec<ndarray::ArrayViewMut<'_, T, D>> {
    let mut pieces = Vec::new();
    for len in lengths {
        let piece;
        (piece, whole) = whole.split_at(axis, len);
        pieces.push(piece);
    }
    pieces
}
