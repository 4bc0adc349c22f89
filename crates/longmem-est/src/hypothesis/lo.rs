use super::test_result::LEVELS;
use crate::memory::diagnostics::Diagnosis;
use crate::memory::scaling::range_of_sums;
use crate::sample::Sample;
use crate::season::season_setter;
use crate::{Error, Season, Test, TestResult, Warning};
use fts_core::autocorrelation::{autocovariances, long_run_variance, partial_sums};
use fts_core::optim::root;
use std::f64::consts::{PI, TAU};

/// Lo's (1991) modified rescaled-range test of short memory against long.
///
/// ```text
/// V = (max S_t - min S_t) / sqrt(n s^2),    S the demeaned partial sums, s^2 the long-run variance
/// ```
///
/// Under the null, `V` tends to the range of a Brownian bridge. The automatic lag grows with the
/// first autocorrelation, so the test has little power against very persistent series.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`lags`](Self::lags) | Andrews' (1991) rule for an AR(1), at most `n / 2` | 0 to `n - 1` |
/// | [`two_sided`](Self::two_sided) | no | |
///
/// Stata's `lomodrs` drops the first rows, divides by `n - 1` and stops at 99 lags, so it differs.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct ModifiedRescaledRange {
    lags: Option<usize>,
    two_sided: bool,
    season: Option<Season>,
}

impl ModifiedRescaledRange {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the last lag of the Bartlett kernel; 0 gives the classical statistic.
    #[must_use]
    pub fn lags(self, lags: usize) -> Self {
        Self { lags: Some(lags), ..self }
    }

    /// Whether a small range, the mark of `d < 0`, rejects too. The critical values reported are
    /// still the upper ones.
    #[must_use]
    pub fn two_sided(self, two_sided: bool) -> Self {
        Self { two_sided, ..self }
    }

    season_setter!();

    /// Runs the test.
    ///
    /// # Errors
    /// `x` has fewer than 10 values, holds one that is not finite, or is constant; or there are too
    /// many lags.
    pub fn test(&self, x: &[f64]) -> Result<TestResult, Error> {
        let sample = Sample::adjusted(x, 0, self.season)?;
        let (values, n) = (&sample.values, x.len());
        let gamma = autocovariances(values, 1)?;
        let r = gamma[1] / gamma[0];
        let andrews = (1.5 * n as f64 * (2.0 * r / (1.0 - r * r)).powi(2)).cbrt() as usize;
        let lags = self.lags.unwrap_or(andrews.min(n / 2));
        let statistic = range_of_sums(values, 0.0)
            / (n as f64 * long_run_variance(&partial_sums(values), lags)?).sqrt();
        if !statistic.is_finite() {
            return Err(Error::Collinear { lags });
        }
        let kept = sample.kept_share().sqrt();
        let (lower, upper) = tails(kept * statistic);
        let sides = if self.two_sided { 2.0 } else { 1.0 };
        let critical = |level: f64| {
            root(|v| sides * tails(v).1 - level, (1.0, 3.0)).expect("the tail spans the levels")
        };
        let mut warnings = Diagnosis::screen(&sample)?;
        warnings.extend(Warning::doubt(
            "many-lags",
            lags > n / 10,
            "with this many lags the test has almost no power; the series may be non-stationary",
        ));
        Ok(TestResult {
            test: Test::ModifiedRescaledRange { two_sided: self.two_sided },
            statistic,
            p_value: if self.two_sided { 2.0 * lower.min(upper) } else { upper },
            n,
            lags: Some(lags),
            critical_values: LEVELS.map(|level| critical(level) / kept),
            warnings,
        })
    }
}

/// Both tails of the range of a Brownian bridge, each by the series that converges fast for it.
fn tails(v: f64) -> (f64, f64) {
    let series = |term: &dyn Fn(f64) -> f64| (1..=8).map(|k| term(f64::from(k * k))).sum::<f64>();
    if v < 1.0 {
        let lower = TAU.sqrt() * PI * PI / v.powi(3)
            * series(&|k2| k2 * (-k2 * PI * PI / (2.0 * v * v)).exp());
        return (lower, 1.0 - lower);
    }
    let upper = 2.0 * series(&|k2| (4.0 * k2 * v * v - 1.0) * (-2.0 * k2 * v * v).exp());
    (1.0 - upper, upper)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_two_series_meet_and_give_los_fractiles() {
        assert!((tails(1.0 - 1e-15).0 - tails(1.0).0).abs() < 1e-14);
        assert!((tails(0.809).0 - 0.025).abs() < 2e-4 && (tails(1.862).1 - 0.025).abs() < 2e-4);
    }
}
