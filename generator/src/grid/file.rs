//! Grids written as TOML.

use std::io::Read;
use std::path::Path;

use toml::de::{DeTable, DeValue};

use crate::error::Error;
use crate::grid::notation::{parse_bandlimit, parse_dimensions, parse_orders, parse_range};
use crate::grid::selection::Grid;

/// The spellings of each key: the names of the command line's flags.
const KEYS: [&[&str]; 7] = [
    &["D", "dimension"],
    &["c", "bandlimit"],
    &["N", "order"],
    &["min_nu", "min-nu"],
    &["count"],
    &["bandlimit_range", "bandlimit-range"],
    &["range"],
];
/// Far more than any list of bandlimits needs. A table given by mistake is not read whole.
const MAX_FILE_SIZE: u64 = 1 << 20;

/// One `key = value`.
struct Setting<'a> {
    key: &'a str,
    line: usize,
    value: &'a DeValue<'a>,
}

impl Setting<'_> {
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

    /// One bandlimit an item: "2,5" may be a decimal comma, so it is not taken for a list.
    fn bandlimits(&self) -> Result<Vec<f64>, Error> {
        self.words()?.iter().map(|word| parse_bandlimit(word).map_err(|e| self.blame(e))).collect()
    }

    /// Reads the value, and puts the line and the key on any error.
    fn read<T>(&self, parse: impl FnOnce(&str) -> Result<T, Error>) -> Result<T, Error> {
        parse(&self.words()?.join(",")).map_err(|error| self.blame(error))
    }
}

fn number<T: std::str::FromStr>(text: &str, kind: &str) -> Result<T, Error> {
    text.trim().parse().map_err(|_| Error::Invalid(format!("expected {kind}, found {text:?}")))
}

impl Grid {
    /// Reads a grid from TOML. `D` is required, and `c` or a `bandlimit_range` such as `"1:60"`, or both. The
    /// rest are as the `with_` methods. A table `[range]` gives a range its own `D`, `N` and `count` or `min_nu`.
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

        Self::from_table(table.get_ref(), &line_at)
    }

    fn from_table(table: &DeTable<'_>, line_at: &dyn Fn(usize) -> usize) -> Result<Self, Error> {
        let mut settings = [const { None }; KEYS.len()];
        for (key, value) in table {
            let setting = Setting {
                key: key.get_ref(),
                line: line_at(key.span().start),
                value: value.get_ref(),
            };
            let Some(slot) = KEYS.iter().position(|names| names.contains(&setting.key)) else {
                return Err(setting.blame(
                    "unknown key; the keys are D, c, bandlimit_range, N, min_nu and count",
                ));
            };
            if let Some(Setting { key, line, .. }) = &settings[slot] {
                return Err(
                    setting.blame(format!("`{key}` on line {line} says the same; keep one"))
                );
            }
            settings[slot] = Some(setting);
        }

        let [dimensions, bandlimits, orders, min_nu, count, span, range] = settings;
        let missing = |key, example| {
            Error::Invalid(format!("key `{key}` is missing; add a line such as {key} = {example}"))
        };
        let beside = match &range {
            Some(range @ Setting { value: DeValue::Table(table), .. }) if span.is_none() => {
                let grid = Self::from_table(table, line_at)?;
                grid.low.ok_or_else(|| range.blame("it must have a bandlimit_range, and no c"))?;
                Some(grid)
            }
            Some(range) => {
                return Err(range.blame("give either a table [range] or a bandlimit_range"));
            }
            None => None,
        };
        if let (Some(grid), 1) = (&beside, table.len()) {
            return Ok(grid.clone());
        }
        let dimensions =
            dimensions.ok_or_else(|| missing("D", "[2, 3]"))?.read(parse_dimensions)?;
        let select = |mut grid: Self| {
            if let Some(orders) = &orders {
                grid = orders.read(|text| grid.with_orders(parse_orders(text)?))?;
            }
            match (&min_nu, &count) {
                (Some(_), Some(count)) => Err(count.blame("give either count or min_nu, not both")),
                (Some(min_nu), None) => {
                    min_nu.read(|text| grid.with_min_nu(number(text, "a number")?))
                }
                (None, Some(count)) => {
                    count.read(|text| grid.with_count(number(text, "a whole number")?))
                }
                (None, None) => Ok(grid),
            }
        };
        let over_range = |span: Setting<'_>| {
            let range = parse_range(&span.words()?.join(":")).map_err(|error| span.blame(error))?;
            select(Self::over_range(dimensions.clone(), range)?)
        };
        match (bandlimits, span.map(over_range).transpose()?) {
            (Some(bandlimits), ranged) => {
                let grid = select(Self::new(dimensions, bandlimits.bandlimits()?)?)?;
                Ok(Self { beside: ranged.or(beside).map(Box::new), ..grid })
            }
            (None, ranged) => ranged.ok_or_else(|| missing("c", r#"[10, "20pi"]"#)),
        }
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
            _ => Err(blame("not a grid file, which is TOML in UTF-8, of at most 1 MiB".into())),
        }
    }
}
