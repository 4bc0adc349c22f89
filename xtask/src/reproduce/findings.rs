//! The papers' mistakes. One mistake may touch many cells, so cells are not counted as mistakes.

use super::judge::{Judged, Verdict};
use super::printed::Notes;
use anyhow::Result;
use serde::Serialize;

/// An entry of `findings` in `results.json`.
#[derive(Debug, Serialize)]
pub(super) struct Finding {
    pub(super) paper: &'static str,
    pub(super) id: String,
    pub(super) text: String,
    pub(super) cells: Vec<Touched>,
}

/// A cell that a finding touches.
#[derive(Debug, Serialize)]
pub(super) struct Touched {
    pub(super) table: u32,
    pub(super) row: String,
    pub(super) column: String,
    pub(super) verdict: Verdict,
}

impl Finding {
    /// Whether none of the finding's cells could be regenerated.
    pub(super) fn lacks_data(&self) -> bool {
        self.cells.iter().all(|cell| cell.verdict == Verdict::NoData)
    }
}

/// Groups one paper's cells by finding, in order of first appearance.
pub(super) fn gather<'a>(
    cells: impl Iterator<Item = &'a Judged>,
    notes: &Notes,
) -> Result<Vec<Finding>> {
    let mut findings: Vec<Finding> = Vec::new();
    for cell in cells {
        let Some(id) = &cell.finding else { continue };
        let (row, column) = (cell.row.clone(), cell.column.clone());
        let touched = Touched { table: cell.table, row, column, verdict: cell.verdict };
        match findings.iter_mut().find(|finding| finding.id == *id) {
            Some(finding) => finding.cells.push(touched),
            None => findings.push(Finding {
                paper: cell.paper,
                id: id.clone(),
                text: notes.text(id)?,
                cells: vec![touched],
            }),
        }
    }
    Ok(findings)
}
