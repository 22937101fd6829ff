//! Finds the index among the sections of a table, and checks it.

use crate::error::Error;
use crate::format::container::{DAMAGED_DIRECTORY, Extent, Header, Section};
use crate::table::catalog::Catalog;

/// The two sections that make a [`Catalog`]. A table may lack either.
#[derive(Clone, Copy)]
pub struct IndexSections {
    families: Option<Section>,
    ranges: Option<Section>,
    has_weights: bool,
    table_length: u64,
}

impl IndexSections {
    /// Walks a directory, and refuses a table that needs a section of an unknown kind.
    pub fn find(header: &Header, directory: &[Section]) -> Result<Self, Error> {
        let mut found =
            Self { families: None, ranges: None, has_weights: false, table_length: header.length };
        for &section in directory {
            if !section.extent().fits(header.length) {
                return Err(DAMAGED_DIRECTORY);
            }
            let slot = match section.kind {
                Section::INDEX => &mut found.families,
                Section::RANGES => &mut found.ranges,
                Section::WEIGHTS => {
                    found.has_weights = true;
                    continue;
                }
                _ if section.flags & Section::REQUIRED == 0 => continue,
                kind => return Err(Error::UnsupportedSection { kind }),
            };
            if slot.replace(section).is_some() || section.length == 0 {
                return Err(DAMAGED_DIRECTORY);
            }
        }
        Ok(found)
    }

    /// Where the bases and their families are listed. It is empty if there are none.
    pub fn families(&self) -> Extent {
        self.families.as_ref().map(Section::extent).unwrap_or_default()
    }

    /// The same for the ranges.
    pub fn ranges(&self) -> Extent {
        self.ranges.as_ref().map(Section::extent).unwrap_or_default()
    }

    /// The catalog in the bytes of those two extents, if it is sound.
    pub fn check<'a>(&self, families: &'a [u8], ranges: &'a [u8]) -> Result<Catalog<'a>, Error> {
        self.families.map_or(Ok(()), |section| section.check(families))?;
        self.ranges.map_or(Ok(()), |section| section.check(ranges))?;
        Catalog::new(families, ranges)
            .filter(|catalog| catalog.is_sound(self.table_length))
            .filter(|catalog| self.has_weights || !catalog.has_weights())
            .ok_or(Error::Damaged { part: "index" })
    }
}
