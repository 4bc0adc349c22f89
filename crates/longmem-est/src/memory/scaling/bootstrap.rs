//! The parametric bootstrap of a Hurst exponent, from a fractional model.
//!
//! Both the bias and the spread of these estimators change with the true exponent, so a bootstrap
//! at the estimate alone covers poorly. Instead the estimator is simulated at three exponents from
//! the same draws, and each of its quantiles is traced to the exponent where it meets the estimate.

use crate::{Error, MonteCarlo};
use fbm_sim::{Arfima, Distribution, Fgn, Plan};
use fts_core::check;

/// The exponents simulated stay this far inside `(0, 1)`.
const MARGIN: f64 = 0.01;
/// A short pilot finds roughly where the interval lies.
const PILOT_REPLICATIONS: u64 = 24;
/// About how far an estimate moves per unit of the true exponent: 0.6 for R/S, 1 for DFA.
const TYPICAL_SLOPE: f64 = 0.75;
/// A flatter quantile than this is taken as noise.
const MIN_SLOPE: f64 = 0.2;
/// With fewer replications the ends of a 95% interval are the extremes.
const MIN_REPLICATIONS: usize = 39;

/// A process with a given Hurst exponent.
#[derive(Debug, Clone, Copy)]
pub(super) enum Model {
    Fgn,
    FractionalNoise,
}

impl Model {
    pub(super) const BOTH: [Self; 2] = [Self::Fgn, Self::FractionalNoise];

    pub(super) fn plan(self, hurst: f64, n: usize) -> Result<Plan, fbm_sim::Error> {
        match self {
            Self::Fgn => Fgn::new(hurst)?.plan(n),
            Self::FractionalNoise => Arfima::new(hurst - 0.5)?.plan(n),
        }
    }
}

/// The distribution of the estimate less the true exponent.
pub(super) fn errors(
    model: Model,
    observed: f64,
    n: usize,
    estimate: &(dyn Fn(&[f64]) -> f64 + Sync),
    monte_carlo: &MonteCarlo,
) -> Result<Distribution, Error> {
    let replications = usize::try_from(monte_carlo.replications()).unwrap_or(usize::MAX);
    check::count("replications", replications, MIN_REPLICATIONS..=check::MAX_VALUES)?;
    let plan = |hurst: f64| model.plan(hurst, n);

    // The pilot takes the last streams of the seed, which no study reaches.
    let streams = MonteCarlo::range(u64::MAX - PILOT_REPLICATIONS..u64::MAX, monte_carlo.seed());
    let start = observed.clamp(MARGIN, 1.0 - MARGIN);
    let pilot = plan(start)?.distribution(&streams, estimate)?;
    let reach = (2.0 * pilot.sd().value() / TYPICAL_SLOPE).clamp(0.02, 0.3);
    let centre = start + (observed - pilot.mean().value()) / TYPICAL_SLOPE;
    let centre = centre.clamp(MARGIN + reach, 1.0 - MARGIN - reach);

    let plans = [plan(centre - reach)?, plan(centre)?, plan(centre + reach)?];
    check::room("x", monte_carlo.threads() * 18 * n)?;
    let workspace = || (plans.clone(), vec![0.0; n]);
    let estimates = monte_carlo.run(3, workspace, |(plans, path), _, rng, estimates| {
        plans.iter_mut().zip(estimates).try_for_each(|(plan, slot)| {
            plan.sample_into(&mut rng.clone(), path).map(|()| *slot = estimate(path))
        })
    })?;
    let [below, middle, above] = [0, 1, 2].map(|node| {
        let mut sorted: Vec<f64> = estimates[node..].iter().step_by(3).copied().collect();
        sorted.sort_unstable_by(f64::total_cmp);
        sorted
    });
    let error = |rank: usize| {
        let gap = observed - middle[rank];
        let rise = if gap < 0.0 { middle[rank] - below[rank] } else { above[rank] - middle[rank] };
        observed - (centre + gap / (rise / reach).max(MIN_SLOPE))
    };
    Ok(Distribution::new((0..replications).map(error).collect())?)
}
