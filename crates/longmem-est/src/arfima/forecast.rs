//! Forecasts from a model or a fit.

use super::fit::ArfimaFit;
use super::likelihood::conditional::shocks;
use super::likelihood::exact::Exact;
use super::likelihood::state_space::state_space;
use super::model::ArfimaModel;
use super::model::choices::Missing;
use super::model::data::{Data, columns, cumulate, differenced, no_regressors};
use super::model::dynamics::Dynamics;
use crate::{Error, Forecast, Interrupt};
use fbm_sim::ProcessType;
use fts_core::check;
use fts_core::kalman::Filter;
use ndarray::ArrayView2;
use std::ops::Range;

/// Forecasts, and their standard errors.
pub(super) type Path = (Vec<f64>, Vec<f64>);

impl ArfimaFit {
    /// The one-step predictions of the levels, in the [rows of the residuals](Self::residual_rows).
    /// Their errors are the residuals before any shrinking.
    ///
    /// # Errors
    /// Rounding defeats the Kalman filter.
    pub fn fitted_values(&self) -> Result<Vec<f64>, Error> {
        let has_shocks = self.model.process_type == ProcessType::II
            || self.likelihood().is_conditional() && self.estimated_on.is_none();
        let errors = if has_shocks {
            self.residuals.clone()
        } else {
            self.model.prediction_errors(&self.data)?
        };
        let values = self.residual_rows().map(|row| self.data.x[row - self.data.skipped]);
        Ok(values.zip(errors).map(|(value, error)| value - error).collect())
    }

    /// Forecasts the `horizon` values after the last one of the sample, in its own units.
    ///
    /// # Errors
    /// `horizon` is not from 1 to 10,000, or the model has regressors.
    pub fn forecast(&self, horizon: usize) -> Result<Forecast, Error> {
        self.model.forecast_alone(&self.data, horizon)
    }

    /// Forecasts a value for each row of the regressors' `future`.
    ///
    /// # Errors
    /// `future` has the wrong number of columns, a value that is not finite, or not 1 to 10,000 rows.
    pub fn forecast_with(&self, future: ArrayView2<'_, f64>) -> Result<Forecast, Error> {
        self.model.forecast_given(&self.data, future)
    }
}

impl ArfimaModel {
    fn prediction_errors(&self, data: &Data) -> Result<Vec<f64>, Error> {
        let mut errors = Vec::new();
        self.filter_errors(data, |error, log_variance| {
            errors.push(error * (self.sigma2 * log_variance.exp()).sqrt());
        })?;
        Ok(errors)
    }

    /// Forecasts the `horizon` values after `history`.
    ///
    /// # Errors
    /// `horizon` is not from 1 to 10,000, or as for [`loglik`](Self::loglik).
    pub fn forecast(&self, history: &[f64], horizon: usize) -> Result<Forecast, Error> {
        self.forecast_alone(
            &Data::new(history, no_regressors(history.len()), Missing::Error)?,
            horizon,
        )
    }

    fn forecast_alone(&self, data: &Data, horizon: usize) -> Result<Forecast, Error> {
        check::count("horizon", horizon, 1..=Forecast::MAX_HORIZON)?;
        if !self.coefficients().is_empty() {
            return Err(Error::Unsupported {
                reason: "the model has regressors, so a forecast needs their future values",
            });
        }
        self.forecast_given(data, no_regressors(horizon))
    }

    fn forecast_given(&self, data: &Data, future: ArrayView2<'_, f64>) -> Result<Forecast, Error> {
        let horizon = future.nrows();
        check::count("horizon", horizon, 1..=Forecast::MAX_HORIZON)?;
        check::same_len("a row of future regressors", future.ncols(), self.coefficients().len())?;
        let (future, rows) = (columns(future, horizon, Missing::Error)?, data.x.len());
        let (mut mean, se) = if data.gaps.is_empty() {
            self.forecast_unexplained(self.unexplained(data)?, horizon)?
        } else {
            self.filter_unexplained(data, rows..rows + 1, horizon)?.swap_remove(0)
        };
        self.level.add_to(&mut mean, 1.0, rows, &future);
        (check::all_finite(&mean) && check::all_finite(&se))
            .then(|| Forecast::new(mean, se))
            .ok_or(Error::NoLikelihood)
    }

    /// The forecasts of the series less its trend, season and regressors, and their errors, from each
    /// number of rows in `origins`. One pass of the Kalman filter serves them all.
    pub(super) fn filter_unexplained(
        &self,
        data: &Data,
        origins: Range<usize>,
        horizon: usize,
    ) -> Result<Vec<Path>, Error> {
        let (dynamics, sigma) = (self.stationary_dynamics(), self.sigma2.sqrt());
        let law = state_space(&dynamics, self.differences, origins.end + horizon)
            .ok_or(Error::NoLikelihood)?;
        let (mut filter, mut paths) = (Filter::new(&law, 1), Vec::new());
        for (value, origin) in self.centred_levels(data).into_iter().zip(1..origins.end) {
            filter.step(value).ok_or(Error::NoLikelihood)?;
            if origins.contains(&origin) {
                let mut ahead = filter.clone();
                let predicted = |row: usize| {
                    ahead.advance();
                    let (mean, variance) = ahead.prediction(0);
                    (self.mean_level(row) + sigma * mean, sigma * variance.sqrt())
                };
                paths.push((origin..origin + horizon).map(predicted).unzip());
            }
            if Interrupt::is_pending() {
                return Err(Error::Cancelled);
            }
        }
        Ok(paths)
    }

    /// The forecasts of an `unexplained` series that has no gaps, and their errors.
    pub(super) fn forecast_unexplained(
        &self,
        unexplained: Vec<f64>,
        horizon: usize,
    ) -> Result<Path, Error> {
        let last = unexplained[unexplained.len() - self.differences..].to_vec();
        let (x, dynamics) = (self.standardised(unexplained), self.stationary_dynamics());
        let mut variances = vec![0.0; horizon];
        let mut mean = if self.process_type == ProcessType::II {
            let mut impulse = vec![0.0; horizon];
            impulse[0] = 1.0;
            variances = respond(&self.orders.dynamics(&self.values, 0), &impulse)?
                .iter()
                .map(|weight| weight * weight)
                .collect();
            cumulate(&mut variances, 0.0);
            let mut past = vec![0.0; x.len() + horizon];
            shocks(&dynamics, &mut fracops::Plan::new(x.len())?, &x, &mut past[..x.len()])?;
            respond(&dynamics, &past)?.split_off(x.len())
        } else {
            let mut add = |sign: f64, mut path: Vec<f64>| {
                (0..self.differences).for_each(|_| cumulate(&mut path, 0.0));
                variances
                    .iter_mut()
                    .rev()
                    .zip(path.iter().rev())
                    .for_each(|(sum, value)| *sum += sign * value * value);
            };
            let mut exact = Exact::new(x.len(), dynamics.degrees(), 1, horizon)?;
            exact.forecast(&dynamics, &x, horizon, &mut add).ok_or(Error::NoLikelihood)?
        };

        mean.iter_mut().for_each(|value| *value = self.mean() + self.sigma2.sqrt() * *value);
        for times in (0..self.differences).rev() {
            cumulate(&mut mean, differenced(last[last.len() - times - 1..].to_vec(), times)[0]);
        }
        Ok((mean, variances.iter().map(|variance| (self.sigma2 * variance).sqrt()).collect()))
    }
}

/// The type II path of these shocks.
fn respond(dynamics: &Dynamics, shocks: &[f64]) -> Result<Vec<f64>, Error> {
    let mut short = vec![0.0; shocks.len()];
    dynamics.apply_ma(shocks, &mut short);
    dynamics.undo_ar(&mut short, 0);
    Ok(fracops::diff(&short, -dynamics.d)?)
}
