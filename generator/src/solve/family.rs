//! Solves one `(D, c, N)` into the arrays of its block.

use fearless_simd::Level;
use gpsf_numeric::{Double, Scaled};
use gpsf_runtime::internal::{Function, Key, OwnedBlock, Provenance, max_order};

use crate::error::Error;
use crate::grid::selection::Keep;
use crate::solve::eigenvector::{self, Leakages, Solution};
use crate::solve::locate::LANES;
use crate::solve::operator::Operator;
use crate::solve::recurrence::Recurrence;
use crate::solve::{band, rim_layer, spectrum};
use crate::threads::Threads;

/// Functions solved at a time. It bounds what is held beside the block.
const WAVE: usize = 32 * LANES;

/// One function with its band cut, and not yet placed in a block.
struct Cut {
    index: usize,
    function: Function,
    band: Vec<f64>,
    nu: Scaled,
    log2_leakage: Option<f64>,
}

impl Cut {
    fn new(operator: &Operator, index: usize, solution: Solution) -> Self {
        let Solution { chi, gamma, rim, log2_leakage, h } = solution;
        let band = band::cut(operator, index, &h);
        let layer = rim_layer::choose(operator.key, -chi.hi, rim);
        let function = Function {
            chi: [chi.hi, chi.lo],
            gamma: [gamma.mantissa.hi, gamma.mantissa.lo],
            rim: layer.rim,
            gamma_exponent: gamma.exponent as i32,
            offset: 0,
            first: band.stored.start as u32,
            len: band.stored.len() as u32,
            value_len: (band.value_end - band.stored.start) as u32,
            rim_depth: layer.depth,
        };
        let nu = gamma.abs() * Scaled::from(Double::from(operator.key.bandlimit).sqrt());
        Self { index, function, band: h[band.stored].to_vec(), nu, log2_leakage }
    }

    fn add_to(self, family: &mut OwnedBlock) {
        family.push(self.index, self.function, &self.band, self.log2_leakage);
    }
}

/// Solves from one to eight functions, for which `operator` must have been extended. Spare lanes repeat the last.
pub(crate) fn solve_batch(
    machinery: Machinery,
    operator: &Operator,
    batch: &[usize],
) -> Result<[Solution; LANES], Error> {
    let Key { dimension, bandlimit, weight, order } = operator.key;
    let lanes = std::array::from_fn(|lane| batch[lane.min(batch.len() - 1)]);
    eigenvector::solve(machinery.level, operator, lanes, machinery.leakages).ok_or_else(|| {
        Error::Failed(format!(
            "the solver did not converge at D={dimension}, c={bandlimit:?}, N={order}, \
             n={batch:?}, weight={weight}; this is an internal error in gpsf"
        ))
    })
}

/// How the solver runs. Its coefficients and eigenvalues are the same whatever this says.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Machinery {
    pub level: Level,
    pub threads: Threads,
    pub leakages: Leakages,
}

impl Machinery {
    /// The widest SIMD level, on these threads.
    pub fn on(threads: Threads) -> Self {
        Self { level: Level::new(), threads, leakages: Leakages::Wanted }
    }

    /// The same, for a caller who needs no leakage.
    pub fn without_leakages(self) -> Self {
        Self { leakages: Leakages::Skipped, ..self }
    }
}

fn solve_wave(
    machinery: Machinery,
    operator: &mut Operator,
    indices: &[usize],
) -> Result<Vec<Cut>, Error> {
    operator.extend_for(indices.iter().copied().max().unwrap_or(0));
    let (operator, batches) = (&*operator, Vec::from_iter(indices.chunks(LANES)));
    let solve_and_cut = |at: usize| {
        let solutions = batches[at].iter().zip(solve_batch(machinery, operator, batches[at])?);
        Ok(Vec::from_iter(solutions.map(|(&index, solution)| Cut::new(operator, index, solution))))
    };
    let mut cuts = Vec::with_capacity(indices.len());
    for batch in machinery.threads.map::<Result<_, Error>>(batches.len(), &solve_and_cut) {
        cuts.extend(batch?);
    }
    Ok(cuts)
}

/// How many orders, from 0, have a function with `|ν| ≥ min_nu`. The order of `basis` does not matter.
pub(crate) fn orders_down_to(basis: Key, min_nu: f64) -> Result<usize, Error> {
    // One past the ceiling, which is tight to rounding for tiny c.
    let end = spectrum::order_count(basis, min_nu).min(max_order(basis.dimension)) + 1;
    spectrum::leading(end, |order| {
        let mut operator = Operator::new(Key { order, ..basis });
        let first =
            solve_wave(Machinery::on(Threads::Caller).without_leakages(), &mut operator, &[0])?;
        Ok(first.iter().all(|cut| cut.nu.is_at_least(min_nu)))
    })
}

/// Solves just these functions. `key` and `indices` must be within the limits.
pub(crate) fn solve_indices(
    machinery: Machinery,
    key: Key,
    indices: &[usize],
) -> Result<OwnedBlock, Error> {
    let mut operator = Operator::new(key);
    let mut family = OwnedBlock::new(key, Provenance::Solved);
    for wave in indices.chunks(WAVE) {
        for cut in solve_wave(machinery, &mut operator, wave)? {
            cut.add_to(&mut family);
        }
    }
    Ok(with_recurrence(family, &operator))
}

/// Solves a family from `n = 0`. The result is empty if none is to be kept. `key` and `keep` must be
/// within the limits.
pub(crate) fn solve_kept(machinery: Machinery, key: Key, keep: Keep) -> Result<OwnedBlock, Error> {
    solve_in_waves(machinery, key, keep, &mut |_, _| Ok(()))
}

/// Takes the number of functions just finished, and the coefficients so far. It may drain those.
pub(crate) type AfterWave<'a> = dyn FnMut(usize, &mut Vec<f64>) -> Result<(), Error> + 'a;

/// The same as [`solve_kept`], reporting as it goes.
pub(crate) fn solve_in_waves(
    machinery: Machinery,
    key: Key,
    keep: Keep,
    after_wave: &mut AfterWave<'_>,
) -> Result<OwnedBlock, Error> {
    let mut operator = Operator::new(key);
    let mut family = OwnedBlock::new(key, Provenance::Solved);
    let certain = match keep {
        Keep::Count(count) => count,
        Keep::MinNu(_) => spectrum::plunge(key) as usize,
    };
    let is_kept = |cut: &Cut| match keep {
        Keep::Count(count) => cut.index < count,
        Keep::MinNu(min_nu) => cut.nu.is_at_least(min_nu),
    };

    // Batches always start at multiples of LANES, so no function depends on how the work is split.
    loop {
        let start = family.len();
        let len = certain.saturating_sub(start).clamp(1, WAVE).next_multiple_of(LANES);
        let wave = solve_wave(machinery, &mut operator, &Vec::from_iter(start..start + len))?;
        wave.into_iter().take_while(is_kept).for_each(|cut| cut.add_to(&mut family));
        after_wave(family.len() - start, &mut family.coefficients)?;
        if family.len() < start + len || keep == Keep::Count(family.len()) {
            return Ok(with_recurrence(family, &operator));
        }
    }
}

/// Adds the steps that the functions need.
fn with_recurrence(family: OwnedBlock, operator: &Operator) -> OwnedBlock {
    let ends = family.functions.iter().map(|function| function.first + function.len);
    let Some(count) = ends.max() else { return family };
    let Recurrence { steps, exponents, plain_steps } = Recurrence::new(operator, count as usize);
    OwnedBlock { steps, exponents, plain_steps, ..family }
}
