//! The one way to find a function: stored, else interpolated from a range, else solved.
//!
//! Start at `search.rs`. The command line and the bindings turn their arguments into a `Request`, and decide nothing.

pub(crate) mod bandlimit;
pub(crate) mod found;
pub(crate) mod lookup;
pub(crate) mod request;
pub(crate) mod search;
