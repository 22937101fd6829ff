//! Expands images on the disk and volumes on the ball in generalized prolate spheroidal functions, and reconstructs
//! them from the coefficients.
//!
//! ```
//! use gpsf_transform::{GridBasis, Settings};
//!
//! let disk = GridBasis::disk(33, Settings::default())?;
//! let blob = |at: i32| (-f64::from((at / 33 - 14).pow(2) + (at % 33 - 17).pow(2)) / 9.0).exp();
//! let image = Vec::from_iter((0..33 * 33).map(blob));
//!
//! let (mut coefficients, mut again) = (vec![0.0; disk.count()], vec![0.0; image.len()]);
//! disk.analyze(&image, &mut coefficients)?;
//! disk.synthesize(&coefficients, &mut again)?;
//! assert!(image.iter().zip(again).all(|(x, y)| (x - y).abs() < 1e-6));
//! # Ok::<(), gpsf_transform::Error>(())
//! ```
//!
//! The basis also provides least-squares fits, radial filters and rotations: see [`GridBasis`]. A [`Projector`] gives the
//! projections of a volume.
//!
//! Computations run on rayon's current thread pool. The results do not depend on the number of threads.

// From the bottom up: each uses only those before it.
mod error;

mod settings;
mod watch;

mod algebra;

mod functions;

mod polar;

mod sums;

mod operators;

mod job;

mod basis;

mod projector;

pub use basis::{GridBasis, Watched};
pub use error::Error;
pub use job::Sample;
pub use operators::sampling::Filter;
pub use projector::Projector;
pub use settings::Settings;

/// Shared with the bindings and the tests. Not part of the API: anything here may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::basis::GridBasisExt;
    pub use crate::functions::Shape;
    pub use crate::job::Operation;
    pub use crate::operators::project::Projections;
    pub use crate::watch::Watch;
}
