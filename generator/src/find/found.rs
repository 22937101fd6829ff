//! The functions that a search gives, and the quickest way to evaluate them all.

use gpsf_runtime::Error;
use gpsf_runtime::internal::function::{FamilyExt, OwnedFamily, RadialExt};
use gpsf_runtime::internal::numeric::best_level;
use gpsf_runtime::internal::series::Quantity;

/// From this many functions, evaluating them together is clearly faster at every SIMD level.
const SHORTEST_RUN: usize = 8;

/// Where functions come from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    /// A basis of the table.
    Stored,
    /// A range of the table.
    Interpolated,
    /// The solver.
    Solved,
}

/// The functions asked for of one order, in the order asked.
#[derive(Clone)]
pub struct Found {
    /// Copies, which outlive their table.
    pub functions: OwnedFamily,
    /// Where they came from.
    pub origin: Origin,
}

impl Found {
    /// Fills a row for each function. Long runs of consecutive `n` at a fixed bandlimit are evaluated together.
    pub fn rows_into(
        &self,
        quantity: Quantity,
        radii: &[f64],
        mut rows: &mut [f64],
    ) -> Result<(), Error> {
        let mut first = 0;
        for run in self.functions.indices.chunk_by(|index, next| index + 1 == *next) {
            let positions = first..first + run.len();
            first = positions.end;
            let output;
            (output, rows) = rows.split_at_mut(run.len() * radii.len());

            if run.len() >= SHORTEST_RUN && self.origin != Origin::Interpolated {
                self.functions.family().rows_at_level(
                    best_level(),
                    quantity,
                    positions,
                    radii,
                    output,
                )?;
                continue;
            }
            for (position, row) in positions.zip(output.chunks_mut(radii.len().max(1))) {
                self.functions.radial(position).eval_at_level(
                    best_level(),
                    quantity,
                    radii,
                    row,
                )?;
            }
        }
        Ok(())
    }
}
