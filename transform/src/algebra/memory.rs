//! Large allocations, which fail with an error where the usual ones would abort.

use bytemuck::Zeroable;
use ndarray::{Array, Dimension, IntoDimension};

use crate::error::Error;

/// What the small allocations of one thread may come to, with the allocator's own reserve.
const SLACK: usize = 96 << 20;

pub(crate) fn zeroed<T: Zeroable>(len: usize) -> Result<Vec<T>, Error> {
    let bytes = len.saturating_mul(size_of::<T>());
    bytemuck::try_zeroed_vec(len).map_err(|()| Error::OutOfMemory { bytes })
}

pub(crate) fn zeros<T: Zeroable, D: IntoDimension>(shape: D) -> Result<Array<T, D::Dim>, Error> {
    let shape = shape.into_dimension();
    Array::from_shape_vec(shape.clone(), zeroed(shape.size())?).map_err(Error::failed)
}

/// Fails unless `bytes` could be had, with room to spare for the work that goes with them.
pub(crate) fn check_room(bytes: usize) -> Result<(), Error> {
    if bytes < SLACK / 8 {
        return Ok(());
    }
    let bytes = bytes + SLACK * rayon::current_num_threads().min(4);
    let mut probe = Vec::<u8>::new();
    probe.try_reserve_exact(bytes).map_err(|_| Error::OutOfMemory { bytes })?;
    // Otherwise the compiler may take the request out.
    std::hint::black_box(&mut probe);
    Ok(())
}
