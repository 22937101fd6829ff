//! The functions that were used last, for callers who ask for one point at a time.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use pyo3::Python;

use crate::special::mode::{Mode, ModeKey};

/// The most functions that are kept.
pub const CAPACITY: usize = 128;
/// The most that their sizes may add up to. That is some tens of megabytes.
const TOTAL_SIZE: f64 = 1e5;

/// The newest is first. It is locked only by the holder of the GIL, and so never at a fork.
static RECENT: Mutex<VecDeque<Arc<Mode>>> = Mutex::new(VecDeque::new());

/// The function, if it is kept.
pub fn find(_: Python<'_>, key: ModeKey) -> Option<Arc<Mode>> {
    let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
    let position = recent.iter().position(|mode| mode.key == key)?;
    let mode = recent.remove(position)?;
    recent.push_front(mode.clone());
    Some(mode)
}

/// Keeps a function, in place of those that have gone unused for longest.
pub fn keep(_: Python<'_>, mode: Arc<Mode>) {
    let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
    recent.push_front(mode);
    let mut room = TOTAL_SIZE;
    let fitting = recent.iter().take(CAPACITY).take_while(|mode| {
        room -= mode.key.size();
        room >= 0.0
    });
    let len = fitting.count();
    recent.truncate(len);
}
