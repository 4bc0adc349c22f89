//! ARFIMA and fGn likelihoods against dense computations.

use crate::cases::{Case, cases, number, numbers};
use longmem_est::{
    Arfima, ArfimaFit, ArfimaModel, FgnWhittle, Likelihood, Mean, Presample, SeriesKind,
};
use serde_json::Value;

fn orders(case: &Case) -> Arfima {
    Arfima::new().ar(case.count("p")).ma(case.count("q"))
}

fn check_dynamics(case: &Case, fit: &ArfimaFit, expected: &Value) {
    let model = fit.model();
    let nearly_cancel = model.ar().iter().zip(model.ma()).any(|(ar, ma)| (ar + ma).abs() < 0.1);
    let tolerance = if nearly_cancel { 1e-2 } else { 1e-4 };
    case.check(&[fit.d()], &expected["d"], tolerance);
    case.check(model.ar(), &expected["ar"], tolerance);
    case.check(model.ma(), &expected["ma"], tolerance);
    case.check_relative(&[model.sigma2()], &expected["sigma2"], 1e-4);
}

#[test]
fn likelihoods_and_forecasts_at_given_parameters_match() {
    for case in cases("arfima_loglik_forecast", 8) {
        let (x, given, expected) = (case.series(), &case.options, &case.expected);
        let model =
            ArfimaModel::new(number(&given["d"]), &numbers(&given["ar"]), &numbers(&given["ma"]))
                .unwrap();
        let model = model
            .with_mean(number(&given["mean"]))
            .unwrap()
            .with_sigma2(number(&given["sigma2"]))
            .unwrap();
        case.check(&[model.loglik(&x).unwrap()], &expected["loglik"], 1e-6);
        let forecast = model.forecast(&x, 20).unwrap();
        case.check_relative(forecast.mean(), &expected["forecast"], 1e-8);
        case.check_relative(forecast.se(), &expected["forecast_se"], 1e-8);
        let best = model.with_sigma2(number(&expected["sigma2_ml"])).unwrap();
        case.check(&[best.loglik(&x).unwrap()], &expected["loglik_concentrated"], 1e-6);
    }
}

#[test]
fn exact_fits_match_and_the_peak_near_d_less_one_is_found() {
    for case in cases("arfima_mle", 8) {
        let (x, expected) = (case.series(), &case.expected);
        let settings = orders(&case).mean(if case.id.ends_with("sample") {
            Mean::Sample
        } else {
            Mean::Estimate
        });
        let fit = settings.d_range(0.0, 0.5).fit(&x).unwrap();
        check_dynamics(&case, &fit, expected);
        case.check(&[fit.loglik()], &expected["loglik"], 1e-6);
        case.check_relative(&[fit.model().mean()], &expected["mean"], 1e-6);
        let dynamics = &fit.parameters()[..=case.count("p") + case.count("q")];
        let errors: Vec<f64> = dynamics.iter().map(|parameter| parameter.se().unwrap()).collect();
        case.check_relative(&errors, &expected["se_hessian_d_ar_ma"], 1e-2);
        let forecast = fit.forecast(20).unwrap();
        case.check_relative(forecast.mean(), &expected["forecast"], 1e-4);
        case.check_relative(forecast.se(), &expected["forecast_se"], 1e-4);

        for other in expected["other_local_maxima"].as_array().unwrap() {
            let wide = settings.d_range(-1.0, 0.5).fit(&x).unwrap();
            case.check(&[wide.loglik()], &other["loglik"], 1e-6);
            assert!(wide.maxima().iter().any(|peak| (peak.loglik - fit.loglik()).abs() < 1e-6));
            assert!(!wide.warnings().is_empty());
        }
    }
}

#[test]
fn whittle_fits_match() {
    for case in cases("whittle_fgn", 2) {
        let fit = FgnWhittle::new(SeriesKind::Increments).fit(&case.series()).unwrap();
        case.check(&[fit.hurst(SeriesKind::Increments)], &case.expected["H"], 1e-6);
    }
    for case in cases("whittle_arfima", 5) {
        for (name, likelihood) in
            [("sum_ratio", Likelihood::WhittleRatio), ("with_log_term", Likelihood::Whittle)]
        {
            let (expected, fit) = (
                &case.expected[name],
                orders(&case).likelihood(likelihood).fit(&case.series()).unwrap(),
            );
            // The reference is the peak near its start, which is not always the highest.
            match fit
                .maxima()
                .iter()
                .position(|peak| (peak.d - number(&expected["d"])).abs() < 1e-4)
            {
                Some(0) => check_dynamics(&case, &fit, expected),
                Some(rank) => case.check(&fit.maxima()[rank].ar, &expected["ar"], 1e-2),
                None => panic!("{}: {name} is not among {:?}", case.id, fit.maxima()),
            }
        }
    }
}

#[test]
fn the_first_principal_component_of_the_presample_matches() {
    // A separate implementation of Davidson and Hashimzade's equation 6.3, on the Nile from 784.
    let x = cases("whittle_fgn", 2)[0].series().split_off(162);
    let settings = Arfima::new().likelihood(Likelihood::StudentT).mean(Mean::Known(1148.125));
    let fit = settings.presample(Presample::Components(1)).fit(&x).unwrap();
    assert!((fit.d() - 0.44675).abs() < 1e-4 && (fit.loglik() + 2784.1931).abs() < 1e-3);
    assert!((fit.parameter("z1").unwrap().value() + 0.8795).abs() < 5e-3);
}
