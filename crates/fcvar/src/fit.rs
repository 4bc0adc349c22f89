use crate::estimate::standard_errors::of_root;
use crate::likelihood::Layout;
use crate::model::{Parts, as_slice};
use crate::{Deterministic, Divisor, Error, Fcvar, Forecast, Model, Roots, WhiteNoise};
use fts_core::{Chosen, Interval, Warning};
use ndarray::{ArcArray2, Array2, ArrayView2, s};

/// A point of the likelihood in `(d, b)`, with the other parameters maximised out.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Deserialize))]
#[non_exhaustive]
pub struct Peak {
    /// The `d` of the point.
    pub d: f64,
    /// The `b` of the point.
    pub b: f64,
    /// The log-likelihood there.
    pub loglik: f64,
}

/// Standard errors, shaped like the estimates. A value that is fixed or normalised has none, nor do
/// `beta` and `rho` when they are [held fixed](crate::BetaUncertainty).
#[derive(Debug, Clone, PartialEq)]
pub struct StandardErrors {
    orders: [Option<f64>; 2],
    pub(crate) parts: Parts<Option<f64>>,
    /// `R` of the covariance `R' R`, with its columns in the order of [`FcvarFit::covariance`].
    pub(crate) root: ArcArray2<f64>,
}

impl StandardErrors {
    pub(crate) fn new(layout: &Layout, root: Array2<f64>) -> Self {
        let all = of_root(&root);
        let root = root.select(ndarray::Axis(1), &Self::listed_order(layout)).into_shared();
        Self { orders: [all[0], all[1]], parts: Parts::new(layout, &all[2..]), root }
    }

    /// Where the search keeps each estimate that [`FcvarFit::covariance`] lists.
    pub(crate) fn listed_order(layout: &Layout) -> Vec<usize> {
        let Parts { alpha, beta, gamma, rho, xi, mu } =
            Parts::new(layout, &Vec::from_iter(2..2 + layout.len()));
        let matrices = [alpha, beta].into_iter().chain(gamma).flatten();
        let vectors = [rho, xi, mu].into_iter().flatten().flatten();
        [0, 1].into_iter().chain(matrices).chain(vectors).collect()
    }

    /// The standard error of `d`.
    pub fn d(&self) -> Option<f64> {
        self.orders[0]
    }

    /// The standard error of `b`.
    pub fn b(&self) -> Option<f64> {
        self.orders[1]
    }

    /// The standard errors of `alpha`.
    pub fn alpha(&self) -> ArrayView2<'_, Option<f64>> {
        self.parts.alpha.view()
    }

    /// The standard errors of `beta`.
    pub fn beta(&self) -> ArrayView2<'_, Option<f64>> {
        self.parts.beta.view()
    }

    /// The standard errors of each `Gamma`.
    pub fn gamma(&self) -> &[Array2<Option<f64>>] {
        &self.parts.gamma
    }

    /// The standard errors of `rho`, if the model has it.
    pub fn rho(&self) -> Option<&[Option<f64>]> {
        as_slice(&self.parts.rho)
    }

    /// The standard errors of `xi`, if the model has it.
    pub fn xi(&self) -> Option<&[Option<f64>]> {
        as_slice(&self.parts.xi)
    }

    /// The standard errors of `mu`, if the model has it. They are rough: for `d > 1/2`, `mu` cannot
    /// be estimated consistently.
    pub fn mu(&self) -> Option<&[Option<f64>]> {
        as_slice(&self.parts.mu)
    }
}

/// A fitted model, with a copy of its data. Its `Display` is the summary.
#[derive(Debug, Clone, PartialEq)]
pub struct FcvarFit {
    pub(crate) settings: Fcvar,
    pub(crate) model: Model,
    pub(crate) se: StandardErrors,
    pub(crate) loglik: f64,
    pub(crate) free_parameters: usize,
    pub(crate) maxima: Vec<Peak>,
    pub(crate) roots: Roots,
    pub(crate) chosen: Vec<Chosen>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) data: ArcArray2<f64>,
}

impl FcvarFit {
    /// The estimate of `d`.
    pub fn d(&self) -> f64 {
        self.model.d
    }

    /// The estimate of `b`.
    pub fn b(&self) -> f64 {
        self.model.b
    }

    /// All the estimates, which also simulate and give impulse responses.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The standard errors of the estimates.
    pub fn se(&self) -> &StandardErrors {
        &self.se
    }

    /// The 95% interval of `d`, if it has a standard error.
    pub fn d_interval(&self) -> Option<Interval> {
        self.se.d().map(|se| Interval::normal(self.d(), se, 0.95))
    }

    /// The 95% interval of `b`, if it has a standard error.
    pub fn b_interval(&self) -> Option<Interval> {
        self.se.b().map(|se| Interval::normal(self.b(), se, 0.95))
    }

    /// The series that were fitted, with their initial rows.
    pub fn data(&self) -> ArrayView2<'_, f64> {
        self.data.view()
    }

    /// The log-likelihood.
    pub fn loglik(&self) -> f64 {
        self.loglik
    }

    /// The number of rows in the likelihood, which leaves out the initial ones.
    pub fn n(&self) -> usize {
        self.data.nrows() - self.settings.initial
    }

    /// The number of free parameters, not counting `omega`.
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

    /// The covariance of the estimates that have a standard error. The order is `d`, `b`, then `alpha`,
    /// `beta` and each `Gamma` row by row, then any `rho`, `xi` and `mu`.
    pub fn covariance(&self) -> Array2<Option<f64>> {
        let all = self.se.root.t().dot(&self.se.root);
        let has_se = |i: usize| all[[i, i]].sqrt().is_normal();
        Array2::from_shape_fn(all.dim(), |(i, j)| (has_se(i) && has_se(j)).then_some(all[[i, j]]))
    }

    /// Every peak found, from the highest down. Those within 20 of the estimate's log-likelihood
    /// are also warnings. With a level, the search skips peaks that a bound shows to be far lower.
    pub fn maxima(&self) -> &[Peak] {
        &self.maxima
    }

    pub(crate) fn peak(&self) -> Peak {
        Peak { d: self.d(), b: self.b(), loglik: self.loglik }
    }

    /// The roots, and whether the model is stable.
    pub fn roots(&self) -> &Roots {
        &self.roots
    }

    /// The number of lags.
    pub fn lags(&self) -> usize {
        self.settings.lags
    }

    /// The deterministic terms.
    pub fn deterministic(&self) -> Deterministic {
        self.settings.deterministic
    }

    /// What was chosen for the user, and why.
    pub fn chosen(&self) -> &[Chosen] {
        &self.chosen
    }

    /// The settings that gave this fit, with each choice made.
    pub fn settings(&self) -> &Fcvar {
        &self.settings
    }

    /// Reasons to doubt the fit.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The residuals of the rows in the likelihood.
    ///
    /// # Errors
    /// The residuals cannot be allocated.
    pub fn residuals(&self) -> Result<Array2<f64>, Error> {
        Ok(self
            .model
            .residuals(self.data.view())?
            .slice(s![self.settings.initial.., ..])
            .to_owned())
    }

    /// Tests of the residuals for autocorrelation up to `lags`.
    ///
    /// # Errors
    /// As for [`WhiteNoise::new`].
    pub fn white_noise(&self, lags: usize) -> Result<WhiteNoise, Error> {
        WhiteNoise::new(self.residuals()?.view(), lags, Divisor::Sample)
    }

    /// Draws the `n` rows after the sample, with Gaussian errors.
    ///
    /// # Errors
    /// As for [`Model::simulate`].
    pub fn simulate<R: rand::Rng + ?Sized>(
        &self,
        n: usize,
        rng: &mut R,
    ) -> Result<Array2<f64>, Error> {
        self.model.extend(self.data.view(), self.model.draw_errors(n, rng)?.view())
    }

    /// Forecasts the `horizon` rows after the sample.
    ///
    /// # Errors
    /// As for [`Model::forecast`].
    pub fn forecast(&self, horizon: usize) -> Result<Forecast, Error> {
        self.model.forecast(self.data.view(), horizon)
    }
}
