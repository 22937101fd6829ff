//! The delimiter and the decimal mark of a file, decided once from its first lines.

use std::collections::VecDeque;

use clap::ValueEnum;

use crate::input::columns::WantedColumns;
use crate::input::flags::{Decimal, Delimiter, Reading};
use crate::input::text::cells::{number, number_with_comma};
use crate::input::text::lines::Line;
use crate::input::text::record::{Cell, Record, Splitter};

#[derive(Clone, Copy)]
pub struct Dialect {
    pub delimiter: Delimiter,
    /// In quotes, a comma is a decimal mark whatever this says.
    pub decimal: Decimal,
}

/// How well a delimiter fits a sample. Each field outweighs those after it.
///
/// Spaces never count for the first three, since they part titles, text cells and `1 000` too.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    /// It parts a header that names a wanted column, and a later row.
    is_named: bool,
    /// It parts the last row into nothing but numbers.
    is_numbers: bool,
    /// How many records at the end it parts into the same number of cells, with a number among them.
    even_records: usize,
    /// It parts a number from something else: in the last row, or anywhere.
    ends_in_a_number: bool,
    parts_a_number: bool,
}

/// The records of a sample, up to the first stray quote.
fn records(sample: &VecDeque<Line>, delimiter: Delimiter, splitter: &mut Splitter) -> Vec<Record> {
    let (mut lines, mut records) = (sample.iter().cloned(), Vec::new());
    while let Some(line) = lines.find(|line| !line.is_comment()) {
        let labels = if line.text.contains(" #") { 0 } else { usize::MAX };
        let Ok(record) = splitter.record(line, delimiter, labels, || Ok(lines.next())) else {
            break;
        };
        records.push(record);
    }
    records.retain(|record| !record.is_blank());
    records
}

impl Dialect {
    pub fn number(self, cell: &Cell) -> Option<f64> {
        match self.decimal {
            Decimal::Point if !cell.is_quoted => number(&cell.text),
            _ => number_with_comma(&cell.text),
        }
    }

    fn fit(self, records: &[Record], wanted: WantedColumns<'_>) -> Score {
        let Some(last) = records.last() else { return Score::default() };
        let is_parted = |record: &&Record| record.cells.len() > 1;
        let has_number =
            |record: &Record| record.cells.iter().any(|cell| self.number(cell).is_some());
        let is_header = |record: &&Record| {
            is_parted(record) && record.texts().any(|name| wanted.is_named(name))
        };
        let mut under_header = records.iter().skip_while(|record| !is_header(record)).skip(1);
        let is_even =
            |record: &&Record| is_parted(record) && record.cells.len() == last.cells.len();
        let even = Vec::from_iter(records.iter().rev().take_while(is_even));

        let is_spaced = self.delimiter == Delimiter::Space;
        let has_even_numbers = even.iter().any(|record| has_number(record));
        Score {
            is_named: !is_spaced && under_header.any(|row| is_parted(&row) && has_number(row)),
            is_numbers: !is_spaced && is_parted(&last) && self.is_numbers(&last.cells),
            even_records: if has_even_numbers && !is_spaced { even.len() } else { 0 },
            ends_in_a_number: is_parted(&last) && has_number(last),
            parts_a_number: records.iter().filter(is_parted).any(has_number),
        }
    }

    fn is_numbers(self, cells: &[Cell]) -> bool {
        cells.iter().all(|cell| cell.text.is_empty() || self.number(cell).is_some())
    }

    /// The delimiters that the decimal mark leaves.
    fn delimiters(decimal: Option<Decimal>) -> impl DoubleEndedIterator<Item = Delimiter> {
        let all = Delimiter::value_variants().iter().copied();
        all.filter(move |&delimiter| {
            delimiter != Delimiter::Comma || decimal != Some(Decimal::Comma)
        })
    }

    /// Takes the flags, else Excel's line `sep=;`, which is removed, else what fits the sample best.
    pub fn of(
        sample: &mut VecDeque<Line>,
        flags: &Reading,
        wanted: WantedColumns<'_>,
        splitter: &mut Splitter,
    ) -> Self {
        let is_declared = |delimiter: &Delimiter| {
            let declaration = format!("sep={}", delimiter.mark());
            sample.front().is_some_and(|line| line.text.trim_matches('"') == declaration)
        };
        let declared = Self::delimiters(None).find(is_declared);
        sample.drain(..usize::from(declared.is_some()));

        let delimiter = flags
            .delimiter
            .or(declared)
            .unwrap_or_else(|| Self::best(sample, flags, wanted, splitter));
        let usual = if delimiter == Delimiter::Semicolon { Decimal::Comma } else { Decimal::Point };
        Self { delimiter, decimal: flags.decimal.unwrap_or(usual) }
    }

    fn best(
        sample: &VecDeque<Line>,
        flags: &Reading,
        wanted: WantedColumns<'_>,
        splitter: &mut Splitter,
    ) -> Delimiter {
        let fit = |delimiter| {
            let is_likely = matches!(delimiter, Delimiter::Semicolon | Delimiter::Tab);
            let decimal =
                if is_likely { Decimal::Comma } else { flags.decimal.unwrap_or(Decimal::Point) };
            (
                Self { delimiter, decimal }.fit(&records(sample, delimiter, splitter), wanted),
                delimiter,
            )
        };
        // Of equals the last is taken, so the list is reversed.
        let fits = Self::delimiters(flags.decimal).rev().map(fit);
        match fits.max_by(|(one, _), (other, _)| one.cmp(other)) {
            Some((fit, Delimiter::Comma)) if !fit.is_named && has_semicolon_header(sample) => {
                Delimiter::Semicolon
            }
            Some((fit, delimiter)) if fit.parts_a_number => delimiter,
            _ => Delimiter::Space,
        }
    }

    /// A row of nothing but numbers may have a delimiter of its own, as when two files were joined.
    pub fn part_numbers(self, record: &mut Record, splitter: &mut Splitter) {
        if !matches!(&record.cells[..], [cell] if !cell.is_quoted && self.number(cell).is_none()) {
            return;
        }
        for delimiter in Self::delimiters(Some(self.decimal)) {
            let cells = splitter.cells(&record.line.text, delimiter, 0).ok().flatten();
            if let Some(cells) = cells.filter(|cells| cells.len() > 1 && self.is_numbers(cells)) {
                (record.cells, record.delimiter) = (cells, delimiter);
                return;
            }
        }
    }
}

/// Whether a semicolon in the header, over a row with no point, shows that commas are decimal marks.
fn has_semicolon_header(sample: &VecDeque<Line>) -> bool {
    let texts = Vec::from_iter(
        sample
            .iter()
            .filter(|line| !line.is_comment())
            .filter_map(|line| line.text.split('#').next()),
    );
    let first_row = texts.iter().position(|text| number_with_comma(text.trim()).is_some());
    first_row.is_some_and(|at| at > 0 && texts[at - 1].contains(';') && !texts[at].contains('.'))
}
