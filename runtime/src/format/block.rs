//! The arrays of one family.
#![allow(missing_docs, reason = "the specification describes every field")]

use bytemuck::{Pod, Zeroable};

/// One `(D, c, N, n)`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Function {
    /// `χ = chi[0] + chi[1]`, and `chi[0]` is the nearest f64.
    pub chi: [f64; 2],
    /// `γ = (gamma[0] + gamma[1]) · 2^gamma_exponent`.
    pub gamma: [f64; 2],
    /// `Φ(1)`, summed before `h` was rounded. Zero if the function is negligible in the layer.
    pub rim: f64,
    pub gamma_exponent: i32,
    /// Where its band starts among the block's coefficients.
    pub offset: u32,
    /// The `k` of the first stored coefficient.
    pub first: u32,
    pub len: u32,
    /// How many of them `Φ` and `φ` need. The rest matter only to derivatives.
    pub value_len: u32,
    /// Where `1 − r²` is below this, derivatives come from `rim` and not from `h`.
    pub rim_depth: f32,
}

impl Function {
    /// The `k` of the coefficients that values, or derivatives, need.
    #[inline(always)]
    pub(crate) fn terms(&self, derivative: bool) -> core::ops::Range<usize> {
        let first = self.first as usize;
        first..first + if derivative { self.len } else { self.value_len } as usize
    }
}

/// The constants of term `k` of the Clenshaw sum.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Step {
    /// The factor of `h_k`, over the power of two of its run.
    pub scale: f64,
    /// The factors of `g` and of `p`, anchored at the origin and then at the rim.
    pub factors: [[f64; 2]; 2],
}

impl Step {
    /// How many steps share one power of two.
    pub const RUN: usize = 32;
}

/// The arrays of a family, in the order in which they are stored.
#[derive(Clone, Copy)]
pub struct Block<'a> {
    pub coefficients: &'a [f64],
    /// `log₂(1 − |ν|²)` of each function, or empty.
    pub leakages: &'a [f64],
    pub functions: &'a [Function],
    pub steps: &'a [Step],
    /// The power of two of each run of steps.
    pub exponents: &'a [f64],
    /// A sum of at most this many terms stays inside the range of f64.
    pub plain_steps: usize,
}

impl<'a> Block<'a> {
    /// Whether every function lies inside the arrays.
    pub fn is_sound(&self) -> bool {
        let sound = |f: &Function| {
            let end = |start: u32| u64::from(start) + u64::from(f.len);
            (1..=f.len).contains(&f.value_len)
                && end(f.offset) <= self.coefficients.len() as u64
                && end(f.first) <= self.steps.len() as u64
        };
        self.functions.iter().all(sound)
            && self.exponents.len() == self.steps.len().div_ceil(Step::RUN)
    }

    /// The steps that the values of its functions, or their derivatives, need.
    #[inline(always)]
    pub(crate) fn steps_needed(&self, derivative: bool) -> &'a [Step] {
        let ends = self.functions.iter().map(|function| function.terms(derivative).end);
        &self.steps[..ends.max().unwrap_or(0)]
    }

    /// Its bytes, array by array.
    pub fn arrays(&self) -> [&'a [u8]; 5] {
        [
            bytemuck::cast_slice(self.coefficients),
            bytemuck::cast_slice(self.leakages),
            bytemuck::cast_slice(self.functions),
            bytemuck::cast_slice(self.steps),
            bytemuck::cast_slice(self.exponents),
        ]
    }
}
