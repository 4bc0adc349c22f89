//! Turns the estimates of a stage into a fit.

use super::{ArfimaFit, Parameter};
use crate::arfima::likelihood::conditional::{TAIL_WEIGHTS, log_density};
use crate::arfima::model::ArfimaModel;
use crate::arfima::model::data::Data;
use crate::arfima::model::settings::{Arfima, Likelihood};
use crate::arfima::search::Stage;
use crate::{Error, Warning};

/// Peaks within this of the reported log-likelihood are warned of. All are listed.
const RIVAL_GAP: f64 = 10.0;

impl Stage {
    fn parameters(&self, model: &ArfimaModel) -> Vec<Parameter> {
        let constant = if model.differences == 0 { "mean" } else { "drift" };
        let variances = self.variances.as_ref().map(|variances| variances.to_vec());
        let parameter = |(index, (name, value)): (usize, (String, f64))| {
            let se = variances.as_ref().map(|all| all[index].sqrt()).filter(|se| se.is_normal());
            let is_absent = name == "drift" && model.mean == 0.0;
            (!is_absent).then_some(Parameter { name, value, se })
        };
        let named = self.estimates.names(constant).into_iter().zip(self.estimates.to_vec());
        named.enumerate().filter_map(parameter).collect()
    }

    fn warnings(&self, settings: &Arfima, model: &ArfimaModel) -> Vec<Warning> {
        let (d, (low, top), best) = (self.d(), self.space.d_range, self.maxima[0].loglik);
        let rivals = self.maxima[1..].iter().filter(|peak| best - peak.loglik < RIVAL_GAP);
        // Of the rivals with much the same d as the estimate, only the highest is worth a warning.
        let rivals = rivals
            .enumerate()
            .filter(|(rank, peak)| *rank == 0 || (peak.d - d).abs() > 0.05)
            .map(|(_, peak)| peak);
        let mut warnings: Vec<Warning> =
            rivals.map(|peak| Warning::rival_optimum("d", peak.d, best - peak.loglik)).collect();
        let (given_low, given_high) = settings.d_range;
        warnings.extend(
            (low < top && (d == given_low || d == given_high)).then(|| Warning::boundary("d", d)),
        );
        let roots = [model.dynamics.inverse_ar_roots(), model.dynamics.inverse_ma_roots()];
        let is_stationary =
            settings.likelihood == Likelihood::Exact || settings.presample.count() > 0;
        let is_capped = is_stationary && top > self.differences as f64 + 0.49;
        let doubts = [
            Warning::doubt(
                "near-half",
                is_capped && self.is_near_the_top() && d > top - 0.1,
                "d is close to the end of the stationary range, where it is biased down and its \
                 standard error is too small; compare the conditional likelihood, which has no such end",
            ),
            Warning::doubt(
                "trend-stationary",
                d == low && low > given_low,
                "d is at the lowest value that differences allow; the series looks stationary about a trend, so give time as a regressor",
            ),
            Warning::doubt(
                "near-unit-root",
                self.has_unit_ar_root(),
                "an AR root is so close to 1 that it may be a unit root, and d is then higher by 1; \
                 raise the lower bound of d to see that fit",
            ),
            Warning::doubt(
                "root-on-circle",
                roots.iter().flatten().any(|root| {
                    root.norm() > 1.0 - 0.1 / self.space.n as f64 || root.norm() > 0.999_99
                }),
                "a root lies on the unit circle, so the standard errors do not hold; try lower orders",
            ),
            Warning::doubt(
                "light-tails",
                model.df.is_some_and(|df| df.recip() <= TAIL_WEIGHTS.0 * 1.001),
                "the shocks' tails are no heavier than Gaussian ones, so the degrees of freedom are at their limit",
            ),
            Warning::doubt(
                "heavy-tails",
                model.df.is_some_and(|df| df.recip() >= TAIL_WEIGHTS.1 * 0.999),
                "the shocks' tails are too heavy for a variance, so sigma and the forecast intervals mean little",
            ),
        ];
        warnings.extend(doubts.into_iter().flatten());
        warnings.extend((!self.converged).then_some(Warning::NotConverged));
        warnings.extend(self.variances.is_none().then_some(Warning::SingularHessian));
        warnings
    }

    pub(super) fn report(mut self, settings: &Arfima, data: Data) -> Result<ArfimaFit, Error> {
        let model = self.model(settings);
        let (residuals, loglik) = match self.shocks.take() {
            Some(shocks) => {
                let loglik =
                    shocks.iter().copied().map(log_density(model.sigma2.sqrt(), model.df)).sum();
                (shocks, loglik)
            }
            None => model.evaluate(&data)?,
        };
        // A regressor that explains an outlier has dealt with it.
        let outlier = Warning::outlier(&model.unexplained(&data)?);
        let (low, high) = settings.d_range;
        let has_mean = self.estimates_mean && model.differences <= self.differences;
        let counted =
            [low < high, has_mean || settings.mean == crate::Mean::Sample && model.mean != 0.0];
        Ok(ArfimaFit {
            settings: *settings,
            parameters: self.parameters(&model),
            free_parameters: self.estimates.to_vec().len() - 2
                + counted.into_iter().filter(|&free| free).count(),
            warnings: outlier.into_iter().chain(self.warnings(settings, &model)).collect(),
            maxima: self.maxima,
            estimated_on: None,
            model,
            loglik,
            residuals,
            data,
        })
    }
}
