//! Estimators of the Hurst exponent from how a statistic grows with the length of its windows.

mod bootstrap;
mod dfa;
mod rescaled_range;

pub use dfa::Dfa;
pub use rescaled_range::RescaledRange;
pub(crate) use rescaled_range::range_of_sums;

use super::line::Line;
use crate::sample::Sample;
use crate::{Error, Estimator, MemoryFit, MonteCarlo, SeriesKind};
use fts_core::{Warning, check};
use std::fmt;

/// The shortest series.
const MIN_LEN: usize = 64;
/// The most default scales. More add time, and hardly any precision.
const DEFAULT_SCALES: usize = 12;
const MAX_SCALES: usize = 1000;

/// The points behind a Hurst exponent, for a log-log plot, and how its interval was simulated.
#[derive(Debug, Clone, PartialEq)]
pub struct Scaling {
    kind: SeriesKind,
    scales: Vec<usize>,
    log_statistics: Vec<f64>,
    replications: u64,
    seed: u64,
    corrected_hurst: f64,
}

impl Scaling {
    /// What the series was said to be.
    pub fn kind(&self) -> SeriesKind {
        self.kind
    }

    /// The lengths of the windows.
    pub fn scales(&self) -> &[usize] {
        &self.scales
    }

    /// The natural logarithm of the statistic at each scale. Its slope in the logarithm of the
    /// scale is the estimate.
    pub fn log_statistics(&self) -> &[f64] {
        &self.log_statistics
    }

    /// The exponent at which fGn would give the estimate as its median. The interval is built
    /// around this, and so may not hold the estimate itself.
    pub fn corrected_hurst(&self) -> f64 {
        self.corrected_hurst
    }

    /// The number of bootstrap replications.
    pub fn replications(&self) -> u64 {
        self.replications
    }

    /// The bootstrap's seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }
}

impl fmt::Display for Scaling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.kind == SeriesKind::Path { "a path" } else { "increments" };
        writeln!(f, "taking the series as {kind}")?;
        writeln!(
            f,
            "  corrected H   {:.4}; the intervals allow for the same bias",
            self.corrected_hurst
        )?;
        writeln!(
            f,
            "  scales        {} from {} to {}",
            self.scales.len(),
            self.scales[0],
            self.scales[self.scales.len() - 1]
        )?;
        write!(f, "  bootstrap     {} replications, seed {}", self.replications, self.seed)
    }
}

/// A statistic of demeaned increments, averaged over windows of one length.
trait Statistic: Sync {
    /// The statistic's logarithm at each scale, for data in units of 1.
    fn logarithms(&self, increments: &[f64]) -> Vec<f64>;

    /// The power of the data's unit that the statistic carries.
    fn dimension(&self) -> f64;
}

/// The settings that both estimators have.
#[derive(Debug, Clone)]
struct Settings {
    kind: SeriesKind,
    scales: Option<Vec<usize>>,
    monte_carlo: MonteCarlo,
}

impl Settings {
    fn new(kind: SeriesKind) -> Self {
        Self { kind, scales: None, monte_carlo: MonteCarlo::new(299, 0) }
    }

    fn fit<S: Statistic>(
        &self,
        x: &[f64],
        min_scale: usize,
        statistic: impl FnOnce(&[usize]) -> S,
        estimator: impl FnOnce(Scaling) -> Estimator,
    ) -> Result<MemoryFit, Error> {
        check::min_len("x", x.len(), MIN_LEN)?;
        let mut sample = Sample::new(x, usize::from(self.kind == SeriesKind::Path))?;
        if self.kind == SeriesKind::Path {
            // The line just removed only shifts the increments.
            sample.values = sample.values.windows(2).map(|pair| pair[1] - pair[0]).collect();
        }
        let scales = self.scales_for(sample.len(), min_scale)?;
        let statistic = statistic(&scales);
        let log_scales: Vec<f64> = scales.iter().map(|&scale| (scale as f64).ln()).collect();
        let mut log_statistics = statistic.logarithms(&sample.values);
        if let Some(index) = log_statistics.iter().position(|log| !log.is_finite()) {
            return Err(Error::NoFluctuation { scale: scales[index] });
        }
        let hurst = Line::fit(&log_scales, &log_statistics).slope;
        log_statistics.iter_mut().for_each(|log| *log += statistic.dimension() * sample.scale.ln());

        let estimate =
            |increments: &[f64]| Line::fit(&log_scales, &statistic.logarithms(increments)).slope;
        let errors = bootstrap::errors(hurst, sample.len(), &estimate, &self.monte_carlo)?;
        let (replications, seed) = (self.monte_carlo.replications(), self.monte_carlo.seed());
        let corrected_hurst = hurst - errors.quantile(0.5)?.value();
        // A series of the wrong kind drives the estimate to an end of the range.
        let reason =
            "H is at an end of its range; check whether the series is increments or a path";
        let outside =
            Warning::doubt("hurst-at-end", !(0.05..=0.98).contains(&corrected_hurst), reason);
        let fit = MemoryFit {
            estimator: estimator(Scaling {
                kind: self.kind,
                scales,
                log_statistics,
                replications,
                seed,
                corrected_hurst,
            }),
            d: hurst - self.kind.hurst_offset(),
            se: errors.sd().value(),
            n: x.len(),
            bandwidth: None,
            trend: 0,
            minima: Vec::new(),
            warnings: Vec::new(),
            errors: Some(errors),
        };
        let biased = Warning::doubt(
            "biased-estimate",
            !fit.interval().contains(fit.d),
            "at this length the estimate is so biased that it lies outside its interval; use the corrected H",
        );
        Ok(MemoryFit { warnings: Vec::from_iter(outside.or(biased)), ..fit })
    }

    fn scales_for(&self, n: usize, min_scale: usize) -> Result<Vec<usize>, Error> {
        let mut scales = self.scales.clone().unwrap_or_else(|| {
            let low = (2 * min_scale).max(8) as f64;
            let high = (n as f64 / 4.0).max(low + 2.0);
            let at = |k: usize| {
                (low * (high / low).powf(k as f64 / (DEFAULT_SCALES - 1) as f64)).round() as usize
            };
            (0..DEFAULT_SCALES).map(at).collect()
        });
        scales.sort_unstable();
        scales.dedup();
        check::count("the number of distinct scales", scales.len(), 3..=MAX_SCALES)?;
        scales.iter().try_for_each(|&scale| check::count("a scale", scale, min_scale..=n))?;
        Ok(scales)
    }
}
