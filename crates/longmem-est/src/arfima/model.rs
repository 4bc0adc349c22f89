use super::conditional::{log_density, shocks};
use super::data::{Data, differenced, less_fit};
use super::dynamics::Dynamics;
use super::exact::Exact;
use super::{MAX_ORDER, no_regressors};
use crate::Error;
use fbm_sim::ProcessType;
use fts_core::{check, simd};
use std::f64::consts::TAU;

/// The parameters of an ARFIMA model, estimated or made up; [`Arfima`](crate::Arfima) gives the equation.
///
/// ```
/// let model = longmem_est::ArfimaModel::new(0.4, &[], &[])?.with_mean(2.0)?;
/// // The first partial autocorrelation is d / (1 - d).
/// let forecast = model.forecast(&[5.0], 1)?;
/// assert!((forecast.mean()[0] - 4.0).abs() < 1e-12);
/// # Ok::<(), longmem_est::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct ArfimaModel {
    pub(super) dynamics: Dynamics,
    pub(super) differences: usize,
    pub(super) mean: f64,
    pub(super) coefficients: Vec<f64>,
    pub(super) sigma2: f64,
    pub(super) df: Option<f64>,
    pub(super) process_type: ProcessType,
}

impl ArfimaModel {
    /// A type I model with mean 0 and Gaussian shocks of variance 1. From `d = 1/2` it is that of
    /// the first differences, and from 3/2 of the second.
    ///
    /// # Errors
    /// `d` is not from -1 to below 2.5; there are more than 24 coefficients of a kind; or the AR part
    /// is not stationary or the MA part not invertible.
    pub fn new(d: f64, ar: &[f64], ma: &[f64]) -> Result<Self, Error> {
        check::parameter("d", d, (-1.0..2.5).contains(&d), "at least -1 and below 2.5")?;
        check::count("the AR order", ar.len(), 0..=MAX_ORDER)?;
        check::count("the MA order", ma.len(), 0..=MAX_ORDER)?;
        check::finite("ar", ar)?;
        check::finite("ma", ma)?;
        let dynamics = Dynamics { d, ar: ar.to_vec(), ma: ma.to_vec() };
        let roots = [
            ("the largest inverse AR root", dynamics.inverse_ar_roots()),
            ("the largest inverse MA root", dynamics.inverse_ma_roots()),
        ];
        for (name, roots) in roots {
            let modulus = roots.iter().map(|root| root.norm()).fold(0.0, f64::max);
            check::parameter(name, modulus, modulus < 1.0, "below 1")?;
        }
        let (differences, process_type) = (Self::differences_for(d), ProcessType::I);
        Ok(Self {
            dynamics,
            differences,
            mean: 0.0,
            coefficients: Vec::new(),
            sigma2: 1.0,
            df: None,
            process_type,
        })
    }

    pub(super) fn differences_for(d: f64) -> usize {
        (d + 0.5).max(0.0) as usize
    }

    /// Sets the [`mean`](Self::mean).
    ///
    /// # Errors
    /// It is not finite.
    pub fn with_mean(self, mean: f64) -> Result<Self, Error> {
        check::real("mean", mean)?;
        Ok(Self { mean, ..self })
    }

    /// Sets the variance of the shocks.
    ///
    /// # Errors
    /// It is not positive.
    pub fn with_sigma2(self, sigma2: f64) -> Result<Self, Error> {
        check::positive("sigma2", sigma2)?;
        Ok(Self { sigma2, ..self })
    }

    /// The order of the series as given, with any whole differences.
    pub fn d(&self) -> f64 {
        self.dynamics.d
    }

    /// The coefficients of `1 - ar_1 L - ...`.
    pub fn ar(&self) -> &[f64] {
        &self.dynamics.ar
    }

    /// The coefficients of `1 + ma_1 L + ...`.
    pub fn ma(&self) -> &[f64] {
        &self.dynamics.ma
    }

    /// How often the series is differenced to make it stationary.
    pub fn differences(&self) -> usize {
        self.differences
    }

    /// The mean of the series after its [`differences`](Self::differences), so a drift if there is one.
    pub fn mean(&self) -> f64 {
        self.mean
    }

    /// The coefficients of the regressors.
    pub fn coefficients(&self) -> &[f64] {
        &self.coefficients
    }

    /// The variance of the shocks. In a fit its divisor is the number of observations.
    pub fn sigma2(&self) -> f64 {
        self.sigma2
    }

    /// The degrees of freedom, if the shocks are Student's t.
    pub fn df(&self) -> Option<f64> {
        self.df
    }

    /// Type II for a conditional fit without presample regressors, and otherwise type I.
    pub fn process_type(&self) -> ProcessType {
        self.process_type
    }

    /// The log-likelihood of `x`: the exact Gaussian one for type I, and the conditional one for type II.
    ///
    /// # Errors
    /// `x` is not finite or is no longer than the AR order and the differences; or the model has regressors.
    pub fn loglik(&self, x: &[f64]) -> Result<f64, Error> {
        Ok(self.evaluate(&Data::new(x, no_regressors(x.len()))?)?.1)
    }

    pub(super) fn orders(&self) -> (usize, usize) {
        (self.dynamics.ar.len(), self.dynamics.ma.len())
    }

    pub(super) fn stationary_dynamics(&self) -> Dynamics {
        self.dynamics.clone().differenced(self.differences)
    }

    /// The series less its regressors.
    pub(super) fn unexplained(&self, data: &Data) -> Result<Vec<f64>, Error> {
        check::min_len("x", data.x.len(), self.differences + self.orders().0 + 1)?;
        check::same_len("a row of regressors", data.regressors.len(), self.coefficients.len())?;
        let columns: Vec<&[f64]> =
            data.regressors.iter().map(Vec::as_slice).chain([&*data.x]).collect();
        Ok(less_fit(&columns, &self.coefficients))
    }

    /// That series differenced, centred and in units of `sigma`.
    pub(super) fn standardised(&self, unexplained: &[f64]) -> Vec<f64> {
        let (mut values, sigma) = (differenced(unexplained, self.differences), self.sigma2.sqrt());
        values.iter_mut().for_each(|value| *value = (*value - self.mean) / sigma);
        values
    }

    /// The residuals and the log-likelihood.
    pub(super) fn evaluate(&self, data: &Data) -> Result<(Vec<f64>, f64), Error> {
        let (x, dynamics) =
            (self.standardised(&self.unexplained(data)?), self.stationary_dynamics());
        let (n, sigma) = (x.len(), self.sigma2.sqrt());
        let (mut residuals, loglik) = if self.process_type == ProcessType::II {
            let mut residuals = vec![0.0; n];
            shocks(&dynamics, &mut fracops::Plan::new(n)?, &x, &mut residuals)?;
            let loglik: f64 = residuals.iter().copied().map(log_density(1.0, self.df)).sum();
            (residuals, loglik)
        } else {
            let (residuals, gls) = Exact::new(n, self.orders(), 1, 0)?
                .innovations(&dynamics, &x)
                .ok_or(Error::NoLikelihood)?;
            let loglik =
                -(n as f64 * TAU.ln() + gls.log_determinant + simd::dot(&residuals, &residuals))
                    / 2.0;
            (residuals, loglik)
        };
        residuals.iter_mut().for_each(|residual| *residual *= sigma);
        // The information criteria double it.
        (4.0 * loglik)
            .is_finite()
            .then_some((residuals, loglik - n as f64 * sigma.ln()))
            .ok_or(Error::NoLikelihood)
    }

    /// The exact log-likelihood of the series differenced at least as often as the model does, at its
    /// best variance. It puts models with different numbers of differences on one footing.
    pub(super) fn loglik_of_differences(
        &self,
        data: &Data,
        differences: usize,
    ) -> Result<f64, Error> {
        let x = self.standardised(&self.unexplained(data)?);
        let (n, extra) = (x.len(), differences.saturating_sub(self.differences));
        let power = |degree: usize| (0..n).map(|t| (t as f64).powi(degree as i32)).collect();
        let columns: Vec<Vec<f64>> = (0..extra).map(power).chain([x]).collect();
        let gls = Exact::new(n, self.orders(), extra + 1, 0)?
            .regress(&self.stationary_dynamics(), &columns);
        Ok(gls.ok_or(Error::NoLikelihood)?.marginal_loglik()
            - (n - extra) as f64 * self.sigma2.ln() / 2.0)
    }
}
