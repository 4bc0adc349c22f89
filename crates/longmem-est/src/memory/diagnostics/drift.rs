//! Whether the local Whittle estimate moves with the bandwidth.
//!
//! The wider band is efficient for fractional noise, so the variance of the gap between two
//! estimates is the gap between their variances, as in a Hausman test.

use super::Spectrum;
use crate::Warning;
use crate::memory::interval::small_sample_factor;
use crate::memory::whittle_regression::WhittleRegression;
use crate::sample::Sample;
use fts_core::periodogram::log_chords;

/// With fewer frequencies an estimate is too far from normal to compare.
const MIN_BANDWIDTH: usize = 4;

#[derive(Debug, Clone, Copy)]
pub(super) struct Estimate {
    bandwidth: usize,
    /// The memory of the differenced series.
    pub(super) d: f64,
    variance: f64,
}

impl Estimate {
    /// Whether `d` is two standard errors above 0.
    pub(super) fn is_long(self) -> bool {
        self.d > 2.0 * self.variance.sqrt()
    }
}

/// The frequencies that the estimates use.
pub(super) struct Band {
    /// The bandwidth whose estimate is compared with the one at `m`.
    other: usize,
    frequencies: Vec<usize>,
    /// `2 log(2 sin(lambda / 2))`, in place of `2 log lambda`, so that fractional noise does not drift.
    logs: Vec<f64>,
}

impl Band {
    pub(super) fn new(sample: &Sample, m: usize, compares: bool) -> Self {
        let n = sample.len();
        let wide = (3 * m).min((n - 3) / 2);
        let other = if wide < 2 * m { m / 3 } else { wide };
        let frequencies = sample.usable(1..=if compares { m.max(other) } else { m });
        let chords = log_chords(n, frequencies.last().copied().unwrap_or(0));
        Self { other, logs: frequencies.iter().map(|j| 2.0 * chords[j - 1]).collect(), frequencies }
    }

    pub(super) fn estimate(
        &self,
        spectrum: &Spectrum<'_>,
        bandwidth: usize,
        start: f64,
    ) -> Option<Estimate> {
        let used = Some(self.frequencies.partition_point(|&j| j <= bandwidth))
            .filter(|&used| used >= MIN_BANDWIDTH)?;
        let powers: Vec<f64> =
            self.frequencies[..used].iter().map(|j| spectrum.sums[j - 1].norm_sqr()).collect();
        let regression = WhittleRegression::new(vec![self.logs[..used].to_vec()]);
        let variance = small_sample_factor(used) * regression.variance()?;
        Some(Estimate { bandwidth, d: regression.fit(&powers, start)?.0, variance })
    }

    /// The narrow and the wide estimate, and their gap in standard errors.
    fn compare(&self, spectrum: &Spectrum<'_>, at_m: Estimate) -> Option<([Estimate; 2], f64)> {
        let other = self.estimate(spectrum, self.other, at_m.d)?;
        let [narrow, wide] =
            if other.bandwidth < at_m.bandwidth { [other, at_m] } else { [at_m, other] };
        Some(([narrow, wide], (wide.d - narrow.d) / (narrow.variance - wide.variance).sqrt()))
    }

    pub(super) fn drift(
        &self,
        spectrum: &Spectrum<'_>,
        at_m: Estimate,
        critical: f64,
    ) -> Option<Warning> {
        let (estimates, z) = self.compare(spectrum, at_m)?;
        let [narrow, wide] = estimates.map(|it| (it.bandwidth, it.d + spectrum.differences as f64));
        (z.abs() > critical).then(|| Warning::bandwidth_drift(narrow, wide))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_niles_estimates_are_those_of_a_numpy_computation() {
        let sample = Sample::new(&crate::sample::nile(), 0).unwrap();
        let (spectrum, band) = (Spectrum::new(&sample).unwrap(), Band::new(&sample, 68, true));
        let ([narrow, wide], z) =
            band.compare(&spectrum, band.estimate(&spectrum, 68, 0.0).unwrap()).unwrap();
        assert_eq!(wide.bandwidth, 204);
        let gaps = [narrow.d - 0.411_019, wide.d - 0.376_467, z + 0.602_651];
        assert!(gaps.iter().all(|gap| gap.abs() < 1e-5), "{gaps:?}");
    }
}
