//! The oracle's values, as `tests/make_fixtures.py` writes them.

use std::collections::BTreeMap;

use gpsf_numeric::{Scaled, Wide};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::harness::tables::Case;

#[derive(Deserialize)]
pub struct Fixture {
    pub case: Case,
    pub chi: f64,
    pub eigenvalues: BTreeMap<String, Eigenvalue>,
    /// The first and last `k` with `|h_k| ≥ 1e-16`.
    pub band: [usize; 2],
    /// Some `(k, h_k)`.
    pub h: Vec<(usize, f64)>,
    /// `[r, Φ, Φ′, φ]`.
    pub points: Vec<[f64; 4]>,
}

#[derive(Deserialize)]
pub struct Eigenvalue {
    pub nearest: f64,
    pub log10: f64,
    #[cfg(feature = "cli")]
    pub text: String,
}

/// `mantissa · 2^exponent`.
#[derive(Clone, Copy, Deserialize)]
pub struct Exact(f64, pub i64);

impl Exact {
    pub fn scaled(self) -> Scaled {
        Wide { mantissa: self.0, exponent: self.1 }.into()
    }

    /// The error of `ours`, over `size`.
    pub fn error(self, ours: Scaled, size: Self) -> f64 {
        ((ours + -self.scaled()) / size.scaled()).to_f64().abs()
    }
}

/// Committed JSON lines, or those in the file that an environment variable names.
pub fn load<T: DeserializeOwned>(committed: &str, variable: &str) -> Vec<T> {
    let text = std::env::var_os(variable)
        .map_or(committed.into(), |path| std::fs::read_to_string(path).unwrap());
    let fixtures = Vec::from_iter(text.lines().map(|line| serde_json::from_str(line).unwrap()));
    assert!(!fixtures.is_empty());
    fixtures
}

pub fn fixtures() -> Vec<Fixture> {
    load(include_str!("../../fixtures/oracle.jsonl"), "GPSF_FIXTURES")
}
