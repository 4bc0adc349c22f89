//! The flags and the output that every model of one series has for its forecasts.

use crate::input::Data;
use crate::plots;
use crate::report::{Report, aligned};
use anyhow::Result;
use fts_core::format::number;
use fts_core::maybe::Maybe;
use fts_core::{Backtest, Forecast, Interval, check};
use fts_report::Plot;
use serde_json::json;

#[derive(Debug, Clone, Copy, clap::Args)]
#[command(next_help_heading = "Checking forecasts")]
pub(crate) struct ForecastFlags {
    /// The coverage of the forecasts' intervals [default: 0.95]
    #[arg(long, value_name = "LEVEL", requires = "ahead")]
    confidence: Option<f64>,
    /// Forecast each of the last K rows from those before it, up to --forecast ahead, beside simple rivals
    #[arg(long, value_name = "K")]
    backtest: Option<usize>,
    /// In the backtest, estimate again after every R rows [default: never]
    #[arg(long, value_name = "R", requires = "backtest")]
    refit: Option<usize>,
}

/// What is given of the exponential of a series that is forecast.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Exponential {
    Nothing,
    /// The series may be logarithms already. A value that overflows is null.
    AsKeys,
    /// The program took the logarithms, so the exponential is the user's series.
    OfLogs,
}

/// A column's forecasts, after so many `rows` of it.
pub(crate) struct Path {
    column: usize,
    rows: usize,
    ahead: Vec<(f64, Interval)>,
}

impl ForecastFlags {
    fn confidence(self) -> f64 {
        self.confidence.unwrap_or(0.95)
    }

    fn percent(self) -> String {
        format!("{}%", (self.confidence() * 1e8).round() / 1e6)
    }

    /// Refuses a bad setting before any long work is done.
    pub(crate) fn check(self, horizon: Option<usize>) -> Result<()> {
        check::between("confidence", self.confidence(), 0.0, 1.0)?;
        Ok(check::count("horizon", horizon.unwrap_or(1), 1..=Forecast::MAX_HORIZON)?)
    }

    pub(crate) fn backtest(self, horizon: Option<usize>) -> Option<Backtest> {
        let backtest = Backtest::new(self.backtest?).maybe(horizon, Backtest::horizon);
        Some(backtest.maybe(self.refit, Backtest::refit))
    }

    /// Requires the memory to hold as JSON each forecast of so many `series`, and those of the rivals.
    pub(crate) fn check_room(
        self,
        horizon: Option<usize>,
        rows: usize,
        series: usize,
    ) -> Result<()> {
        let origins = self.backtest.unwrap_or(0).min(rows);
        Ok(check::room("--backtest", series * (horizon.unwrap_or(1) + 1) * (origins + 2) * 120)?)
    }

    /// Adds the table and the key of a `forecast`, with its `exponential`.
    pub(crate) fn show(
        self,
        report: Report,
        forecast: Option<&Forecast>,
        exponential: Exponential,
    ) -> Result<Report> {
        let is_of_logs = exponential == Exponential::OfLogs;
        let Some(forecast) = forecast else { return Ok(report.key("forecast", ())) };
        let intervals = forecast.intervals(self.confidence())?;
        let [lower, upper] =
            [Interval::lower, Interval::upper].map(|end| Vec::from_iter(intervals.iter().map(end)));
        let table = |title: &str, names: [&str; 2], columns: [&[f64]; 4]| {
            let ends = ["lower", "upper"].map(|end| format!("{end} {}", self.percent()));
            let heading =
                ["ahead", names[0], names[1]].map(String::from).into_iter().chain(ends).collect();
            let line = |step: usize| {
                [(step + 1).to_string()]
                    .into_iter()
                    .chain(columns.map(|values| number(values[step])))
                    .collect()
            };
            format!("{title}\n{}", aligned([heading].into_iter().chain((0..lower.len()).map(line))))
        };
        let (mean, se) = (forecast.mean(), forecast.se());
        let title = if is_of_logs { "Forecasts of the logarithm" } else { "Forecasts" };
        let mut report =
            report.text(table(title, ["mean", "std. error"], [mean, se, &lower, &upper]));
        let mut keys = json!({ "mean": mean, "se": se, "lower": lower, "upper": upper, "confidence": self.confidence() });
        let [median, lower, upper] =
            [mean, &lower, &upper].map(|logs| Vec::from_iter(logs.iter().map(|log| log.exp())));
        let columns = [&forecast.exp_mean()[..], &median, &lower, &upper];
        if is_of_logs {
            anyhow::ensure!(
                columns.iter().all(|values| check::all_finite(values)),
                "the forecasts overflow on the original scale; forecast fewer periods"
            );
            report =
                report.text(table("Forecasts on the original scale", ["mean", "median"], columns));
        }
        if exponential != Exponential::Nothing {
            for (key, values) in
                ["exp_mean", "exp_median", "exp_lower", "exp_upper"].into_iter().zip(columns)
            {
                keys[key] = json!(values);
            }
            keys["exp_se"] = json!(forecast.exp_se());
        }
        Ok(report.key("forecast", keys))
    }

    pub(crate) fn path(self, column: usize, rows: usize, forecast: &Forecast) -> Result<Path> {
        let ahead =
            forecast.mean().iter().copied().zip(forecast.intervals(self.confidence())?).collect();
        Ok(Path { column, rows, ahead })
    }

    pub(crate) fn plot(self, data: &Data, paths: &[Path]) -> Plot {
        let plot = Plot::new(format!("Forecasts, with their {} band", self.percent()));
        paths.iter().fold(plot, |plot, Path { column, rows, ahead }| {
            let past = &data.values(*column)[..*rows];
            plots::with_forecast(plot, data, data.names()[*column], *column, (past, ahead))
        })
    }
}
