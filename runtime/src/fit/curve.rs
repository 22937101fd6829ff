//! What a fit is fitted to, and how it is sampled.

use gpsf_numeric::sqrt;

use crate::error::Error;
use crate::evaluator::choice::{Demand, demand_of_fit};
use crate::fit::root::Root;
use crate::fit::scale::Scale;
use crate::function::radial::Radial;
use crate::quantities::integral::Integral;
use crate::quantities::profile::Profile;
use crate::space::prepared::Prepared;

/// Which function of a profile a [`Curve`] is.
#[derive(Clone, Copy)]
pub enum CurveKind<'a> {
    /// Its values.
    Value,
    /// Its derivative.
    Derivative,
    /// The integral of `Φ`.
    Integral(&'a Integral<'a>),
}

/// A function on [−1, 1] that is even or odd.
#[derive(Clone, Copy)]
pub struct Curve<'a> {
    sampler: &'a CurveSampler<'a>,
    /// Which function it is.
    pub kind: CurveKind<'a>,
    /// What a stencil takes out of it.
    pub root: Root,
}

/// The source of a profile's samples.
pub struct CurveSampler<'a> {
    profile: Profile<'a>,
    demand: Demand,
    phi: Prepared<'a>,
}

impl<'a> CurveSampler<'a> {
    /// One for some thousands of samples, or for as many as a piecewise fit to a tolerance takes.
    pub fn new(profile: Profile<'a>, piecewise_tolerance: Option<f64>) -> Self {
        let relative = Self { profile, demand: Demand::Relative, phi: profile.phi.into() };
        let allowed = piecewise_tolerance.map(|tolerance| {
            [CurveKind::Value, CurveKind::Derivative]
                .map(|kind| tolerance.max(relative.curve(kind).least_tolerance()) / 8.0)
        });
        let demand = relative.phi.inside(Demand::Relative, |phi| demand_of_fit(phi, allowed));
        Self { demand, ..relative }
    }

    /// One of its functions.
    pub fn curve(&'a self, kind: CurveKind<'a>) -> Curve<'a> {
        let root = match (self.profile.halves(), kind) {
            (1, CurveKind::Derivative) => Root::Divisor,
            (halves, _) if halves % 2 == 1 => Root::Factor,
            _ => Root::Absent,
        };
        Curve { sampler: self, kind, root }
    }
}

impl<'a> Curve<'a> {
    /// The function that it comes from.
    pub fn radial(&self) -> Radial<'a> {
        self.sampler.profile.phi
    }

    /// Its values. It is an error if one is infinite.
    pub fn sample(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.sample_without(Root::Absent, radii, values)
    }

    /// What the polynomials of a stencil stand for: its values, less the root in the outer cells. `is_outer` takes a position.
    pub fn sample_cells(
        &self,
        width: usize,
        is_outer: impl Fn(usize) -> bool,
        radii: &[f64],
        values: &mut [f64],
    ) -> Result<(), Error> {
        self.sample_without(self.root, radii, values)?;
        for (at, (value, r)) in values.iter_mut().zip(radii).enumerate() {
            // In the first cell, 1 − |r| is 2t/w.
            let depth = if is_outer(at) { 2.0 / width as f64 } else { 1.0 - r.abs() };
            *value = self.root.apply(*value, depth * (1.0 + r.abs()));
        }
        Ok(())
    }

    /// Its values without the factor or the divisor `√(1 − r²)`.
    fn sample_without(&self, root: Root, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        let mut profile = self.sampler.profile;
        profile.roots_removed = root as i32;
        self.sampler.phi.inside(self.sampler.demand, |phi| match self.kind {
            CurveKind::Derivative if profile.halves() == 1 && root == Root::Absent => {
                Err(Error::InfiniteSlope)
            }
            CurveKind::Derivative => profile.slopes_by(phi, radii, values),
            CurveKind::Value => profile.values_by(phi, radii, values),
            CurveKind::Integral(integral) => integral.eval_into(radii, values),
        })?;
        match values.iter().position(|value| !value.is_finite()) {
            Some(index) => Err(Error::Overflow { index, radius: radii[index] }),
            None => Ok(()),
        }
    }

    /// What its errors are measured against, before any sample has been seen. A taper leaves nothing for a weight to hide.
    pub fn scale(&self) -> Scale {
        Scale::new(if self.sampler.profile.halves() > 0 { 0.0 } else { self.radial().weight() })
    }

    /// Whether it changes sign with `r`.
    pub fn is_odd(&self) -> bool {
        (self.radial().order() % 2 == 1) == matches!(self.kind, CurveKind::Value)
    }

    /// The whole part of the power of `1 − r²` that it has as a factor.
    pub fn taper_degree(&self) -> usize {
        self.sampler.profile.halves() as usize / 2
    }

    /// The error of a sample, over its scale.
    pub fn noise(&self) -> f64 {
        let phi = self.radial();
        let budget = phi.key.error_budget(phi.index());
        match self.kind {
            CurveKind::Value if phi.key.has_weight() => 3.0 * budget,
            CurveKind::Value => budget,
            _ => 10.0 * budget,
        }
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
