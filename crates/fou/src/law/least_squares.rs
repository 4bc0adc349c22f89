//! The least-squares estimators at a span of 1. Each event is a quadratic form in the path that
//! exceeds a constant, so its m.g.f. follows from the eigenvalues of `S` on a grid.

use super::inversion::{Tails, Value, invert};
use super::{Moments, laplace_moments};
use crate::covariance::{increments, stationary_variance, wick_correction};
use crate::{Complex64, Estimator};
use fts_core::covariance::ln_gamma;
use fts_core::linalg;
use ndarray::Array2;

/// Results on these two grids are extrapolated to the limit.
const GRIDS: [usize; 2] = [400, 800];

/// `S` is the sum of `eigenvalue g^2` over standard normals `g`, and `Y(1)` that of `sqrt(loading) g`.
#[derive(Debug)]
struct Grid(Vec<(f64, f64)>);

impl Grid {
    fn new(hurst: f64, c: f64, n: usize) -> Option<Self> {
        let (step, decay) = (1.0 / n as f64, (c / n as f64).exp());
        let lags: Vec<f64> = increments(hurst, c * step).take(n).collect();
        let mut covariance = Array2::from_shape_fn((n, n), |(i, j)| {
            lags[i.abs_diff(j)] * step.powf(2.0 * hurst + 1.0)
        });
        for axis in [0, 1].map(ndarray::Axis) {
            covariance.accumulate_axis_inplace(axis, |&before, value| *value += decay * before);
            // The trapezoid rule halves the weight of the last value.
            covariance.index_axis_mut(axis, n - 1).mapv_inplace(|value| value * 0.5_f64.sqrt());
        }
        let (values, vectors) = linalg::symmetric_eigen(covariance.view())?;
        let pairs = values.iter().zip(vectors.row(n - 1)).filter(|(value, _)| **value > 0.0);
        Some(Self(pairs.map(|(&value, end)| (value, 2.0 * value * end * end / step)).collect()))
    }

    /// The m.g.f. of `x S - share Y(1)^2 / 2 + constant`.
    fn mgf(&self, s: Complex64, x: f64, share: f64, constant: f64) -> Value {
        let [mut logs, mut trace, mut end, mut end_slope] = [Complex64::ZERO; 4];
        for &(eigenvalue, loading) in &self.0 {
            let factor = 1.0 - 2.0 * x * eigenvalue * s;
            let inverse = factor.inv();
            logs += Complex64::new(factor.norm_sqr().ln() / 2.0, factor.arg());
            trace += eigenvalue * inverse;
            end += loading * inverse;
            end_slope += loading * eigenvalue * inverse * inverse;
        }
        let determinant = 1.0 + share * s * end;
        Value {
            smooth: constant * s - logs / 2.0,
            determinant,
            density: trace - share * s * end_slope / determinant,
        }
    }
}

#[derive(Debug)]
pub(super) struct LeastSquares {
    estimator: Estimator,
    hurst: f64,
    /// What the estimator subtracts from `Y(1)^2 / 2`.
    correction: f64,
    grids: [Grid; 2],
}

impl LeastSquares {
    pub(super) fn new(estimator: Estimator, hurst: f64, c: f64) -> Option<Self> {
        let [coarse, fine] = GRIDS.map(|n| Grid::new(hurst, c, n));
        let correction = if estimator == Estimator::Ols1 { wick_correction(hurst, c) } else { 0.0 };
        Some(Self { estimator, hurst, correction, grids: [coarse?, fine?] })
    }

    /// The weight on the gap between the grids. The error falls as `n^-2`, or `n^-(1+2H)` if that is slower.
    fn extrapolation(&self) -> f64 {
        1.0 / ((1.0 + 2.0 * self.hurst).min(2.0).exp2() - 1.0)
    }

    pub(super) fn tails(&self, x: f64) -> Option<Tails> {
        let on = |grid: &Grid| match self.estimator {
            Estimator::Ols3 => {
                let bound = stationary_variance(self.hurst) * (-x).powf(-2.0 * self.hurst);
                let density = (2.0 * self.hurst * bound / -x).into();
                invert(&|s| Value { density, ..grid.mgf(s, -1.0, 0.0, bound) }, bound)
            }
            _ => invert(&|s| grid.mgf(s, x, 1.0, self.correction), self.correction),
        };
        let [coarse, fine] = [on(&self.grids[0])?, on(&self.grids[1])?];
        // In logarithms, so that a far tail stays positive. Where the grids disagree, the finer stands.
        let weight = self.extrapolation();
        let limit = |coarse: f64, fine: f64| {
            if coarse > 0.0 { fine * (fine / coarse).clamp(0.1, 10.0).powf(weight) } else { fine }
        };
        let (side, tail) = if fine.cdf < 0.5 {
            (1.0, limit(coarse.cdf, fine.cdf))
        } else {
            (-1.0, limit(coarse.sf, fine.sf))
        };
        Some(Tails::from_smaller(side, tail, limit(coarse.pdf, fine.pdf)))
    }

    pub(super) fn moments(&self) -> Moments {
        let [coarse, fine] = self.grids.each_ref().map(|grid| {
            laplace_moments(1e-16 / grid.0[0].0.max(1.0), &|t| {
                let log_mgf: f64 = grid
                    .0
                    .iter()
                    .map(|(eigenvalue, _)| -(2.0 * t * eigenvalue).ln_1p() / 2.0)
                    .sum();
                if self.estimator == Estimator::Ols3 {
                    let moment = |power: f64| {
                        (log_mgf + power * (t * stationary_variance(self.hurst)).ln()
                            - ln_gamma(power))
                        .exp()
                    };
                    return [-moment(0.5 / self.hurst), moment(1.0 / self.hurst)];
                }
                // The variance of Y(1) under the measure tilted by exp(-t S).
                let end: f64 = grid
                    .0
                    .iter()
                    .map(|(eigenvalue, loading)| loading / (1.0 + 2.0 * t * eigenvalue))
                    .sum();
                let mean = end / 2.0 - self.correction;
                [t * mean, t * t * (mean * mean + end * end / 2.0)]
                    .map(|value| value * log_mgf.exp())
            })
        });
        let limit = |coarse: f64, fine: f64| fine + self.extrapolation() * (fine - coarse);
        Moments {
            mean: limit(coarse.mean, fine.mean),
            variance: limit(coarse.variance, fine.variance),
        }
    }
}
