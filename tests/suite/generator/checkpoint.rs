//! Runs that are killed, fail, or race: the old table is unharmed, and the work is not lost.

use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Barrier, Mutex, Once};

use gpsf_generator::{Generator, Grid, Summary};

use crate::harness::shell::Shell;
use crate::harness::tables::{assert_says, generate};

/// About 8 MB, in several windows.
const GRID: &str = "D = 3\nc = 200";

fn run(shell: &Shell, toml: &str, progress: impl Fn(f64) + Send + Sync) -> Summary {
    let grid = Grid::from_toml(toml).unwrap();
    Generator::new(&grid).threads(1).progress(progress).write(shell.path("t")).unwrap()
}

/// Stops a run most of the way through, with no chance to tidy up its checkpoint.
fn interrupted() -> Shell {
    let shell = Shell::new();
    shell.write("t", "old");
    let stop = |share| {
        if share > 0.8 {
            resume_unwind(Box::new(()));
        }
    };
    assert!(catch_unwind(AssertUnwindSafe(|| run(&shell, GRID, stop))).is_err());
    assert_eq!(shell.files(), ["t", "t.checkpoint", "t.checkpoint-data"]);
    assert_eq!(shell.read("t"), b"old");
    shell
}

#[track_caller]
fn assert_whole(shell: &Shell, expected: &[u64]) {
    assert!(shell.read("t") == bytemuck::cast_slice::<_, u8>(expected));
    assert_eq!(shell.files(), ["t"]);
}

#[test]
fn an_interrupted_run_resumes_to_the_same_bytes() {
    let (shell, mut reports) = (interrupted(), [0; 2]);
    for (count, resumes) in reports.iter_mut().zip([true, false]) {
        let counter = Mutex::new(count);
        let notes = run(&shell, GRID, |_| **counter.lock().unwrap() += 1).notes;
        assert_eq!(notes.concat().contains("resumed"), resumes);
        assert_whole(&shell, &generate(GRID));
    }
    assert!(reports[0] < reports[1] * 9 / 10, "the work was done again: {reports:?}");
}

#[test]
fn a_run_interrupted_among_its_ranges_resumes_to_the_same_bytes() {
    let (shell, grid) =
        (Shell::new(), "D = 2\nc = 5\nbandlimit_range = '2:4'\nN = '0-5'\ncount = 2");
    let stop = |share| {
        if share > 0.7 {
            resume_unwind(Box::new(()));
        }
    };
    assert!(catch_unwind(AssertUnwindSafe(|| run(&shell, grid, stop))).is_err());
    assert_says(&run(&shell, grid, |_| {}).notes[0], &["resumed", "10 families"]);
    assert_whole(&shell, &generate(grid));
}

#[test]
fn a_damaged_checkpoint_is_discarded_with_a_note() {
    let (shell, expected) = (interrupted(), generate(GRID));
    let names = ["t.checkpoint", "t.checkpoint-data"];
    let sound = names.map(|name| shell.read(name));
    let damages: [fn(&mut Vec<u8>); 4] =
        [|file| file[..60].fill(1), |file| file[300] ^= 4, |file| file.truncate(200), Vec::clear];
    for (target, damage) in
        [0, 1].into_iter().flat_map(|target| damages.map(|damage| (target, damage)))
    {
        let mut files = sound.clone();
        damage(&mut files[target]);
        names.iter().zip(files).for_each(|(name, file)| shell.write(name, file));
        assert_says(&run(&shell, GRID, |_| {}).notes[0], &["t.checkpoint", "damaged", "discarded"]);
        assert_whole(&shell, &expected);
    }
}

#[test]
fn a_checkpoint_of_another_grid_or_version_is_discarded_with_a_note() {
    let (shell, other) = (interrupted(), "D = 3\nc = 200\nmin_nu = 1e-15");
    assert_says(&run(&shell, other, |_| {}).notes[0], &["another grid", "discarded"]);
    assert_whole(&shell, &generate(other));

    let shell = interrupted();
    let mut journal = shell.read("t.checkpoint");
    journal[0] ^= 1;
    let checksum = crc32fast::hash(&journal[..32]);
    journal[32..36].copy_from_slice(&checksum.to_le_bytes());
    shell.write("t.checkpoint", journal);
    assert_says(&run(&shell, GRID, |_| {}).notes[0], &["another version", "discarded"]);
}

#[test]
fn a_second_run_on_one_output_does_not_disturb_the_first() {
    let (shell, second) = (Shell::new(), Mutex::new(None));
    run(&shell, GRID, |share| {
        if share > 0.5 {
            second.lock().unwrap().get_or_insert_with(|| {
                let note = shell.run("generate -D 1 -c 2 -o t", 0).1;
                (note, shell.ok("info t"))
            });
        }
    });
    let (note, info) = second.into_inner().unwrap().unwrap();
    assert_says(note, &["another run"]);
    assert_says(info, &["\n1,2.0,"]);
    assert_whole(&shell, &generate(GRID));
}

#[test]
#[cfg(unix)]
fn runs_that_both_hold_the_lock_never_write_to_a_published_table() {
    for other in [GRID, "D = 2\nc = 200"] {
        let (shell, turn) = (Shell::new(), Barrier::new(2));
        // Each run stops once, late, until it is told to go on.
        let pausing = |toml| {
            let once = Once::new();
            run(&shell, toml, |share| {
                if share > 0.8 {
                    once.call_once(|| _ = [turn.wait(), turn.wait()]);
                }
            })
        };
        let first_table = std::thread::scope(|scope| {
            let first = scope.spawn(|| pausing(GRID));
            turn.wait();
            // A journal in a new file has no lock, as on another node.
            fs::copy(shell.path("t.checkpoint"), shell.path("copy")).unwrap();
            fs::rename(shell.path("copy"), shell.path("t.checkpoint")).unwrap();

            let (first, published) = (Mutex::new(Some(first)), Mutex::new(None));
            let second = run(&shell, other, |share| {
                if let Some(first) = first.lock().unwrap().take_if(|_| share > 0.2) {
                    turn.wait();
                    first.join().unwrap();
                    *published.lock().unwrap() = Some(fs::File::open(shell.path("t")).unwrap());
                }
            });
            assert_says(
                second.notes.concat(),
                &[if other == GRID { "resumed" } else { "another grid" }],
            );
            published.into_inner().unwrap().unwrap()
        });
        let mut bytes = Vec::new();
        std::io::Read::read_to_end(&mut &first_table, &mut bytes).unwrap();
        assert!(bytes == bytemuck::cast_slice::<_, u8>(&generate(GRID)));
        assert_whole(&shell, &generate(other));
    }
}

#[test]
#[cfg(unix)]
fn a_run_that_runs_out_of_room_or_is_killed_for_it_resumes() {
    // At a limit on the size of files a write fails if the signal is ignored, and kills the run if not.
    let refused = &["File too large", "go on from the checkpoint t.checkpoint"][..];
    for (trap, code, message) in [("trap '' XFSZ", Some(1), refused), ("ulimit -c 0", None, &[])] {
        let shell = Shell::new();
        shell.write("t", "old");
        let script =
            format!("{trap}; ulimit -f 12000; exec \"$0\" generate -D 3 -c 200 --threads 1 -o t");
        let mut command = std::process::Command::new("sh");
        command.args(["-c", &script, env!("CARGO_BIN_EXE_gpsf")]).env("POSIXLY_CORRECT", "1");
        let output = command.current_dir(shell.path("")).output().unwrap();
        assert_eq!(output.status.code(), code);
        assert_says(String::from_utf8_lossy(&output.stderr), message);
        assert_eq!(shell.read("t"), b"old");
        assert_says(shell.run("generate -D 3 -c 200 -o t", 0).1, &["resumed"]);
        assert_whole(&shell, &generate(GRID));
    }
}

#[test]
#[cfg(unix)]
#[expect(unsafe_code, reason = "the map is under test")]
fn a_mapped_table_outlives_its_replacement() {
    let shell = Shell::new();
    run(&shell, "D = 2\nc = 10", |_| {});
    // SAFETY: the generator replaces the file by renaming, which is the claim.
    let file = unsafe { gpsf::TableFile::map(shell.path("t")) }.unwrap();
    run(&shell, "D = 1\nc = 1", |_| {});
    let value = |table: gpsf::Table<'_>| {
        table.basis(2, 10.0)?.family(30)?.radial(0).map(|phi| phi.eval(0.9))
    };
    assert_eq!(value(file.table()).unwrap(), value(gpsf::builtin()).unwrap());
    assert!(fs::metadata(shell.path("t")).unwrap().len() < 10_000);
}
