//! The likelihoods of an ARFIMA model at given parameters.

pub(super) mod conditional;
pub(super) mod exact;
pub(super) mod gaussian;
pub(super) mod state_space;
pub(super) mod whittle;

use super::model::ArfimaModel;
use super::model::choices::Missing;
use super::model::data::{Data, no_regressors};
use super::model::dynamics::STATIONARY;
use crate::Error;
use conditional::{log_density, shocks};
use exact::Exact;
use fbm_sim::ProcessType;
use fts_core::kalman::Filter;
use fts_core::simd;
use gaussian::Gaussian;
use state_space::state_space;
use std::f64::consts::TAU;

impl ArfimaModel {
    /// The log-likelihood of `x`: the exact Gaussian one for type I, and the conditional one for type II.
    ///
    /// # Errors
    /// `x` is not finite or is no longer than the AR order and the differences; or the model has regressors.
    pub fn loglik(&self, x: &[f64]) -> Result<f64, Error> {
        Ok(self.evaluate(&Data::new(x, no_regressors(x.len()), Missing::Error)?)?.1)
    }

    /// The series less all its deterministic part, in units of `sigma`, with NaN in its gaps.
    pub(crate) fn centred_levels(&self, data: &Data) -> Vec<f64> {
        let (mut values, sigma) = (data.x.to_vec(), self.sigma2.sqrt());
        self.level.add_to(&mut values, -1.0, 0, &data.regressors);
        for (row, value) in values.iter_mut().enumerate() {
            *value = (*value - self.mean_level(row)) / sigma;
        }
        values
    }

    /// Gives `each` standardised error of the Kalman filter with the log of its variance under
    /// shocks of unit variance, and returns the log determinant.
    pub(crate) fn filter_errors(
        &self,
        data: &Data,
        mut each: impl FnMut(f64, f64),
    ) -> Result<f64, Error> {
        let dynamics = self.stationary_dynamics();
        let law = state_space(&dynamics, self.differences, data.x.len());
        let law = law.ok_or(Error::NoLikelihood)?;
        let mut filter = Filter::new(&law, 1);
        for value in self.centred_levels(data) {
            let before = filter.log_determinant();
            if let Some(error) = filter.step(value).ok_or(Error::NoLikelihood)? {
                each(error, filter.log_determinant() - before);
            }
        }
        Ok(filter.log_determinant())
    }

    /// The residuals and the log-likelihood.
    pub(crate) fn evaluate(&self, data: &Data) -> Result<(Vec<f64>, f64), Error> {
        let (unexplained, dynamics) = (self.unexplained(data)?, self.stationary_dynamics());
        let (n, sigma) = (data.present() - self.differences, self.sigma2.sqrt());
        let gaussian = |(residuals, log_determinant): (Vec<f64>, f64)| {
            let squares = simd::dot(&residuals, &residuals);
            (residuals, -(n as f64 * TAU.ln() + log_determinant + squares) / 2.0)
        };
        let (mut residuals, loglik) = if self.process_type == ProcessType::II {
            let (x, mut residuals) = (self.standardised(unexplained), vec![0.0; n]);
            shocks(&dynamics, &mut fracops::Plan::new(n)?, &x, &mut residuals)?;
            let loglik: f64 = residuals.iter().copied().map(log_density(1.0, self.df)).sum();
            (residuals, loglik)
        } else if data.gaps.is_empty() {
            let mut exact = Exact::new(n, dynamics.degrees(), 1, 0)?;
            let innovations = exact.innovations(&dynamics, &self.standardised(unexplained));
            gaussian(innovations.ok_or(Error::NoLikelihood)?)
        } else {
            let mut residuals = Vec::with_capacity(n);
            let log_determinant = self.filter_errors(data, |error, _| residuals.push(error))?;
            gaussian((residuals, log_determinant))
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
        if self.d() - self.differences as f64 > STATIONARY && self.differences < differences {
            // A conditional fit past 1/2 has no exact likelihood until it is differenced.
            let mut differenced = self.clone().with_mean(0.0)?;
            differenced.differences += 1;
            return differenced.loglik_of_differences(data, differences);
        }
        let x = self.standardised(self.unexplained(data)?);
        let (len, extra) = (x.len(), differences.saturating_sub(self.differences));
        let power = |degree: usize| (0..len).map(|t| (t as f64).powi(degree as i32)).collect();
        let columns: Vec<Vec<f64>> = (0..extra).map(power).chain([x]).collect();
        let dynamics = self.stationary_dynamics();
        let gls = Gaussian::of_columns(
            &columns,
            extra > 0,
            &data.gaps,
            self.differences,
            dynamics.degrees(),
        )?
        .regress(&dynamics);
        Ok(gls.ok_or(Error::NoLikelihood)?.restricted_loglik(0)
            - (len - data.gaps.len() - extra) as f64 * self.sigma2.ln() / 2.0)
    }
}
