//! The fast code against the model's equation, and identities.

use crate::{TERMS, assert_close, pair, sample, triple};
use fcvar::ndarray::{Array1, Array2, Axis, array, s};
use fcvar::{Deterministic, Fcvar, Model};
use fts_core::linalg::cholesky;
use std::f64::consts::TAU;

fn diff(x: &Array2<f64>, order: f64) -> Array2<f64> {
    let (mut weight, mut out) = (1.0, Array2::zeros(x.dim()));
    for lag in 0..x.nrows() {
        out.slice_mut(s![lag.., ..]).scaled_add(weight, &x.slice(s![..x.nrows() - lag, ..]));
        weight *= (lag as f64 - order) / (lag + 1) as f64;
    }
    out
}

fn naive_residuals(model: &Model, x: &Array2<f64>) -> Array2<f64> {
    let (d, b) = (model.d(), model.b());
    let or_zeros =
        |values: Option<&[f64]>, len| values.map_or(Array1::zeros(len), |v| v.to_vec().into());
    let y = x - &or_zeros(model.mu(), model.series());
    let relations = y.dot(&model.beta()) + or_zeros(model.rho(), model.rank());
    let mut lagged = diff(&y, d);
    let mut errors = &lagged
        - &or_zeros(model.xi(), model.series())
        - (diff(&relations, d - b) - diff(&relations, d)).dot(&model.alpha().t());
    for gamma in model.gamma() {
        lagged = &lagged - &diff(&lagged, b);
        errors -= &lagged.dot(&gamma.t());
    }
    errors
}

#[test]
fn every_fit_has_the_residuals_and_likelihood_of_the_equation() {
    let x = sample(&triple(), 250, 1) + 5.0;
    for (index, terms) in TERMS.into_iter().enumerate() {
        let settings = Fcvar::new().deterministic(terms).rank(index % 4).lags(index % 3).initial(4);
        let fit = settings.d_range(0.6, 1.2).b_range(0.5, 1.2).fit(x.view()).unwrap();
        let errors = naive_residuals(fit.model(), &x).slice_move(s![4.., ..]);
        assert_close(&fit.residuals().unwrap(), &errors, 1e-9);
        let omega = errors.t().dot(&errors) / 246.0;
        assert_close(fit.model().omega(), &omega, 1e-9);
        let log_determinant = 2.0 * cholesky(omega.view()).unwrap().diag().mapv(f64::ln).sum();
        assert_close(&[fit.loglik()], &[-123.0 * (3.0 * (1.0 + TAU.ln()) + log_determinant)], 1e-8);
    }
}

#[test]
fn the_interpolated_surface_is_that_of_filtering_at_each_point() {
    for (n, level, lags, wide) in
        [(400, 0.0, 1, false), (3000, 1000.0, 2, false), (900, 7.0, 1, true)]
    {
        let x = sample(&pair(1.0, 0.6), n, 2) + level;
        let settings = Fcvar::new().lags(lags).initial(10).allow_b_above_d(wide);
        for point in settings.surface(x.view()).unwrap().iter().step_by(37) {
            let exact = settings.clone().fix_d(point.d).fix_b(point.b).fit(x.view()).unwrap();
            assert!((point.loglik - exact.loglik()).abs() < 1e-5, "{point:?}, {}", exact.loglik());
        }
    }
}

#[test]
fn extending_a_history_inverts_the_residuals() {
    let model = triple().with_rho(&[1.0, -2.0]).unwrap().with_xi(&[0.1, 0.0, -0.1]).unwrap();
    let levelled = pair(1.3, 0.4).with_mu(&[5.0, 6.0]).unwrap();
    for model in
        [model, levelled.with_gamma(&[Array2::eye(2) * 0.2, Array2::eye(2) * -0.1]).unwrap()]
    {
        let x = sample(&model, 300, 3);
        let errors = naive_residuals(&model, &x);
        for known in [0, 1, 120] {
            let rest = model.extend(x.slice(s![..known, ..]), errors.slice(s![known.., ..]));
            assert_close(&rest.unwrap(), x.slice(s![known.., ..]), 1e-8);
        }
    }
}

#[test]
fn impulse_responses_and_forecast_errors_are_the_known_ones() {
    let noise = Model::new(0.4, 0.4, array![[4.0]]).unwrap();
    assert_close(&noise.impulse_responses(3).unwrap(), &[1.0, 0.4, 0.28, 0.224], 1e-14);
    assert_close(&noise.orthogonal_impulse_responses(1).unwrap(), &[2.0, 0.8], 1e-14);

    // At d = b = 1 the model is a VAR(1) with the matrix I + Pi.
    let model = pair(1.0, 1.0);
    let step = Array2::eye(2) + model.pi();
    let responses = model.impulse_responses(2).unwrap();
    assert_close(responses.index_axis(Axis(0), 2), &step.dot(&step), 1e-14);
    let x = sample(&model, 50, 4);
    let forecast = model.forecast(x.view(), 2).unwrap();
    assert_close(forecast.mean().row(1), &step.dot(&step.dot(&x.row(49))), 1e-12);
    let covariance = step.dot(&model.omega()).dot(&step.t()) + model.omega();
    assert_close(forecast.covariances().index_axis(Axis(0), 1), &covariance, 1e-12);
    let spread = covariance[[0, 0]] + covariance[[1, 1]] - 2.0 * covariance[[0, 1]];
    assert_close(
        &[forecast.combination(&[1.0, -1.0]).unwrap().se()[[1, 0]]],
        &[spread.sqrt()],
        1e-12,
    );
}

#[test]
fn units_change_no_order_statistic_or_root() {
    let x = sample(&pair(0.9, 0.4), 500, 5) + 3.0;
    let scaled = &x * &array![1e-40, 1e30];
    for terms in [Deterministic::None, Deterministic::Restricted, Deterministic::Level] {
        let summary = |x: &Array2<f64>| {
            let table =
                Fcvar::new().deterministic(terms).lags(0).equal_db().rank_tests(x.view()).unwrap();
            let (row, fit) = (&table.rows()[1], table.rows()[1].fit());
            let q = fit.white_noise(5).unwrap().joint().statistic();
            [fit.d(), fit.se().d().unwrap(), row.lr().unwrap(), fit.roots().values()[0].norm(), q]
        };
        assert_close(&summary(&scaled), &summary(&x), 1e-4);
    }
}

#[test]
fn full_rank_is_rank_zero_with_one_more_lag_at_d_less_b() {
    let x = sample(&triple(), 200, 6);
    let loglik = |rank, lags, d| {
        Fcvar::new().rank(rank).lags(lags).fix_d(d).fix_b(0.4).fit(x.view()).unwrap().loglik()
    };
    assert_close(&[loglik(3, 1, 1.1)], &[loglik(0, 2, 0.7)], 1e-8);
}

#[test]
fn stability_follows_the_region_of_the_fractional_lag() {
    // One series of full rank has the root 1 / (1 + alpha); the region ends at 1 - 2^b.
    let stable = |b: f64, root: f64| {
        let noise = Model::new(b, b, array![[1.0]]).unwrap();
        let model = noise.with_relations(array![[1.0 / root - 1.0]], array![[1.0]]).unwrap();
        let last = model.impulse_responses(400).unwrap()[[400, 0, 0]];
        assert_eq!(model.roots().unwrap().is_stable(), last.abs() < 1.0);
        last.abs() < 1.0
    };
    assert!(stable(0.3, -0.25) && !stable(0.3, -0.22) && !stable(0.3, 0.4));
    assert!(stable(1.0, -1.05) && !stable(1.0, -0.95) && !stable(1.5, -1.7));
}

#[test]
fn zeros_in_gamma_hold_and_leave_a_maximum() {
    let x = sample(&triple(), 400, 7);
    let free = Fcvar::new().rank(2).equal_db();
    let fit = free.clone().zero_gamma(1, 0, 1).zero_gamma(1, 2, 0).fit(x.view()).unwrap();
    let model = fit.model();
    assert_eq!((model.gamma()[0][[0, 1]], fit.se().gamma()[0][[2, 0]]), (0.0, None));
    assert_eq!(fit.free_parameters() + 2, free.fit(x.view()).unwrap().free_parameters());
    // The score of Gamma vanishes wherever it is free.
    let differenced = diff(&x, model.d());
    let regressors = &differenced - &diff(&differenced, model.b());
    let moments = naive_residuals(model, &x).t().dot(&regressors);
    let score = fts_core::linalg::least_squares(model.omega(), moments.t()).unwrap();
    for (at, score) in score.indexed_iter() {
        assert_eq!(score.abs() < 1e-3, ![(0, 1), (2, 0)].contains(&at), "{at:?}: {score}");
    }
}

#[test]
fn stating_the_normalisation_changes_no_standard_error() {
    let truth = Model::new(0.8, 0.35, Array2::eye(3)).unwrap();
    let truth = truth.with_relations(array![[-0.5], [0.3], [0.2]], array![[1.0], [0.0], [-1.0]]);
    let x = sample(&truth.unwrap(), 1000, 1);
    let sum = Fcvar::new().lags(0).restrict_beta(array![[1.0, 1.0, 1.0]], &[0.0]);
    let [a, b] =
        [sum.clone(), sum.restrict_beta(array![[1.0, 0.0, 0.0]], &[1.0])].map(|settings| {
            let fit = settings.fit(x.view()).unwrap();
            assert!(
                fit.b() < 0.5
                    && fit.se().beta()[[0, 0]].is_none()
                    && fit.model().beta().sum().abs() < 1e-12
            );
            [fit.se().alpha()[[0, 0]].unwrap(), fit.se().beta()[[1, 0]].unwrap()]
        });
    assert_close(&a, &b, 1e-5);
}

#[test]
fn the_order_in_which_restricted_relations_are_stated_does_not_matter() {
    let x = sample(&triple(), 300, 8);
    let zeros = |places: &[usize], shift: usize| {
        Array2::<f64>::eye(6)
            .select(Axis(0), &places.iter().map(|place| (place + shift) % 6).collect::<Vec<_>>())
    };
    for (in_alpha, in_beta) in
        (0..6).flat_map(|a| (0..3).flat_map(move |b| (3..6).map(move |c| ([a], [b, c]))))
    {
        let [first, swapped] = [0, 3].map(|shift| {
            let settings =
                Fcvar::new().rank(2).fix_d(0.9).fix_b(0.9).restrict_alpha(zeros(&in_alpha, shift));
            settings
                .restrict_beta(zeros(&in_beta, shift), &[0.0; 2])
                .fit(x.view())
                .unwrap()
                .loglik()
        });
        assert_close(&[first], &[swapped], 1e-3);
    }
}

#[test]
fn a_level_absorbs_any_offset_and_counts_only_where_it_is_identified() {
    let x = sample(&triple(), 300, 9);
    let level = Fcvar::new().equal_db().deterministic(Deterministic::Level);
    let [near, far] = [0.0, 1e9].map(|offset| level.fit((&x + offset).view()).unwrap());
    assert_close(&[far.d(), far.se().d().unwrap()], &[near.d(), near.se().d().unwrap()], 1e-5);
    let [level, restricted] = [Deterministic::Level, Deterministic::Restricted]
        .map(|terms| Fcvar::ordinary(1).deterministic(terms).fit(x.view()).unwrap());
    assert_close(&[level.aic()], &[restricted.aic()], 1e-6);
    assert!(level.to_string().contains("next to nothing of the level"));
}

#[test]
fn the_last_fixed_order_holds() {
    let x = sample(&pair(1.0, 0.6), 200, 2);
    let fit = Fcvar::new().fix_d(0.9).fix_b(0.5).fix_d(1.0).fit(x.view()).unwrap();
    assert_close(&[fit.d(), fit.b()], &[1.0, 0.5], 1e-12);
}

#[test]
fn the_multiplier_test_of_a_long_series_follows_its_definition() {
    let x = sample(&pair(0.3, 0.2), 1500, 4);
    let centred = &x.column(0) - x.column(0).mean().unwrap();
    let scores = Array2::from_shape_fn((1498, 2), |(t, lag)| centred[t + 2] * centred[t + 1 - lag]);
    let mean = scores.mean_axis(ndarray::Axis(0)).unwrap();
    let spread = (&scores - &mean).t().dot(&(&scores - &mean));
    let (a, b, c) = (spread[[0, 0]], spread[[0, 1]], spread[[1, 1]]);
    let form = c * mean[0].powi(2) - 2.0 * b * mean[0] * mean[1] + a * mean[1].powi(2);
    let tests = fcvar::WhiteNoise::new(x.view(), 2, fcvar::Divisor::Sample).unwrap();
    assert_close(&[tests.lm()[0].statistic()], &[1500.0 * 1500.0 * form / (a * c - b * b)], 1e-9);
}
