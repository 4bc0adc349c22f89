//! The joint m.g.f. of `U` and `V` at a span of 1: equation 35, with its negative orders removed by
//! the Wronskian. With `a = c + t1`, `z^2 = (c^2 - 2 t2) / 4` and `q = a^2 - 4 z^2`,
//!
//! ```text
//! m = exp(-a/2) / sqrt(G^2 - q R / 4),   G = cosh z - a sinh(z) / 2z.
//! ```
//!
//! Everything under the root is scaled by `exp(-2z)`.

use super::bessel::BesselProduct;
use super::inversion::{Branch, Value, clearance};
use crate::{Complex64, Error};
use fts_core::check;

#[derive(Debug, Clone)]
pub(super) struct Mgf {
    pub(super) c: f64,
    bessel: BesselProduct,
}

/// The m.g.f., whose `density` is the derivative of its logarithm in `t2`.
pub(super) struct Joint {
    pub(super) value: Value,
    /// The first two derivatives of the m.g.f. in `t1`, over the m.g.f.
    pub(super) in_t1: [Complex64; 2],
}

impl Mgf {
    pub(super) fn new(hurst: f64, c: f64) -> Self {
        Self { c, bessel: BesselProduct::new(hurst) }
    }

    /// `q` is `t1^2 + 2 c t1 + 2 t2`, which the caller can often form without cancelling.
    pub(super) fn at(&self, t1: Complex64, t2: Complex64, q: Complex64) -> Joint {
        let (a, square) = (self.c + t1, (self.c * self.c - 2.0 * t2) / 4.0);
        let (z, is_small) = (square.sqrt(), square.norm_sqr() < 1.0);
        let decay = (-2.0 * z).exp();
        let cosh = (1.0 + decay) / 2.0;
        // sinh(z) / z, and its derivative in z^2.
        let (sinc, sinc_slope) = if is_small {
            let (mut term, mut sinc, mut slope) = ((-z).exp(), Complex64::ZERO, Complex64::ZERO);
            for k in (0..10).map(f64::from) {
                sinc += term;
                term /= (2.0 * k + 2.0) * (2.0 * k + 3.0);
                slope += (k + 1.0) * term;
                term *= square;
            }
            (sinc, slope)
        } else {
            let sinc = (1.0 - decay) / (2.0 * z);
            (sinc, (cosh - sinc) / (2.0 * square))
        };
        // One of 2z + a and 2z - a may cancel. Their product is -q.
        let aligned = (a * z.conj()).re;
        let g = match aligned > 0.0 && !is_small {
            true => ((2.0 * z + a) * decay - q / (2.0 * z + a)) / (4.0 * z),
            false => cosh - a * sinc / 2.0,
        };
        let smooth = if aligned < 0.0 { q / (2.0 * (2.0 * z - a)) } else { -a / 2.0 - z };
        let (r, r_slope) = self.bessel.scaled(z, decay);
        let determinant = g * g - q * r / 4.0;

        let by_t2 = -g * (sinc - a * sinc_slope) / 2.0 - r / 2.0 + q * r_slope / 8.0;
        let (first, second) = (
            -(g * sinc + a * r / 2.0).fdiv(determinant),
            ((sinc * sinc - r) / 2.0).fdiv(determinant),
        );
        let slope = -(1.0 + first) / 2.0;
        Joint {
            value: Value { smooth, determinant, density: -by_t2.fdiv(determinant) / 2.0 },
            in_t1: [slope, slope * slope + (first * first - second) / 2.0],
        }
    }

    fn plain(&self, t1: Complex64, t2: Complex64) -> Value {
        self.at(t1, t2, t1 * (t1 + 2.0 * self.c) + 2.0 * t2).value
    }
}

/// The logarithm of `E exp(theta1 U + theta2 V)` (Tanaka 2011, Theorem 1), where the MLE is `U / V`.
/// The imaginary part is continued from the real point, so it has no jumps.
///
/// # Errors
/// A setting is out of the range of [`Distribution::new`](crate::Distribution::new), a part of an
/// argument is not finite, or the expectation is infinite.
pub fn joint_mgf(
    hurst: f64,
    alpha: f64,
    span: f64,
    theta: [Complex64; 2],
) -> Result<Complex64, Error> {
    let mgf = Mgf::new(hurst, super::checked_drift(hurst, alpha, span, super::DRIFTS)?);
    check::finite("theta", &[theta[0].re, theta[0].im, theta[1].re, theta[1].im])?;
    let (t1, t2) = (theta[0] * span, theta[1] * span * span);
    let infinite = Error::Overflow { what: "the expectation" };

    // The real point is reached from zero in steps that cannot pass a singularity.
    let along = |s: Complex64| mgf.plain(s * t1.re, s * t2.re);
    let (mut s, mut reach) = (0.0_f64, 1.0);
    while t1.re.abs() + t2.re.abs() > 1e-100 && s < 1.0 {
        let height = Branch::default().log(&along(s.into())).re;
        // Far out on the side without singularities, the steps would only crawl.
        if t1.re == 0.0 && t2.re < 0.0 {
            break;
        }
        reach = clearance(&along, s, height, reach).ok_or(infinite.clone())?.0;
        if reach < 1e-13 * s || height.abs() > 1e9 {
            return Err(infinite);
        }
        s += 0.9 * reach;
    }
    let mut branch = Branch::default();
    let shares = (0..=1500).rev().map(|k| 0.9_f64.powi(k));
    let point = |t: Complex64, share: f64| Complex64::new(t.re, t.im * share);
    let log = shares
        .map(|share| branch.log(&mgf.plain(point(t1, share), point(t2, share))))
        .fold(Complex64::ZERO, |_, log| log);
    if log.is_finite() { Ok(log) } else { Err(infinite) }
}
