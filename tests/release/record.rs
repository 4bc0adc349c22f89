//! The files in `tests/release/record`, which say what the releases promised, a fact to a line.
//!
//! `cargo xtask record-release` sets `FTS_RECORD_RELEASE`, and a guard that passes then appends the
//! facts that are new. Nothing here changes or removes a line.

use std::collections::HashSet;
use std::io::Write;
use std::path::{Path, PathBuf};

pub(crate) struct Record {
    path: PathBuf,
    text: String,
}

impl Record {
    pub(crate) fn open(workspace: &Path, name: &str) -> Self {
        let path = workspace.join("tests/release/record").join(name);
        Self { text: std::fs::read_to_string(&path).unwrap(), path }
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = &str> {
        self.text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
    }

    /// Requires every recorded line to be among `facts`.
    #[track_caller]
    pub(crate) fn assert_kept(&self, facts: &[String]) {
        let facts: HashSet<&str> = facts.iter().map(String::as_str).collect();
        let broken = Vec::from_iter(self.lines().filter(|line| !facts.contains(line))).join("\n");
        assert!(broken.is_empty(), "a release promised these, which no longer hold:\n{broken}");
    }

    /// Appends the `facts` that are new, if a release is being recorded.
    pub(crate) fn extend(&self, facts: &[String]) {
        if std::env::var_os("FTS_RECORD_RELEASE").is_none() {
            return;
        }
        let mut known: HashSet<&str> = self.lines().collect();
        let mut file = std::fs::OpenOptions::new().append(true).open(&self.path).unwrap();
        for fact in facts.iter().filter(|fact| known.insert(fact)) {
            writeln!(file, "{fact}").unwrap();
        }
    }
}
