//! Newton's step within bounds.

use super::Derivatives;
use crate::linalg::{small, solve_upper};
use ndarray::Array2;

/// Room for the steps of one climb.
pub(super) struct Stepper {
    step: Vec<f64>,
    moving: Vec<usize>,
    /// The information and the gradient of the moving coordinates.
    matrix: Vec<f64>,
    right: Vec<f64>,
}

impl Stepper {
    pub(super) fn new(len: usize) -> Self {
        Self {
            step: vec![0.0; len],
            moving: Vec::with_capacity(len),
            matrix: Vec::with_capacity(len * len),
            right: Vec::with_capacity(len),
        }
    }

    pub(super) fn step(&self) -> &[f64] {
        &self.step
    }

    fn release(&mut self, slopes: &Derivatives, at: &[f64], bounds: &[(f64, f64)]) {
        self.moving.clear();
        self.moving.extend((0..at.len()).filter(|&i| slopes.is_free(i, at, bounds)));
    }

    fn gather(&mut self, slopes: &Derivatives) {
        self.matrix.clear();
        self.right.clear();
        for &i in &self.moving {
            let row = &slopes.information[i * self.step.len()..];
            self.matrix.extend(self.moving.iter().map(|&j| row[j]));
            self.right.push(slopes.gradient[i]);
        }
    }

    /// Finds the step, and says whether the function is concave. Curvature of the wrong sign is
    /// reflected, so that the step always leads uphill. A coordinate that it would push through its
    /// bound stays, and the others are solved again.
    pub(super) fn solve(
        &mut self,
        slopes: &Derivatives,
        at: &[f64],
        bounds: &[(f64, f64)],
    ) -> Option<bool> {
        self.release(slopes, at, bounds);
        let mut is_concave = true;
        loop {
            let count = self.moving.len();
            self.gather(slopes);
            if small::cholesky(&mut self.matrix, count, 1e-10) {
                small::solve_factored(&self.matrix, &mut self.right);
            } else {
                is_concave = false;
                self.gather(slopes);
                small::solve_reflected(&mut self.matrix, &mut self.right)?;
            }
            self.step.fill(0.0);
            self.moving.iter().zip(&self.right).for_each(|(&i, &amount)| self.step[i] = amount);
            let step = &self.step;
            self.moving
                .retain(|&i| if step[i] > 0.0 { at[i] < bounds[i].1 } else { at[i] > bounds[i].0 });
            if self.moving.len() == count {
                return step.iter().all(|amount| amount.is_finite()).then_some(is_concave);
            }
        }
    }

    /// The inverse of the information, with zeros for the coordinates that a bound holds.
    pub(super) fn covariance(
        &mut self,
        slopes: &Derivatives,
        at: &[f64],
        bounds: &[(f64, f64)],
    ) -> Option<Array2<f64>> {
        self.release(slopes, at, bounds);
        self.gather(slopes);
        let count = self.moving.len();
        small::cholesky(&mut self.matrix, count, 0.0).then_some(())?;
        let lower = ndarray::ArrayView2::from_shape((count, count), &self.matrix).ok()?;
        let root = solve_upper(lower.t(), Array2::eye(count));
        let mut covariance = Array2::zeros((at.len(), at.len()));
        for (a, b) in (0..count).flat_map(|a| (0..count).map(move |b| (a, b))) {
            covariance[[self.moving[a], self.moving[b]]] = root.row(a).dot(&root.row(b));
        }
        Some(covariance)
    }
}
