//! Type I fractional noise from one call of the truncated filter.
//!
//! The partial autocorrelations are `d / (t - d)` (Hosking 1981), and the prediction coefficients
//! are those of `(1-L)^d` times `g_s / g_t`, where `g_t` is the product of `1 - d/k` up to `t`. So
//! with `v_t` the prediction variances, `x = (1-L)^(-d) (g sqrt(v) e) / g` for standard shocks `e`.

use crate::Error;
use crate::arma::Arma;
use crate::error::from_filter;
use fts_core::{check, covariance, linalg, simd};
use std::sync::Arc;

#[derive(Debug)]
struct Diagonals {
    /// `g sqrt(v)`.
    before: Vec<f64>,
    /// `1 / g`.
    after: Vec<f64>,
}

#[derive(Debug, Clone)]
pub(crate) struct Innovations {
    d: f64,
    diagonals: Arc<Diagonals>,
    filter: fracops::Plan,
    scaled: Vec<f64>,
}

impl Innovations {
    pub(crate) fn new(d: f64, len: usize) -> Result<Self, Error> {
        let (mut before, mut after) = (check::zeros("n", len)?, check::zeros("n", len)?);
        let mut variance = covariance::fractional_noise(d, d).next().unwrap_or(1.0);
        let mut gain = 1.0;
        for t in 0..len {
            (before[t], after[t]) = (gain * variance.sqrt(), 1.0 / gain);
            let next = (t + 1) as f64;
            gain -= gain * (d / next);
            // 1 - (d / (next - d))^2, which would cancel at the first step as d nears 1/2.
            variance *= if t == 0 {
                (1.0 - 2.0 * d) / (1.0 - d).powi(2)
            } else {
                1.0 - (d / (next - d)).powi(2)
            };
        }
        let filter = fracops::Plan::new(len).map_err(from_filter)?;
        Ok(Self {
            d,
            diagonals: Arc::new(Diagonals { before, after }),
            filter,
            scaled: check::zeros("n", len)?,
        })
    }

    pub(super) fn dates(&self) -> usize {
        self.scaled.len()
    }

    pub(super) fn run(&mut self, shocks: &[f64], out: &mut [f64]) -> Result<(), Error> {
        let terms = self.scaled.iter_mut().zip(shocks.iter().zip(&self.diagonals.before));
        simd::vectorize(
            #[inline(always)]
            || terms.for_each(|(slot, (shock, scale))| *slot = shock * scale),
        );
        self.filter.invert_into(self.d, &self.scaled, out).map_err(from_filter)?;
        simd::multiply(out, &self.diagonals.after);
        Ok(())
    }

    /// The inverse of [`run`](Self::run).
    fn whiten(&mut self, values: &[f64]) -> Result<Vec<f64>, Error> {
        let Diagonals { before, after } = &*self.diagonals;
        let scaled: Vec<f64> =
            values.iter().zip(after).map(|(value, after)| value / after).collect();
        self.filter.apply_into(self.d, &scaled, &mut self.scaled).map_err(from_filter)?;
        Ok(self.scaled.iter().zip(before).map(|(value, before)| value / before).collect())
    }

    /// The `p` values of the ARFIMA series before position `lead`, as weights on this engine's
    /// shocks and on `p` further draws. They are jointly Gaussian with the noise, so the shocks give
    /// their conditional mean and the draws the rest.
    pub(crate) fn ar_start(&mut self, arma: &Arma, lead: usize) -> Result<Vec<Vec<f64>>, Error> {
        let (p, len) = (arma.ar_order(), self.dates());
        let covariances = arma.covariances(self.d, lead, len)?;
        let rows = (0..p).map(|i| self.whiten(&covariances.with_noise[p - i..][..len]));
        let mut rows = rows.collect::<Result<Vec<_>, _>>()?;
        let left =
            |i: usize, j: usize| covariances.own[i.abs_diff(j)] - simd::dot(&rows[i], &rows[j]);
        let mut column = |j: usize, out: &mut [f64]| (0..p).for_each(|i| out[i] = left(i, j));
        let diagonal = (0..p).map(|i| left(i, i)).collect();
        let factor =
            linalg::low_rank_factor(diagonal, &vec![covariances.own[0]; p], 1e-15, &mut column)?;
        for (i, row) in rows.iter_mut().enumerate() {
            row.extend(factor.iter().map(|column| column[i]));
        }
        Ok(rows)
    }
}
