use crate::series::at_each_bandwidth;
use crate::{
    Deterministic, Error, Prices, RangeForecast, SeriesAnalysis, SpreadRegression, Warning,
};
use fcvar::{Fcvar, FcvarFit, LikelihoodRatio, RankTable};
use fts_core::maybe::Maybe;
use fts_core::{Chosen, check};
use longmem_est::{Bandwidth, CointegrationRank, EqualD, EqualDResult, RankFit};
use ndarray::array;

const FEWEST_DAYS: usize = 100;

/// The study of daily highs and lows of Dvořáková (2014).
///
/// The estimators and tests keep their own defaults, so they search globally, and a few results
/// differ from the thesis's for that reason.
///
/// | Setting | Default |
/// |---|---|
/// | [`lags`](Self::lags) | 1 |
/// | [`initial`](Self::initial) | 0; if `deterministic` is set, 60, or a tenth of the days if that is less |
/// | [`deterministic`](Self::deterministic) | a level, so that the unit of the prices does not matter; none if `initial` is set |
/// | [`horizon`](Self::horizon) | 10 |
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RangeStudy {
    /// `None` leaves them to the data.
    lags: Option<usize>,
    initial: Option<usize>,
    deterministic: Option<Deterministic>,
    horizon: usize,
}

impl Default for RangeStudy {
    fn default() -> Self {
        Self { lags: Some(1), initial: None, deterministic: None, horizon: 10 }
    }
}

impl RangeStudy {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the lags of the FCVAR.
    #[must_use]
    pub fn lags(self, lags: usize) -> Self {
        Self { lags: Some(lags), ..self }
    }

    /// Leaves the lags to [`Fcvar::auto_lags`].
    #[must_use]
    pub fn auto_lags(self) -> Self {
        Self { lags: None, ..self }
    }

    /// Sets how many first days enter the FCVAR's filters but not its likelihood.
    #[must_use]
    pub fn initial(self, initial: usize) -> Self {
        Self { initial: Some(initial), ..self }
    }

    /// Sets the FCVAR's deterministic terms. Most leave its rank tests without p-values.
    #[must_use]
    pub fn deterministic(self, deterministic: Deterministic) -> Self {
        Self { deterministic: Some(deterministic), ..self }
    }

    /// Sets how many days are forecast.
    #[must_use]
    pub fn horizon(self, horizon: usize) -> Self {
        Self { horizon, ..self }
    }

    /// Runs the study on prices, oldest first.
    ///
    /// # Errors
    /// As for [`Prices::new`]; there are fewer than 100 days; a series is constant; or a setting is
    /// out of range.
    pub fn fit(&self, high: &[f64], low: &[f64]) -> Result<RangeFit, Error> {
        let prices = Prices::new(high, low)?;
        check::min_len("high", prices.n(), FEWEST_DAYS)?;
        let x = prices.logs();
        let series = [
            SeriesAnalysis::new("high", &x.column(0).to_vec())?,
            SeriesAnalysis::new("low", &x.column(1).to_vec())?,
            SeriesAnalysis::new("range", &prices.range())?,
        ];
        let of_both = |cause| Error::Memory { series: "high and low", cause };
        let equal_d = at_each_bandwidth(|bandwidth| EqualD::new().bandwidth(bandwidth).test(x));
        let semiparametric_rank = CointegrationRank::new().bandwidth(Bandwidth::Power(0.6)).fit(x);

        let settings = Fcvar::new().auto_lags().maybe(self.lags, Fcvar::lags);
        let (settings, mut chosen) = match (self.initial, self.deterministic) {
            (None, None) => {
                let reason = "with no level, the results depend on the unit of the prices";
                (
                    settings.deterministic(Deterministic::Level),
                    vec![Chosen::new("deterministic", "level", reason)],
                )
            }
            (initial, terms) => {
                let initial = initial.unwrap_or(60.min(prices.n() / 10));
                (settings.initial(initial).maybe(terms, Fcvar::deterministic), Vec::new())
            }
        };
        let rank_tests = settings.rank_tests(x)?;
        chosen.extend_from_slice(rank_tests.chosen());
        let (free_fit, order) = (rank_tests.rows()[1].fit(), &series[2].elw[1]);
        let spread_fit = free_fit.settings().clone().known_beta(array![[1.0], [-1.0]]).fit(x)?;
        Ok(RangeFit {
            spread_regression: SpreadRegression::new(
                &prices,
                order.d(),
                (prices.n() as f64).powf(0.6) as usize,
            )?,
            chosen,
            spread_test: LikelihoodRatio::new(&spread_fit, free_fit)?,
            forecast: RangeForecast::new(free_fit.forecast(self.horizon)?)?,
            equal_d: equal_d.map_err(of_both)?,
            semiparametric_rank: semiparametric_rank.map_err(of_both)?,
            prices,
            series,
            rank_tests,
            spread_fit,
        })
    }
}

/// The results of a [`RangeStudy`]. Its `Display` is the summary.
#[derive(Debug, Clone, PartialEq)]
pub struct RangeFit {
    prices: Prices,
    series: [SeriesAnalysis; 3],
    equal_d: [EqualDResult; 2],
    semiparametric_rank: RankFit,
    rank_tests: RankTable,
    spread_fit: FcvarFit,
    spread_test: LikelihoodRatio,
    spread_regression: SpreadRegression,
    chosen: Vec<Chosen>,
    forecast: RangeForecast,
}

impl RangeFit {
    /// The data, their range and its volatility.
    pub fn prices(&self) -> &Prices {
        &self.prices
    }

    /// The analyses of the high, the low and the range, in that order.
    pub fn series(&self) -> &[SeriesAnalysis; 3] {
        &self.series
    }

    /// The analysis of the high.
    pub fn high(&self) -> &SeriesAnalysis {
        &self.series[0]
    }

    /// The analysis of the low.
    pub fn low(&self) -> &SeriesAnalysis {
        &self.series[1]
    }

    /// The analysis of the range.
    pub fn range(&self) -> &SeriesAnalysis {
        &self.series[2]
    }

    /// The test that the high and the low have one order, at each of
    /// [`BANDWIDTH_POWERS`](crate::BANDWIDTH_POWERS).
    pub fn equal_d(&self) -> &[EqualDResult; 2] {
        &self.equal_d
    }

    /// Nielsen and Shimotsu's cointegration rank, at the wider bandwidth.
    pub fn semiparametric_rank(&self) -> &RankFit {
        &self.semiparametric_rank
    }

    /// The FCVAR's fit and test at each rank.
    pub fn rank_tests(&self) -> &RankTable {
        &self.rank_tests
    }

    /// The FCVAR of rank 1, whatever the tests say.
    pub fn free_fit(&self) -> &FcvarFit {
        self.rank_tests.rows()[1].fit()
    }

    /// The FCVAR with `beta = (1, -1)`, so that the cointegrating relation is the range.
    pub fn spread_fit(&self) -> &FcvarFit {
        &self.spread_fit
    }

    /// The test of `beta = (1, -1)` that the conclusion rests on.
    pub fn spread_regression(&self) -> &SpreadRegression {
        &self.spread_regression
    }

    /// What was chosen for the user, and why.
    pub fn chosen(&self) -> &[Chosen] {
        &self.chosen
    }

    /// The FCVAR's test of `beta = (1, -1)`. On real ranges it rejects a true spread far too often.
    pub fn spread_test(&self) -> &LikelihoodRatio {
        &self.spread_test
    }

    /// The order of the range by the FCVAR: `d - b` of [`spread_fit`](Self::spread_fit). It is only
    /// as good as that fit, so heed the [warnings](Self::warnings); [`range`](Self::range) has
    /// estimates that need no model.
    pub fn range_order(&self) -> f64 {
        self.spread_fit.d() - self.spread_fit.b()
    }

    /// The forecasts.
    pub fn forecast(&self) -> &RangeForecast {
        &self.forecast
    }

    /// Reasons for doubt, each after the name of the part of the study that it concerns.
    pub fn warnings(&self) -> Vec<(String, Warning)> {
        let rank = self.rank_tests.rank(0.05);
        let other_rank = Warning::doubt(
            "other-rank",
            rank.is_some_and(|rank| rank != 1),
            "the tests reject rank 1 or do not need it, yet the fits and forecasts assume it; try --lags 2",
        );
        let crossing = Warning::doubt(
            "crossing-forecasts",
            self.forecast.logs().mean().rows().into_iter().any(|day| day[0] < day[1]),
            "the forecast high falls below the forecast low; trust only the days before that",
        );
        let elw = &self.range().elw[1];
        let disagreement = Warning::doubt(
            "orders-disagree",
            (self.range_order() - elw.d()).abs() > 3.0 * elw.se(),
            "its order of the range is over 3 standard errors from ELW's, which assumes less; try other lags, more days, or the default level parameter",
        );
        let parts = [
            ("data", self.prices.zero_range().into_iter().collect()),
            (
                "FCVAR",
                [self.rank_tests.warnings(), self.free_fit().warnings(), other_rank.as_slice()]
                    .concat(),
            ),
            (
                "FCVAR with beta = (1, -1)",
                [self.spread_fit.warnings(), disagreement.as_slice()].concat(),
            ),
            ("forecast", crossing.into_iter().collect()),
        ];
        let named = |(part, warnings): (&'static str, Vec<Warning>)| {
            warnings.into_iter().map(move |warning| (part.to_owned(), warning))
        };
        parts
            .into_iter()
            .flat_map(named)
            .chain(self.series.iter().flat_map(SeriesAnalysis::warnings))
            .collect()
    }
}
