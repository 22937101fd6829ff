//! A basis on a grid: what users call.

use std::fmt;

use crate::error::Error;
use crate::functions::{Functions, Shape};
use crate::job::{Engine, Job, Operation, Sample};
use crate::operators::project::Projections;
use crate::operators::sampling::{Evaluate, Filter, sample};
use crate::settings::Settings;
use crate::watch::Watch;

/// The functions `ψ_{N,n,m}` on the disk in an `L × L` image, or on the ball in an `L × L × L` volume.
///
/// The centre is at index `R = ⌊L/2⌋` on each axis, and the radius is `R` pixels. Samples are in row-major order,
/// indexed `[y][x]` or `[z][y][x]`. A stack stores its items (images or volumes) one after another. If `p` is the
/// position of a pixel relative to the centre, divided by `R`, the two transforms are:
///
/// ```text
/// analysis:   a = R^−D Σ f(p) ψ(p),  over the pixels with |p| ≤ 1
/// synthesis:  f(p) = Σ a ψ(p),       and 0 at the other pixels
/// ```
///
/// Both sums are accurate to 1e-12 in f64 and 3e-6 in f32, and each is the transpose of the other. They are
/// inverses to the extent that `f` is concentrated in the ball and within the bandlimit. `m` indexes the real
/// harmonics in the order of `gpsf_runtime::Harmonics`.
///
/// The first transform in each precision builds its lookup tables, which takes longer than creating the basis.
pub struct GridBasis(pub(crate) Engine);

impl GridBasis {
    /// Creates the basis for images that are `size` pixels wide, from 2 to 1025.
    pub fn disk(size: usize, settings: Settings) -> Result<Self, Error> {
        Self::new_watched(Shape::Disk, size, settings, Watch::default())
    }

    /// Creates the basis for volumes that are `size` voxels wide, from 2 to 513.
    pub fn ball(size: usize, settings: Settings) -> Result<Self, Error> {
        Self::new_watched(Shape::Ball, size, settings, Watch::default())
    }

    /// The bandlimit `c`.
    pub fn bandlimit(&self) -> f64 {
        self.0.functions.bandlimit
    }

    /// The parameter of [`Settings::truncation`].
    pub fn truncation(&self) -> f64 {
        self.0.functions.truncation
    }

    /// The number of real basis functions.
    pub fn count(&self) -> usize {
        self.0.functions.count
    }

    /// Iterates over the indices `[N, n, m]` of the coefficients, in ascending order.
    pub fn indices(&self) -> impl Iterator<Item = [usize; 3]> {
        self.0.functions.span.indices()
    }

    /// The same functions in the same order, to be evaluated at any points of the unit ball.
    pub fn span(&self) -> &gpsf_runtime::Span {
        &self.0.functions.span
    }

    /// Computes the coefficients of each item of `stack`. If the input is invalid, `coefficients` is unchanged.
    pub fn analyze<T: Sample>(&self, stack: &[T], coefficients: &mut [T]) -> Result<(), Error> {
        self.with_progress(&|_| {}).analyze(stack, coefficients)
    }

    /// Computes the image or volume for each vector in `coefficients`. If the input is invalid, `stack` is
    /// unchanged.
    pub fn synthesize<T: Sample>(&self, coefficients: &[T], stack: &mut [T]) -> Result<(), Error> {
        self.with_progress(&|_| {}).synthesize(coefficients, stack)
    }

    /// Computes least-squares coefficients: for each item of `stack`, those whose synthesis is closest to the item.
    ///
    /// The iteration stops when the analysis of the residual has fallen to `tolerance` times the analysis of the
    /// item. This takes 10 to 30 analyses and as many syntheses. The smallest tolerance allowed is 1e-14 in f64 and
    /// 1e-6 in f32. It is an error if the tolerance is not reached, which can happen with a very small truncation.
    pub fn expand<T: Sample>(
        &self,
        stack: &[T],
        coefficients: &mut [T],
        tolerance: f64,
    ) -> Result<(), Error> {
        self.with_progress(&|_| {}).expand(stack, coefficients, tolerance)
    }

    /// Provides versions of `analyze`, `synthesize` and `expand` that call `progress` with the fraction of the work
    /// that is done, from 0 to 1. The calls may come from any thread, so the fractions may arrive out of order.
    pub fn with_progress<'a>(&'a self, progress: &'a (dyn Fn(f64) + Sync)) -> Watched<'a> {
        Watched { basis: self, watch: Watch::reporting(progress) }
    }

    /// Prepares `count` radial filters, such as a contrast transfer function (CTF) for each image.
    ///
    /// `evaluate` is called many times, with frequencies `|k|` in radians per pixel. For each filter, it must write
    /// one row with a value for each frequency. Frequencies are added until every filter, including any jumps, is
    /// resolved to `tolerance` times its largest value. It is an error if a filter cannot be resolved.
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

    /// Multiplies the Fourier transform of each expansion by a filter. Pass either one filter for all expansions,
    /// or one for each. The part that lies beyond the bandlimit is multiplied by the filter's value at the
    /// bandlimit.
    pub fn filter<T: Sample>(&self, coefficients: &mut [T], filter: &Filter) -> Result<(), Error> {
        self.run((Operation::Filter(filter), &[], coefficients), Watch::default())
    }

    /// Returns, for each order, the symmetric matrix that the filter applies along the index `n`. It is the same
    /// for every harmonic. With several filters, their matrices are stored one after another.
    pub fn filter_matrices(&self, filter: &Filter) -> Result<Vec<Vec<f64>>, Error> {
        self.filter_matrices_watched(filter, Watch::default())
    }

    /// Rotates each expansion about the centre by its own angle, in radians from the `x` axis towards the `y` axis.
    /// A volume rotates about its `z` axis.
    pub fn rotate<T: Sample>(&self, coefficients: &mut [T], angles: &[f64]) -> Result<(), Error> {
        self.run((Operation::Rotate { angles }, &[], coefficients), Watch::default())
    }

    /// Rotates or reflects each expansion by its own orthogonal matrix `R`, so that `f(p)` becomes `f(Rᵀp)`, with
    /// `p = (x, y, z)`. Each matrix is 2 × 2 for a disk or 3 × 3 for a ball, in row-major order.
    pub fn rotate_by_matrix<T: Sample>(
        &self,
        coefficients: &mut [T],
        matrices: &[f64],
    ) -> Result<(), Error> {
        self.run((Operation::RotateByMatrix { matrices }, &[], coefficients), Watch::default())
    }
}

/// A basis or a projector that reports its progress, from [`GridBasis::with_progress`] or
/// [`Projector::with_progress`](crate::Projector::with_progress).
pub struct Watched<'a, B = GridBasis> {
    pub(crate) basis: &'a B,
    pub(crate) watch: Watch<'a>,
}

impl<B> Clone for Watched<'_, B> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<B> Copy for Watched<'_, B> {}

impl Watched<'_> {
    /// [`GridBasis::analyze`].
    pub fn analyze<T: Sample>(self, stack: &[T], coefficients: &mut [T]) -> Result<(), Error> {
        self.basis.run((Operation::Analyze, stack, coefficients), self.watch)
    }

    /// [`GridBasis::synthesize`].
    pub fn synthesize<T: Sample>(self, coefficients: &[T], stack: &mut [T]) -> Result<(), Error> {
        self.basis.run((Operation::Synthesize, coefficients, stack), self.watch)
    }

    /// [`GridBasis::expand`].
    pub fn expand<T: Sample>(
        self,
        stack: &[T],
        coefficients: &mut [T],
        tolerance: f64,
    ) -> Result<(), Error> {
        self.basis.run((Operation::Expand { tolerance }, stack, coefficients), self.watch)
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
    fn try_sample_filters(
        &self,
        count: usize,
        tolerance: f64,
        evaluate: &mut Evaluate<'_>,
    ) -> Result<Filter, Error>;

    /// What projects this ball onto `disk`, which must have its size and its bandlimit.
    fn projections(&self, disk: &Self, watch: Watch<'_>) -> Result<Projections, Error>;

    /// [`GridBasis::filter_matrices`].
    fn filter_matrices_watched(
        &self,
        filter: &Filter,
        watch: Watch<'_>,
    ) -> Result<Vec<Vec<f64>>, Error>;
}

impl GridBasisExt for GridBasis {
    fn new_watched(
        shape: Shape,
        size: usize,
        settings: Settings,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        let functions = Functions::new(shape, size, settings, watch)?;
        watch.done(1.0).map(|()| Self(Engine::new(functions)))
    }

    fn run<T: Sample>(&self, job: Job<'_, T>, watch: Watch<'_>) -> Result<(), Error> {
        T::run(&self.0, job, watch)
    }

    fn try_sample_filters(
        &self,
        count: usize,
        tolerance: f64,
        evaluate: &mut Evaluate<'_>,
    ) -> Result<Filter, Error> {
        sample(&self.0.functions, count, tolerance, evaluate)
    }

    fn projections(&self, disk: &Self, watch: Watch<'_>) -> Result<Projections, Error> {
        let projections = Projections::new(&self.0.functions, &disk.0.functions, watch)?;
        watch.done(1.0).map(|()| projections)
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

impl<B: fmt::Debug> fmt::Debug for Watched<'_, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Watched").field(self.basis).finish()
    }
}
