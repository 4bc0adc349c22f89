//! A fitted model, and the calls that make one.

mod orders;
mod report;
mod summary;

pub use orders::{Criterion, OrderRow, OrderTable};

use super::model::ArfimaModel;
use super::model::data::{Data, no_regressors};
use super::model::settings::{Arfima, Likelihood};
use super::search::{self, ArfimaPeak};
use crate::sample::Sample;
use crate::{Autocorrelations, Error, Interval, TestResult, Warning};
use fts_core::check;
use fts_core::distributions::normal_cdf;
use ndarray::ArrayView2;

impl Arfima {
    /// Fits the model.
    ///
    /// # Errors
    /// `x` has fewer than 20 values and two more for each coefficient; it is constant, a polynomial,
    /// not finite, or varies on a scale outside 1e-100 to 1e100; or a setting is out of range.
    pub fn fit(&self, x: &[f64]) -> Result<ArfimaFit, Error> {
        self.fit_with(x, no_regressors(x.len()))
    }

    /// Fits the model with up to 100 regressors, which have a row for each value of `x`.
    ///
    /// # Errors
    /// As for [`fit`](Self::fit), or the regressors are collinear with each other or the mean.
    pub fn fit_with(&self, x: &[f64], regressors: ArrayView2<'_, f64>) -> Result<ArfimaFit, Error> {
        self.check(regressors.ncols())?;
        let coefficients = self.ar + self.ma + regressors.ncols() + self.presample.count();
        check::varying("x", x, 20 + 2 * coefficients)?;
        let data = Data::new(x, regressors)?;
        search::best_stage(self, &data)?.report(self, data)
    }
}

/// One estimate of an [`ArfimaFit`].
#[derive(Debug, Clone, PartialEq)]
pub struct Parameter {
    pub(crate) name: String,
    pub(crate) value: f64,
    pub(crate) se: Option<f64>,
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

    /// The standard error; `None` if the value is given or at a bound, or the Hessian is singular.
    pub fn se(&self) -> Option<f64> {
        self.se
    }

    /// The 95% interval.
    pub fn interval(&self) -> Option<Interval> {
        self.se.map(|se| Interval::normal(self.value, se, 0.95))
    }

    /// The two-sided p-value of the hypothesis that the parameter is zero.
    pub fn p_value(&self) -> Option<f64> {
        Some(2.0 * normal_cdf(-(self.value / self.se?).abs()))
    }
}

/// A fitted ARFIMA model, with a copy of its data. Its `Display` is the summary.
#[derive(Debug, Clone, PartialEq)]
pub struct ArfimaFit {
    pub(crate) settings: Arfima,
    pub(crate) model: ArfimaModel,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) free_parameters: usize,
    pub(crate) loglik: f64,
    pub(crate) residuals: Vec<f64>,
    pub(crate) maxima: Vec<ArfimaPeak>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) data: Data,
    /// The size of the sample behind the estimates, if they have been applied to other data.
    pub(crate) estimated_on: Option<usize>,
}

impl ArfimaFit {
    /// The estimate of `d`, for the series as given.
    pub fn d(&self) -> f64 {
        self.model.d()
    }

    /// The standard error of `d`, if it has [one](Parameter::se).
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

    /// The estimate of this [name](Parameter::name).
    pub fn parameter(&self, name: &str) -> Option<&Parameter> {
        self.parameters.iter().find(|parameter| parameter.name == name)
    }

    /// The series that was fitted.
    pub fn data(&self) -> &[f64] {
        &self.data.x
    }

    /// The values of each regressor.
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
        Autocorrelations::of_sample(&Sample::new(&self.residuals, 0)?, lags)?
            .ljung_box(lags, fitted)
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

    /// The same estimates on new or extended data, with its residuals, likelihood and forecasts.
    ///
    /// # Errors
    /// As for [`ArfimaModel::loglik`].
    pub fn apply(&self, x: &[f64]) -> Result<Self, Error> {
        self.apply_with(x, no_regressors(x.len()))
    }

    /// [`apply`](Self::apply) for a model with regressors.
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
