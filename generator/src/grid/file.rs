//! Grids written as TOML.

use std::collections::BTreeMap;
use std::io::Read;
use std::ops::RangeInclusive;
use std::path::Path;

use gpsf_runtime::internal::MAX_COUNT;
use toml::de::{DeTable, DeValue};

use crate::error::Error;
use crate::grid::notation::{ListOf, parse_bandlimit, parse_range, parse_weight, parse_whole};
use crate::grid::selection::Grid;
use crate::grid::settings::{Fault, GridOptions, OptionName};

/// Far more than any list of bandlimits needs. A table given by mistake is not read whole.
const MAX_FILE_SIZE: u64 = 1 << 20;

/// The setting that a key names. Keys are spelt as the command line's flags are.
fn name_of(key: &str) -> Option<OptionName> {
    match key {
        "D" | "dimension" => Some(OptionName::Dimension),
        "c" | "bandlimit" => Some(OptionName::Bandlimit),
        "bandlimit_range" | "bandlimit-range" => Some(OptionName::BandlimitRange),
        "weight" => Some(OptionName::Weight),
        "N" | "order" => Some(OptionName::Order),
        "min_nu" | "min-nu" => Some(OptionName::MinNu),
        "count" => Some(OptionName::Count),
        _ => None,
    }
}

/// One `key = value`.
struct Entry<'a> {
    key: &'a str,
    line: usize,
    value: &'a DeValue<'a>,
}

impl Entry<'_> {
    fn blame(&self, message: impl std::fmt::Display) -> Error {
        Error::Invalid(format!("line {}, key `{}`: {message}", self.line, self.key))
    }

    /// Each item as a flag would spell it. One value stands for a list of one.
    fn words(&self) -> Result<Vec<String>, Error> {
        let word =
            |value: &DeValue<'_>| match value {
                DeValue::String(text) => Ok(text.to_string()),
                DeValue::Float(number) => Ok(number.as_str().to_owned()),
                DeValue::Integer(number) => i128::from_str_radix(number.as_str(), number.radix())
                    .map(|number| number.to_string())
                    .map_err(|error| self.blame(error)),
                _ => Err(self
                    .blame(format!("expected a number or a string, found {}", value.type_str()))),
            };
        match self.value {
            DeValue::Array(items) if items.is_empty() => Err(self.blame("the list is empty")),
            DeValue::Array(items) => items.iter().map(|item| word(item.get_ref())).collect(),
            value => Ok(vec![word(value)?]),
        }
    }

    /// One number an item: "2,5" may be a decimal comma, so it is not taken for a list.
    fn numbers(&self, parse: fn(&str) -> Result<f64, Error>) -> Result<Vec<f64>, Error> {
        self.words()?.iter().map(|word| parse(word).map_err(|e| self.blame(e))).collect()
    }

    /// `"1:60"`, or a list of the two ends.
    fn range(&self) -> Result<RangeInclusive<f64>, Error> {
        parse_range(&self.words()?.join(":")).map_err(|error| self.blame(error))
    }

    /// Reads the value, and puts the line and the key on any error.
    fn read<T>(&self, parse: impl FnOnce(&str) -> Result<T, Error>) -> Result<T, Error> {
        parse(&self.words()?.join(",")).map_err(|error| self.blame(error))
    }
}

fn number(text: &str) -> Result<f64, Error> {
    text.trim().parse().map_err(|_| Error::Invalid(format!("expected a number, found {text:?}")))
}

/// The line of a byte in the text.
type LineAt<'a> = dyn Fn(usize) -> usize + 'a;

/// The entries of the file, or of its table `[range]`.
struct Entries<'a> {
    settings: BTreeMap<OptionName, Entry<'a>>,
    range_table: Option<Entry<'a>>,
}

impl<'a> Entries<'a> {
    fn new(table: &'a DeTable<'a>, line_at: &LineAt<'_>) -> Result<Self, Error> {
        let mut entries = Self { settings: BTreeMap::new(), range_table: None };
        for (key, value) in table {
            let line = line_at(key.span().start);
            let entry = Entry { key: key.get_ref(), line, value: value.get_ref() };
            if entry.key == "range" {
                entries.range_table = Some(entry);
                continue;
            }
            let name = name_of(entry.key).ok_or_else(|| {
                entry.blame(
                    "unknown key; the keys are D, c, bandlimit_range, N, min_nu, count and weight",
                )
            })?;
            if let Some(Entry { key, line, .. }) = entries.settings.get(&name) {
                return Err(entry.blame(format!(
                    "`{key}` on line {line} sets the same thing; remove one of them"
                )));
            }
            entries.settings.insert(name, entry);
        }
        Ok(entries)
    }

    fn grid(&self, line_at: &LineAt<'_>) -> Result<Grid, Error> {
        let Some(entry) = &self.range_table else { return self.own_grid() };
        let table = match entry.value {
            DeValue::Table(table) if !self.settings.contains_key(&OptionName::BandlimitRange) => {
                table
            }
            _ => return Err(entry.blame("give either a table [range] or a bandlimit_range")),
        };
        let ranged = Entries::new(table, line_at)?.grid(line_at)?;
        if ranged.low.is_none() {
            return Err(entry.blame("it must have a bandlimit_range, and no c"));
        }
        if self.settings.is_empty() {
            return Ok(ranged);
        }
        Ok(Grid { beside: Some(Box::new(ranged)), ..self.own_grid()? })
    }

    /// The grid of the settings alone.
    fn own_grid(&self) -> Result<Grid, Error> {
        let missing = |key, example| {
            Error::Invalid(format!("key `{key}` is missing; add a line such as {key} = {example}"))
        };
        if !self.settings.contains_key(&OptionName::Dimension) {
            return Err(missing("D", "[2, 3]"));
        }
        self.read()?.resolve().map_err(|Fault { name, error }| match self.settings.get(&name) {
            Some(entry) => entry.blame(error),
            None => missing("c", r#"[10, "20pi"]"#),
        })
    }

    fn read(&self) -> Result<GridOptions, Error> {
        let mut settings = GridOptions::default();
        for (name, entry) in &self.settings {
            match name {
                OptionName::Dimension => {
                    settings.dimensions = entry.read(ListOf::Dimensions.parser())?
                }
                OptionName::Bandlimit => {
                    settings.bandlimits = Some(entry.numbers(parse_bandlimit)?)
                }
                OptionName::Weight => settings.weights = Some(entry.numbers(parse_weight)?),
                OptionName::BandlimitRange => settings.bandlimit_range = Some(entry.range()?),
                OptionName::Order => settings.orders = Some(entry.read(ListOf::Orders.parser())?),
                OptionName::MinNu => settings.min_nu = Some(entry.read(number)?),
                OptionName::Count => {
                    settings.count =
                        Some(entry.read(|text| parse_whole(text, "count", 1..=MAX_COUNT))?)
                }
            }
        }
        Ok(settings)
    }
}

impl Grid {
    /// Reads a grid from TOML. `D` is required, and `c` or a `bandlimit_range` such as `"1:60"`, or both. The
    /// rest are as the `with_` methods. A table `[range]` gives a range its own `D`, `N`, `weight` and `count` or `min_nu`.
    ///
    /// ```
    /// let grid = gpsf_generator::Grid::from_toml(r#"
    ///     D = [2, 3]
    ///     c = [10, "20pi"]
    ///     N = "0-20"
    ///     min_nu = 1e-12    # or: count = 40
    /// "#)?;
    /// # Ok::<(), gpsf_generator::Error>(())
    /// ```
    pub fn from_toml(text: &str) -> Result<Self, Error> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let line_at = |offset| text.bytes().take(offset).filter(|&b| b == b'\n').count() + 1;
        let table = DeTable::parse(text).map_err(|error| {
            let line = line_at(error.span().map_or(0, |span| span.start));
            let source: String =
                text.lines().nth(line - 1).unwrap_or("").chars().take(60).collect();
            let hint = if source.contains("pi") { "; a multiple of pi needs quotes" } else { "" };
            Error::Invalid(format!("line {line}, `{}`: {}{hint}", source.trim(), error.message()))
        })?;

        Entries::new(table.get_ref(), &line_at)?.grid(&line_at)
    }

    /// Reads a grid from a file, as [`Grid::from_toml`] does.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let blame = |message: String| Error::Invalid(format!("{}: {message}", path.display()));
        let mut bytes = Vec::new();
        std::fs::File::open(path)
            .and_then(|file| file.take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes))
            .map_err(Error::io(path))?;
        match str::from_utf8(&bytes) {
            Ok(text) if bytes.len() as u64 <= MAX_FILE_SIZE => {
                Self::from_toml(text).map_err(|error| blame(error.to_string()))
            }
            _ => Err(blame(
                "not a grid file; a grid file is TOML text in UTF-8, of at most 1 MiB".into(),
            )),
        }
    }
}
