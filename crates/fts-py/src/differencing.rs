use crate::error::{InputError, OrRaise};
use crate::options::{Matrix, Options, Series};
use crate::outcome::Outcome;
use crate::work::{long, quick, sized};
use fracops::{FixedWindow, FracDiff};
use fts_core::maybe::Maybe;
use longmem_est::{Adf, SmallestD, SmallestDFit};
use numpy::{IntoPyArray, PyArray1, PyArray2};
use pyo3::prelude::*;
use pyo3::sync::MutexExt;
use pyo3::types::PyDict;
use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) type Array<'py> = Bound<'py, PyArray1<f64>>;

/// From these many values on, the filter shares a series, and a matrix, among threads.
const SHARED_FROM: usize = 1 << 18;
const COLUMNS_SHARED_FROM: usize = 20_000;

fn window(d: f64, options: &Options<'_>) -> PyResult<Option<Result<FixedWindow, fracops::Error>>> {
    Ok(match (options.get("width")?, options.get("threshold")?) {
        (Some(_), Some(_)) => {
            return Err(InputError::new_err("give `width` or `threshold`, not both"));
        }
        (width, threshold) => width
            .map(|width| FixedWindow::by_width(d, width))
            .or(threshold.map(|size| FixedWindow::by_threshold(d, size))),
    })
}

/// The code and the message of the warning that a fixed window gives `len` values after `history`.
#[pyfunction]
pub(crate) fn warm_up(
    d: f64,
    len: usize,
    history: usize,
    options: Options<'_>,
) -> PyResult<Option<(&'static str, String)>> {
    let warning = window(d, &options)?
        .transpose()
        .or_raise()?
        .and_then(|window| window.warning(len, history));
    Ok(warning.map(|warning| (warning.code(), warning.to_string())))
}

#[pyfunction]
pub(crate) fn diff<'py>(
    py: Python<'py>,
    x: Series<'py>,
    d: f64,
    options: Options<'py>,
) -> PyResult<Array<'py>> {
    let (x, inverse, history) =
        (x.as_slice()?, options.flag("inverse")?, options.get::<Series<'py>>("history")?);
    let history = history.as_ref().map(|history| history.as_slice()).transpose()?;
    let window = window(d, &options)?;
    let filter = FracDiff::new(d)
        .or_raise()?
        .maybe(options.get("mean")?, FracDiff::mean)
        .maybe(options.choice("method")?, FracDiff::method);
    if window.is_some() && filter != FracDiff::new(d).or_raise()? {
        return Err(InputError::new_err("a fixed window takes no `mean` or `method`"));
    }
    let filter = if options.flag("demean")? { filter.demean(x).or_raise()? } else { filter };
    let rows = x.len() + history.map_or(0, <[f64]>::len);
    let values =
        sized(py, rows >= SHARED_FROM, || match (window.transpose()?, inverse, history) {
            (None, false, None) => filter.apply(x),
            (None, true, None) => filter.invert(x),
            (None, false, Some(history)) => filter.apply_after(history, x),
            (None, true, Some(history)) => filter.invert_after(history, x),
            (Some(window), false, None) => window.apply(x),
            (Some(window), true, None) => window.invert(x),
            (Some(window), false, Some(history)) => window.apply_after(history, x),
            (Some(window), true, Some(history)) => window.invert_after(history, x),
        })?;
    Ok(values.into_pyarray(py))
}

#[pyfunction]
pub(crate) fn diff_columns<'py>(
    py: Python<'py>,
    x: Matrix<'py>,
    d: f64,
    inverse: bool,
) -> PyResult<Bound<'py, PyArray2<f64>>> {
    let (x, filter) = (x.as_array(), FracDiff::new(d).or_raise()?);
    let work = || if inverse { filter.invert_columns(x) } else { filter.apply_columns(x) };
    Ok(sized(py, x.len() >= COLUMNS_SHARED_FROM, work)?.into_pyarray(py))
}

#[pyfunction]
pub(crate) fn coefficients<'py>(py: Python<'py>, options: Options<'py>) -> PyResult<Array<'py>> {
    let (d, n) = (options.required("d")?, options.required("n")?);
    Ok(quick(py, || FracDiff::new(d)?.coefficients(n))?.into_pyarray(py))
}

#[pyfunction]
pub(crate) fn smallest_d(py: Python<'_>, x: Series<'_>, options: Options<'_>) -> PyResult<Outcome> {
    let (x, adf) = (x.as_slice()?, Adf::new().maybe(options.get("max_lags")?, Adf::max_lags));
    let settings = SmallestD::new()
        .adf(adf)
        .maybe(options.get("level")?, SmallestD::level)
        .maybe_pair(options.range("d_range")?, SmallestD::d_range);
    Ok(Outcome::new(long(py, || settings.fit(x))?, SmallestDFit::warnings))
}

/// A fractional difference, or its inverse, of values that arrive one by one.
///
/// The work for each value is constant. It stays exact for `horizon` values, and then raises.
/// Threads that share one take turns.
///
/// >>> stream = Stream(0.5)
/// >>> [round(stream.push(value), 12) for value in (1, 2, 3)]
/// [1.0, 1.5, 1.875]
#[pyclass(frozen, module = "fracts")]
pub(crate) struct Stream(Mutex<fracops::Stream>, Settings);

/// The order, whether it is the inverse, the mean and the horizon.
type Settings = (f64, bool, f64, u64);

impl Stream {
    fn lock(&self, py: Python<'_>) -> MutexGuard<'_, fracops::Stream> {
        self.0.lock_py_attached(py).unwrap_or_else(PoisonError::into_inner)
    }
}

#[pymethods]
impl Stream {
    #[new]
    #[pyo3(signature = (d, *, inverse = false, mean = 0.0, horizon = 1_000_000_000))]
    fn new(d: f64, inverse: bool, mean: f64, horizon: u64) -> PyResult<Self> {
        let filter = FracDiff::new(d).or_raise()?.mean(mean);
        if inverse { filter.inverse_stream(horizon) } else { filter.stream(horizon) }
            .or_raise()
            .map(|stream| Self(Mutex::new(stream), (d, inverse, mean, horizon)))
    }

    fn __getnewargs_ex__<'py>(&self, py: Python<'py>) -> PyResult<((f64,), Bound<'py, PyDict>)> {
        let ((d, inverse, mean, horizon), keywords) = (self.1, PyDict::new(py));
        keywords.set_item("inverse", inverse)?;
        keywords.set_item("mean", mean)?;
        keywords.set_item("horizon", horizon)?;
        Ok(((d,), keywords))
    }

    fn __getstate__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (stream, state) = (self.lock(py).clone(), PyDict::new(py));
        state.set_item("version", py.import("fracts._records")?.getattr("PICKLE_VERSION")?)?;
        state.set_item("position", stream.position())?;
        state.set_item("sums", stream.stored())?;
        Ok(state)
    }

    fn __setstate__(&self, py: Python<'_>, state: &Bound<'_, PyAny>) -> PyResult<()> {
        let state: Options<'_> =
            py.import("fracts._records")?.call_method1("checked_state", (state,))?.extract()?;
        let (position, sums) = (state.required("position")?, state.required::<Vec<f64>>("sums")?);
        self.lock(py).resume(position, &sums).or_raise()
    }

    /// Filters the next value.
    fn push(&self, py: Python<'_>, value: f64) -> PyResult<f64> {
        self.lock(py).push(value).or_raise()
    }

    /// What `push` would give for a value that adds nothing (0, or the mean), without taking it.
    fn peek(&self, py: Python<'_>) -> PyResult<f64> {
        self.lock(py).peek().or_raise()
    }

    /// Filters the next values.
    fn extend<'py>(&self, py: Python<'py>, values: &Bound<'py, PyAny>) -> PyResult<Array<'py>> {
        let values: Series<'py> =
            py.import("fracts._data")?.call_method1("series", (values, "values"))?.extract()?;
        let values = values.as_slice()?;
        let extend = || self.0.lock().unwrap_or_else(PoisonError::into_inner).extend(values);
        Ok(quick(py, extend)?.into_pyarray(py))
    }

    /// How many values have been filtered.
    #[getter]
    fn position(&self, py: Python<'_>) -> u64 {
        self.lock(py).position()
    }

    /// How many more can be.
    #[getter]
    fn remaining(&self, py: Python<'_>) -> u64 {
        self.lock(py).remaining()
    }
}
