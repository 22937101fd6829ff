//! The frame of a table: its header, and its directory of sections.
#![allow(missing_docs, reason = "the specification describes every field")]

use bytemuck::{Pod, Zeroable};

use crate::error::Error;

/// The first bytes. The high bit and the line ends catch a transfer in text mode.
pub const MAGIC: [u8; 8] = *b"\x89GPSF\r\n\x1a";
/// The format version that this release writes, and the newest that it reads.
pub const VERSION: u32 = 1;
/// The alignment of the table, and of every section and block in it.
pub const ALIGNMENT: usize = 8;

pub(crate) const DAMAGED_DIRECTORY: Error = Error::Damaged { part: "directory" };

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

    /// Fails unless the table has the length that its header states.
    pub fn check_length(&self, found: u64) -> Result<(), Error> {
        if found != self.length {
            return Err(Error::WrongLength { expected: self.length, found });
        }
        Ok(())
    }

    /// Where the directory lies.
    pub fn directory_extent(&self) -> Result<Extent, Error> {
        let length = u64::from(self.section_count) * size_of::<Section>() as u64;
        let extent = Extent { offset: self.directory_offset, length };
        extent.fits(self.length).then_some(extent).ok_or(DAMAGED_DIRECTORY)
    }

    /// Checks and reads the directory, given the bytes of its extent.
    pub fn directory<'a>(&self, bytes: &'a [u8]) -> Result<&'a [Section], Error> {
        checked(bytes, self.directory_checksum)
            .and_then(|directory| bytemuck::try_cast_slice(directory).ok())
            .ok_or(DAMAGED_DIRECTORY)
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
    /// The kind that holds the index.
    pub const INDEX: u16 = 1;
    /// The kind that holds a [`Shard`].
    pub const SHARD: u16 = 2;
    /// The kind that holds the entry of each range, sorted by `(μ, D, N)`.
    pub const RANGES: u16 = 3;
    /// The kind that says that some functions have a weight. It is empty, and required, so that a reader which knows no
    /// weights refuses the table.
    pub const WEIGHTS: u16 = 4;
    /// The flag by which a reader that does not know the kind must refuse the table.
    pub const REQUIRED: u16 = 1;

    pub fn extent(&self) -> Extent {
        Extent { offset: self.offset, length: self.length }
    }

    /// Fails unless `content` has this section's checksum.
    pub fn check(&self, content: &[u8]) -> Result<(), Error> {
        let is_index = [Self::INDEX, Self::RANGES].contains(&self.kind);
        let part = if is_index { "index" } else { "extra data" };
        checked(content, self.checksum).map(drop).ok_or(Error::Damaged { part })
    }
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

impl Shard {
    /// Reads the content of its section.
    pub fn parse(content: &[u8]) -> Result<Self, Error> {
        let shard = bytemuck::try_pod_read_unaligned::<Self>(content).ok();
        shard
            .filter(|shard| (1..=shard.count).contains(&shard.number))
            .ok_or(Error::Damaged { part: "shard section" })
    }
}

/// Where a section or a block lies in a table.
#[derive(Clone, Copy, Debug, Default)]
pub struct Extent {
    pub offset: u64,
    pub length: u64,
}

impl Extent {
    /// Whether it is aligned, and inside a table of `length` bytes.
    pub fn fits(self, length: u64) -> bool {
        let ends_inside = self.offset.checked_add(self.length).is_some_and(|end| end <= length);
        ends_inside && self.offset.is_multiple_of(ALIGNMENT as u64)
    }

    /// Its bytes in `table`, or none if it does not fit.
    pub fn of(self, table: &[u8]) -> &[u8] {
        if !self.fits(table.len() as u64) {
            return &[];
        }
        &table[self.offset as usize..][..self.length as usize]
    }
}

/// `bytes`, if they have this checksum.
pub(crate) fn checked(bytes: &[u8], checksum: u32) -> Option<&[u8]> {
    (crc32fast::hash(bytes) == checksum).then_some(bytes)
}
