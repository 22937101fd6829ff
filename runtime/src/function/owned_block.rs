//! Some functions of one family, which own their arrays.

use alloc::vec::Vec;

use crate::format::block::{Block, Function, Step};
use crate::function::family::Family;
use crate::function::radial::{Provenance, Radial};
use crate::function::verdicts::Verdicts;
use crate::series::key::Key;

/// What the solver gives, and what a function is copied into to outlive its table. The arrays are those of a [`Block`].
#[derive(Clone)]
#[allow(missing_docs, reason = "`Block` describes the arrays")]
pub struct OwnedBlock {
    pub key: Key,
    pub provenance: Provenance,
    /// The `n` of each function.
    pub indices: Vec<usize>,
    pub coefficients: Vec<f64>,
    pub leakages: Vec<f64>,
    pub functions: Vec<Function>,
    pub steps: Vec<Step>,
    pub exponents: Vec<f64>,
    pub plain_steps: usize,
    /// One for each function.
    pub verdicts: Vec<Verdicts>,
}

impl OwnedBlock {
    /// With no function yet.
    pub fn new(key: Key, provenance: Provenance) -> Self {
        Self {
            key,
            provenance,
            indices: Vec::new(),
            coefficients: Vec::new(),
            leakages: Vec::new(),
            functions: Vec::new(),
            steps: Vec::new(),
            exponents: Vec::new(),
            plain_steps: 0,
            verdicts: Vec::new(),
        }
    }

    /// A copy of one function.
    pub fn of(phi: &Radial<'_>) -> Self {
        let mut block = Self::new(phi.key, phi.provenance);
        block.push_copy(phi);
        block
    }

    /// Adds a function's own data. The steps that it needs are the caller's to set.
    pub fn push(
        &mut self,
        index: usize,
        function: Function,
        band: &[f64],
        log2_leakage: Option<f64>,
    ) {
        let offset = self.functions.last().map_or(0, |last| last.offset + last.len);
        self.indices.push(index);
        self.verdicts.push(Verdicts::default());
        self.functions.push(Function { offset, ..function });
        self.coefficients.extend(band);
        self.leakages.extend(log2_leakage);
    }

    /// Adds a copy of a function of the same family, with the steps that it needs.
    pub fn push_copy(&mut self, phi: &Radial<'_>) {
        let h = phi.coefficients();
        self.push(phi.index(), *phi.function, h.values(), phi.log2_leakage);

        let steps = h.end_index().max(self.steps.len());
        self.steps.extend(&phi.constants.steps[self.steps.len()..steps]);
        self.exponents
            .extend(&phi.constants.exponents[self.exponents.len()..steps.div_ceil(Step::RUN)]);
        self.plain_steps = phi.constants.plain_steps;
    }

    /// Keeps only the first `len` functions, and gives back the memory of the rest.
    pub fn truncate(&mut self, len: usize) {
        self.indices.truncate(len);
        self.functions.truncate(len);
        self.leakages.truncate(len);
        self.verdicts.truncate(len);
        self.coefficients
            .truncate(self.functions.last().map_or(0, |last| (last.offset + last.len) as usize));
        self.coefficients.shrink_to_fit();
    }

    /// How many functions there are.
    pub fn len(&self) -> usize {
        self.functions.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.functions.is_empty()
    }

    /// The arrays, as a table stores them.
    #[inline]
    pub fn block(&self) -> Block<'_> {
        let Self { coefficients, leakages, functions, steps, exponents, plain_steps, .. } = self;
        Block { coefficients, leakages, functions, steps, exponents, plain_steps: *plain_steps }
    }

    /// A view in which a function is found by its position here, whatever its `n`.
    #[inline]
    pub fn family(&self) -> Family<'_> {
        let Self { key, provenance, ref indices, ref verdicts, .. } = *self;
        Family { key, block: self.block(), provenance, indices, verdicts }
    }

    /// The function at a position, which must be below the length.
    #[inline]
    pub fn radial(&self, position: usize) -> Radial<'_> {
        self.family().at(position)
    }

    /// The functions, in the order in which they were added.
    pub fn radials(&self) -> impl ExactSizeIterator<Item = Radial<'_>> {
        (0..self.len()).map(|position| self.radial(position))
    }
}
