//! The bytes of a table: what opens, and what is refused.

use gpsf::{Error, FileError, Table, TableFile};
use gpsf_runtime::internal::TableExt;

use crate::harness::tables::{assert_says, generate, open};
use crate::harness::tamper::Tampered;

pub const SMALL: &str = "D = 2\nc = 1\nN = [0, 3]\ncount = 2\n[range]\nD = 2\nbandlimit_range = [1, 1.001]\nN = 0\ncount = 1";

/// Something of every function in a table.
pub fn contents(table: Table<'_>) -> Result<Vec<[f64; 6]>, Error> {
    let mut rows = Vec::new();
    for basis in table.bases() {
        for order in basis.orders() {
            let family = basis.family(order)?;
            let mut slopes = vec![0.0; family.len()];
            family.derivative_into(.., &[0.6], &mut slopes)?;
            for (phi, slope) in family.radials().zip(slopes) {
                let (gamma, outside) = (phi.eigenvalues().gamma(), phi.extended().eval(1.5));
                rows.push([
                    phi.eval(0.3),
                    phi.weighted(0.9),
                    phi.derivative(1.0),
                    slope,
                    gamma,
                    outside,
                ]);
            }
        }
    }
    for entry in table.catalog().ranges() {
        for index in 0..entry.function_count as usize {
            let range = table.range(entry.dimension as usize, entry.order as usize, index)?;
            let mut buffer = vec![0.0; range.buffer_len()];
            let (phi, found) = (
                range.at(entry.high, &mut buffer)?,
                range.bandlimit_for_leakage(0.8).unwrap_or(0.0),
            );
            rows.push([
                phi.eval(0.3),
                phi.derivative(1.0),
                phi.eigenvalues().gamma(),
                phi.eigenvalues().leakage(),
                phi.extended().eval(1.5),
                found,
            ]);
        }
    }
    Ok(rows)
}

#[test]
fn every_flipped_bit_is_an_error() {
    let mut words = generate(SMALL);
    for bit in 0..64 * words.len() {
        words[bit / 64] ^= 1 << (bit % 64);
        assert!(open(&words).and_then(contents).is_err(), "bit {bit}");
        words[bit / 64] ^= 1 << (bit % 64);
    }
    assert_eq!(open(&words).and_then(contents).unwrap().len(), 5);
}

#[test]
fn every_other_length_is_an_error() {
    let mut words = generate(SMALL);
    let length = 8 * words.len();
    words.push(0);
    let bytes: &[u8] = bytemuck::cast_slice(&words);
    for len in (8..=bytes.len()).filter(|&len| len != length) {
        assert!(
            matches!(Table::from_bytes(&bytes[..len]), Err(Error::WrongLength { .. })),
            "{len}"
        );
    }
}

#[test]
fn damaged_family_is_an_error_not_a_value() {
    let mut table = Tampered(generate(SMALL));
    table.set(table.arrays()[0], 0.5f64);
    let basis = open(&table.0).unwrap().basis(2, 1.0).unwrap();
    assert_says(basis.family(0).unwrap_err(), &["damaged", "D=2, c=1.0, N=0"]);
    assert_eq!(basis.family(3).unwrap().len(), 2);
}

#[test]
fn nonsense_under_sound_checksums_never_panics() {
    let sound = Tampered(generate(SMALL));
    let (index, [start, .., end]) = (sound.index(), sound.arrays());
    let mut refused = 0;
    for at in (start..end).chain(index.clone()).step_by(4) {
        for value in [0, 1, 33, 0x7ff8_0000, 0x7fff_ffff, 0x8000_0000, u32::MAX] {
            let mut table = Tampered(sound.0.clone());
            table.set(at, value);
            if index.contains(&at) {
                table.seal_index()
            } else {
                table.seal_family()
            }
            refused += usize::from(open(&table.0).and_then(contents).is_err());
        }
    }
    assert!(refused > 100, "{refused}");
}

#[test]
fn the_version_is_checked_before_anything_after_it() {
    let mut table = Tampered(generate(SMALL));
    table.set(8, 2u32);
    for words in [&table.0[..], &table.0[..2]] {
        assert_says(open(words).unwrap_err(), &["version 2", "version 1", "upgrade"]);
    }
}

#[test]
fn an_unknown_section_is_skipped_unless_it_is_required() {
    let mut table = Tampered(generate(SMALL));
    let before = open(&table.0).and_then(contents).unwrap();
    table.add_section(900, 0);
    assert_eq!(open(&table.0).and_then(contents).unwrap(), before);
    table.add_section(901, 1);
    assert_says(open(&table.0).unwrap_err(), &["kind 901", "upgrade"]);
}

#[test]
fn a_misaligned_buffer_is_an_error() {
    let words = generate(SMALL);
    let (bytes, mut room) = (bytemuck::cast_slice(&words), vec![0u64; words.len() + 1]);
    for shift in 1..8 {
        let shifted = &mut bytemuck::cast_slice_mut::<_, u8>(&mut room)[shift..][..bytes.len()];
        shifted.copy_from_slice(bytes);
        assert_eq!(Table::from_bytes(shifted).unwrap_err(), Error::Misaligned);
    }
}

#[test]
#[expect(unsafe_code, reason = "the map is under test")]
fn reading_and_mapping_a_file_agree_on_tables_and_on_errors() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("t.gpsf");
    // SAFETY: each map is dropped before the file is written again.
    let both = || [TableFile::read(&path), unsafe { TableFile::map(&path) }];
    assert!(both().iter().all(|result| matches!(result, Err(FileError::Io { .. }))));

    let words = generate(SMALL);
    let bytes: &[u8] = bytemuck::cast_slice(&words);
    std::fs::write(&path, bytes).unwrap();
    for file in both() {
        assert_eq!(contents(file.unwrap().table()), open(&words).and_then(contents));
    }
    let longer = [bytes, b"\n"].concat();
    for (content, cause) in [
        (&b""[..], "not a gpsf table"),
        (b"D = 3\nc = 10\n", "not a gpsf table"),
        (&bytes[..100], "truncated"),
        (&longer, "past its length"),
    ] {
        std::fs::write(&path, content).unwrap();
        both().into_iter().for_each(|file| assert_says(file.unwrap_err(), &["t.gpsf", cause]));
    }
}
