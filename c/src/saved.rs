//! Functions as bytes, and back. Saved bytes outlive releases, so their layout is fixed: a header, the arrays of the
//! block in the order of a table, and a CRC-32 of all that. `docs/format.md` describes it.

use std::ffi::{c_int, c_void};

use bytemuck::{Pod, Zeroable};
use gpsf_generator::internal::read::SavedBlock;
use gpsf_runtime::internal::function::{AsBlock, OwnedBlock, Provenance};
use gpsf_runtime::internal::series::Key;

use crate::buffers::{buffer, copy_out};
use crate::family::FamilyHandle;
use crate::pointers::{create, give, handle};
use crate::radial::RadialHandle;
use crate::status::{Failure, GPSF_ERROR_ARGUMENT, GPSF_ERROR_TABLE};

const MAGIC: [u8; 8] = *b"GPSFfn\0\x01";

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct SavedHeader {
    magic: [u8; 8],
    bandlimit: f64,
    weight: f64,
    dimension: u32,
    order: u32,
    first_index: u32,
    is_interpolated: u32,
    plain_steps: u32,
    /// The size of each array, in bytes.
    sizes: [u32; 5],
}

fn encode(functions: &OwnedBlock) -> Vec<u8> {
    let arrays = functions.block().arrays();
    let header = SavedHeader {
        magic: MAGIC,
        bandlimit: functions.key.bandlimit,
        weight: functions.key.weight,
        dimension: functions.key.dimension as u32,
        order: functions.key.order as u32,
        first_index: functions.indices[0] as u32,
        is_interpolated: u32::from(functions.provenance == Provenance::Interpolated),
        plain_steps: u32::try_from(functions.plain_steps).unwrap_or(u32::MAX),
        // Within the limits, no array of a family reaches 4 GiB.
        sizes: arrays.map(|array| array.len() as u32),
    };
    let mut bytes = bytemuck::bytes_of(&header).to_vec();
    arrays.iter().for_each(|array| bytes.extend_from_slice(array));
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

fn decode(bytes: &[u8]) -> Option<OwnedBlock> {
    let (mut rest, checksum) = bytes.split_last_chunk()?;
    if !rest.starts_with(&MAGIC) || crc32fast::hash(rest) != u32::from_le_bytes(*checksum) {
        return None;
    }
    let header: SavedHeader =
        bytemuck::pod_read_unaligned(rest.split_off(..size_of::<SavedHeader>())?);
    let mut arrays = [&[][..]; 5];
    for (array, size) in arrays.iter_mut().zip(header.sizes) {
        *array = rest.split_off(..size as usize)?;
    }
    let SavedHeader { bandlimit, weight, .. } = header;
    let (dimension, order) = (header.dimension as usize, header.order as usize);
    let saved = SavedBlock {
        key: Key { dimension, bandlimit, weight, order },
        provenance: match header.is_interpolated {
            0 => Provenance::Solved,
            _ => Provenance::Interpolated,
        },
        first_index: header.first_index as usize,
        plain_steps: header.plain_steps as usize,
        arrays,
    };
    saved.restore()
}

unsafe fn save(
    functions: &OwnedBlock,
    capacity: usize,
    output: *mut c_void,
) -> Result<usize, Failure> {
    let bytes = encode(functions);
    let size = bytes.len();
    if capacity >= size {
        unsafe { copy_out(&bytes, size, output.cast()) }?;
    } else if capacity > 0 {
        let message = format_args!("the buffer has {capacity} bytes, and {size} are needed");
        return Err(Failure::new(GPSF_ERROR_ARGUMENT, message));
    }
    Ok(size)
}

/// The functions in `bytes`, if they are of the kind that `is_wanted`.
unsafe fn load(
    bytes: *const c_void,
    size: usize,
    is_wanted: fn(&OwnedBlock) -> bool,
) -> Result<OwnedBlock, Failure> {
    // SAFETY: the caller has given that many bytes.
    let bytes = unsafe {
        std::slice::from_raw_parts(buffer(bytes.cast::<u8>(), size, "the memory")?, size)
    };
    decode(bytes).filter(is_wanted).ok_or_else(|| {
        let message =
            format_args!("the saved bytes are damaged, or were saved from something else");
        Failure::new(GPSF_ERROR_TABLE, message)
    })
}

/// Writes the function as bytes that any later release can load, for a file or another process. `size` receives the
/// number of bytes. If `capacity` is 0, nothing else is written, so call it once for the size and once for the bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_save(
    phi: *const RadialHandle,
    capacity: usize,
    bytes: *mut c_void,
    size: *mut usize,
) -> c_int {
    unsafe { give(size, || save(handle(phi)?.0.as_block(), capacity, bytes)) }
}

/// Loads a function that gpsf_radial_save wrote. The bytes need no alignment. If they are damaged, it returns
/// GPSF_ERROR_TABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_load(
    bytes: *const c_void,
    size: usize,
    phi: *mut *mut RadialHandle,
) -> c_int {
    let is_one_function = |block: &OwnedBlock| block.len() == 1;
    unsafe { create(phi, || Ok(RadialHandle(load(bytes, size, is_one_function)?.into_radial()))) }
}

/// Like gpsf_radial_save, for a family.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_family_save(
    family: *const FamilyHandle,
    capacity: usize,
    bytes: *mut c_void,
    size: *mut usize,
) -> c_int {
    unsafe { give(size, || save(handle(family)?.0.as_block(), capacity, bytes)) }
}

/// Loads a family that gpsf_family_save wrote.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_family_load(
    bytes: *const c_void,
    size: usize,
    family: *mut *mut FamilyHandle,
) -> c_int {
    unsafe {
        create(family, || {
            let block = load(bytes, size, |block| block.indices[0] == 0)?;
            Ok(FamilyHandle(block.into_family().expect("a decoded block is not empty")))
        })
    }
}
