//! One function over a range of bandlimits.

use core::fmt;
use core::ops::RangeInclusive;

use gpsf_numeric::{Double, Scaled};

use crate::error::Error;
use crate::format::block::{Block, Function};
use crate::format::range::{Panel, RangeBlock, RangeEntry};
use crate::function::family::check_stored_index;
use crate::function::radial::{Provenance, Radial};
use crate::series::key::Key;

/// The words at the start of a buffer, which hold the function's entry.
const ENTRY: usize = size_of::<Function>() / size_of::<f64>();
/// Below two to this power the leakage gives `|ν|` more precisely than its own series does, and keeps it under 1.
const CONCENTRATED: f64 = -20.0;

impl RangeEntry {
    /// Its family at a bandlimit.
    pub fn key(&self, bandlimit: f64) -> Key {
        Key {
            dimension: self.dimension as usize,
            bandlimit,
            weight: self.weight(),
            order: self.order as usize,
        }
    }

    /// Fails unless the range holds `bandlimit`.
    pub fn check_bandlimit(&self, bandlimit: f64) -> Result<(), Error> {
        let Self { low, high, .. } = *self;
        if !(low..=high).contains(&bandlimit) {
            return Err(Error::OutsideRange { bandlimit, low, high });
        }
        Ok(())
    }
}

/// The functions of one `(D, N)` over a range, with their checksum checked.
#[derive(Clone, Copy)]
pub struct RangeFamily<'a> {
    /// What the table says of them.
    pub entry: &'a RangeEntry,
    /// Their arrays.
    pub block: RangeBlock<'a>,
}

impl<'a> RangeFamily<'a> {
    /// Checks the bytes of an entry's extent, and views them.
    pub fn open(entry: &'a RangeEntry, bytes: &'a [u8]) -> Result<Self, Error> {
        let (dimension, order) = (entry.dimension as usize, entry.order as usize);
        let damaged = Error::DamagedFamily { dimension, bandlimit: entry.high, order };
        Ok(Self { entry, block: entry.block(bytes).ok_or(damaged)? })
    }

    /// The function of radial index `n`.
    pub fn function(&self, index: usize) -> Result<RadialRange<'a>, Error> {
        let (entry, panels) = (self.entry, self.block.panels);
        let before = |index| panels.partition_point(|panel| (panel.index as usize) < index);
        check_stored_index(entry.order as usize, index, entry.function_count as usize)?;
        let panels = &panels[before(index)..before(index + 1)];
        let buffer_len = ENTRY + panels.iter().map(Panel::width).max().unwrap_or(0);
        Ok(RadialRange { entry, index, buffer_len, block: RangeBlock { panels, ..self.block } })
    }
}

/// The function of one `(D, N, n)` at every `c` in a range, from [`Table::range`](crate::Table::range):
/// a cheap view.
///
/// It is interpolated in `c`, so it is not right to the last bit. The error is at most 1e-13 of
/// `max|Φ|` in `Φ`, or `2E` if that is more; 1e-13 relative in `χ` and `γ`; and 1e-9 relative in the leakage.
#[derive(Clone, Copy)]
pub struct RadialRange<'a> {
    pub(crate) entry: &'a RangeEntry,
    index: usize,
    buffer_len: usize,
    /// With only this function's panels.
    pub(crate) block: RangeBlock<'a>,
}

impl<'a> RadialRange<'a> {
    /// The bandlimits that it covers.
    pub fn bandlimits(&self) -> RangeInclusive<f64> {
        self.entry.low..=self.entry.high
    }

    /// The length of a buffer that serves [`RadialRange::at`] for any `c`.
    pub fn buffer_len(&self) -> usize {
        self.buffer_len
    }

    pub(crate) fn rows(&self, panel: &Panel) -> &'a [f64] {
        &self.block.series[panel.offset as usize..][..panel.rows as usize * panel.width()]
    }

    /// The function at a bandlimit, with no eigensolve and no allocation. Its coefficients go in
    /// `buffer`, which must have at least [`RadialRange::buffer_len`] entries.
    ///
    /// A bandlimit outside the range is an error. It costs about 25 multiply-adds a coefficient.
    pub fn at<'b>(&self, bandlimit: f64, buffer: &'b mut [f64]) -> Result<Radial<'b>, Error>
    where
        'a: 'b,
    {
        let key = self.entry.key(bandlimit);
        self.entry.check_bandlimit(bandlimit)?;
        if buffer.len() < self.buffer_len {
            return Err(Error::ShortBuffer { least: self.buffer_len, found: buffer.len() });
        }
        let RangeBlock { panels, steps, exponents, plain_steps, .. } = self.block;
        let panel = &panels[panels.partition_point(|panel| panel.high < bandlimit)];
        let (entry, sums) = buffer[..ENTRY + panel.width()].split_at_mut(ENTRY);
        panel.sums_at(self.rows(panel), bandlimit, sums);

        let (coefficients, scalars) = sums.split_at_mut(panel.len as usize);
        if !key.admits(self.index, [scalars[0], 0.0]) {
            let Key { dimension, order, .. } = key;
            return Err(Error::DamagedFamily { dimension, bandlimit, order });
        }
        scalars[2] = scalars[2].min(0.0);
        let size = if scalars[2] < CONCENTRATED {
            let kept = Double::from(1.0) - libm::exp2(scalars[2]).into();
            (kept / bandlimit.into()).sqrt().into()
        } else {
            let part = Scaled::exp2(scalars[1]);
            Scaled { exponent: part.exponent + i64::from(panel.gamma_exponent), ..part }
        };
        let gamma = if self.index.is_multiple_of(2) { size } else { -size };
        let functions = bytemuck::cast_slice_mut(entry);
        functions[0] = Function {
            chi: [scalars[0], 0.0],
            gamma: [gamma.mantissa.hi, gamma.mantissa.lo],
            rim: 0.0,
            gamma_exponent: gamma.exponent as i32,
            offset: 0,
            first: panel.first,
            len: panel.len,
            value_len: panel.value_len,
            rim_depth: 0.0,
        };
        let block = Block {
            coefficients,
            leakages: if key.has_weight() { &[] } else { &scalars[2..] },
            functions,
            steps,
            exponents,
            plain_steps,
        };
        Ok(Radial::new(key, self.index, 0, block, Provenance::Interpolated))
    }
}

impl fmt::Debug for RadialRange<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RadialRange")
            .field("dimension", &self.entry.dimension)
            .field("bandlimits", &self.bandlimits())
            .field("order", &self.entry.order)
            .field("index", &self.index)
            .finish()
    }
}
