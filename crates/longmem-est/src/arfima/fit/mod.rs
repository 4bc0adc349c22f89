//! A fitted model, and the calls that make one.

mod orders;
mod parameter;
mod report;
#[cfg(feature = "serde")]
mod stored;
mod summary;
mod warnings;

pub use orders::{OrderRow, OrderTable};
pub use parameter::Parameter;
#[cfg(feature = "serde")]
pub use stored::StoredArfima;

use super::model::ArfimaModel;
use super::model::choices::{ArfimaInterval, Likelihood};
use super::model::data::{Data, no_regressors};
use super::model::settings::Arfima;
use super::search::{self, ArfimaPeak, Restricted};
use crate::sample::Sample;
use crate::{Autocorrelations, Chosen, Error, Season, TestResult, Warning};
use fts_core::check;
use ndarray::{Array2, ArrayView2};

impl Arfima {
    /// Fits the model.
    ///
    /// # Errors
    /// `x` has fewer than 20 values and two more for each coefficient; it is constant, a polynomial,
    /// not finite but for [gaps](Self::missing), or varies on a scale outside 1e-100 to 1e100; or a setting is out of range.
    pub fn fit(&self, x: &[f64]) -> Result<ArfimaFit, Error> {
        self.fit_with(x, no_regressors(x.len()))
    }

    /// Fits the model with up to 100 regressors, which have a row for each value of `x`.
    ///
    /// # Errors
    /// As for [`fit`](Self::fit), or the regressors are collinear with each other or the mean.
    pub fn fit_with(&self, x: &[f64], regressors: ArrayView2<'_, f64>) -> Result<ArfimaFit, Error> {
        self.fit_data(self.checked(x, regressors)?)
    }

    /// The fit at the maximum nearest to a stored `d`, AR and MA part, with no wider search.
    #[doc(hidden)]
    pub fn fit_near(
        &self,
        x: &[f64],
        regressors: ArrayView2<'_, f64>,
        differences: usize,
        (d, ar, ma): (f64, Vec<f64>, Vec<f64>),
    ) -> Result<ArfimaFit, Error> {
        let settings = Self { select: None, ..self.ar(ar.len()).ma(ma.len()) };
        let (data, (seasonal_ar, seasonal_ma, loglik)) =
            (settings.checked(x, regressors)?, Default::default());
        let peak = ArfimaPeak { d, ar, ma, seasonal_ar, seasonal_ma, loglik };
        search::climb_from(&settings, &data, differences, &peak)?.report(&settings, data)
    }

    pub(crate) fn fit_data(&self, data: Data) -> Result<ArfimaFit, Error> {
        match self.select {
            Some(criterion) => Ok(self.table_of(&data)?.choose(criterion)),
            None => search::best_stage(self, &data)?.report(self, data),
        }
    }

    /// The data, if these settings can be fitted to them.
    pub(crate) fn checked(
        &self,
        x: &[f64],
        regressors: ArrayView2<'_, f64>,
    ) -> Result<Data, Error> {
        self.check(x.len(), regressors.ncols())?;
        let fewest = self.fewest_values(regressors.ncols());
        check::min_len("x", x.len(), fewest)?;
        let data = self.data(x, regressors)?;
        self.check(data.x.len().max(fewest), regressors.ncols())?;
        if data.gaps.is_empty() {
            check::varying("x", &data.x, fewest)?;
        } else {
            check::varying("x", &data.rows().map(|row| data.x[row]).collect::<Vec<_>>(), fewest)?;
        }
        Ok(data)
    }

    fn data(&self, x: &[f64], regressors: ArrayView2<'_, f64>) -> Result<Data, Error> {
        check::room("x", (regressors.ncols() + 3) * x.len())?;
        let data = Data::new(x, regressors, self.treatment_of_missing())?;
        if !data.gaps.is_empty() && !self.likelihood.is_exact() {
            let reason = "only the exact and the restricted likelihood can skip gaps; use one of them, or fill the gaps";
            return Err(Error::Unsupported { reason });
        }
        Ok(data)
    }
}

/// A fitted ARFIMA model, with a copy of its data. Its `Display` is the summary.
#[derive(Debug, Clone, PartialEq)]
pub struct ArfimaFit {
    pub(crate) settings: Arfima,
    pub(crate) model: ArfimaModel,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) covariance: Array2<Option<f64>>,
    pub(crate) free_parameters: usize,
    pub(crate) loglik: f64,
    pub(crate) residuals: Vec<f64>,
    pub(crate) maxima: Vec<ArfimaPeak>,
    pub(crate) chosen: Vec<Chosen>,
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

    /// The restricted estimate of `d`, and the interval from its profile. It is computed on first
    /// use, and costs a few fits. `None` if `d` is fixed, if the [interval](Arfima::interval) is the
    /// asymptotic one, or if rounding defeats the likelihood.
    pub fn restricted(&self) -> Option<&Restricted> {
        self.parameters[0].profile.as_ref()?.get()
    }

    /// Where the interval for `d` comes from.
    pub fn interval_method(&self) -> ArfimaInterval {
        self.settings.interval_method()
    }

    /// This fit without the profile, so that it serialises at no further cost.
    #[doc(hidden)]
    pub fn without_profile(&self) -> Self {
        let mut fit = self.clone();
        fit.parameters[0].profile = None;
        fit
    }

    /// All the estimates, as a model.
    pub fn model(&self) -> &ArfimaModel {
        &self.model
    }

    /// All the estimates, with their standard errors.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// The covariance of the [`parameters`](Self::parameters), for those that have a standard error.
    pub fn covariance(&self) -> ArrayView2<'_, Option<f64>> {
        self.covariance.view()
    }

    /// The estimate of this [name](Parameter::name).
    pub fn parameter(&self, name: &str) -> Option<&Parameter> {
        self.parameters.iter().find(|parameter| parameter.name == name)
    }

    /// The series that was fitted, from its first value to its last, with NaN in any gaps.
    pub fn data(&self) -> &[f64] {
        &self.data.x
    }

    /// The number of gaps that the likelihood skipped.
    pub fn gaps(&self) -> usize {
        self.data.gaps.len()
    }

    /// How many empty rows of the input came before the [`data`](Self::data).
    pub fn skipped(&self) -> usize {
        self.data.skipped
    }

    /// The values of each regressor.
    pub fn regressors(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.data.regressors.iter().map(Vec::as_slice)
    }

    /// The log-likelihood. For a Whittle or a restricted fit it is the exact one at the estimates.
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

    /// The row of the input that each residual belongs to, from 0.
    pub fn residual_rows(&self) -> impl Iterator<Item = usize> {
        self.data.rows().skip(self.data.present() - self.n()).map(|row| row + self.data.skipped)
    }

    /// The lags of the Ljung-Box test that the summary shows: ten past the longest ordinary lags,
    /// and at least 12. They reach two cycles of a season of up to 24 rows.
    pub fn ljung_box_lags(&self) -> usize {
        let orders = self.model.orders;
        let cycles = if orders.period <= 24 { (2 * orders.period).min(self.n() / 4) } else { 0 };
        let lags: usize = orders.lags.iter().map(|lags| lags.degree()).sum();
        (lags + 10).max(12).max(cycles)
    }

    /// The Ljung-Box test of the residuals, allowing for the fitted `d`, AR and MA coefficients.
    ///
    /// # Errors
    /// `lags` does not exceed their number, or is not below the sample size.
    pub fn ljung_box(&self, lags: usize) -> Result<TestResult, Error> {
        let (low, high) = self.settings.d_range;
        let fitted = usize::from(low < high) + self.model.orders.count();
        let season = self.model.level.season.map(Season::removed);
        Autocorrelations::of_sample(&Sample::adjusted(&self.residuals, 0, season)?, lags)?
            .ljung_box(lags, fitted)
    }

    /// The estimate, and then the other peaks from the highest down. An exact fit leaves out most that
    /// are over 3 lower. The best rival, and any with another `d`, are also warnings. A peak with another number of differences has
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

    /// The orders that a [criterion](Arfima::select) chose.
    pub fn chosen(&self) -> &[Chosen] {
        &self.chosen
    }

    /// Reasons to doubt the fit.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The same estimates on new or extended data, with its residuals, likelihood and forecasts. A
    /// season and a trend count from the first value, so the new data must start where the old did.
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
        let data = self.settings.data(x, regressors)?;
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
