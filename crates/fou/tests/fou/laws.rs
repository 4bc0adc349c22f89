//! Identities of the exact laws, over the whole range of their parameters.

use crate::{assert_near, law};
use fou::{Complex64, Distribution, Estimator, UnitRootTest, joint_mgf};
use rayon::prelude::*;

#[test]
fn quantiles_invert_the_cdf_and_the_density_is_its_slope_everywhere() {
    let drifts = [-1e7, -1e5, -1000.0, -30.0, -2.0, -1e-9, 0.0, 0.7, 4.0, 12.0, 30.0];
    let cases: Vec<_> =
        [1e-6, 0.03, 0.5, 0.62, 0.995].into_iter().flat_map(|h| drifts.map(|c| (h, c))).collect();
    cases.into_par_iter().for_each(|(hurst, c)| {
        for estimator in [Estimator::Mle, Estimator::Mce] {
            let (law, mut last) = (law(estimator, hurst, c), f64::MIN);
            for p in [1e-250, 1e-12, 0.03, 0.5, 0.9, 1.0 - 1e-9] {
                let context = format!("{estimator} H = {hurst}, c = {c}, p = {p}");
                let x = law.quantile(p).expect(&context);
                let (pdf, tail) = (law.pdf(x).unwrap(), p.min(1.0 - p));
                let smaller =
                    |x: f64| if p < 0.5 { law.cdf(x).unwrap() } else { law.sf(x).unwrap() };
                // Rounding x itself moves the tail by this share.
                let rounding = 4.0 * f64::EPSILON * x.abs().max(c.abs().min(1e3)) * pdf / tail;
                assert!(
                    x >= last && (smaller(x) / tail - 1.0).abs() < 1e-9 + rounding,
                    "{context}: {x}"
                );
                let h = (1e-3 * tail / pdf).min(1e-3 * x.abs());
                if rounding < 1e-8 && c.abs() > 1e-3 {
                    let slope = (smaller(x + h) - smaller(x - h)).abs() / (2.0 * h);
                    assert!((slope / pdf - 1.0).abs() < 1e-4, "{context}: {slope} against {pdf}");
                }
                last = x;
            }
        }
    });
}

#[test]
fn no_finite_point_fails_or_breaks_the_order() {
    let sizes = [1e300, 1e11, 1e5, 300.0, 1.0, 1e-4, 1e-30, 1e-99, 1e-300];
    let points: Vec<f64> =
        sizes.map(|size| -size).into_iter().chain([0.0]).chain(sizes.into_iter().rev()).collect();
    let likelihoods = [Estimator::Mle, Estimator::Mce]
        .into_iter()
        .flat_map(|e| [-1e6, -3.0, 0.0, 30.0].map(|c| (e, c)));
    let cases: Vec<_> = likelihoods
        .chain([(Estimator::Ols1, 5.0), (Estimator::Ols2, 0.0), (Estimator::Ols3, -200.0)])
        .collect();
    cases.into_par_iter().for_each(|(estimator, c)| {
        let law = law(estimator, 0.2, c);
        let cdfs: Vec<f64> = points
            .iter()
            .map(|&x| law.cdf(x).unwrap_or_else(|error| panic!("{estimator} {c} {x}: {error}")))
            .collect();
        assert!(
            cdfs.is_sorted_by(|a, b| *a <= b + 1e-12) && cdfs[0] == 0.0 && cdfs[18] == 1.0,
            "{estimator} {c}: {cdfs:?}"
        );
    });
}

#[test]
fn at_one_half_the_mle_is_positive_when_the_end_is_beyond_one() {
    // U = (Y(1)^2 - 1) / 2, and Y(1) is normal.
    for c in [-200.0_f64, -1.0, 0.5, 6.0] {
        let sd = ((2.0 * c).exp_m1() / (2.0 * c)).sqrt();
        let exact = 2.0 * fts_core::distributions::normal_cdf(-1.0 / sd);
        assert_near(law(Estimator::Mle, 0.5, c).sf(0.0).unwrap() / exact, 1.0, 1e-10);
    }
}

#[test]
fn least_squares_at_one_half_is_the_mle_and_the_mce() {
    [(Estimator::Ols1, Estimator::Mle), (Estimator::Ols3, Estimator::Mce)]
        .into_par_iter()
        .for_each(|(a, b)| {
            let (on_grids, exact) = (law(a, 0.5, -4.0), law(b, 0.5, -4.0));
            for x in [-40.0, -6.0, -1.0] {
                assert_near(on_grids.cdf(x).unwrap() / exact.cdf(x).unwrap(), 1.0, 1e-5);
                assert_near(on_grids.pdf(x).unwrap() / exact.pdf(x).unwrap(), 1.0, 1e-5);
            }
            assert_near(on_grids.quantile(0.05).unwrap(), exact.quantile(0.05).unwrap(), 1e-5);
            assert_near(
                on_grids.moments().unwrap().variance,
                exact.moments().unwrap().variance,
                1e-5,
            );
        });
}

#[test]
fn the_laws_tend_to_their_limits() {
    let cases = [
        (Estimator::Mle, 0.8, -1e6, 2e-3),
        (Estimator::Mce, 0.3, -1e6, 2e-3),
        (Estimator::Mle, 0.8, 22.0, 5e-3),
    ];
    for (estimator, hurst, c, tolerance) in cases {
        let exact = Distribution::new(estimator, hurst, c / 50.0, 50.0).unwrap();
        let limit = exact.asymptotic().unwrap();
        for p in [0.1, 0.75] {
            let x = limit.quantile(p).unwrap();
            assert_near(exact.cdf(x).unwrap(), p, tolerance);
            assert_near(limit.cdf(x).unwrap(), p, 1e-6);
            assert_near(exact.pdf(x).unwrap() / limit.pdf(x).unwrap(), 1.0, 0.03);
        }
    }
    assert_eq!(law(Estimator::Mle, 0.7, 0.0).asymptotic(), None);

    [(Estimator::Ols1, 0.55), (Estimator::Ols3, 0.4)].into_par_iter().for_each(
        |(estimator, hurst)| {
            let variance = law(estimator, hurst, -200.0).moments().unwrap().variance;
            assert_near(variance * estimator.efficiency(hurst).unwrap() / 400.0, 1.0, 0.06);
        },
    );
    assert_near(Estimator::Ols1.efficiency(0.6).unwrap(), 0.639, 5e-4);
    assert_near(Estimator::Ols3.efficiency(0.6).unwrap(), 0.920, 5e-4);
}

#[test]
fn the_test_has_its_level_and_bad_arguments_are_named() {
    let test = UnitRootTest::new(Estimator::Mce, 0.3, 7.0).unwrap();
    assert_near(test.power(0.0, 0.05).unwrap(), 0.05, 1e-12);
    assert_near(test.p_value(test.critical_value(0.01).unwrap()).unwrap(), 0.01, 1e-12);

    let new = |hurst, alpha, span| {
        Distribution::new(Estimator::Mle, hurst, alpha, span).unwrap_err().to_string()
    };
    assert!(new(1.0, 0.0, 1.0).contains("hurst") && new(0.5, f64::NAN, 1.0).contains("alpha"));
    assert!(new(0.5, 0.0, 0.0).contains("span") && new(0.5, 4.0, 10.0).contains("to 30"));
    let law = law(Estimator::Mle, 0.7, -1.0);
    assert!(
        law.cdf(f64::NAN).is_err() && law.quantile(1.0).is_err() && test.power(-1.0, 0.0).is_err()
    );
    assert!(joint_mgf(0.5, 0.0, 1.0, [Complex64::ZERO, 1.2.into()]).is_ok());
    // The m.g.f. of the integral of W^2 ends at pi^2 / 8, though its formula turns real again.
    assert!(
        [1.24, 15.0]
            .iter()
            .all(|&t| joint_mgf(0.5, 0.0, 1.0, [Complex64::ZERO, t.into()]).is_err())
    );
}
