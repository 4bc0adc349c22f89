//! Climbs a costly function with the curvature of a cheap approximation.
//!
//! The gradient is by forward differences. The Hessian is the approximation's at the same point,
//! plus an estimate of their difference, which a secant update improves at each step. This is the
//! structured secant method of nonlinear least squares, put to our own use. It was checked against
//! Newton's method on simulated and real series.

use super::{Abandon, Derivatives, Limits, LocalMaximum, Numerical, Objective, Surface};
use super::{ascend, climb};
use crate::linalg::small::dot;

/// The step of the forward differences.
const STEP: f64 = 2e-6;
/// The last step leaves a few hundredths of what it promised.
const LIMITS: Limits =
    Limits { iterations: 40, attempts: 6, last_gain: 5e-6, with_covariance: false };

struct Guided<'a, 'f> {
    f: Numerical<'a, 'f>,
    guide: &'a mut dyn Surface,
    /// The information of the function less that of the guide.
    excess: Vec<f64>,
    /// The last point, and the function's gradient less the guide's there.
    last: Option<(Vec<f64>, Vec<f64>)>,
}

impl Guided<'_, '_> {
    /// Makes `excess` agree with the `fall` of the gradients' difference over a `step`. The update
    /// is a blend of the symmetric rank-one update and Powell's, which needs no safeguard.
    fn update(&mut self, step: &[f64], mut fall: Vec<f64>) {
        for (miss, row) in fall.iter_mut().zip(self.excess.chunks(step.len())) {
            *miss -= dot(row, step);
        }
        let miss = fall;
        let (length, size, overlap) = (dot(step, step), dot(&miss, &miss), dot(step, &miss));
        if !(length * size).is_normal() {
            return;
        }
        let rank_one = overlap / (length * size);
        let powell = (1.0 - overlap * rank_one) / length;
        for (i, row) in self.excess.chunks_mut(step.len()).enumerate() {
            for (j, value) in row.iter_mut().enumerate() {
                let both = miss[i] * step[j] + step[i] * miss[j];
                *value += rank_one * miss[i] * miss[j]
                    + powell * (both - overlap / length * step[i] * step[j]);
            }
        }
    }
}

impl Surface for Guided<'_, '_> {
    fn value(&mut self, at: &[f64]) -> Option<f64> {
        self.f.value(at)
    }

    fn derivatives(
        &mut self,
        at: &[f64],
        value: f64,
        bounds: &[(f64, f64)],
        out: &mut Derivatives,
    ) -> Option<()> {
        let approximate = self.guide.value(at)?;
        self.guide.derivatives(at, approximate, bounds, out)?;
        let (len, mut moved, mut surplus) = (at.len(), at.to_vec(), vec![0.0; at.len()]);
        // The first coordinates are the dearest to change, so they come last.
        for i in (0..len).rev().filter(|&i| bounds[i].0 < bounds[i].1) {
            moved[i] += STEP;
            let bend = out.information[i * len + i] + self.excess[i * len + i];
            let slope = (self.f.value(&moved)? - value) / STEP + bend * STEP / 2.0;
            (surplus[i], out.gradient[i], moved[i]) = (slope - out.gradient[i], slope, at[i]);
        }
        if let Some((mut step, mut fall)) = self.last.take() {
            step.iter_mut().zip(at).for_each(|(before, now)| *before = now - *before);
            fall.iter_mut().zip(&surplus).for_each(|(before, now)| *before -= now);
            self.update(&step, fall);
        }
        self.last = Some((moved, surplus));
        out.information.iter_mut().zip(&self.excess).for_each(|(sum, excess)| *sum += excess);
        Some(())
    }
}

/// [`climb`] with a `guide` that approximates `f`. Newton's method takes over if that stalls, and
/// only then has the result a covariance.
pub fn climb_guided(
    f: &mut Objective<'_>,
    guide: &mut dyn Surface,
    start: &[f64],
    bounds: &[(f64, f64)],
    abandon: &Abandon<'_>,
) -> Option<LocalMaximum> {
    let excess = vec![0.0; start.len().pow(2)];
    let mut guided = Guided { f: Numerical(f), guide, excess, last: None };
    let end = ascend(&mut guided, start, bounds, abandon, LIMITS)?;
    if end.converged { Some(end) } else { climb(f, &end.at, bounds, abandon) }
}
