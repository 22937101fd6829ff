//! Sums Zernike series in SIMD. It sees slices of coefficients, and no table or view.
//!
//! Start at `recurrence.rs`, and then `clenshaw.rs`, the sum for one function. `lanes.rs` turns it into values, and `batch/` feeds that.
//! `together/` sums many functions at once.

pub(crate) mod batch;
pub(crate) mod clenshaw;
pub(crate) mod end_series;
pub(crate) mod key;
pub(crate) mod lanes;
pub(crate) mod operator;
pub(crate) mod quantity;
pub(crate) mod radii;
pub(crate) mod recurrence;
pub(crate) mod rim_layer;
pub(crate) mod together;
pub(crate) mod vectors;
pub(crate) mod zernike;
