//! The product of Bessel functions in the m.g.f., for `Re z >= 0`:
//!
//! ```text
//! R = pi I_H(z) I_(1-H)(z) / (2 z sin(pi H)) = 0F1(; 1+H; z^2/4) 0F1(; 2-H; z^2/4) / (4 H (1-H))
//! ```
//!
//! No crate offers complex arguments with real orders, and the power series cancels near the imaginary axis.

use crate::Complex64;
use fts_core::covariance::gamma;
use std::f64::consts::PI;

/// From here the asymptotic series reaches rounding.
const FAR: f64 = 18.0;
const DEPTH: usize = 58;

#[derive(Debug, Clone)]
struct Order {
    nu: f64,
    /// The coefficients of the recurrence and of the normalising sum, at each depth.
    steps: [(f64, f64); DEPTH],
    gamma: f64,
}

impl Order {
    fn new(nu: f64) -> Self {
        let step = |k: f64| {
            (1.0 / ((nu + k + 1.0) * (nu + k + 2.0)), (2.0 * nu + k) / ((k + 1.0) * (nu + k)))
        };
        Self { nu, steps: std::array::from_fn(|k| step(k as f64)), gamma: gamma(nu + 1.0) }
    }

    /// `exp(-z) 0F1(; nu+1; z^2/4)` and the same at `nu + 2`.
    fn scaled(&self, z: Complex64, size: f64, decay: Complex64) -> [Complex64; 2] {
        if size > FAR {
            let factor = self.gamma * (z / 2.0).powf(-self.nu - 0.5) / (4.0 * PI).sqrt();
            let [own, next] = [self.nu, self.nu + 1.0].map(|nu| hankel(nu, z, decay));
            return [factor * own, factor * next * (2.0 * (self.nu + 1.0)) / z];
        }
        // Miller's backward recurrence, normalised by Gegenbauer's expansion of exp(z).
        let (half, square) = (z / 2.0, z * z / 4.0);
        let (mut value, mut next, mut sum) = (Complex64::ONE, Complex64::ONE, Complex64::ONE);
        for &(recurrence, weight) in self.steps[..20 + (2.0 * size) as usize].iter().rev() {
            (value, next) = (value + square * recurrence * next, value);
            sum = value + half * weight * sum;
        }
        [value / sum, next / sum]
    }
}

/// `sqrt(2 pi z) exp(-z) I_nu(z)` for large `z`, given `exp(-2z)`.
fn hankel(nu: f64, z: Complex64, decay: Complex64) -> Complex64 {
    let (inverse, mut term, mut sums) =
        (z.inv() / 8.0, Complex64::ONE, [Complex64::ONE, Complex64::ZERO]);
    for k in 1..2 * FAR as usize {
        term *= inverse * ((4.0 * nu * nu - ((2 * k - 1) as f64).powi(2)) / k as f64);
        sums[k % 2] += term;
        if term.norm_sqr() < 1e-34 {
            break;
        }
    }
    sums[0] - sums[1]
        + Complex64::cis(z.im.signum() * PI * (nu + 0.5)) * decay * (sums[0] + sums[1])
}

#[derive(Debug, Clone)]
pub(super) struct BesselProduct([Order; 2]);

impl BesselProduct {
    pub(super) fn new(hurst: f64) -> Self {
        Self([hurst, 1.0 - hurst].map(Order::new))
    }

    /// `R` and its derivative in `z^2`, both times `decay = exp(-2z)`.
    pub(super) fn scaled(&self, z: Complex64, decay: Complex64) -> (Complex64, Complex64) {
        let ([first, second], size) = (&self.0, z.norm());
        let ([f, f_next], [g, g_next]) =
            (first.scaled(z, size, decay), second.scaled(z, size, decay));
        let constant = 1.0 / (4.0 * first.nu * second.nu);
        (
            f * g * constant,
            (f_next * g / (first.nu + 1.0) + f * g_next / (second.nu + 1.0)) * (constant / 4.0),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_half_gives_the_hyperbolic_sine_and_the_two_methods_meet() {
        for angle in [0.0, 0.4, -1.0, 1.5, PI / 2.0, -PI / 2.0] {
            for size in [0.3, 2.0, 7.0, 17.9, 18.1, 300.0] {
                let z = Complex64::from_polar(size, angle);
                let decay = (-2.0 * z).exp();
                let exact = ((1.0 - decay) / (2.0 * z)).powi(2);
                assert!(
                    (BesselProduct::new(0.5).scaled(z, decay).0 - exact).norm()
                        < 2e-14 / (size * size)
                );
            }
            for nu in [0.001, 0.3, 0.999] {
                let z = Complex64::from_polar(FAR, angle);
                let [near, far] =
                    [FAR, FAR + 1.0].map(|size| Order::new(nu).scaled(z, size, (-2.0 * z).exp()));
                assert!((0..2).all(|k| (near[k] - far[k]).norm() < 2e-14 * FAR.powf(-nu - 0.5)));
            }
        }
    }
}
