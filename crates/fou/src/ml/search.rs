//! Finds the peaks of the likelihood, from a start in each of the places where they tend to lie.

use super::likelihood::{HURST, Likelihood, NOISE, SPEED, coordinate_of_speed, speed_at};
use crate::Error;
use fts_core::newton::{LocalMaximum, climb};

/// A longer series is first searched on so many values, and only its peaks are climbed on all.
const SURVEYED: usize = 30_000;

pub(super) struct Maxima {
    /// From the highest down.
    pub(super) peaks: Vec<LocalMaximum>,
    /// The top of the likelihood with no noise.
    pub(super) without_noise: f64,
}

/// Whether two points are so close that a climb from one ends at a peak in the other.
fn are_close(a: &[f64], b: &[f64], n: usize) -> bool {
    // Reversion that the whole sample cannot see is all alike.
    let seen = |at: &[f64]| (speed_at(at[SPEED]) * n as f64).ln_1p();
    (a[HURST] - b[HURST]).abs() < 0.01
        && (seen(a) - seen(b)).abs() < 0.1
        && (a[NOISE] - b[NOISE]).abs() < 0.01
}

fn climb_from(
    likelihood: &Likelihood<'_>,
    has_noise: bool,
    starts: Vec<Vec<f64>>,
) -> Vec<LocalMaximum> {
    let (bounds, n) = (likelihood.bounds(has_noise), likelihood.values.len());
    let mut peaks: Vec<LocalMaximum> = Vec::new();
    for start in starts {
        let is_known =
            |at: &[f64], _| peaks.iter().any(|peak| peak.converged && are_close(&peak.at, at, n));
        let found =
            climb(&mut |at| Some(likelihood.regress(at)?.loglik()), &start, &bounds, &is_known);
        peaks.extend(found);
    }
    peaks.sort_by(|a, b| b.value.total_cmp(&a.value));
    // Climbs end at different places on one flat ridge.
    peaks.dedup_by(|lower, higher| {
        are_close(&lower.at, &higher.at, n) || higher.value - lower.value < 1e-4
    });
    peaks
}

fn places(peaks: &[LocalMaximum]) -> Vec<Vec<f64>> {
    peaks.iter().map(|peak| peak.at.clone()).collect()
}

/// The peaks with no noise, and those of the model.
fn both(likelihood: &Likelihood<'_>) -> [Vec<LocalMaximum>; 2] {
    let (n, has_noise) = (likelihood.values.len(), likelihood.settings.has_noise);
    let start = |(hurst, a, share): (f64, f64, f64)| vec![hurst, coordinate_of_speed(a), share];
    let mut plain =
        Vec::from([(0.15, 3.0 / n as f64, 0.0), (0.5, 0.1, 0.0), (0.85, 2.0, 0.0)].map(start));
    let mut noisy = Vec::from([(0.4, 0.01, 0.5), (0.8, 0.2, 0.6)].map(start));
    if n > 2 * SURVEYED {
        let surveyed = both(&Likelihood::new(likelihood.settings, &likelihood.values[..SURVEYED]));
        if surveyed.iter().all(|peaks| !peaks.is_empty()) {
            [plain, noisy] = surveyed.each_ref().map(|peaks| places(peaks));
        }
    }
    let plain = climb_from(likelihood, false, plain);
    let own = match has_noise {
        true => climb_from(likelihood, true, [places(&plain), noisy].concat()),
        false => plain.clone(),
    };
    [plain, own]
}

pub(super) fn maxima(likelihood: &Likelihood<'_>) -> Result<Maxima, Error> {
    let [plain, peaks] = both(likelihood);
    match (plain.first(), peaks.is_empty()) {
        (Some(top), false) => Ok(Maxima { peaks, without_noise: top.value }),
        _ => Err(NO_LIKELIHOOD),
    }
}

pub(super) const NO_LIKELIHOOD: Error = Error::Unsupported {
    reason: "rounding defeats the likelihood; the series may be an exact curve with no noise",
};
