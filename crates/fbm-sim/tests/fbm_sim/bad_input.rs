//! Bad input gets an error that names the cause.

use fbm_sim::ndarray::{Array2, array};
use fbm_sim::{
    Arfima, Distribution, Error, Fbm, Fgn, Functional, Method, MonteCarlo, ProcessType, Shocks,
    VectorArfima, presample, theory,
};

#[track_caller]
fn assert_names<T: std::fmt::Debug>(result: Result<T, impl std::fmt::Display>, cause: &str) {
    let message = result.map(drop).map_err(|error| error.to_string()).unwrap_err();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn settings_out_of_range() {
    let (arfima, fbm) = (|| Arfima::new(0.3).unwrap(), Fbm::new(0.7).unwrap());
    for hurst in [0.0, 1.0, f64::NAN] {
        assert_names(Fgn::new(hurst), "`hurst`");
    }
    assert_names(Arfima::new(f64::INFINITY), "`d`");
    assert_names(arfima().plan(0), "`n`");
    assert_names(arfima().plan(usize::MAX), "`n`");
    assert_names(fbm.plan(usize::MAX), "`n`");
    assert_names(arfima().sigma(0.0).plan(9), "`sigma`");
    assert_names(arfima().ma(&[0.1, f64::NAN]).plan(9), "`ma` holds NaN at index 1");
    assert_names(arfima().ar(&[0.5, 0.5]).plan(9), "inverse root");
    assert_names(arfima().shocks(Shocks::StudentT(2.0)).plan(9), "above 2");
    assert_names(arfima().method(Method::Harmonic(8)).plan(9), "`frequencies`");
    assert_names(arfima().method(Method::PresampleLags(usize::MAX)).plan(9), "`lags`");
    assert_names(arfima().method(Method::Cholesky).plan(1_000_000), "100000");
    assert_names(
        Arfima::new(0.7).unwrap().method(Method::Aggregation(9)).plan(9),
        "fractional part",
    );
    assert_names(Arfima::new(0.7).unwrap().autocovariances(9), "stationary");
    assert_names(fbm.span(-1.0).plan(9), "`span`");
    assert_names(fbm.plan_at(&[0.0, 2.0, 2.0]), "index 2");
    assert_names(fbm.plan_at(&[0.0]), "positive times");
    assert_names(fbm.plan_at(&(0..6000).map(f64::from).collect::<Vec<_>>()), "5000");
    assert_names(theory::mean_stochastic_integral(-0.3, 0.2, ProcessType::I), "d1 + d2");
    assert_names(presample::factor(0.5, 9), "`d`");
    assert_names(presample::interpolated_factor(0.4, 9, 10), "`order`");
    assert_names(Functional::cointegrating_t(0.0, 0.4, 1.0).plan(9), "`correlation`");
}

#[test]
fn no_option_is_silently_ignored() {
    let (arfima, fbm) = (|| Arfima::new(0.3).unwrap(), Fbm::new(0.7).unwrap());
    assert_names(arfima().method(Method::MovingAverage).plan(9), "type I");
    assert_names(
        arfima().method(Method::Circulant).process_type(ProcessType::II).plan(9),
        "type II",
    );
    assert_names(
        arfima().method(Method::Circulant).shocks(Shocks::StudentT(5.0)).plan(9),
        "not Gaussian",
    );
    assert_names(
        VectorArfima::new(&[0.1, 0.2]).unwrap().method(Method::Wavelet).plan(9),
        "different d",
    );
    assert_names(fbm.method(Method::Innovations).plan(9), "use Circulant");
    assert_names(fbm.method(Method::Circulant).plan_at(&[0.0, 1.0, 3.0]), "given times");
    assert_names(fbm.span(2.0).plan_at(&[1.0]), "span");
    assert_names(arfima().filter(&[1.0]), "ProcessType::II");
    let mut rng = fbm_sim::stream(1, 0);
    assert_names(
        arfima().shocks(Shocks::Given).plan(1).unwrap().sample(&mut rng),
        "sample_given_into",
    );
    assert_names(
        arfima().plan(1).unwrap().sample_given_into(&mut rng, &[1.0], &mut [0.0]),
        "Shocks::Given",
    );
    assert_names(arfima().plan(2).unwrap().sample_into(&mut rng, &mut [0.0]), "`out`");
}

#[test]
fn unusable_matrices() {
    let pair = || VectorArfima::new(&[0.1, 0.2]).unwrap();
    assert_names(VectorArfima::new(&[]), "number of series");
    assert_names(pair().ar(&[Array2::zeros((2, 3))]).plan(9), "2 by 3");
    assert_names(pair().mean(&[0.0]).plan(9), "`mean`");
    for covariance in [
        array![[1.0, 2.0], [2.0, 1.0]],
        array![[1.0, 0.5], [0.0, 1.0]],
        array![[-1.0, 0.0], [0.0, 1.0]],
    ] {
        assert_names(pair().covariance(covariance).plan(9), "positive definite");
    }
}

#[test]
fn overflow_and_undefined_statistics() {
    let mut explosive =
        Arfima::new(0.3).unwrap().ar(&[2.0]).process_type(ProcessType::II).plan(2000).unwrap();
    assert_eq!(explosive.sample(&mut fbm_sim::stream(1, 0)), Err(Error::Overflow));
    assert_eq!(explosive.paths(&MonteCarlo::new(9, 1)), Err(Error::Overflow));

    let plan = Fgn::new(0.7).unwrap().plan(1000).unwrap();
    assert_names(
        plan.distribution(&MonteCarlo::range(5..9, 1), |_| f64::NAN),
        "NaN in replication 5",
    );
    assert_names(plan.paths(&MonteCarlo::new(0, 1)), "`replications`");
    assert_names(plan.paths(&MonteCarlo::new(u64::MAX, 1)), "`replications`");
    assert_names(plan.paths(&MonteCarlo::new(1 << 30, 1)), "allocated");
    assert_names(Functional::dickey_fuller(0.0).evaluate(&[0.0; 9]), "does not exist");

    let constant = Distribution::new(vec![2.0; 9]).unwrap();
    assert_eq!((constant.sd().value(), constant.kurtosis()), (0.0, None));
    assert_names(constant.density(&[2.0]), "constant");
    assert_names(constant.quantile(1.0), "`probability`");
}
