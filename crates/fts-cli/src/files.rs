//! The files that a command reads and writes, checked before it does any work.

use crate::usage;
use anyhow::{Context, Result, ensure};
use same_file::Handle;
use std::path::{Path, PathBuf};

/// Endings that promise a format which we do not write.
const FOREIGN_ENDINGS: [&str; 16] = [
    "png", "jpg", "jpeg", "gif", "webp", "pdf", "eps", "xlsx", "xls", "ods", "parquet", "feather",
    "dta", "gz", "zip", "docx",
];

/// What is equal for every spelling of a file.
#[derive(Debug, PartialEq)]
enum Identity {
    /// Its device and inode.
    Existing(Handle),
    New(PathBuf),
}

#[derive(Debug, Default)]
pub(crate) struct Files {
    read: Vec<Identity>,
    written: Vec<Identity>,
}

fn named_twice(name: impl std::fmt::Display) -> anyhow::Error {
    usage(format!(
        "{name} is named twice, and would be written over; choose another name for the output"
    ))
}

/// `None` for a device or a pipe, which cannot be lost.
fn identity(path: &Path) -> Option<Identity> {
    match path.exists() {
        true => {
            path.is_file().then(|| Handle::from_path(path).ok()).flatten().map(Identity::Existing)
        }
        false => Some(Identity::New(fts_report::destination(path))),
    }
}

impl Files {
    /// Notes an input, which may be `-`, and refuses one that is also an output.
    pub(crate) fn reads(&mut self, path: &Path) -> Result<()> {
        let (file, name) = match path == Path::new("-") {
            true => {
                (Handle::stdin().ok().map(Identity::Existing), "the file on standard input".into())
            }
            false => (identity(path), path.display().to_string()),
        };
        if file.as_ref().is_some_and(|file| self.written.contains(file)) {
            return Err(named_twice(name));
        }
        self.read.extend(file);
        Ok(())
    }

    /// Refuses an output that could not be written, or would replace another file of the command.
    pub(crate) fn writes(&mut self, path: &Path) -> Result<()> {
        let name = path.display();
        if path == Path::new("-") {
            return Err(usage(
                "only -o takes `-`, since standard output has the result; give a file's name",
            ));
        }
        let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if FOREIGN_ENDINGS.contains(&ending.as_str()) {
            return Err(usage(format!(
                "{name}: fts does not write .{ending} files; plots are SVG, pages HTML, series CSV, and results text or JSON"
            )));
        }
        ensure!(!path.is_dir(), "{name} is a folder; give a file's name");
        let Some(file) = identity(path) else { return Ok(()) };
        if self.read.contains(&file) || self.written.contains(&file) {
            return Err(named_twice(name));
        }
        let trial = match &file {
            Identity::Existing(_) => std::fs::File::options().append(true).open(path),
            Identity::New(target) => {
                let folder = target.parent().filter(|folder| folder.is_dir());
                tempfile::tempfile_in(
                    folder.with_context(|| format!("{name}: there is no such folder"))?,
                )
            }
        };
        trial.with_context(|| format!("cannot write {name}"))?;
        self.written.push(file);
        Ok(())
    }
}
