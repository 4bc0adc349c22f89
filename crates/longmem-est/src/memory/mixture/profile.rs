//! The likelihood of a mixture as a function of `d`, with its weights at their best.

use super::weights::Terms;
use crate::Minimum;
use crate::memory::whittle_regression::Vector;
use fts_core::distributions::normal_quantile;
use fts_core::optim::{local_minima, root};
use std::cell::RefCell;

/// The spacing of the values of `d` that are scanned.
const STEP: f64 = 0.02;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Profile {
    terms: Terms,
    /// `log lambda`, less its mean.
    logs: Vec<f64>,
    /// Each `d` scanned, with its weights and its objective.
    scan: Vec<(f64, Vector, f64)>,
    /// The minima at which long memory has some weight, by rising `d`.
    pub(super) minima: Vec<Minimum>,
    /// The 95% interval, which every fit needs.
    usual: Option<(f64, f64)>,
}

fn fit_at(terms: &mut Terms, logs: &[f64], d: f64, start: Vector) -> (Vector, f64) {
    terms.set(0, logs.iter().map(|log| (-2.0 * d * log).exp()));
    terms.fit(start)
}

impl Profile {
    /// Scans `d` from `low` to `high`. `None` if the objective is not finite.
    pub(super) fn new(mut terms: Terms, logs: Vec<f64>, (low, high): (f64, f64)) -> Option<Self> {
        let steps = ((high - low) / STEP).round();
        let (mut scan, mut start, mut memoryless) = (Vec::new(), [1.0, 0.0, 0.0, 0.0], None);
        for share in (0..=steps as u32).map(|step| f64::from(step) / steps) {
            let d = (1.0 - share) * low + share * high;
            let (weights, value) = fit_at(&mut terms, &logs, d, start);
            // Without long memory the objective is the same for every d, and rounding must not dent it.
            scan.push((
                d,
                weights,
                if weights[0] > 0.0 { value } else { *memoryless.get_or_insert(value) },
            ));
            start = weights;
        }
        let mut profile = Self { terms, logs, scan, minima: Vec::new(), usual: None };
        let grid = Vec::from_iter(profile.scan.iter().map(|point| point.0));
        let minima = {
            let at = profile.evaluator();
            let mut minima = local_minima(|d| at(d).1, &grid)?;
            minima.retain(|minimum| at(minimum.at).0[0] > 0.0);
            minima
        };
        profile.minima = minima;
        profile.usual = Some(profile.interval(0.95));
        Some(profile)
    }

    /// The weights and the objective at any `d`, searched from those of the nearest `d` scanned.
    pub(super) fn evaluator(&self) -> impl Fn(f64) -> (Vector, f64) {
        let terms = RefCell::new(self.terms.clone());
        move |d| {
            let nearest = (((d - self.scan[0].0) / STEP).round() as usize).min(self.scan.len() - 1);
            match self.scan[nearest] {
                (scanned, weights, value) if scanned == d => (weights, value),
                (_, weights, _) => fit_at(&mut terms.borrow_mut(), &self.logs, d, weights),
            }
        }
    }

    pub(super) fn lowest(&self) -> Option<Minimum> {
        self.minima.iter().copied().min_by(|a, b| a.objective.total_cmp(&b.objective))
    }

    /// How far above its minimum the objective may be, by the likelihood-ratio test.
    pub(super) fn allowance(&self, confidence: f64) -> f64 {
        normal_quantile((1.0 - confidence) / 2.0).powi(2) / (2 * self.logs.len()) as f64
    }

    /// The span of every `d` that the likelihood-ratio test does not reject.
    pub(crate) fn interval(&self, confidence: f64) -> (f64, f64) {
        let range = (self.scan[0].0, self.scan[self.scan.len() - 1].0);
        let lowest = match (self.usual, self.lowest()) {
            (Some(usual), _) if confidence == 0.95 => return usual,
            (_, None) => return range,
            (_, Some(lowest)) => lowest,
        };
        let (cut, at) = (lowest.objective + self.allowance(confidence), self.evaluator());
        let scanned = self.scan.iter().map(|point| (point.0, point.2));
        let known =
            scanned.chain(self.minima.iter().map(|minimum| (minimum.at, minimum.objective)));
        let (first, last) = (known.filter(|point| point.1 <= cut))
            .fold((lowest.at, lowest.at), |(first, last), (d, _)| (d.min(first), d.max(last)));
        let below = self.scan.iter().rfind(|point| point.0 < first).map(|point| (point.0, first));
        let above = self.scan.iter().find(|point| point.0 > last).map(|point| (last, point.0));
        let crossing = |bracket| root(|d| at(d).1 - cut, bracket);
        (below.and_then(crossing).unwrap_or(first), above.and_then(crossing).unwrap_or(last))
    }
}
