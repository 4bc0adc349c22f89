//! The public behaviour of `fcvar`. The cases on real data are in the workspace's `tests/`.

mod bad_input;
mod defaults;
mod definition;
mod inference;
mod peer_defects;

use fcvar::ndarray::{Array2, array};
use fcvar::{Deterministic, Model, stream};

const TERMS: [Deterministic; 6] = [
    Deterministic::None,
    Deterministic::Restricted,
    Deterministic::Unrestricted,
    Deterministic::Level,
    Deterministic::RestrictedAndUnrestricted,
    Deterministic::LevelAndUnrestricted,
];

/// Two series with one relation and no lags.
fn pair(d: f64, b: f64) -> Model {
    let noises = Model::new(d, b, array![[1.0, 0.3], [0.3, 2.0]]).unwrap();
    noises.with_relations(array![[-0.5], [0.4]], array![[1.0], [-1.0]]).unwrap()
}

/// Three series with two relations and one lag.
fn triple() -> Model {
    let noises = Model::new(0.9, 0.9, Array2::eye(3) + 0.2).unwrap();
    let alpha = array![[-0.4, 0.1], [0.1, -0.5], [0.0, 0.0]];
    let related = noises.with_relations(alpha, array![[1.0, 0.0], [0.0, 1.0], [-1.0, -0.5]]);
    let gamma = array![[0.3, 0.0, 0.1], [-0.2, 0.2, 0.0], [0.0, 0.1, 0.25]];
    related.unwrap().with_gamma(&[gamma]).unwrap()
}

fn sample(model: &Model, n: usize, seed: u64) -> Array2<f64> {
    model.simulate(n, &mut stream(seed, 0)).unwrap()
}

#[track_caller]
fn assert_close<'a>(
    actual: impl IntoIterator<Item = &'a f64>,
    expected: impl IntoIterator<Item = &'a f64>,
    tolerance: f64,
) {
    let (actual, expected): (Vec<_>, Vec<_>) =
        (actual.into_iter().collect(), expected.into_iter().collect());
    let close = actual.iter().zip(&expected).all(|(&a, &b)| (a - b).abs() <= tolerance);
    assert!(close && actual.len() == expected.len(), "{actual:?} against {expected:?}");
}
