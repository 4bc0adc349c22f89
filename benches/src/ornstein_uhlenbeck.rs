//! The exact laws and the fits of the fractional Ornstein-Uhlenbeck process. We know of no peer.

use crate::Outcome;
use crate::measure::{duration, heading, race, row};
use fou::{Distribution, Error, Estimator, Fou, FouMl, Process, Start, UnitRootTest};
use fts_core::rough::{Quadrature, Series};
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

pub(crate) fn likelihoods() -> Outcome {
    heading(
        "Exact maximum likelihood at H = 0.15; a fit has both intervals",
        &["n", "a likelihood, per value", "with gaps", "a fit", "its heap", "with noise"],
    );
    for n in [250, 2500, 100_000, 1_000_000] {
        let process = Process::new(0.15, -0.002)?.span(n as f64).start(Start::Stationary);
        let x = process.plan(n - 1)?.sample(&mut fou::stream(1, 0))?;
        let mut holed = x.clone();
        holed.iter_mut().skip(3).step_by(7).for_each(|value| *value = f64::NAN);
        let quadrature = Quadrature::new(n);
        let [whole, gaps] = [&x, &holed].map(|x| {
            let series = Series::new(x);
            race([&mut || drop(black_box(quadrature.fou(0.15, 0.002).regress(&series)))])[0]
        });
        let fit = |has_noise| {
            let fit = FouMl::default().noise(has_noise).fit(&x).expect("a usable series");
            black_box((fit.hurst_interval(), fit.kappa_interval()));
        };
        let heap = allocation_counter::measure(|| fit(false)).bytes_max as f64;
        let time = |has_noise| duration(race([&mut || fit(has_noise)])[0]);
        row(&[
            n.to_string(),
            duration(whole / n as f64),
            duration(gaps / n as f64),
            time(false),
            format!("{:.1} MB", heap / 1e6),
            if n < 1_000_000 { time(true) } else { String::new() },
        ]);
    }
    Ok(())
}
