//! Edits a table and repairs its checksums, from the offsets in `docs/format.md` alone.

use std::ops::Range;

pub struct Tampered(pub Vec<u64>);

impl Tampered {
    pub fn bytes(&mut self) -> &mut [u8] {
        bytemuck::cast_slice_mut(&mut self.0)
    }

    pub fn get<T: bytemuck::Pod>(&self, at: usize) -> T {
        bytemuck::pod_read_unaligned(&bytemuck::cast_slice(&self.0)[at..][..size_of::<T>()])
    }

    pub fn set<T: bytemuck::Pod>(&mut self, at: usize, value: T) {
        self.bytes()[at..][..size_of::<T>()].copy_from_slice(bytemuck::bytes_of(&value));
    }

    fn directory(&self) -> usize {
        self.get::<u64>(24) as usize
    }

    /// Where the index lies, given that it is the first section.
    pub fn index(&self) -> Range<usize> {
        let [start, len] = self.get::<[u64; 2]>(self.directory() + 8);
        start as usize..(start + len) as usize
    }

    /// Where the entry of the first family lies.
    pub fn family_entry(&self) -> usize {
        let pointer = self.index().end - 8;
        pointer.wrapping_add_signed(self.get::<i32>(pointer) as isize)
    }

    /// Where the first family's coefficients, functions, steps and exponents start, and its end.
    pub fn arrays(&self) -> [usize; 5] {
        let entry = self.family_entry();
        let [coefficients, functions, steps] = self.get::<[u32; 3]>(entry + 16).map(|n| n as usize);
        let mut at = self.get::<u64>(entry) as usize;
        [0, 8 * coefficients, 64 * functions, 40 * steps, 8 * steps.div_ceil(32)].map(|size| {
            at += size;
            at
        })
    }

    pub fn add_section(&mut self, kind: u16, flags: u16) {
        self.0.extend([u64::from(kind) | u64::from(flags) << 16, 40, 0]);
        self.set(12, self.get::<u32>(12) + 1);
        self.set(16, 8 * self.0.len() as u64);
        self.seal_index();
    }

    fn checksum(&mut self, at: usize, of: Range<usize>) {
        let checksum = crc32fast::hash(&self.bytes()[of]);
        self.set(at, checksum);
    }

    /// Repairs the checksums of the index, the directory and the header.
    pub fn seal_index(&mut self) {
        self.checksum(self.directory() + 4, self.index());
        self.checksum(32, self.directory()..8 * self.0.len());
        self.checksum(36, 0..36);
    }

    /// Where the entry of the first range lies, given that the ranges are the last section; and its block.
    pub fn range(&self) -> [Range<usize>; 2] {
        let entry = self.get::<u64>(8 * self.0.len() - 16) as usize;
        let [start, len] = self.get::<[u64; 2]>(entry + 16).map(|x| x as usize);
        [entry..entry + 64, start..start + len]
    }

    /// Repairs the checksums of a table with one range, whose parts were at `places`.
    pub fn seal_range(&mut self, [entry, block]: [Range<usize>; 2]) {
        self.checksum(entry.start + 40, block);
        self.checksum(8 * self.0.len() - 20, entry);
        self.seal_index();
    }

    /// Repairs the checksums up to the first family's.
    pub fn seal_family(&mut self) {
        let [start, .., end] = self.arrays();
        self.checksum(self.family_entry() + 12, start..end);
        self.seal_index();
    }
}
