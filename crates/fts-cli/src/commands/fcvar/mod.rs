mod fit;
mod model;

use crate::input::{Data, Input};
use crate::report::{Report, aligned, row};
use crate::session::Session;
use crate::values::choice;
use anyhow::{Result, anyhow};
use fcvar::{Bootstrap, Deterministic, Error, Johansen, LagTable, MonteCarlo};
use model::Base;

/// The fractionally cointegrated VAR of several columns
#[derive(Debug, clap::Subcommand)]
#[command(
    after_help = "Example:\n  fts fcvar rank data/sp500.csv -c high -c low --log --initial 70"
)]
pub(crate) enum Command {
    Fit(Box<fit::Options>),
    /// Test each cointegration rank against full rank
    #[command(
        after_help = "Example:\n  fts fcvar rank data/sp500.csv -c high -c low --log --lags 1 --initial 70"
    )]
    Rank {
        #[command(flatten)]
        base: Base,
        #[command(flatten)]
        resampling: Resampling,
        #[command(flatten)]
        input: Input,
    },
    /// Compare the numbers of lags
    #[command(
        after_help = "Example:\n  fts fcvar lags data/sp500.csv -c high -c low --log --lags 2 --initial 70 --equal-db"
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
        after_help = "Example:\n  fts fcvar johansen data/sp500.csv -c high -c low --log --deterministic restricted"
    )]
    Johansen {
        /// The number of lagged differences
        #[arg(long, value_name = "K", default_value_t = Johansen::DEFAULT_LAGS)]
        lags: usize,
        /// The constant: none, restricted or unrestricted [default: none]
        #[arg(long, value_parser = choice::<Deterministic>(), hide_possible_values = true)]
        deterministic: Option<Deterministic>,
        #[command(flatten)]
        input: Input,
    },
}

#[derive(Debug, clap::Args)]
pub(crate) struct Resampling {
    /// Add a wild bootstrap of the test, with this many samples, such as 999
    #[arg(long, value_name = "B", value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    bootstrap: Option<u64>,
    /// The bootstrap's seed
    #[arg(long, requires = "bootstrap")]
    seed: Option<u64>,
}

impl Resampling {
    fn monte_carlo(&self, session: &Session) -> Option<MonteCarlo> {
        self.bootstrap.map(|count| session.monte_carlo(count, self.seed))
    }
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
            Self::Rank { base, resampling, input } => {
                let (settings, data) = (base.settings()?, input.together(session)?);
                let x = data.matrix(0);
                let mut report = Report::of(&settings.rank_tests(x.view()).map_err(named(&data))?);
                if let Some(monte_carlo) = resampling.monte_carlo(session) {
                    let each = (0..x.ncols()).map(|rank| {
                        Bootstrap::rank(&settings.clone().rank(rank), x.view(), &monte_carlo)
                    });
                    let tests = each.collect::<Result<Vec<_>, _>>()?;
                    let line = |(rank, test): (usize, &Bootstrap)| {
                        vec![
                            rank.to_string(),
                            format!("{:.3}", test.statistic()),
                            format!("{:.4}", test.p_value()),
                            test.failures().to_string(),
                        ]
                    };
                    let table = aligned(
                        [row(["rank", "LR", "p-value", "failed"])]
                            .into_iter()
                            .chain(tests.iter().enumerate().map(line)),
                    );
                    report = report
                        .text(format!(
                            "Wild bootstrap: {} samples of seed {}\n{table}",
                            monte_carlo.replications(),
                            monte_carlo.seed()
                        ))
                        .key("bootstrap", tests);
                }
                (report, data)
            }
            Self::Lags { rank, base, input } => {
                let (settings, data) = (base.settings()?, input.together(session)?);
                let settings = settings
                    .lags(base.lags.unwrap_or(LagTable::DEFAULT_LAGS))
                    .rank(rank.unwrap_or(data.names().len()));
                (
                    Report::of(&settings.lag_table(data.matrix(0).view()).map_err(named(&data))?),
                    data,
                )
            }
            Self::Johansen { lags, deterministic, input } => {
                let data = input.together(session)?;
                (
                    Report::of(
                        &Johansen::new(
                            data.matrix(0).view(),
                            lags,
                            deterministic.unwrap_or_default(),
                        )
                        .map_err(named(&data))?,
                    ),
                    data,
                )
            }
        };
        session.show(with_names(report, &data))
    }
}
