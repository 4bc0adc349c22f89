//! The likelihood as a function of `(d, b)` alone.

use super::region::{Point, distance, squared_distance};
use crate::likelihood::Solution;
use crate::likelihood::design::{Design, Source};
use crate::likelihood::level;
use crate::likelihood::restrictions::Restrictions;
use crate::likelihood::switching::{Effort, Start, maximise};
use std::cell::{Cell, RefCell};

/// The effort on the grid, while climbing, and at a peak.
pub(super) const ROUGH: Effort = Effort { tolerance: 1e-2, rounds: 8 };
pub(super) const PRECISE: Effort = Effort { tolerance: 1e-11, rounds: 40 };
pub(super) const THOROUGH: Effort = Effort { tolerance: 1e-11, rounds: 1000 };
/// An iteration starts from an earlier solution this near, which is a little over a step of the grid.
const NEAR: f64 = 0.05;
/// Restrictions on several relations have local maxima of their own, so a peak gets this many starts.
const MIXINGS: u64 = 24;

pub(super) struct Profile<'a> {
    pub(super) source: &'a Source,
    pub(super) restrictions: Restrictions,
    /// Earlier solutions, which spare the iteration most of its rounds.
    known: RefCell<Vec<(Point, Vec<f64>)>>,
    /// The last of them, where only `mu` is iterated.
    level: RefCell<Option<(Point, Vec<f64>)>>,
    /// How many points of the grid have tried a fresh start for `mu`.
    turn: Cell<usize>,
}

impl<'a> Profile<'a> {
    pub(super) fn new(source: &'a Source, restrictions: Restrictions) -> Self {
        Self {
            source,
            restrictions,
            known: RefCell::default(),
            level: RefCell::default(),
            turn: Cell::new(0),
        }
    }

    pub(super) fn design(&self, [d, b]: Point) -> Option<Design> {
        let design = (!fts_core::Interrupt::is_pending())
            .then(|| self.source.design(&self.restrictions.layout, d, b));
        design?.ok()
    }

    pub(super) fn loglik(&self, point: Point, design: &Design, effort: Effort) -> Option<f64> {
        let loglik = match () {
            () if self.restrictions.any => self.solve(point, design, effort)?.loglik,
            () if self.restrictions.layout.deterministic.has_mu() => {
                self.solve_level(point, design, effort)?.loglik
            }
            () => design.free_loglik(&self.restrictions.layout)?,
        };
        loglik.is_finite().then_some(loglik)
    }

    /// The starts for `mu`. The first row fixes it, unless that row is an initial value or the series
    /// are stationary. It may then have several maxima.
    fn level_starts(&self, [d, _]: Point) -> &[Vec<f64>] {
        let starts = &self.source.level_starts;
        if self.source.initial > 0 || d < 0.5 { starts } else { &starts[..1] }
    }

    fn level_from(&self, design: &Design, mu: Vec<f64>, effort: Effort) -> Option<level::Trial> {
        level::maximise(design, &self.restrictions.layout, mu, &self.source.level_limits, effort)
    }

    fn best_level(
        &self,
        design: &Design,
        starts: &[Vec<f64>],
        effort: Effort,
    ) -> Option<level::Trial> {
        let from = |mu: &Vec<f64>| self.level_from(design, mu.clone(), effort);
        starts.iter().filter_map(from).max_by(|a, b| a.loglik.total_cmp(&b.loglik))
    }

    fn solve_level(&self, point: Point, design: &Design, effort: Effort) -> Option<level::Trial> {
        let near = self.level.take().filter(|(place, _)| distance(*place, point) < NEAR);
        let warm = near.and_then(|(_, mu)| self.level_from(design, mu, effort));
        let mut starts = self.level_starts(point);
        if warm.as_ref().is_some_and(|warm| warm.converged) {
            // The points of the grid take the starts in turn, and pass a better maximum along.
            let turn = self.turn.replace(self.turn.get() + 1) % starts.len();
            starts = if effort == ROUGH && starts.len() > 1 { &starts[turn..=turn] } else { &[] };
        }
        let trials = warm.into_iter().chain(self.best_level(design, starts, effort));
        let trial = trials.max_by(|a, b| a.loglik.total_cmp(&b.loglik))?;
        self.level.replace(Some((point, trial.mu.clone())));
        Some(trial)
    }

    /// Keeps the `mu` of a peak that has just been climbed, for [`solve`](Self::solve) to start from.
    pub(super) fn remember(&self) {
        if let Some((point, mut coefficients)) = self.level.borrow().clone() {
            coefficients.resize(self.restrictions.origin.len(), 0.0);
            self.known.borrow_mut().push((point, coefficients));
        }
    }

    pub(super) fn solve(&self, point: Point, design: &Design, effort: Effort) -> Option<Solution> {
        let mut known = self.known.borrow_mut();
        let gaps = known.iter().rev().map(|(place, it)| (squared_distance(*place, point), it));
        let nearest = gaps.filter(|gap| gap.0 < NEAR * NEAR).min_by(|a, b| a.0.total_cmp(&b.0));
        let from = |start| maximise(&self.restrictions, design, start, effort);
        let solution = match nearest.and_then(|(_, coefficients)| from(Start::From(coefficients))) {
            Some(warm) if warm.converged => warm,
            warm => higher(warm, from(Start::Unrestricted(0)))?,
        };
        if solution.converged || effort != ROUGH {
            known.push((point, solution.coefficients.clone()));
        }
        Some(solution)
    }

    /// Tries other starts at a peak. If one ends higher, later iterations near it follow that one.
    pub(super) fn improve(&self, point: Point, loglik: f64) -> bool {
        let layout = self.restrictions.layout;
        let several =
            self.restrictions.any && layout.rank > 1 && !self.restrictions.beta.is_empty();
        let mixings = if several { MIXINGS } else { u64::from(self.restrictions.any) };
        let Some(design) = self.design(point) else { return false };
        if !self.restrictions.any && layout.deterministic.has_mu() {
            let better = self
                .best_level(&design, &self.source.level_starts, PRECISE)
                .filter(|cold| cold.loglik > loglik + 1e-4);
            return better.map(|better| self.level.replace(Some((point, better.mu)))).is_some();
        }
        let from =
            |mixing| maximise(&self.restrictions, &design, Start::Unrestricted(mixing), PRECISE);
        let best =
            (0..mixings).map(from).fold(None, higher).filter(|best| best.loglik > loglik + 1e-4);
        best.map(|best| self.known.replace(vec![(point, best.coefficients)])).is_some()
    }
}

fn higher(a: Option<Solution>, b: Option<Solution>) -> Option<Solution> {
    a.into_iter().chain(b).max_by(|a, b| a.loglik.total_cmp(&b.loglik))
}
