//! Numbers, arrays and their products, which know no GPSF. Start at `number.rs`.

pub(crate) mod memory;
pub(crate) mod number;
pub(crate) mod product;
