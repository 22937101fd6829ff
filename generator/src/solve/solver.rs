//! Solving with no table.

use fearless_simd::Level;
use gpsf_numeric::Scaled;
use gpsf_runtime::internal::{Key, MIN_BANDLIMIT, OwnedBlock, Prepared, RadialQuantity, SpanExt};
use gpsf_runtime::{Eigenvalues, OwnedFamily, OwnedRadial, Span};

use crate::error::Error;
use crate::grid::limits::{check_count, check_index, check_key, check_min_nu};
use crate::grid::selection::{DEFAULT_MIN_NU, Keep};
use crate::solve::family::{Machinery, orders_down_to, solve_indices, solve_kept};
use crate::threads::Threads;

/// Is told how many orders there are as each is begun, and says whether to go on.
pub type GoOn<'a> = dyn Fn(usize) -> bool + Sync + 'a;

/// Solves the functions of one dimension `D` and bandlimit `c` directly, without a table.
///
/// The coefficients and eigenvalues are the same as in a table, and are accurate to the last bit. The solver caches
/// nothing, so keep any result that you will use again.
///
/// ```
/// use gpsf_generator::Solver;
///
/// let solver = Solver::new(3, 30.5);
/// let phi = solver.radial(0, 2)?;
/// println!("{}", phi.view().eval(0.5));
///
/// let family = solver.family(0)?;
/// assert_eq!(family.view().radial(2)?.eval(0.5), phi.view().eval(0.5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Solver {
    dimension: usize,
    bandlimit: f64,
    weight: f64,
    machinery: Machinery,
}

impl Solver {
    /// Creates a solver for `D` from 1 to 64 and `c` from 1e-8 to 10,000. This call computes nothing. If either
    /// argument is outside its limits, every method that solves returns an error that says so.
    pub fn new(dimension: usize, bandlimit: f64) -> Self {
        Self { dimension, bandlimit, weight: 0.0, machinery: Machinery::on(Threads::Pool) }
    }

    /// Selects the functions with the weight `(1 − r²)^μ`, where `μ` is a multiple of ½ from 0 to 200.
    ///
    /// ```
    /// // Schwab's gridding function of radio astronomy, for a support of 6 cells.
    /// let phi = gpsf_generator::Solver::new(1, 3.0 * std::f64::consts::PI).weight(1.0).radial(0, 0)?;
    /// let correction = phi.view().profile().unit_at_origin()?;
    /// assert!((correction.eval(0.75) - 0.082_033_43).abs() < 5e-8);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn weight(self, weight: f64) -> Self {
        // The sum turns −0 into 0.
        Self { weight: weight + 0.0, ..self }
    }

    /// Solves the function with angular order `N` and radial index `n`, however small its eigenvalue is.
    ///
    /// `N` may be up to 20,000, and `n` must be below 20,000. For `D = 1`, `N` is 0 (even) or 1 (odd). The
    /// computation runs on the calling thread, and its time is proportional to `c + n`.
    pub fn radial(&self, order: usize, index: usize) -> Result<OwnedRadial, Error> {
        self.functions(order, &[index]).map(OwnedBlock::into_radial)
    }

    /// Solves the functions of angular order `N`, from `n = 0` to the last with `|ν| ≥ 1e-16`. It is an error if
    /// there is no such function.
    ///
    /// There are about `c/π` functions for `N = 0`, and fewer for higher orders. A large family is solved in
    /// parallel on rayon's current thread pool.
    pub fn family(&self, order: usize) -> Result<OwnedFamily, Error> {
        self.family_with_min_nu(order, DEFAULT_MIN_NU)
    }

    /// The same down to another `|ν|`, which must be at least 1e-300 and below 1.
    pub fn family_with_min_nu(&self, order: usize, min_nu: f64) -> Result<OwnedFamily, Error> {
        whole_family(self.leading(order, Keep::MinNu(check_min_nu(min_nu)?))?, min_nu)
    }

    /// Solves the first `count` functions of angular order `N`, however small their eigenvalues are. `count` is from 1 to 20,000.
    pub fn family_with_count(&self, order: usize, count: usize) -> Result<OwnedFamily, Error> {
        whole_family(self.leading(order, Keep::Count(check_count(count)?))?, 0.0)
    }

    /// Solves every function of every order with `|ν| ≥ min_nu`, which must be at least 1e-300 and below 1. The orders are solved
    /// in parallel on rayon's current thread pool.
    ///
    /// It is an error if there is no such function, or if they would not fit in memory.
    pub fn span(&self, min_nu: f64) -> Result<Span, Error> {
        self.span_where(min_nu, &|_| true, &|_| true)
    }

    /// The functions of one order from `n = 0`, for as long as they are to be kept. There may be none.
    pub(crate) fn leading(&self, order: usize, keep: Keep) -> Result<OwnedBlock, Error> {
        solve_kept(self.machinery, self.key(order)?, keep)
    }

    /// How many orders, from 0, have a function with `|ν| ≥ min_nu`.
    pub(crate) fn orders_down_to(&self, min_nu: f64) -> Result<usize, Error> {
        orders_down_to(self.key(0)?, min_nu)
    }

    fn key(&self, order: usize) -> Result<Key, Error> {
        let key = Key {
            dimension: self.dimension,
            bandlimit: self.bandlimit,
            weight: self.weight,
            order,
        };
        check_key(key).map(|()| key)
    }
}

/// The functions from `n = 0` as a family, or an error if `min_nu` has left none.
pub(crate) fn whole_family(functions: OwnedBlock, min_nu: f64) -> Result<OwnedFamily, Error> {
    let order = functions.key.order;
    functions.into_family().ok_or_else(|| {
        Error::Invalid(format!(
            "the family N={order} is empty: no function with N >= {order} reaches |nu| = {min_nu:e} at this D and c; \
             give a count, or ask for single functions by their index n"
        ))
    })
}

/// What the other crates and the tests need of a [`Solver`].
pub trait SolverExt {
    /// The same solver, held to a SIMD level and to these threads.
    fn running(self, level: Level, threads: Threads) -> Self;

    /// The same solver, for a caller who needs no leakage.
    fn without_leakages(self) -> Self;

    /// These functions of one order, in the order given.
    fn functions(&self, order: usize, indices: &[usize]) -> Result<OwnedBlock, Error>;

    /// The radii and the weights of the Gaussian rule for polynomials in `r²`, in its dimension and with its weight.
    /// They are the limit of our functions and their roots as `c → 0`, so its own bandlimit plays no part.
    fn gaussian_rule(&self, count: usize) -> Result<[Vec<f64>; 2], Error>;

    /// The span of those functions with `|ν| ≥ min_nu` that come before the first of their order that is not kept.
    fn span_where(
        &self,
        min_nu: f64,
        is_kept: &(dyn Fn(Eigenvalues) -> bool + Sync),
        go_on: &GoOn<'_>,
    ) -> Result<Span, Error>;
}

impl SolverExt for Solver {
    fn running(self, level: Level, threads: Threads) -> Self {
        Self { machinery: Machinery { level, threads, ..self.machinery }, ..self }
    }

    fn without_leakages(self) -> Self {
        Self { machinery: self.machinery.without_leakages(), ..self }
    }

    fn functions(&self, order: usize, indices: &[usize]) -> Result<OwnedBlock, Error> {
        let key = self.key(order)?;
        indices.iter().try_for_each(|&index| check_index(index).map(drop))?;
        solve_indices(self.machinery, key, indices)
    }

    fn gaussian_rule(&self, count: usize) -> Result<[Vec<f64>; 2], Error> {
        let Key { dimension, weight, .. } = self.key(0)?;
        let polynomial = Self::new(dimension, MIN_BANDLIMIT).weight(weight).radial(0, count)?;
        let (mut radii, slopes) = (vec![0.0; count], Prepared::from(polynomial.view()));
        polynomial.view().roots_into(&mut radii)?;
        let numerator = Scaled::from(8.0 * count as f64 + 2.0 * dimension as f64 + 4.0 * weight);
        let weights = Vec::from_iter(radii.iter().map(|&r| {
            let christoffel = numerator / slopes.exactly(RadialQuantity::DERIVATIVE, r).pow(2);
            christoffel.to_f64() / ((1.0 - r) * (1.0 + r))
        }));
        Ok([radii, weights])
    }

    fn span_where(
        &self,
        min_nu: f64,
        is_kept: &(dyn Fn(Eigenvalues) -> bool + Sync),
        go_on: &GoOn<'_>,
    ) -> Result<Span, Error> {
        let orders = self.orders_down_to(Span::check_min_nu(min_nu)?)?;
        Span::check_size(self.key(0)?, orders)?;
        let solve = |order| {
            if !go_on(orders) {
                return Err(Error::failed("interrupted"));
            }
            let mut family = self.leading(order, Keep::MinNu(min_nu))?;
            let kept = family.radials().take_while(|phi| is_kept(phi.eigenvalues())).count();
            family.truncate(kept);
            Ok(family)
        };
        let families =
            self.machinery.threads.map(orders, &solve).into_iter().collect::<Result<_, _>>()?;
        Ok(Span::of_families(families, min_nu)?)
    }
}
