//! The one holder of a function's steps along the differential equation, and of its series outside the ball.

use alloc::boxed::Box;
use alloc::vec::Vec;

use gpsf_numeric::{Scaled, Wide};
#[cfg(target_has_atomic = "ptr")]
use once_cell::race::OnceBox;

use crate::error::Error;
use crate::evaluator::Evaluator;
use crate::evaluator::choice::Demand;
use crate::evaluator::region::{Reach, Side};
use crate::function::owned::OwnedRadial;
use crate::function::radial::Radial;
use crate::series::quantity::RadialQuantity;
use crate::shooting::sweeps::Segment;
use crate::space::ball::{gradients_on_points, on_points};
use crate::space::bessel_series::Outside;
use crate::space::products::PointQuantity;
use crate::space::transform::transform;

#[cfg(not(target_has_atomic = "ptr"))]
type OnceBox<T> = core::cell::OnceCell<Box<T>>;

#[derive(Clone)]
enum Held<'a> {
    Borrowed(Radial<'a>),
    Owned(OwnedRadial),
}

/// A function that keeps its steps and its series. Each costs more than solving the function does, and so is made when a
/// point first needs it. That takes no lock, which a forked child could find held.
///
/// Within [`Reach::Ball`] a method gives what [`Radial`] does, and within [`Reach::Space`] what [`Extended`](crate::Extended) does.
#[derive(Clone)]
pub struct Prepared<'a> {
    held: Held<'a>,
    segments: OnceBox<Vec<Segment>>,
    outside: OnceBox<Outside>,
}

impl<'a> From<Radial<'a>> for Prepared<'a> {
    fn from(phi: Radial<'a>) -> Self {
        Self { held: Held::Borrowed(phi), segments: OnceBox::new(), outside: OnceBox::new() }
    }
}

impl From<OwnedRadial> for Prepared<'_> {
    fn from(phi: OwnedRadial) -> Self {
        Self { held: Held::Owned(phi), segments: OnceBox::new(), outside: OnceBox::new() }
    }
}

impl Prepared<'_> {
    /// The function.
    #[inline(always)]
    pub fn view(&self) -> Radial<'_> {
        match &self.held {
            Held::Borrowed(phi) => *phi,
            Held::Owned(phi) => phi.view(),
        }
    }

    pub(crate) fn segments(&self) -> &[Segment] {
        self.segments.get_or_init(|| Box::new(Segment::all(&self.view())))
    }

    pub(crate) fn outside(&self) -> &Outside {
        self.outside.get_or_init(|| Box::new(Outside::new(&self.view())))
    }

    /// Runs `work` on an evaluator for the ball.
    #[inline(always)]
    pub(crate) fn inside<T>(&self, demand: Demand, work: impl FnOnce(&Evaluator<'_>) -> T) -> T {
        let (phi, segments) = (&self.view(), &|| self.segments());
        work(&Evaluator { phi, demand, kept: Some(segments), outside: None })
    }

    /// The same for any reach.
    #[inline(always)]
    fn within<T>(&self, reach: Reach, work: impl FnOnce(&Evaluator<'_>) -> T) -> T {
        match reach {
            Reach::Ball => self.inside(Demand::Absolute, work),
            Reach::Space => self.everywhere(Demand::Relative, work),
        }
    }

    #[inline(always)]
    fn everywhere<T>(&self, demand: Demand, work: impl FnOnce(&Evaluator<'_>) -> T) -> T {
        let (phi, segments, outside) = (&self.view(), &|| self.segments(), &|| self.outside() as _);
        work(&Evaluator { phi, demand, kept: Some(segments), outside: Some(outside) })
    }

    /// A quantity with at most one derivative at one radius. It is NaN if that is not valid.
    #[inline]
    pub fn at(&self, reach: Reach, quantity: RadialQuantity, r: f64) -> f64 {
        self.within(reach, |phi| phi.one(quantity, r))
    }

    /// A quantity at each of `radii`. The series gives no second derivative, so that ends at the rim.
    pub fn quantity_into(
        &self,
        reach: Reach,
        quantity: RadialQuantity,
        radii: &[f64],
        values: &mut [f64],
    ) -> Result<(), Error> {
        let fill_finite = |phi: &Evaluator<'_>| phi.fill_finite(quantity, radii, values);
        match reach {
            Reach::Ball => self.inside(Demand::Absolute, |phi| phi.fill(quantity, radii, values)),
            Reach::Space if quantity.derivatives == 2 => self.inside(Demand::Relative, fill_finite),
            Reach::Space => self.everywhere(Demand::Relative, fill_finite),
        }
    }

    /// A quantity at a valid radius, to relative precision, and with an exponent that f64 may not hold.
    pub fn exactly(&self, quantity: RadialQuantity, r: f64) -> Scaled {
        let reach = if quantity.derivatives == 2 { Reach::Ball } else { Reach::Space };
        self.within(reach, |phi| phi.exactly(quantity, r))
    }

    /// `Φ(1)` as the series has it. That owes nothing to the steps, and so is a check on them.
    pub fn rim_of_the_series(&self) -> Scaled {
        self.outside().rim
    }

    /// Shows `visit` the position of each of `radii`, which must be in [−1, 1], with `Φ` and `Φ′` there to relative precision.
    /// They come in any order.
    pub fn pairs(
        &self,
        radii: &[f64],
        visit: &mut dyn FnMut(usize, [Wide<f64>; 2]),
    ) -> Result<(), Error> {
        self.inside(Demand::Relative, |phi| phi.pairs(radii, visit))
    }

    /// `ψ` or `ψ̃` at Cartesian points, or its gradient, in the layout of [`Radial::ball_into`].
    pub fn psi_into(
        &self,
        (reach, side, wanted): (Reach, Side, PointQuantity),
        points: &[f64],
        output: &mut [f64],
    ) -> Result<(), Error> {
        let fill = if wanted == PointQuantity::Value { on_points } else { gradients_on_points };
        self.within(reach, |phi| fill(phi, side, points, output))
    }

    /// As [`Radial::fourier_transform_into`].
    pub fn fourier_transform_into(
        &self,
        reach: Reach,
        frequencies: &[f64],
        values: &mut [f64],
    ) -> Result<(), Error> {
        self.within(reach, |phi| transform(phi, frequencies, values))
    }

    /// The same at any frequencies: inside the band as for the ball, and outside it as for all of space.
    pub fn fourier_transform_anywhere(
        &self,
        frequencies: &[f64],
        values: &mut [f64],
    ) -> Result<(), Error> {
        self.everywhere(Demand::Absolute, |phi| transform(phi, frequencies, values))
    }
}
