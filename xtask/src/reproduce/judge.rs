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
    OtherData,
    Timing,
    NoData,
    Mismatch,
}

impl Verdict {
    pub(super) const ALL: [Self; 6] =
        [Self::Match, Self::Erratum, Self::OtherData, Self::Timing, Self::NoData, Self::Mismatch];
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// A cell of `results.json`.
#[derive(Debug, Serialize)]
pub(super) struct Judged {
    paper: &'static str,
    table: u32,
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
    };
    let mut cells = Vec::new();
    for expected in printed {
        let same = |cell: &Regenerated| cell.row == expected.row && cell.column == expected.column;
        let found = regenerated.iter().position(same).map(|index| regenerated.remove(index).value);
        let (value, verdict, note) = match found {
            Some(Ok(value)) => (
                Some(value).filter(|value| value.is_finite()),
                verdict(&expected, value),
                expected.note,
            ),
            Some(Err(reason)) => (None, Verdict::NoData, reason),
            None => (None, Verdict::Mismatch, "Nothing regenerates this cell.".into()),
        };
        cells.push(Judged {
            printed: expected.printed.parse().ok(),
            printed_text: expected.printed,
            value,
            independent: expected.independent,
            tolerance: expected.tolerance,
            verdict,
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
    let near_print = near(expected.printed.parse().ok(), expected.tolerance);
    let near_independent =
        near(expected.independent, expected.independent_tolerance.or(expected.tolerance));
    let not_refuted = near_independent || expected.independent.is_none();
    match expected.basis {
        // On other data a cell may not exist, as the standard error of an estimate at its bound.
        Basis::OtherData if not_refuted => Verdict::OtherData,
        _ if !value.is_finite() => Verdict::Mismatch,
        Basis::Print if near_print && not_refuted => Verdict::Match,
        Basis::Independent if near_independent => Verdict::Match,
        Basis::Erratum if near_independent => Verdict::Erratum,
        Basis::Timing => Verdict::Timing,
        _ => Verdict::Mismatch,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
        }
    }

    #[test]
    fn no_label_excuses_a_wrong_value() {
        let cases = [
            (Basis::Print, None, 1.05, Verdict::Match),
            (Basis::Print, Some(2.0), 2.0, Verdict::Mismatch),
            (Basis::Print, Some(0.98), 1.05, Verdict::Mismatch),
            (Basis::Erratum, Some(2.0), 2.05, Verdict::Erratum),
            (Basis::Erratum, Some(2.0), 1.0, Verdict::Mismatch),
            (Basis::Erratum, None, 2.0, Verdict::Mismatch),
            (Basis::OtherData, Some(2.0), 3.0, Verdict::Mismatch),
            (Basis::OtherData, None, 3.0, Verdict::OtherData),
            (Basis::OtherData, Some(2.0), f64::NAN, Verdict::Mismatch),
            (Basis::Print, None, f64::NAN, Verdict::Mismatch),
            (Basis::Timing, None, 9.0, Verdict::Timing),
        ];
        for (basis, independent, value, expected) in cases {
            assert_eq!(verdict(&printed(basis, independent), value), expected, "{basis:?} {value}");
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
