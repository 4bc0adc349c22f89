//! A fitted process, its warnings and its summary.

use super::likelihood::{HURST, Likelihood, NOISE, SPEED, Standardised};
use super::search::{Maxima, NO_LIKELIHOOD};
use super::{FouMl, profile};
use crate::{Error, Interval, Warning};
use fts_core::autocorrelation::{autocovariances, ljung_box};
use fts_core::distributions::chi_squared_tail;
use fts_core::format::{number, p_value};
use fts_core::newton::LocalMaximum;
use std::fmt;
use std::sync::Arc;

/// Half the 5% point of chi-squared. The data do not reject a peak that is lower by less.
const RIVAL_GAP: f64 = 1.92;
const LJUNG_BOX_LAGS: usize = 12;

/// A local maximum of the likelihood.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Deserialize))]
#[non_exhaustive]
pub struct FouPeak {
    /// The Hurst exponent.
    pub hurst: f64,
    /// The speed of mean reversion.
    pub kappa: f64,
    /// The mean.
    pub mean: f64,
    /// The scale of the fractional Brownian motion.
    pub sigma: f64,
    /// The variance of the measurement error, or 0.
    pub noise_variance: f64,
    /// The log-likelihood there.
    pub loglik: f64,
}

/// The likelihood-ratio test that there is no measurement error.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Deserialize))]
#[non_exhaustive]
pub struct NoiseTest {
    /// Twice what the noise adds to the log-likelihood.
    pub statistic: f64,
    /// Half the tail of chi-squared with one degree of freedom, since a variance cannot be negative.
    pub p_value: f64,
}

/// The estimates of [`FouMl`], with a copy of the data. Its `Display` is the summary.
#[derive(Debug, Clone)]
pub struct FouMlFit {
    pub(super) settings: FouMl,
    pub(super) maxima: Vec<FouPeak>,
    /// Those of `H` and of `kappa`.
    pub(super) intervals: [Option<Interval>; 2],
    pub(super) noise_test: Option<NoiseTest>,
    pub(super) warnings: Vec<Warning>,
    pub(super) data: Arc<[f64]>,
    pub(super) loglik: f64,
    /// The number of values behind the estimates.
    pub(super) estimated_on: usize,
}

impl FouMlFit {
    pub(super) fn new(
        x: &[f64],
        standardised: &Standardised,
        likelihood: &Likelihood<'_>,
        Maxima { peaks, without_noise }: Maxima,
    ) -> Result<Self, Error> {
        let (settings, top) = (likelihood.settings, &peaks[0]);
        let maxima = peaks.iter().map(|peak| likelihood.peak(&peak.at, standardised));
        let maxima: Vec<FouPeak> = maxima.collect::<Option<_>>().ok_or(NO_LIKELIHOOD)?;
        let statistic = (2.0 * (top.value - without_noise)).max(0.0);
        let mut fit = Self {
            settings,
            intervals: [profile::of_hurst(likelihood, top), profile::of_kappa(likelihood, top)],
            noise_test: settings
                .has_noise
                .then(|| NoiseTest { statistic, p_value: chi_squared_tail(statistic, 1) / 2.0 }),
            warnings: Vec::new(),
            data: x.into(),
            loglik: maxima[0].loglik,
            estimated_on: x.iter().filter(|value| !value.is_nan()).count(),
            maxima,
        };
        fit.warnings = fit.doubts(top, likelihood.bounds(settings.has_noise))?;
        Ok(fit)
    }

    fn doubts(&self, top: &LocalMaximum, bounds: [(f64, f64); 3]) -> Result<Vec<Warning>, Error> {
        let is_free = |at: usize| bounds[at].0 < bounds[at].1;
        let is_at = |at: usize, end: f64| is_free(at) && (top.at[at] - end).abs() < 1e-9;
        let rows = || (0..self.data.len()).filter(|&row| !self.data[row].is_nan());
        let outlier = match Warning::outlier(&Vec::from_iter(rows().map(|row| self.data[row]))) {
            Some(Warning::Outlier { index, .. }) => rows().nth(index).map(Warning::outlier_at),
            _ => None,
        };
        let rivals = self.maxima[1..].iter().filter(|peak| self.loglik - peak.loglik < RIVAL_GAP);
        let rivals =
            rivals.map(|peak| Warning::rival_optimum("H", peak.hurst, self.loglik - peak.loglik));

        let (errors, lags) = (self.residuals()?, LJUNG_BOX_LAGS.min(self.n() / 4));
        let covariances = autocovariances(&errors, lags)?;
        let correlations = Vec::from_iter(covariances.iter().map(|value| value / covariances[0]));
        let fitted = (0..3).filter(|&at| is_free(at)).count();
        let is_coloured =
            chi_squared_tail(ljung_box(&correlations[1..], errors.len()), lags - fitted) < 0.001;
        let lacks_interval =
            [HURST, SPEED].into_iter().any(|at| is_free(at) && self.intervals[at].is_none());
        let doubts = [
            Warning::doubt(
                "no-reversion",
                self.kappa_interval().is_some_and(|interval| interval.lower() == 0.0),
                "kappa cannot be told from zero: the data may as well be fractional Brownian motion, which has no mean to revert to; H and short forecasts hold all the same",
            ),
            Warning::doubt(
                "hurst-at-end",
                is_at(HURST, bounds[HURST].1),
                "H is at the upper end of its range, where the intervals do not hold; the series may be an average over each step, or have a trend or shifts, which `fts memory` looks for",
            ),
            Warning::doubt(
                "hurst-at-end",
                is_at(HURST, bounds[HURST].0),
                "H is at the lower end of its range, where the intervals do not hold; the series may be white noise, or increments and not their path",
            ),
            Warning::doubt(
                "boundary",
                is_at(SPEED, bounds[SPEED].1),
                "the process reverts within a step, so kappa is at the end of its range and means little; `fts arfima` suits such a series",
            ),
            Warning::doubt(
                "boundary",
                is_at(NOISE, bounds[NOISE].1),
                "the noise dwarfs the changes of the process, and is at the end of its range; H and kappa then mean little",
            ),
            Warning::doubt(
                "no-noise",
                is_free(HURST) && self.noise_test.is_some_and(|test| test.p_value > 0.05),
                "the noise cannot be told from zero; if there is none, the interval for H covers about 91% of the time, and a fit without noise has a narrower one that holds",
            ),
            Warning::doubt(
                "not-white",
                is_coloured,
                "the Ljung-Box test finds the prediction errors plainly not white (p below 0.001), so the intervals and forecasts do not hold; errors of measurement need --noise, and a season or short-run dynamics `fts arfima`. A changing variance can also cause this",
            ),
            (!top.converged || lacks_interval).then_some(Warning::NotConverged),
        ];
        Ok(outlier.into_iter().chain(rivals).chain(doubts.into_iter().flatten()).collect())
    }

    /// The Hurst exponent.
    pub fn hurst(&self) -> f64 {
        self.maxima[0].hurst
    }

    /// The speed of mean reversion, for each unit of time.
    pub fn kappa(&self) -> f64 {
        self.maxima[0].kappa
    }

    /// The mean.
    pub fn mean(&self) -> f64 {
        self.maxima[0].mean
    }

    /// The standard deviation of the fractional Brownian motion over a unit of time.
    pub fn sigma(&self) -> f64 {
        self.maxima[0].sigma
    }

    /// The variance of the measurement error; 0 unless [`noise`](FouMl::noise) is set.
    pub fn noise_variance(&self) -> f64 {
        self.maxima[0].noise_variance
    }

    /// The log-likelihood of the [`data`](Self::data) at the estimates.
    pub fn loglik(&self) -> f64 {
        self.loglik
    }

    /// Every peak that was found, from the estimate down.
    pub fn maxima(&self) -> &[FouPeak] {
        &self.maxima
    }

    /// The 95% interval for `H` about the highest peak; `None` if it is fixed.
    pub fn hurst_interval(&self) -> Option<Interval> {
        self.intervals[HURST]
    }

    /// The 95% interval for `kappa`; `None` if it is fixed. It starts at 0 if the data cannot tell the
    /// process from fractional Brownian motion.
    pub fn kappa_interval(&self) -> Option<Interval> {
        self.intervals[SPEED]
    }

    /// The test of no measurement error, if [`noise`](FouMl::noise) is set.
    pub fn noise_test(&self) -> Option<NoiseTest> {
        self.noise_test
    }

    /// The time between rows.
    pub fn step(&self) -> f64 {
        self.settings.step
    }

    /// The series, with NaN in any gaps.
    pub fn data(&self) -> &[f64] {
        &self.data
    }

    /// The number of values.
    pub fn n(&self) -> usize {
        self.data.len() - self.gaps()
    }

    /// The number of rows that have no value.
    pub fn gaps(&self) -> usize {
        self.data.iter().filter(|value| value.is_nan()).count()
    }

    /// The number of values behind the estimates, which an [`update`](Self::update) leaves as it is.
    pub fn estimated_on(&self) -> usize {
        self.estimated_on
    }

    /// Reasons to doubt the fit.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl fmt::Display for FouMlFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let FouMl { step, hurst, kappa, has_noise, .. } = self.settings;
        writeln!(f, "Fractional Ornstein-Uhlenbeck process by exact maximum likelihood")?;
        writeln!(
            f,
            "  dX = kappa (mean - X) dt + sigma dB_H{}",
            if has_noise { ", seen with white noise" } else { "" }
        )?;
        write!(f, "  {} observations at steps of {}", self.n(), number(step))?;
        if self.gaps() > 0 {
            write!(f, ", and {} gaps", self.gaps())?;
        }
        if self.estimated_on != self.n() {
            write!(f, "; the estimates rest on the first {}", self.estimated_on)?;
        }
        write!(
            f,
            "\n  log-likelihood {:.3}\n  {:<16}{:>12}   95% interval",
            self.loglik, "", "estimate"
        )?;
        let interval = |interval: Option<Interval>, given: Option<f64>| match interval {
            Some(it) => format!("   {} to {}", number(it.lower()), number(it.upper())),
            None => if given.is_some() { "   fixed" } else { "   -" }.into(),
        };
        let rows = [
            ("H", self.hurst(), interval(self.hurst_interval(), hurst)),
            ("kappa", self.kappa(), interval(self.kappa_interval(), kappa)),
            ("mean", self.mean(), String::new()),
            ("sigma", self.sigma(), String::new()),
        ];
        let noise = self.noise_test.map(|test| {
            (
                "noise variance",
                self.noise_variance(),
                format!("   test of none: p-value {}", p_value(test.p_value)),
            )
        });
        for (name, value, rest) in rows.into_iter().chain(noise) {
            write!(f, "\n  {name:<16}{:>12}{rest}", number(value))?;
        }
        for peak in &self.maxima[1..] {
            let lower = self.maxima[0].loglik - peak.loglik;
            write!(
                f,
                "\n  Another peak, {lower:.2} lower: H = {:.4}, kappa = {}",
                peak.hurst,
                number(peak.kappa)
            )?;
        }
        self.warnings.iter().try_for_each(|warning| write!(f, "\nWarning: {warning}"))
    }
}
