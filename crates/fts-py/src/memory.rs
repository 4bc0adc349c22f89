use crate::error::OrRaise;
use crate::options::{Matrix, Options, Series, set};
use crate::outcome::{Outcome, to_python};
use crate::work::{long, quick};
use longmem_est::{
    Adf, Autocorrelations, CointegrationRank, EqualD, EqualDResult, Kpss, Memory, MemoryFit,
    MemoryMethod, ModifiedRescaledRange, Qu, RankFit, Rolling, TestResult,
};
use pyo3::prelude::*;

fn settings(options: &Options<'_>) -> PyResult<Memory> {
    let mut settings = Memory::new(options.choice("method")?.unwrap_or_default());
    (settings.bandwidth, settings.trend) = (options.choice("bandwidth")?, options.get("trend")?);
    (settings.trim, settings.taper) = (options.get("trim")?, options.choice("taper")?);
    (settings.mean, settings.d_range) = (options.choice("mean")?, options.range("d_range")?);
    (settings.kind, settings.order) = (options.choice("kind")?, options.get("order")?);
    settings.monte_carlo = options.monte_carlo()?;
    settings.check().or_raise().map(|()| settings)
}

#[pyfunction]
pub(crate) fn memory(py: Python<'_>, x: Series<'_>, options: Options<'_>) -> PyResult<Outcome> {
    let (x, settings) = (x.as_slice()?, settings(&options)?);
    let fit = match settings.method {
        MemoryMethod::Rs | MemoryMethod::Dfa | MemoryMethod::Fgn => long(py, || settings.fit(x)),
        _ => quick(py, || settings.fit(x)),
    };
    Ok(Outcome::new(fit?, MemoryFit::warnings))
}

#[pyfunction]
pub(crate) fn across_bandwidths<'py>(
    py: Python<'py>,
    x: Series<'py>,
    options: Options<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    let (x, settings) = (x.as_slice()?, settings(&options)?);
    to_python(py, &long(py, || settings.across_bandwidths(x))?)
}

/// For each window: its last row, its `d` and standard error, and its error or first warning.
type Estimate = (usize, Option<f64>, Option<f64>, Option<String>);

#[pyfunction]
pub(crate) fn rolling(
    py: Python<'_>,
    x: Series<'_>,
    options: Options<'_>,
) -> PyResult<Vec<Estimate>> {
    let (x, settings) = (x.as_slice()?, settings(&options)?);
    let rolling = set!(Rolling::new(options.required("window")?), options: step by get);
    let windows = long(py, || rolling.apply(x, |x| settings.fit(x)))?;
    let estimate = |window: &longmem_est::Window<MemoryFit>| match window.result() {
        Ok(fit) => (
            window.rows().end - 1,
            Some(fit.d()),
            Some(fit.se()),
            fit.warnings().first().map(ToString::to_string),
        ),
        Err(error) => (window.rows().end - 1, None, None, Some(error.to_string())),
    };
    Ok(windows.iter().map(estimate).collect())
}

#[pyfunction]
pub(crate) fn periodogram<'py>(
    py: Python<'py>,
    x: Series<'py>,
) -> PyResult<Bound<'py, numpy::PyArray2<f64>>> {
    let x = x.as_slice()?;
    let points: Vec<[f64; 2]> =
        quick(py, || longmem_est::periodogram(x))?.into_iter().map(Into::into).collect();
    Ok(numpy::PyArray2::from_owned_array(py, points.into()))
}

#[pyfunction]
pub(crate) fn acf<'py>(
    py: Python<'py>,
    x: Series<'py>,
    options: Options<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    let x = x.as_slice()?;
    let (lags, trend) =
        (options.get("lags")?.unwrap_or(40.min(x.len() / 4)), options.required("trend")?);
    to_python(py, &quick(py, || Autocorrelations::detrended(x, lags, trend))?)
}

#[pyfunction]
pub(crate) fn test(
    py: Python<'_>,
    name: &str,
    x: Series<'_>,
    options: Options<'_>,
) -> PyResult<Outcome> {
    let x = x.as_slice()?;
    let result = match name {
        "adf" => {
            let test = set!(Adf::new(), options: deterministic by choice, lags by lag_choice, max_lags by get);
            quick(py, || test.test(x))
        }
        "kpss" => {
            let test = set!(Kpss::new(), options: deterministic by choice, lags by get);
            quick(py, || test.test(x))
        }
        "lo" => {
            let test = set!(ModifiedRescaledRange::new(), options: lags by get);
            quick(py, || test.test(x))
        }
        "qu" => {
            let test = set!(Qu::new(), options: bandwidth by bandwidth, epsilon by get);
            long(py, || test.test(x))
        }
        _ => {
            let (lags, fitted) = (options.required("lags")?, options.required("fitted")?);
            quick(py, || Autocorrelations::new(x, lags)?.ljung_box(lags, fitted))
        }
    };
    Ok(Outcome::new(result?, TestResult::warnings))
}

#[pyfunction]
pub(crate) fn test_several(
    py: Python<'_>,
    name: &str,
    x: Matrix<'_>,
    options: Options<'_>,
) -> PyResult<Outcome> {
    let x = x.as_array();
    if name == "equal-d" {
        let test = set!(EqualD::new(), options: bandwidth by bandwidth, g_bandwidth by bandwidth, trend by get);
        return Ok(Outcome::new(long(py, || test.test(x))?, EqualDResult::warnings));
    }
    let settings = set!(CointegrationRank::new(), options: bandwidth by bandwidth, g_bandwidth by bandwidth, trend by get, threshold_power by get);
    Ok(Outcome::new(long(py, || settings.fit(x))?, RankFit::warnings))
}
