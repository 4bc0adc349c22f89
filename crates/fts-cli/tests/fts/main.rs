//! The `fts` program, run as a user runs it.

mod arfima;
mod behaviour;
mod cointegration;
mod examples;
#[path = "../../../../tests/release/keys.rs"]
mod keys;
mod ordinary;
#[cfg(target_os = "linux")]
mod outputs;
mod report;
mod results;
mod wild;

use serde_json::Value;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// A fresh folder that holds the bundled `data/`.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        std::fs::create_dir(folder.path("data")).unwrap();
        for file in ["data/sp500.csv", "data/nile_minima.csv"] {
            std::fs::copy(workspace().join(file), folder.path(file)).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fts"));
        command.args(line.split_whitespace()).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run_on(&self, line: &str, input: &str) -> Output {
        let mut child = self.command(line).spawn().unwrap();
        // A command that fails early does not read its input.
        _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        child.wait_with_output().unwrap()
    }

    /// The standard output of a command that must succeed.
    #[track_caller]
    fn text_on(&self, line: &str, input: &str) -> String {
        let output = self.run_on(line, input);
        assert!(output.status.success(), "fts {line}: {}", said(&output));
        String::from_utf8(output.stdout).unwrap()
    }

    #[track_caller]
    fn text(&self, line: &str) -> String {
        self.text_on(line, "")
    }

    #[track_caller]
    fn json(&self, line: &str) -> Value {
        let json: Value = serde_json::from_str(&self.text(&format!("{line} --json"))).unwrap();
        assert!(json["warnings"].is_array(), "fts {line}");
        let count = |key: &str| json[key].as_array().map(Vec::len);
        assert_eq!(count("warning_codes"), count("warnings"), "fts {line}");
        json
    }
}

fn said(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}

#[track_caller]
fn assert_near(value: &Value, expected: f64, tolerance: f64) {
    assert!(
        value.as_f64().is_some_and(|value| (value - expected).abs() <= tolerance),
        "{value} against {expected}"
    );
}
