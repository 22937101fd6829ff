//! Functions as bytes outside a table, as Python's pickles and the C library save them. Saved bytes outlive releases, so
//! their layout is fixed: a header, the arrays of the block in the order of a table, and a CRC-32 of all that.
//! `docs/format.md` describes it.

use bytemuck::{Pod, Zeroable};
use gpsf::Span;
use gpsf_generator::internal::check_key;
use gpsf_numeric::{list_of, reserve};
use gpsf_runtime::internal::{Key, MAX_COUNT, OwnedBlock, Provenance, SpanExt};

use crate::failure::{Failure, FailureKind};

const MAGIC: [u8; 8] = *b"GPSFfn\0\x01";
/// A span is this, the number of its orders, and for each order the size of its saved family and then that family.
const SPAN_MAGIC: [u8; 8] = *b"GPSFsp\0\x01";

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct SavedHeader {
    magic: [u8; 8],
    bandlimit: f64,
    weight: f64,
    dimension: u32,
    order: u32,
    first_index: u32,
    is_interpolated: u32,
    plain_steps: u32,
    /// The size of each array, in bytes.
    sizes: [u32; 5],
}

/// An object that can be saved as bytes, which any later release can load.
pub trait Saved: Sized {
    /// Its bytes.
    fn save(&self) -> Result<Vec<u8>, Failure>;

    /// The object in such bytes, which need no alignment.
    fn load(bytes: &[u8]) -> Result<Self, Failure>;
}

pub(crate) fn damaged() -> Failure {
    Failure::new(
        FailureKind::Damaged,
        "the saved bytes are damaged, or were saved from something else",
    )
}

/// Takes the first `len` of `bytes`.
fn take<'a>(bytes: &mut &'a [u8], len: usize) -> Result<&'a [u8], Failure> {
    bytes.split_off(..len).ok_or_else(damaged)
}

fn take_word<T: Pod>(bytes: &mut &[u8]) -> Result<T, Failure> {
    take(bytes, size_of::<T>()).map(bytemuck::pod_read_unaligned)
}

fn words<T: Pod>(bytes: &[u8]) -> Result<Vec<T>, Failure> {
    Ok(list_of(bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned))?)
}

fn append(bytes: &mut Vec<u8>, parts: &[&[u8]]) -> Result<(), Failure> {
    reserve(bytes, parts.iter().map(|part| part.len()).sum())?;
    parts.iter().for_each(|part| bytes.extend_from_slice(part));
    Ok(())
}

/// The functions of `block` from `first_index` on, whose arrays are in the order of a table. There must be at least one,
/// and they must be within the limits and safe to evaluate.
fn restore(
    block: OwnedBlock,
    first_index: usize,
    arrays: [&[u8]; 5],
) -> Result<OwnedBlock, Failure> {
    let ([coefficients, leakages, functions, steps, exponents], key) = (arrays, block.key);
    let functions = words(functions)?;
    let end = first_index.saturating_add(functions.len());
    if check_key(key).is_err() || functions.is_empty() || end > MAX_COUNT {
        return Err(damaged());
    }
    let block = OwnedBlock {
        indices: (first_index..end).collect(),
        verdicts: vec![Default::default(); functions.len()],
        coefficients: words(coefficients)?,
        leakages: words(leakages)?,
        functions,
        steps: words(steps)?,
        exponents: words(exponents)?,
        ..block
    };
    let is_admitted = block.functions.iter().zip(first_index..).all(|(f, n)| key.admits(n, f.chi));
    (is_admitted && block.block().is_sound()).then_some(block).ok_or_else(damaged)
}

/// Its functions must have consecutive `n`.
impl Saved for OwnedBlock {
    fn save(&self) -> Result<Vec<u8>, Failure> {
        let arrays = self.block().arrays();
        let header = SavedHeader {
            magic: MAGIC,
            bandlimit: self.key.bandlimit,
            weight: self.key.weight,
            dimension: self.key.dimension as u32,
            order: self.key.order as u32,
            first_index: self.indices[0] as u32,
            is_interpolated: u32::from(self.provenance == Provenance::Interpolated),
            plain_steps: u32::try_from(self.plain_steps).unwrap_or(u32::MAX),
            // Within the limits, no array of a family reaches 4 GiB.
            sizes: arrays.map(|array| array.len() as u32),
        };
        let mut bytes = bytemuck::bytes_of(&header).to_vec();
        append(&mut bytes, &arrays)?;
        let checksum = crc32fast::hash(&bytes).to_le_bytes();
        append(&mut bytes, &[&checksum]).map(|()| bytes)
    }

    fn load(bytes: &[u8]) -> Result<Self, Failure> {
        let (mut rest, checksum) = bytes.split_last_chunk().ok_or_else(damaged)?;
        if !rest.starts_with(&MAGIC) || crc32fast::hash(rest) != u32::from_le_bytes(*checksum) {
            return Err(damaged());
        }
        let (header, mut arrays) = (take_word::<SavedHeader>(&mut rest)?, [&[][..]; 5]);
        for (array, size) in arrays.iter_mut().zip(header.sizes) {
            *array = take(&mut rest, size as usize)?;
        }
        let SavedHeader { bandlimit, weight, dimension, order, .. } = header;
        let key = Key { dimension: dimension as usize, bandlimit, weight, order: order as usize };
        let provenance =
            if header.is_interpolated == 0 { Provenance::Solved } else { Provenance::Interpolated };
        let empty = Self { plain_steps: header.plain_steps as usize, ..Self::new(key, provenance) };
        if rest.is_empty() {
            restore(empty, header.first_index as usize, arrays)
        } else {
            Err(damaged())
        }
    }
}

impl Saved for Span {
    fn save(&self) -> Result<Vec<u8>, Failure> {
        let mut bytes = [SPAN_MAGIC, (self.orders().len() as u64).to_le_bytes()].concat();
        for order in self.orders() {
            let family = order.solved.save()?;
            append(&mut bytes, &[&(family.len() as u64).to_le_bytes(), &family])?;
        }
        Ok(bytes)
    }

    fn load(bytes: &[u8]) -> Result<Self, Failure> {
        let number =
            |rest: &mut &[u8]| usize::try_from(take_word::<u64>(rest)?).map_err(|_| damaged());
        let mut rest = bytes.strip_prefix(&SPAN_MAGIC).ok_or_else(damaged)?;
        let mut families = Vec::<OwnedBlock>::new();
        for order in 0..number(&mut rest)? {
            let size = number(&mut rest)?;
            let family = OwnedBlock::load(take(&mut rest, size)?)?;
            if family.key != (Key { order, ..families.first().unwrap_or(&family).key })
                || family.indices[0] > 0
            {
                return Err(damaged());
            }
            families.push(family);
        }
        Span::of_families(families, 0.0).ok().filter(|_| rest.is_empty()).ok_or_else(damaged)
    }
}

/// Functions as Python's pickles held them before those had a checksum.
#[allow(missing_docs, reason = "they are the fields of the header")]
pub struct OldPickle<'a> {
    /// `(D, c, N, n)`.
    pub case: (usize, f64, usize, usize),
    pub weight: f64,
    /// The oldest pickles do not say.
    pub is_interpolated: Option<bool>,
    pub plain_steps: usize,
    /// In the order of a table.
    pub arrays: [&'a [u8]; 5],
}

impl OldPickle<'_> {
    /// The bytes that the same functions are saved as now.
    pub fn migrate(self) -> Result<Vec<u8>, Failure> {
        let Self { case: (dimension, bandlimit, order, first_index), weight, plain_steps, .. } =
            self;
        let empty =
            OwnedBlock::new(Key { dimension, bandlimit, weight, order }, Provenance::Solved);
        let mut block = restore(OwnedBlock { plain_steps, ..empty }, first_index, self.arrays)?;
        // Such a pickle shows it only by this: a range gives neither the low part of χ nor Φ(1).
        let looks_interpolated = || block.functions.iter().all(|f| f.chi[1] == 0.0 && f.rim == 0.0);
        if self.is_interpolated.unwrap_or_else(looks_interpolated) {
            block.provenance = Provenance::Interpolated;
        }
        block.save()
    }
}
