//! `gpsf eval`.

use anyhow::{Result, bail};
use clap::Args;
use gpsf::Extended;
use gpsf_generator::internal::find::Precision;
use gpsf_runtime::internal::series::Quantity;
use gpsf_runtime::internal::space::{ExtendedExt, Reach};

use crate::chosen::{Chosen, ClassicFlag, Member};
use crate::input::domain::Domain;
use crate::input::flags::{Radii, Reading, Region};
use crate::input::points::Points;
use crate::output::destination::protect_input;
use crate::output::flags::Output;
use crate::output::number::Number;
use crate::output::sheet::Sheet;
use crate::select::Select;

#[derive(Args)]
pub struct Eval {
    #[command(flatten)]
    select: Select,
    #[command(flatten)]
    classic: ClassicFlag,
    #[command(flatten)]
    radii: Radii,
    #[command(flatten)]
    reading: Reading,
    /// Give the derivative in r in place of the value
    #[arg(long)]
    derivative: bool,
    /// Give the second derivative of Phi, on the ball. It is right in the tails too
    #[arg(long, conflicts_with_all = ["derivative", "weighted", "extend"])]
    second_derivative: bool,
    /// Take the weighted function, r^((D-1)/2) Phi, in place of Phi
    #[arg(long)]
    weighted: bool,
    #[command(flatten)]
    region: Region,
    #[command(flatten)]
    output: Output,
}

/// How the columns are found.
enum Method<'a> {
    Plain(Quantity),
    SecondDerivative,
    /// With a function for each member.
    Extended(Quantity, Vec<Extended<'a>>),
}

pub fn run(arguments: &Eval) -> Result<()> {
    let Eval { select, classic, .. } = arguments;
    classic.check(select)?;
    for input in [&select.table, &arguments.radii.points] {
        protect_input(input.as_deref(), arguments.output.output.as_deref())?;
    }
    let domain = Domain::new(&arguments.region, select.bandlimit, None);
    let mut points = Points::open(&arguments.radii, &arguments.reading, domain)?;
    let chosen = classic.choose(select, Precision::Values)?;

    let name = |member: &Member| match member.classic {
        Some(classic) => format!("psi_{}", classic.0),
        None => format!("phi_{}", chosen.radial(member).index()),
    };
    let mut sheet = Sheet::new(
        &arguments.output,
        ["r".to_owned()].into_iter().chain(chosen.members.iter().map(name)),
    )?;

    let quantity = Quantity { weighted: arguments.weighted, derivative: arguments.derivative };
    let method = match domain.reach {
        Reach::Space => Method::Extended(
            quantity,
            chosen.members.iter().map(|member| chosen.radial(member).extended()).collect(),
        ),
        Reach::Ball if arguments.second_derivative => Method::SecondDerivative,
        Reach::Ball => Method::Plain(quantity),
    };
    // Stretching the ball keeps the norm.
    let measure = if quantity.weighted { 1 } else { select.dimension };
    let derivatives =
        f64::from(arguments.derivative) + 2.0 * f64::from(arguments.second_derivative);
    let scale = domain.unit.powf(-(measure as f64) / 2.0 - derivatives);

    loop {
        let given = points.take(Points::chunk_len(chosen.members.len()))?;
        if given.is_empty() {
            return sheet.finish();
        }
        let radii = Vec::from_iter(given.iter().map(|r| r / domain.unit));
        let columns = columns(&chosen, &method, scale, &radii)?;
        for (at, &r) in given.iter().enumerate() {
            sheet.row(
                [r.into()].into_iter().chain(columns[at..].iter().step_by(radii.len()).copied()),
            )?;
        }
    }
}

/// The values of each member in turn, times `scale`.
fn columns(chosen: &Chosen, method: &Method<'_>, scale: f64, radii: &[f64]) -> Result<Vec<Number>> {
    let mut groups = Vec::new();
    if let Method::Plain(quantity) = method {
        for group in &chosen.groups {
            let mut rows = vec![0.0; radii.len() * group.functions.len()];
            group.rows_into(*quantity, radii, &mut rows)?;
            groups.push(rows);
        }
    }

    let (mut columns, mut values) = (Vec::new(), vec![0.0; radii.len()]);
    for (at, member) in chosen.members.iter().enumerate() {
        let factor = scale * member.factor();
        match method {
            Method::Plain(_) => values.copy_from_slice(
                &groups[member.group][member.position * radii.len()..][..radii.len()],
            ),
            Method::SecondDerivative => {
                chosen.radial(member).second_derivative_into(radii, &mut values)?
            }
            Method::Extended(quantity, functions) => {
                functions[at].quantity_into(*quantity, radii, &mut values)?
            }
        }
        for (&value, &r) in values.iter().zip(radii) {
            columns.push(match (method, value * factor + 0.0) {
                (_, scaled) if value.is_finite() && !scaled.is_finite() => {
                    bail!("a value on the Fourier side is too large for f64; take the function itself at r / c")
                }
                (Method::Extended(quantity, functions), scaled) if value.abs().min(scaled.abs()) < f64::MIN_POSITIVE => {
                    (functions[at].exactly(*quantity, r) * factor.into()).into()
                }
                (_, scaled) => scaled.into(),
            });
        }
    }
    Ok(columns)
}
