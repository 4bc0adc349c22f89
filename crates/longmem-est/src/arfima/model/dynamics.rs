//! `d` and the AR and MA polynomials, and the coordinates in which they are searched.

use fts_core::autocorrelation::extend_predictor;
use fts_core::fft::Complex64;
use fts_core::{linalg, simd};
use ndarray::{Array2, s};
use std::f64::consts::FRAC_PI_2;

/// A partial autocorrelation is the sine of its coordinate, which evens out the information. This
/// bound keeps it 5e-7 from 1.
pub(crate) const WIDEST_ANGLE: f64 = FRAC_PI_2 - 1e-3;

/// The largest `d` of the exact likelihood. The variance of the process is infinite at 1/2.
pub(crate) const STATIONARY: f64 = 0.499;

/// Whether a sample of `n` could not tell one of these inverse roots from 1. The Dickey-Fuller test
/// rejects from a distance of about `14 / n`.
pub(crate) fn has_unit_root(inverse_roots: &[Complex64], n: usize) -> bool {
    inverse_roots.iter().any(|root| (1.0 - root).norm() < (14.0 / n as f64).min(0.1))
}

/// The memory and the short-run dynamics: all that shapes the autocorrelations.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Dynamics {
    pub(crate) d: f64,
    pub(crate) ar: Vec<f64>,
    pub(crate) ma: Vec<f64>,
}

impl Dynamics {
    /// The dynamics at these coordinates: `d`, the `p` angles of the AR part, and those of the MA part.
    pub(crate) fn at(coordinates: &[f64], p: usize) -> Self {
        let predictor = |angles: &[f64]| {
            let mut predictor = vec![0.0; angles.len()];
            for (first, angle) in (0..angles.len()).rev().zip(angles) {
                extend_predictor(&mut predictor[first..], angle.sin());
            }
            predictor.reverse();
            predictor
        };
        let ma = negated(&predictor(&coordinates[1 + p..]));
        Self { d: coordinates[0], ar: predictor(&coordinates[1..=p]), ma }
    }

    /// The dynamics of the series after this many differences.
    pub(crate) fn differenced(mut self, differences: usize) -> Self {
        self.d -= differences as f64;
        self
    }

    pub(crate) fn values(&self) -> Vec<f64> {
        [&[self.d][..], &self.ar, &self.ma].concat()
    }

    pub(crate) fn inverse_ar_roots(&self) -> Vec<Complex64> {
        inverse_roots(&self.ar)
    }

    pub(crate) fn inverse_ma_roots(&self) -> Vec<Complex64> {
        inverse_roots(&negated(&self.ma))
    }

    /// Divides `values` by the AR polynomial, from position `from` on.
    pub(crate) fn undo_ar(&self, values: &mut [f64], from: usize) {
        recurse(&self.ar, values, from);
    }

    /// Divides `values` by the MA polynomial.
    pub(crate) fn undo_ma(&self, values: &mut [f64], from: usize) {
        recurse(&negated(&self.ma), values, from);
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

fn negated(values: &[f64]) -> Vec<f64> {
    values.iter().map(|value| -value).collect()
}

/// The inverse roots of `1 - c_1 L - c_2 L^2 - ...`; infinite if they cannot be found.
fn inverse_roots(coefficients: &[f64]) -> Vec<Complex64> {
    let order = coefficients.len();
    if order == 0 {
        return Vec::new();
    }
    let mut companion = Array2::zeros((order, order));
    companion.row_mut(0).assign(&ndarray::aview1(coefficients));
    companion.slice_mut(s![1.., ..order - 1]).diag_mut().fill(1.0);
    linalg::eigenvalues(companion.view()).unwrap_or_else(|| vec![f64::INFINITY.into()])
}

fn convolve(coefficients: &[f64], sign: f64, values: &[f64], out: &mut [f64]) {
    let skipped = values.len() - out.len();
    out.copy_from_slice(&values[skipped..]);
    for (coefficient, lag) in coefficients.iter().zip(1_usize..) {
        let first = lag.saturating_sub(skipped).min(out.len());
        simd::add_multiple(
            &mut out[first..],
            sign * coefficient,
            &values[skipped.saturating_sub(lag)..],
        );
    }
}

/// `values[t] += c_1 values[t-1] + ...`, with zeros before the start.
pub(crate) fn recurse(coefficients: &[f64], values: &mut [f64], from: usize) {
    // A response that has died away must reach zero, or it stays subnormal, which is slow.
    const BLOCK: usize = 128;
    const NEGLIGIBLE: f64 = 1e-140;
    for start in (from..values.len()).step_by(BLOCK).filter(|_| !coefficients.is_empty()) {
        let end = values.len().min(start + BLOCK);
        if let [only] = *coefficients {
            let mut last = start.checked_sub(1).map_or(0.0, |t| values[t]);
            for value in &mut values[start..end] {
                last = *value + only * last;
                *value = last;
            }
        } else {
            for t in start..end {
                let past = coefficients
                    .iter()
                    .zip(values[t.saturating_sub(coefficients.len())..t].iter().rev())
                    .rev();
                values[t] =
                    past.fold(values[t], |sum, (coefficient, past)| sum + coefficient * past);
            }
        }
        let recent = &mut values[end.saturating_sub(coefficients.len())..end];
        if recent.iter().all(|value| value.abs() < NEGLIGIBLE) {
            recent.fill(0.0);
        }
    }
}
