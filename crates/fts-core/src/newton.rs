//! Newton's method for a log-likelihood of a few parameters, within bounds.
//!
//! argmin has no bounds in several dimensions. Exact likelihoods are also costly, and their Hessian is
//! needed anyway for standard errors, so a method that takes three or four steps is the cheapest.

use crate::linalg::{cholesky, solve_upper, symmetric_eigen};
use ndarray::{Array1, Array2, Axis};

/// The step of the central differences. Coordinates should be scaled so that one observation has an
/// information of about 1. The function must exist this far outside the bounds.
pub const STEP: f64 = 1e-4;
const MAX_ITERATIONS: usize = 100;
/// No coordinate moves further in one iteration.
const LONGEST_MOVE: f64 = 0.5;
/// When a full step promises less than this, it is the last. Convergence is quadratic, so it ends
/// about the square of this below the top.
const LAST_GAIN: f64 = 1e-6;

/// A function to maximise; `None` where it does not exist.
pub type Objective<'a> = dyn FnMut(&[f64]) -> Option<f64> + 'a;

/// Where a search ended.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct LocalMaximum {
    /// The coordinates.
    pub at: Vec<f64>,
    /// The function there.
    pub value: f64,
    /// The inverse of minus the Hessian, with zeros for coordinates held at a bound; `None` if that
    /// is not positive definite.
    pub covariance: Option<Array2<f64>>,
    /// Whether the search stopped at a maximum.
    pub converged: bool,
}

/// The gradient and minus the Hessian, in the coordinates that no bound holds.
struct Quadratic {
    free: Vec<usize>,
    gradient: Array1<f64>,
    information: Array2<f64>,
}

impl Quadratic {
    fn new(f: &mut Objective<'_>, at: &[f64], value: f64, bounds: &[(f64, f64)]) -> Option<Self> {
        let mut rises = |coordinates: &[usize]| {
            let [ahead, behind] = [STEP, -STEP].map(|step| {
                let mut moved = at.to_vec();
                coordinates.iter().for_each(|&i| moved[i] += step);
                f(&moved).filter(|reached| reached.is_finite())
            });
            Some((ahead? - value, behind? - value))
        };
        let (mut free, mut gradient, mut bends) = (Vec::new(), Vec::new(), Vec::new());
        for (i, &(low, high)) in bounds.iter().enumerate().filter(|(_, (low, high))| low < high) {
            let (ahead, behind) = rises(&[i])?;
            if if ahead > behind { at[i] < high } else { at[i] > low } {
                free.push(i);
                gradient.push((ahead - behind) / (2.0 * STEP));
                bends.push(-(ahead + behind) / (STEP * STEP));
            }
        }
        let mut information = Array2::from_diag(&ndarray::aview1(&bends));
        for (a, b) in (0..free.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let (ahead, behind) = rises(&[free[a], free[b]])?;
            let cross = (-(ahead + behind) / (STEP * STEP) - bends[a] - bends[b]) / 2.0;
            (information[[a, b]], information[[b, a]]) = (cross, cross);
        }
        Some(Self { free, gradient: gradient.into(), information })
    }

    /// Newton's step, with curvature of the wrong sign reflected so that it always leads uphill. A
    /// coordinate that it would push through its bound stays, and the others are solved again.
    fn step(&self, at: &[f64], bounds: &[(f64, f64)]) -> Option<Array1<f64>> {
        let mut moving: Vec<usize> = (0..self.free.len()).collect();
        let mut step = Array1::zeros(moving.len());
        while !moving.is_empty() {
            let part = self.information.select(Axis(0), &moving).select(Axis(1), &moving);
            let (values, vectors) = symmetric_eigen(part.view())?;
            let floor = 1e-10 * values[0].abs() + 1e-12;
            let sizes: Array1<f64> = values.iter().map(|value| value.abs().max(floor)).collect();
            let moves =
                vectors.dot(&(self.gradient.select(Axis(0), &moving).dot(&vectors) / sizes));
            step.fill(0.0);
            moving.iter().zip(&moves).for_each(|(&a, &amount)| step[a] = amount);
            let before = moving.len();
            moving.retain(|&a| {
                let (place, (low, high)) = (at[self.free[a]], bounds[self.free[a]]);
                if step[a] > 0.0 { place < high } else { place > low }
            });
            if moving.len() == before {
                break;
            }
        }
        Some(step)
    }

    fn covariance(&self, len: usize) -> Option<Array2<f64>> {
        let mut covariance = Array2::zeros((len, len));
        if !self.free.is_empty() {
            let lower = cholesky(self.information.view())?;
            let root = solve_upper(lower.t(), Array2::eye(self.free.len()));
            for ((a, b), &value) in root.dot(&root.t()).indexed_iter() {
                covariance[[self.free[a], self.free[b]]] = value;
            }
        }
        Some(covariance)
    }
}

/// Climbs from `start` to a local maximum within `bounds`. It gives up, with `None`, if the function
/// does not exist at the start or when `abandon` accepts a point on the way.
pub fn climb(
    f: &mut Objective<'_>,
    start: &[f64],
    bounds: &[(f64, f64)],
    abandon: &dyn Fn(&[f64]) -> bool,
) -> Option<LocalMaximum> {
    let within = |point: &[f64]| -> Vec<f64> {
        point.iter().zip(bounds).map(|(place, &(low, high))| place.clamp(low, high)).collect()
    };
    let f = &mut |at: &[f64]| if crate::Interrupt::is_pending() { None } else { f(at) };
    let mut at = within(start);
    let mut value = f(&at).filter(|value| value.is_finite())?;
    for _ in 0..MAX_ITERATIONS {
        if abandon(&at) {
            return None;
        }
        let Some(model) = Quadratic::new(f, &at, value, bounds) else { break };
        let Some(step) = model.step(&at, bounds) else { break };
        let promised = step.dot(&model.gradient) / 2.0;
        let longest = step.fold(LONGEST_MOVE, |longest, amount| amount.abs().max(longest));
        let attempts = if promised < LAST_GAIN { 1 } else { 14 };
        let higher = (0..attempts).find_map(|cuts| {
            let (mut moved, share) = (at.clone(), LONGEST_MOVE / longest * 0.3_f64.powi(cuts));
            model.free.iter().zip(&step).for_each(|(&i, amount)| moved[i] += share * amount);
            let moved = within(&moved);
            f(&moved)
                .filter(|&reached| reached > value && reached.is_finite())
                .map(|reached| (moved, reached))
        });
        let finished = higher.is_none() || promised < LAST_GAIN;
        (at, value) = higher.unwrap_or((at, value));
        if finished {
            // Without a higher point, a small promise is rounding error.
            let (covariance, converged) = (model.covariance(at.len()), promised < 1e-3);
            return Some(LocalMaximum { at, value, covariance, converged });
        }
    }
    Some(LocalMaximum { at, value, covariance: None, converged: false })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rosenbrocks_valley_is_followed_to_its_top_or_to_a_bound() {
        let mut f =
            |at: &[f64]| Some(-(1.0 - at[0]).powi(2) - 100.0 * (at[1] - at[0] * at[0]).powi(2));
        let free = climb(&mut f, &[-1.2, 1.0], &[(-2.0, 2.0); 2], &|_| false).unwrap();
        assert!(free.converged && (free.at[0] - 1.0).abs() < 1e-4);
        assert!((free.covariance.unwrap()[[0, 1]] - 1.0).abs() < 0.02);

        let held = climb(&mut f, &[-1.2, 1.0], &[(-2.0, 0.5), (-2.0, 2.0)], &|_| false).unwrap();
        assert!(held.at[0] == 0.5 && (held.at[1] - 0.25).abs() < 1e-9);
        assert_eq!(held.covariance.unwrap()[[0, 0]], 0.0);
        assert_eq!(climb(&mut f, &[-1.2, 1.0], &[(-2.0, 2.0); 2], &|at| at[0] > 0.0), None);
    }
}
