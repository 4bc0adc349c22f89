use super::fit::ArfimaFit;
use super::likelihood::conditional::shocks;
use super::likelihood::exact::Exact;
use super::model::ArfimaModel;
use super::model::data::{Data, columns, differenced, no_regressors};
use super::model::dynamics::Dynamics;
use crate::Error;
use fbm_sim::ProcessType;
use fts_core::{InputError, Interval, check, simd};
use ndarray::ArrayView2;

/// The exact standard errors cost the square of the horizon.
const MAX_HORIZON: usize = 10_000;

/// The best linear forecasts from the finite past, for 1, 2 and more periods ahead.
///
/// The errors take the parameters as known, and the intervals take the errors as Gaussian.
#[derive(Debug, Clone, PartialEq)]
pub struct Forecast {
    mean: Vec<f64>,
    se: Vec<f64>,
}

impl Forecast {
    /// The forecasts.
    pub fn mean(&self) -> &[f64] {
        &self.mean
    }

    /// The standard errors of the forecasts.
    pub fn se(&self) -> &[f64] {
        &self.se
    }

    /// The prediction intervals.
    ///
    /// # Errors
    /// `confidence` is not strictly between 0 and 1.
    pub fn intervals(&self, confidence: f64) -> Result<Vec<Interval>, InputError> {
        check::between("confidence", confidence, 0.0, 1.0)?;
        let interval = |(&mean, &se)| Interval::normal(mean, se, confidence);
        Ok(self.mean.iter().zip(&self.se).map(interval).collect())
    }
}

fn cumulate(values: &mut [f64], mut sum: f64) {
    for value in values {
        sum += *value;
        *value = sum;
    }
}

impl ArfimaFit {
    /// Forecasts the `horizon` values after the sample, in its own units.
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
    /// Forecasts the `horizon` values after `history`.
    ///
    /// # Errors
    /// `horizon` is not from 1 to 10,000, or as for [`loglik`](Self::loglik).
    pub fn forecast(&self, history: &[f64], horizon: usize) -> Result<Forecast, Error> {
        self.forecast_alone(&Data::new(history, no_regressors(history.len()))?, horizon)
    }

    fn forecast_alone(&self, data: &Data, horizon: usize) -> Result<Forecast, Error> {
        check::count("horizon", horizon, 1..=MAX_HORIZON)?;
        if !self.coefficients.is_empty() {
            return Err(Error::Unsupported {
                reason: "the model has regressors, so a forecast needs their future values",
            });
        }
        self.forecast_given(data, no_regressors(horizon))
    }

    fn forecast_given(&self, data: &Data, future: ArrayView2<'_, f64>) -> Result<Forecast, Error> {
        let horizon = future.nrows();
        check::count("horizon", horizon, 1..=MAX_HORIZON)?;
        check::same_len("a row of future regressors", future.ncols(), self.coefficients.len())?;
        let unexplained = self.unexplained(data)?;
        let (x, dynamics) = (self.standardised(&unexplained), self.stationary_dynamics());
        let mut variances = vec![0.0; horizon];
        let mut mean = if self.process_type == ProcessType::II {
            let mut impulse = vec![0.0; horizon];
            impulse[0] = 1.0;
            variances =
                respond(&self.dynamics, &impulse)?.iter().map(|weight| weight * weight).collect();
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
            let mut exact = Exact::new(x.len(), self.orders(), 1, horizon)?;
            exact.forecast(&dynamics, &x, horizon, &mut add).ok_or(Error::NoLikelihood)?
        };

        mean.iter_mut().for_each(|value| *value = self.mean + self.sigma2.sqrt() * *value);
        for times in (0..self.differences).rev() {
            cumulate(
                &mut mean,
                differenced(&unexplained[unexplained.len() - times - 1..], times)[0],
            );
        }
        for (regressor, &coefficient) in columns(future, horizon)?.iter().zip(&self.coefficients) {
            simd::add_multiple(&mut mean, coefficient, regressor);
        }
        let se: Vec<f64> =
            variances.iter().map(|variance| (self.sigma2 * variance).sqrt()).collect();
        (check::all_finite(&mean) && check::all_finite(&se))
            .then_some(Forecast { mean, se })
            .ok_or(Error::NoLikelihood)
    }
}

/// The type II path of these shocks.
fn respond(dynamics: &Dynamics, shocks: &[f64]) -> Result<Vec<f64>, Error> {
    let mut short = vec![0.0; shocks.len()];
    dynamics.apply_ma(shocks, &mut short);
    dynamics.undo_ar(&mut short, 0);
    Ok(fracops::diff(&short, -dynamics.d)?)
}
