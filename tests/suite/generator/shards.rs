//! Splitting a grid, and joining it again.

use crate::cli::errors::refuse;
use crate::harness::shell::Shell;
use crate::harness::tables::assert_says;

#[test]
fn shards_in_any_order_merge_to_the_bytes_of_one_run() {
    // The last has more shards than families, and the one before is too large for one map.
    for (grid, count) in [
        ("-D 1-3 -c 1,30", 3),
        ("-D 2 -c 5 -N 0-9 --count 3", 1),
        ("-D 1,2 --bandlimit-range 2:5 -N 0-2 --count 2", 3),
        ("mixed.toml", 4),
        ("-D 3 -c 300", 2),
        ("-D 1 -c 5", 5),
    ] {
        let shell = Shell::new();
        shell.write(
            "mixed.toml",
            "D = 2\nc = 40\n[range]\nD = 3\nbandlimit_range = [2, 3]\nN = '0-4'\ncount = 1",
        );
        shell.ok(&format!("generate {grid} -o whole"));
        for i in 1..=count {
            shell.ok(&format!("generate {grid} --shard {i}/{count} -o {i}"));
        }
        let names = Vec::from_iter((1..=count).map(|i| (i % count + 1).to_string()));
        shell.ok(&format!("merge {} -o merged", names.join(" ")));
        assert!(shell.read("merged") == shell.read("whole"), "{grid}");
        assert_eq!(shell.files().len(), count + 3);
        assert_says(shell.run("verify 1", 0).1, &[&format!("shard 1/{count}"), "ok"]);
    }
}

#[test]
fn shards_have_about_equal_work() {
    let shell = Shell::new();
    let sizes = [1, 2, 3, 4].map(|i| {
        shell.ok(&format!("generate -D 2,3 -c 10,100 --shard {i}/4 -o part"));
        shell.read("part").len()
    });
    assert!(*sizes.iter().max().unwrap() < 2 * sizes.iter().min().unwrap(), "{sizes:?}");
}

#[test]
fn a_missing_repeated_foreign_or_damaged_shard_is_named() {
    let shell = Shell::new();
    for line in [
        "--shard 1/3 -o a",
        "--shard 2/3 -o b",
        "--shard 3/3 -o c",
        "--shard 2/4 -o quarter",
        "-o whole",
    ] {
        shell.ok(&format!("generate -D 2 -c 9 {line}"));
    }
    shell.ok("generate -D 2 -c 9.5 --shard 1/3 -o other");
    let mut bytes = shell.read("b");
    shell.write("copy", &bytes);
    bytes[50] ^= 1;
    shell.write("damaged", bytes);
    let cases = [
        ("merge c a", "missing shard 2/3"),
        ("merge b", "missing shard 1/3, 3/3"),
        ("merge a b copy c", "copy: shard 2/3 is repeated"),
        ("merge other b c", "other: a foreign shard"),
        ("merge a quarter c", "quarter: a foreign shard"),
        ("merge a whole", "whole: a whole table"),
        ("merge a damaged c", "damaged: the table is damaged"),
        ("merge a b absent", "absent"),
    ];
    refuse(&shell, 1, &cases);
}
