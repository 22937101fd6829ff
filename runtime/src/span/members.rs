//! The functions of a span, and where the coefficient of each lies.

#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Shared;
use alloc::vec::Vec;
use core::f64::consts::PI;
use core::{fmt, iter};

use gpsf_numeric::check_room;

use crate::error::Error;
use crate::function::owned_block::OwnedBlock;
use crate::function::radial::Radial;
use crate::series::key::Key;
use crate::space::harmonics::Harmonics;
use crate::span::order::SpanOrder;
use crate::span::slabs::Slabs;
use crate::span::stored::{check_min_nu, every_order};
use crate::table::listing::Listing;
use crate::table::view::Basis;

/// Every function `ψ = Φ S` of one dimension `D` and bandlimit `c` whose eigenvalue `|ν|` is large enough. They are ordered by
/// the angular order `N`, then the radial index `n`, and then the number `m` of the [harmonic](Harmonics).
///
/// It comes from [`Basis::span`](crate::Basis::span), or from the solver. It owns its data, and a clone shares them.
///
/// A method takes `points` with the `D` coordinates of each point in turn. They must lie in the unit ball. No method
/// allocates, except to make a [`Field`](crate::Field). If the input is bad, the output is left unchanged.
///
/// ```
/// # fn waves(table: gpsf_runtime::Table<'_>) -> Result<(), gpsf_runtime::Error> {
/// let span = table.basis(2, 10.0)?.span(1e-8)?;
/// let field = span.field(&vec![1.0; span.len()])?;
/// let mut gradient = [0.0; 2];
/// field.gradient_into(&[0.3, -0.4], &mut gradient)?;
/// # Ok(()) }
/// ```
#[derive(Clone)]
pub struct Span(Shared<Members>);

struct Members {
    orders: Vec<SpanOrder>,
    slabs: Slabs,
}

/// What the other crates need of a [`Span`].
pub trait SpanExt: Sized {
    /// That of the families of one basis, from `N` = 0, up to the first that is empty. `min_nu` is what they were cut at.
    fn of_families(families: Vec<OwnedBlock>, min_nu: f64) -> Result<Self, Error>;

    /// That of the families of a table, each from [`OwnedBlock::down_to`]. Those after the first empty one are not read.
    fn of_stored<E: From<Error>>(
        families: impl Iterator<Item = Result<OwnedBlock, E>>,
        min_nu: f64,
        listing: Option<Listing<'_>>,
    ) -> Result<Self, E> {
        Ok(Self::of_families(every_order(families, min_nu, listing)?, min_nu)?)
    }

    /// Fails unless functions may be selected down to `min_nu`.
    fn check_min_nu(min_nu: f64) -> Result<f64, Error> {
        check_min_nu(min_nu)
    }

    /// Fails at once if a span of this many orders would have too many harmonics, or would not fit in memory.
    fn check_size(Key { dimension, bandlimit, .. }: Key, orders: usize) -> Result<(), Error> {
        let order = orders.saturating_sub(1);
        Harmonics::new(dimension, order).map_err(|_| Error::SpanTooLarge { dimension, order })?;
        // The first order has about c/π functions of about c/3 coefficients, and the later ones have fewer.
        let bytes =
            (5.0 * orders as f64 * (bandlimit / PI + 10.0) * (bandlimit / 3.0 + 40.0)) as usize;
        Ok(check_room(bytes)?)
    }

    /// The degree of its functions as polynomials, less the terms that are `negligible`.
    fn degree(&self, negligible: f64) -> usize {
        let degree = |phi: Radial<'_>| {
            let h = phi.coefficients();
            phi.order()
                + 2 * (h.first_index()
                    + h.values().iter().rposition(|h| h.abs() > negligible / 10.0).unwrap_or(0))
        };
        self.orders().iter().flat_map(|order| order.solved.radials()).map(degree).max().unwrap_or(0)
    }

    /// Its functions.
    fn orders(&self) -> &[SpanOrder];
}

impl SpanExt for Span {
    fn of_families(families: Vec<OwnedBlock>, min_nu: f64) -> Result<Self, Error> {
        let (mut orders, mut start) = (Vec::new(), 0usize);
        for solved in families.into_iter().take_while(|family| !family.is_empty()) {
            let (Key { dimension, order, .. }, count) = (solved.key, solved.len());
            let too_large = Error::SpanTooLarge { dimension, order };
            let harmonics = Harmonics::new(dimension, order).map_err(|_| too_large)?.len();
            orders.push(SpanOrder { order, solved, count, harmonics, start });
            start = count
                .checked_mul(harmonics)
                .and_then(|len| len.checked_add(start))
                .ok_or(too_large)?;
        }
        if orders.is_empty() {
            return Err(Error::EmptySpan { min_nu });
        }
        Ok(Self(Shared::new(Members { slabs: Slabs::new(&orders), orders })))
    }

    #[inline]
    fn orders(&self) -> &[SpanOrder] {
        &self.0.orders
    }
}

impl Basis<'_> {
    /// Copies every function of the basis with `|ν| ≥ min_nu` into a [`Span`]. `min_nu` must be at least 1e-300 and below 1.
    ///
    /// It is an error if there are none, or if the table ends before it is certain to have them all.
    pub fn span(&self, min_nu: f64) -> Result<Span, Error> {
        let families = self.orders().map(|order| {
            let family = self.family(order)?;
            OwnedBlock::down_to(family.radials(), min_nu, Some(self.listing))
        });
        Span::of_stored(families, min_nu, Some(self.listing))
    }
}

impl Span {
    /// The dimension `D`.
    pub fn dimension(&self) -> usize {
        self.key().dimension
    }

    /// The bandlimit `c`.
    pub fn bandlimit(&self) -> f64 {
        self.key().bandlimit
    }

    /// The exponent `μ` of the weight `(1 − r²)^μ`.
    pub fn weight(&self) -> f64 {
        self.key().weight
    }

    /// The number of functions, which is at least one.
    #[expect(clippy::len_without_is_empty, reason = "a span is never empty")]
    pub fn len(&self) -> usize {
        self.orders().last().map_or(0, |last| last.start + last.len())
    }

    /// Iterates over the indices `[N, n, m]` of the functions, in ascending order.
    pub fn indices(&self) -> impl Iterator<Item = [usize; 3]> {
        self.orders().iter().flat_map(|order| {
            (0..order.len()).map(|at| [order.order, at / order.harmonics, at % order.harmonics])
        })
    }

    /// Iterates over the eigenvalue `|ν|` of each function, in the same order.
    pub fn abs_nu(&self) -> impl Iterator<Item = f64> {
        self.orders().iter().flat_map(|order| {
            order
                .solved
                .radials()
                .flat_map(|phi| iter::repeat_n(phi.eigenvalues().nu_abs(), order.harmonics))
        })
    }

    /// That of `N` = 0.
    #[inline]
    pub(crate) fn key(&self) -> Key {
        self.orders()[0].solved.key
    }

    #[inline]
    pub(crate) fn slabs(&self) -> &Slabs {
        &self.0.slabs
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Span")
            .field("dimension", &self.dimension())
            .field("bandlimit", &self.bandlimit())
            .field("weight", &self.weight())
            .field("len", &self.len())
            .finish()
    }
}
