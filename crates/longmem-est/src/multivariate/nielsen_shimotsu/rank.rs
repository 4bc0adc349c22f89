use super::{LongRun, Orders, Settings, shared_setters};
use crate::{Error, Warning};
use fts_core::{check, linalg};
use ndarray::{ArrayView1, ArrayView2};
use std::fmt;

/// The upper 1% point of the difference of two standard normal variables.
const CLEARLY_LOWER: f64 = 2.326 * std::f64::consts::SQRT_2;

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
        let (mut eigenvalues, vectors) =
            linalg::symmetric_eigen(long_run.correlation()).ok_or(Error::Collinear { lags: 0 })?;
        // Identical series leave an eigenvalue of either sign at rounding level.
        eigenvalues.iter_mut().for_each(|value| *value = value.max(0.0));
        let threshold = (long_run.g_bandwidth as f64).powf(self.threshold_power);
        let mut fit = RankFit { eigenvalues, threshold, long_run, relations: Vec::new() };

        let estimator = self.settings.estimator(fit.long_run.bandwidth);
        let order = |column: usize| {
            let combine = |row: ArrayView1<'_, f64>| {
                let terms = row.iter().zip(&fit.long_run.sizes).zip(vectors.column(column));
                terms.map(|((value, (scale, size)), weight)| value / scale / size * weight).sum()
            };
            estimator
                .fit(&x.rows().into_iter().map(combine).collect::<Vec<f64>>())
                .ok()
                .map(|fit| fit.d())
        };
        let (series, margin) = (x.ncols(), CLEARLY_LOWER * fit.long_run.fits[0].se());
        let common = (fit.rank() > 0).then(|| order(0)).flatten().unwrap_or(fit.long_run.mean_d);
        let relation = |column: usize| {
            // Of an exact relation nothing is left but rounding error.
            let d = (fit.eigenvalues[column] > 1e-14).then(|| order(column)).flatten();
            Relation { d, confirmed: d.is_none_or(|d| d < common - margin) }
        };
        fit.relations = (series - fit.rank()..series).rev().map(relation).collect();
        fit.long_run.warnings.extend(Warning::doubt(
            "unconfirmed-rank",
            fit.confirmed_rank() < fit.rank(),
            "a relation that passes the threshold has no lower order than the series, as when their steps are merely correlated; trust the confirmed rank, and check it by `fts test variance-ratio`",
        ));
        Ok(fit)
    }
}

/// A combination of the series whose eigenvalue is below the threshold.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Relation {
    /// Its order, by two-step exact local Whittle; `None` if the relation is exact.
    pub d: Option<f64>,
    /// Whether that is below the order of the largest eigenvalue's combination, by a one-sided test at 1%.
    pub confirmed: bool,
}

/// The outcome of [`CointegrationRank`]. Its `Display` is the summary.
#[derive(Debug, Clone, PartialEq)]
pub struct RankFit {
    eigenvalues: Vec<f64>,
    threshold: f64,
    long_run: LongRun,
    relations: Vec<Relation>,
}

impl RankFit {
    /// The relations that the criterion finds, from the smallest eigenvalue up.
    pub fn relations(&self) -> &[Relation] {
        &self.relations
    }

    /// The number of them that have a clearly lower order than the series. The criterion alone takes
    /// any correlation above about 0.7 for cointegration. This check has no published source, and its
    /// rates come from simulation.
    pub fn confirmed_rank(&self) -> usize {
        self.relations.iter().filter(|relation| relation.confirmed).count()
    }

    /// The number of cointegrating relations, by the published criterion.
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
        let orders = self
            .relations
            .iter()
            .map(|relation| relation.d.map_or("exact".into(), |d| format!("{d:.4}")));
        match self.rank() {
            0 => writeln!(
                f,
                "  Rank 0 is weak evidence: the criterion misses relations of a little lower order."
            )?,
            _ => writeln!(
                f,
                "  confirmed     {} (the relations' orders: {})",
                self.confirmed_rank(),
                Vec::from_iter(orders).join(", ")
            )?,
        }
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
