//! The names of the columns, from a line of text above the rows.
//!
//! Such a line need not have the delimiter of the rows, and a name may hold spaces, as `r (mm)` does. So it is cut in
//! every plausible way, and only the cuts that give a name for each cell of a row are kept.

use clap::ValueEnum;

use crate::input::columns::without_units;
use crate::input::flags::Delimiter;
use crate::input::text::cells::{is_data, number};
use crate::input::text::record::{Record, Splitter};

/// For [`Splitter::texts`]: whether no cell of the line is a text label, or any may be.
pub const NO_LABELS: usize = 0;
pub const ALL_LABELS: usize = usize::MAX;

/// The ways to cut `text` into names for the cells of `row`, the likeliest first.
pub fn cuts(text: &str, row: &Record, splitter: &mut Splitter) -> Vec<Vec<String>> {
    let delimiters = [&row.delimiter].into_iter().chain(Delimiter::value_variants());
    let mut cuts = Vec::new();
    for &delimiter in delimiters {
        // Between spaces, the unit in `r (mm)` would count as a column.
        let bare = if delimiter == Delimiter::Space { without_units(text) } else { text.into() };
        for (text, labels) in [(text, NO_LABELS), (text, ALL_LABELS), (&bare, NO_LABELS)] {
            let names = splitter.texts(text, delimiter, labels);
            cuts.extend(fitted_to(row, names, text, delimiter));
        }
    }
    cuts
}

/// `names`, which `text` gave at `delimiter`, if they fit `row`.
fn fitted_to(
    row: &Record,
    mut names: Vec<String>,
    text: &str,
    delimiter: Delimiter,
) -> Option<Vec<String>> {
    // A row may end before its header does, but only a real delimiter can show that.
    let is_delimited_alike = delimiter == row.delimiter && delimiter != Delimiter::Space;
    if is_delimited_alike && names.len() >= row.width() {
        return Some(names);
    }

    while names.last().is_some_and(String::is_empty) {
        names.pop();
    }
    // R quotes its names and its row labels, and gives the column of labels no name.
    let is_from_r =
        names.len() + 1 == row.width() && text.starts_with('"') && row.cells[0].is_quoted;
    if is_from_r {
        names.insert(0, String::new());
    }
    (names.len() == row.width()).then_some(names)
}

/// The parts of a line between semicolons, tabs or commas. Spaces do not count, since they part the words of a title.
pub fn phrases(text: &str) -> impl Iterator<Item = &str> {
    text.split([';', '\t', ',']).map(|cell| cell.trim().trim_matches('"'))
}

/// Whether these are the names that pandas gives to columns that have none: 0, 1, 2 and so on.
pub fn are_numbered<'a>(mut names: impl Iterator<Item = &'a str>) -> bool {
    names.next() == Some("0") && names.zip(1..).all(|(name, at)| name == at.to_string())
}

/// Whether `record` is a header such as `,0,1` or `id,0,1`, which pandas writes above labelled rows. `next` is the line
/// below it, and is empty at the end of the file.
pub fn is_pandas_header(record: &Record, next: &[String]) -> bool {
    let heads_the_labels = match (record.text(0), next.first()) {
        ("", label) => label.is_none_or(|label| !label.is_empty()),
        // Otherwise it could be a row with a label of text.
        (name, label) => !is_data(name) && label.is_some_and(|label| number(label).is_some()),
    };
    let is_as_wide = next.is_empty() || next.len() == record.cells.len();
    heads_the_labels && is_as_wide && are_numbered(record.texts().skip(1))
}
