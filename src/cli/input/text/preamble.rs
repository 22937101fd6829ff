//! What stands before the first row: a title, comments, a header and units.

use std::collections::VecDeque;

use anyhow::{Result, bail};
use clap::ValueEnum;

use crate::input::columns::{Wanted, without_units};
use crate::input::flags::{Delimiter, Reading};
use crate::input::text::cells::{is_data, number};
use crate::input::text::lines::Line;
use crate::input::text::record::{Record, Splitter};

/// The most lines of title and header. A file with more is not a file of numbers.
const MAX_HEADINGS: usize = 20;

/// The names of the columns.
#[derive(Default)]
pub struct Header {
    /// Where they stand, or 0 if there are none.
    pub line: u64,
    pub names: Vec<String>,
    /// It names a wanted column, or was marked as a header. Any other might have been a row.
    pub is_sure: bool,
}

pub struct Preamble<'a> {
    flags: &'a Reading,
    wanted: Wanted<'a>,
    pub headings: Vec<Record>,
    /// The last of them.
    pub comments: VecDeque<Line>,
    /// The line of a header that is numbers, or that `--header` marks.
    marked: Option<u64>,
}

/// Whether these are the names that pandas gives to columns that have none: 0, 1, 2 and so on.
pub fn are_numbered<'a>(mut names: impl Iterator<Item = &'a str>) -> bool {
    names.next() == Some("0") && names.zip(1..).all(|(name, at)| name == at.to_string())
}

/// The cells of a heading, cut at any delimiter but a space.
fn phrases(text: &str) -> impl Iterator<Item = &str> {
    text.split([';', '\t', ',']).map(|cell| cell.trim().trim_matches('"'))
}

fn trimmed(mut names: Vec<String>) -> Vec<String> {
    names.truncate(names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1));
    names
}

/// The ways in which a heading may be cut into as many names as `row` has cells. It may have its own delimiter.
fn readings(text: &str, row: &Record, splitter: &mut Splitter) -> Vec<Vec<String>> {
    let mut readings = Vec::new();
    for &delimiter in [row.delimiter].iter().chain(Delimiter::value_variants()) {
        let is_spaced = delimiter == Delimiter::Space;
        let plain = if is_spaced { without_units(text) } else { text.into() };
        for (text, labels) in [(text, 0), (text, usize::MAX), (&plain, 0)] {
            let mut names = splitter.texts(text, delimiter, labels);
            // A row may end early, or a header with columns that have no name.
            let has_room = delimiter == row.delimiter && !is_spaced && names.len() >= row.width();
            if !has_room {
                names = trimmed(names);
            }
            // R leaves out the name of its labels, which it quotes.
            if names.len() + 1 == row.width() && text.starts_with('"') && row.cells[0].is_quoted {
                names.insert(0, String::new());
            }
            if has_room || names.len() == row.width() {
                readings.push(names);
            }
        }
    }
    readings
}

impl<'a> Preamble<'a> {
    pub fn new(flags: &'a Reading, wanted: Wanted<'a>) -> Self {
        Self { flags, wanted, headings: Vec::new(), comments: VecDeque::new(), marked: None }
    }

    pub fn add_comment(&mut self, line: Line) {
        self.comments.drain(..self.comments.len().saturating_sub(MAX_HEADINGS));
        self.comments.push_back(line);
    }

    /// Whether a heading names a wanted column in a cell of its own, and not as a word of a title.
    fn is_firm(&self, heading: &Record) -> bool {
        self.marked == Some(heading.line.number)
            || phrases(&heading.line.text)
                .chain(heading.texts().take(1).filter(|_| heading.width() == 1))
                .any(|name| self.wanted.is_named(name))
    }

    /// The last heading that is surely the header.
    pub fn firm_header(&self) -> Option<&Record> {
        self.headings.iter().rfind(|heading| self.is_firm(heading))
    }

    /// How many cells of the next row come before a wanted one.
    pub fn labels(&self, delimiter: Delimiter, splitter: &mut Splitter) -> usize {
        let text = self.firm_header().map_or("", |header| &header.line.text);
        let names = splitter.texts(text, delimiter, usize::MAX);
        self.wanted.candidates(&names).into_iter().max().unwrap_or(0)
    }

    /// The header of `row`: a heading, or else a comment that names a wanted column, as `np.savetxt` writes it.
    pub fn header(&self, row: &Record, splitter: &mut Splitter) -> Header {
        let names_a_column =
            |names: &Vec<String>| names.iter().any(|name| self.wanted.is_named(name));
        let mut header = Header::default();
        if let Some(heading) = self.firm_header().or(self.headings.last()) {
            let Line { number, text } = &heading.line;
            let mut readings = readings(text, row, splitter);
            if self.wanted.flag.is_some() && heading.width() > row.width() {
                readings.push(heading.texts().map(Into::into).collect());
            }
            let named = readings.iter().position(names_a_column);
            if !readings.is_empty() {
                let is_sure = named.is_some() || self.marked == Some(*number);
                header = Header {
                    line: *number,
                    names: readings.swap_remove(named.unwrap_or(0)),
                    is_sure,
                };
            }
        }
        if header.is_sure || self.flags.no_header {
            return header;
        }

        for comment in self.comments.iter().rev() {
            let text = comment.text.trim_start().trim_start_matches(['#', '%']);
            // As in "# columns: z y x".
            let texts = text.rsplit_once(':').map(|(_, names)| names).into_iter().chain([text]);
            let mut readings = texts.flat_map(|text| readings(text, row, splitter));
            // Nothing says that a comment is a header, so it must fit exactly.
            let fits =
                |names: &Vec<String>| names.len() <= row.cells.len() && names_a_column(names);
            if let Some(names) = readings.find(fits) {
                return Header { line: comment.number, names, is_sure: true };
            }
        }
        header
    }

    /// Takes `record` if it is a heading, and gives it back if it is the first row. `next` are the cells after it.
    pub fn offer(
        &mut self,
        record: Record,
        next: &[String],
        splitter: &mut Splitter,
    ) -> Result<Option<Record>> {
        if self.flags.no_header || self.flags.header && self.marked.is_some() {
            return Ok(Some(record));
        }
        if self.flags.header || self.firm_header().is_none() && is_pandas_header(&record, next) {
            self.marked = Some(record.line.number);
        } else if self.is_row(&record, splitter) {
            return Ok(Some(record));
        }
        if self.headings.len() == MAX_HEADINGS {
            bail!(
                "no radius yet, after {MAX_HEADINGS} lines of text; if another column has them, give --column"
            );
        }
        self.headings.push(record);
        Ok(None)
    }

    fn is_row(&self, record: &Record, splitter: &mut Splitter) -> bool {
        let wanted = self.wanted.candidates(&self.header(record, splitter).names);
        let first = record.texts().position(|cell| !cell.is_empty());
        let holds_data = |&at: &usize| is_data(record.text(at));
        if first.as_ref().is_none_or(holds_data)
            || !wanted.is_empty() && wanted.iter().all(holds_data)
        {
            return true;
        }
        // Under a header there may be a row of units, but a line with a digit is a row of data.
        let firm = self.firm_header();
        if firm.is_some() && record.texts().any(|cell| cell.contains(char::is_numeric)) {
            return true;
        }

        // So is one that leaves a named column empty.
        let alike = self.headings.last().filter(|above| above.cells.len() == record.cells.len());
        let Some(header) = firm.or(alike) else { return false };
        let is_units = record.texts().all(|cell| without_units(cell).is_empty());
        let is_left_empty = |&at: &usize| record.text(at).is_empty() && !header.text(at).is_empty();
        let may_be_empty =
            record.delimiter != Delimiter::Space && !is_units && !self.is_firm(record);
        may_be_empty && wanted.iter().any(is_left_empty)
    }
}

/// Numbered columns after the labels of the rows, whose name is empty, or is text where the labels are numbers.
fn is_pandas_header(record: &Record, next: &[String]) -> bool {
    let is_label_name = match (record.text(0), next.first()) {
        ("", label) => label.is_none_or(|label| !label.is_empty()),
        (name, label) => !is_data(name) && label.is_some_and(|label| number(label).is_some()),
    };
    let is_as_wide = next.is_empty() || next.len() == record.cells.len();
    is_label_name && is_as_wide && are_numbered(record.texts().skip(1))
}
