//! Points from text, a row at a time: decoding, headings, and which column is meant.

use std::io::{BufRead, BufReader, Read};

use anyhow::{Context, Result, anyhow, bail};
use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::input::cells::{self, has, is_data, uncommented};
use crate::input::domain::{Domain, axis};
use crate::input::flags::{Decimal, Reading};

/// Without a cap, a file with no line ends would be read whole.
const MAX_LINE: usize = 4 << 20;
/// The most lines of title and header. A file with more is not a file of numbers.
const MAX_HEADINGS: usize = 20;
const NAMES: [&str; 3] = ["r", "radius", "radii"];

/// Turns UTF-16 into UTF-8, given the first bytes. Other encodings differ only in headings, and pass as they are.
pub fn decode<R: Read>(start: &[u8], input: R) -> impl BufRead + use<R> {
    let unmarked = match start {
        [1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    };
    BufReader::new(DecodeReaderBytesBuilder::new().encoding(unmarked).strip_bom(true).build(input))
}

/// What the first row of numbers settles for all.
#[derive(Clone, Copy)]
struct Layout {
    /// Commas part cells. If not, they are decimal marks.
    commas: bool,
    /// `None` for every cell.
    column: Option<usize>,
    /// How many cells a row has, if the column was not chosen by a flag.
    width: Option<usize>,
    /// Every cell was taken only because the file seemed to be a single row.
    must_end: bool,
}

pub struct Rows<R> {
    name: String,
    input: R,
    flags: Reading,
    domain: Domain,
    /// For whole points, the cells that hold their coordinates.
    coordinates: Vec<usize>,
    note: fn(String),
    line: u64,
    after_return: bool,
    headings: Vec<(u64, String)>,
    layout: Option<Layout>,
    /// The rest of the current row, last first.
    pending: Vec<f64>,
}

fn excerpt(text: &str) -> String {
    format!("{:?}", String::from_iter(text.trim().chars().take(40)))
}

impl<R: BufRead> Rows<R> {
    pub fn new(name: String, input: R, flags: Reading, domain: Domain, note: fn(String)) -> Self {
        let (headings, pending, coordinates) = Default::default();
        Self {
            name,
            input,
            flags,
            domain,
            coordinates,
            note,
            line: 0,
            after_return: false,
            headings,
            layout: None,
            pending,
        }
    }

    /// Reads a line that ends in LF, CRLF or CR. `false` at the end of the file.
    fn read_line(&mut self, line: &mut Vec<u8>) -> Result<bool> {
        line.clear();
        self.line += 1;
        if self.after_return && self.input.fill_buf()?.starts_with(b"\n") {
            self.input.consume(1);
        }
        while let bytes @ [_, ..] = self.input.fill_buf()? {
            let end = bytes.iter().position(|byte| b"\r\n".contains(byte));
            line.extend(&bytes[..end.unwrap_or(bytes.len())]);
            self.after_return = end.is_some_and(|end| bytes[end] == b'\r');
            let used = end.map_or(bytes.len(), |end| end + 1);
            self.input.consume(used);
            if line.contains(&0) {
                bail!("not text, and not .npy");
            } else if line.len() > MAX_LINE {
                bail!("the line is over 4 MiB; save one radius a line, or as .npy");
            } else if end.is_some() {
                return Ok(true);
            }
        }
        Ok(!line.is_empty())
    }

    fn names_the_column(&self, cell: &str) -> bool {
        match (self.flags.column.as_deref(), self.domain.coordinates) {
            (None, None) => NAMES.contains(&&*cell.to_lowercase()),
            (Some(name), None) => name == cell,
            (None, Some(_)) => axis(cell).is_some(),
            (Some(list), Some(_)) => {
                !is_data(cell) && list.split(',').any(|name| name.trim() == cell)
            }
        }
    }

    /// The last heading that names the column in a cell of its own, and not as a word of a title.
    fn firm_header(&self) -> Option<usize> {
        self.headings.iter().rposition(|(_, text)| {
            text.split([';', '\t', ','])
                .any(|cell| self.names_the_column(cell.trim().trim_matches('"')))
        })
    }

    /// Settles the layout, or gives `None` if `line` is a heading.
    fn settle(&mut self, line: &str) -> Result<Option<Layout>> {
        let firm = self.firm_header();
        let header_at = firm.or(self.headings.len().checked_sub(1));
        let header = header_at.map_or("", |at| &self.headings[at].1);
        let semicolons = has(line, ';') || has(header, ';') && !line.contains('.');
        let commas = !semicolons && self.flags.decimal != Some(Decimal::Comma);
        let (names, row) = (cells::split(header, commas), cells::split(line, commas));
        let flag = self.flags.column.as_deref();
        let named = |name: &&str| self.names_the_column(name);
        let by_name = names
            .iter()
            .position(named)
            .filter(|_| names.len() == row.len() || flag.is_some() && names.len() > row.len());
        let chosen = flag.and_then(|flag| flag.parse::<usize>().ok()?.checked_sub(1)).or(by_name);
        let first = row.iter().position(|cell| !cell.is_empty()).unwrap_or(0);
        let mut telling = [Some(first), chosen].into_iter().flatten().filter_map(|at| row.get(at));
        // Under a header there may be a row of units, but a line with a digit is a row of data.
        if !(telling.any(|cell| is_data(cell)) || firm.is_some() && line.contains(char::is_numeric))
        {
            if self.headings.len() == MAX_HEADINGS {
                bail!(
                    "no radius yet, after {MAX_HEADINGS} lines of text; if another column has them, give --column"
                );
            }
            self.headings.push((self.line, line.into()));
            return Ok(None);
        }

        if let Some(dimension) = self.domain.coordinates {
            let columns = Domain::columns(dimension, row.len(), flag, &names);
            self.coordinates = match columns {
                Err(error) if commas && has(line, ',') && !line.contains('.') => {
                    bail!("{error}; for a decimal comma, give --decimal comma")
                }
                columns => columns?,
            };
            // A mistyped row has the width of a header too, but it has digits.
            let sure = by_name.is_some() || !header.contains(char::is_numeric);
            self.note_headings(header_at.filter(|_| sure && names.len() == row.len()));
            return Ok(Some(Layout {
                commas,
                column: None,
                width: Some(row.len()),
                must_end: false,
            }));
        }
        let whole = |cell: &&str| !cell.contains('.') && !cell.is_empty();
        if commas
            && has(line, ',')
            && row.len() == 2
            && row.iter().all(whole)
            && chosen.or(flag.map(|_| 0)).is_none()
        {
            let line = excerpt(line);
            bail!("{line} may be one number or two columns; give --decimal comma, or a --column");
        }
        let lone = first + 1 == row.len();
        let column = match flag {
            Some("all") => None,
            Some(flag) => Some(chosen.with_context(|| {
                format!("no column {flag:?}; give its name in the header, or its number from 1")
            })?),
            None => chosen.or(lone.then_some(first)),
        };
        let must_end = flag.is_none() && column.is_none();
        if must_end && names.len() == row.len() {
            bail!("{} columns, and none named r; choose one, as with --column 1", row.len());
        }
        self.note_headings(by_name.and(header_at));
        Ok(Some(Layout { commas, column, width: flag.is_none().then_some(row.len()), must_end }))
    }

    /// A header that names the columns is `sure` to be one. Any other heading might have been a row.
    fn note_headings(&self, sure: Option<usize>) {
        for (_, (line, text)) in
            self.headings.iter().enumerate().filter(|(at, _)| Some(*at) != sure)
        {
            (self.note)(format!(
                "{}, line {line}: took {} for a heading",
                self.name,
                excerpt(text)
            ));
        }
    }

    /// Puts the numbers of a line that is not empty in `pending`.
    fn take_row(&mut self, line: &str) -> Result<()> {
        let layout = match self.layout {
            Some(Layout { must_end: true, .. }) => {
                bail!(
                    "several columns and several rows; choose a column, as with --column 1, or take every number with --column all"
                )
            }
            Some(layout) => layout,
            None => {
                self.layout = self.settle(line)?;
                let Some(layout) = self.layout else { return Ok(()) };
                layout
            }
        };
        // In a file of one column, a tab in front is only an indent.
        let row =
            cells::split(if layout.width == Some(1) { line.trim() } else { line }, layout.commas);
        let is_point = !self.coordinates.is_empty();
        if let Some(width) =
            layout.width.filter(|&width| row.len() > width || is_point && row.len() < width)
        {
            let hint = match line.contains(',') {
                _ if is_point => "every row the same columns",
                true => "--decimal comma, or a --column",
                false => "a --column",
            };
            bail!(
                "{} has {} cells, and the first row had {width}; give {hint}",
                excerpt(line),
                row.len()
            );
        }
        let point = Vec::from_iter(self.coordinates.iter().map(|&at| row[at]));
        let cells = match layout.column {
            _ if is_point => &point[..],
            Some(at) => row
                .get(at..=at)
                .with_context(|| format!("{} has no column {}", excerpt(line), at + 1))?,
            None => &row[..],
        };
        let clear = has(line, ';') || !layout.commas || !has(line, ',');
        for cell in cells.iter().rev() {
            let comma = clear && self.flags.decimal != Some(Decimal::Point)
                || line.contains(&format!("\"{cell}\""));
            let Some(r) = cells::number(cell, comma) else {
                let hint = if cells::number(cell, true).is_some() {
                    "; for a decimal comma, give --decimal comma"
                } else {
                    ""
                };
                bail!("{} is not a number{hint}", excerpt(cell));
            };
            let checked = if is_point { Ok(r) } else { self.domain.radius(r) };
            self.pending.push(checked.map_err(|error| match layout.must_end {
                true => {
                    anyhow!("{error}; if only one column has radii, choose it, as with --column 1")
                }
                false => error,
            })?);
        }
        if is_point {
            self.domain.point(&Vec::from_iter(self.pending.iter().rev().copied()))?;
        }
        Ok(())
    }

    fn next_radius(&mut self) -> Result<Option<f64>> {
        let mut bytes = Vec::new();
        while self.pending.is_empty() && self.read_line(&mut bytes)? {
            let text = String::from_utf8_lossy(&bytes);
            let line = uncommented(&text);
            // An empty row of a spreadsheet keeps its separators, and 0x1a ends a DOS file.
            if line.contains(|c: char| !c.is_whitespace() && !",;\"\x1a".contains(c)) {
                self.take_row(line)?;
            }
        }
        if self.layout.is_none() {
            let header = self
                .firm_header()
                .or(self.domain.coordinates.and(self.headings.len().checked_sub(1)));
            let unexplained = header.map_or(0, |at| at + 1);
            if let Some((line, text)) = self.headings[unexplained..].last() {
                self.line = *line;
                bail!("{} is not a number, and no radius follows", excerpt(text));
            }
            let what = if self.domain.coordinates.is_some() { "points" } else { "radii" };
            (self.note)(format!("{} has no {what}", self.name));
        }
        Ok(self.pending.pop())
    }
}

impl<R: BufRead> Iterator for Rows<R> {
    type Item = Result<f64>;

    fn next(&mut self) -> Option<Self::Item> {
        let radius = self.next_radius();
        radius.with_context(|| format!("{}, line {}", self.name, self.line)).transpose()
    }
}
