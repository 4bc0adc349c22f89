//! `fcvar` against R's FCVAR, fracdist and urca.

use crate::cases::{Case, cases, number, numbers};
use fcvar::ndarray::{Array1, Array2, Axis, concatenate, s};
use fcvar::{
    BetaUncertainty, ChiSquared, Deterministic, Divisor, Fcvar, FcvarFit, Johansen, JohansenTest,
    LikelihoodRatio, Model, RankDistribution, RankTerms, Selection, WhiteNoise,
};
use serde_json::Value;

fn matrix(rows: &Value) -> Array2<f64> {
    let (values, count) = (numbers(rows), rows.as_array().unwrap().len());
    Array2::from_shape_vec((count, values.len() / count), values).unwrap()
}

fn terms(case: &Case) -> Deterministic {
    match case.options["deterministic"].as_str().unwrap() {
        "none" => Deterministic::None,
        "restricted_constant" => Deterministic::Restricted,
        "unrestricted_constant" => Deterministic::Unrestricted,
        "level" => Deterministic::Level,
        "restricted_constant+unrestricted_constant" => Deterministic::RestrictedAndUnrestricted,
        "level+unrestricted_constant" => Deterministic::LevelAndUnrestricted,
        other => panic!("unknown terms {other}"),
    }
}

/// Adds whichever settings the object holds.
fn with(mut settings: Fcvar, options: &Value) -> Fcvar {
    for (name, value) in options.as_object().unwrap() {
        settings = match name.as_str() {
            "k" => settings.lags(number(value) as usize),
            "r" => settings.rank(number(value) as usize),
            "N" => settings.initial(number(value) as usize),
            "d" => settings.allow_b_above_d(true).fix_d(number(value)),
            "b" => settings.fix_b(number(value)),
            "d_equals_b" if value == true => settings.equal_db(),
            "R_psi" => {
                settings.restrict_db(numbers(value).try_into().unwrap(), number(&options["r_psi"]))
            }
            "R_alpha" => settings.restrict_alpha(matrix(value)),
            "R_beta" => settings.restrict_beta(matrix(value), &numbers(&options["r_beta"])),
            _ => settings,
        };
    }
    settings
}

fn settings(case: &Case) -> Fcvar {
    let plain = Fcvar::new().deterministic(terms(case)).beta_uncertainty(BetaUncertainty::Ignored);
    with(plain, &case.options)
}

fn check_near<'a>(
    case: &Case,
    actual: impl IntoIterator<Item = &'a f64>,
    expected: &Value,
    tolerance: f64,
) {
    if !expected.is_null() {
        let actual: Vec<f64> = actual.into_iter().copied().collect();
        case.compare(&actual, expected, |expected| tolerance * (1.0 + expected.abs()));
    }
}

fn side_by_side<T: Clone>(matrices: &[Array2<T>]) -> Array2<T> {
    concatenate(Axis(1), &matrices.iter().map(|matrix| matrix.view()).collect::<Vec<_>>()).unwrap()
}

/// Whether the peer scales beta as we do. It does not at full rank, or under most restrictions.
fn is_normalised(model: &Model, expected: &Value) -> bool {
    (1..model.series()).contains(&model.rank()) && number(&expected["beta"]) == 1.0
}

fn check_model(case: &Case, model: &Model, expected: &Value, tolerance: f64) {
    check_near(case, &model.pi(), &expected["Pi"], tolerance);
    check_near(case, &side_by_side(model.gamma()), &expected["Gamma"], tolerance);
    check_near(case, model.xi().unwrap_or_default(), &expected["xi"], tolerance);
    check_near(case, model.mu().unwrap_or_default(), &expected["mu"], tolerance);
    case.check_relative(
        &model.omega().iter().copied().collect::<Vec<_>>(),
        &expected["Omega"],
        1e-4,
    );
    if is_normalised(model, expected) {
        check_near(case, model.alpha(), &expected["alpha"], tolerance);
        check_near(case, model.beta(), &expected["beta"], tolerance);
        check_near(case, model.rho().unwrap_or_default(), &expected["rho"], tolerance);
    }
}

fn check_white_noise(case: &Case, errors: &Array2<f64>, expected: &Value, tolerance: f64) {
    let tests = WhiteNoise::new(errors.view(), 12, Divisor::Overlap).unwrap();
    for (name, tests) in
        [("Q_multivariate", &[tests.joint()][..]), ("Q", tests.q()), ("LM", tests.lm())]
    {
        let all = |part: fn(&ChiSquared) -> f64| tests.iter().map(part).collect::<Vec<_>>();
        check_near(case, &all(ChiSquared::statistic), &expected[name], tolerance);
        check_near(case, &all(ChiSquared::p_value), &expected[format!("{name}_p")], tolerance);
    }
}

fn check_standard_errors(case: &Case, fit: &FcvarFit) {
    let (se, expected) = (fit.se(), &case.expected["se"]);
    let alpha = is_normalised(fit.model(), &case.expected)
        .then(|| se.alpha().into_iter().copied().collect());
    let parts = [
        ("d", Some(vec![se.d()])),
        ("b", Some(vec![se.b()])),
        ("alpha", alpha),
        ("Gamma", Some(side_by_side(se.gamma()).into_iter().collect())),
        ("mu", se.mu().map(<[_]>::to_vec)),
    ];
    for (name, errors) in parts.into_iter().filter(|(name, _)| !expected[name].is_null()) {
        // The peer gives a fixed value a standard error of 0, or of rounding.
        if let Some(errors) = errors {
            let errors: Vec<f64> = errors.iter().map(|se| se.unwrap_or(0.0)).collect();
            case.compare(&errors, &expected[name], |se| 0.02 * se + 1e-7);
        }
    }
}

fn check_fits(bundled: bool) {
    let all = cases("fcvar_fits", 64);
    for case in all.iter().filter(|case| case.is_bundled() == bundled) {
        let (x, expected) = (case.matrix(), &case.expected);
        let fit = settings(case).fit(x.view()).unwrap();
        case.check(&[fit.loglik()], &expected["loglik"], 1e-5);
        case.check(&[fit.d()], &expected["d"], 1e-5);
        case.check(&[fit.b()], &expected["b"], 1e-5);
        case.check(&[fit.free_parameters() as f64], &expected["free_parameters"], 0.0);
        case.check(&[fit.aic()], &expected["aic"], 2e-5);
        case.check(&[fit.bic()], &expected["bic"], 2e-5);
        check_model(case, fit.model(), expected, 1e-4);
        check_standard_errors(case, &fit);

        let roots = fit.roots().values();
        let moduli = numbers(&expected["roots_re"]).into_iter().zip(numbers(&expected["roots_im"]));
        let inverses: Value = moduli.map(|(re, im)| 1.0 / re.hypot(im)).collect();
        check_near(
            case,
            &roots.iter().map(|root| 1.0 / root.norm()).collect::<Vec<_>>(),
            &inverses,
            1e-4,
        );
        case.check(&[fit.roots().inside() as f64], &expected["roots_inside_Cb"], 0.0);

        let residuals = fit.residuals().unwrap();
        check_near(case, residuals.row(0), &expected["first_residual"], 1e-5);
        check_near(case, residuals.row(fit.n() - 1), &expected["last_residual"], 1e-5);
        check_white_noise(case, &residuals, &expected["white_noise"], 1e-4);
        for horizon in [5, 6, 12] {
            let forecast = fit.forecast(horizon).unwrap();
            check_near(case, forecast.mean(), &expected[format!("forecast_{horizon}")], 1e-5);
        }
        if let Some(other) = all.iter().find(|other| expected["lr_test"]["against"] == other.id) {
            let test = LikelihoodRatio::new(&fit, &settings(other).fit(x.view()).unwrap()).unwrap();
            case.check(&[test.statistic()], &expected["lr_test"]["LR"], 4e-5);
            case.check(&[test.df() as f64], &expected["lr_test"]["df"], 0.0);
            case.check(&[test.p_value()], &expected["lr_test"]["p_value"], 1e-5);
        }
        for peak in expected["local_maxima"].as_array().into_iter().flatten() {
            let is_it = |ours: &fcvar::Peak| {
                (ours.d - number(&peak["d"])).hypot(ours.b - number(&peak["b"])) < 1e-3
                    && (ours.loglik - number(&peak["loglik"])).abs() < 1e-3
            };
            assert!(
                fit.maxima().iter().any(is_it),
                "{}: {peak} is not in {:?}",
                case.id,
                fit.maxima()
            );
        }
    }
}

fn check_fixed_orders(bundled: bool) {
    for case in cases("fcvar_fixed_db", 16).iter().filter(|case| case.is_bundled() == bundled) {
        let (mut x, mut settings) = (case.matrix(), settings(case));
        if let Some(mu) = case.options.get("mu_fixed") {
            x -= &Array1::from(numbers(mu));
            let alone = terms(case) == Deterministic::Level;
            settings = settings.deterministic(if alone {
                Deterministic::None
            } else {
                Deterministic::Unrestricted
            });
        }
        for point in case.expected["points"].as_array().unwrap() {
            let at = with(settings.clone(), point);
            let loglik = |rank| at.clone().rank(rank).fit(x.view()).unwrap().loglik();
            let tolerance = if bundled { 1e-5 } else { 1e-6 };
            case.check(
                &(0..=x.ncols()).map(loglik).collect::<Vec<_>>(),
                &point["loglik_by_rank"],
                tolerance,
            );
        }
        let mut example = case.expected["example"].clone();
        example.as_object_mut().unwrap().remove("mu");
        check_model(case, with(settings, &example).fit(x.view()).unwrap().model(), &example, 1e-6);
    }
}

fn check_rank_tests(bundled: bool) {
    for case in cases("fcvar_ranks", 14).iter().filter(|case| case.is_bundled() == bundled) {
        let table = settings(case).rank_tests(case.matrix().view()).unwrap();
        let all = |part: fn(&fcvar::RankRow) -> Option<f64>| {
            table.rows().iter().filter_map(part).collect::<Vec<_>>()
        };
        case.check(&all(|row| Some(row.fit().b())), &case.expected["b"], 1e-5);
        case.check(&all(|row| row.lr()), &case.expected["LR"], 4e-5);
        case.check(&all(|row| row.p_value()), &case.expected["p_value"], 0.01);
    }
}

#[test]
fn the_sp500_agrees_with_r() {
    check_fixed_orders(true);
    check_fits(true);
    check_rank_tests(true);
}

#[test]
#[ignore = "needs the data that cannot be bundled, in the folder named by FTS_DATA"]
fn the_other_indices_and_the_voting_data_agree_with_r() {
    check_fixed_orders(false);
    check_fits(false);
    check_rank_tests(false);
}

#[test]
fn weak_cointegration_has_the_standard_errors_of_the_profile_likelihood() {
    let case = &cases("fcvar_profile_se", 1)[0];
    let fit = with(Fcvar::new(), &case.options).fit(case.matrix().view()).unwrap();
    case.check_relative(&[fit.se().d().unwrap()], &case.expected["se_d"], 0.02);
    case.check_relative(&[fit.se().b().unwrap()], &case.expected["se_b"], 0.02);
}

#[test]
fn our_simulated_rank_distribution_agrees_with_mackinnon_and_nielsens() {
    for case in cases("fcvar_rank_distribution", 24) {
        let terms =
            if case.options["constant"] == true { RankTerms::Constant } else { RankTerms::None };
        for expected in case.expected.as_array().unwrap() {
            let b = number(&expected["b"]);
            let law = RankDistribution::new(case.count("q"), b, terms).unwrap();
            // Near 1/2 their tables stray from the chi-squared limit.
            let tolerance = if b >= 0.7 {
                0.015
            } else if b >= 0.6 {
                0.025
            } else {
                0.055
            };
            case.check_relative(
                &[law.critical_value(0.05).unwrap()],
                &expected["critical_values"][1],
                tolerance,
            );
            if b >= 0.7 {
                let p_values =
                    numbers(&expected["statistics"]).into_iter().map(|lr| law.p_value(lr).unwrap());
                // Both sides are simulated, so they agree to 0.01 at two decimals. The widest gap is
                // mid-distribution at b = 0.85 and large q, where the quantiles differ by 0.3%.
                case.check(&p_values.collect::<Vec<_>>(), &expected["p_values"], 0.015);
            }
        }
    }
}

#[test]
#[ignore = "needs the voting data, in the folder named by FTS_DATA"]
fn the_voting_data_give_the_levels_lag_table_and_filters_of_r() {
    let case = &cases("fcvar_level", 1)[0];
    let x = case.matrix();
    for point in case.expected.as_array().unwrap() {
        let fit = with(settings(case), point).fit(x.view()).unwrap();
        case.check(&[fit.loglik()], &point["loglik"], 1e-5);
        check_near(case, fit.model().mu().unwrap(), &point["mu"], 1e-4);
    }

    let case = &cases("fcvar_lags", 1)[0];
    // With three lags R stops at a lower peak, the one with the largest b.
    let table = settings(case).lags(3).selection(Selection::LargestB).lag_table(x.view()).unwrap();
    assert!(table.rows()[3].fit().maxima()[0].loglik > table.rows()[3].fit().loglik() + 4.0);
    let logliks: Vec<f64> = table.rows().iter().map(|row| row.fit().loglik()).collect();
    case.check(&logliks, &case.expected["loglik"], 1e-5);
    case.check(&[table.by_aic() as f64], &case.expected["k_by_aic"], 0.0);
    case.check(&[table.by_bic() as f64], &case.expected["k_by_bic"], 0.0);

    let case = &cases("fcvar_white_noise", 1)[0];
    check_white_noise(
        case,
        &(&x.slice(s![1.., ..]) - &x.slice(s![..-1, ..])),
        &case.expected,
        1e-9,
    );
    for case in cases("fcvar_differences", 4) {
        let filter = fracops::FracDiff::new(number(&case.options["d"])).unwrap();
        let rows: Vec<usize> =
            numbers(&case.expected["rows"]).iter().map(|&row| row as usize - 1).collect();
        let differenced = filter.apply_columns(x.view()).unwrap().select(Axis(0), &rows);
        check_near(&case, &differenced, &case.expected["values"], 1e-11);
    }
}

#[test]
#[ignore = "needs the Danish money data, in the folder named by FTS_DATA"]
fn the_ordinary_model_agrees_with_urca() {
    for case in &cases("fcvar_johansen", 4) {
        let (x, expected) = (case.matrix(), &case.expected);
        let tests = Johansen::new(x.view(), case.count("k"), terms(case)).unwrap();
        let statistics =
            |tests: &[JohansenTest]| tests.iter().map(JohansenTest::statistic).collect::<Vec<_>>();
        case.check(tests.eigenvalues(), &expected["eigenvalues"], 1e-6);
        case.check(&statistics(tests.trace()), &expected["trace_r0_to_r3"], 1e-6);
        case.check(&statistics(tests.max_eigenvalue()), &expected["max_eigen_r0_to_r3"], 1e-6);
        for rank in [1, 2] {
            let fit = tests.settings().rank(rank).fit(x.view()).unwrap();
            case.check(&[fit.loglik()], &expected["loglik_by_rank"][rank], 1e-6);
            check_model(case, fit.model(), &expected[format!("r{rank}")], 1e-6);
        }
    }
    for case in &cases("fcvar_johansen_restrictions", 6) {
        let x = case.matrix();
        let free = Fcvar::ordinary(1).deterministic(terms(case)).rank(case.count("r"));
        let [restricted, free] =
            [settings(case), free].map(|settings| settings.fit(x.view()).unwrap());
        let test = LikelihoodRatio::new(&restricted, &free).unwrap();
        case.check(&[test.statistic()], &case.expected["LR"], 1e-6);
        // With both kinds of restriction, urca forgets that beta has a row for the constant.
        let forgotten = if case.id.ends_with("both") { case.count("r") } else { 0 };
        case.check(&[(test.df() - forgotten) as f64], &case.expected["df"], 0.0);
    }
}
