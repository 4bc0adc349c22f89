//! The result of every estimator of the memory parameter.

use crate::{Estimator, Minimum, SeriesKind};
use fbm_sim::Distribution;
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
    /// The bootstrap's estimation errors, where the interval comes from one.
    pub(crate) errors: Option<Distribution>,
}

impl MemoryFit {
    /// The estimate of `d`. It is never clamped to the stationary range.
    pub fn d(&self) -> f64 {
        self.d
    }

    /// The standard error of `d`.
    pub fn se(&self) -> f64 {
        self.se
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
        let Some(errors) = &self.errors else {
            return Ok(Interval::normal(self.d, self.se, confidence));
        };
        let tail = (1.0 - confidence) / 2.0;
        let (low, high) = (errors.quantile(tail)?.value(), errors.quantile(1.0 - tail)?.value());
        Ok(Interval::new(self.d - high, self.d - low, confidence))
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
        writeln!(f, "  std. error    {:.4}", self.se)?;
        writeln!(f, "  95% interval  {}", self.interval())?;
        write!(f, "  observations  {}", self.n)?;
        if let Some(bandwidth) = self.bandwidth {
            write!(f, "\n  bandwidth     {bandwidth}")?;
        }
        if let Some(scaling) = self.estimator.scaling() {
            let (offset, d) = (scaling.kind().hurst_offset(), self.interval());
            let interval = Interval::new(d.lower() + offset, d.upper() + offset, d.confidence());
            write!(f, "\n  Hurst H       {:.4} {interval}, {scaling}", self.d + offset)?;
        } else if let Some(kind) = self.estimator.kind() {
            write!(f, "\n  Hurst H       {:.4}", self.hurst(kind))?;
        }
        if self.trend > 0 {
            write!(f, "\n  trend         degree {}", self.trend)?;
        }
        self.warnings.iter().try_for_each(|warning| write!(f, "\nWarning: {warning}"))
    }
}
