//! What must not change a result: units, level, repetition, threads and batching.

use crate::{ESTIMATORS, TESTS, integrated};
use longmem_est::{
    Bandwidth, Dfa, Error, Gph, LocalWhittle, Rolling, Selection, SeriesKind, Taper, TwoStepElw,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::ops::ControlFlow;

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn units_sign_and_level_do_not_matter(
        n in 70..600_usize, d in -0.3..1.4, seed: u64, power in -300..300, level in -1e3..1e3, negate: bool,
    ) {
        let x = integrated(n, d, seed);
        let factor = 10_f64.powi(power) * if negate { -1.0 } else { 1.0 };
        let moved: Vec<f64> = x.iter().map(|value| factor * (value + level)).collect();
        for (name, estimate) in ESTIMATORS {
            let (plain, moved) = (estimate(&x).unwrap(), estimate(&moved).unwrap());
            prop_assert!((plain.d() - moved.d()).abs() < 1e-6 && (plain.se() - moved.se()).abs() < 1e-6, "{name}");
        }
        for (name, test) in TESTS {
            let (plain, moved) = (test(&x).unwrap(), test(&moved).unwrap());
            prop_assert!((plain.statistic() / moved.statistic() - 1.0).abs() < 1e-7, "{name}");
            prop_assert_eq!(plain.lags(), moved.lags());
        }
    }
}

#[test]
fn a_polynomial_trend_is_removed_exactly() {
    let x = integrated(700, 0.6, 5);
    let bent: Vec<f64> =
        x.iter().zip(0..).map(|(x, t)| x + 0.3 * f64::from(t) - 1e-3 * f64::from(t * t)).collect();
    let estimators: [crate::Estimator; 3] = [
        |x| Gph::new().trend(2).fit(x),
        |x| LocalWhittle::new().trend(2).fit(x),
        |x| TwoStepElw::new().trend(2).fit(x),
    ];
    for estimate in estimators {
        assert!((estimate(&x).unwrap().d() - estimate(&bent).unwrap().d()).abs() < 1e-6);
    }
}

#[test]
fn twenty_fits_give_the_same_bits_on_any_number_of_threads() {
    let x = integrated(300, 0.3, 6);
    let pools =
        [1, 3].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    for (name, estimate) in ESTIMATORS {
        let first = estimate(&x);
        assert!((0..20).all(|round| pools[round % 2].install(|| estimate(&x)) == first), "{name}");
    }
    let reseeded = |seed| {
        Dfa::new(SeriesKind::Increments)
            .monte_carlo(longmem_est::MonteCarlo::new(50, seed))
            .fit(&x)
            .unwrap()
    };
    assert!(reseeded(1).d() == reseeded(2).d() && reseeded(1).se() != reseeded(2).se());
}

#[test]
fn a_range_of_bandwidths_equals_separate_fits() {
    let (x, bandwidths) = (integrated(801, 0.7, 7), [400, 16, 17, 100]);
    let (whittle, exact) = (
        LocalWhittle::new().taper(Taper::Cosine),
        TwoStepElw::new().selection(Selection::Downhill),
    );
    for (i, m) in bandwidths.into_iter().enumerate() {
        assert_eq!(
            Gph::new().trim(2).across_bandwidths(&x, bandwidths).unwrap()[i],
            Gph::new().trim(2).bandwidth(m).fit(&x).unwrap()
        );
        assert_eq!(
            whittle.across_bandwidths(&x, bandwidths).unwrap()[i],
            whittle.bandwidth(m).fit(&x).unwrap()
        );
        assert_eq!(
            exact.across_bandwidths(&x, bandwidths).unwrap()[i],
            exact.bandwidth(m).fit(&x).unwrap()
        );
    }
    assert_eq!(
        [(1024, 0.6), (1000, 0.65), (100, 0.5)]
            .map(|(n, power)| Bandwidth::Power(power).count(n).unwrap()),
        [64, 89, 10]
    );
}

#[test]
fn rolling_windows_equal_separate_fits_and_survive_a_flat_stretch() {
    let mut x = integrated(1000, 0.3, 8);
    x[300..420].fill(1.0);
    let fit = |part: &[f64]| TwoStepElw::new().fit(part);
    let windows = Rolling::new(100).step(15).apply(&x, fit).unwrap();
    assert_eq!((windows.len(), windows[60].rows()), (61, 900..1000));
    assert!(windows.iter().all(|window| window.result().cloned() == fit(&x[window.rows()])));
    assert_eq!(windows.iter().filter(|window| window.result().is_err()).count(), 2);

    assert!(Rolling::new(100).apply(&x, |part| Gph::new().bandwidth(60).fit(part)).is_err());
    let cancelled = Rolling::new(100).progress(|_, _| ControlFlow::Break(()));
    assert_eq!(cancelled.apply(&x, fit), Err(Error::Cancelled));
}
