//! Rows of numbers under named columns, in each output format, written as they come.

use std::io::{self, BufWriter, IsTerminal, Write};

use anyhow::{Context, Result, bail};
use clap::ValueEnum;

use crate::messages::{note, usage};
use crate::output::destination::Destination;
use crate::output::flags::{Format, OutputFlags};
use crate::output::npy::{self, NpyMatrix};
use crate::output::number::Number;

/// An aligned table fits its columns to this many cells. A longer one gets room for any f64.
const FITTED_CELLS: usize = 1 << 16;
const LONGEST_F64: usize = "-1.2345678901234567e-308".len();

enum Encoder {
    /// Cells held back, header first, until the widths are known.
    Table {
        cells: Vec<String>,
        widths: Option<Vec<usize>>,
    },
    Csv,
    Json,
    Npy {
        matrix: NpyMatrix,
        underflow: bool,
    },
}

/// Nothing is written before the first row, and a file appears only at [`Sheet::finish`].
pub struct Sheet {
    output: BufWriter<Destination>,
    name: String,
    columns: Vec<String>,
    rows: u64,
    encoder: Encoder,
}

impl Sheet {
    pub fn new(
        flags: &OutputFlags,
        columns: impl IntoIterator<Item = impl Into<String>>,
    ) -> Result<Self> {
        let path = flags.output.as_deref().filter(|path| path.as_os_str() != "-");
        let on_terminal = path.is_none() && io::stdout().is_terminal();
        let by_extension = || Format::from_str(path?.extension()?.to_str()?, true).ok();
        let default = if on_terminal { Format::Table } else { Format::Csv };
        let columns: Vec<String> = columns.into_iter().map(Into::into).collect();
        let format = flags.format.or_else(by_extension).unwrap_or(default);
        if format == Format::Npy && on_terminal {
            bail!(usage("npy is binary; send it to a file with -o, or to a pipe"));
        }

        let name = path.map_or("stdout".into(), |path| path.display().to_string());
        let cannot = || format!("cannot write {name}");
        let destination = Destination::open(path).with_context(cannot)?;
        let mut output = BufWriter::with_capacity(1 << 16, destination);
        let encoder = match format {
            Format::Table => Encoder::Table { cells: columns.clone(), widths: None },
            Format::Csv => Encoder::Csv,
            Format::Json => Encoder::Json,
            Format::Npy => {
                let matrix = NpyMatrix::start(&mut output).with_context(cannot)?;
                Encoder::Npy { matrix, underflow: false }
            }
        };
        Ok(Self { output, name, columns, rows: 0, encoder })
    }

    /// Adds a row, which has a number for each column.
    pub fn row(&mut self, numbers: impl IntoIterator<Item = Number>) -> Result<()> {
        self.write_row(numbers.into_iter()).with_context(|| format!("cannot write {}", self.name))
    }

    /// Writes what is left, and gives a file its name.
    pub fn finish(mut self) -> Result<()> {
        self.write_end()
            .and_then(|()| self.output.into_inner().map_err(|error| error.into_error()))
            .and_then(Destination::commit)
            .with_context(|| format!("cannot write {}", self.name))
    }

    fn write_row(&mut self, numbers: impl Iterator<Item = Number>) -> io::Result<()> {
        let (output, first) = (&mut self.output, self.rows == 0);
        self.rows += 1;
        match &mut self.encoder {
            Encoder::Table { cells, widths } => {
                cells.extend(numbers.map(|number| number.to_string()));
                if widths.is_none() && cells.len() > FITTED_CELLS {
                    *widths = Some(fit(cells, self.columns.len(), LONGEST_F64));
                }
                widths.as_ref().map_or(Ok(()), |widths| write_aligned(output, cells, widths))
            }
            Encoder::Csv => {
                if first {
                    writeln!(output, "{}", self.columns.join(","))?;
                }
                for (at, number) in numbers.enumerate() {
                    write!(output, "{}{number}", if at == 0 { "" } else { "," })?;
                }
                writeln!(output)
            }
            Encoder::Json => {
                let mut before = if first { "[\n{" } else { ",\n{" };
                for (column, number) in self.columns.iter().zip(numbers) {
                    if number.to_f64().is_finite() {
                        write!(output, "{before}\"{column}\": {number}")?;
                    } else {
                        write!(output, "{before}\"{column}\": null")?;
                    }
                    before = ", ";
                }
                write!(output, "}}")
            }
            Encoder::Npy { matrix, underflow } => numbers.into_iter().try_for_each(|number| {
                *underflow |= matches!(number, Number::Tiny(_));
                matrix.push(output, number.to_f64())
            }),
        }
    }

    fn write_end(&mut self) -> io::Result<()> {
        let (output, empty) = (&mut self.output, self.rows == 0);
        match &mut self.encoder {
            Encoder::Table { cells, .. } => {
                let widths = fit(cells, self.columns.len(), 0);
                write_aligned(output, cells, &widths)
            }
            Encoder::Csv if empty => writeln!(output, "{}", self.columns.join(",")),
            Encoder::Csv => Ok(()),
            Encoder::Json => writeln!(output, "{}", if empty { "[]" } else { "\n]" }),
            Encoder::Npy { matrix, underflow } => {
                if *underflow {
                    note(
                        "some values underflow f64; a text format keeps their digits and exponents",
                    );
                }
                matrix.finish(output, &npy::header(self.rows, self.columns.len()))
            }
        }
    }
}

/// The width of each column: that of its longest cell, with room for a sign, and at least `least`.
fn fit(cells: &[String], columns: usize, least: usize) -> Vec<usize> {
    let width = |cell: &String| cell.trim_start_matches('-').len() + 1;
    (0..columns)
        .map(|at| cells.iter().skip(at).step_by(columns).map(width).fold(least, usize::max))
        .collect()
}

/// Writes and clears whole rows of cells, with their first digits in line.
fn write_aligned(
    output: &mut impl Write,
    cells: &mut Vec<String>,
    widths: &[usize],
) -> io::Result<()> {
    for row in cells.chunks(widths.len()) {
        let padded = row.iter().zip(widths).map(|(cell, &width)| {
            let sign = if cell.starts_with('-') { "" } else { " " };
            format!("{:width$} ", format!("{sign}{cell}"))
        });
        writeln!(output, "{}", padded.collect::<String>().trim_end())?;
    }
    cells.clear();
    Ok(())
}
