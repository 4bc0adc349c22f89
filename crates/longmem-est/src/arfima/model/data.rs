//! A series with its regressors, and the regression that a likelihood sees of them.

use crate::sample::ROUNDING;
use crate::{Error, Mean};
use fts_core::{check, linalg, moments, simd};
use ndarray::{Array2, ArrayView2, s};
use std::sync::Arc;

/// A column with less of its length outside the span of the others is dependent.
const DEPENDENT: f64 = 1e-10;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Data {
    pub(crate) x: Arc<[f64]>,
    pub(crate) regressors: Arc<[Vec<f64>]>,
}

/// The columns of a matrix of regressors with this many rows.
pub(crate) fn columns(
    regressors: ArrayView2<'_, f64>,
    rows: usize,
) -> Result<Vec<Vec<f64>>, Error> {
    check::same_len("each regressor", regressors.nrows(), rows)?;
    let checked = |(column, values): (usize, ndarray::ArrayView1<'_, f64>)| {
        let values = values.to_vec();
        let failure = |cause| Error::Column { column, cause: Box::new(Error::Input(cause)) };
        check::finite("regressors", &values).map_err(failure).map(|()| values)
    };
    regressors.columns().into_iter().enumerate().map(checked).collect()
}

/// A matrix of so many rows and no columns.
pub(crate) fn no_regressors(rows: usize) -> ArrayView2<'static, f64> {
    ArrayView2::from_shape((rows.min(check::MAX_VALUES), 0), &[]).expect("no values are needed")
}

pub(crate) fn differenced(values: &[f64], times: usize) -> Vec<f64> {
    (0..times).fold(values.to_vec(), |values, _| {
        values.windows(2).map(|pair| pair[1] - pair[0]).collect()
    })
}

impl Data {
    pub(crate) fn new(x: &[f64], regressors: ArrayView2<'_, f64>) -> Result<Self, Error> {
        check::finite("x", x)?;
        Ok(Self { x: x.into(), regressors: columns(regressors, x.len())?.into() })
    }
}

/// Differenced data, centred where there is a constant, with each column of unit size.
#[derive(Debug)]
pub(crate) struct Regression {
    /// The constant if it is estimated, the regressors, and last the series.
    pub(crate) columns: Vec<Vec<f64>>,
    /// What was subtracted from each column, and what it was then divided by.
    units: Vec<(f64, f64)>,
    pub(crate) has_constant: bool,
    pub(crate) differences: usize,
    /// The series less its least-squares fit.
    pub(crate) residuals: Vec<f64>,
}

impl Regression {
    pub(crate) fn new(data: &Data, differences: usize, mean: Mean) -> Result<Self, Error> {
        let attempt = |has_constant| Self::build(data, differences, mean, has_constant);
        match attempt(mean == Mean::Estimate && differences < 2) {
            // A trend among the regressors is the drift already.
            Err(Error::CollinearRegressors { .. }) if differences == 1 => attempt(false),
            outcome => outcome,
        }
    }

    fn build(
        data: &Data,
        differences: usize,
        mean: Mean,
        has_constant: bool,
    ) -> Result<Self, Error> {
        let n = data.x.len() - differences;
        let (mut columns, mut units) = (Vec::new(), Vec::new());
        if has_constant {
            columns.push(vec![1.0; n]);
            units.push((0.0, 1.0));
        }
        let last = data.regressors.len();
        for (column, given) in
            data.regressors.iter().map(Vec::as_slice).chain([&*data.x]).enumerate()
        {
            let size = moments::largest(given);
            check::parameter("the largest absolute value", size, size < 1e100, "below 1e100")?;
            let mut values = differenced(given, differences);
            let centre = match mean {
                Mean::Known(level) if column == last && differences == 0 => level,
                Mean::Sample if differences < 2 => moments::mean(&values),
                _ if has_constant => moments::mean(&values),
                _ => 0.0,
            };
            values.iter_mut().for_each(|value| *value -= centre);
            let spread = moments::largest(&values);
            match spread > ROUNDING * size * (1 << differences) as f64 {
                false if column == last => return Err(Error::NoResiduals { degree: differences }),
                false => return Err(Error::CollinearRegressors { column }),
                true => {
                    check::between("the largest deviation from the mean", spread, 1e-100, 1e101)?
                }
            }
            // Not a power of two: the search must take the same steps in any unit.
            let sd = (simd::dot(&values, &values) / n as f64).sqrt();
            values.iter_mut().for_each(|value| *value /= sd);
            columns.push(values);
            units.push((centre, sd));
        }

        let all = Array2::from_shape_vec((columns.len(), n), columns.concat()).expect("whole rows");
        let factor = linalg::triangular_factor(all, DEPENDENT);
        match factor.diag().iter().position(|&pivot| pivot == 0.0) {
            Some(at) if at + 1 == columns.len() => {
                Err(Error::Unsupported { reason: "the regressors explain the series exactly" })
            }
            Some(at) => Err(Error::CollinearRegressors { column: at - usize::from(has_constant) }),
            None => {
                let residuals = less_fit(&columns, &coefficients(factor.view()));
                Ok(Self { columns, units, has_constant, differences, residuals })
            }
        }
    }

    pub(crate) fn n(&self) -> usize {
        self.residuals.len()
    }

    /// The number of coefficients.
    pub(crate) fn width(&self) -> usize {
        self.columns.len() - 1
    }

    /// The unit of the series.
    pub(crate) fn scale(&self) -> f64 {
        self.units[self.width()].1
    }

    /// The mean and the coefficients in the data's units, from those of the columns.
    pub(crate) fn in_units(&self, coefficients: &[f64]) -> (f64, Vec<f64>) {
        let (centre, scale) = self.units[self.width()];
        let mut all: Vec<f64> = coefficients
            .iter()
            .zip(&self.units)
            .map(|(value, (_, sd))| value * scale / sd)
            .collect();
        let shift: f64 =
            all.iter().zip(&self.units).map(|(value, (centre, _))| value * centre).sum();
        let mean = if self.has_constant { all.remove(0) + (centre - shift) } else { centre };
        (mean, all)
    }
}

/// The coefficients of the last column on the others, from their triangular factor.
pub(crate) fn coefficients(factor: ArrayView2<'_, f64>) -> Vec<f64> {
    let last = factor.nrows() - 1;
    let right = factor.slice(s![..last, last..]).to_owned();
    linalg::solve_upper(factor.slice(s![..last, ..last]), right).into_iter().collect()
}

/// The last column less these multiples of the others.
pub(crate) fn less_fit(columns: &[impl AsRef<[f64]>], coefficients: &[f64]) -> Vec<f64> {
    let mut left = columns[columns.len() - 1].as_ref().to_vec();
    for (column, coefficient) in columns.iter().zip(coefficients) {
        simd::add_multiple(&mut left, -coefficient, column.as_ref());
    }
    left
}
