//! Outputs that are not plain files, and machines and file systems that lack something.

use std::fs;
use std::os::unix::fs::{MetadataExt, chown};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use crate::harness::shell::Shell;
use crate::harness::tables::{assert_says, generate};

const EVAL: &str = "eval -D 1 -c 10 -N 0 -n 0 -r 0.5";
const GENERATE: &str = "generate -D 2 -c 3";

fn table() -> Vec<u8> {
    bytemuck::cast_slice(&generate("D = 2\nc = 3")).into()
}

#[test]
fn a_descriptor_is_written_where_the_shell_left_it() {
    let shell = Shell::new();
    let expected = format!("a\n{}b\n", shell.ok(EVAL));
    for script in [
        "{ echo a; @ -o /dev/stdout; echo b; } >f",
        "{ echo a >&2; @ -o /dev/stderr; echo b >&2; } 2>f",
        "{ echo a >&3; @ -o /dev/fd/3; echo b >&3; } 3>f",
        "{ echo a; @ -o /proc/self/fd/1; echo b; } >f",
        "ln -s /dev/stdout link; { echo a; @ -o link; echo b; } >f",
        "echo a >f; @ -o /dev/stderr 2>>f; echo b >>f",
        "echo a >f; exec 4>>f; @ -o /proc/$$/fd/4; echo b >&4",
    ] {
        shell.script_ok(&script.replace('@', &format!("gpsf {EVAL}")));
        assert_eq!(shell.read("f"), expected.as_bytes(), "{script}");
    }
}

#[test]
fn a_table_goes_to_a_descriptor_only_if_that_is_an_empty_file() {
    let shell = Shell::new();
    shell.write("log", "old");
    let error = shell.script(&format!("gpsf {GENERATE} -o /dev/stdout >>log"), 1).1;
    assert_says(error, &["already holds data"]);
    assert_eq!(shell.read("log"), b"old");
    shell.script_ok(&format!("gpsf {GENERATE} -o /dev/stdout >t"));
    assert_eq!((shell.read("t"), shell.files()), (table(), vec!["log".into(), "t".into()]));
}

#[test]
fn links_are_written_through_even_if_they_dangle() {
    let shell = Shell::new();
    shell.script_ok(
        "mkdir big; ln -s t big/hop; ln -s big/hop t; ln -s big/rows rows; ln -s loop loop",
    );
    shell.ok(&format!("{GENERATE} -o t"));
    shell.ok(&format!("{EVAL} -o rows"));
    assert_eq!((shell.read("big/t"), shell.read("big/rows")), (table(), shell.ok(EVAL).into()));
    assert!(["t", "big/hop", "rows"].iter().all(|link| shell.path(link).is_symlink()));
    assert_says(shell.run(&format!("{EVAL} -o loop"), 1).1, &["loop", "symbolic links"]);
}

#[test]
fn a_replaced_file_keeps_its_group_and_its_mode() {
    let shell = Shell::new();
    let groups = shell.script_ok("touch f; chmod 640 f; id -G");
    // Root may give any group, and others their own.
    let mut groups =
        groups.split_whitespace().map(|group| group.parse().unwrap()).chain([4321]).rev();
    let group = groups.find(|&group| chown(shell.path("f"), None, Some(group)).is_ok()).unwrap();
    for command in [EVAL, GENERATE] {
        shell.ok(&format!("{command} -o f"));
        let file = fs::metadata(shell.path("f")).unwrap();
        assert_eq!((file.gid(), file.mode() & 0o777), (group, 0o640));
    }
}

#[test]
fn a_signal_leaves_no_temporary_file() {
    for (name, number) in [("HUP", 1), ("INT", 2), ("TERM", 15)] {
        let shell = Shell::new();
        // In a background job the tests may themselves ignore some.
        let mut command = Command::new("env");
        command.args(["--default-signal", env!("CARGO_BIN_EXE_gpsf")]).current_dir(shell.path(""));
        command.args("eval -D 1 -c 10 -N 0 -n 0 --grid 4000000000 -o rows".split(' '));
        let mut child = command.stdin(Stdio::null()).spawn().unwrap();
        while shell.files().is_empty() {
            assert!(child.try_wait().unwrap().is_none());
        }
        shell.script_ok(&format!("kill -{name} {}", child.id()));
        assert_eq!((child.wait().unwrap().signal(), shell.files()), (Some(number), Vec::new()));
    }
}

#[test]
fn npy_needs_a_temporary_folder_only_for_a_stream() {
    let shell = Shell::new();
    shell.script_ok(&format!(
        "TMPDIR=/absent gpsf {EVAL} -o a.npy; gpsf {EVAL} --format npy >b.npy"
    ));
    assert_eq!(shell.read("a.npy"), shell.read("b.npy"));
    let rows = "gpsf eval -D 1 -c 10 -N 0 -n 0 --grid 9999 --format npy >/dev/null";
    for limit in ["export TMPDIR=/absent", "trap '' XFSZ; ulimit -f 1"] {
        assert_says(shell.script(&format!("{limit}; {rows}"), 1).1, &["temporary file", "TMPDIR"]);
    }
}

#[test]
fn a_table_larger_than_the_address_space_is_written_and_read() {
    let shell = Shell::new();
    // The limit leaves room for the program, whatever its build, and not for the table.
    let program = fs::metadata(env!("CARGO_BIN_EXE_gpsf")).unwrap().len().min(32 << 20);
    let limit = program + (36 << 20);
    let script = format!(
        "ulimit -v {}; gpsf generate -D 3 -c 640 --threads 1 --shard 1/1 -o s && gpsf merge s -o t \
         && gpsf info t && gpsf eval --table t -D 3 -c 640 -N 500 -n 1 -r 0.9",
        limit >> 10
    );
    let output = shell.script_ok(&script);
    assert!(fs::metadata(shell.path("t")).unwrap().len() > limit);
    assert!(output.ends_with(&shell.ok("eval -D 3 -c 640 -N 500 -n 1 -r 0.9")));
}

#[test]
fn a_shard_may_come_through_a_pipe() {
    let shell = Shell::new();
    shell.script_ok(&format!("for i in 1 2; do gpsf {GENERATE} --shard $i/2 -o $i; done"));
    shell.script_ok("cat 2 | gpsf merge 1 /dev/stdin -o t");
    assert_eq!(shell.read("t"), table());
}

#[test]
fn a_file_system_that_lacks_a_call_loses_nothing() {
    let (shell, source) = (Shell::new(), include_str!("../../fixtures/odd_file_system.c"));
    shell.write("odd.c", source);
    shell.script_ok("cc -shared -fPIC odd.c -o odd.so -ldl");
    let run = |odd: &str, code| {
        shell.write("t", "old");
        let notes =
            shell.script(&format!("ODD={odd} LD_PRELOAD=./odd.so gpsf {GENERATE} -o t"), code).1;
        assert_eq!(shell.read("t"), if code == 0 { table() } else { b"old".into() }, "{odd}");
        notes
    };
    assert_says(run("nosync,nochmod,log", 0), &["folder synced"]);
    assert_says(run("nolock,badsync", 1), &["keeps no checkpoint", "Input/output error"]);
    for failure in ["noread", "badsync"] {
        assert_says(run(failure, 1), &["run it again"]);
        assert_says(run("none", 0), &["resumed"]);
    }
    assert_eq!(shell.files(), ["odd.c", "odd.so", "t"]);
}

#[test]
#[cfg(target_os = "linux")]
fn as_process_1_a_signal_ends_the_run_and_keeps_its_checkpoint() {
    let (shell, unshare) = (Shell::new(), "unshare --map-root-user --pid --fork");
    if shell.script_ok(&format!("{unshare} true || echo refused")).contains("refused") {
        return eprintln!("skipped: this system does not allow a new namespace of processes");
    }
    // The shell becomes gpsf, and its child signals it once some families are in the journal.
    let wait = "until [ $(cat t.checkpoint | wc -c) -gt 500 ]; do sleep 0.05; done 2>&-";
    let script =
        format!("{unshare} sh -c '({wait}; kill -TERM 1) & exec gpsf generate -D 3 -c 2000 -o t'");
    assert_eq!(shell.script(&script, 128 + 15).1, "");
    assert_eq!(shell.files(), ["t.checkpoint", "t.checkpoint-data"]);
}
