//! The likelihood on the grid, for several models that share their filtered series.

use super::profile::ROUGH;
use super::search::{Survey, grid};
use super::{Found, Problem};
use crate::{Error, Peak, Selection};

/// A first pass takes every so many points each way, to find a value that the others must near.
const COARSE: usize = 5;
/// The grid may miss the top of a peak by up to this, for each value in the likelihood.
const GRID_LOSS: f64 = 1e-3;

/// Where a survey must know the likelihood of a model with a level. Elsewhere a bound in closed form
/// spares it the iteration.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Reach {
    Everywhere,
    /// Wherever there may be a peak worth a warning.
    Rivals,
    /// Wherever the highest peak may be.
    Top,
}

/// The surveys of `problems` that have one source, one region and as many lags.
pub(super) fn survey(problems: &[&Problem<'_>], reach: Reach) -> Vec<Survey> {
    let grid = grid(&problems[0].region);
    let gap = |problem: &&Problem<'_>| {
        let layout = problem.profile.restrictions.layout;
        let is_bounded =
            layout.deterministic.has_mu() && problem.settings.selection == Selection::Global;
        let missed = GRID_LOSS * (layout.rows * layout.series) as f64;
        match reach {
            Reach::Rivals if is_bounded => problem.rival_gap() + missed,
            Reach::Top if is_bounded => 3.0 + missed,
            _ => f64::INFINITY,
        }
    };
    let gaps: Vec<f64> = problems.iter().map(gap).collect();
    let mut best = vec![f64::MIN; problems.len()];
    let mut surveys = vec![Survey::default(grid.dim()); problems.len()];
    for is_coarse in [true, false].into_iter().skip(usize::from(gaps[0].is_infinite())) {
        let is_taken =
            |&((i, j), _): &((usize, usize), _)| !is_coarse || i % COARSE == 0 && j % COARSE == 0;
        for (at, point) in
            grid.indexed_iter().filter(is_taken).filter_map(|(at, point)| Some((at, (*point)?)))
        {
            let Some(design) = problems[0].profile.design(point) else { continue };
            for (k, problem) in problems.iter().enumerate() {
                let floor = best[k] - if is_coarse { 0.0 } else { gaps[k] };
                let bound = gaps[k]
                    .is_finite()
                    .then(|| design.free_loglik(&problem.profile.restrictions.layout));
                let loglik = match bound.flatten().is_some_and(|bound| bound < floor) {
                    true => Some(f64::NEG_INFINITY),
                    false => problem.profile.loglik(point, &design, ROUGH),
                };
                best[k] = best[k].max(loglik.unwrap_or(f64::MIN));
                surveys[k][at] = loglik.map(|loglik| Peak { d: point[0], b: point[1], loglik });
            }
        }
    }
    surveys
}

/// Searches `problems` that have one source, and that each hold the one before. Each also climbs
/// from that one's estimate, which keeps the likelihoods in order.
pub(crate) fn search_in_turn(problems: &[Problem<'_>], reach: Reach) -> Result<Vec<Found>, Error> {
    let is_alike = |a: &&Problem<'_>, b: &&Problem<'_>| {
        a.region == b.region && a.settings.lags == b.settings.lags
    };
    let all: Vec<&Problem<'_>> = problems.iter().collect();
    let mut found: Vec<Found> = Vec::new();
    for (problem, survey) in
        problems.iter().zip(all.chunk_by(is_alike).flat_map(|alike| survey(alike, reach)))
    {
        found.push(problem.climb(&survey, found.last().map(|last| last.chosen).as_slice())?);
    }
    Ok(found)
}
