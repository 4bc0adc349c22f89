//! A series with its regressors and its gaps.

use super::choices::Missing;
use crate::Error;
use fts_core::check;
use ndarray::ArrayView2;
use std::sync::Arc;

#[derive(Debug, Clone)]
pub(crate) struct Data {
    /// The series, with NaN in each gap. Its first and last values exist.
    pub(crate) x: Arc<[f64]>,
    /// The regressors, whose values in a gap mean nothing.
    pub(crate) regressors: Arc<[Vec<f64>]>,
    /// The rows of `x` that are gaps.
    pub(crate) gaps: Arc<[usize]>,
    /// How many empty rows came before the first value.
    pub(crate) skipped: usize,
}

impl PartialEq for Data {
    fn eq(&self, other: &Self) -> bool {
        let same =
            |a: &[f64], b: &[f64]| a.iter().map(|v| v.to_bits()).eq(b.iter().map(|v| v.to_bits()));
        same(&self.x, &other.x)
            && self.regressors.len() == other.regressors.len()
            && self.regressors.iter().zip(&*other.regressors).all(|(a, b)| same(a, b))
    }
}

/// The columns of a matrix of regressors with this many rows.
pub(crate) fn columns(
    regressors: ArrayView2<'_, f64>,
    rows: usize,
    missing: Missing,
) -> Result<Vec<Vec<f64>>, Error> {
    check::same_len("each regressor", regressors.nrows(), rows)?;
    let checked = |(column, values): (usize, ndarray::ArrayView1<'_, f64>)| {
        let values = values.to_vec();
        let failure = |cause| Error::Column { column, cause: Box::new(Error::Input(cause)) };
        check_values("regressors", &values, missing).map_err(failure).map(|()| values)
    };
    regressors.columns().into_iter().enumerate().map(checked).collect()
}

/// Requires every value to be finite, or NaN if gaps are kept.
fn check_values(
    argument: &'static str,
    values: &[f64],
    missing: Missing,
) -> Result<(), crate::InputError> {
    check::finite(argument, values).or_else(|error| match missing {
        Missing::Error => Err(error),
        Missing::Keep => {
            let present = values.iter().map(|&value| if value.is_nan() { 0.0 } else { value });
            check::finite(argument, &present.collect::<Vec<_>>())
        }
    })
}

/// A matrix of so many rows and no columns.
pub(crate) fn no_regressors(rows: usize) -> ArrayView2<'static, f64> {
    ArrayView2::from_shape((rows.min(check::MAX_VALUES), 0), &[]).expect("no values are needed")
}

/// `values` after so many differences.
pub(crate) fn differenced(mut values: Vec<f64>, times: usize) -> Vec<f64> {
    for _ in 0..times {
        (1..values.len()).for_each(|t| values[t - 1] = values[t] - values[t - 1]);
        values.pop();
    }
    values
}

/// Overwrites `values` with their running sums, from `sum`.
pub(crate) fn cumulate(values: &mut [f64], mut sum: f64) {
    for value in values {
        sum += *value;
        *value = sum;
    }
}

impl Data {
    pub(crate) fn new(
        x: &[f64],
        regressors: ArrayView2<'_, f64>,
        missing: Missing,
    ) -> Result<Self, Error> {
        check_values("x", x, missing)?;
        let mut regressors = columns(regressors, x.len(), missing)?;
        if missing == Missing::Error {
            let regressors = regressors.into();
            return Ok(Self { x: x.into(), regressors, gaps: Arc::new([]), skipped: 0 });
        }
        let is_gap = |t: usize| x[t].is_nan() || regressors.iter().any(|z| z[t].is_nan());
        let end = (0..x.len()).rfind(|&t| !is_gap(t)).map_or(0, |last| last + 1);
        let skipped = (0..end).find(|&t| !is_gap(t)).unwrap_or(0);
        let gaps = (skipped..end).filter(|&t| is_gap(t)).map(|t| t - skipped).collect();
        let x = (skipped..end).map(|t| if is_gap(t) { f64::NAN } else { x[t] }).collect();
        regressors.iter_mut().for_each(|column| *column = column[skipped..end].to_vec());
        Ok(Self { x, regressors: regressors.into(), gaps, skipped })
    }

    /// The number of values that exist.
    pub(crate) fn present(&self) -> usize {
        self.x.len() - self.gaps.len()
    }

    /// The rows that have a value.
    pub(crate) fn rows(&self) -> impl Iterator<Item = usize> {
        (0..self.x.len()).filter(|&t| !self.x[t].is_nan())
    }

    /// A column with each gap filled on the straight line between its neighbours.
    ///
    /// The exact likelihood integrates the gaps out, so what fills them changes no estimate. A line
    /// keeps the rank of the columns, and gives the search a periodogram to start from.
    pub(crate) fn filled(&self, mut values: Vec<f64>) -> Vec<f64> {
        for run in self.gaps.chunk_by(|a, b| a + 1 == *b) {
            let (before, after) = (values[run[0] - 1], values[run[0] + run.len()]);
            let slope = (after - before) / (run.len() + 1) as f64;
            run.iter().zip(1_u32..).for_each(|(&t, k)| values[t] = before + slope * f64::from(k));
        }
        values
    }
}
