//! `ψ` at Cartesian points: a radial factor, times each harmonic.

use gpsf_numeric::best_level;

use crate::error::Error;
use crate::evaluator::Evaluator;
use crate::evaluator::choice::Demand;
use crate::evaluator::region::{Side, radius_of};
use crate::function::radial::Radial;
use crate::series::quantity::RadialQuantity;
use crate::space::harmonics::Harmonics;
use crate::space::products::{CHUNK, PointQuantity, divide_by_radii};

impl Radial<'_> {
    /// `ψ = Φ S` at Cartesian points in the ball, for each of the [`Harmonics`] `S`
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
        on_points(&Evaluator::new(self, Demand::Absolute), Side::Space, points, values)
    }

    /// The Cartesian gradient of each `ψ` of [`Radial::ball_into`]. `gradients` takes `D` components for each of its values.
    /// It is accurate at the origin and on the axes too.
    pub fn ball_gradient_into(&self, points: &[f64], gradients: &mut [f64]) -> Result<(), Error> {
        gradients_on_points(&Evaluator::new(self, Demand::Absolute), Side::Space, points, gradients)
    }

    /// The same for `ψ̃(k) = c^(−D/2) ψ(k / c)`, at frequencies with `|k| ≤ c`.
    ///
    /// It has unit norm on that ball, and `(2π)^(−D/2) ∫_ball exp(i k·x) ψ(x) dx = ν ψ̃(k)`.
    pub fn fourier_side_into(&self, points: &[f64], values: &mut [f64]) -> Result<(), Error> {
        on_points(&Evaluator::new(self, Demand::Absolute), Side::Fourier, points, values)
    }
}

/// Checks a call, and gives `fill` each chunk of its points, with their radii over the unit of `side`, and their output.
/// `fill` says whether a result might have overflowed.
fn in_chunks(
    (evaluator, side, wanted): (&Evaluator<'_>, Side, PointQuantity),
    points: &[f64],
    output: &mut [f64],
    fill: impl Fn(&Harmonics, &[f64], &[f64], &mut [f64]) -> Result<bool, Error>,
) -> Result<(), Error> {
    let key = evaluator.phi.key;
    let (harmonics, dimension) = (Harmonics::new(key.dimension, key.order)?, key.dimension);
    harmonics.check_lengths(wanted, points, output)?;
    let (unit, each) = (side.unit(key.bandlimit), harmonics.len() * wanted.len(dimension));
    evaluator.reach().check(unit, points.chunks(dimension).map(radius_of))?;

    let chunks = points.chunks(CHUNK * dimension).zip(output.chunks_mut(CHUNK * each));
    for (chunk, (points, output)) in chunks.enumerate() {
        let radii = &mut [0.0; CHUNK][..points.len() / dimension];
        radii.iter_mut().zip(points.chunks(dimension)).for_each(|(r, x)| *r = radius_of(x) / unit);
        if fill(&harmonics, points, radii, output)?
            && let Some(at) = output.iter().position(|y| !y.is_finite())
        {
            return Err(Error::Overflow {
                index: chunk * CHUNK + at / each,
                radius: radii[at / each] * unit,
            });
        }
    }
    Ok(())
}

/// Writes a quantity at each radius into `factors`, times a power of the unit of `side`. Says whether its product with a harmonic might overflow.
fn scaled(
    evaluator: &Evaluator<'_>,
    (quantity, side): (RadialQuantity, Side),
    power: f64,
    radii: &[f64],
    factors: &mut [f64],
) -> Result<bool, Error> {
    evaluator.fill(quantity, radii, factors)?;
    let scale = libm::pow(side.unit(evaluator.phi.bandlimit()), power);
    factors.iter_mut().for_each(|factor| *factor *= scale);
    // No harmonic reaches 1e30.
    Ok(factors.iter().any(|factor| factor.abs() > 1e270))
}

pub(crate) fn on_points(
    evaluator: &Evaluator<'_>,
    side: Side,
    points: &[f64],
    values: &mut [f64],
) -> Result<(), Error> {
    let power = -(evaluator.phi.dimension() as f64) / 2.0;
    in_chunks(
        (evaluator, side, PointQuantity::Value),
        points,
        values,
        |harmonics, points, radii, values| {
            let factors = &mut [0.0; CHUNK][..radii.len()];
            let is_large = scaled(evaluator, (RadialQuantity::VALUE, side), power, radii, factors)?;
            harmonics.fill(best_level(), points, factors, values);
            Ok(is_large)
        },
    )
}

pub(crate) fn gradients_on_points(
    evaluator: &Evaluator<'_>,
    side: Side,
    points: &[f64],
    gradients: &mut [f64],
) -> Result<(), Error> {
    let power = -(evaluator.phi.dimension() as f64) / 2.0 - 1.0;
    in_chunks(
        (evaluator, side, PointQuantity::Gradient),
        points,
        gradients,
        |harmonics, points, radii, gradients| {
            let (values, slopes) =
                (&mut [0.0; CHUNK][..radii.len()], &mut [0.0; CHUNK][..radii.len()]);
            scaled(evaluator, (RadialQuantity::VALUE, side), power, radii, values)?;
            scaled(evaluator, (RadialQuantity::DERIVATIVE, side), power, radii, slopes)?;
            divide_by_radii(harmonics.order, radii, values, slopes);
            harmonics.fill_gradients(points, [slopes, values], gradients);
            Ok(true)
        },
    )
}
