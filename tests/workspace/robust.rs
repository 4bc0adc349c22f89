//! The estimators and tests for contaminated series, MFDFA and DCCA.

use crate::cases::{Case, cases, number, numbers};
use longmem_est::ndarray::Array2;
use longmem_est::{
    Bandwidth, Dcca, Dfa, Interval, LocalPolynomialWhittle, LocalWhittle, MeanTest, Memory,
    MonteCarlo, Multifractal, Named, OrderTest, Persistence, RescaledRange, SeriesKind,
    VarianceRatio,
};

fn ends(interval: Interval) -> [f64; 2] {
    [interval.lower(), interval.upper()]
}

fn present(values: &[Option<f64>]) -> Vec<f64> {
    values.iter().map(|value| value.unwrap()).collect()
}

fn polynomial(case: &Case) {
    let settings = LocalPolynomialWhittle::new().terms(case.count("terms"));
    let fit = settings.bandwidth(case.count("bandwidth")).fit(&case.series()).unwrap();
    case.check(&[fit.d()], &case.expected["d"], 1e-5);
    case.check(&[fit.finite_se()], &case.expected["finite_se"], 1e-5);
}

fn mixture(case: &Case) {
    let mut settings =
        Memory::new(Named::named("method", case.options["method"].as_str().unwrap()).unwrap());
    settings.bandwidth = Some(case.count("bandwidth").into());
    let fit = settings.fit(&case.series()).unwrap();
    let lowest = fit.minima().iter().map(|minimum| minimum.objective).fold(f64::MAX, f64::min);
    case.check(&[lowest], &case.expected["objective"], 1e-6);
    // The profile is flat, so the reference's own search limits the digits of the rest.
    case.check(&[fit.d()], &case.expected["d"], 1e-3);
    case.check(&ends(fit.interval()), &case.expected["interval"], 2e-3);
    for (ratio, key) in [
        (fit.estimator().noise_ratio(), "noise_ratio"),
        (fit.estimator().shift_ratio(), "shift_ratio"),
    ] {
        case.compare(&[ratio.unwrap()], &case.expected[key], |expected| 0.02 * expected + 1e-9);
    }
}

fn auto_bandwidth(case: &Case) {
    let fit = LocalWhittle::new().bandwidth(Bandwidth::Auto).fit(&case.series()).unwrap();
    case.check(&[fit.bandwidth().unwrap() as f64], &case.expected["bandwidth"], 0.0);
    assert_eq!(fit.chosen()[0].value, case.expected["bandwidth"].to_string());
}

fn multifractal(case: &Case) {
    let settings = Multifractal::new(SeriesKind::Increments).order(case.count("order"));
    let (fit, expected) = (settings.fit(&case.series()).unwrap(), &case.expected);
    case.check(
        &Vec::from_iter(fit.scales().iter().map(|&scale| scale as f64)),
        &expected["scales"],
        0.0,
    );
    case.check_relative(&present(fit.h()), &expected["h"], 1e-7);
    case.check_relative(&present(fit.alpha()), &expected["alpha"], 1e-7);
    case.check_relative(&[fit.width().unwrap()], &expected["width"], 1e-7);
    let rows = fit.fluctuations();
    case.check_relative(&present(&rows[0]), &expected["fluctuations_first_scale"], 1e-7);
    case.check_relative(
        &present(&rows[rows.len() - 1]),
        &expected["fluctuations_last_scale"],
        1e-7,
    );
}

fn mean(case: &Case) {
    let result = MeanTest::new().trend(case.options["trend"] == true).test(&case.series()).unwrap();
    let expected = &case.expected;
    case.check_relative(&[result.estimate()], &expected["estimate"], 1e-7);
    case.check(&[result.d()], &expected["d"], 1e-9);
    assert_eq!(result.interval().is_none(), expected["interval"].is_null());
    for (interval, key) in
        [(result.interval(), "interval"), (Some(result.naive_interval()), "naive_interval")]
    {
        interval
            .map(ends)
            .inspect(|ends| case.check(ends, &expected[key], 1e-4 * (ends[1] - ends[0])));
    }
    result.p_value().inspect(|&p_value| case.check(&[p_value], &expected["p_value"], 1e-4));
}

fn order(case: &Case) {
    let test = OrderTest::new(number(&case.options["d0"])).terms(case.count("terms"));
    let result = test.test(&case.series()).unwrap();
    for (key, value) in
        [("statistic", result.statistic()), ("p_value", result.p_value()), ("d", result.d())]
    {
        case.check(&[value], &case.expected[key], 1e-4);
    }
}

fn persistence(case: &Case) {
    let result = Persistence::new().test(&case.series()).unwrap();
    let values = [
        ("statistic", result.statistic()),
        ("break_row", result.break_row() as f64),
        ("d_before", result.d_before()),
        ("d_after", result.d_after()),
    ];
    values.into_iter().for_each(|(key, value)| case.check(&[value], &case.expected[key], 1e-3));
}

fn variance_ratio_with(case: &Case, replications: u64) -> VarianceRatio {
    let terms = Named::named("deterministic", case.options["deterministic"].as_str().unwrap());
    VarianceRatio::new().deterministic(terms.unwrap()).monte_carlo(MonteCarlo::new(replications, 0))
}

fn variance_ratio(case: &Case) {
    let table = variance_ratio_with(case, 99).test(case.matrix().view()).unwrap();
    case.check(
        &Vec::from_iter(table.rows().iter().map(|row| row.statistic())),
        &case.expected["statistics"],
        1e-6,
    );
}

fn check_all(bundled: bool) {
    type Check = fn(&Case);
    let checks: [(&str, usize, Check); 8] = [
        ("robust_lpw", 6, polynomial),
        ("robust_mixtures", 18, mixture),
        ("robust_auto_bandwidth", 3, auto_bandwidth),
        ("multifractal", 3, multifractal),
        ("robust_mean", 6, mean),
        ("robust_order", 6, order),
        ("robust_persistence", 3, persistence),
        ("variance_ratio", 6, variance_ratio),
    ];
    for (name, count, check) in checks {
        cases(name, count).iter().filter(|case| case.is_bundled() == bundled).for_each(check);
    }
}

#[test]
fn on_the_bundled_series() {
    check_all(true);
}

#[test]
#[ignore = "needs spx_rv5.csv and denmark.csv, in the folder named by FTS_DATA"]
fn on_realised_volatility_and_danish_money() {
    check_all(false);
}

#[test]
fn dcca_of_absolute_returns_and_the_range() {
    let case = &cases("dcca", 1)[0];
    let range = case
        .log_column("high")
        .into_iter()
        .zip(case.log_column("low"))
        .map(|(high, low)| high - low);
    let fit = Dcca::new(SeriesKind::Increments)
        .fit(&case.series(), &Vec::from_iter(range.skip(1)))
        .unwrap();
    case.check_relative(&present(fit.covariance()), &case.expected["covariance"], 1e-7);
    case.check_relative(fit.rho(), &case.expected["rho"], 1e-7);
    case.check_relative(&present(fit.p_values()), &case.expected["p_values"], 1e-4);
    case.check_relative(&[fit.exponent().unwrap()], &case.expected["exponent"], 1e-7);
}

#[test]
fn the_variance_ratios_laws_are_those_of_another_simulation() {
    for case in cases("variance_ratio_quantiles", 18) {
        let x = Array2::from_shape_fn((case.count("n"), case.count("trends")), |(t, k)| {
            ((t * t + k * t) as f64).sin()
        });
        let table =
            variance_ratio_with(&case, 1999).d(number(&case.options["d"])).test(x.view()).unwrap();
        let shares = table.rows()[0]
            .critical_values()
            .zip(numbers(&case.expected["quantiles"]))
            .map(|((_, ours), theirs)| ours / theirs);
        // Both sides are simulated, and the far tail is the least precise.
        assert!(
            shares.zip([0.03, 0.03, 0.06]).all(|(share, allowed)| (share - 1.0).abs() < allowed),
            "{}",
            case.id
        );
    }
}

#[test]
fn tabulated_intervals_of_the_nile_are_those_of_another_simulation() {
    let (nile, kind) = (cases("robust_lpw", 6)[0].series(), SeriesKind::Increments);
    let fits = [
        (Dfa::new(kind).fit(&nile), [0.794, 1.1]),
        (Dfa::new(kind).order(2).fit(&nile), [0.687, 0.945]),
        (RescaledRange::new(kind).fit(&nile), [0.786, 1.102]),
    ];
    for (fit, hursts) in fits {
        // About three Monte Carlo errors of the other table, which had 2,000 draws.
        let ours = ends(fit.unwrap().interval()).map(|d| d + 0.5);
        assert!(
            (0..2).all(|end| (ours[end] - hursts[end]).abs() < 0.012),
            "{ours:?} against {hursts:?}"
        );
    }
}
