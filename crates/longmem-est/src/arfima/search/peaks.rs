//! Refines the maxima of Whittle's approximation on the likelihood that was asked for.

use super::space::Space;
use crate::arfima::likelihood::whittle::Spectrum;
use crate::arfima::model::orders::Part;
use fts_core::Interrupt;
use fts_core::newton::{LocalMaximum, Objective, climb, climb_guided};

/// Two maxima this close in every coordinate are the same.
const SAME_PEAK: f64 = 0.01;
/// A Whittle maximum is refined only if its log-likelihood is within this of the best.
pub(super) const REFINED_GAP: f64 = 25.0;
/// The most Whittle maxima that are refined.
const MOST_REFINED: usize = 8;
/// A climb is given up once it cannot hope to end within this of the best.
pub(super) const ABANDONED_GAP: f64 = 3.0;

fn is_same(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(a, b)| (a - b).abs() < SAME_PEAK)
}

/// Where some climbs ended.
#[derive(Debug, Default)]
pub(super) struct Peaks(Vec<LocalMaximum>);

impl Peaks {
    pub(super) fn add(&mut self, end: Option<LocalMaximum>) {
        self.0.extend(end);
    }

    /// Whether a climb has converged near this point.
    pub(super) fn has(&self, at: &[f64]) -> bool {
        self.0.iter().any(|peak| peak.converged && is_same(&peak.at, at))
    }

    /// The distinct maxima, from the highest down.
    pub(super) fn into_sorted(mut self) -> Vec<LocalMaximum> {
        self.0.sort_by(|a, b| b.value.total_cmp(&a.value));
        let mut distinct = Self::default();
        for peak in self.0 {
            // A search that did not converge counts only if it ended highest.
            if distinct.0.is_empty()
                || peak.converged && !distinct.0.iter().any(|other| is_same(&other.at, &peak.at))
            {
                distinct.0.push(peak);
            }
        }
        distinct.0
    }
}

/// The starts worth refining among Whittle's maxima, which come sorted. The exact likelihood falls
/// without limit as an AR root nears the circle, so each keeps clear of that.
pub(super) fn worth_refining(space: &Space, approximate: &[LocalMaximum]) -> Vec<Vec<f64>> {
    let near = |peak: &&LocalMaximum| approximate[0].value - peak.value < REFINED_GAP;
    let start = |peak: &LocalMaximum| {
        space
            .off_the_circle(&peak.at, [Part::Ar, Part::SeasonalAr], 0.5)
            .unwrap_or_else(|| peak.at.clone())
    };
    approximate.iter().take(MOST_REFINED).filter(near).map(start).collect()
}

/// The climbs of one likelihood in one space.
pub(super) struct Climbs<'a, 'f> {
    space: Space,
    loglik: &'a mut Objective<'f>,
    /// Whether to reject a maximum whose MA part undoes a difference.
    rejects_overdifferenced: bool,
    /// See [`ABANDONED_GAP`].
    gap: f64,
    accepted: Peaks,
    rejected: Peaks,
    /// The highest accepted value, or the one that a climb must come near.
    best: f64,
}

impl<'a, 'f> Climbs<'a, 'f> {
    pub(super) fn new(
        space: Space,
        loglik: &'a mut Objective<'f>,
        rejects_overdifferenced: bool,
        gap: f64,
    ) -> Self {
        let (accepted, rejected) = Default::default();
        Self { space, loglik, rejects_overdifferenced, gap, accepted, rejected, best: f64::MIN }
    }

    /// Sets whether the later climbs reject a maximum whose MA part undoes a difference.
    pub(super) fn rejecting(self, rejects_overdifferenced: bool) -> Self {
        Self { rejects_overdifferenced, ..self }
    }

    /// Gives up the climbs that cannot come near this value.
    pub(super) fn above(self, best: f64) -> Self {
        Self { best, ..self }
    }

    /// Whether any climb has ended at a maximum that counts.
    pub(super) fn has_any(&self) -> bool {
        !self.accepted.0.is_empty()
    }

    fn is_rejected(&self, at: &[f64]) -> bool {
        self.rejects_overdifferenced && self.space.has_unit_root(at, Part::Ma)
    }

    /// Climbs from each start, the highest first.
    pub(super) fn climb_from(&mut self, guide: &mut Spectrum, starts: Vec<Vec<f64>>) {
        self.climb_within(guide, starts, f64::INFINITY);
    }

    /// Climbs from each start whose own value is within `reach` of the best, the highest first.
    pub(super) fn climb_within(
        &mut self,
        guide: &mut Spectrum,
        mut starts: Vec<Vec<f64>>,
        reach: f64,
    ) {
        starts.retain(|start| !self.is_rejected(start) && !self.accepted.has(start));
        let needs_values = starts.len() > 1 || reach.is_finite();
        let mut valued: Vec<(f64, Vec<f64>)> = Vec::new();
        for start in starts.into_iter().take_while(|_| !Interrupt::is_pending()) {
            if !valued.iter().any(|(_, other)| is_same(other, &start)) {
                let value = if needs_values { (self.loglik)(&start) } else { Some(0.0) };
                valued.extend(value.map(|value| (value, start)));
            }
        }
        valued.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (value, start) in valued {
            if value > self.best - reach {
                self.climb(guide, &start);
            }
        }
    }

    fn climb(&mut self, guide: &mut Spectrum, start: &[f64]) {
        let (space, bounds) = (self.space, self.space.bounds());
        let abandon = |at: &[f64], hope: f64| {
            hope < self.best - self.gap || self.accepted.has(at) || self.rejected.has(at)
        };
        let Some(mut end) = climb_guided(self.loglik, guide, start, &bounds, &abandon) else {
            return;
        };
        if self.is_rejected(&end.at) {
            return self.rejected.add(Some(end));
        }
        // An MA root on the circle is always a stationary point, but need not be a maximum.
        let inside = space.off_the_circle(&end.at, [Part::Ma, Part::SeasonalMa], 0.3);
        if let Some(inside) = inside.filter(|_| end.value > self.best - 1.0) {
            let higher =
                climb_guided(self.loglik, guide, &inside, &bounds, &|_, hope| hope < end.value);
            end = higher.filter(|higher| higher.value > end.value).unwrap_or(end);
        }
        self.best = self.best.max(end.value);
        self.accepted.add(Some(end));
    }

    /// Climbs from the [twin](Space::twin) of the highest peak, unless that is far lower.
    pub(super) fn climb_twin(&mut self, guide: &mut Spectrum) {
        let Some(highest) = self.accepted.0.iter().max_by(|a, b| a.value.total_cmp(&b.value))
        else {
            return;
        };
        // A lone AR root cannot make up for a d that its bound cuts off, and the guide sees that peak.
        let is_cut = self.space.orders.of(Part::Ar).count() == 1
            && highest.at[0] - 1.0 < self.space.d_range.0;
        let twin = Vec::from_iter(self.space.twin(&highest.at));
        self.climb_within(guide, twin, if is_cut { REFINED_GAP } else { 4.0 * REFINED_GAP });
    }

    /// The maxima from the highest down, none with a covariance.
    pub(super) fn into_sorted(self) -> Vec<LocalMaximum> {
        self.accepted.into_sorted()
    }

    /// The maxima from the highest down. Newton's method finishes the first, and so gives its
    /// covariance.
    pub(super) fn finish(mut self) -> Vec<LocalMaximum> {
        let highest = self.accepted.0.iter_mut().max_by(|a, b| a.value.total_cmp(&b.value));
        if let Some(peak) = highest.filter(|peak| peak.covariance.is_none())
            && let Some(finished) =
                climb(self.loglik, &peak.at, &self.space.bounds(), &|_, _| false)
        {
            *peak = finished;
        }
        self.into_sorted()
    }
}
