//! What several series have in common.

use crate::rivals::standardised;
use crate::verdict::FEWEST;
use crate::{Error, Finding, Part, Verdict, part};
use fcvar::{Fcvar, FcvarFit, RankTable};
use fts_core::check;
use fts_core::linalg::small::dot;
use longmem_est::{CointegrationRank, EqualD, EqualDResult, RankFit, Season};
use ndarray::{Array2, ArrayView2, s};

/// With more series the FCVAR takes seconds.
const MOST_IN_FCVAR: usize = 6;
/// Its lags are chosen by tests for up to so many series, and are otherwise one.
const MOST_WITH_CHOSEN_LAGS: usize = 3;
const MOST_ROWS_IN_FCVAR: usize = 10_000;

/// Equal `d`, the cointegration rank and the FCVAR of several series. Its `Display` is the findings in
/// words.
#[derive(Debug, Clone)]
pub struct JointReport {
    season: Option<f64>,
    equal_d: Part<EqualDResult>,
    rank: Part<RankFit>,
    rank_tests: Part<RankTable>,
}

fn has_copies(x: ArrayView2<'_, f64>) -> bool {
    let series =
        Vec::from_iter(x.columns().into_iter().map(|series| standardised(&series.to_vec())));
    let are_copies =
        |a: &[f64], b: &[f64]| dot(a, b).powi(2) > (1.0 - 1e-12) * dot(a, a) * dot(b, b);
    (0..series.len()).any(|i| (0..i).any(|k| are_copies(&series[i], &series[k])))
}

impl JointReport {
    /// The most series.
    pub const MOST_SERIES: usize = 30;

    /// For series in the columns of `x`, whose values stand in these `rows`. A season that the first
    /// seasonal one has is removed from all.
    ///
    /// # Errors
    /// There are not 2 to 30 series, one is a copy of another, or one has no [`Verdict`].
    pub fn at(x: ArrayView2<'_, f64>, rows: &[usize]) -> Result<Self, Error> {
        check::count("the number of series", x.ncols(), 2..=Self::MOST_SERIES)?;
        check::count(
            "the number of rows that all the series have",
            x.nrows(),
            FEWEST..=usize::MAX,
        )?;
        if has_copies(x) {
            let reason = "two of them are the same but for their unit or origin; leave one out";
            return Err(Error::unsupported(reason));
        }
        let verdicts = x.columns().into_iter().map(|series| Verdict::at(&series.to_vec(), rows));
        let verdicts = verdicts.collect::<Result<Vec<_>, _>>()?;
        let period = verdicts.iter().find_map(Verdict::season);
        let (mut y, mut equal_d, mut rank): (Array2<f64>, _, _) =
            (x.to_owned(), EqualD::new(), CointegrationRank::new());
        if let Some(period) = period {
            for mut series in y.columns_mut() {
                let (adjusted, season) = Season::new(period).remove_at(&series.to_vec(), rows)?;
                series.assign(&ndarray::aview1(&adjusted));
                (equal_d, rank) = (equal_d.season(season), rank.season(season));
            }
        }
        let lacks_memory = |it: &Verdict| {
            matches!(
                it.finding(),
                Finding::ShortMemory | Finding::Antipersistent | Finding::Spurious
            )
        };
        let settings = Fcvar::new();
        let rank_tests =
            match x.ncols() {
                _ if verdicts.iter().any(lacks_memory) => {
                    Err("it needs long memory in every series".into())
                }
                series if series > MOST_IN_FCVAR => {
                    Err(format!("a report fits it to at most {MOST_IN_FCVAR} series"))
                }
                series => {
                    let settings = if series > MOST_WITH_CHOSEN_LAGS {
                        settings.lags(1)
                    } else {
                        settings.auto_lags()
                    };
                    part(settings.rank_tests(
                        y.slice(s![x.nrows().saturating_sub(MOST_ROWS_IN_FCVAR).., ..]),
                    ))
                }
            };
        Ok(Self {
            season: period,
            equal_d: part(equal_d.test(y.view())),
            rank: part(rank.fit(y.view())),
            rank_tests,
        })
    }

    /// The period of the season that was removed.
    pub fn season(&self) -> Option<f64> {
        self.season
    }

    /// Nielsen and Shimotsu's test that the series have one `d`.
    pub fn equal_d(&self) -> &Part<EqualDResult> {
        &self.equal_d
    }

    /// Their estimate of the cointegration rank.
    pub fn rank(&self) -> &Part<RankFit> {
        &self.rank
    }

    /// The FCVAR at every rank, on the last 10,000 rows at most.
    pub fn rank_tests(&self) -> &Part<RankTable> {
        &self.rank_tests
    }

    /// The rank that those tests choose at 5%, and the FCVAR of that rank.
    pub fn fcvar(&self) -> Option<(usize, &FcvarFit)> {
        let table = self.rank_tests.as_ref().ok()?;
        table.rank(0.05).map(|rank| (rank, table.rows()[rank].fit()))
    }
}
