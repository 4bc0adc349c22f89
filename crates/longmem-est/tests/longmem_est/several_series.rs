//! Nielsen and Shimotsu's procedures on more than two series.

use fbm_sim::VectorArfima;
use longmem_est::ndarray::{Array2, ArrayView2, ShapeBuilder, array};
use longmem_est::{CointegrationRank, EqualD, MonteCarlo};

const N: usize = 3000;

fn columns(path: &[f64]) -> ArrayView2<'_, f64> {
    ArrayView2::from_shape((N, path.len() / N).f(), path).unwrap()
}

#[test]
fn the_rank_of_four_series_is_found_in_any_units() {
    let orders = [1.0, 1.0, 1.0, 1.0];
    for rank in 0..4 {
        let mut orders = orders;
        orders[4 - rank..].fill(0.3);
        // Each series of low order is added to the first trend.
        let mixing =
            Array2::from_shape_fn((4, 4), |(k, j)| f64::from(k == j || (k == 0 && j >= 4 - rank)));
        let units = array![1e-200, 1.0, -5.0, 1e200];
        let found = |path: &[f64]| {
            let fit =
                CointegrationRank::new().fit((columns(path).dot(&mixing) * &units).view()).unwrap();
            let losses = fit.losses();
            assert!(
                losses.iter().all(|loss| *loss >= losses[fit.rank()])
                    && fit.long_run().g().is_none()
            );
            f64::from(fit.rank() == rank)
        };
        let plan = VectorArfima::new(&orders).unwrap().plan(N).unwrap();
        assert!(
            plan.distribution(&MonteCarlo::new(40, 1), found).unwrap().mean().value() >= 0.9,
            "rank {rank}"
        );
    }
}

#[test]
fn three_equal_orders_give_a_chi_squared_and_unequal_ones_reject() {
    let covariance = array![[1.0, 0.6, 0.0], [0.6, 1.0, -0.3], [0.0, -0.3, 1.0]];
    let plan = |d: [f64; 3]| {
        VectorArfima::new(&d).unwrap().covariance(covariance.clone()).plan(N).unwrap()
    };
    let rejects = |settings: EqualD| {
        move |path: &[f64]| f64::from(settings.test(columns(path)).unwrap().p_value() < 0.05)
    };
    let size = plan([0.9; 3])
        .distribution(&MonteCarlo::new(600, 2), rejects(EqualD::new()))
        .unwrap()
        .mean();
    assert!(size.value() < 0.05 + 4.0 * (0.05_f64 * 0.95 / 600.0).sqrt(), "{size}");

    // Without the ridge the mean is 2, times the finite-sample inflation m / sum(v^2) of each variance.
    let statistic =
        |path: &[f64]| EqualD::new().ridge(1e-6).test(columns(path)).unwrap().statistic();
    let mean = plan([0.9; 3]).distribution(&MonteCarlo::new(600, 3), statistic).unwrap().mean();
    let logs: Vec<f64> = (1..=182).map(|j| f64::from(j).ln()).collect();
    let spread = fbm_sim::Distribution::new(logs).unwrap().variance().value();
    assert!((mean.value() - 2.0 / spread).abs() < 4.0 * mean.se().unwrap(), "{mean}");

    let power = plan([0.9, 0.9, 1.2])
        .distribution(&MonteCarlo::new(50, 4), rejects(EqualD::new()))
        .unwrap();
    assert!(power.mean().value() > 0.9);
}

#[test]
fn identical_series_have_equal_orders_and_full_rank() {
    let x = crate::integrated(N, 1.0, 5);
    let path = [x.clone(), x].concat();
    assert_eq!(EqualD::new().test(columns(&path)).unwrap().p_value(), 1.0);
    assert_eq!(CointegrationRank::new().fit(columns(&path)).unwrap().rank(), 1);
}

#[test]
fn correlated_walks_pass_the_threshold_but_are_not_confirmed() {
    let [walks, related] = [1.0, 0.3].map(|d| {
        let ranks = (0..100).map(|seed| {
            let (common, own) =
                (crate::integrated(1000, 1.0, seed), crate::integrated(1000, d, seed + 100));
            let x = Array2::from_shape_fn((1000, 2), |(t, k)| {
                if k == 0 { common[t] } else { 1e6 * (0.9 * common[t] + 0.4 * own[t]) }
            });
            let fit = longmem_est::CointegrationRank::new().fit(x.view()).unwrap();
            let is_warned =
                fit.warnings().iter().any(|warning| warning.code() == "unconfirmed-rank");
            assert!(fit.rank() == 1 && is_warned == (fit.confirmed_rank() == 0));
            fit.confirmed_rank()
        });
        ranks.sum::<usize>()
    });
    assert!(walks <= 6 && related >= 97, "{walks} {related}");
}
