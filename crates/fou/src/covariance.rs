//! Second moments of the process, with unit scale and a step or a span of 1.

use fts_core::covariance::gamma;

/// The stationary variance at a drift of -1. At another it is this times `|alpha|^(-2H)`.
pub(crate) fn stationary_variance(hurst: f64) -> f64 {
    hurst * gamma(2.0 * hurst)
}

/// `A_H(1)` of equation 12, the mean of the pathwise integral of `Y dB`: half of `1F1(2H-1; 2H+1; c)`.
pub(crate) fn wick_correction(hurst: f64, c: f64) -> f64 {
    let power = 2.0 * hurst;
    if c < -40.0 {
        // The asymptotic series ends after two terms.
        return stationary_variance(hurst) * (-c).powf(1.0 - power) * (1.0 + (power - 1.0) / c);
    }
    // Kummer's transformation keeps the terms of one sign.
    let (top, factor) = if c < 0.0 { (2.0, c.exp()) } else { (power - 1.0, 1.0) };
    let mut term = factor / 2.0;
    let terms = (0..40 + 3 * c.abs().min(800.0) as u32).map(f64::from).map(|k| {
        let current = term;
        term *= (top + k) / (power + 1.0 + k) * c.abs() / (k + 1.0);
        current
    });
    terms.sum()
}

/// The autocovariances of `Y_j - exp(a) Y_(j-1)`, which is stationary whatever the start.
///
/// Each is the integral of `H (2H-1) |k + w|^(2H-2)` against `exp(a) sinh(a (1 - |w|)) / a` over
/// `|w| < 1`. Expanding the sinh leaves beta integrals, whose values hold for `H < 1/2` as well.
pub(crate) fn increments(hurst: f64, a: f64) -> impl Iterator<Item = f64> {
    let (power, count) = (2.0 * hurst, 12 + a.abs() as usize);
    // The sum over i of exp(a) a^(2i) / (x (x+1) ... (x + 2i - 1)), each term times f(i).
    let series = move |x: f64, f: &dyn Fn(f64) -> f64| {
        let mut term = a.exp();
        let terms = (0..count).map(|i| i as f64).map(|i| {
            let current = term * f(i);
            term *= a * a / ((x + 2.0 * i) * (x + 2.0 * i + 1.0));
            current
        });
        terms.sum::<f64>()
    };
    let far_half = |i: f64| {
        let mut binomial = 2_f64.powf(power - 2.0);
        let terms = (0..60).map(f64::from).map(|l| {
            let current = binomial / (2.0 * i + 2.0 + l);
            binomial *= (l + 2.0 - power) / (2.0 * (l + 1.0));
            current
        });
        terms.sum::<f64>()
    };
    let kernel = hurst * (power - 1.0);
    let near = [
        series(power + 1.0, &|_| 1.0),
        kernel * series(2.0, &|i| 1.0 / (2.0 * i + power) + far_half(i)),
    ];

    let mut binomial = kernel;
    let weights: [f64; 30] = std::array::from_fn(|j| {
        let (order, current) = ((2 * j) as f64, binomial);
        binomial *= (power - 2.0 - order) * (power - 3.0 - order) / ((order + 1.0) * (order + 2.0));
        2.0 * current * series(order + 3.0, &|_| 1.0) / ((order + 1.0) * (order + 2.0))
    });
    near.into_iter().chain((2_u64..).map(move |lag| {
        let (k, used) = (lag as f64, 1 + 29 / lag.ilog2() as usize);
        k.powf(power - 2.0)
            * weights[..used].iter().rev().fold(0.0, |sum, weight| sum / (k * k) + weight)
    }))
}

/// The covariance of the stationary `Y_0` with the increment of step `k`, for `a < 0` and `k >= 3`.
///
/// The kernel is a mixture of exponentials of rate `s`, for each of which the integrals over time are
/// elementary. The mixture is summed by the trapezoid rule in `ln s`.
pub(crate) fn start_with_increment(hurst: f64, a: f64, k: usize) -> f64 {
    const STEP: f64 = 0.25;
    let (power, lag) = (2.0 - 2.0 * hurst, (k - 1) as f64);
    // Below this the integrand is a pure power, and the rest of the sum is geometric.
    let (flat, mut s, mut sum) = (1e-14 * (-a).min(1.0 / lag), 45.0 / lag, 0.0);
    while s > 0.0 {
        let within = if s + a == 0.0 { 1.0 } else { (s + a).exp_m1() / (s + a) };
        let term = s.powf(power) * (-s * (lag + 1.0)).exp() * within / (s - a);
        if s < flat {
            sum -= term / (-STEP * power).exp_m1();
            break;
        }
        (sum, s) = (sum + term, s * (-STEP).exp());
    }
    sum * STEP * hurst * (2.0 * hurst - 1.0) / gamma(power)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn without_drift_the_increments_are_fgn() {
        for hurst in [0.05, 0.5, 0.93] {
            for (lag, value) in increments(hurst, 0.0).enumerate().take(70) {
                assert!((value - fts_core::covariance::fgn(hurst, lag)).abs() < 1e-15);
            }
        }
    }

    #[test]
    fn the_increments_add_up_to_the_stationary_process() {
        for (hurst, a) in [(0.1, -0.3), (0.5, -2.0), (0.8, -0.05), (0.7, -60.0), (0.3, -9.0)] {
            let weighted = |from: usize| -> f64 {
                increments(hurst, a)
                    .skip(from)
                    .take(2000)
                    .zip(0..)
                    .map(|(value, j)| value * (a * f64::from(j)).exp())
                    .sum()
            };
            let variance = (weighted(0) + a.exp() * weighted(1)) / -(2.0 * a).exp_m1();
            assert!(
                (variance / stationary_variance(hurst) * (-a).powf(2.0 * hurst) - 1.0).abs()
                    < 1e-12
            );
            assert!((start_with_increment(hurst, a, 7) - weighted(7)).abs() < 1e-12 * variance);
        }
    }

    #[test]
    fn the_two_forms_of_the_wick_correction_meet() {
        for hurst in [0.2, 0.5, 0.9] {
            let [series, asymptotic] = [-40.0, -40.0 - 1e-13].map(|c| wick_correction(hurst, c));
            assert!((series / asymptotic - 1.0).abs() < 1e-13);
        }
    }
}
