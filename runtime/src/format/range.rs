//! The entries and the arrays of functions over a range of bandlimits.
#![allow(missing_docs, reason = "the specification describes every field")]

use bytemuck::{Pod, Zeroable, try_cast_slice};
use gpsf_numeric::{MAX_TERMS, chebyshev_sums, chebyshev_terms};

use crate::format::block::Step;
use crate::format::container::{Extent, checked};

/// One `(D, N)` over a range of `c`: where its [`RangeBlock`] lies, and the length of each array in it.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct RangeEntry {
    pub low: f64,
    pub high: f64,
    pub offset: u64,
    pub length: u64,
    pub dimension: u32,
    pub order: u32,
    pub checksum: u32,
    pub function_count: u32,
    pub panel_count: u32,
    pub step_count: u32,
    pub plain_steps: u32,
    /// `2μ`.
    pub twice_weight: u32,
}

/// One function on part of the range: a Chebyshev series in `c` for each of [`Panel::width`] columns.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Panel {
    pub low: f64,
    pub high: f64,
    /// Where its rows, one for each degree, start among the block's series.
    pub offset: u64,
    pub rows: u32,
    /// `n`.
    pub index: u32,
    /// The band of `h`, as for a function at one bandlimit.
    pub first: u32,
    pub len: u32,
    pub value_len: u32,
    /// What has been taken from `log₂|γ|`, so that its series stays small.
    pub gamma_exponent: i32,
}

impl Panel {
    /// The most rows.
    pub const MAX_ROWS: usize = MAX_TERMS;
    /// The columns after the band: `χ`, `log₂|γ| − gamma_exponent` and `log₂(1 − |ν|²)`, which is 0 with a weight.
    pub const SCALARS: usize = 3;

    pub fn width(&self) -> usize {
        self.len as usize + Self::SCALARS
    }

    /// The place of a bandlimit in [−1, 1].
    pub fn argument(&self, bandlimit: f64) -> f64 {
        ((bandlimit - self.low) - (self.high - bandlimit)) / (self.high - self.low)
    }

    /// The Chebyshev polynomials at a bandlimit.
    pub fn terms_at(&self, bandlimit: f64) -> [f64; MAX_TERMS] {
        chebyshev_terms(self.argument(bandlimit))
    }

    /// Sums each column of its `rows` at a bandlimit.
    pub fn sums_at(&self, rows: &[f64], bandlimit: f64, sums: &mut [f64]) {
        chebyshev_sums(rows, self.argument(bandlimit), sums);
    }
}

/// The arrays of one `(D, N)`, in the order in which they are stored.
#[derive(Clone, Copy)]
pub struct RangeBlock<'a> {
    pub series: &'a [f64],
    /// Those of each function in turn, ascending.
    pub panels: &'a [Panel],
    pub steps: &'a [Step],
    pub exponents: &'a [f64],
    pub plain_steps: usize,
}

impl RangeEntry {
    /// `μ`.
    pub fn weight(&self) -> f64 {
        f64::from(self.twice_weight) / 2.0
    }

    /// How many numbers its series have.
    pub fn series_len(&self) -> u64 {
        let (panels, steps) = (u64::from(self.panel_count), u64::from(self.step_count));
        let others = panels * size_of::<Panel>() as u64 + steps * size_of::<Step>() as u64;
        (self.length.saturating_sub(others) / 8).saturating_sub(steps.div_ceil(Step::RUN as u64))
    }

    pub fn extent(&self) -> Extent {
        Extent { offset: self.offset, length: self.length }
    }

    /// Its block, given the bytes of its extent. `None` if that is damaged.
    pub(crate) fn block<'a>(&self, bytes: &'a [u8]) -> Option<RangeBlock<'a>> {
        let mut series = checked(bytes, self.checksum)?;
        let mut last = |count: u32, size: usize| {
            let start = series.len().checked_sub((count as usize).checked_mul(size)?)?;
            series.split_off(start..)
        };
        let exponents =
            try_cast_slice(last(self.step_count.div_ceil(Step::RUN as u32), size_of::<f64>())?)
                .ok()?;
        let steps = try_cast_slice(last(self.step_count, size_of::<Step>())?).ok()?;
        let panels: &[Panel] = try_cast_slice(last(self.panel_count, size_of::<Panel>())?).ok()?;
        let series: &[f64] = try_cast_slice(series).ok()?;

        // Each function's panels must tile the range.
        let mut next = (0, self.low);
        let sound = |panel: &Panel| {
            let in_turn = (panel.index, panel.low) == next && panel.low < panel.high;
            next =
                if panel.high == self.high { (next.0 + 1, self.low) } else { (next.0, panel.high) };
            let words = || u64::from(panel.rows) * (u64::from(panel.len) + Panel::SCALARS as u64);
            in_turn
                && (1..=Panel::MAX_ROWS as u32).contains(&panel.rows)
                && (1..=panel.len).contains(&panel.value_len)
                && u64::from(panel.first) + u64::from(panel.len) <= self.step_count.into()
                && panel.offset.saturating_add(words()) <= series.len() as u64
        };
        (panels.iter().all(sound) && next == (self.function_count, self.low)).then_some(
            RangeBlock { series, panels, steps, exponents, plain_steps: self.plain_steps as usize },
        )
    }
}
