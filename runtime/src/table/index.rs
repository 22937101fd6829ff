//! Opening a table, and finding a basis and a family in it.

use core::{fmt, ops::Range};

use crate::error::Error;
use crate::format::container::{
    self as format, ALIGNMENT, ArchivedBasisEntry, ArchivedFamilyEntry, ArchivedIndex, BasisEntry,
    Header, Section,
};
use crate::format::range::RangeEntry;
use crate::function::family::{Family, family_from_block};
use crate::function::radial::Key;
use crate::function::range::{RadialRange, RangeFamily};
use crate::limits::{MAX_BANDLIMIT, MAX_COUNT, MAX_DIMENSION, MIN_BANDLIMIT, max_order};

/// How far a requested bandlimit may be from a stored one.
const BANDLIMIT_ULPS: u64 = 4;

/// A table of solved functions: a cheap view of bytes that are embedded, read or mapped.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    bytes: &'a [u8],
    bases: &'a [ArchivedBasisEntry],
    families: &'a [ArchivedFamilyEntry],
    ranges: &'a [RangeEntry],
}

/// Where the index and the entries of the ranges lie. One that is absent is empty.
pub(crate) type Places = [Range<usize>; 2];

impl<'a> Table<'a> {
    /// Opens the table in `bytes`, which must be aligned to 8.
    ///
    /// This reads and checks the header and the index, 32 bytes a family. The coefficients are
    /// not touched until [`Basis::family`] asks for them.
    pub fn from_bytes(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::open(bytes).map(|(table, _)| table)
    }

    /// The table, and where its index lies.
    pub(crate) fn open(bytes: &'a [u8]) -> Result<(Self, Places), Error> {
        let index = find_index(bytes)?;
        let table = Self::with_index(bytes, index.clone())
            .filter(Self::index_is_sound)
            .ok_or(Error::Damaged { part: "index" })?;
        Ok((table, index))
    }

    /// The view that [`Table::open`] gave, without checking its entries again.
    pub(crate) fn with_index(bytes: &'a [u8], [index, ranges]: Places) -> Option<Self> {
        let ranges = bytemuck::try_cast_slice(&bytes[ranges]).ok()?;
        if index.is_empty() {
            return Some(Self { bytes, bases: &[], families: &[], ranges });
        }
        let index =
            rkyv::api::low::access::<ArchivedIndex, rkyv::rancor::Failure>(&bytes[index]).ok()?;
        Some(Self { bytes, bases: &index.bases, families: &index.families, ranges })
    }

    fn index_is_sound(&self) -> bool {
        let mut next_family = 0;
        let basis_is_sound = |entry: &ArchivedBasisEntry| {
            let dimension = entry.dimension.to_native() as usize;
            let count = entry.family_count.to_native() as usize;
            let Some(families) = self.families[next_family..].get(..count) else { return false };
            let in_turn = entry.first_family.to_native() as usize == next_family;
            next_family += count;
            in_turn
                && (1..=MAX_DIMENSION).contains(&dimension)
                && (MIN_BANDLIMIT..=MAX_BANDLIMIT).contains(&entry.bandlimit.to_native())
                && (0.0..1.0).contains(&entry.min_nu.to_native())
                && families.is_sorted_by(|x, y| x.order < y.order)
                && families.last().is_some_and(|last| order_of(last) <= max_order(dimension))
        };
        let family_is_sound = |entry: &ArchivedFamilyEntry| {
            (1..=MAX_COUNT).contains(&(entry.function_count.to_native() as usize))
                && entry.bytes(self.bytes).is_some()
        };
        let range_is_sound = |entry: &RangeEntry| {
            (1..=MAX_DIMENSION).contains(&(entry.dimension as usize))
                && entry.order as usize <= max_order(entry.dimension as usize)
                && (MIN_BANDLIMIT..entry.high).contains(&entry.low)
                && entry.high <= MAX_BANDLIMIT
                && (1..=MAX_COUNT).contains(&(entry.function_count as usize))
                && format::slice(self.bytes, entry.offset, entry.length).is_some()
        };
        self.bases.iter().all(basis_is_sound)
            && self.ranges.iter().all(range_is_sound)
            && self.ranges.is_sorted_by(|x, y| range_key(x) < range_key(y))
            && self.bases.is_sorted_by(|x, y| sort_key(x) < sort_key(y))
            && self.families.iter().all(family_is_sound)
    }

    fn view(self, entry: &'a ArchivedBasisEntry) -> Basis<'a> {
        let families = &self.families[entry.first_family.to_native() as usize..];
        let families = &families[..entry.family_count.to_native() as usize];
        Basis { bytes: self.bytes, entry, families }
    }

    /// Every basis, by dimension and then by bandlimit.
    pub fn bases(&self) -> impl ExactSizeIterator<Item = Basis<'a>> + use<'a> {
        let table = *self;
        self.bases.iter().map(move |entry| table.view(entry))
    }

    /// The functions of dimension `D` and bandlimit `c`.
    ///
    /// `bandlimit` must be within 4 ulp of a stored one. If not, the error names the nearest.
    pub fn basis(&self, dimension: usize, bandlimit: f64) -> Result<Basis<'a>, Error> {
        let at = self.bases.partition_point(|entry| sort_key(entry) < (dimension, bandlimit));
        let neighbour = |at| self.bases.get(at).filter(|entry| sort_key(entry).0 == dimension);
        let (below, above) = (at.checked_sub(1).and_then(neighbour), neighbour(at));
        let ulps = |entry| sort_key(entry).1.to_bits().abs_diff(bandlimit.to_bits());
        match below.into_iter().chain(above).min_by_key(|entry| ulps(entry)) {
            Some(entry) if ulps(entry) <= BANDLIMIT_ULPS => Ok(self.view(entry)),
            _ => {
                let stored = self.bases().fold(0, |set, basis| set | 1 << (basis.dimension() - 1));
                if !self.bases().any(|basis| basis.dimension() == dimension) {
                    return Err(Error::UnknownDimension { dimension, stored });
                }
                let [below, above] = [below, above].map(|entry| entry.map(|e| sort_key(e).1));
                Err(Error::UnknownBandlimit { dimension, bandlimit, below, above })
            }
        }
    }

    /// The function of `(D, N, n)` over the stored range of bandlimits.
    ///
    /// Each call reads the ranges of that `(D, N)` to check their checksum, so fetch it outside your loop.
    ///
    /// ```
    /// # fn kernel(table: gpsf_runtime::Table<'_>) -> Result<(), gpsf_runtime::Error> {
    /// let range = table.range(1, 0, 0)?;
    /// let mut buffer = vec![0.0; range.buffer_len()]; // or an array
    /// let phi = range.at(range.bandlimit_for_leakage(1e-20)?, &mut buffer)?;
    /// let at_a_half = phi.eval(0.5);
    /// # Ok(()) }
    /// ```
    pub fn range(
        &self,
        dimension: usize,
        order: usize,
        index: usize,
    ) -> Result<RadialRange<'a>, Error> {
        range_family(self, dimension, order)?.function(index)
    }
}

fn range_key(entry: &RangeEntry) -> (usize, usize) {
    (entry.dimension as usize, entry.order as usize)
}

/// The bytes that a table was opened from.
pub fn bytes_of<'a>(table: &Table<'a>) -> &'a [u8] {
    table.bytes
}

/// What a table says of each of its ranges, with no block read.
pub fn range_entries<'a>(table: &Table<'a>) -> &'a [RangeEntry] {
    table.ranges
}

/// The orders that have a range in a dimension, ascending.
pub fn range_orders<'a>(
    table: &Table<'a>,
    dimension: usize,
) -> impl Iterator<Item = usize> + Clone + use<'a> {
    table.ranges.iter().map(range_key).filter(move |key| key.0 == dimension).map(|key| key.1)
}

/// The functions of one `(D, N)` over their range.
pub fn range_family<'a>(
    table: &Table<'a>,
    dimension: usize,
    order: usize,
) -> Result<RangeFamily<'a>, Error> {
    let at = table.ranges.binary_search_by_key(&(dimension, order), range_key).map_err(|_| {
        let orders = range_orders(table, dimension);
        Error::UnknownRange { dimension, order, orders: orders.clone().min().zip(orders.max()) }
    })?;
    let entry = &table.ranges[at];
    let block = entry.block(table.bytes).ok_or(Error::DamagedFamily {
        dimension,
        bandlimit: entry.high,
        order,
    })?;
    Ok(RangeFamily { entry, block })
}

fn sort_key(entry: &ArchivedBasisEntry) -> (usize, f64) {
    (entry.dimension.to_native() as usize, entry.bandlimit.to_native())
}

fn order_of(entry: &ArchivedFamilyEntry) -> usize {
    entry.order.to_native() as usize
}

/// Checks the header, the directory and the sections.
fn find_index(bytes: &[u8]) -> Result<Places, Error> {
    let header = Header::parse(bytes)?;
    if header.length != bytes.len() as u64 {
        return Err(Error::WrongLength { expected: header.length, found: bytes.len() as u64 });
    }
    if !bytes.as_ptr().addr().is_multiple_of(ALIGNMENT) {
        return Err(Error::Misaligned);
    }
    let damaged = Error::Damaged { part: "directory" };
    let mut places = Places::default();
    for section in header.directory(bytes)? {
        let content = format::slice(bytes, section.offset, section.length).ok_or(damaged)?;
        match section.kind {
            kind @ (Section::INDEX | Section::RANGES) => {
                let place = &mut places[usize::from(kind == Section::RANGES)];
                if place.start != place.end || content.is_empty() {
                    return Err(damaged);
                }
                format::checked(content, section.checksum)
                    .ok_or(Error::Damaged { part: "index" })?;
                *place = section.offset as usize..section.offset as usize + content.len();
            }
            kind if section.flags & Section::REQUIRED != 0 => {
                return Err(Error::UnsupportedSection { kind });
            }
            _ => {}
        }
    }
    Ok(places)
}

/// The content of the first section of a kind, after checking the checksum of every section.
pub fn section<'a>(table: &Table<'a>, kind: u16) -> Result<Option<&'a [u8]>, Error> {
    let mut found = None;
    for section in Header::parse(table.bytes)?.directory(table.bytes)? {
        let content = format::slice(table.bytes, section.offset, section.length)
            .and_then(|content| format::checked(content, section.checksum))
            .ok_or(Error::Damaged { part: "extra data" })?;
        found = found.or((section.kind == kind).then_some(content));
    }
    Ok(found)
}

impl fmt::Debug for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Table ")?;
        f.debug_list().entries(self.bases()).finish()
    }
}

/// The functions of one `(D, c)`: a cheap view into a [`Table`].
#[derive(Clone, Copy)]
pub struct Basis<'a> {
    bytes: &'a [u8],
    entry: &'a ArchivedBasisEntry,
    families: &'a [ArchivedFamilyEntry],
}

impl<'a> Basis<'a> {
    /// `D`.
    pub fn dimension(&self) -> usize {
        sort_key(self.entry).0
    }

    /// `c`, as stored.
    pub fn bandlimit(&self) -> f64 {
        sort_key(self.entry).1
    }

    fn has(&self, flag: u32) -> bool {
        self.entry.flags.to_native() & flag != 0
    }

    /// The stored orders `N`, ascending.
    pub fn orders(&self) -> impl ExactSizeIterator<Item = usize> + use<'a> {
        self.families.iter().map(order_of)
    }

    /// The functions of angular order `N`.
    ///
    /// Each call reads the whole family to check its checksum, so fetch it outside your loop.
    pub fn family(&self, order: usize) -> Result<Family<'a>, Error> {
        let (dimension, bandlimit) = sort_key(self.entry);
        let at = self.families.binary_search_by_key(&order, order_of).map_err(|_| {
            Error::UnknownOrder {
                order,
                lowest: self.families.first().map_or(0, order_of),
                highest: self.families.last().map_or(0, order_of),
                count: self.families.len(),
            }
        })?;
        let block = self.families[at]
            .block(self.bytes, self.has(BasisEntry::LEAKAGE))
            .ok_or(Error::DamagedFamily { dimension, bandlimit, order })?;
        Ok(family_from_block(Key { dimension, bandlimit, order }, block))
    }
}

impl fmt::Debug for Basis<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Basis")
            .field("dimension", &self.dimension())
            .field("bandlimit", &self.bandlimit())
            .finish_non_exhaustive()
    }
}

/// What the index says of a basis, with no family read.
#[derive(Clone, Copy, Debug)]
pub struct Selection {
    /// The least `|ν|` kept, or 0 if families were cut by a count.
    pub min_nu: f64,
    /// Whether every order that reaches `min_nu` is there.
    pub every_order: bool,
    /// How many functions there are.
    pub functions: u64,
    /// How many coefficients they store.
    pub coefficients: u64,
    /// The size of their blocks.
    pub bytes: u64,
}

/// Describes a basis from the index alone.
pub fn selection(basis: &Basis<'_>) -> Selection {
    let sum = |part: &dyn Fn(&ArchivedFamilyEntry) -> u64| basis.families.iter().map(part).sum();
    let functions = sum(&|family| family.function_count.to_native().into());
    let words: u64 = sum(&|family| family.coefficient_count.to_native().into());
    Selection {
        min_nu: basis.entry.min_nu.to_native(),
        every_order: basis.has(BasisEntry::EVERY_ORDER),
        functions,
        coefficients: words.saturating_sub(if basis.has(BasisEntry::LEAKAGE) {
            functions
        } else {
            0
        }),
        bytes: sum(&|family| family.bytes(basis.bytes).map_or(0, |block| block.len() as u64)),
    }
}
