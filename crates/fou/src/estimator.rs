use crate::Error;
use fts_core::check;
use fts_core::covariance::gamma;
use std::fmt;

/// An estimator of the drift. Equation numbers are Tanaka's (2011), and `S` is the integral of `Y^2`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Estimator {
    /// Maximum likelihood, `U / V` (31).
    #[default]
    Mle,
    /// Minimum contrast, `-span / 2V` (38). It is always negative, and useless for a positive drift.
    Mce,
    /// Least squares with the Wick integral (15). It needs the true drift, so it is only a benchmark.
    Ols1,
    /// Least squares with the pathwise integral, `Y(span)^2 / 2S` (20). It is always positive, and
    /// tends to 0 if the drift is negative.
    Ols2,
    /// Hu and Nualart's (2010) estimator, which matches `S` to the stationary variance (22).
    Ols3,
}

impl Estimator {
    /// The variance of the MLE over that of this estimator, as the span grows under a negative
    /// drift (45). From `H = 3/4` least squares converges more slowly, and so has 0.
    ///
    /// # Errors
    /// `hurst` is not strictly between 0 and 1.
    pub fn efficiency(self, hurst: f64) -> Result<f64, Error> {
        check::between("hurst", hurst, 0.0, 1.0)?;
        let h = hurst;
        // Equation 19, rearranged so that it holds below 1/2 too (Hu, Nualart and Zhou 2019).
        let variance = || {
            4.0 * h - 1.0
                + gamma(3.0 - 4.0 * h) * gamma(4.0 * h) / (gamma(2.0 - 2.0 * h) * gamma(2.0 * h))
        };
        Ok(match self {
            Self::Mle | Self::Mce => 1.0,
            Self::Ols1 if h < 0.75 => 2.0 / variance(),
            Self::Ols3 if h < 0.75 => 8.0 * h * h / variance(),
            _ => 0.0,
        })
    }

    /// The sign of all its values, if they have one.
    pub(crate) fn sign(self) -> Option<f64> {
        match self {
            Self::Mle | Self::Ols1 => None,
            Self::Mce | Self::Ols3 => Some(-1.0),
            Self::Ols2 => Some(1.0),
        }
    }
}

impl fmt::Display for Estimator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Mle => "MLE",
            Self::Mce => "MCE",
            Self::Ols1 => "OLS 1",
            Self::Ols2 => "OLS 2",
            Self::Ols3 => "OLS 3",
        })
    }
}
