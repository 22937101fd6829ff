//! Piecewise fits and stencils, in both precisions, behind one trait.

use std::hint::black_box;

use gpsf::{Error, Pieces, Piecewise, Precision, Profile, Stencil};
use gpsf_numeric::{Slots, best_level};
use gpsf_runtime::internal::{Layout, PiecewiseExt, StencilExt};

use crate::task::Work;

/// What a value costs, in terms of a Clenshaw sum.
const TERMS: usize = 16;
/// The rows of a stencil that are evaluated together, before their padding is dropped.
const ROWS: usize = 64;

/// A fit, which gives a row of numbers for each input. That of a piecewise fit has one.
pub trait Fit<T: Precision>: Sized + Send + Sync + 'static {
    /// What it is made with, apart from a tolerance: a stencil's width.
    type Size: Copy + Send + Sync + 'static;

    /// Fits a profile.
    fn new(profile: Profile<'_>, size: Self::Size, tolerance: f64) -> Result<Self, Error>;

    /// The work of one row with no padding.
    fn work(&self) -> Work {
        Work { inputs: 1, outputs: 1, terms: TERMS }
    }

    /// The length of a row with its padding.
    #[inline(always)]
    fn padded_len(&self) -> usize {
        1
    }

    /// A copy of its polynomials.
    fn polynomials(&self, is_derivative: bool) -> Pieces;

    /// Writes padded rows. If it fails, `rows` is untouched.
    fn fill(&self, is_derivative: bool, inputs: &[T], rows: &mut Slots<T>) -> Result<(), Error>;

    /// Fails unless every input is valid. Only a stencil does more than `fill` will, since its caller may own the output.
    fn check_ahead(&self, _inputs: &[T]) -> Result<(), Error> {
        Ok(())
    }

    /// Writes rows with no padding, for inputs that have passed that check.
    fn fill_unpadded(
        &self,
        is_derivative: bool,
        inputs: &[T],
        rows: &mut Slots<T>,
    ) -> Result<(), Error> {
        self.fill(is_derivative, inputs, rows)
    }

    /// Whether the input with these bits is valid, and its arithmetic can do no more than round or underflow.
    fn is_harmless(bits: u64) -> bool;

    /// Writes the padded row of such an input.
    fn fill_one(&self, is_derivative: bool, input: T, row: &mut Slots<T>);
}

impl<T: Precision> Fit<T> for Piecewise<T> {
    type Size = ();

    fn new(profile: Profile<'_>, (): (), tolerance: f64) -> Result<Self, Error> {
        Self::of(profile, tolerance)
    }

    fn polynomials(&self, is_derivative: bool) -> Pieces {
        if is_derivative { self.derivative_pieces() } else { self.pieces() }
    }

    #[inline(always)]
    fn fill(&self, is_derivative: bool, radii: &[T], values: &mut Slots<T>) -> Result<(), Error> {
        self.fill_slots(best_level(), is_derivative, radii, values)
    }

    #[inline(always)]
    fn is_harmless(bits: u64) -> bool {
        T::from_pattern(bits).size().pattern() <= T::ONE.pattern()
    }

    #[inline(always)]
    fn fill_one(&self, is_derivative: bool, r: T, value: &mut Slots<T>) {
        value.copy(&[if is_derivative { self.derivative(r) } else { self.eval(r) }]);
    }
}

impl<T: Precision> Fit<T> for Stencil<T> {
    type Size = usize;

    fn new(profile: Profile<'_>, width: usize, tolerance: f64) -> Result<Self, Error> {
        profile.stencil(width, tolerance)
    }

    fn work(&self) -> Work {
        Work { inputs: 1, outputs: self.width(), terms: TERMS * self.width() }
    }

    #[inline(always)]
    fn padded_len(&self) -> usize {
        self.stride()
    }

    fn polynomials(&self, is_derivative: bool) -> Pieces {
        if is_derivative { self.derivative_pieces() } else { self.pieces() }
    }

    #[inline(always)]
    fn fill(&self, is_derivative: bool, offsets: &[T], rows: &mut Slots<T>) -> Result<(), Error> {
        self.fill_slots(is_derivative, offsets, rows)
    }

    fn check_ahead(&self, offsets: &[T]) -> Result<(), Error> {
        self.check_offsets(offsets)
    }

    fn fill_unpadded(
        &self,
        is_derivative: bool,
        offsets: &[T],
        rows: &mut Slots<T>,
    ) -> Result<(), Error> {
        let (width, stride) = (self.width(), self.stride());
        let mut buffer = vec![T::ZERO; ROWS.min(offsets.len()) * stride];
        for (first, offsets) in (0..).step_by(ROWS).zip(offsets.chunks(ROWS)) {
            let padded = &mut buffer[..offsets.len() * stride];
            self.fill(is_derivative, offsets, Slots::of(padded))?;
            for (at, padded) in (first..).zip(padded.chunks_exact(stride)) {
                let rest = &mut rows[at * width..];
                if rest.len() < stride {
                    rest[..width].copy(&padded[..width]);
                    continue;
                }
                // Fours are far quicker to copy than any other length. The next row overwrites the padding.
                let fours = rest[..stride].chunks_exact_mut(4).zip(padded.as_chunks::<4>().0);
                fours.for_each(|(to, from)| to.copy(black_box(from)));
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn is_harmless(bits: u64) -> bool {
        // At either end a derivative may be infinite.
        (1..T::ONE.pattern()).contains(&bits)
    }

    #[inline(always)]
    fn fill_one(&self, is_derivative: bool, t: T, row: &mut Slots<T>) {
        self.lone_row(is_derivative, t, row);
    }
}

/// `top`, `span`, `shift` and `first`, for other code to find a piece by. The bits of `top − span · |r|`, shifted right and
/// less `first`, count the pieces from the last.
pub fn locator(fit: &Piecewise, is_derivative: bool) -> (f64, f64, u32, u64) {
    let Layout { span, shift, first, .. } = fit.layouts()[usize::from(is_derivative)];
    (Layout::top(), span, shift, first)
}
