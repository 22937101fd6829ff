//! The header of a `.npy` file.

pub const MAGIC: &[u8] = b"\x93NUMPY";

/// Version 1.0 of NumPy's format, for a matrix of f64 in row order. It pads the header to 128 bytes.
pub fn header(rows: u64, columns: usize) -> Vec<u8> {
    let text =
        format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({rows}, {columns}), }}");
    let text = format!("{text:117}\n");
    [MAGIC, &[1, 0], &(text.len() as u16).to_le_bytes()[..], text.as_bytes()].concat()
}
