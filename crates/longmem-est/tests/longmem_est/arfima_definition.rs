//! The linear-time ARFIMA likelihood and forecasts against dense algebra and the recursion.

use fts_core::linalg::{cholesky, solve_upper};
use longmem_est::ndarray::{Array1, Array2, aview1, s};
use longmem_est::{Arfima, ArfimaModel, FgnExact, Likelihood, Mean, ProcessType, SeriesKind};
use std::f64::consts::TAU;

const MODELS: [(f64, &[f64], &[f64]); 9] = [
    (0.4, &[], &[]),
    (0.0, &[0.6], &[0.2]),
    (-0.9, &[0.999], &[]),
    (0.45, &[0.99], &[]),
    (0.2, &[1.0, -0.25], &[]),
    (-0.3, &[], &[-0.99]),
    (0.3, &[0.5, -0.3, 0.2], &[0.2, 0.1]),
    (0.49, &[-0.995], &[0.4, 0.0, -0.3]),
    (0.1, &[0.0, -0.98], &[0.0]),
];

fn lower_factor(covariances: &[f64]) -> Array2<f64> {
    let n = covariances.len();
    cholesky(Array2::from_shape_fn((n, n), |(i, j)| covariances[i.abs_diff(j)]).view()).unwrap()
}

pub(crate) fn whitened(lower: &Array2<f64>, x: &[f64]) -> Array1<f64> {
    let n = x.len();
    aview1(x).dot(&solve_upper(lower.slice(s![..n, ..n]).t(), Array2::eye(n)))
}

fn dense_factor(model: &ArfimaModel, n: usize) -> Array2<f64> {
    let d = model.d() - model.differences() as f64;
    let process = fbm_sim::Arfima::new(d).unwrap().ar(model.ar()).ma(model.ma());
    lower_factor(&process.sigma(model.sigma2().sqrt()).autocovariances(n).unwrap())
}

#[track_caller]
pub(crate) fn assert_close<'a>(
    a: impl IntoIterator<Item = &'a f64>,
    b: impl IntoIterator<Item = &'a f64>,
    tolerance: f64,
) {
    let (a, b): (Vec<&f64>, Vec<&f64>) = (a.into_iter().collect(), b.into_iter().collect());
    let gap = a.iter().zip(&b).map(|(&a, &b)| (a - b).abs() / (1.0 + b.abs())).fold(0.0, f64::max);
    assert!(a.len() == b.len() && gap <= tolerance, "{gap:e}: {a:?} against {b:?}");
}

#[test]
fn likelihood_and_forecasts_are_those_of_the_dense_covariance() {
    for ((d, ar, ma), n) in MODELS.into_iter().flat_map(|model| [4, 5, 37, 200].map(|n| (model, n)))
    {
        let model = ArfimaModel::new(d, ar, ma).unwrap().with_sigma2(2.0).unwrap();
        let (x, lower) = (crate::integrated(n, 0.3, 1), dense_factor(&model, n + 7));
        let errors = whitened(&lower, &x);
        let log_determinant = 2.0 * lower.diag().slice(s![..n]).mapv(f64::ln).sum();
        let loglik = -(n as f64 * TAU.ln() + log_determinant + errors.dot(&errors)) / 2.0;
        assert_close(&[model.loglik(&x).unwrap()], &[loglik], 1e-8);

        let (forecast, future) = (model.forecast(&x, 7).unwrap(), lower.slice(s![n.., n..]));
        assert_close(forecast.mean(), &lower.slice(s![n.., ..n]).dot(&errors), 1e-7);
        assert_close(forecast.se(), &future.dot(&future.t()).diag().mapv(f64::sqrt), 1e-7);
    }
}

#[test]
fn a_fit_has_the_residuals_and_coefficients_of_generalised_least_squares() {
    let n = 300;
    let process = fbm_sim::Arfima::new(0.2).unwrap().ar(&[0.5, -0.4]).ma(&[0.6]).mean(3.0);
    let noise = process.plan(n).unwrap().sample(&mut fbm_sim::stream(1, 0)).unwrap();
    let z = Array2::from_shape_fn((n, 1), |(t, _)| 10.0 + (t as f64).sin());
    let x = (aview1(&noise).to_owned() + &z.column(0) * 2.0).to_vec();
    let fit = Arfima::new().ar(2).ma(1).fit_with(&x, z.view()).unwrap();
    let (model, lower) = (fit.model(), dense_factor(fit.model(), n));
    let left = (&aview1(&x) - &z.column(0) * model.coefficients()[0] - model.mean()).to_vec();
    let errors = whitened(&lower, &left);
    assert_close(fit.residuals(), &(&errors * model.sigma2().sqrt()), 1e-9);
    assert_close(&[errors.dot(&errors), fit.loglik()], &[n as f64, fit.maxima()[0].loglik], 1e-9);

    let [ones, slope] =
        [vec![1.0; n], z.column(0).to_vec()].map(|column| whitened(&lower, &column));
    assert_close(&[errors.dot(&ones), errors.dot(&slope)], &[0.0, 0.0], 1e-7);
    let information = ones.dot(&ones) - ones.dot(&slope).powi(2) / slope.dot(&slope);
    assert_close(&[fit.parameter("mean").unwrap().se().unwrap()], &[information.powf(-0.5)], 1e-7);
    let coefficient = fit.parameter("x1").unwrap();
    assert!((coefficient.value() - 2.0).abs() < 3.0 * coefficient.se().unwrap());
}

#[test]
fn forecasts_of_a_nonstationary_series_cumulate_those_of_its_differences() {
    let model = ArfimaModel::new(1.3, &[0.4], &[0.3]).unwrap().with_mean(0.5).unwrap();
    let (x, lower) = (crate::integrated(61, 1.3, 2), dense_factor(&model, 65));
    let changes: Vec<f64> = x.windows(2).map(|pair| pair[1] - pair[0] - 0.5).collect();
    let sums = Array2::from_shape_fn((5, 5), |(i, j)| f64::from(j <= i));
    let mean =
        sums.dot(&(lower.slice(s![60.., ..60]).dot(&whitened(&lower, &changes)) + 0.5)) + x[60];
    let (forecast, future) =
        (model.forecast(&x, 5).unwrap(), sums.dot(&lower.slice(s![60.., 60..])));
    assert_close(forecast.mean(), &mean, 1e-10);
    assert_close(forecast.se(), &future.dot(&future.t()).diag().mapv(f64::sqrt), 1e-10);

    let twice = ArfimaModel::new(2.0, &[], &[]).unwrap().forecast(&[1.0, 2.0, 5.0], 2).unwrap();
    assert_close(twice.mean().iter().chain(twice.se()), &[8.0, 11.0, 1.0, 5_f64.sqrt()], 1e-12);
}

#[test]
fn conditional_residuals_are_the_shocks_that_make_the_series_and_its_forecasts() {
    let x = crate::integrated(400, 1.2, 3);
    let fit = Arfima::new()
        .ar(1)
        .ma(1)
        .likelihood(Likelihood::Conditional)
        .mean(Mean::Known(0.5))
        .fit(&x)
        .unwrap();
    let model = fit.model();
    let process = fbm_sim::Arfima::new(fit.d()).unwrap().ar(model.ar()).ma(model.ma());
    let process = process.process_type(ProcessType::II);
    let path =
        process.clone().mean(model.mean()).filter(&[fit.residuals(), &[0.0; 3]].concat()).unwrap();
    let forecast = fit.forecast(3).unwrap();
    assert_close(x.iter().chain(forecast.mean()), &path, 1e-9);
    let weights = Array1::from(process.filter(&[1.0, 0.0, 0.0]).unwrap());
    assert_close(&forecast.se()[2..], &[(model.sigma2() * weights.dot(&weights)).sqrt()], 1e-12);
    assert_close(&[model.loglik(&x).unwrap()], &[fit.loglik()], 1e-12);
}

#[test]
fn a_fixed_d_of_zero_is_an_arma_model() {
    // With a known mean, the conditional AR(1) estimate is the least-squares one.
    let x = crate::integrated(500, 0.3, 4);
    let settings = Arfima::new().ar(1).d_range(0.0, 0.0).mean(Mean::Known(0.0));
    let fit = settings.likelihood(Likelihood::Conditional).robust(true).fit(&x).unwrap();
    let (before, after) = (aview1(&x[..499]), aview1(&x[1..]));
    assert_close(fit.model().ar(), &[before.dot(&after) / before.dot(&before)], 1e-7);
    let scores = &before * &aview1(&fit.residuals()[1..]);
    let white = scores.dot(&scores).sqrt() / before.dot(&before);
    assert_close(&[fit.parameter("ar1").unwrap().se().unwrap()], &[white], 1e-6);
    assert_eq!((fit.d_se(), fit.free_parameters()), (None, 2));
}

#[test]
fn the_exact_hurst_exponent_maximises_the_dense_likelihood() {
    let x = crate::integrated(150, 0.25, 5);
    let loglik = |hurst: f64| {
        let lower = lower_factor(&fbm_sim::Fgn::new(hurst).unwrap().autocovariances(150).unwrap());
        let [errors, ones] = [&x, &vec![1.0; 150]].map(|column| whitened(&lower, column));
        let squares = errors.dot(&errors) - errors.dot(&ones).powi(2) / ones.dot(&ones);
        -75.0 * squares.ln() - lower.diag().mapv(f64::ln).sum()
    };
    let fit = FgnExact::new(SeriesKind::Increments).fit(&x).unwrap();
    let [below, at, above] = [-1e-3, 0.0, 1e-3].map(|step| loglik(fit.d() + 0.5 + step));
    assert_close(
        &[above - below, (2.0 * at - below - above).powf(-0.5) * 1e-3],
        &[0.0, fit.se()],
        1e-5,
    );
}
