//! Exact maximum likelihood: identities, forecasts against Durbin and Levinson, and coverage.

use fou::{Error, FouMl, MonteCarlo, Process, Start};
use fts_core::autocorrelation::durbin_levinson;
use fts_core::rough::{Quadrature, Series};

fn draw(hurst: f64, a: f64, n: usize, seed: u64) -> Vec<f64> {
    let process = Process::new(hurst, -a).unwrap().span(n as f64).start(Start::Stationary);
    process.plan(n).unwrap().sample(&mut fou::stream(seed, 0)).unwrap()
}

#[test]
fn the_two_recursions_agree_at_every_edge() {
    let x = draw(0.3, 0.05, 200, 1);
    for hurst in [0.001, 0.2, 0.5, 0.8, 0.999] {
        for (a, noise) in
            [1e-8, 1e-3, 1.0, 1.001, 50.0].into_iter().flat_map(|a| [(a, 0.0), (a, 0.7)])
        {
            let law = Quadrature::new(x.len()).fou(hurst, a).with_noise(noise);
            let [schur, kalman] =
                [Series::Whole(&x), Series::WithGaps([vec![1.0; x.len()], x.clone()])]
                    .map(|series| law.regress(&series).unwrap().loglik());
            assert!((schur / kalman - 1.0).abs() < 1e-8, "{hurst} {a} {noise}: {schur} {kalman}");
        }
    }
}

#[test]
fn the_determinant_of_fgn_is_that_of_durbin_and_levinson() {
    for hurst in [0.001, 0.3, 0.5, 0.999] {
        let covariances: Vec<f64> =
            (0..1000).map(|lag| fts_core::covariance::fgn(hurst, lag)).collect();
        let partials =
            durbin_levinson(&covariances).into_iter().skip(1).map(|(partial, _)| partial);
        let expected: f64 = partials
            .zip((1..1000).rev())
            .map(|(r, count)| f64::from(count) * (-r * r).ln_1p())
            .sum();
        let (_, found) = Quadrature::new(1000).fgn(hurst).errors(&[0.0; 1000]).unwrap();
        assert!(
            (found - expected).abs() < 1e-9 * expected.abs().max(1.0),
            "{hurst}: {found} {expected}"
        );
    }
}

#[test]
fn units_of_value_and_time_and_the_direction_of_time_do_not_matter() {
    let x = draw(0.25, 0.05, 600, 2);
    let fit = FouMl::default().fit(&x).unwrap();
    let other: Vec<f64> = x.iter().rev().map(|value| 1e7 - 300.0 * value).collect();
    let twin = FouMl::new(0.01).fit(&other).unwrap();
    assert!(
        (twin.hurst() - fit.hurst()).abs() < 1e-5
            && (twin.kappa() / fit.kappa() / 100.0 - 1.0).abs() < 1e-4
    );
    assert!((twin.sigma() * 0.01_f64.powf(twin.hurst()) / fit.sigma() / 300.0 - 1.0).abs() < 1e-4);
    assert!((fit.loglik() - twin.loglik() - 601.0 * 300_f64.ln()).abs() < 1e-6);
}

#[test]
fn a_forecast_is_the_law_of_a_value_after_a_gap() {
    let fit = FouMl::default().noise(true).keep_missing(true).fit(&draw(0.7, 0.1, 300, 3)).unwrap();
    let forecast = fit.forecast(8).unwrap();
    let mut later = [f64::NAN; 8];
    later[7] = forecast.mean()[7] + 1.5 * forecast.se()[7];
    let longer = fit.update(&later).unwrap();
    let density = -(std::f64::consts::TAU.ln() + 1.5 * 1.5) / 2.0 - forecast.se()[7].ln();
    assert!((longer.loglik() - fit.loglik() - density).abs() < 1e-8);
    let after_gaps = fit.update(&later[..7]).unwrap().forecast(1).unwrap();
    assert!((after_gaps.mean()[0] - forecast.mean()[7]).abs() < 1e-9);
}

#[test]
fn the_intervals_cover_as_often_as_they_say() {
    let (draws, process) =
        (400, Process::new(0.7, -0.1).unwrap().span(499.0).start(Start::Stationary));
    let plan = process.plan(499).unwrap();
    let hits = MonteCarlo::new(draws, 1).run(
        2,
        || plan.clone(),
        |plan, _, rng, out| {
            let fit = FouMl::default().fit(&plan.sample(rng)?)?;
            let covers = [
                fit.hurst_interval().unwrap().contains(0.7),
                fit.kappa_interval().unwrap().contains(0.1),
            ];
            out.copy_from_slice(&covers.map(f64::from));
            Ok::<_, Error>(())
        },
    );
    let (hits, se) = (hits.unwrap(), (0.95 * 0.05 / draws as f64).sqrt());
    for first in 0..2 {
        let share = hits[first..].iter().step_by(2).sum::<f64>() / draws as f64;
        assert!((share - 0.95).abs() < 3.0 * se, "{share}");
    }
}

#[test]
fn odd_series_get_an_error_or_a_warning() {
    let noise = draw(0.5, 20.0, 300, 4);
    let line: Vec<f64> = (0..300).map(f64::from).collect();
    let wave: Vec<f64> =
        noise.iter().zip(&line).map(|(noise, t)| noise + (t / 2.0).sin()).collect();
    let alternating: Vec<f64> = line.iter().map(|t| t % 2.0).collect();
    for (x, has_noise) in
        [&line, &wave, &alternating].into_iter().flat_map(|x| [(x, false), (x, true)])
    {
        let fit = FouMl::default().noise(has_noise).fit(x);
        assert!(!fit.is_ok_and(|fit| fit.warnings().is_empty()));
    }
    for (settings, x, cause) in [
        (FouMl::default(), &noise[..19], "at least 20"),
        (FouMl::default(), &[1.0; 30], "constant"),
        (FouMl::default(), &[f64::NAN; 30], "NaN"),
        (FouMl::default().keep_missing(true), &[f64::NAN; 30], "at least 20"),
        (FouMl::default().kappa(0.0), &noise, "kappa"),
        (FouMl::default().hurst(1.0), &noise, "hurst"),
        (FouMl::new(-1.0), &noise, "step"),
    ] {
        assert!(settings.fit(x).unwrap_err().to_string().contains(cause), "{cause}");
    }
}
