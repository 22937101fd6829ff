//! The module `gpsf._native`. The package around it checks shapes and types, and hands it flat arrays.

mod choices;
mod chunks;
mod errors;
mod family;
mod find;
mod fit;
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
    #[expect(non_upper_case_globals, reason = "Python's name")]
    const __version__: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    use crate::{
        choices::{Direction, Quantity, Reach, Shape, Side},
        family::Family,
        find::{family, orders, radials},
        fit::{Piecewise, Stencil},
        generate::generate,
        grid::Grid,
        quadrature::{Rule, ball_rule, radial_rule},
        radial::{Radial, harmonic_count},
        table::Table,
    };
}
