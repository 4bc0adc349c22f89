//! The Cholesky factor of a Toeplitz matrix, applied by the Durbin-Levinson recursion.

use crate::Error;
use fts_core::autocorrelation::{durbin_levinson, extend_predictor};
use fts_core::{check, simd};
use std::sync::Arc;

/// A path of this length takes about two seconds.
const MAX_LEN: usize = 100_000;

#[derive(Debug, Clone)]
pub(crate) struct Levinson {
    /// Per period, the partial autocorrelation at that lag and the error's standard deviation.
    steps: Arc<[(f64, f64)]>,
    /// The prediction coefficients, from the oldest value to the newest, at the end of the buffer.
    predictor: Vec<f64>,
}

impl Levinson {
    pub(crate) fn new(
        autocovariances: impl Iterator<Item = f64>,
        len: usize,
    ) -> Result<Self, Error> {
        check::count("n, with any run-in,", len, 1..=MAX_LEN)?;
        let gamma: Vec<f64> = autocovariances.take(len).collect();
        let steps = durbin_levinson(&gamma);
        if steps.len() < len {
            return Err(Error::NotPositiveDefinite {
                matrix: "the covariance matrix, after rounding,",
            });
        }
        let steps =
            steps.into_iter().map(|(partial, variance)| (partial, variance.sqrt())).collect();
        Ok(Self { steps, predictor: vec![0.0; len] })
    }

    pub(super) fn dates(&self) -> usize {
        self.steps.len()
    }

    pub(super) fn run(&mut self, shocks: &[f64], out: &mut [f64]) {
        let len = self.dates();
        for (t, (&(partial, sd), shock)) in self.steps.iter().zip(shocks).enumerate() {
            let predictor = &mut self.predictor[len - t..];
            extend_predictor(predictor, partial);
            out[t] = simd::dot(predictor, out) + sd * shock;
        }
    }
}
