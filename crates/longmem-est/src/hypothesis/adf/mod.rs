mod mackinnon;
mod regression;

use super::test_result::{cut_off, interpolate};
use crate::memory::diagnostics::Diagnosis;
use crate::sample::Sample;
use crate::season::season_setter;
use crate::{Deterministic, Error, PValues, Season, Test, TestResult};
use fts_core::check;
use regression::Regression;

/// The most lags. The cost beyond the one pass over the data is their cube.
const MAX_LAGS: usize = 1000;
/// The most lags when each order has its own sample, where the cost is their fourth power.
const MAX_LAGS_ON_OWN_SAMPLES: usize = 200;

/// How many lagged differences the ADF regression has.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LagChoice {
    /// This many.
    Fixed(usize),
    /// By Akaike's criterion, the default of statsmodels and arch.
    Aic,
    /// By Schwarz's criterion.
    #[default]
    Bic,
}

/// The rows on which lag orders are compared. The chosen order is always refitted on all it can use.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LagSample {
    /// The rows that the longest order can use.
    #[default]
    Common,
    /// All the rows that each order can use, as in Dvořáková (2014). The criteria then differ in
    /// their number of terms, so the choice depends on the units of the data.
    Longest,
}

/// The augmented Dickey-Fuller test of a unit root.
///
/// ```text
/// diff x_t = deterministic + rho x_{t-1} + sum over j = 1..=lags of g_j diff x_{t-j} + error
/// ```
///
/// The statistic is the t ratio of `rho`. The p-value is MacKinnon's (1994), and the critical values
/// his (2010), as in statsmodels. One pass of O(n lags) time serves every lag order, in O(n) memory.
///
/// A fractional series with `d < 1` is rejected in a long enough sample, stationary or not.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`deterministic`](Self::deterministic) | constant | |
/// | [`lags`](Self::lags) | by BIC | |
/// | [`max_lags`](Self::max_lags) | `ceil(12 (n / 100)^(1/4))`, at most `n / 4` | under `n / 2`, and up to 1,000 |
/// | [`lag_sample`](Self::lag_sample) | common | |
/// | [`p_values`](Self::p_values) | asymptotic | |
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Adf {
    deterministic: Deterministic,
    lag_choice: LagChoice,
    max_lags: Option<usize>,
    lag_sample: LagSample,
    p_values: PValues,
    season: Option<Season>,
}

impl From<usize> for LagChoice {
    fn from(lags: usize) -> Self {
        Self::Fixed(lags)
    }
}

impl Adf {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the deterministic terms.
    #[must_use]
    pub fn deterministic(self, deterministic: Deterministic) -> Self {
        Self { deterministic, ..self }
    }

    /// Sets the number of lags, or the criterion that chooses it.
    #[must_use]
    pub fn lags(self, lags: impl Into<LagChoice>) -> Self {
        Self { lag_choice: lags.into(), ..self }
    }

    /// Sets the most lags that the criterion considers.
    #[must_use]
    pub fn max_lags(self, max_lags: usize) -> Self {
        Self { max_lags: Some(max_lags), ..self }
    }

    /// Sets the rows on which the criterion compares orders.
    #[must_use]
    pub fn lag_sample(self, lag_sample: LagSample) -> Self {
        Self { lag_sample, ..self }
    }

    /// Sets where the p-value comes from.
    #[must_use]
    pub fn p_values(self, p_values: PValues) -> Self {
        Self { p_values, ..self }
    }

    season_setter!();

    /// Runs the test.
    ///
    /// # Errors
    /// `x` has fewer than 10 values, holds one that is not finite, or is constant or otherwise
    /// deterministic; there are too many lags; or the settings contradict each other.
    pub fn test(&self, x: &[f64]) -> Result<TestResult, Error> {
        let sample = self.sample(x)?;
        let mut result = self.test_sample(&sample)?;
        result.warnings.splice(0..0, Diagnosis::screen(&sample)?);
        Ok(result)
    }

    /// Removing the deterministic terms first changes no t ratio, and keeps a price level from
    /// swamping the cross-products.
    pub(super) fn sample(&self, x: &[f64]) -> Result<Sample, Error> {
        Sample::residuals(x, self.deterministic, self.season)
    }

    /// The test without the search for an outlier or a season, which costs as much again.
    pub(super) fn test_sample(&self, sample: &Sample) -> Result<TestResult, Error> {
        let Self { deterministic, lag_choice, lag_sample, p_values, .. } = *self;
        let max_lags = self.checked_max_lags(sample.len())?;
        let mut regression = Regression::new(&sample.values, deterministic.terms(), max_lags);
        let lags = self.choose_lags(&regression, sample.log_variance_scale())?;
        regression.shorten(lags);
        let (statistic, n) = (regression.t_ratio()?, regression.rows());
        let asymptotic = mackinnon::p_value(statistic, deterministic);
        let (p_value, warnings) = match p_values {
            PValues::Asymptotic => (asymptotic, Vec::new()),
            PValues::Tabulated => {
                let (low, high) = table_gap(deterministic)?;
                let in_gap = (low..high).contains(&statistic);
                cut_off(
                    if in_gap {
                        interpolate(statistic, (low, 0.2), (high, 0.8))
                    } else {
                        asymptotic
                    },
                    0.001,
                    0.999,
                )
            }
        };
        Ok(TestResult {
            test: Test::Adf { deterministic, lag_choice, max_lags, lag_sample, p_values },
            statistic,
            p_value,
            n,
            lags: Some(lags),
            critical_values: mackinnon::critical_values(n, deterministic),
            warnings,
        })
    }

    fn checked_max_lags(&self, n: usize) -> Result<usize, Error> {
        let limit =
            if self.lag_sample == LagSample::Common { MAX_LAGS } else { MAX_LAGS_ON_OWN_SAMPLES };
        // At least one degree of freedom must be left.
        let limit = limit.min((n - 3 - self.deterministic.terms()) / 2);
        let (argument, lags) = match (self.lag_choice, self.max_lags, self.lag_sample) {
            (LagChoice::Fixed(lags), None, LagSample::Common) => ("lags", lags),
            (LagChoice::Fixed(_), ..) => {
                return Err(Error::Unsupported {
                    reason: "`max_lags` and `lag_sample` do not apply to fixed lags",
                });
            }
            (_, Some(max_lags), _) => ("max_lags", max_lags),
            (_, None, _) => {
                return Ok(((12.0 * (n as f64 / 100.0).powf(0.25)).ceil() as usize)
                    .min(n / 4)
                    .min(limit));
            }
        };
        check::count(argument, lags, 0..=limit)?;
        Ok(lags)
    }

    fn choose_lags(
        &self,
        regression: &Regression<'_>,
        log_variance_scale: f64,
    ) -> Result<usize, Error> {
        let penalty: fn(f64) -> f64 = match self.lag_choice {
            LagChoice::Fixed(lags) => return Ok(lags),
            LagChoice::Aic => |_| 2.0,
            LagChoice::Bic => f64::ln,
        };
        let mut fits: Vec<(f64, usize)> = regression
            .residual_squares()?
            .into_iter()
            .map(|squares| (squares, regression.rows()))
            .collect();
        let mut units = 0.0;
        if self.lag_sample == LagSample::Longest {
            units = log_variance_scale + std::f64::consts::TAU.ln() + 1.0;
            let mut shorter = regression.clone();
            for (lags, fit) in fits.iter_mut().enumerate().rev() {
                shorter.shorten(lags);
                *fit = (shorter.residual_squares()?[lags], shorter.rows());
            }
        }
        let criterion = |lags: usize| {
            let (squares, rows) = (fits[lags].0, fits[lags].1 as f64);
            rows * ((squares / rows).ln() + units)
                + penalty(rows) * (lags + 1 + self.deterministic.terms()) as f64
        };
        Ok((0..fits.len())
            .fold(0, |best, lags| if criterion(lags) < criterion(best) { lags } else { best }))
    }
}

/// The 20% and 80% quantiles, between which MATLAB's table has no entry.
fn table_gap(deterministic: Deterministic) -> Result<(f64, f64), Error> {
    match deterministic {
        Deterministic::None => {
            Err(Error::Unsupported { reason: "tabulated p-values need a constant" })
        }
        Deterministic::Constant => Ok((-2.2174, -0.8634)),
        Deterministic::Trend => Ok((-2.7925, -1.5832)),
    }
}
