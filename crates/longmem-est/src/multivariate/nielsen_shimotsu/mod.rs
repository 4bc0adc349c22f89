//! Nielsen and Shimotsu (2007): whether several series share their order, and how many
//! cointegrating relations they have.

mod equal_d;
mod rank;

pub use equal_d::{EqualD, EqualDResult};
pub use rank::{CointegrationRank, RankFit, Relation};

use super::{messages, serious};
use crate::memory::elw::blended_difference;
use crate::sample::{LowFrequencies, Sample};
use crate::{Bandwidth, Error, MemoryFit, Season, Selection, TwoStepElw, Warning, parallel};
use fts_core::maybe::Maybe;
use fts_core::{check, linalg};
use ndarray::{Array2, ArrayView2};
use std::f64::consts::TAU;
use std::fmt;

const MAX_SERIES: usize = 1000;
/// By default the power of n in the bandwidth of `G` is lower by this than in that of `d`.
const POWER_GAP: f64 = 0.05;

/// The order by which each series is differenced before `G` is estimated.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Orders {
    /// Each series' own estimate. Dvořáková (2014) uses this for the rank too.
    Own,
    /// The mean of the estimates.
    Common,
}

/// The settings that the test and the rank share.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Settings {
    bandwidth: Bandwidth,
    g_bandwidth: Option<Bandwidth>,
    orders: Orders,
    trend: usize,
    selection: Selection,
    season: Option<Season>,
}

macro_rules! shared_setters {
    () => {
        /// Sets the bandwidth `m` for the estimates of `d`.
        #[must_use]
        pub fn bandwidth(mut self, bandwidth: impl Into<crate::Bandwidth>) -> Self {
            self.settings.bandwidth = bandwidth.into();
            self
        }

        /// Sets the bandwidth `m1` for `G`. The theory needs it well below `m`.
        #[must_use]
        pub fn g_bandwidth(mut self, bandwidth: impl Into<crate::Bandwidth>) -> Self {
            self.settings.g_bandwidth = Some(bandwidth.into());
            self
        }

        /// Sets the orders by which the series are differenced for `G`.
        #[must_use]
        pub fn orders(mut self, orders: crate::Orders) -> Self {
            self.settings.orders = orders;
            self
        }

        /// First removes a polynomial trend of this degree from each series.
        #[must_use]
        pub fn trend(mut self, trend: usize) -> Self {
            self.settings.trend = trend;
            self
        }

        /// Sets the rule by which the estimates of `d` choose among minima.
        #[must_use]
        pub fn selection(mut self, selection: crate::Selection) -> Self {
            self.settings.selection = selection;
            self
        }

        crate::season::season_setter!(settings);
    };
}
use shared_setters;

impl Settings {
    fn new(orders: Orders) -> Self {
        let (bandwidth, selection) = Default::default();
        Self { bandwidth, g_bandwidth: None, orders, trend: 0, selection, season: None }
    }

    fn estimator(&self, bandwidth: usize) -> TwoStepElw {
        TwoStepElw::new()
            .bandwidth(bandwidth)
            .trend(self.trend)
            .selection(self.selection)
            .maybe(self.season, TwoStepElw::season)
    }

    fn long_run(&self, x: ArrayView2<'_, f64>) -> Result<LongRun, Error> {
        let (n, series) = x.dim();
        check::count("the number of series", series, 2..=MAX_SERIES)?;
        let bandwidth = self.bandwidth.resolve(n, 2)?;
        let g_bandwidth = match (self.g_bandwidth, self.bandwidth) {
            (Some(given), _) => given.count(n)?,
            (None, Bandwidth::Power(power)) if power > POWER_GAP => {
                Bandwidth::Power(power - POWER_GAP).count(n)?
            }
            (None, _) => (bandwidth as f64 * (n as f64).powf(-POWER_GAP)).round() as usize,
        };
        // With fewer frequencies than half the series, G is singular whatever the data.
        check::min_len("x", n, series + 2)?;
        check::count("g_bandwidth", g_bandwidth, series.div_ceil(2).max(2)..=bandwidth)?;

        let estimator = self.estimator(bandwidth);
        let fits = parallel::map_columns(x, |_, column| estimator.fit(column))?;
        let mean_d = fits.iter().map(MemoryFit::d).sum::<f64>() / series as f64;
        let transforms = parallel::map_columns(x, |k, column| {
            let sample = Sample::adjusted(column, self.trend, self.season)?;
            let d = if self.orders == Orders::Own { fits[k].d() } else { mean_d };
            let low = LowFrequencies::new(&blended_difference(&sample, d)?, g_bandwidth)?;
            low.require_any(g_bandwidth)?;
            Ok((low.sums, sample.scale))
        })?;
        let unit_free = Array2::from_shape_fn((series, series), |(a, b)| {
            let products =
                transforms[a].0.iter().zip(&transforms[b].0).map(|(a, b)| (a * b.conj()).re);
            products.sum::<f64>() / (TAU * n as f64 * g_bandwidth as f64)
        });
        let rescaled = |factor: &dyn Fn(usize) -> f64| {
            Array2::from_shape_fn((series, series), |(a, b)| {
                unit_free[[a, b]] * (factor(a) * factor(b))
            })
        };
        let correlation = rescaled(&|k| unit_free[[k, k]].sqrt().recip());
        let g = Some(rescaled(&|k| transforms[k].1))
            .filter(|g| g.diag().iter().all(|value| value.is_normal()));
        let crowded = "G has few frequencies for so many series, so its small eigenvalues are too small; raise its bandwidth";
        let doubts =
            Vec::from_iter(Warning::doubt("few-frequencies", g_bandwidth < 5 * series, crowded));
        let warnings = fits.iter().flat_map(serious).chain(doubts).collect();
        Ok(LongRun {
            fits,
            mean_d,
            bandwidth,
            g_bandwidth,
            orders: self.orders,
            g,
            correlation,
            sizes: (0..series).map(|k| (transforms[k].1, unit_free[[k, k]].sqrt())).collect(),
            warnings,
        })
    }
}

/// The orders of several series, and the spectral density `G` of their differences near zero.
#[derive(Debug, Clone, PartialEq)]
pub struct LongRun {
    fits: Vec<MemoryFit>,
    mean_d: f64,
    bandwidth: usize,
    g_bandwidth: usize,
    orders: Orders,
    g: Option<Array2<f64>>,
    correlation: Array2<f64>,
    /// The root of each diagonal entry of `G`, as two factors whose product may overflow.
    sizes: Vec<(f64, f64)>,
    warnings: Vec<Warning>,
}

impl LongRun {
    /// The two-step exact local Whittle estimate for each series.
    pub fn fits(&self) -> &[MemoryFit] {
        &self.fits
    }

    /// Each warning of the result as a sentence that starts with its column, if it concerns one.
    pub fn messages(&self) -> Vec<String> {
        let columns = self
            .fits
            .iter()
            .enumerate()
            .flat_map(|(column, fit)| serious(fit).map(move |_| Some(column)));
        messages(columns, &self.warnings)
    }

    /// The mean of the series' estimates.
    pub fn mean_d(&self) -> f64 {
        self.mean_d
    }

    /// The bandwidth `m` of the estimates of `d`.
    pub fn bandwidth(&self) -> usize {
        self.bandwidth
    }

    /// The bandwidth `m1` of `G`.
    pub fn g_bandwidth(&self) -> usize {
        self.g_bandwidth
    }

    /// The orders by which the series were differenced.
    pub fn orders(&self) -> Orders {
        self.orders
    }

    /// `G`, the mean real part of the periodogram matrix; `None` if its units overflow or underflow.
    pub fn g(&self) -> Option<ArrayView2<'_, f64>> {
        self.g.as_ref().map(|g| g.view())
    }

    /// The eigenvalues of `G`, from the largest down.
    pub fn g_eigenvalues(&self) -> Option<Vec<f64>> {
        Some(linalg::symmetric_eigen(self.g()?)?.0)
    }

    /// `G` as a correlation matrix, which is free of units.
    pub fn correlation(&self) -> ArrayView2<'_, f64> {
        self.correlation.view()
    }
}

impl fmt::Display for LongRun {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let orders: Vec<String> = self.fits.iter().map(|fit| format!("{:.4}", fit.d())).collect();
        writeln!(f, "  d             {} (std. error {:.4})", orders.join(", "), self.fits[0].se())?;
        write!(f, "  bandwidths    {} for d, {} for G", self.bandwidth, self.g_bandwidth)?;
        let orders =
            if self.orders == Orders::Own { "each series' own order" } else { "the mean order" };
        write!(f, "\n  settings      G from {orders}; trend of degree {}", self.fits[0].trend())?;
        self.messages().iter().try_for_each(|warning| write!(f, "\nWarning: {warning}"))
    }
}
