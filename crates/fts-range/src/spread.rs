//! Tests that the cointegrating vector is (1, -1), with no model of the short run.

use crate::{Error, Prices};
use fts_core::distributions::student_t_p_value;
use fts_core::fft::{Complex64, RealFft};
use fts_core::linalg::triangular_factor;
use longmem_est::fracops;
use ndarray::Array2;
use std::f64::consts::PI;
use std::fmt;

/// A test that the range does not move with the level of the prices, as it must not if `beta` is
/// (1, -1). Its `Display` is the summary.
///
/// The FCVAR's likelihood ratio rejects a true spread far too often, since the range's errors are
/// skewed and cluster. This test differences the range by its own order, and regresses it on the
/// middle price differenced likewise, on differenced ones, and on the return. It uses only the lowest
/// `2 n^0.6` cosine coefficients of each, and tests the first slope by Student's t. The test has no
/// published source. Its size was checked by simulation, without leverage effects.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SpreadRegression {
    statistic: f64,
    df: usize,
}

impl SpreadRegression {
    /// From the range's `order` at this `bandwidth`.
    pub(crate) fn new(prices: &Prices, order: f64, bandwidth: usize) -> Result<Self, Error> {
        let (n, count, logs) = (prices.n(), 2 * bandwidth, prices.logs());
        let middle: Vec<f64> = logs
            .rows()
            .into_iter()
            .map(|day| (day[0] - logs[[0, 0]] + day[1] - logs[[0, 1]]) / 2.0)
            .collect();
        let returns =
            [0.0].into_iter().chain(middle.windows(2).map(|pair| pair[1] - pair[0])).collect();
        let differenced = |values: &[f64]| {
            fracops::diff(values, order.clamp(0.0, 0.9)).map_err(|_| fcvar::Error::Overflow)
        };
        let columns = [
            differenced(&vec![1.0; n])?,
            returns,
            differenced(&middle)?,
            differenced(&prices.range())?,
        ];
        let (mut fft, mut cosines) = (RealFft::new(2 * n)?, Array2::zeros((columns.len(), count)));
        for (column, mut row) in columns.iter().zip(cosines.rows_mut()) {
            for ((slot, sum), k) in row.iter_mut().zip(&*fft.forward(column)).zip(0_u32..) {
                let turn = Complex64::cis(-PI * f64::from(k) / (2 * n) as f64);
                *slot = (sum * turn).re * if k == 0 { 0.5_f64.sqrt() } else { 1.0 };
            }
        }
        let (factor, df) = (triangular_factor(cosines, 1e-12), count - 3);
        let statistic = factor[[2, 3]] / factor[[3, 3]] * (df as f64).sqrt();
        Ok(statistic
            .is_finite()
            .then_some(Self { statistic, df })
            .ok_or(fcvar::Error::Collinear)?)
    }

    /// The t ratio.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// Its degrees of freedom.
    pub fn df(&self) -> usize {
        self.df
    }

    /// The two-sided p-value.
    pub fn p_value(&self) -> f64 {
        student_t_p_value(self.statistic, self.df)
    }
}

impl fmt::Display for SpreadRegression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Regression of the range on the price: t = {:.3} (df {}, p = {:.4})",
            self.statistic,
            self.df,
            self.p_value()
        )
    }
}
