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
        choices::{PyQuantity, PyReach, PyShape, PySide},
        export::export,
        function::family::PyFamily,
        function::find::{
            bandlimit_for_leakage, bandlimit_for_rim_value, family, orders, radial, radials,
        },
        function::fit::{PyPiecewise, PyStencil},
        function::radial::{PyRadial, harmonic_count, outside_ball},
        function::table::PyTable,
        generate::generate,
        grid::{PyFilter, PyGrid},
        quadrature::{PyRule, ball_rule, radial_rule},
        special::scipy::{PyKind, special},
        special::slepian::pswf,
    };
}
