//! Johansen's rank tests in the ordinary cointegrated VAR.

mod regression;
mod result;

pub(crate) use regression::distance_of_start;
pub use result::{Johansen, JohansenTest};

use crate::auto::is_far;
use crate::rank::has_too_few_rows;
use crate::{Deterministic, Error, Fcvar, RankDistribution, RankStatistic, RankTerms};
use fts_core::{Chosen, Named, Warning, check};
use ndarray::ArrayView2;
use regression::Moments;

const LONGEST_SEASON: usize = 400;

/// The deterministic terms of Johansen's tests.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum JohansenTerms {
    /// None, which suits only series that start at zero.
    #[default]
    None,
    /// A constant within the relations, for series with no trend.
    Restricted,
    /// A constant in each equation. The p-values assume that the series do trend.
    Unrestricted,
    /// That, and a trend within the relations.
    RestrictedTrend,
    /// Unrestricted if some series has a significant drift. Otherwise restricted, unless the first row
    /// is within a few shocks of zero without being zero itself, as it is in a type II process. The
    /// rule has no published source, and was checked by simulation.
    Auto,
}

impl JohansenTerms {
    /// The FCVAR's terms with as many regressors. A restricted trend takes the place of `rho`.
    fn constants(self) -> Deterministic {
        match self {
            Self::None | Self::Auto => Deterministic::None,
            Self::Restricted => Deterministic::Restricted,
            Self::Unrestricted => Deterministic::Unrestricted,
            Self::RestrictedTrend => Deterministic::RestrictedAndUnrestricted,
        }
    }

    fn law(self) -> RankTerms {
        match self {
            Self::None | Self::Auto => RankTerms::None,
            Self::Restricted => RankTerms::Constant,
            Self::Unrestricted => RankTerms::Drift,
            Self::RestrictedTrend => RankTerms::Trend,
        }
    }

    /// The terms that the data call for, and why.
    fn choose(x: ArrayView2<'_, f64>, moments: &Moments<'_>) -> (Self, String) {
        match moments.drift() {
            Some(ratio) => {
                (Self::Unrestricted, format!("a series drifts, with a t ratio of {ratio:.1}"))
            }
            None if moments
                .distance_of_start()
                .is_some_and(|distance| is_far(distance, x.ncols())) =>
            {
                (Self::Restricted, "no series drifts, and they start far from zero".into())
            }
            _ if x.row(0).iter().all(|&value| value == 0.0) => (
                Self::Restricted,
                "no series drifts, and they are measured from their first row".into(),
            ),
            _ => {
                (Self::None, "no series drifts, and they start within a few shocks of zero".into())
            }
        }
    }
}

/// The settings of [Johansen's tests](Johansen).
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`lags`](Self::lags) | 1 | up to 50 |
/// | [`deterministic`](Self::deterministic) | none | |
/// | [`season`](Self::season) | none | 2 to 400 |
/// | [`small_sample`](Self::small_sample) | no | |
///
/// ```
/// use fcvar::{JohansenSettings, JohansenTerms, Model, ndarray::{Array2, array}};
///
/// let pair = Model::new(1.0, 1.0, Array2::eye(2))?.with_relations(array![[-0.5], [0.5]], array![[1.0], [-1.0]])?;
/// let x = pair.with_mu(&[100.0, 20.0])?.simulate(300, &mut fcvar::stream(1, 0))?;
/// let tests = JohansenSettings::new().deterministic(JohansenTerms::Auto).test(x.view())?;
/// assert_eq!((tests.deterministic(), tests.rank(0.05)), (JohansenTerms::Restricted, Some(1)));
/// # Ok::<(), fcvar::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct JohansenSettings {
    lags: usize,
    terms: JohansenTerms,
    season: Option<usize>,
    small_sample: bool,
}

impl Default for JohansenSettings {
    fn default() -> Self {
        Self {
            lags: Johansen::DEFAULT_LAGS,
            terms: JohansenTerms::None,
            season: None,
            small_sample: false,
        }
    }
}

impl Fcvar {
    /// The ordinary cointegrated VAR with `lags` lagged differences, which is a VAR of order
    /// `lags + 1` in levels: `d = b = 1`, and that many initial values.
    pub fn ordinary(lags: usize) -> Self {
        Self::new().lags(lags).initial(lags.saturating_add(1)).fix_d(1.0).fix_b(1.0)
    }
}

impl JohansenSettings {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the number of lagged differences. That is `K - 1` in R's `urca::ca.jo`.
    #[must_use]
    pub fn lags(self, lags: usize) -> Self {
        Self { lags, ..self }
    }

    /// Sets the deterministic terms.
    #[must_use]
    pub fn deterministic(self, terms: JohansenTerms) -> Self {
        Self { terms, ..self }
    }

    /// Adds centred dummies for a season of this many rows.
    #[must_use]
    pub fn season(self, period: usize) -> Self {
        Self { season: Some(period), ..self }
    }

    /// Whether to multiply each statistic by `1 - p (lags + 1) / T`, for `p` series and `T` rows in
    /// the regression. Its size was checked by simulation.
    #[must_use]
    pub fn small_sample(self, small_sample: bool) -> Self {
        Self { small_sample, ..self }
    }

    /// Tests each rank; time runs down the rows of `x`.
    ///
    /// # Errors
    /// As for [`Fcvar::fit`], or the season is out of range.
    pub fn test(&self, x: ArrayView2<'_, f64>) -> Result<Johansen, Error> {
        self.season.map_or(Ok(()), |period| check::count("season", period, 2..=LONGEST_SEASON))?;
        let moments = Moments::new(x, self.lags, self.terms, self.season.unwrap_or(1))?;
        let ((wanted, reason), mut terms, mut chosen) =
            (JohansenTerms::choose(x, &moments), self.terms, Vec::new());
        if terms == JohansenTerms::Auto {
            terms = wanted;
            chosen.push(Chosen::new("deterministic", wanted.name().unwrap_or_default(), reason));
        }
        let (layout, regression) = moments.regress(terms)?;
        let p = x.ncols();
        let share =
            1.0 - f64::from(self.small_sample) * (p * (self.lags + 1)) as f64 / layout.rows as f64;
        let tests = |statistic: RankStatistic| {
            let test = |rank: usize| {
                let against = if statistic == RankStatistic::Trace { p } else { rank + 1 };
                JohansenTest {
                    statistic: 2.0 * share * (regression.loglik(against) - regression.loglik(rank)),
                    distribution: RankDistribution::johansen(p - rank, terms.law(), statistic).ok(),
                }
            };
            (0..p).map(test).collect()
        };
        let coefficients = regression.solution(&[]).coefficients;
        let [alpha, beta, _] = layout.matrices(&coefficients);
        let first = beta.row(0).mapv(|value| if value.is_normal() { value } else { 1.0 });
        let doubts = [
            Warning::doubt(
                "needs-constant",
                terms == JohansenTerms::None && wanted != JohansenTerms::None,
                match wanted {
                    JohansenTerms::Unrestricted => {
                        "a series drifts, so with no constant the rank is often wrong; use --deterministic auto, which takes an unrestricted one here"
                    }
                    _ => {
                        "the series have levels of their own, so with no constant the rank is often wrong; use --deterministic auto, which takes a restricted one here"
                    }
                },
            ),
            Warning::doubt(
                "no-drift",
                terms == JohansenTerms::Unrestricted && wanted != JohansenTerms::Unrestricted,
                "the law of an unrestricted constant assumes a drift, but no series shows one, so the rank may be too high; use --deterministic restricted",
            ),
            Warning::doubt(
                "too-few-rows",
                !self.small_sample && has_too_few_rows(x.nrows(), p, self.lags),
                "there are too few rows for so many series and lags, so the tests find relations that are not there; use --small-sample",
            ),
        ];
        Ok(Johansen {
            settings: Self { terms, ..*self },
            n: layout.rows,
            eigenvalues: regression.eigenvalues(),
            trace: tests(RankStatistic::Trace),
            max_eigenvalue: tests(RankStatistic::MaxEigenvalue),
            alpha: &alpha * &first,
            beta: &beta / &first,
            chosen,
            warnings: doubts.into_iter().flatten().collect(),
        })
    }
}
