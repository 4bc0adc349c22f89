use crate::error::OrRaise;
use crate::options::{Matrix, Options, Series};
use crate::outcome::{Outcome, from_keys, to_python};
use crate::simulation::{Paths, draw};
use crate::work::{long, quick};
use fcvar::{
    Bootstrap, Complex64, Fcvar, FcvarFit, Johansen, JohansenSettings, LagTable, LikelihoodRatio,
    StoredFcvar, WhiteNoise,
};
use fts_core::maybe::Maybe;
use fts_core::serialize::rows;
use fts_range::RangeStudy;
use numpy::{IntoPyArray, PyArray3};
use pyo3::prelude::*;

fn settings(options: &Options<'_>) -> PyResult<Fcvar> {
    let settings = options.count_or_auto("rank", Fcvar::new(), Fcvar::rank, Fcvar::auto_rank)?;
    let settings = options
        .count_or_auto("lags", settings, Fcvar::lags, Fcvar::auto_lags)?
        .maybe(options.get("initial")?, Fcvar::initial)
        .maybe(options.choice("deterministic")?, Fcvar::deterministic)
        .maybe(options.get("fix_d")?, Fcvar::fix_d)
        .maybe(options.get("fix_b")?, Fcvar::fix_b)
        .maybe(options.get("allow_b_above_d")?, Fcvar::allow_b_above_d)
        .maybe(options.choice("selection")?, Fcvar::selection)
        .maybe(options.matrix("restrict_alpha")?, Fcvar::restrict_alpha)
        .maybe_pair(options.range("d_range")?, Fcvar::d_range)
        .maybe_pair(options.range("b_range")?, Fcvar::b_range);
    let settings = if options.flag("equal_db")? { settings.equal_db() } else { settings };
    let on_orders = |settings: Fcvar, name: &str, impose: fn(Fcvar, [f64; 2], f64) -> Fcvar| {
        // The first release stored one pair, and not a list of them.
        let rows: Vec<([f64; 2], f64)> = match options.get(name) {
            Ok(Some(one)) => vec![one],
            _ => options.get(name)?.unwrap_or_default(),
        };
        PyResult::Ok(
            rows.into_iter()
                .fold(settings, |settings, (weights, value)| impose(settings, weights, value)),
        )
    };
    let settings = on_orders(settings, "restrict_db", Fcvar::restrict_db)?;
    let settings = on_orders(settings, "bound_db", Fcvar::bound_db)?
        .maybe(options.matrix("beta")?, Fcvar::known_beta)
        .maybe_pair(
            options.get("restrict_beta")?,
            |settings, matrix: Matrix<'_>, values: Vec<f64>| {
                settings.restrict_beta(matrix.as_array().to_owned(), &values)
            },
        );
    let zeros: Vec<[usize; 3]> = options.get("zero_gamma")?.unwrap_or_default();
    Ok(zeros
        .into_iter()
        .fold(settings, |settings, [lag, row, column]| settings.zero_gamma(lag, row, column)))
}

#[pyfunction]
pub(crate) fn fcvar_fit(py: Python<'_>, x: Matrix<'_>, options: Options<'_>) -> PyResult<Outcome> {
    let (x, settings) = (x.as_array(), settings(&options)?);
    Ok(Outcome::new(long(py, || settings.fit(x))?, FcvarFit::warnings))
}

/// A fit from the JSON of its `keys`, and the `root` of its covariance.
#[pyfunction]
pub(crate) fn fcvar_restore(
    x: Matrix<'_>,
    options: Options<'_>,
    keys: &str,
    root: Matrix<'_>,
) -> PyResult<Outcome> {
    let stored = from_keys::<StoredFcvar>(keys)?;
    let fit = stored.restore(&settings(&options)?, x.as_array(), root.as_array());
    Ok(Outcome::new(fit.or_raise()?, |_| &[]))
}

#[pyfunction]
pub(crate) fn fcvar_covariance_root<'py>(py: Python<'py>, fit: &Outcome) -> PyResult<Paths<'py>> {
    Ok(StoredFcvar::root(fit.inner()?).to_owned().into_pyarray(py))
}

#[pyfunction]
pub(crate) fn fcvar_table(
    py: Python<'_>,
    name: &str,
    x: Matrix<'_>,
    options: Options<'_>,
) -> PyResult<Outcome> {
    let (x, settings) = (x.as_array(), settings(&options)?);
    let (monte_carlo, has_lags) =
        (options.monte_carlo()?, !matches!(options.get::<usize>("lags"), Ok(None)));
    long(py, || match (name, monte_carlo) {
        ("rank", None) => settings.rank_tests(x).map(Outcome::gathered),
        ("rank", Some(monte_carlo)) => {
            settings.rank_tests(x)?.with_bootstrap(&monte_carlo).map(Outcome::gathered)
        }
        _ => settings
            .maybe((!has_lags).then_some(LagTable::DEFAULT_LAGS), Fcvar::lags)
            .lag_table(x)
            .map(Outcome::gathered),
    })
}

#[pyfunction]
pub(crate) fn johansen(py: Python<'_>, x: Matrix<'_>, options: Options<'_>) -> PyResult<Outcome> {
    let (x, settings) =
        (x.as_array(), JohansenSettings::new().small_sample(options.flag("small_sample")?));
    let settings = settings
        .maybe(options.get("lags")?, JohansenSettings::lags)
        .maybe(options.choice("deterministic")?, JohansenSettings::deterministic)
        .maybe(options.get("season")?, JohansenSettings::season);
    Ok(Outcome::new(quick(py, || settings.test(x))?, Johansen::warnings))
}

#[pyfunction]
pub(crate) fn fcvar_surface<'py>(
    py: Python<'py>,
    x: Matrix<'py>,
    options: Options<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    let (x, settings) = (x.as_array(), settings(&options)?);
    to_python(py, &long(py, || settings.surface(x))?)
}

#[pyfunction]
pub(crate) fn fcvar_bootstrap_rank(
    py: Python<'_>,
    x: Matrix<'_>,
    options: Options<'_>,
) -> PyResult<Outcome> {
    let (x, settings, monte_carlo) = (x.as_array(), settings(&options)?, options.replications()?);
    let against = options.get("against")?.unwrap_or(x.ncols());
    Ok(Outcome::new(
        long(py, || Bootstrap::rank_against(&settings, against, x, &monte_carlo))?,
        Bootstrap::warnings,
    ))
}

/// The likelihood-ratio test, or its bootstrap if there are replications.
#[pyfunction]
pub(crate) fn fcvar_compare(
    py: Python<'_>,
    restricted: &Outcome,
    unrestricted: &Outcome,
    options: Options<'_>,
) -> PyResult<Outcome> {
    let (restricted, unrestricted) = (restricted.inner()?, unrestricted.inner()?);
    Ok(match options.monte_carlo()? {
        Some(monte_carlo) => Outcome::new(
            long(py, || Bootstrap::restriction(restricted, unrestricted, &monte_carlo))?,
            Bootstrap::warnings,
        ),
        None => Outcome::new(
            LikelihoodRatio::new(restricted, unrestricted).or_raise()?,
            LikelihoodRatio::warnings,
        ),
    })
}

#[pyfunction]
pub(crate) fn bootstrap_from_draws(
    statistic: f64,
    draws: Vec<f64>,
    failures: usize,
    seed: u64,
) -> PyResult<Outcome> {
    Ok(Outcome::new(
        Bootstrap::from_draws(statistic, draws, failures, seed).or_raise()?,
        Bootstrap::warnings,
    ))
}

#[pyfunction]
pub(crate) fn fcvar_forecast<'py>(
    py: Python<'py>,
    fit: &Outcome,
    options: Options<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    let (fit, horizon) = (fit.inner::<FcvarFit>()?, options.required("horizon")?);
    let forecast = quick(py, || fit.forecast(horizon))?;
    // The parts pass through JSON and through lists.
    fts_core::check::room("horizon", 80 * forecast.mean().len()).or_raise()?;
    let intervals = forecast.intervals(options.required("confidence")?).or_raise()?;
    to_python(py, &(rows(forecast.mean()), rows(forecast.se().view()), rows(intervals.view())))
}

/// The `last` rows of the series that were fitted.
#[pyfunction]
pub(crate) fn fcvar_data<'py>(py: Python<'py>, fit: &Outcome, last: usize) -> PyResult<Paths<'py>> {
    let x = fit.inner::<FcvarFit>()?.data();
    Ok(x.slice(ndarray::s![x.nrows().saturating_sub(last).., ..]).to_owned().into_pyarray(py))
}

#[pyfunction]
pub(crate) fn fcvar_residuals<'py>(py: Python<'py>, fit: &Outcome) -> PyResult<Paths<'py>> {
    let fit = fit.inner::<FcvarFit>()?;
    Ok(quick(py, || fit.residuals())?.into_pyarray(py))
}

#[pyfunction]
pub(crate) fn fcvar_covariance<'py>(py: Python<'py>, fit: &Outcome) -> PyResult<Paths<'py>> {
    let fit = fit.inner::<FcvarFit>()?;
    Ok(py.detach(|| fit.covariance()).mapv(|entry| entry.unwrap_or(f64::NAN)).into_pyarray(py))
}

#[pyfunction]
pub(crate) fn fcvar_white_noise(
    py: Python<'_>,
    fit: &Outcome,
    options: Options<'_>,
) -> PyResult<Outcome> {
    let (fit, lags) =
        (fit.inner::<FcvarFit>()?, options.get("lags")?.unwrap_or(WhiteNoise::DEFAULT_LAGS));
    quick(py, || fit.white_noise(lags)).map(Outcome::gathered)
}

#[pyfunction]
pub(crate) fn fcvar_impulse_responses<'py>(
    py: Python<'py>,
    fit: &Outcome,
    options: Options<'py>,
) -> PyResult<Bound<'py, PyArray3<f64>>> {
    let (model, horizon) = (fit.inner::<FcvarFit>()?.model(), options.required("horizon")?);
    let respond = if options.flag("orthogonal")? {
        fcvar::Model::orthogonal_impulse_responses
    } else {
        fcvar::Model::impulse_responses
    };
    Ok(quick(py, || respond(model, horizon))?.into_pyarray(py))
}

#[pyfunction]
pub(crate) fn fcvar_root_boundary(fit: &Outcome) -> PyResult<Vec<(f64, f64)>> {
    Ok(fit
        .inner::<FcvarFit>()?
        .roots()
        .boundary()
        .into_iter()
        .map(|Complex64 { re, im }| (re, im))
        .collect())
}

#[pyfunction]
pub(crate) fn fcvar_simulate<'py>(
    py: Python<'py>,
    fit: &Outcome,
    options: Options<'py>,
) -> PyResult<Paths<'py>> {
    let (fit, is_onward) = (fit.inner::<FcvarFit>()?, options.flag("onward")?);
    draw(py, &options, |n, monte_carlo| match is_onward {
        true => fit.simulate(n, &mut fcvar::stream(monte_carlo.seed(), 0)),
        false => fit.model().paths(n, monte_carlo),
    })
}

#[pyfunction]
pub(crate) fn high_low(
    py: Python<'_>,
    high: Series<'_>,
    low: Series<'_>,
    options: Options<'_>,
) -> PyResult<Outcome> {
    let (high, low) = (high.as_slice()?, low.as_slice()?);
    let study = options
        .count_or_auto("lags", RangeStudy::new(), RangeStudy::lags, RangeStudy::auto_lags)?
        .maybe(options.get("initial")?, RangeStudy::initial)
        .maybe(options.choice("deterministic")?, RangeStudy::deterministic)
        .maybe(options.get("horizon")?, RangeStudy::horizon);
    long(py, || study.fit(high, low).map(Outcome::gathered))
}
