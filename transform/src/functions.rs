//! The span that a basis keeps, and its coefficients as arrays.

use std::sync::atomic::{AtomicUsize, Ordering};

use gpsf_generator::internal::SolverExt;
use gpsf_generator::{Error as SolveError, Solver};
use gpsf_numeric::{bessel, zeros};
use gpsf_runtime::internal::SpanExt;
pub(crate) use gpsf_runtime::internal::SpanOrder as Order;
use gpsf_runtime::{Eigenvalues, Span};
use ndarray::{Array2, ArrayView2, ArrayViewMut2, Axis};

use crate::algebra::memory::check_room;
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

pub(crate) struct Functions {
    pub shape: Shape,
    pub size: usize,
    pub bandlimit: f64,
    pub truncation: f64,
    pub span: Span,
    /// Its length.
    pub count: usize,
}

impl Shape {
    pub(crate) fn dimension(self) -> usize {
        if self == Self::Disk { 2 } else { 3 }
    }
}

/// A row for each radial function of an order.
pub(crate) fn values_at(order: &Order, radii: &[f64]) -> Result<Array2<f64>, Error> {
    let mut values = zeros(order.count * radii.len())?;
    order.solved.family().eval_into(..order.count, radii, &mut values).map_err(Error::failed)?;
    Array2::from_shape_vec((order.count, radii.len()), values).map_err(Error::failed)
}

/// From a row for each item to a row for each item and harmonic, with a column for each `n`.
pub(crate) fn by_harmonic<T: Copy>(order: &Order, items: ArrayView2<'_, T>) -> Array2<T> {
    let shape = (items.nrows() * order.harmonics, order.count);
    let mut rows = Vec::with_capacity(shape.0 * shape.1);
    for item in items.rows() {
        let item = item.to_slice().expect("the coefficients of an item are contiguous");
        for harmonic in 0..order.harmonics {
            rows.extend(item.chunks_exact(order.harmonics).map(|function| function[harmonic]));
        }
    }
    Array2::from_shape_vec(shape, rows).expect("each function has every harmonic")
}

/// The way back, through `convert`.
pub(crate) fn by_item<T: Copy, U>(
    order: &Order,
    rows: ArrayView2<'_, T>,
    mut items: ArrayViewMut2<'_, U>,
    convert: impl Fn(T) -> U,
) {
    for (at, row) in rows.rows().into_iter().enumerate() {
        let (item, harmonic) = (items.row_mut(at / order.harmonics), at % order.harmonics);
        let item = item.into_slice().expect("the coefficients of an item are contiguous");
        for (n, function) in item.chunks_exact_mut(order.harmonics).enumerate() {
            function[harmonic] = convert(row[n]);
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

        let is_kept = |values: Eigenvalues| values.nu_abs() > truncation * values.leakage().sqrt();
        let started = AtomicUsize::new(0);
        let go_on = |orders| {
            watch.done(started.fetch_add(1, Ordering::Relaxed) as f64 / orders as f64).is_ok()
        };
        let span =
            Solver::new(dimension, bandlimit).span_where(least_nu(truncation), &is_kept, &go_on);
        let span = span.map_err(|error| match error {
            SolveError::Runtime(gpsf_runtime::Error::EmptySpan { .. }) => Error::Invalid(format!(
                "no function of the bandlimit {bandlimit:?} passes the truncation {truncation:?}; give a smaller truncation"
            )),
            SolveError::Runtime(gpsf_runtime::Error::OutOfMemory { bytes, .. }) => Error::OutOfMemory { bytes },
            error => Error::failed(error),
        })?;
        Ok(Self { shape, size, bandlimit, truncation, count: span.len(), span })
    }

    pub fn orders(&self) -> &[Order] {
        self.span.orders()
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
        cut(all, Axis(1), self.orders().iter().map(Order::len))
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
