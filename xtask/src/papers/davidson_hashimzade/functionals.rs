//! Tables 4 and 5 and Figures 4-6: the distributions of functionals.

use super::{D, N, TYPES, curve, grid};
use crate::papers::{Context, Figure, Output};
use anyhow::Result;
use fbm_sim::{Distribution, Functional, MonteCarlo};
use fts_report::Plot;

const REPLICATIONS: u64 = 100_000;
const CORRELATION: f64 = 0.5;
const INTERCEPTS: [&str; 2] = ["no intercept", "with intercept"];

/// The distributions of each functional under each type. The functionals must share one process.
fn simulate<const K: usize>(
    functionals: [Functional; K],
    seed: u64,
) -> Result<[[Distribution; K]; 2]> {
    let [first, second] = TYPES.map(|process_type| {
        let plan = functionals[0].process_type(process_type).plan(N)?;
        // The driver turns a NaN into an error that names the replication.
        let values = |path: &[f64]| {
            functionals.map(|functional| functional.evaluate(path).unwrap_or(f64::NAN))
        };
        plan.distributions(&MonteCarlo::new(REPLICATIONS, seed), values)
    });
    Ok([first?, second?])
}

fn add_quantiles(output: &mut Output, case: &str, by_type: [&Distribution; 2]) -> Result<()> {
    for (process_type, distribution) in TYPES.iter().zip(by_type) {
        for probability in [0.01, 0.05, 0.1, 0.9, 0.95, 0.99] {
            let quantile = distribution.quantile(probability)?;
            output.cell(format!("{case}, {process_type}"), probability, quantile.value());
        }
    }
    Ok(())
}

fn densities(title: &str, by_type: [&Distribution; 2]) -> Result<Plot> {
    let [first, second] = by_type;
    let low = first.quantile(0.003)?.value().min(second.quantile(0.003)?.value());
    let high = first.quantile(0.997)?.value().max(second.quantile(0.997)?.value());
    let points = grid(low - 0.05 * (high - low), high);
    let mut plot = Plot::new(title).x_label("statistic").y_label("density");
    for (process_type, distribution) in TYPES.into_iter().zip(by_type) {
        plot = plot.series(curve(
            process_type,
            points.iter().copied().zip(distribution.density(&points)?).collect(),
        ));
    }
    Ok(plot)
}

pub(super) fn dickey_fuller(_: &Context) -> Result<Output> {
    let (mut output, mut plots) = (Output::default(), Vec::new());
    let statistic = Functional::dickey_fuller(D);
    let simulated = simulate([statistic, statistic.intercept(true)], 4)?;
    for (k, case) in INTERCEPTS.into_iter().enumerate() {
        let by_type = simulated.each_ref().map(|distributions| &distributions[k]);
        add_quantiles(&mut output, case, by_type)?;
        plots.push(densities(case, by_type)?);
    }
    output.figures.push(Figure::new(
        4,
        "Densities of the Dickey-Fuller statistics, for d = 0.4.",
        plots,
    ));
    Ok(output)
}

pub(super) fn cointegration(_: &Context) -> Result<Output> {
    let (mut output, mut integrals, mut ratios) = (Output::default(), Vec::new(), Vec::new());
    for d1 in [0.0, D] {
        let ratio = Functional::cointegrating_t(d1, D, CORRELATION);
        let integral = Functional::stochastic_integral(d1, D, CORRELATION);
        let simulated =
            simulate([ratio, ratio.intercept(true), integral, integral.intercept(true)], 5)?;
        let by_type = |k: usize| simulated.each_ref().map(|distributions| &distributions[k]);
        for (k, intercept) in INTERCEPTS.into_iter().enumerate() {
            let case = format!("{intercept}, d1 = {d1}");
            add_quantiles(&mut output, &case, by_type(k))?;
            ratios.push(densities(&case, by_type(k))?);
            integrals.push(densities(&case, by_type(k + 2))?);
        }
    }
    let setting = "for d2 = 0.4 and shocks with correlation 0.5.";
    output.figures.push(Figure::new(
        5,
        format!("Densities of the stochastic integrals, {setting}"),
        integrals,
    ));
    output.figures.push(Figure::new(
        6,
        format!("Densities of the cointegrating t statistics, {setting}"),
        ratios,
    ));
    Ok(output)
}
