//! For WebAssembly with no system beneath it. `wasm.mjs` runs it.
#![no_std]

#[global_allocator]
static HEAP: dlmalloc::GlobalDlmalloc = dlmalloc::GlobalDlmalloc;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn report(name: *const u8, len: usize, value: f64);
}

#[unsafe(no_mangle)]
extern "C" fn run() {
    for (name, call) in small_targets::calls() {
        report(name.as_ptr(), name.len(), call().unwrap_or(f64::NAN));
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        report("panic".as_ptr(), 5, f64::NAN);
    }
}
