//! Decides how often to difference, and turns the estimates into a fit.

use super::conditional::{TAIL_WEIGHTS, log_density};
use super::data::Data;
use super::search::Space;
use super::stage::{self, Stage};
use super::{Arfima, ArfimaFit, ArfimaModel, Likelihood, Parameter};
use crate::{Error, Warning};
use fbm_sim::ProcessType;
use fts_core::fft::Complex64;

/// The largest `d` of the exact likelihood. Its variance is infinite at 1/2.
pub(super) const STATIONARY: f64 = 0.499;
/// Whittle's estimate is normal up to this `d` (Velasco and Robinson 2000).
const WHITTLE_REACH: f64 = 0.75;
/// Half the 1% point of chi-squared: what differencing must gain if only a drift calls for it.
const DRIFT_GAIN: f64 = 3.3;
/// Half its 10% point: a unit root stands unless a one-sided test rejects it at 5%.
const UNIT_ROOT_LOSS: f64 = 1.35;
/// Peaks within this of the reported log-likelihood are warned of. All are listed.
const RIVAL_GAP: f64 = 10.0;

/// Whether a sample of `n` could not tell one of these inverse roots from 1. The Dickey-Fuller test
/// rejects from a distance of about `14 / n`.
pub(super) fn has_unit_root(inverse_roots: &[Complex64], n: usize) -> bool {
    inverse_roots.iter().any(|root| (1.0 - root).norm() < (14.0 / n as f64).min(0.1))
}

impl Arfima {
    /// The band of `d` searched after so many differences, if the range reaches into it.
    fn space(&self, differences: usize, n: usize) -> Option<Space> {
        let ((low, high), whole) = (self.d_range, differences as f64);
        let corrected = self.presample.count() > 0;
        let (below, reach) = match self.likelihood {
            Likelihood::Exact => (1.0, STATIONARY),
            _ if corrected => (0.999, STATIONARY),
            _ => (0.5, WHITTLE_REACH),
        };
        let floor = if differences == 0 && !corrected { low } else { low.max(whole - below) };
        let d_range = (floor, high.min(whole + reach));
        let is_needed =
            differences == 0 || low > whole - 1.0 + reach || high > whole - 1.0 + reach.max(0.5);
        (is_needed && d_range.0 <= d_range.1 && !(corrected && differences > 0)).then_some(Space {
            ar: self.ar,
            ma: self.ma,
            d_range,
            differences,
            n,
        })
    }
}

pub(super) fn fit(settings: &Arfima, data: Data) -> Result<ArfimaFit, Error> {
    let mut spaces = (0..=3).filter_map(|differences| settings.space(differences, data.x.len()));
    let first = spaces.next().ok_or(Error::NoLikelihood)?;
    let mut best = stage::fit(settings, &data, first, false)?.ok_or(Error::NoLikelihood)?;
    for space in spaces.filter(|space| space.differences < 3) {
        if !best.is_near_the_top() && !best.has_unit_ar_root() {
            break;
        }
        let next = match fit_differences(settings, &data, space) {
            Ok(Some(next)) => next,
            Ok(None) | Err(Error::CollinearRegressors { .. }) => break,
            Err(error) => return Err(error),
        };
        let gain = match settings.likelihood.is_conditional() {
            true => next.maxima[0].loglik - best.maxima[0].loglik,
            false => {
                let models = [&next, &best].map(|stage| stage.model(settings, &data));
                let differences = models[0].differences;
                let [next, best] =
                    models.map(|model| model.loglik_of_differences(&data, differences));
                next? - best?
            }
        };
        let top = best.space.d_range.1;
        let needed = if best.has_unit_ar_root() { -UNIT_ROOT_LOSS } else { 0.0 };
        if !(next.dynamics.d > top && (gain > needed || best.dynamics.d == top)
            || gain > DRIFT_GAIN)
        {
            break;
        }
        best = next;
    }
    best.report(settings, data)
}

/// Differences that are themselves overdifferenced mean a trend. They are the last resort, since a
/// trend and an AR root can also mimic a unit root.
fn fit_differences(settings: &Arfima, data: &Data, space: Space) -> Result<Option<Stage>, Error> {
    let (low, high) = space.d_range;
    let floor = (space.differences as f64 - 0.5).clamp(low, high);
    match stage::fit(settings, data, Space { d_range: (floor, high), ..space }, true)? {
        Some(stage) if stage.dynamics.d > floor || floor == low => Ok(Some(stage)),
        _ => stage::fit(settings, data, space, true),
    }
}

impl Stage {
    fn is_near_the_top(&self) -> bool {
        let (low, top) = self.space.d_range;
        let se = self.variances.as_ref().map_or(0.0, |variances| variances[0].sqrt());
        low < top && self.dynamics.d + (2.0 * se).max(0.01) > top
    }

    fn has_unit_ar_root(&self) -> bool {
        has_unit_root(&self.dynamics.inverse_ar_roots(), self.space.n)
    }

    fn model(&self, settings: &Arfima, data: &Data) -> ArfimaModel {
        let (mean, rest) =
            self.values[1 + self.space.ar + self.space.ma..].split_first().expect("a mean");
        let (coefficients, rest) = rest.split_at(data.regressors.len());
        let shocks = &rest[settings.presample.count()..];
        let type_ii = settings.likelihood.is_conditional() && settings.presample.count() == 0;
        let needed = ArfimaModel::differences_for(self.dynamics.d);
        let differences = if type_ii { 0 } else { needed.max(self.space.differences) };
        ArfimaModel {
            dynamics: self.dynamics.clone(),
            differences,
            // Past 1/2, Whittle's fit has a level that differencing removes, and no drift.
            mean: if differences > self.space.differences { 0.0 } else { *mean },
            coefficients: coefficients.to_vec(),
            sigma2: shocks[0].powi(2),
            freedom: shocks.get(1).copied(),
            process_type: if type_ii { ProcessType::II } else { ProcessType::I },
        }
    }

    fn parameters(&self, settings: &Arfima, model: &ArfimaModel) -> Vec<Parameter> {
        let numbered =
            |name: &'static str, count: usize| (1..=count).map(move |i| format!("{name}{i}"));
        let constant = if model.differences == 0 { "mean" } else { "drift" };
        let names = ["d".into()]
            .into_iter()
            .chain(numbered("ar", settings.ar).chain(numbered("ma", settings.ma)))
            .chain([constant.into()].into_iter().chain(numbered("x", model.coefficients.len())))
            .chain(numbered("z", settings.presample.count()).chain(["sigma".into(), "df".into()]));
        let parameter = |(index, (name, &value)): (usize, (String, &f64))| {
            let se = self
                .variances
                .as_ref()
                .map(|variances| variances[index].sqrt())
                .filter(|se| se.is_normal());
            let is_absent = name == constant && model.differences > 0 && model.mean == 0.0;
            (!is_absent).then_some(Parameter { name, value, se })
        };
        names.zip(&self.values).enumerate().filter_map(parameter).collect()
    }

    fn warnings(&self, settings: &Arfima, model: &ArfimaModel) -> Vec<Warning> {
        let (d, (low, top), best) = (self.dynamics.d, self.space.d_range, self.maxima[0].loglik);
        let rivals = self.maxima[1..].iter().filter(|peak| best - peak.loglik < RIVAL_GAP);
        let mut warnings: Vec<Warning> =
            rivals.map(|peak| Warning::rival_optimum("d", peak.d, best - peak.loglik)).collect();
        let (given_low, given_high) = settings.d_range;
        warnings.extend(
            (low < top && (d == given_low || d == given_high)).then(|| Warning::boundary("d", d)),
        );
        let roots = [self.dynamics.inverse_ar_roots(), self.dynamics.inverse_ma_roots()];
        let is_capped =
            top < given_high || given_high - top < 0.002 && top.fract() > 0.49 && top.fract() < 0.5;
        let doubts = [
            (
                is_capped && self.is_near_the_top() && d > top - 0.1,
                "d is close to the end of the stationary range, where it is biased down and its \
                 standard error is too small; compare the conditional likelihood, which has no such end",
            ),
            (
                self.has_unit_ar_root(),
                "an AR root is so close to 1 that it may be a unit root, and d is then higher by 1; \
                 raise the lower bound of d to see that fit",
            ),
            (
                roots.iter().flatten().any(|root| {
                    root.norm() > 1.0 - 0.1 / self.space.n as f64 || root.norm() > 0.999_99
                }),
                "a root lies on the unit circle, so the standard errors do not hold; try lower orders",
            ),
            (
                model.freedom.is_some_and(|freedom| freedom.recip() <= TAIL_WEIGHTS.0 * 1.001),
                "the shocks' tails are no heavier than Gaussian ones, so the degrees of freedom are at their limit",
            ),
            (
                model.freedom.is_some_and(|freedom| freedom.recip() >= TAIL_WEIGHTS.1 * 0.999),
                "the shocks' tails are too heavy for a variance, so sigma and the forecast intervals mean little",
            ),
        ];
        warnings.extend(
            doubts.into_iter().filter_map(|(doubtful, reason)| Warning::doubt(doubtful, reason)),
        );
        warnings.extend((!self.converged).then_some(Warning::NotConverged));
        warnings.extend(self.variances.is_none().then_some(Warning::SingularHessian));
        warnings
    }

    fn report(mut self, settings: &Arfima, data: Data) -> Result<ArfimaFit, Error> {
        let model = self.model(settings, &data);
        let (residuals, loglik) = match self.shocks.take() {
            Some(shocks) => {
                let loglik = shocks
                    .iter()
                    .copied()
                    .map(log_density(model.sigma2.sqrt(), model.freedom))
                    .sum();
                (shocks, loglik)
            }
            None => model.evaluate(&data)?,
        };
        let (low, high) = settings.d_range;
        let has_mean = self.estimates_mean && model.differences <= self.space.differences;
        let counted =
            [low < high, has_mean || settings.mean == crate::Mean::Sample && model.mean != 0.0];
        Ok(ArfimaFit {
            settings: *settings,
            parameters: self.parameters(settings, &model),
            free_parameters: self.values.len() - 2
                + counted.into_iter().filter(|&free| free).count(),
            warnings: self.warnings(settings, &model),
            maxima: self.maxima,
            model,
            loglik,
            residuals,
            data,
        })
    }
}
