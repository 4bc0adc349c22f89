//! `P(W > 0)` for a Gaussian quadratic form `W`, with full relative accuracy in either tail.
//!
//! The m.g.f. of `W` has only real singularities. Its inversion integral is taken along a hyperbola
//! through the saddle point, where the integrand neither oscillates nor cancels, by the trapezoid rule.

use crate::Complex64;
use std::f64::consts::{FRAC_PI_8, PI, TAU};

/// The step along the hyperbola, for an error of about `exp(-2 pi (pi / 8) / STEP)`.
const STEP: f64 = 0.075;
const MAX_NODES: usize = 4000;
const MAX_STEPS: usize = 2000;
/// Below this logarithm a probability is zero in floating point.
const UNDERFLOW: f64 = -760.0;

/// An m.g.f. at one point: `exp(smooth) / sqrt(determinant)`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Value {
    pub(super) smooth: Complex64,
    /// The determinant's phase turns slowly, and is followed from point to point.
    pub(super) determinant: Complex64,
    /// The derivative of the m.g.f.'s logarithm in the estimator's value, over the argument.
    pub(super) density: Complex64,
}

impl Value {
    fn log_modulus(&self) -> f64 {
        self.smooth.re - self.determinant.norm().ln() / 2.0
    }
}

/// Continues the logarithm of an m.g.f. along a path that leaves the real axis.
#[derive(Debug, Default)]
pub(super) struct Branch(Option<f64>);

impl Branch {
    pub(super) fn log(&mut self, value: &Value) -> Complex64 {
        let (size, angle) = value.determinant.to_polar();
        // At the first point the whole logarithm is nearly real.
        let near = self.0.unwrap_or(2.0 * value.smooth.im);
        let angle = angle + TAU * ((near - angle) / TAU).round();
        self.0 = Some(angle);
        value.smooth - Complex64::new(size.ln(), angle) / 2.0
    }
}

/// A distance from the real point `s` within which the m.g.f. has no singularity, and the second
/// derivative of its logarithm there, which is `height`.
///
/// The modulus at `s + ih` is lower by the product of `(1 + h^2 / r^2)^(-1/4)` over the distances `r`
/// of all singularities, which bounds the nearest.
pub(super) fn clearance(
    mgf: &dyn Fn(Complex64) -> Value,
    s: f64,
    height: f64,
    guess: f64,
) -> Option<(f64, f64)> {
    let mut h = guess / 8.0;
    for _ in 0..MAX_STEPS {
        let drop = height - mgf(Complex64::new(s, h)).log_modulus();
        if (1e-4..0.05).contains(&drop) {
            return Some((h / (4.0 * drop).exp_m1().sqrt(), 2.0 * drop / (h * h)));
        }
        h *= if drop.is_nan() { 1e-3 } else { (0.004 / drop.max(1e-9)).sqrt().max(1e-3) };
    }
    None
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Tails {
    /// `P(W > 0)`, which is the estimator's cdf.
    pub(super) cdf: f64,
    pub(super) sf: f64,
    pub(super) pdf: f64,
}

impl Tails {
    /// From the smaller tail, which is the cdf if `side` is positive.
    pub(super) fn from_smaller(side: f64, tail: f64, pdf: f64) -> Self {
        let (tail, pdf) = (tail.clamp(0.0, 1.0), pdf.max(0.0));
        if side > 0.0 {
            Self { cdf: tail, sf: 1.0 - tail, pdf }
        } else {
            Self { cdf: 1.0 - tail, sf: tail, pdf }
        }
    }
}

/// `constant` is that of the form. The contour leans to the side where its factor decays.
pub(super) fn invert(mgf: &dyn Fn(Complex64) -> Value, constant: f64) -> Option<Tails> {
    let log_mgf = |s: f64| mgf(s.into()).log_modulus();
    let (mut reach, _) = clearance(mgf, 0.0, 0.0, 1.0)?;
    // The mean of W tells which tail is the smaller.
    let side = if log_mgf(reach / 8.0) < log_mgf(-reach / 8.0) { 1.0 } else { -1.0 };

    // Newton's method for the minimum of mgf(s) / |s|, in steps that cannot pass a singularity.
    let (mut s, mut saddle) = (side * reach / 2.0, None);
    for _ in 0..MAX_STEPS {
        let height = log_mgf(s);
        if height < UNDERFLOW {
            return Some(Tails::from_smaller(side, 0.0, 0.0));
        }
        let bend;
        (reach, bend) = clearance(mgf, s, height, reach)?;
        let slope = (log_mgf(s + reach / 8.0) - log_mgf(s - reach / 8.0)) / (reach / 4.0) - 1.0 / s;
        let width = (bend + 1.0 / (s * s)).sqrt().recip();
        if (slope * width).abs() < 0.3 {
            saddle = Some((height, width));
            break;
        }
        s += side * (-side * slope * width * width).clamp(-0.8 * reach.min(s.abs()), 0.8 * reach);
    }
    let (height, width) = saddle?;

    let (sin, cos) = FRAC_PI_8.sin_cos();
    let (lean, radius) = (if constant < 0.0 { sin } else { -sin }, 1.3 * width);
    let (mut branch, mut tail, mut pdf) = (Branch::default(), 0.0, 0.0);
    for node in 0..MAX_NODES {
        let u = STEP * (node as f64 + 0.5);
        let (sinh, cosh) = (u.sinh(), u.cosh());
        let at = Complex64::new(s + radius * lean * (cosh - 1.0), radius * cos * sinh);
        let value = mgf(at);
        let term =
            (branch.log(&value) - height).exp() * Complex64::new(lean * sinh, cos * cosh) * radius;
        let (of_tail, of_pdf) = (term / at, term * value.density);
        (tail, pdf) = (tail + of_tail.im, pdf + of_pdf.im);
        if !(of_tail.l1_norm() > 1e-16 * tail.abs() || of_pdf.l1_norm() > 1e-16 * pdf.abs()) {
            let factor = STEP / PI * height.exp();
            return (tail + pdf)
                .is_finite()
                .then(|| Tails::from_smaller(side, side * tail * factor, pdf * factor));
        }
    }
    None
}
