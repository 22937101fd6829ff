//! Cuts text into cells at a given delimiter. The `csv` parser reads each cell; comments are taken off here.

use anyhow::{Result, bail};
use clap::ValueEnum;
use csv_core::{ReadFieldResult, Reader, ReaderBuilder, Terminator};

use crate::input::flags::Delimiter;
use crate::input::text::cells::{number_with_comma, starts_comment};
use crate::input::text::lines::{Line, MAX_LINE};

/// A quote that is open for longer is taken for a stray one.
const MAX_QUOTED_LINES: usize = 1000;
/// Ends a record for the parser. No line has one, so a line break in quotes needs no care.
const END: char = '\0';

pub struct Cell {
    /// Without its quotes, and trimmed.
    pub text: String,
    pub is_quoted: bool,
}

/// A row, or a heading.
pub struct Record {
    /// The line that it starts on, and all its text.
    pub line: Line,
    pub cells: Vec<Cell>,
    pub delimiter: Delimiter,
}

impl Record {
    /// How many cells it has, without empty ones at the end.
    pub fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1)
    }

    /// A cell, which is empty past the end.
    pub fn text(&self, at: usize) -> &str {
        self.cells.get(at).map_or("", |cell| &cell.text)
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| cell.text.as_str())
    }

    /// An empty row of a spreadsheet keeps its delimiters. A lone `""` is how pandas writes a missing number.
    pub fn is_blank(&self) -> bool {
        let is_missing_number = matches!(&self.cells[..], [cell] if cell.is_quoted);
        let is_only_delimiters = |text: &str| text.chars().all(|c| ",;".contains(c));
        self.texts().all(is_only_delimiters) && !is_missing_number
    }
}

impl Delimiter {
    pub fn mark(self) -> char {
        match self {
            Self::Semicolon => ';',
            Self::Tab => '\t',
            Self::Comma => ',',
            Self::Space => ' ',
        }
    }
}

/// Where a comment starts in the text of a cell, with its quotes. A cell that `is_label` may have a `#` of its own.
fn comment_in(raw: &str, is_label: bool) -> Option<usize> {
    let is_quoted = raw.starts_with('"');
    let mut quotes = 0;
    let (at, _) = raw.char_indices().find(|&(at, c)| {
        quotes += usize::from(is_quoted && c == '"');
        c == '#' && quotes % 2 == 0 && starts_comment(&raw[at..])
    })?;
    (!is_label || is_quoted || number_with_comma(raw[..at].trim()).is_some()).then_some(at)
}

/// Whether the quote that opens a cell is closed at its end, and not before.
fn is_quoted_whole(raw: &str) -> bool {
    let inside = raw.trim_end().strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inside.is_some_and(|inside| !inside.replace("\"\"", "").contains('"'))
}

/// A parser for each delimiter, since they are slow to make.
pub struct Splitter(Vec<Reader>);

impl Splitter {
    pub fn new() -> Self {
        let parser = |delimiter: &Delimiter| {
            let end = Terminator::Any(END as u8);
            ReaderBuilder::new().delimiter(delimiter.mark() as u8).terminator(end).build()
        };
        Self(Delimiter::value_variants().iter().map(parser).collect())
    }

    /// The cells of `text`, or `None` if a quote is left open. The first `labels` come before a wanted one.
    pub fn cells(
        &mut self,
        text: &str,
        delimiter: Delimiter,
        labels: usize,
    ) -> Result<Option<Vec<Cell>>> {
        let is_spaced = delimiter == Delimiter::Space;
        let mut ended = match is_spaced {
            true => text.trim_end().replace(|c: char| c.is_whitespace() && c != '\n', " "),
            false => text.to_owned(),
        };
        ended.push(END);
        let is_padding = |c: char| c.is_whitespace() && (is_spaced || c != delimiter.mark());

        let parser = &mut self.0[delimiter as usize];
        let (mut rest, mut cells, mut output) = (ended.as_str(), Vec::new(), vec![0; ended.len()]);
        loop {
            rest = rest.trim_start_matches(is_padding).trim_start_matches('\u{feff}');
            if rest.starts_with(END) {
                cells.push(Cell { text: String::new(), is_quoted: false });
                return Ok(Some(cells));
            }
            parser.reset();
            let (result, used, written) = parser.read_field(rest.as_bytes(), &mut output);
            let ReadFieldResult::Field { record_end } = result else { return Ok(None) };

            let raw = &rest[..used - 1];
            if let Some(at) = comment_in(raw, cells.len() < labels && !is_spaced) {
                let before = &ended[..ended.len() - rest.len() + at];
                return self.cells(before, delimiter, labels);
            }
            // Two stray quotes would otherwise swallow the rows between them.
            if raw.contains('\n') && !is_quoted_whole(raw) {
                bail!("a quote that opens here is closed in the middle of a later line");
            }
            let text = String::from_utf8_lossy(&output[..written]).trim().into();
            cells.push(Cell { text, is_quoted: raw.starts_with('"') });
            rest = &rest[used..];
            if record_end {
                return Ok(Some(cells));
            }
        }
    }

    /// The cells of one line, or none if it has a stray quote.
    pub fn texts(&mut self, text: &str, delimiter: Delimiter, labels: usize) -> Vec<String> {
        let cells = self.cells(text, delimiter, labels).ok().flatten();
        cells.into_iter().flatten().map(|cell| cell.text).collect()
    }

    /// The record that starts with `line`. While a quote is open, it takes `more` lines.
    pub fn record(
        &mut self,
        mut line: Line,
        delimiter: Delimiter,
        labels: usize,
        mut more: impl FnMut() -> Result<Option<Line>>,
    ) -> Result<Record> {
        for _ in 0..MAX_QUOTED_LINES {
            if let Some(cells) = self.cells(&line.text, delimiter, labels)? {
                return Ok(Record { line, cells, delimiter });
            }
            let Some(next) = more()?.filter(|_| line.text.len() <= MAX_LINE) else { break };
            line.text.extend(["\n", &next.text]);
        }
        bail!("a quote that opens here is never closed")
    }
}
