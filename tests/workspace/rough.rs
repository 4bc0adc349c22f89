//! The linear-time likelihood of the fOU process and of fGn, against dense algebra.

use crate::cases::{number, numbers, reference};
use fou::FouMl;
use fts_core::gls::coefficients;
use fts_core::rough::{Quadrature, Series};
use std::path::Path;

/// The second column of a file.
fn column(path: &Path) -> Vec<f64> {
    let text = std::fs::read_to_string(path).unwrap();
    text.lines().skip(1).map(|line| line.split(',').nth(1).unwrap().parse().unwrap()).collect()
}

#[test]
fn likelihoods_at_the_edges_of_the_parameters_agree_to_eight_digits() {
    let nile = column(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../data/nile_minima.csv"));
    let cases = reference("fou_ml_fixed");
    assert_eq!(cases.as_array().unwrap().len(), 12);
    for case in cases.as_array().unwrap() {
        let [hurst, a, noise] = ["H", "a", "tau"].map(|key| number(&case[key]));
        let is_gap =
            |row: usize| case["gaps"] == true && (row % 11 == 3 || (100..120).contains(&row));
        let x: Vec<f64> =
            (0..300).map(|row| if is_gap(row) { f64::NAN } else { nile[row] - 1100.0 }).collect();
        let n = (0..300).filter(|&row| !is_gap(row)).count() as f64;
        let quadrature = Quadrature::new(300);
        let law = if a == 0.0 { quadrature.fgn(hurst) } else { quadrature.fou(hurst, a) };
        let law = law.with_noise(noise);
        let gls = law.regress(&Series::new(&x)).unwrap();
        for (key, found, tolerance) in [
            ("loglik", gls.loglik(), 1e-8),
            ("restricted", gls.restricted_loglik(0), 1e-8),
            ("mean", 1100.0 + coefficients(gls.factor())[0], 1e-7),
            ("sigma", (gls.sum_of_squares() / n).sqrt(), 1e-7),
        ] {
            assert!(
                (found / number(&case[key]) - 1.0).abs() < tolerance,
                "{key} is {found} in {case}"
            );
        }
        // The filter for gaps must also hold where there are none. Near a unit root it finds the
        // error of a constant by subtraction, so its mean is judged in standard errors.
        let filtered = law.regress(&Series::WithGaps([vec![1.0; 300], x])).unwrap();
        let se = number(&case["sigma"]) / gls.factor()[[0, 0]].abs();
        assert!((filtered.loglik() / number(&case["loglik"]) - 1.0).abs() < 1e-8, "{case}");
        let gap = coefficients(filtered.factor())[0] - coefficients(gls.factor())[0];
        assert!(gap.abs() < 1e-8 * se, "{gap} in {case}");
    }
}

#[test]
#[ignore = "needs spx_rv5.csv, in the folder named by FTS_DATA"]
fn the_realised_variance_of_the_sp500_is_rough() {
    let variances = column(&Path::new(&std::env::var("FTS_DATA").unwrap()).join("spx_rv5.csv"));
    let x: Vec<f64> = variances.iter().map(|variance| variance.ln()).collect();
    for case in reference("fou_ml_volatility").as_array().unwrap() {
        let fit = FouMl::new(1.0 / 252.0).noise(case.get("noise_test").is_some()).fit(&x).unwrap();
        let near = |found: f64, expected: f64, tolerance: f64| {
            assert!((found - expected).abs() <= tolerance, "{found} against {expected}\n{fit}");
        };
        near(fit.loglik(), number(&case["loglik"]), 1e-5);
        near(fit.hurst(), number(&case["hurst"]), 1e-3);
        near(fit.mean(), number(&case["mean"]), 1e-3);
        let ends = [fit.hurst_interval(), fit.kappa_interval()]
            .map(Option::unwrap)
            .map(|it| [it.lower(), it.upper()]);
        let flat = [&[fit.kappa(), fit.noise_variance()], ends.as_flattened()].concat();
        let expected = [
            &case["kappa"],
            &case["noise_variance"],
            &case["intervals"]["hurst"],
            &case["intervals"]["kappa"],
        ];
        for (found, expected) in flat.into_iter().zip(expected.into_iter().flat_map(numbers)) {
            near(found, expected, 0.02 * expected);
        }
        assert!(fit.maxima()[1].hurst > 0.9 && fit.warnings()[0].code() == "no-reversion");
        fit.noise_test()
            .into_iter()
            .for_each(|test| near(test.p_value, number(&case["noise_test"]["p_value"]), 1e-3));
        let forecast = fit.forecast(22).unwrap();
        for (at, step) in [0, 4, 21].into_iter().enumerate() {
            near(forecast.mean()[step], numbers(&case["forecast"]["mean"])[at], 1e-3);
            near(forecast.se()[step], numbers(&case["forecast"]["se"])[at], 1e-3);
        }
    }
}
