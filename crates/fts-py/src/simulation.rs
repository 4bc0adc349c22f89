use crate::differencing::Array;
use crate::error::{Failure, InputError, OrRaise};
use crate::options::{Matrix, Options};
use crate::outcome::Outcome;
use crate::work::{long, quick};
use fbm_sim::{Arfima, Fbm, Fgn, Functional, MonteCarlo, Plan, Shocks};
use fts_core::maybe::Maybe;
use ndarray::{Array1, Array2, Axis};
use numpy::{IntoPyArray, PyArray2, ToPyArray};
use pyo3::prelude::*;
use std::cell::RefCell;

pub(crate) type Paths<'py> = Bound<'py, PyArray2<f64>>;

/// A plan for a path this short is kept, so that a loop of single draws sets up once.
const LONGEST_KEPT: usize = 1 << 21;

#[derive(PartialEq)]
enum Process {
    Fgn(Fgn),
    Fbm(Fbm),
    Arfima(Arfima),
}

impl Process {
    fn plan(&self, n: usize) -> Result<Plan, fbm_sim::Error> {
        match self {
            Self::Fgn(process) => process.plan(n),
            Self::Fbm(process) => process.plan(n),
            Self::Arfima(process) => process.plan(n),
        }
    }

    fn plan_given(self, n: usize) -> Result<Plan, fbm_sim::Error> {
        match self {
            Self::Fgn(process) => process.plan_given(n),
            Self::Fbm(process) => process.plan_given(n),
            Self::Arfima(process) => process.shocks(Shocks::Given).plan(n),
        }
    }

    fn one_path(self, n: usize, monte_carlo: &MonteCarlo) -> Result<Vec<f64>, fbm_sim::Error> {
        thread_local!(static LAST: RefCell<Option<(Process, usize, Plan)>> = const { RefCell::new(None) });
        let kept = LAST.take().filter(|(process, len, _)| *process == self && *len == n);
        let mut plan = kept.map_or_else(|| self.plan(n), |(.., plan)| Ok(plan))?;
        let path = plan.sample(&mut fbm_sim::stream(monte_carlo.seed(), monte_carlo.first()));
        LAST.set(Some((self, n, plan)));
        path
    }
}

pub(crate) fn draw<'py, E: Failure>(
    py: Python<'py>,
    options: &Options<'py>,
    paths: impl FnOnce(usize, &MonteCarlo) -> Result<Array2<f64>, E> + Send,
) -> PyResult<Paths<'py>> {
    let (n, monte_carlo) = (options.required("n")?, options.replications()?);
    Ok(long(py, || paths(n, &monte_carlo))?.into_pyarray(py))
}

fn fcvar_model(options: &Options<'_>) -> PyResult<fcvar::Model> {
    let matrix =
        |name: &str| Ok::<_, PyErr>(options.required::<Matrix<'_>>(name)?.as_array().to_owned());
    let gamma: Vec<Array2<f64>> = options
        .required::<Vec<Matrix<'_>>>("gamma")?
        .iter()
        .map(|gamma| gamma.as_array().to_owned())
        .collect();
    let model = fcvar::Model::new(options.required("d")?, options.required("b")?, matrix("omega")?)
        .or_raise()?;
    let model = model
        .with_relations(matrix("alpha")?, matrix("beta")?)
        .and_then(|model| model.with_gamma(&gamma));
    model.maybe(options.get::<Vec<f64>>("mu")?, |model, mu| model?.with_mu(&mu)).or_raise()
}

#[pyfunction]
pub(crate) fn simulate<'py>(
    py: Python<'py>,
    name: &str,
    options: Options<'py>,
) -> PyResult<Paths<'py>> {
    let (n, process_type) = (options.required("n")?, options.choice("type")?.unwrap_or_default());
    let process = match name {
        "fgn" => {
            let step = options.get("span")?.map_or(1.0, |span: f64| span / usize::max(n, 1) as f64);
            Process::Fgn(
                Fgn::new(options.required("hurst")?)
                    .or_raise()?
                    .step(step)
                    .maybe(options.get("sigma")?, Fgn::sigma)
                    .maybe(options.choice("method")?, Fgn::method),
            )
        }
        "fbm" => Process::Fbm(
            Fbm::new(options.required("hurst")?)
                .or_raise()?
                .process_type(process_type)
                .maybe(options.get("span")?, Fbm::span)
                .maybe(options.get("sigma")?, Fbm::sigma)
                .maybe(options.choice("method")?, Fbm::method),
        ),
        "arfima" => {
            let (ar, ma): (Vec<f64>, Vec<f64>) = (options.required("ar")?, options.required("ma")?);
            let shocks = options.get("df")?.map_or(Shocks::Gaussian, Shocks::StudentT);
            let process = Arfima::new(options.required("d")?)
                .or_raise()?
                .ar(&ar)
                .ma(&ma)
                .shocks(shocks)
                .process_type(process_type);
            Process::Arfima(
                process
                    .maybe(options.get("mean")?, Arfima::mean)
                    .maybe(options.get("sigma")?, Arfima::sigma)
                    .maybe(options.choice("method")?, Arfima::method),
            )
        }
        "fou" => {
            let process = fou::Process::new(options.required("hurst")?, options.required("alpha")?)
                .or_raise()?;
            let process = process
                .maybe(options.get("span")?, fou::Process::span)
                .maybe(options.get("sigma")?, fou::Process::sigma)
                .maybe(options.get("level")?, fou::Process::level)
                .maybe(options.choice("start")?, fou::Process::start);
            return draw(py, &options, |n, monte_carlo| process.plan(n)?.paths(monte_carlo));
        }
        _ => {
            let model = fcvar_model(&options)?;
            return draw(py, &options, |n, monte_carlo| model.paths(n, monte_carlo));
        }
    };
    if let Some(shocks) = options.matrix("shocks")? {
        return draw(py, &options, |n, monte_carlo| {
            process.plan_given(n)?.paths_given(shocks.view(), monte_carlo)
        });
    }
    let monte_carlo = options.replications()?;
    if monte_carlo.replications() == 1
        && n <= LONGEST_KEPT
        && options.choice::<fbm_sim::Method>("method")?.is_none()
    {
        let path = quick(py, || process.one_path(n, &monte_carlo))?;
        return Ok(Array1::from(path).insert_axis(Axis(1)).into_pyarray(py));
    }
    draw(py, &options, |n, monte_carlo| process.plan(n)?.paths(monte_carlo))
}

/// The quantiles, and the simulated values.
#[pyfunction]
pub(crate) fn critical_values<'py>(
    py: Python<'py>,
    statistic: &str,
    options: Options<'py>,
) -> PyResult<(Outcome, Array<'py>)> {
    let (d, correlation) = (options.required("d")?, options.get("correlation")?);
    let functional = match (statistic.replace('_', "-").as_str(), options.get("d2")?, correlation) {
        ("dickey-fuller", None, None) => Functional::dickey_fuller(d),
        ("dickey-fuller-t", None, None) => Functional::dickey_fuller_t(d),
        ("stochastic-integral", Some(d2), _) => {
            Functional::stochastic_integral(d, d2, correlation.unwrap_or(0.0))
        }
        ("cointegrating-t", Some(d2), _) => {
            Functional::cointegrating_t(d, d2, correlation.unwrap_or(0.0))
        }
        _ => {
            return Err(InputError::new_err(
                "`statistic` must be dickey-fuller or dickey-fuller-t, or with `d2` stochastic-integral or cointegrating-t",
            ));
        }
    };
    let functional = functional
        .intercept(options.flag("intercept")?)
        .process_type(options.choice("type")?.unwrap_or_default());
    let (n, monte_carlo) = (options.required("n")?, options.replications()?);
    let values = long(py, || functional.critical_values(n, &monte_carlo))?;
    let draws = values.distribution().values().to_pyarray(py);
    Ok((Outcome::gathered(values), draws))
}
