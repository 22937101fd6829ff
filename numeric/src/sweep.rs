//! The three-term recurrence that gives an eigenvector of a symmetric tridiagonal matrix, once its eigenvalue is known.
//!
//! Row `k` of `(T − λ) v = 0` gives `v_{k+1}` from the two entries before it, or `v_{k−1}` from the two after it. That is
//! stable for as long as the vector grows or oscillates, so callers sweep in from both ends and join the halves. Even
//! the smallest entries keep their relative precision, and so they carry an exponent.
//!
//! Each caller joins the halves itself, since each knows something else. The solver has the row of the largest entry in
//! each lane, the leakage needs only the norm and keeps no vector, and the series outside the ball must search for the row.
//! The bytes of a table depend on the first two.

use crate::wide::{Mantissa, Wide};

/// The rows that a sweep covers.
#[derive(Clone, Copy)]
pub enum Path {
    /// From the first row to this one.
    UpTo(usize),
    /// From the last row to this one.
    DownTo(usize),
}

/// The parts of the matrix that one step uses. Off-diagonal entry `k` couples the rows `k − 1` and `k`.
#[derive(Clone, Copy)]
pub struct Stride {
    /// The row whose equation is solved.
    pub row: usize,
    /// The off-diagonal entry that multiplies the previous entry of the vector.
    pub behind: usize,
    /// The one that multiplies the next.
    pub ahead: usize,
}

/// A symmetric tridiagonal matrix with one of its eigenvalues, in some arithmetic.
pub trait Eigenproblem {
    /// An entry of the vector.
    type Entry: Mantissa;
    /// The entries must not be able to overflow in this many steps.
    const RESCALE_EVERY: usize;

    /// The index of the last row.
    fn last_row(&self) -> usize;

    /// The number 1.
    fn one(&self) -> Wide<Self::Entry>;

    /// `((λ − diagonal) · current − behind · previous) / ahead`.
    fn next(&self, stride: Stride, previous: Self::Entry, current: Self::Entry) -> Self::Entry;
}

/// The last two entries that a sweep has reached. Both are to be multiplied by `2^exponent`.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "the names say it")]
pub struct Front<M: Mantissa> {
    pub previous: M,
    pub current: M,
    pub exponent: M::Exponent,
    /// What the last step added to the exponent, if it rescaled the entries.
    pub rescaled: Option<M::Exponent>,
}

impl<M: Mantissa> Front<M> {
    /// The current entry.
    #[inline(always)]
    pub fn entry(&self) -> Wide<M> {
        self.current.with_exponent(self.exponent)
    }
}

/// Runs the recurrence along `path` from an entry of 1, and shows `visit` every entry, that one included.
#[inline(always)]
pub fn sweep<P: Eigenproblem>(
    problem: &P,
    path: Path,
    mut visit: impl FnMut(&Front<P::Entry>),
) -> Front<P::Entry> {
    let (Wide { mantissa: one, exponent }, last) = (problem.one(), problem.last_row());
    #[expect(clippy::eq_op, reason = "this makes a zero of the same type")]
    let mut front = Front { previous: one - one, current: one, exponent, rescaled: None };
    visit(&front);

    let steps = match path {
        Path::UpTo(stop) => stop,
        Path::DownTo(stop) => last - stop,
    };
    for step in 0..steps {
        // In the first step `previous` is zero, so any entry of the matrix can stand behind it.
        let stride = match path {
            Path::UpTo(_) => Stride { row: step, behind: step, ahead: step + 1 },
            Path::DownTo(_) => {
                let row = last - step;
                Stride { row, behind: last.min(row + 1), ahead: row }
            }
        };
        let next = problem.next(stride, front.previous, front.current);
        front = Front { previous: front.current, current: next, rescaled: None, ..front };
        if step % P::RESCALE_EVERY == 0 {
            let size = front.current.larger_exponent(front.previous);
            front = Front {
                previous: front.previous.shifted(-size),
                current: front.current.shifted(-size),
                exponent: front.exponent + size,
                rescaled: Some(size),
            };
        }
        visit(&front);
    }
    front
}

#[cfg(test)]
mod tests {
    extern crate alloc;
    use alloc::vec::Vec;

    use super::*;

    /// Zero on the diagonal, and `√k` beside it: the matrix of the orthonormal Hermite polynomials.
    struct Hermite {
        last_row: usize,
        eigenvalue: f64,
    }

    impl Eigenproblem for Hermite {
        type Entry = f64;
        const RESCALE_EVERY: usize = 3;

        fn last_row(&self) -> usize {
            self.last_row
        }

        fn one(&self) -> Wide<f64> {
            Wide { mantissa: 1.0, exponent: 0 }
        }

        fn next(&self, stride: Stride, previous: f64, current: f64) -> f64 {
            let off = |k: usize| libm::sqrt(k as f64);
            (self.eigenvalue * current - off(stride.behind) * previous) / off(stride.ahead)
        }
    }

    fn entries(problem: &Hermite, path: Path) -> Vec<f64> {
        let mut entries = Vec::new();
        sweep(problem, path, |front| entries.push(front.entry().to_f64()));
        entries
    }

    #[test]
    fn both_directions_give_the_eigenvector() {
        // √3 is a zero of He₃, and (1, √3, √2) is its eigenvector.
        let (root_2, root_3) = (libm::sqrt(2.0), libm::sqrt(3.0));
        let problem = Hermite { last_row: 2, eigenvalue: root_3 };
        let (up, down) = (entries(&problem, Path::UpTo(2)), entries(&problem, Path::DownTo(0)));
        for (k, truth) in [1.0, root_3, root_2].into_iter().enumerate() {
            assert!((up[k] - truth).abs() < 1e-15 && (down[2 - k] * root_2 - truth).abs() < 1e-15);
        }
    }

    #[test]
    fn entries_may_grow_past_the_range_of_f64() {
        // For so large an x, He_k(x) / √k! is x^k / √k! to rounding.
        let problem = Hermite { last_row: 100, eigenvalue: 1e30 };
        let last = sweep(&problem, Path::UpTo(100), |_| {}).entry();
        let ln = libm::log(last.mantissa) + last.exponent as f64 * core::f64::consts::LN_2;
        assert!((ln - (100.0 * libm::log(1e30) - libm::lgamma(101.0) / 2.0)).abs() < 1e-11);
    }
}
