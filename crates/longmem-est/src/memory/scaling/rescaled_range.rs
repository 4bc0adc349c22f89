use super::{Settings, Statistic};
use crate::memory::interval::interval_setter;
use crate::memory::methods::Method;
use crate::season::season_setter;
use crate::{Error, Estimator, Memory, MemoryFit, MonteCarlo, SeriesKind};
use std::f64::consts::PI;

/// Hurst's (1951) rescaled range.
///
/// The increments are cut from the start into windows of each scale; the remainder and constant
/// windows are dropped. The Hurst exponent is the slope of the log mean of `R / S` against the log
/// scale, where `R` is the range of a window's demeaned partial sums and `S` its standard deviation.
/// Read it with [`MemoryFit::hurst`].
///
/// The estimate is pulled towards 1/2, and cannot go much above 1. The interval is built as
/// that of [`Dfa`](crate::Dfa) is. It allows for that bias, and so need not hold the estimate.
/// DFA and the Whittle estimators are more precise.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`anis_lloyd`](Self::anis_lloyd) | yes | |
/// | [`scales`](Self::scales) | 12, evenly spaced in the log, from 8 to `n / 4` | 3 or more, each from 4 to n |
/// | [`monte_carlo`](Self::monte_carlo) | none where the table serves, and else 299 replications of seed 0 | at least 39 |
#[derive(Debug, Clone)]
pub struct RescaledRange {
    settings: Settings,
    anis_lloyd: bool,
}

impl RescaledRange {
    /// The default settings, for a series of this kind.
    pub fn new(kind: SeriesKind) -> Self {
        Self { settings: Settings::new(kind), anis_lloyd: true }
    }

    /// Whether to divide `R / S` by its exact mean for white noise (Anis and Lloyd 1976), and
    /// multiply by its limit. Without that, white noise gives about 0.57.
    #[must_use]
    pub fn anis_lloyd(self, anis_lloyd: bool) -> Self {
        Self { anis_lloyd, ..self }
    }

    /// Sets the lengths of the windows.
    #[must_use]
    pub fn scales(mut self, scales: &[usize]) -> Self {
        self.settings.scales = Some(scales.to_vec());
        self
    }

    /// Takes the interval from this bootstrap, and not from the table. The estimate is the same.
    #[must_use]
    pub fn monte_carlo(mut self, monte_carlo: MonteCarlo) -> Self {
        self.settings.monte_carlo = Some(monte_carlo);
        self
    }

    season_setter!(settings);
    interval_setter!(settings);

    /// Estimates the exponent.
    ///
    /// # Errors
    /// As for [`Dfa::fit`](crate::Dfa::fit).
    pub fn fit(&self, x: &[f64]) -> Result<MemoryFit, Error> {
        let anis_lloyd = self.anis_lloyd;
        let statistic = |scales: &[usize]| MeanRatio::new(scales, anis_lloyd);
        self.settings
            .fit(x, 4, statistic, |scaling| Estimator::RescaledRange { anis_lloyd, scaling })
    }
}

impl Method for RescaledRange {
    fn defaults() -> Memory {
        Settings::defaults()
    }

    fn fit_with(settings: &Memory, x: &[f64]) -> Result<MemoryFit, Error> {
        Self { settings: Settings::from_memory(settings), ..Self::new(SeriesKind::default()) }
            .fit(x)
    }
}

/// The range of the partial sums of `values` about their `mean`.
pub(crate) fn range_of_sums(values: &[f64], mean: f64) -> f64 {
    let (mut sum, mut lowest, mut highest) = (0.0, 0.0, 0.0);
    for value in values {
        sum += value - mean;
        lowest = if sum < lowest { sum } else { lowest };
        highest = if sum > highest { sum } else { highest };
    }
    highest - lowest
}

/// The sum of a `term` of each value, in strands that do not wait for one another.
#[inline(always)]
fn sum_of(values: &[f64], term: impl Fn(f64) -> f64) -> f64 {
    let ((rows, rest), mut sums) = (values.as_chunks::<4>(), [0.0; 4]);
    for row in rows {
        for i in 0..4 {
            sums[i] += term(row[i]);
        }
    }
    rest.iter().fold((sums[0] + sums[2]) + (sums[1] + sums[3]), |sum, &value| sum + term(value))
}

/// The mean of `R / S` for `n` independent normals.
fn white_noise_mean(n: usize) -> f64 {
    // Gamma((n-1)/2) / (sqrt(pi) Gamma(n/2)), two steps at a time from n = 2 or 3.
    let start = if n.is_multiple_of(2) { (2, 1.0) } else { (3, 2.0 / PI) };
    let ratio = (start.0..n).step_by(2).fold(start.1, |ratio, k| ratio * (k - 1) as f64 / k as f64);
    ratio * (1..n).map(|i| ((n - i) as f64 / i as f64).sqrt()).sum::<f64>()
}

pub(super) struct MeanRatio {
    anis_lloyd: bool,
    /// Each scale, with the factor that corrects it.
    scales: Vec<(usize, f64)>,
}

impl MeanRatio {
    pub(super) fn new(scales: &[usize], anis_lloyd: bool) -> Self {
        let factor = |scale: usize| match anis_lloyd {
            true => (PI * scale as f64 / 2.0).sqrt() / white_noise_mean(scale),
            false => 1.0,
        };
        Self { anis_lloyd, scales: scales.iter().map(|&scale| (scale, factor(scale))).collect() }
    }
}

impl Statistic for MeanRatio {
    fn logarithms(&self, increments: &[f64]) -> Vec<f64> {
        let ratio = |window: &[f64]| {
            let count = window.len() as f64;
            let mean = window[0] + sum_of(window, |value| value - window[0]) / count;
            let sd = (sum_of(window, |value| (value - mean).powi(2)) / count).sqrt();
            (sd > crate::sample::ROUNDING).then(|| range_of_sums(window, mean) / sd)
        };
        let at_scale = |&(scale, factor): &(usize, f64)| {
            let ratios = increments.chunks_exact(scale).filter_map(ratio);
            let (count, sum) =
                ratios.fold((0.0, 0.0), |(count, sum), ratio| (count + 1.0, sum + ratio));
            f64::ln(factor * sum / count)
        };
        self.scales.iter().map(at_scale).collect()
    }

    fn dimension(&self) -> f64 {
        0.0
    }

    fn tabulated(&self) -> Option<usize> {
        self.anis_lloyd.then_some(0)
    }
}
