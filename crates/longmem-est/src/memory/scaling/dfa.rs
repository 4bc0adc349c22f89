use super::{Settings, Statistic};
use crate::memory::methods::Method;
use crate::{Error, Estimator, Memory, MemoryFit, MonteCarlo, SeriesKind};
use fts_core::detrend::{MAX_DEGREE, Trend};
use fts_core::maybe::Maybe;
use fts_core::{check, moments, simd};

/// Detrended fluctuation analysis (Peng and others 1994).
///
/// The increments are summed, and the sum is cut from the start into windows of each scale; the
/// remainder is dropped. The Hurst exponent is the slope of the log root mean square about each
/// window's polynomial, against the log scale. Read it with [`MemoryFit::hurst`].
///
/// The interval is a parametric bootstrap from fractional Gaussian noise, so it allows for the
/// estimator's bias but not for short-run dynamics. It is nearly all of the cost.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`order`](Self::order) | 1 | 1 to 10 |
/// | [`scales`](Self::scales) | 12, evenly spaced in the log, from 8 or `2 order + 4` to `n / 4` | 3 or more, each from `order + 2` to n |
/// | [`monte_carlo`](Self::monte_carlo) | 299 replications of seed 0 | at least 39 |
#[derive(Debug, Clone)]
pub struct Dfa {
    settings: Settings,
    order: usize,
}

impl Dfa {
    /// The default settings, for a series of this kind.
    pub fn new(kind: SeriesKind) -> Self {
        Self { settings: Settings::new(kind), order: 1 }
    }

    /// Sets the degree of each window's polynomial.
    #[must_use]
    pub fn order(self, order: usize) -> Self {
        Self { order, ..self }
    }

    /// Sets the lengths of the windows.
    #[must_use]
    pub fn scales(mut self, scales: &[usize]) -> Self {
        self.settings.scales = Some(scales.to_vec());
        self
    }

    /// Sets the bootstrap. It does not affect the estimate.
    #[must_use]
    pub fn monte_carlo(mut self, monte_carlo: MonteCarlo) -> Self {
        self.settings.monte_carlo = monte_carlo;
        self
    }

    /// Estimates the exponent.
    ///
    /// # Errors
    /// `x` has fewer than 64 values, holds one that is not finite, or does not fluctuate at some
    /// scale; a setting is out of range; or the bootstrap was cancelled.
    pub fn fit(&self, x: &[f64]) -> Result<MemoryFit, Error> {
        let order = self.order;
        check::count("order", order, 1..=MAX_DEGREE)?;
        let statistic = |scales: &[usize]| {
            Fluctuation(scales.iter().map(|&scale| (scale, Trend::new(scale, order))).collect())
        };
        self.settings.fit(x, order + 2, statistic, |scaling| Estimator::Dfa { order, scaling })
    }
}

impl Method for Dfa {
    const IS_SLOW: bool = true;

    fn defaults() -> Memory {
        let it = Self::new(SeriesKind::default());
        Memory {
            kind: Some(it.settings.kind),
            order: Some(it.order),
            monte_carlo: Some(it.settings.monte_carlo),
            ..Memory::default()
        }
    }

    fn fit_with(settings: &Memory, x: &[f64]) -> Result<MemoryFit, Error> {
        Self::new(settings.kind.unwrap_or_default())
            .maybe(settings.order, Self::order)
            .maybe(settings.monte_carlo.clone(), Self::monte_carlo)
            .fit(x)
    }
}

struct Fluctuation(Vec<(usize, Trend)>);

impl Statistic for Fluctuation {
    fn logarithms(&self, increments: &[f64]) -> Vec<f64> {
        let mean = moments::mean(increments);
        let sums = increments.iter().scan(0.0, |sum, value| {
            *sum += value - mean;
            Some(*sum)
        });
        let profile: Vec<f64> = sums.collect();
        let rounding = (16.0 * f64::EPSILON * moments::largest(&profile)).powi(2);
        let mut residuals = profile.clone();
        let at_scale = |(scale, trend): &(usize, Trend)| {
            let used = profile.len() / scale * scale;
            let residuals = &mut residuals[..used];
            residuals.copy_from_slice(&profile[..used]);
            residuals.chunks_mut(*scale).for_each(|window| trend.remove(window));
            let variance = simd::dot(residuals, residuals) / used as f64;
            if variance > rounding { variance.ln() / 2.0 } else { f64::NEG_INFINITY }
        };
        self.0.iter().map(at_scale).collect()
    }

    fn dimension(&self) -> f64 {
        1.0
    }
}
