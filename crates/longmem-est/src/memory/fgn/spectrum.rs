//! The spectrum of fractional Gaussian noise, and Whittle's likelihood with it.

use crate::Error;
use crate::sample::Sample;
use fts_core::{moments, simd};
use std::f64::consts::PI;

/// Enough for rounding at half a cycle, where each term is a quarter of the last.
const TERMS: usize = 32;

/// Riemann's zeta function for `s > 1`, by Euler and Maclaurin's formula.
fn zeta(s: f64) -> f64 {
    const FIRST: f64 = 12.0;
    let head: f64 = (1..FIRST as u8).map(|k| f64::from(k).powf(-s)).sum();
    let (mut tail, mut rising) = (FIRST / (s - 1.0) + 0.5, s / FIRST);
    for (j, weight) in
        [1.0 / 12.0, -1.0 / 720.0, 1.0 / 30_240.0, -1.0 / 1_209_600.0, 1.0 / 47_900_160.0]
            .into_iter()
            .enumerate()
    {
        tail += weight * rising;
        rising *= (s + (2 * j + 1) as f64) * (s + (2 * j + 2) as f64) / (FIRST * FIRST);
    }
    head + tail * FIRST.powf(-s)
}

/// The sum over all whole `k` of `|f + k|^(-2H-1)`, for `f` in cycles. The spectrum is that times
/// `sin(pi f)^2`, up to a constant. The terms with `k` not 0 are expanded in powers of `f^2`.
fn aliased(hurst: f64) -> impl Fn(f64) -> f64 {
    let (s, mut binomial) = (2.0 * hurst + 1.0, 2.0);
    let coefficients: [f64; TERMS] = std::array::from_fn(|j| {
        let (order, current) = ((2 * j) as f64, binomial);
        binomial *= (s + order) * (s + order + 1.0) / ((order + 1.0) * (order + 2.0));
        current * zeta(s + order)
    });
    move |f| {
        f.powf(-s)
            + coefficients.iter().rev().fold(0.0, |sum, coefficient| sum * (f * f) + coefficient)
    }
}

pub(super) struct Whittle {
    /// The frequencies used, in cycles.
    cycles: Vec<f64>,
    /// The periodogram over `sin(pi f)^2`.
    powers: Vec<f64>,
}

impl Whittle {
    pub(super) fn new(sample: &Sample) -> Result<Self, Error> {
        let (n, sums) = (sample.len() as f64, sample.sums()?);
        // No ordinate is skipped for a season. A fractional period empties low ones and only damps
        // high ones, so skipping would tilt the spectrum.
        let used = 1..=(sample.len() - 1) / 2;
        let power = |j: usize| sums[j - 1].norm_sqr() / (PI * j as f64 / n).sin().powi(2) / n;
        Ok(Self {
            cycles: used.clone().map(|j| j as f64 / n).collect(),
            powers: used.map(power).collect(),
        })
    }

    /// The score for an AR(1) term beside fGn, in standard errors. It is about standard normal if
    /// the series is fGn. The test has no published source, and was checked by simulation.
    pub(super) fn misfit(&self, hurst: f64) -> f64 {
        let shape = aliased(hurst);
        let ratios: Vec<f64> =
            self.powers.iter().zip(&self.cycles).map(|(power, &f)| power / shape(f)).collect();
        let slopes = centred_slopes(hurst, &self.cycles);
        // What a change of the variance or of H cannot mimic of the AR term's effect, cos(lambda).
        let mut effect: Vec<f64> = self.cycles.iter().map(|f| (2.0 * PI * f).cos()).collect();
        let (mean, overlap) =
            (moments::mean(&effect), simd::dot(&effect, &slopes) / simd::dot(&slopes, &slopes));
        effect.iter_mut().zip(&slopes).for_each(|(value, slope)| *value -= mean + overlap * slope);
        simd::dot(&ratios, &effect) / moments::mean(&ratios) / simd::dot(&effect, &effect).sqrt()
    }

    /// The standard error from the expected information, for an estimate whose likelihood has no peak.
    pub(super) fn asymptotic_se(&self, hurst: f64) -> f64 {
        centred_slopes(hurst, &self.cycles)
            .iter()
            .map(|slope| slope * slope)
            .sum::<f64>()
            .sqrt()
            .recip()
    }

    /// The log-likelihood at the best variance, less a constant.
    pub(super) fn loglik(&self, hurst: f64) -> f64 {
        let (shape, count) = (aliased(hurst), self.powers.len() as f64);
        let (mut ratios, mut logs) = (0.0, 0.0);
        // Summed in blocks, or rounding would swamp the differences of a long series.
        for (cycles, powers) in self.cycles.chunks(256).zip(self.powers.chunks(256)) {
            let shapes = cycles.iter().map(|&f| shape(f));
            let sums = powers.iter().zip(shapes).fold((0.0, 0.0), |sums, (power, shape)| {
                (sums.0 + power / shape, sums.1 + shape.ln())
            });
            (ratios, logs) = (ratios + sums.0, logs + sums.1);
        }
        -count * (ratios / count).ln() - logs
    }
}

/// The derivative of the log spectrum in `H` at each frequency, less its mean.
fn centred_slopes(hurst: f64, cycles: &[f64]) -> Vec<f64> {
    const STEP: f64 = 1e-5;
    let (above, below) = (aliased(hurst + STEP), aliased(hurst - STEP));
    let slopes: Vec<f64> =
        cycles.iter().map(|&f| (above(f) / below(f)).ln() / (2.0 * STEP)).collect();
    let mean = moments::mean(&slopes);
    slopes.into_iter().map(|slope| slope - mean).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_niles_misfit_is_that_of_a_numpy_computation() {
        let (x, kind) = (crate::sample::nile(), crate::SeriesKind::Increments);
        let hurst = crate::FgnWhittle::new(kind).fit(&x).unwrap().hurst(kind);
        let misfit = Whittle::new(&Sample::new(&x, 0).unwrap()).unwrap().misfit(hurst);
        assert!((misfit + 1.1517).abs() < 1e-3, "{misfit}");
    }
}
