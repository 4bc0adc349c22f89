//! Simulated paths: their covariances, and the estimates that they give.

use crate::{assert_near, law};
use fou::ndarray::Array2;
use fou::{Estimator, Fou, FouFit, Level, MonteCarlo, Process, Roughness, Rule, Start, stream};
use rayon::prelude::*;

fn fits(process: Process, n: usize, count: u64, settings: Fou) -> Vec<FouFit> {
    let plan = process.plan(n).unwrap();
    let fit = |plan: &mut fou::Plan, seed| {
        settings.fit(&plan.sample(&mut stream(seed, 0)).unwrap()).unwrap()
    };
    (0..count).into_par_iter().map_with(plan, fit).collect()
}

#[track_caller]
fn assert_share(fits: &[FouFit], event: impl Fn(&FouFit) -> bool, expected: f64) {
    let (count, hits) = (fits.len() as f64, fits.iter().filter(|fit| event(fit)).count() as f64);
    assert_near(hits / count, expected, 3.5 * (expected * (1.0 - expected) / count).sqrt());
}

/// Requires two rows of paths to have this covariance about zero, within 3.5 standard errors.
#[track_caller]
fn assert_covariance(paths: &Array2<f64>, rows: [usize; 2], expected: f64) {
    let products = &paths.row(rows[0]) * &paths.row(rows[1]);
    assert_near(
        products.mean().unwrap(),
        expected,
        3.5 * products.std(1.0) / (products.len() as f64).sqrt(),
    );
}

/// `Cov(Y(s), Y(t))` from a start at 0, by a fine Riemann-Stieltjes sum over fractional Gaussian noise.
fn covariance(hurst: f64, alpha: f64, s: f64, t: f64) -> f64 {
    let step = 1.0 / 400.0;
    let weights = |end: f64| {
        (0..(end / step).round() as usize)
            .map(move |j| (j, (alpha * (end - (j as f64 + 0.5) * step)).exp()))
    };
    let lags: Vec<f64> =
        (0..=weights(s.max(t)).count()).map(|lag| fts_core::covariance::fgn(hurst, lag)).collect();
    let terms =
        weights(s).map(|(i, a)| a * weights(t).map(|(j, b)| b * lags[i.abs_diff(j)]).sum::<f64>());
    terms.sum::<f64>() * step.powf(2.0 * hurst)
}

#[test]
fn paths_are_exact_on_a_grid_of_three_steps() {
    for (hurst, alpha) in [(0.3, -2.0), (0.5, 0.7), (0.85, -4.0), (0.95, 1.0)] {
        let process = Process::new(hurst, alpha)
            .unwrap()
            .span(3.0)
            .sigma(2.0)
            .level(5.0)
            .start(Start::At(8.0));
        let mut paths = process.plan(3).unwrap().paths(&MonteCarlo::new(100_000, 1)).unwrap();
        paths
            .indexed_iter_mut()
            .for_each(|((t, _), y)| *y = (*y - 5.0 - 3.0 * (alpha * t as f64).exp()) / 2.0);
        for [s, t] in [[1, 1], [1, 2], [1, 3], [3, 3]] {
            assert_covariance(&paths, [s, t], covariance(hurst, alpha, s as f64, t as f64));
        }
    }
}

#[test]
fn a_stationary_path_has_the_same_law_at_both_ends() {
    // The first two draw the start given the path, and the last runs in.
    for (hurst, alpha) in [(0.8, -0.7_f64), (0.2, -2.0), (0.7, -30.0)] {
        let process = Process::new(hurst, alpha).unwrap().start(Start::Stationary);
        let paths = process.plan(20).unwrap().paths(&MonteCarlo::new(100_000, 2)).unwrap();
        let variance =
            hurst * fts_core::covariance::gamma(2.0 * hurst) * (-alpha).powf(-2.0 * hurst);
        [0, 7, 20].into_iter().for_each(|t| assert_covariance(&paths, [t, t], variance));
    }
}

#[test]
fn every_exponent_and_step_can_be_embedded() {
    for hurst in [0.001, 0.2, 0.5, 0.51, 0.6, 0.75, 0.9, 0.999] {
        for (a, n) in [-500.0, -7.0, -1.0, -0.1, -1e-4, 0.5, 5.0]
            .into_iter()
            .flat_map(|a| [1, 2, 9, 100].map(|n| (a, n)))
        {
            let process = Process::new(hurst, a).unwrap().span(n as f64);
            let process = if a < 0.0 { process.start(Start::Stationary) } else { process };
            let path = process.plan(n).and_then(|mut plan| plan.sample(&mut stream(1, 0)));
            assert_eq!(path.map(|path| path.len()), Ok(n + 1), "H = {hurst}, a = {a}");
        }
    }
}

#[test]
fn the_estimators_follow_their_exact_laws_and_the_interval_covers() {
    for (hurst, c, rule) in [
        (0.7, -5.0, Rule::Kernel),
        (0.9, 0.0, Rule::Kernel),
        (0.15, -3.0, Rule::Whitening),
        (0.4, 2.0, Rule::Auto),
    ] {
        let process = Process::new(hurst, c / 4.0).unwrap().span(4.0).sigma(3.0).level(10.0);
        let fits = fits(process, 800, 700, Fou::new(0.005).hurst(hurst).sigma(3.0).rule(rule));
        assert_share(&fits, |fit| fit.interval().unwrap().contains(c / 4.0), 0.95);
        assert_share(&fits, |fit| fit.median_unbiased().unwrap() < c / 4.0, 0.5);
        let estimators =
            [Estimator::Mle, Estimator::Mce, Estimator::Ols1, Estimator::Ols2, Estimator::Ols3];
        estimators[..if hurst == 0.7 { 5 } else { 2 }].par_iter().for_each(|&estimator| {
            let estimate = |fit: &FouFit| match estimator {
                Estimator::Mle => fit.mle(),
                Estimator::Mce => fit.mce(),
                Estimator::Ols1 => fit.ols1(c / 4.0).unwrap(),
                Estimator::Ols2 => fit.ols2(),
                _ => fit.ols3().unwrap(),
            };
            let law = law(estimator, hurst, c);
            for p in [0.1, 0.5, 0.9] {
                let point = law.quantile(p).unwrap() / 4.0;
                assert_share(&fits, |fit| estimate(fit) < point, p);
            }
        });
    }
}

#[test]
fn the_standard_errors_of_hurst_and_sigma_are_right() {
    for hurst in [0.25, 0.8] {
        let mut plan = Process::new(hurst, -3.0).unwrap().sigma(2.0).plan(4000).unwrap();
        let scores = (0..1000).map(|seed| {
            let own =
                Roughness::new(&plan.sample(&mut stream(seed, 0)).unwrap(), 1.0 / 4000.0).unwrap();
            [
                (own.hurst() - hurst) / own.hurst_se().unwrap(),
                (own.sigma() / 2.0).ln() / (own.sigma_se().unwrap() / own.sigma()),
            ]
        });
        for scores in Array2::from(scores.collect::<Vec<_>>()).columns() {
            assert_near(scores.mean().unwrap(), 0.0, 3.5 / 1000_f64.sqrt());
            assert_near(scores.std(1.0), 1.0, 3.5 / 2000_f64.sqrt());
        }
    }
}

#[test]
fn units_of_value_and_time_only_rescale_the_fit() {
    let path =
        Process::new(0.6, -4.0).unwrap().plan(2000).unwrap().sample(&mut stream(1, 0)).unwrap();
    let moved: Vec<f64> = path.iter().map(|y| 1e-80 * (y + 3.0)).collect();
    let (fit, other) = (Fou::new(1e-3).fit(&path).unwrap(), Fou::new(5.0).fit(&moved).unwrap());
    assert_near(other.interval().unwrap().lower() * 5e3, fit.interval().unwrap().lower(), 1e-8);
    assert_near(other.p_value(), fit.p_value(), 1e-9);
    assert_eq!(Vec::from_iter(fit.warnings().iter().map(|warning| warning.code())), ["use-ml"]);
    assert!(fit.to_string().contains("treat H and sigma as known"));
    assert!(other.to_string().contains("does not start at 0"));
}

#[test]
fn a_coarse_grid_a_wrong_level_and_a_wrong_sigma_are_warned_of() {
    let process = Process::new(0.7, -300.0).unwrap().start(Start::At(0.1));
    let path = process.plan(200_000).unwrap().sample(&mut stream(2, 0)).unwrap();
    let settings = Fou::new(5e-6).hurst(0.7);
    let says = |settings: Fou, path: &[f64], words: &str| {
        settings.fit(path).unwrap().to_string().contains(words)
    };
    assert!(
        says(settings, &path, "reverts to another level")
            && says(settings.sigma(1.1), &path, "contradicts the sigma")
    );
    assert!(says(settings.level(Level::Mean), &path[..500], "level that is estimated"));
    assert!(says(settings, &path[..90], "too coarse"));
    for rule in [Rule::Kernel, Rule::Whitening] {
        let fit = settings.level(Level::Known(0.0)).rule(rule).fit(&path).unwrap();
        assert!(
            fit.interval().unwrap().contains(-300.0)
                && fit.to_string().contains("does not start at its level"),
            "{fit}"
        );
    }
}

#[test]
fn bad_paths_and_settings_are_refused_and_odd_ones_give_no_nan() {
    let noise =
        fbm_sim::Fgn::new(0.5).unwrap().plan(300).unwrap().sample(&mut stream(3, 0)).unwrap();
    let refusal = |settings: Fou, path: &[f64]| settings.fit(path).unwrap_err().to_string();
    let (unit, shaped) = (Fou::new(1.0), |shape: fn(f64) -> f64| {
        (0..300).map(f64::from).map(shape).collect::<Vec<_>>()
    });
    assert!(
        refusal(unit, &noise[..5]).contains("20") && refusal(unit, &[2.0; 50]).contains("constant")
    );
    assert!(refusal(unit, &shaped(|t| 0.1 * t)).contains("straight line"));
    assert!(
        refusal(Fou::new(0.0), &noise).contains("step")
            && refusal(unit.hurst(1.0), &noise).contains("hurst")
    );
    assert!(refusal(unit.estimator(Estimator::Ols3), &noise).contains("MLE or the MCE"));
    assert!(Process::new(0.5, 0.0).unwrap().start(Start::Stationary).plan(10).is_err());
    assert!(
        Process::new(0.5, 1000.0).unwrap().plan(1000).unwrap().sample(&mut stream(1, 0)).is_err()
    );
    for path in [
        noise.clone(),
        shaped(f64::sin),
        shaped(|t| (t / 5.0).exp()),
        shaped(|t| t % 2.0),
        shaped(|t| f64::from(t > 298.0)),
    ] {
        for settings in
            [unit, unit.estimator(Estimator::Mce), unit.hurst(0.999), unit.level(Level::Mean)]
        {
            let text =
                settings.fit(&path).map_or_else(|error| error.to_string(), |fit| fit.to_string());
            assert!(!text.contains("NaN") && !text.contains("inf"), "{text}");
        }
    }
}
