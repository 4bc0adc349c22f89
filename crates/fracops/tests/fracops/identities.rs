//! Laws of the operator, on random series, orders and methods.

use crate::{METHODS, assert_close, filter, noise};
use fracops::{Method, diff};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// A bound on the sum of absolute terms for values within 1 of zero.
fn gain(d: f64, n: usize) -> f64 {
    filter(d).coefficients(n).unwrap().iter().map(|weight| weight.abs()).sum()
}

fn series() -> impl Strategy<Value = Vec<f64>> {
    (1..900_usize, any::<u64>()).prop_map(|(n, seed)| noise(n, seed))
}

fn order() -> impl Strategy<Value = f64> {
    prop_oneof![4 => -2.5..2.5, 1 => (-4..=4).prop_map(|halves| f64::from(halves) / 2.0)]
}

fn method() -> impl Strategy<Value = Method> {
    proptest::sample::select(&METHODS[..])
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_methods_agree(x in series(), d in order(), method in method()) {
        let by_name = filter(d).method(method).apply(&x).unwrap();
        assert_close(&by_name, &diff(&x, d).unwrap(), 1e-14 * gain(d, x.len()));
    }

    #[test]
    fn orders_add(x in series(), first in order(), second in order(), method in method()) {
        let once = filter(first).method(method).apply(&x).unwrap();
        let twice = filter(second).method(method).apply(&once).unwrap();
        let tolerance = 1e-14 * gain(first, x.len()) * gain(second, x.len());
        assert_close(&twice, &diff(&x, first + second).unwrap(), tolerance);
    }

    #[test]
    fn the_inverse_returns_the_series(x in series(), d in order(), method in method(), mean in -1.0..1.0) {
        let filter = filter(d).method(method).mean(mean);
        let back = filter.invert(&filter.apply(&x).unwrap()).unwrap();
        assert_close(&back, &x, 1e-14 * gain(d, x.len()) * gain(-d, x.len()));
    }

    #[test]
    fn the_filter_is_linear(x in series(), d in order(), method in method(), factor in -1.0..1.0) {
        let apply = |x: &[f64]| filter(d).method(method).apply(x).unwrap();
        let mix = |x: &[f64], y: &[f64]| -> Vec<f64> {
            x.iter().zip(y).map(|(x, y)| x + factor * y).collect()
        };
        let y = noise(x.len(), 7);
        assert_close(&apply(&mix(&x, &y)), &mix(&apply(&x), &apply(&y)), 1e-14 * gain(d, x.len()));
    }

    #[test]
    fn the_future_changes_no_bit_of_the_past(x in series(), d in order(), share in 0.0..1.0) {
        let cut = (share * x.len() as f64) as usize;
        let mut changed = x.clone();
        changed[cut..].fill(1e12);
        for method in [Method::Auto, Method::Direct, Method::Exponentials] {
            let filter = filter(d).method(method);
            assert_eq!(filter.apply(&x).unwrap()[..cut], filter.apply(&changed).unwrap()[..cut]);
            assert_eq!(filter.lag(&x).unwrap()[..=cut], filter.lag(&changed).unwrap()[..=cut]);
        }
    }
}

#[test]
#[cfg(feature = "ndarray")]
fn columns_of_any_layout_equal_single_series() {
    use fracops::ndarray::{Array2, s};

    let matrix = Array2::from_shape_vec((9000, 6), noise(54_000, 8)).unwrap();
    let filter = filter(0.4).mean(0.25);
    for view in
        [matrix.view(), matrix.slice(s![..;-3, ..;2]), matrix.slice(s![..4, ..]).reversed_axes()]
    {
        let applied = filter.apply_columns(view).unwrap();
        let (inverted, lagged) =
            (filter.invert_columns(view).unwrap(), filter.lag_columns(view).unwrap());
        assert_eq!(applied.dim(), view.dim());
        for column in 0..view.ncols() {
            let series = view.column(column).to_vec();
            assert_eq!(applied.column(column).to_vec(), filter.apply(&series).unwrap());
            assert_eq!(inverted.column(column).to_vec(), filter.invert(&series).unwrap());
            assert_eq!(lagged.column(column).to_vec(), filter.lag(&series).unwrap());
        }
    }
}
