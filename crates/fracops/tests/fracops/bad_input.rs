//! Bad input gets an error that names the cause.

use crate::{METHODS, filter, noise};
use fracops::{Error, FixedWindow, FracDiff, InputError, Method, Plan, diff};

#[test]
fn a_value_that_is_not_finite_is_found_by_every_path() {
    for index in [0, 17, 399] {
        let mut x = noise(400, 19);
        x[index] = f64::INFINITY;
        let expected = Err(InputError::NotFinite { argument: "x", index, value: x[index] }.into());
        for method in METHODS {
            for d in [-1.5, 0.0, 0.4, 1.0, 2.0, 5e3] {
                let filter = filter(d).method(method);
                assert_eq!(filter.apply(&x), expected);
                assert_eq!(filter.mean(1.0).invert(&x), expected);
                assert_eq!(filter.lag(&x), expected);
                assert_eq!(filter.apply_after(&[1.0], &x), expected);
            }
        }
    }
}

#[test]
fn overflow_is_an_error() {
    let x = noise(5000, 20);
    for d in [-300.5, 1090.0, 1e300, -1e300] {
        assert!(matches!(diff(&x, d), Err(Error::Overflow { d: named, .. }) if named == d));
    }
    assert!(matches!(diff(&[1e308; 3], -1.0), Err(Error::Overflow { d: -1.0, .. })));
    assert!(filter(-500.0).coefficients(5000).is_err());
    assert!(FixedWindow::by_threshold(1e300, 0.1).is_err());
    let mut stream = filter(-0.9).stream(9).unwrap();
    assert!(stream.push(1e308).is_ok() && stream.push(1e308).is_err());
}

#[test]
fn bad_settings_are_named() {
    let message = |error: Error| error.to_string();
    assert_eq!(message(FracDiff::new(f64::NAN).unwrap_err()), "`d` is NaN, but must be finite");
    assert_eq!(message(diff(&[], 0.4).unwrap_err()), "`x` has 0 values, but needs at least 1");
    assert!(message(filter(0.4).mean(f64::NAN).apply(&[1.0]).unwrap_err()).contains("`mean`"));
    assert!(message(filter(0.4).stream(0).unwrap_err()).contains("`horizon`"));
    assert!(message(filter(0.4).stream(u64::MAX).unwrap_err()).contains("`horizon`"));
    assert!(message(filter(0.4).method(Method::Fft).stream(9).unwrap_err()).contains("Fft"));
    assert!(message(filter(0.4).coefficients(usize::MAX).unwrap_err()).contains("allocated"));
    assert!(message(FixedWindow::by_threshold(0.4, 0.0).unwrap_err()).contains("`threshold`"));
    assert!(message(FixedWindow::by_width(0.4, 0).unwrap_err()).contains("`width`"));
    for method in METHODS {
        assert!(Plan::with_method(0, method).is_err());
        assert!(Plan::with_method(usize::MAX, method).is_err());
    }
    let mut plan = Plan::new(2).unwrap();
    assert!(message(plan.apply_into(0.4, &[1.0; 3], &mut [0.0; 3]).unwrap_err()).contains("to 2"));
    assert!(message(plan.apply_into(0.4, &[1.0; 2], &mut [0.0; 1]).unwrap_err()).contains("`out`"));
}

#[test]
#[cfg(feature = "ndarray")]
fn the_first_bad_column_is_named() {
    use fracops::ndarray::{Array2, array};

    let x = array![[1.0, 2.0, f64::NAN], [1.0, f64::NAN, 3.0]];
    let message = filter(0.4).apply_columns(x.view()).unwrap_err().to_string();
    assert_eq!(message, "column 1: `x` holds NaN at index 1; every value must be finite");
    assert!(filter(0.4).apply_columns(Array2::zeros((0, 3)).view()).is_err());
    assert_eq!(filter(0.4).apply_columns(Array2::zeros((3, 0)).view()).unwrap().dim(), (3, 0));
}
