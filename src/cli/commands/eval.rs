//! `gpsf eval`.

use anyhow::{Result, bail};
use clap::Args;
use gpsf::{Profile, Radial};
use gpsf_generator::internal::Exactness;
use gpsf_runtime::internal::{Prepared, RadialQuantity, Reach, Shaping, Side};

use crate::chosen::{ChoiceFlags, Chosen, Member};
use crate::input::domain::Domain;
use crate::input::flags::{Radii, Reading, Region};
use crate::input::points::Points;
use crate::messages::usage;
use crate::output::destination::protect_input;
use crate::output::flags::OutputFlags;
use crate::output::number::Number;
use crate::output::sheet::Sheet;
use crate::select::ShapingFlags;

#[derive(Args)]
#[command(group = clap::ArgGroup::new("shaped").args(["tapered", "unit_at_origin"]).multiple(true)
    .conflicts_with_all(["second_derivative", "weighted", "fourier_transform", "extend", "fourier_side"]))]
pub struct EvalCommand {
    #[command(flatten)]
    choice: ChoiceFlags,
    #[command(flatten)]
    radii: Radii,
    #[command(flatten)]
    reading: Reading,
    /// Evaluate the derivative with respect to r instead of the value
    #[arg(long)]
    derivative: bool,
    /// Evaluate the second derivative of Phi, inside the unit ball. It is also accurate in the tails
    #[arg(long, conflicts_with_all = ["derivative", "weighted", "extend"])]
    second_derivative: bool,
    /// Use the weighted function r^((D-1)/2) Phi instead of Phi
    #[arg(long)]
    weighted: bool,
    /// Evaluate the integral of Phi(t) |t|^(D-1) from 0 to r, inside the unit ball
    #[arg(long, conflicts_with_all = ["derivative", "second_derivative", "weighted", "extend", "fourier_side"])]
    integral: bool,
    /// Evaluate the Fourier transform of the function truncated to the unit ball, alpha Phi(k/c) / i^N. The points
    /// are then frequencies k in [-c, c]. With --extend, they may be any frequencies
    #[arg(long, conflicts_with_all = ["derivative", "second_derivative", "weighted", "integral", "fourier_side"])]
    fourier_transform: bool,
    #[command(flatten)]
    shaping: ShapingFlags,
    #[command(flatten)]
    region: Region,
    #[command(flatten)]
    output: OutputFlags,
}

/// What the flags ask for, ready to evaluate. A list has an entry for each chosen function.
enum Method<'a> {
    Plain(RadialQuantity),
    Relative(RadialQuantity, Vec<Prepared<'a>>),
    Shaped(RadialQuantity, Vec<Profile<'a>>),
    Integral,
    FourierTransform(Reach, Vec<Prepared<'a>>),
}

impl EvalCommand {
    fn domain(&self) -> Domain {
        let bandlimit = self.choice.select.bandlimit;
        let domain = Domain::new(&self.region, bandlimit, None);
        match self.fourier_transform {
            true => Domain { side: Side::Fourier, unit: bandlimit, ..domain },
            false => domain,
        }
    }

    fn quantity(&self) -> RadialQuantity {
        let derivatives = u8::from(self.derivative) + 2 * u8::from(self.second_derivative);
        RadialQuantity { weighted: self.weighted, derivatives }
    }

    fn method<'a>(&self, chosen: &'a Chosen, reach: Reach) -> Result<Method<'a>> {
        let quantity = self.quantity();
        let functions = chosen.members.iter().map(|member| chosen.radial(member));
        let shaping = self.shaping.shaping();
        let is_classic = chosen.members.iter().any(|member| member.classic.is_some());
        Ok(if shaping != Shaping::default() {
            Method::Shaped(
                quantity,
                functions.map(|phi| shaping.of(phi)).collect::<Result<_, _>>().map_err(usage)?,
            )
        } else if self.fourier_transform {
            Method::FourierTransform(reach, functions.map(Prepared::from).collect())
        } else if self.integral {
            Method::Integral
        } else if reach == Reach::Space || self.second_derivative || is_classic {
            // The second derivative and Slepian's functions promise the tails too, and so have the precision of --extend.
            Method::Relative(quantity, functions.map(Prepared::from).collect())
        } else {
            Method::Plain(quantity)
        })
    }

    /// What `--fourier-side` divides the points by, and multiplies the values by.
    fn stretch(&self) -> (f64, f64) {
        let unit = if self.region.fourier_side { self.choice.select.bandlimit } else { 1.0 };
        // Stretching the ball keeps the norm.
        let measure = if self.weighted { 1 } else { self.choice.select.dimension };
        (unit, unit.powf(-(measure as f64) / 2.0 - f64::from(self.quantity().derivatives)))
    }
}

pub fn run(arguments: &EvalCommand) -> Result<()> {
    let choice = &arguments.choice;
    choice.check()?;
    for input in [&choice.select.table, &arguments.radii.points] {
        protect_input(input.as_deref(), arguments.output.output.as_deref())?;
    }
    let domain = arguments.domain();
    let mut points = Points::open(&arguments.radii, &arguments.reading, domain)?;
    let mut chosen = choice.choose(Exactness::Values)?;

    let name = |member: &Member| match member.classic {
        Some(classic) => format!("psi_{}", classic.0),
        None => format!("phi_{}", chosen.radial(member).index()),
    };
    let mut sheet = Sheet::new(
        &arguments.output,
        ["r".to_owned()].into_iter().chain(chosen.members.iter().map(name)),
    )?;

    if arguments.shaping.shaping().unit_at_origin {
        // That scale replaces the classic one.
        chosen.members.iter_mut().for_each(|member| member.classic = None);
    }
    let method = arguments.method(&chosen, domain.reach)?;
    let (unit, scale) = arguments.stretch();

    loop {
        let given = points.take(Points::chunk_len(chosen.members.len()))?;
        if given.is_empty() {
            return sheet.finish();
        }
        let radii = Vec::from_iter(given.iter().map(|r| r / unit));
        let columns = columns(&chosen, &method, scale, &radii)?;
        for (at, &r) in given.iter().enumerate() {
            sheet.row(
                [r.into()].into_iter().chain(columns[at..].iter().step_by(radii.len()).copied()),
            )?;
        }
    }
}

fn integral_into(phi: &Radial<'_>, radii: &[f64], values: &mut [f64]) -> Result<(), gpsf::Error> {
    let mut buffer = vec![0.0; phi.coefficients().end_index()];
    phi.integral(&mut buffer)?.eval_into(radii, values)
}

/// The values of each member in turn, times `scale`.
fn columns(chosen: &Chosen, method: &Method<'_>, scale: f64, radii: &[f64]) -> Result<Vec<Number>> {
    let mut groups = Vec::new();
    if let Method::Plain(quantity) = method {
        for group in &chosen.groups {
            let mut rows = vec![0.0; radii.len() * group.len()];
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
            Method::Shaped(quantity, profiles) if quantity.derivatives > 0 => {
                profiles[at].derivative_into(radii, &mut values)?
            }
            Method::Shaped(_, profiles) => profiles[at].eval_into(radii, &mut values)?,
            Method::Integral => integral_into(&chosen.radial(member), radii, &mut values)?,
            Method::FourierTransform(reach, functions) => {
                functions[at].fourier_transform_into(*reach, radii, &mut values)?
            }
            Method::Relative(quantity, functions) => {
                functions[at].quantity_into(Reach::Space, *quantity, radii, &mut values)?
            }
        }
        for (&value, &r) in values.iter().zip(radii) {
            columns.push(match (method, value * factor + 0.0) {
                (_, scaled) if value.is_finite() && !scaled.is_finite() => {
                    bail!("a value on the Fourier side is too large for f64; evaluate the function itself at r / c instead")
                }
                (Method::Relative(quantity, functions), scaled) if value.abs().min(scaled.abs()) < f64::MIN_POSITIVE => {
                    (functions[at].exactly(*quantity, r) * factor.into()).into()
                }
                (_, scaled) => scaled.into(),
            });
        }
    }
    Ok(columns)
}
