use super::blamed;
use crate::forecasts::{Exponential, ForecastFlags};
use crate::input::Input;
use crate::report::Report;
use crate::session::Session;
use crate::values::number;
use anyhow::Result;
use fou::FouMl;
use fts_core::maybe::Maybe;
use std::path::PathBuf;

/// Estimate H, the mean reversion, the mean and sigma of a stationary series by exact maximum likelihood
#[derive(Debug, clap::Args)]
#[command(
    after_help = "The model is dX = kappa (mean - X) dt + sigma dB_H, so a positive kappa reverts.\n\nExamples:\n  fts fou ml data/nile_minima.csv --log --forecast 20 --plot forecast.svg\n  fts fou ml data/nile_minima.csv --noise --backtest 100"
)]
pub(crate) struct Options {
    /// The time between rows, such as 0.004 for trading days in years
    #[arg(long, value_name = "DT", value_parser = number, default_value = "1")]
    step: f64,
    /// Fix H
    #[arg(long, value_name = "H", value_parser = number)]
    hurst: Option<f64>,
    /// Fix the speed of mean reversion
    #[arg(long, value_name = "K", value_parser = number)]
    kappa: Option<f64>,
    /// Add white measurement error, and test for it
    #[arg(long)]
    noise: bool,
    /// Forecast this many periods
    #[arg(long, value_name = "N", group = "ahead")]
    forecast: Option<usize>,
    /// Draw the forecasts with their band
    #[arg(long, value_name = "OUT.svg", requires = "ahead")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    forecasts: ForecastFlags,
    #[command(flatten)]
    input: Input,
}

impl Options {
    pub(super) fn run(mut self, session: &mut Session) -> Result<()> {
        let settings = FouMl::new(self.step)
            .maybe(self.hurst, FouMl::hurst)
            .maybe(self.kappa, FouMl::kappa)
            .noise(self.noise)
            .keep_missing(self.input.allow_gaps(false));
        settings.check().map_err(blamed)?;
        self.forecasts.check(self.forecast)?;
        session.claim(self.plot.as_deref())?;
        self.input.require_one("`fts fou ml`")?;
        let data = self.input.each(session)?;
        self.forecasts.check_room(self.forecast, data.0.rows(), 1)?;

        let fit = settings.fit(data.values(0))?;
        let forecast = self.forecast.map(|horizon| fit.forecast(horizon)).transpose()?;
        let exponential = if self.input.log { Exponential::OfLogs } else { Exponential::AsKeys };
        let report = Report::of(&fit).key("column", data.names()[0]);
        let mut report = self.forecasts.show(report, forecast.as_ref(), exponential)?;
        if let Some(backtest) = self.forecasts.backtest(self.forecast) {
            report = report.part("backtest", &fit.backtest(backtest)?);
        }
        if let Some(forecast) = &forecast {
            let paths = [self.forecasts.path(0, data.0.rows(), forecast)?];
            session.plot(self.plot.as_deref(), || Ok(self.forecasts.plot(&data, &paths)))?;
        }
        session.show(report.dated(&data, 0))
    }
}
