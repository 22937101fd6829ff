//! Starts the threads that solving uses, which rayon would do with a panic if it could not.

use std::sync::Once;

use rayon::ThreadPoolBuilder;

use crate::messages::note;

/// One for each core, or where a limit on memory or processes forbids that, only this one.
pub fn start() {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| {
        if let Err(error) = ThreadPoolBuilder::new().build_global() {
            note(format_args!(
                "working on one thread, because more threads could not be started: {error}"
            ));
            // From now on this thread belongs to the pool, so the pool must last.
            std::mem::forget(ThreadPoolBuilder::new().num_threads(1).use_current_thread().build());
        }
    });
}
