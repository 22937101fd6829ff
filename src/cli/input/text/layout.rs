//! What the first row settles for all: which cells to read, and how many a row may have.

use anyhow::{Result, anyhow, bail};

use crate::input::columns::{WantedColumns, has_row_labels};
use crate::input::domain::Domain;
use crate::input::flags::{Decimal, Delimiter};
use crate::input::text::cells::{excerpt, number_with_comma};
use crate::input::text::dialect::Dialect;
use crate::input::text::record::Record;

/// Which cells of a row are read.
enum Take {
    Radius(usize),
    Point(Vec<usize>),
    Every,
    /// Every cell, but only because the file seems to be a single row.
    OnlyRow,
}

pub struct RowLayout {
    take: Take,
    /// The most cells of a row, unless a flag chose the column of the radii.
    width: Option<usize>,
    dialect: Dialect,
    domain: Domain,
}

/// Whether the commas of a row could be decimal marks.
fn may_have_decimal_commas(row: &Record) -> bool {
    row.delimiter == Delimiter::Comma
        && row.width() > 1
        && !row.texts().any(|cell| cell.contains('.'))
}

fn take_radii(row: &Record, names: &[String], wanted: WantedColumns<'_>) -> Result<Take> {
    if wanted.flag == Some("all") {
        return Ok(Take::Every);
    }
    if let Some(at) = wanted.radius(names)? {
        return Ok(Take::Radius(at));
    }
    let filled = row.texts().filter(|cell| !cell.is_empty()).count();
    let named = names.iter().filter(|name| !name.is_empty()).count();
    if has_row_labels(names) && named == 1 {
        Ok(Take::Radius(1))
    } else if filled == 2 && row.width() == 2 && may_have_decimal_commas(row) {
        let line = excerpt(&row.line.text);
        bail!("{line} may be one number or two columns; give --decimal comma, or a --column")
    } else if filled <= 1 && named <= 1 {
        Ok(Take::Radius(row.width().saturating_sub(1)))
    } else if names.is_empty() {
        Ok(Take::OnlyRow)
    } else {
        bail!("{} columns, and none named r; choose one, as with --column 1", names.len())
    }
}

impl RowLayout {
    /// That of a file whose first row is `row`, under these names.
    pub fn new(
        row: &Record,
        names: &[String],
        wanted: WantedColumns<'_>,
        dialect: Dialect,
        domain: Domain,
    ) -> Result<Self> {
        let named_width =
            names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
        let width = row.width().max(named_width).max(1);
        let take = match domain.coordinates {
            None => take_radii(row, names, wanted)?,
            Some(dimension) => match wanted.point(dimension, width, &names[..named_width]) {
                Err(error) if may_have_decimal_commas(row) => {
                    bail!("{error}; for a decimal comma, give --decimal comma")
                }
                columns => Take::Point(columns?),
            },
        };
        let is_free = wanted.flag.is_some() && domain.coordinates.is_none();
        Ok(Self { take, width: (!is_free).then_some(width), dialect, domain })
    }

    /// How many cells of a row come before the last that is read.
    pub fn labels(&self) -> usize {
        match &self.take {
            Take::Radius(at) => *at,
            Take::Point(columns) => columns.iter().copied().max().unwrap_or(0),
            _ => 0,
        }
    }

    /// Fails unless there may be a row after the first.
    pub fn check_goes_on(&self) -> Result<()> {
        if matches!(self.take, Take::OnlyRow) {
            bail!(
                "several columns and several rows; choose a column, as with --column 1, or take every number with --column all"
            );
        }
        Ok(())
    }

    /// The radii in a row, or the coordinates of its point.
    pub fn read(&self, row: &Record) -> Result<Vec<f64>> {
        // In a file of one column, a tab in front is only an indent.
        let is_indented = self.width == Some(1) && row.delimiter == Delimiter::Tab;
        let indent =
            row.texts().position(|cell| !cell.is_empty()).filter(|_| is_indented).unwrap_or(0);
        self.check_width(row, row.width() - indent)?;

        let radius = |at| self.domain.radius(self.number(row, indent + at)?);
        let every = || (0..(row.width() - indent).max(1)).map(radius).collect::<Result<_>>();
        match &self.take {
            Take::Radius(at) => Ok(vec![radius(*at)?]),
            Take::Every => every(),
            Take::OnlyRow => every().map_err(|error| {
                anyhow!("{error}; if only one column has radii, choose it, as with --column 1")
            }),
            Take::Point(columns) => {
                let point: Vec<_> = columns
                    .iter()
                    .map(|&at| self.number(row, indent + at))
                    .collect::<Result<_>>()?;
                self.domain.point(&point).map(|()| point)
            }
        }
    }

    fn check_width(&self, row: &Record, cells: usize) -> Result<()> {
        let Some(width) = self.width else { return Ok(()) };
        let is_point = matches!(self.take, Take::Point(_));
        // Between spaces, an empty cell would move those after it.
        let least = if row.delimiter == Delimiter::Space { width } else { self.labels() + 1 };
        if cells > width || is_point && row.cells.len() < least {
            let hint = match row.line.text.contains(',') {
                _ if is_point => "every row the same columns",
                true => "--decimal comma, or a --column",
                false => "a --column",
            };
            let line = excerpt(&row.line.text);
            bail!("{line} has {cells} cells, and the first row had {width}; give {hint}");
        }
        Ok(())
    }

    fn number(&self, row: &Record, at: usize) -> Result<f64> {
        let Some(cell) = row.cells.get(at).filter(|cell| !cell.text.is_empty()) else {
            bail!("{} has nothing in column {}", excerpt(&row.line.text), at + 1);
        };
        self.dialect.number(cell).ok_or_else(|| {
            let hint = if self.dialect.decimal == Decimal::Point
                && number_with_comma(&cell.text).is_some()
            {
                "; for a decimal comma, give --decimal comma"
            } else if cell.text.contains([';', '\t', ',']) {
                "; if it is several cells, give --delimiter"
            } else {
                ""
            };
            anyhow!("{} is not a number{hint}", excerpt(&cell.text))
        })
    }
}
