//! Lays a table out: blocks as they come, then the index and the directory, and last the header.

use std::io::{self, Seek, Write};

use gpsf_runtime::internal::Key;
use gpsf_runtime::internal::format::{BasisEntry, Block, FamilyEntry, Header, Index, Section};

use crate::grid::{Grid, Keep};

pub(crate) struct Writer<W> {
    output: W,
    position: u64,
    /// What every basis entry says about the grid.
    min_nu: f64,
    flags: u32,
    bases: Vec<BasisEntry>,
    families: Vec<FamilyEntry>,
}

impl<W: Write + Seek> Writer<W> {
    pub fn new(output: W, grid: &Grid) -> io::Result<Self> {
        let (min_nu, flags) = match (grid.keep, &grid.orders) {
            (Keep::MinNu(min_nu), None) => (min_nu, BasisEntry::EVERY_ORDER),
            (Keep::MinNu(min_nu), Some(_)) => (min_nu, 0),
            (Keep::Count(_), _) => (0.0, 0),
        };
        let mut writer =
            Self { output, position: 0, min_nu, flags, bases: Vec::new(), families: Vec::new() };
        // Zeros until the end, so that an unfinished file is no table.
        writer.append(&[&[0; size_of::<Header>()]])?;
        Ok(writer)
    }

    /// Writes `parts` in turn, and returns their offset and checksum.
    fn append(&mut self, parts: &[&[u8]]) -> io::Result<(u64, u32)> {
        let (offset, mut checksum) = (self.position, crc32fast::Hasher::new());
        for part in parts {
            checksum.update(part);
            self.output.write_all(part)?;
            self.position += part.len() as u64;
        }
        Ok((offset, checksum.finalize()))
    }

    /// Adds a family that is not empty. Families must come sorted by `(D, c, N)`.
    pub fn family(&mut self, key: Key, block: Block<'_>) -> io::Result<()> {
        let (offset, checksum) = self.append(&[
            bytemuck::cast_slice(block.coefficients),
            bytemuck::cast_slice(block.functions),
            bytemuck::cast_slice(block.steps),
            bytemuck::cast_slice(block.exponents),
        ])?;
        let (dimension, bandlimit) = (key.dimension as u32, key.bandlimit);
        match self.bases.last_mut() {
            Some(basis) if (basis.dimension, basis.bandlimit) == (dimension, bandlimit) => {
                basis.family_count += 1;
            }
            _ => self.bases.push(BasisEntry {
                bandlimit,
                min_nu: self.min_nu,
                dimension,
                flags: self.flags,
                first_family: self.families.len() as u32,
                family_count: 1,
            }),
        }
        self.families.push(FamilyEntry {
            offset,
            order: key.order as u32,
            checksum,
            coefficient_count: block.coefficients.len() as u32,
            function_count: block.functions.len() as u32,
            step_count: block.steps.len() as u32,
            plain_steps: block.plain_steps as u32,
        });
        Ok(())
    }

    /// Completes the table, and returns its length.
    pub fn finish(mut self) -> io::Result<u64> {
        let index = Index { bases: &self.bases, families: &self.families };
        let index = rkyv::to_bytes::<rkyv::rancor::BoxedError>(&index).map_err(io::Error::other)?;
        let (offset, checksum) = self.append(&[&index])?;
        let length = index.len() as u64;
        let directory =
            [Section { kind: Section::INDEX, flags: Section::REQUIRED, checksum, offset, length }];
        self.append(&[bytemuck::cast_slice(&directory)])?;
        self.output.rewind()?;
        self.output.write_all(bytemuck::bytes_of(&Header::new(self.position, &directory)))?;
        self.output.flush()?;
        Ok(self.position)
    }
}
