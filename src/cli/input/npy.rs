//! NumPy's `.npy` format, for plain arrays of real numbers.

use std::ffi::c_long;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::iter;

use anyhow::{Context, Result, bail};

use crate::input::columns::WantedColumns;
use crate::input::domain::Domain;
use crate::input::flags::Reading;
use crate::input::points::Stream;

pub const MAGIC: &[u8] = b"\x93NUMPY";

/// Far more than the header of any plain array.
const MAX_HEADER: u64 = 1 << 16;

/// How one number is stored.
#[derive(Clone, Copy)]
struct Dtype {
    size: usize,
    is_single: bool,
    is_big_endian: bool,
    convert: fn([u8; 8]) -> f64,
}

impl Dtype {
    /// Reads any spelling that NumPy has for one of the four types, such as `<f8`, `=f8`, `d` or `float64`.
    fn parse(text: &str) -> Result<Self> {
        let name = match text.strip_prefix(['<', '>', '=', '|']).unwrap_or(text) {
            // As in NumPy, these have the size that they have on this machine.
            "l" | "long" if size_of::<c_long>() == 4 => "i4",
            "p" | "n" | "int" | "int_" | "intp" if size_of::<isize>() == 4 => "i4",
            "l" | "long" | "p" | "n" | "int" | "int_" | "intp" => "i8",
            name => name,
        };
        let is_single = matches!(name, "f4" | "f" | "float32" | "single");
        let (size, convert): (_, fn([u8; 8]) -> f64) = match name {
            "f8" | "d" | "float64" | "double" | "float" => (8, f64::from_le_bytes),
            _ if is_single => (4, |bytes| f32::from_bits(u64::from_le_bytes(bytes) as u32).into()),
            "i8" | "q" | "int64" | "longlong" => (8, |bytes| i64::from_le_bytes(bytes) as f64),
            "i4" | "i" | "int32" | "intc" => (4, |bytes| (i64::from_le_bytes(bytes) as i32).into()),
            _ => bail!("the array holds {text:?}; save it as float64 or float32"),
        };
        // The other marks all mean little-endian here, since the runtime builds for no other machine.
        Ok(Self { size, is_single, is_big_endian: text.starts_with('>'), convert })
    }

    fn read(self, input: &mut impl Read) -> io::Result<f64> {
        let mut bytes = [0; 8];
        input.read_exact(&mut bytes[..self.size])?;
        if self.is_big_endian {
            bytes[..self.size].reverse();
        }
        Ok((self.convert)(bytes))
    }
}

struct Array {
    kind: Dtype,
    is_fortran: bool,
    shape: Vec<u64>,
    len: u64,
    /// Where its numbers start in the file.
    start: u64,
}

/// The text of a header, from just after the magic, and how many bytes it took.
fn read_header(input: &mut impl Read) -> Option<(String, u64)> {
    let (mut version, mut len, mut text) = ([0; 2], [0; 8], String::new());
    input.read_exact(&mut version).ok().filter(|()| (1..=3).contains(&version[0]))?;
    let len_size = if version[0] == 1 { 2 } else { 4 };
    input.read_exact(&mut len[..len_size]).ok()?;
    let len = u64::from_le_bytes(len);
    let read = input.take(len.min(MAX_HEADER)).read_to_string(&mut text).ok()?;
    let taken = (version.len() + len_size + read) as u64;
    (read as u64 == len).then(|| (text.replace(' ', "").replace('"', "'"), taken))
}

impl Array {
    fn open(input: &mut impl Read) -> Result<Self> {
        const DAMAGED: &str = "the .npy header is damaged";
        let (text, taken) = read_header(input).context(DAMAGED)?;
        let field = |start, end| Some(text.split_once(start)?.1.split_once(end)?.0);

        // Python 2 wrote long integers with an L.
        let axes = field("'shape':(", ")").context(DAMAGED)?.split_terminator(',');
        let shape = axes.map(|axis| axis.trim_end_matches('L').parse().ok());
        let shape: Vec<u64> = shape.collect::<Option<_>>().context(DAMAGED)?;
        let len =
            shape.iter().try_fold(1u64, |len, &axis| len.checked_mul(axis)).context(DAMAGED)?;
        let is_fortran = text.contains("'fortran_order':True");
        if !is_fortran && !text.contains("'fortran_order':False") {
            bail!(DAMAGED);
        }
        let kind = Dtype::parse(field("'descr':'", "'").unwrap_or("records"))?;
        Ok(Self { kind, is_fortran, shape, len, start: MAGIC.len() as u64 + taken })
    }

    /// Its numbers in the order in which they are stored, with a check that the file ends there.
    fn numbers(&self, mut input: impl Read + 'static) -> Stream {
        let Self { kind, len, .. } = *self;
        let mut next = move |at: u64| {
            if at < len {
                let truncated = || format!("truncated, after {at} numbers of {len}");
                return kind.read(&mut input).map(Some).with_context(truncated);
            }
            match input.read(&mut [0])? {
                0 => Ok(None),
                _ => bail!("the file goes on past its {len} numbers; save one array in it"),
            }
        };
        Box::new((0..=len).filter_map(move |at| next(at).transpose()))
    }

    /// The cells `columns` of each row in turn, where a row has `width`.
    fn cells(
        &self,
        input: impl Read + 'static,
        whole: Option<File>,
        width: u64,
        columns: Vec<usize>,
    ) -> Result<Stream> {
        let rows = self.len.checked_div(width).unwrap_or(0);
        if !self.is_fortran || rows <= 1 || width == 1 {
            return Ok(pick(self.numbers(input), width, columns));
        }
        if let [column] = columns[..] {
            let is_wanted = move |at: u64| at / rows == column as u64;
            let numbers = (0..).zip(self.numbers(input));
            return Ok(Box::new(
                numbers.filter_map(move |(at, x)| (is_wanted(at) || x.is_err()).then_some(x)),
            ));
        }

        // The first row ends near the end of the file.
        let bytes = self.len.saturating_mul(self.kind.size as u64).saturating_add(self.start);
        let Some(file) = whole.filter(|file| file.metadata().is_ok_and(|file| file.len() == bytes))
        else {
            let numbers: Vec<f64> = self.numbers(input).collect::<Result<_>>()?;
            let places = (0..rows as usize).flat_map(move |row| {
                columns.clone().into_iter().map(move |column| column * rows as usize + row)
            });
            return Ok(Box::new(places.map(move |at| Ok(numbers[at]))));
        };
        let open = |column: usize| {
            let position = self.start + column as u64 * rows * self.kind.size as u64;
            Ok(BufReader::new(Cursor { file: file.try_clone()?, position }))
        };
        let mut readers: Vec<_> = columns.into_iter().map(open).collect::<Result<_>>()?;
        let (kind, count) = (self.kind, readers.len());
        let turns = (0..rows).flat_map(move |_| 0..count);
        Ok(Box::new(turns.map(move |at| Ok(kind.read(&mut readers[at])?))))
    }
}

/// A place of its own in a file that others read too.
struct Cursor {
    file: File,
    position: u64,
}

impl Read for Cursor {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.file.seek(SeekFrom::Start(self.position))?;
        self.file.read(bytes).inspect(|&count| self.position += count as u64)
    }
}

/// The cells `columns` of each row of `width` in `numbers`.
fn pick(mut numbers: Stream, width: u64, columns: Vec<usize>) -> Stream {
    let mut row = vec![0.0; columns.len()];
    let mut taken = row.len();
    Box::new(iter::from_fn(move || {
        if taken == row.len() {
            for at in 0..width.max(1) {
                let x = match numbers.next()? {
                    Ok(x) => x,
                    error => return Some(error),
                };
                let slots = row.iter_mut().zip(&columns);
                slots.filter(|(_, column)| **column as u64 == at).for_each(|(slot, _)| *slot = x);
            }
            taken = 0;
        }
        taken += 1;
        Some(Ok(row[taken - 1]))
    }))
}

/// The radii or the coordinates in an array, from just after the magic. `whole` is the file, if it can seek.
pub fn read(
    mut input: impl Read + 'static,
    whole: Option<File>,
    reading: &Reading,
    domain: Domain,
) -> Result<Stream> {
    let array = Array::open(&mut input)?;
    let wanted = WantedColumns { flag: reading.column.as_deref(), coordinates: domain.coordinates };
    let Some(dimension) = domain.coordinates else {
        let (numbers, across) = radii(&array, input, wanted.flag)?;
        return Ok(checked(numbers, array.kind, domain, across));
    };

    let width = match array.shape[..] {
        [_, width] => width,
        [] | [_] if dimension == 1 || array.len == 0 => dimension as u64,
        [] | [_] => array.len,
        _ => bail!("the array has {} axes; save a row for each point", array.shape.len()),
    };
    let columns = wanted.point(dimension, width.try_into()?, &[])?;
    let kind = array.kind;
    Ok(checked(array.cells(input, whole, width, columns)?, kind, domain, 1))
}

/// The same numbers, a valid point at a time. An error names the row, which has `across` points.
fn checked(mut numbers: Stream, kind: Dtype, domain: Domain, across: u64) -> Stream {
    let coordinates = domain.coordinates.unwrap_or(1);
    // The coordinates of a point that are still to be given, in reverse.
    let (mut point, mut rows) = (Vec::new(), (0..).map(move |at: u64| at / across));
    let mut next = move || -> Result<Option<f64>> {
        if point.is_empty() {
            numbers.by_ref().take(coordinates).try_for_each(|x| x.map(|x| point.push(x)))?;
            if kind.is_single {
                domain.reach.allow_for_rounding(
                    f32::EPSILON.into(),
                    domain.unit,
                    coordinates,
                    &mut point,
                );
            }
            let row = rows.next().unwrap_or(0);
            let check = match (&point[..], domain.coordinates) {
                ([], _) => Ok(()),
                ([r], None) => domain.radius(*r).map(drop),
                _ => domain.point(&point),
            };
            check.with_context(|| format!("index {row}"))?;
            point.reverse();
        }
        Ok(point.pop())
    };
    Box::new(iter::from_fn(move || next().transpose()))
}

/// The numbers that are to be radii, and how many come from each row.
fn radii(array: &Array, input: impl Read + 'static, flag: Option<&str>) -> Result<(Stream, u64)> {
    // An axis of length 1 is passed over, but a matrix of one row keeps its columns for --column.
    let mut shape = array.shape.clone();
    let least_axes = if flag.is_none_or(|flag| flag == "all") { 0 } else { 2 };
    while let Some(at) =
        shape.iter().position(|&axis| axis == 1).filter(|_| shape.len() > least_axes)
    {
        shape.remove(at);
    }
    let width = match shape[..] {
        [_, width] => width,
        [] | [_] => 1,
        _ => bail!("the array has {} axes; save the radii as a vector", shape.len()),
    };

    match flag {
        None if width == 1 || array.len == 0 => Ok((array.numbers(input), 1)),
        Some("all") if !array.is_fortran || width == 1 => Ok((array.numbers(input), width.max(1))),
        Some("all") => bail!(
            "the array is in Fortran's order (column-major), so it cannot be read row by row; save it as a vector"
        ),
        _ => {
            let number = flag.and_then(|word| word.parse::<usize>().ok());
            let number = number.filter(|&number| (1..=width).contains(&(number as u64))).with_context(|| {
                format!("the array has {width} columns; choose one by number, as with --column 1, or --column all")
            })?;
            Ok((array.cells(input, None, width, vec![number - 1])?, 1))
        }
    }
}
