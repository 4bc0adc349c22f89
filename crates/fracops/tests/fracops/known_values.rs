//! Values worked by hand, most of them cases that other packages get wrong.

use crate::{METHODS, assert_close, filter, noise};
use fracops::diff;

#[test]
fn whole_orders_are_exact_by_every_method() {
    let x = noise(1000, 9);
    let changes: Vec<f64> = (0..1000).map(|t| x[t] - if t > 0 { x[t - 1] } else { 0.0 }).collect();
    for method in METHODS {
        let filter = |d| filter(d).method(method);
        assert_eq!(filter(0.0).apply(&x).unwrap(), x);
        assert_eq!(filter(1.0).apply(&x).unwrap(), changes);
        assert_eq!(filter(1.0).lag(&x).unwrap(), [&[0.0], &x[..999]].concat());
        assert_eq!(filter(-1.0).apply(&[1.0, 2.0, 3.0]).unwrap(), [1.0, 3.0, 6.0]);
        assert_eq!(filter(2.0).apply(&[1.0, 4.0, 9.0, 16.0]).unwrap(), [1.0, 2.0, 2.0, 2.0]);
    }
    assert_eq!(filter(5.0).coefficients(8).unwrap(), [1., -5., 10., -10., 5., -1., 0., 0.]);
    assert_eq!(filter(-3.0).coefficients(5).unwrap(), [1.0, 3.0, 6.0, 10.0, 15.0]);
}

#[test]
fn the_half_difference_of_a_ramp_is_not_demeaned_unless_asked() {
    let ramp = [1.0, 2.0, 3.0, 4.0];
    for method in METHODS {
        let filter = filter(0.5).method(method);
        assert_close(&filter.apply(&ramp).unwrap(), &[1.0, 1.5, 1.875, 2.1875], 1e-15);
        assert_close(
            &filter.apply(&[1.0, 2.0, 3.0, -9.0]).unwrap()[..3],
            &[1.0, 1.5, 1.875],
            2e-15,
        );
        assert_close(
            &filter.demean(&ramp).unwrap().apply(&ramp).unwrap()[..2],
            &[-1.5, 0.25],
            1e-15,
        );
    }
}

#[test]
fn the_output_is_continuous_at_a_whole_order() {
    for d in [1.0, 1.0 - 1e-9, 1.0 + 1e-9] {
        assert_close(&diff(&[1.0, 4.0, 9.0, 16.0], d).unwrap(), &[1.0, 3.0, 5.0, 7.0], 1e-7);
    }
}

#[test]
fn a_short_series_comes_back() {
    let x = [3.0, 1.0, 4.0, 1.0, 5.0, 9.0, 2.0, 6.0];
    assert_close(&filter(0.4).invert(&diff(&x, 0.4).unwrap()).unwrap(), &x, 1e-12);
}

#[test]
fn long_series_start_as_the_direct_sum_does() {
    for n in [20_111, 1_000_003] {
        let x = noise(n, 10);
        let direct = filter(0.6).method(fracops::Method::Direct).apply(&x[..5000]).unwrap();
        assert_close(&diff(&x, 0.6).unwrap()[..5000], &direct, 1e-14);
    }
}
