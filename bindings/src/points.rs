//! Where points lie. A point has so many `coordinates`, and the ball has the radius `unit`.

use gpsf_runtime::internal::{Reach, radius_of};

use crate::failure::Failure;

/// Whether a point lies outside the ball. A NaN does not, so that an evaluator goes on to refuse it.
#[inline]
pub fn is_outside_ball(point: &[f64], unit: f64) -> bool {
    !point.iter().any(|x| x.is_nan()) && !Reach::Ball.holds(radius_of(point) / unit)
}

/// Fails as an evaluator would, unless every point is within reach.
pub fn check_points(reach: Reach, points: &[f64], coordinates: usize) -> Result<(), Failure> {
    Ok(reach.check(1.0, points.chunks(coordinates).map(radius_of))?)
}
