//! The radial half of a transform: the kept functions, tabulated on runs of neighbouring shells.

use std::ops::Range;
use std::sync::atomic::AtomicBool;

use gpsf_generator::internal::grid::Keep;
use gpsf_generator::internal::solve::{orders_reaching, solve_kept};
use gpsf_runtime::Family;
use gpsf_runtime::internal::numeric::best_level;
use gpsf_runtime::internal::series::Key;
use ndarray::{Array2, s};
use rayon::prelude::*;

use crate::error::Error;
use crate::interpolation;
use crate::lattice::{Lattice, Point, shells, squared_radius};

/// The shells in a run, for a disk and for a ball.
const RUN: [usize; 2] = [128, 32];
/// Values below this are rounding noise, since the functions have unit norm.
const NEGLIGIBLE: f64 = 1e-14;

/// Neighbouring shells.
pub(crate) struct Run {
    /// Their place among the lattice's points.
    pub points: Range<usize>,
    pub shells: usize,
    /// From values at nodes to values at the shells, if the tables are at nodes.
    pub interpolation: Option<Array2<f64>>,
    /// For each order that reaches these radii: a row for each of its last functions. The rest are negligible.
    pub tables: Vec<Array2<f64>>,
}

fn table(family: Family<'_>, count: usize, radii: &[f64]) -> Result<Array2<f64>, Error> {
    let mut values = vec![0.0; count * radii.len()];
    family.eval_into(..count, radii, &mut values).map_err(Error::failed)?;
    let first =
        values.iter().position(|y| y.abs() > NEGLIGIBLE).map_or(count, |at| at / radii.len());
    let all = Array2::from_shape_vec((count, radii.len()), values).map_err(Error::failed)?;
    // By columns, which is how the products read it.
    Ok(all.slice(s![first.., ..]).t().as_standard_layout().into_owned().reversed_axes())
}

/// How many functions each order keeps, and their tables.
pub(crate) fn tabulate(
    lattice: Lattice,
    points: &[Point],
    (bandlimit, truncation): (f64, f64),
    stop: &AtomicBool,
) -> Result<(Vec<usize>, Vec<Run>), Error> {
    // A little under the least |ν| kept: near 1, only the leakage can tell.
    let (dimension, min_nu) = (lattice.dimension, 0.999 * truncation / truncation.hypot(1.0));
    let solve = |order| {
        Error::unless(stop)?;
        let solved =
            solve_kept(best_level(), Key { dimension, bandlimit, order }, Keep::MinNu(min_nu))
                .map_err(Error::failed)?;
        let values = solved.radials().map(|phi| phi.eigenvalues());
        let count = values
            .take_while(|values| values.nu_abs() > truncation * values.leakage().sqrt())
            .count();
        Ok((solved, count))
    };
    let orders = orders_reaching(dimension, bandlimit, min_nu).map_err(Error::failed)?;
    let mut families: Vec<_> =
        (0..orders).into_par_iter().map(solve).collect::<Result<_, Error>>()?;
    families.truncate(families.iter().take_while(|(_, count)| *count > 0).count());
    let counts = Vec::from_iter(families.iter().map(|(_, count)| *count));
    if counts.is_empty() {
        return Err(Error::Invalid(format!(
            "no function of the bandlimit {bandlimit:?} passes the truncation {truncation:?}; give a smaller truncation"
        )));
    }
    let mean_count = counts.iter().sum::<usize>() / counts.len();

    let (mut runs, mut start) = (Vec::new(), 0);
    for shells in Vec::from_iter(shells(points)).chunks(RUN[dimension - 2]) {
        Error::unless(stop)?;
        let radius = |shell: &&[Point]| {
            f64::from(squared_radius(&shell[0])).sqrt() / lattice.radius() as f64
        };
        let (mut radii, mut interpolation) = (Vec::from_iter(shells.iter().map(radius)), None);
        // A function is at most 1/|ν| times as large outside the ball.
        let nodes = interpolation::node_count(&radii, bandlimit, 1e-15 * min_nu);
        if nodes * (radii.len() + mean_count) < radii.len() * mean_count {
            let (nodes, matrix) = interpolation::matrix(&radii, nodes);
            (radii, interpolation) = (nodes, Some(matrix));
        }
        let tables =
            families.par_iter().map(|(solved, count)| table(solved.family(), *count, &radii));
        let mut tables: Vec<_> = tables.collect::<Result<_, _>>()?;
        tables.truncate(
            tables.iter().rposition(|table| !table.is_empty()).map_or(1, |last| last + 1),
        );
        let end = start + shells.iter().map(|shell| shell.len()).sum::<usize>();
        runs.push(Run { points: start..end, shells: shells.len(), interpolation, tables });
        start = end;
    }
    Ok((counts, runs))
}
