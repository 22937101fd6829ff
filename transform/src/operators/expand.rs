//! Least squares, by conjugate gradients on `analyze(synthesize(a)) = analyze(f)`. The items of a batch step together.
//!
//! Early steps transform in f32, which takes less than half the time. A residual that is found in full precision then
//! starts the steps afresh, and only such a residual ends them.

use gpsf_numeric::{largest, list_of, zeros};
use rayon::prelude::*;

use crate::algebra::number::Scalar;
use crate::error::Error;
use crate::functions::Functions;
use crate::sums::SumPlan;
use crate::watch::Watch;

/// At the default truncation it takes about 30 to reach rounding.
const MAX_STEPS: usize = 300;
/// A problem that needs more steps is too badly conditioned for f32.
const ROUGH_STEPS: usize = 60;
/// How far steps in f32 can bring a residual down.
const ROUGH_GAIN: f64 = 5e-7;

/// The state of one item, whose right-hand side has been scaled to a largest entry of 1.
struct Iterate<T> {
    scale: f64,
    wanted: Vec<T>,
    solution: Vec<T>,
    residual: Vec<T>,
    direction: Vec<T>,
    /// Squared norms.
    first_energy: f64,
    /// That of the last residual in full precision.
    checked_energy: f64,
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

fn dot<T: Scalar, U: Scalar>(x: &[T], y: &[U]) -> f64 {
    x.iter().zip(y).map(|(x, y)| x.wide() * y.wide()).sum()
}

impl<T: Scalar> Iterate<T> {
    fn new(analysis: &[T]) -> Result<Self, Error> {
        let scale = largest(analysis.iter().map(|value| value.wide())).max(f64::MIN_POSITIVE);
        let scaled = || list_of(analysis.iter().map(|value| T::nearest(value.wide() / scale)));
        let (wanted, solution) = (scaled()?, zeros(analysis.len())?);
        let energy = dot(&wanted, &wanted);
        let stage = if energy > 0.0 { Stage::Stepping } else { Stage::Done };
        let (residual, direction) = (scaled()?, scaled()?);
        Ok(Self {
            scale,
            wanted,
            solution,
            residual,
            direction,
            first_energy: energy,
            checked_energy: energy,
            energy,
            stage,
        })
    }

    fn relative_residual(&self) -> f64 {
        (self.energy / self.first_energy).sqrt()
    }

    /// What the operator is to be applied to next, and about its size.
    fn operand(&self) -> (&[T], f64) {
        match self.stage {
            Stage::Checking => (&self.solution, 1.0),
            _ => (&self.direction, self.relative_residual()),
        }
    }

    /// Takes the operator's result for the operand over its size.
    fn advance<U: Scalar>(&mut self, applied: &[U], tolerance: f64) {
        let (_, size) = self.operand();
        let exact = |value: U| T::nearest(value.wide());
        if self.stage == Stage::Checking {
            for ((residual, &wanted), &applied) in
                self.residual.iter_mut().zip(&self.wanted).zip(applied)
            {
                *residual = wanted - exact(applied);
            }
            self.direction.copy_from_slice(&self.residual);
            self.energy = dot(&self.residual, &self.residual);
            self.checked_energy = self.energy;
            self.stage =
                if self.relative_residual() <= tolerance { Stage::Done } else { Stage::Stepping };
            return;
        }

        let length = self.energy / dot(&self.direction, applied);
        let (step, length) = (T::nearest(length / size), T::nearest(length));
        for (solution, &direction) in self.solution.iter_mut().zip(&self.direction) {
            *solution += step * direction;
        }
        for (residual, &applied) in self.residual.iter_mut().zip(applied) {
            *residual -= length * exact(applied);
        }
        let before = std::mem::replace(&mut self.energy, dot(&self.residual, &self.residual));
        let carry = T::nearest(self.energy / before);
        for (direction, &residual) in self.direction.iter_mut().zip(&self.residual) {
            *direction = residual + carry * *direction;
        }
        let is_spent = U::IS_SINGLE && self.energy <= ROUGH_GAIN.powi(2) * self.checked_energy;
        // With some room, so that the check seldom fails.
        if is_spent || self.relative_residual() <= 0.5 * tolerance {
            self.stage = Stage::Checking;
        }
    }
}

pub(crate) fn check_tolerance<T: Scalar>(tolerance: f64) -> Result<(), Error> {
    if (T::LEAST_TOLERANCE..1.0).contains(&tolerance) {
        return Ok(());
    }
    Err(Error::Invalid(format!(
        "the tolerance is {tolerance:e}; in {} it must be at least {:e}, and below 1",
        if T::IS_SINGLE { "f32" } else { "f64" },
        T::LEAST_TOLERANCE
    )))
}

pub(crate) struct LeastSquares<'a, T> {
    pub functions: &'a Functions,
    pub plan: &'a dyn SumPlan<T>,
    pub rough: &'a dyn SumPlan<f32>,
    pub tolerance: f64,
}

impl<T: Scalar> LeastSquares<'_, T> {
    /// Replaces the analysis of each item by its least-squares coefficients.
    pub fn solve(&self, coefficients: &mut [T], watch: Watch<'_>) -> Result<(), Error> {
        let batches = coefficients.chunks_mut(self.plan.batch() * self.functions.count);
        watch.share_out(batches.enumerate()).try_for_each(|((at, batch), watch)| {
            self.solve_batch(at * self.plan.batch(), batch, watch)
        })
    }

    /// Advances each item, transforming in the precision of `plan`. `room` is kept between steps.
    fn step<U: Scalar>(
        &self,
        plan: &dyn SumPlan<U>,
        items: Vec<&mut Iterate<T>>,
        room: &mut Vec<U>,
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let (count, samples) = (self.functions.count, self.functions.samples());
        let len = items.len() * (count + samples);
        if len == 0 {
            return Ok(());
        } else if room.len() < len {
            *room = zeros(len)?;
        }
        let (vectors, stack) = room[..len].split_at_mut(items.len() * count);
        vectors.par_chunks_mut(count).zip(&items).for_each(|(vector, item)| {
            let (operand, size) = item.operand();
            for (entry, value) in vector.iter_mut().zip(operand) {
                *entry = U::nearest(value.wide() / size);
            }
        });

        plan.synthesize(vectors, stack, watch)?;
        plan.analyze(stack, vectors, watch)?;
        items
            .into_par_iter()
            .zip(vectors.par_chunks(count))
            .for_each(|(item, applied)| item.advance(applied, self.tolerance));
        Ok(())
    }

    fn solve_batch(
        &self,
        first: usize,
        coefficients: &mut [T],
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let count = self.functions.count;
        let mut items: Vec<_> =
            coefficients.chunks(count).map(Iterate::new).collect::<Result<_, _>>()?;
        let (mut room, mut rough_room, mut share) = (Vec::new(), Vec::new(), 0f64);
        for step in 0..MAX_STEPS {
            let active = Vec::from_iter(items.iter_mut().filter(|item| item.stage != Stage::Done));
            if active.is_empty() {
                break;
            }
            // The digits that have been gained come at about an even rate.
            let worst = largest(active.iter().map(|item| item.relative_residual()));
            share = share.max(worst.ln() / self.tolerance.ln()).min(1.0);
            let watch = watch.part(share, share);

            let may_be_rough = step < ROUGH_STEPS && !T::IS_SINGLE;
            let (rough, exact) =
                active.into_iter().partition(|item| may_be_rough && item.stage == Stage::Stepping);
            self.step(self.rough, rough, &mut rough_room, watch)?;
            self.step(self.plan, exact, &mut room, watch)?;
        }

        for (at, (item, output)) in items.iter().zip(coefficients.chunks_mut(count)).enumerate() {
            if item.stage != Stage::Done {
                return Err(Error::Failed(format!(
                    "least squares did not converge for item {}: after {MAX_STEPS} steps the residual is {:.1e}, and the \
                     tolerance {:e}; use a larger tolerance, or a basis with a larger truncation",
                    first + at,
                    item.relative_residual(),
                    self.tolerance
                )));
            }
            for (output, value) in output.iter_mut().zip(&item.solution) {
                *output = T::nearest(value.wide() * item.scale);
            }
        }
        Ok(())
    }
}
