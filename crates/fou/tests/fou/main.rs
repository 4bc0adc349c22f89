//! The public behaviour of `fou`. The reference values are in the workspace's `tests/`.

mod laws;
mod ml;
mod paths;

use fou::{Distribution, Estimator};

fn law(estimator: Estimator, hurst: f64, c: f64) -> Distribution {
    Distribution::new(estimator, hurst, c, 1.0).unwrap()
}

#[track_caller]
fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual:e} against {expected:e}");
}
