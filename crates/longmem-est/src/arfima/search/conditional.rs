//! The fit by a conditional likelihood within one band of `d`.

use super::estimates::{Estimates, delta, scores};
use super::peaks::Peaks;
use super::problem::{Guide, Starts, stage};
use super::space::Space;
use super::stage::Stage;
use crate::Error;
use crate::arfima::likelihood::conditional::{
    Conditional, LeastSquares, TAIL_WEIGHTS, log_density,
};
use crate::arfima::model::choices::Likelihood;
use crate::arfima::model::regression::Regression;
use crate::arfima::model::settings::Arfima;
use fts_core::newton::climb;
use ndarray::Array1;

/// Finds the maxima of the Gaussian conditional likelihood, and refines each in all the parameters
/// together.
pub(super) fn fit(
    settings: &Arfima,
    regression: &Regression,
    guide: &mut Guide,
    space: Space,
    starts: Starts<'_>,
) -> Result<Option<Stage>, Error> {
    let mut likelihood = Conditional::new(regression, settings.presample)?;
    let dynamics = |at: &[f64]| space.orders.dynamics_at(at, regression.differences);
    let gaussian: Vec<Vec<f64>> = if let Starts::Given(given) = starts {
        given.to_vec()
    } else {
        let loglik = &mut |at: &[f64]| Some(likelihood.least_squares(&dynamics(at)?)?.loglik);
        let peaks = guide.climbs(space, starts, loglik, f64::INFINITY).into_sorted();
        peaks.into_iter().map(|peak| peak.at).collect()
    };
    let solved = gaussian
        .into_iter()
        .filter_map(|at| Some((likelihood.least_squares(&dynamics(&at)?)?, at)));
    let solved: Vec<(LeastSquares, Vec<f64>)> = solved.collect();
    let Some((best, first)) = solved.first() else { return Ok(None) };

    // The coordinates go on with the coefficients, ln sigma, and one over the degrees of freedom.
    let is_t = settings.likelihood == Likelihood::StudentT;
    let units: Vec<f64> =
        best.sizes.iter().map(|&size| if size > 0.0 { best.sigma / size } else { 0.0 }).collect();
    let linear = first.len()..first.len() + units.len();
    let unpack = |at: &[f64]| {
        let coefficients: Vec<f64> =
            at[linear.clone()].iter().zip(&units).map(|(value, unit)| value * unit).collect();
        (coefficients, at[linear.end].exp(), is_t.then(|| at[linear.end + 1].recip()))
    };
    let mut terms = |at: &[f64]| {
        let (coefficients, sigma, df) = unpack(at);
        Some(
            likelihood
                .shocks(&dynamics(at)?, &coefficients)?
                .into_iter()
                .map(log_density(sigma, df))
                .collect::<Array1<f64>>(),
        )
    };
    let starts = solved.iter().map(|(solution, at)| -> Vec<f64> {
        let coefficients = solution
            .coefficients
            .iter()
            .zip(&units)
            .map(|(value, &unit)| if unit > 0.0 { value / unit } else { 0.0 });
        at.iter()
            .copied()
            .chain(coefficients)
            .chain([solution.sigma.ln()])
            .chain(is_t.then_some(0.15))
            .collect()
    });
    let mut bounds = space.bounds();
    bounds.extend(
        units.iter().map(|&unit| if unit > 0.0 { (f64::MIN, f64::MAX) } else { (0.0, 0.0) }),
    );
    bounds.extend([(f64::MIN, f64::MAX)].into_iter().chain(is_t.then_some(TAIL_WEIGHTS)));
    let mut peaks = Peaks::default();
    for start in starts {
        peaks.add(climb(&mut |at| Some(terms(at)?.sum()), &start, &bounds, &|at, _| peaks.has(at)));
    }
    let peaks = peaks.into_sorted();
    let Some(best) = peaks.first() else { return Ok(None) };

    let covariance = best.covariance.clone().and_then(|bread| match settings.robust {
        true => scores(&best.at, regression.n(), &mut terms)
            .map(|scores| bread.dot(&scores))
            .map(|half| half.dot(&half.t())),
        false => Some(bread),
    });
    let estimates = |at: &[f64]| {
        let (linear, sigma, df) = unpack(at);
        let (of_columns, of_presample) = linear.split_at(regression.width());

        let presample = of_presample.iter().map(|value| value / sigma).collect();
        Estimates {
            dynamics: space.orders.values(at),
            level: regression.level(of_columns),
            presample,
            sigma: sigma * regression.scale(),
            df,
        }
    };
    let covariance =
        covariance.map(|covariance| delta(&best.at, &covariance, |at| estimates(at).to_vec()));
    let shocks =
        dynamics(&best.at).and_then(|dynamics| likelihood.shocks(&dynamics, &unpack(&best.at).0));
    let mut shocks = shocks.ok_or(Error::NoLikelihood)?;
    shocks.iter_mut().for_each(|shock| *shock *= regression.scale());
    Ok(Some(Stage {
        shocks: Some(shocks),
        ..stage(regression, space, &peaks, estimates(&best.at), covariance)
    }))
}
