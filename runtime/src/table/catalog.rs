//! What a table holds and where, from its index alone.

use core::iter::successors;

use crate::error::Error;
use crate::format::index::{ArchivedBasisEntry, ArchivedFamilyEntry, ArchivedIndex};
use crate::format::range::RangeEntry;
use crate::limits::{MAX_BANDLIMIT, MAX_COUNT, MAX_DIMENSION, MIN_BANDLIMIT, is_weight, max_order};
use crate::table::listing::{Listing, order_of};

/// How far a requested bandlimit may be from a stored one.
const BANDLIMIT_ULPS: u64 = 4;

/// The bases and the ranges of a table. It touches no block, so it serves a file that is read in pieces too.
#[derive(Clone, Copy)]
pub struct Catalog<'a> {
    bases: &'a [ArchivedBasisEntry],
    families: &'a [ArchivedFamilyEntry],
    ranges: &'a [RangeEntry],
}

fn sort_key(entry: &ArchivedBasisEntry) -> (usize, f64) {
    (entry.dimension.to_native() as usize, entry.bandlimit.to_native())
}

fn range_key(entry: &RangeEntry) -> (usize, usize) {
    (entry.dimension as usize, entry.order as usize)
}

/// The error that lists `weights`, unless there are none.
fn unknown_weight(weight: f64, weights: impl Iterator<Item = f64> + Clone) -> Option<Error> {
    let (mut stored, count) = ([0.0; 8], weights.clone().count());
    stored.iter_mut().zip(weights).for_each(|(place, weight)| *place = weight as f32);
    (count > 0).then_some(Error::UnknownWeight { weight, stored, count })
}

impl<'a> Catalog<'a> {
    /// Views the two sections of an index, which `IndexSections::check` must accept before any other method is called.
    pub fn new(families: &'a [u8], ranges: &'a [u8]) -> Option<Self> {
        let ranges = if ranges.is_empty() { &[] } else { bytemuck::try_cast_slice(ranges).ok()? };
        if families.is_empty() {
            return Some(Self { bases: &[], families: &[], ranges });
        }
        let index =
            rkyv::api::low::access::<ArchivedIndex, rkyv::rancor::Failure>(families).ok()?;
        Some(Self { bases: &index.bases, families: &index.families, ranges })
    }

    pub(crate) fn is_sound(&self, table_length: u64) -> bool {
        let mut next_family = 0;
        let basis_is_sound = |entry: &ArchivedBasisEntry| {
            let dimension = entry.dimension.to_native() as usize;
            let count = entry.family_count.to_native() as usize;
            let Some(families) = self.families[next_family..].get(..count) else { return false };
            let in_turn = entry.first_family.to_native() as usize == next_family;
            next_family += count;
            in_turn
                && is_weight(entry.weight())
                && (1..=MAX_DIMENSION).contains(&dimension)
                && (MIN_BANDLIMIT..=MAX_BANDLIMIT).contains(&entry.bandlimit.to_native())
                && (0.0..1.0).contains(&entry.min_nu.to_native())
                && families.is_sorted_by(|x, y| x.order < y.order)
                && families.last().is_some_and(|last| order_of(last) <= max_order(dimension))
        };
        let family_is_sound = |entry: &ArchivedFamilyEntry| {
            (1..=MAX_COUNT).contains(&(entry.function_count.to_native() as usize))
                && entry.extent().fits(table_length)
        };
        let range_is_sound = |entry: &RangeEntry| {
            (1..=MAX_DIMENSION).contains(&(entry.dimension as usize))
                && is_weight(entry.weight())
                && entry.order as usize <= max_order(entry.dimension as usize)
                && (MIN_BANDLIMIT..entry.high).contains(&entry.low)
                && entry.high <= MAX_BANDLIMIT
                && (1..=MAX_COUNT).contains(&(entry.function_count as usize))
                && entry.extent().fits(table_length)
        };
        self.bases.iter().all(basis_is_sound)
            && self.ranges.iter().all(range_is_sound)
            && self
                .ranges
                .is_sorted_by(|x, y| (x.weight(), range_key(x)) < (y.weight(), range_key(y)))
            && self.bases.is_sorted_by(|x, y| (x.weight(), sort_key(x)) < (y.weight(), sort_key(y)))
            && self.families.iter().all(family_is_sound)
    }

    fn listing(self, entry: &'a ArchivedBasisEntry) -> Listing<'a> {
        let families = &self.families[entry.first_family.to_native() as usize..];
        Listing { entry, families: &families[..entry.family_count.to_native() as usize] }
    }

    /// Every basis, by weight, dimension and bandlimit.
    pub fn bases(self) -> impl ExactSizeIterator<Item = Listing<'a>> {
        self.bases.iter().map(move |entry| self.listing(entry))
    }

    /// Whether any function has a weight.
    pub fn has_weights(self) -> bool {
        self.next_weight(0.0).is_some()
    }

    /// The least stored weight above `weight`.
    fn next_weight(self, weight: f64) -> Option<f64> {
        let basis = self.bases.get(self.bases.partition_point(|entry| entry.weight() <= weight));
        let range = self.ranges.get(self.ranges.partition_point(|entry| entry.weight() <= weight));
        basis
            .map(ArchivedBasisEntry::weight)
            .into_iter()
            .chain(range.map(RangeEntry::weight))
            .reduce(f64::min)
    }

    /// Each weight that a basis or a range has, ascending.
    pub fn weights(self) -> impl Iterator<Item = f64> + Clone + use<'a> {
        successors(self.next_weight(-1.0), move |&weight| self.next_weight(weight))
    }

    /// The part that has one weight. It may be empty.
    pub fn with_weight(self, weight: f64) -> Self {
        fn run<T>(entries: &[T], weight: f64, weight_of: fn(&T) -> f64) -> &[T] {
            // Most tables have only one weight, and need no search.
            if [entries.first(), entries.last()]
                .iter()
                .flatten()
                .all(|end| weight_of(end) == weight)
            {
                return entries;
            }
            let rest = &entries[entries.partition_point(|entry| weight_of(entry) < weight)..];
            &rest[..rest.partition_point(|entry| weight_of(entry) == weight)]
        }
        let bases = run(self.bases, weight, ArchivedBasisEntry::weight);
        Self { bases, ranges: run(self.ranges, weight, RangeEntry::weight), ..self }
    }

    /// Looks among the functions of one weight. If that fails, and the weight is to blame, the error lists the right ones.
    fn find<T>(self, weight: f64, look: impl Fn(Self) -> Result<T, Error>) -> Result<T, Error> {
        if !is_weight(weight) {
            return Err(Error::BadWeight { weight });
        }
        look(self.with_weight(weight)).map_err(|error| {
            let serves = |&other: &f64| look(self.with_weight(other)).is_ok();
            let is_absent = !self.weights().any(|stored| stored == weight);
            unknown_weight(weight, self.weights().filter(serves))
                .or_else(|| unknown_weight(weight, self.weights().filter(|_| is_absent)))
                .unwrap_or(error)
        })
    }

    /// The basis within 4 ulp of `bandlimit`, or an error that names the nearest.
    pub fn basis(
        self,
        dimension: usize,
        bandlimit: f64,
        weight: f64,
    ) -> Result<Listing<'a>, Error> {
        self.find(weight, |part| part.basis_of_one_weight(dimension, bandlimit))
    }

    fn basis_of_one_weight(self, dimension: usize, bandlimit: f64) -> Result<Listing<'a>, Error> {
        let at = self.bases.partition_point(|entry| sort_key(entry) < (dimension, bandlimit));
        let neighbour = |at| self.bases.get(at).filter(|entry| sort_key(entry).0 == dimension);
        let (below, above) = (at.checked_sub(1).and_then(neighbour), neighbour(at));
        let ulps = |entry| sort_key(entry).1.to_bits().abs_diff(bandlimit.to_bits());
        match below.into_iter().chain(above).min_by_key(|entry| ulps(entry)) {
            Some(entry) if ulps(entry) <= BANDLIMIT_ULPS => Ok(self.listing(entry)),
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

    /// Every range, by weight, dimension and order.
    pub fn ranges(self) -> &'a [RangeEntry] {
        self.ranges
    }

    /// The ranges of each weight and dimension in turn.
    pub fn ranges_by_dimension(self) -> impl Iterator<Item = &'a [RangeEntry]> {
        self.ranges.chunk_by(|x, y| (x.twice_weight, x.dimension) == (y.twice_weight, y.dimension))
    }

    /// The orders that have a range in a dimension, ascending. The catalog must be that of one weight.
    pub fn range_orders(self, dimension: usize) -> impl Iterator<Item = usize> + Clone + use<'a> {
        let keys = self.ranges.iter().map(range_key);
        keys.filter_map(move |(stored, order)| (stored == dimension).then_some(order))
    }

    /// The range of one `(D, N, μ)`.
    pub fn range(
        self,
        dimension: usize,
        order: usize,
        weight: f64,
    ) -> Result<&'a RangeEntry, Error> {
        self.find(weight, |part| part.range_of_one_weight(dimension, order))
    }

    fn range_of_one_weight(self, dimension: usize, order: usize) -> Result<&'a RangeEntry, Error> {
        let at =
            self.ranges.binary_search_by_key(&(dimension, order), range_key).map_err(|_| {
                let stored = self.range_orders(dimension);
                Error::UnknownRange {
                    dimension,
                    order,
                    orders: stored.clone().min().zip(stored.max()),
                }
            })?;
        Ok(&self.ranges[at])
    }
}
