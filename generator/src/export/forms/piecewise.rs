//! The panels of the runtime's `Piecewise`.

use gpsf_runtime::internal::{Curve, Layout, coefficients};
use gpsf_runtime::{Error, Precision as Float};

use crate::export::forms::{FittedForm, JsonField, of_radius, on_the_interval};
use crate::export::program::{Expr, Kind, Place, Statement};

/// The probes in all, unless the panels are so many that each would get fewer than the least.
const PROBES: usize = 20_000;
const LEAST_PROBES_A_PANEL: usize = 12;

pub(crate) fn fit<T: Float>(curve: &Curve<'_>, tolerance: f64) -> Result<FittedForm, Error> {
    let fitted = curve.panels::<T>(tolerance)?;
    let (layout, len, scale) = (fitted.layout, fitted.panels.len(), fitted.scale.into());
    let widen = |panel| Vec::from_iter(coefficients::<T>(panel).iter().map(|&c| c.into()));
    let rows = Vec::from_iter(fitted.panels.iter().map(widen));
    let edges = Vec::from_iter((0..len).map(|place| layout.edges(place)[0].into()));
    let extents = Vec::from_iter((0..len).map(|place| layout.extent(place)));

    let (mut program, size) = of_radius::<T>();
    // The edges are stored, since a compiler that fused their arithmetic would move them.
    let edge = program.declare("edges", Kind::List(edges.clone()));
    let table = program.declare("panels", Kind::Table(rows.clone()));
    let y = program.define("y", Expr::Real(Layout::<T>::top().into()) - size * layout.span.into());
    let place = program.declare("place", Kind::Index);
    program.statements.push(Statement::Place(
        place,
        Place { of: y, shift: layout.shift, first: layout.first, len },
    ));

    let d = program.define("d", size - edge.at(place));
    let c = |power: usize| table.entry(place, power);
    let value = if T::IS_SINGLE {
        c(0) + (c(1) + (c(2) + c(3) * d) * d) * d
    } else {
        let d2 = program.define("d2", d * d);
        let d4 = program.define("d4", d2 * d2);
        let even = program.define("even", c(0) + c(2) * d2 + (c(4) + c(6) * d2) * d4);
        let odd = program.define("odd", c(1) + c(3) * d2 + (c(5) + c(7) * d2) * d4);
        even + odd * d
    };
    program.result = on_the_interval::<T>(curve, value, scale);

    let steps = LEAST_PROBES_A_PANEL.max(PROBES / len);
    let inside = |&[first, last]: &[f64; 2]| {
        (0..=steps).map(move |i| first + (last - first) * i as f64 / steps as f64)
    };
    // A fused FMA can put a radius beside an edge on the other panel.
    let beside = |&[first, _]: &[f64; 2]| {
        [-1.0, -0.5, 0.5, 1.0].map(|ulps| (first + ulps * T::EPSILON).min(1.0))
    };
    let outwards = |list: &[f64]| JsonField::List(list.iter().rev().copied().collect());
    Ok(FittedForm {
        program,
        probes: extents.iter().flat_map(inside).chain(extents.iter().flat_map(beside)).collect(),
        margin: 1.0,
        summary: format!("polynomials of degree {} on {len} panels", rows[0].len() - 1),
        recipe: "Take the last i with starts[i] <= |r|. The value is scale * sum_k coefficients[i][k] * \
                 (|r| - origins[i])^k, negated if odd and r < 0.",
        fields: vec![
            ("odd", JsonField::Flag(curve.is_odd())),
            ("scale", JsonField::Number(scale)),
            ("starts", outwards(&Vec::from_iter(extents.iter().map(|[first, _]| *first)))),
            ("origins", outwards(&edges)),
            ("coefficients", JsonField::Rows(rows.into_iter().rev().collect())),
        ],
    })
}
