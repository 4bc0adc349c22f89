//! The likelihood at one `(d, b)`, with the other parameters maximised out.
//!
//! Only inner products of the regressors matter. So a regressor is held as a short vector with the
//! same inner products as the long one, and nothing after [`design`] depends on the sample size.

mod canonical;
pub(crate) mod design;
mod interpolation;
pub(crate) mod level;
pub(crate) mod regression;
pub(crate) mod restrictions;
pub(crate) mod switching;

pub(crate) use interpolation::LATTICE;

use crate::{Deterministic, Fcvar};
use ndarray::{ArrayView2, ShapeBuilder};
use std::ops::Range;

/// The sizes of a model, and where each coefficient lies in the vector of them all.
///
/// The vector holds `mu`, then the columns of `alpha`, of `beta` (with `rho`), and of the short-run
/// matrix `(xi, Gamma_1, ..., Gamma_k)`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Layout {
    pub(crate) series: usize,
    pub(crate) rank: usize,
    pub(crate) lags: usize,
    pub(crate) deterministic: Deterministic,
    /// Seasonal dummies, which follow `xi` among the short-run regressors.
    pub(crate) dummies: usize,
    /// The rows in the likelihood.
    pub(crate) rows: usize,
}

impl Layout {
    pub(crate) fn new(settings: &Fcvar, (rows, series): (usize, usize)) -> Self {
        let Fcvar { rank, lags, deterministic, initial, .. } = *settings;
        Self { series, rank, lags, deterministic, dummies: 0, rows: rows.saturating_sub(initial) }
    }

    /// The number of regressors that `beta` combines.
    pub(crate) fn long_run(&self) -> usize {
        self.series + usize::from(self.deterministic.has_rho())
    }

    /// The number of regressors of the short-run matrix.
    pub(crate) fn short_run(&self) -> usize {
        self.first_gamma() + self.series * self.lags
    }

    /// The column of the short-run matrix where `Gamma_1` starts.
    pub(crate) fn first_gamma(&self) -> usize {
        usize::from(self.deterministic.has_xi()) + self.dummies
    }

    pub(crate) fn mu(&self) -> Range<usize> {
        0..self.series * usize::from(self.deterministic.has_mu())
    }

    pub(crate) fn alpha(&self) -> Range<usize> {
        self.mu().end..self.mu().end + self.series * self.rank
    }

    pub(crate) fn beta(&self) -> Range<usize> {
        self.alpha().end..self.alpha().end + self.long_run() * self.rank
    }

    pub(crate) fn short(&self) -> Range<usize> {
        self.beta().end..self.beta().end + self.series * self.short_run()
    }

    /// The number of coefficients.
    pub(crate) fn len(&self) -> usize {
        self.short().end
    }

    /// `alpha`, `beta` and the short-run matrix, or anything laid out as they are.
    pub(crate) fn matrices<'a, T>(&self, all: &'a [T]) -> [ArrayView2<'a, T>; 3] {
        let shapes = [
            (self.series, self.rank),
            (self.long_run(), self.rank),
            (self.series, self.short_run()),
        ];
        let places = [self.alpha(), self.beta(), self.short()];
        std::array::from_fn(|i| {
            ArrayView2::from_shape(shapes[i].f(), &all[places[i].clone()]).expect("sized alike")
        })
    }

    /// The log-likelihood, from the log determinant of the residuals' cross-products.
    pub(crate) fn loglik(&self, log_determinant: f64) -> f64 {
        let (rows, series) = (self.rows as f64, self.series as f64);
        -rows / 2.0 * (series * (1.0 + std::f64::consts::TAU.ln() - rows.ln()) + log_determinant)
    }
}

/// The coefficients that maximise the likelihood at one `(d, b)`.
#[derive(Debug, Clone)]
pub(crate) struct Solution {
    pub(crate) coefficients: Vec<f64>,
    pub(crate) loglik: f64,
    pub(crate) converged: bool,
}
