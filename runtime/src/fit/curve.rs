//! What a fit is fitted to, and how it is sampled.

use alloc::vec;
use core::array::from_fn;

use crate::error::Error;
use crate::function::integral::Integral;
use crate::function::profile::Profile;
use crate::function::radial::Radial;
use crate::function::reference::reference;
use crate::numeric::double::sqrt;
use crate::numeric::real::largest;
use crate::series::quantity::RadialQuantity;
use crate::series::radii::check_radii;
use crate::shooting::inside::Inside;

/// With more terms than this, a Clenshaw sum costs more than a Taylor series does.
const MANY_TERMS: usize = 400;
/// The radii at which the two are compared.
const CHECKS: usize = 64;

/// Which function of a profile a [`Curve`] is.
#[derive(Clone, Copy)]
pub enum CurveKind<'a> {
    /// Its values.
    Value,
    /// Its derivative.
    Derivative,
    /// The integral of `Φ`.
    Integral(Integral<'a>),
}

/// A function on [−1, 1] that is even or odd.
#[derive(Clone, Copy)]
pub struct Curve<'a> {
    sampler: &'a CurveSampler<'a>,
    /// Which function it is.
    pub kind: CurveKind<'a>,
}

/// The source of a profile's samples: Clenshaw sums, or steps along the differential equation.
///
/// Steps cost constant time a sample, so they make a fit of many panels take linear time. With a weight they are the only
/// choice, since Clenshaw sums lose their precision near the rim.
pub struct CurveSampler<'a> {
    profile: Profile<'a>,
    steps: Option<Inside>,
}

/// Radii from the origin to the rim, evenly spaced in their angle.
fn check_points() -> [f64; CHECKS] {
    from_fn(|at| libm::sin(core::f64::consts::FRAC_PI_2 * at as f64 / (CHECKS - 1) as f64))
}

impl<'a> CurveSampler<'a> {
    /// One for some thousands of samples.
    pub fn new(profile: Profile<'a>) -> Self {
        Self { profile, steps: profile.phi.key.has_weight().then(|| Inside::new(&profile.phi)) }
    }

    /// One for as many samples as a piecewise fit to `tolerance` takes.
    pub fn for_panels(profile: Profile<'a>, tolerance: f64) -> Result<Self, Error> {
        let phi = profile.phi;
        if phi.key.has_weight() || phi.coefficients().end_index() <= MANY_TERMS {
            return Ok(Self::new(profile));
        }
        // The promise of the steps is ten times looser than that of the sums, so they must show that they are good enough.
        let (stepped, summed) =
            (Self { profile, steps: Some(Inside::new(&phi)) }, Self::new(profile));
        for kind in [CurveKind::Value, CurveKind::Derivative] {
            let allowed = tolerance.max(summed.curve(kind).least_tolerance()) / 8.0;
            let (distance, top) = stepped.distance_from_sums(kind)?;
            let is_close = distance <= allowed * top;
            if !is_close {
                return Ok(summed);
            }
        }
        Ok(stepped)
    }

    /// One of its functions.
    pub fn curve(&'a self, kind: CurveKind<'a>) -> Curve<'a> {
        Curve { sampler: self, kind }
    }

    /// How far its samples are from those of Clenshaw sums at a few radii, and the largest of them.
    fn distance_from_sums(&self, kind: CurveKind<'a>) -> Result<(f64, f64), Error> {
        let (radii, mut ours, mut sums) = (check_points(), [0.0; CHECKS], [0.0; CHECKS]);
        self.curve(kind).sample(&radii, &mut ours)?;
        Self { profile: self.profile, steps: None }.curve(kind).sample(&radii, &mut sums)?;
        Ok((largest(ours.iter().zip(sums).map(|(ours, sum)| ours - sum)), largest(ours)))
    }
}

impl<'a> Curve<'a> {
    /// The function that it comes from.
    pub fn radial(&self) -> Radial<'a> {
        self.sampler.profile.phi
    }

    /// Its values. It is an error if one is infinite.
    pub fn sample(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        let CurveSampler { profile, steps } = self.sampler;
        match (self.kind, steps) {
            (CurveKind::Derivative, _) if profile.halves() == 1 => {
                return Err(Error::InfiniteSlope);
            }
            (CurveKind::Value, None) => profile.eval_into(radii, values)?,
            (CurveKind::Derivative, None) => profile.derivative_into(radii, values)?,
            (CurveKind::Integral(integral), _) => integral.eval_into(radii, values)?,
            (CurveKind::Value, Some(steps)) => {
                check_radii(radii)?;
                steps.fill(RadialQuantity::VALUE, radii, values);
                values
                    .iter_mut()
                    .zip(radii)
                    .for_each(|(value, &r)| *value = profile.value_from(r, *value));
            }
            (CurveKind::Derivative, Some(steps)) => {
                check_radii(radii)?;
                steps.fill(RadialQuantity::DERIVATIVE, radii, values);
                // Only the derivative of a tapered function needs `Φ` too.
                let mut plain = vec![0.0; radii.len()];
                if profile.halves() > 0 {
                    steps.fill(RadialQuantity::VALUE, radii, &mut plain);
                }
                for ((slope, &r), value) in values.iter_mut().zip(radii).zip(plain) {
                    *slope = profile.slope_from(r, value, *slope);
                }
            }
        }
        match values.iter().position(|value| value.is_infinite()) {
            Some(index) => Err(Error::Overflow { index, radius: radii[index] }),
            None => Ok(()),
        }
    }

    /// Whether it changes sign with `r`.
    pub fn is_odd(&self) -> bool {
        (self.radial().order() % 2 == 1) == matches!(self.kind, CurveKind::Value)
    }

    /// The whole part of the power of `1 − r²` that it has as a factor.
    pub fn taper_degree(&self) -> usize {
        self.sampler.profile.halves() as usize / 2
    }

    /// The error of a sample, over the largest value.
    pub fn noise(&self) -> f64 {
        let phi = self.radial();
        let budget = phi.key.error_budget(phi.index());
        match self.kind {
            CurveKind::Value if phi.key.has_weight() => 3.0 * budget,
            CurveKind::Value => budget,
            CurveKind::Integral(integral) if phi.key.has_weight() => {
                10.0 * budget + self.noise_of_weight(integral)
            }
            _ => 10.0 * budget,
        }
    }

    /// An integral comes from the coefficients, and so has the error that a Clenshaw sum has near the rim.
    fn noise_of_weight(&self, integral: Integral<'_>) -> f64 {
        let top = largest(check_points().map(|r| integral.eval(r)));
        let rim = self
            .sampler
            .steps
            .as_ref()
            .map_or(0.0, |steps| steps.eval(RadialQuantity::VALUE, 1.0).to_f64());
        let summed = reference(&self.radial(), RadialQuantity::VALUE, 1.0);
        ((summed - rim).abs() / top).min(1.0)
    }

    /// The least tolerance that its samples can show to be met.
    pub fn least_tolerance(&self) -> f64 {
        3.0 * self.noise()
    }

    /// About how many pieces it takes to resolve the zeros, and the widths of the ground state, of `r^N` and of the weight.
    pub fn features(&self) -> usize {
        let phi = self.radial();
        phi.index()
            + sqrt(phi.bandlimit() + phi.order() as f64) as usize
            + 2
            + phi.weight() as usize
    }
}
