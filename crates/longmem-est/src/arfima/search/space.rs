//! Finds the local maxima of a likelihood in `d` and the angles of the AR and MA parts.
//!
//! Whittle's approximation on bands of frequencies costs microseconds, so it is maximised from many
//! starting values. Each of its local maxima is then refined on the likelihood that was asked for.

use crate::arfima::likelihood::whittle::Spectrum;
use crate::arfima::model::dynamics::{Dynamics, WIDEST_ANGLE};
use fts_core::newton::{LocalMaximum, Objective, climb};

/// Two maxima this close in every coordinate are the same.
const SAME_PEAK: f64 = 0.01;
/// A Whittle maximum is refined only if its log-likelihood is within this of the best.
const REFINED_GAP: f64 = 25.0;
/// The most Whittle maxima that are refined.
const MOST_REFINED: usize = 6;
/// Below this sample size Whittle's approximation is poor and every likelihood is cheap, so the
/// one asked for is maximised from all the starting values too.
const SMALL_SAMPLE: usize = 200;

/// The parameters that one stage of the search ranges over.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Space {
    pub(crate) ar: usize,
    pub(crate) ma: usize,
    pub(crate) d_range: (f64, f64),
    /// How many times the series was differenced before its periodogram was taken.
    pub(crate) differences: usize,
    pub(crate) n: usize,
}

impl Space {
    pub(crate) fn bounds(&self) -> Vec<(f64, f64)> {
        [vec![self.d_range], vec![(-WIDEST_ANGLE, WIDEST_ANGLE); self.ar + self.ma]].concat()
    }

    /// The starting values: low and high memory, each traded against a root near 1, and AR and MA
    /// roots that nearly cancel.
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

    /// The local maxima of Whittle's approximation.
    fn whittle_maxima(&self, coarse: &mut Spectrum) -> Vec<LocalMaximum> {
        let mut whittle = |at: &[f64]| {
            Some(coarse.loglik(&Dynamics::at(at, self.ar).differenced(self.differences), true).0)
        };
        climb_each(&mut whittle, self.starts(), &self.bounds(), Vec::new())
    }

    /// Whether Whittle's approximation has a competitive maximum just above the range of `d`.
    pub(crate) fn has_whittle_maximum_above(&self, coarse: &mut Spectrum) -> bool {
        let top = self.d_range.1;
        let [own, above] = [*self, Self { d_range: (top, top + 0.6), ..*self }]
            .map(|space| space.whittle_maxima(coarse));
        above.iter().any(|peak| {
            peak.at[0] > top
                && own.first().is_none_or(|best| best.value - peak.value < REFINED_GAP / 2.0)
        })
    }

    /// The local maxima of `loglik`, from the highest down.
    pub(crate) fn maxima(
        &self,
        coarse: &mut Spectrum,
        loglik: &mut Objective<'_>,
    ) -> Vec<LocalMaximum> {
        let (bounds, approximate) = (self.bounds(), self.whittle_maxima(coarse));
        let refined = approximate
            .iter()
            .take(MOST_REFINED)
            .filter(|peak| approximate[0].value - peak.value < REFINED_GAP);
        let mut starts: Vec<Vec<f64>> = refined.map(|peak| peak.at.clone()).collect();
        if self.n < SMALL_SAMPLE || starts.is_empty() {
            starts.extend(self.starts());
        }
        let peaks = climb_each(loglik, starts, &bounds, Vec::new());

        // The peak near d - 1 and an AR root of 1 lies below the lowest Fourier frequency, where the
        // periodogram cannot show it.
        let hidden = peaks.first().filter(|_| self.ar > 0).map(|best| {
            let mut start = best.at.clone();
            start[1..=self.ar].rotate_right(1);
            start[2..=self.ar].iter_mut().for_each(|angle| *angle = -*angle);
            (start[0], start[1]) =
                ((start[0] - 1.0).max(self.d_range.0), (1.0 - 3.0 / self.n as f64).asin());
            start
        });
        let promising = hidden.filter(|start| {
            loglik(start).is_some_and(|value| peaks[0].value - value < 4.0 * REFINED_GAP)
        });
        climb_each(loglik, promising, &bounds, peaks)
    }
}

/// Adds the distinct maxima reached from `starts` to the `known`, and sorts them from the highest down.
pub(crate) fn climb_each(
    f: &mut Objective<'_>,
    starts: impl IntoIterator<Item = Vec<f64>>,
    bounds: &[(f64, f64)],
    mut known: Vec<LocalMaximum>,
) -> Vec<LocalMaximum> {
    let same = |peak: &LocalMaximum, at: &[f64]| {
        peak.at.iter().zip(at).all(|(a, b)| (a - b).abs() < SAME_PEAK)
    };
    for start in starts {
        let is_known = |at: &[f64]| known.iter().any(|peak| peak.converged && same(peak, at));
        if let Some(found) = climb(f, &start, bounds, &is_known) {
            known.push(found);
        }
    }
    known.sort_by(|a, b| b.value.total_cmp(&a.value));
    let mut distinct: Vec<LocalMaximum> = Vec::new();
    for peak in known {
        // A search that did not converge counts only if it ended highest.
        if distinct.is_empty()
            || (peak.converged && !distinct.iter().any(|other| same(other, &peak.at)))
        {
            distinct.push(peak);
        }
    }
    distinct
}
