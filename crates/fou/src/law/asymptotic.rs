use super::Distribution;
use crate::error::finite;
use crate::{Error, Estimator};
use fts_core::check;
use fts_core::distributions::{normal_cdf, normal_quantile};
use std::f64::consts::{PI, TAU};

/// The law that an estimator's approaches as the span grows, scaled back to the span at hand.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Asymptotic {
    /// Under a negative drift (Tanaka 2011, equations 19, 23 and 42).
    #[non_exhaustive]
    Normal {
        /// The true drift.
        mean: f64,
        /// The standard deviation.
        sd: f64,
    },
    /// The MLE's under a positive drift.
    #[non_exhaustive]
    Cauchy {
        /// The true drift.
        median: f64,
        /// `2 alpha exp(-alpha span) sqrt(sin(pi H))`, the distance to each quartile.
        scale: f64,
    },
}

impl Distribution {
    /// The limiting law, if it is normal or Cauchy. At a zero drift the exact law only shrinks with
    /// the span, and so is its own limit.
    pub fn asymptotic(&self) -> Option<Asymptotic> {
        let Self { estimator, hurst, alpha, span, .. } = *self;
        let efficiency = estimator.efficiency(hurst).ok()?;
        match alpha {
            ..0.0 if efficiency > 0.0 => Some(Asymptotic::Normal {
                mean: alpha,
                sd: (-2.0 * alpha / (span * efficiency)).sqrt(),
            }),
            _ if alpha > 0.0 && estimator == Estimator::Mle => {
                let scale = 2.0 * alpha * (-alpha * span).exp() * (PI * hurst).sin().sqrt();
                Some(Asymptotic::Cauchy { median: alpha, scale })
            }
            _ => None,
        }
    }
}

impl Asymptotic {
    /// The probability of a value below `x`.
    ///
    /// # Errors
    /// `x` is not finite.
    pub fn cdf(&self, x: f64) -> Result<f64, Error> {
        check::real("x", x)?;
        Ok(match *self {
            Self::Normal { mean, sd } => normal_cdf((x - mean) / sd),
            Self::Cauchy { median, scale } => scale.atan2(median - x) / PI,
        })
    }

    /// The density at `x`.
    ///
    /// # Errors
    /// `x` is not finite.
    pub fn pdf(&self, x: f64) -> Result<f64, Error> {
        check::real("x", x)?;
        Ok(match *self {
            Self::Normal { mean, sd } => {
                (-((x - mean) / sd).powi(2) / 2.0).exp() / (sd * TAU.sqrt())
            }
            Self::Cauchy { median, scale } => {
                1.0 / (PI * scale * (1.0 + ((x - median) / scale).powi(2)))
            }
        })
    }

    /// The value with this probability below it.
    ///
    /// # Errors
    /// `probability` is not strictly between 0 and 1, or the quantile overflows.
    pub fn quantile(&self, probability: f64) -> Result<f64, Error> {
        check::between("probability", probability, 0.0, 1.0)?;
        let quantile = match *self {
            Self::Normal { mean, sd } => mean + sd * normal_quantile(probability),
            Self::Cauchy { median, scale } => median - scale / (PI * probability).tan(),
        };
        finite("the quantile", quantile)
    }
}
