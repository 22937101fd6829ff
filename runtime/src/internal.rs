//! What the other crates of this project use, and their tests. Not part of the API: anything here may change in any release.
//!
//! A public type's hidden methods are in a trait named after it, such as `RadialExt`.

/// The page that the documentation of `gpsf` opens with too.
pub const CONVENTIONS: &str = include_str!("conventions.md");

pub use crate::evaluator::region::{Reach, Side, radius_of};
pub use crate::format::{block::*, container::*, index::*, range::*};
pub use crate::function::{
    classic::Classic, eigenvalues::ExactEigenvalues, family::check_stored_index,
    radial::Provenance, range::RangeFamily, reference::reference, search::check_no_weight,
};
pub use crate::limits::*;
pub use crate::quantities::{profile::Shaping, radial::RadialExt, rows::FamilyExt};
pub use crate::series::radii::{check_length, check_radii};
pub use crate::series::zernike::{EndValues, Zernike};
pub use crate::series::{key::Key, operator::Turns, quantity::RadialQuantity};
pub use crate::shooting::equation::Equation;
pub use crate::space::{harmonics::HarmonicsExt, products::PointQuantity, taylor::Taylor};
#[cfg(feature = "std")]
pub use crate::table::file::TableFileExt;
pub use crate::table::{
    catalog::Catalog, listing::Listing, sections::IndexSections, view::TableExt,
};
#[cfg(feature = "alloc")]
pub use crate::{
    fit::curve::{Curve, CurveKind, CurveSampler},
    fit::piecewise::{PiecewiseExt, octaves::Layout},
    fit::tolerance::{fit_or_advise, out_of_reach},
    fit::{cells::Sampled, precision::coefficients, root::Root, stencil::StencilExt},
    function::{owned_block::OwnedBlock, polynomials::Polynomials},
    space::prepared::Prepared,
    span::{adjoint::AdjointExt, field::FieldExt, members::SpanExt, order::SpanOrder},
};
