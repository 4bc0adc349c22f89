//! `C(t, s)`, the sum over `j >= 0` of `a_{t+j} b_{s+j}`, for the weights of two fractional sums.

use crate::Error;
use crate::error::from_filter;
use fts_core::covariance::gamma;

/// The diagonal is summed term by term to here at least, and by its asymptotic series beyond. The
/// series then errs by under 1e-13.
const ASYMPTOTIC_FROM: usize = 20_000;

/// The weights of `(1-L)^(-d)`, as many as a sample of `len` needs.
pub(super) fn weights(d: f64, len: usize) -> Result<Vec<f64>, Error> {
    let count = len.max(ASYMPTOTIC_FROM) + 1;
    fracops::FracDiff::new(-d).and_then(|filter| filter.coefficients(count)).map_err(from_filter)
}

/// Two orders, each with its [`weights`].
pub(super) struct Covariance<'a> {
    pub(super) first: (f64, &'a [f64]),
    pub(super) second: (f64, &'a [f64]),
}

impl Covariance<'_> {
    /// `C(t, t + shift)` for `t = 1..=out.len() - shift`, summed from the far end.
    pub(super) fn diagonal(&self, shift: usize, out: &mut [f64]) {
        let (a, b) = (self.first.1, &self.second.1[shift..]);
        let mut sum = self.tail(b.len(), shift);
        for t in (1..b.len()).rev() {
            sum += a[t] * b[t];
            if let Some(slot) = out.get_mut(t - 1) {
                *slot = sum;
            }
        }
    }

    /// `C(t, s)` for `s = 1..=out.len()`.
    ///
    /// With `k = s - t` the sum telescopes to `(k + 1 - d1) C(t, s+1) = (k + d2) C(t, s) + t a_t b_s`,
    /// which is stable when run away from the diagonal.
    pub(super) fn row(&self, t: usize, out: &mut [f64]) {
        let ((d1, a), (d2, b)) = (self.first, self.second);
        let terms = a[t..].iter().zip(&b[t..]).rev();
        out[t - 1] = terms.fold(self.tail(b.len(), 0), |sum, (a, b)| sum + a * b);
        let source = t as f64 * a[t];
        // Written as changes, since a rounded k + d errs the same way step after step.
        let fall = 1.0 - d1 - d2;
        for s in t..out.len() {
            let k = (s - t) as f64;
            out[s] = match s - t {
                0 => (d2 * out[s - 1] + source * b[s]) / (1.0 - d1),
                _ => out[s - 1] + (source * b[s] - fall * out[s - 1]) * (k + 1.0 - d1).recip(),
            };
        }
        for s in (1..t).rev() {
            let k = -((t - s) as f64);
            out[s - 1] = match t - s {
                1 => (d1 * out[s] + source * b[s]) / (1.0 - d2),
                _ => out[s] + (fall * out[s] - source * b[s]) * (k + d2).recip(),
            };
        }
    }

    /// `C(t, t + shift)` for a large `t`.
    ///
    /// A weight is `y^(d-1) (1 - d (d-1) (d-2) / (24 y^2)) / Gamma(d)` with `y = j + d/2`. About the
    /// common centre that leaves no term in `1 / y`, the midpoint rule sums the product.
    fn tail(&self, t: usize, shift: usize) -> f64 {
        let (d1, d2) = (self.first.0, self.second.0);
        let power = d1 + d2 - 2.0;
        let centres = [(d1, d1 / 2.0), (d2, d2 / 2.0 + shift as f64)];
        let centre = centres.iter().map(|(d, centre)| (d - 1.0) * centre).sum::<f64>() / power;
        let y = t as f64 + centre - 0.5;
        let (mut second, mut third) = (0.0, 0.0);
        for (d, own) in centres {
            second -= (d - 1.0) * (d * (d - 2.0) / 24.0 + (own - centre).powi(2) / 2.0);
            third += (d - 1.0) * (own - centre).powi(3) / 3.0;
        }
        let series = -1.0 / (power + 1.0)
            + (power / 24.0 + second / (1.0 - power) + third / ((2.0 - power) * y)) / (y * y);
        y.powf(power + 1.0) * series * d1 * d2 / (gamma(1.0 + d1) * gamma(1.0 + d2))
    }
}
