//! The variance of a profile about a polynomial, window by window.

use fts_core::detrend::Trend;
use fts_core::{moments, simd};

/// Short windows are detrended side by side, so that they use vector instructions too.
const LANES: usize = 8;
/// From this length a window fills the vectors alone.
const LONG: usize = 48;

/// The running sum of demeaned increments.
pub(crate) struct Profile {
    values: Vec<f64>,
    /// A variance no larger than this is rounding error.
    pub(crate) rounding: f64,
}

impl Profile {
    pub(crate) fn new(increments: &[f64]) -> Self {
        let (mean, mut sum) = (moments::mean(increments), 0.0);
        let values = Vec::from_iter(increments.iter().map(|value| {
            sum += value - mean;
            sum
        }));
        Self { rounding: (16.0 * f64::EPSILON * moments::largest(&values)).powi(2), values }
    }
}

/// Windows of one length, with the polynomials that are removed from each.
pub(crate) struct Windows {
    scale: usize,
    trend: Trend,
}

impl Windows {
    pub(crate) fn new(scale: usize, order: usize) -> Self {
        Self { scale, trend: Trend::new(scale, order) }
    }

    /// The mean squared residual of each window that is cut from the start and then, with
    /// `both_ends`, of as many that are cut from the end.
    pub(crate) fn variances(&self, profile: &Profile, both_ends: bool) -> Vec<f64> {
        let (x, scale) = (&profile.values, self.scale);
        let (each, spare) = (x.len() / scale, x.len() % scale);
        if both_ends && spare == 0 {
            return self.variances(profile, false).repeat(2);
        }
        let count = if both_ends { 2 * each } else { each };
        let start = |k: usize| if k < each { k * scale } else { spare + (k - each) * scale };
        if let ([line], LONG..) = (self.trend.basis(), scale) {
            let mut variances = Vec::with_capacity(count);
            simd::vectorize(
                #[inline(always)]
                || {
                    for k in 0..count {
                        let window = &x[start(k)..][..scale];
                        // More sums side by side hide the latency of each.
                        variances.push(if scale < 8 * LONG {
                            about_line::<LANES>(window, line)
                        } else {
                            about_line::<{ 4 * LANES }>(window, line)
                        });
                    }
                },
            );
            return variances;
        }
        let (mut variances, mut rows) =
            (Vec::with_capacity(count + LANES), vec![[0.0; LANES]; scale]);
        simd::vectorize(
            #[inline(always)]
            || {
                for first in (0..count).step_by(LANES) {
                    let windows: [&[f64]; LANES] =
                        std::array::from_fn(|i| &x[start((first + i).min(count - 1))..][..scale]);
                    variances.extend(self.detrend(windows, &mut rows));
                }
            },
        );
        variances.truncate(count);
        variances
    }

    #[inline(always)]
    fn detrend(&self, windows: [&[f64]; LANES], rows: &mut [[f64; LANES]]) -> [f64; LANES] {
        let (share, origins) = ((self.scale as f64).recip(), windows.map(|window| window[0]));
        let mut means = [0.0; LANES];
        for (t, row) in rows.iter_mut().enumerate() {
            *row = std::array::from_fn(|i| windows[i][t] - origins[i]);
            for i in 0..LANES {
                means[i] += row[i] * share;
            }
        }
        // The polynomials are orthogonal to the mean, so it can be left until the last pass.
        let mut squares = [0.0; LANES];
        for (degree, polynomial) in self.trend.basis().iter().enumerate() {
            let mut slopes = [0.0; LANES];
            for (row, weight) in rows.iter().zip(polynomial) {
                for i in 0..LANES {
                    slopes[i] += row[i] * weight;
                }
            }
            let is_last = degree + 1 == self.trend.basis().len();
            for (row, weight) in rows.iter_mut().zip(polynomial) {
                let left: [f64; LANES] = std::array::from_fn(|i| row[i] - slopes[i] * weight);
                match is_last {
                    true => (0..LANES).for_each(|i| squares[i] += (left[i] - means[i]).powi(2)),
                    false => *row = left,
                }
            }
        }
        squares.map(|sum| sum * share)
    }
}

/// The mean squared residual of one window about its line. `slope` is the orthonormal polynomial.
#[inline(always)]
fn about_line<const WIDTH: usize>(window: &[f64], slope: &[f64]) -> f64 {
    let ((rows, rest), (weights, last_weights)) =
        (window.as_chunks::<WIDTH>(), slope.as_chunks::<WIDTH>());
    let total = |sums: [f64; WIDTH]| {
        sums.as_chunks::<4>()
            .0
            .iter()
            .map(|four| (four[0] + four[2]) + (four[1] + four[3]))
            .sum::<f64>()
    };
    let (origin, share) = (window[0], (window.len() as f64).recip());
    let (mut sums, mut overlaps, mut squares) = ([0.0; WIDTH], [0.0; WIDTH], [0.0; WIDTH]);
    for (row, weights) in rows.iter().zip(weights) {
        for i in 0..WIDTH {
            sums[i] += row[i] - origin;
            overlaps[i] += (row[i] - origin) * weights[i];
        }
    }
    let (mut sum, mut overlap) = (total(sums), total(overlaps));
    for (value, weight) in rest.iter().zip(last_weights) {
        (sum, overlap) = (sum + (value - origin), overlap + (value - origin) * weight);
    }
    let square =
        |value: f64, weight: f64| (value - origin - sum * share - overlap * weight).powi(2);
    for (row, weights) in rows.iter().zip(weights) {
        for i in 0..WIDTH {
            squares[i] += square(row[i], weights[i]);
        }
    }
    let of_rest: f64 =
        rest.iter().zip(last_weights).map(|(value, weight)| square(*value, *weight)).sum();
    (total(squares) + of_rest) * share
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn variances_equal_those_of_each_window_detrended_alone() {
        let profile = Profile::new(&Vec::from_iter((0..903).map(|t| f64::from(t * t).sin())));
        for (scale, order) in
            (5..=103).chain([301, 400, 903]).flat_map(|scale| [(scale, 1), (scale, 3)])
        {
            let x = &profile.values;
            let windows = x.chunks_exact(scale).chain(x[903 % scale..].chunks_exact(scale));
            let fast = Windows::new(scale, order).variances(&profile, true);
            assert_eq!(fast.len(), 903 / scale * 2);
            for (window, fast) in windows.zip(fast) {
                let mut residuals = window.to_vec();
                Trend::new(scale, order).remove(&mut residuals);
                assert!(
                    (simd::dot(&residuals, &residuals) / scale as f64 - fast).abs()
                        < 1e-13 * (1.0 + fast)
                );
            }
        }
    }
}
