//! Numbers as text that reads back to the same bits.

use std::fmt;

use gpsf_numeric::{Double, Scaled};

/// One cell of output.
#[derive(Clone, Copy)]
pub enum Number {
    Whole(u64),
    Real(f64),
    /// Too small for a normal f64. As text it keeps its digits and its exponent.
    Tiny(Scaled),
}

impl Number {
    /// A measured error, to the two digits that mean something.
    pub fn estimate(x: f64) -> Self {
        Self::Real(format!("{x:.1e}").parse().unwrap_or(x))
    }

    pub fn to_f64(self) -> f64 {
        match self {
            Self::Whole(x) => x as f64,
            Self::Real(x) => x,
            Self::Tiny(x) => x.to_f64(),
        }
    }
}

impl From<usize> for Number {
    fn from(x: usize) -> Self {
        Self::Whole(x as u64)
    }
}

impl From<f64> for Number {
    fn from(x: f64) -> Self {
        Self::Real(x)
    }
}

impl From<Scaled> for Number {
    fn from(x: Scaled) -> Self {
        let plain = x.to_f64();
        if plain.abs() < f64::MIN_POSITIVE && x.mantissa.hi != 0.0 {
            Self::Tiny(x)
        } else {
            Self::Real(plain + 0.0)
        }
    }
}

/// Seventeen digits of a number below 1.
fn scientific(x: Scaled) -> String {
    // About 25 digits as an integer, so that formatting them is the only rounding that counts.
    let power = 24 - x.log10().floor() as i64;
    let Double { hi, lo } = (x * Scaled::from(10.0).pow(power as u64)).plain();
    let text = format!("{:.16e}", hi as i128 + lo.round() as i128);
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    format!("{digits}e{}", exponent.parse::<i64>().unwrap_or(0) - power)
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Whole(x) => write!(f, "{x}"),
            Self::Real(x) => f.write_str(ryu::Buffer::new().format(x)),
            Self::Tiny(x) => match scientific(x) {
                text if text.parse() == Ok(x.to_f64()) => f.write_str(&text),
                // Halfway between two subnormals, the digits may round the other way.
                _ => write!(f, "{:e}", x.to_f64()),
            },
        }
    }
}
