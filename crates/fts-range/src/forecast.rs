use crate::{Error, Interval};
use fcvar::Forecast;

const LEVEL: f64 = 0.95;

/// The forecast of one value.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Prediction {
    /// The middle of the predictive law.
    pub median: f64,
    /// The 95% prediction interval.
    pub interval: Interval,
}

/// Forecasts from the free FCVAR, for tomorrow and the days after.
#[derive(Debug, Clone, PartialEq)]
pub struct RangeForecast {
    logs: Forecast,
    high: Vec<Prediction>,
    low: Vec<Prediction>,
    range: Vec<Prediction>,
}

impl RangeForecast {
    pub(crate) fn new(logs: Forecast) -> Result<Self, Error> {
        let predict = |weights: [f64; 2], to_unit: fn(f64) -> f64| {
            let forecast = logs.combination(&weights)?;
            let prediction = |(&mean, interval): (&f64, &Interval)| {
                let [median, lower, upper] =
                    [mean, interval.lower(), interval.upper()].map(to_unit);
                let interval = Interval::new(lower, upper, LEVEL);
                upper
                    .is_finite()
                    .then_some(Prediction { median, interval })
                    .ok_or(fcvar::Error::Overflow)
            };
            forecast
                .mean()
                .iter()
                .zip(&forecast.intervals(LEVEL)?)
                .map(prediction)
                .collect::<Result<Vec<_>, _>>()
        };
        Ok(Self {
            high: predict([1.0, 0.0], f64::exp)?,
            low: predict([0.0, 1.0], f64::exp)?,
            range: predict([1.0, -1.0], |range| range.max(0.0))?,
            logs,
        })
    }

    /// The high, as a price.
    pub fn high(&self) -> &[Prediction] {
        &self.high
    }

    /// The low, as a price.
    pub fn low(&self) -> &[Prediction] {
        &self.low
    }

    /// The range, `ln(high) - ln(low)`, cut at 0.
    pub fn range(&self) -> &[Prediction] {
        &self.range
    }

    /// The joint forecast of the two logarithms, for other levels or combinations.
    pub fn logs(&self) -> &Forecast {
        &self.logs
    }
}
