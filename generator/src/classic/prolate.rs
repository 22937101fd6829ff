//! Solves the functions of dimension 1 by their classic indices.

use gpsf_numeric::best_level;
use gpsf_runtime::OwnedRadial;
use gpsf_runtime::internal::Classic;

use crate::error::Error;
use crate::solve::solver::{Solver, SolverExt};
use crate::threads::Threads;

/// For each order, the index `n` of each function that has it, and the position of that function in `indices`.
pub(super) fn by_parity(indices: &[Classic]) -> [(usize, Vec<(usize, usize)>); 2] {
    [0, 1].map(|order| {
        let own = indices.iter().enumerate().filter(|(_, j)| j.order() == order);
        (order, own.map(|(position, j)| (j.index(), position)).collect())
    })
}

/// Solves these functions together, on the calling thread.
pub(super) fn solve(
    indices: &[Classic],
    bandlimit: f64,
    weight: f64,
) -> Result<Vec<OwnedRadial>, Error> {
    let solver = Solver::new(1, bandlimit)
        .weight(weight)
        .running(best_level(), Threads::Caller)
        .without_leakages();
    if let [j] = indices {
        return Ok(vec![solver.radial(j.order(), j.index())?]);
    }
    let mut solved = Vec::from_iter(indices.iter().map(|_| None));
    for (order, functions) in by_parity(indices) {
        let (indices, positions): (Vec<_>, Vec<_>) = functions.into_iter().unzip();
        for (phi, position) in solver.functions(order, &indices)?.radials().zip(positions) {
            solved[position] = Some(phi.into());
        }
    }
    Ok(solved.into_iter().flatten().collect())
}
