//! The module `gpsf._native`. The package around it checks shapes and types, and hands it flat arrays.

mod choices;
mod chunks;
mod errors;
mod export;
mod function;
mod generate;
mod grid;
mod quadrature;
mod special;
mod work;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    #[expect(non_upper_case_globals, reason = "Python's name")]
    const __version__: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    use crate::{
        choices::{Quantity, Reach, Shape, Side},
        export::export,
        function::family::Family,
        function::find::{family, orders, radials},
        function::fit::{Piecewise, Stencil},
        function::radial::{Radial, harmonic_count},
        function::table::Table,
        generate::generate,
        grid::{Filter, Grid},
        quadrature::{Rule, ball_rule, radial_rule},
        special::batch::{Kind, special},
    };
}
