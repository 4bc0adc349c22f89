//! Whittle's likelihood for a log spectrum that is linear in a few terms.
//!
//! ```text
//! minimise  log mean(I_j exp(theta' z_j)),    with each term of z centred
//! ```
//!
//! The problem is convex. With the one term `2 log lambda` it is local Whittle, and `theta` is `d`.

use fts_core::{moments, simd};

pub(crate) const MAX_TERMS: usize = 4;
pub(crate) type Vector = [f64; MAX_TERMS];
pub(crate) type Matrix = [Vector; MAX_TERMS];

const MAX_ITERATIONS: usize = 100;
/// No coefficient moves further in one step, since far from the minimum the objective is all but flat.
const LONGEST_MOVE: f64 = 1.0;
/// A step that promises less than this is the last. Convergence is quadratic.
const LAST_GAIN: f64 = 1e-11;

/// The solution of `matrix x = right` in the first `len` unknowns; `None` unless that block is
/// positive definite. The searches solve thousands of these, too small to be worth an allocation.
pub(crate) fn solve(mut matrix: Matrix, mut right: Vector, len: usize) -> Option<Vector> {
    let diagonal: Vector = std::array::from_fn(|i| matrix[i][i]);
    for i in 0..len {
        if !(matrix[i][i] > 1e-13 * diagonal[i].abs()) {
            return None;
        }
        for row in (0..len).filter(|&row| row != i) {
            let (factor, pivot) = (matrix[row][i] / matrix[i][i], matrix[i]);
            matrix[row].iter_mut().zip(pivot).for_each(|(value, above)| *value -= factor * above);
            right[row] -= factor * right[i];
        }
    }
    Some(std::array::from_fn(|i| if i < len { right[i] / matrix[i][i] } else { 0.0 }))
}

pub(crate) struct WhittleRegression {
    terms: Vec<Vec<f64>>,
}

impl WhittleRegression {
    /// From up to four terms, each with a value for every frequency.
    pub(crate) fn new(mut terms: Vec<Vec<f64>>) -> Self {
        for term in &mut terms {
            let mean = moments::mean(term);
            term.iter_mut().for_each(|value| *value -= mean);
        }
        Self { terms }
    }

    /// The asymptotic variance of the first coefficient: the first entry of the inverse of `Z' Z`.
    pub(crate) fn variance(&self) -> Option<f64> {
        let mut gram = Matrix::default();
        for (row, a) in gram.iter_mut().zip(&self.terms) {
            row.iter_mut().zip(&self.terms).for_each(|(entry, b)| *entry = simd::dot(a, b));
        }
        Some(solve(gram, [1.0, 0.0, 0.0, 0.0], self.terms.len())?[0])
    }

    /// The objective, with each `I_j exp(theta' z_j)` left in `weights`.
    fn evaluate(&self, powers: &[f64], theta: &Vector, weights: &mut [f64]) -> f64 {
        weights.fill(0.0);
        self.terms.iter().zip(theta).for_each(|(term, &by)| simd::add_multiple(weights, by, term));
        simd::vectorize(
            #[inline(always)]
            || {
                for (weight, power) in weights.iter_mut().zip(powers) {
                    *weight = power * simd::exp(weight.clamp(-700.0, 700.0));
                }
            },
        );
        fts_core::moments::mean(weights).ln()
    }

    /// The first coefficient and the objective at the minimum, by Newton's method from `start` for
    /// that coefficient. `None` if there is no minimum, as when only one frequency has power.
    pub(crate) fn fit(&self, powers: &[f64], start: f64) -> Option<(f64, f64)> {
        let (len, count) = (self.terms.len(), self.terms[0].len());
        let (mut theta, mut weights, mut weighted) =
            ([start, 0.0, 0.0, 0.0], vec![0.0; count], vec![0.0; count]);
        let mut value = self.evaluate(powers, &theta, &mut weights);
        for _ in 0..MAX_ITERATIONS {
            let (total, mut gradient, mut hessian) =
                (value.exp() * count as f64, Vector::default(), Matrix::default());
            for (i, term) in self.terms.iter().enumerate() {
                gradient[i] = simd::dot(term, &weights) / total;
                weighted.copy_from_slice(&weights);
                simd::multiply(&mut weighted, term);
                for k in 0..=i {
                    let entry =
                        simd::dot(&weighted, &self.terms[k]) / total - gradient[i] * gradient[k];
                    (hessian[i][k], hessian[k][i]) = (entry, entry);
                }
            }
            let step = solve(hessian, gradient, len)?;
            let gain = simd::dot_inline(&step, &gradient) / 2.0;
            if gain < LAST_GAIN {
                return Some((theta[0] - step[0], value - gain));
            }
            let share = (LONGEST_MOVE / step[0].abs()).min(1.0);
            (theta, value) = (0..40).find_map(|cuts| {
                let moved: Vector =
                    std::array::from_fn(|i| theta[i] - share * 0.5_f64.powi(cuts) * step[i]);
                let reached = self.evaluate(powers, &moved, &mut weights);
                (reached < value && reached.is_finite()).then_some((moved, reached))
            })?;
        }
        None
    }
}
