//! Finds functions as the command line and the bindings do.

use core::fmt;

use gpsf_generator::Error;
use gpsf_generator::internal::{Keep, Source, Threads};
use gpsf_runtime::internal::Key;
use gpsf_runtime::{OwnedFamily, OwnedRadial, Span, Table};

/// The functions of one dimension `D` and bandlimit `c`, from wherever they are to be had. It is Python's `Basis`.
///
/// By default a function is copied from the [built-in table](crate::builtin), or solved if it is not stored there. Both give
/// the same bits. With [`table`](Self::table), it is copied from that table or else interpolated from one of its ranges.
///
/// ```
/// let stored = gpsf::Lookup::new(2, 10.0).radial(0, 1)?;
/// let solved = gpsf::Lookup::new(2, 12.5).family_with_count(0, 40)?;
/// let interpolated = gpsf::Lookup::new(2, 12.5).table(gpsf::builtin()).radial(0, 0)?;
///
/// let mut values = [0.0; 2];
/// stored.view().eval_into(&[0.25, 0.5], &mut values)?;
/// assert!((interpolated.view().eval(0.5) - solved.view().radial(0)?.eval(0.5)).abs() < 1e-13);
/// # Ok::<(), gpsf::SolveError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Lookup<'a> {
    basis: Key,
    table: Option<Table<'a>>,
}

impl<'a> Lookup<'a> {
    /// This call computes nothing. If `D` or `c` is outside its limits, each method that finds something says so.
    pub fn new(dimension: usize, bandlimit: f64) -> Self {
        Self { basis: Key::unweighted(dimension, bandlimit, 0), table: None }
    }

    /// Selects the functions with the weight `(1 − r²)^μ`, where `μ` is a multiple of ½ from 0 to 200.
    #[must_use]
    pub fn weight(self, weight: f64) -> Self {
        Self { basis: Key { weight, ..self.basis }, ..self }
    }

    /// Takes functions from this table alone. Nothing is then solved, and a nearby bandlimit is never substituted.
    #[must_use]
    pub fn table(self, table: Table<'a>) -> Self {
        Self { table: Some(table), ..self }
    }

    /// The function with angular order `N` and radial index `n`.
    pub fn radial(&self, order: usize, index: usize) -> Result<OwnedRadial, Error> {
        self.source().radial(self.key(order), index)
    }

    /// The functions of one order that the table has, or if they are solved, those with `|ν| ≥ 1e-16`.
    pub fn family(&self, order: usize) -> Result<OwnedFamily, Error> {
        self.source().family(self.key(order), None)
    }

    /// The first `count` functions of one order, however small their eigenvalues are.
    pub fn family_with_count(&self, order: usize, count: usize) -> Result<OwnedFamily, Error> {
        self.source().family(self.key(order), Some(Keep::Count(count)))
    }

    /// The functions of one order with `|ν| ≥ min_nu`, which must be at least 1e-300 and below 1.
    ///
    /// It is an error if there are none, or if the given table ends before it is certain to have them all.
    pub fn family_with_min_nu(&self, order: usize, min_nu: f64) -> Result<OwnedFamily, Error> {
        self.source().family(self.key(order), Some(Keep::MinNu(min_nu)))
    }

    /// Every function of every order with `|ν| ≥ min_nu`, on the same terms.
    pub fn span(&self, min_nu: f64) -> Result<Span, Error> {
        self.source().span(self.basis, min_nu, &|_| true)
    }

    fn key(&self, order: usize) -> Key {
        Key { order, ..self.basis }
    }

    fn source(&self) -> Source<'a> {
        self.table.map_or_else(|| Source::built_in(crate::builtin(), Threads::Pool), Source::named)
    }
}

impl fmt::Debug for Lookup<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Key { dimension, bandlimit, weight, .. } = self.basis;
        f.debug_struct("Lookup")
            .field("dimension", &dimension)
            .field("bandlimit", &bandlimit)
            .field("weight", &weight)
            .field("table", &self.table)
            .finish()
    }
}
