//! Lays a table out: blocks as they come, then the index and the directory, and last the header.

use std::io::{self, Seek, Write};

use crc32fast::Hasher;
use gpsf_runtime::internal::format::{
    BasisEntry, Block, FamilyEntry, Header, Index, RangeBlock, RangeEntry, Section, Shard,
};
use serde::{Deserialize, Serialize};

use crate::plan::units::Unit;

/// A family whose block has been written.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Written {
    pub length: u64,
    pub checksum: u32,
    /// Or for a range, its panels.
    coefficients: u32,
    functions: u32,
    steps: u32,
    plain_steps: u32,
}

pub(crate) struct Writer<W> {
    output: W,
    position: u64,
    /// Where the part being written starts, and its checksum so far.
    part: (u64, Hasher),
    pub families: Vec<Written>,
}

/// Where the first block starts.
pub(crate) const START: u64 = size_of::<Header>() as u64;

impl<W: Write + Seek> Writer<W> {
    /// Goes on after `families`, whose blocks `output` must hold, with nothing after them.
    pub fn new(mut output: W, families: Vec<Written>) -> io::Result<Self> {
        // Zeros until the end, so that an unfinished file is no table.
        output.rewind()?;
        output.write_all(&[0; START as usize])?;
        let position = START + families.iter().map(|family| family.length).sum::<u64>();
        output.seek(io::SeekFrom::Start(position))?;
        Ok(Self { output, position, part: (position, Hasher::new()), families })
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.part.1.update(bytes);
        self.position += bytes.len() as u64;
        self.output.write_all(bytes)
    }

    /// Ends a part with `pieces`, and returns its offset, length and checksum.
    fn append(&mut self, pieces: &[&[u8]]) -> io::Result<(u64, u64, u32)> {
        pieces.iter().try_for_each(|piece| self.write(piece))?;
        let (offset, checksum) = std::mem::replace(&mut self.part, (self.position, Hasher::new()));
        Ok((offset, self.position - offset, checksum.finalize()))
    }

    /// Writes coefficients of the next family ahead of it. Its block must then hold only the rest.
    pub fn coefficients(&mut self, coefficients: &[f64]) -> io::Result<()> {
        self.write(bytemuck::cast_slice(coefficients))
    }

    /// Adds a family that is not empty.
    pub fn family(&mut self, block: Block<'_>) -> io::Result<()> {
        let (_, length, checksum) = self.append(&arrays(block))?;
        self.families.push(Written {
            length,
            checksum,
            coefficients: block.functions.iter().map(|function| function.len).sum::<u32>()
                + block.leakages.len() as u32,
            functions: block.functions.len() as u32,
            steps: block.steps.len() as u32,
            plain_steps: block.plain_steps as u32,
        });
        Ok(())
    }

    /// Adds a family over a range, likewise.
    pub fn range(&mut self, block: RangeBlock<'_>) -> io::Result<()> {
        let (_, length, checksum) = self.append(&[
            bytemuck::cast_slice(block.series),
            bytemuck::cast_slice(block.panels),
            bytemuck::cast_slice(block.steps),
            bytemuck::cast_slice(block.exponents),
        ])?;
        self.families.push(Written {
            length,
            checksum,
            coefficients: block.panels.len() as u32,
            functions: block.panels.last().map_or(0, |last| last.index + 1),
            steps: block.steps.len() as u32,
            plain_steps: block.plain_steps as u32,
        });
        Ok(())
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }

    fn section(&mut self, kind: u16, flags: u16, content: &[u8]) -> io::Result<Section> {
        let (offset, length, checksum) = self.append(&[content])?;
        Ok(Section { kind, flags, checksum, offset, length })
    }

    /// Completes the table, and returns its number of functions and its length. `units` name the
    /// families, as a plan orders them. `part` says what they are part of, which is stored if `is_shard`.
    pub fn finish(
        mut self,
        units: &[Unit],
        part: &Shard,
        is_shard: bool,
    ) -> io::Result<(u64, u64)> {
        let keys =
            Vec::from_iter(units.iter().filter(|unit| unit.low.is_none()).map(|unit| unit.key));
        let mut bases = Vec::new();
        let mut first_family = 0;
        for basis in keys.chunk_by(|x, y| (x.dimension, x.bandlimit) == (y.dimension, y.bandlimit))
        {
            bases.push(BasisEntry {
                bandlimit: basis[0].bandlimit,
                min_nu: part.min_nu,
                dimension: basis[0].dimension as u32,
                // Other shards may hold some of its orders.
                flags: if is_shard { part.flags & !BasisEntry::EVERY_ORDER } else { part.flags },
                first_family,
                family_count: basis.len() as u32,
            });
            first_family += basis.len() as u32;
        }
        let (mut families, mut ranges, mut offset) = (Vec::new(), Vec::new(), START);
        for (&Unit { key, low }, family) in units.iter().zip(&self.families) {
            let Written {
                length,
                checksum,
                plain_steps,
                functions: function_count,
                steps: step_count,
                ..
            } = *family;
            let (dimension, order) = (key.dimension as u32, key.order as u32);
            match low {
                None => families.push(FamilyEntry {
                    offset,
                    order,
                    checksum,
                    coefficient_count: family.coefficients,
                    function_count,
                    step_count,
                    plain_steps,
                }),
                Some(low) => ranges.push(RangeEntry {
                    low,
                    high: key.bandlimit,
                    offset,
                    length,
                    dimension,
                    order,
                    checksum,
                    function_count,
                    panel_count: family.coefficients,
                    step_count,
                    plain_steps,
                    reserved: 0,
                }),
            }
            offset += length;
        }

        let index = Index { bases: &bases, families: &families };
        let index = rkyv::to_bytes::<rkyv::rancor::BoxedError>(&index).map_err(io::Error::other)?;
        let mut directory = vec![self.section(Section::INDEX, Section::REQUIRED, &index)?];
        if is_shard {
            directory.push(self.section(Section::SHARD, 0, bytemuck::bytes_of(part))?);
        }
        if !ranges.is_empty() {
            directory.push(self.section(Section::RANGES, 0, bytemuck::cast_slice(&ranges))?);
        }
        self.append(&[bytemuck::cast_slice(&directory)])?;
        self.output.rewind()?;
        self.output.write_all(bytemuck::bytes_of(&Header::new(self.position, &directory)))?;
        self.output.flush()?;
        Ok((self.families.iter().map(|family| u64::from(family.functions)).sum(), self.position))
    }
}

/// The bytes of a block.
pub(crate) fn arrays(block: Block<'_>) -> [&[u8]; 5] {
    [
        bytemuck::cast_slice(block.coefficients),
        bytemuck::cast_slice(block.leakages),
        bytemuck::cast_slice(block.functions),
        bytemuck::cast_slice(block.steps),
        bytemuck::cast_slice(block.exponents),
    ]
}
