use crate::input::{Input, SeasonFlag};
use crate::report::Report;
use crate::session::Session;
use crate::values::{self, choice};
use anyhow::Result;
use fts_core::maybe::Maybe;
use longmem_est::{
    Adf, Alternative, Autocorrelations, Bandwidth, CointegrationRank, Deterministic, EqualD, Error,
    Kpss, LagChoice, ModifiedRescaledRange, MonteCarlo, OrderTest, Persistence, Qu, Season,
    VarianceRatio,
};
use serde::Serialize;
use std::fmt::Display;

/// Test for a unit root, stationarity, long memory, a change in d, or fractional cointegration
#[derive(Debug, clap::Subcommand)]
#[command(after_help = "Example:\n  fts test adf data/sp500.csv -c close --log")]
pub(crate) enum Command {
    /// The augmented Dickey-Fuller test of a unit root
    #[command(
        after_help = "Example:\n  fts test adf data/sp500.csv -c close --log --deterministic trend"
    )]
    Adf {
        /// The deterministic terms [default: constant]
        #[arg(long, value_parser = choice::<Deterministic>())]
        deterministic: Option<Deterministic>,
        /// The lags: a count, aic or bic [default: bic]
        #[arg(long, value_parser = choice::<LagChoice>())]
        lags: Option<LagChoice>,
        /// The most lags that aic or bic may choose [default: 12 (n/100)^0.25]
        #[arg(long, value_name = "K")]
        max_lags: Option<usize>,
        #[command(flatten)]
        input: Source,
    },
    /// The KPSS test of stationarity
    #[command(after_help = "Example:\n  fts test kpss data/nile_minima.csv")]
    Kpss {
        /// The deterministic terms [default: constant]
        #[arg(long, value_parser = choice::<Deterministic>())]
        deterministic: Option<Deterministic>,
        /// The last lag in the long-run variance [default: from the data]
        #[arg(long, visible_alias = "max-lags", value_name = "K")]
        lags: Option<usize>,
        #[command(flatten)]
        input: Source,
    },
    /// Lo's modified R/S test of short against long memory
    #[command(after_help = "Example:\n  fts test lo data/nile_minima.csv")]
    Lo {
        /// The last lag in the long-run variance [default: from the data]
        #[arg(long, visible_alias = "max-lags", value_name = "K")]
        lags: Option<usize>,
        #[command(flatten)]
        input: Source,
    },
    /// Qu's test of true against spurious long memory
    #[command(after_help = "Example:\n  fts test qu data/nile_minima.csv --epsilon 0.05")]
    Qu {
        /// The number of frequencies, or below 1 a power of n
        #[arg(long, value_name = "M", value_parser = choice::<Bandwidth>())]
        bandwidth: Option<Bandwidth>,
        /// The share of the lowest frequencies that is trimmed
        #[arg(long, value_name = "E", value_parser = values::number)]
        epsilon: Option<f64>,
        #[command(flatten)]
        input: Source,
    },
    /// The Ljung-Box test of no autocorrelation
    #[command(after_help = "Example:\n  fts test ljung-box data/nile_minima.csv --lags 20")]
    LjungBox {
        /// The last lag tested
        #[arg(long, visible_alias = "max-lags", value_name = "K", default_value_t = Autocorrelations::LJUNG_BOX_LAGS)]
        lags: usize,
        /// If the series is residuals, the number of parameters that were fitted
        #[arg(long, value_name = "K", default_value = "0")]
        fitted: usize,
        #[command(flatten)]
        input: Source,
    },
    /// The test that d has a given value
    #[command(
        after_help = "Example:\n  fts test order data/nile_minima.csv --d 0.5 --alternative less"
    )]
    Order {
        /// The order under the null, such as 0, 0.5 or 1
        #[arg(long, value_name = "D0", value_parser = values::number)]
        d: f64,
        /// The polynomial terms for short-run dynamics; 0 has more power if there are none [default: 1]
        #[arg(long, value_name = "R")]
        terms: Option<usize>,
        /// The side on which the test rejects [default: two-sided]
        #[arg(long, value_parser = choice::<Alternative>())]
        alternative: Option<Alternative>,
        /// The number of frequencies, or below 1 a power of n [default: 0.65]
        #[arg(long, value_name = "M", value_parser = choice::<Bandwidth>())]
        bandwidth: Option<Bandwidth>,
        #[command(flatten)]
        input: Source,
    },
    /// The test that d changed, and the date of the change
    #[command(after_help = "Example:\n  fts test persistence data/nile_minima.csv")]
    Persistence {
        /// The number of frequencies, or below 1 a power of n [default: 0.65]
        #[arg(long, value_name = "M", value_parser = choice::<Bandwidth>())]
        bandwidth: Option<Bandwidth>,
        #[command(flatten)]
        input: Source,
    },
    /// Nielsen's test of the cointegration rank, which has no lags to choose
    #[command(
        after_help = "Example:\n  fts test variance-ratio data/sp500.csv -c high -c low --log"
    )]
    VarianceRatio {
        /// The deterministic terms [default: constant]
        #[arg(long, value_parser = choice::<Deterministic>())]
        deterministic: Option<Deterministic>,
        /// The series' common order [default: the mean of their estimates]
        #[arg(long, value_parser = values::number)]
        d: Option<f64>,
        /// The frequencies for those estimates: a count, or below 1 a power of n [default: 0.65]
        #[arg(long, value_name = "M", value_parser = choice::<Bandwidth>())]
        bandwidth: Option<Bandwidth>,
        /// The size of the simulation behind the p-values
        #[arg(long, value_name = "B", default_value_t = VarianceRatio::DEFAULT_REPLICATIONS, value_parser = clap::value_parser!(u64).range(99..=10_000_000))]
        replications: u64,
        /// The seed of that simulation
        #[arg(long, default_value = "0")]
        seed: u64,
        #[command(flatten)]
        input: Source,
    },
    /// Nielsen and Shimotsu's test that several series have the same d
    #[command(after_help = "Example:\n  fts test equal-d data/sp500.csv -c high -c low --log")]
    EqualD(Several),
    /// Nielsen and Shimotsu's estimate of the cointegration rank
    #[command(after_help = "Example:\n  fts test rank data/sp500.csv -c high -c low --log")]
    Rank {
        /// An eigenvalue counts as zero below the g-bandwidth to this power [default: -0.3]
        #[arg(long, value_name = "POWER", value_parser = values::number)]
        threshold_power: Option<f64>,
        #[command(flatten)]
        several: Several,
    },
}

#[derive(Debug, clap::Args)]
pub(crate) struct Several {
    /// The frequencies for d: a count, or below 1 a power of n [default: 0.65]
    #[arg(long, value_name = "M", value_parser = choice::<Bandwidth>())]
    bandwidth: Option<Bandwidth>,
    /// The frequencies for the long-run covariance G [default: a little fewer]
    #[arg(long, value_name = "M1", value_parser = choice::<Bandwidth>())]
    g_bandwidth: Option<Bandwidth>,
    /// Remove a polynomial trend of this degree [default: 0]
    #[arg(long, value_name = "K")]
    trend: Option<usize>,
    #[command(flatten)]
    input: Source,
}

/// The data of a test.
#[derive(Debug, clap::Args)]
pub(crate) struct Source {
    #[command(flatten)]
    season: SeasonFlag,
    #[command(flatten)]
    input: Input,
}

fn on_each<T: Serialize + Display>(
    session: &mut Session,
    Source { season, input }: &Source,
    test: impl Fn(&[f64], Option<Season>) -> Result<T, Error>,
) -> Result<()> {
    let report = input.results(session, |_, data| {
        let (x, season) = data.adjusted(0, *season)?;
        Ok(Report::of(&test(&x, season)?))
    })?;
    session.show(report)
}

fn on_all<T: Serialize + Display>(
    session: &mut Session,
    Source { season, input }: &Source,
    test: impl Fn(ndarray::ArrayView2<'_, f64>, Option<Season>) -> Result<T, Error>,
) -> Result<()> {
    let data = input.together(session)?;
    let (x, season) = data.adjusted_matrix(*season)?;
    let report =
        Report::of(&test(x.view(), season).map_err(|error| data.blame(error))?).dated(&data, 0);
    session.show(
        report.text(format!("Series: {}", data.names().join(", "))).key("columns", data.names()),
    )
}

impl Command {
    pub(crate) fn run(self, session: &mut Session) -> Result<()> {
        match self {
            Self::Adf { deterministic, lags, max_lags, input } => {
                on_each(session, &input, |x, season| {
                    Adf::new()
                        .maybe(deterministic, Adf::deterministic)
                        .maybe(lags, Adf::lags)
                        .maybe(max_lags, Adf::max_lags)
                        .maybe(season, Adf::season)
                        .test(x)
                })
            }
            Self::Kpss { deterministic, lags, input } => on_each(session, &input, |x, season| {
                Kpss::new()
                    .maybe(deterministic, Kpss::deterministic)
                    .maybe(lags, Kpss::lags)
                    .maybe(season, Kpss::season)
                    .test(x)
            }),
            Self::Lo { lags, input } => on_each(session, &input, |x, season| {
                ModifiedRescaledRange::new()
                    .maybe(lags, ModifiedRescaledRange::lags)
                    .maybe(season, ModifiedRescaledRange::season)
                    .test(x)
            }),
            Self::Qu { bandwidth, epsilon, input } => on_each(session, &input, |x, season| {
                Qu::new()
                    .maybe(bandwidth, Qu::bandwidth)
                    .maybe(epsilon, Qu::epsilon)
                    .maybe(season, Qu::season)
                    .test(x)
            }),
            Self::LjungBox { lags, fitted, input } => on_each(session, &input, |x, season| {
                Autocorrelations::adjusted(x, lags, 0, season)?.ljung_box(lags, fitted)
            }),
            Self::Order { d, terms, alternative, bandwidth, input } => {
                on_each(session, &input, |x, season| {
                    OrderTest::new(d)
                        .maybe(terms, OrderTest::terms)
                        .maybe(alternative, OrderTest::alternative)
                        .maybe(bandwidth, OrderTest::bandwidth)
                        .maybe(season, OrderTest::season)
                        .test(x)
                })
            }
            Self::Persistence { bandwidth, input } => {
                let report = input.input.results(session, |_, data| {
                    let (x, season) = data.adjusted(0, input.season)?;
                    let result = Persistence::new()
                        .maybe(bandwidth, Persistence::bandwidth)
                        .maybe(season, Persistence::season)
                        .test(&x)?;
                    let time = data.0.time().and_then(|time| time.label(result.break_row() - 1));
                    Ok(Report::of(&result).key("break_time", time))
                })?;
                session.show(report)
            }
            Self::VarianceRatio { deterministic, d, bandwidth, replications, seed, input } => {
                let settings = VarianceRatio::new()
                    .maybe(deterministic, VarianceRatio::deterministic)
                    .maybe(d, VarianceRatio::d)
                    .maybe(bandwidth, VarianceRatio::bandwidth)
                    .monte_carlo(MonteCarlo::new(replications, seed).progress(session.progress()));
                on_all(session, &input, |x, season| {
                    settings.clone().maybe(season, VarianceRatio::season).test(x)
                })
            }
            Self::EqualD(Several { bandwidth, g_bandwidth, trend, input }) => {
                let settings = EqualD::new()
                    .maybe(bandwidth, EqualD::bandwidth)
                    .maybe(g_bandwidth, EqualD::g_bandwidth);
                on_all(session, &input, |x, season| {
                    settings.maybe(trend, EqualD::trend).maybe(season, EqualD::season).test(x)
                })
            }
            Self::Rank {
                threshold_power,
                several: Several { bandwidth, g_bandwidth, trend, input },
            } => {
                let settings = CointegrationRank::new()
                    .maybe(bandwidth, CointegrationRank::bandwidth)
                    .maybe(g_bandwidth, CointegrationRank::g_bandwidth);
                let settings = settings
                    .maybe(trend, CointegrationRank::trend)
                    .maybe(threshold_power, CointegrationRank::threshold_power);
                on_all(session, &input, |x, season| {
                    settings.maybe(season, CointegrationRank::season).fit(x)
                })
            }
        }
    }
}
