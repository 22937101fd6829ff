//! The module `gpsf._native`. The package around it checks shapes and types, and hands it flat arrays.

mod errors;
mod grid;
mod radial;
mod solve;
mod table;
mod work;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        grid::Grid,
        radial::{Radial, harmonic_count},
        solve::{generate, orders, quadrature, solve},
        table::Table,
    };
}
