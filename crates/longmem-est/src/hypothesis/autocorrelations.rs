use crate::memory::diagnostics::Diagnosis;
use crate::sample::Sample;
use crate::{Error, Season, Test, TestResult, Warning};
use fts_core::autocorrelation::{self, durbin_levinson};
use fts_core::distributions::normal_quantile;
use fts_core::{InputError, check};
use std::fmt;

/// The most partial autocorrelations, whose cost is quadratic.
const MAX_PARTIAL: usize = 50_000;

/// Sample autocorrelations, with divisor n, and the portmanteau tests on them.
///
/// ```
/// let x: Vec<f64> = (0..200).map(|t| (f64::from(t) / 5.0).sin()).collect();
/// let acf = longmem_est::Autocorrelations::new(&x, 20)?;
/// assert!(acf.values()[1] > acf.white_noise_band(0.95)?);
/// assert!(acf.ljung_box(10, 0)?.p_value() < 0.01);
/// # Ok::<(), longmem_est::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Autocorrelations {
    values: Vec<f64>,
    n: usize,
    /// The period of a season that was removed, and the share of the variance that this left.
    season: Option<(f64, f64)>,
    warnings: Vec<Warning>,
}

impl Autocorrelations {
    /// The last lag of the Ljung-Box test unless another is asked for.
    pub const LJUNG_BOX_LAGS: usize = 12;

    /// The last lag shown for `n` values unless another is asked for: 40, or a quarter of `n`.
    pub fn default_lags(n: usize) -> usize {
        40.min(n / 4)
    }

    /// The autocorrelations of `x` about its mean, at lags `0..=lags`.
    ///
    /// # Errors
    /// `x` has fewer than 10 values, holds one that is not finite, or is constant; or `lags` is
    /// not from 1 to `n - 1`.
    pub fn new(x: &[f64], lags: usize) -> Result<Self, Error> {
        Self::detrended(x, lags, 0)
    }

    /// The autocorrelations of the residuals of `x` from a polynomial of degree `trend`.
    ///
    /// # Errors
    /// As for [`new`](Self::new), or the degree is above 10 or leaves no residuals.
    pub fn detrended(x: &[f64], lags: usize, trend: usize) -> Result<Self, Error> {
        Self::adjusted(x, lags, trend, None)
    }

    /// The autocorrelations of the residuals of `x` from the means of any `season`, and from a
    /// polynomial of degree `trend`.
    ///
    /// # Errors
    /// As for [`detrended`](Self::detrended), or as for [`Season::remove`].
    pub fn adjusted(
        x: &[f64],
        lags: usize,
        trend: usize,
        season: Option<Season>,
    ) -> Result<Self, Error> {
        let sample = Sample::adjusted(x, trend, season)?;
        let (mut warnings, n) = (Diagnosis::screen(&sample)?, x.len() as f64);
        // The bias at the season's own lag is about one over the number of cycles.
        let shows = |season: Season| {
            lags as f64 >= season.period().floor() && season.period() / n > n.sqrt().recip()
        };
        let reason = "removing the season's means lowers the autocorrelation at each multiple of its period by about one over the number of cycles, so ignore a dip there";
        warnings.extend(Warning::doubt("seasonal-lag", season.is_some_and(shows), reason));
        Ok(Self { warnings, ..Self::of_sample(&sample, lags)? })
    }

    /// The autocorrelations with no search for an outlier or a season.
    pub(crate) fn of_sample(sample: &Sample, lags: usize) -> Result<Self, Error> {
        check::count("lags", lags, 1..=sample.len() - 1)?;
        let gamma = autocorrelation::autocovariances(&sample.values, lags)?;
        Ok(Self {
            values: gamma.iter().map(|value| value / gamma[0]).collect(),
            n: sample.len(),
            season: sample.season.map(|season| (season.period(), sample.kept_share())),
            warnings: Vec::new(),
        })
    }

    /// Reasons to doubt the autocorrelations, which their tests repeat.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The autocorrelations, from lag 0.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The number of observations.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The partial autocorrelations, from 1 at lag 0, by the Yule-Walker equations.
    ///
    /// # Errors
    /// There are more than 50,000 lags, or fewer already predict the series to rounding.
    pub fn partial(&self) -> Result<Vec<f64>, Error> {
        check::count("lags", self.values.len() - 1, 1..=MAX_PARTIAL)?;
        let steps = durbin_levinson(&self.values);
        if steps.len() < self.values.len() {
            return Err(Error::Collinear { lags: steps.len() });
        }
        Ok([1.0].into_iter().chain(steps[1..].iter().map(|step| step.0)).collect())
    }

    /// The half-width of the band that holds an autocorrelation of white noise with probability
    /// `confidence`.
    ///
    /// # Errors
    /// `confidence` is not strictly between 0 and 1.
    pub fn white_noise_band(&self, confidence: f64) -> Result<f64, InputError> {
        check::between("confidence", confidence, 0.0, 1.0)?;
        Ok(-normal_quantile((1.0 - confidence) / 2.0)
            / (self.n as f64 * self.season.map_or(1.0, |(_, kept)| kept)).sqrt())
    }

    /// Bartlett's half-widths, from 0 at lag 0. Each assumes that the true autocorrelations end at
    /// the lag before, which long memory violates.
    ///
    /// # Errors
    /// `confidence` is not strictly between 0 and 1.
    pub fn bartlett_bands(&self, confidence: f64) -> Result<Vec<f64>, InputError> {
        let band = self.white_noise_band(confidence)?;
        let widths = self.values[1..].iter().scan(1.0_f64, |variance, value| {
            let width = band * variance.sqrt();
            *variance += 2.0 * value * value;
            Some(width)
        });
        Ok([0.0].into_iter().chain(widths).collect())
    }

    /// The Ljung-Box test on the first `lags`. For residuals, `fitted` is the number of AR, MA and
    /// memory parameters estimated, which the degrees of freedom lose.
    ///
    /// # Errors
    /// `lags` is above those computed, or not above `fitted`.
    pub fn ljung_box(&self, lags: usize, fitted: usize) -> Result<TestResult, Error> {
        self.portmanteau(lags, fitted, autocorrelation::ljung_box, |df| Test::LjungBox { df })
    }

    /// The Box-Pierce test, which Ljung and Box's refines.
    ///
    /// # Errors
    /// As for [`ljung_box`](Self::ljung_box).
    pub fn box_pierce(&self, lags: usize, fitted: usize) -> Result<TestResult, Error> {
        self.portmanteau(lags, fitted, autocorrelation::box_pierce, |df| Test::BoxPierce { df })
    }

    fn portmanteau(
        &self,
        lags: usize,
        fitted: usize,
        statistic: fn(&[f64], usize) -> f64,
        test: fn(usize) -> Test,
    ) -> Result<TestResult, Error> {
        check::count("lags", lags, 1..=self.values.len() - 1)?;
        check::count("fitted", fitted, 0..=lags - 1)?;
        let (n, df) = (self.n as f64, lags - fitted);
        // The removal of a season widens the law. Each autocorrelation varies more, and values a
        // whole number of cycles apart have lost the same mean, which correlates them.
        let spread = self.season.map_or(1.0, |(period, kept)| {
            let bias = |lag: f64| {
                let shared = (1.0 - (lag - period * (lag / period).round()).abs()).max(0.0);
                shared * (1.0 - lag / n) * period / (n - period)
            };
            kept.recip()
                + statistic(&Vec::from_iter((1..=lags).map(|lag| bias(lag as f64))), self.n)
                    / df as f64
        });
        let statistic = statistic(&self.values[1..=lags], self.n);
        let plain = TestResult::chi_squared(test(df), statistic / spread, df, self.n);
        let critical_values = plain.critical_values.map(|value| value * spread);
        Ok(TestResult {
            statistic,
            critical_values,
            lags: Some(lags),
            warnings: self
                .warnings
                .iter()
                .filter(|warning| warning.code() != "seasonal-lag")
                .cloned()
                .collect(),
            ..plain
        })
    }
}

impl fmt::Display for Autocorrelations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let band = self.white_noise_band(0.95).map_err(|_| fmt::Error)?;
        write!(
            f,
            "Autocorrelations of {} values; * is outside the 95% band of white noise, {band:.4}",
            self.n
        )?;
        self.values.iter().enumerate().skip(1).try_for_each(|(lag, value)| {
            write!(f, "\n  {lag:>4}  {value:>7.4}{}", if value.abs() > band { " *" } else { "" })
        })
    }
}
