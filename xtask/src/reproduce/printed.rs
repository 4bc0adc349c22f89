//! The files of printed values and tolerances; `xtask/printed/README.md` gives their format.

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use std::collections::HashMap;
use std::path::Path;

/// What a regenerated value is held to.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Basis {
    /// The printed value.
    Print,
    /// The independent value; the paper has no such cell.
    Independent,
    /// The independent value; the print is wrong.
    Erratum,
    /// The independent value, if there is one.
    OtherData,
    /// Nothing.
    Timing,
}

#[derive(Debug, Clone, Deserialize)]
pub(super) struct Printed {
    pub(super) row: String,
    pub(super) column: String,
    /// As text, to keep the paper's number of decimals.
    pub(super) printed: String,
    pub(super) basis: Basis,
    pub(super) independent: Option<f64>,
    pub(super) tolerance: Option<f64>,
    /// A second, tighter check of a `print` cell, against the independent value.
    #[serde(default)]
    pub(super) independent_tolerance: Option<f64>,
    /// In the file, a key of `notes.csv`; after [`read`], the note's text.
    pub(super) note: String,
}

pub(super) fn read(folder: &Path, table: u32) -> Result<Vec<Printed>> {
    let notes: HashMap<String, String> = records(&folder.join("notes.csv"))?.into_iter().collect();
    let path = folder.join(format!("table-{table}.csv"));
    let mut cells: Vec<Printed> = records(&path)?;
    for cell in &mut cells {
        let place = format!("{}: {}, {}", path.display(), cell.row, cell.column);
        ensure!(
            cell.printed.is_empty() || cell.printed.parse::<f64>().is_ok(),
            "{place}: not a number"
        );
        let needs_reason = matches!(cell.basis, Basis::Erratum | Basis::OtherData);
        if needs_reason || !cell.note.is_empty() {
            let text = notes
                .get(&cell.note)
                .with_context(|| format!("{place}: no note `{}`", cell.note))?;
            cell.note.clone_from(text);
        }
    }
    Ok(cells)
}

fn records<T: DeserializeOwned>(path: &Path) -> Result<Vec<T>> {
    let read = || csv::Reader::from_path(path)?.deserialize().collect::<Result<Vec<T>, _>>();
    read().with_context(|| format!("cannot read {}", path.display()))
}
