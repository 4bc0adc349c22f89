//! What the shocks before the sample add to type I fractional noise: `x**` of Davidson and
//! Hashimzade (2007), section 4. Periods count from 1, and shocks have unit variance.

mod covariance;
mod stacked;

pub(crate) use stacked::Presample;

use crate::Error;
use crate::plan::MAX_LEN;
use covariance::{Covariance, weights};
use fts_core::{check, linalg};
use ndarray::Array2;

/// The covariance of the presample parts of `x1` in period `t` and `x2` in period `s`: the sum over
/// `j >= 0` of `b_{t+j}(d1) b_{s+j}(d2)`. Unlike the paper's equation 4.2, it does not cancel.
///
/// # Errors
/// An order is not strictly between -1 and 1/2, or a period is 0 or above 2^27.
pub fn covariance(d1: f64, t: usize, d2: f64, s: usize) -> Result<f64, Error> {
    check::between("d1", d1, -1.0, 0.5)?;
    check::between("d2", d2, -1.0, 0.5)?;
    check::count("t", t, 1..=MAX_LEN)?;
    check::count("s", s, 1..=MAX_LEN)?;
    let len = t.max(s);
    let (first, second) = (weights(d1, len)?, weights(d2, len)?);
    let mut row = check::zeros("t", len)?;
    Covariance { first: (d1, &first), second: (d2, &second) }.row(t, &mut row);
    Ok(row[s - 1])
}

/// The `n`-row matrix `V` of equation 4.3, for which `V V'` is the presample covariance to 1e-11 of
/// its diagonal.
///
/// The columns are orthogonal, from the largest down, and begin with a positive value. There are
/// about 15 for n = 1,000 and 23 for n = 100,000, and none for `d = 0`. The time is O(n log² n).
///
/// # Errors
/// `d` is not strictly between -1 and 1/2, or `n` is 0 or above 50 million.
pub fn factor(d: f64, n: usize) -> Result<Array2<f64>, Error> {
    principal_columns(&single(d, n)?.factor()?, n)
}

/// The paper's approximation of [`factor`]: that of a sample of `order`, stretched to `n` rows by
/// linear interpolation and rescaled to the exact variances.
///
/// # Errors
/// As for [`factor`], or `order` is not from 1 to `n`.
pub fn interpolated_factor(d: f64, n: usize, order: usize) -> Result<Array2<f64>, Error> {
    let presample = single(d, n)?;
    check::count("order", order, 1..=n)?;
    let small = factor(d, order)?;
    let columns: Vec<Vec<f64>> =
        small.columns().into_iter().map(|column| column.to_vec()).collect();
    Ok(to_matrix(&presample.stretch(&columns, order), n))
}

fn single(d: f64, n: usize) -> Result<Presample, Error> {
    check::between("d", d, -1.0, 0.5)?;
    Presample::new(&[d], &[Array2::eye(1)], n)
}

fn to_matrix(columns: &[Vec<f64>], n: usize) -> Array2<f64> {
    Array2::from_shape_fn((n, columns.len()), |(t, c)| columns[c][t])
}

fn principal_columns(columns: &[Vec<f64>], n: usize) -> Result<Array2<f64>, Error> {
    check::room("n", 3 * n * columns.len())?;
    let matrix = to_matrix(columns, n);
    if columns.is_empty() {
        return Ok(matrix);
    }
    let (_, rotation) =
        linalg::symmetric_eigen(matrix.t().dot(&matrix).view()).ok_or(Error::Overflow)?;
    let mut rotated = matrix.dot(&rotation);
    rotated.columns_mut().into_iter().for_each(|mut column| column *= column[0].signum());
    Ok(rotated)
}
