//! `Table` and `Basis`: a catalog, and the bytes that it points into.

use core::fmt;

use crate::error::Error;
use crate::format::container::{ALIGNMENT, Header};
use crate::function::family::Family;
use crate::function::radial::Radial;
use crate::function::range::{RadialRange, RangeFamily};
use crate::table::catalog::Catalog;
use crate::table::listing::Listing;
use crate::table::sections::IndexSections;

/// A table of solved functions. It borrows bytes that are embedded in the program, read from a file or
/// memory-mapped, so it is cheap to copy.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    bytes: &'a [u8],
    catalog: Catalog<'a>,
}

/// What the other crates need of a [`Table`].
pub trait TableExt<'a> {
    /// The bytes that it was opened from.
    fn bytes(&self) -> &'a [u8];
    /// What its index says.
    fn catalog(&self) -> Catalog<'a>;
    /// The functions of one `(D, N, μ)` over their range.
    fn range_family(
        &self,
        dimension: usize,
        order: usize,
        weight: f64,
    ) -> Result<RangeFamily<'a>, Error>;
}

impl<'a> Table<'a> {
    /// Opens the table in `bytes`, which must be aligned to 8 bytes.
    ///
    /// This reads and checks the header and the index, which has 32 bytes per family. The coefficients are not read
    /// until [`Basis::family`] needs them.
    pub fn from_bytes(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::open(bytes).map(|(table, _)| table)
    }

    /// The table, and where its index lies.
    pub(crate) fn open(bytes: &'a [u8]) -> Result<(Self, IndexSections), Error> {
        let header = Header::parse(bytes)?;
        header.check_length(bytes.len() as u64)?;
        if !bytes.as_ptr().addr().is_multiple_of(ALIGNMENT) {
            return Err(Error::Misaligned);
        }

        let directory = header.directory(header.directory_extent()?.of(bytes))?;
        let sections = IndexSections::find(&header, directory)?;
        let catalog = sections.check(sections.families().of(bytes), sections.ranges().of(bytes))?;
        Ok((Self { bytes, catalog }, sections))
    }

    /// The view that [`Table::open`] gave, without checking its entries again.
    #[cfg(feature = "std")]
    pub(crate) fn reopen(bytes: &'a [u8], sections: &IndexSections) -> Option<Self> {
        let catalog = Catalog::new(sections.families().of(bytes), sections.ranges().of(bytes))?;
        Some(Self { bytes, catalog })
    }

    /// Iterates over the bases that have no weight (`μ` = 0), sorted by dimension and then by bandlimit.
    pub fn bases(&self) -> impl ExactSizeIterator<Item = Basis<'a>> + use<'a> {
        self.bases_with_weight(0.0)
    }

    /// Iterates over the stored weight exponents `μ` in ascending order. For a table without weights, the only one
    /// is 0.
    pub fn weights(&self) -> impl Iterator<Item = f64> + use<'a> {
        self.catalog.weights()
    }

    /// Iterates over the bases with the weight `(1 − r²)^μ`, sorted by dimension and then by bandlimit.
    pub fn bases_with_weight(
        &self,
        weight: f64,
    ) -> impl ExactSizeIterator<Item = Basis<'a>> + use<'a> {
        let bytes = self.bytes;
        self.catalog.with_weight(weight).bases().map(move |listing| Basis { bytes, listing })
    }

    /// Returns the functions of dimension `D` and bandlimit `c`.
    ///
    /// `bandlimit` must be within 4 ulp (units in the last place) of a stored bandlimit. Otherwise, the error gives
    /// the nearest stored one.
    pub fn basis(&self, dimension: usize, bandlimit: f64) -> Result<Basis<'a>, Error> {
        self.basis_with_weight(dimension, bandlimit, 0.0)
    }

    /// Like `basis`, but for the functions with the weight `(1 − r²)^μ`. If the table has only other weights, the
    /// error lists them.
    pub fn basis_with_weight(
        &self,
        dimension: usize,
        bandlimit: f64,
        weight: f64,
    ) -> Result<Basis<'a>, Error> {
        Ok(Basis { bytes: self.bytes, listing: self.catalog.basis(dimension, bandlimit, weight)? })
    }

    /// Returns the function `(D, N, n)` over the stored range of bandlimits.
    ///
    /// Each call reads all the range data for that `(D, N)` to verify its checksum, so call this outside your loop.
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
        self.range_with_weight(dimension, order, index, 0.0)
    }

    /// Like `range`, but for the function with the weight `(1 − r²)^μ`.
    pub fn range_with_weight(
        &self,
        dimension: usize,
        order: usize,
        index: usize,
        weight: f64,
    ) -> Result<RadialRange<'a>, Error> {
        self.range_family(dimension, order, weight)?.function(index)
    }
}

impl<'a> TableExt<'a> for Table<'a> {
    fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    fn catalog(&self) -> Catalog<'a> {
        self.catalog
    }

    fn range_family(
        &self,
        dimension: usize,
        order: usize,
        weight: f64,
    ) -> Result<RangeFamily<'a>, Error> {
        let entry = self.catalog.range(dimension, order, weight)?;
        RangeFamily::open(entry, entry.extent().of(self.bytes))
    }
}

impl fmt::Debug for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Table ")?;
        f.debug_list()
            .entries(self.weights().flat_map(|weight| self.bases_with_weight(weight)))
            .finish()
    }
}

/// The functions that share a dimension `D` and bandlimit `c`. A basis borrows from a [`Table`], so it is cheap to
/// copy.
#[derive(Clone, Copy)]
pub struct Basis<'a> {
    bytes: &'a [u8],
    pub(crate) listing: Listing<'a>,
}

impl<'a> Basis<'a> {
    /// The dimension `D`.
    pub fn dimension(&self) -> usize {
        self.listing.dimension()
    }

    /// The bandlimit `c`, as stored.
    pub fn bandlimit(&self) -> f64 {
        self.listing.bandlimit()
    }

    /// The exponent `μ` of the weight `(1 − r²)^μ`.
    pub fn weight(&self) -> f64 {
        self.listing.weight()
    }

    /// Iterates over the stored angular orders `N` in ascending order.
    pub fn orders(&self) -> impl ExactSizeIterator<Item = usize> + use<'a> {
        self.listing.orders()
    }

    /// Returns the functions of angular order `N`.
    ///
    /// Each call reads the whole family to verify its checksum, so call this outside your loop.
    pub fn family(&self, order: usize) -> Result<Family<'a>, Error> {
        let place = self.listing.family(order)?;
        place.open(place.extent().of(self.bytes))
    }

    /// Returns the function of angular order `N` and radial index `n`. Like [`Basis::family`], it reads the whole family.
    pub fn radial(&self, order: usize, index: usize) -> Result<Radial<'a>, Error> {
        self.family(order)?.radial(index)
    }
}

impl fmt::Debug for Basis<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Basis")
            .field("dimension", &self.dimension())
            .field("bandlimit", &self.bandlimit())
            .field("weight", &self.weight())
            .finish_non_exhaustive()
    }
}
