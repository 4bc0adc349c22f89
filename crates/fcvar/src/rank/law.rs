//! Which law a rank statistic has, and the tests of every rank.

use super::{RankDistribution, RankTerms};
use crate::auto::RANK_LEVEL;
use crate::estimate::region::Region;
use crate::estimate::{Found, Problem, Reach, search_in_turn};
use crate::likelihood::design::Source;
use crate::{Deterministic, Error, Fcvar, Peak};
use ndarray::ArrayView2;

/// Above this `d`, only the first rows say anything of a level.
const LEVEL_FADES: f64 = 0.75;

/// Where the p-value of a rank comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PSource {
    /// The law with no deterministic terms. A level has it too when there are no lags and no initial
    /// values, and `d` is above 3/4: only the first rows then inform the level, so it leaves the limit
    /// alone. That argument has no published source, and was checked by simulation.
    Plain,
    /// The law with a restricted constant.
    Constant,
    /// That law, for a level with `d` and `b` both free. It rejects too seldom.
    Conservative,
    /// The test with `d = b` imposed. With no lags `b` is absent at rank 0, so the free test has no
    /// table.
    EqualDb,
    /// The wild bootstrap.
    Bootstrap,
}

/// A statistic with its law.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Test {
    pub(super) statistic: f64,
    pub(super) law: RankDistribution,
    pub(super) source: PSource,
}

impl Test {
    pub(crate) fn p_value(&self) -> Option<f64> {
        self.law.p_value(self.statistic).ok()
    }
}

fn ratio(null: Peak, full: Peak) -> f64 {
    (2.0 * (full.loglik - null.loglik)).max(0.0)
}

fn test(settings: &Fcvar, trends: usize, null: Peak, full: Peak) -> Result<Test, &'static str> {
    let is_equal = Region::new(settings).is_ok_and(|region| region.has_equal_orders());
    let is_whole = settings.initial == 0;
    let source = match settings.deterministic {
        Deterministic::None => PSource::Plain,
        Deterministic::Level if is_whole && settings.lags == 0 && null.d > LEVEL_FADES => {
            PSource::Plain
        }
        // A level adds no parameter to the relations, which is what counts when b < 1/2.
        Deterministic::Level if is_equal && null.b <= 0.5 => PSource::Plain,
        Deterministic::Restricted | Deterministic::Level if is_equal => PSource::Constant,
        Deterministic::Level if is_whole => PSource::Conservative,
        Deterministic::Restricted | Deterministic::Level => {
            return Err("with this constant the law is known only for d = b; add --bootstrap 199");
        }
        _ => {
            return Err(
                "with an unrestricted constant the law is not tabulated; add --bootstrap 199",
            );
        }
    };
    let terms = if source == PSource::Plain { RankTerms::None } else { RankTerms::Constant };
    let law = RankDistribution::new(trends, null.b, terms)
        .map_err(|_| "the tables end at b = 2 and 12 common trends; add --bootstrap 199")?;
    Ok(Test { statistic: ratio(null, full), law, source })
}

/// The test of rank 0 with no lags.
fn test_with_equal_orders(
    settings: &Fcvar,
    source: &Source,
    x: ArrayView2<'_, f64>,
) -> Result<Test, &'static str> {
    let both = [0, x.ncols()].map(|rank| settings.clone().equal_db().rank(rank));
    let problems = both.iter().map(|settings| Problem::new(settings, source, x.dim()));
    let found = problems
        .collect::<Result<Vec<_>, _>>()
        .and_then(|problems| search_in_turn(&problems, Reach::Top));
    let found =
        found.map_err(|_| "with no lags, b is not identified at rank 0; add --bootstrap 199")?;
    Ok(Test {
        source: PSource::EqualDb,
        ..test(&both[0], x.ncols(), found[0].chosen, found[1].chosen)?
    })
}

/// The top of the likelihood at each rank, and its test against full rank or why it has none.
pub(crate) struct Ranks {
    pub(crate) tops: Vec<Peak>,
    pub(crate) tests: Vec<Result<Test, &'static str>>,
}

impl Ranks {
    pub(crate) fn search(
        settings: &Fcvar,
        source: &Source,
        x: ArrayView2<'_, f64>,
    ) -> Result<Self, Error> {
        Self::search_with(settings, source, x, Reach::Top, |_, _| Ok(()))
    }

    /// The same, handing each rank's problem and its outcome to `each`.
    pub(super) fn search_with(
        settings: &Fcvar,
        source: &Source,
        x: ArrayView2<'_, f64>,
        reach: Reach,
        mut each: impl FnMut(&Problem<'_>, Found) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        let p = x.ncols();
        let all: Vec<Fcvar> = (0..=p).map(|rank| settings.clone().rank(rank)).collect();
        let problems = all.iter().map(|settings| Problem::new(settings, source, x.dim()));
        let problems = problems.collect::<Result<Vec<_>, _>>()?;
        let found = search_in_turn(&problems, reach)?;
        let tops: Vec<Peak> = found.iter().map(|found| found.chosen).collect();
        let tested = |(rank, problem): (usize, &Problem<'_>)| match () {
            () if rank == p => Err("full rank is the alternative"),
            () if problem.idle_b => test_with_equal_orders(settings, source, x),
            () => test(settings, p - rank, tops[rank], tops[p]),
        };
        let tests = problems.iter().enumerate().map(tested).collect();
        problems.iter().zip(found).try_for_each(|(problem, found)| each(problem, found))?;
        Ok(Self { tops, tests })
    }

    /// The rank at 5%, with the law of a restricted constant where there is no other. That is near
    /// enough to choose the lags at.
    pub(crate) fn rough_rank(&self) -> usize {
        let p = self.tops.len() - 1;
        let p_value = |rank: usize| match &self.tests[rank] {
            Ok(test) => test.p_value(),
            Err(_) => {
                let law = RankDistribution::new(
                    p - rank,
                    self.tops[rank].b.min(2.0),
                    RankTerms::Constant,
                );
                law.ok()?.p_value(ratio(self.tops[rank], self.tops[p])).ok()
            }
        };
        (0..p).find(|&rank| p_value(rank).is_none_or(|p_value| p_value >= RANK_LEVEL)).unwrap_or(p)
    }
}
