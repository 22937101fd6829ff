//! Every quantity, from every evaluator and every source, at the extremes of the limits.
//!
//! `rows.rs` is the table that drives it: a new quantity or option joins by adding a row there. `truth.rs` has the oracle's
//! values and the bounds of `docs/accuracy.md`, and `ways.rs` and `points.rs` the calls. `reported.rs` pins some cases by their figures.
//! `classic.rs` has the second kind and the discrete tapers, which need another oracle.
//!
//! `GPSF_CROSS_FIXTURES` names a larger set of cases, from `tests/make_cross_fixtures.py --random`.

mod classic;
mod points;
mod reported;
mod rows;
mod truth;
mod ways;

use std::collections::BTreeMap;

use gpsf::{Lookup, OwnedFamily, OwnedRadial, Solver, Span};
use gpsf_generator::{Generator, Grid};
use gpsf_runtime::internal::ExactEigenvalues;

use crate::cross::rows::{Row, rows};
use crate::cross::truth::{Fixture, Jet, Truth};
use crate::cross::ways::Refusal;

/// One in so many of the slow rows is tried on each function, by a seeded draw, and so is any that has not been tried yet.
const SLOW_SHARE: usize = 10;
/// In a large sweep the share is smaller, so that each slow row is tried on about this many functions.
const MOST_SLOW_CASES: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    Solved,
    Stored,
    Range,
}

/// A function from one source, and if that is not too large, a family and a span that end with it.
pub struct Subject {
    pub phi: OwnedRadial,
    pub family: Option<OwnedFamily>,
    pub span: Option<Span>,
}

impl Subject {
    fn new(phi: OwnedRadial, family: Option<OwnedFamily>) -> Self {
        Self { phi, span: family.as_ref().and_then(points::span_ending_with), family }
    }
}

impl Source {
    /// `None` where a table would take too long to generate.
    fn subject(self, fixture: &Fixture) -> Option<Subject> {
        let ((dimension, c, order, index), weight) = (fixture.case, fixture.weight);
        let grid = match self {
            Self::Solved => {
                let solver = Solver::new(dimension, c).weight(weight);
                let family =
                    (index <= 400).then(|| solver.family_with_count(order, index + 1).unwrap());
                return Some(Subject::new(solver.radial(order, index).unwrap(), family));
            }
            Self::Stored if index <= 100 => Grid::new([dimension], [c]),
            Self::Range if index > 15 || c + order as f64 > 1500.0 => return None,
            // A wide range holds `χ` to fewer digits than a small `c` needs.
            Self::Range if c <= 1.0 && order + index <= 2 => {
                Grid::over_range([dimension], 1e-8..=1.0)
            }
            Self::Range => Grid::over_range([dimension], (c / 1.3).max(1e-8)..=c * 1.2),
            Self::Stored => return None,
        };
        let grid = grid.and_then(|grid| {
            grid.with_weights([weight])?.with_orders([order])?.with_count(index + 1)
        });
        let file = Generator::new(&grid.unwrap()).build().unwrap();
        let lookup = Lookup::new(dimension, c).weight(weight).table(file.table());
        Some(Subject::new(
            lookup.radial(order, index).unwrap(),
            Some(lookup.family(order).unwrap()),
        ))
    }
}

/// The largest error of a row on one function, over its bound. `None` if the row does not apply, or is rightly refused.
fn share(
    row: &Row,
    truth: &Truth,
    source: Source,
    subject: &Subject,
) -> Result<Option<f64>, String> {
    let Some(curve) = truth.curve(row.quantity) else { return Ok(None) };
    let call = match (row.way)(subject, row.quantity) {
        Ok(call) => call,
        Err(Refusal::DoesNotApply) => return Ok(None),
        Err(Refusal::TooLarge) if curve.is_too_large_for_f32() => return Ok(None),
        Err(Refusal::TooSmall) if curve.is_too_small_for_f32() => return Ok(None),
        Err(refusal) => return Err(format!("{refusal:?}")),
    };
    let (jets, bound) = (Vec::from_iter(curve.jets(&call, source)), row.bound);
    let radii = Vec::from_iter(jets.iter().map(|jet| jet.r));
    let batch = (call.evaluate)(&radii);
    let mut worst = 0f64;
    for (at, &jet) in jets.iter().enumerate() {
        // A point has the same bits alone. Each such call may take steps, so only some are made.
        let alone = (batch.is_err() || at % 5 == 1 && at < 25).then(|| (call.evaluate)(&[jet.r]));
        let ours = match (&batch, alone) {
            (Ok(batch), Some(alone))
                if alone.as_ref().ok().map(|alone| alone[0]) != Some(batch[at]) =>
            {
                return Err(format!(
                    "at {}, {alone:?} alone and {:?} in a batch",
                    jet.r, batch[at]
                ));
            }
            (Ok(batch), _) => batch[at],
            (_, Some(Ok(alone))) => alone[0],
            (_, Some(Err(Refusal::TooLarge))) if curve.overflows(jet) => continue,
            (_, refusal) => return Err(format!("at {}, {refusal:?}", jet.r)),
        };
        match curve.share(bound, call.tolerance, source, jet, ours) {
            share if share <= 1.0 => worst = worst.max(share),
            share => return Err(format!("at {}, {share:.3e} times the bound", jet.r)),
        }
    }
    Ok(Some(worst))
}

/// The distance of the roots from the truth, over its bound, by one step of Newton's method on the steps.
fn share_of_roots(truth: &Truth, source: Source, subject: &Subject) -> Result<Option<f64>, String> {
    let roots = subject.phi.view().roots();
    let bound = |r: f64| if source == Source::Range { 1e-12 } else { 8.0 * f64::EPSILON * r };
    let share = |&r: &f64| {
        let Jet { derivatives: [value, slope, _], .. } = truth.stepped(r);
        (value / slope).to_f64().abs() / bound(r)
    };
    let worst = roots.iter().step_by(1 + roots.len() / 500).map(share).max_by(f64::total_cmp);
    let is_right = roots.is_sorted_by(|x, y| x < y) && worst.is_none_or(|worst| worst <= 1.0);
    if is_right { Ok(worst) } else { Err(format!("{worst:?} times the bound")) }
}

/// Tries every row on the cases whose position has this remainder, so that two threads share the work.
fn cross(remainder: usize) {
    let (rows, mut broken) = (rows(), Vec::new());
    // For each row and source: how many functions it was tried on, and its largest share of its bound.
    let mut tally = BTreeMap::<_, (usize, f64)>::new();
    let fixtures = Fixture::all();
    let slow_share = SLOW_SHARE.max(fixtures.len() / MOST_SLOW_CASES) as u32;
    for (position, fixture) in fixtures.iter().enumerate().skip(remainder).step_by(2) {
        let mut random = fastrand::Rng::with_seed(position as u64);
        let solved = Source::Solved.subject(fixture).unwrap();
        let truth = Truth::new(fixture, solved.phi.view());
        for source in [Source::Solved, Source::Stored, Source::Range] {
            let Some(subject) = source.subject(fixture) else { continue };
            let is_untried =
                |row: &Row| !tally.contains_key(&(&row.name[..], source == Source::Range));
            let is_drawn =
                |row: &&Row| !row.is_slow || random.u32(..slow_share) == 0 || is_untried(row);
            let drawn = Vec::from_iter(rows.iter().filter(is_drawn));
            let shares =
                drawn.into_iter().map(|row| (&row.name[..], share(row, &truth, source, &subject)));
            for (name, outcome) in
                shares.chain([("roots", share_of_roots(&truth, source, &subject))])
            {
                match outcome {
                    Ok(None) => {}
                    Ok(Some(share)) => {
                        let (count, worst) =
                            tally.entry((name, source == Source::Range)).or_default();
                        (*count, *worst) = (*count + 1, worst.max(share));
                    }
                    Err(fault) => {
                        broken.push(format!("{name}, {source:?}, {}: {fault}", fixture.name()))
                    }
                }
            }
        }
    }
    for ((name, is_range), (count, worst)) in &tally {
        println!(
            "{worst:.2} of the bound in {count:4} cases: {name}{}",
            if *is_range { ", from a range" } else { "" }
        );
    }
    assert!(broken.is_empty(), "{} faults:\n{}", broken.len(), broken.join("\n"));
    for row in &rows {
        // Every row is tried on a solved or a stored function, and every fit and export on one from a range too.
        for is_range in [false, row.is_slow] {
            assert!(
                tally.contains_key(&(&row.name[..], is_range)),
                "{} was never tried; from a range: {is_range}",
                row.name
            );
        }
    }
}

#[test]
fn every_row_keeps_its_bound_on_half_of_the_cases() {
    cross(0);
}

#[test]
fn every_row_keeps_its_bound_on_the_other_half() {
    cross(1);
}

#[test]
fn eigenvalues_are_the_nearest_numbers() {
    for fixture in Fixture::all() {
        let (dimension, c, order, index) = fixture.case;
        let solved = Solver::new(dimension, c).weight(fixture.weight).radial(order, index).unwrap();
        let (values, gamma) =
            (solved.view().eigenvalues(), ExactEigenvalues::of(&solved.view()).gamma);
        assert_eq!(values.chi(), fixture.chi, "{}", fixture.name());
        assert!(
            fixture.gamma.error(gamma, fixture.gamma) <= f64::EPSILON / 2.0,
            "{}",
            fixture.name()
        );
        assert_eq!(values.leakage().is_nan(), fixture.weight > 0.0);
    }
}
