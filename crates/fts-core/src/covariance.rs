//! Autocovariances of the stationary fractional processes.

use special::Gamma;

/// The gamma function, accurate near its poles too.
pub fn gamma(x: f64) -> f64 {
    Gamma::gamma(x)
}

/// The logarithm of the gamma function, for positive `x`.
pub fn ln_gamma(x: f64) -> f64 {
    Gamma::ln_gamma(x).0
}

/// `E x_t y_{t-k}` for `k = 0, 1, ...`, where `x = (1-L)^(-d1) u` and `y = (1-L)^(-d2) u` share
/// shocks of unit variance. Both orders must be below 1/2.
///
/// With `d1 = d2` these are the autocovariances of fractional noise.
pub fn fractional_noise(d1: f64, d2: f64) -> impl Iterator<Item = f64> {
    let mut value = gamma(1.0 - d1 - d2) / (gamma(1.0 - d1) * gamma(1.0 - d2));
    (0_u64..).map(move |lag| {
        let (current, k) = (value, lag as f64);
        // A rounded k + d1 errs the same way at lag after lag; the second form does not drift.
        if lag < 4 {
            value *= (k + d1) / (k + 1.0 - d2);
        } else {
            value -= value * ((1.0 - d1 - d2) / (k + 1.0 - d2));
        }
        current
    })
}

/// The autocovariance of fractional Gaussian noise of unit variance, for `hurst` in `(0, 1)`.
///
/// The textbook second difference of `k^(2H) / 2` loses `2 log10 k` digits. Its binomial series
/// has terms of one sign, and loses none.
pub fn fgn(hurst: f64, lag: usize) -> f64 {
    let (power, k) = (2.0 * hurst, lag as f64);
    match lag {
        0 => 1.0,
        1 => ((power - 1.0) * std::f64::consts::LN_2).exp_m1(),
        _ => {
            let (mut term, mut sum, mut order) = (1.0, 0.0_f64, 0.0);
            loop {
                term *= (power - order) * (power - (order + 1.0))
                    / ((order + 1.0) * (order + 2.0) * k * k);
                sum += term;
                order += 2.0;
                // The next term is smaller by more than k^2.
                if !(term.abs() > 1e-17 * k * k * sum.abs()) {
                    return sum * k.powf(power);
                }
            }
        }
    }
}

/// [`fgn`] at the lags 0, 1 and so on, several times as fast and the same to rounding.
pub fn fgn_by_lag(hurst: f64) -> impl Iterator<Item = f64> {
    /// Past the first lags, a run of so many shares one power, whose binomial series gives the rest.
    const RUN: usize = 32;
    const FIRST: usize = 256;
    fn binomials<const N: usize>(power: f64) -> [f64; N] {
        let mut values = [1.0; N];
        (1..N).for_each(|k| values[k] = values[k - 1] * (power - (k - 1) as f64) / k as f64);
        values
    }
    let power = 2.0 * hurst;
    let (of_lag, of_offset) = (binomials::<9>(power), binomials::<15>(power - 2.0));
    let run = move |first: usize| {
        let middle = (first + RUN / 2) as f64;
        let (size, mut values) = (middle.powf(power) / (middle * middle), [0.0; RUN]);
        crate::simd::vectorize(
            #[inline(always)]
            || {
                for (value, offset) in values.iter_mut().zip(-(RUN as i32) / 2..) {
                    let (share, lag) = (f64::from(offset) / middle, middle + f64::from(offset));
                    let small = (lag * lag).recip();
                    let series =
                        of_lag[2] + small * (of_lag[4] + small * (of_lag[6] + small * of_lag[8]));
                    *value = size
                        * series
                        * of_offset.iter().rev().fold(0.0, |sum, term| sum * share + term);
                }
            },
        );
        values
    };
    (0..FIRST).map(move |lag| fgn(hurst, lag)).chain((FIRST..).step_by(RUN).flat_map(run))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fgn_matches_the_textbook_at_short_lags_and_the_power_law_at_long_ones() {
        for hurst in [0.01, 0.3, 0.5, 0.7, 0.999_999] {
            let level = |k: f64| k.abs().powf(2.0 * hurst) / 2.0;
            for lag in 0..20 {
                let k = lag as f64;
                let textbook = level(k + 1.0) - 2.0 * level(k) + level(k - 1.0);
                assert!((fgn(hurst, lag) - textbook).abs() < 1e-15 * (1.0 + k * k));
            }
            let law = hurst * (2.0 * hurst - 1.0) * 1e9_f64.powf(2.0 * hurst) / 1e18;
            assert!((fgn(hurst, 1_000_000_000) - law).abs() <= 1e-15 * law.abs());
        }
    }

    #[test]
    fn fgn_in_bulk_is_fgn_lag_by_lag() {
        for hurst in [0.001, 0.3, 0.5, 0.7, 0.999] {
            for (lag, value) in fgn_by_lag(hurst).take(20_000).enumerate() {
                assert!((value - fgn(hurst, lag)).abs() <= 2e-15 * value.abs(), "{hurst} {lag}");
            }
        }
    }

    #[test]
    fn fractional_noise_does_not_drift() {
        // Gamma(k + d) / Gamma(k + 1 - d) is k^(2d - 1) to within 1 / k^2.
        for d in [-0.4, 0.1, 0.49] {
            let law =
                gamma(1.0 - 2.0 * d) / (gamma(d) * gamma(1.0 - d)) * 2e6_f64.powf(2.0 * d - 1.0);
            assert!((fractional_noise(d, d).nth(2_000_000).unwrap() / law - 1.0).abs() < 1e-12);
        }
    }
}
