//! Random draws against theory, judged in standard errors.

use crate::assert_within_four_errors;
use fbm_sim::ndarray::array;
use fbm_sim::{
    Arfima, Distribution, Fbm, Fgn, Functional, Method, MonteCarlo, ProcessType, Shocks,
    VectorArfima, theory,
};

fn normal_sample(replications: u64, seed: u64) -> Distribution {
    Fgn::new(0.5)
        .unwrap()
        .plan(1)
        .unwrap()
        .distribution(&MonteCarlo::new(replications, seed), |x| x[0])
        .unwrap()
}

#[test]
fn fbm_has_its_variance_at_any_span_by_every_method() {
    let fbm = Fbm::new(0.7).unwrap();
    let on_grid =
        [Method::Circulant, Method::Cholesky, Method::Wavelet].map(|method| fbm.method(method));
    for fbm in on_grid.into_iter().chain([fbm.process_type(ProcessType::II)]) {
        let end = fbm
            .span(10.0)
            .plan(64)
            .unwrap()
            .distribution(&MonteCarlo::new(20_000, 1), |path| path[64]);
        assert_within_four_errors(end.unwrap().variance(), 25.119);
    }
    let uneven = fbm.plan_at(&[0.0, 1.0, 3.0]).unwrap();
    let step = uneven.distribution(&MonteCarlo::new(20_000, 2), |path| path[2] - path[1]).unwrap();
    assert_within_four_errors(step.variance(), 2_f64.powf(1.4));
}

#[test]
fn the_paths_of_a_batch_are_independent() {
    let paths =
        Fgn::new(0.8).unwrap().plan(1024).unwrap().paths(&MonteCarlo::new(10_000, 3)).unwrap();
    assert_eq!(paths.dim(), (1024, 10_000));
    for row in [0, 1023] {
        let products = (1..10_000).map(|i| paths[[row, i - 1]] * paths[[row, i]]);
        assert_within_four_errors(Distribution::new(products.collect()).unwrap().mean(), 0.0);
    }
}

#[test]
fn student_shocks_keep_the_covariances_and_fatten_the_tails() {
    let process = Arfima::new(0.3).unwrap().ar(&[0.4]).mean(5.0).shocks(Shocks::StudentT(9.0));
    let (plan, exact) = (process.plan(20).unwrap(), process.autocovariances(20).unwrap());
    assert_eq!(plan.method(), Method::PresampleFactor);
    let statistics = |x: &[f64]| [x[0], (x[0] - 5.0) * (x[19] - 5.0)];
    let [first, product] = plan.distributions(&MonteCarlo::new(40_000, 4), statistics).unwrap();
    assert_within_four_errors(first.mean(), 5.0);
    assert_within_four_errors(first.variance(), exact[0]);
    assert_within_four_errors(product.mean(), exact[19]);

    // Each of two white noises is t(5), whose 97.5% point is 2.570582. They share their scale.
    let plan =
        VectorArfima::new(&[0.0, 0.0]).unwrap().shocks(Shocks::StudentT(5.0)).plan(2).unwrap();
    let [own, ratio] =
        plan.distributions(&MonteCarlo::new(100_000, 5), |x| [x[3], x[1] / x[3]]).unwrap();
    assert_within_four_errors(own.quantile(0.975).unwrap(), 2.570_582 * 0.6_f64.sqrt());
    assert_within_four_errors(ratio.cdf(3_f64.sqrt()).unwrap(), 5.0 / 6.0);
}

#[test]
fn aggregation_has_grangers_autocovariances() {
    use fts_core::covariance::gamma;
    let d = 0.15;
    let exact = |lag: f64| {
        let a = (d + lag) / 2.0;
        (2.0 * d - 1.0).exp2() * gamma(a) * gamma(1.0 - 2.0 * d)
            / (gamma(a + 1.0 - 2.0 * d) * gamma(d) * gamma(1.0 - d))
    };
    assert!((exact(200.0) / theory::cross_covariances(d, d, 201).unwrap()[200] - 1.0).abs() < 1e-3);
    // The level of one unit has no fourth moment, so the test is on changes, which do.
    let process = Arfima::new(d).unwrap().method(Method::Aggregation(20));
    let changes = |x: &[f64]| [x[1] - x[0], x[30] - x[0]];
    let [short, long] =
        process.plan(31).unwrap().distributions(&MonteCarlo::new(30_000, 6), changes).unwrap();
    assert_within_four_errors(short.variance(), 2.0 * (exact(0.0) - exact(1.0)));
    assert_within_four_errors(long.variance(), 2.0 * (exact(0.0) - exact(30.0)));

    let from_rest = process.process_type(ProcessType::II).plan(1).unwrap();
    let first = from_rest.distribution(&MonteCarlo::new(30_000, 7), |x| x[0]).unwrap();
    assert_within_four_errors(first.variance(), exact(0.0) - exact(2.0));
}

#[test]
fn the_stochastic_integral_has_its_mean() {
    let (d1, d2, n) = (0.2, 0.4, 1000);
    for process_type in [ProcessType::I, ProcessType::II] {
        let functional = Functional::stochastic_integral(d1, d2, 0.5).process_type(process_type);
        let simulated = functional.critical_values(n, &MonteCarlo::new(10_000, 8)).unwrap();
        // The finite sample adds about n^(-d1-d2) / 2 = 0.004, a third of a standard error.
        let limit = 0.5 * theory::mean_stochastic_integral(d1, d2, process_type).unwrap();
        assert_within_four_errors(simulated.distribution().mean(), limit);
    }
}

#[test]
fn without_memory_the_dickey_fuller_t_has_mackinnons_critical_values() {
    // MacKinnon (2010), at 5% with 199 observations.
    for (intercept, exact) in [(false, -1.9424), (true, -2.8762)] {
        let functional = Functional::dickey_fuller_t(0.0).intercept(intercept);
        let critical = functional.critical_values(200, &MonteCarlo::new(100_000, 9)).unwrap();
        assert_within_four_errors(critical.at(0.05).unwrap(), exact);
    }
}

#[test]
fn functionals_match_sums_done_by_hand() {
    // S = 1, 3, 2, 5.
    let (x1, x2) = ([1.0, 2.0, -1.0, 3.0], [2.0, 0.0, 1.0, -1.0]);
    let pair = [x1, x2].concat();
    let cases = [
        (Functional::dickey_fuller(0.0), &x1[..], 4.0 * 5.0 / 14.0),
        (Functional::dickey_fuller(0.0).intercept(true), &x1, 4.0 * -3.0 / 2.0),
        (Functional::stochastic_integral(0.25, 0.25, 0.0), &pair, -1.0 / 8.0),
        (Functional::cointegrating_t(0.0, 0.0, 0.0), &pair, -2.0 / (39.0 * 6.0 - 1.0_f64).sqrt()),
        (
            Functional::cointegrating_t(0.0, 0.5, 0.0).intercept(true),
            &pair,
            -6.5 / (8.75 * 6.0 - 42.25_f64).sqrt(),
        ),
    ];
    for (functional, path, exact) in cases {
        assert!((functional.evaluate(path).unwrap() - exact).abs() < 1e-14, "{functional}");
    }
}

#[test]
fn a_distribution_describes_the_normal_law() {
    let sample = normal_sample(200_000, 10);
    assert_within_four_errors(sample.mean(), 0.0);
    assert_within_four_errors(sample.sd(), 1.0);
    assert_within_four_errors(sample.quantile(0.01).unwrap(), -2.326_348);
    assert_within_four_errors(sample.cdf(1.0).unwrap(), 0.841_345);
    assert!(sample.skewness().unwrap().abs() < 4.0 * (6.0 / 2e5_f64).sqrt());
    assert!((sample.kurtosis().unwrap() - 3.0).abs() < 4.0 * (24.0 / 2e5_f64).sqrt());
    // With a width of 0.078 the standard error at 0 is 0.0027, and the bias 0.0012.
    for (density, exact) in
        sample.density(&[0.0, 2.0, 50.0]).unwrap().iter().zip([0.398_942, 0.053_991, 0.0])
    {
        assert!((density - exact).abs() < 0.012);
    }
    assert_eq!(normal_sample(100, 10).quantile(0.001).unwrap().se(), None);
}

#[test]
fn the_stated_errors_match_the_spread_over_repeated_studies() {
    let studies: Vec<Distribution> = (0..400).map(|seed| normal_sample(4000, seed)).collect();
    let estimates: [fn(&Distribution) -> fbm_sim::Estimate; 3] =
        [|study| study.quantile(0.05).unwrap(), Distribution::variance, Distribution::mean];
    for estimate in estimates {
        let spread =
            Distribution::new(studies.iter().map(|study| estimate(study).value()).collect())
                .unwrap();
        let stated = studies.iter().map(|study| estimate(study).se().unwrap()).sum::<f64>() / 400.0;
        assert_within_four_errors(spread.sd(), stated);
    }
}

#[test]
fn a_vector_batch_keeps_its_series_side_by_side() {
    let process = VectorArfima::new(&[0.1, 0.3]).unwrap().mean(&[-100.0, 100.0]);
    let mut plan = process.covariance(array![[1.0, 0.5], [0.5, 1.0]]).plan(5).unwrap();
    let paths = plan.paths(&MonteCarlo::new(3, 11)).unwrap();
    assert!(paths.indexed_iter().all(|((_, column), value)| (*value > 0.0) == (column % 2 == 1)));
    assert_eq!(
        paths.slice(fbm_sim::ndarray::s![.., 4..]),
        plan.sample_matrix(&mut fbm_sim::stream(11, 2)).unwrap()
    );
}

#[test]
fn a_path_too_long_for_the_cache_has_the_same_autocovariances() {
    let (fgn, n) = (Fgn::new(0.7).unwrap(), 150_000);
    let products =
        |x: &[f64]| [0, 1, 4096].map(|lag| fts_core::simd::dot(x, &x[lag..]) / (n - lag) as f64);
    let [variance, near, far] =
        fgn.plan(n).unwrap().distributions(&MonteCarlo::new(200, 12), products).unwrap();
    let exact = fgn.autocovariances(4097).unwrap();
    for (simulated, lag) in [(variance, 0), (near, 1), (far, 4096)] {
        assert_within_four_errors(simulated.mean(), exact[lag]);
    }
}

#[test]
fn a_regression_with_an_intercept_ignores_level_and_units() {
    let x = Fgn::new(0.5).unwrap().plan(100).unwrap().sample(&mut fbm_sim::stream(13, 0)).unwrap();
    let mut moved: Vec<f64> = x.iter().map(|value| 3e175 * value).collect();
    moved[0] += 1e190;
    for functional in [Functional::dickey_fuller(0.0), Functional::dickey_fuller_t(0.0)] {
        let value = |path: &[f64]| functional.intercept(true).evaluate(path);
        assert!((value(&x).unwrap() - value(&moved).unwrap()).abs() < 1e-12);
    }
    assert!(Functional::dickey_fuller_t(0.0).intercept(true).evaluate(&[0.1; 100]).is_err());
}
