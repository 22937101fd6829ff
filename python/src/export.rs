//! Writes one function as source code.

use std::path::PathBuf;

use gpsf_generator::export::{Export, Form, Quantity};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::function::radial::PyRadial;
use crate::work::attempt;

/// The dictionary that describes an export.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct ExportArguments {
    name: String,
    tolerance: f64,
    form: String,
    width: Option<usize>,
    precision: String,
    quantity: String,
    tapered: bool,
    unit_at_origin: bool,
}

#[pyfunction]
pub fn export(
    py: Python<'_>,
    phi: &PyRadial,
    arguments: ExportArguments,
    path: PathBuf,
) -> PyResult<()> {
    let ExportArguments {
        name,
        tolerance,
        form,
        width,
        precision,
        quantity,
        tapered,
        unit_at_origin,
    } = arguments;
    let quantity = match quantity.as_str() {
        "value" => Quantity::Value,
        "derivative" => Quantity::Derivative,
        "integral" => Quantity::Integral,
        _ => {
            return Err(PyValueError::new_err(format!(
                "the quantity is {quantity:?}, and must be value, derivative or integral"
            )));
        }
    };
    let write = || {
        let mut export = Export::new(phi.0.view(), &name, tolerance).quantity(quantity);
        if tapered {
            export = export.tapered();
        }
        if unit_at_origin {
            export = export.unit_at_origin();
        }
        export.form(Form::named(&form, width)?).precision(precision.parse()?).write(path)
    };
    attempt(py, write)
}
