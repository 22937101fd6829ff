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

// The GIL guards the pool of threads across a fork, and the arrays while they are checked.
#[pyo3::pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    #[expect(non_upper_case_globals, reason = "Python's name")]
    const __version__: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    use crate::{
        choices::{PyKind, PyPointQuantity, PyProperty, PyQuantity, PyReach, PySide},
        export::export,
        function::family::PyFamily,
        function::find::{bandlimit, check_basis, family, orders, radial, radials, whole_span},
        function::fit::{PyPiecewise, PyStencil},
        function::radial::{PyRadial, allow_for_rounding, harmonic_count, outside_ball},
        function::span::{PyField, PySpan},
        function::table::PyTable,
        generate::generate,
        grid::{PyFilter, PyGrid, PyProjections},
        quadrature::quadrature,
        special::dpss::{check_dpss, dpss},
        special::scipy::special_at,
        special::slepian::pswf,
    };

    #[pymodule_init]
    fn add_ufuncs(module: &pyo3::Bound<'_, pyo3::types::PyModule>) -> pyo3::PyResult<()> {
        crate::special::ufunc::add_ufuncs(module)
    }
}
