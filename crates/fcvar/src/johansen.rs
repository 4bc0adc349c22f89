use crate::likelihood::Layout;
use crate::likelihood::regression::ReducedRank;
use crate::{Deterministic, Error, Fcvar, RankDistribution, RankStatistic, RankTerms};
use fts_core::format::or_dash;
use ndarray::ArrayView2;
use std::fmt;

/// One of Johansen's tests of a rank.
#[derive(Debug, Clone, PartialEq)]
pub struct JohansenTest {
    statistic: f64,
    distribution: Option<RankDistribution>,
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

    /// The statistic's null law, for critical values.
    pub fn distribution(&self) -> Option<&RankDistribution> {
        self.distribution.as_ref()
    }
}

/// Johansen's (1991) rank tests in the ordinary cointegrated VAR. Its `Display` is the table.
///
/// With an unrestricted constant the p-values assume that the series do trend.
#[derive(Debug, Clone, PartialEq)]
pub struct Johansen {
    settings: Fcvar,
    eigenvalues: Vec<f64>,
    trace: Vec<JohansenTest>,
    max_eigenvalue: Vec<JohansenTest>,
}

impl Fcvar {
    /// The ordinary cointegrated VAR with `lags` lagged differences, which is a VAR of order
    /// `lags + 1` in levels: `d = b = 1`, and that many initial values.
    pub fn ordinary(lags: usize) -> Self {
        Self::new().lags(lags).initial(lags.saturating_add(1)).fix_d(1.0).fix_b(1.0)
    }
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
            Deterministic::None => RankTerms::None,
            Deterministic::Restricted => RankTerms::Constant,
            Deterministic::Unrestricted => RankTerms::Drift,
            _ => {
                return Err(Error::Unsupported {
                    reason: "Johansen's tests take no constant, a restricted or an unrestricted one",
                });
            }
        };
        let settings = Fcvar::ordinary(lags).deterministic(deterministic);
        let (design, layout) =
            (settings.source(x)?.exact_design(1.0, 1.0)?, Layout::new(&settings, x.dim()));
        let regression =
            ReducedRank::new(layout, design.regressors(&layout, &[])).ok_or(Error::Collinear)?;
        let p = x.ncols();
        let tests = |statistic: RankStatistic| {
            let test = |rank: usize| JohansenTest {
                statistic: 2.0
                    * (regression.loglik(if statistic == RankStatistic::Trace {
                        p
                    } else {
                        rank + 1
                    }) - regression.loglik(rank)),
                distribution: RankDistribution::johansen(p - rank, terms, statistic).ok(),
            };
            (0..p).map(test).collect()
        };
        let (trace, max_eigenvalue) =
            (tests(RankStatistic::Trace), tests(RankStatistic::MaxEigenvalue));
        Ok(Self { settings, eigenvalues: regression.eigenvalues(), trace, max_eigenvalue })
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

    /// The settings of the model. Give them a rank to fit it.
    pub fn settings(&self) -> Fcvar {
        self.settings.clone()
    }
}

impl fmt::Display for Johansen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "Johansen's rank tests: lags {}, {}",
            self.settings.lags, self.settings.deterministic
        )?;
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
        Ok(())
    }
}
