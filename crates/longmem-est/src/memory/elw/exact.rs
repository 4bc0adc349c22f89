use super::objective::{Objective, lowest};
use super::{DEFAULT_RANGE, Mean};
use crate::memory::bandwidth::{Counts, resolve_all};
use crate::memory::diagnostics::DRIFT;
use crate::memory::fit::{check_d_range, search_warnings};
use crate::memory::interval::{Uncertainty, finite_se, interval_setter};
use crate::memory::methods::Method;
use crate::sample::Sample;
use crate::season::season_setter;
use crate::{Bandwidth, Error, Estimator, IntervalMethod, Memory, MemoryFit, Minimum, Season};
use fts_core::maybe::Maybe;
use fts_core::{Warning, check};

const MIN_BANDWIDTH: usize = 2;

/// The exact local Whittle estimator of Shimotsu and Phillips (2005), for stationary and
/// non-stationary series alike.
///
/// ```text
/// minimise  log mean(I_j of (1-L)^d (x - mean)) - 2 d mean(log lambda_j),    j = 1..=m
/// ```
///
/// The objective is not convex. The whole range is scanned, the lowest minimum is the estimate, and
/// each other minimum is a warning. The standard error is `1 / sqrt(4m)`. The cost is one FFT, and
/// then O(m log n) for each `d`.
///
/// The calibrated interval has the error of [`LocalWhittle`](crate::LocalWhittle). Between 1/2 and
/// 3/4 the blend of means pushes an estimate up, so there the interval's lower end is that of the
/// estimate with the sample mean, if that is lower. This rule has no published source, and was
/// checked by simulation.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`bandwidth`](Self::bandwidth) | `floor(n^0.65)` | 2 to `n / 2` |
/// | [`mean`](Self::mean) | [`Mean::Estimate`] | |
/// | [`trend`](Self::trend) | 0 | 0 to 10 |
/// | [`d_range`](Self::d_range) | -1 to 2.2 | within -3 to 5 |
///
/// pyelw and LongMemoryTS subtract nothing by default, which is `Mean::Known(0.0)` here.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ExactLocalWhittle {
    pub(super) bandwidth: Bandwidth,
    mean: Mean,
    pub(super) trend: usize,
    pub(super) d_range: (f64, f64),
    pub(super) season: Option<Season>,
    pub(super) interval: IntervalMethod,
}

impl Default for ExactLocalWhittle {
    fn default() -> Self {
        Self {
            bandwidth: Bandwidth::default(),
            mean: Mean::Estimate,
            trend: 0,
            d_range: DEFAULT_RANGE,
            season: None,
            interval: IntervalMethod::default(),
        }
    }
}

impl ExactLocalWhittle {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the highest frequency used.
    #[must_use]
    pub fn bandwidth(self, bandwidth: impl Into<Bandwidth>) -> Self {
        Self { bandwidth: bandwidth.into(), ..self }
    }

    /// Sets how the mean is treated. After detrending, this applies to the residuals.
    #[must_use]
    pub fn mean(self, mean: Mean) -> Self {
        Self { mean, ..self }
    }

    /// First removes a polynomial trend of this degree by least squares.
    #[must_use]
    pub fn trend(self, trend: usize) -> Self {
        Self { trend, ..self }
    }

    /// Sets the range searched.
    #[must_use]
    pub fn d_range(self, low: f64, high: f64) -> Self {
        Self { d_range: (low, high), ..self }
    }

    season_setter!();
    interval_setter!();

    /// Estimates `d`.
    ///
    /// # Errors
    /// `x` has fewer than 10 values, holds one that is not finite, or is constant, a pure trend or
    /// without low frequencies; or a setting is out of range.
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
        let (sample, objective, counts) = self.prepare(x, bandwidths, MIN_BANDWIDTH)?;
        let estimator = Estimator::ExactLocalWhittle { mean: self.mean, d_range: self.d_range };
        let fit = |bandwidth: (Bandwidth, usize)| {
            let minima = objective.minima(bandwidth.1)?;
            self.report(
                estimator.clone(),
                (&sample, &objective),
                bandwidth,
                lowest(&minima),
                minima,
            )
        };
        counts.into_iter().map(fit).collect()
    }

    /// The objective at each of `orders`, for a plot.
    ///
    /// # Errors
    /// As for [`fit`](Self::fit), or an order is outside the range searched.
    pub fn objective(&self, x: &[f64], orders: &[f64]) -> Result<Vec<f64>, Error> {
        let (_, objective, counts) = self.prepare(x, [self.bandwidth], MIN_BANDWIDTH)?;
        let (low, high) = self.d_range;
        let value = |&d: &f64| {
            check::parameter("d", d, low <= d && d <= high, format_args!("from {low} to {high}"))?;
            let value = Some(objective.at(d, counts[0].1)).filter(|value| value.is_finite());
            value.ok_or(Error::ZeroPeriodogram { frequency: 1, bandwidth: counts[0].1 })
        };
        orders.iter().map(value).collect()
    }

    pub(super) fn prepare(
        &self,
        x: &[f64],
        bandwidths: impl IntoIterator<Item = impl Into<Bandwidth>>,
        min_bandwidth: usize,
    ) -> Result<(Sample, Objective, Counts), Error> {
        check_d_range(self.d_range)?;
        if self.trend > 0 && matches!(self.mean, Mean::Known(mean) if mean != 0.0) {
            return Err(Error::Unsupported {
                reason: "a trend takes the mean with it, so only a known mean of 0 applies",
            });
        }
        let sample = Sample::adjusted(x, self.trend, self.season)?;
        let used = sample.len() - usize::from(self.mean == Mean::FirstDropped);
        let (counts, widest) = resolve_all(bandwidths, &sample, used, min_bandwidth)?;
        let objective = Objective::new(&sample, self.mean, self.d_range, widest)?;
        Ok((sample, objective, counts))
    }

    pub(super) fn report(
        &self,
        estimator: Estimator,
        (sample, objective): (&Sample, &Objective),
        (asked, m): (Bandwidth, usize),
        chosen: Minimum,
        minima: Vec<Minimum>,
    ) -> Result<MemoryFit, Error> {
        let mut warnings = search_warnings(&minima, &chosen);
        let advice = match self.mean {
            Mean::Estimate => "difference the series if d is high, or sum it if d is low",
            _ => "let the estimator choose the mean",
        };
        let (low, high) = self.mean.valid_range();
        warnings.extend(Warning::outside_theory(
            "d",
            chosen.at,
            (low, if self.trend > 0 { high.min(1.75) } else { high }),
            advice,
        ));
        let reason = "the series starts or ends on an outlier, which sways this estimator far more than one inside it; drop that value";
        warnings.extend(Warning::doubt("outlier-at-end", objective.ends_on_outlier, reason));
        let logs: Vec<f64> = sample.usable(1..=m).into_iter().map(|j| (j as f64).ln()).collect();
        let se = finite_se(&logs, 1.0);
        let mut fit =
            MemoryFit::new(estimator, objective.n(), chosen.at, (0.5 / (m as f64).sqrt(), se));
        if let Some(floor) = objective.unblended(chosen.at, m) {
            fit.uncertainty = Uncertainty::Pushed { se, floor };
        }
        let fit = MemoryFit { trend: self.trend, minima, warnings, ..fit.at_bandwidth((asked, m)) };
        fit.finish(sample, DRIFT, self.interval)
    }
}

impl Method for ExactLocalWhittle {
    const CHOOSES_BANDWIDTH: bool = true;

    fn defaults() -> Memory {
        let it = Self::new();
        Memory {
            bandwidth: Some(it.bandwidth),
            trend: Some(it.trend),
            mean: Some(it.mean),
            d_range: Some(it.d_range),
            ..Memory::default()
        }
    }

    fn fit_with(settings: &Memory, x: &[f64]) -> Result<MemoryFit, Error> {
        Self::new()
            .maybe(settings.bandwidth, Self::bandwidth)
            .maybe(settings.trend, Self::trend)
            .maybe(settings.mean, Self::mean)
            .maybe_pair(settings.d_range, Self::d_range)
            .maybe(settings.season, Self::season)
            .maybe(settings.interval, Self::interval)
            .fit(x)
    }
}
