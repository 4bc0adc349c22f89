//! What is chosen for the user, what is warned of, and how often.

use crate::inference::{assert_share, replicate};
use crate::{assert_close, pair, sample, triple};
use fcvar::ndarray::{Array2, array};
use fcvar::{Deterministic, Fcvar, JohansenSettings, JohansenTerms, Model, PSource, Warning};

fn has(warnings: &[Warning], code: &str) -> bool {
    warnings.iter().any(|warning| warning.code() == code)
}

fn count<const K: usize>(
    samples: u64,
    events: impl Fn(u64) -> [bool; K] + Sync + Send,
) -> [usize; K] {
    let all = replicate(samples, events);
    std::array::from_fn(|k| all.iter().filter(|events| events[k]).count())
}

#[test]
fn the_levels_own_iteration_reaches_the_maximum_of_the_switching_algorithm() {
    let x = sample(&triple().with_mu(&[5.0, -3.0, 40.0]).unwrap(), 300, 1);
    for (index, terms) in
        (0..24).zip([Deterministic::Level, Deterministic::LevelAndUnrestricted].into_iter().cycle())
    {
        let (d, b) = [(0.9, 0.9), (0.4, 0.2), (1.3, 0.7)][index % 3];
        let settings =
            Fcvar::new().deterministic(terms).rank(index / 2 % 4).lags(index / 8).fix_d(d).fix_b(b);
        let fit = settings.fit(x.view()).unwrap();
        assert_close(&[fit.maxima()[0].loglik], &[fit.loglik()], 1e-7);
    }
    // The bound leaves out no peak that the whole grid would show.
    let level = Fcvar::new().deterministic(Deterministic::Level).lags(2);
    let top = level.fit(x.view()).unwrap().loglik();
    assert!(level.surface(x.view()).unwrap().iter().all(|point| point.loglik < top + 1e-6));
}

#[test]
fn a_level_after_initial_values_has_no_false_peak_and_loses_none() {
    // A surplus lag gives the level several maxima, and where d + b = 1 it can run off without end.
    let [false_peaks, lost] = count(40, |seed| {
        let x = sample(&pair(0.9, 0.5).with_mu(&[30.0, -10.0]).unwrap(), 300, seed);
        let level = Fcvar::new().deterministic(Deterministic::Level).initial(10);
        let level = level.rank(seed as usize % 3);
        let [free, equal] = [level.clone(), level.equal_db()].map(|s| s.fit(x.view()).unwrap());
        [
            (free.maxima()[0].loglik - free.loglik()).abs() > 1e-3,
            free.loglik() < equal.loglik() - 1e-3,
        ]
    });
    assert_eq!([false_peaks, lost], [0, 0]);
}

#[test]
fn a_level_is_chosen_for_series_that_start_away_from_zero_and_seldom_for_others() {
    let [at_zero, near, far] = count(60, |seed| {
        let x = sample(&pair(1.0, 0.7), 500, seed);
        [0.0, 4.0, 50.0].map(|shift| {
            !Fcvar::new()
                .lags(0)
                .fix_d(1.0)
                .fix_b(0.7)
                .fit((&x + &array![shift, 0.0]).view())
                .unwrap()
                .chosen()
                .is_empty()
        })
    });
    assert!(at_zero <= 3 && near >= 57 && far == 60, "{at_zero} {near} {far}");
}

#[test]
#[ignore = "a long Monte Carlo study"]
fn slow_the_twin_peak_of_a_surplus_lag_is_warned_of_and_auto_escapes_it() {
    let with_lag = pair(1.0, 0.7).with_gamma(&[Array2::eye(2) * 0.4]).unwrap();
    let [missed, unwarned, missed_by_auto, false_alarms, lag_found] = count(60, |seed| {
        let settings = Fcvar::new().deterministic(Deterministic::None);
        let fits = |model: &Model| {
            [settings.clone(), settings.clone().auto_lags()]
                .map(|it| it.fit(sample(model, 1000, seed).view()).unwrap())
        };
        let ([one, auto], [needed, found]) = (fits(&pair(1.0, 0.7)), fits(&with_lag));
        let misses = (one.d() - 1.0).abs() > 0.2;
        [
            misses,
            misses && !has(one.warnings(), "idle-lag"),
            (auto.d() - 1.0).abs() > 0.2,
            has(needed.warnings(), "idle-lag"),
            found.lags() == 1,
        ]
    });
    assert!(
        missed > 15 && unwarned <= 3 && missed_by_auto <= 3,
        "{missed} {unwarned} {missed_by_auto}"
    );
    assert!(false_alarms <= 3 && lag_found >= 54, "{false_alarms} {lag_found}");
}

#[test]
#[ignore = "a long Monte Carlo study"]
fn slow_a_level_and_rank_0_with_no_lags_have_their_size() {
    let level =
        Fcvar::new().lags(0).equal_db().deterministic(Deterministic::Level).d_range(0.8, 1.2);
    let walks = Model::new(1.0, 1.0, Array2::eye(2)).unwrap();
    let free = Fcvar::new().lags(0).deterministic(Deterministic::None).d_range(0.8, 1.2);
    for (settings, model, rank, source) in [
        (level, pair(1.0, 1.0).with_mu(&[30.0, 10.0]).unwrap(), 1, PSource::Plain),
        (free, walks, 0, PSource::EqualDb),
    ] {
        let p_values = replicate(400, |seed| {
            let table = settings.rank_tests(sample(&model, 500, seed).view()).unwrap();
            assert_eq!(table.rows()[rank].p_source(), Some(source));
            table.rows()[rank].p_value().unwrap()
        });
        assert_share(p_values.iter().map(|&p| p < 0.05), 0.05);
    }
}

#[test]
fn johansens_auto_finds_the_rank_and_the_warnings_name_what_it_would_do() {
    let drifting = Model::new(1.0, 1.0, Array2::eye(2)).unwrap().with_xi(&[0.5, 0.3]).unwrap();
    let shifted = pair(1.0, 1.0).with_mu(&[100.0, 20.0]).unwrap();
    for (model, rank, wanted) in [
        (pair(1.0, 1.0), 1, JohansenTerms::None),
        (shifted, 1, JohansenTerms::Restricted),
        (drifting, 0, JohansenTerms::Unrestricted),
    ] {
        let all = replicate(400, |seed| {
            let x = sample(&model, 300, seed);
            let [auto, none, unrestricted] =
                [JohansenTerms::Auto, JohansenTerms::None, JohansenTerms::Unrestricted].map(
                    |terms| JohansenSettings::new().deterministic(terms).test(x.view()).unwrap(),
                );
            assert!(auto.warnings().is_empty());
            assert_eq!(
                has(none.warnings(), "needs-constant"),
                auto.deterministic() != JohansenTerms::None
            );
            assert_eq!(
                has(unrestricted.warnings(), "no-drift"),
                auto.deterministic() != JohansenTerms::Unrestricted
            );
            (auto.rank(0.05) == Some(rank), auto.deterministic() == wanted)
        });
        assert_share(all.iter().map(|outcome| outcome.0), 0.95);
        assert!(all.iter().filter(|outcome| !outcome.1).count() <= 12);
    }
}

#[test]
fn few_rows_are_warned_of_and_the_correction_holds_the_size() {
    let walks = Model::new(1.0, 1.0, Array2::eye(8)).unwrap();
    let [plain, corrected] = count(200, |seed| {
        [false, true].map(|small_sample| {
            let settings = JohansenSettings::new()
                .lags(2)
                .deterministic(JohansenTerms::Restricted)
                .small_sample(small_sample);
            let tests = settings.test(sample(&walks, 100, seed).view()).unwrap();
            assert_eq!(has(tests.warnings(), "too-few-rows"), !small_sample);
            tests.rank(0.05) != Some(0)
        })
    });
    assert!(plain > 120 && corrected <= 19, "{plain} {corrected}");
    let many = sample(&Model::new(1.0, 1.0, Array2::eye(13)).unwrap(), 200, 1);
    let tests = JohansenSettings::new().test(many.view()).unwrap();
    assert!(
        tests.rank(0.05).is_none() && tests.trace()[0].reason().unwrap().contains("--bootstrap")
    );
}
