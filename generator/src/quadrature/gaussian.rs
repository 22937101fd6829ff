//! Gaussian radial rules: `m` nodes and weights, made exact for `2m` functions by Newton's method.

use fearless_simd::Level;
use gpsf_runtime::Family;
use gpsf_runtime::internal::function::FamilyExt;
use gpsf_runtime::internal::numeric::{Double, Normaliser, bessel, largest};
use gpsf_runtime::internal::series::Key;
use gpsf_runtime::internal::series::RadialQuantity;
use nalgebra::{DMatrix, DVector};

use crate::error::Error;
use crate::grid::selection::Keep;
use crate::host::threads::Threads;
use crate::solve::family::{Machinery, solve_indices, solve_kept};

/// The linear systems are dense, and take minutes at this size.
pub(crate) const MAX_NODES: usize = 2000;
const MAX_STEPS: usize = 60;
/// Convergence is quadratic, so one more step after one this small leaves only rounding.
const CLOSE: f64 = 1e-8;
/// The error oscillates in `k` with a period of at least 2π. This many samples a unit find its peaks.
const SAMPLES: f64 = 3.0;

pub(crate) struct GaussianRule {
    pub nodes: Vec<f64>,
    pub weights: Vec<f64>,
    pub error: f64,
}

fn key(dimension: usize, bandlimit: f64) -> Key {
    Key { dimension, bandlimit, order: 0 }
}

/// About how many nodes a rule needs.
pub(crate) struct NodeCounts {
    pub for_tolerance: usize,
    /// Past this only rounding is left.
    pub for_rounding: usize,
}

/// The error of a rule is about the integral of the first function that it leaves out, which is `h₀ / √D`.
pub(crate) fn estimate_nodes(
    dimension: usize,
    bandlimit: f64,
    tolerance: f64,
    threads: Threads,
) -> Result<NodeCounts, Error> {
    let solved = solve_kept(Machinery::on(threads), key(dimension, bandlimit), Keep::MinNu(1e-20))?;
    let sizes = Vec::from_iter(solved.radials().map(|phi| phi.coefficients().get(0).abs()));
    let nodes = |least: f64| sizes.iter().rposition(|&size| size > least).unwrap_or(0) / 2 + 1;
    Ok(NodeCounts { for_tolerance: nodes(tolerance), for_rounding: nodes(1e-18) })
}

/// The zeros of function `count` at half the bandlimit, which are near the nodes.
fn start(dimension: usize, bandlimit: f64, count: usize) -> Result<Option<Vec<f64>>, Error> {
    let solved =
        solve_indices(Machinery::on(Threads::Caller), key(dimension, bandlimit / 2.0), &[count])?;
    // Zeros are about evenly spaced in the angle, and no closer than the highest term's.
    let samples = 16
        * (solved.radials().map(|phi| phi.coefficients().end_index()).sum::<usize>() + dimension);
    let angle = |at: usize| at as f64 / samples as f64 * std::f64::consts::FRAC_PI_2;
    let radii = Vec::from_iter((1..=samples).map(|at| libm::sin(angle(at))));
    let mut values = vec![0.0; samples];
    solved.family().weighted_into(.., &radii, &mut values).map_err(Error::failed)?;
    // Past the last zero the function may die, and its sign become noise.
    let crossings =
        radii.windows(2).zip(values.windows(2)).filter(|(_, y)| (y[0] < 0.0) != (y[1] < 0.0));
    let zeros = crossings.map(|(r, y)| r[0] + (r[1] - r[0]) * y[0] / (y[0] - y[1]));
    Ok(Some(Vec::from_iter(zeros.take(count))).filter(|zeros| zeros.len() == count))
}

/// The equations `Σ ω_i φ_n(r_i) = ∫ Φ_n r^(D−1)`, in the weighted functions, which are all of one size.
struct System<'a> {
    family: Family<'a>,
    integrals: DVector<f64>,
}

impl System<'_> {
    /// The quantity of function `n` at each node, in row `n`. `None` if the iteration has driven a node out of the ball.
    fn matrix(&self, nodes: &[f64], quantity: RadialQuantity) -> Option<DMatrix<f64>> {
        let mut rows = vec![0.0; self.family.len() * nodes.len()];
        let indices = 0..self.family.len();
        self.family.rows_at_level(Level::new(), quantity, indices, nodes, &mut rows).ok()?;
        Some(DMatrix::from_row_slice(self.family.len(), nodes.len(), &rows))
    }

    /// The nodes and the `ω`, from nodes near them.
    fn solve(&self, mut nodes: Vec<f64>) -> Option<(Vec<f64>, DVector<f64>)> {
        let count = nodes.len();
        let lower_half = self.matrix(&nodes, RadialQuantity::WEIGHTED)?.rows(0, count).into_owned();
        let mut weights = lower_half.lu().solve(&self.integrals.rows(0, count))?;
        let mut size = f64::INFINITY;
        let mut factors = None;
        for _ in 0..MAX_STEPS {
            let values = self.matrix(&nodes, RadialQuantity::WEIGHTED)?;
            if size > CLOSE {
                let slopes = self.matrix(&nodes, RadialQuantity::WEIGHTED_DERIVATIVE)?;
                let entry = |n, i| {
                    if i < count {
                        values[(n, i)]
                    } else {
                        slopes[(n, i - count)] * weights[i - count]
                    }
                };
                factors = Some(DMatrix::from_fn(2 * count, 2 * count, entry).lu());
            }

            let step = factors.as_ref()?.solve(&(&self.integrals - &values * &weights))?;
            let (reweigh, shift) = (step.rows(0, count), step.rows(count, count));

            // No node goes more than a third of the way to a neighbour.
            let room = |i: usize| match shift[i] < 0.0 {
                true => nodes[i] - i.checked_sub(1).map_or(0.0, |before| nodes[before]),
                false => nodes.get(i + 1).unwrap_or(&1.0) - nodes[i],
            };
            let done = size <= CLOSE;
            let largest = |f: &dyn Fn(usize) -> f64| (0..count).map(f).max_by(f64::total_cmp);
            let stride = |i: usize| shift[i].abs() / room(i);
            // In high dimension the first weights are tiny, and rounding alone moves their nodes.
            let heaviest = weights.amax();
            size = largest(&|i| stride(i) * (weights[i].abs() / heaviest).sqrt())?;
            let share = (1.0 / (3.0 * largest(&stride)?)).min(1.0);
            nodes.iter_mut().zip(shift).for_each(|(r, shift)| *r += share * shift);
            weights += reweigh * share;
            if done {
                return (size <= CLOSE && share == 1.0 && weights.min() > 0.0)
                    .then_some((nodes, weights));
            }
        }
        None
    }
}

impl GaussianRule {
    /// The rule of `count` nodes. The dimension and the bandlimit must be within the limits.
    pub fn solve(
        dimension: usize,
        bandlimit: f64,
        count: usize,
        threads: Threads,
    ) -> Result<Self, Error> {
        let solved = solve_indices(
            Machinery::on(threads),
            key(dimension, bandlimit),
            &Vec::from_iter(0..2 * count),
        )?;
        let integrals =
            solved.radials().map(|phi| phi.coefficients().get(0) / (dimension as f64).sqrt());
        let system = System {
            family: solved.family(),
            integrals: DVector::from_iterator(2 * count, integrals),
        };
        let solution = start(dimension, bandlimit, count)?.and_then(|nodes| system.solve(nodes));
        let (nodes, weights) = solution.ok_or_else(|| {
            Error::Failed(format!(
                "the rule of {count} nodes does not converge at D={dimension}, c={bandlimit:?}; \
                 try another number of nodes, or a smaller D"
            ))
        })?;
        let power = (dimension - 1) as f64 / 2.0;
        let weights = nodes.iter().zip(&weights).map(|(&r, weight)| weight * libm::pow(r, power));
        let mut rule = Self { weights: weights.collect(), nodes, error: 0.0 };
        rule.error = rule.measure(dimension, bandlimit, threads);
        Ok(rule)
    }

    /// The largest error on the mean of a plane wave over the sphere, which is a multiple of
    /// `J_a(kr) / (kr)^a`. Its integral is the same function of order `a + 1`, over `D`.
    fn measure(&self, dimension: usize, bandlimit: f64, threads: Threads) -> f64 {
        let order = key(dimension, bandlimit).zernike().a;
        let mean = |order| {
            let normaliser = Normaliser::new(order);
            move |x| (bessel(order, x) * normaliser.at(x)).plain()
        };
        let (wave, integral) = (mean(order), mean(order + 1.0));
        let samples = (SAMPLES * bandlimit) as usize + 8;
        let error = |at: usize| {
            // The lowest stands for zero.
            let k = Double::from(bandlimit * (at as f64 / samples as f64).max(1e-12));
            let terms =
                self.nodes.iter().zip(&self.weights).map(|(&r, &w)| wave(k * r.into()) * w.into());
            terms.fold(-integral(k) / (dimension as f64).into(), |sum, term| sum + term).hi.abs()
        };
        largest(threads.map(samples + 1, &error))
    }
}
