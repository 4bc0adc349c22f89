//! What each linear method implies for ARFIMA processes, against theory and with no randomness.

use crate::{covariance_error, implied_covariance};
use fbm_sim::ndarray::{Array2, array, s};
use fbm_sim::{Arfima, Method, ProcessType, Shocks, VectorArfima, presample, theory};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const EXACT: [Method; 5] = [
    Method::Innovations,
    Method::PresampleFactor,
    Method::Circulant,
    Method::Cholesky,
    Method::Wavelet,
];

fn weights(d: f64, n: usize) -> Vec<f64> {
    fracops::FracDiff::new(-d).unwrap().coefficients(n).unwrap()
}

/// The autocovariances as a double sum over the ARMA part's impulse response.
fn naive_autocovariances(d: f64, ar: &[f64], ma: &[f64], lags: usize) -> Vec<f64> {
    let mut response = [&[1.0], ma, &[0.0; 500]].concat();
    for t in 0..response.len() {
        response[t] += ar.iter().zip(response[..t].iter().rev()).map(|(a, b)| a * b).sum::<f64>();
    }
    let noise = theory::cross_covariances(d, d, lags + response.len()).unwrap();
    let own: Vec<f64> = (0..response.len())
        .map(|k| response.iter().zip(&response[k..]).map(|(a, b)| a * b).sum())
        .collect();
    let both_sides = |lag: usize, k: usize| own[k] * (noise[lag + k] + noise[lag.abs_diff(k)]);
    (0..lags)
        .map(|lag| own[0] * noise[lag] + (1..own.len()).map(|k| both_sides(lag, k)).sum::<f64>())
        .collect()
}

#[test]
fn every_exact_method_gives_fractional_noise() {
    for d in [-0.95, -0.5, -0.4, -1e-9, 0.0, 0.2, 0.49, 0.499_999] {
        for n in [1, 2, 3, 17, 300] {
            let exact = theory::cross_covariances(d, d, n).unwrap();
            for method in EXACT {
                let plan = Arfima::new(d).unwrap().method(method).plan(n).unwrap();
                assert!(plan.is_exact());
                let error = covariance_error(plan, |i, j| exact[i.abs_diff(j)]);
                assert!(error < 1e-10, "{method:?}, d = {d}, n = {n}: {error:e}");
            }
        }
    }
}

#[test]
fn a_repeated_root_and_a_common_factor_need_no_special_care() {
    for (ar, ma) in
        [(&[1.8, -0.81][..], &[][..]), (&[0.5], &[-0.5]), (&[0.0, 0.0], &[0.3, 0.0, 1.5])]
    {
        for (d, n) in [(0.0, 30), (0.45, 30), (-0.3, 1)] {
            let exact = naive_autocovariances(d, ar, ma, n);
            for method in EXACT {
                let plan = Arfima::new(d).unwrap().ar(ar).ma(ma).method(method).plan(n).unwrap();
                let error = covariance_error(plan, |i, j| exact[i.abs_diff(j)]);
                assert!(error < 1e-10, "{method:?}, {ar:?}, d = {d}: {error:e}");
            }
        }
    }
}

#[test]
fn a_root_near_one_costs_the_default_no_run_in() {
    let process = Arfima::new(0.3).unwrap().ar(&[0.9999]);
    let (plan, exact) = (process.plan(50).unwrap(), process.autocovariances(50).unwrap());
    assert_eq!(plan.input_len(), Some(52));
    assert!(covariance_error(plan, |i, j| exact[i.abs_diff(j)]) < 1e-10);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn random_arma_parts_are_exact(
        d in -0.9..0.49,
        ar in proptest::collection::vec(-0.26..0.26, 0..4),
        ma in proptest::collection::vec(-1.2..1.2, 0..3),
        n in 1..40_usize,
        method in proptest::sample::select(&EXACT[..]),
    ) {
        let process = Arfima::new(d).unwrap().ar(&ar).ma(&ma).sigma(2.0).method(method);
        let exact = naive_autocovariances(d, &ar, &ma, n);
        for (ours, naive) in process.autocovariances(n).unwrap().iter().zip(&exact) {
            prop_assert!((ours - 4.0 * naive).abs() < 1e-12 * exact[0]);
        }
        prop_assert!(covariance_error(process.plan(n).unwrap(), |i, j| 4.0 * exact[i.abs_diff(j)]) < 1e-10);
    }
}

#[test]
fn a_nonstationary_type_i_process_has_stationary_differences() {
    for (d, sums) in [(0.5, 1), (1.0, 1), (1.3, 1), (1.7, 2)] {
        let process = |d| Arfima::new(d).unwrap().ar(&[0.6]).ma(&[0.3]);
        let mut exact = implied_covariance(process(d - f64::from(sums)).plan(20).unwrap());
        let lower = Array2::from_shape_fn((20, 20), |(i, j)| f64::from(j <= i));
        (0..sums).for_each(|_| exact = lower.dot(&exact).dot(&lower.t()));
        assert!(covariance_error(process(d).plan(20).unwrap(), |i, j| exact[[i, j]]) < 1e-12);
    }
}

#[test]
fn type_ii_and_presample_lags_are_truncated_sums() {
    for (d, lags) in [(0.4, None), (1.6, None), (0.4, Some(0)), (-0.3, Some(300))] {
        let process = Arfima::new(d).unwrap();
        let process = match lags {
            None => process.process_type(ProcessType::II),
            Some(lags) => process.method(Method::PresampleLags(lags)),
        };
        let (plan, b) = (process.plan(40).unwrap(), weights(d, 400));
        assert_eq!(plan.is_exact(), lags.is_none());
        let exact = |i: usize, j: usize| {
            (0..=i.min(j) + lags.unwrap_or(0)).map(|k| b[k] * b[k + i.abs_diff(j)]).sum()
        };
        assert!(covariance_error(plan, exact) < 1e-13);
    }
}

#[test]
fn the_harmonic_method_is_a_circular_moving_average() {
    let (m, b) = (64, weights(0.4, 64));
    let at_pi: f64 = b.iter().enumerate().map(|(j, b)| b * (-1.0_f64).powi(j as i32)).sum();
    let exact = |i: usize, j: usize| {
        let lag = i.abs_diff(j);
        let whole: f64 = b.iter().zip(&b[lag..]).map(|(a, b)| a * b).sum();
        whole - at_pi * at_pi * (-1.0_f64).powi(lag as i32) / (2 * m) as f64
    };
    assert!(
        covariance_error(
            Arfima::new(0.4).unwrap().method(Method::Harmonic(m)).plan(50).unwrap(),
            exact
        ) < 1e-13
    );
}

#[test]
fn the_interpolated_factor_has_exact_variances_and_is_exact_up_to_150() {
    let process = Arfima::new(-0.4).unwrap().method(Method::InterpolatedFactor);
    let exact = theory::cross_covariances(-0.4, -0.4, 150).unwrap();
    assert!(covariance_error(process.plan(150).unwrap(), |i, j| exact[i.abs_diff(j)]) < 1e-10);

    let implied = implied_covariance(process.plan(1000).unwrap());
    assert!(implied.diag().iter().all(|variance| (variance / exact[0] - 1.0).abs() < 1e-12));
    // The exact process has 1.712, and the paper's Table 3 prints 1.76.
    let sd = implied.sum().sqrt() / 1000_f64.powf(0.1);
    assert!((sd - 1.750).abs() < 5e-4, "{sd}");
}

#[test]
fn the_presample_factor_stays_exact_for_a_long_sample() {
    let n = 100_000;
    for d in [-0.4, 0.4] {
        let factor = presample::factor(d, n).unwrap();
        assert!(factor.ncols() <= 26, "{}", factor.ncols());
        let exact = |t, s| presample::covariance(d, t, d, s).unwrap();
        for (t, s) in [(1, 1), (1, n), (7, 1000), (33_333, 50_000), (n, 99_000), (n, n)] {
            let error = factor.row(t - 1).dot(&factor.row(s - 1)) - exact(t, s);
            assert!(
                error.abs() < 1e-11 * (exact(t, t) * exact(s, s)).sqrt(),
                "{d} {t} {s}: {error:e}"
            );
        }
    }
}

/// The type I covariances of two series, from Theorem 4.2 and the ARMA parts' impulse responses.
fn naive_vector(
    d: [f64; 2],
    sigma: &Array2<f64>,
    ar: &Array2<f64>,
    ma: &Array2<f64>,
    n: usize,
) -> Array2<f64> {
    let reach = 60;
    let cross = [0, 1]
        .map(|k| [0, 1].map(|h| theory::cross_covariances(d[k], d[h], n + reach + 2).unwrap()));
    let noise = |k: usize, h: usize, lag: isize| {
        if lag >= 0 { cross[k][h][lag as usize] } else { cross[h][k][-lag as usize] }
    };
    let thetas = [Array2::eye(2), ma.clone()];
    let before_ar = |lag: isize| {
        let pairs = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter();
        pairs.fold(Array2::zeros((2, 2)), |sum, (l, m): (usize, usize)| {
            let shared = thetas[l].dot(sigma).dot(&thetas[m].t());
            sum + Array2::from_shape_fn((2, 2), |(k, h)| {
                shared[[k, h]] * noise(k, h, lag - l as isize + m as isize)
            })
        })
    };
    let powers: Vec<Array2<f64>> =
        std::iter::successors(Some(Array2::eye(2)), |power| Some(ar.dot(power)))
            .take(reach)
            .collect();
    let at_lag = |lag: usize| {
        let pairs = (0..reach).flat_map(|i| (0..reach).map(move |j| (i, j)));
        pairs.fold(Array2::<f64>::zeros((2, 2)), |sum, (i, j)| {
            sum + powers[i].dot(&before_ar((lag + j) as isize - i as isize)).dot(&powers[j].t())
        })
    };
    let lags: Vec<_> = (0..n).map(at_lag).collect();
    Array2::from_shape_fn((2 * n, 2 * n), |(i, j)| {
        let ((k, t), (h, s)) = ((i / n, i % n), (j / n, j % n));
        if t >= s { lags[t - s][[k, h]] } else { lags[s - t][[h, k]] }
    })
}

#[test]
fn vector_processes_are_exact_in_both_directions_of_time() {
    let sigma = array![[1.0, 0.6], [0.6, 2.0]];
    let (ar, ma) = (array![[0.4, 0.2], [-0.1, 0.3]], array![[0.5, -0.3], [0.8, 0.1]]);
    let zero = Array2::zeros((2, 2));
    for d in [[0.3, -0.2], [0.0, 0.4], [0.45, 0.449], [0.4, 0.4]] {
        for (ar, ma) in [(&zero, &zero), (&ar, &ma)] {
            let exact = naive_vector(d, &sigma, ar, ma, 12);
            let (ar, ma) = ([ar.clone()], [ma.clone()]);
            let process = VectorArfima::new(&d).unwrap().covariance(sigma.clone()).ar(&ar).ma(&ma);
            let methods = if d[0] == d[1] { &EXACT[..] } else { &[Method::Auto] };
            for &method in methods {
                let error =
                    covariance_error(process.clone().method(method).plan(12).unwrap(), |i, j| {
                        exact[[i, j]]
                    });
                assert!(error < 1e-10, "{d:?}, {method:?}: {error:e}");
            }
        }
    }
}

#[test]
fn a_long_vector_process_is_exact_and_its_interpolation_is_close() {
    let (d, n) = ([0.1, 0.4], 400);
    let cross = [0, 1].map(|k| [0, 1].map(|h| theory::cross_covariances(d[k], d[h], n).unwrap()));
    let exact = |i: usize, j: usize| {
        let ((k, t), (h, s)) = ((i / n, i % n), (j / n, j % n));
        (if t >= s { cross[k][h][t - s] } else { cross[h][k][s - t] })
            * if k == h { 1.0 } else { 0.5 }
    };
    let process = VectorArfima::new(&d).unwrap().covariance(array![[1.0, 0.5], [0.5, 1.0]]);
    assert!(covariance_error(process.plan(n).unwrap(), exact) < 1e-10);
    let error =
        covariance_error(process.method(Method::InterpolatedFactor).plan(n).unwrap(), exact);
    assert!((1e-3..0.1).contains(&error), "{error}");
}

#[test]
fn each_series_is_summed_as_its_own_order_asks() {
    let process = |d: &[f64]| {
        VectorArfima::new(d).unwrap().covariance(array![[1.0, 0.5], [0.5, 1.0]]).plan(10).unwrap()
    };
    let mut sum_second = Array2::eye(20);
    sum_second
        .slice_mut(s![10.., 10..])
        .assign(&Array2::from_shape_fn((10, 10), |(i, j)| f64::from(j <= i)));
    let exact = sum_second.dot(&implied_covariance(process(&[0.25, -0.125]))).dot(&sum_second.t());
    assert!(covariance_error(process(&[0.25, 0.875]), |i, j| exact[[i, j]]) < 1e-12);
}

#[test]
fn given_shocks_follow_the_recursion() {
    let type_ii = Arfima::new(0.3).unwrap().process_type(ProcessType::II);
    let response = type_ii.clone().ma(&[0.5]).filter(&[1.0, 0.0, 0.0, 0.0]).unwrap();
    assert!(response.iter().zip([1.0, 0.8, 0.345, 0.247]).all(|(a, b)| (a - b).abs() < 1e-15));
    let response = type_ii.ar(&[1.0]).mean(10.0).sigma(2.0).filter(&[1.0, 0.0, 0.0]).unwrap();
    assert!(response.iter().zip([12.0, 12.6, 12.99]).all(|(a, b)| (a - b).abs() < 1e-14));

    // Under type I, with the presample held fixed, a shock moves the path by the same weights.
    let process = VectorArfima::new(&[0.3, 0.1]).unwrap().ar(&[array![[0.5, 0.0], [1.0, 0.0]]]);
    let mut plan = process.shocks(Shocks::Given).plan(3).unwrap();
    let [moved, still] = [1.0, 0.0].map(|shock| {
        let mut path = [0.0; 6];
        plan.sample_given_into(
            &mut fbm_sim::stream(1, 0),
            &[shock, 0.0, 0.0, 0.0, 0.0, 0.0],
            &mut path,
        )
        .unwrap();
        path
    });
    for (t, weight) in [1.0, 0.8, 0.595, 0.0, 1.0, 0.8].into_iter().enumerate() {
        assert!(still[t] != 0.0 && (moved[t] - still[t] - weight).abs() < 1e-14);
    }
}

#[test]
fn clustered_roots_get_a_run_in_and_stay_accurate() {
    for roots in [&[0.9; 4][..], &[0.95, 0.9, 0.85, 0.8, 0.75, 0.7], &[0.99, 0.98], &[0.97, 0.9]] {
        let mut polynomial = vec![1.0];
        for root in roots {
            polynomial.push(0.0);
            (1..polynomial.len()).rev().for_each(|k| polynomial[k] -= root * polynomial[k - 1]);
        }
        let ar: Vec<f64> = polynomial[1..].iter().map(|value| -value).collect();
        let process = Arfima::new(0.3).unwrap().ar(&ar);
        let exact = process.autocovariances(100).unwrap();
        let error = covariance_error(process.plan(100).unwrap(), |i, j| exact[i.abs_diff(j)]);
        assert!(error < 1e-10, "{roots:?}: {error:e}");
    }
}
