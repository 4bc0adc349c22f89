//! Forecasts and one-step errors from the finite past. Each follows a regression of the series alone.

use super::{Exact, Gls, solve_ma};
use crate::arfima::model::data::{coefficients, less_fit};
use crate::arfima::model::dynamics::Dynamics;
use fts_core::{linalg, simd};
use ndarray::{Array1, Array2, Axis, s};

impl Exact {
    /// The forecasts of `x` to the horizon. Their covariance, for shocks of unit variance, is the sum
    /// of `sign * path path'` over the calls of `add(sign, path)`; a short path is the end of a long one.
    pub(crate) fn forecast(
        &mut self,
        dynamics: &Dynamics,
        x: &[f64],
        horizon: usize,
        add: &mut dyn FnMut(f64, Vec<f64>),
    ) -> Option<Vec<f64>> {
        let gls = self.regress(dynamics, &[x])?;
        let (p, q, len) = (dynamics.ar.len(), dynamics.ma.len(), self.len);
        let future_x = |past_z: &[f64], future_w: &[f64]| {
            let mut z = [past_z, future_w].concat();
            dynamics.undo_ar(&mut z, past_z.len());
            let mut path = vec![0.0; future_w.len()];
            dynamics.apply_ma(&z, &mut path);
            path
        };
        // The start of z says something of the future errors too, through these paths.
        let future = Array2::from_shape_fn((p, horizon), |(j, h)| self.loadings[j][len - p + h]);
        let inverse_root = linalg::solve_upper(self.start_root.t(), Array2::eye(p));
        let informed = inverse_root.t().dot(&future);

        let mut impulse = vec![0.0; horizon];
        impulse[0] = 1.0;
        for h in 0..horizon {
            add(1.0, future_x(&[], &self.noise.colour(len - p + h, &impulse[..horizon - h])?));
        }
        for errors in informed.rows() {
            add(-1.0, future_x(&[], &self.noise.colour(len - p, &errors.to_vec())?));
        }

        let (mut z, mut paths) = (vec![0.0; len], Vec::new());
        for (index, row) in self.rows.chunks(len).take(q + 1).enumerate() {
            let expected = ndarray::aview1(&row[..p]).dot(&informed).to_vec();
            let w = self.noise.colour(0, &[&row[p..], &expected].concat())?;
            solve_ma(dynamics, index, &[x], &mut z);
            paths.push(future_x(&z[len - p.max(q)..], &w[len - p..]));
        }
        let spread = linalg::solve_upper(gls.factor.slice(s![..q, ..q]), Array2::eye(q));
        for weights in spread.columns() {
            let mut path = vec![0.0; horizon];
            weights
                .iter()
                .zip(&paths)
                .for_each(|(&weight, free)| simd::add_multiple(&mut path, weight, free));
            add(1.0, path);
        }
        Some(less_fit(&paths, &coefficients(gls.factor.view())))
    }

    /// The one-step prediction errors of `x`, each divided by its standard deviation under shocks of
    /// unit variance, with the regression that gives the likelihood.
    pub(crate) fn innovations(
        &mut self,
        dynamics: &Dynamics,
        x: &[f64],
    ) -> Option<(Vec<f64>, Gls)> {
        let gls = self.regress(dynamics, &[x])?;
        let (q, len) = (dynamics.ma.len(), self.len);
        self.put_in_time_order(dynamics, x)?;
        // Recursive residuals on the free values, by Givens rotations. The first q rows fix those.
        let (mut upper, mut row) = (vec![0.0_f64; q * (q + 1)], vec![0.0_f64; q + 1]);
        let mut errors = Vec::with_capacity(len);
        for t in 0..len {
            row.iter_mut().enumerate().for_each(|(k, value)| *value = self.rows[k * len + t]);
            for (j, pivot_row) in upper.chunks_mut(q + 1).enumerate() {
                if row[j].abs() > 1e-100 {
                    let size = (pivot_row[j].powi(2) + row[j].powi(2)).sqrt();
                    let (cos, sin) = (pivot_row[j] / size, row[j] / size);
                    for (above, below) in pivot_row.iter_mut().zip(&mut row).skip(j) {
                        (*above, *below) =
                            (cos * *above + sin * *below, cos * *below - sin * *above);
                    }
                }
            }
            errors.extend((t >= q).then_some(row[q]));
        }
        Some((errors, gls))
    }

    /// The rows hold the start of `z` whitened given all that follows. This whitens each value given
    /// those before it instead.
    fn put_in_time_order(&mut self, dynamics: &Dynamics, x: &[f64]) -> Option<()> {
        let (p, count, len) = (dynamics.ar.len(), dynamics.ma.len() + 1, self.len);
        if p == 0 {
            return Some(());
        }
        let toeplitz = Array2::from_shape_fn((p, p), |(i, j)| self.covariances.own[i.abs_diff(j)]);
        let white = linalg::solve_upper(linalg::cholesky(toeplitz.view())?.t(), Array2::eye(p));
        let mut precision = white.dot(&white.t());
        // What the errors so far leave unexplained of each row's start.
        let (mut left, mut z) = (Array2::zeros((count, p)), vec![0.0; len]);
        for (index, mut start) in left.axis_iter_mut(Axis(0)).enumerate() {
            solve_ma(dynamics, index, &[x], &mut z);
            start.assign(&ndarray::aview1(&z[..p]));
            self.rows[index * len..][..p].copy_from_slice(&start.dot(&white).to_vec());
        }
        let (mut loadings, mut gain) = (Array1::zeros(p), Array1::zeros(p));
        for t in p..len {
            (0..p).for_each(|j| loadings[j] = self.loadings[j][t - p]);
            (0..p).for_each(|j| gain[j] = precision.row(j).dot(&loadings));
            let variance = Some(1.0 - gain.dot(&loadings)).filter(|&variance| variance > 0.0)?;
            for (index, mut left) in left.axis_iter_mut(Axis(0)).enumerate() {
                let error = self.rows[index * len + t];
                self.rows[index * len + t] = (error - gain.dot(&left)) / variance.sqrt();
                left.scaled_add(-error, &loadings);
            }
            precision
                .indexed_iter_mut()
                .for_each(|((i, j), value)| *value += gain[i] * gain[j] / variance);
        }
        Some(())
    }
}
