//! The matrices that project the functions of a ball along `z`, onto those of the disk of the same bandlimit.
//!
//! The Fourier transform of a projection is a central slice of the volume's, and each function is its own transform. So the
//! ball's function `(N, n)` with the frequency `M` has this coefficient on the disk's `(M, j)`, with the same cosine or sine:
//!
//! ```text
//! R · (α_{N,n} / α_{M,j}) · Λ_{N,M} · ∫₀¹ Φ_{N,n}(r) Φ_{M,j}(r) r dr.
//! ```
//!
//! `R` is the radius in pixels. `Λ` is the ball's harmonic on the equator, over the disk's, and vanishes unless `N − M` is even.

use gpsf_generator::Solver;
use gpsf_generator::internal::SolverExt;
use gpsf_runtime::Harmonics;
use gpsf_runtime::internal::SpanExt;
use ndarray::{Array2, Axis, aview1, s};
use rayon::prelude::*;

use crate::algebra::memory::{check_room, zero_array};
use crate::algebra::product::overwrite;
use crate::error::Error;
use crate::functions::{Functions, Order, values_at};
use crate::watch::Watch;

/// About the radial functions of the ball that make one product.
const DEPTH: usize = 128;
/// Zernike coefficients below this play no part in an integral.
const NEGLIGIBLE: f64 = 1e-16;

/// Some orders of the ball, which follow each other in steps of 2.
pub(crate) struct Cohort {
    pub orders: Vec<usize>,
    /// Their parity, and how many radial functions they have.
    pub parity: usize,
    pub depth: usize,
    /// For each `M` of that parity, as far as both bases go: a row for each `j`, and a column for each of those functions.
    pub matrices: Vec<Array2<f64>>,
}

impl Cohort {
    /// Its values of `M`.
    fn frequencies(&self, disk: &Functions) -> impl Iterator<Item = usize> + use<> {
        let end = self.orders.last().map_or(0, |last| last + 1);
        (self.parity..end.min(disk.orders().len())).step_by(2)
    }
}

/// The cohorts of a ball, with no matrices yet.
fn empty_cohorts(ball: &Functions) -> Vec<Cohort> {
    let mut cohorts = Vec::<Cohort>::new();
    for parity in [0, 1] {
        for order in ball.orders().iter().skip(parity).step_by(2) {
            match cohorts
                .last_mut()
                .filter(|cohort| cohort.parity == parity && cohort.depth < DEPTH)
            {
                Some(cohort) => {
                    cohort.orders.push(order.order);
                    cohort.depth += order.count;
                }
                None => cohorts.push(Cohort {
                    orders: vec![order.order],
                    parity,
                    depth: order.count,
                    matrices: Vec::new(),
                }),
            }
        }
    }
    cohorts
}

/// A row for each radial function of an order, times its `α` to a power of ±1. The factor `i` of an odd order is left out.
fn with_eigenvalues(order: &Order, radii: &[f64], power: i32) -> Result<Array2<f64>, Error> {
    let mut values = values_at(order, radii)?;
    for (mut row, phi) in values.rows_mut().into_iter().zip(order.solved.radials()) {
        let alpha = phi.eigenvalues().alpha();
        // Far smaller values could make subnormal products, which are slow.
        row.mapv_inplace(|value| if value.abs() < 1e-40 { 0.0 } else { value });
        row *= (alpha.re + alpha.im).powi(power);
    }
    Ok(values)
}

/// The cosine harmonics of one degree on the `x` axis, by frequency. The disk has only its highest.
fn on_the_x_axis(dimension: usize, order: usize) -> Result<Vec<f64>, Error> {
    let harmonics = Harmonics::new(dimension, order).map_err(Error::failed)?;
    let mut values = vec![0.0; harmonics.len()];
    harmonics.eval_into(&[1.0, 0.0, 0.0][..dimension], &mut values).map_err(Error::failed)?;
    Ok(Vec::from_iter(values[..1].iter().chain(values[1..].iter().step_by(2)).copied()))
}

pub(crate) fn cohorts(
    ball: &Functions,
    disk: &Functions,
    watch: Watch<'_>,
) -> Result<Vec<Cohort>, Error> {
    let mut cohorts = empty_cohorts(ball);
    let entries = |cohort: &Cohort| {
        cohort.depth * cohort.frequencies(disk).map(|m| disk.orders()[m].count).sum::<usize>()
    };
    check_room(cohorts.iter().map(entries).sum::<usize>() * size_of::<f64>())?;

    let nodes = (ball.span.degree(NEGLIGIBLE) + disk.span.degree(NEGLIGIBLE)) / 4 + 1;
    let [radii, weights] =
        Solver::new(2, ball.bandlimit).gaussian_rule(nodes).map_err(Error::failed)?;
    let of_disk = disk.orders().par_iter().map(|order| {
        let factor = ball.radius() as f64 / on_the_x_axis(2, order.order)?[0];
        Ok(with_eigenvalues(order, &radii, -1)? * aview1(&weights) * factor)
    });
    let of_disk = of_disk.collect::<Result<Vec<_>, Error>>()?;

    let start_task =
        watch.tally(cohorts.iter().map(|cohort| cohort.frequencies(disk).count()).sum());
    cohorts.par_iter_mut().try_for_each(|cohort| {
        let (mut of_ball, mut equators) = (zero_array((0, nodes))?, Vec::new());
        for order in cohort.orders.iter().map(|&order| &ball.orders()[order]) {
            of_ball
                .append(Axis(0), with_eigenvalues(order, &radii, 1)?.view())
                .map_err(Error::failed)?;
            equators.push((order.count, on_the_x_axis(3, order.order)?));
        }
        for m in cohort.frequencies(disk) {
            start_task()?;
            let mut matrix = zero_array((of_disk[m].nrows(), cohort.depth))?;
            overwrite(of_disk[m].view(), of_ball.t(), matrix.view_mut());
            let mut first = 0;
            for (count, equator) in &equators {
                let mut columns = matrix.slice_mut(s![.., first..first + count]);
                columns *= equator.get(m).copied().unwrap_or(0.0);
                first += count;
            }
            cohort.matrices.push(matrix);
        }
        Ok::<_, Error>(())
    })?;
    Ok(cohorts)
}
