//! The functions of one angular order in a span.

use crate::function::owned_block::OwnedBlock;

/// The functions of one `N`. Their coefficients are a matrix with a row for each `n` and a column for each harmonic.
pub struct SpanOrder {
    /// `N`.
    pub order: usize,
    /// The radial functions.
    pub solved: OwnedBlock,
    /// How many those are.
    pub count: usize,
    /// How many harmonics each has.
    pub harmonics: usize,
    /// Where they start among all.
    pub start: usize,
}

impl SpanOrder {
    /// How many coefficients they have.
    #[expect(clippy::len_without_is_empty, reason = "an order is never empty")]
    pub fn len(&self) -> usize {
        self.count * self.harmonics
    }
}
