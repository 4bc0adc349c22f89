use crate::input::Input;
use crate::plots;
use crate::report::{Report, aligned, row};
use crate::series::Series;
use crate::session::Session;
use crate::values::{self, choice};
use anyhow::{Result, anyhow};
use fts_core::format::number;
use fts_core::maybe::Maybe;
use fts_report::Plot;
use longmem_est::{
    Arfima, ArfimaFit, Criterion, Error, Forecast, Likelihood, Mean, OrderTable, Presample,
};
use ndarray::{Array2, ArrayView2};
use std::path::PathBuf;

/// Fit an ARFIMA(p, d, q) model, and forecast
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  fts arfima data/nile_minima.csv --forecast 20 --plot forecast.svg\n  fts arfima data/nile_minima.csv --select bic\n  fts arfima data/sp500.csv -c close --regressor open --ar 1"
)]
pub(crate) struct Options {
    /// The AR order; with --select the largest tried [default: 0, or 2]
    #[arg(long, value_name = "P")]
    ar: Option<usize>,
    /// The MA order, in 1 + ma L; with --select the largest tried [default: 0, or 2]
    #[arg(long, value_name = "Q")]
    ma: Option<usize>,
    /// Choose the orders by this criterion
    #[arg(long, value_name = "CRITERION", value_parser = choice::<Criterion>())]
    select: Option<Criterion>,
    /// The bounds of d; 0,0 fits an ARMA model [default: -0.5,2.5]
    #[arg(long, value_name = "LO,HI", value_parser = values::range)]
    d_range: Option<(f64, f64)>,
    /// The likelihood [default: exact]
    #[arg(long, value_parser = choice::<Likelihood>())]
    likelihood: Option<Likelihood>,
    /// estimate, sample or a known number [default: estimate]
    #[arg(long, value_parser = choice::<Mean>())]
    mean: Option<Mean>,
    /// A column to regress on, which --log leaves as it is; repeat it for more
    #[arg(long, value_name = "NAME")]
    regressor: Vec<String>,
    /// For a conditional likelihood: presample regressors, a count or standard-deviation [default: 0]
    #[arg(long, value_name = "S", value_parser = choice::<Presample>())]
    presample: Option<Presample>,
    /// For a conditional likelihood: sandwich standard errors
    #[arg(long)]
    robust: bool,
    /// Forecast this many periods
    #[arg(long, value_name = "H", group = "ahead", conflicts_with = "regressor")]
    forecast: Option<usize>,
    /// Forecast from the regressors' future values, with semicolons between periods, as in "1,5;2,5"
    #[arg(long, value_name = "VALUES", group = "ahead", requires = "regressor", value_parser = values::rows)]
    future: Option<Array2<f64>>,
    /// Draw the forecasts with their band
    #[arg(long, value_name = "OUT.svg", requires = "ahead")]
    plot: Option<PathBuf>,
    /// Write the residuals
    #[arg(long, value_name = "OUT.csv")]
    residuals: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
}

impl Options {
    pub(crate) fn run(self, session: &mut Session) -> Result<()> {
        [&self.plot, &self.residuals]
            .into_iter()
            .try_for_each(|path| session.claim(path.as_deref()))?;
        self.residuals.iter().try_for_each(|_| self.input.require_one("--residuals"))?;
        let data = self.input.load(session, self.regressor.len(), |source| {
            let regressors = self
                .regressor
                .iter()
                .map(|name| source.find(name))
                .collect::<Result<Vec<_>, _>>()?;
            Ok([self.input.named_or_only(source, &regressors)?, regressors].concat())
        })?;
        let count = data.names().len().saturating_sub(self.regressor.len());
        let (regressors, names) = (data.matrix(count), data.names().split_off(count));

        let mut paths = Vec::new();
        let each = self.input.over_columns(session, &data.names()[..count], |_, column| {
            let x = data.values(column);
            let (fit, mut report) =
                self.fit(x, regressors.view()).map_err(|error| match error {
                    Error::CollinearRegressors { column, .. } => anyhow!(
                        "the regressor `{}` is constant, or collinear with the others; drop it",
                        names[column]
                    ),
                    other => other.into(),
                })?;
            if !names.is_empty() {
                let legend: Vec<String> =
                    names.iter().zip(1..).map(|(name, i)| format!("x{i} is {name}")).collect();
                report = report.text(format!("Regressors: {}", legend.join(", ")));
            }
            self.residuals.iter().try_for_each(|path| {
                data.save(path, &[Series { name: "residual".into(), values: fit.residuals() }])
            })?;
            let forecast = self
                .forecast
                .map(|horizon| fit.forecast(horizon))
                .or(self.future.as_ref().map(|future| fit.forecast_with(future.view())))
                .transpose()?;
            if let Some(forecast) = &forecast {
                report = report.text(forecast_table(forecast)?);
                paths.push((
                    column,
                    forecast
                        .mean()
                        .iter()
                        .copied()
                        .zip(forecast.intervals(0.95)?)
                        .collect::<Vec<_>>(),
                ));
            }
            Ok(report.key("regressors", &names).key("forecast", forecast).dated(&data, 0))
        })?;
        session.plot(self.plot.as_deref(), || {
            Ok(paths.iter().fold(
                Plot::new("Forecasts, with their 95% band"),
                |plot, &(column, ref ahead)| {
                    let name = data.names()[column];
                    plots::with_forecast(plot, &data, name, column, (data.values(column), ahead))
                },
            ))
        })?;
        session.show(Report::list("results", "column", each))
    }

    fn fit(
        &self,
        x: &[f64],
        regressors: ArrayView2<'_, f64>,
    ) -> Result<(ArfimaFit, Report), Error> {
        let largest = self.select.map(|_| OrderTable::DEFAULT_ORDER);
        let settings = Arfima::new()
            .maybe(self.ar.or(largest), Arfima::ar)
            .maybe(self.ma.or(largest), Arfima::ma)
            .maybe(self.likelihood, Arfima::likelihood)
            .maybe(self.mean, Arfima::mean)
            .maybe(self.presample, Arfima::presample)
            .maybe_pair(self.d_range, Arfima::d_range)
            .robust(self.robust);
        let table = self.select.map(|_| settings.order_table_with(x, regressors)).transpose()?;
        let fit = match table.as_ref().zip(self.select) {
            Some((table, criterion)) => table.best(criterion).clone(),
            None => settings.fit_with(x, regressors)?,
        };
        let report =
            Report::of(&fit).maybe(table, |report, table| report.text(&table).keys(&table));
        Ok((fit, report))
    }
}

fn forecast_table(forecast: &Forecast) -> Result<String> {
    let lines = forecast.intervals(0.95)?.into_iter().enumerate().map(|(step, interval)| {
        let cells =
            [forecast.mean()[step], forecast.se()[step], interval.lower(), interval.upper()]
                .map(number);
        [(step + 1).to_string()].into_iter().chain(cells).collect()
    });
    Ok(format!(
        "Forecasts\n{}",
        aligned(
            [row(["ahead", "mean", "std. error", "lower 95%", "upper 95%"])]
                .into_iter()
                .chain(lines)
        )
    ))
}
