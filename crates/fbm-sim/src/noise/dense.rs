//! fBm at any times, from a stored factor of its correlation matrix.

use crate::Error;
use fts_core::{check, linalg, simd};
use ndarray::Array2;
use std::sync::Arc;

#[derive(Debug, Clone)]
pub(crate) struct Dense {
    /// The rows of the factor, without their trailing zeros.
    rows: Arc<[Vec<f64>]>,
}

impl Dense {
    pub(crate) const MAX_TIMES: usize = 5000;

    /// The increments of type I up to each of the positive, rising `times`. They are far better
    /// conditioned than the levels.
    pub(crate) fn type_i_increments(hurst: f64, times: &[f64]) -> Result<Self, Error> {
        let start = |i: usize| i.checked_sub(1).map_or(0.0, |before| times[before]);
        let width = |i: usize| times[i] - start(i);
        let correlation = |later: usize, earlier: usize| {
            // In units of the longer step, and differenced over the shorter one by expm1.
            let (long, short) =
                (width(later).max(width(earlier)), width(later).min(width(earlier)));
            let (gap, short) = ((start(later) - times[earlier]) / long, short / long);
            let rise = |from: f64| match from {
                _ if from <= short => (from + short).powf(2.0 * hurst) - from.powf(2.0 * hurst),
                _ => from.powf(2.0 * hurst) * (2.0 * hurst * (short / from).ln_1p()).exp_m1(),
            };
            (rise(gap + 1.0) - rise(gap)) / (2.0 * short.powf(hurst))
        };
        Self::new(times.len(), correlation, |i| width(i).powf(hurst))
    }

    /// The values of type II at each of the positive, rising `times`.
    pub(crate) fn type_ii_levels(hurst: f64, times: &[f64]) -> Result<Self, Error> {
        let correlation = |later: usize, earlier: usize| {
            let (share, gap) =
                (times[earlier] / times[later], (times[later] - times[earlier]) / times[later]);
            2.0 * hurst * overlap(hurst - 0.5, share, gap) / share.powf(hurst)
        };
        Self::new(times.len(), correlation, |i| times[i].powf(hurst))
    }

    fn new(
        n: usize,
        correlation: impl Fn(usize, usize) -> f64,
        sd: impl Fn(usize) -> f64,
    ) -> Result<Self, Error> {
        let mut matrix = Array2::eye(n);
        for later in 0..n {
            for earlier in 0..later {
                let value = correlation(later, earlier);
                (matrix[[later, earlier]], matrix[[earlier, later]]) = (value, value);
            }
        }
        if !matrix.as_slice().is_some_and(check::all_finite) {
            return Err(Error::Overflow);
        }
        let rows = match linalg::cholesky(matrix.view()) {
            Some(lower) => {
                (0..n).map(|i| (0..=i).map(|j| sd(i) * lower[[i, j]]).collect()).collect()
            }
            // Times that all but coincide, or H all but 1, make the matrix singular to rounding.
            None => {
                let mut column = |j: usize, out: &mut [f64]| {
                    out.iter_mut().zip(matrix.row(j)).for_each(|(o, v)| *o = *v)
                };
                let columns =
                    linalg::low_rank_factor(vec![1.0; n], &vec![1.0; n], 1e-13, &mut column)?;
                (0..n).map(|i| columns.iter().map(|column| sd(i) * column[i]).collect()).collect()
            }
        };
        Ok(Self { rows })
    }

    pub(super) fn draws(&self) -> usize {
        self.rows.last().map_or(0, Vec::len)
    }

    pub(super) fn run(&self, draws: &[f64], out: &mut [f64]) {
        out.iter_mut().zip(&*self.rows).for_each(|(slot, row)| *slot = simd::dot(row, draws));
    }
}

/// The integral of `u^d (u + gap)^d` from 0 to `reach`, by a series on each side of `2 gap`.
fn overlap(d: f64, reach: f64, gap: f64) -> f64 {
    let near = reach.min(2.0 * gap);
    let ratio = near / (near + gap);
    // The hypergeometric series F(-d, 1; d + 2; ratio), with a ratio of at most 2/3.
    let (mut term, mut sum, mut order) = (1.0_f64, 1.0, 0.0);
    while term.abs() > 1e-17 {
        term *= ratio * (order - d) / (order + d + 2.0);
        sum += term;
        order += 1.0;
    }
    let mut integral = near.powf(d + 1.0) * (near + gap).powf(d) * sum / (d + 1.0);
    if reach <= near {
        return integral;
    }
    // Beyond, the binomial series in gap / u, integrated term by term.
    let stretch = (reach / near).ln();
    let (mut coefficient, mut order) = (near.powf(2.0 * d + 1.0), 0.0);
    let mut grown = ((2.0 * d + 1.0) * stretch).exp();
    while coefficient.abs() > 1e-17 * integral {
        let power = 2.0 * d + 1.0 - order;
        let rise = if power.abs() < 1.0 { (power * stretch).exp_m1() } else { grown - 1.0 };
        integral += coefficient * rise / power;
        coefficient *= (d - order) / (2.0 * (order + 1.0));
        grown *= near / reach;
        order += 1.0;
    }
    integral
}
