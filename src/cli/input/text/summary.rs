//! Recognises the rows in which a spreadsheet sums up the others.

use crate::input::text::cells::is_data;

/// Words that name a total, also after the name of a group, as in "Grand Total".
const TOTALS: [&str; 10] = [
    "total",
    "totals",
    "subtotal",
    "sub-total",
    "sum",
    "gesamt",
    "summe",
    "somme",
    "suma",
    "totale",
];
/// Words that name another statistic.
const STATISTICS: [&str; 21] = [
    "mean",
    "average",
    "avg",
    "median",
    "min",
    "minimum",
    "max",
    "maximum",
    "count",
    "std",
    "stdev",
    "stddev",
    "sd",
    "variance",
    "overall",
    "summary",
    "mittelwert",
    "durchschnitt",
    "moyenne",
    "promedio",
    "media",
];

/// Whether the first label among the cells of a row names a summary, as "Total:", "Mean (m)" and "Sum of r" do.
pub fn is_summary<'a>(cells: impl IntoIterator<Item = &'a str>) -> bool {
    let labels = cells.into_iter().skip_while(|cell| cell.is_empty() || is_data(cell));
    // Between spaces, each word of a label is a cell.
    let label = Vec::from_iter(labels.take_while(|cell| !cell.is_empty() && !is_data(cell)))
        .join(" ")
        .to_lowercase();
    let before_unit = label.split(['(', '[', ':', '=']).next().unwrap_or_default();
    let words =
        Vec::from_iter(before_unit.split_whitespace().map(|word| word.trim_matches(['.', '*'])));

    let names_one = |word: &&str| TOTALS.contains(word) || STATISTICS.contains(word);
    match words[..] {
        [word] | [word, "of" | "r" | "radius" | "value", ..] if names_one(&word) => true,
        ["standard" | "std", "deviation" | "dev"] => true,
        [first, .., last] => ["total", "totals"].contains(&first) || TOTALS.contains(&last),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::is_summary;

    #[test]
    fn a_summary_is_told_from_a_label_that_only_resembles_one() {
        for row in [
            "Total,0.75",
            ",TOTAL:,1",
            "0.5,mean",
            "Grand,Total,3",
            "Sum of r,1",
            "Avg. (m),1",
            "std dev,1",
        ] {
            assert!(is_summary(row.split(',')), "{row}");
        }
        for row in ["0.5", "a,0.5", "summit,0.5", "max planck,0.5", "a,0.5,mean", "total_2,0.5"] {
            assert!(!is_summary(row.split(',')), "{row}");
        }
    }
}
