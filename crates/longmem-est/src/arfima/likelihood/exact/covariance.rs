//! The covariances of `z`, an ARFIMA(p, d, 0) process, with itself and with its noise `w = phi(L) z`.

use crate::Error;
use crate::arfima::model::dynamics::{Dynamics, recurse};
use fts_core::{check, covariance, linalg};
use ndarray::Array2;
use std::f64::consts::PI;

#[derive(Debug)]
pub(super) struct ArCovariances {
    /// `Cov(w_(t+k), z_t)`, from `k = 0`.
    pub(super) with_noise: Vec<f64>,
    /// `Cov(z_(t+k), z_t)` for `k = 0..=p`.
    pub(super) own: Vec<f64>,
}

impl ArCovariances {
    pub(super) fn new(p: usize, noise_len: usize) -> Result<Self, Error> {
        let len = if p == 0 { 0 } else { noise_len + 2 * p + 2 };
        Ok(Self { with_noise: check::zeros("x", len)?, own: Vec::new() })
    }

    pub(super) fn compute(&mut self, dynamics: &Dynamics) -> Option<()> {
        let (p, d, cross) = (dynamics.ar.len(), dynamics.d, &mut self.with_noise);
        // c(k) = gamma_w(k) + sum of phi_i c(k + i), which is stable from the far end inwards.
        cross
            .iter_mut()
            .rev()
            .zip(covariance::fractional_noise(d, d))
            .for_each(|(slot, value)| *slot = value);
        let last = cross.len() - 1;
        cross[..p].copy_from_slice(&far_covariances(dynamics, last));
        recurse(&dynamics.ar, cross, p);
        cross.reverse();

        // The Yule-Walker equations, with c on their right; a row for each unknown.
        let mut system = Array2::eye(p + 1);
        for (k, (phi, lag)) in
            (0..=p).flat_map(|k| dynamics.ar.iter().zip(1..).map(move |term| (k, term)))
        {
            system[[k.abs_diff(lag), k]] -= phi;
        }
        let right = ndarray::ArrayView2::from_shape((1, p + 1), &cross[..=p]).expect("one row");
        self.own = linalg::least_squares(system.view(), right)?.into_iter().collect();
        Some(())
    }
}

/// `c(last)`, `c(last - 1)` and so on, `p` in all. A run-in would need millions of lags beside a unit
/// root, so they come from
///
/// ```text
/// c(k) = sin(pi d) / pi * integral over s > 0 of exp(-s (k + d)) (1 - exp(-s))^(-2d) / phi(exp(-s)),
/// ```
///
/// by the trapezoid rule in `ln s`. The integrand's poles lie at least `pi / 2` off that axis.
fn far_covariances(dynamics: &Dynamics, last: usize) -> Vec<f64> {
    const STEP: f64 = 0.28;
    let (p, d) = (dynamics.ar.len(), dynamics.d);
    let phi = |x: f64| 1.0 - x * dynamics.ar.iter().rev().fold(0.0, |sum, phi| sum * x + phi);
    let slope: f64 = dynamics.ar.iter().zip(1..).map(|(phi, lag)| phi.abs() * f64::from(lag)).sum();
    // Below this the integrand is a pure power, and the rest of the sum is geometric.
    let flat = 1e-13 / (last as f64 + (slope / phi(1.0).abs()).min(1e16));
    let (mut s, mut sums) = (40.0 / ((last - p) as f64 + d), vec![0.0; p]);
    loop {
        let (gap, is_last) = (-(-s).exp_m1(), !(s > flat));
        let tail = if is_last { -1.0 / (-STEP * (1.0 - 2.0 * d)).exp_m1() } else { 1.0 };
        let weight = tail * s * gap.powf(-2.0 * d) / phi(1.0 - gap);
        let mut term = weight * (-s * ((last + 1 - p) as f64 + d)).exp();
        for sum in sums.iter_mut().rev() {
            *sum += term;
            term *= 1.0 - gap;
        }
        if is_last {
            return sums.iter().map(|sum| sum * STEP * (PI * d).sin() / PI).collect();
        }
        s *= (-STEP).exp();
    }
}
