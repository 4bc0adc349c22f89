//! ARFIMA's peaks, its choice of orders, the interval for `d`, and the rates of its warnings.

use crate::arfima_fits::{covers, draw, process};
use longmem_est::{Arfima, ArfimaFit, ArfimaInterval, Criterion, Likelihood};
use rayon::prelude::*;

fn has(fit: &ArfimaFit, code: &str) -> bool {
    fit.warnings().iter().any(|warning| warning.code() == code)
}

#[test]
fn a_single_fit_climbs_from_the_peaks_of_the_models_nested_in_it() {
    for (d, n, seed, nested, larger) in
        [(-0.24, 300, 71, (1, 1), (1, 2)), (0.44, 500, 98, (1, 0), (1, 1))]
    {
        let x = draw(&process(d), n, seed);
        let [nested, larger] =
            [nested, larger].map(|(p, q)| Arfima::new().ar(p).ma(q).fit(&x).unwrap());
        assert_eq!(nested.model().differences(), larger.model().differences());
        assert!(larger.loglik() >= nested.loglik(), "{nested}\n{larger}");
    }
}

#[test]
#[ignore = "a long Monte Carlo study"]
fn slow_no_row_of_a_table_ends_below_one_nested_in_it_and_the_unit_changes_no_choice() {
    (0..40).into_par_iter().for_each(|seed| {
        let x = draw(&process(0.04 * seed as f64 - 0.3), 220, seed);
        let settings = Arfima::new().ar(2).ma(2).likelihood(if seed % 8 == 0 {
            Likelihood::Conditional
        } else {
            Likelihood::Exact
        });
        let table = settings.order_table(&x).unwrap();
        for (large, small) in
            (0..9).flat_map(|i| (0..i).map(move |j| (i, j))).filter(|(i, j)| j % 3 <= i % 3)
        {
            let [large, small] = [large, small].map(|at| table.rows()[at].fit());
            assert!(large.n() != small.n() || large.loglik() > small.loglik() - 1e-7, "{table}");
        }
        let scaled: Vec<f64> = x.iter().map(|value| value * 1e7).collect();
        let (best, other) =
            (table.best(Criterion::Bic), settings.select(Criterion::Bic).fit(&scaled).unwrap());
        let orders =
            [best.model().ar().len(), best.model().ma().len()].map(|order| order.to_string());
        assert_eq!(
            Vec::from_iter(other.chosen().iter().map(|chosen| chosen.value.clone())),
            orders
        );
        assert!((best.d() - other.d()).abs() < 1e-4);
    });
}

#[test]
fn the_profile_covers_where_the_standard_error_does_not() {
    const COUNT: u64 = 200;
    let se = (0.95 * 0.05 / COUNT as f64).sqrt();
    for (d, ar) in [(0.4, 0.3), (0.6, 0.3)] {
        let covered = [ArfimaInterval::Profile, ArfimaInterval::Asymptotic].map(|interval| {
            let fit = |seed| {
                Arfima::new()
                    .ar(1)
                    .interval(interval)
                    .fit(&draw(&process(d).ar(&[ar]), 250, seed))
                    .unwrap()
            };
            (0..COUNT).into_par_iter().filter(|&seed| covers(&fit(seed), "d", d)).count() as f64
                / COUNT as f64
        });
        assert!(covered[0] > 0.95 - 3.0 * se && covered[1] < 0.7, "{covered:?}");
    }
}

#[test]
fn an_ma_root_that_undoes_a_difference_does_not_widen_the_interval() {
    let fit = Arfima::new().ma(1).fit(&draw(&process(0.3), 1000, 1)).unwrap();
    let interval = fit.restricted().unwrap().interval();
    assert!(interval.contains(0.3) && interval.upper() < 0.5, "{fit}");
}

#[test]
#[ignore = "a long Monte Carlo study"]
fn slow_the_data_warnings_fire_on_their_causes_and_seldom_on_clean_series() {
    let count = |code: &str, settings: Arfima, series: &(dyn Fn(u64) -> Vec<f64> + Sync)| {
        (0..200)
            .into_par_iter()
            .filter(|&seed| has(&settings.fit(&series(seed)).unwrap(), code))
            .count()
    };
    let clean = |seed| draw(&process(0.3), 480, seed);
    let plus = |term: fn(f64) -> f64| {
        move |seed| Vec::from_iter(clean(seed).iter().zip(0..).map(|(x, t)| x + term(f64::from(t))))
    };
    let (monthly, trending) =
        (plus(|t| (t * std::f64::consts::PI / 6.0).sin()), plus(|t| 0.05 * t));
    let new = Arfima::new();
    assert_eq!(count("seasonal", new, &monthly), 200);
    assert!(count("not-white", new, &|seed| draw(&process(0.3).ar(&[-0.5]), 480, seed)) > 190);
    assert!(count("stationary-drift", new, &trending) > 190);
    assert_eq!(count("stationary-drift", new.trend(1), &trending), 0);
    assert_eq!(
        [12.0, 52.0].map(|period| count("many-coefficients", new.season(period), &monthly)),
        [0, 200]
    );
    // The true rates are about 1%, 0.1% and 1%.
    for code in ["seasonal", "not-white", "stationary-drift"] {
        assert!(
            count(code, new, &clean) <= 6 && count(code, new.season(12.0), &monthly) <= 6,
            "{code}"
        );
    }
}
