//! A function and a family that own their data, and so need no table.

use core::fmt;

use crate::function::family::Family;
use crate::function::owned_block::OwnedBlock;
use crate::function::radial::Radial;

/// A [`Radial`] that owns its data. The solver returns one, and `OwnedRadial::from` copies any `Radial` into one, so
/// that it can outlive its table.
///
/// ```
/// use gpsf_runtime::{Error, OwnedRadial, Table};
///
/// fn ground_state(table: Table<'_>) -> Result<OwnedRadial, Error> {
///     Ok(table.basis(1, 10.0)?.family(0)?.radial(0)?.into())
/// }
/// ```
#[derive(Clone)]
pub struct OwnedRadial(OwnedBlock);

/// A [`Family`] that owns its data. The solver returns one, and `OwnedFamily::from` copies any `Family` into one.
#[derive(Clone)]
pub struct OwnedFamily(OwnedBlock);

impl OwnedRadial {
    /// The function, with all of its methods. This takes constant time.
    #[inline]
    pub fn view(&self) -> Radial<'_> {
        self.0.radial(0)
    }
}

impl OwnedFamily {
    /// The family, with all of its methods. This takes constant time.
    #[inline]
    pub fn view(&self) -> Family<'_> {
        self.0.family()
    }
}

impl OwnedBlock {
    /// Its function. It must have exactly one.
    pub fn into_radial(self) -> OwnedRadial {
        assert_eq!(self.len(), 1);
        OwnedRadial(self)
    }

    /// Its functions, whose indices must count from 0. `None` if it has none, since a family is never empty.
    pub fn into_family(self) -> Option<OwnedFamily> {
        assert!(self.indices.iter().copied().eq(0..self.len()));
        (!self.is_empty()).then_some(OwnedFamily(self))
    }
}

impl From<OwnedFamily> for OwnedBlock {
    fn from(family: OwnedFamily) -> Self {
        family.0
    }
}

impl From<Radial<'_>> for OwnedRadial {
    fn from(phi: Radial<'_>) -> Self {
        Self(OwnedBlock::of(&phi))
    }
}

impl From<Family<'_>> for OwnedFamily {
    fn from(family: Family<'_>) -> Self {
        let mut block = OwnedBlock::new(family.key, family.provenance);
        family.radials().for_each(|phi| block.push_copy(&phi));
        Self(block)
    }
}

impl fmt::Debug for OwnedRadial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("OwnedRadial").field(&self.view()).finish()
    }
}

impl fmt::Debug for OwnedFamily {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("OwnedFamily").field(&self.view()).finish()
    }
}
