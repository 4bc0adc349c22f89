//! The reasons to doubt a fit.

use super::ArfimaFit;
use crate::arfima::likelihood::conditional::TAIL_WEIGHTS;
use crate::arfima::model::ArfimaModel;
use crate::arfima::model::choices::Likelihood;
use crate::arfima::model::orders::Part;
use crate::arfima::model::settings::Arfima;
use crate::arfima::search::Stage;
use crate::memory::diagnostics::Diagnosis;
use crate::sample::Sample;
use crate::{Error, Season, Warning};

/// Peaks within this of the reported log-likelihood are warned of.
const RIVAL_GAP: f64 = 10.0;
/// The residuals are plainly not white below this p-value.
const NOT_WHITE: f64 = 0.001;

/// With fewer rows for each linear coefficient, a 95% forecast interval covers under 92.5%.
const ROWS_PER_COEFFICIENT: usize = 10;

macro_rules! not_white {
    ($cure:literal) => {
        concat!(
            "the Ljung-Box test finds the residuals plainly not white (p below 0.001), so the standard errors and forecasts do not hold; ",
            $cure
        )
    };
}

/// The advice before the orders have been selected, and after.
const NOT_WHITE_WITH_SEASON: [&str; 2] =
    [not_white!("try --select bic, or --seasonal-ar 1"), not_white!("try --seasonal-ar 1")];
const NOT_WHITE_WITHOUT: [&str; 2] = [
    not_white!("try --select bic, or higher orders. A changing variance can also cause this"),
    not_white!("try higher orders than those compared. A changing variance can also cause this"),
];

/// The `warning` of a fit whose orders were selected, which must not advise selecting them.
pub(super) fn after_selection(warning: &Warning) -> Warning {
    let doubt = |cure| Warning::doubt("not-white", true, cure);
    [NOT_WHITE_WITH_SEASON, NOT_WHITE_WITHOUT]
        .into_iter()
        .find(|[before, _]| doubt(before).as_ref() == Some(warning))
        .and_then(|[_, after]| doubt(after))
        .unwrap_or_else(|| warning.clone())
}

impl ArfimaFit {
    /// What the series and the residuals say against the model, which has so many free seasonal
    /// `classes`.
    pub(super) fn data_warnings(&self, classes: usize) -> Result<Vec<Warning>, Error> {
        let (model, season) = (&self.model, self.model.level.season.map(Season::removed));
        // A regressor that explains an outlier or a season has dealt with it.
        let unexplained = model.unexplained(&self.data)?;
        let outlier = Warning::outlier(&unexplained).map(|warning| match warning {
            Warning::Outlier { index, .. } => Warning::outlier_at(index + self.data.skipped),
            other => other,
        });
        // Seasonal lags and subsets are there to take up a cycle, so only what they leave counts.
        let screened = if model.orders.is_plain() {
            unexplained
        } else {
            let mut in_rows = vec![0.0; self.data.x.len()];
            let rows = self.residual_rows().map(|row| row - self.data.skipped);
            rows.zip(&self.residuals).for_each(|(row, residual)| in_rows[row] = *residual);
            in_rows
        };
        let sample = Sample::adjusted(&screened, 0, season);
        let period = sample.and_then(|sample| Diagnosis::period(&sample)).ok().flatten();
        let seasonal = period.map(|period| Warning::seasonal(period, model.season()));

        let test = self.ljung_box(self.ljung_box_lags()).ok();
        let is_coloured = test.is_some_and(|test| test.p_value() < NOT_WHITE);
        let cure = match season {
            None if seasonal.is_some() => not_white!("allow for the season first"),
            Some(_)
                if model.seasonal_ar().is_empty()
                    && model.season().is_some_and(|period| period.fract() == 0.0) =>
            {
                NOT_WHITE_WITH_SEASON[0]
            }
            _ => NOT_WHITE_WITHOUT[0],
        };
        let linear = classes + model.trend().len() + model.coefficients().len();
        let is_stationary = model.d() < 0.5 && model.differences > 0;
        let doubts = [
            outlier,
            seasonal,
            Warning::doubt("not-white", is_coloured, cure),
            Warning::doubt(
                "stationary-drift",
                is_stationary && self.parameter("drift").is_some(),
                "d is below 1/2, yet the fit has a drift, which its forecasts follow without end; long memory often mimics a trend, so keep it only if you expect one (--trend 1), and else remove it with --trend 0",
            ),
            Warning::doubt(
                "many-coefficients",
                linear * ROWS_PER_COEFFICIENT > self.n(),
                "the season and the regressors take over a tenth of the degrees of freedom, so sigma is too small and the forecast intervals are too narrow; give more cycles, or a few sines and cosines as regressors in place of the season. --backtest measures the coverage",
            ),
            Warning::doubt(
                "empty-season",
                model.seasonal_means().len() > 1 + classes,
                "some places in the season never have a value, so their means are given as 0 and their forecasts mean little; drop those rows and shorten the season",
            ),
        ];
        Ok(doubts.into_iter().flatten().collect())
    }
}

impl Stage {
    pub(super) fn warnings(&self, settings: &Arfima, model: &ArfimaModel) -> Vec<Warning> {
        let (d, (low, top), best) = (self.d(), self.space.d_range, self.top());
        let rivals = self.maxima[1..].iter().filter(|peak| {
            // On a flat ridge, two climbs can stop apart at what is one maximum.
            best - peak.loglik < RIVAL_GAP
                && ((best - peak.loglik).abs() > 1e-3 || (peak.d - d).abs() > 0.005)
        });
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
        let roots = Part::ALL.map(|part| model.inverse_roots(part));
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
        warnings.extend(self.covariance.is_none().then_some(Warning::SingularHessian));
        warnings
    }
}

#[cfg(test)]
mod tests {
    use crate::{Arfima, Criterion};

    #[test]
    fn selection_is_advised_only_until_it_has_been_done() {
        let mut plan = fbm_sim::Arfima::new(0.0).unwrap().ma(&[0.0, 0.0, 0.6]).plan(600).unwrap();
        let x = plan.sample(&mut fbm_sim::stream(1, 0)).unwrap();
        let advises_it = |settings: Arfima| {
            let fit = settings.fit(&x).unwrap();
            let warning = fit.warnings().iter().find(|it| it.code() == "not-white").unwrap();
            warning.to_string().contains("--select")
        };
        assert!(advises_it(Arfima::new().ar(1)));
        assert!(!advises_it(Arfima::new().ar(1).select(Criterion::Bic)));
    }
}
