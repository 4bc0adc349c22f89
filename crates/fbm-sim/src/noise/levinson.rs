//! The Cholesky factor of a Toeplitz matrix, applied by the Durbin-Levinson recursion.

use crate::Error;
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

/// Raises the order of the coefficients, oldest first, by one. The new one goes in the first slot.
fn extend(predictor: &mut [f64], partial: f64) {
    let Some((oldest, rest)) = predictor.split_first_mut() else { return };
    *oldest = partial;
    let half = rest.len() / 2;
    if rest.len() % 2 == 1 {
        rest[half] -= partial * rest[half];
    }
    let (front, back) = rest.split_at_mut(half);
    simd::vectorize(
        #[inline(always)]
        || {
            for (a, b) in front.iter_mut().zip(back.iter_mut().rev()) {
                (*a, *b) = (*a - partial * *b, *b - partial * *a);
            }
        },
    );
}

impl Levinson {
    pub(crate) fn new(
        autocovariances: impl Iterator<Item = f64>,
        len: usize,
    ) -> Result<Self, Error> {
        check::count("n, with any run-in,", len, 1..=MAX_LEN)?;
        let gamma: Vec<f64> = autocovariances.take(len).collect();
        let mut predictor = vec![0.0; len];
        let mut variance = gamma[0];
        let mut steps = vec![(0.0, variance.sqrt())];
        for t in 1..len {
            let partial =
                (gamma[t] - simd::dot(&predictor[len - (t - 1)..], &gamma[1..])) / variance;
            variance *= (1.0 - partial) * (1.0 + partial);
            if !(variance > 0.0) {
                return Err(Error::NotPositiveDefinite {
                    matrix: "the covariance matrix, after rounding,",
                });
            }
            extend(&mut predictor[len - t..], partial);
            steps.push((partial, variance.sqrt()));
        }
        Ok(Self { steps: steps.into(), predictor })
    }

    pub(super) fn dates(&self) -> usize {
        self.steps.len()
    }

    pub(super) fn run(&mut self, shocks: &[f64], out: &mut [f64]) {
        let len = self.dates();
        for (t, (&(partial, sd), shock)) in self.steps.iter().zip(shocks).enumerate() {
            let predictor = &mut self.predictor[len - t..];
            extend(predictor, partial);
            out[t] = simd::dot(predictor, out) + sd * shock;
        }
    }
}
