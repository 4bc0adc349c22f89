//! How an estimate of `d` gets its interval.

use super::mixture::Profile;
use super::scaling::Calibration;
use crate::Interval;
use fbm_sim::Distribution;
use fts_core::{InputError, moments};
use std::sync::Arc;

/// Which interval a [`MemoryFit`](crate::MemoryFit) gives.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum IntervalMethod {
    /// An interval that covers as often as it says from about 250 values. Each estimator's page
    /// says how it is built.
    #[default]
    Calibrated,
    /// The interval that papers print: `d` and the asymptotic [`se`](crate::MemoryFit::se). For DFA
    /// and R/S it is a bootstrap from fGn alone.
    Asymptotic,
}

/// The setter of a settings type that has the field `interval`.
macro_rules! interval_setter {
    ($($parent:ident)?) => {
        /// Sets which interval the fit gives.
        #[must_use]
        pub fn interval(mut self, interval: crate::IntervalMethod) -> Self {
            self$(.$parent)?.interval = interval;
            self
        }
    };
}
pub(super) use interval_setter;

/// How much a local Whittle variance on `count` frequencies exceeds the inverse of its information.
/// The factor is empirical: it has no published source, and was fitted by simulation.
pub(super) fn small_sample_factor(count: usize) -> f64 {
    1.0 + 3.0 / count as f64
}

/// The standard error of a local Whittle estimate on frequencies with these logarithms. `leakage`
/// is what the correlation of tapered ordinates does to the variance.
pub(super) fn finite_se(log_frequencies: &[f64], leakage: f64) -> f64 {
    let mean = moments::mean(log_frequencies);
    let spread: f64 = log_frequencies.iter().map(|log| (log - mean).powi(2)).sum();
    (leakage * small_sample_factor(log_frequencies.len()) / (4.0 * spread)).sqrt()
}

/// All that is needed for an interval at any confidence.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Uncertainty {
    /// The estimate is normal, with this standard error.
    Normal(f64),
    /// The estimate is normal, but may have been pushed up from `floor`.
    Pushed { se: f64, floor: f64 },
    /// The estimation errors of a bootstrap under each model. The interval covers under all.
    Bootstrap(Vec<Distribution>),
    /// The tabulated law of an estimate of `H`, which is `d` plus `offset`.
    Tabulated { calibration: Box<Calibration>, offset: f64 },
    /// The profile likelihood.
    Profile(Arc<Profile>),
}

impl Uncertainty {
    pub(super) fn interval(&self, d: f64, confidence: f64) -> Result<Interval, InputError> {
        let (lower, upper) = match self {
            Self::Normal(se) => return Ok(Interval::normal(d, *se, confidence)),
            Self::Pushed { se, floor } => (
                Interval::normal(d.min(*floor), *se, confidence).lower(),
                Interval::normal(d, *se, confidence).upper(),
            ),
            Self::Bootstrap(models) => {
                let (tail, mut ends) =
                    ((1.0 - confidence) / 2.0, (f64::INFINITY, f64::NEG_INFINITY));
                for errors in models {
                    let (low, high) =
                        (errors.quantile(tail)?.value(), errors.quantile(1.0 - tail)?.value());
                    ends = (ends.0.min(d - high), ends.1.max(d - low));
                }
                ends
            }
            Self::Tabulated { calibration, offset } => {
                let (lower, upper) = calibration.interval(d + offset, confidence);
                (lower - offset, upper - offset)
            }
            Self::Profile(profile) => profile.interval(confidence),
        };
        Ok(Interval::new(lower, upper, confidence))
    }
}
