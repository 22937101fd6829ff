//! The module `gpsf._native`. The package around it checks shapes and types, and hands it flat arrays.

mod choices;
mod chunks;
mod errors;
mod find;
mod generate;
mod grid;
mod pickle;
mod quadrature;
mod radial;
mod table;
mod work;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        choices::{Direction, Quantity, Reach, Shape, Side},
        find::{orders, radials},
        generate::generate,
        grid::Grid,
        quadrature::{Rule, ball_rule, radial_rule},
        radial::{Radial, harmonic_count},
        table::Table,
    };
}
