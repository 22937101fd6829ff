//! What can go wrong, described without a heap.

use core::fmt;

use crate::limits::{
    MAX_DIMENSION, MAX_HARMONICS, MAX_ORDER, MAX_RADIUS, MAX_WEIGHT, MAX_WIDTH, MIN_WIDTH,
};

/// Why a table could not be read, or a request could not be served.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The bytes do not start as a table does.
    NotATable,
    /// The table is in a format that this release does not read.
    #[non_exhaustive]
    UnsupportedVersion {
        /// The table's format version.
        found: u32,
        /// The newest version that this release reads.
        supported: u32,
    },
    /// The table cannot be used without a kind of section that this release does not know.
    #[non_exhaustive]
    UnsupportedSection {
        /// The kind.
        kind: u16,
    },
    /// The bytes do not start at a multiple of 8 in memory.
    Misaligned,
    /// The table was cut short, or has bytes after its end.
    #[non_exhaustive]
    WrongLength {
        /// How many bytes it should have.
        expected: u64,
        /// How many it has.
        found: u64,
    },
    /// The header or the index fails its checksum or contradicts itself.
    #[non_exhaustive]
    Damaged {
        /// The part at fault.
        part: &'static str,
    },
    /// A family fails its checksum or contradicts itself. Other families may be sound.
    #[non_exhaustive]
    DamagedFamily {
        /// Its `D`.
        dimension: usize,
        /// Its `c`.
        bandlimit: f64,
        /// Its `N`.
        order: usize,
    },
    /// The table has nothing in this dimension.
    #[non_exhaustive]
    UnknownDimension {
        /// The `D` asked for.
        dimension: usize,
        /// Bit `D − 1` is set for each stored `D`.
        stored: u64,
    },
    /// The table has this dimension, but not at this bandlimit.
    #[non_exhaustive]
    UnknownBandlimit {
        /// The `D` asked for.
        dimension: usize,
        /// The `c` asked for.
        bandlimit: f64,
        /// The nearest stored `c` below it.
        below: Option<f64>,
        /// The nearest stored `c` above it.
        above: Option<f64>,
    },
    /// The basis lacks this order.
    #[non_exhaustive]
    UnknownOrder {
        /// The `N` asked for.
        order: usize,
        /// The lowest stored `N`.
        lowest: usize,
        /// The highest stored `N`.
        highest: usize,
        /// How many orders are stored.
        count: usize,
    },
    /// The family ends before this index.
    #[non_exhaustive]
    UnknownIndex {
        /// The family's `N`.
        order: usize,
        /// The `n` asked for.
        index: usize,
        /// How many functions the family has.
        len: usize,
    },
    /// A radius is NaN or outside [−1, 1].
    #[non_exhaustive]
    BadRadius {
        /// The position of the first such radius in the input.
        index: usize,
        /// Its value.
        radius: f64,
    },
    /// An output slice has the wrong length.
    #[non_exhaustive]
    LengthMismatch {
        /// The length that it must have.
        expected: usize,
        /// The length that it has.
        found: usize,
    },
    /// A range of `n` runs backwards, or past the end of the family.
    #[non_exhaustive]
    BadRange {
        /// Its first `n`.
        start: usize,
        /// One past its last.
        end: usize,
        /// How many functions the family has.
        len: usize,
    },
    /// A tolerance is NaN, or smaller than can be reached.
    #[non_exhaustive]
    BadTolerance {
        /// The tolerance asked for.
        tolerance: f64,
        /// The least that this function allows.
        least: f64,
    },
    /// A point has a NaN, or is too far from the origin.
    #[non_exhaustive]
    BadPoint {
        /// The position of the first such point in the input.
        index: usize,
        /// Its distance from the origin.
        radius: f64,
        /// The largest distance allowed.
        limit: f64,
    },
    /// The coordinates do not make a whole number of points.
    #[non_exhaustive]
    RaggedPoints {
        /// How many each point has.
        dimension: usize,
        /// How many were given.
        len: usize,
    },
    /// Harmonics were asked for with `D` or `N` outside the limits.
    #[non_exhaustive]
    NoHarmonics {
        /// The `D` asked for.
        dimension: usize,
        /// The `N` asked for.
        order: usize,
    },
    /// There are more than a million harmonics of this degree.
    #[non_exhaustive]
    TooManyHarmonics {
        /// The `D` asked for.
        dimension: usize,
        /// The `N` asked for.
        order: usize,
    },
    /// A value is too large for f64.
    #[non_exhaustive]
    Overflow {
        /// The position of the first such point in the input.
        index: usize,
        /// Its radius.
        radius: f64,
    },
    /// The table has no range of bandlimits for this dimension and order.
    #[non_exhaustive]
    UnknownRange {
        /// The `D` asked for.
        dimension: usize,
        /// The `N` asked for.
        order: usize,
        /// The lowest and the highest `N` that have a range in this `D`.
        orders: Option<(usize, usize)>,
    },
    /// A bandlimit is NaN, or outside the stored range.
    #[non_exhaustive]
    OutsideRange {
        /// The `c` asked for.
        bandlimit: f64,
        /// The lowest in the range.
        low: f64,
        /// The highest.
        high: f64,
    },
    /// A buffer is too short.
    #[non_exhaustive]
    ShortBuffer {
        /// The least length that serves.
        least: usize,
        /// The length that it has.
        found: usize,
    },
    /// A leakage is outside (0, 1), or outside those of the stored range.
    #[non_exhaustive]
    BadLeakage {
        /// The leakage asked for.
        leakage: f64,
        /// That at the highest bandlimit.
        least: f64,
        /// That at the lowest.
        most: f64,
    },
    /// The allocator refused a request.
    #[non_exhaustive]
    OutOfMemory {
        /// Its size.
        bytes: usize,
    },
    /// A stencil's width is outside 2 to 32.
    #[non_exhaustive]
    BadWidth {
        /// The width asked for.
        width: usize,
    },
    /// A stencil's offset is NaN or outside [0, 1].
    #[non_exhaustive]
    BadOffset {
        /// The position of the first such offset in the input.
        index: usize,
        /// Its value.
        offset: f64,
    },
    /// A function, or its derivative, is too large to be fitted in f32.
    #[non_exhaustive]
    TooLargeForF32 {
        /// About how large it is.
        size: f64,
    },
    /// A function, or its derivative, is too small to be fitted in f32.
    #[non_exhaustive]
    TooSmallForF32 {
        /// About how large it is.
        size: f64,
    },
    /// A value at the rim is not positive, or is outside those of the stored range.
    #[non_exhaustive]
    BadRimValue {
        /// The `|Φ(1)|` asked for.
        value: f64,
        /// That at the highest bandlimit.
        least: f64,
        /// That at the lowest.
        most: f64,
    },
    /// The exponent `μ` of a weight is not a multiple of ½ from 0 to 200.
    #[non_exhaustive]
    BadWeight {
        /// The `μ` asked for.
        weight: f64,
    },
    /// The table does not have these functions with this weight.
    #[non_exhaustive]
    UnknownWeight {
        /// The `μ` asked for.
        weight: f64,
        /// The lowest weights that it does have, ascending. Only the first `count` entries are used.
        stored: [f32; 8],
        /// How many weights it has.
        count: usize,
    },
    /// The leakage, or a bandlimit chosen from it or from `Φ(1)`, was asked of a function with a weight.
    #[non_exhaustive]
    NeedsNoWeight {
        /// The function's `μ`.
        weight: f64,
    },
    /// A function cannot be scaled to 1 at the origin, because it is zero there.
    #[non_exhaustive]
    ZeroAtOrigin {
        /// Its `N`.
        order: usize,
    },
    /// The derivative of `√(1 − r²) Φ` cannot be fitted, because it is infinite at `r` = 1.
    InfiniteSlope,
    /// The coordinate of a spheroidal radial function is NaN or outside [1, 1e12].
    #[non_exhaustive]
    BadRadialCoordinate {
        /// The position of the first such coordinate in the input.
        index: usize,
        /// Its value.
        coordinate: f64,
    },
    /// The least `|ν|` is NaN, below 1e-300, or not below 1.
    #[non_exhaustive]
    BadMinNu {
        /// The one asked for.
        min_nu: f64,
    },
    /// No function reaches the least `|ν|`.
    #[non_exhaustive]
    EmptySpan {
        /// The one asked for.
        min_nu: f64,
    },
    /// The table lacks a function that may reach the least `|ν|`.
    #[non_exhaustive]
    ShortTable {
        /// The `N` of that function.
        order: usize,
        /// Its `n`.
        index: usize,
        /// The least `|ν|` asked for.
        min_nu: f64,
    },
    /// A span would reach an order with more than a million harmonics, or have more functions than can be counted.
    #[non_exhaustive]
    SpanTooLarge {
        /// Its `D`.
        dimension: usize,
        /// That `N`.
        order: usize,
    },
    /// There is not one coefficient for each function, or not one value for each point.
    #[non_exhaustive]
    WrongCount {
        /// What the numbers are.
        name: &'static str,
        /// How many there must be.
        expected: usize,
        /// How many there are.
        found: usize,
    },
    /// A coefficient or a value is NaN or infinite.
    #[non_exhaustive]
    NotFinite {
        /// What the numbers are.
        name: &'static str,
        /// The position of the first such number.
        index: usize,
        /// Its value.
        value: f64,
    },
    /// A sum over the functions of a span, or over points, is too large for f64.
    SumTooLarge,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const REMEDY: &str = "copy or generate it again";
        match *self {
            Self::NotATable => write!(f, "not a gpsf table; `gpsf generate` writes one"),
            Self::UnsupportedVersion { found, supported } => write!(
                f,
                "the table has format version {found}, and this release reads version \
                 {supported}; upgrade gpsf"
            ),
            Self::UnsupportedSection { kind } => write!(
                f,
                "the table needs a section of kind {kind}, which this release does not know; \
                 upgrade gpsf"
            ),
            Self::Misaligned => write!(
                f,
                "the table's bytes are not aligned to 8 in memory; use include_table! in place of \
                 include_bytes!, or TableFile"
            ),
            Self::WrongLength { expected, found } if found < expected => {
                write!(f, "the table is truncated, at {found} bytes of {expected}; {REMEDY}")
            }
            Self::WrongLength { expected, .. } => {
                write!(f, "the table goes on past its length of {expected} bytes; {REMEDY}")
            }
            Self::Damaged { part } => write!(f, "the table's {part} is damaged; {REMEDY}"),
            Self::DamagedFamily { dimension, bandlimit, order } => write!(
                f,
                "the table is damaged in the family D={dimension}, c={bandlimit:?}, N={order}; \
                 {REMEDY}"
            ),
            Self::UnknownDimension { dimension, stored } => {
                write!(f, "the table has no D={dimension}; it holds ")?;
                let mut separator = "D = ";
                for bit in (0..u64::BITS).filter(|bit| stored >> bit & 1 == 1) {
                    write!(f, "{separator}{}", bit + 1)?;
                    separator = ", ";
                }
                f.write_str(if stored == 0 { "no basis" } else { "" })
            }
            Self::UnknownBandlimit { dimension, bandlimit, below, above } => {
                write!(f, "the table has no c={bandlimit:?} for D={dimension}")?;
                let mut separator = "; the nearest that it holds: c = ";
                for nearest in below.into_iter().chain(above) {
                    write!(f, "{separator}{nearest:?}")?;
                    separator = " and ";
                }
                Ok(())
            }
            Self::UnknownOrder { order, lowest, highest, count } => {
                write!(f, "the table has no N={order} for this D and c; it holds ")?;
                if count == 1 {
                    write!(f, "only N = {lowest}")
                } else if highest - lowest < count {
                    write!(f, "N = {lowest} to {highest}")
                } else {
                    write!(f, "{count} of the orders from N = {lowest} to {highest}")
                }
            }
            Self::UnknownIndex { order, index, len } => write!(
                f,
                "the table has no n={index} for this D and c at N={order}; it holds n = 0 to {}",
                len.saturating_sub(1)
            ),
            Self::BadRadius { index, radius } => {
                write!(f, "the radius at index {index} is {radius:?}, which is not in [-1, 1]")
            }
            Self::LengthMismatch { expected, found } => {
                write!(f, "the output has length {found}, and must have length {expected}")
            }
            Self::BadRange { start, end, len } => write!(
                f,
                "the range n = {start}..{end} {}; the family holds n = 0 to {}",
                if end < start && start <= len { "runs backwards" } else { "is past the end" },
                len.saturating_sub(1)
            ),
            Self::BadTolerance { tolerance, least } => write!(
                f,
                "the tolerance {tolerance:e} cannot be reached; for this function, in this form and precision, it must be at least {least:e}"
            ),
            Self::BadPoint { index, radius, limit } => write!(
                f,
                "the point at index {index} has the radius {radius:?}, which must be at most {limit:?}"
            ),
            Self::RaggedPoints { dimension, len } => {
                write!(f, "{len} coordinates are not a whole number of points in D={dimension}")
            }
            Self::NoHarmonics { dimension, order } => write!(
                f,
                "D={dimension}, N={order} is outside the limits: D must be from 1 to {MAX_DIMENSION}, \
                 and N at most {MAX_ORDER}, or 1 for D=1"
            ),
            Self::TooManyHarmonics { dimension, order } => write!(
                f,
                "D={dimension}, N={order} has more than {MAX_HARMONICS} harmonics, which is the limit; \
                 use a lower N, or evaluate only the radial function"
            ),
            Self::Overflow { radius, .. } => write!(
                f,
                "the value at the radius {radius:?} is too large for f64. Outside the ball a function \
                 grows to about 1/gamma, and with a large weight it also grows near r = 1; use a lower n, or \
                 a point nearer the origin"
            ),
            Self::UnknownRange { dimension, order, orders } => {
                write!(f, "the table has no range of c for D={dimension}, N={order}")?;
                if let Some((lowest, highest)) = orders {
                    write!(f, "; its ranges for this D run from N = {lowest} to {highest}")?;
                }
                f.write_str("; `gpsf generate --bandlimit-range` makes one")
            }
            Self::OutsideRange { bandlimit, low, high } => write!(
                f,
                "c={bandlimit:?} is outside the table's range, which is {low}:{high}; generate a wider one"
            ),
            Self::ShortBuffer { least, found } => {
                write!(f, "the buffer has length {found}, and must have at least {least}")
            }
            Self::BadLeakage { leakage, least, most } if leakage > 0.0 && leakage < 1.0 => write!(
                f,
                "the leakage {leakage:e} is beyond the table, whose range of c covers values from \
                 {least:.3e} to {most:.3e}; generate a wider range"
            ),
            Self::BadLeakage { leakage, .. } => {
                write!(f, "the leakage is {leakage:?}, and must be above 0 and below 1")
            }
            Self::OutOfMemory { bytes } => {
                write!(
                    f,
                    "cannot allocate {bytes} bytes; a larger tolerance, or a smaller span, needs less memory"
                )
            }
            Self::BadRimValue { value, least, most } if value > 0.0 => write!(
                f,
                "the rim value {value:e} is beyond the table, whose range of c covers values from \
                 {least:.3e} to {most:.3e}; generate a wider range"
            ),
            Self::BadRimValue { value, .. } => {
                write!(f, "the rim value is {value:?}, and must be above 0")
            }
            Self::BadWeight { weight } => write!(
                f,
                "weight={weight:?} is outside the limits: it must be a multiple of 0.5 from 0 to {MAX_WEIGHT}"
            ),
            Self::UnknownWeight { weight, stored, count } => {
                write!(
                    f,
                    "the table does not have these functions with the weight {weight}; it has "
                )?;
                let mut separator = if count == 1 { "only the weight " } else { "the weights " };
                for weight in stored.iter().take(count) {
                    write!(f, "{separator}{weight}")?;
                    separator = ", ";
                }
                match count.saturating_sub(stored.len()) {
                    0 => Ok(()),
                    more => write!(f, " and {more} more"),
                }
            }
            Self::NeedsNoWeight { weight } => write!(
                f,
                "the leakage, and the choice of c from it or from the rim value, are defined only for the \
                 weight 0, and not for the weight {weight}"
            ),
            Self::ZeroAtOrigin { order } => write!(
                f,
                "a function of order N={order} is zero at the origin, so it cannot be scaled to 1 there; only N=0 can"
            ),
            Self::InfiniteSlope => write!(
                f,
                "with the weight 0.5, the derivative of the tapered function is infinite at r = 1 and cannot be \
                 fitted by polynomials alone; use a stencil, or fit Phi itself and multiply it by sqrt(1 - r^2)"
            ),
            Self::BadRadialCoordinate { index, coordinate } => write!(
                f,
                "the radial coordinate at index {index} is {coordinate:?}, which is not in [1, {MAX_RADIUS:e}]"
            ),
            Self::BadMinNu { min_nu } => write!(
                f,
                "min_nu={min_nu:?} is outside the limits: it must be at least 1e-300 and below 1"
            ),
            Self::EmptySpan { min_nu } => write!(
                f,
                "no function reaches |nu| = {min_nu:e} at this D and c; give a smaller min_nu"
            ),
            Self::ShortTable { order, index, min_nu } => write!(
                f,
                "the table has no n={index} at N={order}, and so ends before |nu| falls below {min_nu:e}; give a larger \
                 min_nu, or generate a table with more functions"
            ),
            Self::SpanTooLarge { dimension, order } => write!(
                f,
                "the span has too many functions: it reaches N={order} in D={dimension}, and an order may have at most \
                 {MAX_HARMONICS} harmonics; use a smaller c, or a larger min_nu"
            ),
            Self::WrongCount { name, expected, found } => {
                write!(f, "there are {found} {name}, and there must be {expected}")
            }
            Self::NotFinite { name, index, value } => {
                write!(f, "the {name} must be finite, and the one at index {index} is {value:?}")
            }
            Self::SumTooLarge => write!(f, "a sum is too large for f64; scale its terms down"),
            Self::BadWidth { width } => {
                write!(f, "the width is {width}, and must be from {MIN_WIDTH} to {MAX_WIDTH}")
            }
            Self::BadOffset { index, offset } => {
                write!(f, "the offset at index {index} is {offset:?}, which is not in [0, 1]")
            }
            Self::TooLargeForF32 { size } => write!(
                f,
                "this function or its derivative reaches {size:.1e}, which is too large for f32; use f64"
            ),
            Self::TooSmallForF32 { size } => write!(
                f,
                "this function or its derivative reaches only {size:.1e}, which is too small for f32; use f64"
            ),
        }
    }
}

impl core::error::Error for Error {}

#[cfg(feature = "alloc")]
impl From<gpsf_numeric::NoRoom> for Error {
    fn from(error: gpsf_numeric::NoRoom) -> Self {
        Self::OutOfMemory { bytes: error.bytes }
    }
}
