//! What stands before the first row of a points file. For example:
//!
//! ```text
//! # measured on Monday        a comment
//! Radii of the probe          a heading that is a title
//! id, r                       a heading that is the header, since it names the wanted column
//! (none), (mm)                a heading that gives units
//! 1, 0.25                     the first row
//! ```
//!
//! Lines are offered one at a time until one is a row. The risk is to take a mistyped row for a heading, and so lose a
//! point in silence. So a line that could be either counts as a row, and reading it then gives an error.

use std::collections::VecDeque;

use anyhow::{Result, bail};

use crate::input::columns::{WantedColumns, without_units};
use crate::input::flags::{Delimiter, Reading};
use crate::input::text::cells::is_data;
use crate::input::text::lines::Line;
use crate::input::text::names::{ALL_LABELS, cuts, is_pandas_header, phrases};
use crate::input::text::record::{Record, Splitter};

/// The most lines of title and header. A file with more is not a file of numbers.
const MAX_HEADINGS: usize = 20;

/// The header of a file. By default there is none.
#[derive(Default)]
pub struct ColumnNames {
    /// The number of their line.
    pub line: Option<u64>,
    pub names: Vec<String>,
    /// They name a wanted column, or were marked as a header. Any others might have been a row.
    pub is_sure: bool,
}

/// The lines so far.
pub struct Preamble<'a> {
    flags: &'a Reading,
    wanted: WantedColumns<'a>,
    pub headings: Vec<Record>,
    /// Only the last few are kept.
    pub comments: VecDeque<Line>,
    /// The line that is the header whatever it holds, because of `--header` or because pandas wrote it.
    marked: Option<u64>,
}

impl<'a> Preamble<'a> {
    pub fn new(flags: &'a Reading, wanted: WantedColumns<'a>) -> Self {
        Self { flags, wanted, headings: Vec::new(), comments: VecDeque::new(), marked: None }
    }

    pub fn add_comment(&mut self, line: Line) {
        if self.comments.len() > MAX_HEADINGS {
            self.comments.pop_front();
        }
        self.comments.push_back(line);
    }

    /// Keeps `record` if it is a heading, and gives it back if it is the first row. `next` are the cells of the line below it.
    pub fn offer(
        &mut self,
        record: Record,
        next: &[String],
        splitter: &mut Splitter,
    ) -> Result<Option<Record>> {
        let flags_make_it_a_row =
            self.flags.no_header || (self.flags.header && self.marked.is_some());
        if flags_make_it_a_row {
            return Ok(Some(record));
        }
        let is_from_pandas = self.firm_header().is_none() && is_pandas_header(&record, next);
        if self.flags.header || is_from_pandas {
            self.marked = Some(record.line.number);
        } else if self.is_row(&record, splitter) {
            return Ok(Some(record));
        }

        if self.headings.len() == MAX_HEADINGS {
            bail!(
                "found no radius after {MAX_HEADINGS} lines of text; if another column has them, give --column"
            );
        }
        self.headings.push(record);
        Ok(None)
    }

    fn is_row(&self, record: &Record, splitter: &mut Splitter) -> bool {
        let wanted = self.wanted.candidates(&self.header(record, splitter).names);
        let holds_data = |&at: &usize| is_data(record.text(at));

        let starts_with_data = record.texts().find(|cell| !cell.is_empty()).is_none_or(is_data);
        let has_data_where_wanted = !wanted.is_empty() && wanted.iter().all(holds_data);
        // Under a header there may be a line of units, but that has no digit.
        let has_digit = record.texts().any(|cell| cell.contains(char::is_numeric));
        let is_mistyped = has_digit && self.firm_header().is_some();
        starts_with_data
            || has_data_where_wanted
            || is_mistyped
            || self.lacks_a_value(record, &wanted)
    }

    /// Whether `record` is a row that leaves one of the `wanted` columns empty, though the line above names it.
    fn lacks_a_value(&self, record: &Record, wanted: &[usize]) -> bool {
        let as_wide = self.headings.last().filter(|above| above.cells.len() == record.cells.len());
        let Some(header) = self.firm_header().or(as_wide) else { return false };

        // Spaces cannot show an empty cell.
        let is_spaced = record.delimiter == Delimiter::Space;
        let is_units = record.texts().all(|cell| without_units(cell).is_empty());
        if is_spaced || is_units || self.is_firm(record) {
            return false;
        }
        wanted.iter().any(|&at| record.text(at).is_empty() && !header.text(at).is_empty())
    }

    /// Whether a heading is marked, or names a wanted column in a cell of its own and not as a word of a title.
    fn is_firm(&self, heading: &Record) -> bool {
        let is_wanted = |name| self.wanted.is_named(name);
        let is_one_name = heading.width() == 1 && is_wanted(heading.text(0));
        self.marked == Some(heading.line.number)
            || is_one_name
            || phrases(&heading.line.text).any(is_wanted)
    }

    /// The last heading that is surely the header.
    pub fn firm_header(&self) -> Option<&Record> {
        self.headings.iter().rfind(|heading| self.is_firm(heading))
    }

    /// How many cells of the next line come before the last wanted one, and so may be labels.
    pub fn labels(&self, delimiter: Delimiter, splitter: &mut Splitter) -> usize {
        let text = self.firm_header().map_or("", |header| &header.line.text);
        let names = splitter.texts(text, delimiter, ALL_LABELS);
        self.wanted.candidates(&names).into_iter().max().unwrap_or(0)
    }

    /// The names of the cells of `row`. A heading that is sure comes first, then a comment, and then any heading that fits.
    pub fn header(&self, row: &Record, splitter: &mut Splitter) -> ColumnNames {
        match self.names_in_heading(row, splitter) {
            Some(header) if header.is_sure => header,
            _ if self.flags.no_header => ColumnNames::default(),
            unsure => self.names_in_comment(row, splitter).or(unsure).unwrap_or_default(),
        }
    }

    fn has_wanted(&self, names: &[String]) -> bool {
        names.iter().any(|name| self.wanted.is_named(name))
    }

    /// From the firm header, or else from the last heading.
    fn names_in_heading(&self, row: &Record, splitter: &mut Splitter) -> Option<ColumnNames> {
        let heading = self.firm_header().or(self.headings.last())?;
        let mut cuts = cuts(&heading.line.text, row, splitter);
        // With --column, the row need only reach that column.
        if self.wanted.flag.is_some() && heading.width() > row.width() {
            cuts.push(heading.texts().map(Into::into).collect());
        }

        let with_wanted = cuts.iter().find(|names| self.has_wanted(names));
        let is_sure = with_wanted.is_some() || self.marked == Some(heading.line.number);
        let names = with_wanted.or(cuts.first())?.clone();
        Some(ColumnNames { line: Some(heading.line.number), names, is_sure })
    }

    /// From the last comment that names a wanted column, as `np.savetxt` writes a header.
    fn names_in_comment(&self, row: &Record, splitter: &mut Splitter) -> Option<ColumnNames> {
        // Nothing marks a comment as a header, so it may have no name to spare.
        let fits = |names: &Vec<String>| names.len() <= row.cells.len() && self.has_wanted(names);
        self.comments.iter().rev().find_map(|comment| {
            let text = comment.text.trim_start().trim_start_matches(['#', '%']);
            // As in "# columns: z y x".
            let after_colon = text.rsplit_once(':').map(|(_, names)| names);
            let texts = after_colon.into_iter().chain([text]);
            let names = texts.flat_map(|text| cuts(text, row, splitter)).find(fits)?;
            Some(ColumnNames { line: Some(comment.number), names, is_sure: true })
        })
    }
}
