//! A basis on a grid of pixels or voxels, whose work can be watched and stopped from another thread.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use gpsf_transform::internal::{GridBasisExt, Operation, Projections, Shape, Watch};
use gpsf_transform::{Error, Filter, GridBasis, Sample, Settings};

/// How far some work has come.
#[derive(Default)]
pub struct ShareDone(AtomicU64);

impl ShareDone {
    /// The share that is done, from 0 to 1. It never falls.
    pub fn share(&self) -> f64 {
        f64::from_bits(self.0.load(Ordering::Relaxed))
    }

    fn watch<T>(&self, stop: &AtomicBool, work: impl FnOnce(Watch<'_>) -> T) -> T {
        // Numbers that are not negative are in the order of their bits.
        work(Watch::new(stop, &|share| _ = self.0.fetch_max(share.to_bits(), Ordering::Relaxed)))
    }
}

/// The work of some long call: where it reports, and what stops it.
type Observer<'a> = (&'a ShareDone, &'a AtomicBool);

/// The basis, with its public methods.
pub struct GridObject(pub GridBasis);

impl GridObject {
    /// That of images for `D` = 2, and otherwise of volumes.
    pub fn new(
        dimension: usize,
        size: usize,
        settings: Settings,
        (progress, stop): Observer<'_>,
    ) -> Result<Self, Error> {
        let shape = if dimension == 2 { Shape::Disk } else { Shape::Ball };
        progress.watch(stop, |watch| GridBasis::new_watched(shape, size, settings, watch)).map(Self)
    }

    /// Does an operation.
    pub fn run<T: Sample>(
        &self,
        operation: Operation<'_>,
        input: &[T],
        output: &mut [T],
        (progress, stop): Observer<'_>,
    ) -> Result<(), Error> {
        progress.watch(stop, |watch| self.0.run((operation, input, output), watch))
    }

    /// [`GridBasis::sample_filters`], with a function that may fail. Its error is the outer one.
    pub fn sample_filters<E>(
        &self,
        count: usize,
        tolerance: f64,
        mut evaluate: impl FnMut(&[f64], &mut [f64]) -> Result<(), E>,
    ) -> Result<Result<Filter, Error>, E> {
        let mut raised = None;
        let sampled = self.0.try_sample_filters(count, tolerance, &mut |frequencies, values| {
            raised = evaluate(frequencies, values).err();
            raised.as_ref().map_or(Ok(()), |_| Err(Error::Failed("the filter failed".into())))
        });
        raised.map_or(Ok(sampled), Err)
    }

    /// What projects this ball onto `disk`, which must have its size and its bandlimit.
    pub fn projections(
        &self,
        disk: &Self,
        (progress, stop): Observer<'_>,
    ) -> Result<Projections, Error> {
        progress.watch(stop, |watch| self.0.projections(&disk.0, watch))
    }

    /// [`GridBasis::filter_matrices`].
    pub fn filter_matrices(
        &self,
        filter: &Filter,
        (progress, stop): Observer<'_>,
    ) -> Result<Vec<Vec<f64>>, Error> {
        progress.watch(stop, |watch| self.0.filter_matrices_watched(filter, watch))
    }
}
