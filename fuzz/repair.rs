//! Repairs the checksums of a mutated table, so that the mutation gets past them. The offsets are those of
//! `docs/format.md`.

use gpsf_runtime::internal::{Extent, Header, RangeEntry, Section};

fn get<T: bytemuck::Pod>(table: &[u8], at: usize) -> Option<T> {
    Some(bytemuck::pod_read_unaligned(table.get(at..)?.get(..size_of::<T>())?))
}

/// Writes the checksum of `extent` at a place.
fn seal(table: &mut [u8], at: usize, extent: Extent) -> Option<()> {
    let checksum = crc32fast::hash(extent.of(table));
    table.get_mut(at..)?.get_mut(..4)?.copy_from_slice(&checksum.to_le_bytes());
    Some(())
}

fn seal_families(table: &mut [u8], index: Extent) -> Option<()> {
    let pointer = (index.offset + index.length).checked_sub(8)? as usize;
    let first = pointer.checked_add_signed(get::<i32>(table, pointer)? as isize)?;
    for entry in (first..).step_by(32).take(get::<u32>(table, pointer + 4)? as usize) {
        let [coefficients, functions, steps] = get::<[u32; 3]>(table, entry + 16)?.map(u64::from);
        let length = 8 * coefficients + 64 * functions + 40 * steps + 8 * steps.div_ceil(32);
        seal(table, entry + 12, Extent { offset: get(table, entry)?, length })?;
    }
    Some(())
}

fn seal_ranges(table: &mut [u8], ranges: Extent) -> Option<()> {
    for entry in (ranges.offset as usize..).step_by(64).take(ranges.length as usize / 64) {
        seal(table, entry + 40, get::<RangeEntry>(table, entry)?.extent())?;
    }
    Some(())
}

/// Goes as far as the table can be followed.
pub fn repair(table: &mut [u8]) -> Option<()> {
    let header = Header { length: table.len() as u64, ..get(table, 0)? };
    table[..size_of::<Header>()].copy_from_slice(bytemuck::bytes_of(&header));
    let directory = header.directory_extent().unwrap_or_default();
    for at in (directory.offset..directory.offset + directory.length).step_by(size_of::<Section>())
    {
        let section: Section = get(table, at as usize)?;
        match section.kind {
            _ if !section.extent().fits(header.length) => None,
            Section::INDEX => seal_families(table, section.extent()),
            Section::RANGES => seal_ranges(table, section.extent()),
            _ => None,
        };
        seal(table, at as usize + 4, section.extent())?;
    }
    seal(table, 32, directory)?;
    seal(table, 36, Extent { offset: 0, length: 36 })
}
