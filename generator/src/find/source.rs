//! Where functions come from: a table, and perhaps the solver.

use gpsf_runtime::internal::function::OwnedBlock;
use gpsf_runtime::internal::series::Key;
use gpsf_runtime::{OwnedFamily, OwnedRadial, Table};

use crate::find::request::{Exactness, FindError, Request};
use crate::find::search::Search;
use crate::grid::limits::check_count;
use crate::host::threads::Threads;
use crate::read::reader::TableReader;
use crate::solve::solver::whole_family;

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
    pub fn check(&self, basis: Key) -> Result<(), FindError> {
        Search::new(self, &request(basis, None, None)).map(drop)
    }

    /// The orders of `basis` that the table has, or else those that reach the default least `|ν|`.
    pub fn orders(&self, basis: Key) -> Result<Vec<usize>, FindError> {
        Search::new(self, &request(basis, None, None))?.orders()
    }

    /// One function.
    pub fn radial(&self, key: Key, index: usize) -> Result<OwnedRadial, FindError> {
        let request = request(key, Some(key.order), Some(index));
        Search::new(self, &request)?.fetch(key.order).map(OwnedBlock::into_radial)
    }

    /// The functions of one order that the table has, or else those that reach the default least `|ν|`. There may be none.
    pub fn functions(&self, key: Key) -> Result<OwnedBlock, FindError> {
        Search::new(self, &request(key, Some(key.order), None))?.fetch(key.order)
    }

    /// The same as a family. It is an error if there are none.
    pub fn family(&self, key: Key) -> Result<OwnedFamily, FindError> {
        Ok(whole_family(self.functions(key)?)?)
    }

    /// The first `count` functions of one order, however small their eigenvalues.
    pub fn leading(&self, key: Key, count: usize) -> Result<OwnedFamily, FindError> {
        let indices = Some((0..check_count(count)?).collect());
        let request = Request { indices, ..request(key, Some(key.order), None) };
        Ok(whole_family(Search::new(self, &request)?.fetch(key.order)?)?)
    }

    /// Whether those would call the solver, and so could take long.
    pub fn solves(&self, key: Key) -> Result<bool, FindError> {
        Ok(Search::new(self, &request(key, Some(key.order), None))?.solves())
    }
}
