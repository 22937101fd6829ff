//! The list of the bases and their families.
#![allow(missing_docs, reason = "the specification describes every field")]

use bytemuck::try_cast_slice;
use rkyv::{Archive, Serialize, with::InlineAsBox};

use crate::format::block::{Block, Function, Step};
use crate::format::container::{Extent, checked};

/// The bases at fixed bandlimits and their families.
#[derive(Archive, Serialize)]
pub struct Index<'a> {
    /// Sorted by `(μ, D, c)`.
    #[rkyv(with = InlineAsBox)]
    pub bases: &'a [BasisEntry],
    /// The families of each basis in turn, sorted by `N`.
    #[rkyv(with = InlineAsBox)]
    pub families: &'a [FamilyEntry],
}

/// One `(μ, D, c)`.
#[derive(Archive, Serialize, Clone, Copy, Debug)]
pub struct BasisEntry {
    pub bandlimit: f64,
    /// Every stored family holds all its functions with `|ν|` at least this; 0 if cut by a count.
    pub min_nu: f64,
    pub dimension: u32,
    pub flags: u32,
    pub first_family: u32,
    pub family_count: u32,
}

impl BasisEntry {
    /// The flag that says that no order which reaches `min_nu` was left out.
    pub const EVERY_ORDER: u32 = 1;
    /// The flag that says that the coefficients of each family end with a leakage for each function.
    pub const LEAKAGE: u32 = 2;
    /// The flags from this bit up hold `2μ`.
    pub const WEIGHT_SHIFT: u32 = 16;
}

impl ArchivedBasisEntry {
    /// `μ`.
    pub fn weight(&self) -> f64 {
        f64::from(self.flags.to_native() >> BasisEntry::WEIGHT_SHIFT) / 2.0
    }
}

/// One `(D, c, N)`: where its [`Block`] lies, and the length of each array in it.
#[derive(Archive, Serialize, Clone, Copy, Debug)]
pub struct FamilyEntry {
    pub offset: u64,
    pub order: u32,
    pub checksum: u32,
    pub coefficient_count: u32,
    pub function_count: u32,
    pub step_count: u32,
    pub plain_steps: u32,
}

impl ArchivedFamilyEntry {
    fn array_sizes(&self) -> [u64; 4] {
        let steps = u64::from(self.step_count.to_native());
        [
            u64::from(self.coefficient_count.to_native()) * size_of::<f64>() as u64,
            u64::from(self.function_count.to_native()) * size_of::<Function>() as u64,
            steps * size_of::<Step>() as u64,
            steps.div_ceil(Step::RUN as u64) * size_of::<f64>() as u64,
        ]
    }

    pub(crate) fn extent(&self) -> Extent {
        Extent { offset: self.offset.to_native(), length: self.array_sizes().iter().sum() }
    }

    /// Its block, given the bytes of its extent and the flags of its basis. `None` if that is damaged.
    pub(crate) fn block<'a>(&self, bytes: &'a [u8], flags: u32) -> Option<Block<'a>> {
        let mut rest = checked(bytes, self.checksum.to_native())?;
        let [coefficients, functions, steps, exponents] =
            self.array_sizes().map(|size| rest.split_off(..size as usize));

        let words: &[f64] = try_cast_slice(coefficients?).ok()?;
        let has_leakage = flags & BasisEntry::LEAKAGE != 0;
        let extra = if has_leakage { self.function_count.to_native() as usize } else { 0 };
        let (coefficients, leakages) = words.split_at(words.len().checked_sub(extra)?);
        let block = Block {
            coefficients,
            leakages,
            functions: try_cast_slice(functions?).ok()?,
            steps: try_cast_slice(steps?).ok()?,
            exponents: try_cast_slice(exponents?).ok()?,
            plain_steps: self.plain_steps.to_native() as usize,
        };
        block.is_sound().then_some(block)
    }
}
