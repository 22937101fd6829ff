//! Sets the default floating-point mode, whatever the calling program has set.
//!
//! Our routines pass through infinities and NaNs on purpose, so a trap on those would end the program.
//! Their accuracy also assumes rounding to nearest, and subnormal numbers.
#![expect(unsafe_code, reason = "std has no access to the floating-point environment")]

/// Sets the default mode for good. A new thread starts in the mode of whichever thread made it, so each of ours calls this.
pub fn enter_default_float_mode() {
    platform::replace();
}

/// Whether the mode is the default, and the flag for an inexact result is set already, as it is in nearly every program.
/// Work that does nothing but round can then run as it is. This takes half as long as saving and checking the environment.
#[inline(always)]
pub fn may_round_freely() -> bool {
    platform::may_round_freely()
}

/// The caller's environment, which a drop restores.
pub struct SavedMode(platform::State);

impl SavedMode {
    /// Saves it, and sets the default mode: no traps, and rounding to nearest.
    #[inline(always)]
    pub fn replace() -> Self {
        Self(platform::replace())
    }
}

impl Drop for SavedMode {
    #[inline(always)]
    fn drop(&mut self) {
        platform::restore(&self.0);
    }
}

/// All arithmetic here obeys the register MXCSR. Reading that is quick, so it is written only if it must be.
#[cfg(target_arch = "x86_64")]
mod platform {
    use core::arch::asm;

    pub type State = u32;

    /// The bits that record what has happened. The others set the mode.
    const FLAGS: u32 = 0x3f;
    const INEXACT: u32 = 0x20;
    const DEFAULT_MODE: u32 = 0x1f80;

    #[inline(always)]
    fn read() -> u32 {
        let mut state = 0;
        // SAFETY: it writes four bytes to `state`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut state, options(nostack)) };
        state
    }

    #[inline(always)]
    fn write(state: &u32) {
        // SAFETY: the state is the default, or one that the register has held.
        unsafe { asm!("ldmxcsr [{}]", in(reg) state, options(nostack)) };
    }

    #[inline(always)]
    pub fn may_round_freely() -> bool {
        read() & (!FLAGS | INEXACT) == DEFAULT_MODE | INEXACT
    }

    #[inline(always)]
    pub fn replace() -> u32 {
        let state = read();
        if state & !FLAGS != DEFAULT_MODE {
            write(&(state & FLAGS | DEFAULT_MODE));
        }
        state
    }

    #[inline(always)]
    pub fn restore(state: &u32) {
        if read() != *state {
            write(state);
        }
    }
}

/// The register FPCR has the mode, and FPSR the flags. The calls of `fenv.h` would leave flush-to-zero on.
#[cfg(target_arch = "aarch64")]
mod platform {
    use core::arch::asm;

    /// The mode and the flags.
    pub type State = [u64; 2];

    const DEFAULT_MODE: u64 = 0;
    const INEXACT: u64 = 0x10;

    #[inline(always)]
    fn read() -> State {
        let (mode, flags);
        // SAFETY: it only reads two registers.
        unsafe {
            asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) mode, out(reg) flags, options(nostack))
        };
        [mode, flags]
    }

    #[inline(always)]
    pub fn may_round_freely() -> bool {
        let [mode, flags] = read();
        mode == DEFAULT_MODE && flags & INEXACT != 0
    }

    #[inline(always)]
    pub fn replace() -> State {
        let state = read();
        restore(&[DEFAULT_MODE, state[1]]);
        state
    }

    #[inline(always)]
    pub fn restore(state: &State) {
        if read() != *state {
            // SAFETY: each is the default, or a value that its register has held.
            unsafe {
                asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) state[0], in(reg) state[1], options(nostack))
            };
        }
    }
}

/// Elsewhere the C library does it.
#[cfg(all(not(any(target_arch = "x86_64", target_arch = "aarch64")), any(unix, windows)))]
mod platform {
    use core::ffi::c_int;

    /// Room for a `fenv_t` of any platform.
    pub type State = [u64; 16];

    const FE_TONEAREST: c_int = 0;

    unsafe extern "C" {
        fn feholdexcept(state: *mut State) -> c_int;
        fn fesetround(direction: c_int) -> c_int;
        fn fesetenv(state: *const State) -> c_int;
    }

    pub fn may_round_freely() -> bool {
        false
    }

    pub fn replace() -> State {
        let mut state = State::default();
        // SAFETY: `state` is large enough.
        unsafe {
            feholdexcept(&mut state);
            fesetround(FE_TONEAREST);
        }
        state
    }

    pub fn restore(state: &State) {
        // SAFETY: `feholdexcept` wrote it.
        unsafe { fesetenv(state) };
    }
}

/// WebAssembly has only the default mode.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64", unix, windows)))]
mod platform {
    pub struct State;

    pub fn may_round_freely() -> bool {
        true
    }

    pub fn replace() -> State {
        State
    }

    pub fn restore(_: &State) {}
}
