//! What a binding to another language needs, once. A binding converts its arguments, calls this crate or the public API,
//! and converts the [`Failure`]. This crate is not published.
//!
//! A [`Finder`] gives objects that own their data. Most of their methods give a [`Task`], which the binding runs on its arrays.

// From the bottom up: each uses only those before it.
mod failure;

mod guard;
mod points;
mod saved;
mod task;

mod radial;

mod family;
mod fit;
mod span;

pub mod sweeps;
mod tapers;

mod find;
#[cfg(feature = "transform")]
mod images;
mod make;

pub use failure::{Failure, FailureKind};
pub use family::FamilyObject;
pub use find::{Finder, TableObject, bandlimit_for};
pub use fit::{Fit, locator};
pub use guard::{caught, guarded, in_default_float_mode, may_round_freely};
#[cfg(feature = "transform")]
pub use images::{GridObject, ShareDone};
pub use make::{quadrature, write_table};
pub use points::{check_points, is_outside_ball};
pub use radial::{Property, RadialObject};
pub use saved::{OldPickle, Saved};
pub use span::{FieldObject, SpanObject};
pub use tapers::Tapers;
pub use task::{Fill, Task, Work, check_length, counted_from, through_a_copy};

// The plain values that say what is wanted.
pub use gpsf_generator::internal::{Goal, GridOptions, Keep, RuleKind, Threads};
pub use gpsf_runtime::internal::{PointQuantity, RadialQuantity, Reach, Shaping, Side};
#[cfg(feature = "transform")]
pub use gpsf_transform::internal::{Operation, Projections};
