//! The exact laws and the fit of the fractional Ornstein-Uhlenbeck process. We know of no peer.

use crate::Outcome;
use crate::measure::{duration, heading, race, row};
use fou::{Distribution, Error, Estimator, Fou, Process, UnitRootTest};
use std::hint::black_box;

type Task<'a> = &'a dyn Fn() -> Result<f64, Error>;

/// The work of Tanaka's Tables 1-3.
fn tables() -> Result<f64, Error> {
    let mut sum = 0.0;
    for estimator in [Estimator::Mle, Estimator::Mce] {
        for hurst in [0.5, 0.6, 0.7, 0.8, 0.9] {
            let test = UnitRootTest::new(estimator, hurst, 1.0)?;
            for level in [0.01, 0.05, 0.1, 0.5, 0.9, 0.95, 0.99] {
                sum += test.critical_value(level)?;
            }
            if [0.6, 0.8].contains(&hurst) {
                continue;
            }
            for c in [-0.5, -1.0, -5.0, -10.0, -15.0, -20.0] {
                sum += test.power(c, 0.05)?;
            }
            for (alpha, span) in
                [0.0, -1.0, -3.0, -5.0].into_iter().flat_map(|alpha| [(alpha, 1.0), (alpha, 40.0)])
            {
                sum += Distribution::new(estimator, hurst, alpha, span)?.moments()?.variance;
            }
        }
    }
    Ok(sum)
}

pub(crate) fn laws_and_fits() -> Outcome {
    heading("The fractional Ornstein-Uhlenbeck process", &["task", "fou"]);
    let law = |estimator| Distribution::new(estimator, 0.7, -5.0, 1.0);
    let path = |hurst| Process::new(hurst, -5.0)?.plan(1_000_000)?.sample(&mut fou::stream(1, 0));
    let (smooth, rough) = (path(0.7)?, path(0.1)?);
    let tasks: [(&str, Task<'_>); 6] = [
        ("a cdf of the MLE", &|| law(Estimator::Mle)?.cdf(-7.0)),
        ("a quantile of the MLE", &|| law(Estimator::Mle)?.quantile(0.05)),
        ("a cdf of least squares", &|| law(Estimator::Ols1)?.cdf(-7.0)),
        ("Tanaka's Tables 1-3", &tables),
        ("a fit of 1e6 steps, H = 0.7", &|| Ok(Fou::new(1e-6).fit(&smooth)?.alpha())),
        ("a fit of 1e6 steps, H = 0.1", &|| Ok(Fou::new(1e-6).fit(&rough)?.alpha())),
    ];
    for (name, task) in tasks {
        task()?;
        let [seconds] = race([&mut || drop(black_box(task()))]);
        row(&[name.into(), duration(seconds)]);
    }
    Ok(())
}
