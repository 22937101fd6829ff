//! What rule is asked for, and how the work on it runs.

use std::sync::atomic::{AtomicBool, Ordering};

use gpsf_runtime::internal::Key;

use crate::error::Error;
use crate::threads::Threads;

/// How a [`Quadrature`](crate::Quadrature) is sized.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum RuleSize {
    /// This many nodes: from 1 to 2,000 in the radius, or up to 4,000 on the interval.
    Nodes(usize),
    /// The fewest nodes whose [`Quadrature::error`](crate::Quadrature::error) is at most this.
    Tolerance(f64),
}

/// Where a rule integrates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RuleKind {
    /// Over the radius.
    Radial,
    /// Over the ball.
    Ball,
    /// Over [−1, 1].
    Interval,
    /// The same, with nodes at both ends.
    Lobatto,
}

impl RuleKind {
    /// The kind that flags, or keyword arguments, name. A Lobatto rule is always on the interval.
    pub fn of_flags([ball, interval, lobatto]: [bool; 3]) -> Result<Self, Error> {
        match (ball, interval, lobatto) {
            (false, false, false) => Ok(Self::Radial),
            (true, false, false) => Ok(Self::Ball),
            (false, true, false) => Ok(Self::Interval),
            (false, _, true) => Ok(Self::Lobatto),
            (true, ..) => Err(Error::Invalid(
                "a rule is either on the ball or on the interval; ask for only one".into(),
            )),
        }
    }
}

/// A rule of any size.
#[derive(Clone, Copy)]
pub struct RuleRequest<'a> {
    /// Where it integrates.
    pub kind: RuleKind,
    /// `D`.
    pub dimension: usize,
    /// `c`.
    pub bandlimit: f64,
    /// Where the work runs.
    pub threads: Threads,
    /// Once this is set, the work soon ends with an error.
    pub stop: Option<&'a AtomicBool>,
}

impl RuleRequest<'_> {
    /// The family that the rule is exact for.
    pub(crate) fn key(&self) -> Key {
        Key::unweighted(self.dimension, self.bandlimit, 0)
    }

    /// How many of its functions a rule of so many nodes is exact for.
    pub(crate) fn functions(&self, nodes: usize) -> usize {
        match self.kind {
            RuleKind::Radial | RuleKind::Ball => 2 * nodes,
            RuleKind::Interval => nodes,
            RuleKind::Lobatto => nodes - 1,
        }
    }

    /// The fewest nodes that are exact for at least one function, and for this many.
    pub(crate) fn nodes_for(&self, functions: usize) -> usize {
        match self.kind {
            RuleKind::Radial | RuleKind::Ball => functions.max(1).div_ceil(2),
            RuleKind::Interval => functions.max(1),
            RuleKind::Lobatto => functions.max(1) + 1,
        }
    }

    /// Fails if the work is to stop.
    pub(crate) fn go_on(&self) -> Result<(), Error> {
        match self.stop {
            Some(stop) if stop.load(Ordering::Relaxed) => {
                Err(Error::Failed("the work was stopped".into()))
            }
            _ => Ok(()),
        }
    }
}
