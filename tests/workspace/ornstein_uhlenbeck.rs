//! `fou` against high-precision evaluations of Tanaka's formulas.

use crate::cases::{number, numbers, reference};
use fou::{Complex64, Distribution, Estimator, UnitRootTest, joint_mgf};
use serde_json::Value;

fn each(name: &str, count: usize, check: impl Fn(&Value)) {
    let cases = reference(name);
    assert_eq!(cases.as_array().unwrap().len(), count);
    cases.as_array().unwrap().iter().for_each(check);
}

fn estimator(case: &Value) -> Estimator {
    let all = [Estimator::Mle, Estimator::Mce, Estimator::Ols1, Estimator::Ols2, Estimator::Ols3];
    all[["mle", "mce", "ols1", "ols2", "ols3"]
        .iter()
        .position(|name| case["estimator"] == *name)
        .unwrap()]
}

fn law(estimator: Estimator, case: &Value) -> Distribution {
    Distribution::new(estimator, number(&case["H"]), number(&case["alpha"]), number(&case["M"]))
        .unwrap()
}

#[track_caller]
fn assert_relative(case: &Value, key: &str, actual: f64, tolerance: f64) {
    let expected = number(&case[key]);
    assert!(
        (actual - expected).abs() <= tolerance * expected.abs(),
        "{key} is {actual:e} in {case}"
    );
}

#[test]
fn the_joint_mgf_matches_with_its_phase() {
    each("fou_mgf", 22, |case| {
        let complex = |key: &str| Complex64::new(numbers(&case[key])[0], numbers(&case[key])[1]);
        let [hurst, alpha, span] = ["H", "alpha", "M"].map(|key| number(&case[key]));
        let log = joint_mgf(hurst, alpha, span, [complex("theta1"), complex("theta2")]).unwrap();
        assert!((log - complex("log_value")).norm() < 1e-11, "{log} in {case}");
    });
}

#[test]
fn both_tails_the_density_and_the_quantiles_match() {
    each("fou_cdf_pdf", 110, |case| {
        let (law, x) = (law(estimator(case), case), number(&case["x"]));
        assert_relative(case, "cdf", law.cdf(x).unwrap(), 1e-9);
        assert_relative(case, "sf", law.sf(x).unwrap(), 1e-9);
        assert_relative(case, "pdf", law.pdf(x).unwrap(), 1e-9);
    });
    each("fou_quantiles", 70, |case| {
        assert_relative(
            case,
            "value",
            law(estimator(case), case).quantile(number(&case["p"])).unwrap(),
            1e-9,
        );
    });
}

#[test]
fn moments_and_powers_match() {
    each("fou_moments", 11, |case| {
        for (name, estimator) in [("mle", Estimator::Mle), ("mce", Estimator::Mce)] {
            let moments = law(estimator, case).moments().unwrap();
            assert_relative(case, &format!("mean_{name}"), moments.mean, 1e-9);
            assert_relative(case, &format!("var_{name}"), moments.variance, 1e-8);
        }
    });
    each("fou_power", 16, |case| {
        let (test, level) = (
            UnitRootTest::new(estimator(case), number(&case["H"]), 1.0).unwrap(),
            number(&case["level"]),
        );
        assert_relative(case, "critical_value_M1", test.critical_value(level).unwrap(), 1e-9);
        assert_relative(
            case,
            "value",
            test.power(number(&case["alpha_times_M"]), level).unwrap(),
            1e-9,
        );
    });
}

#[test]
fn the_least_squares_laws_match() {
    each("fou_ols_cdf", 10, |case| {
        let cdf = law(estimator(case), case).cdf(number(&case["x"])).unwrap();
        assert!((cdf - number(&case["cdf"])).abs() < 1e-5, "{cdf} in {case}");
    });
}
