//! The spectrum of fractional Gaussian noise, and Whittle's likelihood with it.

use crate::Error;
use fts_core::periodogram::fourier_sums;
use std::f64::consts::PI;

/// Enough for rounding at half a cycle, where each term is a quarter of the last.
const TERMS: usize = 32;

/// Riemann's zeta function for `s > 1`, by Euler and Maclaurin's formula.
fn zeta(s: f64) -> f64 {
    const FIRST: f64 = 12.0;
    let head: f64 = (1..FIRST as u8).map(|k| f64::from(k).powf(-s)).sum();
    let (mut tail, mut rising) = (FIRST / (s - 1.0) + 0.5, s / FIRST);
    for (j, weight) in
        [1.0 / 12.0, -1.0 / 720.0, 1.0 / 30_240.0, -1.0 / 1_209_600.0, 1.0 / 47_900_160.0]
            .into_iter()
            .enumerate()
    {
        tail += weight * rising;
        rising *= (s + (2 * j + 1) as f64) * (s + (2 * j + 2) as f64) / (FIRST * FIRST);
    }
    head + tail * FIRST.powf(-s)
}

/// The sum over all whole `k` of `|f + k|^(-2H-1)`, for `f` in cycles. The spectrum is that times
/// `sin(pi f)^2`, up to a constant. The terms with `k` not 0 are expanded in powers of `f^2`.
fn aliased(hurst: f64) -> impl Fn(f64) -> f64 {
    let (s, mut binomial) = (2.0 * hurst + 1.0, 2.0);
    let coefficients: [f64; TERMS] = std::array::from_fn(|j| {
        let (order, current) = ((2 * j) as f64, binomial);
        binomial *= (s + order) * (s + order + 1.0) / ((order + 1.0) * (order + 2.0));
        current * zeta(s + order)
    });
    move |f| {
        f.powf(-s)
            + coefficients.iter().rev().fold(0.0, |sum, coefficient| sum * (f * f) + coefficient)
    }
}

pub(super) struct Whittle {
    n: f64,
    /// The periodogram over `sin(pi f)^2`.
    powers: Vec<f64>,
}

impl Whittle {
    pub(super) fn new(x: &[f64]) -> Result<Self, Error> {
        let (n, sums) = (x.len() as f64, fourier_sums(x, (x.len() - 1) / 2)?);
        let powers = sums
            .iter()
            .zip(1..)
            .map(|(sum, j)| sum.norm_sqr() / (PI * f64::from(j) / n).sin().powi(2) / n);
        Ok(Self { n, powers: powers.collect() })
    }

    /// The log-likelihood at the best variance, less a constant.
    pub(super) fn loglik(&self, hurst: f64) -> f64 {
        let (shape, count) = (aliased(hurst), self.powers.len() as f64);
        let (mut ratios, mut logs) = (0.0, 0.0);
        // Summed in blocks, or rounding would swamp the differences of a long series.
        for (block, powers) in self.powers.chunks(256).enumerate() {
            let shapes = (256 * block + 1..).map(|j| shape(j as f64 / self.n));
            let sums = powers.iter().zip(shapes).fold((0.0, 0.0), |sums, (power, shape)| {
                (sums.0 + power / shape, sums.1 + shape.ln())
            });
            (ratios, logs) = (ratios + sums.0, logs + sums.1);
        }
        -count * (ratios / count).ln() - logs
    }
}

/// The standard error from the expected information, for an estimate whose likelihood has no peak.
pub(super) fn asymptotic_se(hurst: f64, n: usize) -> f64 {
    const STEP: f64 = 1e-5;
    let (above, below, count) = (aliased(hurst + STEP), aliased(hurst - STEP), (n - 1) / 2);
    let slope =
        |j: usize| (above(j as f64 / n as f64) / below(j as f64 / n as f64)).ln() / (2.0 * STEP);
    let slopes: Vec<f64> = (1..=count).map(slope).collect();
    let mean = fts_core::moments::mean(&slopes);
    slopes.iter().map(|slope| (slope - mean).powi(2)).sum::<f64>().sqrt().recip()
}
