use crate::{finite, probability, shown, survives};
use fou::*;

#[test]
fn laws() {
    survives(1000, |draw| {
        let usual = draw.any(&[Estimator::Mle, Estimator::Mce]);
        let (hurst, alpha, span) = (draw.real(0.7), draw.real(-2.0), draw.real(1.0));
        let (law, x) = (Distribution::new(usual, hurst, alpha, span)?, draw.real(-3.0));
        match draw.any(&[0, 1, 2, 3, 4, 5, 6]) {
            0 => assert!((law.cdf(x)? + law.sf(x)? - 1.0).abs() < 1e-9),
            1 => assert!((0.0..f64::INFINITY).contains(&law.pdf(x)?)),
            2 => finite(law.quantile(draw.real(0.1))?),
            3 => finite(law.moments()?),
            4 => {
                let limit = law.asymptotic().ok_or("there is no limiting law")?;
                finite((limit.cdf(x)?, limit.pdf(x)?, limit.quantile(draw.real(0.1))?));
            }
            5 => {
                let test = UnitRootTest::new(usual, hurst, span)?;
                probability(test.p_value(x)?);
                probability(test.power(alpha, draw.real(0.05))?);
            }
            _ => {
                let theta =
                    [Complex64::new(draw.real(0.1), x), Complex64::new(-1.0, draw.real(1.0))];
                finite(joint_mgf(hurst, alpha, span, theta)?);
                finite(draw.choice::<Estimator>().efficiency(hurst)?);
            }
        }
        Ok(())
    });
}

#[test]
fn laws_of_least_squares() {
    survives(12, |draw| {
        let estimator = draw.any(&[Estimator::Ols1, Estimator::Ols2, Estimator::Ols3]);
        let law = Distribution::new(estimator, draw.real(0.7), draw.real(-2.0), draw.real(1.0))?;
        probability(law.cdf(draw.real(-3.0))?);
        Ok(())
    });
}

#[test]
fn simulation() {
    survives(1000, |draw| {
        let starts = [Start::Level, Start::Stationary, Start::At(draw.real(1.0))];
        let process = Process::new(draw.real(0.7), draw.real(-2.0))?.span(draw.real(1.0));
        let process = process.sigma(draw.real(1.0)).level(draw.real(0.0)).start(draw.any(&starts));
        finite(process.plan(draw.count(30))?.paths(&draw.monte_carlo(2))?);
        Ok(())
    });
}

#[test]
fn fits() {
    survives(600, |draw| {
        let (path, step) = (draw.series(100), draw.real(0.01));
        let levels = [Level::First, Level::Mean, Level::Known(draw.real(0.0))];
        let settings = Fou::new(step).level(draw.any(&levels)).rule(draw.choice());
        let settings = settings.estimator(draw.any(&[Estimator::Mle, Estimator::Mce]));
        let settings = match draw.any(&[0, 1, 2]) {
            0 => settings.hurst(draw.real(0.4)),
            1 => settings.hurst(draw.real(0.4)).sigma(draw.real(4.0)),
            _ => settings.confidence(draw.real(0.9)),
        };
        let fit = settings.fit(&path)?;
        shown(&fit);
        probability(fit.p_value());
        finite((fit.interval(), fit.median_unbiased(), fit.ols2(), fit.ols3(), fit.roughness()));
        finite((fit.ols1(draw.real(-1.0))?, Roughness::new(&path, step)?));
        Ok(())
    });
}
