//! What each kind of picture shows.

use std::f64::consts::PI;

use anyhow::{Result, bail};
use gpsf::{Eigenvalues, Harmonics, Radial};
use gpsf_generator::internal::Exactness;
use gpsf_numeric::{Scaled, taper};
use gpsf_runtime::internal::{
    PointQuantity, Prepared, RadialQuantity, Reach, Side, check_no_weight,
};

use super::figure::{Chart, Content, Trace, subscript};
use crate::chosen::{ChoiceFlags, Member};
use crate::input::table::NO_LEAKAGE;
use crate::messages::{note, usage};
use crate::select::Select;

const MAX_CURVES: usize = 100;
/// The points across a slice, and the most values that one may take to compute.
const SIDE: usize = 601;
const MAX_SLICE_HARMONICS: usize = 50_000;

/// What is drawn against `n`.
#[derive(Clone, Copy)]
pub enum Spectrum {
    Nu,
    Leakage,
    /// `1 − |ν|`.
    Distance,
}

/// What is drawn against `r`, and how.
#[derive(Clone, Copy)]
pub struct Drawing {
    pub quantity: RadialQuantity,
    pub tapered: bool,
    /// Whether it is the magnitude, on a log axis.
    pub log: bool,
}

fn heading(select: &Select) -> String {
    let turns = (select.bandlimit / PI).round();
    let c = match select.bandlimit {
        c if c == turns * PI => format!("{turns}π"),
        c if c < 1e-3 => format!("{c:e}"),
        c => c.to_string(),
    };
    let weight =
        if select.weight > 0.0 { format!(", μ = {}", select.weight) } else { String::new() };
    format!("D = {}, c = {c}{weight}", select.dimension)
}

fn curve(
    phi: &Radial<'_>,
    factor: f64,
    Drawing { quantity, tapered, log }: Drawing,
) -> Result<Vec<(f64, f64)>> {
    // Even in the angle, since zeros crowd at the rim.
    let count = (12 * phi.coefficients().end_index()).clamp(400, 20_000);
    let radii = Vec::from_iter((0..=count).map(|at| (at as f64 / count as f64 * PI / 2.0).sin()));
    let mut values = vec![0.0; radii.len()];
    // A log axis shows the tails, and a taper magnifies the inner one.
    if log || tapered {
        let (exact, halves) = (Prepared::from(*phi), (2.0 * phi.weight()) as i32);
        for (value, &r) in values.iter_mut().zip(&radii) {
            let weight = Scaled::from(taper(r, if tapered { halves } else { 0 }));
            let shown = exact.exactly(quantity, r) * factor.into() * weight;
            *value = if log { shown.log10() } else { shown.to_f64() };
        }
    } else {
        Prepared::from(*phi).quantity_into(Reach::Ball, quantity, &radii, &mut values)?;
        values.iter_mut().for_each(|value| *value *= factor);
    }
    Ok(radii.into_iter().zip(values).filter(|(_, y)| y.is_finite()).collect())
}

pub fn functions(choice: &ChoiceFlags, drawing: Drawing) -> Result<Chart> {
    let Drawing { quantity, tapered, log } = drawing;
    let select = &choice.select;
    let chosen = choice.choose(Exactness::Values)?;
    if chosen.members.len() > MAX_CURVES {
        bail!(usage(format!(
            "a picture holds at most {MAX_CURVES} functions; choose some, as with -n 0-5"
        )));
    }
    let mut curves = Vec::new();
    for member in &chosen.members {
        let phi = chosen.radial(member);
        let label = member
            .classic
            .map_or(format!("n = {}", phi.index()), |classic| format!("j = {}", classic.0));
        curves.push(Trace { label, points: curve(&phi, member.factor(), drawing)? });
    }

    let (title, name) = match choice.is_classic() {
        true => (heading(select), "ψ"),
        false => (
            format!("{}, N = {}", heading(select), select.require_one_order()?),
            if quantity.weighted { "φ" } else { "Φ" },
        ),
    };
    let taper = if tapered && select.weight > 0.0 {
        format!("(1 − r²)^{} ", select.weight)
    } else {
        String::new()
    };
    let name = format!("{taper}{name}{}(r)", if quantity.derivatives > 0 { "′" } else { "" });
    let (y_label, content) = match log {
        false => (name, Content::Curves(curves)),
        true => (format!("|{name}|"), Content::Logarithms(curves)),
    };
    Ok(Chart { title, x_label: "r".into(), y_label, content })
}

pub fn spectrum(choice: &ChoiceFlags, spectrum: Spectrum) -> Result<Chart> {
    let select = &choice.select;
    let (label, log10): (_, fn(Eigenvalues) -> f64) = match spectrum {
        Spectrum::Nu => ("|ν|", |values| values.log10_nu()),
        Spectrum::Leakage => ("leakage, 1 − |ν|²", |values| values.log10_leakage()),
        Spectrum::Distance => {
            ("1 − |ν|", |values| values.log10_leakage() - (1.0 + values.nu_abs()).log10())
        }
    };
    if !matches!(spectrum, Spectrum::Nu) {
        check_no_weight(select.weight).map_err(usage)?;
    }
    let mut curves = Vec::new();
    if choice.is_classic() {
        let chosen = choice.choose(Exactness::Values)?;
        let point = |member: &Member| {
            Some((member.classic?.0 as f64, log10(chosen.radial(member).eigenvalues())))
        };
        curves.push(Trace {
            label: "ψ".into(),
            points: chosen.members.iter().filter_map(point).collect(),
        });
    } else {
        select.for_each_order(Exactness::Values, |found| {
            let point = |phi: Radial<'_>| (phi.index() as f64, log10(phi.eigenvalues()));
            let points = found.radials().map(point).collect();
            curves.push(Trace { label: format!("N = {}", found.key.order), points });
            Ok(())
        })?;
    }
    for Trace { points, .. } in &mut curves {
        if points.iter().any(|point| point.1.is_nan()) {
            bail!(NO_LEAKAGE);
        }
        points.sort_by(|x, y| x.0.total_cmp(&y.0));
    }
    Ok(Chart {
        title: heading(select),
        x_label: if choice.is_classic() { "j" } else { "n" }.into(),
        y_label: label.into(),
        content: Content::Sequences(curves),
    })
}

/// One harmonic of `ψ` at points in the ball.
fn column(
    phi: &Prepared<'_>,
    [dimension, count]: [usize; 2],
    harmonic: usize,
    points: &[f64],
) -> Result<Vec<f64>> {
    let mut values = vec![0.0; points.len() / dimension * count];
    phi.psi_into((Reach::Ball, Side::Space, PointQuantity::Value), points, &mut values)?;
    Ok(values.into_iter().skip(harmonic).step_by(count).collect())
}

pub fn slice(select: &Select, harmonic: usize, axes: Option<[usize; 2]>) -> Result<Chart> {
    let (dimension, order) = (select.dimension, select.require_one_order()?);
    let Some(&[index]) = select.index.as_deref() else {
        bail!(usage("a slice shows one function; give one -n, such as -n 0"));
    };
    let count = Harmonics::new(dimension, order).map_err(usage)?.len();
    if count > MAX_SLICE_HARMONICS {
        bail!(usage(format!(
            "this D and N have {count} harmonics, and a slice takes at most {MAX_SLICE_HARMONICS}"
        )));
    } else if harmonic >= count {
        bail!(usage(format!(
            "--harmonic {harmonic} is past the last, which is {} at this D and N",
            count - 1
        )));
    }
    let [across, up] = axes.unwrap_or([0, dimension - 1]);
    if across.max(up) >= dimension || axes.is_some() && across == up {
        bail!(usage(format!("--axes takes two different coordinates below D={dimension}")));
    }
    let line = Vec::from_iter((0..SIDE).map(|at| (2 * at + 1) as f64 / SIDE as f64 - 1.0));
    let mut values = Vec::new();
    select.for_each_order(Exactness::Values, |found| {
        let terms = found.radial(0).coefficients().end_index();
        let phi = &Prepared::from(found.radial(0));
        if dimension == 1 {
            values = column(phi, [dimension, count], harmonic, &line)?;
            return Ok(());
        }
        if (terms * 2 + order) * 2 > SIDE {
            note(format_args!("the function may be too fine for the slice's {SIDE} points across"));
        }
        for &y in line.iter().rev() {
            let mut points = Vec::new();
            for &x in line.iter().filter(|x| x.hypot(y) <= 1.0) {
                points.extend(
                    (0..dimension)
                        .map(|axis| x * f64::from(axis == across) + y * f64::from(axis == up)),
                );
            }
            let blank = vec![f64::NAN; (SIDE - points.len() / dimension) / 2];
            values.extend(
                [blank.clone(), column(phi, [dimension, count], harmonic, &points)?, blank]
                    .concat(),
            );
        }
        Ok(())
    })?;
    if !values.iter().any(|y| y.abs() > 0.0) {
        note("the function is zero on this plane; try other --axes");
    }
    let title = format!("ψ for {}, N = {order}, n = {index}, harmonic {harmonic}", heading(select));
    let [x_label, y_label] = [across, up].map(|axis| format!("x{}", subscript(axis)));
    if dimension == 1 {
        let curve =
            Trace { label: format!("n = {index}"), points: line.into_iter().zip(values).collect() };
        return Ok(Chart {
            title,
            x_label,
            y_label: "ψ".into(),
            content: Content::Curves(vec![curve]),
        });
    }
    Ok(Chart { title, x_label, y_label, content: Content::Field(values) })
}

/// The four figures of the paper.
pub fn paper() -> Result<Vec<Chart>> {
    let choice = |orders: &[usize], index| {
        let (bandlimit, order) = (20.0 * PI, Some(orders.into()));
        let select = Select { table: None, dimension: 3, bandlimit, weight: 0.0, order, index };
        ChoiceFlags { select, classic: None }
    };
    let plain = Drawing { quantity: RadialQuantity::VALUE, tapered: false, log: false };
    let some = |order| functions(&choice(&[order], Some(vec![0, 1, 2, 5, 10])), plain);
    let orders = choice(&[0, 10, 20, 30, 40, 50, 60], None);
    Ok(vec![
        some(0)?,
        some(1)?,
        spectrum(&orders, Spectrum::Nu)?,
        spectrum(&orders, Spectrum::Distance)?,
    ])
}
