use super::ExactLocalWhittle;
use super::objective::{Objective, lowest};
use crate::memory::interval::interval_setter;
use crate::memory::local_whittle::FirstStep;
use crate::memory::methods::Method;
use crate::season::season_setter;
use crate::{Bandwidth, Error, Estimator, Memory, MemoryFit, Minimum};
use fts_core::maybe::Maybe;

/// Which local minimum [`TwoStepElw`] reports when there are several.
///
/// The blend of means adds a second minimum between 0.6 and 0.8 in a few samples in a hundred.
/// Either rule lists all of them and warns.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Selection {
    /// The lowest, which needs no starting value.
    #[default]
    Global,
    /// The nearest one downhill from a Kolmogorov-tapered local Whittle estimate. This is the rule
    /// of Shimotsu's own program, and gives the digits of Dvořáková (2014).
    Downhill,
}

/// Shimotsu's (2010) exact local Whittle estimator for a series with an unknown mean and trend.
/// Start with this estimator.
///
/// A fit removes the trend by least squares, and then minimises the objective of
/// [`ExactLocalWhittle`] with [`Mean::Estimate`](crate::Mean::Estimate). The theory holds for `d`
/// in `(-1/2, 2)`, or up to 7/4 with a trend. The standard error is `1 / sqrt(4m)`.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`bandwidth`](Self::bandwidth) | `floor(n^0.65)` | 2 (6 downhill) to `n / 2` |
/// | [`trend`](Self::trend) | 0 | 0 to 10 |
/// | [`selection`](Self::selection) | [`Selection::Global`] | |
/// | [`d_range`](Self::d_range) | -1 to 2.2 | within -3 to 5 |
///
/// Where the objective has one minimum, this agrees with pyelw's `TwoStepELW`.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct TwoStepElw {
    exact: ExactLocalWhittle,
    selection: Selection,
}

impl TwoStepElw {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the highest frequency used.
    #[must_use]
    pub fn bandwidth(self, bandwidth: impl Into<Bandwidth>) -> Self {
        Self { exact: self.exact.bandwidth(bandwidth), ..self }
    }

    /// First removes a polynomial trend of this degree by least squares.
    #[must_use]
    pub fn trend(self, trend: usize) -> Self {
        Self { exact: self.exact.trend(trend), ..self }
    }

    /// Sets the rule that chooses among minima.
    #[must_use]
    pub fn selection(self, selection: Selection) -> Self {
        Self { selection, ..self }
    }

    /// Sets the range searched.
    #[must_use]
    pub fn d_range(self, low: f64, high: f64) -> Self {
        Self { exact: self.exact.d_range(low, high), ..self }
    }

    season_setter!(exact);
    interval_setter!(exact);

    /// Estimates `d`.
    ///
    /// # Errors
    /// `x` has fewer than 10 values, holds one that is not finite, or is constant, a pure trend or
    /// without low frequencies; or a setting is out of range.
    pub fn fit(&self, x: &[f64]) -> Result<MemoryFit, Error> {
        Ok(self.across_bandwidths(x, [self.exact.bandwidth])?.remove(0))
    }

    /// Estimates `d` at each of `bandwidths`, sharing the FFTs.
    ///
    /// # Errors
    /// As for [`fit`](Self::fit), or there is no bandwidth.
    pub fn across_bandwidths(
        &self,
        x: &[f64],
        bandwidths: impl IntoIterator<Item = impl Into<Bandwidth>>,
    ) -> Result<Vec<MemoryFit>, Error> {
        let downhill = self.selection == Selection::Downhill;
        let min_bandwidth = if downhill { FirstStep::MIN_BANDWIDTH } else { 2 };
        let (sample, objective, counts) = self.exact.prepare(x, bandwidths, min_bandwidth)?;
        let widest = counts.iter().map(|count| count.1).fold(0, usize::max);
        let tapered = downhill.then(|| FirstStep::new(&sample, widest)).transpose()?;
        let (selection, d_range) = (self.selection, self.exact.d_range);
        let fit = |(asked, m): (Bandwidth, usize)| {
            let minima = objective.minima(m)?;
            let first_step = tapered.as_ref().map(|tapered| tapered.estimate(m)).transpose()?;
            let chosen = match first_step {
                Some(start) => downhill_from(start, d_range, &objective, m, &minima),
                None => lowest(&minima),
            };
            let estimator = Estimator::TwoStepElw { selection, first_step, d_range };
            self.exact.report(estimator, (&sample, &objective), (asked, m), chosen, minima)
        };
        counts.into_iter().map(fit).collect()
    }

    /// The objective at each of `orders`, for a plot.
    ///
    /// # Errors
    /// As for [`fit`](Self::fit), or an order is outside the range searched.
    pub fn objective(&self, x: &[f64], orders: &[f64]) -> Result<Vec<f64>, Error> {
        self.exact.objective(x, orders)
    }
}

impl Method for TwoStepElw {
    const CHOOSES_BANDWIDTH: bool = true;

    fn defaults() -> Memory {
        let it = Self::new().exact;
        Memory {
            bandwidth: Some(it.bandwidth),
            trend: Some(it.trend),
            d_range: Some(it.d_range),
            ..Memory::default()
        }
    }

    fn fit_with(settings: &Memory, x: &[f64]) -> Result<MemoryFit, Error> {
        Self::new()
            .maybe(settings.bandwidth, Self::bandwidth)
            .maybe(settings.trend, Self::trend)
            .maybe_pair(settings.d_range, Self::d_range)
            .maybe(settings.season, Self::season)
            .maybe(settings.interval, Self::interval)
            .fit(x)
    }
}

fn downhill_from(
    start: f64,
    (low, high): (f64, f64),
    objective: &Objective,
    m: usize,
    minima: &[Minimum],
) -> Minimum {
    let above = minima.partition_point(|minimum| minimum.at < start);
    let at = |d: f64| objective.at(d.clamp(low, high), m);
    let falls_to_the_right = at(start + 1e-6) < at(start - 1e-6);
    let index = if falls_to_the_right || start <= low { above } else { above.saturating_sub(1) };
    minima[index.min(minima.len() - 1)]
}
