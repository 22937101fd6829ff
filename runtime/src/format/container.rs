//! The byte layout of a table. `docs/format.md` specifies it; the two change together.
#![allow(missing_docs, reason = "the specification describes every field")]

use bytemuck::{Pod, Zeroable};
use rkyv::{Archive, Serialize, with::InlineAsBox};

use crate::error::Error;

/// The first bytes. The high bit and the line ends catch a transfer in text mode.
pub const MAGIC: [u8; 8] = *b"\x89GPSF\r\n\x1a";
/// The format version that this release writes, and the newest that it reads.
pub const VERSION: u32 = 1;
/// The alignment of the table, and of every section and block in it.
pub const ALIGNMENT: usize = 8;

/// The start of a table.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Header {
    pub magic: [u8; 8],
    pub version: u32,
    pub section_count: u32,
    pub length: u64,
    pub directory_offset: u64,
    pub directory_checksum: u32,
    pub checksum: u32,
}

impl Header {
    /// The header of a table of `length` bytes that ends with `directory`.
    pub fn new(length: u64, directory: &[Section]) -> Self {
        let mut header = Self {
            magic: MAGIC,
            version: VERSION,
            section_count: directory.len() as u32,
            length,
            directory_offset: length - size_of_val(directory) as u64,
            directory_checksum: crc32fast::hash(bytemuck::cast_slice(directory)),
            checksum: 0,
        };
        header.checksum = header.own_checksum();
        header
    }

    /// The checksum of the fields before `checksum`.
    pub fn own_checksum(&self) -> u32 {
        crc32fast::hash(&bytemuck::bytes_of(self)[..core::mem::offset_of!(Self, checksum)])
    }

    /// Reads and checks the header at the start of `bytes`.
    pub fn parse(bytes: &[u8]) -> Result<Self, Error> {
        let rest = bytes.strip_prefix(&MAGIC).ok_or(Error::NotATable)?;
        let short =
            Error::WrongLength { expected: size_of::<Self>() as u64, found: bytes.len() as u64 };
        // The version comes first, since a later one may lay out everything after it differently.
        let version = u32::from_le_bytes(*rest.first_chunk().ok_or(short)?);
        if version != VERSION {
            return Err(Error::UnsupportedVersion { found: version, supported: VERSION });
        }
        let header: Self =
            bytemuck::pod_read_unaligned(bytes.get(..size_of::<Self>()).ok_or(short)?);
        if header.checksum != header.own_checksum() {
            return Err(Error::Damaged { part: "header" });
        }
        Ok(header)
    }

    /// Finds and checks the directory of the table in `bytes`.
    pub(crate) fn directory<'a>(&self, bytes: &'a [u8]) -> Result<&'a [Section], Error> {
        let length = u64::from(self.section_count) * size_of::<Section>() as u64;
        slice(bytes, self.directory_offset, length)
            .and_then(|directory| checked(directory, self.directory_checksum))
            .and_then(|directory| bytemuck::try_cast_slice(directory).ok())
            .ok_or(Error::Damaged { part: "directory" })
    }
}

/// An entry of the directory.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Section {
    pub kind: u16,
    pub flags: u16,
    pub checksum: u32,
    pub offset: u64,
    pub length: u64,
}

impl Section {
    /// The kind that holds an [`Index`].
    pub const INDEX: u16 = 1;
    /// The kind that holds a [`Shard`].
    pub const SHARD: u16 = 2;
    /// The kind that holds each [`RangeEntry`], sorted by `(D, N)`.
    pub const RANGES: u16 = 3;
    /// The flag by which a reader that does not know the kind must refuse the table.
    pub const REQUIRED: u16 = 1;
}

/// Marks a table as one of the parts that a grid was split into.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Shard {
    /// From 1 to `count`.
    pub number: u32,
    pub count: u32,
    /// Checksums that tell grids apart, and solvers that give different bytes.
    pub grid: u32,
    pub solver: u32,
    /// The same fields of every basis entry in the whole table.
    pub min_nu: f64,
    pub flags: u32,
    /// How many families the whole table has.
    pub family_count: u32,
}

/// The bases at fixed bandlimits and their families.
#[derive(Archive, Serialize)]
pub struct Index<'a> {
    /// Sorted by `(D, c)`.
    #[rkyv(with = InlineAsBox)]
    pub bases: &'a [BasisEntry],
    /// The families of each basis in turn, sorted by `N`.
    #[rkyv(with = InlineAsBox)]
    pub families: &'a [FamilyEntry],
}

/// One `(D, c)`.
#[derive(Archive, Serialize, Clone, Copy, Debug)]
pub struct BasisEntry {
    pub bandlimit: f64,
    /// Every stored family holds all its functions with `|ν|` at least this; 0 if cut by a count.
    pub min_nu: f64,
    pub dimension: u32,
    pub flags: u32,
    pub first_family: u32,
    pub family_count: u32,
}

impl BasisEntry {
    /// The flag that says that no order which reaches `min_nu` was left out.
    pub const EVERY_ORDER: u32 = 1;
    /// The flag that says that the coefficients of each family end with a leakage for each function.
    pub const LEAKAGE: u32 = 2;
}

/// One `(D, c, N)`: where its [`Block`] lies, and the length of each array in it.
#[derive(Archive, Serialize, Clone, Copy, Debug)]
pub struct FamilyEntry {
    pub offset: u64,
    pub order: u32,
    pub checksum: u32,
    pub coefficient_count: u32,
    pub function_count: u32,
    pub step_count: u32,
    pub plain_steps: u32,
}

/// One `(D, c, N, n)`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Function {
    /// `χ = chi[0] + chi[1]`, and `chi[0]` is the nearest f64.
    pub chi: [f64; 2],
    /// `γ = (gamma[0] + gamma[1]) · 2^gamma_exponent`.
    pub gamma: [f64; 2],
    /// `Φ(1)`, summed before `h` was rounded. Zero if the function is negligible in the layer.
    pub rim: f64,
    pub gamma_exponent: i32,
    /// Where its band starts among the block's coefficients.
    pub offset: u32,
    /// The `k` of the first stored coefficient.
    pub first: u32,
    pub len: u32,
    /// How many of them `Φ` and `φ` need. The rest matter only to derivatives.
    pub value_len: u32,
    /// Where `1 − r²` is below this, derivatives come from `rim` and not from `h`.
    pub rim_depth: f32,
}

impl Function {
    /// The `k` of the coefficients that values, or derivatives, need.
    #[inline(always)]
    pub(crate) fn terms(&self, derivative: bool) -> core::ops::Range<usize> {
        let first = self.first as usize;
        first..first + if derivative { self.len } else { self.value_len } as usize
    }
}

/// The constants of term `k` of the Clenshaw sum.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Step {
    /// The factor of `h_k`, over the power of two of its run.
    pub scale: f64,
    /// The factors of `g` and of `p`, anchored at the origin and then at the rim.
    pub factors: [[f64; 2]; 2],
}

impl Step {
    /// How many steps share one power of two.
    pub const RUN: usize = 32;
}

/// The arrays of a family, in the order in which they are stored.
#[derive(Clone, Copy)]
pub struct Block<'a> {
    pub coefficients: &'a [f64],
    /// `log₂(1 − |ν|²)` of each function, or empty.
    pub leakages: &'a [f64],
    pub functions: &'a [Function],
    pub steps: &'a [Step],
    /// The power of two of each run of steps.
    pub exponents: &'a [f64],
    /// A sum of at most this many terms stays inside the range of f64.
    pub plain_steps: usize,
}

impl ArchivedFamilyEntry {
    fn array_sizes(&self) -> [u64; 4] {
        let steps = u64::from(self.step_count.to_native());
        [
            u64::from(self.coefficient_count.to_native()) * size_of::<f64>() as u64,
            u64::from(self.function_count.to_native()) * size_of::<Function>() as u64,
            steps * size_of::<Step>() as u64,
            steps.div_ceil(Step::RUN as u64) * size_of::<f64>() as u64,
        ]
    }

    /// The bytes of its block, unread. `None` if they do not lie in `table`.
    pub(crate) fn bytes<'a>(&self, table: &'a [u8]) -> Option<&'a [u8]> {
        slice(table, self.offset.to_native(), self.array_sizes().iter().sum())
    }

    /// Its block. `None` if that is damaged.
    pub(crate) fn block<'a>(&self, table: &'a [u8], has_leakage: bool) -> Option<Block<'a>> {
        let mut rest = checked(self.bytes(table)?, self.checksum.to_native())?;
        let [coefficients, functions, steps, exponents] = self.array_sizes().map(|size| {
            let array;
            (array, rest) = rest.split_at(size as usize);
            array
        });
        let words: &[f64] = bytemuck::try_cast_slice(coefficients).ok()?;
        let extra = if has_leakage { self.function_count.to_native() as usize } else { 0 };
        let (coefficients, leakages) = words.split_at(words.len().checked_sub(extra)?);
        let block = Block {
            coefficients,
            leakages,
            functions: bytemuck::try_cast_slice(functions).ok()?,
            steps: bytemuck::try_cast_slice(steps).ok()?,
            exponents: bytemuck::try_cast_slice(exponents).ok()?,
            plain_steps: self.plain_steps.to_native() as usize,
        };
        block.is_sound().then_some(block)
    }
}

impl Block<'_> {
    /// Whether every function lies inside the arrays.
    pub fn is_sound(&self) -> bool {
        let sound = |f: &Function| {
            let end = |start: u32| u64::from(start) + u64::from(f.len);
            (1..=f.len).contains(&f.value_len)
                && end(f.offset) <= self.coefficients.len() as u64
                && end(f.first) <= self.steps.len() as u64
        };
        self.functions.iter().all(sound)
            && self.exponents.len() == self.steps.len().div_ceil(Step::RUN)
    }
}

/// A part of `table`, if it is inside it and aligned.
pub(crate) fn slice(table: &[u8], offset: u64, length: u64) -> Option<&[u8]> {
    let (offset, length) = (usize::try_from(offset).ok()?, usize::try_from(length).ok()?);
    table.get(offset..)?.get(..length).filter(|_| offset.is_multiple_of(ALIGNMENT))
}

/// `bytes`, if they have this checksum.
pub(crate) fn checked(bytes: &[u8], checksum: u32) -> Option<&[u8]> {
    (crc32fast::hash(bytes) == checksum).then_some(bytes)
}
