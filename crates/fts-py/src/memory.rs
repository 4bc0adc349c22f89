//! The estimators of memory.

use crate::differencing::Array;
use crate::error::OrRaise;
use crate::options::{Matrix, Options, Series};
use crate::outcome::{Outcome, to_python};
use crate::work::{long, quick};
use fts_core::maybe::Maybe;
use longmem_est::{Dcca, Memory, MemoryFit, Multifractal, MultifractalFit, Rolling, Window};
use numpy::{IntoPyArray, PyArray2};
use pyo3::prelude::*;
use std::borrow::Cow;

/// The series to analyse, and how.
fn prepare<'a>(x: &'a Series<'_>, options: &Options<'_>) -> PyResult<(Cow<'a, [f64]>, Memory)> {
    let mut settings = Memory::new(options.choice("method")?.unwrap_or_default());
    (settings.bandwidth, settings.trend) = (options.choice("bandwidth")?, options.get("trend")?);
    (settings.trim, settings.taper) = (options.get("trim")?, options.choice("taper")?);
    (settings.mean, settings.d_range) = (options.choice("mean")?, options.range("d_range")?);
    (settings.kind, settings.order) = (options.choice("kind")?, options.get("order")?);
    settings.monte_carlo = options.monte_carlo()?;
    (settings.scales, settings.terms) = (options.get("scales")?, options.get("terms")?);
    settings.interval = options.choice("interval")?;
    settings.check().or_raise()?;
    let adjusted;
    (adjusted, settings.season) = options.adjusted(x.as_slice()?)?;
    Ok((adjusted, settings))
}

#[pyfunction]
pub(crate) fn memory(py: Python<'_>, x: Series<'_>, options: Options<'_>) -> PyResult<Outcome> {
    let (x, settings) = prepare(&x, &options)?;
    let work = || settings.fit(&x);
    let fit = if settings.is_slow() { long(py, work) } else { quick(py, work) };
    Ok(Outcome::new(fit?, MemoryFit::warnings))
}

/// The series for a fit to keep, which its owner may later overwrite.
#[pyfunction]
pub(crate) fn copy_of<'py>(py: Python<'py>, x: Series<'py>) -> PyResult<Array<'py>> {
    let x = x.as_slice()?;
    fts_core::check::room("x", x.len()).or_raise()?;
    Ok(x.to_vec().into_pyarray(py))
}

#[pyfunction]
pub(crate) fn across_bandwidths<'py>(
    py: Python<'py>,
    x: Series<'py>,
    options: Options<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    let (x, settings) = prepare(&x, &options)?;
    to_python(py, &long(py, || settings.across_bandwidths(&x))?)
}

/// Each window's last row; a matrix of `d`, its standard error and its interval; and the code and
/// the message of each warning.
type Windows<'py> = (Vec<usize>, Bound<'py, PyArray2<f64>>, Vec<(&'static str, String)>);

#[pyfunction]
pub(crate) fn rolling<'py>(
    py: Python<'py>,
    x: Series<'py>,
    options: Options<'py>,
) -> PyResult<Windows<'py>> {
    let (x, settings) = prepare(&x, &options)?;
    let rolling =
        Rolling::new(options.required("window")?).maybe(options.get("step")?, Rolling::step);
    let windows = long(py, || rolling.apply(&x, |x| settings.fit(x)))?;
    let row = |fit: &MemoryFit| [fit.d(), fit.se(), fit.interval().lower(), fit.interval().upper()];
    let rows =
        Vec::from_iter(windows.iter().map(|window| window.result().map_or([f64::NAN; 4], row)));
    let ends = windows.iter().map(|window| window.rows().end - 1).collect();
    Ok((ends, ndarray::Array2::from(rows).into_pyarray(py), Window::sum_up(&windows)))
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
pub(crate) fn multifractal(
    py: Python<'_>,
    x: Series<'_>,
    options: Options<'_>,
) -> PyResult<Outcome> {
    let (x, season) = options.adjusted(x.as_slice()?)?;
    let settings = Multifractal::new(options.choice("kind")?.unwrap_or_default())
        .maybe(options.get::<Vec<f64>>("q")?.as_deref(), Multifractal::q)
        .maybe(options.get::<Vec<usize>>("scales")?.as_deref(), Multifractal::scales)
        .maybe(options.get("order")?, Multifractal::order)
        .maybe(season, Multifractal::season);
    let fit = match options.monte_carlo()? {
        Some(study) => long(py, || settings.surrogates(study).fit(&x)),
        None => quick(py, || settings.fit(&x)),
    };
    Ok(Outcome::new(fit?, MultifractalFit::warnings))
}

#[pyfunction]
pub(crate) fn dcca(py: Python<'_>, pair: Matrix<'_>, options: Options<'_>) -> PyResult<Outcome> {
    let (pair, season) = options.adjusted_matrix(&pair)?;
    let settings = Dcca::new(options.choice("kind")?.unwrap_or_default())
        .maybe(options.get::<Vec<usize>>("scales")?.as_deref(), Dcca::scales)
        .maybe(options.get("order")?, Dcca::order)
        .maybe(season, Dcca::season);
    let [x, y] = [0, 1].map(|at| pair.column(at).to_vec());
    quick(py, || settings.fit(&x, &y)).map(Outcome::gathered)
}
