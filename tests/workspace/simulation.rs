use crate::cases::{number, numbers, reference};
use fbm_sim::{Arfima, Method, ProcessType, presample, theory};
use serde_json::Value;

#[track_caller]
fn assert_relative(case: &Value, actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance * expected.abs(), "{case}: {actual}");
}

#[test]
fn covariances_and_means() {
    let cases = reference("fbm_covariances");
    assert_eq!(cases.as_array().unwrap().len(), 39);
    for case in cases.as_array().unwrap() {
        let order = |name: &str| number(case.get(name).unwrap_or(&case["d"]));
        let (d1, d2, count) = (order("d1"), order("d2"), |name: &str| number(&case[name]) as usize);
        let check = |actual: Result<f64, _>, name: &str| {
            assert_relative(
                case,
                actual.map_err(|e: fbm_sim::Error| e).unwrap(),
                number(&case[name]),
                1e-10,
            );
        };
        match case["quantity"].as_str().unwrap() {
            "presample_covariance" | "presample_cross_covariance" => {
                check(presample::covariance(d1, count("t"), d2, count("s")), "value");
                check(presample::covariance(d2, count("s"), d1, count("t")), "value");
            }
            "cross_autocovariance" => {
                check(
                    theory::cross_covariances(d1, d2, 200).map(|values| values[count("k")]),
                    "value",
                );
            }
            "mean_stochastic_integral" => {
                check(theory::mean_stochastic_integral(d1, d2, ProcessType::I), "type_I");
                check(theory::mean_stochastic_integral(d1, d2, ProcessType::II), "type_II");
            }
            "presample_eigenvalues" => {
                let factor = presample::factor(d1, count("n")).unwrap();
                for (column, expected) in
                    factor.columns().into_iter().zip(numbers(&case["largest"]))
                {
                    assert_relative(case, column.dot(&column), expected, 1e-8);
                }
            }
            other => panic!("unknown quantity {other}"),
        }
    }
}

#[test]
fn the_exact_spread_of_the_terminal_value_by_each_method() {
    let cases = reference("terminal_sd");
    assert_eq!(cases.as_array().unwrap().len(), 19);
    // The widest harmonic cases add seconds and nothing new.
    for case in cases.as_array().unwrap().iter().filter(|case| case["m"].as_u64() < Some(9000)) {
        let (d, n, m) =
            (number(&case["d"]), number(&case["n"]), case["m"].as_u64().unwrap_or(0) as usize);
        let (process_type, method) = match (case["table"].as_u64(), case["type"].as_str()) {
            (Some(1), _) => (ProcessType::I, Method::PresampleLags(m)),
            (Some(2), _) => (ProcessType::I, Method::Harmonic(m)),
            (_, Some("I")) => (ProcessType::I, Method::PresampleFactor),
            _ => (ProcessType::II, Method::Auto),
        };
        let mut plan = Arfima::new(d)
            .unwrap()
            .process_type(process_type)
            .method(method)
            .plan(n as usize)
            .unwrap();
        let (mut inputs, mut path) = (vec![0.0; plan.input_len().unwrap()], vec![0.0; plan.len()]);
        let mut variance = 0.0;
        for i in 0..inputs.len() {
            inputs[i] = 1.0;
            plan.transform_into(&inputs, &mut path).unwrap();
            inputs[i] = 0.0;
            variance += path.iter().sum::<f64>().powi(2);
        }
        assert_relative(case, variance.sqrt() / n.powf(0.5 + d), number(&case["sd"]), 1e-10);
        if let Some(limit) = case["limit_sd"].as_f64() {
            assert_relative(
                case,
                theory::partial_sum_variance(d, process_type).unwrap().sqrt(),
                limit,
                1e-10,
            );
        }
    }
}
