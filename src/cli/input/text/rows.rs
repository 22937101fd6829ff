//! The numbers of a text file, a row at a time, with a note on whatever might have been a row and was not read.

use std::io::BufRead;
use std::vec;

use anyhow::{Context, Result, bail};

use crate::input::columns::WantedColumns;
use crate::input::domain::Domain;
use crate::input::flags::{Delimiter, Reading};
use crate::input::text::cells::{excerpt, number};
use crate::input::text::dialect::Dialect;
use crate::input::text::layout::RowLayout;
use crate::input::text::lines::{Line, Lines};
use crate::input::text::names::are_numbered;
use crate::input::text::preamble::{ColumnNames, Preamble};
use crate::input::text::record::{Record, Splitter};
use crate::input::text::summary::is_summary;

/// A file, and how to cut it.
struct TextFile<R> {
    name: String,
    lines: Lines<R>,
    splitter: Splitter,
    /// The line that an error is about, if it is not the last that was read.
    blamed: Option<u64>,
    /// Whether labels such as "mean" belong to the points of this file, and mark no summary.
    has_summary_labels: bool,
    note: fn(String),
}

enum State {
    Unread,
    /// Whether a comment that looks like a row has had its note is `warned`.
    Rows {
        dialect: Dialect,
        layout: RowLayout,
        warned: bool,
    },
    Ended,
}

pub struct TextRows<R> {
    source: TextFile<R>,
    flags: Reading,
    domain: Domain,
    state: State,
    /// The rest of the current row.
    pending: vec::IntoIter<f64>,
}

impl<R: BufRead> TextFile<R> {
    fn note(&self, line: u64, message: &str) {
        (self.note)(format!("{}, line {line}: {message}", self.name));
    }

    /// The next record that is not blank. It hands `pass` each comment on the way.
    fn record(
        &mut self,
        dialect: Dialect,
        labels: usize,
        mut pass: impl FnMut(Line),
    ) -> Result<Option<Record>> {
        self.blamed = None;
        while let Some(line) = self.lines.take()? {
            if line.is_comment() {
                pass(line);
                continue;
            }
            self.blamed = Some(line.number);
            let mut record =
                self.splitter.record(line, dialect.delimiter, labels, || self.lines.take())?;
            dialect.part_numbers(&mut record, &mut self.splitter);
            if !record.is_blank() {
                return Ok(Some(record));
            }
            self.blamed = None;
        }
        Ok(None)
    }

    /// The cells of the next line that is not a comment, while the sample lasts.
    fn peek(&mut self, delimiter: Delimiter) -> Vec<String> {
        let next = self.lines.ahead.iter().find(|line| !line.is_comment());
        next.map_or(Vec::new(), |line| self.splitter.texts(&line.text, delimiter, 0))
    }

    /// Notes a comment that would be a sound row with a label such as `#1`, and says whether it was one.
    fn note_if_row(&mut self, comment: &Line, dialect: Dialect, layout: &RowLayout) -> bool {
        let has_label = comment.text.chars().nth(1).is_some_and(|c| !c.is_whitespace());
        if !has_label || layout.labels() == 0 || dialect.delimiter == Delimiter::Space {
            return false;
        }
        let row =
            self.splitter.record(comment.clone(), dialect.delimiter, layout.labels(), || Ok(None));
        let is_row = row.and_then(|row| layout.read(&row)).is_ok();
        if is_row {
            let text = excerpt(&comment.text);
            self.note(comment.number, &format!("took {text}, and lines like it, for comments; to read one, quote its first cell"));
        }
        is_row
    }

    fn note_headings(&self, preamble: &Preamble<'_>, header: &ColumnNames, domain: Domain) {
        for Record { line, .. } in &preamble.headings {
            // A mistyped point has the width of a header too, but it has digits.
            let is_names = domain.coordinates.is_some() && !line.text.contains(char::is_numeric);
            if !(Some(line.number) == header.line && (header.is_sure || is_names)) {
                self.note(line.number, &format!("took {} for a heading", excerpt(&line.text)));
            }
        }
    }

    /// Notes what only the flags can settle about the first row.
    fn note_doubts(&mut self, row: &Record, header: &ColumnNames, preamble: &Preamble<'_>) {
        let next = self.peek(row.delimiter);
        let is_fraction = |cell: &String| number(cell).is_some_and(|number| number.fract() != 0.0);
        if header.line.is_none() && are_numbered(row.texts()) && next.iter().any(is_fraction) {
            let text = excerpt(&row.line.text);
            let advice =
                "if it is a header, as pandas writes one, give --header, and if not, --no-header";
            self.note(row.line.number, &format!("took {text} for numbers; {advice}"));
        }
        let comment = preamble.comments.iter().find(|comment| Some(comment.number) == header.line);
        let is_only_row = next.is_empty() && row.width() > 1 && row.delimiter == Delimiter::Space;
        if let Some(comment) = comment.filter(|_| is_only_row) {
            let text = excerpt(&comment.text);
            self.note(
                comment.number,
                &format!("took {text} for the header; if it is not, give --no-header"),
            );
        }
    }

    /// Notes if the first row is labelled as a summary and the next is too. They are then points, with none to sum up.
    fn note_summary_labels(&mut self, first: &Record) {
        let next = self.peek(first.delimiter);
        if is_summary(first.texts())
            && (next.is_empty() || is_summary(next.iter().map(String::as_str)))
        {
            self.has_summary_labels = true;
            let text = excerpt(&first.line.text);
            self.note(
                first.line.number,
                &format!("took {text} for a point, though its label names a summary"),
            );
        }
    }

    /// The numbers in a row. A summary has none, and gets a note.
    fn numbers(&self, row: &Record, layout: &RowLayout) -> Result<Vec<f64>> {
        if self.has_summary_labels || !is_summary(row.texts()) {
            return layout.read(row);
        }
        let text = excerpt(&row.line.text);
        self.note(
            row.line.number,
            &format!("left out {text} as a summary row; if it is a point, change its label"),
        );
        Ok(Vec::new())
    }

    /// Ends a file that has no row.
    fn end_empty(&mut self, preamble: &Preamble<'_>, domain: Domain) -> Result<()> {
        let header = preamble.firm_header().or(domain.coordinates.and(preamble.headings.last()));
        let is_unexplained =
            |last: &&Record| header.is_none_or(|header| header.line.number < last.line.number);
        if let Some(Record { line, .. }) = preamble.headings.last().filter(is_unexplained) {
            self.blamed = Some(line.number);
            bail!("{} is not a number, and no radius follows", excerpt(&line.text));
        }
        let what = if domain.coordinates.is_some() { "points" } else { "radii" };
        (self.note)(format!("{} has no {what}", self.name));
        Ok(())
    }
}

impl<R: BufRead> TextRows<R> {
    pub fn new(name: String, input: R, flags: Reading, domain: Domain, note: fn(String)) -> Self {
        let source = TextFile {
            name,
            lines: Lines::new(input),
            splitter: Splitter::new(),
            blamed: None,
            has_summary_labels: false,
            note,
        };
        Self { source, flags, domain, state: State::Unread, pending: Vec::new().into_iter() }
    }

    /// Reads up to the first row, and gives its numbers.
    fn first_row(&mut self) -> Result<Option<Vec<f64>>> {
        let Self { source, flags, domain, .. } = self;
        let wanted =
            WantedColumns { flag: flags.column.as_deref(), coordinates: domain.coordinates };
        source.lines.sample()?;
        let dialect = Dialect::of(&mut source.lines.ahead, flags, wanted, &mut source.splitter);

        let mut preamble = Preamble::new(flags, wanted);
        let row = loop {
            let labels = preamble.labels(dialect.delimiter, &mut source.splitter);
            let Some(record) = source.record(dialect, labels, |line| preamble.add_comment(line))?
            else {
                return source.end_empty(&preamble, *domain).map(|()| None);
            };
            let next = source.peek(dialect.delimiter);
            if let Some(row) = preamble.offer(record, &next, &mut source.splitter)? {
                break row;
            }
        };

        let header = preamble.header(&row, &mut source.splitter);
        let layout = RowLayout::new(&row, &header.names, wanted, dialect, *domain)?;
        source.note_headings(&preamble, &header, *domain);
        if !flags.no_header {
            source.note_doubts(&row, &header, &preamble);
        }
        let mut under_header =
            preamble.comments.iter().filter(|line| Some(line.number) > header.line);
        let warned = under_header.any(|comment| source.note_if_row(comment, dialect, &layout));

        source.note_summary_labels(&row);
        let numbers = source.numbers(&row, &layout)?;
        self.state = State::Rows { dialect, layout, warned };
        Ok(Some(numbers))
    }

    fn next_row(&mut self) -> Result<Option<Vec<f64>>> {
        let (dialect, layout, warned) = match &mut self.state {
            State::Unread => return self.first_row(),
            State::Ended => return Ok(None),
            State::Rows { dialect, layout, warned } => (*dialect, layout, warned),
        };
        let mut comment = None;
        let row = self.source.record(dialect, layout.labels(), |line| comment = Some(line))?;
        *warned =
            *warned || comment.is_some_and(|line| self.source.note_if_row(&line, dialect, layout));
        row.map(|row| layout.check_goes_on().and_then(|()| self.source.numbers(&row, layout)))
            .transpose()
    }
}

impl<R: BufRead> Iterator for TextRows<R> {
    type Item = Result<f64>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.pending.len() == 0 {
            let row = self.next_row().with_context(|| {
                let TextFile { name, blamed, lines, .. } = &self.source;
                format!("{name}, line {}", blamed.unwrap_or(lines.number))
            });
            match row {
                Ok(Some(numbers)) => self.pending = numbers.into_iter(),
                end => {
                    self.state = State::Ended;
                    return end.err().map(Err);
                }
            }
        }
        self.pending.next().map(Ok)
    }
}
