//! Whether `d` changed within the sample, and when.

mod dating;
mod law;

pub use law::simulate_persistence_table;

use super::test_result::{LEVELS, cut_off, interpolate};
use crate::memory::diagnostics::Diagnosis;
use crate::memory::elw::blended_difference;
use crate::sample::Sample;
use crate::season::season_setter;
use crate::{Bandwidth, Error, Season, TwoStepElw, Warning};
use fts_core::{check, format};
use law::TAILS;
use std::fmt;

const MIN_LEN: usize = 200;

/// The test that a series has one `d` throughout, against a change at an unknown date.
///
/// The series is differenced by its [two-step estimate](TwoStepElw), and split after 15%, 20% and so
/// on to 85% of its length. The statistic is the largest gap between the local Whittle estimates of
/// the two parts, in standard errors. Its null law is tabulated by the bandwidth, from white noise.
/// The change is then dated by least squares, between a model of each side.
///
/// The test has no published source, and was checked by simulation. A shift in the mean makes it
/// reject too, in up to a quarter of samples for a shift of one standard deviation.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`bandwidth`](Self::bandwidth) | `floor(n^0.65)` | 20 to `n / 2` |
///
/// ```
/// let part = |d, seed| fbm_sim::Arfima::new(d)?.plan(1500)?.sample(&mut fbm_sim::stream(seed, 0));
/// let result = longmem_est::Persistence::new().test(&[part(-0.2, 1)?, part(0.4, 2)?].concat())?;
/// assert!(result.p_value() < 0.01 && result.break_row().abs_diff(1500) < 50);
/// # Ok::<(), longmem_est::Error>(())
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Persistence {
    bandwidth: Bandwidth,
    season: Option<Season>,
}

impl Persistence {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the highest frequency used.
    #[must_use]
    pub fn bandwidth(self, bandwidth: impl Into<Bandwidth>) -> Self {
        Self { bandwidth: bandwidth.into(), ..self }
    }

    season_setter!();

    /// Runs the test, and dates the likeliest change whatever its outcome.
    ///
    /// # Errors
    /// `x` has fewer than 200 values, holds one that is not finite, or is constant or deterministic
    /// over a long stretch; or the bandwidth is out of range.
    pub fn test(&self, x: &[f64]) -> Result<PersistenceResult, Error> {
        check::min_len("x", x.len(), MIN_LEN)?;
        let sample = Sample::adjusted(x, 0, self.season)?;
        let (values, m) = (&sample.values, self.bandwidth.resolve(x.len(), law::MIN_BANDWIDTH)?);
        let left = blended_difference(&sample, TwoStepElw::new().bandwidth(m).fit(values)?.d())?;
        let reason = "a part of the series is constant or periodic, so its d cannot be compared with the rest's";
        let flat = || Error::Unsupported { reason };
        let (statistic, split) = law::largest_gap(&left, m).ok_or_else(flat)?;
        let break_row = dating::first_regime(values, split).map_err(|_| flat())?;
        let order_of =
            |part: &[f64]| TwoStepElw::new().fit(part).map(|fit| fit.d()).map_err(|_| flat());

        let quantiles = law::quantiles(m);
        let above =
            quantiles.partition_point(|&quantile| quantile < statistic).clamp(1, TAILS.len() - 1);
        let point = |i: usize| (quantiles[i], TAILS[i].ln());
        let tail = interpolate(statistic, point(above - 1), point(above)).exp().min(1.0);
        let (p_value, bound) = cut_off(tail, TAILS[TAILS.len() - 1], 1.0);
        let reason =
            "a shift in the mean also makes this test reject; look at the series about the break";
        let mut warnings = [Diagnosis::screen(&sample)?, bound].concat();
        warnings.extend(Warning::doubt("may-be-level-shift", p_value < 0.05, reason));
        Ok(PersistenceResult {
            statistic,
            p_value,
            critical_values: LEVELS
                .map(|level| quantiles[TAILS.partition_point(|&tail| tail > level)]),
            break_row,
            d_before: order_of(&values[..break_row])?,
            d_after: order_of(&values[break_row..])?,
            n: x.len(),
            bandwidth: m,
            warnings,
        })
    }
}

/// The outcome of a [`Persistence`] test. Its `Display` is the summary.
#[derive(Debug, Clone, PartialEq)]
pub struct PersistenceResult {
    statistic: f64,
    p_value: f64,
    critical_values: [f64; 3],
    break_row: usize,
    d_before: f64,
    d_after: f64,
    n: usize,
    bandwidth: usize,
    warnings: Vec<Warning>,
}

impl PersistenceResult {
    /// The statistic.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// The p-value, from 0.002 up. A small one says that `d` changed.
    pub fn p_value(&self) -> f64 {
        self.p_value
    }

    /// The last row of the first regime, counted from 1.
    pub fn break_row(&self) -> usize {
        self.break_row
    }

    /// The default estimate of `d` up to that row.
    pub fn d_before(&self) -> f64 {
        self.d_before
    }

    /// The default estimate of `d` after that row.
    pub fn d_after(&self) -> f64 {
        self.d_after
    }

    /// The number of observations.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The highest Fourier frequency used.
    pub fn bandwidth(&self) -> usize {
        self.bandwidth
    }

    /// Reasons to doubt the result.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The levels 0.1, 0.05 and 0.01, each with the value above which the test rejects.
    pub fn critical_values(&self) -> impl Iterator<Item = (f64, f64)> + use<> {
        LEVELS.into_iter().zip(self.critical_values)
    }
}

impl fmt::Display for PersistenceResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Test of a change in persistence\n  null          one d throughout")?;
        writeln!(
            f,
            "  statistic     {:.4}\n  p-value       {}",
            self.statistic,
            format::p_value(self.p_value)
        )?;
        writeln!(f, "  critical      {}", super::test_result::spelled(self.critical_values()))?;
        let unproven = if self.p_value < 0.05 { "" } else { ", though the test finds none" };
        writeln!(
            f,
            "  break         after row {} (index {}){unproven}",
            self.break_row,
            self.break_row - 1
        )?;
        writeln!(f, "  d             {:.4} before, {:.4} after", self.d_before, self.d_after)?;
        write!(f, "  observations  {}\n  bandwidth     {}", self.n, self.bandwidth)?;
        self.warnings.iter().try_for_each(|warning| write!(f, "\nWarning: {warning}"))
    }
}
