//! The fast methods against the definition.

use crate::oracle::Oracle;
use crate::{METHODS, assert_close, filter, noise};
use fracops::{Method, Plan};

fn promised_error(d: f64) -> f64 {
    if (-0.5..=1.5).contains(&d) { 1e-14 } else { 1e-12 }
}

#[test]
fn every_method_matches_at_every_short_length() {
    let x = noise(420, 1);
    for d in [-2.5, -1.3, -0.5, 0.4, 1.0, 1.5, 2.5] {
        let oracle = Oracle::new(d, x.len());
        let exact: Vec<(f64, f64)> = (0..x.len()).map(|t| oracle.at(&x, t)).collect();
        for n in 1..=x.len() {
            let largest = exact[..n].iter().map(|&(_, size)| size).fold(0.0, f64::max);
            for method in METHODS {
                let output = filter(d).method(method).apply(&x[..n]).unwrap();
                for (value, &(exact, size)) in output.iter().zip(&exact) {
                    // The FFT spreads the error of its largest outputs over all of them.
                    let size = if method == Method::Fft { largest } else { size };
                    assert!(
                        (value - exact).abs() <= promised_error(d) * size,
                        "{method:?} {d} {n}"
                    );
                }
            }
        }
    }
}

#[test]
fn the_default_keeps_its_promise_on_a_million_awkward_values() {
    let n = 1_000_003;
    let shocks = noise(n, 2);
    let walk = shocks.iter().scan(0.0, |level, shock| {
        *level += shock + 0.01;
        Some(*level)
    });
    let series: [(&str, Vec<f64>); 5] = [
        ("trending walk", walk.collect()),
        ("constant", vec![0.1; n]),
        ("growth by e^20", (0..n).map(|t| (20.0 * t as f64 / n as f64).exp()).collect()),
        ("decay", (0..n).map(|t| (-(t as f64) / 50.0).exp().max(1e-200)).collect()),
        ("noise", shocks),
    ];
    for d in [-2.5, -2.0, -1.3, -0.99, -0.5, 1e-7, 0.6, 1.3, 1.5, 2.5] {
        let oracle = Oracle::new(d, n);
        for (name, x) in &series {
            let output = filter(d).apply(x).unwrap();
            let positions = (0..100).chain([1000, 30_011, 250_000, n - 1]);
            let error = oracle.worst_error(x, &output, positions);
            assert!(error < promised_error(d), "{name}, d = {d}: {error:e}");
        }
    }
}

#[test]
fn coefficients_do_not_drift() {
    let n = 1_000_000;
    for d in [-2.5, -0.4, 1e-12, 0.4, 1.0 - 1e-9, 1.5, 7.3] {
        let (oracle, coefficients) = (Oracle::new(d, n), filter(d).coefficients(n).unwrap());
        for (lag, value) in coefficients.iter().enumerate() {
            assert!((value / oracle.coefficient(lag) - 1.0).abs() < 1e-14, "d = {d}, lag {lag}");
        }
    }
}

#[test]
fn the_lag_is_accurate_even_for_a_minute_order() {
    let x = noise(700, 3);
    for d in [-2.0, -1.4, -0.3, 1e-10, 0.4, 1.0, 1.5, 2.0, 3.2] {
        let oracle = Oracle::new(d, x.len()).into_lag();
        for method in [Method::Direct, Method::Exponentials] {
            let output = filter(d).method(method).lag(&x).unwrap();
            let error = oracle.worst_error(&x, &output, 0..x.len());
            assert!(error < promised_error(d), "{method:?}, d = {d}: {error:e}");
        }
        let (by_fft, default) = (filter(d).method(Method::Fft).lag(&x), filter(d).lag(&x));
        assert_close(&by_fft.unwrap(), &default.unwrap(), 1e-11);
    }
}

#[test]
fn orders_far_from_zero_match_the_definition() {
    for (d, n) in [(7.3, 600), (-7.3, 600), (40.5, 600), (-40.0, 600), (1e6 + 0.5, 20), (-3e9, 20)]
    {
        let x = noise(n, 4);
        let error = Oracle::new(d, n).worst_error(&x, &filter(d).apply(&x).unwrap(), 0..n);
        assert!(error < 1e-12, "d = {d}: {error:e}");
    }
}

#[test]
fn a_plan_allocates_nothing_and_matches_fresh_calls() {
    for n in [50, 3000] {
        let (x, mut out) = (noise(n, 5), vec![0.0; n]);
        for method in METHODS {
            let mut plan = Plan::with_method(n, method).unwrap();
            for d in [0.3, 0.3, -1.7, 2.0, 3.4, 0.3] {
                let fresh = filter(d).method(method);
                type Call = fn(&mut Plan, f64, &[f64], &mut [f64]) -> Result<(), fracops::Error>;
                let mut check = |call: Call, expected: &dyn Fn() -> Vec<f64>| {
                    let used =
                        allocation_counter::measure(|| call(&mut plan, d, &x, &mut out).unwrap());
                    assert_eq!(used.count_total, 0, "{method:?}, n = {n}, d = {d}");
                    assert_eq!(out, expected());
                };
                check(Plan::lag_into, &|| fresh.lag(&x).unwrap());
                check(Plan::invert_into, &|| fresh.invert(&x).unwrap());
                check(Plan::apply_into, &|| fresh.apply(&x).unwrap());
            }
            plan.apply_into(0.3, &x[..20], &mut out[..20]).unwrap();
            assert_close(&out[..20], &filter(0.3).apply(&x[..20]).unwrap(), 1e-14);
        }
    }
}
