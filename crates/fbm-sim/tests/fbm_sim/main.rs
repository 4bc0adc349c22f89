//! The public behaviour of `fbm-sim`. Stored reference values are in the workspace's `tests/`.

mod arfima_covariances;
mod bad_input;
mod fbm_covariances;
mod monte_carlo;
mod reproducibility;

use fbm_sim::ndarray::Array2;
use fbm_sim::{Estimate, Plan};

/// The covariance matrix that a linear method implies, from its response to each input.
fn implied_covariance(mut plan: Plan) -> Array2<f64> {
    let mut inputs = vec![0.0; plan.input_len().unwrap()];
    let mut responses = Array2::zeros((inputs.len(), plan.len()));
    for (i, mut response) in responses.rows_mut().into_iter().enumerate() {
        inputs[i] = 1.0;
        plan.transform_into(&inputs, response.as_slice_mut().unwrap()).unwrap();
        inputs[i] = 0.0;
    }
    responses.t().dot(&responses)
}

/// The largest error of the implied covariances, as a share of the two standard deviations.
fn covariance_error(plan: Plan, exact: impl Fn(usize, usize) -> f64) -> f64 {
    let implied = implied_covariance(plan);
    let sd: Vec<f64> = (0..implied.nrows()).map(|i| exact(i, i).sqrt().max(1e-150)).collect();
    let errors =
        implied.indexed_iter().map(|((i, j), value)| (value - exact(i, j)).abs() / (sd[i] * sd[j]));
    errors.max_by(f64::total_cmp).unwrap()
}

#[track_caller]
fn assert_within_four_errors(estimate: Estimate, exact: f64) {
    assert!(
        (estimate.value() - exact).abs() < 4.0 * estimate.se().unwrap(),
        "{estimate} against {exact}"
    );
}
