//! Cuts a line of text into cells, and reads a cell as a number, as spreadsheets and Fortran write them.

/// What spreadsheets put in a cell that has no value. They are not comments.
const ERROR_CELLS: [&str; 7] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"];

/// The characters of `line` that are outside double quotes.
fn unquoted(line: &str) -> impl Iterator<Item = (usize, char)> {
    let mut quoted = false;
    line.char_indices().filter(move |&(_, c)| {
        quoted ^= c == '"';
        !quoted
    })
}

/// Whether `line` has `mark` outside quotes.
pub fn has(line: &str, mark: char) -> bool {
    line.contains(mark) && unquoted(line).any(|(_, c)| c == mark)
}

/// `line` without a `#` comment. MATLAB's `%` counts only at the start: after a number it is a percentage.
pub fn uncommented(line: &str) -> &str {
    let line = line.trim_start_matches('\u{feff}');
    let comment = |&(at, c): &(usize, char)| {
        c == '#' && !ERROR_CELLS.iter().any(|cell| line[at..].starts_with(cell))
    };
    match line.trim_start().starts_with('%') {
        true => "",
        false if line.contains('#') => {
            unquoted(line).find(comment).map_or(line, |(at, _)| &line[..at])
        }
        false => line,
    }
}

/// The cells of a line, without their quotes, and without empty ones at the end. They are parted by
/// semicolons if it has any, else by tabs, else by commas if `commas`, else by spaces.
pub fn split(line: &str, commas: bool) -> Vec<&str> {
    let marks = [';', '\t', ','];
    let mark =
        marks[..2 + usize::from(commas)].iter().copied().find(|&mark| has(line.trim_end(), mark));
    let ends = unquoted(line).filter(|&(_, c)| mark.map_or(c.is_whitespace(), |mark| c == mark));
    let (mut cells, mut start) = (Vec::new(), 0);
    for (at, c) in ends.chain([(line.len(), ' ')]) {
        let cell = line[start..at].trim();
        if mark.is_some() || !cell.is_empty() {
            cells.push(
                cell.strip_prefix('"')
                    .and_then(|cell| cell.strip_suffix('"'))
                    .unwrap_or(cell)
                    .trim(),
            );
        }
        start = at + c.len_utf8();
    }
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

/// The number in a cell. `comma` allows a decimal comma.
pub fn number(cell: &str, comma: bool) -> Option<f64> {
    let plain = |c| match c {
        'D' | 'd' => 'e',
        '\u{2212}' => '-',
        ',' if comma => '.',
        c => c,
    };
    cell.parse().or_else(|_| String::from_iter(cell.chars().map(plain)).parse()).ok()
}

/// Whether a cell is a number, a mistyped one, or a mark for a missing one: anything but a heading.
pub fn is_data(cell: &str) -> bool {
    cell.trim_start_matches(['+', '-', '\u{2212}', '.', ',', '"', '\'', '[', '('])
        .starts_with(|c: char| c.is_ascii_digit())
        || cell.parse::<f64>().is_ok()
        || cell.starts_with('#')
        || ["NA", "N/A"].iter().any(|mark| mark.eq_ignore_ascii_case(cell))
}
