//! The result of every hypothesis test, and the choices that tests share.

use crate::{LagChoice, LagSample};
use fts_core::Warning;
use fts_core::distributions::{chi_squared_quantile, chi_squared_tail};
use std::fmt;

/// The significance levels at which critical values are given.
pub(crate) const LEVELS: [f64; 3] = [0.1, 0.05, 0.01];

/// The deterministic terms of a test's regression.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Deterministic {
    /// None: the mean is known to be 0.
    None,
    /// A constant.
    #[default]
    Constant,
    /// A constant and a linear trend.
    Trend,
}

impl Deterministic {
    pub(crate) fn terms(self) -> usize {
        match self {
            Self::None => 0,
            Self::Constant => 1,
            Self::Trend => 2,
        }
    }
}

impl fmt::Display for Deterministic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["no constant", "constant", "constant and trend"][self.terms()])
    }
}

/// Where the p-values of [`Adf`](crate::Adf) and [`Kpss`](crate::Kpss) come from.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PValues {
    /// The statistic's asymptotic law, over its whole range.
    #[default]
    Asymptotic,
    /// Straight lines between tabulated quantiles, cut off at the table's ends, as MATLAB gives and
    /// Dvořáková (2014) prints. For KPSS the table spans 0.01 to 0.1, as in statsmodels too. For ADF
    /// it spans 0.001 to 0.999 with a gap from 0.2 to 0.8; outside the gap we use the asymptotic
    /// law. Both need a constant.
    Tabulated,
}

/// The test behind a [`TestResult`], with the settings that it used.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Test {
    /// [`Adf`](crate::Adf).
    #[non_exhaustive]
    Adf {
        /// The deterministic terms.
        deterministic: Deterministic,
        /// How the lags were chosen.
        lag_choice: LagChoice,
        /// The most lags considered.
        max_lags: usize,
        /// The sample on which lag orders were compared.
        lag_sample: LagSample,
        /// Where the p-value comes from.
        p_values: PValues,
    },
    /// [`Kpss`](crate::Kpss).
    #[non_exhaustive]
    Kpss {
        /// The deterministic terms.
        deterministic: Deterministic,
        /// Where the p-value comes from.
        p_values: PValues,
    },
    /// [`ModifiedRescaledRange`](crate::ModifiedRescaledRange).
    #[non_exhaustive]
    ModifiedRescaledRange {
        /// Whether a small range counts against the null too.
        two_sided: bool,
    },
    /// [`Qu`](crate::Qu).
    #[non_exhaustive]
    Qu {
        /// The number of frequencies.
        bandwidth: usize,
        /// The share of them left out of the maximum.
        epsilon: f64,
        /// The local Whittle estimate.
        d: f64,
        /// The number of replications behind the p-value.
        replications: u64,
        /// The seed of the replications.
        seed: u64,
    },
    /// [`Autocorrelations::ljung_box`](crate::Autocorrelations::ljung_box).
    #[non_exhaustive]
    LjungBox {
        /// The degrees of freedom.
        df: usize,
    },
    /// [`Autocorrelations::box_pierce`](crate::Autocorrelations::box_pierce).
    #[non_exhaustive]
    BoxPierce {
        /// The degrees of freedom.
        df: usize,
    },
    /// [`EqualD`](crate::EqualD).
    #[non_exhaustive]
    EqualD {
        /// The degrees of freedom.
        df: usize,
        /// The `h` whose square was added to the variance.
        ridge: f64,
    },
}

impl Test {
    /// The null hypothesis, in words.
    pub fn null_hypothesis(&self) -> &'static str {
        match self {
            Self::Adf { .. } => "a unit root",
            Self::Kpss { deterministic: Deterministic::Trend, .. } => "short memory about a trend",
            Self::Kpss { .. } | Self::ModifiedRescaledRange { .. } => "stationary short memory",
            Self::Qu { .. } => "a stationary fractional process, with no level shifts or trend",
            Self::LjungBox { .. } | Self::BoxPierce { .. } => "no autocorrelation",
            Self::EqualD { .. } => "every series has the same d",
        }
    }
}

impl fmt::Display for Test {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Adf { deterministic, lag_choice, max_lags, .. } => {
                write!(f, "Augmented Dickey-Fuller test, {deterministic}")?;
                match lag_choice {
                    LagChoice::Aic => write!(f, ", lags by AIC up to {max_lags}"),
                    LagChoice::Bic => write!(f, ", lags by BIC up to {max_lags}"),
                    LagChoice::Fixed(_) => Ok(()),
                }
            }
            Self::Kpss { deterministic, .. } => write!(f, "KPSS test, {deterministic}"),
            Self::ModifiedRescaledRange { two_sided } => {
                write!(
                    f,
                    "Lo's modified R/S test, {}",
                    if *two_sided { "two-sided" } else { "upper tail" }
                )
            }
            Self::Qu { bandwidth, epsilon, d, .. } => {
                write!(f, "Qu's test, bandwidth {bandwidth}, epsilon {epsilon}, d = {d:.4}")
            }
            Self::LjungBox { df } => write!(f, "Ljung-Box test, chi-squared({df})"),
            Self::BoxPierce { df } => write!(f, "Box-Pierce test, chi-squared({df})"),
            Self::EqualD { df, ridge } => {
                write!(
                    f,
                    "Nielsen-Shimotsu test of equal orders, chi-squared({df}), h = {ridge:.4}"
                )
            }
        }
    }
}

/// The outcome of a test. Its `Display` is the summary.
#[derive(Debug, Clone, PartialEq)]
pub struct TestResult {
    pub(crate) test: Test,
    pub(crate) statistic: f64,
    pub(crate) p_value: f64,
    pub(crate) n: usize,
    pub(crate) lags: Option<usize>,
    pub(crate) critical_values: [f64; 3],
    pub(crate) warnings: Vec<Warning>,
}

impl TestResult {
    pub(crate) fn chi_squared(test: Test, statistic: f64, df: usize, n: usize) -> Self {
        Self {
            test,
            statistic,
            p_value: chi_squared_tail(statistic, df),
            n,
            lags: None,
            critical_values: LEVELS.map(|level| chi_squared_quantile(1.0 - level, df)),
            warnings: Vec::new(),
        }
    }

    /// The test and its settings.
    pub fn test(&self) -> Test {
        self.test
    }

    /// The statistic.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// The p-value. A small one rejects [the null](Test::null_hypothesis).
    pub fn p_value(&self) -> f64 {
        self.p_value
    }

    /// The number of observations used; for ADF, the rows of its regression.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The number of lags, for a test that has them.
    pub fn lags(&self) -> Option<usize> {
        self.lags
    }

    /// The levels 0.1, 0.05 and 0.01, each with its critical value. ADF rejects below it, and the
    /// other tests above.
    pub fn critical_values(&self) -> impl Iterator<Item = (f64, f64)> + use<> {
        LEVELS.into_iter().zip(self.critical_values)
    }

    /// Reasons to doubt the result.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// The p-value cut to `[low, high]`, with a warning if that changed it.
pub(crate) fn cut_off(p_value: f64, low: f64, high: f64) -> (f64, Vec<Warning>) {
    let cut = p_value.clamp(low, high);
    (cut, Vec::from_iter((cut != p_value).then(|| Warning::p_value_bound(cut, p_value < low))))
}

/// The value at `x` of the line through two points.
pub(crate) fn interpolate(x: f64, (x0, y0): (f64, f64), (x1, y1): (f64, f64)) -> f64 {
    y0 + (y1 - y0) * (x - x0) / (x1 - x0)
}

/// Critical values, each with its level, for a summary.
pub(super) fn spelled(critical_values: impl Iterator<Item = (f64, f64)>) -> String {
    Vec::from_iter(critical_values.map(|(level, value)| format!("{value:.3} ({}%)", 100.0 * level)))
        .join(", ")
}

impl fmt::Display for TestResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n  null          {}", self.test, self.test.null_hypothesis())?;
        writeln!(f, "  statistic     {:.4}", self.statistic)?;
        writeln!(f, "  p-value       {}", fts_core::format::p_value(self.p_value))?;
        writeln!(f, "  critical      {}", spelled(self.critical_values()))?;
        write!(f, "  observations  {}", self.n)?;
        if let Some(lags) = self.lags {
            write!(f, "\n  lags          {lags}")?;
        }
        self.warnings.iter().try_for_each(|warning| write!(f, "\nWarning: {warning}"))
    }
}
