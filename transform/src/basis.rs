//! A basis on a grid, and what it demands of its input.

use std::f64::consts::TAU;
use std::fmt;
use std::sync::atomic::AtomicBool;

use rayon::prelude::*;

use crate::angular::Angular;
use crate::error::Error;
use crate::lattice::Lattice;
use crate::passes::Plan;
use crate::radial::tabulate;
use crate::sample::Sample;
use crate::settings::Settings;
use crate::sphere::Sphere;

/// The functions `ψ_{N,n,m}` on the disk in an `L × L` image, or on the ball in an `L × L × L` volume.
///
/// The centre is at the index `R = ⌊L/2⌋` on each axis, and the radius is `R` pixels. Samples are in
/// row order, indexed `[y][x]` or `[z][y][x]`, and a stack has one item after another. With `p` the
/// position of a pixel over `R`:
///
/// ```text
/// analysis:   a = R^−D Σ f(p) ψ(p),  over the pixels with |p| ≤ 1
/// synthesis:  f(p) = Σ a ψ(p),       and 0 at the other pixels
/// ```
///
/// Both sums are exact to rounding. They undo each other as far as `f` is concentrated in the ball
/// and in the band. `m` counts the real harmonics in the order of `gpsf_runtime::Harmonics`.
pub struct GridBasis {
    bandlimit: f64,
    truncation: f64,
    count: usize,
    plan: Plan,
}

type Pass<T> = fn(&Plan, &[T], &mut [T], &AtomicBool) -> Result<(), Error>;

/// Which way a transform goes.
#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    /// From samples to coefficients.
    Analysis,
    /// And back.
    Synthesis,
}

/// What a basis lives on.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// In images.
    Disk,
    /// In volumes.
    Ball,
}

/// Makes a basis, unless `stop` is set first.
pub fn new_until(
    shape: Shape,
    size: usize,
    settings: Settings,
    stop: &AtomicBool,
) -> Result<GridBasis, Error> {
    let lattice = Lattice { dimension: if shape == Shape::Ball { 3 } else { 2 }, size };
    let (bandlimit, truncation) = settings.resolve(lattice.dimension, size)?;
    let points = lattice.points();
    let (counts, runs) = tabulate(lattice, &points, (bandlimit, truncation), stop)?;
    let angular = if shape == Shape::Ball {
        Angular::Sphere(Sphere::new(counts.len()))
    } else {
        Angular::Circle
    };
    let plan = Plan { lattice, points, angular, counts, runs };
    Ok(GridBasis { bandlimit, truncation, count: plan.indices().count(), plan })
}

/// The first item of a stack that has a NaN or an infinity.
fn first_fault<T: Sample>(stack: &[T], len: usize) -> Option<usize> {
    stack
        .par_chunks(len)
        .position_first(|item| !item.iter().fold(true, |all, &x| all & x.into().is_finite()))
}

/// Fails unless `input` is a stack of finite items, and `output` has room for as many.
fn check<T: Sample>(input: &[T], output: &[T], [from, to]: [usize; 2]) -> Result<(), Error> {
    let (found, expected) = (input.len(), (input.len() / from).saturating_mul(to));
    if !found.is_multiple_of(from) {
        return Err(Error::Invalid(format!(
            "the input has length {found}, which is not a multiple of {from}"
        )));
    } else if output.len() != expected {
        return Err(Error::Invalid(format!(
            "the output has length {}, and must have length {expected}",
            output.len()
        )));
    }
    first_fault(input, from).map_or(Ok(()), |item| Err(Error::NotFinite { item }))
}

fn check_overflow<T: Sample>(output: &[T], len: usize) -> Result<(), Error> {
    let overflow =
        |item| Error::Failed(format!("the result for item {item} overflows; scale the input down"));
    first_fault(output, len).map(overflow).map_or(Ok(()), Err)
}

/// Transforms a stack, unless `stop` is set first.
pub fn run_until<T: Sample>(
    basis: &GridBasis,
    direction: Direction,
    input: &[T],
    output: &mut [T],
    stop: &AtomicBool,
) -> Result<(), Error> {
    let (plan, batch) = (&basis.plan, basis.plan.angular.batch());
    let ([from, to], pass): (_, Pass<T>) = match direction {
        Direction::Analysis => ([plan.lattice.len(), basis.count], Plan::analyze),
        Direction::Synthesis => ([basis.count, plan.lattice.len()], Plan::synthesize),
    };
    check(input, output, [from, to])?;
    // A thread that waits may start another batch, so only a few are handed out at a time.
    let wave = batch * rayon::current_num_threads();
    for (input, output) in input.chunks(wave * from).zip(output.chunks_mut(wave * to)) {
        let batches = input.par_chunks(batch * from).zip(output.par_chunks_mut(batch * to));
        batches.try_for_each(|(input, output)| pass(plan, input, output, stop))?;
    }
    check_overflow(output, to)
}

impl GridBasis {
    /// The basis for images of `size` pixels across, from 2 to 513.
    pub fn disk(size: usize, settings: Settings) -> Result<Self, Error> {
        new_until(Shape::Disk, size, settings, &AtomicBool::new(false))
    }

    /// The basis for volumes of `size` voxels across, from 2 to 257.
    pub fn ball(size: usize, settings: Settings) -> Result<Self, Error> {
        new_until(Shape::Ball, size, settings, &AtomicBool::new(false))
    }

    /// `c`.
    pub fn bandlimit(&self) -> f64 {
        self.bandlimit
    }

    /// The parameter of [`Settings::truncation`].
    pub fn truncation(&self) -> f64 {
        self.truncation
    }

    /// How many real functions there are.
    pub fn count(&self) -> usize {
        self.count
    }

    /// `[N, n, m]` of each coefficient, ascending.
    pub fn indices(&self) -> impl Iterator<Item = [usize; 3]> {
        self.plan.indices()
    }

    /// The coefficients of each item of `stack`. Bad input leaves them untouched.
    pub fn analyze<T: Sample>(&self, stack: &[T], coefficients: &mut [T]) -> Result<(), Error> {
        run_until(self, Direction::Analysis, stack, coefficients, &AtomicBool::new(false))
    }

    /// The image or volume of each vector in `coefficients`. Bad input leaves `stack` untouched.
    pub fn synthesize<T: Sample>(&self, coefficients: &[T], stack: &mut [T]) -> Result<(), Error> {
        run_until(self, Direction::Synthesis, coefficients, stack, &AtomicBool::new(false))
    }

    /// Turns each expansion about the centre by its own angle, in radians from the `x` axis towards
    /// the `y` axis. A ball turns about its `z` axis.
    pub fn rotate<T: Sample>(&self, coefficients: &mut [T], angles: &[f64]) -> Result<(), Error> {
        if coefficients.len() != angles.len().saturating_mul(self.count) {
            let (len, angles, count) = (coefficients.len(), angles.len(), self.count);
            return Err(Error::Invalid(format!(
                "there are {len} coefficients, and each of the {angles} angles needs {count}"
            )));
        }
        let fault =
            first_fault(coefficients, self.count).into_iter().chain(first_fault(angles, 1)).min();
        fault.map_or(Ok(()), |item| Err(Error::NotFinite { item }))?;
        // The place of each sine, which follows its cosine, and their frequency.
        let sine = |(at, [order, _, m]): (usize, [usize; 3])| match self.plan.angular {
            Angular::Circle => (m == 1).then_some((at, order)),
            Angular::Sphere(_) => (m > 0 && m % 2 == 0).then_some((at, m / 2)),
        };
        let sines = Vec::from_iter(self.indices().enumerate().filter_map(sine));
        coefficients.par_chunks_mut(self.count).zip(angles).for_each(|(item, angle)| {
            let phases = Vec::from_iter(
                (0..self.plan.counts.len()).map(|m| (m as f64 * (angle % TAU)).sin_cos()),
            );
            for &(at, frequency) in &sines {
                let ((sin, cos), a, b) = (phases[frequency], item[at - 1].into(), item[at].into());
                (item[at - 1], item[at]) =
                    (T::rounded(a * cos - b * sin), T::rounded(a * sin + b * cos));
            }
        });
        check_overflow(coefficients, self.count)
    }
}

impl fmt::Debug for GridBasis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GridBasis")
            .field("dimension", &self.plan.lattice.dimension)
            .field("size", &self.plan.lattice.size)
            .field("bandlimit", &self.bandlimit)
            .field("count", &self.count)
            .finish_non_exhaustive()
    }
}
