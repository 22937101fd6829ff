//! How lists and bandlimits are written, in flags and in grid files alike.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use gpsf_runtime::internal::limits::{MAX_COUNT, MAX_DIMENSION, MAX_ORDER};

use crate::error::Error;
use crate::grid::limits::{check_bandlimit, check_range, past_limit};

/// Reads a list of `D`, such as `1-3,8`.
pub fn parse_dimensions(text: &str) -> Result<Vec<usize>, Error> {
    parse_list(text, "D", 1..=MAX_DIMENSION)
}

/// Reads a list of `N`.
pub fn parse_orders(text: &str) -> Result<Vec<usize>, Error> {
    parse_list(text, "N", 0..=MAX_ORDER)
}

/// Reads a list of `n`.
pub fn parse_indices(text: &str) -> Result<Vec<usize>, Error> {
    parse_list(text, "n", 0..=MAX_COUNT - 1)
}

/// Keeps the order given, and drops repeats. A range is held to `limits` before it is expanded.
fn parse_list(text: &str, name: &str, limits: RangeInclusive<usize>) -> Result<Vec<usize>, Error> {
    let mut seen = vec![false; limits.end() + 1];
    let mut list = Vec::new();
    for item in text.split(',').map(str::trim) {
        let is_whole = |word: &str| !word.is_empty() && word.bytes().all(|b| b.is_ascii_digit());
        let outside = |word| {
            let limit = format!("from {} to {}", limits.start(), limits.end());
            past_limit(format!("{name}={word}"), &limit)
        };
        let number = |word| match str::trim(word) {
            word if is_whole(word) => {
                word.parse().ok().filter(|n| limits.contains(n)).ok_or_else(|| outside(word))
            }
            _ if item.strip_prefix('-').is_some_and(is_whole) => Err(outside(item)),
            _ => Err(Error::Invalid(format!(
                "{name}={item:?} is not a whole number or a range; write a list such as 1,2,5-9"
            ))),
        };
        let (first, last) = item.split_once('-').unwrap_or((item, item));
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

/// Reads a range of bandlimits, such as `1:60` or `pi:20pi`.
pub fn parse_range(text: &str) -> Result<RangeInclusive<f64>, Error> {
    let (low, high) = text.split_once(':').ok_or_else(|| {
        Error::Invalid(format!("{text:?} is not a range of bandlimits; write one such as 1:60"))
    })?;
    check_range(parse_bandlimit(low)?..=parse_bandlimit(high)?)
}
