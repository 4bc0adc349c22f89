//! The spectrum of fractional Gaussian noise, and Whittle's likelihood with it.

use crate::Error;
use crate::sample::Sample;
use fts_core::{moments, simd};
use std::f64::consts::PI;

/// Enough for rounding at half a cycle, where each term is a quarter of the last.
const TERMS: usize = 32;
/// The frequencies are taken so many at a time, as vectors.
const BLOCK: usize = 32;

/// Riemann's zeta function at `s > 1` and at steps of 2 above it, by Euler and Maclaurin's formula.
fn zetas(s: f64) -> [f64; TERMS] {
    const FIRST: usize = 12;
    let mut powers: [f64; FIRST] = std::array::from_fn(|k| (k as f64 + 1.0).powf(-s));
    std::array::from_fn(|step| {
        let (s, first) = (s + (2 * step) as f64, FIRST as f64);
        let (mut tail, mut rising) = (first / (s - 1.0) + 0.5, s / first);
        let weights =
            [1.0 / 12.0, -1.0 / 720.0, 1.0 / 30_240.0, -1.0 / 1_209_600.0, 1.0 / 47_900_160.0];
        for (j, weight) in weights.into_iter().enumerate() {
            tail += weight * rising;
            rising *= (s + (2 * j + 1) as f64) * (s + (2 * j + 2) as f64) * (first * first).recip();
        }
        let zeta = powers[..FIRST - 1].iter().sum::<f64>() + tail * powers[FIRST - 1];
        powers.iter_mut().zip(1..).for_each(|(power, k)| *power *= f64::from(k * k).recip());
        zeta
    })
}

pub(super) struct Whittle {
    /// The frequencies used, in cycles, and their logarithms.
    cycles: Vec<f64>,
    logs: Vec<f64>,
    /// The periodogram over `sin(pi f)^2`.
    powers: Vec<f64>,
    /// `cos(2 pi f)`.
    cosines: Vec<f64>,
}

impl Whittle {
    pub(super) fn new(sample: &Sample) -> Result<Self, Error> {
        let (n, sums) = (sample.len() as f64, sample.sums()?);
        fts_core::check::room("x", 5 * sample.len())?;
        // No ordinate is skipped for a season. A fractional period empties low ones and only damps
        // high ones, so skipping would tilt the spectrum.
        let cycles: Vec<f64> = (1..=(sample.len() - 1) / 2).map(|j| j as f64 / n).collect();
        let squares: Vec<f64> = cycles.iter().map(|f| (PI * f).sin().powi(2)).collect();
        Ok(Self {
            logs: simd::vectorize(
                #[inline(always)]
                || cycles.iter().map(|&f| simd::ln(f)).collect(),
            ),
            powers: sums
                .iter()
                .zip(&squares)
                .map(|(sum, square)| sum.norm_sqr() / square / n)
                .collect(),
            cosines: squares.into_iter().map(|square| 1.0 - 2.0 * square).collect(),
            cycles,
        })
    }

    /// Gives `each` block of the sums over all whole `k` of `|f + k|^(-2H-1)`, after its first position.
    /// The spectrum is that times `sin(pi f)^2`, up to a constant. The terms with `k` not 0 are expanded
    /// in powers of `f^2`.
    #[inline(always)]
    fn with_shapes(&self, hurst: f64, mut each: impl FnMut(usize, &[f64])) {
        let (s, mut binomial) = (2.0 * hurst + 1.0, 2.0);
        let mut coefficients = zetas(s);
        for (coefficient, order) in coefficients.iter_mut().zip((0..).step_by(2).map(f64::from)) {
            *coefficient *= binomial;
            binomial *= (s + order) * (s + order + 1.0) / ((order + 1.0) * (order + 2.0));
        }
        simd::vectorize(
            #[inline(always)]
            || {
                for (block, (cycles, logs)) in
                    self.cycles.chunks(BLOCK).zip(self.logs.chunks(BLOCK)).enumerate()
                {
                    let (mut squares, mut shapes) = ([0.0; BLOCK], [0.0; BLOCK]);
                    squares.iter_mut().zip(cycles).for_each(|(square, f)| *square = f * f);
                    // Low frequencies need fewer terms.
                    let terms = (2.0 - 20.0 / logs[logs.len() - 1]) as usize;
                    for coefficient in coefficients[..terms.min(TERMS)].iter().rev() {
                        for i in 0..BLOCK {
                            shapes[i] = shapes[i] * squares[i] + coefficient;
                        }
                    }
                    for (shape, log) in shapes.iter_mut().zip(logs) {
                        *shape += simd::exp(-s * log);
                    }
                    each(block * BLOCK, &shapes[..cycles.len()]);
                }
            },
        );
    }

    fn shapes(&self, hurst: f64) -> Vec<f64> {
        let mut all = Vec::with_capacity(self.cycles.len());
        self.with_shapes(hurst, |_, shapes| all.extend_from_slice(shapes));
        all
    }

    /// The derivative of the log spectrum in `H` at each frequency, less its mean.
    fn centred_slopes(&self, hurst: f64) -> Vec<f64> {
        const STEP: f64 = 1e-5;
        let (mut slopes, below) = (self.shapes(hurst + STEP), self.shapes(hurst - STEP));
        for (above, below) in slopes.iter_mut().zip(below) {
            *above = (*above - below) / (*above + below) / STEP;
        }
        let mean = moments::mean(&slopes);
        slopes.iter_mut().for_each(|slope| *slope -= mean);
        slopes
    }

    /// The score for an AR(1) term beside fGn, in standard errors. It is about standard normal if
    /// the series is fGn. The test has no published source, and was checked by simulation.
    pub(super) fn misfit(&self, hurst: f64) -> f64 {
        let mut ratios = self.shapes(hurst);
        ratios.iter_mut().zip(&self.powers).for_each(|(shape, power)| *shape = power / *shape);
        let slopes = self.centred_slopes(hurst);
        // What a change of the variance or of H cannot mimic of the AR term's effect, cos(lambda).
        let mut effect = self.cosines.clone();
        let (mean, overlap) =
            (moments::mean(&effect), simd::dot(&effect, &slopes) / simd::dot(&slopes, &slopes));
        effect.iter_mut().zip(&slopes).for_each(|(value, slope)| *value -= mean + overlap * slope);
        simd::dot(&ratios, &effect) / moments::mean(&ratios) / simd::dot(&effect, &effect).sqrt()
    }

    /// The standard error from the expected information, for an estimate whose likelihood has no peak.
    pub(super) fn asymptotic_se(&self, hurst: f64) -> f64 {
        let slopes = self.centred_slopes(hurst);
        simd::dot(&slopes, &slopes).sqrt().recip()
    }

    /// The log-likelihood at the best variance, less a constant.
    pub(super) fn loglik(&self, hurst: f64) -> f64 {
        // A sum for each place in a block, or rounding would swamp the differences of a long series.
        let (mut ratios, mut logs) = ([0.0; BLOCK], [0.0; BLOCK / 4]);
        self.with_shapes(
            hurst,
            #[inline(always)]
            |first, shapes| {
                let terms = self.powers[first..].iter().zip(shapes);
                ratios
                    .iter_mut()
                    .zip(terms)
                    .for_each(|(sum, (power, shape))| *sum += power / shape);
                let mut padded = [1.0; BLOCK];
                padded[..shapes.len()].copy_from_slice(shapes);
                for (i, sum) in logs.iter_mut().enumerate() {
                    let [a, b, c, d] = [0, 1, 2, 3].map(|part| padded[part * BLOCK / 4 + i]);
                    *sum += simd::ln(a * b * (c * d));
                }
            },
        );
        let count = self.powers.len() as f64;
        -count * (ratios.iter().sum::<f64>() / count).ln() - logs.iter().sum::<f64>()
    }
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
