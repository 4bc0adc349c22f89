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
    /// The printed value, and the independent value if there is one.
    Print,
    /// The independent value; the paper has no such cell.
    Independent,
    /// The independent value; the print is wrong.
    Erratum,
    /// The independent value; the print differs for no known reason.
    Unexplained,
    /// The independent value; our data are not the paper's.
    OtherData,
    /// The independent value; our method is not the paper's.
    OtherMethod,
    /// Nothing, because no value exists to compare with.
    NotJudged,
    /// Nothing, because the value depends on the machine.
    Timing,
}

#[derive(Debug, Clone, Deserialize)]
pub(super) struct Printed {
    pub(super) row: String,
    pub(super) column: String,
    /// The printed value as text, to keep the paper's number of decimals.
    pub(super) printed: String,
    pub(super) basis: Basis,
    pub(super) independent: Option<f64>,
    pub(super) tolerance: Option<f64>,
    /// A second, tighter check of a `print` cell, against the independent value.
    pub(super) independent_tolerance: Option<f64>,
    /// In the file, a key of `notes.csv`; after [`read`], the text of that key or else of `finding`.
    pub(super) note: String,
    /// How the independent value was made: in the file, a key; after [`read`], the key's text.
    pub(super) source: Option<String>,
    /// The key of the paper's mistake that touches this cell.
    pub(super) finding: Option<String>,
}

/// The texts of a paper's notes, sources and findings, by key.
pub(super) struct Notes(HashMap<String, String>);

impl Notes {
    pub(super) fn read(folder: &Path) -> Result<Self> {
        Ok(Self(records(&folder.join("notes.csv"))?.into_iter().collect()))
    }

    pub(super) fn text(&self, key: &str) -> Result<String> {
        self.0.get(key).cloned().with_context(|| format!("notes.csv has no key `{key}`"))
    }
}

pub(super) fn read(folder: &Path, table: u32, notes: &Notes) -> Result<Vec<Printed>> {
    let path = folder.join(format!("table-{table}.csv"));
    let mut cells: Vec<Printed> = records(&path)?;
    for cell in &mut cells {
        let place = format!("{}: {}, {}", path.display(), cell.row, cell.column);
        cell.check().and_then(|()| cell.look_up(notes)).context(place)?;
    }
    Ok(cells)
}

impl Printed {
    pub(super) fn printed_value(&self) -> Option<f64> {
        self.printed.parse().ok()
    }

    /// Refuses a line that could not fail, or whose basis claims more than the line shows.
    fn check(&self) -> Result<()> {
        use Basis::{Erratum, Independent, NotJudged, Print, Timing, Unexplained};
        let (basis, printed) = (self.basis, self.printed_value());
        ensure!(self.printed.is_empty() || printed.is_some(), "the printed value is not a number");
        let numbers = [printed, self.independent, self.tolerance, self.independent_tolerance];
        ensure!(numbers.into_iter().flatten().all(f64::is_finite), "a number is not finite");
        ensure!(
            self.independent.is_some() == self.source.is_some(),
            "an independent value and its source go together"
        );
        ensure!(
            matches!(basis, Print | Timing) || !self.note.is_empty() || self.finding.is_some(),
            "this basis needs a note or a finding"
        );
        if matches!(basis, NotJudged | Timing) {
            ensure!(self.independent.is_none(), "a cell with an independent value must be judged");
            return Ok(());
        }

        let tolerance = self.tolerance.context("a judged cell needs a tolerance")?;
        ensure!(
            basis == Print || self.independent.is_some(),
            "this basis needs an independent value"
        );
        ensure!(
            printed.is_none() == (basis == Independent),
            "a judged cell has no printed value if and only if its basis is `independent`"
        );
        ensure!(basis != Erratum || self.finding.is_some(), "an erratum needs a finding");
        if let (Erratum | Unexplained, Some(printed), Some(independent)) =
            (basis, printed, self.independent)
        {
            ensure!(
                (printed - independent).abs() > tolerance,
                "the print agrees with the independent value"
            );
        }
        Ok(())
    }

    fn look_up(&mut self, notes: &Notes) -> Result<()> {
        let text = |key: Option<&String>| key.map(|key| notes.text(key)).transpose();
        let note = text(Some(&self.note).filter(|key| !key.is_empty()))?;
        self.note = note.or(text(self.finding.as_ref())?).unwrap_or_default();
        self.source = text(self.source.as_ref())?;
        Ok(())
    }
}

fn records<T: DeserializeOwned>(path: &Path) -> Result<Vec<T>> {
    let read = || csv::Reader::from_path(path)?.deserialize().collect::<Result<Vec<T>, _>>();
    read().with_context(|| format!("cannot read {}", path.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read_line(line: &str) -> Result<Printed> {
        let folder = tempfile::tempdir()?;
        let header = "row,column,printed,basis,independent,tolerance,note,source,finding";
        std::fs::write(folder.path().join("table-1.csv"), format!("{header}\nr,c,{line}\n"))?;
        std::fs::write(folder.path().join("notes.csv"), "key,text\nn,Note\ns,Source\nf,Finding\n")?;
        Ok(read(folder.path(), 1, &Notes::read(folder.path())?)?.remove(0))
    }

    #[test]
    fn keys_become_texts_and_a_finding_stands_in_for_a_missing_note() {
        let cell = read_line("1,erratum,2,0.1,n,s,f").unwrap();
        assert_eq!((cell.note.as_str(), cell.source.as_deref()), ("Note", Some("Source")));
        assert_eq!(read_line("1,erratum,2,0.1,,s,f").unwrap().note, "Finding");
    }

    #[test]
    fn a_line_that_cannot_fail_or_claims_too_much_is_refused() {
        for (line, cause) in [
            ("one,print,,0.1,,,", "not a number"),
            ("1,print,,inf,,,", "not finite"),
            ("1,print,,,,,", "needs a tolerance"),
            ("1,print,1,0.1,,,", "its source"),
            ("1,print,1,0.1,,x,", "no key `x`"),
            ("1,print,,0.1,n,,x", "no key `x`"),
            ("1,other-data,,0.1,n,,", "needs an independent value"),
            ("1,other-method,2,0.1,,s,", "needs a note"),
            ("1,not-judged,2,0.1,n,s,", "must be judged"),
            ("1,independent,2,0.1,n,s,", "no printed value"),
            (",erratum,2,0.1,,s,f", "no printed value"),
            ("1,erratum,2,0.1,n,s,", "needs a finding"),
            ("1,erratum,1.05,0.1,,s,f", "the print agrees"),
            ("1,unexplained,1.05,0.1,n,s,", "the print agrees"),
        ] {
            let error = format!("{:#}", read_line(line).unwrap_err());
            assert!(error.contains("r, c: ") && error.contains(cause), "{line}: {error}");
        }
    }
}
