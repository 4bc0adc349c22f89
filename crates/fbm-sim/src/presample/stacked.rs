//! The presample covariance of one or more series, stacked, and its factors.

use super::covariance::{Covariance, weights};
use crate::Error;
use fts_core::{check, linalg, simd};
use ndarray::Array2;

/// The share of each variance that the factor may leave out.
const TOLERANCE: f64 = 1e-12;
/// The most rows that the paper diagonalises.
const PAPER_ROWS: usize = 150;
/// The factor has at most about this many columns per series.
const COLUMNS_PER_SERIES: usize = 40;

/// The most series with different orders. Factoring takes time in the cube of their number.
const MAX_COUPLED: usize = 32;

/// Series `k` is `(1-L)^(-d_k)` of the shocks `sum over l of loadings_l u_{t-l}`.
///
/// In the first `q` periods the MA part itself reaches before the sample. They are left at zero,
/// and the plan drops them.
pub(crate) struct Presample {
    orders: Vec<f64>,
    weights: Vec<Vec<f64>>,
    loadings: Vec<Array2<f64>>,
    len: usize,
}

impl Presample {
    pub(crate) fn new(orders: &[f64], loadings: &[Array2<f64>], len: usize) -> Result<Self, Error> {
        check::count("the number of series with different d", orders.len(), 1..=MAX_COUPLED)?;
        check::count(
            "n, with any run-in,",
            len,
            1..=check::MAX_VALUES / (COLUMNS_PER_SERIES * orders.len().pow(2)),
        )?;
        let weights = orders.iter().map(|&d| weights(d, len)).collect::<Result<_, _>>()?;
        Ok(Self { orders: orders.to_vec(), weights, loadings: loadings.to_vec(), len })
    }

    fn ma_order(&self) -> usize {
        self.loadings.len() - 1
    }

    fn between(&self, k: usize, h: usize) -> Covariance<'_> {
        Covariance {
            first: (self.orders[k], &self.weights[k]),
            second: (self.orders[h], &self.weights[h]),
        }
    }

    /// The covariance of what one date's shocks add to series `k` at lag `l` and `h` at lag `m`.
    fn shared(&self, (k, l): (usize, usize), (h, m): (usize, usize)) -> f64 {
        self.loadings[l].row(k).dot(&self.loadings[m].row(h))
    }

    fn variances(&self) -> Vec<f64> {
        let (q, len) = (self.ma_order(), self.len);
        let (mut variances, mut diagonal) = (vec![0.0; self.orders.len() * len], vec![0.0; len]);
        for (k, own) in variances.chunks_mut(len).enumerate() {
            for shift in 0..=q {
                self.between(k, k).diagonal(shift, &mut diagonal);
                for l in shift..=q {
                    let weight =
                        self.shared((k, l), (k, l - shift)) * if shift > 0 { 2.0 } else { 1.0 };
                    simd::add_multiple(&mut own[q..], weight, &diagonal[q - l..]);
                }
            }
        }
        variances
    }

    /// The columns of a `V` for which `V V'` is the covariance.
    pub(crate) fn factor(&self) -> Result<Vec<Vec<f64>>, Error> {
        let (q, len) = (self.ma_order(), self.len);
        let mut row = vec![0.0; len];
        let mut column = |pivot: usize, out: &mut [f64]| {
            let (k, t) = (pivot / len, pivot % len + 1);
            for (h, out) in out.chunks_mut(len).enumerate() {
                for l in 0..=q {
                    self.between(k, h).row(t - l, &mut row);
                    (0..=q).for_each(|m| {
                        simd::add_multiple(
                            &mut out[q..],
                            self.shared((k, l), (h, m)),
                            &row[q - m..],
                        )
                    });
                }
            }
        };
        check::room("n", 6 * self.orders.len() * self.len)?;
        // Relative to each variance: for d < 0 they fall by ten orders of magnitude.
        let variances = self.variances();
        Ok(linalg::low_rank_factor(variances.clone(), &variances, TOLERANCE, &mut column)?)
    }

    /// The paper's choice: the largest divisor of the length that keeps the matrix to 150 rows.
    pub(crate) fn paper_order(&self) -> usize {
        let len = self.len - self.ma_order();
        (1..=PAPER_ROWS / self.orders.len())
            .rev()
            .find(|&order| len.is_multiple_of(order))
            .unwrap_or(1)
    }

    /// The paper's factor, interpolated from that of `order` periods.
    pub(crate) fn interpolated(&self, order: usize) -> Result<Vec<Vec<f64>>, Error> {
        let small = Self::new(&self.orders, &self.loadings, self.ma_order() + order)?;
        Ok(self.stretch(&small.factor()?, order))
    }

    pub(super) fn stretch(&self, small: &[Vec<f64>], order: usize) -> Vec<Vec<f64>> {
        let (q, len) = (self.ma_order(), self.len);
        let variances = self.variances();
        let mut columns = vec![vec![0.0; variances.len()]; small.len()];
        for k in 0..self.orders.len() {
            let place = |t: usize| k * len + q + t - 1;
            let rescale = |mut row: Vec<f64>, t: usize| {
                let size = simd::dot_inline(&row, &row);
                let scale =
                    if size > 0.0 { (variances[place(t)].max(0.0) / size).sqrt() } else { 0.0 };
                row.iter_mut().for_each(|value| *value *= scale);
                row
            };
            // Period 1 and every (len / order)-th period take rows of the small factor.
            let knot = |index: usize| {
                let t = (index * (len - q) / order).max(1);
                let row = small.iter().map(|column| column[k * (q + order) + q + index.max(1) - 1]);
                (t, rescale(row.collect(), t))
            };
            for index in 0..order {
                let ((from, first), (to, last)) = (knot(index), knot(index + 1));
                for t in from..=to {
                    let share =
                        if to > from { (t - from) as f64 / (to - from) as f64 } else { 1.0 };
                    let row = first.iter().zip(&last).map(|(a, b)| a + share * (b - a)).collect();
                    columns
                        .iter_mut()
                        .zip(rescale(row, t))
                        .for_each(|(column, value)| column[place(t)] = value);
                }
            }
        }
        columns
    }
}
