//! The two precisions of a fit, and the panel that each has.

use bytemuck::{Pod, Zeroable};
use gpsf_numeric::Real;

/// The arithmetic of a [`Piecewise`](crate::Piecewise) or a [`Stencil`](crate::Stencil): `f64` or `f32`.
/// It cannot be implemented for other types.
pub trait Precision: Real {
    /// Coefficients from the constant up.
    #[doc(hidden)]
    type Panel: Pod + Send + Sync;
}

/// Degree 7, in a cache line.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Septic([f64; 8]);

/// Degree 3, which SIMD can load and transpose within its 128-bit blocks.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(16))]
pub struct Cubic([f32; 4]);

impl Precision for f64 {
    type Panel = Septic;
}

impl Precision for f32 {
    type Panel = Cubic;
}

/// The most coefficients in a panel.
pub(crate) const MAX_TERMS: usize = 8;

/// The coefficients in a panel.
pub(crate) const fn terms<T: Precision>() -> usize {
    size_of::<T::Panel>() / size_of::<T>()
}

/// The numbers in a panel.
#[inline(always)]
pub fn coefficients<T: Precision>(panel: &T::Panel) -> &[T] {
    bytemuck::cast_slice(core::slice::from_ref(panel))
}
