//! Where `|ν|` falls off with `n` and `N`, from closed forms.

use std::f64::consts::{LN_2, PI};

use gpsf_runtime::internal::{Key, MAX_COUNT, max_order};
use libm::{acos, lgamma, log};

use crate::grid::selection::Keep;

/// About how many functions have `|ν|` near 1: the area of the family's phase space.
pub(crate) fn plunge(key: Key) -> f64 {
    let (c, a) = (key.bandlimit, key.zernike().a.clamp(0.0, key.bandlimit));
    (((c - a) * (c + a)).sqrt() - a * acos(a / c)) / PI
}

/// A ceiling on `ln|ν|`: its limit for small `c`, since `Φ(1)²`, which is the rate of growth of
/// `ln|ν|²` with `ln c`, is largest there. A weight only makes `|ν|` smaller.
pub(crate) fn ln_nu_ceiling(key: Key, index: usize) -> f64 {
    let key = Key { weight: 0.0, ..key };
    let (a, s, n) = (key.zernike().a, key.zernike().s(index), index as f64);
    (s + 1.0) * (log(key.bandlimit) - LN_2) + lgamma(n + 1.0) + lgamma(n + a + 1.0)
        - lgamma(s + 1.0)
        - lgamma(s + 2.0)
}

/// The length of the leading part of `0..end` on which `holds` is true.
pub(crate) fn leading<E>(
    end: usize,
    mut holds: impl FnMut(usize) -> Result<bool, E>,
) -> Result<usize, E> {
    let (mut low, mut high) = (0, end);
    while low < high {
        let middle = low + (high - low) / 2;
        if holds(middle)? { low = middle + 1 } else { high = middle }
    }
    Ok(low)
}

fn leading_above(end: usize, min_nu: f64, ln_nu: impl Fn(usize) -> f64) -> usize {
    let Ok(len) = leading(end, |at| Ok::<_, std::convert::Infallible>(ln_nu(at) >= log(min_nu)));
    len
}

/// A ceiling on the number of functions kept.
pub(crate) fn count(key: Key, keep: Keep) -> usize {
    match keep {
        Keep::Count(count) => count,
        Keep::MinNu(min_nu) => leading_above(MAX_COUNT, min_nu, |index| ln_nu_ceiling(key, index)),
    }
}

/// About how many orders reach `min_nu`, and rather more than fewer.
pub(crate) fn order_count(basis: Key, min_nu: f64) -> usize {
    let ln_nu = |order| ln_nu_ceiling(Key { order, ..basis }, 0);
    leading_above(max_order(basis.dimension) + 1, min_nu, ln_nu)
}
