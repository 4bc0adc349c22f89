//! The verdict on each cell.

use super::printed::{Basis, Printed};
use crate::papers::Regenerated;
use serde::Serialize;
use std::fmt;

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Verdict {
    Match,
    Erratum,
    Unexplained,
    OtherData,
    OtherMethod,
    NotJudged,
    Timing,
    NoData,
    Mismatch,
}

impl Verdict {
    pub(super) const ALL: [Self; 9] = [
        Self::Match,
        Self::Erratum,
        Self::Unexplained,
        Self::OtherData,
        Self::OtherMethod,
        Self::NotJudged,
        Self::Timing,
        Self::NoData,
        Self::Mismatch,
    ];
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// A cell of `results.json`.
#[derive(Debug, Serialize)]
pub(super) struct Judged {
    pub(super) paper: &'static str,
    pub(super) table: u32,
    pub(super) row: String,
    pub(super) column: String,
    printed: Option<f64>,
    #[serde(skip)]
    pub(super) printed_text: String,
    pub(super) value: Option<f64>,
    pub(super) independent: Option<f64>,
    pub(super) tolerance: Option<f64>,
    pub(super) verdict: Verdict,
    pub(super) note: String,
    /// The tolerance against the independent value, where `tolerance` is against the print.
    pub(super) independent_tolerance: Option<f64>,
    /// How the independent value was made.
    pub(super) source: Option<String>,
    /// The `id` of the finding that touches this cell.
    pub(super) finding: Option<String>,
}

impl fmt::Display for Judged {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} table {}, {}, {}:", self.paper, self.table, self.row, self.column)?;
        let numbers = [self.value, self.printed, self.independent, self.tolerance];
        for (name, number) in ["value", "printed", "independent", "tolerance"].iter().zip(numbers) {
            number.map_or(Ok(()), |number| write!(f, " {name} {number:?}"))?;
        }
        write!(f, " {}", self.note)
    }
}

/// Pairs the two lists by row and column. A cell that only one of them has is a mismatch.
pub(super) fn table(
    paper: &'static str,
    table: u32,
    printed: Vec<Printed>,
    mut regenerated: Vec<Regenerated>,
) -> Vec<Judged> {
    let blank = |row: String, column: String, note: &str| Judged {
        paper,
        table,
        row,
        column,
        printed: None,
        printed_text: String::new(),
        value: None,
        independent: None,
        tolerance: None,
        verdict: Verdict::Mismatch,
        note: note.into(),
        independent_tolerance: None,
        source: None,
        finding: None,
    };
    let mut cells = Vec::new();
    for expected in printed {
        let same = |cell: &Regenerated| cell.row == expected.row && cell.column == expected.column;
        let found = regenerated.iter().position(same).map(|index| regenerated.remove(index).value);
        let (value, verdict, note) = match found {
            Some(Ok(value)) => (
                Some(value).filter(|value| value.is_finite()),
                verdict(&expected, value),
                expected.note.clone(),
            ),
            Some(Err(reason)) => (None, Verdict::NoData, reason),
            None => (None, Verdict::Mismatch, "Nothing regenerates this cell.".into()),
        };
        cells.push(Judged {
            printed: expected.printed_value(),
            printed_text: expected.printed,
            value,
            independent: expected.independent,
            tolerance: expected.tolerance,
            verdict,
            independent_tolerance: expected.independent_tolerance,
            source: expected.source,
            finding: expected.finding,
            ..blank(expected.row, expected.column, &note)
        });
    }
    cells.extend(regenerated.into_iter().map(|extra| Judged {
        value: extra.value.ok(),
        ..blank(extra.row, extra.column, "The file of printed values lacks this cell.")
    }));
    cells
}

fn verdict(expected: &Printed, value: f64) -> Verdict {
    let near = |target: Option<f64>, tolerance: Option<f64>| {
        target.zip(tolerance).is_some_and(|(target, limit)| (value - target).abs() <= limit)
    };
    let near_print = near(expected.printed_value(), expected.tolerance);
    let near_independent =
        near(expected.independent, expected.independent_tolerance.or(expected.tolerance));
    let (passes, verdict) = match expected.basis {
        Basis::Print => {
            (near_print && (near_independent || expected.independent.is_none()), Verdict::Match)
        }
        Basis::Independent => (near_independent, Verdict::Match),
        Basis::Erratum => (near_independent, Verdict::Erratum),
        Basis::Unexplained => (near_independent, Verdict::Unexplained),
        Basis::OtherData => (near_independent, Verdict::OtherData),
        Basis::OtherMethod => (near_independent, Verdict::OtherMethod),
        Basis::NotJudged => (true, Verdict::NotJudged),
        Basis::Timing => (value.is_finite(), Verdict::Timing),
    };
    if passes { verdict } else { Verdict::Mismatch }
}

#[cfg(test)]
mod tests {
    use super::super::printed::{Notes, read};
    use super::*;
    use crate::papers::PAPERS;

    const NOT_FINITE: [f64; 3] = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY];

    /// A cell printed as 1.0, with tolerances of 0.1 and, against the independent value, 0.06.
    fn printed(basis: Basis, independent: Option<f64>) -> Printed {
        let [row, column, printed, note] = ["r", "c", "1.0", ""].map(String::from);
        Printed {
            row,
            column,
            printed,
            basis,
            independent,
            tolerance: Some(0.1),
            independent_tolerance: Some(0.06),
            note,
            source: None,
            finding: None,
        }
    }

    #[test]
    fn every_judged_basis_passes_the_right_value_and_no_other() {
        let cases = [
            (Basis::Print, None, 1.05, Verdict::Match),
            (Basis::Print, Some(1.02), 1.05, Verdict::Match),
            (Basis::Independent, Some(2.0), 2.05, Verdict::Match),
            (Basis::Erratum, Some(2.0), 2.05, Verdict::Erratum),
            (Basis::Unexplained, Some(2.0), 2.05, Verdict::Unexplained),
            (Basis::OtherData, Some(2.0), 2.05, Verdict::OtherData),
            (Basis::OtherMethod, Some(2.0), 2.05, Verdict::OtherMethod),
        ];
        for (basis, independent, right, expected) in cases {
            let cell = printed(basis, independent);
            assert_eq!(verdict(&cell, right), expected, "{basis:?}");
            for wrong in [right + 0.06, right - 0.16].into_iter().chain(NOT_FINITE) {
                assert_eq!(verdict(&cell, wrong), Verdict::Mismatch, "{basis:?} {wrong}");
            }
            // The printed value itself fails if it is far from the independent one, and passes
            // without an independent one only where the print is the basis.
            assert_eq!(verdict(&printed(basis, Some(2.0)), 1.0), Verdict::Mismatch, "{basis:?}");
            let fails = verdict(&printed(basis, None), 1.0) == Verdict::Mismatch;
            assert_eq!(fails, basis != Basis::Print, "{basis:?}");
        }
        assert_eq!(verdict(&printed(Basis::Print, Some(2.0)), 2.0), Verdict::Mismatch);
    }

    #[test]
    fn a_cell_that_is_not_judged_says_so() {
        for value in [9.0, f64::NAN] {
            assert_eq!(verdict(&printed(Basis::NotJudged, None), value), Verdict::NotJudged);
        }
        assert_eq!(verdict(&printed(Basis::Timing, None), 9.0), Verdict::Timing);
        assert_eq!(verdict(&printed(Basis::Timing, None), f64::NAN), Verdict::Mismatch);
    }

    #[test]
    fn every_judged_cell_of_the_papers_can_fail() {
        let mut cells = Vec::new();
        for paper in PAPERS {
            let folder = crate::in_workspace("xtask/printed").join(paper.id);
            let notes = Notes::read(&folder).unwrap();
            for table in paper.tables {
                cells.extend(read(&folder, table.number, &notes).unwrap());
            }
        }
        let exempt = cells.iter().filter(|cell| cell.basis == Basis::NotJudged);
        let exempt: Vec<_> = exempt.map(|cell| (&*cell.row, &*cell.column)).collect();
        assert_eq!(exempt, [("PX 2003-2007", "s.e. of b")]);

        cells.retain(|cell| !matches!(cell.basis, Basis::NotJudged | Basis::Timing));
        for cell in cells {
            let target = cell.independent.or(cell.printed_value()).unwrap();
            assert_ne!(verdict(&cell, target), Verdict::Mismatch, "{cell:?}");
            let gap = 1.01 * cell.independent_tolerance.or(cell.tolerance).unwrap() + 1e-12;
            for wrong in [target - gap, target + gap].into_iter().chain(NOT_FINITE) {
                assert_eq!(verdict(&cell, wrong), Verdict::Mismatch, "{wrong} for {cell:?}");
            }
        }
    }

    #[test]
    fn a_cell_on_one_side_only_is_a_mismatch() {
        let stray = Regenerated { row: "other".into(), column: "c".into(), value: Ok(1.0) };
        let cells = table("paper", 1, vec![printed(Basis::Print, None)], vec![stray]);
        assert_eq!(
            cells.iter().map(|cell| cell.verdict).collect::<Vec<_>>(),
            [Verdict::Mismatch; 2]
        );
    }
}
