//! What each method implies for fGn and fBm, against theory and with no randomness.

use crate::{covariance_error, implied_covariance};
use fbm_sim::{Fbm, Fgn, Method, ProcessType};

const HURSTS: [f64; 7] = [0.001, 0.1, 0.3, 0.5, 0.7, 0.95, 0.999_999];

fn type_i(hurst: f64, s: f64, t: f64) -> f64 {
    (s.powf(2.0 * hurst) + t.powf(2.0 * hurst) - (t - s).abs().powf(2.0 * hurst)) / 2.0
}

/// `2H` times the integral of `u^d (u + gap)^d` up to the earlier time, by the tanh-sinh rule.
fn type_ii(hurst: f64, s: f64, t: f64) -> f64 {
    let (d, reach, gap) = (hurst - 0.5, s.min(t), (t - s).abs());
    if gap == 0.0 || reach == 0.0 {
        return reach.powf(2.0 * hurst);
    }
    let term = |k: i32| {
        let x = f64::from(k) / 32.0;
        let share = 1.0 / (1.0 + (-3.0 * x.sinh()).exp());
        let u = reach * share;
        u.powf(d) * (u + gap).powf(d) * u * (1.0 - share) * 3.0 * x.cosh() / 32.0
    };
    2.0 * hurst * (-150..=150).map(term).sum::<f64>()
}

#[test]
fn fgn_is_exact_at_every_short_length() {
    for hurst in HURSTS {
        for n in (1..20).chain([97, 256]) {
            let exact = |i: usize, j: usize| {
                let level = |k: f64| (0.01 * k.abs()).powf(2.0 * hurst);
                let k = i.abs_diff(j) as f64;
                9.0 * (level(k + 1.0) - 2.0 * level(k) + level(k - 1.0)) / 2.0
            };
            for method in [Method::Auto, Method::Cholesky] {
                let process = Fgn::new(hurst).unwrap().step(0.01).sigma(3.0).method(method);
                let error = covariance_error(process.plan(n).unwrap(), exact);
                assert!(error < 1e-10, "{method:?}, H = {hurst}, n = {n}: {error:e}");
                assert!(
                    (process.autocovariances(n).unwrap()[n - 1] - exact(0, n - 1)).abs()
                        < 1e-10 * exact(0, 0)
                );
            }
        }
    }
}

#[test]
fn the_embedding_holds_at_the_very_ends_of_the_range() {
    for hurst in [1e-300, 1e-12, 1.0 - 1e-12, 1.0 - f64::EPSILON / 2.0] {
        for n in [1, 100, 100_000] {
            assert!(
                Fgn::new(hurst)
                    .unwrap()
                    .plan(n)
                    .unwrap()
                    .sample(&mut fbm_sim::stream(1, 0))
                    .is_ok()
            );
        }
    }
}

#[test]
fn both_types_of_fbm_are_exact_on_a_grid() {
    let cases = [(ProcessType::I, type_i as fn(f64, f64, f64) -> f64), (ProcessType::II, type_ii)];
    for (process_type, exact) in cases {
        for hurst in HURSTS {
            for (method, n) in
                [(Method::Auto, 1), (Method::Auto, 2), (Method::Auto, 45), (Method::Cholesky, 30)]
            {
                let plan = Fbm::new(hurst)
                    .unwrap()
                    .span(10.0)
                    .process_type(process_type)
                    .method(method)
                    .plan(n);
                let time = |i: usize| 10.0 * i as f64 / n as f64;
                let error = covariance_error(plan.unwrap(), |i, j| exact(hurst, time(i), time(j)));
                assert!(
                    error < 1e-10,
                    "{process_type}, {method:?}, H = {hurst}, n = {n}: {error:e}"
                );
            }
        }
    }
}

#[test]
fn type_ii_stays_exact_past_the_steps_that_choose_its_channels() {
    for hurst in [0.1, 0.9] {
        let n = 1300;
        let mut plan = Fbm::new(hurst).unwrap().process_type(ProcessType::II).plan(n).unwrap();
        let (mut inputs, mut path) = (vec![0.0; plan.input_len().unwrap()], vec![0.0; n + 1]);
        assert!(inputs.len() <= 8 * n, "{}", inputs.len() / n);
        let (mut variance, mut covariance) = (0.0, 0.0);
        for i in 0..inputs.len() {
            inputs[i] = 1.0;
            plan.transform_into(&inputs, &mut path).unwrap();
            inputs[i] = 0.0;
            (variance, covariance) =
                (variance + path[n] * path[n], covariance + path[n] * path[n / 2]);
        }
        assert!(
            (variance - 1.0).abs() < 1e-11 && (covariance - type_ii(hurst, 0.5, 1.0)).abs() < 1e-11
        );
    }
}

#[test]
fn uneven_times_are_honoured() {
    let grids: [&[f64]; 4] = [
        &[0.0, 1.0, 3.0],
        &[2.5],
        &[1e-6, 0.2, 0.21, 7.0, 1e3],
        &[1.0, 1.0 + 1e-12, 1.0 + 3e-12, 2.0],
    ];
    for times in grids {
        for hurst in HURSTS {
            let fbm = Fbm::new(hurst).unwrap().sigma(2.0);
            let error = covariance_error(fbm.plan_at(times).unwrap(), |i, j| {
                4.0 * type_i(hurst, times[i], times[j])
            });
            // The textbook covariance itself loses digits between times nine orders apart.
            assert!(
                error < if times.len() == 5 { 1e-6 } else { 1e-10 },
                "H = {hurst}, {times:?}: {error:e}"
            );
            let plan = fbm.process_type(ProcessType::II).plan_at(times).unwrap();
            let error = covariance_error(plan, |i, j| 4.0 * type_ii(hurst, times[i], times[j]));
            assert!(error < 1e-10, "type II, H = {hurst}, {times:?}: {error:e}");
        }
    }
}

#[test]
fn wavelet_fbm_is_right_at_large_scales_and_says_that_it_is_not_exact() {
    let plan = Fbm::new(0.7).unwrap().span(10.0).method(Method::Wavelet).plan(200).unwrap();
    assert!(!plan.is_exact());
    assert!((implied_covariance(plan)[[200, 200]] / 10_f64.powf(1.4) - 1.0).abs() < 1e-3);
}
