//! The likelihoods of an ARFIMA model at given parameters.

pub(super) mod conditional;
pub(super) mod exact;
pub(super) mod whittle;

use super::model::ArfimaModel;
use super::model::data::{Data, no_regressors};
use crate::Error;
use conditional::{log_density, shocks};
use exact::Exact;
use fbm_sim::ProcessType;
use fts_core::simd;
use std::f64::consts::TAU;

/// The Gaussian log-likelihood of `n` errors at its maximum over their variance.
fn concentrated(n: usize, sum_of_squares: f64, log_determinant: f64) -> f64 {
    let n = n as f64;
    -(n * (1.0 + (TAU * sum_of_squares / n).ln()) + log_determinant) / 2.0
}

impl ArfimaModel {
    /// The log-likelihood of `x`: the exact Gaussian one for type I, and the conditional one for type II.
    ///
    /// # Errors
    /// `x` is not finite or is no longer than the AR order and the differences; or the model has regressors.
    pub fn loglik(&self, x: &[f64]) -> Result<f64, Error> {
        Ok(self.evaluate(&Data::new(x, no_regressors(x.len()))?)?.1)
    }

    /// The residuals and the log-likelihood.
    pub(crate) fn evaluate(&self, data: &Data) -> Result<(Vec<f64>, f64), Error> {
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
        // The information criteria double the log-likelihood, and must stay finite too.
        (4.0 * loglik)
            .is_finite()
            .then_some((residuals, loglik - n as f64 * sigma.ln()))
            .ok_or(Error::NoLikelihood)
    }

    /// The exact log-likelihood of the series differenced at least as often as the model does, at its
    /// best variance. It puts models with different numbers of differences on one footing.
    pub(crate) fn loglik_of_differences(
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
