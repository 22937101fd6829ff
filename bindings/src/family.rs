//! The functions of one order, evaluated together.

use gpsf::{Error, Family, OwnedFamily, OwnedRadial};
use gpsf_numeric::{Slots, best_level};
use gpsf_runtime::internal::{FamilyExt, OwnedBlock, RadialQuantity, check_radii};

use crate::failure::Failure;
use crate::radial::RadialObject;
use crate::saved::{Saved, damaged};
use crate::task::Work;

/// A family that owns its data.
pub struct FamilyObject(OwnedBlock);

impl From<OwnedFamily> for FamilyObject {
    fn from(family: OwnedFamily) -> Self {
        Self(family.into())
    }
}

impl Saved for FamilyObject {
    fn save(&self) -> Result<Vec<u8>, Failure> {
        self.0.save()
    }

    fn load(bytes: &[u8]) -> Result<Self, Failure> {
        let block = OwnedBlock::load(bytes)?;
        (block.indices[0] == 0).then_some(Self(block)).ok_or_else(damaged)
    }
}

impl FamilyObject {
    /// The family, with its public methods.
    pub fn view(&self) -> Family<'_> {
        self.0.family()
    }

    /// A copy of one function.
    pub fn radial(&self, index: usize) -> Result<RadialObject, Error> {
        Ok(OwnedRadial::from(self.view().radial(index)?).into())
    }

    /// The work of one radius.
    pub fn work(&self) -> Work {
        // A coefficient costs one FMA, where a term of a Clenshaw sum costs three.
        Work {
            inputs: 1,
            outputs: self.0.len(),
            terms: self.0.coefficients.len() / 3 + self.0.steps.len(),
        }
    }

    /// Fills a row for each function, together or one by one, whichever is quicker.
    pub fn rows_into(
        &self,
        quantity: RadialQuantity,
        radii: &[f64],
        rows: &mut [f64],
    ) -> Result<(), Error> {
        self.0.rows_into(quantity, radii, rows)
    }

    /// Fills a row for each of the first `count` functions, together. If it fails, `rows` is untouched.
    pub fn leading_rows(
        &self,
        quantity: RadialQuantity,
        count: usize,
        radii: &[f64],
        rows: &mut Slots<f64>,
    ) -> Result<(), Error> {
        let fill = |radii, rows: &mut [f64]| {
            self.view().rows_at_level(best_level(), quantity, 0..count, radii, rows)
        };
        // Whatever can fail does so before the rows are cleared. With no radii, only the count can.
        fill(&[], &mut [])?;
        check_radii(radii)?;
        fill(radii, rows.zeroed())
    }
}
