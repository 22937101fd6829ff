//! Splits a grid among machines, and says which grid and which part a run is of.

use std::str::FromStr;

use crc32fast::Hasher;
use gpsf_runtime::internal::{BasisEntry, Shard};

use crate::error::Error;
use crate::grid::selection::{Grid, Keep};
use crate::plan::estimate::unit_cost;
use crate::plan::units::Unit;
use crate::solve::solver::{Solver, SolverExt};

/// Which shard of how many, counting from 1.
#[derive(Clone, Copy, Debug)]
pub struct Split {
    number: u32,
    count: u32,
}

impl Split {
    pub(crate) const WHOLE: Self = Self { number: 1, count: 1 };
}

impl FromStr for Split {
    type Err = Error;

    /// Reads `i/n`.
    fn from_str(text: &str) -> Result<Self, Error> {
        let split = text.split_once('/').and_then(|(number, count)| {
            Some(Self { number: number.trim().parse().ok()?, count: count.trim().parse().ok()? })
        });
        split.filter(|split| (1..=split.count).contains(&split.number)).ok_or_else(|| {
            Error::Invalid(format!(
                "{text:?} is not a shard; write i/n with i from 1 to n, such as 1/3"
            ))
        })
    }
}

/// Describes one shard of a grid that has these families.
pub(crate) fn describe(grid: &Grid, families: &[Unit], split: Split) -> Result<Shard, Error> {
    let (min_nu, flags) = match (grid.keep, &grid.orders) {
        (Keep::MinNu(min_nu), None) => (min_nu, BasisEntry::EVERY_ORDER),
        (Keep::MinNu(min_nu), Some(_)) => (min_nu, 0),
        (Keep::Count(_), _) => (0.0, 0),
    };

    let mut checksum = Hasher::new();
    for unit @ Unit { key, low } in families {
        let end = match unit.keep(grid) {
            Keep::Count(count) => count as u64,
            Keep::MinNu(min_nu) => min_nu.to_bits(),
        };
        let words = [
            key.dimension as u64,
            key.bandlimit.to_bits(),
            key.order as u64,
            end,
            low.map_or(0, f64::to_bits),
        ];
        checksum.update(bytemuck::bytes_of(&words));
        if key.has_weight() {
            checksum.update(&key.weight.to_le_bytes());
        }
    }
    let family_count = families.len() as u32;
    Ok(Shard {
        number: split.number,
        count: split.count,
        grid: checksum.finalize(),
        solver: solver()?,
        min_nu,
        flags: flags | BasisEntry::LEAKAGE,
        family_count,
    })
}

/// A checksum of the version, and of a sample of what it solves: two builds of one version may differ.
fn solver() -> Result<u32, Error> {
    let mut checksum = Hasher::new();
    checksum.update(env!("CARGO_PKG_VERSION").as_bytes());
    let sample = Solver::new(5, 90.0).functions(7, &[0, 9, 25, 60])?;
    sample.block().arrays().iter().for_each(|array| checksum.update(array));
    Ok(checksum.finalize())
}

/// The run of `families` that a shard takes. Runs have about equal cost, and may be empty.
pub(crate) fn share<'a>(families: &'a [Unit], grid: &Grid, shard: &Shard) -> &'a [Unit] {
    if shard.count == 1 {
        return families;
    }
    let mut total = 0.0;
    let middles = Vec::from_iter(families.iter().map(|&unit| {
        let cost = unit_cost(unit, grid);
        total += cost;
        total - cost / 2.0
    }));
    let end = |number: u32| {
        middles
            .partition_point(|&middle| middle < total * f64::from(number) / f64::from(shard.count))
    };
    &families[end(shard.number - 1)..end(shard.number)]
}
