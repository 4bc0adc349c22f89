use super::windows::{Profile, Windows};
use super::{Settings, Statistic};
use crate::memory::interval::interval_setter;
use crate::memory::methods::Method;
use crate::season::season_setter;
use crate::{Error, Estimator, Memory, MemoryFit, MonteCarlo, SeriesKind};
use fts_core::detrend::MAX_DEGREE;
use fts_core::maybe::Maybe;
use fts_core::{check, moments};

/// Detrended fluctuation analysis (Peng and others 1994).
///
/// The increments are summed, and the sum is cut from the start into windows of each scale; the
/// remainder is dropped. The Hurst exponent is the slope of the log root mean square about each
/// window's polynomial, against the log scale. Read it with [`MemoryFit::hurst`].
///
/// The interval allows for the estimator's bias, under fractional Gaussian noise and fractional
/// noise alike, but not for short-run dynamics. For the orders 1 and 2 at the default scales it comes
/// from a simulated table. Otherwise it is a parametric bootstrap, which costs a thousand fits.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`order`](Self::order) | 1 | 1 to 10 |
/// | [`scales`](Self::scales) | 12, evenly spaced in the log, from 8 or `2 order + 4` to `n / 4` | 3 or more, each from `order + 2` to n |
/// | [`monte_carlo`](Self::monte_carlo) | none where the table serves, and else 299 replications of seed 0 | at least 39 |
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
    /// `x` has fewer than 64 values, holds one that is not finite, or does not fluctuate at some
    /// scale; a setting is out of range; or the bootstrap was cancelled.
    pub fn fit(&self, x: &[f64]) -> Result<MemoryFit, Error> {
        let order = self.order;
        check::count("order", order, 1..=MAX_DEGREE)?;
        let statistic = |scales: &[usize]| Fluctuation::new(scales, order);
        self.settings.fit(x, order + 2, statistic, |scaling| Estimator::Dfa { order, scaling })
    }
}

impl Method for Dfa {
    fn defaults() -> Memory {
        Memory { order: Some(Self::new(SeriesKind::default()).order), ..Settings::defaults() }
    }

    fn fit_with(settings: &Memory, x: &[f64]) -> Result<MemoryFit, Error> {
        let it =
            Self { settings: Settings::from_memory(settings), ..Self::new(SeriesKind::default()) };
        it.maybe(settings.order, Self::order).fit(x)
    }
}

pub(super) struct Fluctuation {
    order: usize,
    windows: Vec<Windows>,
}

impl Fluctuation {
    pub(super) fn new(scales: &[usize], order: usize) -> Self {
        Self { order, windows: scales.iter().map(|&scale| Windows::new(scale, order)).collect() }
    }
}

impl Statistic for Fluctuation {
    fn logarithms(&self, increments: &[f64]) -> Vec<f64> {
        let profile = Profile::new(increments);
        let at_scale = |windows: &Windows| {
            let variance = moments::mean(&windows.variances(&profile, false));
            if variance > profile.rounding { variance.ln() / 2.0 } else { f64::NEG_INFINITY }
        };
        self.windows.iter().map(at_scale).collect()
    }

    fn dimension(&self) -> f64 {
        1.0
    }

    fn tabulated(&self) -> Option<usize> {
        (self.order <= 2).then_some(self.order)
    }
}
