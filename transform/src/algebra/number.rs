//! The two precisions.

use gpsf_runtime::Precision;
use ndarray::LinalgScalar;
use rustfft::FftNum;

pub(crate) trait Scalar: Precision + FftNum + LinalgScalar {
    /// The nodes that a point is spread over, on each axis. Each gives nearly a digit.
    const WIDTH: usize;
    /// A value of a function of unit norm that no sum would notice.
    const NEGLIGIBLE: f64;
    /// The least residual that rounding lets least squares reach.
    const LEAST_TOLERANCE: f64;

    fn wide(self) -> f64 {
        self.into()
    }
}

impl Scalar for f64 {
    const WIDTH: usize = 15;
    const NEGLIGIBLE: f64 = 3e-14;
    const LEAST_TOLERANCE: f64 = 1e-14;
}

impl Scalar for f32 {
    const WIDTH: usize = 8;
    const NEGLIGIBLE: f64 = 1e-8;
    const LEAST_TOLERANCE: f64 = 1e-6;
}
