//! Rules that integrate bandlimited functions.
//!
//! Start at `rule.rs`, which joins a radial rule from `gaussian.rs` to one on the sphere from `angular.rs`.

pub(crate) mod angular;
pub(crate) mod gaussian;
pub(crate) mod rule;
