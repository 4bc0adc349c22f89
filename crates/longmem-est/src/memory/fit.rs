//! The result of every estimator of the memory parameter.

use super::diagnostics::Diagnosis;
use super::interval::Uncertainty;
use crate::sample::Sample;
use crate::{
    Bandwidth, Chosen, Error, Estimator, IntervalMethod, MemoryMethod, Minimum, SeriesKind,
};
use fts_core::{InputError, Interval, Warning, check};
use std::fmt;

/// An estimate of the memory parameter `d`. Its `Display` is the summary.
#[derive(Debug, Clone, PartialEq)]
pub struct MemoryFit {
    pub(crate) estimator: Estimator,
    pub(crate) d: f64,
    pub(crate) se: f64,
    pub(crate) n: usize,
    pub(crate) bandwidth: Option<usize>,
    pub(crate) trend: usize,
    pub(crate) minima: Vec<Minimum>,
    pub(crate) warnings: Vec<Warning>,
    pub(super) finite_se: f64,
    pub(super) uncertainty: Uncertainty,
    pub(super) interval_method: IntervalMethod,
    pub(super) season: Option<f64>,
    pub(super) seasonal_period: Option<f64>,
    pub(super) chosen: Vec<Chosen>,
}

impl MemoryFit {
    /// A normal estimate from `n` values, with its asymptotic and its finite-sample error.
    pub(super) fn new(estimator: Estimator, n: usize, d: f64, (se, finite_se): (f64, f64)) -> Self {
        let (bandwidth, trend, minima, warnings, interval_method, season, seasonal_period, chosen) =
            Default::default();
        let uncertainty = Uncertainty::Normal(finite_se);
        Self {
            estimator,
            d,
            se,
            n,
            bandwidth,
            trend,
            minima,
            warnings,
            finite_se,
            uncertainty,
            interval_method,
            season,
            seasonal_period,
            chosen,
        }
    }

    /// Records the number of frequencies, and that the data chose it if `asked` says so.
    pub(super) fn at_bandwidth(self, (asked, m): (Bandwidth, usize)) -> Self {
        let reason = "the curvature of the log periodogram near zero";
        let chosen =
            Vec::from_iter((asked == Bandwidth::Auto).then(|| Chosen::new("bandwidth", m, reason)));
        Self { bandwidth: Some(m), chosen, ..self }
    }

    /// Adds the findings on `sample`, ahead of the warnings that they may explain, and settles the
    /// interval. `drift` is the critical value of the movement of `d`, if that is checked.
    pub(super) fn finish(
        mut self,
        sample: &Sample,
        drift: Option<f64>,
        interval_method: IntervalMethod,
    ) -> Result<Self, Error> {
        // The bandwidth of an estimator of H is every frequency, which would not suit the checks.
        let m = self.bandwidth.filter(|_| self.estimator.kind().is_none());
        let Diagnosis { seasonal_period, mut warnings } = Diagnosis::new(sample, m, drift)?;
        if !warnings.is_empty() {
            self.warnings.retain(|warning| warning.code() != "not-fgn");
        }
        warnings.append(&mut self.warnings);
        if interval_method == IntervalMethod::Asymptotic && self.estimator.scaling().is_none() {
            self.uncertainty = Uncertainty::Normal(self.se);
        }
        let season = sample.season.map(|season| season.period());
        Ok(Self { warnings, interval_method, season, seasonal_period, ..self })
    }

    /// The estimate of `d`. It is never clamped to the stationary range.
    pub fn d(&self) -> f64 {
        self.d
    }

    /// The standard error of `d` that papers print. For the Whittle estimators it is asymptotic,
    /// and too small in a sample of ordinary size.
    pub fn se(&self) -> f64 {
        self.se
    }

    /// The standard error of `d` at this sample size, on which the calibrated interval is built.
    pub fn finite_se(&self) -> f64 {
        self.finite_se
    }

    /// Which interval the fit gives.
    pub fn interval_method(&self) -> IntervalMethod {
        self.interval_method
    }

    /// The period of the season whose means were removed.
    pub fn season(&self) -> Option<f64> {
        self.season
    }

    /// The period of a season that was found in the series, after any removal. It is also a warning.
    pub fn seasonal_period(&self) -> Option<f64> {
        self.seasonal_period
    }

    /// The settings that the data decided, because they were given as `auto`.
    pub fn chosen(&self) -> &[Chosen] {
        &self.chosen
    }

    /// The 95% confidence interval for `d`.
    pub fn interval(&self) -> Interval {
        self.interval_at(0.95).expect("0.95 is a probability")
    }

    /// The interval for `d` that covers with probability `confidence`, such as 0.99.
    ///
    /// # Errors
    /// `confidence` is not strictly between 0 and 1.
    pub fn interval_at(&self, confidence: f64) -> Result<Interval, InputError> {
        check::between("confidence", confidence, 0.0, 1.0)?;
        self.uncertainty.interval(self.d, confidence)
    }

    /// The Hurst exponent, given what the series is. It has the standard error of `d`.
    pub fn hurst(&self, kind: SeriesKind) -> f64 {
        self.d + kind.hurst_offset()
    }

    /// The number of observations used.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The highest Fourier frequency used, for an estimator that works on frequencies.
    pub fn bandwidth(&self) -> Option<usize> {
        self.bandwidth
    }

    /// The degree of the polynomial trend removed; 0 for none.
    pub fn trend(&self) -> usize {
        self.trend
    }

    /// The estimator and its other settings.
    pub fn estimator(&self) -> &Estimator {
        &self.estimator
    }

    /// Every local minimum of the objective, by rising `d`; none for a regression.
    pub fn minima(&self) -> &[Minimum] {
        &self.minima
    }

    /// Reasons to doubt the estimate.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// What a search should say about its `chosen` minimum.
pub(crate) fn search_warnings(minima: &[Minimum], chosen: &Minimum) -> Vec<Warning> {
    let rivals = (minima.iter().filter(|minimum| minimum.at != chosen.at))
        .map(|rival| Warning::rival_optimum("d", rival.at, rival.objective - chosen.objective));
    chosen
        .on_boundary
        .then(|| Warning::boundary("d", chosen.at))
        .into_iter()
        .chain(rivals)
        .collect()
}

/// Requires a range for `d` that rises and lies within what the estimators can resolve.
pub(crate) fn check_d_range((low, high): (f64, f64)) -> Result<(), InputError> {
    check::parameter("d_range low", low, (-3.0..5.0).contains(&low), "at least -3 and below 5")?;
    let allowed = format_args!("above {low} and at most 5");
    check::parameter("d_range high", high, low < high && high <= 5.0, allowed)
}

impl fmt::Display for MemoryFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.estimator)?;
        writeln!(f, "  d             {:.4}", self.d)?;
        write!(f, "  std. error    {:.4}", self.finite_se)?;
        if self.se != self.finite_se {
            write!(f, " (asymptotic {:.4})", self.se)?;
        }
        let is_asymptotic = self.interval_method == IntervalMethod::Asymptotic;
        writeln!(
            f,
            "\n  95% interval  {}{}",
            self.interval(),
            if is_asymptotic { ", asymptotic" } else { "" }
        )?;
        write!(f, "  observations  {}", self.n)?;
        if let Some(bandwidth) = self.bandwidth {
            write!(f, "\n  bandwidth     {bandwidth}")?;
            self.chosen.iter().try_for_each(|chosen| write!(f, ", chosen by {}", chosen.reason))?;
        }
        if let Some(scaling) = self.estimator.scaling() {
            let (offset, d) = (scaling.kind().hurst_offset(), self.interval());
            let interval = Interval::new(d.lower() + offset, d.upper() + offset, d.confidence());
            write!(f, "\n  Hurst H       {:.4} {interval}, {scaling}", self.d + offset)?;
        } else if let Some(kind) = self.estimator.kind() {
            write!(f, "\n  Hurst H       {:.4}", self.hurst(kind))?;
        }
        for (name, ratio, lacks) in [
            ("noise ratio", self.estimator.noise_ratio(), MemoryMethod::Lwlfc),
            ("shift ratio", self.estimator.shift_ratio(), MemoryMethod::Lwn),
        ] {
            ratio.filter(|_| self.estimator.method() != lacks).map_or(Ok(()), |ratio| {
                write!(f, "\n  {name}   {}", fts_core::format::number(ratio))
            })?;
        }
        if let Some(period) = self.season {
            write!(f, "\n  season        {period}, means removed")?;
        }
        if self.trend > 0 {
            write!(f, "\n  trend         degree {}", self.trend)?;
        }
        self.warnings.iter().try_for_each(|warning| write!(f, "\nWarning: {warning}"))
    }
}
