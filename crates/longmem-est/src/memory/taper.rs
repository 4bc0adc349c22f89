//! Tapers, and the periodogram ordinates that each one leaves for the local Whittle estimator.

use crate::Error;
use crate::sample::{LowFrequencies, Sample};
use fts_core::fft::Complex64;
use fts_core::periodogram::frequency;
use fts_core::simd::dot;
use std::f64::consts::{PI, TAU};
use std::fmt;

/// A taper for the local Whittle estimator. It widens the range of `d`, and the standard error.
///
/// | Taper | Frequencies | Valid for `d` in | Variance, times `4m` |
/// |---|---|---|---|
/// | `None` | all | (-1/2, 3/4) | 1 |
/// | `Bartlett` | every second | (-1/2, 3/2) | 2.1 |
/// | `Cosine` | every third | (-1/2, 3/2) | 3 |
/// | `Kolmogorov` | every third | (-1/2, 5/2) | 3.01 |
/// | `HurvichChen` | all | (-1/2, 3/2) | 1.5 |
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Taper {
    /// No taper: Robinson (1995).
    #[default]
    None,
    /// A triangle, as in Velasco (1999).
    Bartlett,
    /// The cosine bell, as in Velasco (1999).
    Cosine,
    /// Three boxes convolved, as in Velasco (1999). It ignores a quadratic trend if 3 divides
    /// the length; for other lengths remove the trend first.
    Kolmogorov,
    /// The complex taper of Hurvich and Chen (2000), on the first differences. It ignores a linear
    /// trend.
    HurvichChen,
}

/// Periodogram ordinates, for a spectrum that behaves like `frequency^(-2 (d - differences))`.
#[derive(Debug)]
pub(crate) struct Ordinates {
    /// The `j` of each ordinate.
    frequencies: Vec<usize>,
    pub(crate) log_frequencies: Vec<f64>,
    pub(crate) powers: Vec<f64>,
    pub(crate) differences: f64,
    pub(crate) low: LowFrequencies,
}

impl Ordinates {
    /// The number of ordinates up to the frequency `m`.
    pub(crate) fn count(&self, m: usize) -> usize {
        self.frequencies.partition_point(|&j| j <= m)
    }
}

impl Taper {
    /// Neighbouring tapered ordinates are correlated, so only every `step`-th is used.
    pub(crate) fn step(self) -> usize {
        match self {
            Self::None | Self::HurvichChen => 1,
            Self::Bartlett => 2,
            Self::Cosine | Self::Kolmogorov => 3,
        }
    }

    /// The variance of the estimate, times `4m`.
    pub(crate) fn variance_factor(self) -> f64 {
        // The step times the sum of the squared correlations between the ordinates that are left.
        match self {
            Self::None => 1.0,
            Self::HurvichChen => 1.5,
            Self::Bartlett => 2.0 * 1.05,
            Self::Cosine => 3.0,
            Self::Kolmogorov => 3.0 * 1.003_54,
        }
    }

    pub(crate) fn valid_range(self) -> (f64, f64) {
        match self {
            Self::None => (-0.5, 0.75),
            Self::Bartlett | Self::Cosine | Self::HurvichChen => (-0.5, 1.5),
            Self::Kolmogorov => (-0.5, 2.5),
        }
    }

    /// The ordinates up to frequency `m`, of the sample's values with `level` added.
    pub(crate) fn ordinates(
        self,
        sample: &Sample,
        level: f64,
        m: usize,
    ) -> Result<Ordinates, Error> {
        let (x, n) = (&sample.values, sample.len());
        let frequencies = sample.usable((self.step()..=m).step_by(self.step()));
        // Without a real taper the level has no effect.
        let (low, energy) = match (self, self.weights(n)) {
            (Self::HurvichChen, _) => return hurvich_chen(x, frequencies, m),
            (_, None) => (sample.low(m)?, n as f64),
            (_, Some(mut weights)) => {
                let energy = dot(&weights, &weights);
                weights.iter_mut().zip(x).for_each(|(weight, value)| *weight *= value + level);
                (LowFrequencies::new(&weights, m)?, energy)
            }
        };
        Ok(Ordinates {
            log_frequencies: frequencies.iter().map(|&j| frequency(j, n).ln()).collect(),
            powers: frequencies
                .iter()
                .map(|j| low.sums[j - 1].norm_sqr() / (TAU * energy))
                .collect(),
            frequencies,
            differences: 0.0,
            low,
        })
    }

    /// The weights of a real taper at `t = 1..=n`.
    fn weights(self, n: usize) -> Option<Vec<f64>> {
        let tabulate = |weight: &dyn Fn(usize) -> f64| Some((1..=n).map(weight).collect());
        match self {
            Self::None | Self::HurvichChen => None,
            Self::Bartlett => {
                tabulate(&|t| 1.0 - t.abs_diff(n.div_ceil(2)) as f64 / n.div_ceil(2) as f64)
            }
            Self::Cosine => tabulate(&|t| (1.0 - frequency(t, n).cos()) / 2.0),
            Self::Kolmogorov => {
                // The ways to write t - 1 as a sum of three numbers below the box length, by
                // inclusion and exclusion. It is symmetric, so the rising half serves for both.
                let length = n.div_ceil(3);
                let triangle = |k: usize| k as f64 * (k + 1) as f64 / 2.0;
                tabulate(&|t| {
                    let t = t.min((3 * length - 1).saturating_sub(t));
                    triangle(t) - 3.0 * triangle(t.saturating_sub(length))
                })
            }
        }
    }
}

fn hurvich_chen(x: &[f64], frequencies: Vec<usize>, m: usize) -> Result<Ordinates, Error> {
    let changes: Vec<f64> = x.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let n = changes.len();
    let low = LowFrequencies::new(&changes, m + 1)?;
    // Multiplying by (1 - exp(2 pi i (t - 1/2) / n)) / 2 mixes each frequency with the next.
    let shift = Complex64::cis(-PI / n as f64);
    let power =
        |&j: &usize| (low.sums[j - 1] - shift * low.sums[j]).norm_sqr() / (2.0 * TAU * n as f64);
    Ok(Ordinates {
        log_frequencies: frequencies.iter().map(|j| frequency(2 * j + 1, 2 * n).ln()).collect(),
        powers: frequencies.iter().map(power).collect(),
        frequencies,
        differences: 1.0,
        low,
    })
}

impl fmt::Display for Taper {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::None => "no taper",
            Self::Bartlett => "Bartlett taper",
            Self::Cosine => "cosine taper",
            Self::Kolmogorov => "Kolmogorov taper",
            Self::HurvichChen => "Hurvich-Chen taper",
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn variance_factors_follow_from_the_weights() {
        let n = 6000;
        for taper in [Taper::Bartlett, Taper::Cosine, Taper::Kolmogorov] {
            let squares: Vec<f64> = taper.weights(n).unwrap().iter().map(|h| h * h).collect();
            let sums = fts_core::periodogram::fourier_sums(&squares, n - 1).unwrap();
            let kept = sums.iter().skip(taper.step() - 1).step_by(taper.step());
            let leakage: f64 = kept.map(|sum| sum.norm_sqr()).sum();
            let factor = 1.0 + leakage / squares.iter().sum::<f64>().powi(2);
            assert!(
                (factor - taper.variance_factor() / taper.step() as f64).abs() < 1e-5,
                "{factor}"
            );
        }
    }
}
