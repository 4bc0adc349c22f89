//! The 95% intervals: where the profile of a likelihood has fallen by 1.92 from its peak.

use super::likelihood::{HURST, Likelihood, SPEED, speed_at};
use crate::Interval;
use fts_core::newton::{LocalMaximum, Objective, climb};

/// The root of twice the fall, which is nearly linear in the parameter.
const ROOT: f64 = 1.959_963_984_540_054;
const TOLERANCE: f64 = 2e-3;
const MOST_STEPS: usize = 30;

/// The end of the interval for one coordinate, below the `top` if `side` is -1 and above it if 1.
fn end(
    f: &mut Objective<'_>,
    top: &LocalMaximum,
    bounds: [(f64, f64); 3],
    (which, side): (usize, f64),
) -> Option<f64> {
    let limit = if side < 0.0 { bounds[which].0 } else { bounds[which].1 };
    let (centre, reach) = (top.at[which], (limit - top.at[which]).abs());
    let covariance = top.covariance.as_ref().filter(|covariance| covariance[[which, which]] > 0.0);
    // Each climb starts where the last two ends point to, and the first where the Hessian does.
    let mut slopes: Vec<f64> = (0..3)
        .map(|at| covariance.map_or(0.0, |it| side * it[[at, which]] / it[[which, which]]))
        .collect();
    let mut distance = covariance.map_or(0.03, |it| ROOT * it[[which, which]].sqrt()).min(0.1);
    // The furthest distance inside the interval and the nearest outside it; and the last, with its root and point.
    let (mut inside, mut outside, mut last) = (0.0, None, (0.0, 0.0, top.at.clone()));
    for _ in 0..MOST_STEPS {
        distance = distance.min(reach);
        let (mut held, place) =
            (bounds, if distance == reach { limit } else { centre + side * distance });
        held[which] = (place, place);
        let moved = (distance - last.0).clamp(-0.1, 0.1);
        let start =
            Vec::from_iter(last.2.iter().zip(&slopes).map(|(at, slope)| at + slope * moved));
        let reached = climb(f, &start, &held, &|_, _| false)?;
        let root = (2.0 * (top.value - reached.value)).max(0.0).sqrt();
        if distance == reach && root <= ROOT {
            return Some(limit);
        }
        let secant = distance + (ROOT - root) * (distance - last.0) / (root - last.1);
        if (root - ROOT).abs() < TOLERANCE {
            return Some(
                centre + side * if secant.is_finite() { secant.min(reach) } else { distance },
            );
        }
        if root < ROOT {
            inside = distance;
        } else {
            outside = Some(distance);
        }
        slopes = (0..3).map(|at| (reached.at[at] - last.2[at]) / (distance - last.0)).collect();
        last = (distance, root, reached.at);
        distance = match outside {
            Some(far) if inside < secant && secant < far => secant,
            Some(far) => (inside + far) / 2.0,
            None if secant > distance => secant.min(4.0 * distance),
            None => 4.0 * distance,
        };
    }
    // The profile jumps here, from one ridge to another.
    outside.map(|far| centre + side * far)
}

fn ends(
    f: &mut Objective<'_>,
    top: &LocalMaximum,
    bounds: [(f64, f64); 3],
    which: usize,
) -> Option<[f64; 2]> {
    (bounds[which].0 < bounds[which].1).then_some(())?;
    Some([end(f, top, bounds, (which, -1.0))?, end(f, top, bounds, (which, 1.0))?])
}

pub(super) fn of_hurst(likelihood: &Likelihood<'_>, top: &LocalMaximum) -> Option<Interval> {
    let bounds = likelihood.bounds(likelihood.settings.has_noise);
    let [lower, upper] =
        ends(&mut |at| Some(likelihood.regress(at)?.loglik()), top, bounds, HURST)?;
    Some(Interval::new(lower, upper, 0.95))
}

/// The plain likelihood falls without limit as `kappa` goes to zero, and so would always exclude it.
pub(super) fn of_kappa(likelihood: &Likelihood<'_>, plain: &LocalMaximum) -> Option<Interval> {
    let bounds = likelihood.bounds(likelihood.settings.has_noise);
    let restricted = &mut |at: &[f64]| Some(likelihood.regress(at)?.restricted_loglik(0));
    likelihood.settings.kappa.is_none().then_some(())?;
    let top = climb(restricted, &plain.at, &bounds, &|_, _| false)?;
    let [lower, upper] = ends(restricted, &top, bounds, SPEED)?;
    let kappa =
        |at: f64| if at == bounds[SPEED].0 { 0.0 } else { speed_at(at) / likelihood.settings.step };
    Some(Interval::new(kappa(lower), kappa(upper), 0.95))
}
