//! Where functions come from: a table, and perhaps the solver.

use gpsf_runtime::internal::{Key, OwnedBlock};
use gpsf_runtime::{OwnedFamily, OwnedRadial, Span, Table};

use crate::error::Error;
use crate::find::request::{Exactness, Request};
use crate::find::search::Search;
use crate::grid::limits::{check_count, check_min_nu};
use crate::grid::selection::{DEFAULT_MIN_NU, Keep};
use crate::read::reader::TableReader;
use crate::solve::solver::{GoOn, whole_family};
use crate::threads::Threads;

/// A table, and what happens when it lacks a function.
pub struct Source<'a> {
    pub(crate) table: TableReader<'a>,
    pub(crate) fallback: Fallback,
}

#[derive(Clone, Copy)]
pub(crate) enum Fallback {
    Refuse,
    Solve(Threads),
}

/// A request for one order, or all, with one index, or all.
fn request(
    Key { dimension, bandlimit, weight, .. }: Key,
    order: Option<usize>,
    index: Option<usize>,
) -> Request {
    let [orders, indices] = [order, index].map(|number| number.map(|number| vec![number]));
    Request { dimension, bandlimit, weight, orders, indices, exactness: Exactness::LastBit }
}

impl<'a> Source<'a> {
    /// A table that the user named. Nothing is solved.
    pub fn named(table: impl Into<TableReader<'a>>) -> Self {
        Self { table: table.into(), fallback: Fallback::Refuse }
    }

    /// The built-in table. What it lacks is solved, on these threads.
    pub fn built_in(table: Table<'a>, threads: Threads) -> Self {
        Self { table: table.into(), fallback: Fallback::Solve(threads) }
    }

    /// Fails if it can give no function of `basis`, whose order does not matter. It solves nothing.
    pub fn check(&self, basis: Key) -> Result<(), Error> {
        Search::new(self, &request(basis, None, None)).map(drop)
    }

    /// The orders of `basis` that the table has, or else those that reach the default least `|ν|`.
    pub fn orders(&self, basis: Key) -> Result<Vec<usize>, Error> {
        Search::new(self, &request(basis, None, None))?.orders()
    }

    /// One function.
    pub fn radial(&self, key: Key, index: usize) -> Result<OwnedRadial, Error> {
        let request = request(key, Some(key.order), Some(index));
        Search::new(self, &request)?.fetch(key.order).map(OwnedBlock::into_radial)
    }

    /// The functions of one order that the table has, or else those that reach the default least `|ν|`. There may be none.
    pub fn functions(&self, key: Key) -> Result<OwnedBlock, Error> {
        Search::new(self, &request(key, Some(key.order), None))?.fetch(key.order)
    }

    /// Those of them that are to be kept, as a family. It is an error if there are none, or if a named table may lack some.
    pub fn family(&self, key: Key, keep: Option<Keep>) -> Result<OwnedFamily, Error> {
        let all = request(key, Some(key.order), None);
        match keep {
            None => whole_family(self.functions(key)?, DEFAULT_MIN_NU),
            Some(Keep::Count(count)) => {
                let leading = Request { indices: Some((0..check_count(count)?).collect()), ..all };
                whole_family(Search::new(self, &leading)?.fetch(key.order)?, 0.0)
            }
            Some(Keep::MinNu(min_nu)) => {
                check_min_nu(min_nu)?;
                whole_family(Search::new(self, &all)?.fetch_down_to(key.order, min_nu)?, min_nu)
            }
        }
    }

    /// Every function of `basis` with `|ν| ≥ min_nu`. It is an error if there are none, or if a named table may lack some.
    pub fn span(&self, basis: Key, min_nu: f64, go_on: &GoOn<'_>) -> Result<Span, Error> {
        Search::new(self, &request(basis, None, None))?.span(min_nu, go_on)
    }

    /// Whether [`Source::family`] would call the solver, and so could take long.
    pub fn solves(&self, key: Key) -> Result<bool, Error> {
        Ok(Search::new(self, &request(key, Some(key.order), None))?.solves())
    }
}
