//! The fixed-window variant.

use crate::oracle::Oracle;
use crate::{assert_close, noise};
use fracops::{Error, FixedWindow};

#[test]
fn a_window_is_the_sum_cut_short() {
    let x = noise(300, 15);
    for width in [1, 3, 40, 300] {
        let output = FixedWindow::by_width(0.4, width).unwrap().apply(&x).unwrap();
        assert!(Oracle::new(0.4, width).worst_error(&x, &output, 0..x.len()) < 1e-14);
    }
}

#[test]
fn a_window_is_undone_by_its_own_recursion() {
    let x = [3.0, 1.0, 4.0, 1.0, 5.0, 9.0, 2.0, 6.0];
    let window = FixedWindow::by_width(0.4, 3).unwrap();
    assert_close(&window.invert(&window.apply(&x).unwrap()).unwrap(), &x, 1e-12);

    let x = noise(2000, 16);
    for (d, width) in [(-1.0, 30), (-0.6, 50), (0.4, 1), (0.9, 200), (1.3, 1000), (2.0, 3)] {
        let window = FixedWindow::by_width(d, width).unwrap();
        let whole = window.apply(&x).unwrap();
        assert_close(&window.invert(&whole).unwrap(), &x, 1e-10);
        assert_close(&window.apply_after(&x[..1990], &x[1990..]).unwrap(), &whole[1990..], 0.0);
        assert_close(&window.invert_after(&x[..1990], &whole[1990..]).unwrap(), &x[1990..], 1e-12);
    }
}

#[test]
fn an_explosive_inverse_is_refused_and_its_stated_length_is_not() {
    let window = FixedWindow::by_width(1.5, 4).unwrap();
    let x = noise(2000, 17);
    let differences = window.apply(&x).unwrap();
    let Err(Error::UnstableInverse { reliable, .. }) = window.invert(&differences) else {
        panic!("the polynomial has a root near 0.87");
    };
    assert_close(&window.invert(&differences[..reliable]).unwrap(), &x[..reliable], 1e-9);
    assert!(window.invert_after(&x[..1995], &differences[1995..]).is_err());
}

#[test]
fn a_window_wider_than_the_data_is_an_error_and_a_narrower_one_reports_its_warm_up() {
    let x = noise(2000, 18);
    let wide = FixedWindow::by_threshold(0.2, 1e-5).unwrap();
    assert!(matches!(wide.apply(&x), Err(Error::WindowTooWide { width: 3382, n: 2000, .. })));
    let narrow = FixedWindow::by_threshold(0.4, 1e-5).unwrap();
    assert_eq!((narrow.width(), narrow.warm_up()), (1458, 1457));
    assert_eq!(narrow.apply(&x).unwrap().len(), 2000);
    assert_eq!(FixedWindow::by_threshold(1.0, 1e-5).unwrap().coefficients(), [1.0, -1.0]);
}

#[test]
fn a_threshold_that_cannot_be_met_is_an_error() {
    for d in [-1.0, -0.9, -3.0] {
        assert!(matches!(FixedWindow::by_threshold(d, 1e-5), Err(Error::ThresholdNotMet { .. })));
    }
}
