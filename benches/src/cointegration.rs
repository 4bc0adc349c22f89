//! The FCVAR's global search, beside a plain one that filters by FFT at every point.

use crate::Outcome;
use crate::measure::{duration, heading, race, row, versus};
use fcvar::ndarray::{Array2, Axis, array, concatenate, s};
use fcvar::{Bootstrap, Deterministic, Fcvar, Model, MonteCarlo};
use fracops::{FracDiff, Method};
use fts_core::linalg::{cholesky, eigenvalues, least_squares};
use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

const INITIAL: usize = 70;

fn sp500() -> Array2<f64> {
    let days = include_str!("../../data/sp500.csv").lines().skip(1);
    let logs =
        days.flat_map(|day| day.split(',').skip(2).take(2)).map(|price| price.parse().map(f64::ln));
    let logs: Vec<f64> = logs.collect::<Result<_, _>>().expect("the bundled file holds numbers");
    Array2::from_shape_vec((logs.len() / 2, 2), logs).expect("a high and a low a day")
}

fn simulated(n: usize) -> Result<Array2<f64>, fcvar::Error> {
    Model::new(1.0, 0.6, array![[1.0, 0.5], [0.5, 1.0]])?
        .with_relations(array![[-0.4], [0.4]], array![[1.0], [-1.0]])?
        .with_gamma(&[Array2::eye(2) * 0.2])?
        .simulate(n, &mut fcvar::stream(1, 0))
}

/// The textbook likelihood of two series at rank 1 with one lag.
fn plain_loglik(x: &Array2<f64>, d: f64, b: f64) -> Option<f64> {
    let diff =
        |order: f64| FracDiff::new(order).ok()?.method(Method::Fft).apply_columns(x.view()).ok();
    let response = diff(d)?;
    let all = concatenate![Axis(1), &response - &diff(d + b)?, diff(d - b)? - &response, response];
    let (all, n) = (all.slice(s![INITIAL.., ..]), (x.nrows() - INITIAL) as f64);
    let factor = cholesky((all.t().dot(&all) / n).view())?;
    let moments = factor.slice(s![2.., 2..]).dot(&factor.slice(s![2.., 2..]).t());
    let (s11, s10, s00) =
        (moments.slice(s![..2, ..2]), moments.slice(s![..2, 2..]), moments.slice(s![2.., 2..]));
    let product = least_squares(s11, s10.t())?.dot(&least_squares(s00, s10)?);
    let largest = eigenvalues(product.view())?.iter().map(|value| value.re).fold(0.0, f64::max);
    let determinant = s00[[0, 0]] * s00[[1, 1]] - s00[[0, 1]].powi(2);
    Some(-n * (1.0 + std::f64::consts::TAU.ln()) - n / 2.0 * (determinant * (1.0 - largest)).ln())
}

/// The plain version's time for the grid alone, from its time at the estimate.
fn plain_grid(
    x: &Array2<f64>,
    fit: &fcvar::FcvarFit,
    points: usize,
) -> Result<f64, Box<dyn Error>> {
    let start = Instant::now();
    let loglik = plain_loglik(x, fit.d(), fit.b()).ok_or("the plain likelihood failed")?;
    let mut seconds = start.elapsed().as_secs_f64();
    if (loglik / fit.loglik() - 1.0).abs() > 1e-8 {
        return Err(format!("the plain likelihood is {loglik}, not {}", fit.loglik()).into());
    }
    if seconds < 1.0 {
        [seconds] = race([&mut || _ = black_box(plain_loglik(x, fit.d(), fit.b()))]);
    }
    Ok(seconds * points as f64)
}

pub(crate) fn fits() -> Outcome {
    let settings = Fcvar::new().initial(INITIAL).deterministic(Deterministic::None);
    let points = settings.surface(sp500().view())?.len();
    let title = "FCVAR of two series with one lag: global search and standard errors";
    heading(title, &["n", "fcvar", "heap", &format!("plain FFT, one point x {points}")]);
    for x in [sp500(), simulated(100_000)?, simulated(5_800_000)?] {
        let (start, mut fit) = (Instant::now(), None);
        let heap =
            allocation_counter::measure(|| fit = Some(settings.fit(x.view()))).bytes_max as f64;
        let (mut ours, fit) = (start.elapsed().as_secs_f64(), fit.ok_or("no fit")??);
        if ours < 2.0 {
            [ours] = race([&mut || drop(black_box(settings.fit(x.view())))]);
        }
        let plain = versus(Some(plain_grid(&x, &fit, points)?), ours);
        row(&[x.nrows().to_string(), duration(ours), format!("{:.1} MB", heap / 1e6), plain]);
    }

    Ok(())
}

/// Series around 50 with one relation and one lag.
fn many(series: usize, n: usize) -> Result<Array2<f64>, fcvar::Error> {
    let first_two = |values: [f64; 2]| {
        Array2::from_shape_fn((series, 1), |(i, _)| *values.get(i).unwrap_or(&0.0))
    };
    Model::new(0.9, 0.6, Array2::eye(series) + 0.3)?
        .with_relations(first_two([-0.4, 0.4]), first_two([1.0, -1.0]))?
        .with_gamma(&[Array2::eye(series) * 0.3])?
        .with_mu(&vec![50.0; series])?
        .simulate(n, &mut fcvar::stream(1, 0))
}

pub(crate) fn levels() -> Outcome {
    let columns = ["data", "restricted constant", "level", "the level's rank table"];
    heading("FCVAR with one lag, at rank 1", &columns);
    for x in [sp500(), many(2, 250)?, many(3, 316)?, many(6, 316)?, many(8, 400)?] {
        let [constant, level] = [Deterministic::Restricted, Deterministic::Level]
            .map(|terms| Fcvar::new().deterministic(terms));
        let [constant, fit, table] = race([
            &mut || drop(black_box(constant.fit(x.view()))),
            &mut || drop(black_box(level.fit(x.view()))),
            &mut || drop(black_box(level.rank_tests(x.view()))),
        ]);
        row(&[
            format!("{} x {}", x.nrows(), x.ncols()),
            duration(constant),
            versus(Some(fit), constant),
            duration(table),
        ]);
    }

    let two_threads = rayon::ThreadPoolBuilder::new().num_threads(2).build()?;
    for (name, settings) in
        [("the default level", Fcvar::new()), ("70 initial values", Fcvar::new().initial(INITIAL))]
    {
        let (x, start) = (sp500(), Instant::now());
        two_threads.install(|| Bootstrap::rank(&settings, x.view(), &MonteCarlo::new(999, 1)))?;
        let seconds = duration(start.elapsed().as_secs_f64());
        println!(
            "\nA rank bootstrap of 999 draws on the S&P 500 with {name}, on two threads: {seconds}."
        );
    }
    Ok(())
}
