//! Solves one `(D, c, N)` into the arrays of its block.

use fearless_simd::Level;
use gpsf_runtime::internal::format::{Block, Function};
use gpsf_runtime::internal::{Double, Key, Scaled, family_from_block, radial_from_block};
use gpsf_runtime::{Family, Radial};
use rayon::prelude::*;

use crate::error::Error;
use crate::grid::selection::Keep;
use crate::plan::estimate;
use crate::solve::band;
use crate::solve::eigenvector;
use crate::solve::locate::LANES;
use crate::solve::operator::Operator;
use crate::solve::recurrence::Recurrence;
use crate::solve::rim_layer as layer;

/// Functions solved at a time. It bounds what is held beside the block.
const WAVE: usize = 32 * LANES;

/// Some functions of one family, in memory.
pub struct SolvedFamily {
    key: Key,
    indices: Vec<usize>,
    functions: Vec<Function>,
    coefficients: Vec<f64>,
    leakages: Vec<f64>,
    recurrence: Recurrence,
}

/// One function with its band cut, and not yet placed in a block.
struct Cut {
    index: usize,
    function: Function,
    band: Vec<f64>,
    nu: Scaled,
    log2_leakage: f64,
}

impl Cut {
    /// Compares before rounding, so that the answer falls steadily with `n` and `N`.
    fn reaches(&self, min_nu: f64) -> bool {
        (self.nu + Scaled::from(-min_nu)).mantissa.hi >= 0.0
    }
}

/// Solves from one to eight functions, for which `operator` must have been extended. Spare lanes repeat the last.
pub(crate) fn solve_batch(
    level: Level,
    operator: &Operator,
    batch: &[usize],
) -> Result<[eigenvector::Solution; LANES], Error> {
    let Key { dimension, bandlimit, order } = operator.key;
    let lanes = std::array::from_fn(|lane| batch[lane.min(batch.len() - 1)]);
    eigenvector::solve(level, operator, lanes).ok_or_else(|| {
        Error::Failed(format!(
            "the solver did not converge at D={dimension}, c={bandlimit:?}, N={order}, \
             n={batch:?}; please report this"
        ))
    })
}

fn solve_wave(level: Level, operator: &mut Operator, indices: &[usize]) -> Result<Vec<Cut>, Error> {
    operator.extend_for(indices.iter().copied().max().unwrap_or(0));
    let operator = &*operator;
    let root = Scaled::from(Double::from(operator.key.bandlimit).sqrt());
    let solve_and_cut = |batch: &[usize]| {
        let solutions = solve_batch(level, operator, batch)?;
        let cut = |(&index, solution): (&usize, eigenvector::Solution)| {
            let band = band::cut(operator, index, &solution.h);
            let layer = layer::choose(operator.key, -solution.chi.hi, solution.rim);
            let function = Function {
                chi: [solution.chi.hi, solution.chi.lo],
                gamma: [solution.gamma.mantissa.hi, solution.gamma.mantissa.lo],
                rim: layer.rim,
                gamma_exponent: solution.gamma.exponent as i32,
                offset: 0,
                first: band.stored.start as u32,
                len: band.stored.len() as u32,
                value_len: (band.value_end - band.stored.start) as u32,
                rim_depth: layer.depth,
            };
            let nu = solution.gamma.abs() * root;
            Cut {
                index,
                function,
                band: solution.h[band.stored].to_vec(),
                nu,
                log2_leakage: solution.log2_leakage,
            }
        };
        Ok(batch.iter().zip(solutions).map(cut).collect())
    };
    let batches: Vec<Vec<_>> =
        indices.par_chunks(LANES).map(solve_and_cut).collect::<Result<_, Error>>()?;
    Ok(batches.into_iter().flatten().collect())
}

/// Whether the family's first function has `|ν| ≥ min_nu`.
pub(crate) fn reaches(key: Key, min_nu: f64) -> Result<bool, Error> {
    let first = solve_wave(Level::new(), &mut Operator::new(key), &[0])?;
    Ok(first.iter().all(|cut| cut.reaches(min_nu)))
}

/// Solves just these functions. `key` and `indices` must be within the limits.
pub fn solve_indices(key: Key, indices: &[usize]) -> Result<SolvedFamily, Error> {
    let (mut operator, mut family) = (Operator::new(key), SolvedFamily::empty(key));
    for wave in indices.chunks(WAVE) {
        solve_wave(Level::new(), &mut operator, wave)?.into_iter().for_each(|cut| family.push(cut));
    }
    Ok(family.with_recurrence(&operator))
}

/// Solves a family from `n = 0`. The result is empty if none is to be kept. `key` and `keep` must be
/// within the limits.
pub fn solve_kept(level: Level, key: Key, keep: Keep) -> Result<SolvedFamily, Error> {
    solve_in_waves(level, key, keep, &mut |_, _| Ok(()))
}

/// Takes the number of functions just finished, and the coefficients so far. It may drain those.
pub(crate) type AfterWave<'a> = dyn FnMut(usize, &mut Vec<f64>) -> Result<(), Error> + 'a;

/// The same as [`solve_kept`], reporting as it goes.
pub(crate) fn solve_in_waves(
    level: Level,
    key: Key,
    keep: Keep,
    after_wave: &mut AfterWave<'_>,
) -> Result<SolvedFamily, Error> {
    let (mut operator, mut family) = (Operator::new(key), SolvedFamily::empty(key));
    let (certain, wanted): (_, &dyn Fn(&Cut) -> bool) = match keep {
        Keep::Count(count) => (count, &move |cut| cut.index < count),
        Keep::MinNu(min_nu) => (estimate::plunge(key) as usize, &move |cut| cut.reaches(min_nu)),
    };
    // Batches always start at multiples of LANES, so no function depends on how the work is split.
    loop {
        let start = family.len();
        let len = certain.saturating_sub(start).clamp(1, WAVE).next_multiple_of(LANES);
        let wave = solve_wave(level, &mut operator, &Vec::from_iter(start..start + len))?;
        wave.into_iter().take_while(wanted).for_each(|cut| family.push(cut));
        after_wave(family.len() - start, &mut family.coefficients)?;
        if family.len() < start + len || keep == Keep::Count(family.len()) {
            return Ok(family.with_recurrence(&operator));
        }
    }
}

impl SolvedFamily {
    fn empty(key: Key) -> Self {
        let (indices, functions, coefficients, leakages) = Default::default();
        Self { key, indices, functions, coefficients, leakages, recurrence: Recurrence::default() }
    }

    fn push(&mut self, cut: Cut) {
        self.indices.push(cut.index);
        let offset = self.functions.last().map_or(0, |last| last.offset + last.len);
        self.functions.push(Function { offset, ..cut.function });
        self.coefficients.extend(cut.band);
        self.leakages.push(cut.log2_leakage);
    }

    fn with_recurrence(self, operator: &Operator) -> Self {
        match self.functions.iter().map(|f| f.first + f.len).max() {
            Some(count) => Self { recurrence: Recurrence::new(operator, count as usize), ..self },
            None => self,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.functions.len()
    }

    /// The arrays, as a table stores them.
    pub fn block(&self) -> Block<'_> {
        Block {
            coefficients: &self.coefficients,
            leakages: &self.leakages,
            functions: &self.functions,
            steps: &self.recurrence.steps,
            exponents: &self.recurrence.exponents,
            plain_steps: self.recurrence.plain_steps,
        }
    }

    /// A view in which the index of a function is its position among those that were asked for.
    pub fn family(&self) -> Family<'_> {
        family_from_block(self.key, self.block())
    }

    /// The functions, in the order asked for.
    pub fn radials(&self) -> impl ExactSizeIterator<Item = Radial<'_>> {
        let indices = self.indices.iter().enumerate();
        indices.map(|(at, &index)| radial_from_block(self.key, index, at, self.block()))
    }
}
