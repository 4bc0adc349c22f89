//! From data to errors and back, each in linear time.
//!
//! With `U_i = L_b^i D^(d-b) Y` the model reads
//!
//! ```text
//! U_0 = U_1 + alpha (beta' U_1 + rho c) + sum of Gamma_i (U_i - U_(i+1)) + xi + error,
//! ```
//!
//! where `c` is `D^(d-b) L_b` of ones. Everything on the right is known a period ahead.

use crate::error::{check_matrix, from_filter};
use crate::{Error, Model, MonteCarlo};
use fracops::FracDiff;
use fts_core::{check, linalg};
use ndarray::{Array1, Array2, Array3, ArrayView2, Axis, ShapeBuilder, s};
use rand::Rng;

impl Model {
    /// The errors that the model implies for each row of `x`.
    ///
    /// # Errors
    /// `x` is empty, has the wrong number of columns or holds a value that is not finite.
    pub fn residuals(&self, x: ArrayView2<'_, f64>) -> Result<Array2<f64>, Error> {
        check::min_len("x", x.nrows(), 1)?;
        check::room("x", 7 * x.len())?;
        let lag = FracDiff::new(self.b).map_err(from_filter)?;
        let first = self.differenced(x)?;
        let mut current = lag.lag_columns(first.view()).map_err(from_filter)?;
        let mut errors =
            first - &current - current.dot(&self.pi().t()) - self.constants(x.nrows())?;
        for gamma in &self.gamma {
            let next = lag.lag_columns(current.view()).map_err(from_filter)?;
            errors -= &(current - &next).dot(&gamma.t());
            current = next;
        }
        finite(errors)
    }

    /// The rows that follow `history` when the errors are `errors`. The history may have no rows.
    ///
    /// # Errors
    /// A matrix has the wrong number of columns or a value that is not finite; there are no errors;
    /// or the model explodes.
    pub fn extend(
        &self,
        history: ArrayView2<'_, f64>,
        errors: ArrayView2<'_, f64>,
    ) -> Result<Array2<f64>, Error> {
        let (known, p, depth) = (history.nrows(), self.series(), self.gamma.len() + 1);
        check_matrix("errors", errors, (errors.nrows(), p))?;
        check::min_len("errors", errors.nrows(), 1)?;
        let total = known + errors.nrows();
        let lag = FracDiff::new(self.b).map_err(from_filter)?;
        let mut streams = vec![lag.stream(total as u64).map_err(from_filter)?; depth * p];
        let past = self.differenced(history)?;
        for (k, series) in past.columns().into_iter().enumerate() {
            let mut series = series.to_vec();
            for stream in streams[k..].iter_mut().step_by(p) {
                let differences = stream.extend(&series).map_err(from_filter)?;
                fts_core::simd::add_multiple(&mut series, -1.0, &differences);
            }
        }

        check::room("n", (3 * p + 4) * total)?;
        let weights = self.lag_weights();
        let mut future = self.constants(total)?.slice_move(s![known.., ..]) + errors;
        // U_0, U_1 and so on, at one date.
        let mut now = Array1::zeros((depth + 1) * p);
        for mut row in future.rows_mut() {
            for (slot, stream) in now.iter_mut().skip(p).zip(&mut streams) {
                *slot = -stream.peek().map_err(from_filter)?;
            }
            for (k, value) in row.iter_mut().enumerate() {
                *value += weights.row(k).dot(&now.slice(s![p..]));
                now[k] = *value;
            }
            streams
                .iter_mut()
                .zip(&now)
                .try_for_each(|(stream, &value)| stream.push(value).map(drop))
                .map_err(from_filter)?;
        }

        for (k, mut series) in future.columns_mut().into_iter().enumerate() {
            let levels =
                self.level_filter(k)?.invert_after(&history.column(k).to_vec(), &series.to_vec());
            series.assign(&Array1::from(levels.map_err(from_filter)?));
        }
        Ok(future)
    }

    /// A sample of `n` rows with Gaussian errors of covariance `omega`, and no past.
    ///
    /// # Errors
    /// `n` is 0 or too large to allocate, or the model explodes.
    pub fn simulate<R: Rng + ?Sized>(&self, n: usize, rng: &mut R) -> Result<Array2<f64>, Error> {
        self.extend(Array2::zeros((0, self.series())).view(), self.draw_errors(n, rng)?.view())
    }

    pub(crate) fn draw_errors<R: Rng + ?Sized>(
        &self,
        n: usize,
        rng: &mut R,
    ) -> Result<Array2<f64>, Error> {
        let mut draws = check::zeros("n", n.saturating_mul(self.series()))?;
        check::min_len("n", n, 1)?;
        check::room("n", 2 * draws.len())?;
        fts_core::normal::fill_normal(rng, &mut draws);
        let draws = Array2::from_shape_vec((n, self.series()), draws).expect("whole rows");
        Ok(draws.dot(&self.error_root()?.t()))
    }

    /// Such a sample for each replication, side by side in column-major order.
    ///
    /// # Errors
    /// As for [`simulate`](Self::simulate); there are no replications, or more than 2^31 values in
    /// all; or the progress callback cancelled.
    pub fn paths(&self, n: usize, monte_carlo: &MonteCarlo) -> Result<Array2<f64>, Error> {
        check::min_len("n", n, 1)?;
        let values = monte_carlo.run(
            n.saturating_mul(self.series()),
            || (),
            |(), _, rng, out| {
                out.iter_mut()
                    .zip(self.simulate(n, rng)?.t())
                    .for_each(|(slot, value)| *slot = *value);
                Ok::<_, Error>(())
            },
        )?;
        Ok(Array2::from_shape_vec((n, values.len() / n).f(), values).expect("whole columns"))
    }

    /// The response of series `i` after `h` periods to a unit error in equation `j`, at `[h, i, j]`,
    /// for `h = 0..=horizon`.
    ///
    /// # Errors
    /// The horizon is too long to allocate, or the model explodes.
    pub fn impulse_responses(&self, horizon: usize) -> Result<Array3<f64>, Error> {
        self.responses_to(Array2::eye(self.series()), horizon)
    }

    /// The responses to uncorrelated shocks of unit variance, by the Cholesky factor of `omega`. The
    /// first series' shock acts on all at once, and the last one's on itself alone.
    ///
    /// # Errors
    /// As for [`impulse_responses`](Self::impulse_responses).
    pub fn orthogonal_impulse_responses(&self, horizon: usize) -> Result<Array3<f64>, Error> {
        self.responses_to(self.error_root()?, horizon)
    }

    fn responses_to(&self, shocks: Array2<f64>, horizon: usize) -> Result<Array3<f64>, Error> {
        let (p, len) = (self.series(), horizon.saturating_add(1));
        let values = check::zeros("horizon", len.saturating_mul(p * p))?;
        let mut responses = Array3::from_shape_vec((len, p, p), values).expect("whole matrices");
        let plain = Self { rho: None, xi: None, mu: None, ..self.clone() };
        for (mut response, shock) in responses.axis_iter_mut(Axis(2)).zip(shocks.columns()) {
            response.row_mut(0).assign(&shock);
            let path = plain.extend(Array2::zeros((0, p)).view(), response.view())?;
            response.assign(&path);
        }
        Ok(responses)
    }

    fn error_root(&self) -> Result<Array2<f64>, Error> {
        linalg::cholesky(self.omega.view()).ok_or(Error::NotPositiveDefinite)
    }

    /// The matrices of `U_1`, `U_2` and so on, side by side.
    pub(crate) fn lag_weights(&self) -> Array2<f64> {
        let p = self.series();
        let mut weights = Array2::zeros((p, p * (self.gamma.len() + 1)));
        weights.slice_mut(s![.., ..p]).assign(&(Array2::eye(p) + self.pi()));
        for (lag, gamma) in self.gamma.iter().enumerate() {
            weights.slice_mut(s![.., lag * p..(lag + 1) * p]).scaled_add(1.0, gamma);
            weights.slice_mut(s![.., (lag + 1) * p..(lag + 2) * p]).scaled_add(-1.0, gamma);
        }
        weights
    }

    fn level_filter(&self, series: usize) -> Result<FracDiff, Error> {
        Ok(FracDiff::new(self.d - self.b)
            .map_err(from_filter)?
            .mean(self.mu.as_ref().map_or(0.0, |mu| mu[series])))
    }

    /// `U_0`.
    fn differenced(&self, x: ArrayView2<'_, f64>) -> Result<Array2<f64>, Error> {
        check_matrix("x", x, (x.nrows(), self.series()))?;
        let mut differenced = x.to_owned();
        for (k, mut series) in
            differenced.columns_mut().into_iter().enumerate().filter(|_| x.nrows() > 0)
        {
            let filtered = self.level_filter(k)?.apply(&series.to_vec()).map_err(from_filter)?;
            series.assign(&Array1::from(filtered));
        }
        Ok(differenced)
    }

    /// `alpha rho c + xi` in each of `n` periods.
    fn constants(&self, n: usize) -> Result<Array2<f64>, Error> {
        let mut constants = Array2::zeros((n, self.series()));
        if let Some(rho) = &self.rho {
            let ones = fracops::diff(&vec![1.0; n], self.d - self.b)
                .and_then(|ones| FracDiff::new(self.b)?.lag(&ones));
            constants =
                Array1::from(ones.map_err(from_filter)?).insert_axis(Axis(1)) * self.alpha.dot(rho);
        }
        Ok(self.xi.iter().fold(constants, |constants, xi| constants + xi))
    }
}

fn finite(values: Array2<f64>) -> Result<Array2<f64>, Error> {
    if values.iter().all(|value| value.is_finite()) { Ok(values) } else { Err(Error::Overflow) }
}
