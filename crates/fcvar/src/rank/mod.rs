//! The rank tests of Johansen and Nielsen (2012).

mod distribution;
mod simulation;

pub use distribution::{RankDistribution, RankStatistic, RankTerms};
pub use simulation::simulate_rank_table;

use crate::estimate::Problem;
use crate::{Deterministic, Error, Fcvar, FcvarFit};
use fts_core::format::or_dash;
use ndarray::ArrayView2;
use std::fmt;

/// One rank of a [`RankTable`].
#[derive(Debug, Clone, PartialEq)]
pub struct RankRow {
    fit: FcvarFit,
    lr: Option<f64>,
    distribution: Result<RankDistribution, &'static str>,
}

impl RankRow {
    /// The fit at this rank, with its own `d` and `b`.
    pub fn fit(&self) -> &FcvarFit {
        &self.fit
    }

    /// The likelihood ratio against full rank; `None` at full rank.
    pub fn lr(&self) -> Option<f64> {
        self.lr
    }

    /// The statistic's p-value, at the `b` of this rank.
    pub fn p_value(&self) -> Option<f64> {
        self.distribution().ok()?.p_value(self.lr?).ok()
    }

    /// The statistic's null law, for critical values.
    ///
    /// # Errors
    /// Why there is none, in words.
    pub fn distribution(&self) -> Result<&RankDistribution, &'static str> {
        self.distribution.as_ref().map_err(|reason| *reason)
    }
}

/// The fit and the test of each rank. Its `Display` is the table.
#[derive(Debug, Clone, PartialEq)]
pub struct RankTable {
    rows: Vec<RankRow>,
}

impl Fcvar {
    /// Fits every rank, whichever is [set](Self::rank), and tests each against full rank.
    ///
    /// There are p-values with no deterministic terms, and with a restricted constant or a level
    /// parameter when `d = b`. For the rest, use [`Bootstrap::rank`](crate::Bootstrap::rank).
    ///
    /// # Errors
    /// As for [`fit`](Self::fit), or `alpha` or `beta` is restricted.
    pub fn rank_tests(&self, x: ArrayView2<'_, f64>) -> Result<RankTable, Error> {
        self.check_rank_is_testable()?;
        let (source, p) = (self.source(x)?, x.ncols());
        let mut rows: Vec<RankRow> = Vec::new();
        for rank in 0..=p {
            let settings = self.clone().rank(rank);
            let problem = Problem::new(&settings, &source, x.dim())?;
            // Climbing from the lower rank's estimate too keeps the likelihoods in order.
            let fit = problem
                .report(x, problem.search(rows.last().map(|row| row.fit.peak()).as_slice())?)?;
            let distribution = null_law(&problem, self.deterministic, p - rank, fit.b());
            rows.push(RankRow { fit, lr: None, distribution });
        }
        let full = rows[p].fit.loglik;
        rows[..p]
            .iter_mut()
            .for_each(|row| row.lr = Some((2.0 * (full - row.fit.loglik)).max(0.0)));
        Ok(RankTable { rows })
    }

    pub(crate) fn check_rank_is_testable(&self) -> Result<(), Error> {
        match self.restricts_relations() {
            true => {
                Err(Error::Unsupported { reason: "test the rank before restricting alpha or beta" })
            }
            false => Ok(()),
        }
    }
}

fn null_law(
    problem: &Problem<'_>,
    deterministic: Deterministic,
    trends: usize,
    b: f64,
) -> Result<RankDistribution, &'static str> {
    let terms = match deterministic {
        _ if trends == 0 => return Err("full rank is the alternative"),
        _ if problem.idle_b => {
            return Err(
                "with no lags, b is not identified at rank 0; impose d = b or use the bootstrap",
            );
        }
        Deterministic::None => RankTerms::None,
        // A level adds no parameter to the relations, which is what counts when b < 1/2.
        Deterministic::Level if problem.region.has_equal_orders() && b <= 0.5 => RankTerms::None,
        Deterministic::Restricted | Deterministic::Level if problem.region.has_equal_orders() => {
            RankTerms::Constant
        }
        Deterministic::Restricted | Deterministic::Level => {
            return Err("with this constant the law is known only for d = b; use the bootstrap");
        }
        _ => {
            return Err(
                "with an unrestricted constant the law is not tabulated; use the bootstrap",
            );
        }
    };
    RankDistribution::new(trends, b, terms)
        .map_err(|_| "the tables end at b = 2 and 12 common trends; use the bootstrap")
}

impl RankTable {
    /// The rows, from rank 0 up.
    pub fn rows(&self) -> &[RankRow] {
        &self.rows
    }

    /// The lowest rank that is not rejected at `level`; `None` if a p-value on the way is absent,
    /// or `level` is not strictly between 0 and 1.
    pub fn rank(&self, level: f64) -> Option<usize> {
        fts_core::check::between("level", level, 0.0, 1.0).ok()?;
        let full = self.rows.len() - 1;
        for (rank, row) in self.rows[..full].iter().enumerate() {
            if row.p_value()? >= level {
                return Some(rank);
            }
        }
        Some(full)
    }
}

impl fmt::Display for RankTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let first = &self.rows[0].fit;
        writeln!(
            f,
            "Rank tests: lags {}, {}, {} observations",
            first.settings.lags,
            first.settings.deterministic,
            first.n()
        )?;
        write!(f, "  rank       d       b        loglik         LR  5% point  p-value")?;
        for (rank, row) in self.rows.iter().enumerate() {
            let critical = row.distribution().ok().and_then(|law| law.critical_value(0.05).ok());
            write!(
                f,
                "\n  {rank:>4} {:>7.4} {:>7.4} {:>13.3}",
                row.fit.d(),
                row.fit.b(),
                row.fit.loglik
            )?;
            write!(
                f,
                " {:>10} {:>9} {:>8}",
                or_dash(row.lr, 3),
                or_dash(critical, 3),
                or_dash(row.p_value(), 4)
            )?;
        }
        if let Some(rank) = self.rank(0.05) {
            write!(f, "\n  At the 5% level the rank is {rank}.")?;
        }
        for (rank, row) in self.rows.iter().enumerate() {
            if let (Some(_), Err(reason)) = (row.lr, row.distribution()) {
                write!(f, "\nNo p-value at rank {rank}: {reason}")?;
            }
            row.fit
                .warnings
                .iter()
                .try_for_each(|warning| write!(f, "\nWarning: rank {rank}: {warning}"))?;
        }
        Ok(())
    }
}
