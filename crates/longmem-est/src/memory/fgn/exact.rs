//! The exact likelihood of fractional Gaussian noise, by the Durbin-Levinson recursion.

use fts_core::autocorrelation::extend_predictor;
use fts_core::{covariance, simd};

/// The log-likelihood at the best mean and variance, less a constant.
pub(super) fn loglik(x: &[f64], hurst: f64) -> Option<f64> {
    let n = x.len();
    let covariances: Vec<f64> = (0..=n).map(|lag| covariance::fgn(hurst, lag)).collect();
    let mut predictor = vec![0.0; n];
    // The prediction error of a series of ones, and the sums of products of the two series' errors.
    let (mut variance, mut of_ones, mut log_determinant, mut sums) = (1.0, 1.0, 0.0, [0.0; 3]);
    for t in 0..n {
        let error = x[t] - simd::dot(&predictor[n - t..], x);
        for (sum, product) in
            sums.iter_mut().zip([error * error, error * of_ones, of_ones * of_ones])
        {
            *sum += product / variance;
        }
        log_determinant += f64::ln(variance);
        let partial =
            (covariances[t + 1] - simd::dot(&predictor[n - t..], &covariances[1..])) / variance;
        extend_predictor(&mut predictor[n - t - 1..], partial);
        variance *= (1.0 - partial) * (1.0 + partial);
        of_ones *= 1.0 - partial;
    }
    let squares = sums[0] - sums[1] * sums[1] / sums[2];
    Some(-(n as f64 * (squares / n as f64).ln() + log_determinant) / 2.0)
        .filter(|loglik| loglik.is_finite())
}
