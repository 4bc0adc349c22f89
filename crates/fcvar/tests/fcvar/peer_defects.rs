//! Cases that R's FCVAR 0.1.4 gets wrong or cannot run.

use crate::{assert_close, pair, sample, triple};
use fcvar::ndarray::{Array2, Axis, array, concatenate, s};
use fcvar::{Deterministic, Fcvar, LikelihoodRatio, Model, RankDistribution, RankTerms, Warning};

#[test]
fn merely_normalising_two_relations_costs_nothing_and_they_have_standard_errors() {
    let x = sample(&triple(), 400, 1);
    let settings = Fcvar::new().rank(2).equal_db();
    let free = settings.fit(x.view()).unwrap();
    let top_block = Array2::<f64>::eye(6).select(Axis(0), &[0, 1, 3, 4]);
    let normalised =
        settings.restrict_beta(top_block, &[1.0, 0.0, 0.0, 1.0]).fit(x.view()).unwrap();
    assert_close(&[normalised.loglik()], &[free.loglik()], 1e-7);
    assert_eq!(normalised.free_parameters(), free.free_parameters());
    let errors = |fit: &fcvar::FcvarFit| fit.se().alpha().mapv(Option::unwrap);
    assert_close(&errors(&normalised), &errors(&free), 1e-5);
    assert!(errors(&free).iter().all(|&se| se > 0.01));
}

#[test]
fn a_zero_row_of_alpha_lands_in_that_row() {
    let x = sample(&triple(), 400, 2);
    let settings = Fcvar::new().rank(2).equal_db();
    let p_value = |row: usize| {
        let zeros = Array2::<f64>::eye(6).select(Axis(0), &[row, row + 3]);
        let fit = settings.clone().restrict_alpha(zeros).fit(x.view()).unwrap();
        assert_close(fit.model().alpha().row(row), &[0.0, 0.0], 0.0);
        let test = LikelihoodRatio::new(&fit, &settings.fit(x.view()).unwrap()).unwrap();
        assert_eq!(test.df(), 2);
        test.p_value()
    };
    assert!(p_value(2) > 0.05 && p_value(0) < 1e-3);
}

#[test]
fn forecasts_have_zero_residuals_at_every_rank() {
    let x = sample(&triple(), 200, 3);
    for rank in 0..=3 {
        let fit = Fcvar::new().rank(rank).fit(x.view()).unwrap();
        let longer = concatenate![Axis(0), x, fit.forecast(4).unwrap().mean()];
        let residuals = fit.model().residuals(longer.view()).unwrap();
        assert_close(residuals.slice(s![200.., ..]), &[0.0; 12], 1e-10);
        assert_eq!(sample(fit.model(), 10, 1).dim(), (10, 3));
    }
}

#[test]
fn one_series_without_lags_has_one_parameter_and_its_standard_error() {
    let x = sample(&Model::new(0.7, 0.7, array![[1.0]]).unwrap(), 3000, 4);
    let fit = Fcvar::new().rank(0).lags(0).fit(x.view()).unwrap();
    let asymptotic = (6.0 / 3000_f64).sqrt() / std::f64::consts::PI;
    assert_close(&[fit.d()], &[0.7], 3.0 * asymptotic);
    assert_close(&[fit.se().d().unwrap() / asymptotic], &[1.0], 0.1);
    assert_eq!((fit.free_parameters(), fit.se().b()), (1, None));
    assert_eq!(fit.warnings(), [Warning::not_identified("b")]);
}

#[test]
fn an_inequality_binds_like_the_equality_and_a_line_is_searched_whole() {
    let x = sample(&pair(1.0, 0.8), 500, 5);
    let bound = Fcvar::new().lags(0).bound_db([1.0, -2.0], 0.0).fit(x.view()).unwrap();
    let line = Fcvar::new().lags(0).restrict_db([1.0, -2.0], 0.0);
    let on_line = line.fit(x.view()).unwrap();
    assert_close(&[bound.d(), bound.loglik()], &[2.0 * on_line.b(), on_line.loglik()], 1e-5);
    assert!(bound.warnings().iter().any(|warning| matches!(warning, Warning::Boundary { .. })));
    assert!(line.surface(x.view()).unwrap().iter().all(|at| at.loglik <= on_line.loglik() + 1e-7));
}

#[test]
fn equal_orders_by_flag_or_by_weights_agree_with_a_level() {
    let x = sample(&triple().with_mu(&[1.0, 2.0, 3.0]).unwrap(), 300, 6);
    let settings = Fcvar::new().deterministic(Deterministic::Level);
    let [by_flag, by_weights] =
        [settings.clone().equal_db(), settings.restrict_db([-3.0, 3.0], 0.0)]
            .map(|settings| settings.fit(x.view()).unwrap())
            .map(|fit| {
                [fit.loglik(), fit.d(), fit.se().b().unwrap(), fit.se().mu().unwrap()[0].unwrap()]
            });
    assert_close(&by_flag, &by_weights, 1e-6);
}

#[test]
fn a_restriction_on_beta_at_full_rank_is_honoured() {
    let x = sample(&pair(1.0, 0.7), 300, 7);
    let beta = array![[1.0, 1.0], [-1.0, 2.0]];
    let fit = Fcvar::new().rank(2).known_beta(beta.clone()).fit(x.view()).unwrap();
    assert_eq!(fit.model().beta(), beta);
    assert_close(&[fit.loglik()], &[Fcvar::new().rank(2).fit(x.view()).unwrap().loglik()], 1e-7);
}

#[test]
fn critical_values_keep_rising_far_into_the_tail_and_do_not_jump_at_one_half() {
    for terms in [RankTerms::None, RankTerms::Constant] {
        let critical =
            |b, level| RankDistribution::new(2, b, terms).unwrap().critical_value(level).unwrap();
        assert!(
            [1e-3, 1e-4, 1e-5, 1e-9].map(|level| critical(0.9, level)).is_sorted_by(|a, b| a < b)
        );
        assert_close(&[critical(0.5001, 0.05)], &[critical(0.5, 0.05)], 0.01);
    }
}

#[test]
fn simulated_errors_have_the_covariance_omega() {
    let (model, n) = (pair(1.0, 0.6), 200_000);
    let errors = model.residuals(sample(&model, n, 8).view()).unwrap();
    let se = 2.0 * (2.0 / n as f64).sqrt();
    assert_close(&(errors.t().dot(&errors) / n as f64), model.omega(), 3.0 * se);
}
