//! The exact local Whittle objective, and the search over it.

use super::Mean;
use super::mean::{BLEND, blend_weight};
use super::transform::{Digest, LATTICE, Transform};
use crate::sample::{LowFrequencies, Sample};
use crate::{Error, Minimum};
use fts_core::check;
use fts_core::optim::local_minima;
use std::f64::consts::TAU;
use std::sync::Arc;

/// Grid points per unit of `d`. The objective is a logarithm, so even a narrow minimum has wide
/// flanks.
const GRID_DENSITY: f64 = 20.0;
/// Grid points per unit in and around the range where the blend of means can add a shallow minimum.
const BLEND_DENSITY: f64 = LATTICE;

/// `R(d)` for one series, over a range of `d` and any bandwidth up to a limit.
#[derive(Debug)]
pub(super) struct Objective {
    transform: Arc<Transform>,
    low: LowFrequencies,
    range: (f64, f64),
    /// The series differenced a whole number of times, from `whole_order(range.0)` up.
    digests: Vec<Digest>,
    /// The first value less the sample mean, when the two are blended.
    blend: Option<f64>,
    log_variance_scale: f64,
    n: usize,
    pub(super) ends_on_outlier: bool,
}

/// The nearest whole number. Halves go down, so that `d = 1/2` still takes the sample mean.
fn whole_order(d: f64) -> i32 {
    (d - 0.5).ceil() as i32
}

impl Objective {
    pub(super) fn new(
        sample: &Sample,
        mean: Mean,
        range: (f64, f64),
        m: usize,
    ) -> Result<Self, Error> {
        let first = sample.values[0];
        let x = &sample.values[usize::from(mean == Mean::FirstDropped)..];
        let n = x.len();
        let low = if n == sample.len() { sample.low(m)? } else { LowFrequencies::new(x, m)? };
        let transform = Transform::get(n, m)?;
        let centre = |order: i32| match mean {
            Mean::Estimate if order <= 0 => 0.0,
            Mean::Sample => 0.0,
            Mean::Estimate | Mean::First | Mean::FirstDropped => first,
            Mean::Known(mean) => mean / sample.scale - sample.level,
        };
        if let Mean::Known(mean) = mean {
            let allowed = "finite and within 1e15 times the size of the series";
            check::parameter("mean", mean, centre(0).abs() < 1e15, allowed)?;
        }

        check::room("x", 2 * n + 2 * m * (6 + (range.1 - range.0) as usize))?;
        let mut plan = fracops::Plan::new(n)?;
        let (mut y, mut next) = (vec![0.0; n], vec![0.0; n]);
        let mut digests = Vec::new();
        for order in whole_order(range.0)..=whole_order(range.1) {
            let centre = centre(order);
            y.iter_mut().zip(x).for_each(|(y, x)| *y = x - centre);
            // A constant has no Fourier sum at these frequencies, and a difference changes the sum
            // by a factor and an end term. So one FFT serves every order.
            let mut sums = low.sums.clone();
            for _ in 0..order.abs() {
                plan.apply_into(f64::from(order.signum()), &y, &mut next)?;
                for (sum, gap) in sums.iter_mut().zip(&transform.gaps) {
                    *sum = match order > 0 {
                        true => gap * *sum + (1.0 - gap) * y[n - 1],
                        false => (*sum - (1.0 - gap) * next[n - 1]) / gap,
                    };
                }
                std::mem::swap(&mut y, &mut next);
            }
            digests.push(transform.digest(&y, &sums));
        }

        Ok(Self {
            ends_on_outlier: sample.ends_on_outlier(),
            blend: (mean == Mean::Estimate).then_some(first),
            log_variance_scale: sample.log_variance_scale(),
            transform,
            low,
            range,
            digests,
            n,
        })
    }

    /// The number of observations used.
    pub(super) fn n(&self) -> usize {
        self.n
    }

    /// `R(d)` on the lowest `m` frequencies, in the units of the user's series.
    pub(super) fn at(&self, d: f64, m: usize) -> f64 {
        self.unit_free(d, m) + self.log_variance_scale
    }

    fn unit_free(&self, d: f64, m: usize) -> f64 {
        self.weighted(d, m, blend_weight(d))
    }

    /// `R(d)` with this `weight` on the sample mean, where the means are blended.
    fn weighted(&self, d: f64, m: usize, weight: f64) -> f64 {
        let order = whole_order(d);
        let digest = &self.digests[(order - whole_order(self.range.0)) as usize];
        // A change of the mean shows in the first differences as an impulse at the start.
        let share = self.blend.filter(|_| order == 1).map_or(0.0, |gap| gap * weight);
        let power = self.transform.power(d - f64::from(order), m, digest, share);
        let count = m as f64;
        (power / (TAU * self.n as f64 * count)).ln()
            - 2.0 * d * self.transform.log_frequency_sums[m - 1] / count
    }

    /// Every local minimum, by rising `d`.
    pub(super) fn minima(&self, m: usize) -> Result<Vec<Minimum>, Error> {
        self.low.require_any(m)?;
        let mut minima = local_minima(|d| self.unit_free(d, m), &self.grid())
            .ok_or(Error::ZeroPeriodogram { frequency: 1, bandwidth: m })?;
        minima.iter_mut().for_each(|minimum| minimum.objective += self.log_variance_scale);
        Ok(minima)
    }

    /// The estimate with the sample mean alone, if `d` lies where the blend of means pushes it up.
    pub(super) fn unblended(&self, d: f64, m: usize) -> Option<f64> {
        self.blend.filter(|_| BLEND.0 < d && d < BLEND.1)?;
        let mut grid = Vec::from_iter(
            (1..=10).map(|i| (0.1 * f64::from(i)).clamp(self.range.0, self.range.1)),
        );
        grid.dedup();
        Some(lowest(&local_minima(|d| self.weighted(d, m, 1.0), &grid)?).at)
    }

    /// The grid holds the whole numbers, where a level or a trend left in the series puts its minima.
    fn grid(&self) -> Vec<f64> {
        let (low, high) = self.range;
        let lattice = |density: f64, from: f64, to: f64| {
            ((from * density).floor() as i32..=(to * density).ceil() as i32)
                .map(move |i| f64::from(i) / density)
        };
        let blend =
            lattice(BLEND_DENSITY, BLEND.0 - 0.05, BLEND.1 + 0.05).filter(|_| self.blend.is_some());
        let inner = lattice(GRID_DENSITY, low, high).chain(blend);
        let mut grid: Vec<f64> =
            inner.filter(|&d| low < d && d < high).chain([low, high]).collect();
        grid.sort_by(f64::total_cmp);
        grid.dedup();
        grid
    }
}

/// The lowest of one or more minima.
pub(super) fn lowest(minima: &[Minimum]) -> Minimum {
    let lower =
        |best: Minimum, next: &Minimum| if next.objective < best.objective { *next } else { best };
    minima.iter().fold(minima[0], lower)
}
