//! The rank tests of Johansen and Nielsen (2012).

mod distribution;
mod law;
mod simulation;

pub use distribution::{RankDistribution, RankStatistic, RankTerms};
pub use law::PSource;
pub(crate) use law::Ranks;
pub use simulation::simulate_rank_table;

use crate::auto::{RANK_LEVEL, is_idle};
use crate::estimate::Reach;
use crate::likelihood::design::Source;
use crate::{Bootstrap, Deterministic, Error, Fcvar, FcvarFit, Interrupt, MonteCarlo};
use fts_core::format::or_dash;
use fts_core::{Chosen, Named, Warning};
use law::Test;
use ndarray::ArrayView2;
use std::fmt;

/// One rank of a [`RankTable`].
#[derive(Debug, Clone, PartialEq)]
pub struct RankRow {
    fit: FcvarFit,
    lr: Option<f64>,
    test: Result<Test, &'static str>,
    /// The p-value of a bootstrap, if it takes the place of the table's.
    resampled: Option<f64>,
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

    /// The p-value of this rank, at its own `b`.
    pub fn p_value(&self) -> Option<f64> {
        self.resampled.or_else(|| self.test.as_ref().ok()?.p_value())
    }

    /// Where the p-value comes from.
    pub fn p_source(&self) -> Option<PSource> {
        self.resampled.map(|_| PSource::Bootstrap).or(self
            .test
            .as_ref()
            .ok()
            .map(|test| test.source))
    }

    /// Why there is no p-value, and what would give one.
    pub fn reason(&self) -> Option<&'static str> {
        self.test.as_ref().err().copied().filter(|_| self.resampled.is_none())
    }

    /// The null law of the [ratio](Self::lr), for critical values.
    ///
    /// # Errors
    /// Why there is none, in words.
    pub fn distribution(&self) -> Result<&RankDistribution, &'static str> {
        let test = self.test.as_ref().map_err(|reason| *reason)?;
        let reason =
            "with no lags, b is not identified at rank 0; impose d = b or use the bootstrap";
        (test.source != PSource::EqualDb).then_some(&test.law).ok_or(reason)
    }
}

/// The fit and the test of each rank. Its `Display` is the table.
#[derive(Debug, Clone, PartialEq)]
pub struct RankTable {
    rows: Vec<RankRow>,
    bootstrap: Vec<Bootstrap>,
    chosen: Vec<Chosen>,
    warnings: Vec<Warning>,
}

/// Whether a test of the rank of `p` series has so few `rows` that it rejects far too often. The
/// threshold has no published source, and comes from simulations of Johansen's test.
pub(crate) fn has_too_few_rows(rows: usize, p: usize, lags: usize) -> bool {
    (p * p * (lags + 1)) as f64 > 0.4 * rows as f64
}

impl Fcvar {
    /// Fits every rank, whichever is [set](Self::rank), and tests each against full rank.
    ///
    /// There is no table for an unrestricted constant, nor with `d` and `b` both free for a restricted
    /// one, or for a level after initial values. For those, use [`RankTable::with_bootstrap`].
    ///
    /// # Errors
    /// As for [`fit`](Self::fit), or `alpha` or `beta` is restricted.
    pub fn rank_tests(&self, x: ArrayView2<'_, f64>) -> Result<RankTable, Error> {
        self.check_rank_is_testable()?;
        let decision = self.decide(x, false)?;
        let (settings, source, p) = (&decision.settings, decision.settings.source(x)?, x.ncols());
        let mut fits = Vec::new();
        Interrupt::expect_fits(p + 1);
        let ranks = Ranks::search_with(settings, &source, x, Reach::Rivals, |problem, found| {
            fits.push(problem.report(x, found)?);
            Interrupt::count_fit();
            Ok(())
        })?;
        let full = fits[p].loglik;
        let row = |(fit, test): (FcvarFit, _)| {
            let lr = (fit.settings.rank < p).then(|| (2.0 * (full - fit.loglik)).max(0.0));
            RankRow { fit, lr, test, resampled: None }
        };
        let idle_lag = (!self.auto_lags).then(|| settings.idle_lag_of_table(&ranks, &source, x));
        let few_rows = Warning::doubt(
            "too-few-rows",
            has_too_few_rows(x.nrows(), p, settings.lags),
            "there are too few rows for so many series and lags, so the tests find relations that are not there; use fewer of either",
        );
        Ok(RankTable {
            rows: fits.into_iter().zip(ranks.tests).map(row).collect(),
            bootstrap: Vec::new(),
            warnings: decision
                .warnings
                .into_iter()
                .chain(idle_lag.flatten())
                .chain(few_rows)
                .collect(),
            chosen: decision.chosen,
        })
    }

    /// The warning for a table whose only lag is idle, and has changed the rank.
    fn idle_lag_of_table(
        &self,
        with: &Ranks,
        source: &Source,
        x: ArrayView2<'_, f64>,
    ) -> Option<Warning> {
        (self.lags == 1 && self.gamma_zeros.is_empty()).then_some(())?;
        let without = Ranks::search(&self.clone().lags(0), source, x).ok()?;
        let (rank, p) = (without.rough_rank(), x.ncols());
        (rank < p && rank != with.rough_rank() && is_idle(without.tops[rank], with.tops[rank], p))
            .then(|| Warning::idle_lag(without.tops[rank].d, Some(rank)))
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

impl RankTable {
    /// The rows, from rank 0 up.
    pub fn rows(&self) -> &[RankRow] {
        &self.rows
    }

    /// The number of lags.
    pub fn lags(&self) -> usize {
        self.rows[0].fit.lags()
    }

    /// The deterministic terms.
    pub fn deterministic(&self) -> Deterministic {
        self.rows[0].fit.deterministic()
    }

    /// What was chosen for the user, and why.
    pub fn chosen(&self) -> &[Chosen] {
        &self.chosen
    }

    /// Reasons to doubt the table as a whole. Each row's fit has its own.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Adds a [`Bootstrap`] of each rank. From 19 samples, which is the fewest that can reject at 5%,
    /// its p-value stands in for any that is absent, conservative or borrowed from `d = b`.
    ///
    /// # Errors
    /// As for [`Bootstrap::rank`].
    pub fn with_bootstrap(mut self, monte_carlo: &MonteCarlo) -> Result<Self, Error> {
        let full = self.rows[self.rows.len() - 1].fit.settings.clone();
        self.bootstrap.clear();
        for row in self.rows.iter_mut().filter(|row| row.lr.is_some()) {
            let bootstrap = Bootstrap::run(&row.fit, &full, monte_carlo)?;
            let has_own_law = matches!(row.p_source(), Some(PSource::Plain | PSource::Constant));
            let can_reject = (1 + bootstrap.draws().len()) as f64 * RANK_LEVEL >= 1.0;
            row.resampled = (can_reject && !has_own_law).then(|| bootstrap.p_value());
            self.bootstrap.push(bootstrap);
        }
        Ok(self)
    }

    /// The bootstrap of each rank below the full one, if they were [added](Self::with_bootstrap).
    pub fn bootstrap(&self) -> &[Bootstrap] {
        &self.bootstrap
    }

    /// The lowest rank that is not rejected at `level`; `None` if a p-value on the way is absent,
    /// or `level` is not strictly between 0 and 1.
    pub fn rank(&self, level: f64) -> Option<usize> {
        fts_core::check::between("level", level, 0.0, 1.0).ok()?;
        first_accepted(self.rows[..self.rows.len() - 1].iter().map(RankRow::p_value), level)
    }
}

/// The first rank that its p-value does not reject, or else full rank; `None` if one on the way is
/// absent. A bootstrap's p-value can equal the level, and then rejects.
pub(crate) fn first_accepted(
    p_values: impl Iterator<Item = Option<f64>>,
    level: f64,
) -> Option<usize> {
    let mut rank = 0;
    for p_value in p_values {
        if p_value? > level {
            break;
        }
        rank += 1;
    }
    Some(rank)
}

impl fmt::Display for RankTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let n = self.rows[0].fit.n();
        writeln!(
            f,
            "Rank tests: lags {}, {}, {n} observations",
            self.lags(),
            self.deterministic()
        )?;
        write!(f, "  rank       d       b        loglik         LR  5% point  p-value  from")?;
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
            write!(f, "  {}", row.p_source().and_then(|source| source.name()).unwrap_or("-"))?;
        }
        if let Some(rank) = self.rank(RANK_LEVEL) {
            write!(f, "\n  At the 5% level the rank is {rank}.")?;
        }
        let from = |source: PSource| self.rows.iter().find(|row| row.p_source() == Some(source));
        if let Some(Ok(test)) = from(PSource::EqualDb).map(|row| &row.test) {
            write!(
                f,
                "\n  With no lags b is absent at rank 0, so that p-value is of the test with d = b: LR {:.3}.",
                test.statistic
            )?;
        }
        if from(PSource::Conservative).is_some() {
            write!(
                f,
                "\n  A conservative p-value is from the law of a restricted constant, and may be too large."
            )?;
        }
        for (rank, reason) in
            self.rows.iter().filter(|row| row.lr.is_some()).map(RankRow::reason).enumerate()
        {
            reason.map_or(Ok(()), |reason| write!(f, "\n  No p-value at rank {rank}: {reason}"))?;
        }
        crate::summary::closing(f, &self.chosen, &self.warnings)?;
        for (rank, row) in self.rows.iter().enumerate() {
            row.fit
                .warnings
                .iter()
                .try_for_each(|warning| write!(f, "\nWarning: rank {rank}: {warning}"))?;
        }
        Ok(())
    }
}
