//! One function, which keeps its steps and its series from call to call.

use gpsf::{Error, Harmonics, OwnedRadial, Radial};
use gpsf_runtime::internal::{
    OwnedBlock, PointQuantity, Prepared, RadialExt, RadialQuantity, Reach, Shaping, Side,
    check_no_weight,
};

use crate::failure::Failure;
use crate::guard::{in_default_float_mode, may_round_freely};
use crate::saved::{Saved, damaged};
use crate::task::{Fill, SLOW, Task, Work};

/// A real number that a function has.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "they are the methods of `Eigenvalues` and `Extended`")]
pub enum Property {
    Chi,
    Gamma,
    Beta,
    AlphaAbs,
    NuAbs,
    Leakage,
    Log10Gamma,
    Log10Nu,
    Log10Leakage,
    RimValue,
    Log10RimValue,
}

/// A function that owns its data.
pub struct RadialObject(Prepared<'static>);

impl From<OwnedRadial> for RadialObject {
    fn from(phi: OwnedRadial) -> Self {
        Self(phi.into())
    }
}

impl Saved for RadialObject {
    fn save(&self) -> Result<Vec<u8>, Failure> {
        OwnedBlock::of(&self.view()).save()
    }

    fn load(bytes: &[u8]) -> Result<Self, Failure> {
        let block = OwnedBlock::load(bytes)?;
        (block.len() == 1).then(|| block.into_radial().into()).ok_or_else(damaged)
    }
}

impl RadialObject {
    /// The function, with its public methods.
    #[inline(always)]
    pub fn view(&self) -> Radial<'_> {
        self.0.view()
    }

    /// One of its numbers. A function with a weight has no leakage.
    pub fn property(&self, property: Property) -> Result<f64, Error> {
        let (phi, values) = (self.view(), self.view().eigenvalues());
        Ok(match property {
            Property::Chi => values.chi(),
            Property::Gamma => values.gamma(),
            Property::Beta => values.beta(),
            Property::AlphaAbs => values.alpha_abs(),
            Property::NuAbs => values.nu_abs(),
            Property::Leakage => check_no_weight(phi.weight()).map(|()| values.leakage())?,
            Property::Log10Gamma => values.log10_gamma(),
            Property::Log10Nu => values.log10_nu(),
            Property::Log10Leakage => {
                check_no_weight(phi.weight()).map(|()| values.log10_leakage())?
            }
            Property::RimValue => phi.rim().to_f64(),
            Property::Log10RimValue => phi.rim().log10(),
        })
    }

    /// Its zeros between 0 and 1.
    pub fn roots(&self) -> Result<Vec<f64>, Error> {
        let mut roots = vec![0.0; self.view().index()];
        self.view().roots_into(&mut roots).map(|()| roots)
    }

    /// A quantity at one radius in the ball, or NaN.
    #[inline]
    pub fn at(&self, quantity: RadialQuantity, r: f64) -> f64 {
        self.0.at(Reach::Ball, quantity, r)
    }

    /// The same in whatever floating-point mode the host has, for `0 < |r| ≤ 1`. It spares the guard where it can.
    #[inline(always)]
    pub fn at_in_any_mode(&self, quantity: RadialQuantity, r: f64) -> f64 {
        // Reading the mode waits for all earlier arithmetic. So a plain sum is set up first, while the last call's is still running.
        let sum = self.view().plain_sum(quantity, r, may_round_freely);
        sum.unwrap_or_else(|| in_default_float_mode(|| self.at(quantity, r)))
    }

    /// The work of one value.
    fn work(&self, reach: Reach) -> Work {
        let terms = self.view().coefficients().end_index() + self.view().order();
        Work {
            inputs: 1,
            outputs: 1,
            terms: if reach == Reach::Ball { terms } else { terms * SLOW },
        }
    }

    fn at_radii<F: Fill>(&self, reach: Reach, fill: F) -> Task<F> {
        Task { work: self.work(reach), fill, fails_only_on_radii: reach == Reach::Ball }
    }

    /// A quantity at radii.
    pub fn quantity(&self, reach: Reach, quantity: RadialQuantity) -> Task<impl Fill> {
        self.at_radii(reach, move |radii, values| {
            self.0.quantity_into(reach, quantity, radii, values)
        })
    }

    /// A profile at radii in the ball.
    pub fn profile(&self, shaping: Shaping) -> Result<Task<impl Fill>, Error> {
        let profile = shaping.of(self.view())?;
        Ok(self.at_radii(Reach::Ball, move |radii, values| profile.eval_into(radii, values)))
    }

    /// The integral from the origin to radii in the ball.
    pub fn integral(&self) -> Task<impl Fill> {
        self.at_radii(Reach::Ball, |radii, values| {
            let mut buffer = vec![0.0; self.view().coefficients().end_index()];
            self.view().integral(&mut buffer)?.eval_into(radii, values)
        })
    }

    /// The Fourier transform at frequencies.
    pub fn fourier_transform(&self, reach: Reach) -> Task<impl Fill> {
        Task::new(self.work(reach), move |k, values| {
            self.0.fourier_transform_into(reach, k, values)
        })
    }

    /// The same at any frequencies, with relative precision only outside the band.
    pub fn fourier_transform_anywhere(&self) -> Task<impl Fill> {
        Task::new(self.work(Reach::Space), |k, values| self.0.fourier_transform_anywhere(k, values))
    }

    /// `ψ` or `ψ̃` at Cartesian points, or its gradient.
    pub fn psi(
        &self,
        reach: Reach,
        side: Side,
        wanted: PointQuantity,
    ) -> Result<Task<impl Fill>, Error> {
        let (inputs, order) = (self.view().dimension(), self.view().order());
        let outputs = Harmonics::new(inputs, order)?.len() * wanted.len(inputs);
        let work = Work { inputs, outputs, terms: self.work(reach).terms + (outputs - 1) * SLOW };
        Ok(Task::new(work, move |points, output| {
            self.0.psi_into((reach, side, wanted), points, output)
        }))
    }
}
