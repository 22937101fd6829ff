//! Lays a table out: blocks as they come, then the index and the directory, and last the header.

use std::io::{self, Seek, Write};

use crc32fast::Hasher;
use gpsf_runtime::internal::Key;
use gpsf_runtime::internal::format::{BasisEntry, Block, FamilyEntry, Header, Index, Section};

use crate::grid::{Grid, Keep};

pub(crate) struct Writer<W> {
    output: W,
    position: u64,
    /// Where the part being written starts, and its checksum so far.
    part: (u64, Hasher),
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
        let mut writer = Self {
            output,
            position: 0,
            part: Default::default(),
            min_nu,
            flags,
            bases: Vec::new(),
            families: Vec::new(),
        };
        // Zeros until the end, so that an unfinished file is no table.
        writer.append(&[&[0; size_of::<Header>()]])?;
        Ok(writer)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.part.1.update(bytes);
        self.position += bytes.len() as u64;
        self.output.write_all(bytes)
    }

    /// Ends a part with `pieces`, and returns its offset and checksum.
    fn append(&mut self, pieces: &[&[u8]]) -> io::Result<(u64, u32)> {
        pieces.iter().try_for_each(|piece| self.write(piece))?;
        let (offset, checksum) = std::mem::replace(&mut self.part, (self.position, Hasher::new()));
        Ok((offset, checksum.finalize()))
    }

    /// Writes coefficients of the next family ahead of it. Its block must then hold only the rest.
    pub fn coefficients(&mut self, coefficients: &[f64]) -> io::Result<()> {
        self.write(bytemuck::cast_slice(coefficients))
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
            coefficient_count: block.functions.iter().map(|function| function.len).sum(),
            function_count: block.functions.len() as u32,
            step_count: block.steps.len() as u32,
            plain_steps: block.plain_steps as u32,
        });
        Ok(())
    }

    /// Completes the table, and returns its number of functions and its length.
    pub fn finish(mut self) -> io::Result<(u64, u64)> {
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
        Ok((
            self.families.iter().map(|family| u64::from(family.function_count)).sum(),
            self.position,
        ))
    }
}
