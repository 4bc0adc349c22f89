use crate::{Error, Model};
use fts_core::{Interval, check};
use ndarray::{Array2, Array3, ArrayView2, ArrayView3, Axis};

/// Forecasts from the whole history. Row `h` is for `h + 1` periods ahead.
///
/// The errors take the parameters as known, and the intervals take the errors as Gaussian.
#[derive(Debug, Clone, PartialEq)]
pub struct Forecast {
    mean: Array2<f64>,
    covariances: Array3<f64>,
}

impl Model {
    /// Forecasts the `horizon` rows after `history`, which need not be the sample that was fitted.
    ///
    /// # Errors
    /// `horizon` is 0 or too long to allocate, or as for [`extend`](Self::extend).
    pub fn forecast(
        &self,
        history: ArrayView2<'_, f64>,
        horizon: usize,
    ) -> Result<Forecast, Error> {
        check::count("horizon", horizon, 1..=check::MAX_VALUES)?;
        let mut covariances = self.orthogonal_impulse_responses(horizon - 1)?;
        let mut total = Array2::zeros(self.omega.dim());
        for mut response in covariances.outer_iter_mut() {
            total += &response.dot(&response.t());
            response.assign(&total);
        }
        if total.iter().any(|value| !value.is_finite()) {
            return Err(Error::Overflow);
        }
        Ok(Forecast {
            mean: self.extend(history, Array2::zeros((horizon, self.series())).view())?,
            covariances,
        })
    }
}

impl Forecast {
    /// The forecasts, with a column per series.
    pub fn mean(&self) -> ArrayView2<'_, f64> {
        self.mean.view()
    }

    /// The standard errors of the forecasts.
    pub fn se(&self) -> Array2<f64> {
        Array2::from_shape_fn(self.mean.dim(), |(h, k)| self.covariances[[h, k, k]].sqrt())
    }

    /// The covariance matrix of the errors at each horizon, at `[h, i, j]`.
    pub fn covariances(&self) -> ArrayView3<'_, f64> {
        self.covariances.view()
    }

    /// The prediction intervals.
    ///
    /// # Errors
    /// `confidence` is not strictly between 0 and 1.
    pub fn intervals(&self, confidence: f64) -> Result<Array2<Interval>, Error> {
        check::between("confidence", confidence, 0.0, 1.0)?;
        let se = self.se();
        Ok(Array2::from_shape_fn(se.dim(), |at| {
            Interval::normal(self.mean[at], se[at], confidence)
        }))
    }

    /// The forecast of one weighted sum of the series, such as a spread.
    ///
    /// # Errors
    /// There is not one finite weight per series, or the result overflows.
    pub fn combination(&self, weights: &[f64]) -> Result<Self, Error> {
        check::same_len("weights", weights.len(), self.mean.ncols())?;
        check::finite("weights", weights)?;
        let weights = ndarray::aview1(weights);
        let variance = |(h, _, _)| {
            // Rounding may leave it below zero. Unlike `max`, `clamp` keeps the NaN of an overflow.
            self.covariances
                .index_axis(Axis(0), h)
                .dot(&weights)
                .dot(&weights)
                .clamp(0.0, f64::INFINITY)
        };
        let covariances = Array3::from_shape_fn((self.mean.nrows(), 1, 1), variance);
        let mean = self.mean.dot(&weights).insert_axis(Axis(1));
        let is_finite = mean.iter().chain(&covariances).all(|value| value.is_finite());
        is_finite.then_some(Self { mean, covariances }).ok_or(Error::Overflow)
    }
}
