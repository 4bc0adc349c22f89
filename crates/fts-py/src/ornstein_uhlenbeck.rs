use crate::differencing::Array;
use crate::options::{Options, Series};
use crate::outcome::{Outcome, to_python};
use crate::work::{long, quick};
use fou::{Distribution, Error, Fou, FouFit, Interrupt, UnitRootTest};
use fts_core::maybe::Maybe;
use numpy::IntoPyArray;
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
