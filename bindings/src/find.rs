//! Finds functions and bandlimits: in a table, or without one, in the built-in table or by solving.

use std::sync::atomic::{AtomicBool, Ordering};

use gpsf::classic::Slepian;
use gpsf::{Error, OwnedRadial, SolveError, Table, TableFile};
use gpsf_generator::internal::{Goal, Keep, Source, Threads, check_classic};
use gpsf_runtime::internal::{Key, TableExt, TableFileExt};
use once_cell::race::OnceBox;

use crate::family::FamilyObject;
use crate::radial::RadialObject;
use crate::span::SpanObject;

/// A table that the user has named.
pub enum TableObject {
    /// The one in the library.
    BuiltIn,
    /// One from a file, or from memory.
    File(TableFile),
}

impl TableObject {
    /// Opens a copy of `bytes`, which need not be aligned.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        TableFile::from_unaligned(bytes).map(Self::File)
    }

    /// The bytes that give it again. The built-in table needs none.
    pub fn bytes(&self) -> Option<&[u8]> {
        matches!(self, Self::File(_)).then(|| self.view().bytes())
    }

    /// The table, with its public methods.
    pub fn view(&self) -> Table<'_> {
        // Opening it checks its index, which takes a good part of the time of solving a function.
        static BUILT_IN: OnceBox<Table<'static>> = OnceBox::new();
        match self {
            Self::BuiltIn => *BUILT_IN.get_or_init(|| Box::new(gpsf::builtin())),
            Self::File(file) => file.table(),
        }
    }
}

fn source(table: Option<&TableObject>, threads: Threads) -> Source<'_> {
    match table {
        Some(table) => Source::named(table.view()),
        None => Source::built_in(TableObject::BuiltIn.view(), threads),
    }
}

/// The `c` at which the function `(D, N, n)` meets `goal`. It starts no thread.
pub fn bandlimit_for(
    table: Option<&TableObject>,
    [dimension, order, index]: [usize; 3],
    goal: Goal,
) -> Result<f64, SolveError> {
    source(table, Threads::Caller).bandlimit(dimension, order, index, goal)
}

/// The functions of one `(D, c, μ)`. Its methods are those of [`gpsf::Lookup`], but it solves only on the threads that it is given.
pub struct Finder<'a> {
    source: Source<'a>,
    basis: Key,
}

impl<'a> Finder<'a> {
    /// If there is a table, nothing is solved.
    pub fn new(
        table: Option<&'a TableObject>,
        threads: Threads,
        dimension: usize,
        bandlimit: f64,
        weight: f64,
    ) -> Self {
        Self {
            source: source(table, threads),
            basis: Key { dimension, bandlimit, weight, order: 0 },
        }
    }

    fn key(&self, order: usize) -> Key {
        Key { order, ..self.basis }
    }

    /// Fails if it can give no function. It solves nothing.
    pub fn check(&self) -> Result<(), SolveError> {
        self.source.check(self.basis)
    }

    /// Whether a whole order would have to be solved, and so could take long.
    pub fn solves(&self, order: usize) -> Result<bool, SolveError> {
        self.source.solves(self.key(order))
    }

    /// The orders that have a function.
    pub fn orders(&self) -> Result<Vec<usize>, SolveError> {
        self.source.orders(self.basis)
    }

    /// One function.
    pub fn radial(&self, order: usize, index: usize) -> Result<RadialObject, SolveError> {
        self.source.radial(self.key(order), index).map(From::from)
    }

    /// Slepian's `ψ_j`, for `D` = 1.
    pub fn slepian(&self, j: f64) -> Result<Slepian, SolveError> {
        let j = check_classic(j, self.basis.bandlimit, self.basis.weight)?;
        self.source.radial(self.key(j.order()), j.index())?.try_into()
    }

    /// The functions of one order, of which there may be none.
    pub fn radials(&self, order: usize) -> Result<Vec<RadialObject>, SolveError> {
        let functions = self.source.functions(self.key(order))?;
        Ok(functions.radials().map(|phi| OwnedRadial::from(phi).into()).collect())
    }

    /// The same as a family, or else as many as `keep` says.
    pub fn family(&self, order: usize, keep: Option<Keep>) -> Result<FamilyObject, SolveError> {
        self.source.family(self.key(order), keep).map(From::from)
    }

    /// Those of every order with `|ν| ≥ min_nu`. It ends soon after `stop` is set.
    pub fn span(&self, min_nu: f64, stop: &AtomicBool) -> Result<SpanObject, SolveError> {
        self.source.span(self.basis, min_nu, &|_| !stop.load(Ordering::Relaxed)).map(From::from)
    }
}
