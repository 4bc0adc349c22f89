//! The canonical correlations of the responses with the long-run regressors, for the inner loop of a
//! search. [`ReducedRank`](super::regression::ReducedRank) also gives the coefficients.

use super::Layout;
use fts_core::linalg::small;
use std::ops::Range;

#[derive(Debug)]
pub(super) struct Canonical {
    /// That of the residuals' cross-products at full rank.
    log_determinant: f64,
    /// `l / (1 - l)` for each squared canonical correlation `l`, from the largest down.
    pub(super) odds: Vec<f64>,
    /// What each long-run row of the factor explains of the whitened responses.
    pub(super) explained: Vec<f64>,
    /// The canonical combinations of the whitened responses, as rows.
    pub(super) equations: Vec<f64>,
}

impl Canonical {
    /// From a triangular `factor` with rows of `stride` values. The `p` responses follow the `long`
    /// run regressors.
    pub(super) fn new(factor: &[f64], stride: usize, long: Range<usize>, p: usize) -> Option<Self> {
        let responses = |row: usize| &factor[row * stride + long.end..][..p];
        let mut explained = Vec::with_capacity(long.len() * p);
        let mut gram = vec![0.0; p * p];
        for row in long.clone() {
            explained.extend_from_slice(responses(row));
            let own = explained.rchunks_mut(p).next()?;
            for i in 0..p {
                let upper = responses(long.end + i);
                own[i] /= upper[i];
                (i + 1..p).for_each(|j| own[j] -= own[i] * upper[j]);
            }
            for (sums, a) in gram.chunks_exact_mut(p).zip(&*own) {
                sums.iter_mut().zip(&*own).for_each(|(sum, b)| *sum += a * b);
            }
        }
        let (mut odds, equations) = small::symmetric_eigen(&mut gram, p, 1e-15)?;
        odds.iter_mut().for_each(|odds| *odds = odds.max(0.0));
        let log_determinant = (0..p).map(|i| 2.0 * responses(long.end + i)[i].ln()).sum::<f64>();
        log_determinant.is_finite().then_some(Self { log_determinant, odds, explained, equations })
    }

    pub(super) fn loglik(&self, layout: &Layout) -> f64 {
        let lost: f64 = self.odds[layout.rank..].iter().map(|odds| odds.ln_1p()).sum();
        layout.loglik(self.log_determinant + lost)
    }
}
