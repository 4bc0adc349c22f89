//! The mean, the order, persistence, the variance ratio, MFDFA and DCCA: size, power and identities.

use crate::integrated;
use crate::monte_carlo::{assert_share, noise};
use fbm_sim::{Arfima, ProcessType};
use longmem_est::ndarray::Array2;
use longmem_est::{
    Autocorrelations, Dcca, FgnWhittle, Kpss, MeanTest, ModifiedRescaledRange, MonteCarlo,
    Multifractal, OrderTest, Persistence, SeriesKind, VarianceRatio,
};

const KIND: SeriesKind = SeriesKind::Increments;

#[test]
fn the_intervals_of_the_mean_and_the_slope_cover_where_the_naive_ones_do_not() {
    for (d, trend, truth, naive) in [
        (0.0, false, 10.0, 0.95),
        (0.2, false, 10.0, 0.5),
        (0.3, true, 0.0, 0.5),
        (1.0, true, 0.0, 0.1),
    ] {
        let outcome = |x: &[f64]| {
            let result = MeanTest::new().trend(trend).null(truth).test(x).unwrap();
            let covers = result.interval().unwrap().contains(truth);
            assert_eq!(covers, result.p_value().unwrap() >= 0.05);
            [covers, result.naive_interval().contains(truth)].map(f64::from)
        };
        let [ours, textbook] =
            noise(d, 250).distributions(&MonteCarlo::new(800, 1), outcome).unwrap();
        assert_share(&ours, 0.94, 0.96, &format!("d = {d}"));
        assert_share(&textbook, 0.0, naive, &format!("naive, d = {d}"));
    }
}

#[test]
fn a_slope_is_covered_across_gaps() {
    let rows = Vec::from_iter((0..600).filter(|row| row % 10 != 3 && !(200..230).contains(row)));
    let covers = |x: &[f64]| {
        let kept = Vec::from_iter(rows.iter().map(|&row| x[row] + 0.1 * row as f64));
        f64::from(
            MeanTest::new()
                .trend(true)
                .test_at(&kept, &rows)
                .unwrap()
                .interval()
                .unwrap()
                .contains(0.1),
        )
    };
    assert_share(
        &noise(0.2, 600).distribution(&MonteCarlo::new(600, 6), covers).unwrap(),
        0.94,
        0.96,
        "slope",
    );
}

#[test]
fn a_series_of_the_other_kind_is_warned_of() {
    let (noise, walk) = (integrated(2000, 0.0, 1), integrated(2000, 1.0, 1));
    for (kind, right, wrong) in [(KIND, &noise, &walk), (SeriesKind::Path, &walk, &noise)] {
        assert!(Multifractal::new(kind).fit(right).unwrap().warnings().is_empty());
        assert_eq!(
            Multifractal::new(kind).fit(wrong).unwrap().warnings()[0].code(),
            "hurst-at-end"
        );
        assert!(
            Dcca::new(kind).fit(right, wrong).unwrap().messages()[0].starts_with("column 1: H is")
        );
    }
}

#[test]
#[ignore = "a long Monte Carlo study"]
fn slow_the_tests_of_order_and_persistence_hold_their_size() {
    for (d, ar) in [(0.0, 0.0), (0.4, 0.5), (1.0, 0.0)] {
        let outcome = |x: &[f64]| {
            [
                OrderTest::new(d).test(x).unwrap().p_value(),
                Persistence::new().test(x).unwrap().p_value(),
            ]
            .map(|p| f64::from(p < 0.05))
        };
        let plan = Arfima::new(d).unwrap().ar(&[ar]).mean(10.0).plan(400).unwrap();
        for rejected in plan.distributions(&MonteCarlo::new(600, 2), outcome).unwrap() {
            assert_share(&rejected, 0.04, 0.06, &format!("d = {d}"));
        }
    }
}

#[test]
#[ignore = "a long Monte Carlo study"]
fn slow_tests_hold_their_size_once_a_season_is_removed() {
    for (period, n) in [(12.0, 250), (365.25, 1461)] {
        let outcome = |x: &[f64]| {
            let correlations = Autocorrelations::adjusted(x, 24, 0, Some(period.into())).unwrap();
            let noise = FgnWhittle::new(KIND).season(period).fit(x).unwrap();
            let rejects = [
                correlations.ljung_box(24, 0).unwrap().p_value() < 0.05,
                Kpss::new().season(period).test(x).unwrap().p_value() < 0.05,
                ModifiedRescaledRange::new().season(period).test(x).unwrap().p_value() < 0.05,
                Persistence::new().season(period).test(x).unwrap().p_value() < 0.05,
                !noise.interval().contains(0.0),
            ];
            rejects.map(f64::from)
        };
        let rates = noise(0.0, n).distributions(&MonteCarlo::new(1000, 5), outcome).unwrap();
        for (rejected, name) in rates.iter().zip(["Ljung-Box", "KPSS", "Lo", "persistence", "fGn"])
        {
            assert_share(rejected, 0.03, 0.06, &format!("{name}, {period}"));
        }
    }
}

#[test]
fn the_variance_ratio_holds_its_size_at_any_order_and_refuses_a_copy() {
    let test = VarianceRatio::new().monte_carlo(MonteCarlo::new(99, 0));
    for d in [0.7, 1.2] {
        let rejects = |x: &[f64]| {
            let other = integrated(200, d, x[0].to_bits());
            let pair = Array2::from_shape_fn((200, 2), |(t, k)| 100.0 + [x, &other][k][t]);
            let test = test.clone().monte_carlo(MonteCarlo::new(99, x[1].to_bits()));
            f64::from(test.test(pair.view()).unwrap().rank() > 0)
        };
        let plan = Arfima::new(d).unwrap().process_type(ProcessType::II).plan(200).unwrap();
        assert_share(
            &plan.distribution(&MonteCarlo::new(300, 3), rejects).unwrap(),
            0.04,
            0.07,
            "size",
        );
    }
    let walk = integrated(200, 1.0, 1);
    let copies = Array2::from_shape_fn((200, 2), |(t, k)| walk[t] * (1 + k) as f64);
    assert!(
        test.test(copies.view())
            .unwrap_err()
            .to_string()
            .starts_with("column 1: the series is collinear")
    );
}

#[test]
fn surrogates_and_the_dcca_test_hold_their_size_under_long_memory() {
    let outcome = |x: &[f64]| {
        let surrogates = MonteCarlo::new(19, x[0].to_bits());
        let width = Multifractal::new(KIND).surrogates(surrogates).fit(x).unwrap().p_value();
        let cross =
            Dcca::new(KIND).fit(x, &integrated(x.len(), 0.3, x[0].to_bits())).unwrap().p_values()
                [4];
        [width, cross].map(|p_value| f64::from(p_value.unwrap() <= 0.05))
    };
    for rejected in noise(0.3, 600).distributions(&MonteCarlo::new(500, 4), outcome).unwrap() {
        assert_share(&rejected, 0.03, 0.06, "size");
    }
}

#[test]
fn a_binomial_cascade_has_its_known_spectrum() {
    let (share, n) = (0.75_f64, 1_usize << 14);
    let weight = |t: usize| {
        share.powi(t.count_ones() as i32) * (1.0 - share).powi(14 - t.count_ones() as i32)
    };
    let fit = Multifractal::new(KIND).q(&[-3.0, -1e-9, 0.0, 3.0]).scales(&[256, 512, 1024, 2048]);
    let h = fit.fit(&Vec::from_iter((0..n).map(weight))).unwrap().h().to_vec();
    let exact = |q: f64| (1.0 - (share.powf(q) + (1.0 - share).powf(q)).log2()) / q;
    // Detrending biases every h alike at these scales, and leaves their differences exact.
    assert!((h[0].unwrap() - h[3].unwrap() - (exact(-3.0) - exact(3.0))).abs() < 1e-6, "{h:?}");
    assert!((h[1].unwrap() - h[2].unwrap()).abs() < 1e-8);
}

#[test]
fn a_flat_stretch_leaves_only_the_positive_moments() {
    let mut x = integrated(2000, 0.0, 1);
    x[500..560].fill(0.0);
    let fit = Multifractal::new(KIND).fit(&x).unwrap();
    assert!(fit.h()[..5].iter().all(Option::is_none) && fit.h()[5..].iter().all(Option::is_some));
    assert!(fit.width().is_none() && fit.warnings()[0].code() == "flat-window");
}

#[test]
fn units_and_level_change_no_conclusion() {
    let x = integrated(500, 0.3, 7);
    let numbers = |x: &[f64]| {
        let reversed = Vec::from_iter(x.iter().rev().copied());
        [
            MeanTest::new().trend(true).test(x).unwrap().p_value().unwrap(),
            OrderTest::new(0.6).test(x).unwrap().statistic(),
            Persistence::new().test(x).unwrap().statistic(),
            Multifractal::new(KIND).fit(x).unwrap().width().unwrap(),
            Dcca::new(SeriesKind::Path).fit(x, &reversed).unwrap().rho()[3],
        ]
    };
    for factor in [1e-200, -3.0, 1e200] {
        let moved = numbers(&Vec::from_iter(x.iter().map(|value| factor * (value + 1e3))));
        assert!(moved.iter().zip(numbers(&x)).all(|(a, b)| (a - b).abs() < 1e-6), "{factor}");
    }
}
