//! The likelihood as a function of `(d, b)` alone.

use super::region::{Point, distance};
use crate::likelihood::Solution;
use crate::likelihood::design::{Design, Source};
use crate::likelihood::regression::ReducedRank;
use crate::likelihood::restrictions::Restrictions;
use crate::likelihood::switching::{Effort, Start, maximise};
use std::cell::RefCell;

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
}

impl<'a> Profile<'a> {
    pub(super) fn new(source: &'a Source, restrictions: Restrictions) -> Self {
        Self { source, restrictions, known: RefCell::default() }
    }

    pub(super) fn loglik(&self, point: Point, effort: Effort) -> Option<f64> {
        if fts_core::Interrupt::is_pending() {
            return None;
        }
        let (design, layout) =
            (self.source.design(point[0], point[1]).ok()?, self.restrictions.layout);
        let loglik = match self.restrictions.any || layout.deterministic.has_mu() {
            true => self.solve(point, &design, effort)?.loglik,
            false => ReducedRank::new(layout, design.regressors(&layout, &[]))?.loglik(layout.rank),
        };
        loglik.is_finite().then_some(loglik)
    }

    pub(super) fn solve(&self, point: Point, design: &Design, effort: Effort) -> Option<Solution> {
        let mut known = self.known.borrow_mut();
        let gap = |(place, _): &&(Point, Vec<f64>)| distance(*place, point);
        let nearest = known
            .iter()
            .rev()
            .min_by(|a, b| gap(a).total_cmp(&gap(b)))
            .filter(|known| gap(known) < NEAR);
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
        let mixings = if several {
            MIXINGS
        } else {
            u64::from(self.restrictions.any || layout.deterministic.has_mu())
        };
        let Ok(design) = self.source.design(point[0], point[1]) else { return false };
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
