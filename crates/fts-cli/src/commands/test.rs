use crate::input::Input;
use crate::report::Report;
use crate::session::Session;
use crate::values::{self, choice};
use anyhow::Result;
use fts_core::maybe::Maybe;
use longmem_est::{
    Adf, Autocorrelations, Bandwidth, CointegrationRank, Deterministic, EqualD, Error, Kpss,
    LagChoice, ModifiedRescaledRange, Qu, TestResult,
};

/// Test for a unit root, stationarity, long memory or fractional cointegration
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
        input: Input,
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
        input: Input,
    },
    /// Lo's modified R/S test of short against long memory
    #[command(after_help = "Example:\n  fts test lo data/nile_minima.csv")]
    Lo {
        /// The last lag in the long-run variance [default: from the data]
        #[arg(long, visible_alias = "max-lags", value_name = "K")]
        lags: Option<usize>,
        #[command(flatten)]
        input: Input,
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
        input: Input,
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
        input: Input,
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
    input: Input,
}

fn on_each(
    session: &mut Session,
    input: &Input,
    test: impl Fn(&[f64]) -> Result<TestResult, Error>,
) -> Result<()> {
    let report = input.each(session)?.results(usize::MAX, |_, x| Ok(Report::of(&test(x)?)))?;
    session.show(report)
}

fn on_all(
    session: &mut Session,
    input: &Input,
    test: impl Fn(ndarray::ArrayView2<'_, f64>) -> Result<Report, Error>,
) -> Result<()> {
    let data = input.together(session)?;
    let report = test(data.matrix(0).view()).map_err(|error| match error {
        Error::Column { column, cause, .. } => {
            anyhow::anyhow!("the column `{}`: {cause}", data.names()[column])
        }
        other => other.into(),
    })?;
    session.show(
        report.text(format!("Series: {}", data.names().join(", "))).key("columns", data.names()),
    )
}

impl Command {
    pub(crate) fn run(self, session: &mut Session) -> Result<()> {
        match self {
            Self::Adf { deterministic, lags, max_lags, input } => on_each(session, &input, |x| {
                Adf::new()
                    .maybe(deterministic, Adf::deterministic)
                    .maybe(lags, Adf::lags)
                    .maybe(max_lags, Adf::max_lags)
                    .test(x)
            }),
            Self::Kpss { deterministic, lags, input } => on_each(session, &input, |x| {
                Kpss::new()
                    .maybe(deterministic, Kpss::deterministic)
                    .maybe(lags, Kpss::lags)
                    .test(x)
            }),
            Self::Lo { lags, input } => on_each(session, &input, |x| {
                ModifiedRescaledRange::new().maybe(lags, ModifiedRescaledRange::lags).test(x)
            }),
            Self::Qu { bandwidth, epsilon, input } => on_each(session, &input, |x| {
                Qu::new().maybe(bandwidth, Qu::bandwidth).maybe(epsilon, Qu::epsilon).test(x)
            }),
            Self::LjungBox { lags, fitted, input } => on_each(session, &input, |x| {
                Autocorrelations::new(x, lags)?.ljung_box(lags, fitted)
            }),
            Self::EqualD(Several { bandwidth, g_bandwidth, trend, input }) => {
                let settings = EqualD::new()
                    .maybe(bandwidth, EqualD::bandwidth)
                    .maybe(g_bandwidth, EqualD::g_bandwidth);
                on_all(session, &input, |x| {
                    Ok(Report::of(&settings.maybe(trend, EqualD::trend).test(x)?))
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
                on_all(session, &input, |x| Ok(Report::of(&settings.fit(x)?)))
            }
        }
    }
}
