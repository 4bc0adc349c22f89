//! Estimators of the Hurst exponent from how a statistic grows with the length of its windows.

mod bootstrap;
pub(crate) mod design;
mod dfa;
mod multifractal;
mod rescaled_range;
mod table;
pub(crate) mod windows;

pub use dfa::Dfa;
pub use multifractal::{Multifractal, MultifractalFit};
pub use rescaled_range::RescaledRange;
pub(crate) use rescaled_range::range_of_sums;
pub(super) use table::Calibration;
pub use table::simulate_scaling_table;

use super::diagnostics::DRIFT_OF_FGN;
use super::interval::Uncertainty;
use super::line::Line;
use crate::sample::Sample;
use crate::{Error, Estimator, IntervalMethod, Memory, MemoryFit, MonteCarlo, Season, SeriesKind};
use bootstrap::Model;
use fts_core::{Warning, check};
use std::borrow::Cow;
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
    /// The size of the bootstrap when only its seed is given.
    pub const DEFAULT_REPLICATIONS: u64 = 299;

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

    /// The exponent at which fGn would give the estimate as its typical value. The interval is built
    /// around this, and so may not hold the estimate itself.
    pub fn corrected_hurst(&self) -> f64 {
        self.corrected_hurst
    }

    /// The number of bootstrap replications; 0 if the interval came from the table.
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
        write!(
            f,
            "  scales        {} from {} to {}",
            self.scales.len(),
            self.scales[0],
            self.scales[self.scales.len() - 1]
        )?;
        match self.replications {
            0 => Ok(()),
            count => write!(f, "\n  bootstrap     {count} replications, seed {}", self.seed),
        }
    }
}

/// A statistic of demeaned increments, averaged over windows of one length.
trait Statistic: Sync {
    /// The statistic's logarithm at each scale, for data in units of 1.
    fn logarithms(&self, increments: &[f64]) -> Vec<f64>;

    /// The power of the data's unit that the statistic carries.
    fn dimension(&self) -> f64;

    /// The estimator's position in the table, if it has one.
    fn tabulated(&self) -> Option<usize>;

    /// The estimate of `H`.
    fn hurst(&self, scales: &[usize], increments: &[f64]) -> f64 {
        slope(scales, &self.logarithms(increments))
    }
}

/// The least-squares slope of `logarithms` in the logarithm of the scale.
pub(crate) fn slope(scales: &[usize], logarithms: &[f64]) -> f64 {
    Line::fit(&Vec::from_iter(scales.iter().map(|&scale| (scale as f64).ln())), logarithms).slope
}

/// Up to 12 scales, evenly spaced in the logarithm from `smallest` to a quarter of `n`.
pub(crate) fn default_scales(smallest: usize, n: usize) -> Vec<usize> {
    let low = smallest as f64;
    let high = (n as f64 / 4.0).max(low + 2.0);
    let at = |k: usize| {
        (low * (high / low).powf(k as f64 / (DEFAULT_SCALES - 1) as f64)).round() as usize
    };
    let mut scales: Vec<usize> = (0..DEFAULT_SCALES).map(at).collect();
    scales.dedup();
    scales
}

/// The distinct `scales`, rising, each of which must be from `smallest` to `n`.
pub(crate) fn checked_scales(
    mut scales: Vec<usize>,
    smallest: usize,
    n: usize,
) -> Result<Vec<usize>, Error> {
    scales.sort_unstable();
    scales.dedup();
    check::count("the number of distinct scales", scales.len(), 3..=MAX_SCALES)?;
    scales.iter().try_for_each(|&scale| check::count("a scale", scale, smallest..=n))?;
    Ok(scales)
}

/// The settings that both estimators have.
#[derive(Debug, Clone)]
struct Settings {
    kind: SeriesKind,
    scales: Option<Vec<usize>>,
    monte_carlo: Option<MonteCarlo>,
    season: Option<Season>,
    interval: IntervalMethod,
}

impl Settings {
    fn new(kind: SeriesKind) -> Self {
        let (scales, monte_carlo, season, interval) = Default::default();
        Self { kind, scales, monte_carlo, season, interval }
    }

    /// The settings that both estimators take. The last two have no default, and hold stand-ins.
    fn defaults() -> Memory {
        let monte_carlo = Some(MonteCarlo::new(Scaling::DEFAULT_REPLICATIONS, 0));
        Memory {
            kind: Some(SeriesKind::default()),
            scales: Some(Vec::new()),
            monte_carlo,
            ..Memory::default()
        }
    }

    fn from_memory(settings: &Memory) -> Self {
        let Memory { kind, scales, monte_carlo, season, interval, .. } = settings.clone();
        Self {
            kind: kind.unwrap_or_default(),
            scales,
            monte_carlo,
            season,
            interval: interval.unwrap_or_default(),
        }
    }

    fn fit<S: Statistic>(
        &self,
        x: &[f64],
        min_scale: usize,
        statistic: impl FnOnce(&[usize]) -> S,
        estimator: impl FnOnce(Scaling) -> Estimator,
    ) -> Result<MemoryFit, Error> {
        check::min_len("x", x.len(), MIN_LEN)?;
        let is_path = self.kind == SeriesKind::Path;
        let sample = Sample::adjusted(x, usize::from(is_path), self.season)?;
        // The line just removed from a path only shifts its increments.
        let increments: Cow<'_, [f64]> = match is_path {
            true => sample.values.windows(2).map(|pair| pair[1] - pair[0]).collect(),
            false => Cow::Borrowed(&sample.values),
        };
        let n = increments.len();
        let usual = default_scales((2 * min_scale).max(8), n);
        let scales = checked_scales(self.scales.clone().unwrap_or(usual.clone()), min_scale, n)?;
        let statistic = statistic(&scales);
        let mut log_statistics = statistic.logarithms(&increments);
        if let Some(index) = log_statistics.iter().position(|log| !log.is_finite()) {
            return Err(Error::NoFluctuation { scale: scales[index] });
        }
        let (hurst, offset) = (slope(&scales, &log_statistics), self.kind.hurst_offset());
        log_statistics.iter_mut().for_each(|log| *log += statistic.dimension() * sample.scale.ln());

        let is_calibrated = self.interval == IntervalMethod::Calibrated;
        let in_table = statistic
            .tabulated()
            .filter(|_| is_calibrated && self.monte_carlo.is_none() && scales == usual);
        let (uncertainty, (corrected_hurst, se), (replications, seed)) = if let Some(order) =
            in_table
        {
            let calibration = Box::new(Calibration::new(order, n));
            let corrected = calibration.corrected(hurst);
            (Uncertainty::Tabulated { calibration, offset }, corrected, (0, 0))
        } else {
            let study = self
                .monte_carlo
                .clone()
                .unwrap_or(MonteCarlo::new(Scaling::DEFAULT_REPLICATIONS, 0));
            let estimate = |increments: &[f64]| statistic.hurst(&scales, increments);
            let models = Model::BOTH[..1 + usize::from(is_calibrated)].iter();
            let errors = models.map(|&model| bootstrap::errors(model, hurst, n, &estimate, &study));
            let errors = errors.collect::<Result<Vec<_>, _>>()?;
            let corrected = (hurst - errors[0].quantile(0.5)?.value(), errors[0].sd().value());
            (Uncertainty::Bootstrap(errors), corrected, (study.replications(), study.seed()))
        };
        // A series of the wrong kind drives the estimate to an end of the range.
        let reason =
            "H is at an end of its range; check whether the series is increments or a path";
        let at_end =
            Warning::doubt("hurst-at-end", !(0.05..=0.98).contains(&corrected_hurst), reason);
        let scaling = Scaling {
            kind: self.kind,
            scales,
            log_statistics,
            replications,
            seed,
            corrected_hurst,
        };
        let fit = MemoryFit::new(estimator(scaling), x.len(), hurst - offset, (se, se));
        let fit = MemoryFit { uncertainty, warnings: Vec::from_iter(at_end), ..fit };
        fit.finish(&sample, DRIFT_OF_FGN, self.interval)
    }
}
