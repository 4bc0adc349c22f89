use crate::cases::{Case, cases, number, numbers};
use longmem_est::ndarray::Array2;
use longmem_est::{
    Adf, Autocorrelations, CointegrationRank, Deterministic, Dfa, EqualD, Estimator, Kpss,
    LagSample, ModifiedRescaledRange, Orders, PValues, Qu, SeriesKind, Test,
};

fn deterministic(case: &Case) -> Deterministic {
    match case.options["deterministic"].as_str().unwrap() {
        "n" => Deterministic::None,
        "c" => Deterministic::Constant,
        _ => Deterministic::Trend,
    }
}

#[test]
fn adf() {
    for case in cases("adf", 13) {
        let settings = Adf::new().deterministic(deterministic(&case));
        let settings =
            case.options["lags"].as_u64().map_or(settings, |lags| settings.lags(lags as usize));
        let result = settings.test(&case.series()).unwrap();
        if let (Some(expected), Test::Adf { max_lags, .. }) =
            (case.options.get("max_lags"), result.test())
        {
            case.check(&[max_lags as f64], expected, 0.0);
        }
        case.check(&[result.statistic()], &case.expected["statistic"], 1e-8);
        case.check_relative(&[result.p_value()], &case.expected["p_value_mackinnon_1994"], 1e-8);
        case.check(&[result.lags().unwrap() as f64], &case.expected["lags"], 0.0);
        case.check(&[result.n() as f64], &case.expected["nobs"], 0.0);
        for (level, value) in result.critical_values() {
            case.check(
                &[value],
                &case.expected["critical_mackinnon_2010"][format!("{}%", 100.0 * level)],
                1e-12,
            );
        }
    }
}

#[test]
fn adf_by_the_conventions_of_the_thesis() {
    for case in cases("adf_thesis_convention", 6) {
        let settings =
            Adf::new().deterministic(deterministic(&case)).max_lags(case.count("max_lags"));
        let result = settings
            .lag_sample(LagSample::Longest)
            .p_values(PValues::Tabulated)
            .test(&case.series())
            .unwrap();
        case.check(&[result.lags().unwrap() as f64], &case.expected["lags"], 0.0);
        case.check(&[result.statistic()], &case.expected["statistic"], 1e-8);
        case.check(&[result.p_value()], &case.expected["p_value_linear"], 1e-8);
    }
}

#[test]
fn kpss() {
    for case in cases("kpss", 21) {
        let settings = Kpss::new().deterministic(deterministic(&case)).lags(case.count("lags"));
        let result = settings.p_values(PValues::Tabulated).test(&case.series()).unwrap();
        case.check(&[result.statistic()], &case.expected["statistic"], 1e-9);
        case.check(&[result.p_value()], &case.expected["p_value_clamped"], 1e-9);
        assert_eq!(result.warnings().is_empty(), result.p_value() > 0.01 && result.p_value() < 0.1);
    }
}

#[test]
fn autocorrelations_and_ljung_box() {
    for case in cases("acf_ljung_box", 3) {
        let acf = Autocorrelations::new(&case.series(), case.count("max_lag")).unwrap();
        case.check_relative(acf.values(), &case.expected["acf"], 1e-9);
        case.check_relative(&acf.partial().unwrap()[1..=10], &case.expected["pacf_1_to_10"], 1e-9);
        for (i, lags) in numbers(&case.options["ljung_box_lags"]).into_iter().enumerate() {
            let result = acf.ljung_box(lags as usize, 0).unwrap();
            case.check_relative(&[result.statistic()], &case.expected["Q"][i], 1e-9);
            case.check_relative(&[result.p_value()], &case.expected["p_value"][i], 1e-9);
        }
    }
}

#[test]
fn lo() {
    for case in cases("lo_modified_rs", 5) {
        let settings = ModifiedRescaledRange::new();
        let settings =
            case.options["lags"].as_u64().map_or(settings, |lags| settings.lags(lags as usize));
        let result = settings.test(&case.series()).unwrap();
        case.check(&[result.lags().unwrap() as f64], &case.expected["lags"], 0.0);
        case.check_relative(&[result.statistic()], &case.expected["V"], 1e-9);
        case.check_relative(&[result.p_value()], &case.expected["upper_tail"], 1e-9);
    }
}

#[test]
fn qu() {
    for case in cases("qu_test", 4) {
        let settings =
            Qu::new().bandwidth(case.count("m")).epsilon(number(&case.options["epsilon"]));
        let result = settings.test(&case.series()).unwrap();
        let Test::Qu { d, .. } = result.test() else { panic!() };
        case.check(&[result.statistic()], &case.expected["W"], 1e-5);
        case.check(&[d], &case.expected["d"], 1e-5);
        for ((level, value), place) in result.critical_values().zip([0, 1, 3]) {
            case.check(&[value], &case.expected["critical_10_5_2p5_1"][place], 0.0);
            assert_eq!(result.p_value() < level, result.statistic() > value, "{}", case.id);
        }
    }
}

#[test]
fn dfa() {
    for case in cases("dfa", 3) {
        let scales: Vec<usize> =
            numbers(&case.options["scales"]).into_iter().map(|s| s as usize).collect();
        let settings = Dfa::new(SeriesKind::Increments).scales(&scales).order(case.count("order"));
        let fit = settings.fit(&case.series()).unwrap();
        let Estimator::Dfa { scaling, .. } = fit.estimator() else { panic!() };
        case.check_relative(&[fit.hurst(SeriesKind::Increments)], &case.expected["alpha"], 1e-9);
        let fluctuations: Vec<f64> = scaling.log_statistics().iter().map(|log| log.exp()).collect();
        case.check_relative(&fluctuations, &case.expected["F"], 1e-9);
    }
}

#[test]
fn nielsen_shimotsu() {
    for case in cases("nielsen_shimotsu", 6) {
        let columns = [case.log_column("high"), case.log_column("low")];
        let x = Array2::from_shape_fn((columns[0].len(), 2), |(t, k)| columns[k][t]);
        let (m, m1) = (case.count("m"), case.count("m1"));
        for (orders, expected) in
            [(Orders::Own, &case.expected["own_d"]), (Orders::Common, &case.expected["common_d"])]
        {
            let settings = EqualD::new().bandwidth(m).g_bandwidth(m1).orders(orders);
            let result = settings.test(x.view()).unwrap();
            case.check(&[result.statistic()], &expected["T0"], 1e-4);
            case.check(&[result.p_value()], &expected["T0_p_value"], 1e-4);
            let sharper = settings.ridge((x.nrows() as f64).ln().recip()).test(x.view()).unwrap();
            case.check(&[sharper.statistic()], &expected["T0_with_h_1_over_log_n"], 1e-4);
            let g: Vec<f64> = result.long_run().g().unwrap().iter().copied().collect();
            case.check_relative(&g, &expected["G"], 1e-5);
            case.check_relative(
                &result.long_run().g_eigenvalues().unwrap(),
                &expected["eigenvalues_G"],
                1e-5,
            );
            for power in [-0.45, -0.05] {
                let settings = CointegrationRank::new().bandwidth(m).g_bandwidth(m1).orders(orders);
                let (fit, key) = (
                    settings.threshold_power(power).fit(x.view()).unwrap(),
                    format!("v=m1^{power}"),
                );
                case.check(fit.eigenvalues(), &expected["eigenvalues_correlation"], 1e-6);
                case.check(&fit.losses(), &expected["L"][&key], 1e-6);
                case.check(&[fit.rank() as f64], &expected["rank"][&key], 0.0);
            }
        }
    }
}
