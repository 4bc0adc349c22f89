//! Intervals that cover, warnings that name the cause, and the estimators that they point to.

use crate::monte_carlo::{assert_share, noise};
use crate::{ESTIMATORS, TESTS, integrated};
use fbm_sim::{Arfima, Fgn, Plan};
use longmem_est::{
    Contamination, Dfa, FgnWhittle, Gph, IntervalMethod, LocalPolynomialWhittle, LocalWhittle,
    MemoryFit, MixtureWhittle, MonteCarlo, RescaledRange, Rolling, Season, SeriesKind, SmallestD,
    Taper, TwoStepElw, Warning, Window,
};
use rand::RngExt;
use std::f64::consts::TAU;

fn has(warnings: &[Warning], code: &str) -> bool {
    warnings.iter().any(|warning| warning.code() == code)
}

/// `x` plus what `term` gives for each row, from a generator that `x` seeds.
fn plus(x: &[f64], mut term: impl FnMut(usize, &mut longmem_est::Pcg64) -> f64) -> Vec<f64> {
    let mut rng = fbm_sim::stream(x[0].to_bits(), 0);
    x.iter().enumerate().map(|(t, x)| x + term(t, &mut rng)).collect()
}

fn with_noise(x: &[f64]) -> Vec<f64> {
    // Uniform, with a standard deviation of 2.
    plus(x, |_, rng| 12_f64.sqrt() * rng.random_range(-1.0..1.0))
}

/// Standard normal jumps, five in a sample on average.
fn with_shifts(x: &[f64]) -> Vec<f64> {
    let (mut level, mut jump) = (0.0, [0.0]);
    plus(x, |_, rng| {
        fts_core::normal::fill_normal(rng, &mut jump);
        level += jump[0] * f64::from(rng.random_bool(5.0 / x.len() as f64));
        level
    })
}

#[track_caller]
fn assert_rate(
    plan: &Plan,
    (low, high): (f64, f64),
    what: &str,
    event: impl Fn(&[f64]) -> bool + Sync,
) {
    let outcomes = plan.distribution(&MonteCarlo::new(1000, 11), |x| f64::from(event(x)));
    assert_share(&outcomes.unwrap(), low, high, what);
}

#[test]
fn finite_errors_are_those_of_a_numpy_computation() {
    let x = integrated(250, 0.2, 1);
    let tapers =
        [Taper::None, Taper::Bartlett, Taper::Cosine, Taper::Kolmogorov, Taper::HurvichChen];
    for (taper, expected) in
        tapers.into_iter().zip([0.101_656, 0.167_388, 0.222_998, 0.223_392, 0.134_71])
    {
        let fit = LocalWhittle::new().taper(taper).fit(&x).unwrap();
        assert!((fit.finite_se() - expected).abs() < 1e-6, "{fit}");
        let papers =
            LocalWhittle::new().taper(taper).interval(IntervalMethod::Asymptotic).fit(&x).unwrap();
        assert!((papers.interval().upper() - fit.d() - 1.959_964 * fit.se()).abs() < 1e-6);
    }
}

#[test]
fn short_clean_series_are_covered_and_seldom_warned_of() {
    for d in [-0.3, 0.3, 0.48, 1.0, 1.3] {
        let (plan, fit) = (noise(d, 250), |x: &[f64]| TwoStepElw::new().fit(x).unwrap());
        assert_rate(&plan, (0.94, 0.96), &format!("covers {d}"), |x| fit(x).interval().contains(d));
        assert_rate(&plan, (0.0, 0.1), &format!("warns at {d}"), |x| !fit(x).warnings().is_empty());
        assert_rate(&plan, (0.94, 0.96), &format!("lpw covers {d}"), |x| {
            LocalPolynomialWhittle::new().fit(x).unwrap().interval().contains(d)
        });
    }
}

#[test]
fn tabulated_intervals_cover_both_models_between_the_tables_lengths() {
    for (hurst, n) in [(0.2, 250), (0.25, 1503), (0.85, 700)] {
        for plan in [Fgn::new(hurst).unwrap().plan(n).unwrap(), noise(hurst - 0.5, n)] {
            let covers = |fit: Result<MemoryFit, _>| {
                fit.is_ok_and(|fit| fit.interval().contains(hurst - 0.5))
            };
            assert_rate(&plan, (0.94, 0.98), "dfa", |x| {
                covers(Dfa::new(SeriesKind::Increments).fit(x))
            });
            assert_rate(&plan, (0.94, 0.98), "rs", |x| {
                covers(RescaledRange::new(SeriesKind::Increments).fit(x))
            });
        }
    }
}

#[test]
fn each_contamination_is_named_and_its_cure_covers() {
    let default = |x: &[f64]| TwoStepElw::new().fit(x).unwrap();
    let dynamic = Arfima::new(0.2).unwrap().ar(&[0.6]).plan(1000).unwrap();
    assert_rate(&dynamic, (0.98, 1.0), "dynamics", |x| {
        has(default(x).warnings(), "rises-with-bandwidth")
    });
    assert_rate(&dynamic, (0.93, 0.96), "lpw", |x| {
        LocalPolynomialWhittle::new().fit(x).unwrap().interval().contains(0.2)
    });
    assert_rate(&dynamic, (0.98, 1.0), "fGn", |x| {
        has(FgnWhittle::new(SeriesKind::Increments).fit(x).unwrap().warnings(), "not-fgn")
    });

    // A NumPy prototype warned of 84% of series with such shifts.
    let cure = |contamination, x: &[f64], d| {
        MixtureWhittle::new(contamination).fit(x).unwrap().interval().contains(d)
    };
    assert_rate(&noise(0.0, 1000), (0.82, 0.86), "shifts", |x| {
        has(default(&with_shifts(x)).warnings(), "falls-with-bandwidth")
    });
    assert_rate(&noise(0.2, 1000), (0.93, 0.99), "lwlfc", |x| {
        cure(Contamination::Shifts, &with_shifts(x), 0.2)
    });
    assert_rate(&noise(0.4, 1000), (0.94, 0.99), "lwn", |x| {
        cure(Contamination::Noise, &with_noise(x), 0.4)
    });
}

#[test]
fn an_irregular_cycle_is_named_and_the_bandwidth_below_it_covers() {
    let cycle = |x: &[f64]| {
        let fit = TwoStepElw::new().fit(x).unwrap();
        fit.warnings().iter().find_map(|warning| match *warning {
            Warning::Cycle { period, bandwidth, .. } => Some((period, bandwidth)),
            _ => None,
        })
    };
    // The roots have the period 40 and the modulus 0.97.
    let ar = [1.94 * (TAU / 40.0).cos(), -0.97 * 0.97];
    let plan = Arfima::new(0.0).unwrap().ar(&ar).plan(2500).unwrap();
    assert_rate(&plan, (0.95, 1.0), "named", |x| {
        cycle(x).is_some_and(|(period, _)| (period - 40.0).abs() <= 6.0)
    });
    assert_rate(&plan, (0.92, 0.96), "cured", |x| {
        let cured = |(_, m)| TwoStepElw::new().bandwidth(m).fit(x).unwrap();
        cycle(x).map(cured).is_none_or(|fit| fit.interval().contains(0.0))
    });
    for (d, ar) in [(0.0, 0.0), (0.0, 0.8), (0.3, 0.0), (1.0, 0.0)] {
        let plan = Arfima::new(d).unwrap().ar(&[ar]).plan(500).unwrap();
        assert_rate(&plan, (0.0, 0.01), &format!("{d}, {ar}"), |x| cycle(x).is_some());
    }
}

#[test]
#[ignore = "a long Monte Carlo study"]
fn slow_a_season_is_named_and_its_removal_restores_coverage() {
    for (period, n) in [(12.0, 250), (7.0, 1000), (52.18, 2600), (365.25, 1461)] {
        let seasonal = |x: &[f64]| plus(x, |t, _| 2.0 * (TAU * t as f64 / period).sin());
        let plan = noise(0.3, n);
        assert_rate(&plan, (0.97, 1.0), &format!("names {period}"), |x| {
            TwoStepElw::new()
                .fit(&seasonal(x))
                .unwrap()
                .seasonal_period()
                .is_some_and(|found| (found / period - 1.0).abs() < 0.004)
        });
        assert_rate(&plan, (0.93, 0.97), &format!("elw2, {period}"), |x| {
            TwoStepElw::new().season(period).fit(&seasonal(x)).unwrap().interval().contains(0.3)
        });
        assert_rate(&plan, (0.93, 0.97), &format!("gph, {period}"), |x| {
            Gph::new().season(period).fit(&seasonal(x)).unwrap().interval().contains(0.3)
        });
    }
}

#[test]
fn a_fixed_season_is_removed_exactly_beside_a_trend_and_across_gaps() {
    let rows: Vec<usize> = (0..100).filter(|row| row % 17 != 3).collect();
    let line = |row: usize| 1e6 + 0.5 * row as f64;
    let x: Vec<f64> = rows.iter().map(|&row| line(row) + [3.0, -1.0, -4.0, 2.0][row % 4]).collect();
    let (adjusted, _) = Season::new(4.0).remove_at(&x, &rows).unwrap();
    assert!(adjusted.iter().zip(&rows).all(|(value, &row)| (value - line(row)).abs() < 1e-9));
    for period in [1.9, 48.0, f64::NAN] {
        assert!(Season::new(period).remove(&x).unwrap_err().to_string().contains("`season`"));
    }
}

#[test]
fn every_estimator_and_test_names_an_outlier_and_a_season() {
    let clean = integrated(600, 0.3, 2);
    let warnings =
        |x: &[f64]| {
            let fits = ESTIMATORS
                .iter()
                .map(|(name, estimate)| (*name, estimate(x).unwrap().warnings().to_vec()));
            Vec::from_iter(fits.chain(
                TESTS.iter().map(|(name, test)| (*name, test(x).unwrap().warnings().to_vec())),
            ))
        };
    for index in [0, 250, 599] {
        let x = plus(&clean, |t, _| 100.0 * f64::from(t == index));
        let others = [
            ("arfima", longmem_est::Arfima::new().fit(&x).unwrap().warnings().to_vec()),
            ("mean", longmem_est::MeanTest::new().test(&x).unwrap().warnings().to_vec()),
        ];
        for (name, warnings) in warnings(&x).into_iter().chain(others) {
            assert_eq!(warnings[0], Warning::outlier_at(index), "{name}");
        }
    }
    for (name, warnings) in warnings(&plus(&clean, |t, _| (TAU * t as f64 / 12.0).cos())) {
        assert!(matches!(warnings[0], Warning::Seasonal { period: 12.0, .. }), "{name}");
    }
}

#[test]
fn a_mixture_with_no_memory_of_its_own_says_so() {
    let fit = MixtureWhittle::new(Contamination::Shifts).fit(&integrated(500, 1.8, 1)).unwrap();
    assert!(
        has(fit.warnings(), "no-memory-left") || has(fit.warnings(), "interval-at-end"),
        "{fit}"
    );
    assert_eq!(fit.interval().upper(), 0.99);
}

#[test]
fn the_smallest_d_of_a_walk_says_that_the_difference_still_wanders() {
    let walk = integrated(2500, 1.0, 5);
    let fit = SmallestD::new().fit(&walk).unwrap();
    assert!((fit.remaining_d().unwrap() - (1.0 - fit.d())).abs() < 0.15, "{fit}");
    let [Warning::RemainingMemory { order, .. }] = fit.warnings() else { panic!("{fit}") };
    let cured = TwoStepElw::new()
        .fit(&fit.filter().apply(&walk).and_then(|x| fracops::diff(&x, order - fit.d())).unwrap());
    assert!(cured.unwrap().d() < 0.5);
    assert!(SmallestD::new().fit(&integrated(2500, 0.3, 5)).unwrap().warnings().is_empty());
}

#[test]
fn windows_sum_up_their_warnings_with_rows_of_the_whole_series() {
    let x = plus(&integrated(1000, 0.3, 2), |t, _| 100.0 * f64::from(t == 700));
    let windows =
        Rolling::new(300).step(100).apply(&x, |part| TwoStepElw::new().fit(part)).unwrap();
    let (_, message) =
        Window::sum_up(&windows).into_iter().find(|(code, _)| *code == "outlier").unwrap();
    assert!(message.starts_with("3 of 8 windows") && message.contains("(index 700)"), "{message}");
}
