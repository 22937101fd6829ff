//! Any text is a grid or an error, and a grid is sized or refused.
#![no_main]

use gpsf_generator::Grid;
use gpsf_generator::internal::check_size;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Err(error) = Grid::from_toml(text).and_then(|grid| check_size(&grid, None)) {
        assert!(!error.to_string().is_empty());
    }
});
