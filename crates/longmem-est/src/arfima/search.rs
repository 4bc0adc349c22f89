//! Finds the peaks of a likelihood in `d` and the angles of the AR and MA parts.
//!
//! Many starts are climbed on a coarse Whittle likelihood, which costs microseconds. Only the peaks
//! that it finds are climbed on the dear one.

use super::dynamics::{Dynamics, WIDEST_ANGLE};
use super::whittle::Spectrum;
use fts_core::newton::{Objective, Summit, climb};

/// Climbs this close in every coordinate have found one peak.
const SAME_PEAK: f64 = 0.01;
/// Coarse peaks further below the best in log-likelihood are not pursued, nor more than so many.
const PURSUED_GAP: f64 = 25.0;
const MOST_PURSUED: usize = 6;
/// Below this sample size Whittle's likelihood is a poor guide, and the dear one is cheap.
const SMALL_SAMPLE: usize = 200;

#[derive(Debug, Clone, Copy)]
pub(super) struct Space {
    pub(super) ar: usize,
    pub(super) ma: usize,
    pub(super) d_range: (f64, f64),
    /// Those of the series behind the coarse likelihood.
    pub(super) differences: usize,
    pub(super) n: usize,
}

impl Space {
    pub(super) fn bounds(&self) -> Vec<(f64, f64)> {
        [vec![self.d_range], vec![(-WIDEST_ANGLE, WIDEST_ANGLE); self.ar + self.ma]].concat()
    }

    /// Low and high memory; each traded against a root near 1; and roots that nearly cancel.
    fn starts(&self) -> Vec<Vec<f64>> {
        let (p, q) = (self.ar, self.ma);
        let at = |share: f64, lag: usize, ar: f64, ma: f64| {
            let mut start = vec![0.0; 1 + p + q];
            start[0] = self.d_range.0 + share * (self.d_range.1 - self.d_range.0);
            start[1..=p].iter_mut().skip(lag - 1).take(1).for_each(|angle| *angle = ar);
            start[1 + p..].iter_mut().skip(lag - 1).take(1).for_each(|angle| *angle = ma);
            start
        };
        let mut starts = vec![at(0.75, 1, 0.0, 0.0)];
        starts.extend(
            (p > 0).then(|| [at(0.1, 1, 1.35, 0.0), at(0.45, 1, 0.7, 0.0)]).into_iter().flatten(),
        );
        starts.extend(
            (q > 0).then(|| [at(0.95, 1, 0.0, 1.1), at(0.2, 1, 0.0, -0.8)]).into_iter().flatten(),
        );
        if p > 0 && q > 0 {
            starts.extend([1.3, 0.6, -0.6, -1.3].map(|angle| at(0.65, 1, angle, angle - 0.05)));
        }
        if p > 1 && q > 1 {
            // A pair of complex roots in each polynomial, at one frequency after another.
            for angle in [-1.2, -0.7, -0.25, 0.25, 0.7, 1.2] {
                let mut start = at(0.65, 2, -1.0, -0.95);
                (start[1], start[1 + p]) = (angle, angle);
                starts.push(start);
            }
        }
        starts
    }

    /// The peaks of the coarse likelihood.
    fn guides(&self, coarse: &mut Spectrum) -> Vec<Summit> {
        let mut guide = |at: &[f64]| {
            Some(coarse.loglik(&Dynamics::at(at, self.ar).differenced(self.differences), true).0)
        };
        climb_each(&mut guide, self.starts(), &self.bounds(), Vec::new())
    }

    /// Whether the coarse likelihood has a peak worth pursuing just above the range of `d`.
    pub(super) fn has_promise_above(&self, coarse: &mut Spectrum) -> bool {
        let top = self.d_range.1;
        let [own, above] =
            [*self, Self { d_range: (top, top + 0.6), ..*self }].map(|space| space.guides(coarse));
        above.iter().any(|peak| {
            peak.at[0] > top
                && own.first().is_none_or(|best| best.value - peak.value < PURSUED_GAP / 2.0)
        })
    }

    /// The peaks of `loglik`, from the highest down.
    pub(super) fn peaks(&self, coarse: &mut Spectrum, loglik: &mut Objective<'_>) -> Vec<Summit> {
        let (bounds, guides) = (self.bounds(), self.guides(coarse));
        let pursued = guides
            .iter()
            .take(MOST_PURSUED)
            .filter(|peak| guides[0].value - peak.value < PURSUED_GAP);
        let mut starts: Vec<Vec<f64>> = pursued.map(|peak| peak.at.clone()).collect();
        if self.n < SMALL_SAMPLE || starts.is_empty() {
            starts.extend(self.starts());
        }
        let peaks = climb_each(loglik, starts, &bounds, Vec::new());

        // The peak near d - 1 and an AR root of 1 lies below the lowest Fourier frequency, where the
        // guide cannot see it.
        let hidden = peaks.first().filter(|_| self.ar > 0).map(|best| {
            let mut start = best.at.clone();
            start[1..=self.ar].rotate_right(1);
            start[2..=self.ar].iter_mut().for_each(|angle| *angle = -*angle);
            (start[0], start[1]) =
                ((start[0] - 1.0).max(self.d_range.0), (1.0 - 3.0 / self.n as f64).asin());
            start
        });
        let promising = hidden.filter(|start| {
            loglik(start).is_some_and(|value| peaks[0].value - value < 4.0 * PURSUED_GAP)
        });
        climb_each(loglik, promising, &bounds, peaks)
    }
}

/// Adds the distinct peaks above `starts` to those known, and sorts them from the highest down.
pub(super) fn climb_each(
    f: &mut Objective<'_>,
    starts: impl IntoIterator<Item = Vec<f64>>,
    bounds: &[(f64, f64)],
    mut known: Vec<Summit>,
) -> Vec<Summit> {
    let same =
        |peak: &Summit, at: &[f64]| peak.at.iter().zip(at).all(|(a, b)| (a - b).abs() < SAME_PEAK);
    for start in starts {
        let is_known = |at: &[f64]| known.iter().any(|peak| peak.converged && same(peak, at));
        if let Some(found) = climb(f, &start, bounds, &is_known) {
            known.push(found);
        }
    }
    known.sort_by(|a, b| b.value.total_cmp(&a.value));
    let mut distinct: Vec<Summit> = Vec::new();
    for peak in known {
        // Below the best, a climb that did not end is no peak.
        if distinct.is_empty()
            || (peak.converged && !distinct.iter().any(|other| same(other, &peak.at)))
        {
            distinct.push(peak);
        }
    }
    distinct
}
