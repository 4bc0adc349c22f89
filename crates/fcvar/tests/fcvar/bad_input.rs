//! Each refusal names its cause.

use crate::{TERMS, pair, sample};
use fcvar::ndarray::{Array2, array, s};
use fcvar::{Bootstrap, Error, Fcvar, LikelihoodRatio, Model, MonteCarlo};
use std::ops::ControlFlow;

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, Error>, cause: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(cause), "`{message}` does not say `{cause}`");
}

#[test]
fn unusable_data_are_refused() {
    let x = sample(&pair(1.0, 0.7), 120, 1);
    let with_column = |column: &dyn Fn(usize) -> f64| {
        let x = Array2::from_shape_fn(x.dim(), |(t, k)| if k == 1 { column(t) } else { x[[t, 0]] });
        Fcvar::new().fit(x.view())
    };
    assert_refused(with_column(&|_| 3.0), "column 1");
    assert_refused(with_column(&|t| if t == 9 { f64::NAN } else { x[[t, 1]] }), "column 1");
    assert_refused(with_column(&|t| 1e200 * x[[t, 1]]), "column 1");
    assert_refused(with_column(&|t| -2.0 * x[[t, 0]]), "collinear");
    assert_refused(Fcvar::new().fit(x.slice(s![..0, ..])), "at least");
    assert_refused(Fcvar::new().fit(x.slice(s![.., ..0])), "number of series");
    assert_refused(Fcvar::new().fit(x.t()), "number of series");
}

#[test]
fn the_shortest_samples_give_an_error_or_finite_estimates() {
    let x = sample(&pair(1.0, 0.7), 16, 2);
    for (terms, n) in TERMS.into_iter().flat_map(|terms| [8, 11, 16].map(|n| (terms, n))) {
        match Fcvar::new().equal_db().deterministic(terms).fit(x.slice(s![..n, ..])) {
            Ok(fit) => assert!(fit.loglik().is_finite() && !fit.to_string().contains("NaN")),
            Err(error) => assert!(n < 16, "{error}"),
        }
    }
}

#[test]
fn unusable_settings_are_refused() {
    let x = sample(&pair(1.0, 0.7), 120, 3);
    let new = Fcvar::new;
    for (settings, cause) in [
        (new().rank(3), "`rank`"),
        (new().lags(usize::MAX), "`lags`"),
        (new().initial(118), "`initial`"),
        (new().d_range(1.0, 0.5), "d_range"),
        (new().b_range(f64::NAN, 1.0), "b_range"),
        (new().fix_d(0.5).fix_b(0.8), "d >= b"),
        (new().fix_d(f64::INFINITY), "constraint"),
        (new().known_beta(array![[1.0, -1.0]]), "must be 2 by 1"),
        (new().known_beta(array![[0.0], [0.0]]), "lower rank"),
        (new().rank(0).known_beta(array![[1.0], [-1.0]]), "rank 0"),
        (new().restrict_beta(array![[1.0, 0.0], [2.0, 0.0]], &[1.0, 1.0]), "contradict"),
        (new().restrict_alpha(Array2::eye(2)), "lower rank"),
        (new().zero_gamma(2, 0, 0), "lag of a zero"),
    ] {
        assert_refused(settings.fit(x.view()), cause);
    }
}

#[test]
fn unusable_requests_of_a_fit_are_refused() {
    let x = sample(&pair(1.0, 0.7), 120, 4);
    let fit = |settings: Fcvar| settings.fit(x.view()).unwrap();
    let free = fit(Fcvar::new());
    assert_refused(free.forecast(0), "`horizon`");
    assert_refused(free.forecast(1 << 40), "`horizon`");
    assert_refused(free.white_noise(100), "`lags`");
    assert_refused(LikelihoodRatio::new(&free, &fit(Fcvar::new().equal_db())), "fewer");
    assert_refused(LikelihoodRatio::new(&fit(Fcvar::new().rank(0)), &free), "rank");
    assert_refused(LikelihoodRatio::new(&fit(Fcvar::ordinary(1)), &free), "same data");
    let beta = |second: f64| Fcvar::new().known_beta(array![[1.0], [second]]);
    assert_refused(
        LikelihoodRatio::new(&fit(beta(-1.0).equal_db()), &fit(beta(-0.99).lags(3))),
        "not contained",
    );
    let constant = fit(Fcvar::new().lags(0).deterministic(TERMS[1]));
    assert_refused(LikelihoodRatio::new(&constant, &fit(Fcvar::new().lags(3))), "not contained");
    let cancelling = MonteCarlo::new(1000, 1).progress(|_, _| ControlFlow::Break(()));
    assert_eq!(Bootstrap::rank(&Fcvar::new(), x.view(), &cancelling), Err(Error::Cancelled));

    assert_refused(Model::new(1.0, 1.0, array![[1.0, 2.0], [2.0, 1.0]]), "positive definite");
    let explosive = pair(1.0, 1.0).with_relations(array![[5.0], [0.0]], array![[1.0], [0.0]]);
    assert_refused(explosive.unwrap().simulate(2000, &mut fcvar::stream(1, 0)), "explosive");
}
