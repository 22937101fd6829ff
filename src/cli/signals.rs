//! Removes temporary files when a signal ends the program.
//!
//! The handler does it itself. If it left that to a thread, Ctrl-C in a pipeline could end the input first, and
//! a partial result would take the output's name.
#![expect(unsafe_code, reason = "std has no signal handlers")]

use std::ffi::{CString, c_int};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::OnceLock;

const SIGNALS: [c_int; 6] =
    [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM, libc::SIGXCPU, libc::SIGXFSZ];

/// More than any command makes. A name stays after its file is gone: it is random, so nothing else takes it.
static TEMPORARIES: [OnceLock<CString>; 16] = [const { OnceLock::new() }; 16];

extern "C" fn remove_and_end(signal: c_int) {
    // SAFETY: `get` is one atomic load, these calls are async-signal-safe, and the names are never freed.
    unsafe {
        for name in TEMPORARIES.iter().filter_map(OnceLock::get) {
            libc::unlink(name.as_ptr());
        }
        libc::signal(signal, libc::SIG_DFL);
        let mut blocked: libc::sigset_t = std::mem::zeroed();
        libc::sigemptyset(&mut blocked);
        libc::sigaddset(&mut blocked, signal);
        libc::pthread_sigmask(libc::SIG_UNBLOCK, &blocked, std::ptr::null_mut());
        libc::raise(signal);
        // Process 1 of a container is immune to a signal's default action. It exits with the code that a shell would report.
        libc::_exit(128 + signal);
    }
}

fn remember(path: &Path) {
    if let Ok(name) = CString::new(path.as_os_str().as_bytes()) {
        TEMPORARIES.iter().any(|slot| slot.set(name.clone()).is_ok());
    }
}

/// Handles each signal that is not ignored, as some are under `nohup` or in a background job.
pub fn remove_temporaries_on_signals() {
    gpsf_generator::internal::Staged::watch_temporaries(remember);
    for signal in SIGNALS {
        // SAFETY: a zeroed `sigaction` is valid, and the handler is async-signal-safe.
        unsafe {
            let mut old: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &mut old);
            if old.sa_sigaction != libc::SIG_IGN {
                libc::signal(signal, remove_and_end as *const () as libc::sighandler_t);
            }
        }
    }
}
