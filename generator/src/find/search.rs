//! Decides where a request is served from, and fetches it an order at a time.

use fearless_simd::Level;
use gpsf_runtime::internal::function::OwnedFamily;
use gpsf_runtime::internal::series::Key;
use gpsf_runtime::internal::table::TableExt;

use crate::error::Error;
use crate::find::found::{Found, Origin};
use crate::find::lookup::Listed;
use crate::find::request::{FindError, Request, Source};
use crate::grid::limits::{check_bandlimit, check_dimension, check_index};
use crate::grid::selection::{DEFAULT_MIN_NU, Keep};
use crate::grid::settings::Settings;
use crate::plan::estimate::{DEFAULT_MAX_SIZE, check_size};
use crate::read::pieces::Buffer;
use crate::read::reader::TableReader;
use crate::solve::family::{orders_reaching, solve_indices, solve_kept};

/// A request that is known to be within the limits, and where it is served from.
pub struct Search<'a> {
    source: Source<'a>,
    request: &'a Request,
    /// `None` if it is to be solved.
    listed: Option<Listed>,
}

/// The orders to fetch, each of which has a function.
pub struct Schedule {
    /// At least one.
    pub orders: Vec<usize>,
    /// What the user should know first: a sentence each.
    pub notes: Vec<String>,
}

fn check_solvable(request: &Request) -> Result<(), Error> {
    check_dimension(request.dimension)?;
    check_bandlimit(request.bandlimit)?;
    request.indices.iter().flatten().try_for_each(|&index| check_index(index).map(drop))
}

impl<'a> Search<'a> {
    /// Looks in the table's index. It reads no family, and solves nothing.
    pub fn new(source: Source<'a>, request: &'a Request) -> Result<Self, FindError> {
        request.check_orders()?;
        let listed = match source {
            Source::Named(table) => Some(request.in_named(table.catalog())?),
            Source::BuiltIn(table) => request.in_built_in(table.catalog()),
        };
        if listed.is_none() {
            check_solvable(request)?;
        }
        Ok(Self { source, request, listed })
    }

    /// Where its functions come from. Only those that are solved take long, or use rayon.
    pub fn origin(&self) -> Origin {
        self.listed.as_ref().map_or(Origin::Solved, |listed| listed.origin)
    }

    /// The orders asked for that have a function.
    pub fn orders(&self) -> Result<Vec<usize>, FindError> {
        let Request { dimension, bandlimit, orders, indices, .. } = self.request;
        if let Some(listed) = &self.listed {
            return Ok(listed.orders.clone());
        }
        if let (Some(orders), Some(_)) = (orders, indices) {
            return Ok(orders.clone());
        }
        let reaching = orders_reaching(*dimension, *bandlimit, DEFAULT_MIN_NU)?;
        let mut orders = orders.clone().unwrap_or_else(|| (0..reaching).collect());
        orders.retain(|&order| order < reaching);
        Ok(orders)
    }

    /// Prepares to fetch every order. Whatever would fail part way through fails here.
    pub fn schedule(&self) -> Result<Schedule, FindError> {
        let Some(Listed { orders, .. }) = &self.listed else { return self.schedule_solving() };
        // Damage in the first is found by fetching it, before anything has been done with it.
        for &order in orders.iter().skip(1) {
            self.fetch(order)?;
        }
        Ok(Schedule { orders: orders.clone(), notes: Vec::new() })
    }

    fn schedule_solving(&self) -> Result<Schedule, FindError> {
        let request = self.request;
        let settings = Settings {
            dimensions: vec![request.dimension],
            bandlimits: Some(vec![request.bandlimit]),
            orders: request.orders.clone(),
            count: request.indices.as_ref().map(Vec::len),
            ..Settings::default()
        };
        check_size(&settings.grid()?, DEFAULT_MAX_SIZE)
            .map_err(|error| Error::Invalid(format!("too much to solve on the spot: {error}")))?;

        let orders = self.orders()?;
        let mut notes = Vec::new();
        let is_unreached = |order: &&usize| !orders.contains(order);
        if let Some(order) = request.orders.iter().flatten().filter(is_unreached).min() {
            let message = format!(
                "no function with N >= {order} reaches |nu| = {DEFAULT_MIN_NU:e} at this D and c; \
                 name those that you want with both -N and -n"
            );
            if orders.is_empty() {
                return Err(Error::Invalid(message).into());
            }
            notes.push(message);
        }
        if self.with_table(|table| request.in_built_in_ranges(table.catalog())).is_none() {
            let advice = "to solve only once, use `gpsf generate` and --table";
            notes.push(format!("solving what the built-in table lacks; {advice}"));
        }
        Ok(Schedule { orders, notes })
    }

    /// The functions of one of the orders asked for. There are none if it is not among [`Search::orders`].
    pub fn fetch(&self, order: usize) -> Result<Found, FindError> {
        let key =
            Key { dimension: self.request.dimension, bandlimit: self.request.bandlimit, order };
        let origin = self.origin();
        let functions = match origin {
            Origin::Stored => self.with_table(|table| self.copy(table, key))?,
            Origin::Interpolated => self.with_table(|table| self.interpolate(table, key))?,
            Origin::Solved => match &self.request.indices {
                Some(indices) => solve_indices(key, indices)?,
                None => solve_kept(Level::new(), key, Keep::MinNu(DEFAULT_MIN_NU))?,
            },
        };
        Ok(Found { functions, origin })
    }

    fn with_table<T>(&self, read: impl FnOnce(&TableReader<'_>) -> T) -> T {
        match self.source {
            Source::Named(table) => read(table),
            Source::BuiltIn(table) => read(&TableReader::from(table)),
        }
    }

    fn copy(&self, table: &TableReader<'_>, key: Key) -> Result<OwnedFamily, FindError> {
        let mut buffer = Buffer::default();
        let family = table.family(key, &mut buffer)?;
        // The stored bandlimit may differ from the one asked for in its last bits.
        let mut copies = OwnedFamily::new(Key { bandlimit: family.bandlimit(), ..key });
        for index in self.request.indices_among(family.len()) {
            copies.push_copy(&family.radial(index)?);
        }
        Ok(copies)
    }

    fn interpolate(&self, table: &TableReader<'_>, key: Key) -> Result<OwnedFamily, FindError> {
        let mut buffer = Buffer::default();
        let family = table.range(key.dimension, key.order, &mut buffer)?;
        let mut copies = OwnedFamily::new(key);
        for index in self.request.indices_among(family.entry.function_count as usize) {
            let range = family.function(index)?;
            copies.push_copy(&range.at(key.bandlimit, &mut vec![0.0; range.buffer_len()])?);
        }
        Ok(copies)
    }
}
