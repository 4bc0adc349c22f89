use super::bandwidth::resolve_all;
use super::diagnostics::DRIFT;
use super::line::Line;
use crate::memory::interval::interval_setter;
use crate::memory::methods::Method;
use crate::sample::Sample;
use crate::season::season_setter;
use crate::{Bandwidth, Error, Estimator, IntervalMethod, Memory, MemoryFit, Season};
use fts_core::maybe::Maybe;
use fts_core::periodogram::{frequency, log_chord};
use fts_core::{Warning, check};
use std::f64::consts::PI;

/// The log-periodogram regression of Geweke and Porter-Hudak (1983).
///
/// ```text
/// log I_j = c - d log(4 sin^2(lambda_j / 2)) + error,    j = trim + 1 ..= m
/// ```
///
/// The standard error is `pi / sqrt(6 Sxx)`, where `Sxx` is the regressor's sum of squared
/// deviations; it tends to `pi / sqrt(24 m)`. The theory holds for `d` in `(-1/2, 3/4)`. The mean
/// has no effect. The cost is one FFT.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`bandwidth`](Self::bandwidth) | `floor(n^0.65)` | `trim + 3` to `n / 2` |
/// | [`trim`](Self::trim) | 0 | |
/// | [`trend`](Self::trend) | 0 | 0 to 10 |
///
/// The estimate agrees with R's `fracdiff::fdGPH`, whose default bandwidth is `floor(n^0.5)`.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Gph {
    bandwidth: Bandwidth,
    trim: usize,
    trend: usize,
    season: Option<Season>,
    interval: IntervalMethod,
}

impl Gph {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the highest frequency used.
    #[must_use]
    pub fn bandwidth(self, bandwidth: impl Into<Bandwidth>) -> Self {
        Self { bandwidth: bandwidth.into(), ..self }
    }

    /// Drops the lowest `trim` frequencies.
    #[must_use]
    pub fn trim(self, trim: usize) -> Self {
        Self { trim, ..self }
    }

    /// First removes a polynomial trend of this degree by least squares.
    #[must_use]
    pub fn trend(self, trend: usize) -> Self {
        Self { trend, ..self }
    }

    season_setter!();
    interval_setter!();

    /// Estimates `d`.
    ///
    /// # Errors
    /// `x` has fewer than 10 values, holds one that is not finite, or is constant, a pure trend or
    /// exactly periodic; or a setting is out of range.
    pub fn fit(&self, x: &[f64]) -> Result<MemoryFit, Error> {
        Ok(self.across_bandwidths(x, [self.bandwidth])?.remove(0))
    }

    /// Estimates `d` at each of `bandwidths`, from one FFT.
    ///
    /// # Errors
    /// As for [`fit`](Self::fit), or there is no bandwidth.
    pub fn across_bandwidths(
        &self,
        x: &[f64],
        bandwidths: impl IntoIterator<Item = impl Into<Bandwidth>>,
    ) -> Result<Vec<MemoryFit>, Error> {
        let sample = Sample::adjusted(x, self.trend, self.season)?;
        let n = sample.len();
        check::count("trim", self.trim, 0..=n / 2 - 3)?;
        let (counts, widest) = resolve_all(bandwidths, &sample, n, self.trim + 3)?;
        let (low, used) = (sample.low(widest)?, sample.usable(self.trim + 1..=widest));
        low.require_all(&used, widest)?;
        let log_power: Vec<f64> = used.iter().map(|j| low.sums[j - 1].norm_sqr().ln()).collect();
        let regressor: Vec<f64> = used.iter().map(|&j| -2.0 * log_chord(frequency(j, n))).collect();

        let fit = |(asked, m): (Bandwidth, usize)| {
            let count = used.partition_point(|&j| j <= m);
            let line = Line::fit(&regressor[..count], &log_power[..count]);
            let estimator = Estimator::Gph { trim: self.trim, regression_se: line.slope_se };
            let se = PI / (6.0 * line.spread).sqrt();
            let advice = "use the two-step exact local Whittle estimator";
            let warnings =
                Vec::from_iter(Warning::outside_theory("d", line.slope, (-0.5, 0.75), advice));
            let fit = MemoryFit::new(estimator, n, line.slope, (se, se)).at_bandwidth((asked, m));
            MemoryFit { trend: self.trend, warnings, ..fit }.finish(&sample, DRIFT, self.interval)
        };
        counts.into_iter().map(fit).collect()
    }
}

impl Method for Gph {
    const CHOOSES_BANDWIDTH: bool = true;

    fn defaults() -> Memory {
        let it = Self::new();
        Memory {
            bandwidth: Some(it.bandwidth),
            trend: Some(it.trend),
            trim: Some(it.trim),
            ..Memory::default()
        }
    }

    fn fit_with(settings: &Memory, x: &[f64]) -> Result<MemoryFit, Error> {
        Self::new()
            .maybe(settings.bandwidth, Self::bandwidth)
            .maybe(settings.trend, Self::trend)
            .maybe(settings.trim, Self::trim)
            .maybe(settings.season, Self::season)
            .maybe(settings.interval, Self::interval)
            .fit(x)
    }
}
