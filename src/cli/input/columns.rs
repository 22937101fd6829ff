//! Which columns of a file are meant: those that `--column` gives, or those that are named as radii or as axes.

use anyhow::{Result, bail};

const RADII: [&str; 3] = ["r", "radius", "radii"];

/// `text` without what it has in brackets, such as the unit in `r (mm)`.
pub fn without_units(text: &str) -> String {
    let mut depth = 0usize;
    let is_outside = |&c: &char| {
        let before = depth;
        match c {
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        before == 0 && depth == 0
    };
    String::from_iter(text.chars().filter(is_outside)).trim().into()
}

/// The place among the axes of a column named `x`, `y` or `z`, or `x0`, `x1` and so on.
fn axis(name: &str) -> Option<usize> {
    let name = without_units(name).to_lowercase();
    let numbered = || name.strip_prefix('x')?.parse().ok();
    ["x", "y", "z"].iter().position(|axis| *axis == name).or_else(numbered)
}

fn position(word: &str) -> Option<usize> {
    word.parse::<usize>().ok()?.checked_sub(1)
}

/// The one column that `is_named`, if any.
fn only(names: &[String], is_named: impl Fn(&str) -> bool) -> Result<Option<usize>> {
    let mut found = (0..names.len()).filter(|&at| is_named(&names[at]));
    match (found.next(), found.next()) {
        (Some(first), Some(second)) => bail!(
            "columns {} and {} are named {:?} and {:?}; choose by number, with --column",
            first + 1,
            second + 1,
            names[first],
            names[second]
        ),
        (first, _) => Ok(first),
    }
}

/// The column that a word of `--column` gives: by its number, its name, or its name without a unit.
fn look_up(word: &str, names: &[String]) -> Result<Option<usize>> {
    if let Some(at) = position(word) {
        return Ok(Some(at));
    }
    match only(names, |name| name == word)? {
        None => only(names, |name| without_units(name) == word),
        exact => Ok(exact),
    }
}

/// What a command wants of a file.
#[derive(Clone, Copy)]
pub struct WantedColumns<'a> {
    /// `--column`.
    pub flag: Option<&'a str>,
    /// How many coordinates a point has. `None` for radii.
    pub coordinates: Option<usize>,
}

impl<'a> WantedColumns<'a> {
    fn words(self) -> Vec<&'a str> {
        match (self.flag, self.coordinates) {
            (Some(list), Some(_)) => list.split(',').map(str::trim).collect(),
            (flag, _) => flag.into_iter().collect(),
        }
    }

    /// Whether a cell of a header is the name of a wanted column.
    pub fn is_named(self, name: &str) -> bool {
        let plain = without_units(name);
        let is_word = |word: &&str| position(word).is_none() && (*word == name || *word == plain);
        match (self.flag, self.coordinates) {
            (Some(_), _) => self.words().iter().any(is_word),
            (None, Some(_)) => axis(name).is_some(),
            (None, None) => RADII.contains(&&*plain.to_lowercase()),
        }
    }

    /// Every column that may be wanted, under a header with these names.
    pub fn candidates(self, names: &[String]) -> Vec<usize> {
        let named = (0..names.len()).filter(|&at| self.is_named(&names[at]));
        self.words().into_iter().filter_map(position).chain(named).collect()
    }

    /// The column of the radii, if the flag or a name gives one.
    pub fn radius(self, names: &[String]) -> Result<Option<usize>> {
        let Some(word) = self.flag else { return only(names, |name| self.is_named(name)) };
        match look_up(word, names)? {
            None => bail!("no column {word:?}; give its name in the header, or its number from 1"),
            found => Ok(found),
        }
    }

    /// Where the coordinates of a point are in a row of `width` cells.
    pub fn point(self, dimension: usize, width: usize, names: &[String]) -> Result<Vec<usize>> {
        if self.flag.is_some() {
            let found = self.words().into_iter().map(|word| look_up(word, names));
            return match found.collect::<Result<Option<Vec<_>>>>()? {
                Some(found) if found.len() == dimension && found.iter().all(|&at| at < width) => {
                    Ok(found)
                }
                _ => bail!(
                    "--column must list {dimension} of the {width} columns, by their names or by their numbers from 1"
                ),
            };
        }

        let mut axes = self.candidates(names);
        for &at in &axes {
            only(names, |name| axis(name) == axis(&names[at]))?;
        }
        axes.sort_by_key(|&at| axis(&names[at]));
        let first = usize::from(has_row_labels(names));
        if axes.len() == dimension {
            Ok(axes)
        } else if first + dimension == width {
            Ok((first..width).collect())
        } else {
            let hint = if width >= dimension { "; choose them with --column" } else { "" };
            let (width, beside) =
                (width - first, if first > 0 { " beside the labels" } else { "" });
            bail!(
                "there are {width} columns{beside}, and a point in D={dimension} has {dimension}{hint}"
            )
        }
    }
}

/// Whether the first column alone has no name, as pandas and R write the labels of rows.
pub fn has_row_labels(names: &[String]) -> bool {
    matches!(names, [first, rest @ ..] if first.is_empty() && !rest.is_empty() && !rest.contains(first))
}
