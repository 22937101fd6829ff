//! What the other crates of this project use, and their tests. Not part of the API: anything here may change in any release.

pub use crate::classic::dpss::DpssExt;
pub use crate::disk::{staged::Staged, target::Target};
pub use crate::find::request::{Exactness, Request};
pub use crate::find::{bandlimit::Goal, search::Search, source::Source};
pub use crate::grid::limits::{check_classic, check_key, check_spheroidal};
pub use crate::grid::notation::{ListOf, parse_bandlimit, parse_range, parse_weight, parse_whole};
pub use crate::grid::{selection::Keep, settings::GridOptions};
pub use crate::plan::{estimate::check_size, shard::Split};
#[cfg(feature = "quadrature")]
pub use crate::quadrature::{
    projection::projection_rule,
    request::{RuleKind, RuleRequest},
};
pub use crate::read::reader::TableReader;
pub use crate::size::{format_size, parse_size};
pub use crate::solve::solver::SolverExt;
pub use crate::threads::Threads;
#[cfg(feature = "verify")]
pub use crate::verify::{range::verify_range, report::Check, table::verify_each};
pub use crate::write::{generator::GeneratorExt, merge::merge};
