//! The table of Johansen's tests.

use super::{JohansenSettings, JohansenTerms};
use crate::summary::{closing, matrix};
use crate::{Deterministic, Error, Fcvar, RankDistribution};
use fts_core::format::or_dash;
use fts_core::{Chosen, Warning};
use ndarray::{Array2, ArrayView2, s};
use std::fmt;

/// One of Johansen's tests of a rank.
#[derive(Debug, Clone, PartialEq)]
pub struct JohansenTest {
    pub(super) statistic: f64,
    pub(super) distribution: Option<RankDistribution>,
}

impl JohansenTest {
    /// The statistic.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// The asymptotic p-value; `None` beyond 12 common trends, where the tables end.
    pub fn p_value(&self) -> Option<f64> {
        self.distribution.as_ref()?.p_value(self.statistic).ok()
    }

    /// Why there is no p-value, and what would give one.
    pub fn reason(&self) -> Option<&'static str> {
        let reason = "the tables end at 12 common trends; bootstrap the rank by `fts fcvar rank` with --fix-d 1 --fix-b 1 --bootstrap 199";
        self.distribution.is_none().then_some(reason)
    }

    /// The statistic's null law, for critical values.
    pub fn distribution(&self) -> Option<&RankDistribution> {
        self.distribution.as_ref()
    }
}

/// Johansen's (1991) rank tests in the ordinary cointegrated VAR. Its `Display` is the table.
///
/// [`JohansenSettings`] has all the options.
#[derive(Debug, Clone, PartialEq)]
pub struct Johansen {
    pub(super) settings: JohansenSettings,
    pub(super) n: usize,
    pub(super) eigenvalues: Vec<f64>,
    pub(super) trace: Vec<JohansenTest>,
    pub(super) max_eigenvalue: Vec<JohansenTest>,
    pub(super) alpha: Array2<f64>,
    pub(super) beta: Array2<f64>,
    pub(super) chosen: Vec<Chosen>,
    pub(super) warnings: Vec<Warning>,
}

impl Johansen {
    /// The number of lagged differences unless another is asked for.
    pub const DEFAULT_LAGS: usize = 1;

    /// Tests each rank, with `lags` lagged differences. That is `K - 1` in R's `urca::ca.jo`.
    ///
    /// # Errors
    /// As for [`Fcvar::fit`], or the terms are not none, a restricted or an unrestricted constant.
    pub fn new(
        x: ArrayView2<'_, f64>,
        lags: usize,
        deterministic: Deterministic,
    ) -> Result<Self, Error> {
        let terms = match deterministic {
            Deterministic::None => JohansenTerms::None,
            Deterministic::Restricted => JohansenTerms::Restricted,
            Deterministic::Unrestricted => JohansenTerms::Unrestricted,
            _ => {
                return Err(Error::Unsupported {
                    reason: "Johansen's tests take no constant, a restricted or an unrestricted one",
                });
            }
        };
        JohansenSettings::new().lags(lags).deterministic(terms).test(x)
    }

    /// The lowest rank that the trace test does not reject at `level`; `None` if a p-value on the way
    /// is absent, or `level` is not strictly between 0 and 1.
    pub fn rank(&self, level: f64) -> Option<usize> {
        fts_core::check::between("level", level, 0.0, 1.0).ok()?;
        crate::rank::first_accepted(self.trace.iter().map(JohansenTest::p_value), level)
    }

    /// The cointegrating vectors, with a column for each eigenvalue. The first row is 1, and any
    /// restricted constant or trend has the last.
    pub fn beta(&self) -> ArrayView2<'_, f64> {
        self.beta.view()
    }

    /// The adjustment coefficients, with a column for each eigenvalue.
    pub fn alpha(&self) -> ArrayView2<'_, f64> {
        self.alpha.view()
    }

    /// The number of rows in the regression.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The number of lagged differences.
    pub fn lags(&self) -> usize {
        self.settings.lags
    }

    /// The deterministic terms, which are never `Auto`.
    pub fn deterministic(&self) -> JohansenTerms {
        self.settings.terms
    }

    /// The period of the seasonal dummies, if there are any.
    pub fn season(&self) -> Option<usize> {
        self.settings.season
    }

    /// Whether the statistics are corrected for a small sample.
    pub fn small_sample(&self) -> bool {
        self.settings.small_sample
    }

    /// What was chosen for the user, and why.
    pub fn chosen(&self) -> &[Chosen] {
        &self.chosen
    }

    /// Reasons to doubt the tests.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The squared canonical correlations, from the largest down.
    pub fn eigenvalues(&self) -> &[f64] {
        &self.eigenvalues
    }

    /// The test of each rank, from 0, against full rank.
    pub fn trace(&self) -> &[JohansenTest] {
        &self.trace
    }

    /// The test of each rank, from 0, against the next.
    pub fn max_eigenvalue(&self) -> &[JohansenTest] {
        &self.max_eigenvalue
    }

    /// The settings of the model. Give them a rank to fit it. An FCVAR has no season and no trend, so
    /// those are left out.
    pub fn settings(&self) -> Fcvar {
        let terms = match self.settings.terms {
            JohansenTerms::RestrictedTrend => JohansenTerms::Unrestricted,
            terms => terms,
        };
        Fcvar::ordinary(self.settings.lags).deterministic(terms.constants())
    }
}

impl fmt::Display for Johansen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms = match self.settings.terms {
            JohansenTerms::RestrictedTrend => "restricted trend and unrestricted constant".into(),
            terms => terms.constants().to_string(),
        };
        write!(f, "Johansen's rank tests: lags {}, {terms}", self.lags())?;
        self.season().map_or(Ok(()), |period| write!(f, ", season of {period}"))?;
        writeln!(f, "{}", if self.small_sample() { ", corrected for a small sample" } else { "" })?;
        write!(f, "  rank  eigenvalue      trace  p-value  max eigenvalue  p-value")?;
        for (rank, (trace, largest)) in self.trace.iter().zip(&self.max_eigenvalue).enumerate() {
            write!(
                f,
                "\n  {rank:>4} {:>11.4} {:>10.3} {:>8}",
                self.eigenvalues[rank],
                trace.statistic,
                or_dash(trace.p_value(), 4)
            )?;
            write!(f, " {:>15.3} {:>8}", largest.statistic, or_dash(largest.p_value(), 4))?;
        }
        if let Some(rank) = self.rank(0.05) {
            let meaning = match rank {
                0 => "the series are not cointegrated".into(),
                _ if rank == self.trace.len() => "every series is stationary".into(),
                1 => "there is one cointegrating relation".into(),
                _ => format!("there are {rank} cointegrating relations"),
            };
            write!(f, "\n  By the trace test at the 5% level the rank is {rank}: {meaning}.")?;
            matrix(f, "beta", self.beta.slice(s![.., ..rank]), None)?;
            matrix(f, "alpha", self.alpha.slice(s![.., ..rank]), None)?;
        }
        self.trace[0]
            .reason()
            .map_or(Ok(()), |reason| write!(f, "\n  Some p-values are absent: {reason}"))?;
        closing(f, &self.chosen, &self.warnings)
    }
}
