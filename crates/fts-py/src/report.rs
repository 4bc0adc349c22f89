//! The report on some series, and its page.

use crate::error::{FractsError, OrRaise};
use crate::options::{Matrix, Options, Series};
use crate::outcome::Outcome;
use crate::work::long;
use fts_pages::Times;
use fts_pages::report::{Caller, Column, Contents};
use fts_study::{JointReport, Report};
use pyo3::prelude::*;

/// Where each value stands on an axis, and the labels of those that the text names.
#[derive(Debug)]
struct Axis {
    name: String,
    positions: Vec<f64>,
    labels: Vec<(usize, String)>,
}

impl Times for Axis {
    fn position(&self, row: usize) -> f64 {
        let (positions, last) = (&self.positions, self.positions.len() - 1);
        let pace = (positions[last] - positions[0]) / last as f64;
        positions[row.min(last)] + pace * row.saturating_sub(last) as f64
    }

    fn axis_name(&self) -> &str {
        &self.name
    }

    fn dated(&self, text: &str) -> String {
        let row = |index: &usize| format!("row {} (index {index})", index + 1);
        self.labels
            .iter()
            .fold(text.into(), |text, (index, label)| text.replace(&row(index), label))
    }
}

#[pyfunction]
pub(crate) fn report(py: Python<'_>, x: Series<'_>, rows: Vec<usize>) -> PyResult<Outcome> {
    let x = x.as_slice()?.to_vec();
    Ok(Outcome::new(long(py, || Report::at(&x, &rows))?, |report| report.verdict().warnings()))
}

#[pyfunction]
pub(crate) fn joint_report(py: Python<'_>, x: Matrix<'_>, rows: Vec<usize>) -> PyResult<Outcome> {
    let x = x.as_array().to_owned();
    Ok(Outcome::new(long(py, || JointReport::at(x.view(), &rows))?, |_| &[]))
}

/// A series' name, its report, the positions of its values, and some of their labels.
type Described<'py> = (String, Bound<'py, Outcome>, Vec<f64>, Vec<(usize, String)>);

#[pyfunction]
pub(crate) fn report_page(
    columns: Vec<Described<'_>>,
    joint: Option<Bound<'_, Outcome>>,
    options: Options<'_>,
) -> PyResult<String> {
    let (source, name): (String, String) = (options.required("source")?, options.required("axis")?);
    let axis = |(.., positions, labels): &Described<'_>| Axis {
        name: name.clone(),
        positions: positions.clone(),
        labels: labels.clone(),
    };
    let axes = Vec::from_iter(columns.iter().map(axis));
    let mut described = Vec::new();
    for ((name, outcome, ..), times) in columns.iter().zip(&axes) {
        let report: &Report = outcome.get().inner()?;
        fts_core::check::same_len("the index", times.positions.len(), report.data().len())
            .or_raise()?;
        described.push(Column { name, times, report });
    }
    let contents = Contents {
        source: &source,
        notes: options.required("notes")?,
        warnings: options.required("warnings")?,
        columns: described,
        joint: joint.as_ref().map(|joint| joint.get().inner()).transpose()?,
        caller: Caller::Python {
            series: options.required("series")?,
            together: options.required("together")?,
            missing: options.get("missing")?,
        },
    };
    contents
        .page()
        .map(|page| page.to_html())
        .map_err(|error| FractsError::new_err(error.to_string()))
}

#[pyfunction]
pub(crate) fn write_whole(path: std::path::PathBuf, text: &str) -> PyResult<()> {
    fts_report::write_whole(&path, text.as_bytes())
        .map_err(|error| pyo3::exceptions::PyOSError::new_err(error.to_string()))
}
