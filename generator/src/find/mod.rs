//! The one way to find a function: stored, else interpolated from a range, else solved.
//!
//! The bindings ask a `Source` (`source.rs`) for one function, family or bandlimit. The command line gives it a `Request`
//! for many. Both go through `search.rs`, which decides.

pub(crate) mod bandlimit;
pub(crate) mod lookup;
pub(crate) mod request;
pub(crate) mod search;
pub(crate) mod source;
