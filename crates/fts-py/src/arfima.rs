use crate::differencing::Array;
use crate::error::{Failure, OrRaise};
use crate::options::{Matrix, Options, Series};
use crate::outcome::{Outcome, from_keys, to_python};
use crate::simulation::Paths;
use crate::work::{long, quick};
use fts_core::maybe::Maybe;
use longmem_est::{
    Arfima, ArfimaFit, Autocorrelations, Backtest, BacktestResult, StoredArfima, TestResult,
};
use ndarray::Array2;
use numpy::{IntoPyArray, PyArray1, ToPyArray};
use pyo3::prelude::*;

fn settings(options: &Options<'_>) -> PyResult<Arfima> {
    Ok(Arfima::new()
        .maybe(options.get("ar")?, Arfima::ar)
        .maybe(options.get("ma")?, Arfima::ma)
        .maybe(options.get::<Vec<usize>>("ar_lags")?.as_deref(), Arfima::ar_lags)
        .maybe(options.get::<Vec<usize>>("ma_lags")?.as_deref(), Arfima::ma_lags)
        .maybe(options.choice("select")?, Arfima::select)
        .maybe(options.get("season")?, Arfima::season)
        .maybe(options.get("seasonal_ar")?, Arfima::seasonal_ar)
        .maybe(options.get("seasonal_ma")?, Arfima::seasonal_ma)
        .maybe(options.get("trend")?, Arfima::trend)
        .maybe(options.choice("missing")?, Arfima::missing)
        .maybe(options.choice("interval")?, Arfima::interval)
        .maybe(options.choice("likelihood")?, Arfima::likelihood)
        .maybe(options.choice("mean")?, Arfima::mean)
        .maybe(options.choice("presample")?, Arfima::presample)
        .maybe(options.get("robust")?, Arfima::robust)
        .maybe_pair(options.range("d_range")?, Arfima::d_range))
}

#[pyfunction]
pub(crate) fn arfima(
    py: Python<'_>,
    x: Series<'_>,
    regressors: Matrix<'_>,
    options: Options<'_>,
) -> PyResult<Outcome> {
    let (x, regressors, settings) = (x.as_slice()?, regressors.as_array(), settings(&options)?);
    // The differences, `d`, and the AR and MA coefficients of a stored fit.
    let near: Option<(usize, f64, Vec<f64>, Vec<f64>)> = options.get("near")?;
    let fit = long(py, || match near {
        Some((differences, d, ar, ma)) => {
            settings.fit_near(x, regressors, differences, (d, ar, ma))
        }
        None => settings.fit_with(x, regressors),
    });
    Ok(Outcome::new(fit?, ArfimaFit::warnings))
}

/// A fit from the JSON of its `keys`, and the `covariance` and `residuals` in its `model`.
#[pyfunction]
pub(crate) fn arfima_restore(
    x: Series<'_>,
    regressors: Matrix<'_>,
    options: Options<'_>,
    keys: &str,
    model: Options<'_>,
) -> PyResult<Outcome> {
    let (covariance, residuals): (Matrix<'_>, Series<'_>) =
        (model.required("covariance")?, model.required("residuals")?);
    let fit = from_keys::<StoredArfima>(keys)?.restore(
        settings(&options)?,
        (x.as_slice()?, regressors.as_array()),
        covariance.as_array(),
        residuals.as_slice()?,
    );
    Ok(Outcome::new(fit.or_raise()?, |_| &[]))
}

#[pyfunction]
pub(crate) fn arfima_free_parameters(fit: &Outcome) -> PyResult<usize> {
    Ok(fit.inner::<ArfimaFit>()?.free_parameters())
}

/// The keys of a fit, with the asymptotic interval in place of a profile that may not be needed.
#[pyfunction]
pub(crate) fn arfima_quick_keys<'py>(
    py: Python<'py>,
    fit: &Outcome,
) -> PyResult<Bound<'py, PyAny>> {
    to_python(py, &fit.inner::<ArfimaFit>()?.without_profile())
}

/// Computes the profile of a fit, where Ctrl-C can stop it.
#[pyfunction]
pub(crate) fn arfima_profile(py: Python<'_>, fit: &Outcome) -> PyResult<()> {
    let fit = fit.inner::<ArfimaFit>()?;
    long(py, || Ok::<_, longmem_est::Error>(_ = fit.restricted()))
}

#[pyfunction]
pub(crate) fn arfima_backtest(
    py: Python<'_>,
    fit: &Outcome,
    options: Options<'_>,
) -> PyResult<Outcome> {
    let fit = fit.inner::<ArfimaFit>()?;
    backtest(py, &options, |backtest| fit.backtest(backtest))
}

/// Runs the backtest that the options describe.
pub(crate) fn backtest<E: Failure>(
    py: Python<'_>,
    options: &Options<'_>,
    run: impl FnOnce(Backtest) -> Result<BacktestResult, E> + Send,
) -> PyResult<Outcome> {
    let backtest = Backtest::new(options.required("origins")?)
        .maybe(options.get("horizon")?, Backtest::horizon)
        .maybe(options.get("refit")?, Backtest::refit);
    let result = long(py, || run(backtest))?;
    // The forecasts pass through JSON and through lists.
    let cells = result.models().iter().flat_map(|model| model.forecasts()).map(|row| row.len() + 1);
    fts_core::check::room("origins", 16 * cells.sum::<usize>()).or_raise()?;
    Ok(Outcome::new(result, |_| &[]))
}

#[pyfunction]
pub(crate) fn arfima_orders(
    py: Python<'_>,
    x: Series<'_>,
    regressors: Matrix<'_>,
    options: Options<'_>,
) -> PyResult<Outcome> {
    let (x, regressors, settings) = (x.as_slice()?, regressors.as_array(), settings(&options)?);
    Ok(Outcome::gathered(long(py, || settings.order_table_with(x, regressors))?))
}

#[pyfunction]
pub(crate) fn arfima_apply(
    py: Python<'_>,
    fit: &Outcome,
    x: Series<'_>,
    regressors: Matrix<'_>,
) -> PyResult<Outcome> {
    let (fit, x, regressors) = (fit.inner::<ArfimaFit>()?, x.as_slice()?, regressors.as_array());
    Ok(Outcome::new(quick(py, || fit.apply_with(x, regressors))?, |_| &[]))
}

#[pyfunction]
pub(crate) fn arfima_forecast<'py>(
    py: Python<'py>,
    fit: &Outcome,
    options: Options<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    let (fit, future, confidence) =
        (fit.inner::<ArfimaFit>()?, options.matrix("future")?, options.required("confidence")?);
    let horizon = options.required("horizon")?;
    let (forecast, intervals) = quick(py, || {
        let forecast = future
            .map_or_else(|| fit.forecast(horizon), |future| fit.forecast_with(future.view()))?;
        let intervals = forecast.intervals(confidence)?;
        Ok::<_, longmem_est::Error>((forecast, intervals))
    })?;
    to_python(py, &(forecast.mean(), forecast.se(), intervals))
}

#[pyfunction]
pub(crate) fn arfima_residuals<'py>(py: Python<'py>, fit: &Outcome) -> PyResult<Array<'py>> {
    Ok(fit.inner::<ArfimaFit>()?.residuals().to_pyarray(py))
}

#[pyfunction]
pub(crate) fn arfima_fitted_values<'py>(py: Python<'py>, fit: &Outcome) -> PyResult<Array<'py>> {
    let fit = fit.inner::<ArfimaFit>()?;
    Ok(quick(py, || fit.fitted_values())?.into_pyarray(py))
}

#[pyfunction]
pub(crate) fn arfima_covariance<'py>(py: Python<'py>, fit: &Outcome) -> PyResult<Paths<'py>> {
    let covariance = fit.inner::<ArfimaFit>()?.covariance();
    Ok(covariance.mapv(|entry| entry.unwrap_or(f64::NAN)).into_pyarray(py))
}

/// The row of the input that each residual belongs to.
#[pyfunction]
pub(crate) fn arfima_residual_rows<'py>(
    py: Python<'py>,
    fit: &Outcome,
) -> PyResult<Bound<'py, PyArray1<usize>>> {
    Ok(PyArray1::from_iter(py, fit.inner::<ArfimaFit>()?.residual_rows()))
}

/// The `last` values of the series that was fitted.
#[pyfunction]
pub(crate) fn arfima_data<'py>(
    py: Python<'py>,
    fit: &Outcome,
    last: usize,
) -> PyResult<Array<'py>> {
    let x = fit.inner::<ArfimaFit>()?.data();
    Ok(x[x.len().saturating_sub(last)..].to_pyarray(py))
}

#[pyfunction]
pub(crate) fn arfima_regressors<'py>(py: Python<'py>, fit: &Outcome) -> PyResult<Paths<'py>> {
    let fit = fit.inner::<ArfimaFit>()?;
    let columns: Vec<&[f64]> = fit.regressors().collect();
    let shape = (fit.data().len(), columns.len());
    Ok(Array2::from_shape_fn(shape, |(row, column)| columns[column][row]).into_pyarray(py))
}

#[pyfunction]
pub(crate) fn arfima_ljung_box(
    py: Python<'_>,
    fit: &Outcome,
    options: Options<'_>,
) -> PyResult<Outcome> {
    let (fit, lags) = (
        fit.inner::<ArfimaFit>()?,
        options.get("lags")?.unwrap_or(Autocorrelations::LJUNG_BOX_LAGS),
    );
    Ok(Outcome::new(quick(py, || fit.ljung_box(lags))?, TestResult::warnings))
}
