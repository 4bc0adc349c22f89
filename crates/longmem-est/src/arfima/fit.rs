use super::data::Data;
use super::{Arfima, ArfimaModel, Forecast, Likelihood, no_regressors};
use crate::{Autocorrelations, Error, Interval, TestResult, Warning};
use fts_core::distributions::normal_cdf;
use ndarray::ArrayView2;

/// One estimate of an [`ArfimaFit`].
#[derive(Debug, Clone, PartialEq)]
pub struct Parameter {
    pub(super) name: String,
    pub(super) value: f64,
    pub(super) se: Option<f64>,
}

impl Parameter {
    /// `d`; `ar1`, `ma1` and so on; `mean` or `drift`; `x1` and so on for the regressors; `z1` and so
    /// on for the presample; `sigma`; or `df`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The estimate.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// Its standard error; `None` if it is given or at a bound, or the Hessian is singular.
    pub fn se(&self) -> Option<f64> {
        self.se
    }

    /// Its 95% interval.
    pub fn interval(&self) -> Option<Interval> {
        self.se.map(|se| Interval::normal(self.value, se, 0.95))
    }

    /// The two-sided p-value of its being zero.
    pub fn p_value(&self) -> Option<f64> {
        Some(2.0 * normal_cdf(-(self.value / self.se?).abs()))
    }
}

/// A local maximum of the likelihood that was searched.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ArfimaPeak {
    /// Its `d`.
    pub d: f64,
    /// Its AR coefficients.
    pub ar: Vec<f64>,
    /// Its MA coefficients.
    pub ma: Vec<f64>,
    /// The log-likelihood there.
    pub loglik: f64,
}

/// A fitted ARFIMA model, with a copy of its data. Its `Display` is the summary.
#[derive(Debug, Clone, PartialEq)]
pub struct ArfimaFit {
    pub(super) settings: Arfima,
    pub(super) model: ArfimaModel,
    pub(super) parameters: Vec<Parameter>,
    pub(super) free_parameters: usize,
    pub(super) loglik: f64,
    pub(super) residuals: Vec<f64>,
    pub(super) maxima: Vec<ArfimaPeak>,
    pub(super) warnings: Vec<Warning>,
    pub(super) data: Data,
    /// The size of the sample behind the estimates, if they have been applied to other data.
    pub(super) estimated_on: Option<usize>,
}

impl ArfimaFit {
    /// The estimate of `d`, for the series as given.
    pub fn d(&self) -> f64 {
        self.model.d()
    }

    /// Its standard error, if it has [one](Parameter::se).
    pub fn d_se(&self) -> Option<f64> {
        self.parameters[0].se
    }

    /// All the estimates, as a model.
    pub fn model(&self) -> &ArfimaModel {
        &self.model
    }

    /// All the estimates, with their standard errors.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// The one of this [name](Parameter::name).
    pub fn parameter(&self, name: &str) -> Option<&Parameter> {
        self.parameters.iter().find(|parameter| parameter.name == name)
    }

    /// The series that was fitted.
    pub fn data(&self) -> &[f64] {
        &self.data.x
    }

    /// The values of each of its regressors.
    pub fn regressors(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.data.regressors.iter().map(Vec::as_slice)
    }

    /// The log-likelihood. For a Whittle fit it is the exact one at the estimates.
    pub fn loglik(&self) -> f64 {
        self.loglik
    }

    /// The number of observations in the likelihood. Each difference costs one.
    pub fn n(&self) -> usize {
        self.residuals.len()
    }

    /// The number of estimated parameters, with the variance.
    pub fn free_parameters(&self) -> usize {
        self.free_parameters
    }

    /// Akaike's criterion.
    pub fn aic(&self) -> f64 {
        2.0 * (self.free_parameters as f64 - self.loglik)
    }

    /// Schwarz's criterion.
    pub fn bic(&self) -> f64 {
        self.free_parameters as f64 * (self.n() as f64).ln() - 2.0 * self.loglik
    }

    /// The one-step prediction errors of the last [`n`](Self::n) values. The early ones of an exact
    /// fit, which rest on a short past, are shrunk to the variance of the shocks.
    pub fn residuals(&self) -> &[f64] {
        &self.residuals
    }

    /// The Ljung-Box test of the residuals, allowing for the fitted `d`, AR and MA coefficients.
    ///
    /// # Errors
    /// `lags` does not exceed their number, or is not below the sample size.
    pub fn ljung_box(&self, lags: usize) -> Result<TestResult, Error> {
        let (low, high) = self.settings.d_range;
        let fitted = usize::from(low < high) + self.settings.ar + self.settings.ma;
        Autocorrelations::new(&self.residuals, lags)?.ljung_box(lags, fitted)
    }

    /// The estimate, and then the other peaks from the highest down. The best of those within 10 of
    /// it, and any with another `d`, are also warnings. A peak with another number of differences has
    /// its likelihood put on the same footing.
    pub fn maxima(&self) -> &[ArfimaPeak] {
        &self.maxima
    }

    /// The settings that gave this fit.
    pub fn settings(&self) -> Arfima {
        self.settings
    }

    /// The likelihood that was maximised.
    pub fn likelihood(&self) -> Likelihood {
        self.settings.likelihood
    }

    /// Reasons to doubt the fit.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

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
    /// It has the wrong number of columns, a value that is not finite, or not 1 to 10,000 rows.
    pub fn forecast_with(&self, future: ArrayView2<'_, f64>) -> Result<Forecast, Error> {
        self.model.forecast_given(&self.data, future)
    }

    /// The same estimates on new or extended data, with its residuals, likelihood and forecasts.
    ///
    /// # Errors
    /// As for [`ArfimaModel::loglik`].
    pub fn apply(&self, x: &[f64]) -> Result<Self, Error> {
        self.apply_with(x, no_regressors(x.len()))
    }

    /// The same for a model with regressors.
    ///
    /// # Errors
    /// As for [`apply`](Self::apply), or the regressors have the wrong shape.
    pub fn apply_with(&self, x: &[f64], regressors: ArrayView2<'_, f64>) -> Result<Self, Error> {
        let data = Data::new(x, regressors)?;
        let (residuals, loglik) = self.model.evaluate(&data)?;
        Ok(Self {
            residuals,
            loglik,
            data,
            estimated_on: self.estimated_on.or(Some(self.n())),
            ..self.clone()
        })
    }
}
