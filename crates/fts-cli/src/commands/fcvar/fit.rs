use super::model::{Base, Restrictions};
use super::{Resampling, named};
use crate::input::{Data, Input};
use crate::report::{Report, aligned};
use crate::series::Series;
use crate::session::Session;
use crate::{plots, usage};
use anyhow::Result;
use fcvar::{Bootstrap, Fcvar, FcvarFit, Forecast, LikelihoodRatio, WhiteNoise};
use fts_core::format::number;
use fts_core::maybe::Maybe;
use fts_report::Plot;
use std::path::PathBuf;

/// Fit the model by a global search, and test any restrictions
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  fts fcvar fit data/sp500.csv -c high -c low --log --rank 1 --lags 1 --initial 70 --plot surface.svg\n  fts fcvar fit data/sp500.csv -c high -c low --log --initial 70 --beta 1,-1 --test --forecast 5"
)]
pub(crate) struct Options {
    /// The number of cointegrating relations [default: 1]
    #[arg(long, value_name = "R")]
    rank: Option<usize>,
    #[command(flatten)]
    base: Base,
    #[command(flatten)]
    restrictions: Restrictions,
    /// Test the restrictions on the coefficients or, if there are none, those on (d, b)
    #[arg(long)]
    test: bool,
    #[command(flatten)]
    resampling: Resampling,
    /// Forecast this many periods
    #[arg(long, value_name = "H")]
    forecast: Option<usize>,
    /// Give the responses to orthogonal shocks, up to this many periods
    #[arg(long, value_name = "H", value_parser = clap::value_parser!(u32).range(..=10_000))]
    impulse_responses: Option<u32>,
    /// Draw the likelihood in (d, b), with its peaks
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
    /// Draw the roots, with the region that decides stability
    #[arg(long, value_name = "OUT.svg")]
    plot_roots: Option<PathBuf>,
    /// Draw the forecasts with their bands
    #[arg(long, value_name = "OUT.svg", requires = "forecast")]
    plot_forecast: Option<PathBuf>,
    /// Write the residuals
    #[arg(long, value_name = "OUT.csv")]
    residuals: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
}

impl Options {
    pub(super) fn run(self, session: &mut Session) -> Result<()> {
        [&self.plot, &self.plot_roots, &self.plot_forecast, &self.residuals]
            .into_iter()
            .try_for_each(|path| session.claim(path.as_deref()))?;
        let orders_only = self.base.settings()?.maybe(self.rank, Fcvar::rank);
        let settings = self.restrictions.apply(orders_only.clone());
        let free = self.base.free().maybe(self.rank, Fcvar::rank);
        let wants_test = self.test || self.resampling.bootstrap.is_some();
        if wants_test && settings == free {
            return Err(usage(
                "there is no restriction to test; to test the rank, use `fts fcvar rank`",
            ));
        }
        let data = self.input.together(session)?;
        let x = data.matrix(0);
        let fit = settings.fit(x.view()).map_err(named(&data))?;
        let white_noise = fit.white_noise(WhiteNoise::DEFAULT_LAGS).ok();
        let mut report = super::with_names(Report::of(&fit), &data)
            .maybe(white_noise.as_ref(), Report::text)
            .key("white_noise", white_noise);

        if wants_test {
            // d = b lies on the edge of the default region, where the law is not chi-squared.
            let free = if self.base.is_equal_db() { free.allow_b_above_d(true) } else { free };
            let wider = if settings == orders_only { free } else { orders_only }.fit(x.view())?;
            let test = LikelihoodRatio::new(&fit, &wider)?;
            report = report.text(format!("Test of the restrictions\n  {test}")).key("test", test);
            if let Some(monte_carlo) = self.resampling.monte_carlo(session) {
                report =
                    report.part("bootstrap", &Bootstrap::restriction(&fit, &wider, &monte_carlo)?);
            }
        }
        let forecast = self.forecast.map(|horizon| fit.forecast(horizon)).transpose()?;
        if let Some(forecast) = &forecast {
            report = report.text(forecast_table(&data, forecast));
            session.plot(self.plot_forecast.as_deref(), || forecast_plot(&data, forecast))?;
        }
        if let Some(horizon) = self.impulse_responses {
            report = impulse_responses(report, &data, &fit, horizon as usize)?;
        }
        session.plot(self.plot.as_deref(), || {
            Ok(plots::surface(&fit, &settings.surface(x.view())?))
        })?;
        session.plot(self.plot_roots.as_deref(), || Ok(plots::roots(fit.roots())))?;
        if let Some(path) = &self.residuals {
            let residuals: Vec<Vec<f64>> =
                fit.residuals()?.columns().into_iter().map(|column| column.to_vec()).collect();
            data.save(
                path,
                &data
                    .names()
                    .into_iter()
                    .zip(&residuals)
                    .map(|(name, values)| Series { name: name.into(), values })
                    .collect::<Vec<_>>(),
            )?;
        }
        session.show(report.key("forecast", forecast))
    }
}

fn forecast_table(data: &Data, forecast: &Forecast) -> String {
    let header = ["ahead"]
        .into_iter()
        .chain(data.names().into_iter().flat_map(|name| [name, "std. error"]))
        .map(String::from)
        .collect();
    let se = forecast.se();
    let line = |step: usize| {
        let cells = forecast
            .mean()
            .row(step)
            .iter()
            .zip(se.row(step))
            .flat_map(|(&mean, &se)| [mean, se].map(number))
            .collect();
        [vec![(step + 1).to_string()], cells].concat()
    };
    format!("Forecasts\n{}", aligned([header].into_iter().chain((0..se.nrows()).map(line))))
}

fn forecast_plot(data: &Data, forecast: &Forecast) -> Result<Plot> {
    let intervals = forecast.intervals(0.95)?;
    Ok(data.names().into_iter().enumerate().fold(
        Plot::new("Forecasts, with their 95% bands"),
        |plot, (column, name)| {
            let ahead: Vec<_> = forecast
                .mean()
                .column(column)
                .iter()
                .copied()
                .zip(intervals.column(column).iter().copied())
                .collect();
            plots::with_forecast(plot, data, name, column, (data.values(column), &ahead))
        },
    ))
}

fn impulse_responses(
    report: Report,
    data: &Data,
    fit: &FcvarFit,
    horizon: usize,
) -> Result<Report> {
    let (responses, names) = (fit.model().orthogonal_impulse_responses(horizon)?, data.names());
    let pairs = names
        .iter()
        .flat_map(|series| names.iter().map(move |shock| format!("{series} to {shock}")));
    let lines = responses.outer_iter().enumerate().map(|(step, matrix)| {
        [step.to_string()].into_iter().chain(matrix.iter().copied().map(number)).collect()
    });
    let table =
        aligned([["after".into()].into_iter().chain(pairs).collect()].into_iter().chain(lines));
    let matrices: Vec<_> = responses.outer_iter().map(fts_core::serialize::rows).collect();
    Ok(report
        .text(format!("Responses to orthogonal shocks of one standard deviation\n{table}"))
        .key("impulse_responses", matrices))
}
