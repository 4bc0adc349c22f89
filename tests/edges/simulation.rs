use crate::draw::Draw;
use crate::{Outcome, finite, probability, shown, survives};
use fbm_sim::ndarray::array;
use fbm_sim::{
    Arfima, Distribution, Fbm, Fgn, Functional, Method, Plan, Shocks, VectorArfima, presample,
    stream, theory,
};

fn method(draw: &mut Draw) -> Method {
    let sized = draw.any(&[Method::PresampleLags, Method::Harmonic, Method::Aggregation]);
    let others = [draw.choice(), sized(draw.count(64))];
    draw.any(&[Method::Auto, Method::Auto, others[0], others[0], others[1]])
}

fn shocks(draw: &mut Draw) -> Shocks {
    let student = Shocks::StudentT(draw.real(5.0));
    draw.any(&[Shocks::Gaussian, Shocks::Gaussian, student])
}

fn use_plan(draw: &mut Draw, mut plan: Plan) -> Outcome {
    let mut out = vec![0.0; draw.or(plan.len(), &[0, 1])];
    match draw.any(&[0, 1, 2, 3, 4]) {
        0 => finite(plan.sample_matrix(&mut stream(1, 0))?),
        1 => finite(plan.paths(&draw.monte_carlo(2))?),
        2 => shown(&plan.distribution(&draw.monte_carlo(5), |x| x[x.len() - 1])?),
        3 => plan.sample_given_into(&mut stream(1, 0), &draw.series(plan.len()), &mut out)?,
        _ => plan.transform_into(&draw.series(plan.input_len().unwrap_or(0)), &mut out)?,
    }
    finite(out);
    Ok(())
}

#[test]
fn fractional_brownian_motion() {
    survives(2000, |draw| {
        let (hurst, sigma, time) = (draw.real(0.7), draw.real(1.0), draw.real(1.0));
        let noise = Fgn::new(hurst)?.sigma(sigma).step(time).method(method(draw));
        let motion = Fbm::new(hurst)?.sigma(sigma).span(time).process_type(draw.choice());
        let plan = match draw.any(&[0, 1, 2, 3, 4]) {
            0 => noise.plan(draw.count(40))?,
            1 => motion.method(method(draw)).plan(draw.count(40))?,
            2 => motion.plan_at(&[draw.real(0.1), draw.real(0.5), draw.real(1.0)])?,
            3 => Plan::stationary([draw.real(1.0), draw.real(0.4), 0.1, 0.0], draw.count(3))?,
            _ => {
                finite(noise.autocovariances(draw.count(20))?);
                return Ok(());
            }
        };
        use_plan(draw, plan)
    });
}

#[test]
fn arfima() {
    survives(2000, |draw| {
        let process = Arfima::new(draw.real(0.3))?.ar(&[draw.real(0.5)]).ma(&[draw.real(0.2)]);
        let process = process.mean(draw.real(0.0)).sigma(draw.real(1.0)).shocks(shocks(draw));
        let process = process.process_type(draw.choice()).method(method(draw));
        match draw.any(&[0, 1, 2, 2, 2]) {
            0 => finite(process.filter(&draw.series(40))?),
            1 => finite(process.autocovariances(draw.count(20))?),
            _ => return process.plan(draw.count(40)).map(|plan| use_plan(draw, plan))?,
        }
        Ok(())
    });
}

#[test]
fn vector_arfima() {
    survives(1000, |draw| {
        let orders = [draw.real(0.3), draw.real(0.1)];
        let process = VectorArfima::new(&orders[..draw.or(2, &[0, 1, 2])])?
            .covariance(draw.parameters(array![[1.0, 0.5], [0.5, 1.0]]))
            .ar(&[draw.parameters(array![[0.3, 0.1], [0.0, 0.2]])])
            .ma(&[draw.parameters(array![[0.3, 0.1], [0.0, 0.2]])])
            .mean(&[draw.real(0.0), 1.0]);
        let process = process.shocks(shocks(draw)).process_type(draw.choice()).method(method(draw));
        let plan = process.plan(draw.count(30))?;
        use_plan(draw, plan)
    });
}

#[test]
fn closed_forms() {
    survives(2000, |draw| {
        let (d1, d2, n) = (draw.real(0.3), draw.real(0.2), draw.count(20));
        match draw.any(&[0, 1, 2, 3, 4, 5]) {
            0 => finite(theory::partial_sum_variance(d1, draw.choice())?),
            1 => finite(theory::cross_covariances(d1, d2, n)?),
            2 => finite(theory::mean_stochastic_integral(d1, d2, draw.choice())?),
            3 => finite(presample::covariance(d1, n, d2, draw.count(3))?),
            4 => finite(presample::factor(d1, n)?),
            _ => finite(presample::interpolated_factor(d1, n, draw.count(10))?),
        }
        Ok(())
    });
}

#[test]
fn functionals_and_distributions() {
    survives(2000, |draw| {
        let (d1, d2, correlation) = (draw.real(0.3), draw.real(0.2), draw.real(0.5));
        let functional = draw.any(&[
            Functional::dickey_fuller(d1),
            Functional::dickey_fuller_t(d1),
            Functional::stochastic_integral(d1, d2, correlation),
            Functional::cointegrating_t(d1, d2, correlation),
        ]);
        let functional = functional.intercept(draw.any(&[false, true])).process_type(draw.choice());
        match draw.any(&[0, 1, 2]) {
            0 => finite(functional.evaluate(&draw.series(40))?),
            1 => shown(&functional.critical_values(draw.count(20), &draw.monte_carlo(20))?),
            _ => {
                let law = Distribution::new(draw.series(100))?;
                finite((law.mean(), law.skewness(), law.kurtosis()));
                finite((law.quantile(draw.real(0.1))?, law.density(&[draw.real(0.0)])?));
                probability(law.cdf(draw.real(0.0))?.value());
            }
        }
        Ok(())
    });
}
