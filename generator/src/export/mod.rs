//! Writes one function as a source file that needs nothing else. Start at [`Export`].
//!
//! ```
//! use gpsf_generator::export::{Export, Form, Language, Precision};
//! use gpsf_generator::{Generator, Grid};
//!
//! let file = Generator::new(&Grid::new([1], [16.44])?).build()?;
//! let phi = file.table().basis(1, 16.44)?.family(0)?.radial(0)?;
//! let export = Export::new(phi, "kernel", 1e-6).form(Form::Stencil(7)).precision(Precision::F32);
//! assert!(export.source(Language::C)?.contains("void kernel(float t, float weights[7])"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// `forms/` fits a function and builds a `program.rs`. `machine.rs` runs that to measure it, and `languages/` prints it.
mod choices;
mod forms;
mod head;
mod languages;
mod machine;
mod program;
mod request;

pub use choices::{Form, Language, Precision, Quantity};
pub use request::Export;
