//! SciPy on the same work, through `scipy_timer.py`.

use std::f64::consts::PI;
use std::hint::black_box;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::timing::Cost;
use crate::workload::{POINTS, label, shuffled, solve};

/// The time that the script reports for a request. `None`, with a note, if it cannot run.
pub fn seconds(request: &Value) -> Option<f64> {
    let run = || {
        let mut child = Command::new("python3")
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/speed/scipy_timer.py"))
            .env("OPENBLAS_NUM_THREADS", "1")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .ok()?;
        child.stdin.take()?.write_all(request.to_string().as_bytes()).ok()?;
        serde_json::from_slice(&child.wait_with_output().ok()?.stdout).ok()
    };
    let answer = run();
    if answer.is_none() {
        println!("skipped: this needs python3 with SciPy");
    }
    answer
}

pub fn compare() {
    println!("SciPy's `pro_ang1_cv`, given its eigenvalue, on the same points\n");
    println!("| D, c, N, n | SciPy | `eval_into` | ratio |\n|---|---|---|---|");
    let (radii, mut values) = (shuffled(), vec![0.0; POINTS]);
    for (bandlimit, index) in [(10.0, 0), (20.0 * PI, 10)] {
        for phi in solve(1, bandlimit, 0, &[index]).radials() {
            let request = json!({"job": "pro_ang1_cv", "j": 2 * index, "c": bandlimit, "x": radii});
            let Some(seconds) = seconds(&request) else { return };
            let theirs = seconds * 1e9 / POINTS as f64;
            let ours = Cost::of(POINTS, || phi.eval_into(&radii, black_box(&mut values)).unwrap());
            let ours = ours.nanoseconds;
            println!("| {} | {theirs:.0} ns | {ours:.2} ns | {:.0} |", label(&phi), theirs / ours);
        }
    }
}
