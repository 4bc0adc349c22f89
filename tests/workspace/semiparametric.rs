use crate::cases::{Case, cases, numbers};
use longmem_est::{
    Estimator, ExactLocalWhittle, Gph, LocalWhittle, Mean, MemoryFit, Selection, Taper, TwoStepElw,
    Warning,
};

#[test]
fn gph() {
    for case in cases("gph", 21) {
        let settings =
            Gph::new().bandwidth(case.count("m")).trim(case.count("first_frequency") - 1);
        let fit = settings.fit(&case.series()).unwrap();
        let Estimator::Gph { regression_se, .. } = *fit.estimator() else { panic!() };
        for (name, value) in
            [("d", fit.d()), ("se_asymptotic", fit.se()), ("se_ols", regression_se)]
        {
            case.check(&[value], &case.expected[name], 1e-9);
        }
    }
}

#[test]
fn local_whittle() {
    for case in cases("local_whittle", 6) {
        let fit = LocalWhittle::new().bandwidth(case.count("m")).fit(&case.series()).unwrap();
        case.check(&[fit.d()], &case.expected["d"], 1e-6);
        case.check(&[fit.se()], &case.expected["se"], 1e-12);
        case.check(&[fit.minima()[0].objective], &case.expected["objective"], 1e-10);
    }
}

#[test]
fn tapered_local_whittle() {
    for case in cases("local_whittle_velasco", 12) {
        let taper = match case.options["taper"].as_str().unwrap() {
            "kolmogorov" => Taper::Kolmogorov,
            "cosine" => Taper::Cosine,
            _ => Taper::Bartlett,
        };
        let settings = LocalWhittle::new().bandwidth(case.count("m")).taper(taper).demean(false);
        case.check(
            &[settings.fit(&case.series()).unwrap().d()],
            &case.expected["d_true_mean"],
            1e-6,
        );
    }
    for case in cases("local_whittle_hurvich_chen", 4) {
        let settings = LocalWhittle::new().bandwidth(case.count("m")).taper(Taper::HurvichChen);
        let fit = settings.fit(&case.series()).unwrap();
        case.check(&[fit.d()], &case.expected["d"], 1e-6);
        case.check(&[fit.se()], &case.expected["se"], 1e-12);
    }
}

fn check_search(case: &Case, fit: &MemoryFit, objective: &[f64]) {
    case.check(&[fit.d()], &case.expected["d"], 1e-6);
    case.check(&[fit.se()], &case.expected["se"], 1e-12);
    case.check(objective, &case.expected["objective_values"], 1e-9);
    let minima = case.expected["local_minima"].as_array().unwrap();
    assert_eq!(fit.minima().len(), minima.len(), "{}", case.id);
    for (found, expected) in fit.minima().iter().zip(minima) {
        case.check(&[found.at], &expected["d"], 1e-6);
        case.check(&[found.objective], &expected["objective"], 1e-9);
    }
    let rivals =
        fit.warnings().iter().filter(|warning| matches!(warning, Warning::RivalOptimum { .. }));
    assert_eq!(rivals.count(), minima.len() - 1);
}

#[test]
fn exact_local_whittle() {
    for case in cases("elw", 10) {
        let mean = match case.id.split('/').nth(2).unwrap() {
            "none" => Mean::Known(0.0),
            "mean" => Mean::Sample,
            "init" => Mean::FirstDropped,
            _ => Mean::First,
        };
        let (x, settings) =
            (case.series(), ExactLocalWhittle::new().bandwidth(case.count("m")).mean(mean));
        let objective = settings.objective(&x, &numbers(&case.options["objective_at"])).unwrap();
        check_search(&case, &settings.fit(&x).unwrap(), &objective);
    }
}

#[test]
fn two_step_exact_local_whittle() {
    for case in cases("elw_two_step", 25) {
        let x = case.series();
        let settings =
            TwoStepElw::new().bandwidth(case.count("m")).trend(case.count("trend_order"));
        case.check(&[settings.fit(&x).unwrap().d()], &case.expected["d_global"], 1e-6);
        let fit = settings.selection(Selection::Downhill).fit(&x).unwrap();
        let Estimator::TwoStepElw { first_step: Some(start), .. } = *fit.estimator() else {
            panic!()
        };
        case.check(&[start], &case.expected["d_first_step"], 1e-6);
        let objective = settings.objective(&x, &numbers(&case.options["objective_at"])).unwrap();
        check_search(&case, &fit, &objective);
    }
}

#[test]
fn the_level_of_the_nile_makes_false_minima_that_the_default_avoids() {
    let nile = cases("gph", 21)[0].series();
    let settings = ExactLocalWhittle::new().bandwidth(49);
    let places =
        |fit: &MemoryFit| fit.minima().iter().map(|m| (100.0 * m.at).round()).collect::<Vec<_>>();
    let raw = settings.mean(Mean::Known(0.0)).fit(&nile).unwrap();
    assert_eq!(places(&raw), [2.0, 96.0]);
    assert!(raw.d() < 0.03 && raw.to_string().contains("another optimum at d = 0.9"));
    let default = settings.fit(&nile).unwrap();
    assert_eq!(places(&default), [45.0]);
    assert!(default.warnings().is_empty());
}
