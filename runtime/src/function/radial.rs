//! One radial function, and the ways to evaluate it.

use core::fmt;

use fearless_simd::Level;

use crate::error::Error;
#[cfg(feature = "alloc")]
use crate::fit::piecewise::Piecewise;
use crate::format::container::{Block, Function, Step};
use crate::function::coefficients::Coefficients;
use crate::function::eigenvalues::Eigenvalues;
use crate::function::integral::Integral;
#[cfg(feature = "alloc")]
use crate::numeric::double::Double;
use crate::series::batch;
use crate::series::clenshaw::Series;
use crate::series::lanes::Kernel;
use crate::series::quantity::{Form, Quantity};
use crate::series::radii::{check_length, is_radius};
use crate::series::rim_layer::Rim;
use crate::series::zernike::Zernike;
use crate::space::ball::{Reach, Side, on_points};
#[cfg(feature = "alloc")]
use crate::space::extended::Extended;

/// `(D, c, N)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Key {
    /// `D`.
    pub dimension: usize,
    /// `c`.
    pub bandlimit: f64,
    /// `N`.
    pub order: usize,
}

impl Key {
    /// The polynomials that this family is expanded in.
    pub fn zernike(&self) -> Zernike {
        Zernike::new(self.dimension, self.order)
    }
}

/// The function `Φ` of one `(D, c, N, n)`: a cheap view.
///
/// Radii lie in [−1, 1], and up to 4 ulp past an end counts as that end, since `hypot` can give
/// that. For any other radius, or NaN, a method for one point returns NaN. A method for a batch
/// returns an error with the position of the first such radius, and leaves its output untouched.
///
/// A point costs three multiply-adds a coefficient, and a derivative six. A batch fills the SIMD
/// units, whatever the order of its points, and is many times faster than a loop of single calls.
/// For such a loop, use `piecewise`.
#[derive(Clone, Copy)]
pub struct Radial<'a> {
    key: Key,
    index: usize,
    function: &'a Function,
    log2_leakage: Option<f64>,
    coefficients: &'a [f64],
    steps: &'a [Step],
    exponents: &'a [f64],
    plain_steps: usize,
}

/// The view of the function at `position` in `block`, whose `n` is `index`.
pub fn radial_from_block(key: Key, index: usize, position: usize, block: Block<'_>) -> Radial<'_> {
    let function = &block.functions[position];
    let coefficients = &block.coefficients[function.offset as usize..][..function.len as usize];
    let log2_leakage = block.leakages.get(position).copied();
    let Block { steps, exponents, plain_steps, .. } = block;
    Radial { key, index, function, log2_leakage, coefficients, steps, exponents, plain_steps }
}

/// What the view was made from: its entry, `log₂` of its leakage, and a block with its band as the coefficients.
pub fn parts_of<'a>(radial: &Radial<'a>) -> (Function, Option<f64>, Block<'a>) {
    let Radial { function, log2_leakage, coefficients, steps, exponents, plain_steps, .. } =
        *radial;
    (
        *function,
        log2_leakage,
        Block { coefficients, leakages: &[], functions: &[], steps, exponents, plain_steps },
    )
}

impl<'a> Radial<'a> {
    /// `D`.
    pub fn dimension(&self) -> usize {
        self.key.dimension
    }

    /// `c`.
    pub fn bandlimit(&self) -> f64 {
        self.key.bandlimit
    }

    /// `N`.
    pub fn order(&self) -> usize {
        self.key.order
    }

    /// `n`.
    pub fn index(&self) -> usize {
        self.index
    }

    /// `Φ(r)`.
    pub fn eval(&self, r: f64) -> f64 {
        self.one(Quantity::VALUE, r)
    }

    /// `Φ` at each of `radii`, into `values`, which must be as long.
    pub fn eval_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        eval_at_level(self, best_level(), Quantity::VALUE, radii, values)
    }

    /// `Φ′(r)`.
    pub fn derivative(&self, r: f64) -> f64 {
        self.one(Quantity::DERIVATIVE, r)
    }

    /// `Φ′` at each of `radii`, into `values`, which must be as long.
    pub fn derivative_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        eval_at_level(self, best_level(), Quantity::DERIVATIVE, radii, values)
    }

    /// `φ(r) = |r|^((D−1)/2) Φ(r)`.
    pub fn weighted(&self, r: f64) -> f64 {
        self.one(Quantity::WEIGHTED, r)
    }

    /// `φ` at each of `radii`, into `values`, which must be as long.
    pub fn weighted_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        eval_at_level(self, best_level(), Quantity::WEIGHTED, radii, values)
    }

    /// `φ′(r)`. For `D = 2` and `N = 0` it is infinite at the origin.
    pub fn weighted_derivative(&self, r: f64) -> f64 {
        self.one(Quantity::WEIGHTED_DERIVATIVE, r)
    }

    /// `φ′` at each of `radii`, into `values`, which must be as long.
    pub fn weighted_derivative_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        eval_at_level(self, best_level(), Quantity::WEIGHTED_DERIVATIVE, radii, values)
    }

    /// An approximation that costs the same few nanoseconds a point for any `(D, c, N, n)`, and
    /// whose error is below `tolerance · max|Φ|` everywhere.
    ///
    /// The least tolerance is `3E`, where `E` is the promised error of [`Radial::eval`].
    /// A smaller one, or NaN, is an error that names the least. Building evaluates `Φ` and `Φ′` at
    /// about five points for every 8 bytes of the result.
    ///
    /// ```
    /// # fn spread(phi: gpsf_runtime::Radial<'_>) -> Result<(), gpsf_runtime::Error> {
    /// let fast = phi.piecewise(1e-12)?;
    /// let weights = [-0.6, -0.1, 0.4, 0.9].map(|r| fast.eval(r));
    /// # Ok(()) }
    /// ```
    #[cfg(feature = "alloc")]
    pub fn piecewise(&self, tolerance: f64) -> Result<Piecewise, Error> {
        Piecewise::new(self, tolerance)
    }

    /// `ψ = Φ S` at Cartesian points in the ball, for each of the [`Harmonics`](crate::Harmonics) `S`
    /// of this `D` and `N`.
    ///
    /// `points` has the `D` coordinates of each point in turn, and `values` takes the harmonics of
    /// each in turn. `Φ` is evaluated once a point. A bad point or length leaves `values` untouched.
    ///
    /// ```
    /// # fn on_the_ball(phi: gpsf_runtime::Radial<'_>) -> Result<(), gpsf_runtime::Error> {
    /// let count = gpsf_runtime::Harmonics::new(3, phi.order())?.len();
    /// let mut values = vec![0.0; 2 * count];
    /// phi.ball_into(&[0.1, 0.2, 0.3, 0.0, 0.0, -1.0], &mut values)?;
    /// let (first_point, second_point) = values.split_at(count);
    /// # Ok(()) }
    /// ```
    pub fn ball_into(&self, points: &[f64], values: &mut [f64]) -> Result<(), Error> {
        on_points(self.key, Side::Space, Reach::Ball, points, values, &|r, y| self.eval_into(r, y))
    }

    /// The same for `ψ̃(k) = c^(−D/2) ψ(k / c)`, at frequencies with `|k| ≤ c`.
    ///
    /// It has unit norm on that ball, and `(2π)^(−D/2) ∫_ball exp(i k·x) ψ(x) dx = ν ψ̃(k)`.
    pub fn fourier_side_into(&self, points: &[f64], values: &mut [f64]) -> Result<(), Error> {
        on_points(self.key, Side::Fourier, Reach::Ball, points, values, &|r, y| {
            self.eval_into(r, y)
        })
    }

    /// The Fourier transform of the function cut off at the rim, at each of `frequencies`, into `values`.
    ///
    /// It is the real `F` in `∫_ball exp(i k·x) Φ(|x|) S(x) dx = i^N F(|k|) S(k)`, which is `α Φ(k/c) / i^N`.
    /// So for `D = 1` and `N = 0` it is `∫ cos(kx) Φ(x) dx` over [−1, 1]. Each `|k|` must be at most `c`;
    /// `extended` takes any. The error is that of `Φ`, times `|α|`.
    pub fn fourier_transform_into(
        &self,
        frequencies: &[f64],
        values: &mut [f64],
    ) -> Result<(), Error> {
        check_length(frequencies.len(), values)?;
        Reach::Ball.check(self.key.bandlimit, frequencies.iter().copied())?;
        let alpha = self.eigenvalues().exact_alpha().to_f64();
        self.eval_mapped(Quantity::VALUE, frequencies, values, |k| k / self.key.bandlimit)?;
        values.iter_mut().for_each(|value| *value *= alpha);
        Ok(())
    }

    /// A quantity at the radius that each of `inputs` maps to.
    pub(crate) fn eval_mapped(
        &self,
        quantity: Quantity,
        inputs: &[f64],
        values: &mut [f64],
        map: impl Fn(f64) -> f64,
    ) -> Result<(), Error> {
        let mut radii = [0.0; 384];
        for (inputs, values) in inputs.chunks(radii.len()).zip(values.chunks_mut(radii.len())) {
            radii.iter_mut().zip(inputs).for_each(|(r, &input)| *r = map(input));
            eval_at_level(self, best_level(), quantity, &radii[..inputs.len()], values)?;
        }
        Ok(())
    }

    /// The integral `∫₀^r Φ(t) |t|^(D−1) dt`, as a function of `r`. Its coefficients go in `buffer`, which
    /// must have at least [`Coefficients::end_index`] entries.
    ///
    /// ```
    /// # fn ewald(phi: gpsf_runtime::Radial<'_>) -> Result<(), gpsf_runtime::Error> {
    /// let mut buffer = vec![0.0; phi.coefficients().end_index()];
    /// let integral = phi.integral(&mut buffer)?;
    /// let share_within_a_third = integral.eval(1.0 / 3.0) / integral.eval(1.0);
    /// # Ok(()) }
    /// ```
    pub fn integral<'b>(&self, buffer: &'b mut [f64]) -> Result<Integral<'b>, Error>
    where
        'a: 'b,
    {
        let (least, found) = (self.coefficients().end_index(), buffer.len());
        let buffer = buffer.get_mut(..least).ok_or(Error::ShortBuffer { least, found })?;
        // Derivatives take the whole band.
        Ok(Integral::new(self.key, self.kernel(Quantity::DERIVATIVE).series, buffer))
    }

    /// The function continued outside the ball. Making it takes about a microsecond a coefficient.
    #[cfg(feature = "alloc")]
    pub fn extended(&self) -> Extended<'a> {
        Extended::new(*self)
    }

    /// The expansion of `Φ` in Zernike polynomials.
    pub fn coefficients(&self) -> Coefficients<'a> {
        Coefficients { first: self.function.first as usize, values: self.coefficients }
    }

    /// Writes the expansion of `r Φ′(r)` in the same polynomials, for `k` from 0, into `output`,
    /// whose length must be [`Coefficients::end_index`].
    pub fn r_derivative_coefficients_into(&self, output: &mut [f64]) -> Result<(), Error> {
        self.coefficients().differentiate(self.key.zernike(), self.key.order, output)
    }

    /// `χ`, `γ`, `β`, `α`, `ν` and the leakage.
    pub fn eigenvalues(&self) -> Eigenvalues {
        Eigenvalues::new(self.key, self.function, self.log2_leakage)
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn key(&self) -> Key {
        self.key
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn exact_chi(&self) -> Double {
        Double { hi: self.function.chi[0], lo: self.function.chi[1] }
    }

    #[inline(always)]
    fn kernel(&self, quantity: Quantity) -> Kernel<'a> {
        let h = &self.coefficients[..self.function.terms(quantity.derivative).len()];
        let steps = &self.steps[..self.function.first as usize + h.len()];
        let exponents = (steps.len() > self.plain_steps).then_some(self.exponents);
        Kernel { series: Series { h, steps, exponents }, form: Form::new(self.key, quantity) }
    }

    #[inline(always)]
    pub(crate) fn rim(&self, quantity: Quantity) -> Option<Rim> {
        quantity.derivative.then(|| Rim::new(self.key, self.function, quantity)).flatten()
    }

    #[inline(always)]
    pub(crate) fn one(&self, quantity: Quantity, r: f64) -> f64 {
        if !is_radius(r) {
            return f64::NAN;
        }
        match self.rim(quantity) {
            Some(rim) if rim.covers(r) => rim.derivative(r),
            _ => batch::eval_one(best_level(), &self.kernel(quantity), r),
        }
    }
}

/// The widest SIMD level that the processor has, or without `std`, that the compiler targets.
#[inline(always)]
pub fn best_level() -> Level {
    Level::try_detect().unwrap_or(Level::baseline())
}

/// Evaluates a batch at a chosen SIMD level.
pub fn eval_at_level(
    radial: &Radial<'_>,
    level: Level,
    quantity: Quantity,
    radii: &[f64],
    values: &mut [f64],
) -> Result<(), Error> {
    batch::eval_many(level, &radial.kernel(quantity), radii, values)?;
    if let Some(rim) = radial.rim(quantity) {
        rim.correct(radii, values);
    }
    Ok(())
}

impl fmt::Debug for Radial<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Radial")
            .field("dimension", &self.dimension())
            .field("bandlimit", &self.bandlimit())
            .field("order", &self.order())
            .field("index", &self.index())
            .finish()
    }
}
