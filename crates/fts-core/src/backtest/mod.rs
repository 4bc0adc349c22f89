//! Rolling-origin forecasts: the schedule, the rivals and the scores. Any model can be put to them.

mod rivals;
mod scores;

pub use rivals::Terms;
pub use scores::{BacktestModel, BacktestResult};

use crate::{Forecast, InputError, check};
use std::ops::Range;

/// The fewest values before the first origin. The rivals need them.
const FEWEST_KNOWN: usize = 30;
/// The most forecasts of one model.
const MOST_FORECASTS: usize = 2_000_000;

/// A test of forecasts on the end of a series, each made with no later data.
///
/// Of `n` rows, the origins know the first `n - origins`, and so on up to `n - 1`. A model is
/// estimated at the first origin, and again at every [`refit`](Self::refit)-th. Each forecast takes
/// in all the rows that its origin knows.
///
/// | Rival | Forecast |
/// |---|---|
/// | `last` | The last value |
/// | `last_season` | With a season, the last value at the target's place in it |
/// | `mean` | Least squares on the constant and any season, trend and regressors |
/// | `ar1` | That, plus the iterated forecast of an AR(1) of its residuals |
/// | `har` | The same from the means of the last 1, 5 and 22 residuals (Corsi 2009) |
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Backtest {
    origins: usize,
    horizon: usize,
    refit: Option<usize>,
}

impl Backtest {
    /// Forecasts one period ahead from each of the last so many rows.
    pub fn new(origins: usize) -> Self {
        Self { origins, horizon: 1, refit: None }
    }

    /// Scores each horizon up to this one.
    #[must_use]
    pub fn horizon(self, horizon: usize) -> Self {
        Self { horizon, ..self }
    }

    /// Estimates the model and its rivals again after so many origins.
    #[must_use]
    pub fn refit(self, refit: usize) -> Self {
        Self { refit: Some(refit), ..self }
    }
}

#[doc(hidden)]
impl Backtest {
    /// The longest horizon.
    pub fn ahead(&self) -> usize {
        self.horizon
    }

    /// The origins that share each estimate, for a model that needs `fewest` values. NaN is a gap.
    ///
    /// # Errors
    /// A setting is out of range for this series.
    pub fn spans(&self, x: &[f64], fewest: usize) -> Result<Vec<Range<usize>>, InputError> {
        let (n, fewest) = (x.len(), fewest.max(FEWEST_KNOWN));
        let most =
            n - (0..n).filter(|&row| !x[row].is_nan()).nth(fewest - 1).map_or(n, |row| row + 1);
        let allowed = format_args!("from 1 to {most}, which leaves {fewest} values to estimate on");
        check::parameter(
            "backtest",
            self.origins as f64,
            (1..=most).contains(&self.origins),
            allowed,
        )?;
        let allowed = format_args!("from 1 to the {} origins of the backtest", self.origins);
        check::parameter(
            "horizon",
            self.horizon as f64,
            (1..=self.origins).contains(&self.horizon),
            allowed,
        )?;
        check::count(
            "the origins times the horizon",
            self.origins.saturating_mul(self.horizon),
            1..=MOST_FORECASTS,
        )?;
        let refit = self.refit.unwrap_or(n);
        check::count("refit", refit, 1..=check::MAX_VALUES)?;
        Ok((n - self.origins..n).step_by(refit).map(|first| first..n.min(first + refit)).collect())
    }

    /// Scores a model's `forecasts`, one from each origin, beside the rivals'.
    ///
    /// # Errors
    /// As for [`spans`](Self::spans).
    pub fn score(
        &self,
        x: &[f64],
        terms: &Terms<'_>,
        forecasts: &[Forecast],
    ) -> Result<BacktestResult, InputError> {
        let rivals = rivals::forecasts(x, terms, &self.spans(x, 0)?, self.horizon)?;
        Ok(BacktestResult::new(x, forecasts, rivals, self.refit, !terms.regressors.is_empty()))
    }
}
