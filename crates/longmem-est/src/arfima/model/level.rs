//! The deterministic part of a series: its mean, trend, season and regressors.

use crate::Season;
use fts_core::simd;

/// The coefficients of the deterministic part, in the data's units.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Level {
    /// The mean, or after a difference the drift.
    pub(crate) mean: f64,
    /// The coefficients of `t`, `t^2` and so on, where `t` is 1 in the first row.
    pub(crate) trend: Vec<f64>,
    pub(crate) season: Option<Season>,
    /// The mean of each class of the season. They sum to zero.
    pub(crate) seasonal_means: Vec<f64>,
    /// The coefficients of the regressors.
    pub(crate) coefficients: Vec<f64>,
}

impl Level {
    /// Adds `sign` times all but the mean to `values`, which start in the row `first`.
    pub(crate) fn add_to(
        &self,
        values: &mut [f64],
        sign: f64,
        first: usize,
        regressors: &[impl AsRef<[f64]>],
    ) {
        for (regressor, coefficient) in regressors.iter().zip(&self.coefficients) {
            simd::add_multiple(values, sign * coefficient, regressor.as_ref());
        }
        if !self.trend.is_empty() {
            for (value, row) in values.iter_mut().zip(first..) {
                let t = (row + 1) as f64;
                *value += sign * self.trend.iter().rev().fold(0.0, |sum, c| (sum + c) * t);
            }
        }
        if let Some(season) = self.season {
            for (value, row) in values.iter_mut().zip(first..) {
                *value += sign * self.seasonal_means[season.class(row)];
            }
        }
    }
}
