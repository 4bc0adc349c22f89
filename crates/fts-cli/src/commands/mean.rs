use crate::input::{Input, SeasonFlag};
use crate::report::Report;
use crate::session::Session;
use crate::values::{self, choice};
use anyhow::Result;
use fts_core::maybe::Maybe;
use longmem_est::{Bandwidth, MeanTest};

/// Test the mean, or a linear trend, allowing for long memory
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  fts mean data/nile_minima.csv --null 1100\n  fts mean data/nile_minima.csv --trend"
)]
pub(crate) struct Options {
    /// Test the slope per row, in place of the mean
    #[arg(long)]
    trend: bool,
    /// The value that the p-value tests [default: 0]
    #[arg(long, value_name = "V", value_parser = values::number)]
    null: Option<f64>,
    /// The number of frequencies, or below 1 a power of n [default: 0.65]
    #[arg(long, value_name = "M", value_parser = choice::<Bandwidth>())]
    bandwidth: Option<Bandwidth>,
    #[command(flatten)]
    season: SeasonFlag,
    #[command(flatten)]
    input: Input,
}

impl Options {
    pub(crate) fn run(self, session: &mut Session) -> Result<()> {
        let settings = MeanTest::new()
            .trend(self.trend)
            .maybe(self.null, MeanTest::null)
            .maybe(self.bandwidth, MeanTest::bandwidth);
        let report = self.input.results(session, |_, data| {
            let (x, season) = data.adjusted(0, self.season)?;
            let test = settings.maybe(season, MeanTest::season);
            Ok(Report::of(
                &data.0.positions().map_or_else(|| test.test(&x), |rows| test.test_at(&x, rows))?,
            ))
        })?;
        session.show(report)
    }
}
