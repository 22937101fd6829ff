//! The step that makes analysis and synthesis each other's transpose.

/// One entry of the matrix from `source` to `target`, or with `SYNTHESIS`, of its transpose.
#[inline(always)]
pub(crate) fn couple<const SYNTHESIS: bool>(source: &mut f64, entry: f64, target: &mut f64) {
    if SYNTHESIS { *source += entry * *target } else { *target += entry * *source }
}
