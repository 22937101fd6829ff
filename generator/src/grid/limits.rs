//! Holds each parameter to its limits, with a message that names them.

use std::fmt::Display;
use std::ops::RangeInclusive;

use gpsf_runtime::internal::{
    Classic, Key, MAX_BANDLIMIT, MAX_COUNT, MAX_DIMENSION, MAX_ORDER, MAX_WEIGHT, MIN_BANDLIMIT,
    is_min_nu, is_weight, max_order,
};

use crate::error::Error;

pub(crate) fn past_limit(what: String, limit: &str) -> Error {
    Error::Invalid(format!("{what} is outside the limits: it must be {limit}"))
}

/// The error for a whole number that is outside `limits`.
pub(crate) fn outside(name: &str, value: impl Display, limits: &RangeInclusive<usize>) -> Error {
    past_limit(format!("{name}={value}"), &format!("from {} to {}", limits.start(), limits.end()))
}

pub(crate) fn within(name: &str, n: usize, limits: RangeInclusive<usize>) -> Result<usize, Error> {
    if limits.contains(&n) { Ok(n) } else { Err(outside(name, n, &limits)) }
}

pub(crate) fn check_dimension(dimension: usize) -> Result<usize, Error> {
    within("D", dimension, 1..=MAX_DIMENSION)
}

pub(crate) fn check_bandlimit(bandlimit: f64) -> Result<f64, Error> {
    if !(MIN_BANDLIMIT..=MAX_BANDLIMIT).contains(&bandlimit) {
        let limit = format!("from {MIN_BANDLIMIT:e} to {MAX_BANDLIMIT}");
        return Err(past_limit(format!("c={bandlimit:?}"), &limit));
    }
    Ok(bandlimit)
}

/// `weight`, if it is one of the allowed values.
pub(crate) fn check_weight(weight: f64) -> Result<f64, Error> {
    if !is_weight(weight) {
        return Err(past_limit(
            format!("weight={weight:?}"),
            &format!("a multiple of 0.5 from 0 to {MAX_WEIGHT}"),
        ));
    }
    // The sum turns −0 into 0.
    Ok(weight + 0.0)
}

pub(crate) fn check_range(range: RangeInclusive<f64>) -> Result<RangeInclusive<f64>, Error> {
    match (check_bandlimit(*range.start())?, check_bandlimit(*range.end())?) {
        (low, high) if low * (1.0 + 1e-9) < high => Ok(range),
        (low, high) if low > high => {
            Err(Error::Invalid(format!("the range {low}:{high} is reversed; write {high}:{low}")))
        }
        (low, high) => Err(Error::Invalid(format!(
            "the range {low}:{high} is empty, or narrower than 1e-9 times c; for a single bandlimit, give c instead"
        ))),
    }
}

/// `order`, if it is within the limit for `dimension`.
pub(crate) fn check_order(dimension: usize, order: usize) -> Result<usize, Error> {
    if dimension == 1 && order > max_order(1) {
        let limit = "0 (even) or 1 (odd) for D=1, whose classic index is 2n + N";
        return Err(past_limit(format!("N={order}"), limit));
    }
    within("N", order, 0..=MAX_ORDER)
}

pub(crate) fn check_index(index: usize) -> Result<usize, Error> {
    within("n", index, 0..=MAX_COUNT - 1)
}

pub(crate) fn check_count(count: usize) -> Result<usize, Error> {
    within("count", count, 1..=MAX_COUNT)
}

pub(crate) fn check_min_nu(min_nu: f64) -> Result<f64, Error> {
    if !is_min_nu(min_nu) {
        return Err(past_limit(format!("min-nu={min_nu:?}"), "at least 1e-300 and below 1"));
    }
    Ok(min_nu)
}

/// The index `j = n − m` of the spheroidal function of order `m` and degree `n`, if it is within the limits.
pub fn check_spheroidal(m: usize, n: usize, bandlimit: f64) -> Result<Classic, Error> {
    let fault = if m as f64 > MAX_WEIGHT {
        format!("m={m} is past the limit of {MAX_WEIGHT}")
    } else if n < m {
        format!("n={n} is below m={m}; the degree must be at least the order")
    } else if n - m > Classic::MAX {
        format!("n={n} is past the limit of {}", Classic::MAX + m)
    } else if bandlimit > MAX_BANDLIMIT {
        format!("c={bandlimit} is past the limit of {MAX_BANDLIMIT}")
    } else if bandlimit >= 0.0 {
        return Ok(Classic(n - m));
    } else {
        format!("c={bandlimit:?} is outside the limits: it must be from 0 to {MAX_BANDLIMIT}")
    };
    Err(Error::Invalid(fault))
}

/// The classic function of index `j`, if that, its bandlimit and its weight are within the limits.
pub fn check_classic(j: f64, bandlimit: f64, weight: f64) -> Result<Classic, Error> {
    check_weight(weight)?;
    check_bandlimit(bandlimit)?;
    if !(0.0..=Classic::MAX as f64).contains(&j) {
        return Err(outside("j", j, &(0..=Classic::MAX)));
    } else if j.fract() != 0.0 {
        return Err(Error::Invalid(format!("j={j} is not a whole number")));
    }
    Ok(Classic(j as usize))
}

/// Fails unless `D`, `c`, `μ` and `N` are all within the limits.
pub fn check_key(key: Key) -> Result<(), Error> {
    check_dimension(key.dimension)?;
    check_bandlimit(key.bandlimit)?;
    check_weight(key.weight)?;
    check_order(key.dimension, key.order).map(drop)
}
