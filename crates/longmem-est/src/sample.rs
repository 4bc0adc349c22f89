//! A user's series, checked and freed of its units.

use crate::{Deterministic, Error};
use fts_core::detrend::{MAX_DEGREE, Trend};
use fts_core::fft::Complex64;
use fts_core::{check, moments, periodogram, simd};

/// The shortest series that any estimator takes.
pub(crate) const MIN_LEN: usize = 10;
/// Residuals no larger than this, in units of the largest value, are rounding error.
pub(crate) const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// The series is `scale * (values + level)`, plus any trend that was removed.
#[derive(Debug)]
pub(crate) struct Sample {
    pub(crate) values: Vec<f64>,
    pub(crate) scale: f64,
    pub(crate) level: f64,
}

impl Sample {
    /// The residuals from a polynomial of degree `trend`. The level is 0 unless that is 0.
    pub(crate) fn new(x: &[f64], trend: usize) -> Result<Self, Error> {
        check::count("trend", trend, 0..=MAX_DEGREE)?;
        check::varying("x", x, MIN_LEN + trend)?;
        let scale = moments::binary_scale(x);
        let shrink = scale.recip();
        let mut values: Vec<f64> = x.iter().map(|value| value * shrink).collect();
        let mean = moments::mean(&values);
        values.iter_mut().for_each(|value| *value -= mean);
        // This also removes what rounding left of a mean far above the spread.
        Trend::new(x.len(), trend).remove(&mut values);
        if moments::largest(&values) <= ROUNDING * (1 + trend) as f64 {
            return Err(Error::NoResiduals { degree: trend });
        }
        Ok(Self { values, scale, level: if trend == 0 { mean } else { 0.0 } })
    }

    /// The residuals from a test's deterministic terms.
    pub(crate) fn residuals(x: &[f64], deterministic: Deterministic) -> Result<Self, Error> {
        let mut sample = Self::new(x, deterministic.terms().saturating_sub(1))?;
        if deterministic == Deterministic::None {
            let level = std::mem::take(&mut sample.level);
            sample.values.iter_mut().for_each(|value| *value += level);
        }
        Ok(sample)
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether the first or the last step dwarfs the others.
    pub(crate) fn ends_on_outlier(&self) -> bool {
        const TYPICAL_STEPS: f64 = 8.0;
        let (x, n) = (&self.values, self.len());
        let inner: f64 = x[1..n - 1].windows(2).map(|pair| (pair[1] - pair[0]).powi(2)).sum();
        (x[1] - x[0]).abs().max((x[n - 1] - x[n - 2]).abs())
            > TYPICAL_STEPS * (inner / (n - 3) as f64).sqrt()
    }

    /// What the units add to the logarithm of a periodogram.
    pub(crate) fn log_variance_scale(&self) -> f64 {
        2.0 * self.scale.ln()
    }
}

/// The Fourier sums of a series at its lowest frequencies.
#[derive(Debug)]
pub(crate) struct LowFrequencies {
    pub(crate) sums: Vec<Complex64>,
    /// A squared sum this small is rounding error.
    floor: f64,
}

impl LowFrequencies {
    pub(crate) fn new(values: &[f64], m: usize) -> Result<Self, Error> {
        let floor = ROUNDING * ROUNDING * simd::dot(values, values);
        Ok(Self { sums: periodogram::fourier_sums(values, m)?, floor })
    }

    /// Requires power at each of the frequencies `first..=m`.
    pub(crate) fn require_all(&self, first: usize, m: usize) -> Result<(), Error> {
        match (first..=m).find(|j| self.sums[j - 1].norm_sqr() <= self.floor) {
            Some(frequency) => Err(Error::ZeroPeriodogram { frequency, bandwidth: m }),
            None => Ok(()),
        }
    }

    /// Requires power at one or more of the frequencies `1..=m`.
    pub(crate) fn require_any(&self, m: usize) -> Result<(), Error> {
        if self.sums[..m].iter().any(|sum| sum.norm_sqr() > self.floor) {
            return Ok(());
        }
        Err(Error::ZeroPeriodogram { frequency: 1, bandwidth: m })
    }
}
