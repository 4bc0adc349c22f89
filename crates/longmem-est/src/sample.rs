//! A user's series, checked and freed of its units.

use crate::season::empties;
use crate::{Deterministic, Error, Season};
use fts_core::detrend::{MAX_DEGREE, Trend};
use fts_core::fft::{Complex64, rough_part};
use fts_core::{check, moments, periodogram, simd};
use std::sync::OnceLock;

/// The shortest series that any estimator takes.
pub(crate) const MIN_LEN: usize = 10;
/// Residuals no larger than this, in units of the largest value, are rounding error.
pub(crate) const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// Requires that a season, a taper or a trend has left `used` frequencies enough.
pub(crate) fn require_frequencies(used: usize, fewest: usize) -> Result<(), Error> {
    Ok(check::count("the number of usable frequencies", used, fewest..=usize::MAX)?)
}

/// The series is `scale * (values + level)`, plus any trend and season that were removed.
#[derive(Debug)]
pub(crate) struct Sample {
    pub(crate) values: Vec<f64>,
    pub(crate) scale: f64,
    pub(crate) level: f64,
    pub(crate) season: Option<Season>,
    /// The Fourier sums up to the frequency pi, which an estimator and its diagnostics share.
    sums: OnceLock<Vec<Complex64>>,
}

impl Sample {
    /// The residuals from a polynomial of degree `trend`. The level is 0 unless that is 0.
    pub(crate) fn new(x: &[f64], trend: usize) -> Result<Self, Error> {
        Self::adjusted(x, trend, None)
    }

    /// The residuals from the means of any `season`, and then from a polynomial.
    pub(crate) fn adjusted(x: &[f64], trend: usize, season: Option<Season>) -> Result<Self, Error> {
        check::count("trend", trend, 0..=MAX_DEGREE)?;
        check::varying("x", x, MIN_LEN + trend)?;
        check::room("x", 4 * x.len())?;
        let scale = moments::binary_scale(x);
        let adjusted = season.map(|season| season.adjust(x)).transpose()?.flatten();
        let x = adjusted.as_deref().unwrap_or(x);
        let shrink = scale.recip();
        let mut values: Vec<f64> = x.iter().map(|value| value * shrink).collect();
        let mean = moments::mean(&values);
        values.iter_mut().for_each(|value| *value -= mean);
        // This also removes what rounding left of a mean far above the spread.
        Trend::new(x.len(), trend).remove(&mut values);
        if moments::largest(&values) <= ROUNDING * (1 + trend) as f64 {
            let reason =
                "nothing but rounding error is left once the season and any trend are removed";
            return Err(season
                .map_or(Error::NoResiduals { degree: trend }, |_| Error::Unsupported { reason }));
        }
        Ok(Self {
            values,
            scale,
            level: if trend == 0 { mean } else { 0.0 },
            season,
            sums: OnceLock::new(),
        })
    }

    /// The residuals from a test's deterministic terms.
    pub(crate) fn residuals(
        x: &[f64],
        deterministic: Deterministic,
        season: Option<Season>,
    ) -> Result<Self, Error> {
        let mut sample = Self::adjusted(x, deterministic.terms().saturating_sub(1), season)?;
        if deterministic == Deterministic::None {
            let level = std::mem::take(&mut sample.level);
            sample.values.iter_mut().for_each(|value| *value += level);
        }
        Ok(sample)
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    /// The Fourier sums at `j = 1..=n/2`.
    pub(crate) fn sums(&self) -> Result<&[Complex64], Error> {
        if let Some(sums) = self.sums.get() {
            return Ok(sums);
        }
        let sums = periodogram::fourier_sums(&self.values, self.len() / 2)?;
        Ok(self.sums.get_or_init(|| sums))
    }

    /// The series less its first few values, if that has a far quicker transform than the whole.
    pub(crate) fn with_quick_length(&self) -> Option<Self> {
        let (n, is_quick) = (self.len(), |len: usize| rough_part(len) < 50);
        // A season that was removed has emptied frequencies of the whole length.
        if n < 1000 || is_quick(n) || self.season.is_some() || self.sums.get().is_some() {
            return None;
        }
        let len = (n / 2..n).rfind(|&len| len % 2 == 0 && is_quick(len))?;
        Self::new(&self.values[n - len..], 0).ok()
    }

    /// The Fourier sums at `j = 1..=m`, for `m` up to `n / 2`.
    pub(crate) fn low(&self, m: usize) -> Result<LowFrequencies, Error> {
        Ok(LowFrequencies::of(&self.values, self.sums()?[..m].to_vec()))
    }

    /// The `frequencies` that the removal of a season has not emptied.
    pub(crate) fn usable(&self, frequencies: impl Iterator<Item = usize>) -> Vec<usize> {
        match self.season {
            None => frequencies.collect(),
            season => frequencies.filter(|&j| !empties(season, j, self.len())).collect(),
        }
    }

    /// The share of the degrees of freedom that the removal of a season leaves. A variance falls by
    /// this factor, though the spectrum at zero does not.
    pub(crate) fn kept_share(&self) -> f64 {
        self.season.map_or(1.0, |season| {
            (1.0 - (season.period().floor() - 1.0) / self.len() as f64).max(0.5)
        })
    }

    /// The residuals from `slope` times the centred `times`, in the same unit.
    pub(crate) fn less(&self, slope: f64, times: &[f64]) -> Result<Self, Error> {
        let mut values = self.values.clone();
        simd::add_multiple(&mut values, -slope, times);
        if moments::largest(&values) <= 2.0 * ROUNDING {
            return Err(Error::NoResiduals { degree: 1 });
        }
        Ok(Self { values, level: 0.0, sums: OnceLock::new(), ..*self })
    }

    /// The increments of a path, less their mean.
    pub(crate) fn increments(&self) -> Result<Self, Error> {
        // The differences of a straight line would be all rounding error.
        Self::new(&self.values, 1)?;
        let steps: Vec<f64> = self.values.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let steps = Self::new(&steps, 0)?;
        Ok(Self { scale: steps.scale * self.scale, season: self.season, ..steps })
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
        Ok(Self::of(values, periodogram::fourier_sums(values, m)?))
    }

    fn of(values: &[f64], sums: Vec<Complex64>) -> Self {
        Self { sums, floor: ROUNDING * ROUNDING * simd::dot(values, values) }
    }

    /// Requires power at each of the `frequencies`, which go up to `m`.
    pub(crate) fn require_all(&self, frequencies: &[usize], m: usize) -> Result<(), Error> {
        match frequencies.iter().find(|&j| self.sums[j - 1].norm_sqr() <= self.floor) {
            Some(&frequency) => Err(Error::ZeroPeriodogram { frequency, bandwidth: m }),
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

/// The bundled minima of the Nile, for unit tests.
#[cfg(test)]
pub(crate) fn nile() -> Vec<f64> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../data/nile_minima.csv");
    let text = std::fs::read_to_string(path).unwrap();
    text.lines().skip(1).map(|line| line.split_once(',').unwrap().1.parse().unwrap()).collect()
}
