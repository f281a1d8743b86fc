//! Runs the binary as a user would, in a folder of its own that holds a copy of the samples.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use snapbox::cmd::Command;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_petriveil");

pub struct Desk(TempDir);

pub struct Output {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Desk {
    pub fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.copy("pnml-samples", "pnml-samples");
        desk
    }

    /// Copies the files of one of the project's folders.
    pub fn copy(&self, from: &str, to: &str) {
        fs::create_dir_all(self.path(to)).unwrap();
        for file in files_in(from) {
            fs::copy(&file, self.path(to).join(file.file_name().unwrap())).unwrap();
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `line` is the arguments, with spaces between them.
    pub fn run(&self, line: &str) -> Output {
        self.finish(Command::new(BINARY).args(line.split_whitespace()))
    }

    pub fn json(&self, line: &str) -> (i32, Value) {
        let output = self.run(&format!("{line} --format json"));
        (output.status, serde_json::from_str(&output.stdout).expect(&output.stderr))
    }

    /// Gives a script to the system's shell, in which `petriveil` is the binary under test.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Output {
        let script = format!("petriveil() {{ \"$PETRIVEIL\" \"$@\"; }}\n{script}");
        self.finish(Command::new("sh").args(["-c", &script]).env("PETRIVEIL", BINARY))
    }

    fn finish(&self, command: Command) -> Output {
        let output = command.current_dir(self.0.path()).stdin("").output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Output { status: output.status.code().expect(&stderr), stdout, stderr }
    }
}

/// The files of one of the project's folders, sorted.
pub fn files_in(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect();
    files.sort();
    files
}

/// A TINA net of `switches` independent switches: far too many markings for any limit.
pub fn switches(switches: usize) -> String {
    (0..switches).map(|n| format!("pl off{n} (1)\ntr set{n} off{n} -> on{n}\ntr clear{n} on{n} -> off{n}\n")).collect()
}
