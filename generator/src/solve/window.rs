//! Eigenvalues alone, in double-double, of a tridiagonal matrix `diag(κ) + c² t` with `0 < t < 1`.
//!
//! Eigenvector `n` is negligible outside a window of rows about row `n`, and that window narrows as `n` grows. So the time
//! for a run of eigenvalues is in proportion to their number.

use std::array::from_fn;
use std::ops::Range;

use gpsf_numeric::{Double, dispatch};
use gpsf_runtime::internal::Key;

use crate::solve::locate::{Brackets, LANES, Tridiagonal, gap, minors, narrow};

/// A window ends where the eigenvector has fallen this far. The error in the eigenvalue goes as the square of that.
const NEGLIGIBLE: f64 = 1e-18;
/// The rate of that fall is only approximate in the first rows.
const SPARE_ROWS: usize = 2;
/// From the precision of f64, one step of Newton's method gives about 25 digits, and the second gives the rest.
const REFINEMENTS: usize = 2;

/// Such a matrix.
pub(crate) trait Commuting {
    /// `c`.
    fn bandlimit(&self) -> f64;
    /// The number of its rows, if that is finite.
    fn size(&self) -> usize {
        usize::MAX
    }
    /// `κ_k`, which grows with `k`.
    fn kappa(&self, k: usize) -> f64;
    /// Row `k`.
    fn row(&self, k: usize) -> ExactRow;
    /// About the distance from an eigenvalue of at least `lambda` to its neighbours, and not much more.
    fn gap(&self, lambda: f64) -> f64;
}

impl Commuting for Key {
    fn bandlimit(&self) -> f64 {
        self.bandlimit
    }

    fn kappa(&self, k: usize) -> f64 {
        self.zernike().kappa(k)
    }

    fn row(&self, k: usize) -> ExactRow {
        let [diagonal, off] = self.zernike().operator_row(self.bandlimit, k);
        ExactRow { diagonal, coupling: off * off }
    }

    fn gap(&self, lambda: f64) -> f64 {
        gap(self.bandlimit, lambda)
    }
}

pub(crate) struct ExactRow {
    pub diagonal: Double,
    /// The square of the entry before it.
    pub coupling: Double,
}

impl Tridiagonal for ExactRow {
    #[inline(always)]
    fn entries(&self) -> [f64; 2] {
        [self.diagonal.hi, self.coupling.hi]
    }
}

/// The rows that some eigenvalues need. There is at least one index.
fn window(matrix: &dyn Commuting, indices: &[usize]) -> Range<usize> {
    let c_squared = matrix.bandlimit().powi(2);
    // Eigenvalue `n` lies between `κ_n` and `κ_n + c²`. In a row whose `κ` is further than `c²` from `κ_n`, the vector
    // falls at least as fast as it would with the largest coupling, `c²/4`.
    let rows_that_matter = |index: usize, rows: &mut dyn Iterator<Item = usize>| {
        let mut size = 1.0;
        let matters = |&k: &usize| {
            let excess = (matrix.kappa(k) - matrix.kappa(index)).abs() / c_squared - 1.0;
            let cosh = 1.0 + 2.0 * excess.max(0.0);
            size /= cosh + (cosh * cosh - 1.0).sqrt();
            size > NEGLIGIBLE
        };
        rows.take_while(matters).count() + SPARE_ROWS
    };
    let (low, high) =
        indices.iter().fold((usize::MAX, 0), |(low, high), &n| (n.min(low), n.max(high)));
    let (below, above) = (
        rows_that_matter(low, &mut (0..low).rev()),
        rows_that_matter(high, &mut (high + 1..matrix.size())),
    );
    low.saturating_sub(below)..matrix.size().min(high + 1 + above)
}

/// The eigenvalues with these indices, counted from the smallest. It is quickest if neighbours are listed together.
pub(crate) fn eigenvalues(matrix: &dyn Commuting, indices: &[usize]) -> Vec<Double> {
    let windows = Vec::from_iter(indices.chunks(LANES).map(|batch| window(matrix, batch)));
    let first = windows.iter().map(|window| window.start).min().unwrap_or(0);
    let end = windows.iter().map(|window| window.end).max().unwrap_or(0);
    let rows = Vec::from_iter((first..end).map(|k| matrix.row(k)));

    let mut found = Vec::with_capacity(indices.len());
    for (batch, window) in indices.chunks(LANES).zip(windows) {
        // Spare lanes repeat the last.
        let lanes: [usize; LANES] = from_fn(|lane| batch[lane.min(batch.len() - 1)]);
        let rows = &rows[window.start - first..window.end - first];
        let (rank, low) = (lanes.map(|n| n - window.start), lanes.map(|n| matrix.kappa(n)));
        let brackets = Brackets { rank, low, width: matrix.bandlimit().powi(2) };
        let refined: [Double; LANES] = dispatch!(simd => {
            let mut lambda = Double::exact(narrow(simd, brackets, |lambda| matrix.gap(lambda), |_| rows));
            for _ in 0..REFINEMENTS {
                let minors = minors::<_, _, _, true>(simd, rows, #[inline(always)] |row| {
                    (Double::splat(simd, row.diagonal) - lambda, Double::splat(simd, row.coupling))
                });
                lambda = lambda - Double::exact(minors.step);
            }
            from_fn(|lane| lambda.lane(lane))
        });
        found.extend(&refined[..batch.len()]);
    }
    found
}
