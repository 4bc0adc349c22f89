//! The tests, and the autocorrelations.

use crate::options::{Matrix, Options, Series};
use crate::outcome::{Outcome, to_python};
use crate::work::{long, quick};
use fts_core::maybe::Maybe;
use longmem_est::{
    Adf, Autocorrelations, Bandwidth, CointegrationRank, EqualD, Kpss, LagChoice, MeanTest,
    ModifiedRescaledRange, OrderTest, Persistence, Qu, TestResult, VarianceRatio,
};
use pyo3::prelude::*;

#[pyfunction]
pub(crate) fn acf<'py>(
    py: Python<'py>,
    x: Series<'py>,
    options: Options<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    let (x, season) = options.adjusted(x.as_slice()?)?;
    let x = &*x;
    let (lags, trend) = (
        options.get("lags")?.unwrap_or(Autocorrelations::default_lags(x.len())),
        options.required("trend")?,
    );
    to_python(py, &quick(py, || Autocorrelations::adjusted(x, lags, trend, season))?)
}

#[pyfunction]
pub(crate) fn test(
    py: Python<'_>,
    name: &str,
    x: Series<'_>,
    options: Options<'_>,
) -> PyResult<Outcome> {
    let (x, season) = options.adjusted(x.as_slice()?)?;
    let x = &*x;
    let result = match name {
        "adf" => {
            let test = Adf::new()
                .maybe(season, Adf::season)
                .maybe(options.choice("deterministic")?, Adf::deterministic)
                .maybe(options.choice::<LagChoice>("lags")?, Adf::lags)
                .maybe(options.get("max_lags")?, Adf::max_lags);
            quick(py, || test.test(x))
        }
        "kpss" => {
            let test = Kpss::new()
                .maybe(season, Kpss::season)
                .maybe(options.choice("deterministic")?, Kpss::deterministic)
                .maybe(options.get("lags")?, Kpss::lags);
            quick(py, || test.test(x))
        }
        "lo" => {
            let test = ModifiedRescaledRange::new()
                .maybe(season, ModifiedRescaledRange::season)
                .maybe(options.get("lags")?, ModifiedRescaledRange::lags);
            quick(py, || test.test(x))
        }
        "qu" => {
            let test = Qu::new()
                .maybe(season, Qu::season)
                .maybe(options.choice::<Bandwidth>("bandwidth")?, Qu::bandwidth)
                .maybe(options.get("epsilon")?, Qu::epsilon);
            long(py, || test.test(x))
        }
        "mean" => {
            let test = MeanTest::new()
                .trend(options.flag("trend")?)
                .maybe(options.get("null")?, MeanTest::null)
                .maybe(options.choice::<Bandwidth>("bandwidth")?, MeanTest::bandwidth)
                .maybe(season, MeanTest::season);
            let rows: Option<Vec<usize>> = options.get("rows")?;
            return quick(py, || rows.map_or_else(|| test.test(x), |rows| test.test_at(x, &rows)))
                .map(Outcome::gathered);
        }
        "order" => {
            let test = OrderTest::new(options.required("d")?)
                .maybe(options.get("terms")?, OrderTest::terms)
                .maybe(options.choice("alternative")?, OrderTest::alternative)
                .maybe(options.choice::<Bandwidth>("bandwidth")?, OrderTest::bandwidth)
                .maybe(season, OrderTest::season);
            return quick(py, || test.test(x)).map(Outcome::gathered);
        }
        "persistence" => {
            let test = Persistence::new()
                .maybe(options.choice::<Bandwidth>("bandwidth")?, Persistence::bandwidth)
                .maybe(season, Persistence::season);
            return quick(py, || test.test(x)).map(Outcome::gathered);
        }
        _ => {
            let (lags, fitted) = (
                options.get("lags")?.unwrap_or(Autocorrelations::LJUNG_BOX_LAGS),
                options.required("fitted")?,
            );
            quick(py, || Autocorrelations::adjusted(x, lags, 0, season)?.ljung_box(lags, fitted))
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
    let (x, season) = options.adjusted_matrix(&x)?;
    let x = x.view();
    if name == "variance-ratio" {
        let test = VarianceRatio::new()
            .maybe(options.choice("deterministic")?, VarianceRatio::deterministic)
            .maybe(options.get("d")?, VarianceRatio::d)
            .maybe(options.choice::<Bandwidth>("bandwidth")?, VarianceRatio::bandwidth)
            .maybe(options.monte_carlo()?, VarianceRatio::monte_carlo)
            .maybe(season, VarianceRatio::season);
        return long(py, || test.test(x)).map(Outcome::gathered);
    }
    if name == "equal-d" {
        let test = EqualD::new()
            .maybe(season, EqualD::season)
            .maybe(options.choice::<Bandwidth>("bandwidth")?, EqualD::bandwidth)
            .maybe(options.choice::<Bandwidth>("g_bandwidth")?, EqualD::g_bandwidth)
            .maybe(options.get("trend")?, EqualD::trend);
        return long(py, || test.test(x)).map(Outcome::gathered);
    }
    let settings = CointegrationRank::new()
        .maybe(season, CointegrationRank::season)
        .maybe(options.choice::<Bandwidth>("bandwidth")?, CointegrationRank::bandwidth)
        .maybe(options.choice::<Bandwidth>("g_bandwidth")?, CointegrationRank::g_bandwidth)
        .maybe(options.get("trend")?, CointegrationRank::trend)
        .maybe(options.get("threshold_power")?, CointegrationRank::threshold_power);
    long(py, || settings.fit(x)).map(Outcome::gathered)
}
