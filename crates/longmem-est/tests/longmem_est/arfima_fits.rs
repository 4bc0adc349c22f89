//! ARFIMA fits of simulated series: coverage, differencing, orders, and bad input.

use fbm_sim::{Shocks, stream};
use longmem_est::ndarray::{Array2, s};
use longmem_est::{
    Arfima, ArfimaFit, ArfimaModel, Criterion, Error, FgnExact, FgnWhittle, Likelihood, Mean,
    Presample, SeriesKind, Warning,
};
use rayon::prelude::*;

const LIKELIHOODS: [Likelihood; 5] = [
    Likelihood::Exact,
    Likelihood::Conditional,
    Likelihood::StudentT,
    Likelihood::Whittle,
    Likelihood::WhittleRatio,
];

pub(crate) fn process(d: f64) -> fbm_sim::Arfima {
    fbm_sim::Arfima::new(d).unwrap()
}

pub(crate) fn draw(process: &fbm_sim::Arfima, n: usize, seed: u64) -> Vec<f64> {
    process.plan(n).unwrap().sample(&mut stream(seed, 0)).unwrap()
}

#[track_caller]
fn assert_finds(fit: &ArfimaFit, name: &str, truth: f64) {
    let parameter = fit.parameter(name).unwrap_or_else(|| panic!("no {name} in {fit}"));
    assert!(
        parameter.se().is_some_and(|se| (parameter.value() - truth).abs() < 3.5 * se),
        "{name} is not {truth}: {fit}"
    );
}

/// Requires each event to happen 95% of the time, within 3 standard errors.
#[track_caller]
fn assert_coverage<const K: usize>(count: u64, events: impl Fn(u64) -> [bool; K] + Sync + Send) {
    let all: Vec<[bool; K]> = (0..count).into_par_iter().map(events).collect();
    let shares: [f64; K] = std::array::from_fn(|k| {
        all.iter().filter(|events| events[k]).count() as f64 / count as f64
    });
    let se = (0.95 * 0.05 / count as f64).sqrt();
    assert!(shares.iter().all(|share| (share - 0.95).abs() < 3.0 * se), "{shares:?}");
}

pub(crate) fn covers(fit: &ArfimaFit, name: &str, truth: f64) -> bool {
    fit.parameter(name)
        .and_then(|parameter| parameter.interval())
        .is_some_and(|interval| interval.contains(truth))
}

#[test]
fn parameter_and_forecast_intervals_cover() {
    for d in [0.25, 1.1] {
        let truth = process(d).ar(&[-0.4]).ma(&[0.8]).mean(5.0).sigma(2.0);
        assert_coverage(300, |seed| {
            let x = draw(&truth, 1510, seed);
            let fit = Arfima::new().ar(1).ma(1).fit(&x[..1500]).unwrap();
            let forecasts = fit.forecast(10).unwrap().intervals(0.95).unwrap();
            let parameters = [("d", d), ("ar1", -0.4), ("ma1", 0.8), ("sigma", 2.0)];
            let [d, ar, ma, sigma] = parameters.map(|(name, truth)| covers(&fit, name, truth));
            [d, ar, ma, sigma, forecasts[0].contains(x[1500]), forecasts[9].contains(x[1509])]
        });
    }
}

#[test]
fn student_t_and_hurst_intervals_cover() {
    let truth = process(0.8).shocks(Shocks::StudentT(5.0)).process_type(fbm_sim::ProcessType::II);
    assert_coverage(200, |seed| {
        let fit = Arfima::new()
            .likelihood(Likelihood::StudentT)
            .robust(true)
            .fit(&draw(&truth, 1500, seed))
            .unwrap();
        let noise = fbm_sim::Fgn::new(0.8)
            .unwrap()
            .plan(600)
            .unwrap()
            .sample(&mut stream(seed, 1))
            .unwrap();
        let kind = SeriesKind::Increments;
        let [whittle, exact] = [FgnWhittle::new(kind).fit(&noise), FgnExact::new(kind).fit(&noise)]
            .map(|fit| fit.unwrap().interval().contains(0.3));
        [covers(&fit, "d", 0.8), covers(&fit, "df", 5.0), whittle, exact]
    });
}

#[test]
fn every_likelihood_gives_the_ma_coefficient_its_sign_in_any_unit() {
    let x = draw(&process(0.2).ma(&[0.5]), 5000, 1);
    let scaled: Vec<f64> = x.iter().map(|value| 1e-30 * (value + 1e6)).collect();
    for likelihood in LIKELIHOODS {
        let [fit, other] =
            [&x, &scaled].map(|x| Arfima::new().ma(1).likelihood(likelihood).fit(x).unwrap());
        assert_finds(&fit, "ma1", 0.5);
        assert_finds(&fit, "d", 0.2);
        assert!((fit.d() - other.d()).abs() < 1e-6);
        assert!(
            fit.to_string().contains(&format!("= (1 + {:.4} L) e", fit.model().ma()[0])),
            "{fit}"
        );
    }
}

#[test]
fn every_likelihood_finds_any_order_from_negative_to_two() {
    for (seed, d) in (0..).zip([-0.35, 0.0, 0.45, 0.55, 0.7, 1.0, 1.4, 1.6, 2.1]) {
        let x = draw(&process(d).mean(100.0), 2000, seed);
        for likelihood in LIKELIHOODS {
            let fit = Arfima::new().likelihood(likelihood).fit(&x).unwrap();
            assert_finds(&fit, "d", d);
            assert!((fit.forecast(1).unwrap().se()[0] - 1.0).abs() < 0.06, "{fit}");
        }
    }
}

#[test]
fn a_trend_becomes_a_drift_and_a_forbidden_difference_is_warned_of() {
    let x: Vec<f64> = draw(&process(0.2), 1000, 1)
        .iter()
        .zip(0..)
        .map(|(x, t)| x + 0.05 * f64::from(t))
        .collect();
    let fit = Arfima::new().fit(&x).unwrap();
    assert_finds(&fit, "d", 0.2);
    assert_finds(&fit, "drift", 0.05);

    let walk = draw(&process(1.0), 1000, 2);
    for ar in [0, 1] {
        let fit = Arfima::new().ar(ar).d_range(-0.5, 0.5).fit(&walk).unwrap();
        assert!(
            fit.warnings()
                .iter()
                .any(|warning| matches!(warning, Warning::DoubtfulAssumption { .. })),
            "{fit}"
        );
    }
    // An AR term can stand in for the unit root, which a 5% test then rejects now and then.
    let fits =
        (0..200).map(|seed| Arfima::new().ar(1).fit(&draw(&process(1.0), 500, seed)).unwrap());
    let missed: Vec<ArfimaFit> = fits.filter(|fit| fit.d() < 0.5).collect();
    assert!(missed.len() < 20, "{}", missed.len());
    assert!(
        missed
            .iter()
            .filter(|fit| fit.model().ar()[0] > 0.975)
            .all(|fit| fit.to_string().contains("may be a unit root"))
    );
    for (low, high, bound) in [(0.0, 0.3, 0.3), (1.2, 1.9, 1.2), (0.6, 0.8, 0.8)] {
        let fit = Arfima::new().d_range(low, high).fit(&walk).unwrap();
        assert!(
            fit.d() == bound && fit.warnings().contains(&Warning::boundary("d", bound)),
            "{fit}"
        );
    }
}

#[test]
fn regressors_are_estimated_and_forecast_by_every_likelihood() {
    let z =
        Array2::from_shape_fn((1005, 2), |(t, k)| if k == 0 { (t as f64).sin() } else { t as f64 });
    for (d, likelihood) in
        [0.3, 1.0].into_iter().flat_map(|d| LIKELIHOODS.map(|likelihood| (d, likelihood)))
    {
        let noise = draw(&process(d), 1005, 3);
        let x: Vec<f64> = (0..1005).map(|t| noise[t] + 2.0 * z[[t, 0]] + 0.5 * z[[t, 1]]).collect();
        let fit = Arfima::new()
            .likelihood(likelihood)
            .fit_with(&x[..1000], z.slice(s![..1000, ..]))
            .unwrap();
        [("d", d), ("x1", 2.0), ("x2", 0.5)]
            .into_iter()
            .for_each(|(name, truth)| assert_finds(&fit, name, truth));
        let forecast = fit.forecast_with(z.slice(s![1000.., ..])).unwrap();
        assert!((forecast.mean()[4] - x[1004]).abs() < 3.0 * forecast.se()[4]);
        assert!(fit.forecast(5).unwrap_err().to_string().contains("future values"));
    }
}

#[test]
fn a_fit_is_applied_to_longer_data_without_a_search() {
    let x = draw(&process(0.3).ar(&[0.3]).ma(&[0.4]), 510, 4);
    let fit = Arfima::new().ar(1).ma(1).fit(&x[..500]).unwrap();
    let longer = fit.apply(&x).unwrap();
    assert_eq!((longer.parameters(), longer.n()), (fit.parameters(), 510));
    assert!(fit.residuals().iter().zip(longer.residuals()).all(|(a, b)| (a - b).abs() < 1e-10));
    let forecast = fit.forecast(1).unwrap();
    let error = (x[500] - forecast.mean()[0]) / forecast.se()[0] * fit.model().sigma2().sqrt();
    assert!((longer.residuals()[500] - error).abs() < 1e-10);
    assert_eq!(longer.forecast(3), fit.model().forecast(&x, 3));
}

#[test]
fn bic_finds_the_orders_and_more_lags_never_fit_worse() {
    for d in [0.2, 0.9] {
        let x = draw(&process(d).ar(&[0.5, -0.5]), 1500, 5);
        let table = Arfima::new().ar(2).ma(2).order_table(&x).unwrap();
        let best = table.best(Criterion::Bic);
        assert_eq!((best.model().ar().len(), best.model().ma().len()), (2, 0), "{table}");
        assert!(best.ljung_box(20).unwrap().p_value() > 0.01);
        assert!(
            table.rows()[6..].is_sorted_by(|a, b| a.fit().loglik() <= b.fit().loglik() + 1e-6),
            "{table}"
        );
    }
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let x = draw(&process(0.3), 100, 6);
    let refused = |outcome: Result<ArfimaFit, Error>, cause: &str| {
        let message = outcome.unwrap_err().to_string();
        assert!(message.contains(cause), "`{message}` does not say `{cause}`");
    };
    let new = Arfima::new;
    refused(new().fit(&[]), "at least 20");
    refused(new().fit(&[1.0; 50]), "constant");
    refused(new().fit(&[&x[..], &[f64::NAN]].concat()), "100");
    refused(new().fit(&(0..50).map(f64::from).collect::<Vec<_>>()), "polynomial");
    refused(new().fit(&x.iter().map(|x| x * 1e200).collect::<Vec<_>>()), "1e100");
    refused(new().ar(usize::MAX).fit(&x), "`ar`");
    refused(new().d_range(0.3, 0.1).fit(&x), "d_range");
    refused(new().d_range(f64::NAN, 0.1).fit(&x), "d_range");
    refused(new().mean(Mean::First).fit(&x), "mean");
    refused(new().robust(true).fit(&x), "conditional");
    refused(new().presample(Presample::Components(1)).fit(&x), "conditional");
    refused(new().fit_with(&x, Array2::ones((100, 1)).view()), "regressor 0");
    refused(new().fit_with(&x, Array2::ones((99, 1)).view()), "each regressor");
    refused(new().fit_with(&x, Array2::from_shape_fn((100, 1), |(t, _)| x[t]).view()), "exactly");
    let fit = new().fit(&x).unwrap();
    assert!(
        fit.forecast(0).is_err() && fit.forecast(usize::MAX).is_err() && fit.apply(&[]).is_err()
    );
    assert!(
        ArfimaModel::new(0.3, &[1.0], &[]).is_err() && ArfimaModel::new(0.3, &[], &[1.5]).is_err()
    );
    assert!(FgnExact::new(SeriesKind::Increments).fit(&draw(&process(0.0), 50_001, 1)).is_ok());
}

#[test]
fn awkward_series_give_an_error_or_finite_estimates() {
    let shapes: [fn(usize) -> f64; 6] = [
        |t| f64::from(t == 30),
        |t| (t % 2) as f64,
        |t| (0.3 * t as f64).sin(),
        |t| 1.1_f64.powi(t as i32),
        |t| f64::from(t > 20),
        |t| (t as f64).powi(3),
    ];
    let cases: Vec<_> = shapes
        .into_iter()
        .flat_map(|shape| LIKELIHOODS.map(|likelihood| (shape, likelihood)))
        .collect();
    cases.into_par_iter().for_each(|(shape, likelihood)| {
        for (ar, ma) in [(0, 0), (2, 1)] {
            if let Ok(fit) = Arfima::new()
                .ar(ar)
                .ma(ma)
                .likelihood(likelihood)
                .fit(&(0..60).map(shape).collect::<Vec<_>>())
            {
                let text = format!("{fit} {:?}", fit.forecast(3));
                assert!(!text.contains("NaN") && !text.contains("inf"), "{text}");
            }
        }
    });
}

#[test]
fn a_nonstationary_peak_is_found_or_named_beside_its_stationary_twin() {
    // (d, ar) = (0.8, 0.5) is mimicked by about (0.25, 0.95).
    (0..40).into_par_iter().for_each(|seed| {
        let x = draw(&process(0.8).ar(&[0.5]), 500, seed);
        let [fit, above] =
            [-0.5, 0.5].map(|low| Arfima::new().ar(1).d_range(low, 1.499).fit(&x).unwrap());
        assert!(
            above.d() < 0.55 || fit.maxima().iter().any(|peak| (peak.d - above.d()).abs() < 0.125),
            "{fit}\n{above}"
        );
    });
}

#[test]
fn every_likelihood_forecasts_a_drift_and_warns_of_a_mere_trend() {
    let trending = |d: f64| {
        draw(&process(d), 500, 7)
            .iter()
            .zip(0..)
            .map(|(x, t)| x + 0.5 * f64::from(t))
            .collect::<Vec<_>>()
    };
    for likelihood in LIKELIHOODS {
        let settings = Arfima::new().likelihood(likelihood);
        for (d, settings) in [(1.0, settings), (0.6, settings.d_range(0.6, 0.6))] {
            let x = trending(d);
            let fit = settings.fit(&x).unwrap();
            assert_finds(&fit, "drift", 0.5);
            let forecast = fit.forecast(40).unwrap();
            assert!((forecast.mean()[39] - x[499] - 20.0).abs() < 2.0 * forecast.se()[39], "{fit}");
        }
        let fit = settings.fit(&trending(-0.2)).unwrap();
        assert!(fit.to_string().contains("stationary about a trend"), "{fit}");
    }
}
