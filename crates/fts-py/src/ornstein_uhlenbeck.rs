use crate::arfima::backtest;
use crate::differencing::Array;
use crate::error::OrRaise;
use crate::options::{Options, Series};
use crate::outcome::{Outcome, from_keys, to_python};
use crate::work::{long, quick};
use fou::{Distribution, Error, Fou, FouFit, FouMl, FouMlFit, Interrupt, StoredFou, UnitRootTest};
use fts_core::maybe::Maybe;
use numpy::{IntoPyArray, ToPyArray};
use pyo3::prelude::*;

/// A function of a law at each point. For `power` the points are drifts.
#[pyfunction]
pub(crate) fn fou_law<'py>(
    py: Python<'py>,
    name: &str,
    at: Series<'py>,
    options: Options<'py>,
) -> PyResult<Array<'py>> {
    let (at, estimator) = (at.as_slice()?, options.choice("estimator")?.unwrap_or_default());
    let (hurst, span) = (options.required("hurst")?, options.required("span")?);
    let (alpha, level) = (
        options.get("alpha")?.unwrap_or(0.0),
        options.get("level")?.unwrap_or(UnitRootTest::DEFAULT_LEVEL),
    );
    let work = || {
        let each = |f: &dyn Fn(f64) -> Result<f64, Error>| {
            at.iter()
                .take_while(|_| !Interrupt::is_pending())
                .map(|&x| f(x))
                .collect::<Result<Vec<_>, _>>()
        };
        if name == "power" {
            let test = UnitRootTest::new(estimator, hurst, span)?;
            return each(&|alpha| test.power(alpha, level));
        }
        let law = Distribution::new(estimator, hurst, alpha, span)?;
        each(&|x| match name {
            "cdf" => law.cdf(x),
            "sf" => law.sf(x),
            "pdf" => law.pdf(x),
            _ => law.quantile(x),
        })
    };
    Ok(if at.len() > 1 { long(py, work) } else { quick(py, work) }?.into_pyarray(py))
}

#[pyfunction]
pub(crate) fn fou_moments<'py>(
    py: Python<'py>,
    options: Options<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    let (estimator, hurst) =
        (options.choice("estimator")?.unwrap_or_default(), options.required("hurst")?);
    let (alpha, span) = (options.required("alpha")?, options.required("span")?);
    to_python(py, &quick(py, || Distribution::new(estimator, hurst, alpha, span)?.moments())?)
}

#[pyfunction]
pub(crate) fn fou_fit(py: Python<'_>, path: Series<'_>, options: Options<'_>) -> PyResult<Outcome> {
    let settings = Fou::new(options.required("step")?)
        .maybe(options.get("hurst")?, Fou::hurst)
        .maybe(options.get("sigma")?, Fou::sigma)
        .maybe(options.choice("level")?, Fou::level)
        .maybe(options.choice("estimator")?, Fou::estimator)
        .maybe(options.choice("rule")?, Fou::rule)
        .maybe(options.get("confidence")?, Fou::confidence);
    let path = path.as_slice()?;
    Ok(Outcome::new(quick(py, || settings.fit(path))?, FouFit::warnings))
}

fn ml_settings(options: &Options<'_>) -> PyResult<FouMl> {
    Ok((options.get("step")?.map_or_else(FouMl::default, FouMl::new))
        .maybe(options.get("hurst")?, FouMl::hurst)
        .maybe(options.get("kappa")?, FouMl::kappa)
        .noise(options.flag("noise")?)
        .keep_missing(options.get::<String>("missing")?.is_some_and(|missing| missing == "keep")))
}

#[pyfunction]
pub(crate) fn fou_ml(py: Python<'_>, x: Series<'_>, options: Options<'_>) -> PyResult<Outcome> {
    let (x, settings) = (x.as_slice()?, ml_settings(&options)?);
    Ok(Outcome::new(long(py, || settings.fit(x))?, FouMlFit::warnings))
}

/// A fit from the JSON of its `keys`.
#[pyfunction]
pub(crate) fn fou_ml_restore(x: Series<'_>, options: Options<'_>, keys: &str) -> PyResult<Outcome> {
    let fit = from_keys::<StoredFou>(keys)?.restore(ml_settings(&options)?, x.as_slice()?);
    Ok(Outcome::new(fit.or_raise()?, |_| &[]))
}

#[pyfunction]
pub(crate) fn fou_ml_update(py: Python<'_>, fit: &Outcome, new: Series<'_>) -> PyResult<Outcome> {
    let (fit, new) = (fit.inner::<FouMlFit>()?, new.as_slice()?);
    Ok(Outcome::new(quick(py, || fit.update(new))?, |_| &[]))
}

#[pyfunction]
pub(crate) fn fou_ml_forecast<'py>(
    py: Python<'py>,
    fit: &Outcome,
    options: Options<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    let (fit, horizon) = (fit.inner::<FouMlFit>()?, options.required("horizon")?);
    let forecast = quick(py, || fit.forecast(horizon))?;
    let intervals = forecast.intervals(options.required("confidence")?).or_raise()?;
    to_python(py, &(forecast.mean(), forecast.se(), intervals))
}

#[pyfunction]
pub(crate) fn fou_ml_backtest(
    py: Python<'_>,
    fit: &Outcome,
    options: Options<'_>,
) -> PyResult<Outcome> {
    let fit = fit.inner::<FouMlFit>()?;
    backtest(py, &options, |backtest| fit.backtest(backtest))
}

/// The `last` rows of the series.
#[pyfunction]
pub(crate) fn fou_ml_data<'py>(
    py: Python<'py>,
    fit: &Outcome,
    last: usize,
) -> PyResult<Array<'py>> {
    let x = fit.inner::<FouMlFit>()?.data();
    Ok(x[x.len().saturating_sub(last)..].to_pyarray(py))
}

#[pyfunction]
pub(crate) fn fou_ml_residuals<'py>(py: Python<'py>, fit: &Outcome) -> PyResult<Array<'py>> {
    let fit = fit.inner::<FouMlFit>()?;
    Ok(quick(py, || fit.residuals())?.into_pyarray(py))
}
