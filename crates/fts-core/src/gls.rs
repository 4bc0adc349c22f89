//! Generalised least squares, with the coefficients and the variance concentrated out of a Gaussian
//! likelihood. Internal to the fts crates.

use crate::linalg::solve_upper;
use ndarray::{Array2, ArrayView2, s};
use std::f64::consts::TAU;

/// The Gaussian log-likelihood of `n` errors at its maximum over their variance.
pub fn concentrated(n: usize, sum_of_squares: f64, log_determinant: f64) -> f64 {
    let n = n as f64;
    -(n * (1.0 + (TAU * sum_of_squares / n).ln()) + log_determinant) / 2.0
}

/// The coefficients of the last column on the others, from their triangular factor.
pub fn coefficients(factor: ArrayView2<'_, f64>) -> Vec<f64> {
    let last = factor.nrows() - 1;
    let right = factor.slice(s![..last, last..]).to_owned();
    solve_upper(factor.slice(s![..last, ..last]), right).into_iter().collect()
}

/// The regression of the last of some whitened columns on the others, for shocks of unit variance.
#[derive(Debug)]
pub struct Gls {
    n: usize,
    free: usize,
    factor: Array2<f64>,
    log_determinant: f64,
}

impl Gls {
    /// From the triangular `factor` of columns of `len` values, and the log determinant of their
    /// covariance. The coefficients of the first `free` columns are unknown values, which are
    /// integrated out. `None` if those columns are dependent or the determinant is lost.
    pub fn new(factor: Array2<f64>, len: usize, free: usize, log_determinant: f64) -> Option<Self> {
        let log_determinant = log_determinant + information(&factor, 0..free);
        log_determinant.is_finite().then_some(Self { n: len - free, free, factor, log_determinant })
    }

    /// The log determinant of the covariance, once the free values are integrated out.
    pub fn log_determinant(&self) -> f64 {
        self.log_determinant
    }

    /// The triangular factor of all the columns, the free ones first.
    pub fn whole_factor(&self) -> ArrayView2<'_, f64> {
        self.factor.view()
    }

    /// The triangular factor of the columns that are not free.
    pub fn factor(&self) -> ArrayView2<'_, f64> {
        self.factor.slice(s![self.free.., self.free..])
    }

    /// The sum of squares of the last column's residuals.
    pub fn sum_of_squares(&self) -> f64 {
        self.factor[[self.factor.nrows() - 1; 2]].powi(2)
    }

    /// The log-likelihood at the best variance and coefficients.
    pub fn loglik(&self) -> f64 {
        concentrated(self.n, self.sum_of_squares(), self.log_determinant)
    }

    /// The restricted log-likelihood, which has the coefficients integrated out. If the columns are
    /// the powers of time below the `k`-th, it is the likelihood of the `k`-th differences. The
    /// series has lost `removed` more degrees of freedom to columns that are not here.
    pub fn restricted_loglik(&self, removed: usize) -> f64 {
        let columns = self.free..self.factor.nrows() - 1;
        let n = self.n - columns.len() - removed;
        let information = information(&self.factor, columns);
        concentrated(n, self.sum_of_squares(), self.log_determinant + information)
    }
}

/// The log determinant of the information on the coefficients of these columns.
fn information(factor: &Array2<f64>, columns: std::ops::Range<usize>) -> f64 {
    columns.map(|j| 2.0 * factor[[j, j]].ln()).sum()
}
