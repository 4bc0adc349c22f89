//! The lowest and the highest `d` at which a likelihood, maximised over the other coordinates, comes
//! within a set distance of its top.

use super::peaks::{Climbs, worth_refining};
use super::space::Space;
use crate::arfima::likelihood::whittle::Spectrum;
use fts_core::newton::{LocalMaximum, Objective, climb_guided};

/// The two-sided 5% point of the normal law. Half its square is the drop in the log-likelihood.
const CRITICAL: f64 = 1.959_963_984_540_054;
const DROP: f64 = CRITICAL * CRITICAL / 2.0;
/// An end is found once the root of twice the drop is this near its critical value.
const TOLERANCE: f64 = 5e-4;
/// The longest step in `d` along a ridge.
const STRIDE: f64 = 0.15;
const MOST_STEPS: usize = 80;
/// How often an end may move on to another ridge.
const MOST_RIDGES: usize = 4;

pub(super) struct Profile<'a, 'f> {
    pub(super) space: Space,
    pub(super) loglik: &'a mut Objective<'f>,
    pub(super) guide: &'a mut Spectrum,
    pub(super) top: f64,
}

impl Profile<'_, '_> {
    /// The root of twice the drop, which is nearly linear in `d`.
    fn distance(&self, point: &LocalMaximum) -> f64 {
        (2.0 * (self.top - point.value)).max(0.0).sqrt()
    }

    /// The maximum at the `d` of `start`.
    fn at(&mut self, start: &[f64]) -> Option<LocalMaximum> {
        let bounds = self.space.orders.bounds((start[0], start[0]));
        climb_guided(self.loglik, self.guide, start, &bounds, &|_, _| false)
    }

    /// Follows the ridge through `inner` in the `direction` of `d`, to where it leaves the interval.
    fn follow(&mut self, mut inner: LocalMaximum, direction: f64) -> Option<LocalMaximum> {
        let (low, high) = self.space.d_range;
        // The ridge starts along the regression of the other coordinates on d.
        let covariance = inner.covariance.take().filter(|covariance| covariance[[0, 0]] > 0.0);
        let se = covariance.as_ref().map_or(0.03, |covariance| covariance[[0, 0]].sqrt());
        let mut slopes = covariance.map_or(vec![0.0; inner.at.len()], |covariance| {
            covariance.row(0).iter().map(|value| value / (se * se)).collect()
        });
        let mut step = (se * (CRITICAL - self.distance(&inner))).min(STRIDE);
        let (mut outer, mut was_inside): (Option<LocalMaximum>, _) = (None, None);
        for _ in 0..MOST_STEPS {
            let d = (inner.at[0] + direction * step).clamp(low, high);
            let moved = d - inner.at[0];
            if moved.abs() < 1e-7 {
                break;
            }
            let mut start: Vec<f64> =
                inner.at.iter().zip(&slopes).map(|(at, slope)| at + slope * moved).collect();
            start[0] = d;
            let point = self.at(&start).or_else(|| self.at(&[&[d], &inner.at[1..]].concat()))?;
            let (distance, before) = (self.distance(&point), self.distance(&inner));
            if (distance - CRITICAL).abs() < TOLERANCE {
                return Some(point);
            }
            slopes = point.at.iter().zip(&inner.at).map(|(to, from)| (to - from) / moved).collect();
            let is_inside = distance < CRITICAL;
            if is_inside {
                inner = point;
            } else {
                outer = Some(point);
            }
            let (near, repeats) =
                (self.distance(&inner), was_inside.replace(is_inside) == Some(is_inside));
            step = match &outer {
                Some(outer) => {
                    let width = (outer.at[0] - inner.at[0]).abs();
                    if width < 1e-5 {
                        break;
                    }
                    let share = (CRITICAL - near) / (self.distance(outer) - near);
                    // Where the profile bends sharply, plain interpolation would creep from one side.
                    let pushed = if is_inside {
                        (2.0 * share).min(0.9)
                    } else {
                        (2.0 * share - 1.0).max(share / 2.0)
                    };
                    width * if repeats { pushed } else { share }
                }
                None if distance > before => {
                    (moved.abs() * (CRITICAL - near) / (distance - before)).min(STRIDE)
                }
                None => (2.0 * moved.abs()).min(STRIDE),
            };
        }
        Some(inner)
    }

    /// A point at the `d` of `end` that is well inside the interval, on another ridge.
    fn other_ridge(&mut self, end: &LocalMaximum) -> Option<LocalMaximum> {
        let (low, high) = self.space.d_range;
        if self.space.orders.count() == 0 || end.at[0] == low || end.at[0] == high {
            return None;
        }
        let space = Space { d_range: (end.at[0], end.at[0]), ..self.space };
        let starts = worth_refining(&space, &space.whittle_maxima(self.guide));
        let floor = self.top - DROP;
        let mut climbs = Climbs::new(space, self.loglik, true, 1.0).above(floor);
        climbs.climb_from(self.guide, starts);
        climbs.into_sorted().into_iter().next().filter(|point| point.value > floor + 0.01)
    }

    /// The end of the interval in one `direction`, and whether the set within it has a hole. The
    /// `peaks` come sorted, and every piece of the set holds one.
    pub(super) fn end(&mut self, peaks: &[LocalMaximum], direction: f64) -> Option<(f64, bool)> {
        let (mut end, mut has_hole) = (self.follow(peaks[0].clone(), direction)?, false);
        let floor = self.top - DROP;
        for peak in peaks[1..].iter().filter(|peak| peak.value > floor) {
            let beyond = |end: &LocalMaximum, point: &LocalMaximum| {
                direction * (point.at[0] - end.at[0]) > 1e-3
            };
            let other = self.follow(peak.clone(), direction)?;
            if beyond(&end, &other) {
                has_hole |=
                    beyond(&end, peak) && beyond(&end, &self.follow(peak.clone(), -direction)?);
                end = other;
            }
        }
        for _ in 0..MOST_RIDGES {
            let Some(point) = self.other_ridge(&end) else { break };
            end = self.follow(point, direction)?;
        }
        Some((end.at[0], has_hole))
    }
}
