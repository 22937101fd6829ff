//! Projections of a volume: what users call.

use std::fmt;

use crate::basis::{GridBasis, GridBasisExt, Watched};
use crate::error::Error;
use crate::functions::Shape;
use crate::job::{Operation, Sample};
use crate::operators::project::Projections;
use crate::settings::Settings;
use crate::watch::Watch;

/// Takes the coefficients of a volume to those of its projections, with no interpolation.
///
/// A view is an orthogonal 3 × 3 matrix, in row-major order. Its image is the integral along `z`, in pixels, of the volume
/// after [`GridBasis::rotate_by_matrix`]. The error is at most 1e-11 of the norm at the default truncation.
/// The arithmetic is in f64 for either type.
///
/// ```
/// use gpsf_transform::{GridBasis, Projector, Settings};
///
/// let ball = GridBasis::ball(17, Settings::default())?;
/// let projector = Projector::new(&ball)?;
/// let (volume, along_x) = (vec![1.0; ball.count()], [0.0, 0.0, -1.0, 0.0, 1.0, 0.0, 1.0, 0.0, 0.0]);
/// let (mut image, mut pixels) = (vec![0.0; projector.disk().count()], vec![0.0; 17 * 17]);
/// projector.project(&volume, &along_x, &mut image)?;
/// projector.disk().synthesize(&image, &mut pixels)?;
/// # Ok::<(), gpsf_transform::Error>(())
/// ```
pub struct Projector {
    projections: Projections,
    disk: GridBasis,
}

impl Projector {
    /// Makes the matrices for a basis from [`GridBasis::ball`]. Their size grows as the fourth power of the ball's.
    pub fn new(ball: &GridBasis) -> Result<Self, Error> {
        if ball.0.functions.shape != Shape::Ball {
            return Err(Error::Invalid(
                "a projector needs the basis of a ball, and this is that of a disk".into(),
            ));
        }
        let settings =
            Settings::default().bandlimit(ball.bandlimit()).truncation(ball.truncation());
        let disk = GridBasis::disk(ball.0.functions.size, settings)?;
        Ok(Self { projections: ball.projections(&disk, Watch::default())?, disk })
    }

    /// The basis of the images. It has the size, the bandlimit and the truncation of the ball.
    pub fn disk(&self) -> &GridBasis {
        &self.disk
    }

    /// Writes the coefficients of an image for each of `rotations`. If the input is invalid, `images` is unchanged.
    pub fn project<T: Sample>(
        &self,
        coefficients: &[T],
        rotations: &[f64],
        images: &mut [T],
    ) -> Result<(), Error> {
        self.with_progress(&|_| {}).project(coefficients, rotations, images)
    }

    /// The exact transpose of [`Projector::project`], which adds up over the views. If the input is invalid, `coefficients`
    /// is unchanged.
    pub fn backproject<T: Sample>(
        &self,
        images: &[T],
        rotations: &[f64],
        coefficients: &mut [T],
    ) -> Result<(), Error> {
        self.with_progress(&|_| {}).backproject(images, rotations, coefficients)
    }

    /// As [`GridBasis::with_progress`].
    pub fn with_progress<'a>(&'a self, progress: &'a (dyn Fn(f64) + Sync)) -> Watched<'a, Self> {
        Watched { basis: self, watch: Watch::reporting(progress) }
    }
}

impl Watched<'_, Projector> {
    /// [`Projector::project`].
    pub fn project<T: Sample>(
        self,
        coefficients: &[T],
        rotations: &[f64],
        images: &mut [T],
    ) -> Result<(), Error> {
        let operation = Operation::Project { by: &self.basis.projections, rotations };
        self.basis.disk.run((operation, coefficients, images), self.watch)
    }

    /// [`Projector::backproject`].
    pub fn backproject<T: Sample>(
        self,
        images: &[T],
        rotations: &[f64],
        coefficients: &mut [T],
    ) -> Result<(), Error> {
        let operation = Operation::Backproject { by: &self.basis.projections, rotations };
        self.basis.disk.run((operation, images, coefficients), self.watch)
    }
}

impl fmt::Debug for Projector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Projector").field("disk", &self.disk).finish_non_exhaustive()
    }
}
