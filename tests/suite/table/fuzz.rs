//! Seeded mutations of tables and grid files. `GPSF_FUZZ_ROUNDS` makes a longer run.

use gpsf_generator::Grid;
use gpsf_generator::internal::check_size;

use crate::harness::tables::{generate, open};
use crate::harness::tamper::Tampered;
use crate::table::format::{SMALL, contents};

/// Calls `attempt` many times, and fails unless it both accepts and refuses its input.
fn fuzz(mut attempt: impl FnMut(&mut fastrand::Rng) -> bool) {
    let rounds = std::env::var("GPSF_FUZZ_ROUNDS").map_or(3000, |rounds| rounds.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(1);
    let accepted = (0..rounds).filter(|_| attempt(&mut random)).count();
    assert!(accepted > rounds / 100 && accepted < rounds, "{accepted}");
}

#[test]
fn mutated_tables_with_repaired_checksums_never_panic() {
    let sound = Tampered(generate(SMALL));
    let (index, [start, .., end]) = (sound.index(), sound.arrays());
    fuzz(|random| {
        let (mut table, is_range) = (Tampered(sound.0.clone()), random.bool());
        let mut mutate = |table: &mut Tampered, part: std::ops::Range<usize>| {
            for _ in 0..random.usize(..3) {
                let at = random.usize(part.clone()) / 4 * 4;
                let old: u32 = table.get(at);
                let values = [
                    random.u32(..),
                    random.u32(..40),
                    old ^ 1 << random.u32(..32),
                    old.wrapping_sub(8),
                    0x7ff8_0000,
                ];
                table.set(at, random.choice(values).unwrap());
            }
        };
        if is_range {
            let [entry, block] = sound.range();
            // Its panel comes just before its steps.
            let panel = block.end - 8 - 40 * sound.get::<u32>(entry.start + 52) as usize - 48;
            [block, panel..panel + 48, entry].into_iter().for_each(|part| mutate(&mut table, part));
            table.seal_range(sound.range());
            return open(&table.0).and_then(contents).is_ok();
        }
        mutate(&mut table, start..end);
        table.seal_family();
        mutate(&mut table, index.clone());
        table.seal_index();
        let Ok(table) = open(&table.0) else { return false };
        _ = gpsf_generator::verify(table);
        contents(table).is_ok()
    });
}

#[test]
fn mutated_grid_files_never_panic() {
    let seeds = [
        "D = [2, 3]\nc = [10, \"20pi\"]\nN = \"0-20\"\nmin_nu = 1e-12\n",
        "D = 1\nc = 2\n[range]\nD = 2\nbandlimit_range = \"1:60\"\n",
        "dimension = 1\r\nc = 1.5 # x\r\ncount = 40",
    ];
    let pieces = [
        "[",
        "]",
        "\"",
        "=",
        ",",
        "-",
        "\n",
        "π",
        "\u{feff}",
        "99999999999999999999",
        "e308",
        "nan",
        "0x",
        "0",
        "{a.b=",
    ];
    fuzz(|random| {
        let mut text = Vec::from_iter(random.choice(seeds).unwrap().chars());
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..=text.len());
            let end = text.len().min(at + random.usize(..3));
            let piece = if random.bool() {
                random.char(' '..='~').into()
            } else {
                String::from(random.choice(pieces).unwrap())
            };
            text.splice(at..end, piece.chars());
        }
        Grid::from_toml(&String::from_iter(text)).and_then(|grid| check_size(&grid, None)).is_ok()
    });
}
