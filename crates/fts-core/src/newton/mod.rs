//! Newton's method for a log-likelihood of a few parameters, within bounds.
//!
//! argmin has no bounds in several dimensions. Exact likelihoods are also costly, and their Hessian is
//! needed anyway for standard errors, so a method that takes three or four steps is the cheapest.

mod guided;
mod step;

pub use guided::climb_guided;

use crate::Interrupt;
use ndarray::Array2;
use step::Stepper;

/// The step of the central differences. Coordinates should be scaled so that one observation has an
/// information of about 1. The function must exist this far outside the bounds.
pub const STEP: f64 = 1e-4;
/// No coordinate moves further in one iteration.
const LONGEST_MOVE: f64 = 0.5;
/// A climb can hope to gain this many times what its next step promises.
const HOPE: f64 = 4.0;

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

/// The derivatives of a function at a point.
#[derive(Debug, Clone)]
pub struct Derivatives {
    /// The gradient.
    pub gradient: Vec<f64>,
    /// Minus the Hessian, row after row.
    pub information: Vec<f64>,
}

impl Derivatives {
    /// Zeros, for so many coordinates.
    pub fn new(len: usize) -> Self {
        Self { gradient: vec![0.0; len], information: vec![0.0; len * len] }
    }

    /// Whether coordinate `i` can move uphill within its bounds.
    fn is_free(&self, i: usize, at: &[f64], bounds: &[(f64, f64)]) -> bool {
        let (low, high) = bounds[i];
        low < high && if self.gradient[i] > 0.0 { at[i] < high } else { at[i] > low }
    }
}

/// A function to maximise that can give its derivatives.
pub trait Surface {
    /// The function; `None` where it does not exist.
    fn value(&mut self, at: &[f64]) -> Option<f64>;

    /// Writes the derivatives at a point whose `value` is known. Those of a coordinate that its
    /// `bounds` hold are never read.
    fn derivatives(
        &mut self,
        at: &[f64],
        value: f64,
        bounds: &[(f64, f64)],
        out: &mut Derivatives,
    ) -> Option<()>;
}

/// Whether to give up a climb, from its point and the most that it can hope to reach from there.
pub type Abandon<'a> = dyn Fn(&[f64], f64) -> bool + 'a;

/// A function with derivatives by central differences.
struct Numerical<'a, 'f>(&'a mut Objective<'f>);

impl Surface for Numerical<'_, '_> {
    fn value(&mut self, at: &[f64]) -> Option<f64> {
        if Interrupt::is_pending() { None } else { self.0(at).filter(|value| value.is_finite()) }
    }

    fn derivatives(
        &mut self,
        at: &[f64],
        value: f64,
        bounds: &[(f64, f64)],
        out: &mut Derivatives,
    ) -> Option<()> {
        let (len, mut moved) = (at.len(), at.to_vec());
        let mut rise = |coordinates: &[usize], step: f64| {
            moved.copy_from_slice(at);
            coordinates.iter().for_each(|&i| moved[i] += step);
            Some(self.value(&moved)? - value)
        };
        // The first coordinates are the dearest to change, so each is moved only once each way.
        let (mut free, mut sums) = (Vec::new(), vec![0.0; len]);
        for i in (0..len).rev().filter(|&i| bounds[i].0 < bounds[i].1) {
            let mut rises = [0.0; 2];
            sums.fill(0.0);
            for (own, step) in rises.iter_mut().zip([STEP, -STEP]) {
                *own = rise(&[i], step)?;
                for &j in &free {
                    sums[j] += rise(&[i, j], step)?;
                }
            }
            let bend = -(rises[0] + rises[1]) / (STEP * STEP);
            out.gradient[i] = (rises[0] - rises[1]) / (2.0 * STEP);
            out.information[i * len + i] = bend;
            for &j in &free {
                let cross = (-sums[j] / (STEP * STEP) - bend - out.information[j * len + j]) / 2.0;
                (out.information[i * len + j], out.information[j * len + i]) = (cross, cross);
            }
            free.extend(out.is_free(i, at, bounds).then_some(i));
        }
        Some(())
    }
}

/// Climbs from `start` to a local maximum within `bounds`, with derivatives by central differences.
/// It gives up, with `None`, if the function does not exist at the start or when told to `abandon`.
pub fn climb(
    f: &mut Objective<'_>,
    start: &[f64],
    bounds: &[(f64, f64)],
    abandon: &Abandon<'_>,
) -> Option<LocalMaximum> {
    ascend(&mut Numerical(f), start, bounds, abandon, Limits::NEWTON)
}

/// [`climb`] for a function that has derivatives of its own. The result has no covariance.
pub fn climb_surface(
    surface: &mut dyn Surface,
    start: &[f64],
    bounds: &[(f64, f64)],
    abandon: &Abandon<'_>,
) -> Option<LocalMaximum> {
    ascend(surface, start, bounds, abandon, Limits { with_covariance: false, ..Limits::NEWTON })
}

#[derive(Clone, Copy)]
struct Limits {
    iterations: usize,
    /// How many lengths of a step are tried, each 0.3 of the last.
    attempts: usize,
    /// When a full step promises less than this, it is the last.
    last_gain: f64,
    with_covariance: bool,
}

impl Limits {
    /// Convergence is quadratic, so a climb ends about the square of `last_gain` below the top.
    const NEWTON: Self =
        Self { iterations: 100, attempts: 14, last_gain: 1e-6, with_covariance: true };
}

fn ascend(
    surface: &mut dyn Surface,
    start: &[f64],
    bounds: &[(f64, f64)],
    abandon: &Abandon<'_>,
    limits: Limits,
) -> Option<LocalMaximum> {
    let within = |(place, &(low, high)): (&f64, &(f64, f64))| place.clamp(low, high);
    let mut at: Vec<f64> = start.iter().zip(bounds).map(within).collect();
    let mut value = surface.value(&at).filter(|value| value.is_finite())?;
    let (mut slopes, mut stepper) = (Derivatives::new(at.len()), Stepper::new(at.len()));
    let mut moved = at.clone();
    for _ in 0..limits.iterations {
        if abandon(&at, f64::INFINITY) {
            return None;
        }
        let Some(()) = surface.derivatives(&at, value, bounds, &mut slopes) else { break };
        let Some(is_concave) = stepper.solve(&slopes, &at, bounds) else { break };
        let step = stepper.step();
        let promised = crate::linalg::small::dot(step, &slopes.gradient) / 2.0;
        if is_concave && abandon(&at, value + HOPE * promised) {
            return None;
        }
        let longest = step.iter().fold(LONGEST_MOVE, |longest, amount| amount.abs().max(longest));
        let is_last = promised < limits.last_gain;
        // A step that a bound cuts short loses its direction, so the next ends on that bound.
        let room =
            |i: usize| (if step[i] > 0.0 { bounds[i].1 } else { bounds[i].0 } - at[i]) / step[i];
        let to_bound = (0..at.len()).filter(|&i| step[i] != 0.0).map(room).fold(f64::MAX, f64::min);
        let shorter = |&share: &f64| {
            Some(if share > 1.001 * to_bound { to_bound * (1.0 + 1e-9) } else { 0.3 * share })
        };
        let shares = std::iter::successors(Some(LONGEST_MOVE / longest), shorter);
        let higher = shares.take(if is_last { 1 } else { limits.attempts }).find_map(|share| {
            for (i, place) in moved.iter_mut().enumerate() {
                *place = within((&(at[i] + share * step[i]), &bounds[i]));
            }
            surface.value(&moved).filter(|&reached| reached > value && reached.is_finite())
        });
        let is_finished = higher.is_none() || is_last;
        let covariance = (is_finished && limits.with_covariance)
            .then(|| stepper.covariance(&slopes, &at, bounds))
            .flatten();
        if let Some(reached) = higher {
            std::mem::swap(&mut at, &mut moved);
            value = reached;
        }
        if is_finished {
            // Without a higher point, a small promise is rounding error.
            return Some(LocalMaximum { at, value, covariance, converged: promised < 1e-3 });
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
        let free = climb(&mut f, &[-1.2, 1.0], &[(-2.0, 2.0); 2], &|_, _| false).unwrap();
        assert!(free.converged && (free.at[0] - 1.0).abs() < 1e-4);
        assert!((free.covariance.unwrap()[[0, 1]] - 1.0).abs() < 0.02);

        let held = climb(&mut f, &[-1.2, 1.0], &[(-2.0, 0.5), (-2.0, 2.0)], &|_, _| false).unwrap();
        assert!(held.at[0] == 0.5 && (held.at[1] - 0.25).abs() < 1e-9);
        assert_eq!(held.covariance.unwrap()[[0, 0]], 0.0);
        assert_eq!(climb(&mut f, &[-1.2, 1.0], &[(-2.0, 2.0); 2], &|at, _| at[0] > 0.0), None);
    }
}
