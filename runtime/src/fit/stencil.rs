//! All the weights that a point gives to the cells of a grid, in one step.

use core::fmt;

use fearless_simd::Level;
use gpsf_numeric::{Slots, best_level};

use crate::error::Error;
use crate::fit::cells::Sampled;
use crate::fit::curve::{Curve, CurveSampler};
use crate::fit::pieces::Pieces;
use crate::fit::precision::Precision;
use crate::fit::rows::Rows;
use crate::fit::tolerance::with_derivative;
use crate::function::radial::Radial;
use crate::quantities::profile::Profile;

/// A function at `w` equally spaced points that move together, from [`Radial::stencil`]. It owns its data.
///
/// For an offset `t` in [0, 1], weight `j` is `Φ(−1 + 2(j + t)/w)`, within `tolerance · max|Φ|`. The same goes for `Φ′`,
/// within `tolerance · max|Φ′|`, or `30 E · max|Φ′|` if that is more. With a weight and no taper, both bounds also
/// hold once the function and its error are multiplied by `(1 − r²)^(μ/2)`.
///
/// Evaluating allocates nothing, and a row has the same bits alone and in a batch.
#[derive(Clone)]
pub struct Stencil<T: Precision = f64> {
    value: Rows<T>,
    slope: Rows<T>,
}

impl Radial<'_> {
    /// The function as a kernel that spreads points onto a grid, or reads them from one, over `width` cells: from 2 to 32.
    ///
    /// A tolerance that this width and precision cannot reach is an error that names the least. A stencil suits a function
    /// with at most a few zeros to a cell.
    ///
    /// ```
    /// # fn spread(phi: gpsf_runtime::Radial<'_>, grid: &mut [f64], x: f64) -> Result<(), gpsf_runtime::Error> {
    /// let stencil = phi.stencil::<f64>(13, 1e-12)?;
    /// let mut row = vec![0.0; stencil.stride()];
    ///
    /// // With x in cells, the kernel reaches from x − 6.5 to x + 6.5.
    /// let first = (x - 6.5).ceil();
    /// stencil.eval_into(&[first - (x - 6.5)], &mut row)?;
    /// for (cell, weight) in grid[first as usize..].iter_mut().zip(&row[..13]) {
    ///     *cell += weight;
    /// }
    /// # Ok(()) }
    /// ```
    pub fn stencil<T: Precision>(&self, width: usize, tolerance: f64) -> Result<Stencil<T>, Error> {
        self.profile().stencil(width, tolerance)
    }
}

impl Profile<'_> {
    /// [`Radial::stencil`] for this profile. The tolerance is relative to its own largest value.
    ///
    /// If `μ` is not whole, the two outer cells of a tapered function are polynomials times a square root, and reach the same
    /// tolerances. Only for `μ = ½` is the derivative infinite at the rim. Its bound then holds once the weights of those two
    /// cells are multiplied by `√t` and `√(1 − t)`.
    pub fn stencil<T: Precision>(&self, width: usize, tolerance: f64) -> Result<Stencil<T>, Error> {
        let fit = |curve: &Curve<'_>, tolerance| Sampled::new(curve, width)?.fit::<T>(tolerance);
        let cells = with_derivative(&CurveSampler::new(*self, None), tolerance, fit)?;
        let [value, slope] = cells.map(|cells| Rows::new(cells, best_level()));
        Ok(Stencil { value, slope })
    }
}

impl<T: Precision> Stencil<T> {
    /// `w`: the weights in a row.
    #[inline]
    pub fn width(&self) -> usize {
        self.value.cells.width
    }

    /// The distance between rows: `w` rounded up to a multiple of 4. The padding is written as zeros.
    #[inline]
    pub fn stride(&self) -> usize {
        self.value.stride
    }

    /// A row of `Φ` for each of `offsets`, into `weights`, whose length must be [`stride`](Self::stride) times theirs.
    ///
    /// A call for one offset is quick too. An offset outside [0, 1], or NaN, is an error, and `weights` is then untouched.
    #[inline(always)]
    pub fn eval_into(&self, offsets: &[T], weights: &mut [T]) -> Result<(), Error> {
        self.value.eval_into(offsets, Slots::of(weights))
    }

    /// The same for `Φ′`, the derivative in `r`. That in `t` is `2/w` times as much.
    #[inline(always)]
    pub fn derivative_into(&self, offsets: &[T], weights: &mut [T]) -> Result<(), Error> {
        self.slope.eval_into(offsets, Slots::of(weights))
    }

    /// A copy of the polynomials of `Φ`, for use in other code.
    pub fn pieces(&self) -> Pieces {
        Pieces::of_cells(&self.value.cells)
    }

    /// Those of `Φ′`.
    pub fn derivative_pieces(&self) -> Pieces {
        Pieces::of_cells(&self.slope.cells)
    }
}

/// What the bindings, the tests and the benchmarks need of a [`Stencil`].
pub trait StencilExt<T> {
    /// Evaluates rows of `Φ` or of `Φ′`, into output that may be uninitialised.
    fn fill_slots(
        &self,
        is_derivative: bool,
        offsets: &[T],
        weights: &mut Slots<T>,
    ) -> Result<(), Error>;

    /// Fails as an evaluator would, unless every offset is valid.
    fn check_offsets(&self, offsets: &[T]) -> Result<(), Error>;

    /// One row of `Φ` or of `Φ′`, with no check: `t` must be in [0, 1], and `row` must have the stride.
    fn lone_row(&self, is_derivative: bool, t: T, row: &mut Slots<T>);

    /// The same stencil, held to a SIMD level.
    fn at_level(&self, level: Level) -> Self;
}

impl<T: Precision> StencilExt<T> for Stencil<T> {
    #[inline(always)]
    fn fill_slots(
        &self,
        is_derivative: bool,
        offsets: &[T],
        weights: &mut Slots<T>,
    ) -> Result<(), Error> {
        if is_derivative { &self.slope } else { &self.value }.eval_into(offsets, weights)
    }

    fn check_offsets(&self, offsets: &[T]) -> Result<(), Error> {
        self.value.check_offsets(offsets)
    }

    #[inline(always)]
    fn lone_row(&self, is_derivative: bool, t: T, row: &mut Slots<T>) {
        let rows = if is_derivative { &self.slope } else { &self.value };
        (rows.alone)(rows, t.pattern(), row);
    }

    fn at_level(&self, level: Level) -> Self {
        let [value, slope] =
            [&self.value, &self.slope].map(|rows| Rows::new(rows.cells.clone(), level));
        Self { value, slope }
    }
}

impl<T: Precision> fmt::Debug for Stencil<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stencil").field("width", &self.width()).finish_non_exhaustive()
    }
}
