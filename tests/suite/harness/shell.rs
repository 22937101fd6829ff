//! Runs the `gpsf` command in a directory of its own.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Command, Output};

use tempfile::TempDir;

pub struct Shell(TempDir);

#[track_caller]
fn texts(Output { status, stdout, stderr }: Output, line: &str, code: i32) -> (String, String) {
    let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(status.code(), Some(code), "{line}\n{stderr}");
    (stdout, stderr)
}

impl Shell {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The names in the directory, sorted.
    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names =
            Vec::from_iter(entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()));
        names.sort();
        names
    }

    /// A command from words split at spaces. A last word such as `<name` is its stdin.
    pub fn command(&self, line: &str) -> Command {
        let (line, input) = line.split_once('<').unwrap_or((line, ""));
        let mut command = Command::new(env!("CARGO_BIN_EXE_gpsf"));
        command.args(line.split_whitespace()).current_dir(self.0.path());
        if !input.is_empty() {
            command.stdin(File::open(self.path(input)).unwrap());
        }
        command
    }

    /// Its stdout and stderr, if it exits with `code`.
    #[must_use = "check the message as well as the exit code"]
    #[track_caller]
    pub fn run(&self, line: &str, code: i32) -> (String, String) {
        texts(self.command(line).output().unwrap(), line, code)
    }

    /// The same for a script of the POSIX shell, in which `gpsf` is the command.
    #[cfg(unix)]
    #[must_use = "check the message as well as the exit code"]
    #[track_caller]
    pub fn script(&self, script: &str, code: i32) -> (String, String) {
        let folder = PathBuf::from(env!("CARGO_BIN_EXE_gpsf")).with_file_name("");
        let script = format!("PATH='{}':$PATH; {script}", folder.display());
        let output = Command::new("sh").args(["-c", &script]).current_dir(self.0.path()).output();
        texts(output.unwrap(), &script, code)
    }

    /// The stdout of such a script that succeeds.
    #[cfg(unix)]
    #[track_caller]
    pub fn script_ok(&self, script: &str) -> String {
        self.script(script, 0).0
    }

    /// The stdout of a command that succeeds.
    #[track_caller]
    pub fn ok(&self, line: &str) -> String {
        self.run(line, 0).0
    }

    /// The header and the rows of its CSV.
    #[track_caller]
    pub fn csv(&self, line: &str) -> (String, Vec<Vec<f64>>) {
        let text = self.ok(line);
        let (header, rows) = text.split_once('\n').unwrap();
        let numbers = |row: &str| row.split(',').map(|cell| cell.parse().unwrap()).collect();
        (header.into(), rows.lines().map(numbers).collect())
    }
}
