use super::{LongRun, Orders, Settings, shared_setters};
use crate::{Error, Warning};
use fts_core::{check, linalg};
use ndarray::ArrayView2;
use std::fmt;

/// Nielsen and Shimotsu's (2007) estimate of the cointegration rank of `p` series of one order.
///
/// ```text
/// minimise  L(u) = v (p - u) - (sum of the p - u largest eigenvalues),    u = 0..p
/// ```
///
/// The eigenvalues are those of `G` as a correlation matrix, so units do not matter, and the rank
/// is the number of them below the threshold `v`. Check the orders with [`EqualD`](crate::EqualD)
/// first, and try several thresholds.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`threshold_power`](Self::threshold_power) | -0.3 | strictly between -1/2 and 0 |
/// | [`orders`](Self::orders) | common | |
/// | the others | as for [`EqualD`](crate::EqualD) | |
///
/// R's LongMemoryTS names the two bandwidths the other way round.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CointegrationRank {
    settings: Settings,
    threshold_power: f64,
}

impl Default for CointegrationRank {
    fn default() -> Self {
        Self { settings: Settings::new(Orders::Common), threshold_power: -0.3 }
    }
}

impl CointegrationRank {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    shared_setters!();

    /// Sets the threshold to `v = m1^power`. A power nearer 0 favours a higher rank.
    #[must_use]
    pub fn threshold_power(self, threshold_power: f64) -> Self {
        Self { threshold_power, ..self }
    }

    /// Estimates the rank; time runs down the rows.
    ///
    /// # Errors
    /// As for [`EqualD::test`](crate::EqualD::test).
    pub fn fit(&self, x: ArrayView2<'_, f64>) -> Result<RankFit, Error> {
        check::between("threshold_power", self.threshold_power, -0.5, 0.0)?;
        let mut long_run = self.settings.long_run(x)?;
        let apart =
            long_run.fits.iter().any(|fit| (fit.d() - long_run.mean_d).abs() > 4.0 * fit.se());
        long_run.warnings.extend(Warning::doubt(
            "unequal-d",
            apart,
            "the orders differ, and the rank presumes that they do not",
        ));
        let (mut eigenvalues, _) =
            linalg::symmetric_eigen(long_run.correlation()).ok_or(Error::Collinear { lags: 0 })?;
        // Identical series leave an eigenvalue of either sign at rounding level.
        eigenvalues.iter_mut().for_each(|value| *value = value.max(0.0));
        let threshold = (long_run.g_bandwidth as f64).powf(self.threshold_power);
        Ok(RankFit { eigenvalues, threshold, long_run })
    }
}

/// The outcome of [`CointegrationRank`]. Its `Display` is the summary.
#[derive(Debug, Clone, PartialEq)]
pub struct RankFit {
    eigenvalues: Vec<f64>,
    threshold: f64,
    long_run: LongRun,
}

impl RankFit {
    /// The number of cointegrating relations.
    pub fn rank(&self) -> usize {
        self.eigenvalues[1..].iter().filter(|&&value| value < self.threshold).count()
    }

    /// `L(u)` for each rank from 0 to one less than the number of series.
    pub fn losses(&self) -> Vec<f64> {
        let loss =
            |kept: usize| self.eigenvalues[..kept].iter().map(|value| self.threshold - value).sum();
        (1..=self.eigenvalues.len()).rev().map(loss).collect()
    }

    /// The eigenvalues of the correlation matrix, from the largest down.
    pub fn eigenvalues(&self) -> &[f64] {
        &self.eigenvalues
    }

    /// The threshold `v`.
    pub fn threshold(&self) -> f64 {
        self.threshold
    }

    /// The estimates behind it.
    pub fn long_run(&self) -> &LongRun {
        &self.long_run
    }

    /// Reasons to doubt the result or the estimates of `d`.
    pub fn warnings(&self) -> &[Warning] {
        &self.long_run.warnings
    }
}

impl fmt::Display for RankFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |values: &[f64]| {
            values.iter().map(|value| format!("{value:.4}")).collect::<Vec<_>>().join(", ")
        };
        writeln!(f, "Nielsen-Shimotsu cointegration rank\n  rank          {}", self.rank())?;
        writeln!(
            f,
            "  eigenvalues   {} (threshold {:.4})",
            list(&self.eigenvalues),
            self.threshold
        )?;
        writeln!(f, "  L(0), L(1)..  {}", list(&self.losses()))?;
        write!(f, "  observations  {}\n{}", self.long_run.fits[0].n(), self.long_run)
    }
}
