//! The one-pass ADF regression against plain least squares, and the search built on it.

use crate::integrated;
use fracops::FracDiff;
use fts_core::simd::{add_multiple, dot};
use longmem_est::ndarray::Array2;
use longmem_est::{Adf, Deterministic, Error, LagChoice, SmallestD};

const TERMS: [Deterministic; 3] =
    [Deterministic::None, Deterministic::Constant, Deterministic::Trend];

/// The t ratio and the residual sum of squares on the rows from `first`, by Gram-Schmidt.
fn naive(x: &[f64], terms: usize, lags: usize, first: usize) -> (f64, f64) {
    let column = |value: &dyn Fn(usize) -> f64| (first..x.len()).map(value).collect::<Vec<f64>>();
    let change = |lag: usize| column(&|t| x[t - lag] - x[t - lag - 1]);
    let mut columns: Vec<Vec<f64>> =
        (0..terms).map(|power| column(&|t| (t as f64).powi(power as i32))).collect();
    columns.extend((1..=lags).map(change).chain([column(&|t| x[t - 1])]));
    let (mut response, mut along) = (change(0), 0.0);
    for k in 0..columns.len() {
        let (earlier, rest) = columns.split_at_mut(k);
        for unit in earlier.iter().chain(earlier.iter()) {
            let overlap = dot(&rest[0], unit);
            add_multiple(&mut rest[0], -overlap, unit);
        }
        let size = dot(&rest[0], &rest[0]).sqrt();
        rest[0].iter_mut().for_each(|value| *value /= size);
        along = dot(&response, &rest[0]);
        add_multiple(&mut response, -along, &rest[0]);
    }
    let squares = dot(&response, &response);
    (along / (squares / (response.len() - columns.len()) as f64).sqrt(), squares)
}

#[test]
fn fixed_lags_match_least_squares_on_high_and_drifting_levels() {
    for (n, d, level, drift) in
        [(13, 0.0, 0.0, 0.0), (300, 1.0, 1e6, 0.0), (50_000, 1.0, 1e4, 5.0), (5000, 2.0, 0.0, 0.0)]
    {
        let x: Vec<f64> = integrated(n, d, 1)
            .iter()
            .zip(0..)
            .map(|(x, t)| x + level + drift * f64::from(t))
            .collect();
        for (terms, deterministic) in TERMS.into_iter().enumerate() {
            for lags in [0, 1, 4] {
                let ours = Adf::new()
                    .deterministic(deterministic)
                    .lags(lags)
                    .test(&x)
                    .unwrap()
                    .statistic();
                let exact = naive(&x, terms, lags, lags + 1).0;
                assert!(
                    (ours - exact).abs() < 1e-8 * (1.0 + exact.abs()),
                    "{n} {terms} {lags}: {ours} {exact}"
                );
            }
        }
    }
}

#[test]
fn each_criterion_picks_the_order_that_separate_regressions_pick() {
    let mut picks = Vec::new();
    for seed in 0..12 {
        let x = integrated(400, 0.5 + 0.1 * seed as f64, seed);
        for (terms, deterministic) in TERMS.into_iter().enumerate() {
            for (choice, penalty) in [(LagChoice::Aic, 2.0), (LagChoice::Bic, 391_f64.ln())] {
                let criterion = |lags: &usize| {
                    391.0 * naive(&x, terms, *lags, 9).1.ln() + penalty * *lags as f64
                };
                let best = (0..=8).min_by(|a, b| criterion(a).total_cmp(&criterion(b))).unwrap();
                let result = Adf::new()
                    .deterministic(deterministic)
                    .lags(choice)
                    .max_lags(8)
                    .test(&x)
                    .unwrap();
                assert_eq!(result.lags(), Some(best));
                assert!((result.statistic() - naive(&x, terms, best, best + 1).0).abs() < 1e-9);
                picks.push(best);
            }
        }
    }
    assert!(picks.contains(&0) && picks.iter().any(|&lags| lags > 3));
}

#[test]
fn the_smallest_d_passes_and_a_little_less_does_not_at_any_level() {
    let walk = integrated(3000, 1.0, 2);
    let fit = SmallestD::new().fit(&walk).unwrap();
    let p_value = |d: f64| {
        Adf::new()
            .test(&FracDiff::new(d).unwrap().mean(walk[0]).apply(&walk).unwrap())
            .unwrap()
            .p_value()
    };
    assert!(fit.d() > 0.0 && p_value(fit.d()) < 0.05 && p_value(fit.d() - 0.001) >= 0.05);
    assert_eq!(fit.test().p_value(), p_value(fit.d()));
    let prices: Vec<f64> = walk.iter().map(|value| 5000.0 + 3.0 * value).collect();
    assert_eq!(SmallestD::new().fit(&prices).unwrap().d(), fit.d());

    assert_eq!(SmallestD::new().fit(&integrated(500, 0.0, 2)).unwrap().d(), 0.0);
    assert_eq!(SmallestD::new().d_range(0.9, 1.0).fit(&walk).unwrap().warnings().len(), 1);
}

#[test]
fn the_search_fails_loudly_on_twice_summed_noise() {
    let x = integrated(100, 2.0, 3);
    let error = SmallestD::new().fit(&x).unwrap_err();
    assert!(
        matches!(error, Error::NoOrderPasses { .. })
            && error.to_string().contains("raise the upper limit")
    );
    assert!(SmallestD::new().d_range(0.0, 2.0).fit(&x).unwrap().d() > 1.0);

    let columns = [integrated(100, 0.0, 4), x];
    let matrix = Array2::from_shape_fn((100, 2), |(t, k)| columns[k][t]);
    let failure = SmallestD::new().fit_columns(matrix.view()).unwrap_err();
    assert!(matches!(failure, Error::Column { column: 1, cause, .. } if *cause == error));
}

#[test]
fn five_long_walks_are_searched_with_the_lags_asked_for() {
    let walks: Vec<Vec<f64>> = (0..5).map(|seed| integrated(230_000, 1.0, seed)).collect();
    let matrix = Array2::from_shape_fn((230_000, 5), |(t, k)| walks[k][t]);
    let settings = SmallestD::new().adf(Adf::new().lags(1));
    for (fit, walk) in settings.fit_columns(matrix.view()).unwrap().iter().zip(&walks) {
        assert_eq!((fit.test().lags(), fit), (Some(1), &settings.fit(walk).unwrap()));
    }
}
