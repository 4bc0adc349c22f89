//! The likelihood of a process that has no shocks before the sample.

use crate::Error;
use crate::arfima::model::choices::Presample;
use crate::arfima::model::dynamics::Dynamics;
use crate::arfima::model::regression::{Regression, less_fit};
use fts_core::covariance::ln_gamma;
use fts_core::gls::{coefficients, concentrated};
use fts_core::{check, linalg, simd};
use ndarray::{Array2, ArrayView2, Axis};
use std::f64::consts::{PI, TAU};

/// The bounds of one over the degrees of freedom.
pub(crate) const TAIL_WEIGHTS: (f64, f64) = (0.002, 0.49);

/// The log density of shocks of standard deviation `sigma`: Student's t, or Gaussian without `df`.
pub(crate) fn log_density(sigma: f64, df: Option<f64>) -> impl Fn(f64) -> f64 {
    let constant = df.map_or(-TAU.ln() / 2.0, |nu| {
        ln_gamma((nu + 1.0) / 2.0) - ln_gamma(nu / 2.0) - (PI * (nu - 2.0)).ln() / 2.0
    }) - sigma.ln();
    move |shock| {
        let square = (shock / sigma).powi(2);
        constant - df.map_or(square, |nu| (nu + 1.0) * (square / (nu - 2.0)).ln_1p()) / 2.0
    }
}

/// The shocks of a type II process.
pub(crate) fn shocks(
    dynamics: &Dynamics,
    plan: &mut fracops::Plan,
    x: &[f64],
    out: &mut [f64],
) -> Result<(), fracops::Error> {
    let mut differenced = vec![0.0; x.len()];
    plan.apply_into(dynamics.d, x, &mut differenced)?;
    dynamics.apply_ar(&differenced, out);
    dynamics.undo_ma(out, 0);
    Ok(())
}

#[derive(Debug)]
pub(crate) struct Conditional<'a> {
    regression: &'a Regression,
    presample: Presample,
    /// The presample regressors at the last few orders, since differences return to each.
    recent: Vec<(f64, Array2<f64>)>,
    plan: fracops::Plan,
    rows: Vec<f64>,
}

/// The Gaussian maximum at given dynamics of the differences.
pub(crate) struct LeastSquares {
    pub(crate) loglik: f64,
    pub(crate) sigma: f64,
    /// The coefficients of the regression's columns, and then `sigma z`.
    pub(crate) coefficients: Vec<f64>,
    /// The root mean square of each coefficient's filtered column.
    pub(crate) sizes: Vec<f64>,
}

impl<'a> Conditional<'a> {
    pub(crate) fn new(regression: &'a Regression, presample: Presample) -> Result<Self, Error> {
        let (n, count) = (regression.n(), regression.columns.len() + presample.count());
        let rows = check::zeros("x", n.saturating_mul(count))?;
        Ok(Self { regression, presample, recent: Vec::new(), plan: fracops::Plan::new(n)?, rows })
    }

    /// What a unit of each `sigma z` adds to the shocks, a row for each (Davidson and Hashimzade
    /// 2007, equation 6.4).
    fn presample_rows(&mut self, dynamics: &Dynamics) -> Option<Array2<f64>> {
        let (n, count, d) = (self.regression.n(), self.presample.count(), dynamics.d);
        if count > 0 && self.recent.iter().all(|(known, _)| *known != d) {
            let mut factor = fbm_sim::presample::factor(d, n).ok()?;
            if self.presample == Presample::StandardDeviation {
                factor = factor.map_axis(Axis(1), |row| row.dot(&row).sqrt()).insert_axis(Axis(1));
            }
            let mut rows = Array2::zeros((count, n));
            for (mut row, column) in rows.rows_mut().into_iter().zip(factor.columns()) {
                self.plan.apply_into(d, &column.to_vec(), row.as_slice_mut()?).ok()?;
            }
            self.recent.truncate(2);
            self.recent.insert(0, (d, rows));
        }
        let Some((_, rows)) = self.recent.iter().find(|(known, _)| *known == d) else {
            return Some(Array2::zeros((0, n)));
        };
        let mut rows = rows * (1.0 + dynamics.ma.iter().sum::<f64>()).abs();
        rows.as_slice_mut()?.chunks_mut(n).for_each(|row| dynamics.undo_ma(row, 0));
        Some(rows)
    }

    pub(crate) fn least_squares(&mut self, dynamics: &Dynamics) -> Option<LeastSquares> {
        let (n, width) = (self.regression.n(), self.regression.width());
        let presample = self.presample_rows(dynamics)?;
        self.rows[width * n..][..presample.len()].copy_from_slice(presample.as_slice()?);
        let last = width + presample.nrows();
        for (column, row) in self.regression.columns.iter().zip((0..width).chain([last])) {
            shocks(dynamics, &mut self.plan, column, &mut self.rows[row * n..][..n]).ok()?;
        }
        let rows = ArrayView2::from_shape((last + 1, n), &self.rows).expect("whole rows");
        let factor = linalg::triangular_factor(linalg::shortened(rows), 1e-11);
        let sum_of_squares = factor[[last, last]].powi(2);
        Some(LeastSquares {
            loglik: concentrated(n, sum_of_squares, 0.0),
            sigma: (sum_of_squares / n as f64).sqrt(),
            coefficients: coefficients(factor.view()),
            sizes: (0..last)
                .map(|j| (factor.column(j).dot(&factor.column(j)) / n as f64).sqrt())
                .collect(),
        })
    }

    /// The shocks at coefficients laid out as in [`LeastSquares`].
    pub(crate) fn shocks(&mut self, dynamics: &Dynamics, coefficients: &[f64]) -> Option<Vec<f64>> {
        let (of_columns, of_presample) = coefficients.split_at(self.regression.width());
        let centred = less_fit(&self.regression.columns, of_columns);
        let mut out = vec![0.0; centred.len()];
        shocks(dynamics, &mut self.plan, &centred, &mut out).ok()?;
        for (row, coefficient) in
            self.presample_rows(dynamics)?.rows().into_iter().zip(of_presample)
        {
            simd::add_multiple(&mut out, -coefficient, row.as_slice()?);
        }
        Some(out)
    }
}
