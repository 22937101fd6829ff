//! What the calling program decides: which threads may be used, and the floating-point mode.

pub(crate) mod float_mode;
pub(crate) mod threads;
