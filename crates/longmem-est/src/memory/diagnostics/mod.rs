//! What a series says against the assumptions of the estimators: an outlier, a season, a cycle, or
//! a `d` that moves with the bandwidth.
//!
//! The checks were tuned and checked by simulation, and have no published source. They share one
//! periodogram, of the series differenced until it is about stationary.

mod cycle;
mod drift;
mod seasons;

use crate::sample::Sample;
use crate::{Bandwidth, Error, Warning};
use fts_core::fft::Complex64;
use fts_core::periodogram::frequency;
use std::borrow::Cow;

/// The series is differenced while its local Whittle estimate is above this, at most twice.
const DIFFERENCE_ABOVE: f64 = 0.6;

/// How far `d` may move with the bandwidth, in standard errors: the two-sided 3% point.
pub(crate) const DRIFT: Option<f64> = Some(2.17);
/// The 1% point, for methods that assume fGn, whose own `d` moves a little.
pub(crate) const DRIFT_OF_FGN: Option<f64> = Some(2.58);

struct Spectrum<'a> {
    sample: &'a Sample,
    /// The Fourier sums at `j = 1..=n/2`.
    sums: Cow<'a, [Complex64]>,
    differences: usize,
    /// The first and the last value of the differenced series, and the value before the last.
    ends: [f64; 3],
}

impl<'a> Spectrum<'a> {
    fn new(sample: &'a Sample) -> Result<Self, Error> {
        let (x, n) = (&sample.values, sample.len());
        let (sums, ends) = (Cow::Borrowed(sample.sums()?), [x[0], x[n - 1], x[n - 2]]);
        Ok(Self { sample, sums, differences: 0, ends })
    }

    /// That of the series differenced until it is about stationary, and its estimate at `m`.
    fn stationary(
        sample: &'a Sample,
        band: &drift::Band,
        m: usize,
    ) -> Result<(Self, Option<drift::Estimate>), Error> {
        let mut spectrum = Self::new(sample)?;
        let mut at_m = band.estimate(&spectrum, m, 0.3);
        while let Some(estimate) =
            at_m.filter(|it| it.d > DIFFERENCE_ABOVE && spectrum.differences < 2)
        {
            spectrum.difference();
            at_m = band.estimate(&spectrum, m, estimate.d - 1.0);
        }
        Ok((spectrum, at_m))
    }

    /// Takes first differences, with their mean in place of the one before the sample. The length
    /// stays, so the sums follow from those at hand and no second FFT is needed.
    fn difference(&mut self) {
        const BLOCK: usize = 64;
        let ([first, last, before], n) = (self.ends, self.sample.len());
        let mean = (last - first) / (n - 1) as f64;
        let (impulse, step) = (mean - first + last, Complex64::cis(frequency(1, n)));
        for (block, sums) in self.sums.to_mut().chunks_mut(BLOCK).enumerate() {
            let mut turn = Complex64::cis(frequency(block * BLOCK + 1, n));
            for sum in sums {
                *sum = (1.0 - turn) * *sum + turn * impulse;
                turn *= step;
            }
        }
        self.ends = [mean, last - before, before - self.sample.values[n - 3]];
        self.differences += 1;
    }
}

/// The findings on one series.
#[derive(Debug, Default)]
pub(crate) struct Diagnosis {
    pub(crate) seasonal_period: Option<f64>,
    pub(crate) warnings: Vec<Warning>,
}

impl Diagnosis {
    /// The checks at the bandwidth `m`, or else the default one. The movement of `d` is checked only
    /// if `drift` gives its critical value.
    pub(crate) fn new(
        sample: &Sample,
        m: Option<usize>,
        drift: Option<f64>,
    ) -> Result<Self, Error> {
        let m = bandwidth(sample, m)?;
        let band = drift::Band::new(sample, m, drift.is_some());
        let (spectrum, at_m) = Spectrum::stationary(sample, &band, m)?;
        let seasonal_period = seasons::find(&spectrum);
        let mut warnings = outlier_and_season(sample, seasonal_period);
        // A season is a hump too, and a hump that gives no memory does no harm.
        if warnings.is_empty() && (spectrum.differences > 0 || at_m.is_some_and(|it| it.is_long()))
        {
            warnings.extend(cycle::find(sample, sample.sums()?, m));
        }
        // All of these move d too, and the cures for drift would be the wrong ones.
        if let Some((at_m, critical)) = at_m.zip(drift).filter(|_| warnings.is_empty()) {
            warnings.extend(band.drift(&spectrum, at_m, critical));
        }
        warnings.extend(few_cycles(sample));
        Ok(Self { seasonal_period, warnings })
    }

    /// The period of a season, alone.
    pub(crate) fn period(sample: &Sample) -> Result<Option<f64>, Error> {
        let m = bandwidth(sample, None)?;
        Ok(seasons::find(&Spectrum::stationary(sample, &drift::Band::new(sample, m, false), m)?.0))
    }

    /// The warnings of an outlier and of a season, for a test.
    pub(crate) fn screen(sample: &Sample) -> Result<Vec<Warning>, Error> {
        let period = Self::period(sample.with_quick_length().as_ref().unwrap_or(sample))?;
        Ok(outlier_and_season(sample, period).into_iter().chain(few_cycles(sample)).collect())
    }
}

/// The bandwidth of the checks, if there is room for them.
fn bandwidth(sample: &Sample, given: Option<usize>) -> Result<usize, Error> {
    let n = sample.len();
    let m = given.map_or_else(|| Bandwidth::default().count(n), Ok)?.min(n / 2);
    fts_core::check::room("x", 2 * n + 10 * m)?;
    Ok(m)
}

fn outlier_and_season(sample: &Sample, period: Option<f64>) -> Vec<Warning> {
    let removed = sample.season.map(|season| season.period());
    let season = period.map(|period| Warning::seasonal(period, removed));
    Warning::outlier(&sample.values).into_iter().chain(season).collect()
}

fn few_cycles(sample: &Sample) -> Option<Warning> {
    Warning::doubt(
        "few-cycles",
        sample.season.is_some_and(|season| (sample.len() as f64) < 4.0 * season.period()),
        "the series holds under four cycles of the season, so their means take much of the memory with them",
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_prime_length_shows_its_season_and_an_outlier_among_the_values_cut_off() {
        let mut x = vec![0.0; 2503];
        fts_core::normal::fill_normal(&mut fts_core::stream(1, 0), &mut x);
        x.iter_mut().zip(0..).for_each(|(value, t)| *value += f64::from(t % 7));
        x[1] = 900.0;
        let sample = Sample::new(&x, 0).unwrap();
        assert_eq!(sample.with_quick_length().unwrap().len(), 2500);
        assert_eq!(
            Diagnosis::screen(&sample).unwrap(),
            [Warning::outlier_at(1), Warning::seasonal(7.0, None)]
        );
    }

    #[test]
    fn differencing_the_sums_equals_transforming_the_differences() {
        let x: Vec<f64> =
            (0..301).map(|t| f64::from(t).powf(1.3) + f64::from(t * t).sin()).collect();
        let sample = Sample::new(&x, 0).unwrap();
        let (mut spectrum, mut values) = (Spectrum::new(&sample).unwrap(), sample.values.clone());
        for _ in 0..2 {
            spectrum.difference();
            values = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
            values.insert(0, fts_core::moments::mean(&values));
            let direct = fts_core::periodogram::fourier_sums(&values, 150).unwrap();
            assert!(direct.iter().zip(&*spectrum.sums).all(|(a, b)| (a - b).norm() < 1e-11));
        }
    }
}
