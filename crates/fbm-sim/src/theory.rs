//! Closed forms for shocks of unit variance. Equation numbers are those of Davidson and Hashimzade
//! (2007). Autocovariances are methods of [`Arfima`](crate::Arfima) and [`Fgn`](crate::Fgn).

use crate::plan::MAX_LEN;
use crate::{Error, ProcessType};
use fts_core::check;
use fts_core::covariance::{fractional_noise, gamma};
use std::f64::consts::PI;

/// The limit of the variance of `n^(-1/2-d) (x_1 + ... + x_n)` for fractional noise: `V(d)` of
/// equation 2.2 for type I, and `V*(d)` for type II.
///
/// # Errors
/// `d` is not strictly between -1/2 and 1/2.
pub fn partial_sum_variance(d: f64, process_type: ProcessType) -> Result<f64, Error> {
    check::between("d", d, -0.5, 0.5)?;
    let shared = (2.0 * d + 1.0) * gamma(1.0 + d);
    Ok(match process_type {
        ProcessType::I => gamma(1.0 - 2.0 * d) / (shared * gamma(1.0 - d)),
        ProcessType::II => 1.0 / (shared * gamma(1.0 + d)),
    })
}

/// `E x1_t x2_{t-k}` for `k` in `0..lags`, for type I fractional noises whose shocks have unit
/// covariance (Theorem 4.2). Swap the orders for the other direction.
///
/// # Errors
/// An order is not strictly between -1 and 1/2, or `lags` is above 2^27.
pub fn cross_covariances(d1: f64, d2: f64, lags: usize) -> Result<Vec<f64>, Error> {
    check::between("d1", d1, -1.0, 0.5)?;
    check::between("d2", d2, -1.0, 0.5)?;
    check::count("lags", lags, 0..=MAX_LEN)?;
    Ok(fractional_noise(d1, d2).take(lags).collect())
}

/// The mean of the integral of `X1 dX2` over `[0, 1]`, where the shocks of the two motions have
/// unit covariance (section 2).
///
/// # Errors
/// An order is not strictly between -1/2 and 1/2, or `d1 + d2` is not positive.
pub fn mean_stochastic_integral(d1: f64, d2: f64, process_type: ProcessType) -> Result<f64, Error> {
    check::between("d1", d1, -0.5, 0.5)?;
    check::between("d2", d2, -0.5, 0.5)?;
    let sum = d1 + d2;
    check::positive("d1 + d2", sum)?;
    let numerator = match process_type {
        ProcessType::I => gamma(1.0 - sum) * (PI * d2).sin() / PI,
        ProcessType::II => d2 / (gamma(1.0 + d1) * gamma(1.0 + d2)),
    };
    Ok(numerator / (sum * (1.0 + sum)))
}
