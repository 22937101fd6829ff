//! NumPy's `.npy` format.

use std::io::Read;

use anyhow::{Context, Result, bail};

use crate::arguments::Reading;
use crate::points::check;

pub const MAGIC: &[u8] = b"\x93NUMPY";
/// Far more than the header of any plain array.
const MAX_HEADER: u64 = 1 << 16;

/// Version 1.0 of NumPy's format, for a matrix of f64 in row order. It pads the header to 128 bytes.
pub fn header(rows: u64, columns: usize) -> Vec<u8> {
    let text =
        format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({rows}, {columns}), }}");
    let text = format!("{text:117}\n");
    [MAGIC, &[1, 0], &(text.len() as u16).to_le_bytes()[..], text.as_bytes()].concat()
}

/// The text of a header, from just after the magic.
fn read_header(input: &mut impl Read) -> Option<String> {
    let (mut version, mut len, mut text) = ([0; 2], [0; 8], String::new());
    input.read_exact(&mut version).ok().filter(|()| (1..=3).contains(&version[0]))?;
    input.read_exact(&mut len[..if version[0] == 1 { 2 } else { 4 }]).ok()?;
    let len = u64::from_le_bytes(len);
    input
        .take(len.min(MAX_HEADER))
        .read_to_string(&mut text)
        .ok()
        .filter(|&read| read as u64 == len)?;
    Some(text.replace(' ', "").replace('"', "'"))
}

/// The type, whether it is in Fortran's order, and the axes longer or shorter than 1.
fn parse_header(text: &str) -> Option<(&str, bool, Vec<u64>)> {
    let field = |start, end| Some(text.split_once(start)?.1.split_once(end)?.0);
    let axes = field("'shape':(", ")")?
        .split_terminator(',')
        .map(|axis| axis.trim_end_matches('L').parse().ok());
    let mut shape: Vec<u64> = axes.collect::<Option<_>>()?;
    shape.retain(|&axis| axis != 1);
    let fortran = ["False", "True"]
        .iter()
        .position(|word| text.contains(&format!("'fortran_order':{word}")))?;
    Some((field("'descr':'", "'").unwrap_or("records"), fortran == 1, shape))
}

/// The radii of an array, from just after the magic.
pub fn read<R: Read>(
    mut input: R,
    reading: &Reading,
) -> Result<impl Iterator<Item = Result<f64>> + use<R>> {
    let text = read_header(&mut input).unwrap_or_default();
    let (kind, fortran, shape) = parse_header(&text).context("the .npy header is damaged")?;
    let (size, convert): (_, fn([u8; 8]) -> f64) = match kind.strip_prefix(['<', '>']) {
        Some("f8") => (8, f64::from_le_bytes),
        Some("f4") => (4, |bytes| f32::from_bits(u64::from_le_bytes(bytes) as u32).into()),
        Some("i8") => (8, |bytes| i64::from_le_bytes(bytes) as f64),
        Some("i4") => (4, |bytes| (i64::from_le_bytes(bytes) as i32).into()),
        _ => bail!("the array holds {kind:?}; save it as float64 or float32"),
    };
    let big_endian = kind.starts_with('>');
    let len = shape
        .iter()
        .try_fold(1u64, |len, &axis| len.checked_mul(axis))
        .context("the .npy header is damaged")?;
    let (rows, columns) = match shape[..] {
        [rows, columns] => (rows, columns),
        [] | [_] => (len, 1),
        _ => bail!("the array has {} axes; save the radii as a vector", shape.len()),
    };
    let column = match reading.column.as_deref() {
        None if columns == 1 || len == 0 => None,
        Some("all") if !fortran || columns == 1 => None,
        Some("all") => bail!(
            "the array is in Fortran's order, so its rows cannot be read in turn; save it as a vector"
        ),
        word => {
            let number = word
                .and_then(|word| word.parse().ok())
                .filter(|number| (1..=columns).contains(number));
            let advice = || {
                format!(
                    "the array has {columns} columns; choose one by number, as with --column 1, or --column all"
                )
            };
            Some(number.with_context(advice)? - 1)
        }
    };

    let mut next = move |at: u64| {
        let mut bytes = [0; 8];
        if at == len {
            return match input.read(&mut bytes)? {
                0 => Ok(None),
                _ => bail!("the file goes on past its {len} numbers; save one array in it"),
            };
        }
        input
            .read_exact(&mut bytes[..size])
            .with_context(|| format!("truncated, after {at} numbers of {len}"))?;
        if big_endian {
            bytes[..size].reverse();
        }
        let (row, found) =
            if fortran { (at % rows, at / rows) } else { (at / columns, at % columns) };
        let wanted = column.is_none_or(|column| column == found);
        wanted.then(|| check(convert(bytes)).with_context(|| format!("index {row}"))).transpose()
    };
    Ok((0..=len).filter_map(move |at| next(at).transpose()))
}
