use crate::input::{Input, SeasonFlag};
use crate::plots;
use crate::report::{Report, aligned, row};
use crate::session::Session;
use anyhow::Result;
use longmem_est::Autocorrelations;
use std::path::PathBuf;

/// List the autocorrelations and the partial ones
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  fts acf data/nile_minima.csv --lags 50 --plot acf.svg")]
pub(crate) struct Options {
    /// The last lag [default: 40, or a quarter of the rows]
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u16).range(1..=10_000))]
    lags: Option<u16>,
    /// Remove a polynomial trend of this degree
    #[arg(long, value_name = "K", default_value = "0")]
    trend: usize,
    #[command(flatten)]
    season: SeasonFlag,
    /// Draw the autocorrelations
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
}

impl Options {
    pub(crate) fn run(self, session: &mut Session) -> Result<()> {
        session.claim(self.plot.as_deref())?;
        self.plot.iter().try_for_each(|_| self.input.require_one("--plot"))?;
        let report = self.input.results(session, |session, data| {
            let (x, season) = data.adjusted(0, self.season)?;
            let lags = self.lags.map_or(Autocorrelations::default_lags(x.len()), usize::from);
            let correlations = Autocorrelations::adjusted(&x, lags, self.trend, season)?;
            session.plot(self.plot.as_deref(), || {
                Ok(plots::autocorrelations(data.names()[0], &correlations)?)
            })?;
            let pairs =
                correlations.values().iter().zip(correlations.partial()?).enumerate().skip(1);
            let lines = pairs.map(|(lag, (value, partial))| {
                vec![lag.to_string(), format!("{value:.4}"), format!("{partial:.4}")]
            });
            let (table, band) = (
                aligned([row(["lag", "acf", "pacf"])].into_iter().chain(lines)),
                correlations.white_noise_band(0.95)?,
            );
            let warnings =
                correlations.warnings().iter().map(|warning| format!("\nWarning: {warning}"));
            let (n, warnings) = (x.len(), String::from_iter(warnings));
            let text = format!(
                "Autocorrelations of {n} values; those of white noise lie within \
                {band:.4} of 0, 95% of the time\n{table}{warnings}"
            );
            Ok(Report::default().text(text).keys(&correlations))
        })?;
        session.show(report)
    }
}
