//! What a fit makes of data at its estimates: errors, forecasts, updates and backtests.

use super::FEWEST;
use super::fit::{FouMlFit, FouPeak};
use super::likelihood::{Likelihood, span};
use super::search::{self, NO_LIKELIHOOD};
use crate::{Backtest, BacktestResult, Error, Forecast};
use fts_core::backtest::Terms;
use fts_core::rough::{Law, Quadrature};
use fts_core::{check, parallel, simd};
use std::f64::consts::TAU;
use std::ops::Range;

impl FouPeak {
    /// The standard deviation of the driving noise over a step.
    fn unit(&self, step: f64) -> f64 {
        self.sigma * step.powf(self.hurst)
    }

    /// The law at unit scale over the rows of `x` and so many more, and `x` at that scale.
    fn standardise(&self, step: f64, x: &[f64], more: usize) -> Result<(Law, Vec<f64>), Error> {
        check::room("x", 3 * x.len())?;
        let unit = self.unit(step);
        let law = Quadrature::new(x.len() + more).fou(self.hurst, self.kappa * step);
        let values = x.iter().map(|value| (value - self.mean) / unit).collect();
        Ok((law.with_noise(self.noise_variance / (unit * unit)), values))
    }

    /// The forecasts that know each number of rows of `x` among the `origins`.
    fn forecasts(
        &self,
        step: f64,
        x: &[f64],
        origins: Range<usize>,
        horizon: usize,
    ) -> Result<Vec<Forecast>, Error> {
        let (first, unit) = (span(x).start, self.unit(step));
        let (law, values) = self.standardise(step, &x[first..origins.end - 1], horizon)?;
        let standard = law.forecasts(&values, origins.start - first..origins.end - first, horizon);
        let in_units = |it: Forecast| {
            let mean = it.mean().iter().map(|value| self.mean + unit * value).collect();
            Forecast::new(mean, it.se().iter().map(|se| unit * se).collect())
        };
        Ok(standard.ok_or(NO_LIKELIHOOD)?.into_iter().map(in_units).collect())
    }
}

impl FouMlFit {
    /// The standardised errors, and the log determinant of the covariance in the units of the series.
    fn errors(&self) -> Result<(Vec<f64>, f64), Error> {
        let (peak, step) = (&self.maxima[0], self.step());
        let (law, values) = peak.standardise(step, &self.data[span(&self.data)], 0)?;
        let (errors, log_determinant) = law.errors(&values).ok_or(NO_LIKELIHOOD)?;
        let of_unit = 2.0 * errors.len() as f64 * peak.unit(step).ln();
        Ok((errors, log_determinant + of_unit))
    }

    /// The one-step prediction errors over their standard deviations. A gap has none.
    ///
    /// # Errors
    /// They cannot be allocated.
    pub fn residuals(&self) -> Result<Vec<f64>, Error> {
        Ok(self.errors()?.0)
    }

    /// The exact forecasts of the `horizon` rows after the data, with any noise in their errors. The
    /// estimates are taken as known.
    ///
    /// # Errors
    /// `horizon` is 0 or above [`Forecast::MAX_HORIZON`].
    pub fn forecast(&self, horizon: usize) -> Result<Forecast, Error> {
        check::count("horizon", horizon, 1..=Forecast::MAX_HORIZON)?;
        let rows = self.data.len();
        Ok(self.maxima[0]
            .forecasts(self.step(), &self.data, rows..rows + 1, horizon)?
            .swap_remove(0))
    }

    /// The same estimates, with `new` rows after the data. There is no search, but one pass over all
    /// the rows.
    ///
    /// # Errors
    /// A value is not finite, but for gaps that are [kept](crate::FouMl::keep_missing).
    pub fn update(&self, new: &[f64]) -> Result<Self, Error> {
        self.settings.check_values(new)?;
        check::room("x", self.data.len() + new.len())?;
        let longer = Self { data: self.data.iter().chain(new).copied().collect(), ..self.clone() };
        let (errors, log_determinant) = longer.errors()?;
        let loglik =
            -(errors.len() as f64 * TAU.ln() + log_determinant + simd::dot(&errors, &errors)) / 2.0;
        Ok(Self { loglik: crate::error::finite("the log-likelihood", loglik)?, ..longer })
    }

    /// Forecasts the end of the series from one origin after another, beside simple rivals. Nothing of
    /// this fit is used but its data and its settings: the process is estimated again on the rows before
    /// the first origin, and at each [refit](Backtest::refit).
    ///
    /// # Errors
    /// A setting of `backtest` is out of range, or too few rows are left to fit the process.
    pub fn backtest(&self, backtest: Backtest) -> Result<BacktestResult, Error> {
        let (x, settings) = (&*self.data, self.settings);
        let spans = backtest.spans(x, FEWEST)?;
        let forecasts = parallel::map(0..spans.len(), |at| {
            let known = settings.standardised(&x[..spans[at].start])?;
            let likelihood = Likelihood::new(settings, &known.values);
            let peak = likelihood.peak(&search::maxima(&likelihood)?.peaks[0].at, &known);
            peak.ok_or(NO_LIKELIHOOD)?.forecasts(
                settings.step,
                x,
                spans[at].clone(),
                backtest.ahead(),
            )
        });
        let forecasts = forecasts.into_iter().collect::<Result<Vec<_>, _>>()?.concat();
        Ok(backtest.score(x, &Terms::default(), &forecasts)?)
    }
}
