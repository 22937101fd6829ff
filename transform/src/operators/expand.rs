//! Least squares, by conjugate gradients on `analyze(synthesize(a)) = analyze(f)`. The items of a batch step together.

use gpsf_runtime::internal::numeric::largest;
use rayon::prelude::*;

use crate::algebra::memory::zeroed;
use crate::algebra::number::Number;
use crate::error::Error;
use crate::functions::Functions;
use crate::sums::Plan;
use crate::watch::Watch;

/// At the default truncation it takes about 30 to reach rounding.
const MAX_STEPS: usize = 300;

/// The state of one item, whose right-hand side has been scaled to a largest entry of 1.
struct Item<T> {
    scale: f64,
    wanted: Vec<T>,
    solution: Vec<T>,
    residual: Vec<T>,
    direction: Vec<T>,
    /// Squared norms.
    first_energy: f64,
    energy: f64,
    stage: Stage,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Stepping,
    /// The residual that the steps carry is small enough, but rounding may have parted it from the true one.
    Checking,
    Done,
}

fn dot<T: Number>(x: &[T], y: &[T]) -> f64 {
    x.iter().zip(y).map(|(x, y)| x.wide() * y.wide()).sum()
}

impl<T: Number> Item<T> {
    fn new(analysis: &[T]) -> Result<Self, Error> {
        let scale = largest(analysis.iter().map(|value| value.wide()));
        let scaled = || {
            let mut list = zeroed(analysis.len())?;
            list.iter_mut().zip(analysis).for_each(|(entry, value)| {
                *entry = T::nearest(value.wide() / scale.max(f64::MIN_POSITIVE))
            });
            Ok::<Vec<T>, Error>(list)
        };
        let (wanted, solution) = (scaled()?, zeroed(analysis.len())?);
        let energy = dot(&wanted, &wanted);
        let stage = if energy > 0.0 { Stage::Stepping } else { Stage::Done };
        let (residual, direction) = (scaled()?, scaled()?);
        Ok(Self {
            scale: scale.max(f64::MIN_POSITIVE),
            wanted,
            solution,
            residual,
            direction,
            first_energy: energy,
            energy,
            stage,
        })
    }

    fn relative_residual(&self) -> f64 {
        (self.energy / self.first_energy).sqrt()
    }

    /// What the operator is to be applied to next.
    fn operand(&self) -> &[T] {
        if self.stage == Stage::Checking { &self.solution } else { &self.direction }
    }

    fn advance(&mut self, applied: &[T], tolerance: f64) {
        if self.stage == Stage::Checking {
            for ((residual, &wanted), &applied) in
                self.residual.iter_mut().zip(&self.wanted).zip(applied)
            {
                *residual = wanted - applied;
            }
            self.direction.copy_from_slice(&self.residual);
            self.energy = dot(&self.residual, &self.residual);
            self.stage =
                if self.relative_residual() <= tolerance { Stage::Done } else { Stage::Stepping };
            return;
        }

        let step = T::nearest(self.energy / dot(&self.direction, applied));
        self.solution
            .iter_mut()
            .zip(&self.direction)
            .for_each(|(solution, &direction)| *solution += step * direction);
        self.residual
            .iter_mut()
            .zip(applied)
            .for_each(|(residual, &applied)| *residual -= step * applied);
        let before = std::mem::replace(&mut self.energy, dot(&self.residual, &self.residual));
        let carry = T::nearest(self.energy / before);
        self.direction
            .iter_mut()
            .zip(&self.residual)
            .for_each(|(direction, &residual)| *direction = residual + carry * *direction);
        // With some room, so that the check seldom fails.
        if self.relative_residual() <= 0.5 * tolerance {
            self.stage = Stage::Checking;
        }
    }
}

pub(crate) fn check_tolerance<T: Number>(tolerance: f64) -> Result<(), Error> {
    if (T::LEAST_TOLERANCE..1.0).contains(&tolerance) {
        return Ok(());
    }
    Err(Error::Invalid(format!(
        "the tolerance is {tolerance:e}; in {} it must be at least {:e}, and below 1",
        if T::IS_SINGLE { "f32" } else { "f64" },
        T::LEAST_TOLERANCE
    )))
}

pub(crate) struct Solver<'a, T> {
    pub functions: &'a Functions,
    pub plan: &'a Plan<T>,
    pub tolerance: f64,
}

impl<T: Number> Solver<'_, T> {
    /// Replaces the analysis of each item by its least-squares coefficients.
    pub fn solve(&self, coefficients: &mut [T], watch: Watch<'_>) -> Result<(), Error> {
        let batches = coefficients.chunks_mut(self.plan.batch() * self.functions.count);
        let count = batches.len();
        batches.enumerate().try_for_each(|(at, batch)| {
            self.solve_batch(at * self.plan.batch(), batch, watch.nth(at, count))
        })
    }

    fn solve_batch(
        &self,
        first: usize,
        coefficients: &mut [T],
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let (count, samples) = (self.functions.count, self.functions.samples());
        let mut items: Vec<_> =
            coefficients.chunks(count).map(Item::new).collect::<Result<_, _>>()?;
        let (mut stack, mut share) = (zeroed(items.len() * samples)?, 0f64);
        for _ in 0..MAX_STEPS {
            let mut active =
                Vec::from_iter(items.iter_mut().filter(|item| item.stage != Stage::Done));
            if active.is_empty() {
                break;
            }
            // The digits that have been gained come at about an even rate.
            let worst = largest(active.iter().map(|item| item.relative_residual()));
            share = share.max(worst.ln() / self.tolerance.ln()).min(1.0);
            let (watch, vectors) =
                (watch.part(share, share), &mut coefficients[..active.len() * count]);
            vectors
                .chunks_mut(count)
                .zip(&active)
                .for_each(|(vector, item)| vector.copy_from_slice(item.operand()));

            let stack = &mut stack[..active.len() * samples];
            self.plan.synthesize(self.functions, vectors, stack, watch)?;
            self.plan.analyze(self.functions, stack, vectors, watch)?;
            active
                .par_iter_mut()
                .zip(vectors.par_chunks(count))
                .for_each(|(item, applied)| item.advance(applied, self.tolerance));
        }

        for (at, (item, output)) in items.iter().zip(coefficients.chunks_mut(count)).enumerate() {
            if item.stage != Stage::Done {
                return Err(Error::Failed(format!(
                    "least squares did not converge for item {}: after {MAX_STEPS} steps the residual is {:.1e}, and the \
                     tolerance {:e}; take a larger tolerance, or a basis with a larger truncation",
                    first + at,
                    item.relative_residual(),
                    self.tolerance
                )));
            }
            output
                .iter_mut()
                .zip(&item.solution)
                .for_each(|(output, value)| *output = T::nearest(value.wide() * item.scale));
        }
        Ok(())
    }
}
