//! Johansen's reduced-rank regression, from a triangular factor and not from cross-products, which
//! would square the condition number of price levels.

use super::{Layout, Solution};
use fts_core::linalg::{solve_upper, symmetric_eigen, triangular_factor};
use ndarray::{Array2, ArrayView2, s};

/// A regressor with less of its length outside the span of the others is dependent.
pub(crate) const DEPENDENT: f64 = 1e-11;

#[derive(Debug)]
pub(crate) struct ReducedRank {
    layout: Layout,
    factor: Array2<f64>,
    /// `l / (1 - l)` for each squared canonical correlation `l`, from the largest down.
    odds: Vec<f64>,
    directions: Array2<f64>,
}

impl ReducedRank {
    /// `None` if the series are collinear. A redundant constant just gets the coefficient 0.
    pub(crate) fn new(layout: Layout, regressors: Array2<f64>) -> Option<Self> {
        let (long, response) = (layout.short_run(), layout.short_run() + layout.long_run());
        let factor = triangular_factor(regressors, DEPENDENT);
        let is_rho = |i: usize| layout.deterministic.has_rho() && i + 1 == response;
        if factor.diag().indexed_iter().any(|(i, &pivot)| !(pivot > 0.0) && !is_rho(i)) {
            return None;
        }
        let unexplained = factor.slice(s![response.., response..]);
        let explained =
            factor.slice(s![long..response, response..]).dot(&whitener(unexplained).t());
        let (mut odds, directions) = symmetric_eigen(explained.dot(&explained.t()).view())?;
        odds.truncate(layout.series);
        odds.iter_mut().for_each(|odds| *odds = odds.max(0.0));
        Some(Self { layout, factor, odds, directions })
    }

    /// The squared canonical correlations.
    pub(crate) fn eigenvalues(&self) -> Vec<f64> {
        self.odds.iter().map(|odds| odds / (1.0 + odds)).collect()
    }

    /// The triangular factor of the residuals at full rank.
    pub(crate) fn residual_factor(&self) -> ArrayView2<'_, f64> {
        let response = self.factor.nrows() - self.layout.series;
        self.factor.slice(s![response.., response..])
    }

    /// The triangular factor of the long-run regressors, once the short-run ones are partialled out.
    pub(crate) fn long_run_factor(&self) -> ArrayView2<'_, f64> {
        let range = self.layout.short_run()..self.layout.short_run() + self.layout.long_run();
        self.factor.slice(s![range.clone(), range])
    }

    /// The long-run factor times `beta`, which has orthonormal columns.
    pub(crate) fn directions(&self) -> ArrayView2<'_, f64> {
        self.directions.slice(s![.., ..self.layout.rank])
    }

    pub(crate) fn loglik(&self, rank: usize) -> f64 {
        let lost: f64 = self.odds[rank..].iter().map(|odds| odds.ln_1p()).sum();
        self.layout.loglik(log_determinant(self.residual_factor()) + lost)
    }

    pub(crate) fn solution(&self, mu: &[f64]) -> Solution {
        let (long, response) = (self.layout.short_run(), self.factor.nrows() - self.layout.series);
        let beta = solve_upper(self.long_run_factor(), self.directions().to_owned());
        let alpha_t = self.directions().t().dot(&self.factor.slice(s![long..response, response..]));
        let left = &self.factor.slice(s![..long, response..])
            - &self.factor.slice(s![..long, long..response]).dot(&beta).dot(&alpha_t);
        let short_t = solve_upper(self.factor.slice(s![..long, ..long]), left);
        let coefficients =
            mu.iter().chain(&alpha_t).chain(beta.t()).chain(&short_t).copied().collect();
        Solution { coefficients, loglik: self.loglik(self.layout.rank), converged: true }
    }
}

/// The matrix that makes uncorrelated unit vectors of those whose triangular factor is `upper`.
pub(crate) fn whitener(upper: ArrayView2<'_, f64>) -> Array2<f64> {
    solve_upper(upper, Array2::eye(upper.nrows())).reversed_axes()
}

/// The log determinant of `upper' upper`.
pub(crate) fn log_determinant(upper: ArrayView2<'_, f64>) -> f64 {
    2.0 * upper.diag().iter().map(|pivot| pivot.ln()).sum::<f64>()
}
