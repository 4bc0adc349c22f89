mod fit;
mod model;
mod rank;

use crate::input::{Data, Input};
use crate::report::Report;
use crate::session::Session;
use crate::values::choice;
use anyhow::{Result, anyhow};
use fcvar::{Error, Fcvar, Johansen, JohansenSettings, JohansenTerms, LagTable};
use fts_core::maybe::Maybe;
use model::Base;

/// The fractionally cointegrated VAR of several columns
#[derive(Debug, clap::Subcommand)]
#[command(after_help = "Example:\n  fts fcvar rank data/sp500.csv -c high -c low --log")]
pub(crate) enum Command {
    Fit(Box<fit::Options>),
    Rank(rank::Options),
    /// Compare the numbers of lags
    #[command(
        after_help = "Example:\n  fts fcvar lags data/sp500.csv -c high -c low --log --lags 2 --equal-db"
    )]
    Lags {
        /// The number of cointegrating relations [default: the number of series]
        #[arg(long, value_name = "R")]
        rank: Option<usize>,
        #[command(flatten)]
        base: Base,
        #[command(flatten)]
        input: Input,
    },
    /// Johansen's trace and maximum-eigenvalue tests, for the ordinary model with d = b = 1
    #[command(
        after_help = "Example:\n  fts fcvar johansen data/sp500.csv -c high -c low --log --deterministic auto"
    )]
    Johansen {
        /// The number of lagged differences
        #[arg(long, value_name = "K", default_value_t = Johansen::DEFAULT_LAGS)]
        lags: usize,
        /// The constant, and any trend; auto chooses from the data [default: none]
        #[arg(long, value_parser = choice::<JohansenTerms>())]
        deterministic: Option<JohansenTerms>,
        /// Add centred dummies for a season of this many rows
        #[arg(long, value_name = "P")]
        season: Option<usize>,
        /// Scale the statistics down, for few rows and many series
        #[arg(long)]
        small_sample: bool,
        #[command(flatten)]
        input: Input,
    },
}

#[derive(Debug, clap::Args)]
#[command(group = clap::ArgGroup::new("random").multiple(true))]
pub(crate) struct Resampling {
    /// Add a wild bootstrap of the test, with this many samples, such as 999
    #[arg(long, value_name = "B", group = "random", value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    bootstrap: Option<u64>,
    /// The seed of the random draws
    #[arg(long, requires = "random")]
    seed: Option<u64>,
}

/// Puts a column's name in place of its position.
fn named(data: &Data) -> impl Fn(Error) -> anyhow::Error {
    |error| match error {
        Error::Column { column, cause, .. } => {
            anyhow!("the column `{}`: {cause}", data.names()[column])
        }
        other => other.into(),
    }
}

fn with_names(report: Report, data: &Data) -> Report {
    report
        .text(format!("Series, in order: {}", data.names().join(", ")))
        .key("columns", data.names())
}

impl Command {
    pub(crate) fn run(self, session: &mut Session) -> Result<()> {
        let (report, data) = match self {
            Self::Fit(options) => return options.run(session),
            Self::Rank(options) => return options.run(session),
            Self::Lags { rank, base, input } => {
                let (settings, data) = (base.settings()?, input.together(session)?);
                let settings = settings
                    .maybe(base.lags.is_none().then_some(LagTable::DEFAULT_LAGS), Fcvar::lags)
                    .rank(rank.unwrap_or(data.names().len()));
                (
                    Report::of(&settings.lag_table(data.matrix(0).view()).map_err(named(&data))?),
                    data,
                )
            }
            Self::Johansen { lags, deterministic, season, small_sample, input } => {
                let settings = JohansenSettings::new()
                    .lags(lags)
                    .maybe(deterministic, JohansenSettings::deterministic)
                    .maybe(season, JohansenSettings::season)
                    .small_sample(small_sample);
                let data = input.together(session)?;
                (Report::of(&settings.test(data.matrix(0).view()).map_err(named(&data))?), data)
            }
        };
        session.show(with_names(report, &data))
    }
}
