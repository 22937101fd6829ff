//! A basis on a grid: what users call.

use std::fmt;

use crate::error::Error;
use crate::functions::{Functions, Shape};
use crate::job::{Engine, Job, Sample};
use crate::operators::sampling::{Filter, sample};
use crate::settings::Settings;
use crate::sums::reference::sampled;
use crate::watch::Watch;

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
/// Both sums are right to 1e-12 in f64 and 3e-6 in f32, and each is the other's transpose. They undo each other as far
/// as `f` is concentrated in the ball and in the band. `m` counts the real harmonics in the order of
/// `gpsf_runtime::Harmonics`.
///
/// The first transform in each precision makes its tables, which takes longer than making the basis.
pub struct GridBasis(Engine);

impl GridBasis {
    /// The basis for images of `size` pixels across, from 2 to 1025.
    pub fn disk(size: usize, settings: Settings) -> Result<Self, Error> {
        Self::new_watched(Shape::Disk, size, settings, Watch::default())
    }

    /// The basis for volumes of `size` voxels across, from 2 to 513.
    pub fn ball(size: usize, settings: Settings) -> Result<Self, Error> {
        Self::new_watched(Shape::Ball, size, settings, Watch::default())
    }

    /// `c`.
    pub fn bandlimit(&self) -> f64 {
        self.0.functions.bandlimit
    }

    /// The parameter of [`Settings::truncation`].
    pub fn truncation(&self) -> f64 {
        self.0.functions.truncation
    }

    /// How many real functions there are.
    pub fn count(&self) -> usize {
        self.0.functions.count
    }

    /// `[N, n, m]` of each coefficient, ascending.
    pub fn indices(&self) -> impl Iterator<Item = [usize; 3]> {
        self.0.functions.indices()
    }

    /// The coefficients of each item of `stack`. Bad input leaves them untouched.
    pub fn analyze<T: Sample>(&self, stack: &[T], coefficients: &mut [T]) -> Result<(), Error> {
        self.with_progress(&|_| {}).analyze(stack, coefficients)
    }

    /// The image or volume of each vector in `coefficients`. Bad input leaves `stack` untouched.
    pub fn synthesize<T: Sample>(&self, coefficients: &[T], stack: &mut [T]) -> Result<(), Error> {
        self.with_progress(&|_| {}).synthesize(coefficients, stack)
    }

    /// For each item of `stack`, the coefficients whose synthesis is nearest to it, in the sense of least squares.
    ///
    /// It stops once the analysis of the difference is `tolerance` times that of the item, which takes 10 to 30 of each
    /// transform. The least tolerance is 1e-14 in f64, and 1e-6 in f32. It is an error if that is not reached, as with a
    /// very small truncation.
    pub fn expand<T: Sample>(
        &self,
        stack: &[T],
        coefficients: &mut [T],
        tolerance: f64,
    ) -> Result<(), Error> {
        self.with_progress(&|_| {}).expand(stack, coefficients, tolerance)
    }

    /// The same three calls, which report to `progress` the share of their work that is done, from 0 to 1.
    /// It is called from any thread, and so not always in order.
    pub fn with_progress<'a>(&'a self, progress: &'a (dyn Fn(f64) + Sync)) -> Watched<'a> {
        Watched { basis: self, watch: Watch::reporting(progress) }
    }

    /// Prepares `count` radial filters, such as a CTF for each image.
    ///
    /// `evaluate` is called many times, with frequencies `|k|` in radians a pixel. It writes a row of as many values for
    /// each filter. The frequencies are chosen until every filter is resolved to `tolerance` of its largest value, jumps
    /// too; one that cannot be is an error.
    ///
    /// ```
    /// # use gpsf_transform::{GridBasis, Settings};
    /// let disk = GridBasis::disk(33, Settings::default())?;
    /// let blur = disk.sample_filters(1, 1e-9, |frequencies, values| {
    ///     values.iter_mut().zip(frequencies).for_each(|(value, k)| *value = (-k * k).exp());
    /// })?;
    /// let mut coefficients = vec![1.0; disk.count()];
    /// disk.filter(&mut coefficients, &blur)?;
    /// # Ok::<(), gpsf_transform::Error>(())
    /// ```
    pub fn sample_filters(
        &self,
        count: usize,
        tolerance: f64,
        mut evaluate: impl FnMut(&[f64], &mut [f64]),
    ) -> Result<Filter, Error> {
        self.try_sample_filters(count, tolerance, &mut |frequencies, values| {
            evaluate(frequencies, values);
            Ok(())
        })
    }

    /// Multiplies the Fourier transform of each expansion by a filter: the only one, or its own.
    /// What leaks out of the band is multiplied by the filter's value at the band's edge.
    pub fn filter<T: Sample>(&self, coefficients: &mut [T], filter: &Filter) -> Result<(), Error> {
        self.run(Job::Filter { coefficients, filter }, Watch::default())
    }

    /// For each order: the symmetric matrix that the filter applies along `n`, for every harmonic alike. With several
    /// filters, one matrix follows another.
    pub fn filter_matrices(&self, filter: &Filter) -> Result<Vec<Vec<f64>>, Error> {
        self.filter_matrices_watched(filter, Watch::default())
    }

    /// Turns each expansion about the centre by its own angle, in radians from the `x` axis towards
    /// the `y` axis. A ball turns about its `z` axis.
    pub fn rotate<T: Sample>(&self, coefficients: &mut [T], angles: &[f64]) -> Result<(), Error> {
        self.run(Job::Rotate { coefficients, angles }, Watch::default())
    }

    /// Turns or mirrors each expansion by its own orthogonal matrix `R`, so that `f(p)` becomes `f(Rᵀp)`, with
    /// `p = (x, y, z)`. A matrix is 2 × 2 for a disk and 3 × 3 for a ball, by rows.
    pub fn rotate_by_matrix<T: Sample>(
        &self,
        coefficients: &mut [T],
        matrices: &[f64],
    ) -> Result<(), Error> {
        self.run(Job::RotateByMatrix { coefficients, matrices }, Watch::default())
    }
}

/// A basis that reports its progress, from [`GridBasis::with_progress`].
#[derive(Clone, Copy)]
pub struct Watched<'a> {
    basis: &'a GridBasis,
    watch: Watch<'a>,
}

impl Watched<'_> {
    /// [`GridBasis::analyze`].
    pub fn analyze<T: Sample>(self, stack: &[T], coefficients: &mut [T]) -> Result<(), Error> {
        self.basis.run(Job::Analyze { stack, coefficients }, self.watch)
    }

    /// [`GridBasis::synthesize`].
    pub fn synthesize<T: Sample>(self, coefficients: &[T], stack: &mut [T]) -> Result<(), Error> {
        self.basis.run(Job::Synthesize { coefficients, stack }, self.watch)
    }

    /// [`GridBasis::expand`].
    pub fn expand<T: Sample>(
        self,
        stack: &[T],
        coefficients: &mut [T],
        tolerance: f64,
    ) -> Result<(), Error> {
        self.basis.run(Job::Expand { stack, coefficients, tolerance }, self.watch)
    }
}

/// What the Python package and the tests need of a [`GridBasis`].
pub trait GridBasisExt: Sized {
    /// Makes one.
    fn new_watched(
        shape: Shape,
        size: usize,
        settings: Settings,
        watch: Watch<'_>,
    ) -> Result<Self, Error>;

    /// Does any work on a stack.
    fn run<T: Sample>(&self, job: Job<'_, T>, watch: Watch<'_>) -> Result<(), Error>;

    /// [`GridBasis::sample_filters`], with a function that may fail.
    #[expect(clippy::type_complexity, reason = "it is the callback of `sample_filters`")]
    fn try_sample_filters(
        &self,
        count: usize,
        tolerance: f64,
        evaluate: &mut dyn FnMut(&[f64], &mut [f64]) -> Result<(), Error>,
    ) -> Result<Filter, Error>;

    /// [`GridBasis::filter_matrices`].
    fn filter_matrices_watched(
        &self,
        filter: &Filter,
        watch: Watch<'_>,
    ) -> Result<Vec<Vec<f64>>, Error>;

    /// Each harmonic of a function that it has, at each sample in turn, by the definition.
    fn reference(&self, order: usize, index: usize) -> Result<Vec<f64>, Error>;
}

impl GridBasisExt for GridBasis {
    fn new_watched(
        shape: Shape,
        size: usize,
        settings: Settings,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        let functions = Functions::new(shape, size, settings, watch)?;
        watch.reach(1.0).map(|()| Self(Engine::new(functions)))
    }

    fn run<T: Sample>(&self, job: Job<'_, T>, watch: Watch<'_>) -> Result<(), Error> {
        T::run(&self.0, job, watch)
    }

    fn try_sample_filters(
        &self,
        count: usize,
        tolerance: f64,
        evaluate: &mut dyn FnMut(&[f64], &mut [f64]) -> Result<(), Error>,
    ) -> Result<Filter, Error> {
        sample(&self.0.functions, count, tolerance, &mut |frequencies, values| {
            evaluate(frequencies, values)
        })
    }

    fn filter_matrices_watched(
        &self,
        filter: &Filter,
        watch: Watch<'_>,
    ) -> Result<Vec<Vec<f64>>, Error> {
        filter.check(&self.0.functions, filter.edges.len())?;
        let (spectra, watch) = self.0.double.spectra(&self.0.functions, watch)?;
        filter.matrices(spectra, watch)
    }

    fn reference(&self, order: usize, index: usize) -> Result<Vec<f64>, Error> {
        sampled(&self.0.functions, order, index)
    }
}

impl fmt::Debug for GridBasis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GridBasis")
            .field("dimension", &self.0.functions.shape.dimension())
            .field("size", &self.0.functions.size)
            .field("bandlimit", &self.bandlimit())
            .field("count", &self.count())
            .finish_non_exhaustive()
    }
}

impl fmt::Debug for Watched<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Watched").field(self.basis).finish()
    }
}
