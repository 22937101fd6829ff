//! Decides where a request is served from, and fetches it an order at a time.

use fearless_simd::Level;
use gpsf_numeric::AlignedBytes;
use gpsf_runtime::internal::{Key, Listing, OwnedBlock, Provenance, SpanExt};
use gpsf_runtime::{Error as TableError, Span};

use crate::error::Error;
use crate::find::lookup::Route;
use crate::find::request::Request;
use crate::find::source::{Fallback, Source};
use crate::grid::limits::{check_bandlimit, check_dimension, check_index};
use crate::grid::selection::{DEFAULT_MIN_NU, Keep};
use crate::grid::settings::GridOptions;
use crate::plan::estimate::check_size;
use crate::solve::solver::{GoOn, Solver, SolverExt};
use crate::threads::Threads;

/// A request that is known to be within the limits, and where it is served from.
pub struct Search<'a> {
    source: &'a Source<'a>,
    request: &'a Request,
    route: Route,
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

fn solver_for(request: &Request, threads: Threads) -> Solver {
    let solver = Solver::new(request.dimension, request.bandlimit).weight(request.weight);
    solver.running(Level::new(), threads)
}

impl<'a> Search<'a> {
    /// Looks in the table's index. It reads no family, and solves nothing.
    pub fn new(source: &'a Source<'a>, request: &'a Request) -> Result<Self, Error> {
        request.check()?;
        let table = &source.table;
        let route = match source.fallback {
            Fallback::Refuse => request.in_named(table.catalog())?,
            Fallback::Solve(threads) => match request.in_built_in(table.catalog()) {
                Some(route) => route,
                None => {
                    check_solvable(request)?;
                    Route::Solver(solver_for(request, threads))
                }
            },
        };
        Ok(Self { source, request, route })
    }

    /// Whether its functions must be solved. Only those take long, or use threads.
    pub fn solves(&self) -> bool {
        matches!(self.route, Route::Solver(_))
    }

    /// The orders asked for that have a function.
    pub(crate) fn orders(&self) -> Result<Vec<usize>, Error> {
        let Request { orders, indices, .. } = self.request;
        let solver = match &self.route {
            Route::Stored(listed) | Route::Interpolated(listed) => return Ok(listed.clone()),
            Route::Solver(solver) => solver,
        };
        if let (Some(orders), Some(_)) = (orders, indices) {
            return Ok(orders.clone());
        }
        let order_limit = solver.orders_down_to(DEFAULT_MIN_NU)?;
        let mut orders = orders.clone().unwrap_or_else(|| (0..order_limit).collect());
        orders.retain(|&order| order < order_limit);
        Ok(orders)
    }

    /// Prepares to fetch every order. Whatever would fail part way through fails here.
    pub fn schedule(&self) -> Result<Schedule, Error> {
        let (Route::Stored(orders) | Route::Interpolated(orders)) = &self.route else {
            return self.schedule_solving();
        };
        // Damage in the first is found by fetching it, before anything has been done with it.
        for &order in orders.iter().skip(1) {
            self.fetch(order)?;
        }
        Ok(Schedule { orders: orders.clone(), notes: Vec::new() })
    }

    fn schedule_solving(&self) -> Result<Schedule, Error> {
        let request = self.request;
        let settings = GridOptions {
            dimensions: vec![request.dimension],
            bandlimits: Some(vec![request.bandlimit]),
            weights: Some(vec![request.weight]),
            orders: request.orders.clone(),
            count: request.indices.as_ref().map(Vec::len),
            ..GridOptions::default()
        };
        check_size(&settings.grid()?, None).map_err(|error| {
            Error::Invalid(format!(
                "there are too many functions to solve without a table: {error}"
            ))
        })?;

        let orders = self.orders()?;
        let mut notes = Vec::new();
        let is_unreached = |order: &&usize| !orders.contains(order);
        if let Some(order) = request.orders.iter().flatten().filter(is_unreached).min() {
            let message = format!(
                "no function with N >= {order} reaches |nu| = {DEFAULT_MIN_NU:e} at this D and c; \
                 select the functions explicitly with both -N and -n"
            );
            if orders.is_empty() {
                return Err(Error::Invalid(message));
            }
            notes.push(message);
        }
        if request.in_built_in_ranges(self.source.table.catalog()).is_none() {
            let advice = "to solve only once, use `gpsf generate` and --table";
            notes.push(format!(
                "solving the functions that are not in the built-in table; {advice}"
            ));
        }
        Ok(Schedule { orders, notes })
    }

    /// The functions of one of the orders asked for, in the order asked. There are none if the schedule has left it out.
    pub fn fetch(&self, order: usize) -> Result<OwnedBlock, Error> {
        let key = self.request.key(order);
        match (&self.route, &self.request.indices) {
            (Route::Stored(_), _) => self.copy(key),
            (Route::Interpolated(_), _) => self.interpolate(key),
            (Route::Solver(solver), Some(indices)) => solver.functions(order, indices),
            (Route::Solver(solver), None) => solver.leading(order, Keep::MinNu(DEFAULT_MIN_NU)),
        }
    }

    /// The functions of one order with `|ν| ≥ min_nu`. The request must be for every index.
    pub(crate) fn fetch_down_to(&self, order: usize, min_nu: f64) -> Result<OwnedBlock, Error> {
        let solve = |solver: Solver| solver.leading(order, Keep::MinNu(min_nu));
        match &self.route {
            Route::Solver(solver) => solve(*solver),
            _ => self.or_else_solve(self.copy_down_to(order, min_nu), solve),
        }
    }

    /// Every function with `|ν| ≥ min_nu`. The request must be for every order and index. `go_on` may stop the solver.
    pub(crate) fn span(&self, min_nu: f64, go_on: &GoOn<'_>) -> Result<Span, Error> {
        let solve = |solver: Solver| solver.span_where(min_nu, &|_| true, go_on);
        match &self.route {
            Route::Solver(solver) => solve(*solver),
            Route::Stored(orders) | Route::Interpolated(orders) => {
                let families = orders.iter().map(|&order| self.copy_down_to(order, min_nu));
                self.or_else_solve(Span::of_stored(families, min_nu, self.listing()), solve)
            }
        }
    }

    /// What the table gave, unless it ended too soon and the solver may stand in.
    fn or_else_solve<T>(
        &self,
        stored: Result<T, Error>,
        solve: impl FnOnce(Solver) -> Result<T, Error>,
    ) -> Result<T, Error> {
        match (stored, self.source.fallback) {
            (Err(Error::Runtime(TableError::ShortTable { .. })), Fallback::Solve(threads)) => {
                solve(solver_for(self.request, threads))
            }
            (stored, _) => stored,
        }
    }

    /// The basis that serves the request, if it is a stored one.
    fn listing(&self) -> Option<Listing<'_>> {
        let Request { dimension, bandlimit, weight, .. } = *self.request;
        let is_stored = matches!(self.route, Route::Stored(_));
        self.source.table.catalog().basis(dimension, bandlimit, weight).ok().filter(|_| is_stored)
    }

    fn copy_down_to(&self, order: usize, min_nu: f64) -> Result<OwnedBlock, Error> {
        Ok(OwnedBlock::down_to(self.fetch(order)?.radials(), min_nu, self.listing())?)
    }

    fn copy(&self, key: Key) -> Result<OwnedBlock, Error> {
        let mut buffer = AlignedBytes::default();
        let family = self.source.table.family(key, &mut buffer)?;
        // The stored bandlimit may differ from the one asked for in its last bits.
        let mut copies =
            OwnedBlock::new(Key { bandlimit: family.bandlimit(), ..key }, Provenance::Solved);
        for index in self.request.indices_among(family.len()) {
            copies.push_copy(&family.radial(index)?);
        }
        Ok(copies)
    }

    fn interpolate(&self, key: Key) -> Result<OwnedBlock, Error> {
        let mut buffer = AlignedBytes::default();
        let family = self.source.table.range(key, &mut buffer)?;
        let mut copies = OwnedBlock::new(key, Provenance::Interpolated);
        for index in self.request.indices_among(family.entry.function_count as usize) {
            let range = family.function(index)?;
            copies.push_copy(&range.at(key.bandlimit, &mut vec![0.0; range.buffer_len()])?);
        }
        Ok(copies)
    }
}
