//! A static library for C, with neither `std` nor an allocator.
#![no_std]

use gpsf_runtime::{Error, include_table};

fn evaluate(radii: &[f64; 2], rows: &mut [f64; 4]) -> Result<(), Error> {
    let table = include_table!("../../../../tests/fixtures/format-1.gpsf")?;
    let family = table.basis(2, 10.0)?.family(0)?;
    let (first, second) = rows.split_at_mut(2);
    family.radial(0)?.eval_into(radii, first)?;
    family.eval_into(1..2, radii, second)
}

/// Writes two functions at two radii, and returns whether it could.
#[unsafe(no_mangle)]
pub extern "C" fn two_functions(radii: &[f64; 2], rows: &mut [f64; 4]) -> bool {
    evaluate(radii, rows).is_ok()
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
