//! The functions that were used last, for callers who ask for one point or one kind at a time.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use gpsf_bindings::sweeps::{Modes, SweepKey};
use pyo3::Python;

/// The most entries that are kept.
const CAPACITY: usize = 128;
/// The most memory that they may hold.
const TOTAL_BYTES: f64 = 3e7;

/// The newest is first. It is locked only by the holder of the GIL, and so never at a fork.
static RECENT: Mutex<VecDeque<Arc<Modes>>> = Mutex::new(VecDeque::new());

/// These functions, if they are kept.
pub fn find(_: Python<'_>, key: SweepKey, indices: &[usize]) -> Option<Arc<Modes>> {
    let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
    let position = recent.iter().position(|modes| modes.key == key && modes.indices == indices)?;
    let modes = recent.remove(position)?;
    recent.push_front(modes.clone());
    Some(modes)
}

/// Whether entries of these sizes could all be kept.
pub fn has_room_for(bytes: impl ExactSizeIterator<Item = f64>) -> bool {
    bytes.len() <= CAPACITY && bytes.sum::<f64>() <= TOTAL_BYTES
}

/// Keeps some functions, in place of those that have gone unused for longest.
pub fn keep(_: Python<'_>, modes: Arc<Modes>) {
    let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
    recent.push_front(modes);
    let mut room = TOTAL_BYTES;
    let fitting = recent.iter().take(CAPACITY).take_while(|modes| {
        room -= modes.bytes;
        room >= 0.0
    });
    let len = fitting.count();
    recent.truncate(len);
}
