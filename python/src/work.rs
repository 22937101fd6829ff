//! Runs long work off the interpreter's thread, so that other threads go on and Ctrl-C is heard.
//!
//! All arithmetic goes through this file, which keeps it apart from the caller's floating-point environment. Another rounding
//! mode would spoil the results, and NumPy would warn of the flags that the solver raises along the way.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use gpsf_bindings::{Failure, Threads, in_default_float_mode};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::ThreadPool;

use crate::errors::raise;

const POLL: Duration = Duration::from_millis(20);

/// Runs work that is too brief to be worth releasing the GIL.
#[inline]
pub fn briefly<T>(work: impl FnOnce() -> T) -> T {
    in_default_float_mode(work)
}

/// Runs work on this thread, without the GIL.
pub fn released<T: Send>(py: Python<'_>, work: impl FnOnce() -> T + Send) -> T {
    py.detach(|| in_default_float_mode(work))
}

/// The same for work that may fail, whose error is then raised.
pub fn attempt<T: Send, E: Into<Failure> + Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, E> + Send,
) -> PyResult<T> {
    released(py, work).map_err(raise)
}

fn start_threads() -> PyResult<ThreadPool> {
    Threads::pool_builder()
        .panic_handler(drop)
        .build()
        .map_err(|error| PyRuntimeError::new_err(format!("cannot start threads: {error}")))
}

/// The pool of this process. A forked child has none of its parent's threads, so rayon's global pool would hang.
fn pool(_: Python<'_>) -> PyResult<&'static ThreadPool> {
    // Held only with the GIL, and so never at a fork.
    static POOL: Mutex<Option<(u32, &ThreadPool)>> = Mutex::new(None);
    let mut slot = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, pool)) = slot.filter(|(owner, _)| *owner == std::process::id()) {
        return Ok(pool);
    }
    Ok(slot.insert((std::process::id(), Box::leak(Box::new(start_threads()?)))).1)
}

/// Waits for a result, or for a signal handler or `attend` to raise. That is called now and then, and at the end.
fn wait<T, E: Into<Failure>>(
    receiver: &Receiver<Result<T, E>>,
    mut attend: impl FnMut(Python<'_>) -> PyResult<()>,
) -> PyResult<T> {
    let mut look_up =
        || Python::try_attach(|py| py.check_signals().and_then(|()| attend(py))).unwrap_or(Ok(()));
    loop {
        match receiver.recv_timeout(POLL) {
            Ok(result) => return look_up().and_then(|()| result.map_err(raise)),
            Err(RecvTimeoutError::Timeout) => look_up()?,
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("an internal error in gpsf stopped the work"));
            }
        }
    }
}

/// Runs work that ends soon once its flag is set, by returning or by unwinding.
pub fn stoppable<T: Send, E: Into<Failure> + Send>(
    py: Python<'_>,
    work: impl FnOnce(&AtomicBool) -> Result<T, E> + Send,
) -> PyResult<T> {
    attended(py, |_| Ok(()), work)
}

/// The same, while the caller's thread calls `attend` now and then, to pass on what the work reports.
pub fn attended<T: Send, E: Into<Failure> + Send>(
    py: Python<'_>,
    attend: impl FnMut(Python<'_>) -> PyResult<()> + Send,
    work: impl FnOnce(&AtomicBool) -> Result<T, E> + Send,
) -> PyResult<T> {
    let (pool, stop) = (pool(py)?, &AtomicBool::new(false));
    py.detach(|| {
        let (sender, receiver) = channel();
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| _ = catch_unwind(AssertUnwindSafe(|| sender.send(work(stop)))));
            wait(&receiver, attend).inspect_err(|_| stop.store(true, Ordering::Relaxed))
        })
    })
}

/// Runs work that cannot be stopped. After Ctrl-C it is left to finish on a thread of its own.
pub fn abandonable<T: Send + 'static, E: Into<Failure> + Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, E> + Send + 'static,
) -> PyResult<T> {
    let (sender, receiver) = channel();
    start_threads()?.spawn(move || _ = sender.send(work()));
    py.detach(move || wait(&receiver, |_| Ok(())))
}
