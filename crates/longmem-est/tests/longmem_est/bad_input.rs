//! Bad input gets an error that names the cause; odd input gets that or a finite answer.

use crate::{ESTIMATORS, TESTS, integrated};
use longmem_est::ndarray::Array2;
use longmem_est::{
    Adf, Autocorrelations, Bandwidth, Deterministic, Dfa, EqualD, Error, ExactLocalWhittle, Gph,
    Kpss, LocalWhittle, Mean, MonteCarlo, PValues, Qu, Rolling, SeriesKind, SmallestD, TwoStepElw,
    Warning,
};

#[track_caller]
fn assert_names<T>(result: Result<T, Error>, cause: &str) {
    let message = result.map(drop).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn unusable_series() {
    let mut holed = integrated(100, 0.3, 1);
    holed[41] = f64::NAN;
    for (x, cause) in [
        (&[][..], "has 0 values"),
        (&[1.0, 2.0], "has 2 values"),
        (&[0.1; 100], "constant"),
        (&holed, "NaN at index 41"),
    ] {
        ESTIMATORS.iter().for_each(|(_, estimate)| assert_names(estimate(x), cause));
        TESTS.iter().for_each(|(_, test)| assert_names(test(x), cause));
        assert_names(SmallestD::new().fit(x), cause);
    }
    let line: Vec<f64> = (0..100).map(|t| 0.1 * f64::from(t)).collect();
    assert_names(TwoStepElw::new().trend(1).fit(&line), "polynomial of degree 1");
    assert_names(Adf::new().test(&line), "collinear");
    let alternating: Vec<f64> = (0..100).map(|t| f64::from(t % 2)).collect();
    assert_names(Gph::new().fit(&alternating), "periodic");
    assert_names(TwoStepElw::new().fit(&alternating), "periodic");
}

#[test]
fn odd_series_give_an_error_or_finite_numbers() {
    let shapes: [fn(usize, usize) -> f64; 8] = [
        |t, _| f64::from(t == 0),
        |t, n| f64::from(t == n - 1),
        |t, n| f64::from(t > n / 2),
        |t, _| t as f64,
        |t, _| (t % 3) as f64,
        |t, _| 1.5_f64.powi(t as i32),
        |t, _| f64::MAX * (t as f64).powf(1.5).sin(),
        |t, _| 5e-324 * (t * t % 7) as f64,
    ];
    for n in [10, 11, 12, 16, 33, 64, 65, 300] {
        for (shape, value) in shapes.iter().enumerate() {
            let x: Vec<f64> = (0..n).map(|t| value(t, n)).collect();
            for (name, fit) in
                ESTIMATORS.iter().filter_map(|(name, estimate)| Some((name, estimate(&x).ok()?)))
            {
                let numbers = [fit.d(), fit.se(), fit.interval().lower(), fit.interval().upper()];
                assert!(
                    numbers.iter().all(|number| number.is_finite()),
                    "{name} {n} {shape}: {fit}"
                );
            }
            for (name, result) in
                TESTS.iter().filter_map(|(name, test)| Some((name, test(&x).ok()?)))
            {
                assert!(
                    result.statistic().is_finite() && (0.0..=1.0).contains(&result.p_value()),
                    "{name} {n} {shape}"
                );
            }
        }
    }
}

#[test]
fn settings_out_of_range() {
    let x = integrated(100, 0.3, 1);
    assert_names(Gph::new().bandwidth(51).fit(&x), "`bandwidth` is 51, but must be from 3 to 50");
    assert_names(Gph::new().trim(usize::MAX).fit(&x), "`trim`");
    assert_names(Gph::new().bandwidth(Bandwidth::Power(f64::NAN)).fit(&x), "power");
    assert_names(Gph::new().across_bandwidths(&x, 0..0), "`bandwidths`");
    assert_names(LocalWhittle::new().d_range(1.0, 1.0).fit(&x), "d_range");
    assert_names(TwoStepElw::new().trend(11).fit(&x), "`trend`");
    assert_names(TwoStepElw::new().objective(&x, &[2.3]), "from -1 to 2.2");
    assert_names(ExactLocalWhittle::new().mean(Mean::Known(f64::NAN)).fit(&x), "`mean`");
    assert_names(Dfa::new(SeriesKind::Path).scales(&[8, 8, 16]).fit(&x), "distinct scales");
    assert_names(Dfa::new(SeriesKind::Path).scales(&[8, 16, 100]).fit(&x), "a scale");
    assert_names(
        Dfa::new(SeriesKind::Path).monte_carlo(MonteCarlo::new(5, 0)).fit(&x),
        "`replications`",
    );
    assert_names(Adf::new().max_lags(49).test(&x), "from 0 to 48");
    assert_names(Adf::new().lags(2).max_lags(4).test(&x), "fixed lags");
    assert_names(Kpss::new().lags(100).test(&x), "`lags`");
    assert_names(
        Kpss::new().deterministic(Deterministic::None).p_values(PValues::Tabulated).test(&x),
        "constant",
    );
    assert_names(Qu::new().epsilon(0.5).test(&x), "`epsilon`");
    assert_names(Autocorrelations::new(&x, 5).unwrap().ljung_box(5, 5), "`fitted`");
    assert_names(SmallestD::new().tolerance(0.0).fit(&x), "`tolerance`");
    assert_names(Rolling::new(101).apply(&x, |_| Ok(())), "`window`");
    assert_names(EqualD::new().test(Array2::zeros((100, 1)).view()), "number of series");
    assert_names(
        EqualD::new().test(Array2::from_shape_fn((100, 2), |(t, k)| x[t * (1 - k)]).view()),
        "column 1",
    );
}

#[test]
fn an_estimate_at_the_edge_or_outside_its_theory_is_flagged() {
    let walk = integrated(2000, 1.0, 2);
    let cramped = TwoStepElw::new().d_range(-0.2, 0.45).fit(&walk).unwrap();
    assert!(cramped.d() == 0.45 && matches!(cramped.warnings(), [Warning::Boundary { .. }]));
    assert!(matches!(
        LocalWhittle::new().fit(&walk).unwrap().warnings(),
        [Warning::OutsideTheory { .. }]
    ));
}

#[test]
fn doubtful_data_are_warned_of() {
    let doubts = |warnings: &[Warning]| {
        warnings.iter().any(|w| matches!(w, Warning::DoubtfulAssumption { .. }))
    };
    let (mut x, walk) = (integrated(1000, 0.3, 3), integrated(1000, 1.0, 3));
    let pair = Array2::from_shape_fn((1000, 2), |(t, k)| [&x, &walk][k][t]);
    assert!(doubts(longmem_est::CointegrationRank::new().fit(pair.view()).unwrap().warnings()));
    assert!(doubts(longmem_est::ModifiedRescaledRange::new().test(&walk).unwrap().warnings()));
    assert!(doubts(Dfa::new(SeriesKind::Path).fit(&integrated(1000, 0.0, 3)).unwrap().warnings()));
    assert!(!doubts(TwoStepElw::new().fit(&x).unwrap().warnings()));
    x[999] += 20.0;
    assert!(doubts(TwoStepElw::new().fit(&x).unwrap().warnings()));
}

#[test]
fn a_level_near_the_limit_of_precision_changes_no_test() {
    let high: Vec<f64> = integrated(1000, 0.0, 4).iter().map(|value| value + 1e14).collect();
    let low: Vec<f64> = high.iter().map(|value| value - 1e14).collect();
    let statistic = |x| Kpss::new().test(x).unwrap().statistic();
    assert!((statistic(&high) - statistic(&low)).abs() < 1e-10);
}
