//! `d` and the AR and MA polynomials, and the filters that they define.

use super::recursion::Recursion;
use fts_core::fft::Complex64;
use fts_core::{linalg, simd};
use ndarray::{Array2, s};

/// The largest `d` of the exact likelihood. The variance of the process is infinite at 1/2.
pub(crate) const STATIONARY: f64 = 0.499;

/// Whether a sample of `n` could not tell one of these inverse roots from 1. The Dickey-Fuller test
/// rejects from a distance of about `14 / n`.
pub(crate) fn has_unit_root(inverse_roots: &[Complex64], n: usize) -> bool {
    inverse_roots.iter().any(|root| (1.0 - root).norm() < (14.0 / n as f64).min(0.1))
}

/// All that shapes the autocorrelations, with any seasonal polynomials multiplied out.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Dynamics {
    pub(crate) d: f64,
    pub(crate) ar: Vec<f64>,
    pub(crate) ma: Vec<f64>,
}

impl Dynamics {
    pub(crate) fn degrees(&self) -> (usize, usize) {
        (self.ar.len(), self.ma.len())
    }

    /// The AR polynomial at `x`.
    #[inline(always)]
    pub(crate) fn ar_at(&self, x: f64) -> f64 {
        1.0 - x * self.ar.iter().rev().fold(0.0, |sum, phi| sum * x + phi)
    }

    /// Divides `values` by the AR polynomial, from position `from` on.
    pub(crate) fn undo_ar(&self, values: &mut [f64], from: usize) {
        Recursion::new(&self.ar, 1.0).run(values, from);
    }

    /// Divides `values` by the MA polynomial.
    pub(crate) fn undo_ma(&self, values: &mut [f64], from: usize) {
        Recursion::new(&self.ma, -1.0).run(values, from);
    }

    /// `values` times the AR polynomial. `out` takes the end of the product.
    pub(crate) fn apply_ar(&self, values: &[f64], out: &mut [f64]) {
        convolve(&self.ar, -1.0, values, out);
    }

    /// `values` times the MA polynomial. `out` takes the end of the product.
    pub(crate) fn apply_ma(&self, values: &[f64], out: &mut [f64]) {
        convolve(&self.ma, 1.0, values, out);
    }
}

/// The inverse roots of `1 - sign (c_1 L + c_2 L^2 + ...)`; infinite if they cannot be found.
pub(crate) fn inverse_roots(coefficients: &[f64], sign: f64) -> Vec<Complex64> {
    match *coefficients {
        [] => Vec::new(),
        [only] => vec![(sign * only).into()],
        [first, second] => {
            let half = sign * first / 2.0;
            let spread = Complex64::from(half * half + sign * second).sqrt();
            vec![half + spread, half - spread]
        }
        _ => {
            let order = coefficients.len();
            let mut companion = Array2::zeros((order, order));
            companion.row_mut(0).scaled_add(sign, &ndarray::aview1(coefficients));
            companion.slice_mut(s![1.., ..order - 1]).diag_mut().fill(1.0);
            linalg::eigenvalues(companion.view()).unwrap_or_else(|| vec![f64::INFINITY.into()])
        }
    }
}

fn convolve(coefficients: &[f64], sign: f64, values: &[f64], out: &mut [f64]) {
    let skipped = values.len() - out.len();
    out.copy_from_slice(&values[skipped..]);
    for (coefficient, lag) in coefficients.iter().zip(1_usize..).filter(|&(&c, _)| c != 0.0) {
        let first = lag.saturating_sub(skipped).min(out.len());
        simd::add_multiple(
            &mut out[first..],
            sign * coefficient,
            &values[skipped.saturating_sub(lag)..],
        );
    }
}
