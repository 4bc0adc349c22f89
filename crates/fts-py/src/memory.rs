use crate::error::OrRaise;
use crate::options::{Matrix, Options, Series};
use crate::outcome::{Outcome, to_python};
use crate::work::{long, quick};
use fts_core::maybe::Maybe;
use longmem_est::{
    Adf, Autocorrelations, Bandwidth, CointegrationRank, EqualD, EqualDResult, Kpss, LagChoice,
    Memory, MemoryFit, ModifiedRescaledRange, Qu, RankFit, Rolling, TestResult,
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
    let work = || settings.fit(x);
    let fit = if settings.is_slow() { long(py, work) } else { quick(py, work) };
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

/// For each window: its last row, its `d` and standard error, and the code and message of its
/// error or first warning.
type Estimate = (usize, Option<f64>, Option<f64>, Option<(&'static str, String)>);

#[pyfunction]
pub(crate) fn rolling(
    py: Python<'_>,
    x: Series<'_>,
    options: Options<'_>,
) -> PyResult<Vec<Estimate>> {
    let (x, settings) = (x.as_slice()?, settings(&options)?);
    let rolling =
        Rolling::new(options.required("window")?).maybe(options.get("step")?, Rolling::step);
    let windows = long(py, || rolling.apply(x, |x| settings.fit(x)))?;
    let estimate = |window: &longmem_est::Window<MemoryFit>| match window.result() {
        Ok(fit) => (
            window.rows().end - 1,
            Some(fit.d()),
            Some(fit.se()),
            fit.warnings().first().map(|warning| (warning.code(), warning.to_string())),
        ),
        Err(error) => (window.rows().end - 1, None, None, Some(("no-estimate", error.to_string()))),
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
    let (lags, trend) = (
        options.get("lags")?.unwrap_or(Autocorrelations::default_lags(x.len())),
        options.required("trend")?,
    );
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
            let test = Adf::new()
                .maybe(options.choice("deterministic")?, Adf::deterministic)
                .maybe(options.choice::<LagChoice>("lags")?, Adf::lags)
                .maybe(options.get("max_lags")?, Adf::max_lags);
            quick(py, || test.test(x))
        }
        "kpss" => {
            let test = Kpss::new()
                .maybe(options.choice("deterministic")?, Kpss::deterministic)
                .maybe(options.get("lags")?, Kpss::lags);
            quick(py, || test.test(x))
        }
        "lo" => {
            let test = ModifiedRescaledRange::new()
                .maybe(options.get("lags")?, ModifiedRescaledRange::lags);
            quick(py, || test.test(x))
        }
        "qu" => {
            let test = Qu::new()
                .maybe(options.choice::<Bandwidth>("bandwidth")?, Qu::bandwidth)
                .maybe(options.get("epsilon")?, Qu::epsilon);
            long(py, || test.test(x))
        }
        _ => {
            let (lags, fitted) = (
                options.get("lags")?.unwrap_or(Autocorrelations::LJUNG_BOX_LAGS),
                options.required("fitted")?,
            );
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
        let test = EqualD::new()
            .maybe(options.choice::<Bandwidth>("bandwidth")?, EqualD::bandwidth)
            .maybe(options.choice::<Bandwidth>("g_bandwidth")?, EqualD::g_bandwidth)
            .maybe(options.get("trend")?, EqualD::trend);
        return Ok(Outcome::new(long(py, || test.test(x))?, EqualDResult::warnings));
    }
    let settings = CointegrationRank::new()
        .maybe(options.choice::<Bandwidth>("bandwidth")?, CointegrationRank::bandwidth)
        .maybe(options.choice::<Bandwidth>("g_bandwidth")?, CointegrationRank::g_bandwidth)
        .maybe(options.get("trend")?, CointegrationRank::trend)
        .maybe(options.get("threshold_power")?, CointegrationRank::threshold_power);
    Ok(Outcome::new(long(py, || settings.fit(x))?, RankFit::warnings))
}
