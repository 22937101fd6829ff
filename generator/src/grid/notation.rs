//! How lists and bandlimits are written, in flags and in grid files alike.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use gpsf_runtime::internal::{Classic, MAX_COUNT, MAX_DIMENSION, MAX_ORDER, MAX_WEIGHT};

use crate::error::Error;
use crate::grid::limits::{check_bandlimit, check_range, check_weight, outside};

/// A parameter that takes a list of whole numbers.
#[derive(Clone, Copy)]
pub enum ListOf {
    /// `D`.
    Dimensions,
    /// `N`.
    Orders,
    /// `n`.
    Indices,
    /// The classic `j`.
    Classic,
}

impl ListOf {
    /// What reads such a list, as in `1-3,8`.
    pub fn parser(self) -> impl Fn(&str) -> Result<Vec<usize>, Error> + Copy {
        move |text| match self {
            Self::Dimensions => parse_list(text, "D", 1..=MAX_DIMENSION),
            Self::Orders => parse_list(text, "N", 0..=MAX_ORDER),
            Self::Indices => parse_list(text, "n", 0..=MAX_COUNT - 1),
            Self::Classic => parse_list(text, "j", 0..=Classic::MAX),
        }
    }
}

/// Reads one whole number. Only a negative one is held to `limits` here: the rest is checked where it is used.
pub fn parse_whole(text: &str, name: &str, limits: RangeInclusive<usize>) -> Result<usize, Error> {
    match whole(text) {
        Some(number) if (0.0..=f64::from(u32::MAX)).contains(&number) => Ok(number as usize),
        Some(_) => Err(outside(name, text.trim(), &limits)),
        None => Err(Error::Invalid(format!("expected a whole number, found {text:?}"))),
    }
}

/// `2`, `2.0` and `2e0` are the same, since programs that write grids often have only floats.
fn whole(word: &str) -> Option<f64> {
    word.trim().parse().ok().filter(|number: &f64| number.fract() == 0.0)
}

/// Keeps the order given, and drops repeats. A range is held to `limits` before it is expanded.
fn parse_list(text: &str, name: &str, limits: RangeInclusive<usize>) -> Result<Vec<usize>, Error> {
    let mut seen = vec![false; limits.end() + 1];
    let mut list = Vec::new();
    for item in text.split(',').map(str::trim) {
        // A range's dash is not a sign, and not part of an exponent.
        let is_one_number = item.parse::<f64>().is_ok();
        let number = |word: &str| match whole(word) {
            Some(number) if number >= 0.0 && limits.contains(&(number as usize)) => {
                Ok(number as usize)
            }
            Some(_) => Err(outside(name, word.trim(), &limits)),
            None => Err(Error::Invalid(format!(
                "{name}={item:?} is not a whole number or a range; write a list such as 1,2,5-9"
            ))),
        };
        let (first, last) = item.split_once('-').filter(|_| !is_one_number).unwrap_or((item, item));
        let (first, last) = (number(first)?, number(last)?);
        if first > last {
            return Err(Error::Invalid(format!(
                "{name}={item} runs backwards; write {last}-{first}"
            )));
        }
        list.extend((first..=last).filter(|&n| !std::mem::replace(&mut seen[n], true)));
    }
    Ok(list)
}

/// Reads a number, or a multiple of π: `20pi`, `20*pi` and `20π` are the f64 product `20.0 * PI`.
pub fn parse_bandlimit(text: &str) -> Result<f64, Error> {
    let lower = text.trim().to_ascii_lowercase();
    let value = match lower.strip_suffix("pi").or(lower.strip_suffix('π')).map(str::trim_end) {
        Some("") => Ok(PI),
        Some(factor) => {
            factor.strip_suffix('*').unwrap_or(factor).trim().parse().map(|x: f64| x * PI)
        }
        None => lower.parse(),
    };
    check_bandlimit(value.map_err(|_| {
        Error::Invalid(format!(
            "c={text:?} is not a bandlimit; write one such as 10, 2.5e3 or 20pi"
        ))
    })?)
}

/// Reads the exponent `μ` of a weight.
pub fn parse_weight(text: &str) -> Result<f64, Error> {
    let malformed = |_| {
        Error::Invalid(format!(
            "weight={text:?} is not a number; write a multiple of 0.5 from 0 to {MAX_WEIGHT}"
        ))
    };
    check_weight(text.trim().parse().map_err(malformed)?)
}

/// Reads a range of bandlimits, such as `1:60` or `pi:20pi`.
pub fn parse_range(text: &str) -> Result<RangeInclusive<f64>, Error> {
    let (low, high) = text.split_once(':').ok_or_else(|| {
        Error::Invalid(format!("{text:?} is not a range of bandlimits; write one such as 1:60"))
    })?;
    check_range(parse_bandlimit(low)?..=parse_bandlimit(high)?)
}
