//! The exact Gaussian likelihood in linear time.
//!
//! Write `x = theta(L) z` and `w = phi(L) z`, so that `w` is fractional noise, which one filter
//! call [whitens](noise). Two small sets of values remain. The first `p` values of `z` are whitened
//! given `w`. The `q` values of `z` before the sample are free, and are integrated out as if they
//! were coefficients of a regression.

mod covariance;
mod noise;
mod prediction;

use super::concentrated;
use crate::Error;
use crate::arfima::model::dynamics::Dynamics;
use covariance::ArCovariances;
use fts_core::{check, linalg, simd};
use ndarray::{Array2, ArrayView2, s};
use noise::Noise;

/// Room for the likelihood of one sample size and one pair of orders.
#[derive(Debug)]
pub(crate) struct Exact {
    /// The length of `z`.
    len: usize,
    noise: Noise,
    covariances: ArCovariances,
    /// For each of the first `p` values of `z`, its covariances with the whitened `w`.
    loadings: Vec<Vec<f64>>,
    /// The Cholesky factor of those values' covariance given `w`.
    start_root: Array2<f64>,
    /// The whitened `z` of each free value, and then of each column.
    rows: Vec<f64>,
}

/// Generalised least squares, for shocks of unit variance.
#[derive(Debug)]
pub(crate) struct Gls {
    n: usize,
    free: usize,
    factor: Array2<f64>,
    pub(crate) log_determinant: f64,
}

impl Gls {
    /// The triangular factor of the whitened columns.
    pub(crate) fn factor(&self) -> ArrayView2<'_, f64> {
        self.factor.slice(s![self.free.., self.free..])
    }

    /// The sum of squares of the last column's residuals.
    pub(crate) fn sum_of_squares(&self) -> f64 {
        self.factor[[self.factor.nrows() - 1; 2]].powi(2)
    }

    /// The log-likelihood at the best variance and coefficients.
    pub(crate) fn loglik(&self) -> f64 {
        concentrated(self.n, self.sum_of_squares(), self.log_determinant)
    }

    /// The log-likelihood with the coefficients integrated out. If the columns are the powers of
    /// time below the `k`-th, it is the likelihood of the `k`-th differences.
    pub(crate) fn marginal_loglik(&self) -> f64 {
        let (factor, count) = (self.factor(), self.factor().nrows() - 1);
        let information: f64 = (0..count).map(|i| 2.0 * factor[[i, i]].ln()).sum();
        concentrated(self.n - count, self.sum_of_squares(), self.log_determinant + information)
    }
}

impl Exact {
    /// For `columns` of `n` values, with the orders `p` and `q`, and forecasts up to `horizon`.
    pub(crate) fn new(
        n: usize,
        (p, q): (usize, usize),
        columns: usize,
        horizon: usize,
    ) -> Result<Self, Error> {
        let len = n + q;
        let noise_len = len - p + horizon;
        Ok(Self {
            len,
            noise: Noise::new(noise_len)?,
            covariances: ArCovariances::new(p, noise_len)?,
            loadings: (0..p).map(|_| check::zeros("x", noise_len)).collect::<Result<_, _>>()?,
            start_root: Array2::zeros((0, 0)),
            rows: check::zeros("x", (q + columns).saturating_mul(len))?,
        })
    }

    /// Regresses the last column on the others. `None` where rounding leaves no variance.
    pub(crate) fn regress(
        &mut self,
        dynamics: &Dynamics,
        columns: &[impl AsRef<[f64]>],
    ) -> Option<Gls> {
        let (p, q, len) = (dynamics.ar.len(), dynamics.ma.len(), self.len);
        self.noise.set_d(dynamics.d);
        let mut log_determinant = self.noise.log_determinant(len - p);
        if p > 0 {
            let covariances = &mut self.covariances;
            covariances.compute(dynamics)?;
            for (j, loadings) in self.loadings.iter_mut().enumerate() {
                self.noise
                    .input(loadings.len())
                    .copy_from_slice(&covariances.with_noise[p - j..][..loadings.len()]);
                self.noise.whiten_into(loadings)?;
            }
            let explained =
                |i: usize, j: usize| simd::dot(&self.loadings[i][..len - p], &self.loadings[j]);
            let left = |(i, j): (usize, usize)| {
                if j <= i { covariances.own[i - j] - explained(i, j) } else { 0.0 }
            };
            self.start_root = linalg::cholesky(Array2::from_shape_fn((p, p), left).view())?;
            log_determinant += 2.0 * self.start_root.diag().mapv(f64::ln).sum();
        }
        let count = q + columns.len();
        for (index, row) in self.rows.chunks_mut(len).take(count).enumerate() {
            solve_ma(dynamics, index, columns, row);
            dynamics.apply_ar(row, self.noise.input(len - p));
            let (start, errors) = row.split_at_mut(p);
            self.noise.whiten_into(errors)?;
            for i in 0..p {
                let earlier: f64 = (0..i).map(|j| self.start_root[[i, j]] * start[j]).sum();
                start[i] = (start[i] - simd::dot(&self.loadings[i], errors) - earlier)
                    / self.start_root[[i, i]];
            }
        }
        let rows =
            ArrayView2::from_shape((count, len), &self.rows[..count * len]).expect("whole rows");
        let factor = linalg::triangular_factor(linalg::shortened(rows), 1e-13);
        log_determinant += (0..q).map(|j| 2.0 * factor[[j, j]].ln()).sum::<f64>();
        log_determinant.is_finite().then_some(Gls { n: len - q, free: q, factor, log_determinant })
    }
}

/// The `z` of a row: a solution from one free value of 1, or that of a column from free values of 0.
fn solve_ma(dynamics: &Dynamics, row: usize, columns: &[impl AsRef<[f64]>], z: &mut [f64]) {
    let q = dynamics.ma.len();
    z[..q].fill(0.0);
    match row.checked_sub(q) {
        Some(column) => z[q..].copy_from_slice(columns[column].as_ref()),
        None => {
            z[q..].fill(0.0);
            z[row] = 1.0;
        }
    }
    dynamics.undo_ma(z, q);
}
