//! Forecasts and one-step errors from the finite past. Each follows a regression of the series alone.

use super::Exact;
use crate::arfima::model::dynamics::Dynamics;
use crate::arfima::model::regression::less_fit;
use fts_core::gls::{Gls, coefficients};
use fts_core::linalg::small::dot;
use fts_core::linalg::{self, small};
use fts_core::simd;
use ndarray::{Array2, ArrayView2, s};

/// The `z` of a row: a solution from one free value of 1, or that of `x` from free values of 0.
fn solve_ma(dynamics: &Dynamics, row: usize, x: &[f64], z: &mut [f64]) {
    let q = dynamics.ma.len();
    z[..q].fill(0.0);
    if row < q {
        z[q..].fill(0.0);
        z[row] = 1.0;
    } else {
        z[q..].copy_from_slice(x);
    }
    dynamics.undo_ma(z, q);
}

impl Exact {
    /// Fills the rows forwards in time: the first `p` values of `z` as they are, and then the errors
    /// of `w`.
    fn whiten_forwards(&mut self, dynamics: &Dynamics, x: &[f64]) -> Option<()> {
        let (p, q) = dynamics.degrees();
        self.start.set(dynamics, self.len)?;
        self.z.resize(self.len, 0.0);
        for (index, row) in self.rows.chunks_mut(self.len).take(q + 1).enumerate() {
            solve_ma(dynamics, index, x, &mut self.z);
            let (start, errors) = row.split_at_mut(p);
            start.copy_from_slice(&self.z[..p]);
            self.z.reverse();
            self.start.noise.whiten_filtered(&dynamics.ar, &self.z, 0, errors)?;
        }
        Some(())
    }

    /// The forecasts of `x` to the horizon. Their covariance, for shocks of unit variance, is the sum
    /// of `sign * path path'` over the calls of `add(sign, path)`; a short path is the end of a long one.
    pub(crate) fn forecast(
        &mut self,
        dynamics: &Dynamics,
        x: &[f64],
        horizon: usize,
        add: &mut dyn FnMut(f64, Vec<f64>),
    ) -> Option<Vec<f64>> {
        let ((p, q), len) = (dynamics.degrees(), self.len);
        self.whiten_forwards(dynamics, x)?;
        let Self { start, rows, .. } = self;
        for (first, errors) in rows.chunks_mut(len).map(|row| row.split_at_mut(p)) {
            start.whiten(first, 0, errors);
        }
        let whitened = ArrayView2::from_shape((q + 1, len), rows).ok()?;
        let gls =
            Gls::new(linalg::triangular_factor(linalg::shortened(whitened), 1e-13), len, q, 0.0)?;
        let future_x = |past_z: &[f64], future_w: &[f64]| {
            let mut z = [past_z, future_w].concat();
            dynamics.undo_ar(&mut z, past_z.len());
            let mut path = vec![0.0; future_w.len()];
            dynamics.apply_ma(&z, &mut path);
            path
        };
        // The start of z says something of the future errors too, through these paths.
        let future = Array2::from_shape_fn((p, horizon), |(j, h)| start.loadings[j][len - p + h]);
        let inverse_root = linalg::solve_upper(
            ArrayView2::from_shape((p, p), &start.root).ok()?.t(),
            Array2::eye(p),
        );
        let informed = inverse_root.t().dot(&future);

        let mut impulse = vec![0.0; horizon];
        impulse[0] = 1.0;
        for h in 0..horizon {
            add(1.0, future_x(&[], &start.noise.colour(len - p + h, &impulse[..horizon - h])?));
        }
        for errors in informed.rows() {
            add(-1.0, future_x(&[], &start.noise.colour(len - p, &errors.to_vec())?));
        }

        let (mut z, mut paths) = (vec![0.0; len], Vec::new());
        for (index, row) in rows.chunks(len).enumerate() {
            let expected = ndarray::aview1(&row[..p]).dot(&informed).to_vec();
            let w = start.noise.colour(0, &[&row[p..], &expected].concat())?;
            solve_ma(dynamics, index, x, &mut z);
            paths.push(future_x(&z[len - p.max(q)..], &w[len - p..]));
        }
        let spread = linalg::solve_upper(gls.whole_factor().slice(s![..q, ..q]), Array2::eye(q));
        for weights in spread.columns() {
            let mut path = vec![0.0; horizon];
            weights
                .iter()
                .zip(&paths)
                .for_each(|(&weight, free)| simd::add_multiple(&mut path, weight, free));
            add(1.0, path);
        }
        Some(less_fit(&paths, &coefficients(gls.whole_factor())))
    }

    /// The one-step prediction errors of `x`, each divided by its standard deviation under shocks of
    /// unit variance, and the log determinant of the covariance of `x`.
    pub(crate) fn innovations(
        &mut self,
        dynamics: &Dynamics,
        x: &[f64],
    ) -> Option<(Vec<f64>, f64)> {
        let (q, len) = (dynamics.ma.len(), self.len);
        self.whiten_forwards(dynamics, x)?;
        self.put_in_time_order(dynamics)?;
        // Recursive residuals on the free values, by Givens rotations. The first q rows fix those.
        let (mut upper, mut row) = (vec![0.0_f64; q * (q + 1)], vec![0.0_f64; q + 1]);
        let mut errors = Vec::with_capacity(len);
        for t in 0..len {
            row.iter_mut().enumerate().for_each(|(k, value)| *value = self.rows[k * len + t]);
            for (j, pivot_row) in upper.chunks_exact_mut(q + 1).enumerate() {
                let (pivot, entry) = (pivot_row[j], row[j]);
                // A rotation through so small an angle has a cosine of 1 to rounding.
                let (cos, sin) = if entry.abs() < 1e-8 * pivot {
                    (1.0, entry / pivot)
                } else if entry.abs() > 1e-100 {
                    let size = (pivot * pivot + entry * entry).sqrt();
                    (pivot / size, entry / size)
                } else {
                    continue;
                };
                for (above, below) in pivot_row[j..].iter_mut().zip(&mut row[j..]) {
                    (*above, *below) = (cos * *above + sin * *below, cos * *below - sin * *above);
                }
            }
            errors.extend((t >= q).then_some(row[q]));
        }
        let of_free: f64 = (0..q).map(|j| 2.0 * upper[j * (q + 2)].ln()).sum();
        Some((errors, self.start.log_determinant + of_free))
    }

    /// The errors of `w` do not allow for the start of `z`. This whitens that start, and then each
    /// error given all the values before it.
    fn put_in_time_order(&mut self, dynamics: &Dynamics) -> Option<()> {
        let (p, len) = (dynamics.ar.len(), self.len);
        if p == 0 {
            return Some(());
        }
        let own = &self.start.covariances.own;
        let mut root: Vec<f64> = (0..p * p).map(|at| own[(at / p).abs_diff(at % p)]).collect();
        small::cholesky(&mut root, p, 0.0).then_some(())?;
        let mut precision = Array2::eye(p).into_raw_vec_and_offset().0;
        precision.chunks_mut(p).for_each(|row| small::solve_factored(&root, row));
        // What the errors so far leave unexplained of each row's start.
        let mut left = Vec::new();
        for row in self.rows.chunks_mut(len) {
            left.extend_from_slice(&row[..p]);
            small::solve_lower(&root, &mut row[..p]);
        }
        let (mut loadings, mut gain) = (vec![0.0; p], vec![0.0; p]);
        for t in p..len {
            loadings.iter_mut().zip(&self.start.loadings).for_each(|(to, all)| *to = all[t - p]);
            for (gain, row) in gain.iter_mut().zip(precision.chunks_exact(p)) {
                *gain = dot(row, &loadings);
            }
            let inverse =
                Some(1.0 - dot(&gain, &loadings)).filter(|&variance| variance > 0.0)?.recip();
            for (index, left) in left.chunks_exact_mut(p).enumerate() {
                let error = self.rows[index * len + t];
                self.rows[index * len + t] = (error - dot(&gain, left)) * inverse.sqrt();
                left.iter_mut()
                    .zip(&loadings)
                    .for_each(|(value, loading)| *value -= error * loading);
            }
            for (row, own) in precision.chunks_exact_mut(p).zip(&gain) {
                row.iter_mut().zip(&gain).for_each(|(value, gain)| *value += own * gain * inverse);
            }
        }
        Some(())
    }
}
