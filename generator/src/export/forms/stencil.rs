//! The cells of the runtime's `Stencil`.

use gpsf_runtime::internal::{Curve, Root, Sampled};
use gpsf_runtime::{Error, Precision as Float};

use crate::export::forms::{FittedForm, JsonField, precision};
use crate::export::program::{Expr, Id, Kind, Program, abs, if_at_most};

/// The intervals between probes. It is odd, so that few offsets are exact.
const INTERVALS: usize = 1501;
/// Loops whose length is a multiple of this are the ones that compilers turn into SIMD.
const LANES: usize = 4;

pub(crate) fn fit<T: Float>(
    curve: &Curve<'_>,
    width: usize,
    tolerance: f64,
) -> Result<FittedForm, Error> {
    let cells = Sampled::new(curve, width)?.fit::<T>(tolerance)?;
    let (terms, half) = (cells.terms(), width.div_ceil(2).next_multiple_of(LANES).min(width));
    let term = |power| Vec::from_iter((0..half).map(|cell| cells.coefficient(cell, power).into()));

    let mut program = Program::new(precision::<T>(), "t");
    let table = program.declare("terms", Kind::Table((0..terms).map(term).collect()));
    let weights = program.declare("weights", Kind::Output(width));
    let mirrored = (half < width).then(|| program.declare("mirrored", Kind::Array(half)));
    let centred = program.define("centred", Program::ARGUMENT * 2.0 - 1.0);
    let z = program.define("z", if_at_most(abs(centred), 1.0, centred, Expr::Nan));
    // With two terms it is never read, and a compiler would warn of it.
    let square = if terms > 2 { program.define("square", z * z) } else { z };

    program.repeat("j", 0..half, |program, j| {
        let mut part = |name, lowest: usize| -> Id {
            let mut powers = (lowest..terms).step_by(2).rev();
            let sum = program.define(name, table.entry(powers.next().unwrap_or(lowest), j));
            for power in powers {
                program.set(sum, sum * square + table.entry(power, j));
            }
            sum
        };
        let (even, odd) = (part("even", 0), part("odd", 1));
        program.set(weights.at(j), even + z * odd);
        if let Some(mirrored) = mirrored {
            program.set(mirrored.at(j), if cells.is_odd { z * odd - even } else { even - z * odd });
        }
    });
    if let Some(mirrored) = mirrored {
        let mirrors = (width - half).next_multiple_of(LANES).min(half);
        program.repeat("k", 0..mirrors, |program, k| {
            program.set(weights.at(Expr::Whole(width - 1) - k), mirrored.at(k))
        });
    }

    let cell = |cell| Vec::from_iter((0..terms).map(|power| cells.coefficient(cell, power).into()));
    let mut fit = FittedForm {
        program,
        probes: (0..=INTERVALS).map(|i| i as f64 / INTERVALS as f64).collect(),
        margin: 1.0,
        summary: format!("a stencil of {width} polynomials of degree {}", terms - 1),
        recipe: "Weight j is sum_k coefficients[j][k] * (2t - 1)^k. Sum the even and the odd powers apart, each by Horner's rule.",
        fields: vec![("coefficients", JsonField::Rows((0..width).map(cell).collect()))],
    };
    if cells.root != Root::Absent {
        add_roots(&mut fit, cells.root, weights, width);
    }
    Ok(fit)
}

/// Applies the square roots to the two outer weights.
fn add_roots(fit: &mut FittedForm, root: Root, weights: Id, width: usize) {
    let depths = [
        ("left", 0, Program::ARGUMENT.into()),
        ("right", width - 1, Expr::Real(1.0) - Program::ARGUMENT),
    ];
    for (name, cell, depth) in depths {
        let (weight, by) =
            (weights.at(cell), fit.program.define(name, Expr::Sqrt(Box::new(abs(depth)))));
        fit.program
            .set(weight.clone(), if root == Root::Factor { weight * by } else { weight / by });
    }
    fit.summary += match root {
        Root::Factor => ", with a square root as a factor in each outer cell",
        _ => {
            ", with a square root as a divisor in each outer cell, whose error is measured before that division"
        }
    };
    fit.recipe = "Weight j is sum_k coefficients[j][k] * (2t - 1)^k. Sum the even and the odd powers apart, each by Horner's rule. \
                  Then multiply the first weight by t^edge_power, and the last by (1 - t)^edge_power.";
    fit.fields.push(("edge_power", JsonField::Number(f64::from(root as i32) / 2.0)));
}
