//! The likelihood's statistics `U` and `V` from a sampled path, with a step and a scale of 1.
//!
//! The obvious rule, an Ito sum with the kernel at midpoints, keeps its bias however fine the grid.

use crate::{Error, toeplitz};
use fts_core::covariance::{fgn, gamma};
use fts_core::fft::{RealFft, smooth_len};
use fts_core::simd;
use std::fmt;

/// How the continuous-time statistics are computed on a grid. Either errs in the cdf by about
/// `0.15 |alpha span|^1.5 / n`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// [`Whitening`](Self::Whitening) for `H` below 0.3, and otherwise [`Kernel`](Self::Kernel).
    #[default]
    Auto,
    /// The fundamental martingale with its kernel averaged over each step, and `U` from the closed
    /// form of the score. It costs one convolution, and converges slowly for small `H`.
    Kernel,
    /// Generalised least squares of the increments on the levels. It costs some five convolutions,
    /// and its MLE does not need `sigma`.
    Whitening,
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Auto => "auto",
            Self::Kernel => "kernel",
            Self::Whitening => "whitening",
        })
    }
}

/// The increments of `t^power` over the steps. Subtracting the powers would cancel.
fn power_steps(power: f64, n: usize) -> Vec<f64> {
    let step = |j: usize| {
        // About the middle of the step the series has only even terms, and soon needs just three.
        let (middle, p) = (j as f64 + 0.5, power);
        let small = 1.0 / (middle * middle);
        let second = (p - 1.0) * (p - 2.0) / 24.0 * small;
        match j {
            0 => 1.0,
            1..200 => (j as f64).powf(p) * (p * (1.0 / j as f64).ln_1p()).exp_m1(),
            _ => {
                p * middle.powf(p - 1.0)
                    * (1.0 + second * (1.0 + (p - 3.0) * (p - 4.0) / 80.0 * small))
            }
        }
    };
    (0..n).map(step).collect()
}

pub(super) fn by_kernel(y: &[f64], hurst: f64) -> Result<[f64; 2], Error> {
    let n = y.len() - 1;
    let kappa = 2.0 * hurst * gamma(1.5 - hurst) * gamma(hurst + 0.5);
    let eta = 2.0 * hurst * gamma(3.0 - 2.0 * hurst) * gamma(hurst + 0.5) / gamma(1.5 - hurst);
    let mut weights = power_steps(1.5 - hurst, n);
    let mut fft = RealFft::new(smooth_len("path", 2 * n)?)?;
    let scale = 1.0 / (kappa * (1.5 - hurst).powi(2) * fft.size() as f64);
    let gains = fft.forward(&weights).to_vec();
    weights
        .iter_mut()
        .zip(y.windows(2))
        .for_each(|(weight, pair)| *weight *= (pair[1] - pair[0]) * scale);
    fft.forward(&weights).iter_mut().zip(&gains).for_each(|(value, gain)| *value *= gain);

    // Z of equation 28, and J, the integral of dZ over the rate of the martingale's variance.
    let (mut z, mut j, mut v) = (0.0, 0.0, 0.0);
    for (&next_z, variance) in fft.inverse().iter().zip(power_steps(2.0 - 2.0 * hurst, n)) {
        let rate = eta / variance;
        let next_j = j + rate * (next_z - z);
        let q = y[0] + (rate * (z + next_z) + j + next_j) / 4.0;
        (z, j, v) = (next_z, next_j, v + q * q / rate);
    }
    Ok([(z * j - n as f64) / 2.0 + y[0] * z, v])
}

pub(super) fn by_whitening(y: &[f64], hurst: f64) -> Result<[f64; 2], Error> {
    // The MLE is then off by about this share of its standard error.
    const TOLERANCE: f64 = 1e-6;
    let solved =
        toeplitz::solve((0..).map(|lag| fgn(hurst, lag)), hurst, &y[..y.len() - 1], TOLERANCE)?;
    let u =
        solved.iter().zip(y.windows(2)).map(|(weight, pair)| weight * (pair[1] - pair[0])).sum();
    Ok([u, simd::dot(&solved, y)])
}
