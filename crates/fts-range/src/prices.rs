use crate::{Error, Warning};
use fts_core::{check, moments};
use ndarray::{Array2, ArrayView2};
use std::f64::consts::LN_2;

/// Checked daily highs and lows, as logarithms.
#[derive(Debug, Clone, PartialEq)]
pub struct Prices {
    logs: Array2<f64>,
}

impl Prices {
    /// Takes prices, oldest first.
    ///
    /// # Errors
    /// There are none; the lengths differ; a price is not finite and positive; or a high is below
    /// its low.
    pub fn new(high: &[f64], low: &[f64]) -> Result<Self, Error> {
        check::min_len("high", high.len(), 1)?;
        check::same_len("low", low.len(), high.len())?;
        check::finite("high", high)?;
        check::finite("low", low)?;
        let mut inverted = (0..high.len()).filter(|&day| high[day] < low[day]);
        if let Some(index) = inverted.next() {
            let days = 1 + inverted.count();
            return Err(Error::HighBelowLow { index, high: high[index], low: low[index], days });
        }
        if let Some(index) = low.iter().position(|&low| low <= 0.0) {
            return Err(Error::NotPositive { index, low: low[index] });
        }
        let logs = Array2::from_shape_fn((high.len(), 2), |(day, k)| [high, low][k][day].ln());
        Ok(Self { logs })
    }

    /// The number of days.
    pub fn n(&self) -> usize {
        self.logs.nrows()
    }

    /// The logarithms of the high and the low, as two columns.
    pub fn logs(&self) -> ArrayView2<'_, f64> {
        self.logs.view()
    }

    /// Each day's `ln(high) - ln(low)`.
    pub fn range(&self) -> Vec<f64> {
        self.logs.rows().into_iter().map(|day| day[0] - day[1]).collect()
    }

    /// Parkinson's (1980) estimate of each day's volatility: the range over `sqrt(4 ln 2)`.
    pub fn daily_volatility(&self) -> Vec<f64> {
        self.range().iter().map(|range| range / (4.0 * LN_2).sqrt()).collect()
    }

    /// The root mean square of those. It is per day; multiply by `sqrt(252)` for a year.
    pub fn volatility(&self) -> f64 {
        moments::mean(&self.daily_volatility().iter().map(|sd| sd * sd).collect::<Vec<_>>()).sqrt()
    }

    /// The warning for days whose high equals their low, if there are any.
    pub(crate) fn zero_range(&self) -> Option<Warning> {
        let mut flat = (0..self.n()).filter(|&day| self.logs[[day, 0]] == self.logs[[day, 1]]);
        flat.next().map(|first| Warning::zero_range(1 + flat.count(), first))
    }
}
