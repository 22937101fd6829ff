//! `Table` and `Basis`: a catalog, and the bytes that it points into.

use core::fmt;

use crate::error::Error;
use crate::format::container::{ALIGNMENT, Header};
use crate::function::family::Family;
use crate::function::range::{RadialRange, RangeFamily};
use crate::table::catalog::Catalog;
use crate::table::listing::Listing;
use crate::table::sections::IndexSections;

/// A table of solved functions: a cheap view of bytes that are embedded, read or mapped.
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
    /// Opens the table in `bytes`, which must be aligned to 8.
    ///
    /// This reads and checks the header and the index, 32 bytes a family. The coefficients are
    /// not touched until [`Basis::family`] asks for them.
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

    /// Every basis that has no weight, by dimension and then by bandlimit.
    pub fn bases(&self) -> impl ExactSizeIterator<Item = Basis<'a>> + use<'a> {
        self.bases_with_weight(0.0)
    }

    /// The exponent `μ` of each weight that is stored, ascending. A table with no weights has only 0.
    pub fn weights(&self) -> impl Iterator<Item = f64> + use<'a> {
        self.catalog.weights()
    }

    /// Every basis with the weight `(1 − r²)^μ`, by dimension and then by bandlimit.
    pub fn bases_with_weight(
        &self,
        weight: f64,
    ) -> impl ExactSizeIterator<Item = Basis<'a>> + use<'a> {
        let bytes = self.bytes;
        self.catalog.with_weight(weight).bases().map(move |listing| Basis { bytes, listing })
    }

    /// The functions of dimension `D` and bandlimit `c`.
    ///
    /// `bandlimit` must be within 4 ulp of a stored one. If not, the error names the nearest.
    pub fn basis(&self, dimension: usize, bandlimit: f64) -> Result<Basis<'a>, Error> {
        self.basis_with_weight(dimension, bandlimit, 0.0)
    }

    /// The same for the functions with the weight `(1 − r²)^μ`. If the table has only other weights, the error lists them.
    pub fn basis_with_weight(
        &self,
        dimension: usize,
        bandlimit: f64,
        weight: f64,
    ) -> Result<Basis<'a>, Error> {
        Ok(Basis { bytes: self.bytes, listing: self.catalog.basis(dimension, bandlimit, weight)? })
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
        self.range_with_weight(dimension, order, index, 0.0)
    }

    /// The same for the function with the weight `(1 − r²)^μ`.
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

/// The functions of one `(D, c)`: a cheap view into a [`Table`].
#[derive(Clone, Copy)]
pub struct Basis<'a> {
    bytes: &'a [u8],
    listing: Listing<'a>,
}

impl<'a> Basis<'a> {
    /// `D`.
    pub fn dimension(&self) -> usize {
        self.listing.dimension()
    }

    /// `c`, as stored.
    pub fn bandlimit(&self) -> f64 {
        self.listing.bandlimit()
    }

    /// The exponent `μ` of the weight `(1 − r²)^μ`.
    pub fn weight(&self) -> f64 {
        self.listing.weight()
    }

    /// The stored orders `N`, ascending.
    pub fn orders(&self) -> impl ExactSizeIterator<Item = usize> + use<'a> {
        self.listing.orders()
    }

    /// The functions of angular order `N`.
    ///
    /// Each call reads the whole family to check its checksum, so fetch it outside your loop.
    pub fn family(&self, order: usize) -> Result<Family<'a>, Error> {
        let place = self.listing.family(order)?;
        place.open(place.extent().of(self.bytes))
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
