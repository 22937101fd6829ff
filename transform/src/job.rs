//! Each kind of work on a stack: what it demands of its input, and the tables that it is given.

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use crate::algebra::number::Scalar;
use crate::error::Error;
use crate::functions::{Functions, Shape};
use crate::operators::expand::{LeastSquares, check_tolerance};
use crate::operators::filter::spectra;
use crate::operators::motion::Motion;
use crate::operators::project::Projections;
use crate::operators::rotate;
use crate::operators::sampling::Filter;
use crate::polar::table::PolarTable;
use crate::sums::{self, SumPlan};
use crate::watch::Watch;

/// The share of a first call's progress that making its tables counts for.
const SET_UP: f64 = 0.3;

/// `f32` or `f64`. Each is transformed in its own arithmetic.
pub trait Sample: Copy + Send + Sync + Into<f64> + RunJob {}

impl Sample for f32 {}
impl Sample for f64 {}

/// It keeps the work out of generic code, so that it is compiled here, once for each type.
pub trait RunJob: Sized {
    fn run(engine: &Engine, job: Job<'_, Self>, watch: Watch<'_>) -> Result<(), Error>;
}

impl RunJob for f32 {
    #[inline(never)]
    fn run(engine: &Engine, job: Job<'_, Self>, watch: Watch<'_>) -> Result<(), Error> {
        engine.single.run(engine, job, watch)
    }
}

impl RunJob for f64 {
    #[inline(never)]
    fn run(engine: &Engine, job: Job<'_, Self>, watch: Watch<'_>) -> Result<(), Error> {
        engine.double.run(engine, job, watch)
    }
}

/// What is done to a stack. A filter and a rotation work in place on the output, and take no input.
/// The last two are done by the basis of the disk.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "they are the methods of `GridBasis` and `Projector`")]
pub enum Operation<'a> {
    Analyze,
    Synthesize,
    Expand { tolerance: f64 },
    Filter(&'a Filter),
    Rotate { angles: &'a [f64] },
    RotateByMatrix { matrices: &'a [f64] },
    Project { by: &'a Projections, rotations: &'a [f64] },
    Backproject { by: &'a Projections, rotations: &'a [f64] },
}

/// An operation, its input and its output.
pub type Job<'a, T> = (Operation<'a>, &'a [T], &'a mut [T]);

/// The functions of a basis, and the tables of each precision, which are made when first needed.
pub struct Engine {
    pub(crate) functions: Arc<Functions>,
    pub(crate) double: Tables<f64>,
    single: Tables<f32>,
}

#[derive(Default)]
pub(crate) struct Tables<T> {
    plan: OnceLock<Box<dyn SumPlan<T>>>,
    spectra: OnceLock<Vec<PolarTable<T>>>,
}

impl Engine {
    pub(crate) fn new(functions: Functions) -> Self {
        Self {
            functions: Arc::new(functions),
            double: Tables::default(),
            single: Tables::default(),
        }
    }
}

/// The first item of a stack that has a NaN or an infinity.
fn first_fault<T: Scalar>(stack: &[T], len: usize) -> Option<usize> {
    first_above(T::MAX, stack, len)
}

/// The first that has a NaN, or a number of a larger size than `limit`.
fn first_above<T: Scalar>(limit: f64, stack: &[T], len: usize) -> Option<usize> {
    let limit = T::nearest(limit);
    let is_within = |part: &[T]| part.iter().fold(true, |all, &x| all & (x.size() <= limit));
    stack.par_chunks(len).position_first(|item| !item.par_chunks(1 << 16).all(is_within))
}

/// Fails unless `input` is a stack of finite items of `len`.
fn check_input<T: Scalar>(input: &[T], len: usize) -> Result<(), Error> {
    if !input.len().is_multiple_of(len) {
        return Err(Error::Invalid(format!(
            "the input has length {}, which is not a multiple of {len}",
            input.len()
        )));
    }
    first_fault(input, len).map_or(Ok(()), |item| Err(Error::NotFinite { item }))
}

/// The same, and `output` must have room for as many items of its own length.
fn check<T: Scalar>(input: &[T], output: &[T], [from, to]: [usize; 2]) -> Result<(), Error> {
    let expected = (input.len() / from).saturating_mul(to);
    if input.len().is_multiple_of(from) && output.len() != expected {
        return Err(Error::Invalid(format!(
            "the output has length {}, and must have length {expected}",
            output.len()
        )));
    }
    check_input(input, from)
}

/// Fails unless there are `len` finite numbers for each item, and the items are finite. It says whether moving them could
/// overflow, since looking for that afterwards takes a tenth of the time of a rotation.
fn check_motions<T: Scalar>(
    functions: &Functions,
    coefficients: &[T],
    numbers: &[f64],
    (name, len): (&str, usize),
) -> Result<bool, Error> {
    let (found, given, count) = (coefficients.len(), numbers.len() / len, functions.count);
    if !numbers.len().is_multiple_of(len) {
        return Err(Error::Invalid(format!(
            "the {name} have {} entries, and each needs {len}",
            numbers.len()
        )));
    } else if found != given.saturating_mul(count) {
        return Err(Error::Invalid(format!(
            "there are {found} coefficients, and each of the {given} {name} needs {count}"
        )));
    }
    // A motion keeps the norm of the harmonics of each function, and there are fewer than 64² of those.
    let is_large = first_above(T::MAX / 64.0, coefficients, count).is_some();
    let of_items = is_large.then(|| first_fault(coefficients, count)).flatten();
    let fault = of_items.into_iter().chain(first_fault(numbers, len)).min();
    fault.map_or(Ok(is_large), |item| Err(Error::NotFinite { item }))
}

/// The motion of each view, if there is one volume, and an image for each view. Each must have its own count of coefficients.
fn views<T>(
    rotations: &[f64],
    [volume, images]: [&[T]; 2],
    [of_ball, of_disk]: [usize; 2],
) -> Result<Vec<Motion>, Error> {
    let (given, invalid) = (rotations.len() / 9, |message| Err(Error::Invalid(message)));
    if !rotations.len().is_multiple_of(9) {
        return invalid(format!(
            "the rotations have {} entries, and each needs 9",
            rotations.len()
        ));
    } else if volume.len() != of_ball {
        return invalid(format!(
            "the volume has {} coefficients, and must have {of_ball}",
            volume.len()
        ));
    } else if images.len() != given.saturating_mul(of_disk) {
        return invalid(format!(
            "the images have {} coefficients, and each of the {given} views needs {of_disk}",
            images.len()
        ));
    } else if let Some(view) = first_fault(rotations, 9) {
        return invalid(format!("the rotation of view {view} has a NaN or an infinity"));
    }
    let mut motions = gpsf_numeric::with_room(given)?;
    for (view, matrix) in rotations.chunks(9).enumerate() {
        motions.push(Motion::of(Shape::Ball, matrix, format_args!("the rotation of view {view}"))?);
    }
    Ok(motions)
}

fn check_overflow<T: Scalar>(output: &[T], len: usize) -> Result<(), Error> {
    let overflow =
        |item| Error::Failed(format!("the result for item {item} overflows; scale the input down"));
    first_fault(output, len).map(overflow).map_or(Ok(()), Err)
}

/// What `cell` holds or `make` gives, and what is left to watch. No thread waits for another, since one of rayon's
/// could be waiting for itself; so two that come at the same time both make it.
fn prepared<'a, 'w, V>(
    cell: &'a OnceLock<V>,
    watch: Watch<'w>,
    make: impl FnOnce(Watch<'w>) -> Result<V, Error>,
) -> Result<(&'a V, Watch<'w>), Error> {
    if let Some(value) = cell.get() {
        return Ok((value, watch));
    }
    let value = make(watch.part(0.0, SET_UP))?;
    Ok((cell.get_or_init(|| value), watch.part(SET_UP, 1.0)))
}

impl<T: Scalar> Tables<T> {
    fn plan<'w>(
        &self,
        functions: &Arc<Functions>,
        watch: Watch<'w>,
    ) -> Result<(&dyn SumPlan<T>, Watch<'w>), Error> {
        let (plan, watch) = prepared(&self.plan, watch, |watch| sums::plan(functions, watch))?;
        Ok((plan.as_ref(), watch))
    }

    pub fn spectra<'w>(
        &self,
        functions: &Functions,
        watch: Watch<'w>,
    ) -> Result<(&Vec<PolarTable<T>>, Watch<'w>), Error> {
        prepared(&self.spectra, watch, |watch| spectra(functions, watch))
    }

    fn run(
        &self,
        engine: &Engine,
        (operation, input, output): Job<'_, T>,
        whole: Watch<'_>,
    ) -> Result<(), Error> {
        let functions = &engine.functions;
        let (samples, count) = (functions.samples(), functions.count);
        let mut may_overflow = true;
        match operation {
            Operation::Analyze => {
                check(input, output, [samples, count])?;
                let (plan, watch) = self.plan(functions, whole)?;
                plan.analyze(input, output, watch)
            }
            Operation::Synthesize => {
                check(input, output, [count, samples])?;
                let (plan, watch) = self.plan(functions, whole)?;
                plan.synthesize(input, output, watch)
            }
            Operation::Expand { tolerance } => {
                check_tolerance::<T>(tolerance)?;
                self.run(engine, (Operation::Analyze, input, output), whole.part(0.0, 0.05))?;
                let (plan, watch) = self.plan(functions, whole.part(0.05, 1.0))?;
                let (rough, watch) = engine.single.plan(functions, watch)?;
                LeastSquares { functions, plan, rough, tolerance }.solve(output, watch)
            }
            Operation::Filter(filter) => {
                check_input(output, count)?;
                filter.check(functions, output.len() / count)?;
                let (spectra, watch) = self.spectra(functions, whole)?;
                filter.apply(functions, spectra, output, watch)
            }
            Operation::Rotate { angles } => {
                may_overflow = check_motions(functions, output, angles, ("angles", 1))?;
                let motions = Vec::from_iter(angles.iter().copied().map(Motion::turn));
                rotate::apply(functions, output, &motions, whole)
            }
            Operation::RotateByMatrix { matrices } => {
                let len = functions.shape.dimension().pow(2);
                may_overflow = check_motions(functions, output, matrices, ("matrices", len))?;
                let motion = |(item, matrix)| {
                    Motion::of(functions.shape, matrix, format_args!("matrix {item}"))
                };
                let motions: Result<Vec<_>, _> =
                    matrices.chunks(len).enumerate().map(motion).collect();
                rotate::apply(functions, output, &motions?, whole)
            }
            Operation::Project { by, rotations } => {
                let motions = views(rotations, [input, output], [by.ball.count, count])?;
                if first_fault(input, input.len()).is_some() {
                    return Err(Error::Invalid(
                        "the coefficients of the volume have a NaN or an infinity".into(),
                    ));
                }
                by.project(input, &motions, output, whole)
            }
            Operation::Backproject { by, rotations } => {
                let motions = views(rotations, [output, input], [by.ball.count, count])?;
                if let Some(view) = first_fault(input, count) {
                    return Err(Error::Invalid(format!(
                        "the image of view {view} has a NaN or an infinity"
                    )));
                }
                by.backproject(input, &motions, output, whole)
            }
        }?;
        let item_len = match operation {
            Operation::Synthesize => samples,
            Operation::Backproject { by, .. } => by.ball.count,
            _ => count,
        };
        if may_overflow {
            check_overflow(output, item_len)?;
        }
        whole.done(1.0)
    }
}
