//! The table. A row is a quantity, a way to compute it, and the bound that `docs/accuracy.md` states for those.

use gpsf_generator::export::{Form, Precision};
use gpsf_runtime::internal::Reach;

use crate::cross::points::Direction;
use crate::cross::truth::Bound::{self, *};
use crate::cross::truth::Factor::*;
use crate::cross::truth::Quantity::{self, Derivative, Integral, SecondDerivative, Value};
use crate::cross::ways::{self, Call, Refusal};
use crate::cross::{Subject, points};

type Way = dyn for<'a> Fn(&'a Subject, Quantity) -> Result<Call<'a>, Refusal>;

pub struct Row {
    pub name: String,
    pub quantity: Quantity,
    pub way: Box<Way>,
    pub bound: Bound,
    /// Whether it is tried on only a sample of the cases.
    pub is_slow: bool,
}

/// Adds a row for each of some quantities.
fn add(
    rows: &mut Vec<Row>,
    name: &str,
    way: impl for<'a> Fn(&'a Subject, Quantity) -> Result<Call<'a>, Refusal> + Copy + 'static,
    bounds: &[(Quantity, Bound)],
) {
    rows.extend(bounds.iter().map(|&(quantity, bound)| Row {
        name: format!("{quantity:?} by {name}"),
        quantity,
        way: Box::new(way),
        bound,
        is_slow: bound == Tolerance,
    }));
}

#[rustfmt::skip]
pub fn rows() -> Vec<Row> {
    let plain = [
        (Value(One), Absolute(1.0)),
        (Value(Weighted), Absolute(1.0)),
        (Derivative(One), Absolute(10.0)),
        (Derivative(Weighted), Absolute(10.0)),
    ];
    let relative = plain.map(|(quantity, _)| (quantity, Local(10.0)));
    let profiles = [
        (Value(Tapered), OfMaximum(10.0)),
        (Derivative(Tapered), OfMaximum(100.0)),
        (Value(UnitAtOrigin), Absolute(3.0)),
        (Derivative(UnitAtOrigin), Absolute(12.0)),
    ];
    let on_the_ball = [(Value(One), OnTheBall(&Absolute(1.0))), (Derivative(One), OnTheBall(&Absolute(10.0)))];
    let fitted = [Value(One), Derivative(One), Value(Tapered), Derivative(Tapered)].map(|quantity| (quantity, Tolerance));
    let classic = |factor| [(Value(factor), Local(20.0)), (Derivative(factor), Local(20.0))];

    let mut table = Vec::new();
    let rows = &mut table;
    add(rows, "one function", ways::radial, &plain);
    add(rows, "one function", ways::radial, &[(SecondDerivative, Absolute(100.0))]);
    add(rows, "a family", ways::family, &plain);
    add(rows, "a profile", ways::profile, &profiles);
    add(rows, "one function", ways::integral, &[(Integral, OfArea(100.0))]);
    add(rows, "one function", ways::transform, &[(Value(Alpha), OfMaximum(20.0))]);
    add(rows, "the ball", points::ball, &on_the_ball);
    add(rows, "a span", points::matrix, &on_the_ball);
    for (name, direction) in [("on an axis", Direction::OnAnAxis), ("off the axes", Direction::Oblique)] {
        add(rows, &format!("a field, {name}"), move |subject, quantity| points::field(subject, quantity, direction, Reach::Ball),
            &[(Value(One), OnTheBall(&Absolute(3.0))), (Derivative(One), OnTheBall(&Absolute(100.0)))]);
        add(rows, &format!("a field outside, {name}"), move |subject, quantity| points::field(subject, quantity, direction, Reach::Space),
            &[Value(One), Derivative(One)].map(|quantity| (quantity, OnTheBall(&OverNu(5.0)))));
    }
    add(rows, "extended", ways::extended, &relative);
    add(rows, "extended", ways::extended, &[(SecondDerivative, Absolute(100.0))]);
    add(rows, "extended, with exponents", ways::exactly, &relative);
    add(rows, "extended", ways::extended_transform, &[(Value(Alpha), Local(10.0))]);
    add(rows, "the extended ball", points::extended_ball, &[Value(One), Derivative(One)].map(|quantity| (quantity, OnTheBall(&Local(10.0)))));
    add(rows, "the rim value", ways::rim, &[(Value(One), OfItself(10.0))]);
    add(rows, "classic", ways::slepian, &[(Value(Slepian), Local(10.0)), (Derivative(Slepian), Local(10.0))]);
    add(rows, "classic", ways::spheroidal, &classic(Angular));
    add(rows, "classic", ways::spheroidal, &classic(UnitAngular));
    add(rows, "classic", ways::spheroidal, &classic(RadialKind));
    add(rows, "a piecewise fit in f64", ways::piecewise::<f64>, &fitted);
    add(rows, "a piecewise fit in f32", ways::piecewise::<f32>, &fitted);
    add(rows, "the pieces of a fit in f64", ways::open_piecewise::<f64>, &fitted);
    add(rows, "the pieces of a fit in f32", ways::open_piecewise::<f32>, &fitted);
    add(rows, "a stencil in f64", ways::stencil::<f64>, &fitted);
    add(rows, "a stencil in f32", ways::stencil::<f32>, &fitted);
    for form in [Form::Piecewise, Form::Polynomial, Form::Stencil(ways::WIDTH)] {
        for precision in [Precision::F64, Precision::F32] {
            let name = format!("an export, {form:?} in {precision:?}");
            add(rows, &name, move |subject, quantity| ways::export(subject, quantity, form, precision), &fitted);
            add(rows, &name, move |subject, quantity| ways::export(subject, quantity, form, precision), &[(Integral, Tolerance)]);
        }
    }
    table
}
