//! The ways to compute a quantity. Each uses the method for one point when it is given one.

use gpsf::classic::{Slepian, Spheroidal};
use gpsf::{Error, Piecewise, Precision, Profile, Radial, SolveError};
use gpsf_generator::export::{self, Export, Form, Language};
use gpsf_numeric::{Scaled, best_level};
use gpsf_runtime::internal::{FamilyExt, Prepared, Provenance, RadialExt, RadialQuantity, Reach};
use serde_json::Value as Json;

use crate::cross::Subject;
use crate::cross::truth::{Factor, Quantity};

/// A power of two, so that a radius gives an exact offset.
pub const WIDTH: usize = 16;
/// Larger functions take too long to fit and to export.
const MOST_FITTED_TERMS: usize = 1500;
const MOST_EXPORTED_TERMS: usize = 500;
const MOST_POLYNOMIAL_TERMS: usize = 120;

#[derive(Debug)]
pub enum Refusal {
    DoesNotApply,
    TooLarge,
    TooSmall,
    /// A tolerance is too small, and this one is advised.
    Advice(f64),
    Other(#[expect(dead_code, reason = "it is printed")] String),
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        match error {
            Error::Overflow { .. } | Error::SumTooLarge | Error::TooLargeForF32 { .. } => {
                Self::TooLarge
            }
            Error::InfiniteSlope => Self::DoesNotApply,
            Error::TooSmallForF32 { .. } => Self::TooSmall,
            Error::BadTolerance { least, .. } => Self::Advice(least),
            other => Self::Other(other.to_string()),
        }
    }
}

impl From<SolveError> for Refusal {
    fn from(error: SolveError) -> Self {
        match (error.to_string(), error) {
            (_, SolveError::Runtime(error)) => error.into(),
            (text, _) if text.contains("too large for f") => Self::TooLarge,
            (text, _) if text.contains("too small for f") => Self::TooSmall,
            (text, _) if text.contains("as one polynomial") => Self::DoesNotApply,
            (text, _) => match text.rsplit_once("must be at least ") {
                Some((_, least)) => Self::Advice(least.parse().unwrap()),
                None => Self::Other(text),
            },
        }
    }
}

type Evaluate<'a> = dyn Fn(&[f64]) -> Result<Vec<Scaled>, Refusal> + 'a;

pub struct Call<'a> {
    pub evaluate: Box<Evaluate<'a>>,
    /// Whether it takes a radius that is not negative.
    pub takes: fn(f64) -> bool,
    /// That of a fit, and otherwise 0.
    pub tolerance: f64,
}

pub type Outcome<'a> = Result<Call<'a>, Refusal>;

pub const IN_THE_BALL: fn(f64) -> bool = |r| r <= 1.0;
pub const ANYWHERE: fn(f64) -> bool = |_| true;

pub fn call<'a, E>(
    takes: fn(f64) -> bool,
    fill: impl Fn(&[f64], &mut [f64]) -> Result<(), E> + 'a,
) -> Outcome<'a>
where
    Refusal: From<E>,
{
    let evaluate = move |radii: &[f64]| {
        let mut values = vec![f64::NAN; radii.len()];
        fill(radii, &mut values)?;
        Ok(values.into_iter().map(Scaled::from).collect())
    };
    Ok(Call { evaluate: Box::new(evaluate), takes, tolerance: 0.0 })
}

/// The same, from the methods for one point and for a batch.
fn either<'a>(
    one: impl Fn(f64) -> f64 + 'a,
    many: impl Fn(&[f64], &mut [f64]) -> Result<(), Error> + 'a,
) -> Outcome<'a> {
    call(IN_THE_BALL, move |radii, values| match radii {
        [r] => {
            values[0] = one(*r);
            Ok(())
        }
        _ => many(radii, values),
    })
}

impl Quantity {
    fn factor(self) -> Factor {
        match self {
            Self::Value(factor) | Self::Derivative(factor) => factor,
            _ => Factor::One,
        }
    }

    pub fn is_derivative(self) -> bool {
        matches!(self, Self::Derivative(_))
    }

    fn radial(self) -> RadialQuantity {
        let derivatives =
            if self == Self::SecondDerivative { 2 } else { self.is_derivative().into() };
        RadialQuantity { weighted: self.factor() == Factor::Weighted, derivatives }
    }

    fn profile(self, phi: Radial<'_>) -> Result<Profile<'_>, Error> {
        match self.factor() {
            Factor::Tapered => Ok(phi.profile().tapered()),
            Factor::UnitAtOrigin => phi.profile().unit_at_origin(),
            _ => Ok(phi.profile()),
        }
    }
}

pub fn radial(subject: &Subject, quantity: Quantity) -> Outcome<'_> {
    let (phi, quantity) = (subject.phi.view(), quantity.radial());
    either(
        move |r| phi.quantity(quantity, r),
        move |radii, values| phi.eval_at_level(best_level(), quantity, radii, values),
    )
}

pub fn family(subject: &Subject, quantity: Quantity) -> Outcome<'_> {
    let family = subject.family.as_ref().ok_or(Refusal::DoesNotApply)?.view();
    let indices = family.len().saturating_sub(3)..family.len();
    call(IN_THE_BALL, move |radii, values| {
        let mut rows = vec![f64::NAN; indices.len() * radii.len()];
        let outcome = family.rows_at_level(
            best_level(),
            quantity.radial(),
            indices.clone(),
            radii,
            &mut rows,
        );
        outcome.map(|()| values.copy_from_slice(&rows[rows.len() - radii.len()..]))
    })
}

pub fn profile(subject: &Subject, quantity: Quantity) -> Outcome<'_> {
    let profile = quantity.profile(subject.phi.view())?;
    match quantity.is_derivative() {
        true => either(
            move |r| profile.derivative(r),
            move |radii, values| profile.derivative_into(radii, values),
        ),
        false => {
            either(move |r| profile.eval(r), move |radii, values| profile.eval_into(radii, values))
        }
    }
}

pub fn integral(subject: &Subject, _: Quantity) -> Outcome<'_> {
    let phi = subject.phi.view();
    let buffer = move || vec![0.0; phi.coefficients().end_index()];
    either(
        move |r| phi.integral(&mut buffer()).unwrap().eval(r),
        move |radii, values| phi.integral(&mut buffer())?.eval_into(radii, values),
    )
}

fn frequencies(phi: Radial<'_>, radii: &[f64]) -> Vec<f64> {
    radii.iter().map(|r| r * phi.bandlimit()).collect()
}

pub fn transform(subject: &Subject, _: Quantity) -> Outcome<'_> {
    let phi = subject.phi.view();
    call(IN_THE_BALL, move |radii, values| {
        phi.fourier_transform_into(&frequencies(phi, radii), values)
    })
}

pub fn extended_transform(subject: &Subject, _: Quantity) -> Outcome<'_> {
    let (phi, extended) = (subject.phi.view(), subject.phi.view().extended());
    call(ANYWHERE, move |radii, values| {
        extended.fourier_transform_into(&frequencies(phi, radii), values)
    })
}

pub fn extended(subject: &Subject, quantity: Quantity) -> Outcome<'_> {
    let phi = Prepared::from(subject.phi.view());
    let takes = if quantity == Quantity::SecondDerivative { IN_THE_BALL } else { ANYWHERE };
    call(takes, move |radii, values| {
        phi.quantity_into(Reach::Space, quantity.radial(), radii, values)
    })
}

pub fn exactly(subject: &Subject, quantity: Quantity) -> Outcome<'_> {
    let phi = Prepared::from(subject.phi.view());
    let evaluate =
        move |radii: &[f64]| Ok(radii.iter().map(|&r| phi.exactly(quantity.radial(), r)).collect());
    Ok(Call { evaluate: Box::new(evaluate), takes: ANYWHERE, tolerance: 0.0 })
}

pub fn rim(subject: &Subject, _: Quantity) -> Outcome<'_> {
    let evaluate = |radii: &[f64]| Ok(vec![subject.phi.view().rim(); radii.len()]);
    Ok(Call { evaluate: Box::new(evaluate), takes: |r| r == 1.0, tolerance: 0.0 })
}

pub fn slepian(subject: &Subject, quantity: Quantity) -> Outcome<'_> {
    let psi = Slepian::try_from(subject.phi.clone())?;
    let fill = if quantity.is_derivative() { Slepian::derivative_into } else { Slepian::eval_into };
    call(ANYWHERE, move |points, values| fill(&psi, points, values))
}

pub fn spheroidal(subject: &Subject, quantity: Quantity) -> Outcome<'_> {
    let phi = subject.phi.view();
    if phi.provenance() == Provenance::Interpolated {
        return Err(Refusal::DoesNotApply);
    }
    let (m, is_angular) = (phi.weight() as usize, quantity.factor() != Factor::RadialKind);
    let mode = Spheroidal::new(m, [m + 2 * phi.index() + phi.order()], phi.bandlimit())?;
    let fill = match quantity.factor() {
        Factor::Angular => Spheroidal::angular_into,
        Factor::UnitAngular => Spheroidal::unit_angular_into,
        _ => Spheroidal::first_kind_into,
    };
    call(if is_angular { IN_THE_BALL } else { |r| r >= 1.0 }, move |points, wanted| {
        let other = &mut points.to_vec()[..];
        if quantity.is_derivative() {
            fill(&mode, points, other, wanted)
        } else {
            fill(&mode, points, wanted, other)
        }
    })
}

/// A fit in some precision: to a loose tolerance or, for every other function, to the tightest that is advised.
fn fit<'a>(
    subject: &Subject,
    quantity: Quantity,
    (is_single, most_terms): (bool, usize),
    make: impl Fn(f64) -> Outcome<'a>,
) -> Outcome<'a> {
    let phi = subject.phi.view();
    let terms = phi.coefficients().end_index();
    // That taper has an infinite slope, which has a test of its own.
    if terms > most_terms
        || quantity == Quantity::Derivative(Factor::Tapered) && phi.weight() == 0.5
    {
        return Err(Refusal::DoesNotApply);
    }
    let asked = if terms.is_multiple_of(2) {
        1e-16
    } else if is_single {
        1e-4
    } else {
        1e-8
    };
    let (tolerance, call) = match make(asked) {
        // The function is not resolved at all, and the error says so.
        Err(Refusal::Advice(least)) if least > 0.1 => return Err(Refusal::DoesNotApply),
        Err(Refusal::Advice(least)) if least > asked => (least, make(least)?),
        outcome => (asked, outcome?),
    };
    let in_single = |r: f64| r <= 1.0 && f64::from(r as f32) == r;
    Ok(Call { tolerance, takes: if is_single { in_single } else { IN_THE_BALL }, ..call })
}

pub trait Fitted: Precision + Default {
    const PIECEWISE: fn(&Profile<'_>, f64) -> Result<Piecewise<Self>, Error>;
}

impl Fitted for f64 {
    const PIECEWISE: fn(&Profile<'_>, f64) -> Result<Piecewise, Error> =
        |profile, tolerance| profile.piecewise(tolerance);
}

impl Fitted for f32 {
    const PIECEWISE: fn(&Profile<'_>, f64) -> Result<Piecewise<f32>, Error> =
        |profile, tolerance| profile.piecewise_f32(tolerance);
}

fn pointwise<'a>(value: impl Fn(f64) -> f64 + 'a) -> Outcome<'a> {
    call(IN_THE_BALL, move |radii, values| {
        values.iter_mut().zip(radii).for_each(|(place, &r)| *place = value(r));
        Ok::<_, Error>(())
    })
}

pub fn piecewise<T: Fitted>(subject: &Subject, quantity: Quantity) -> Outcome<'_> {
    fit(subject, quantity, (T::IS_SINGLE, MOST_FITTED_TERMS), |tolerance| {
        let fast = T::PIECEWISE(&quantity.profile(subject.phi.view())?, tolerance)?;
        let at = if quantity.is_derivative() { Piecewise::derivative } else { Piecewise::eval };
        pointwise(move |r| at(&fast, T::nearest(r)).into())
    })
}

/// Follows the documented layout of the pieces.
pub fn open_piecewise<T: Fitted>(subject: &Subject, quantity: Quantity) -> Outcome<'_> {
    fit(subject, quantity, (T::IS_SINGLE, MOST_FITTED_TERMS), |tolerance| {
        let fast = T::PIECEWISE(&quantity.profile(subject.phi.view())?, tolerance)?;
        let pieces =
            if quantity.is_derivative() { fast.derivative_pieces() } else { fast.pieces() };
        pointwise(move |r| {
            let starts = &pieces.breaks()[..pieces.breaks().len() - 1];
            let at = starts.partition_point(|&start| start <= r) - 1;
            let row = &pieces.coefficients()[at * pieces.terms()..][..pieces.terms()];
            row.iter().rfold(0.0, |sum, c| sum * (r - starts[at]) + c)
        })
    })
}

/// The cell of a stencil that has a radius, and the offset there.
fn cell_of(r: f64) -> (usize, f64) {
    let across = r * (WIDTH / 2) as f64;
    let whole = across.floor().min((WIDTH / 2 - 1) as f64);
    (WIDTH / 2 + whole as usize, across - whole)
}

pub fn stencil<T: Fitted>(subject: &Subject, quantity: Quantity) -> Outcome<'_> {
    fit(subject, quantity, (T::IS_SINGLE, MOST_FITTED_TERMS), |tolerance| {
        let stencil = quantity.profile(subject.phi.view())?.stencil::<T>(WIDTH, tolerance)?;
        pointwise(move |r| {
            let ((cell, offset), mut row) = (cell_of(r), [T::default(); WIDTH]);
            match quantity.is_derivative() {
                true => stencil.derivative_into(&[T::nearest(offset)], &mut row).unwrap(),
                false => stencil.eval_into(&[T::nearest(offset)], &mut row).unwrap(),
            }
            row[cell].into()
        })
    })
}

/// Follows the recipe of an exported JSON file. The tests in `export/` compile the other languages.
fn by_recipe(json: &Json, form: Form) -> Box<dyn Fn(f64) -> f64> {
    let list = |json: &Json| -> Vec<f64> { serde_json::from_value(json.clone()).unwrap() };
    let rows = || Vec::from_iter(json["coefficients"].as_array().unwrap().iter().map(list));
    let horner = |terms: &[f64], x: f64| terms.iter().rfold(0.0, |sum, term| sum * x + term);
    match form {
        Form::Stencil(_) => {
            let (cells, edge_power) = (rows(), json["edge_power"].as_f64().unwrap_or(0.0));
            Box::new(move |r| {
                let (terms, z) = (&cells[cell_of(r).0], 2.0 * cell_of(r).1 - 1.0);
                let part = |lowest| Vec::from_iter(terms.iter().copied().skip(lowest).step_by(2));
                let root = if cell_of(r).0 == WIDTH - 1 {
                    (1.0 - cell_of(r).1).powf(edge_power)
                } else {
                    1.0
                };
                root * (horner(&part(0), z * z) + z * horner(&part(1), z * z))
            })
        }
        Form::Piecewise => {
            let (panels, starts, origins) = (rows(), list(&json["starts"]), list(&json["origins"]));
            let scale = json["scale"].as_f64().unwrap();
            Box::new(move |r| {
                let at = starts.partition_point(|&start| start <= r) - 1;
                scale * horner(&panels[at], r - origins[at])
            })
        }
        _ => {
            let (terms, is_odd) = (list(&json["coefficients"]), json["odd_powers"] == true);
            let is_chebyshev = json["chebyshev"] == true;
            Box::new(move |r| {
                let (u, outside) = (2.0 * r * r - 1.0, if is_odd { r } else { 1.0 });
                let clenshaw =
                    |[total, last]: [f64; 2], term: &f64| [2.0 * u * total + (term - last), total];
                let [total, last] = terms.iter().rfold([0.0; 2], clenshaw);
                outside
                    * if is_chebyshev {
                        total - last * if is_odd { 1.0 } else { u }
                    } else {
                        horner(&terms, u)
                    }
            })
        }
    }
}

pub fn export(
    subject: &Subject,
    quantity: Quantity,
    form: Form,
    precision: export::Precision,
) -> Outcome<'_> {
    let most_terms =
        if form == Form::Polynomial { MOST_POLYNOMIAL_TERMS } else { MOST_EXPORTED_TERMS };
    fit(subject, quantity, (precision == export::Precision::F32, most_terms), |tolerance| {
        let request =
            Export::new(subject.phi.view(), "kernel", tolerance).form(form).precision(precision);
        let request = match quantity {
            Quantity::Derivative(_) => request.quantity(export::Quantity::Derivative),
            Quantity::Integral => request.quantity(export::Quantity::Integral),
            _ => request,
        };
        let request =
            if quantity.factor() == Factor::Tapered { request.tapered() } else { request };
        pointwise(by_recipe(&serde_json::from_str(&request.source(Language::Json)?).unwrap(), form))
    })
}
