//! The public behaviour of `fts-range`. The S&P 500 is in the workspace's `tests/`.

use fts_range::fcvar::{Model, stream};
use fts_range::{Deterministic, Error, Prices, RangeStudy, Warning};
use longmem_est::fbm_sim::Fgn;
use ndarray::array;

/// A random walk with a range of order 0.4 and mean 0.03.
fn prices(n: usize) -> [Vec<f64>; 2] {
    let model = Model::new(1.0, 0.6, array![[1e-4, 9.9e-5], [9.9e-5, 1e-4]]).unwrap();
    let model = model.with_relations(array![[-0.5], [0.5]], array![[1.0], [-1.0]]).unwrap();
    let x = model.with_mu(&[4.63, 4.6]).unwrap().simulate(n, &mut stream(3, 0)).unwrap();
    [0, 1].map(|k| x.column(k).mapv(f64::exp).to_vec())
}

#[test]
fn parkinsons_estimate_recovers_the_volatility_of_a_brownian_motion() {
    let (days, steps, sd) = (2000, 2500, 0.01);
    let walk = Model::new(1.0, 1.0, array![[sd * sd / steps as f64]]).unwrap();
    let path = walk.simulate(days * steps, &mut stream(1, 0)).unwrap().column(0).to_vec();
    let extreme = |pick: fn(f64, f64) -> f64| -> Vec<f64> {
        path.chunks(steps).map(|day| day.iter().copied().reduce(pick).unwrap().exp()).collect()
    };
    let volatility = Prices::new(&extreme(f64::max), &extreme(f64::min)).unwrap().volatility();
    // Each extreme is missed by 0.5826 steps' deviations, and a day's variance has the relative
    // variance 0.407.
    let expected = sd * (1.0 - 2.0 * 0.5826 / (steps as f64).sqrt() * 1.5958 / 2.7726);
    assert!((volatility / expected - 1.0).abs() < 3.0 * (0.407 / days as f64).sqrt() / 2.0);
}

#[test]
fn with_a_level_the_study_finds_the_simulated_range_in_any_unit() {
    let study = RangeStudy::new().deterministic(Deterministic::Level).lags(0).initial(0);
    let [high, low] = prices(1500);
    let fit = study.fit(&high, &low).unwrap();
    assert!((fit.range_order() - 0.4).abs() < 3.0 * fit.spread_fit().se().b().unwrap());
    assert!(fit.spread_test().p_value() > 0.01);
    assert!(fit.conclusions()[3].contains("both methods find rank 1"));

    let pence = |prices: &[f64]| prices.iter().map(|price| 100.0 * price).collect::<Vec<_>>();
    let other = study.fit(&pence(&high), &pence(&low)).unwrap();
    assert!((other.range_order() - fit.range_order()).abs() < 1e-5);
    let [a, b] = [&fit, &other].map(|fit| fit.forecast().high()[9].median);
    assert!((b / a - 100.0).abs() < 1e-4);
    let forecast = fit.forecast();
    let implied = (forecast.high()[4].median / forecast.low()[4].median).ln();
    assert!((forecast.range()[4].median - implied).abs() < 1e-12);
}

#[test]
fn bad_prices_are_refused_by_row_and_flat_days_are_warned_of() {
    let [mut high, mut low] = prices(300);
    let refusal = |high: &[f64], low: &[f64]| RangeStudy::new().fit(high, low).unwrap_err();
    assert!(matches!(refusal(&low, &high), Error::HighBelowLow { index: 0, days: 300, .. }));
    assert!(refusal(&high[..50], &low[..50]).to_string().contains("100"));
    assert!(refusal(&high, &low[1..]).to_string().contains("`low`"));
    assert!(refusal(&high, &high).to_string().starts_with("range: "));
    assert!(RangeStudy::new().horizon(0).fit(&high, &low).is_err());

    (high[7], high[90]) = (low[7], low[90]);
    let warnings = RangeStudy::new().fit(&high, &low).unwrap().warnings();
    assert_eq!(warnings[0], ("data".into(), Warning::zero_range(2, 7)));
    high[200] = low[200] - 0.01;
    assert!(matches!(refusal(&high, &low), Error::HighBelowLow { index: 200, days: 1, .. }));
    low[200] = 0.0;
    assert!(matches!(refusal(&high, &low), Error::NotPositive { index: 200, .. }));
    high[3] = f64::NAN;
    assert!(matches!(refusal(&high, &low), Error::Input(_)));
}

#[test]
fn an_order_of_the_range_that_elw_contradicts_is_a_warning() {
    let [high, low] = prices(1500);
    let doubts_order = |study: RangeStudy| {
        study.lags(0).fit(&high, &low).unwrap().to_string().contains("standard errors from ELW's")
    };
    // With no level, the mean of the range passes for memory.
    assert!(doubts_order(RangeStudy::new().initial(0)));
    assert!(!doubts_order(RangeStudy::new().deterministic(Deterministic::Level)));
}

#[test]
#[ignore = "a long Monte Carlo study"]
fn slow_the_regression_keeps_a_true_spread_and_rejects_a_false_one() {
    const PATHS: u64 = 60;
    let (days, steps) = (1000, 50);
    let rejections = [0.0, 0.02].map(|tilt| {
        let is_rejected = |&seed: &u64| {
            let mut rng = stream(seed, 0);
            let volatility = Fgn::new(0.9).unwrap().plan(days).unwrap().sample(&mut rng).unwrap();
            let shocks =
                Fgn::new(0.5).unwrap().plan(days * steps).unwrap().sample(&mut rng).unwrap();
            let (mut price, mut high, mut low) = (0.0, Vec::new(), Vec::new());
            for (shocks, log_sd) in shocks.chunks(steps).zip(volatility) {
                let (mut top, mut bottom) = (f64::MIN, f64::MAX);
                for shock in shocks {
                    price += 0.0015 * (0.35 * log_sd).exp() * shock;
                    (top, bottom) = (top.max(price), bottom.min(price));
                }
                high.push((top + tilt * (5.0 + (top + bottom) / 2.0)).exp());
                low.push(bottom.exp());
            }
            let study = RangeStudy::new().lags(0).initial(0);
            study.fit(&high, &low).unwrap().spread_regression().p_value() < 0.05
        };
        (0..PATHS).filter(is_rejected).count() as f64 / PATHS as f64
    });
    assert!(
        rejections[0] < 0.05 + 3.0 * (0.05 * 0.95 / PATHS as f64).sqrt() && rejections[1] > 0.5,
        "{rejections:?}"
    );
}
