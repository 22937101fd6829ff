//! Functions that were saved outside a table, as by Python's `pickle` or the C library.

use gpsf_runtime::internal::function::{OwnedBlock, Provenance};
use gpsf_runtime::internal::limits::MAX_COUNT;
use gpsf_runtime::internal::series::Key;

use crate::grid::limits::check_key;

/// Functions with consecutive `n`, as read from bytes that may be damaged.
#[allow(missing_docs, reason = "`OwnedBlock` has the same fields")]
pub struct SavedBlock<'a> {
    pub key: Key,
    pub provenance: Provenance,
    pub first_index: usize,
    pub plain_steps: usize,
    /// In the order of a table. They need no alignment.
    pub arrays: [&'a [u8]; 5],
}

fn words<T: bytemuck::Pod>(bytes: &[u8]) -> Vec<T> {
    bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned).collect()
}

impl SavedBlock<'_> {
    /// The functions, if there is at least one, and they are within the limits and safe to evaluate.
    pub fn restore(self) -> Option<OwnedBlock> {
        let Self { key, provenance, first_index, plain_steps, arrays } = self;
        if check_key(key).is_err() || first_index >= MAX_COUNT {
            return None;
        }
        let [coefficients, leakages, functions, steps, exponents] = arrays;
        let functions = words(functions);
        let block = OwnedBlock {
            key,
            provenance,
            indices: (first_index..first_index + functions.len()).collect(),
            coefficients: words(coefficients),
            leakages: words(leakages),
            functions,
            steps: words(steps),
            exponents: words(exponents),
            plain_steps,
        };
        (!block.is_empty() && block.block().is_sound()).then_some(block)
    }
}
