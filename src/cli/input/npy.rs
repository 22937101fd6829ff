//! NumPy's `.npy` format.

use std::io::Read;

use anyhow::{Context, Result, bail};

use crate::input::domain::Domain;
use crate::input::flags::Reading;
use crate::input::points::Stream;

/// Far more than the header of any plain array.
const MAX_HEADER: u64 = 1 << 16;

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

/// The type, whether it is in Fortran's order, and the shape.
fn parse_header(text: &str) -> Option<(&str, bool, Vec<u64>)> {
    let field = |start, end| Some(text.split_once(start)?.1.split_once(end)?.0);
    let axes = field("'shape':(", ")")?
        .split_terminator(',')
        .map(|axis| axis.trim_end_matches('L').parse().ok());
    let shape = axes.collect::<Option<_>>()?;
    let fortran = ["False", "True"]
        .iter()
        .position(|word| text.contains(&format!("'fortran_order':{word}")))?;
    Some((field("'descr':'", "'").unwrap_or("records"), fortran == 1, shape))
}

/// The numbers of an array in the order in which they are stored, with a check that the file ends there.
fn numbers<R: Read>(
    mut input: R,
    kind: &str,
    len: u64,
) -> Result<impl Iterator<Item = Result<f64>> + use<R>> {
    let (size, convert): (_, fn([u8; 8]) -> f64) = match kind.strip_prefix(['<', '>']) {
        Some("f8") => (8, f64::from_le_bytes),
        Some("f4") => (4, |bytes| f32::from_bits(u64::from_le_bytes(bytes) as u32).into()),
        Some("i8") => (8, |bytes| i64::from_le_bytes(bytes) as f64),
        Some("i4") => (4, |bytes| (i64::from_le_bytes(bytes) as i32).into()),
        _ => bail!("the array holds {kind:?}; save it as float64 or float32"),
    };
    let big_endian = kind.starts_with('>');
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
        Ok(Some(convert(bytes)))
    };
    Ok((0..=len).filter_map(move |at| next(at).transpose()))
}

/// The radii or the coordinates in an array, from just after the magic.
pub fn read(mut input: impl Read + 'static, reading: &Reading, domain: Domain) -> Result<Stream> {
    let text = read_header(&mut input).unwrap_or_default();
    let (kind, fortran, mut shape) = parse_header(&text).context("the .npy header is damaged")?;
    let len = shape
        .iter()
        .try_fold(1u64, |len, &axis| len.checked_mul(axis))
        .context("the .npy header is damaged")?;
    let numbers = numbers(input, kind, len)?;
    if let Some(dimension) = domain.coordinates {
        let width = match shape[..] {
            [_, width] => width,
            [] | [_] if dimension == 1 || len == 0 => dimension as u64,
            [] | [_] => len,
            _ => bail!("the array has {} axes; save a row for each point", shape.len()),
        };
        let width = usize::try_from(width)?;
        let columns = Domain::columns(dimension, width, reading.column.as_deref(), &[])?;
        let numbers = if fortran { transpose(numbers, width)? } else { Box::new(numbers) };
        return Ok(points(numbers, width, columns, domain));
    }
    shape.retain(|&axis| axis != 1);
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
    let radius = move |at: u64, r: f64| {
        let (row, found) =
            if fortran { (at % rows, at / rows) } else { (at / columns, at % columns) };
        let wanted = column.is_none_or(|column| column == found);
        wanted.then(|| domain.radius(r).with_context(|| format!("index {row}"))).transpose()
    };
    Ok(Box::new(
        (0..).zip(numbers).filter_map(move |(at, r)| r.and_then(|r| radius(at, r)).transpose()),
    ))
}

/// The rows of a matrix that is stored by columns. Its first row ends near the end of the file, so it is held whole.
fn transpose(numbers: impl Iterator<Item = Result<f64>>, width: usize) -> Result<Stream> {
    let numbers: Vec<f64> = numbers.collect::<Result<_>>()?;
    let rows = numbers.len() / width;
    Ok(Box::new((0..numbers.len()).map(move |at| Ok(numbers[at % width * rows + at / width]))))
}

/// The cells `columns` of each row of `width`, checked as a point.
fn points(numbers: Stream, width: usize, columns: Vec<usize>, domain: Domain) -> Stream {
    let mut point = vec![0.0; columns.len()];
    let mut take = move |at: usize, x: f64| {
        point
            .iter_mut()
            .zip(&columns)
            .filter(|(_, column)| **column == at % width)
            .for_each(|(slot, _)| *slot = x);
        if at % width < width - 1 {
            return Ok(Vec::new());
        }
        domain.point(&point).with_context(|| format!("index {}", at / width))?;
        Ok(point.clone())
    };
    Box::new(numbers.enumerate().flat_map(move |(at, x)| match x.and_then(|x| take(at, x)) {
        Ok(point) => point.into_iter().map(Ok).collect(),
        Err(error) => vec![Err(error)],
    }))
}
