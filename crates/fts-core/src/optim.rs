//! Searches in one dimension.

use argmin::core::{CostFunction, Executor, IterState, Solver};
use argmin::solver::brent::{BrentOpt, BrentRoot};

/// Far more than Brent's methods need: they fall back on golden sections or bisection.
const MAX_ITERATIONS: u64 = 500;
/// Rounding hides the place of a smooth minimum below about this.
const MINIMUM_TOLERANCE: f64 = 2e-8;

/// A local minimum.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Minimum {
    /// Where it lies.
    pub at: f64,
    /// The objective there.
    pub objective: f64,
    /// Whether it is an end of the range, with the objective still falling.
    pub on_boundary: bool,
}

impl Minimum {
    /// One found by another search.
    #[doc(hidden)]
    pub fn new(at: f64, objective: f64, on_boundary: bool) -> Self {
        Self { at, objective, on_boundary }
    }
}

struct Cost<F>(F);

impl<F: Fn(f64) -> f64> CostFunction for Cost<F> {
    type Param = f64;
    type Output = f64;

    fn cost(&self, at: &f64) -> Result<f64, argmin::core::Error> {
        Ok(self.0(*at))
    }
}

type State = IterState<f64, (), (), (), (), f64>;

fn solve<F: Fn(f64) -> f64>(f: F, solver: impl Solver<Cost<F>, State>) -> Option<State> {
    let executor =
        Executor::new(Cost(f), solver).configure(|state| state.max_iters(MAX_ITERATIONS));
    executor.run().ok().map(|result| result.state)
}

/// Every local minimum that a rising `grid` reveals, each refined by Brent's method, in order.
///
/// Returns `None` if the objective is not finite at a grid point.
pub fn local_minima(objective: impl Fn(f64) -> f64, grid: &[f64]) -> Option<Vec<Minimum>> {
    let values: Vec<f64> = grid.iter().map(|&at| objective(at)).collect();
    if !crate::check::all_finite(&values) {
        return None;
    }
    let last = grid.len().checked_sub(1)?;
    let dips = (0..=last).filter(|&i| {
        (i == 0 || values[i] < values[i - 1]) && (i == last || values[i] <= values[i + 1])
    });
    let refine = |i: usize| {
        let (low, high) = (grid[i.saturating_sub(1)], grid[last.min(i + 1)]);
        let state =
            solve(&objective, BrentOpt::new(low, high).set_tolerance(1e-12, MINIMUM_TOLERANCE))?;
        Some(if state.best_cost < values[i] {
            Minimum { at: state.best_param?, objective: state.best_cost, on_boundary: false }
        } else {
            Minimum { at: grid[i], objective: values[i], on_boundary: i == 0 || i == last }
        })
    };
    dips.map(refine).collect()
}

/// A zero of `f`, which must change sign over the range.
pub fn root(f: impl Fn(f64) -> f64, (low, high): (f64, f64)) -> Option<f64> {
    solve(f, BrentRoot::new(low, high, 1e-13))?.param
}

/// The minimum over `[low, high]` of a convex function, found as the zero of its `slope`.
///
/// Returns `None` if the slope is not finite at an end.
pub fn convex_minimum(
    objective: impl Fn(f64) -> f64,
    slope: impl Fn(f64) -> f64,
    (low, high): (f64, f64),
) -> Option<Minimum> {
    let (at_low, at_high) = (slope(low), slope(high));
    let at = match () {
        () if !(at_low.is_finite() && at_high.is_finite()) => return None,
        () if at_low >= 0.0 => low,
        () if at_high <= 0.0 => high,
        () => root(slope, (low, high))?,
    };
    Some(Minimum { at, objective: objective(at), on_boundary: at == low || at == high })
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::PI;

    #[test]
    fn every_trough_of_a_cosine_and_the_falling_end_are_found() {
        let grid: Vec<f64> = (0..=30).map(|i| 0.1 + 0.5 * f64::from(i)).collect();
        let minima = local_minima(f64::cos, &grid).unwrap();
        let expected = [(PI, false), (3.0 * PI, false), (15.1, true)];
        assert_eq!(minima.len(), expected.len());
        for (minimum, (at, on_boundary)) in minima.iter().zip(expected) {
            assert!((minimum.at - at).abs() < 1e-7);
            assert_eq!(minimum.on_boundary, on_boundary);
        }
        assert_eq!(local_minima(f64::ln, &[0.0, 1.0]), None);
    }

    #[test]
    fn a_convex_minimum_is_a_zero_of_the_slope_or_an_end() {
        let find = |range| convex_minimum(|x| x.exp() - 2.0 * x, |x| x.exp() - 2.0, range).unwrap();
        assert!((find((-1.0, 3.0)).at - 2.0_f64.ln()).abs() < 1e-12);
        assert_eq!((find((1.0, 3.0)).at, find((1.0, 3.0)).on_boundary), (1.0, true));
    }
}
