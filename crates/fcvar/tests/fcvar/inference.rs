//! Monte Carlo of the estimates, tests and intervals.

use crate::{assert_close, pair, sample, triple};
use fcvar::ndarray::{Array2, array, s};
use fcvar::{
    Bootstrap, Deterministic, Fcvar, Johansen, LikelihoodRatio, Model, MonteCarlo,
    RankDistribution, RankStatistic, RankTerms, Selection, Warning,
};
use rayon::prelude::*;

/// Requires the share of true outcomes to be within 3 standard errors of `expected`.
#[track_caller]
pub(crate) fn assert_share(outcomes: impl Iterator<Item = bool>, expected: f64) {
    let outcomes: Vec<f64> = outcomes.map(f64::from).collect();
    let n = outcomes.len() as f64;
    let se = (expected * (1.0 - expected) / n).sqrt();
    assert_close(&[outcomes.iter().sum::<f64>() / n], &[expected], 3.0 * se);
}

pub(crate) fn replicate<T: Send>(count: u64, work: impl Fn(u64) -> T + Sync + Send) -> Vec<T> {
    (0..count).into_par_iter().map(work).collect()
}

#[test]
fn a_long_sample_recovers_every_parameter() {
    let truth = triple().with_rho(&[1.0, -2.0]).unwrap();
    let settings = Fcvar::new().rank(2).deterministic(Deterministic::Restricted).equal_db();
    let fit = settings.fit(sample(&truth, 20_000, 1).view()).unwrap();
    let (model, se) = (fit.model(), fit.se());
    assert_close(&[fit.d()], &[0.9], 3.0 * se.d().unwrap());
    let errors = [&model.alpha() - &truth.alpha(), &model.gamma()[0] - &truth.gamma()[0]];
    for (error, se) in errors.iter().flatten().zip(se.alpha().iter().chain(&se.gamma()[0])) {
        assert!(error.abs() < 3.5 * se.unwrap());
    }
    assert_close(model.beta(), truth.beta(), 0.005);
    assert_close(model.rho().unwrap(), truth.rho().unwrap(), 0.1);
    assert!(fit.roots().is_stable() && fit.white_noise(10).unwrap().joint().p_value() > 0.01);
}

#[test]
fn intervals_cover_and_tests_have_their_size_when_cointegration_is_weak() {
    let truth = pair(0.8, 0.35);
    let outcomes = replicate(200, |seed| {
        let x = sample(&truth, 4003, seed);
        let past = x.slice(s![..4000, ..]);
        let settings = Fcvar::new().lags(0).d_range(0.6, 1.0).b_range(0.1, 0.6);
        let fit = settings.fit(past).unwrap();
        let spread = settings.known_beta(array![[1.0], [-1.0]]).fit(past).unwrap();
        let [d, b] = [fit.d_interval(), fit.b_interval()].map(Option::unwrap);
        [
            d.contains(0.8),
            b.contains(0.35),
            (fit.model().beta()[[1, 0]] + 1.0).abs() < 1.96 * fit.se().beta()[[1, 0]].unwrap(),
            (spread.model().alpha()[[0, 0]] + 0.5).abs()
                < 1.96 * spread.se().alpha()[[0, 0]].unwrap(),
            LikelihoodRatio::new(&spread, &fit).unwrap().p_value() > 0.05,
            fit.forecast(3).unwrap().intervals(0.95).unwrap()[[2, 1]].contains(x[[4002, 1]]),
        ]
    });
    (0..6).for_each(|k| assert_share(outcomes.iter().map(|all| all[k]), 0.95));
}

#[test]
fn rank_p_values_are_uniform_under_the_null() {
    for (b, terms) in [
        (0.3, Deterministic::Restricted),
        (0.8, Deterministic::None),
        (1.2, Deterministic::Restricted),
    ] {
        let settings = Fcvar::new().lags(0).deterministic(terms).fix_d(b).fix_b(b);
        let p_values = replicate(500, |seed| {
            let table = settings.rank_tests(sample(&pair(b, b), 1500, seed).view()).unwrap();
            table.rows()[1].p_value().unwrap()
        });
        for level in [0.05, 0.5] {
            assert_share(p_values.iter().map(|&p| p < level), level);
        }
    }
}

#[test]
fn johansens_tests_have_their_size_with_a_drift() {
    let truth = Model::new(1.0, 1.0, Array2::eye(3)).unwrap().with_xi(&[1.0, 0.5, 0.0]).unwrap();
    let tests = replicate(1000, |seed| {
        Johansen::new(sample(&truth, 600, seed).view(), 0, Deterministic::Unrestricted).unwrap()
    });
    assert_share(tests.iter().map(|all| all.trace()[0].p_value().unwrap() < 0.1), 0.1);
    assert_share(tests.iter().map(|all| all.max_eigenvalue()[0].p_value().unwrap() < 0.1), 0.1);
}

#[test]
fn johansens_critical_values_are_the_published_ones() {
    // The 5% points of MacKinnon, Haug and Michelis (1999) for two and three trends.
    for (terms, statistic, published) in [
        (RankTerms::None, RankStatistic::Trace, [12.32, 24.28]),
        (RankTerms::Constant, RankStatistic::MaxEigenvalue, [15.89, 22.30]),
        (RankTerms::Trend, RankStatistic::Trace, [25.87, 42.92]),
        (RankTerms::Drift, RankStatistic::Trace, [15.49, 29.80]),
        (RankTerms::Drift, RankStatistic::MaxEigenvalue, [14.26, 21.13]),
    ] {
        for (q, published) in (2..).zip(published) {
            let law = RankDistribution::johansen(q, terms, statistic).unwrap();
            let critical = law.critical_value(0.05).unwrap();
            assert_close(&[critical / published], &[1.0], 0.01);
            assert_close(&[law.p_value(critical).unwrap()], &[0.05], 1e-9);
        }
    }
}

#[test]
fn the_lag_table_finds_the_true_order() {
    let x = sample(&triple(), 1500, 2);
    let table = Fcvar::new().rank(2).lags(3).equal_db().lag_table(x.view()).unwrap();
    assert_eq!(table.by_bic(), 1);
    let p_value = |lags: usize| table.rows()[lags].lr().unwrap().p_value();
    assert!(p_value(1) < 1e-6 && p_value(3) > 0.01);
    assert!(table.rows()[0].white_noise().unwrap().p_value() < 0.01);
}

#[test]
fn surplus_lags_give_rival_peaks_and_the_rule_is_reported() {
    let x = sample(&pair(1.0, 0.9), 1000, 3);
    let fit = Fcvar::new().lags(2).fit(x.view()).unwrap();
    assert!(fit.maxima().len() > 1 && fit.maxima().is_sorted_by(|a, b| a.loglik >= b.loglik));
    assert!(fit.warnings().iter().any(|warning| matches!(warning, Warning::RivalPeak { .. })));
    assert!(fit.to_string().contains("this is the highest"));
    let surface = Fcvar::new().lags(2).surface(x.view()).unwrap();
    assert!(surface.iter().all(|point| point.loglik <= fit.loglik() + 1e-6));
    let other = Fcvar::new().lags(2).selection(Selection::LargestB).fit(x.view()).unwrap();
    assert!(fit.maxima().iter().all(|peak| peak.b <= other.b()));
}

#[test]
fn an_unrestricted_constant_has_no_p_value_but_a_bootstrap_on_any_number_of_threads() {
    let x = sample(&pair(0.9, 0.9).with_xi(&[0.2, 0.2]).unwrap(), 200, 4);
    let settings = Fcvar::new().lags(0).equal_db().deterministic(Deterministic::Unrestricted);
    let table = settings.rank_tests(x.view()).unwrap();
    assert_eq!((table.rows()[0].p_value(), table.rank(0.05)), (None, None));
    assert!(table.rows()[0].distribution().unwrap_err().contains("bootstrap"));
    let on = |threads: usize, rank: usize, draws| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let monte_carlo = MonteCarlo::range(draws, 1);
        pool.install(|| {
            Bootstrap::rank(&settings.clone().rank(rank), x.view(), &monte_carlo).unwrap()
        })
    };
    assert_eq!(on(2, 0, 0..39).p_value(), 1.0 / 40.0);
    let whole = on(1, 1, 0..39);
    assert_eq!(whole.draws(), [on(2, 1, 0..10).draws(), on(3, 1, 10..39).draws()].concat());
    assert_close(&[whole.statistic()], &[table.rows()[1].lr().unwrap()], 1e-6);
    assert!(whole.p_value() > 0.05);
}

#[test]
fn the_bootstrap_of_a_restriction_has_the_chi_squared_law() {
    let x = sample(&pair(1.0, 1.0), 500, 5);
    let settings = Fcvar::ordinary(0);
    let free = settings.fit(x.view()).unwrap();
    let spread = settings.known_beta(array![[1.0], [-1.0]]).fit(x.view()).unwrap();
    let bootstrap = Bootstrap::restriction(&spread, &free, &MonteCarlo::new(600, 1)).unwrap();
    assert_share(bootstrap.draws().iter().map(|&draw| draw > 2.7055), 0.1);
    assert_share(bootstrap.draws().iter().map(|&draw| draw > 0.4549), 0.5);
}
