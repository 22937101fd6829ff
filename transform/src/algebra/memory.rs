//! Large allocations, which fail with an error where the usual ones would abort.

use std::sync::Mutex;

use bytemuck::Zeroable;
use ndarray::{Array, Array4, Dimension, IntoDimension};

use crate::error::Error;

/// What the small allocations of one thread may come to, with the allocator's own reserve.
const SLACK: usize = 96 << 20;

/// The most that a [`Spare`] holds on to.
const MAX_SPARE: usize = 64 << 20;

pub(crate) fn zero_array<T: Zeroable, D: IntoDimension>(
    shape: D,
) -> Result<Array<T, D::Dim>, Error> {
    let shape = shape.into_dimension();
    Array::from_shape_vec(shape.clone(), gpsf_numeric::zeros(shape.size())?).map_err(Error::failed)
}

/// Fails unless `bytes` could be had, with room to spare for the work that goes with them.
pub(crate) fn check_room(bytes: usize) -> Result<(), Error> {
    if bytes < SLACK / 8 {
        return Ok(());
    }
    Ok(gpsf_numeric::check_room(bytes + SLACK * rayon::current_num_threads().min(4))?)
}

/// Keeps an array between calls, since fresh pages cost a fault each. It never waits: a call that finds it busy makes its own.
#[derive(Default)]
pub(crate) struct Spare<T>(Mutex<Option<Array4<T>>>);

impl<T> Spare<T> {
    pub fn take(&self) -> Option<Array4<T>> {
        self.0.try_lock().ok()?.take()
    }

    pub fn keep(&self, array: Array4<T>) {
        if array.len() * size_of::<T>() <= MAX_SPARE
            && let Ok(mut slot) = self.0.try_lock()
        {
            *slot = Some(array);
        }
    }
}
