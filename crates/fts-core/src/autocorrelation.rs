//! Sample autocovariances, and the statistics built on them.

use crate::fft::{RealFft, smooth_len};
use crate::{InputError, check, simd};

/// From this many lags on, an FFT is faster than the sums.
const FFT_FROM: usize = 200;
/// Products are summed in pieces that stay in the nearest cache while every lag reads them.
const PIECE: usize = 2048;

/// `sum over t >= from of x_t x_{t-k}` for `k = 0..=lags`, leaving out terms before the start.
pub fn lagged_products(x: &[f64], from: usize, lags: usize) -> Vec<f64> {
    let mut sums = vec![0.0; lags + 1];
    for start in (from..x.len()).step_by(PIECE) {
        let end = x.len().min(start + PIECE);
        for (lag, sum) in sums.iter_mut().enumerate().take(end) {
            let first = start.max(lag);
            *sum += simd::dot(&x[first..end], &x[first - lag..]);
        }
    }
    sums
}

/// The autocovariances about zero at lags `0..=lags`, with divisor n.
///
/// # Errors
/// `lags` is not below the length, or the transform cannot be allocated.
pub fn autocovariances(centred: &[f64], lags: usize) -> Result<Vec<f64>, InputError> {
    let n = centred.len();
    check::min_len("x", n, 1)?;
    check::count("lags", lags, 0..=n - 1)?;
    if lags < FFT_FROM {
        return Ok(lagged_products(centred, 0, lags)
            .into_iter()
            .map(|sum| sum / n as f64)
            .collect());
    }
    check::room("x", 6 * (n + lags))?;
    let mut fft = RealFft::new(smooth_len("x", n + lags)?)?;
    fft.forward(centred).iter_mut().for_each(|value| *value = value.norm_sqr().into());
    let divisor = fft.size() as f64 * n as f64;
    Ok(fft.inverse()[..=lags].iter().map(|sum| sum / divisor).collect())
}

/// The running sums of `values`.
pub fn partial_sums(values: &[f64]) -> Vec<f64> {
    let mut sum = 0.0;
    Vec::from_iter(values.iter().map(|value| {
        sum += value;
        sum
    }))
}

/// The long-run variance about zero, with the Bartlett weights `1 - k / (lags + 1)`, from the
/// [`partial_sums`] of a series.
///
/// Two values `k` apart share `lags + 1 - k` windows of `lags + 1` rows. So this is the sum of the
/// squared totals of all windows that touch the series, and costs the same at any number of lags.
///
/// # Errors
/// `lags` is not below the length.
pub fn long_run_variance(sums: &[f64], lags: usize) -> Result<f64, InputError> {
    let (n, width) = (sums.len(), lags.saturating_add(1));
    check::min_len("x", n, 1)?;
    check::count("lags", lags, 0..=n - 1)?;
    let first = simd::dot(&sums[..width], &sums[..width]);
    let last: f64 = sums[n - width..].iter().map(|sum| (sums[n - 1] - sum).powi(2)).sum();
    let (mut totals, mut inner) = ([0.0; 512], 0.0);
    for (ends, starts) in sums[width..].chunks(512).zip(sums.chunks(512)) {
        let (totals, pairs) = (&mut totals[..ends.len()], ends.iter().zip(starts));
        totals.iter_mut().zip(pairs).for_each(|(total, (end, start))| *total = end - start);
        inner += simd::dot(totals, totals);
    }
    Ok((first + inner + last) / (n as f64 * width as f64))
}

/// Box and Pierce's statistic, from the autocorrelations at lags 1 and up of `n` values.
pub fn box_pierce(correlations: &[f64], n: usize) -> f64 {
    n as f64 * simd::dot(correlations, correlations)
}

/// Ljung and Box's statistic, from the autocorrelations at lags 1 and up of `n` values.
pub fn ljung_box(correlations: &[f64], n: usize) -> f64 {
    let n = n as f64;
    n * (n + 2.0)
        * correlations.iter().zip(1..).map(|(r, lag)| r * r / (n - f64::from(lag))).sum::<f64>()
}

/// One step of the Durbin-Levinson recursion, on prediction coefficients that run from the oldest
/// value to the newest. The first slot is new, and takes the partial autocorrelation.
pub fn extend_predictor(predictor: &mut [f64], partial: f64) {
    let Some((oldest, rest)) = predictor.split_first_mut() else { return };
    *oldest = partial;
    let half = rest.len() / 2;
    if rest.len() % 2 == 1 {
        rest[half] -= partial * rest[half];
    }
    let (front, back) = rest.split_at_mut(half);
    simd::vectorize(
        #[inline(always)]
        || {
            for (a, b) in front.iter_mut().zip(back.iter_mut().rev()) {
                (*a, *b) = (*a - partial * *b, *b - partial * *a);
            }
        },
    );
}

/// For each lag of `autocovariances`, the partial autocorrelation (0 at lag 0) and the variance of
/// the prediction error. The list ends early where rounding leaves no variance.
pub fn durbin_levinson(autocovariances: &[f64]) -> Vec<(f64, f64)> {
    let len = autocovariances.len();
    let (mut steps, mut predictor) = (Vec::with_capacity(len), vec![0.0; len]);
    let mut variance = autocovariances.first().copied().unwrap_or(0.0);
    for lag in 0..len {
        let mut partial = 0.0;
        if lag > 0 {
            let predicted = simd::dot(&predictor[len - (lag - 1)..], &autocovariances[1..]);
            partial = (autocovariances[lag] - predicted) / variance;
            variance *= (1.0 - partial) * (1.0 + partial);
        }
        if !(variance > 0.0) {
            break;
        }
        extend_predictor(&mut predictor[len - lag..], partial);
        steps.push((partial, variance));
    }
    steps
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_long_run_variance_is_the_weighted_sum_of_autocovariances() {
        let x: Vec<f64> = (0..1500).map(|t| 0.3 + f64::from(t).powf(1.3).sin()).collect();
        for (n, lags) in [(1, 0), (9, 8), (1500, 0), (1500, 7), (1500, 700), (1500, 1499)] {
            let gamma = autocovariances(&x[..n], lags).unwrap();
            let weighted = (1..=lags).map(|k| (1.0 - k as f64 / (lags + 1) as f64) * gamma[k]);
            let found = long_run_variance(&partial_sums(&x[..n]), lags).unwrap();
            assert!((found / (gamma[0] + 2.0 * weighted.sum::<f64>()) - 1.0).abs() < 1e-12);
        }
    }

    #[test]
    fn both_routes_match_the_definition() {
        let x: Vec<f64> = (0..5000).map(|t| f64::from(t).powf(1.3).sin()).collect();
        for (n, lags) in [(1, 0), (9, 8), (5000, FFT_FROM - 1), (5000, FFT_FROM), (300, 299)] {
            for (lag, value) in autocovariances(&x[..n], lags).unwrap().into_iter().enumerate() {
                let exact = (lag..n).map(|t| x[t] * x[t - lag]).sum::<f64>() / n as f64;
                assert!((value - exact).abs() < 1e-14);
            }
        }
    }
}
