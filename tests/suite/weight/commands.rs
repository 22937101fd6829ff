//! `--weight` on the command line.

use crate::harness::shell::Shell;
use crate::harness::tables::assert_says;

#[test]
fn a_gridder_gets_its_kernel_and_its_correction() {
    let (shell, select) = (Shell::new(), "-D 1 -c 3pi --weight 1");
    for (flags, truth) in [("-N 0 -n 0", 0.082_033_43), ("-j 0 --tapered", 0.4375 * 0.082_033_43)] {
        let (_, rows) = shell.csv(&format!("eval {select} {flags} --unit-at-origin -r 0.75"));
        assert!((rows[0][1] - truth).abs() < 5e-8);
    }
    shell.ok(&format!(
        "export {select} -N 0 -n 0 --tapered --tolerance 1e-7 --name kernel -o kernel.h"
    ));
    assert_says(
        String::from_utf8(shell.read("kernel.h")).unwrap(),
        &["(1 - r^2)^1 Phi(r)", "--tapered"],
    );
    shell.ok(&format!("plot functions {select} -j 0-2 --tapered -o kernel.svg"));
    assert_says(String::from_utf8(shell.read("kernel.svg")).unwrap(), &["μ = 1"]);

    let (stdout, stderr) = shell.run(&format!("eigenvalues {select} -N 0 -n 0"), 0);
    assert!(
        stdout.contains(",0.9437")
            && stdout.contains("NaN")
            && stderr.contains("only for the weight 0")
    );
}

#[test]
fn shards_with_weights_merge_into_the_whole_table() {
    let (shell, grid) = (Shell::new(), "generate -D 1,2 -c 4,5 --weight 1,0,0.5");
    shell.ok(&format!("{grid} -o whole"));
    (1..=3).for_each(|shard| _ = shell.ok(&format!("{grid} --shard {shard}/3 -o {shard}")));
    shell.ok("merge 1 2 3 -o merged");
    assert!(shell.read("merged") == shell.read("whole"));
    let (header, rows) = shell.csv("info whole");
    assert!(header.ends_with(",weight") && rows.len() == 12 && rows[11][10] == 1.0);
    assert_says(
        shell.run("eval --table whole -D 1 -c 4 --weight 2 -j 0 -r 0", 1).1,
        &["0, 0.5, 1"],
    );
}

#[test]
fn what_a_weight_rules_out_is_bad_usage() {
    for (line, cause) in [
        ("eval -D 1 -c 5 --weight -1 -j 0 -r 0", "multiple of 0.5 from 0 to 200"),
        ("generate -D 1 -c 5 --weight 0.25 -o t", "multiple of 0.5 from 0 to 200"),
        ("eval -D 1 -c 5 -j 1 --unit-at-origin -r 0", "zero at the origin"),
        ("eval -D 1 -c 5 -j 0 --tapered --extend -r 0", "cannot be used with"),
        ("bandlimit -D 1 --weight 1 --leakage 0.1", "only for the weight 0"),
        ("plot leakage -D 1 -c 5 --weight 1 -o p.svg", "only for the weight 0"),
    ] {
        assert_says(Shell::new().run(line, 2).1, &[cause]);
    }
}
