//! Lays a table out: blocks as they come, then the index and the directory, and last the header.

use std::io::{self, Seek, Write};

use crc32fast::Hasher;
use gpsf_runtime::internal::{
    BasisEntry, Block, FamilyEntry, Header, Index, Key, RangeBlock, RangeEntry, Section, Shard,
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
    pub functions: u32,
    steps: u32,
    plain_steps: u32,
}

pub(crate) struct Writer<W> {
    output: W,
    position: u64,
    /// Where the piece being written starts.
    start: u64,
    /// Its checksum so far.
    checksum: Hasher,
    pub families: Vec<Written>,
}

/// What a table is of.
#[derive(Clone, Copy)]
pub(crate) struct Contents<'a> {
    /// Its families, as a plan orders them.
    pub units: &'a [Unit],
    /// The grid that they are from.
    pub part: &'a Shard,
    pub scope: Scope,
}

/// Whether a table says that it is a shard.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    Whole,
    Shard,
}

/// A summary of the table that was written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// The number of functions in the table.
    pub functions: u64,
    /// The size of the table in bytes.
    pub bytes: u64,
    /// Notes for the user, one sentence each. They report any requested functions that the table omits, and what
    /// happened to any checkpoint.
    pub notes: Vec<String>,
}

/// A block or a section that has been written.
struct Piece {
    offset: u64,
    length: u64,
    checksum: u32,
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
        Ok(Self { output, position, start: position, checksum: Hasher::new(), families })
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.checksum.update(bytes);
        self.position += bytes.len() as u64;
        self.output.write_all(bytes)
    }

    /// Ends a piece with `arrays`.
    fn append(&mut self, arrays: &[&[u8]]) -> io::Result<Piece> {
        arrays.iter().try_for_each(|array| self.write(array))?;
        let offset = std::mem::replace(&mut self.start, self.position);
        let checksum = std::mem::take(&mut self.checksum).finalize();
        Ok(Piece { offset, length: self.position - offset, checksum })
    }

    /// Writes coefficients of the next family ahead of it. Its block must then hold only the rest.
    pub fn coefficients(&mut self, coefficients: &[f64]) -> io::Result<()> {
        self.write(bytemuck::cast_slice(coefficients))
    }

    /// Adds a family that is not empty.
    pub fn family(&mut self, block: Block<'_>) -> io::Result<()> {
        let Piece { length, checksum, .. } = self.append(&block.arrays())?;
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
        let Piece { length, checksum, .. } = self.append(&[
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
        let Piece { offset, length, checksum } = self.append(&[content])?;
        Ok(Section { kind, flags, checksum, offset, length })
    }

    /// Completes the table.
    pub fn finish(&mut self, contents: Contents<'_>) -> io::Result<Summary> {
        let (mut families, mut ranges) = (Vec::new(), Vec::new());
        let mut offset = START;
        for (&Unit { key, low }, written) in contents.units.iter().zip(&self.families) {
            match low {
                None => families.push(written.family_entry(key, offset)),
                Some(low) => ranges.push(written.range_entry(key, low, offset)),
            }
            offset += written.length;
        }
        let index = Index { bases: &basis_entries(contents), families: &families };
        let index = rkyv::to_bytes::<rkyv::rancor::BoxedError>(&index).map_err(io::Error::other)?;

        let mut directory = vec![self.section(Section::INDEX, Section::REQUIRED, &index)?];
        if contents.scope == Scope::Shard {
            directory.push(self.section(Section::SHARD, 0, bytemuck::bytes_of(contents.part))?);
        }
        if !ranges.is_empty() {
            directory.push(self.section(Section::RANGES, 0, bytemuck::cast_slice(&ranges))?);
        }
        if contents.units.iter().any(|unit| unit.key.has_weight()) {
            directory.push(self.section(Section::WEIGHTS, Section::REQUIRED, &[])?);
        }
        self.append(&[bytemuck::cast_slice(&directory)])?;

        self.output.rewind()?;
        self.output.write_all(bytemuck::bytes_of(&Header::new(self.position, &directory)))?;
        self.output.flush()?;
        let functions = self.families.iter().map(|family| u64::from(family.functions)).sum();
        Ok(Summary { functions, bytes: self.position, notes: Vec::new() })
    }
}

impl Written {
    fn family_entry(&self, key: Key, offset: u64) -> FamilyEntry {
        FamilyEntry {
            offset,
            order: key.order as u32,
            checksum: self.checksum,
            coefficient_count: self.coefficients,
            function_count: self.functions,
            step_count: self.steps,
            plain_steps: self.plain_steps,
        }
    }

    fn range_entry(&self, key: Key, low: f64, offset: u64) -> RangeEntry {
        RangeEntry {
            low,
            high: key.bandlimit,
            offset,
            length: self.length,
            dimension: key.dimension as u32,
            order: key.order as u32,
            checksum: self.checksum,
            function_count: self.functions,
            panel_count: self.coefficients,
            step_count: self.steps,
            plain_steps: self.plain_steps,
            twice_weight: (2.0 * key.weight) as u32,
        }
    }
}

/// An entry for each run of families that share a fixed `(μ, D, c)`.
fn basis_entries(Contents { units, part, scope }: Contents<'_>) -> Vec<BasisEntry> {
    let flags = match scope {
        Scope::Whole => part.flags,
        // Other shards may hold some of its orders.
        Scope::Shard => part.flags & !BasisEntry::EVERY_ORDER,
    };
    let keys = Vec::from_iter(units.iter().filter(|unit| unit.low.is_none()).map(|unit| unit.key));
    let mut entries = Vec::new();
    let mut first_family = 0;
    for basis in keys.chunk_by(|x, y| *x == Key { order: x.order, ..*y }) {
        let Key { dimension, bandlimit, weight, .. } = basis[0];
        let flags = match (2.0 * weight) as u32 {
            0 => flags,
            twice => flags & !BasisEntry::LEAKAGE | twice << BasisEntry::WEIGHT_SHIFT,
        };
        let family_count = basis.len() as u32;
        entries.push(BasisEntry {
            bandlimit,
            min_nu: part.min_nu,
            dimension: dimension as u32,
            flags,
            first_family,
            family_count,
        });
        first_family += family_count;
    }
    entries
}
