use crate::{InputError, Interval, check};

/// The best linear forecasts from the finite past, for 1, 2 and more periods ahead.
///
/// The errors take the parameters as known, and the intervals take the errors as Gaussian.
#[derive(Debug, Clone, PartialEq)]
pub struct Forecast {
    mean: Vec<f64>,
    se: Vec<f64>,
}

impl Forecast {
    /// The most periods ahead.
    pub const MAX_HORIZON: usize = 10_000;

    /// The forecasts with these means and standard errors.
    #[doc(hidden)]
    pub fn new(mean: Vec<f64>, se: Vec<f64>) -> Self {
        Self { mean, se }
    }

    /// The forecasts.
    pub fn mean(&self) -> &[f64] {
        &self.mean
    }

    /// The standard errors of the forecasts.
    pub fn se(&self) -> &[f64] {
        &self.se
    }

    /// The prediction intervals.
    ///
    /// # Errors
    /// `confidence` is not strictly between 0 and 1.
    pub fn intervals(&self, confidence: f64) -> Result<Vec<Interval>, InputError> {
        check::between("confidence", confidence, 0.0, 1.0)?;
        let interval = |(&mean, &se)| Interval::normal(mean, se, confidence);
        Ok(self.mean.iter().zip(&self.se).map(interval).collect())
    }

    /// For a series of logarithms, the expected values on the original scale: `exp(mean + se^2 / 2)`.
    /// The medians and the ends of the intervals are plain exponentials.
    pub fn exp_mean(&self) -> Vec<f64> {
        self.mean.iter().zip(&self.se).map(|(mean, se)| (mean + se * se / 2.0).exp()).collect()
    }

    /// The standard errors of the [`exp_mean`](Self::exp_mean), which are those of a lognormal law.
    pub fn exp_se(&self) -> Vec<f64> {
        let spreads = self.se.iter().map(|se| (se * se).exp_m1().sqrt());
        self.exp_mean().into_iter().zip(spreads).map(|(mean, spread)| mean * spread).collect()
    }
}
