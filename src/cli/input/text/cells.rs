//! What one cell holds.

/// What spreadsheets put in a cell that has no value. They are not comments.
const ERROR_CELLS: [&str; 7] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"];
/// What R and databases put there.
const MISSING: [&str; 5] = ["NA", "N/A", "<NA>", "NULL", "None"];

/// Whether `text` starts a `#` comment.
pub fn starts_comment(text: &str) -> bool {
    text.starts_with('#') && !ERROR_CELLS.iter().any(|cell| text.starts_with(cell))
}

/// The number in a cell that has a decimal point, or none.
pub fn number(cell: &str) -> Option<f64> {
    let plain = |c| match c {
        'D' | 'd' => 'e',
        '\u{2212}' => '-',
        c => c,
    };
    cell.parse().or_else(|_| String::from_iter(cell.chars().map(plain)).parse()).ok()
}

/// The same, where a comma may stand for the point.
pub fn number_with_comma(cell: &str) -> Option<f64> {
    cell.parse().ok().or_else(|| number(&cell.replace(',', ".")))
}

/// Whether a cell is a number, a mistyped one, or a mark for a missing one: anything but a heading.
pub fn is_data(cell: &str) -> bool {
    cell.trim_start_matches(['+', '-', '\u{2212}', '.', ',', '"', '\'', '[', '('])
        .starts_with(|c: char| c.is_ascii_digit())
        || cell.parse::<f64>().is_ok()
        || cell.starts_with('#')
        || MISSING.iter().any(|mark| mark.eq_ignore_ascii_case(cell))
}

/// The start of some text, for a message.
pub fn excerpt(text: &str) -> String {
    format!("{:?}", String::from_iter(text.trim().chars().take(40)))
}
