//! ARFIMA with gaps, seasons and subsets against dense algebra, and its backtest.

use crate::arfima_definition::{assert_close, whitened};
use crate::arfima_fits::{draw, process};
use fts_core::linalg::cholesky;
use longmem_est::ndarray::{Array2, Axis, s};
use longmem_est::{Arfima, ArfimaFit, Backtest, Criterion, Likelihood, Missing};
use std::f64::consts::TAU;

/// The coefficients of the product of a polynomial in `L` and one in `L^period`.
fn product(short: &[f64], seasonal: &[f64], period: usize, sign: f64) -> Vec<f64> {
    let terms = |c: &[f64]| [sign].into_iter().chain(c.to_vec()).enumerate().collect::<Vec<_>>();
    let mut all = vec![0.0; 1 + short.len() + period * seasonal.len()];
    for ((i, a), (j, b)) in
        terms(short).into_iter().flat_map(|a| terms(seasonal).into_iter().map(move |b| (a, b)))
    {
        all[i + period * j] += sign * a * b;
    }
    all.split_off(1)
}

/// Checks a fit's likelihood, residuals and forecasts against the covariance of the values present.
/// With a difference, they are measured from the first value.
#[track_caller]
fn assert_is_dense(fit: &ArfimaFit) {
    let (model, x, ahead) = (fit.model(), fit.data(), 5);
    let (k, period, rows) =
        (model.differences(), model.season().unwrap_or(1.0) as usize, x.len() + ahead);
    let level = |t: usize| {
        let trend: f64 =
            model.trend().iter().zip(1..).map(|(c, power)| c * ((t + 1) as f64).powi(power)).sum();
        trend
            + model.seasonal_means().get(t % period).unwrap_or(&0.0)
            + model.mean() * (t as f64).powi(k as i32)
    };
    // With two differences, the line through the first two values is the origin.
    let first = |t: usize| x[t] - level(t);
    let origin =
        |t: usize| level(t) + [0.0, first(0), first(0) + t as f64 * (first(1) - first(0))][k];
    let ar = product(model.ar(), model.seasonal_ar(), period, -1.0);
    let ma = product(model.ma(), model.seasonal_ma(), period, 1.0);
    let law = process(model.d() - k as f64).ar(&ar).ma(&ma).sigma(model.sigma2().sqrt());
    let gamma = law.autocovariances(rows).unwrap();
    let mut covariance = Array2::from_shape_fn((rows - k, rows - k), |(i, j)| gamma[i.abs_diff(j)]);
    for axis in (0..2 * k).map(|pass| Axis(pass % 2)) {
        covariance.accumulate_axis_inplace(axis, |before, value| *value += before);
    }
    let kept: Vec<usize> =
        (0..rows - k).filter(|&i| x.get(i + k).is_none_or(|value| !value.is_nan())).collect();
    let lower = cholesky(covariance.select(Axis(0), &kept).select(Axis(1), &kept).view()).unwrap();
    let n = kept.len() - ahead;
    let errors =
        whitened(&lower, &Vec::from_iter(kept[..n].iter().map(|&i| x[i + k] - origin(i + k))));
    let loglik = -(n as f64 * TAU.ln() + errors.dot(&errors)) / 2.0
        - lower.diag().slice(s![..n]).mapv(f64::ln).sum();
    assert_close(&[fit.loglik(), fit.maxima()[0].loglik], &[loglik, loglik], 1e-8);
    assert_close(fit.residuals(), &(&errors * model.sigma2().sqrt()), 1e-6);

    let (forecast, future) = (fit.forecast(ahead).unwrap(), lower.slice(s![n.., n..]));
    let mean = lower.slice(s![n.., ..n]).dot(&errors);
    assert_close(
        forecast.mean(),
        &Vec::from_iter(mean.iter().zip(x.len()..).map(|(mean, t)| mean + origin(t))),
        1e-6,
    );
    assert_close(forecast.se(), &future.dot(&future.t()).diag().mapv(f64::sqrt), 1e-6);
}

#[test]
fn few_gaps_and_many_give_the_likelihood_of_the_values_present() {
    // The first pattern has few enough gaps for a column each; the second needs the Kalman filter.
    let patterns: [fn(usize) -> bool; 3] =
        [|t| t % 31 == 9 || t == 10, |t| t % 7 > 4 || (90..120).contains(&t), |_| false];
    let models = [
        (process(0.3).ar(&[0.5, -0.3]).ma(&[0.4]), Arfima::new().ar(2).ma(1).d_range(-0.5, 0.5)),
        (process(-0.45).ar(&[0.99]), Arfima::new().ar(1).d_range(-0.45, -0.45)),
        (process(0.45).ma(&[-0.9]), Arfima::new().ma(1).d_range(0.49, 0.49)),
        (process(0.9).ma(&[0.5]), Arfima::new().ma(1).d_range(0.6, 1.4)),
        (process(0.9).ar(&[1.6, -0.8]), Arfima::new().ar(2).d_range(0.6, 1.4)),
        (process(1.7), Arfima::new().ar(1).d_range(1.6, 2.4)),
        (
            process(0.1).ar(&[0.3]),
            Arfima::new().ar_lags(&[1, 3]).ma_lags(&[2]).trend(2).d_range(-0.5, 0.5),
        ),
        (
            process(0.8),
            Arfima::new()
                .ar(1)
                .season(4.0)
                .seasonal_ar(1)
                .seasonal_ma(2)
                .trend(0)
                .d_range(0.6, 1.4),
        ),
    ];
    for ((law, settings), is_gap) in
        models.iter().flat_map(|model| patterns.map(|pattern| (model, pattern)))
    {
        let x = draw(&law.clone().mean(50.0), 200, 1);
        let x: Vec<f64> = (0..200).map(|t| if is_gap(t) { f64::NAN } else { x[t] }).collect();
        let fit = settings.missing(Missing::Keep).fit(&x).unwrap();
        assert_eq!(fit.n() + fit.gaps() + fit.model().differences(), 200);
        assert_is_dense(&fit);
    }
}

#[test]
fn a_long_season_has_the_estimates_and_the_interval_of_its_dummies() {
    let (period, n) = (80, 960);
    let noise = draw(&process(0.25).ar(&[0.4]), n, 2);
    let whole: Vec<f64> = (0..n).map(|t| noise[t] + ((t % period) as f64).sqrt()).collect();
    let gappy: Vec<f64> =
        (0..n).map(|t| if t % 7 == 3 || t % 11 == 5 { f64::NAN } else { whole[t] }).collect();
    let dummies = Array2::from_shape_fn((n, period - 1), |(t, j)| f64::from(t % period == j));
    for (x, settings) in
        [(whole, Arfima::new().ar(1)), (gappy, Arfima::new().missing(Missing::Keep))]
    {
        let (long, plain) = (
            settings.season(period as f64).fit(&x).unwrap(),
            settings.fit_with(&x, dummies.view()).unwrap(),
        );
        assert_eq!(long.free_parameters(), plain.free_parameters());
        assert!(
            (long.loglik() - plain.loglik()).abs() < 1e-5 && (long.d() - plain.d()).abs() < 1e-4
        );
        let se = plain.d_se().unwrap();
        assert!((long.d_se().unwrap() / se - 1.0).abs() < 0.02);
        // The information on the means is approximate, but moves no end by a tenth of an error.
        let [long, plain] = [&long, &plain].map(|fit| fit.restricted().unwrap().interval());
        assert!(
            (long.lower() - plain.lower()).abs().max((long.upper() - plain.upper()).abs())
                < 0.1 * se,
            "{long} {plain}"
        );
    }
}

#[test]
fn a_backtest_forecasts_as_a_fit_to_the_past_does_and_sees_nothing_later() {
    let mut x = draw(&process(0.7).ma(&[0.4]), 260, 3);
    let exact = Arfima::new().ma(1).season(4.0);
    for (settings, gaps) in [
        (exact.likelihood(Likelihood::Conditional), 0),
        (exact, 0),
        (exact.ar(1).select(Criterion::Bic), 9),
    ] {
        x.iter_mut().skip(5).step_by(30).take(gaps).for_each(|value| *value = f64::NAN);
        let backtest = Backtest::new(20).horizon(3).refit(8);
        let result = settings.fit(&x).unwrap().backtest(backtest).unwrap();
        assert_eq!(result.origins(), Vec::from_iter(240..260));
        for (origin, fitted_on) in [(240, 240), (247, 240), (248, 248), (259, 256)] {
            let forecast = settings
                .fit(&x[..fitted_on])
                .unwrap()
                .apply(&x[..origin])
                .unwrap()
                .forecast(3)
                .unwrap();
            assert_close(
                result.models()[0].forecasts()[origin - 240].iter().flatten(),
                forecast.mean(),
                1e-8,
            );
        }
        let mut changed = x.clone();
        changed[250..].iter_mut().for_each(|value| *value += 100.0);
        let other = settings.fit(&changed).unwrap().backtest(backtest).unwrap();
        for (model, other) in result.models().iter().zip(other.models()) {
            assert_eq!(model.forecasts()[..=10], other.forecasts()[..=10], "{}", model.name());
            assert_eq!(model.count(), [20, 19, 18].map(|count| count - gaps.min(1)));
        }
    }
}
