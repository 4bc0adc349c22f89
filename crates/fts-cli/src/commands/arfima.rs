use crate::forecasts::{Exponential, ForecastFlags};
use crate::input::{Data, Input};
use crate::report::Report;
use crate::series::Series;
use crate::session::Session;
use crate::values::{self, choice};
use anyhow::{Result, anyhow};
use fts_core::maybe::Maybe;
use longmem_est::{
    Arfima, ArfimaFit, ArfimaInterval, Criterion, Error, Likelihood, Mean, Missing, OrderTable,
    Presample,
};
use ndarray::{Array2, ArrayView2};
use std::path::{Path, PathBuf};

/// Fit an ARFIMA(p, d, q) model, and forecast
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  fts arfima data/nile_minima.csv --forecast 20 --plot forecast.svg\n  fts arfima data/nile_minima.csv --select bic\n  fts arfima data/nile_minima.csv --backtest 100 --forecast 5\n  fts arfima data/sp500.csv -c close --log --trend 0 --forecast 5\n  fts arfima data/sp500.csv -c close --regressor open --ar 1"
)]
pub(crate) struct Options {
    /// The AR order; with --select the largest tried [default: 0, or 2]
    #[arg(long, value_name = "P")]
    ar: Option<usize>,
    /// The MA order, in 1 + ma L; with --select the largest tried [default: 0, or 2]
    #[arg(long, value_name = "Q")]
    ma: Option<usize>,
    /// Only these AR lags, such as 2,5
    #[arg(long, value_name = "LAGS", value_delimiter = ',', conflicts_with = "ar")]
    ar_lags: Option<Vec<usize>>,
    /// Only these MA lags
    #[arg(long, value_name = "LAGS", value_delimiter = ',', conflicts_with = "ma")]
    ma_lags: Option<Vec<usize>>,
    /// Fit the means of a season of this many rows, such as 12; gaps are then kept by default
    #[arg(long, value_name = "P", value_parser = values::period)]
    season: Option<f64>,
    /// The order of an AR polynomial in the season's lag [default: 0]
    #[arg(long, value_name = "N", requires = "season")]
    seasonal_ar: Option<usize>,
    /// The order of an MA polynomial in the season's lag [default: 0]
    #[arg(long, value_name = "N", requires = "season")]
    seasonal_ma: Option<usize>,
    /// The degree of a polynomial trend; 0 removes the drift [default: a drift if the series is differenced]
    #[arg(long, value_name = "K")]
    trend: Option<usize>,
    /// Choose the orders by this criterion
    #[arg(long, value_name = "CRITERION", value_parser = choice::<Criterion>())]
    select: Option<Criterion>,
    /// The bounds of d; 0,0 fits an ARMA model [default: -0.5,2.5]
    #[arg(long, value_name = "LO,HI", value_parser = values::range)]
    d_range: Option<(f64, f64)>,
    /// The likelihood [default: exact]
    #[arg(long, value_parser = choice::<Likelihood>())]
    likelihood: Option<Likelihood>,
    /// The interval for d: the restricted likelihood's profile, or from the standard error [default: profile, for an exact likelihood]
    #[arg(long, value_parser = choice::<ArfimaInterval>())]
    interval: Option<ArfimaInterval>,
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
    #[arg(long, value_name = "H", group = "ahead")]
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
    /// Write the one-step predictions of the levels
    #[arg(long, value_name = "OUT.csv")]
    fitted_values: Option<PathBuf>,
    #[command(flatten)]
    forecasts: ForecastFlags,
    #[command(flatten)]
    input: Input,
}

impl Options {
    pub(crate) fn run(mut self, session: &mut Session) -> Result<()> {
        let keeps_gaps = self.input.allow_gaps(self.season.is_some());
        let horizon = self.forecast.or(self.future.as_ref().map(Array2::nrows));
        let (settings, backtest) = (self.settings(keeps_gaps), self.forecasts.backtest(horizon));
        self.forecasts.check(horizon)?;
        if self.forecast.is_some()
            && !self.regressor.is_empty()
            && (backtest.is_none() || self.plot.is_some())
        {
            return Err(crate::usage(
                "--forecast cannot be used with --regressor; give the regressors' values with --future",
            ));
        }
        [&self.plot, &self.residuals, &self.fitted_values]
            .into_iter()
            .try_for_each(|path| session.claim(path.as_deref()))?;
        self.residuals.iter().try_for_each(|_| self.input.require_one("--residuals"))?;
        self.fitted_values.iter().try_for_each(|_| self.input.require_one("--fitted-values"))?;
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
        if let Some(reason) = self.season.and_then(|period| data.shift_of_season(period)) {
            session.warn("shifted-season", reason);
        }

        self.forecasts.check_room(horizon, data.0.rows(), count)?;

        let exponential = if self.input.log { Exponential::OfLogs } else { Exponential::Nothing };
        let mut paths = Vec::new();
        let each = self.input.over_columns(session, &data.names()[..count], |session, column| {
            let x = data.values(column);
            let (fit, mut report) =
                self.fit(settings, x, regressors.view()).map_err(|error| match error {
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
            let end = fit.skipped() + fit.data().len();
            if fit.data().len() < x.len() {
                let (name, first, last) = (data.names()[column], data.label(fit.skipped()), data.label(end - 1));
                session.note(format_args!("`{name}` runs from {first} to {last}; a season, a trend and the forecasts count from those rows"));
            }
            let forecast = match (&self.future, self.forecast) {
                (Some(future), _) => Some(fit.forecast_with(future.view())?),
                (None, Some(horizon)) if names.is_empty() => Some(fit.forecast(horizon)?),
                _ => None,
            };
            paths.extend(forecast.iter().map(|forecast| self.forecasts.path(column, end, forecast)).collect::<Result<Vec<_>>>()?);
            report = self.forecasts.show(report.key("regressors", &names), forecast.as_ref(), exponential)?;
            if let Some(backtest) = backtest {
                report = report.part("backtest", &fit.backtest(backtest)?);
            }
            if let Some(path) = &self.residuals {
                save_by_row(&data, &fit, ("residual", fit.residuals()), path)?;
            }
            if let Some(path) = &self.fitted_values {
                save_by_row(&data, &fit, ("fitted", &fit.fitted_values()?), path)?;
            }
            Ok(report.dated(&data, 0))
        })?;
        session.plot(self.plot.as_deref(), || Ok(self.forecasts.plot(&data, &paths)))?;
        session.show(Report::list("results", "column", each))
    }

    fn settings(&self, keeps_gaps: bool) -> Arfima {
        let largest = |lags: &Option<_>| {
            (self.select.is_some() && lags.is_none()).then_some(OrderTable::DEFAULT_ORDER)
        };
        Arfima::new()
            .maybe(self.ar.or(largest(&self.ar_lags)), Arfima::ar)
            .maybe(self.ma.or(largest(&self.ma_lags)), Arfima::ma)
            .maybe(self.ar_lags.as_deref(), Arfima::ar_lags)
            .maybe(self.ma_lags.as_deref(), Arfima::ma_lags)
            .maybe(self.season, Arfima::season)
            .maybe(self.seasonal_ar, Arfima::seasonal_ar)
            .maybe(self.seasonal_ma, Arfima::seasonal_ma)
            .maybe(self.trend, Arfima::trend)
            .maybe(keeps_gaps.then_some(Missing::Keep), Arfima::missing)
            .maybe(self.likelihood, Arfima::likelihood)
            .maybe(self.interval, Arfima::interval)
            .maybe(self.mean, Arfima::mean)
            .maybe(self.presample, Arfima::presample)
            .maybe_pair(self.d_range, Arfima::d_range)
            .robust(self.robust)
    }

    fn fit(
        &self,
        settings: Arfima,
        x: &[f64],
        regressors: ArrayView2<'_, f64>,
    ) -> Result<(ArfimaFit, Report), Error> {
        let table = self.select.map(|_| settings.order_table_with(x, regressors)).transpose()?;
        let fit = match table.as_ref().zip(self.select) {
            Some((table, criterion)) => table.choose(criterion),
            None => settings.fit_with(x, regressors)?,
        };
        let report =
            Report::of(&fit).maybe(table, |report, table| report.text(&table).keys(&table));
        Ok((fit, report))
    }
}

/// Writes a value for each residual in its own row, from the first. A gap stays empty.
fn save_by_row(
    data: &Data,
    fit: &ArfimaFit,
    (name, given): (&str, &[f64]),
    path: &Path,
) -> Result<()> {
    let mut values = vec![f64::NAN; data.0.rows()];
    fit.residual_rows().zip(given).for_each(|(row, value)| values[row] = *value);
    let first = fit.residual_rows().next().unwrap_or(0);
    data.save(path, &[Series { name: name.into(), values: &values[first..] }])
}
