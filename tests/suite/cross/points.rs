//! The ways to compute `ψ` or its gradient. Most take the first harmonic, along an axis where that is not zero, and divide by it.

use gpsf::{Error, Field, Harmonics, OwnedFamily, Radial, Solver, Span};
use gpsf_generator::internal::SolverExt;
use gpsf_runtime::internal::{Reach, SpanExt, radius_of};

use crate::cross::Subject;
use crate::cross::truth::Quantity;
use crate::cross::ways::{ANYWHERE, IN_THE_BALL, Outcome, Refusal, call};
use crate::space::harmonics::dot;

fn harmonics_of(phi: Radial<'_>) -> Option<Harmonics> {
    Harmonics::new(phi.dimension(), phi.order()).ok().filter(|harmonics| harmonics.len() < 3000)
}

/// A span that ends with a family, and has one function of each lower order. `None` if that would be slow.
pub fn span_ending_with(family: &OwnedFamily) -> Option<Span> {
    let last = family.view().radials().last()?;
    let work = harmonics_of(last)?.len() * last.dimension() * (last.index() + 1);
    if last.index() > 100 || last.order() as f64 * (last.bandlimit() + 50.0) > 3e4 || work > 20_000
    {
        return None;
    }
    let solver =
        Solver::new(last.dimension(), last.bandlimit()).weight(last.weight()).without_leakages();
    let lower = (0..last.order()).map(|order| solver.functions(order, &[0]).unwrap());
    Some(Span::of_families(lower.chain([family.clone().into()]).collect(), 0.0).unwrap())
}

/// `fill` gives so many functions at each point, and that of `column` is wanted.
fn along_an_axis<'a>(
    (phi, quantity): (Radial<'_>, Quantity),
    takes: fn(f64) -> bool,
    [functions, column]: [usize; 2],
    fill: impl Fn(&[f64], &mut [f64]) -> Result<(), Error> + 'a,
) -> Outcome<'a> {
    let (dimension, axis) =
        (phi.dimension(), if phi.dimension() == 2 { 0 } else { phi.dimension() - 1 });
    let harmonics = harmonics_of(phi).ok_or(Refusal::DoesNotApply)?;
    let point = move |r: f64| (0..dimension).map(move |at| if at == axis { r } else { 0.0 });
    let mut on_the_axis = vec![0.0; harmonics.len()];
    harmonics.eval_into(&Vec::from_iter(point(1.0)), &mut on_the_axis)?;
    let [each, place] = if quantity.is_derivative() {
        [functions * dimension, column * dimension + axis]
    } else {
        [functions, column]
    };
    call(takes, move |radii, values| {
        let mut all = vec![f64::NAN; radii.len() * each];
        fill(&Vec::from_iter(radii.iter().flat_map(|&r| point(r))), &mut all)?;
        values
            .iter_mut()
            .zip(all.chunks(each))
            .for_each(|(value, all)| *value = all[place] / on_the_axis[0]);
        Ok::<_, Error>(())
    })
}

pub fn ball(subject: &Subject, quantity: Quantity) -> Outcome<'_> {
    let phi = subject.phi.view();
    let (len, fill) = (
        harmonics_of(phi).ok_or(Refusal::DoesNotApply)?.len(),
        if quantity.is_derivative() { Radial::ball_gradient_into } else { Radial::ball_into },
    );
    along_an_axis((phi, quantity), IN_THE_BALL, [len, 0], move |points, psi| {
        fill(&phi, points, psi)
    })
}

pub fn extended_ball(subject: &Subject, quantity: Quantity) -> Outcome<'_> {
    let phi = subject.phi.view();
    let (len, extended) = (harmonics_of(phi).ok_or(Refusal::DoesNotApply)?.len(), phi.extended());
    along_an_axis((phi, quantity), ANYWHERE, [len, 0], move |points, psi| {
        match quantity.is_derivative() {
            true => extended.ball_gradient_into(points, psi),
            false => extended.ball_into(points, psi),
        }
    })
}

/// The span, and the column of the subject in it.
fn span_of(subject: &Subject) -> Result<(&Span, usize), Refusal> {
    let (span, phi) = (subject.span.as_ref().ok_or(Refusal::DoesNotApply)?, subject.phi.view());
    Ok((span, span.indices().position(|indices| indices == [phi.order(), phi.index(), 0]).unwrap()))
}

pub fn matrix(subject: &Subject, quantity: Quantity) -> Outcome<'_> {
    let (span, column) = span_of(subject)?;
    let fill =
        if quantity.is_derivative() { Span::gradient_matrix_into } else { Span::matrix_into };
    along_an_axis(
        (subject.phi.view(), quantity),
        IN_THE_BALL,
        [span.len(), column],
        move |points, matrix| fill(span, points, matrix),
    )
}

/// Where a field is tried, and which harmonics of the subject it has.
#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    /// On an axis, with the first harmonic alone.
    OnAnAxis,
    /// Off every axis, with all of them.
    Oblique,
}

/// A point in a direction, whose radius rounds to exactly `r`.
fn point_at(r: f64, direction: &[f64]) -> Vec<f64> {
    let mut random = fastrand::Rng::with_seed(0);
    for attempt in 0..10_000 {
        let most = i64::isqrt(attempt);
        let nudged = |x: &f64| (r * x).to_bits().saturating_add_signed(random.i64(-most..=most));
        let point = Vec::from_iter(direction.iter().map(nudged).map(f64::from_bits));
        if radius_of(&point) == r {
            return point;
        }
    }
    panic!("no point at the radius {r:e}")
}

/// The field of the subject alone, or its slope along the radius.
pub fn field(
    subject: &Subject,
    quantity: Quantity,
    direction: Direction,
    reach: Reach,
) -> Outcome<'_> {
    let ((span, column), phi) = (span_of(subject)?, subject.phi.view());
    // No span reaches a smaller eigenvalue.
    if reach == Reach::Space && span.abs_nu().any(|nu| nu < 1e-300) {
        return Err(Refusal::DoesNotApply);
    }
    let takes = if reach == Reach::Space { |r| r > 1.0 + 1e-15 } else { IN_THE_BALL };
    let evaluator = |weights: &[f64]| {
        let mut coefficients = vec![0.0; span.len()];
        coefficients[column..][..weights.len()].copy_from_slice(weights);
        let field = span.field(&coefficients)?;
        let field = if reach == Reach::Space { field.extended()? } else { field };
        let fill = if quantity.is_derivative() { Field::gradient_into } else { Field::eval_into };
        Ok::<_, Error>(move |points: &[f64], output: &mut [f64]| fill(&field, points, output))
    };
    if direction == Direction::OnAnAxis {
        return along_an_axis((phi, quantity), takes, [1, 0], evaluator(&[1.0])?);
    }

    let (dimension, harmonics) = (phi.dimension(), harmonics_of(phi).ok_or(Refusal::DoesNotApply)?);
    let oblique = Vec::from_iter((0..dimension as i32).map(|axis| (-0.7f64).powi(axis)));
    let unit = Vec::from_iter(oblique.iter().map(|x| x / radius_of(&oblique)));
    // With these weights the harmonics add up to 1 in that direction, where they also peak.
    let mut weights = vec![0.0; harmonics.len()];
    harmonics.eval_into(&unit, &mut weights)?;
    let squares = dot(&weights, &weights);
    weights.iter_mut().for_each(|weight| *weight /= squares);
    let (fill, each) = (evaluator(&weights)?, if quantity.is_derivative() { dimension } else { 1 });
    call(takes, move |radii, values| {
        let mut all = vec![f64::NAN; radii.len() * each];
        fill(&Vec::from_iter(radii.iter().flat_map(|&r| point_at(r, &unit))), &mut all)?;
        for (value, all) in values.iter_mut().zip(all.chunks(each)) {
            *value = if quantity.is_derivative() { dot(all, &unit) } else { all[0] };
        }
        Ok::<_, Error>(())
    })
}
