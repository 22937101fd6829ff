//! For a Cortex-M with no operating system. It also prints the bytes of stack that each call used.
#![no_std]
#![no_main]

use core::hint::black_box;

use cortex_m_semihosting::{debug, hprintln};
use small_targets::{Call, calls};

#[global_allocator]
static HEAP: embedded_alloc::LlffHeap = embedded_alloc::LlffHeap::empty();
const HEAP_BYTES: usize = 2 << 20;
/// It lies below the stack, and above the program's few statics.
const HEAP_START: usize = 0x2010_0000;

const PAINT: u32 = 0xc0ff_ee11;
const PAINTED_WORDS: usize = 64 << 10;

/// Paints the stack below its pointer, makes the call, and finds the deepest word that has changed.
#[inline(never)]
fn measured(call: Call) -> (f64, usize) {
    let top = cortex_m::register::msp::read() as *mut u32;
    // SAFETY: that memory is RAM that nothing uses yet, and no interrupt is enabled.
    unsafe {
        for depth in 1..PAINTED_WORDS {
            top.sub(depth).write_volatile(PAINT);
        }
        let value = black_box(call)().unwrap_or(f64::NAN);
        let mut depth = PAINTED_WORDS - 1;
        while depth > 0 && top.sub(depth).read_volatile() == PAINT {
            depth -= 1;
        }
        (value, 4 * depth)
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    // SAFETY: this is the only use of that memory, and nothing has been allocated.
    unsafe { HEAP.init(HEAP_START, HEAP_BYTES) };
    for (name, call) in calls() {
        let (value, stack) = measured(call);
        // As a whole number, since the code that prints floats would dwarf what is measured.
        hprintln!("{} {}e-15 {}", name, (value * 1e15) as i64, stack);
    }
    exit(debug::EXIT_SUCCESS)
}

fn exit(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    exit(debug::EXIT_FAILURE)
}
