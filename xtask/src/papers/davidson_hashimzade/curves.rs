//! Figures 1-3, which need no simulation.

use super::{D, TYPES, curve, grid};
use crate::papers::{Context, Figure};
use anyhow::Result;
use fbm_sim::{ProcessType, presample, theory};
use fts_report::{Plot, Series};

pub(super) fn figures(_: &Context) -> Result<Vec<Figure>> {
    let variances = Plot::new("V(d) and V*(d)").x_label("d").y_label("variance at time 1");
    let variances = with_both_types(variances, &grid(-0.48, 0.48), theory::partial_sum_variance)?;
    let means = Plot::new("Mean of the integral of X1 dX2").x_label("d2").y_label("mean");
    let mean = |d2, process_type| theory::mean_stochastic_integral(D, d2, process_type);
    let means = with_both_types(means, &grid(0.0, 0.499), mean)?;
    let columns =
        "The first four columns of V for d = 0.4 and n = 150, exact and interpolated from 50 rows.";
    Ok(vec![
        Figure::new(1, "The variance of each type of fractional Brownian motion.", [variances]),
        Figure::new(
            2,
            "The mean of the stochastic integral, for d1 = 0.4 and unit covariance.",
            [means],
        ),
        Figure::new(3, columns, factor_columns()?),
    ])
}

fn with_both_types(
    plot: Plot,
    orders: &[f64],
    formula: impl Fn(f64, ProcessType) -> Result<f64, fbm_sim::Error>,
) -> Result<Plot> {
    TYPES.into_iter().try_fold(plot, |plot, process_type| {
        let points = orders.iter().map(|&d| Ok((d, formula(d, process_type)?)));
        Ok(plot.series(curve(process_type, points.collect::<Result<_>>()?)))
    })
}

fn factor_columns() -> Result<Vec<Plot>> {
    let (exact, interpolated) =
        (presample::factor(D, 150)?, presample::interpolated_factor(D, 150, 50)?);
    let plot = |column: usize| {
        let [exact, interpolated] =
            [&exact, &interpolated].map(|v| (1..).map(f64::from).zip(v.column(column).to_vec()));
        let plot = Plot::new(format!("Column {}", column + 1)).x_label("t");
        plot.series(Series::line("exact", exact))
            .series(Series::dashed("interpolated", interpolated))
    };
    Ok((0..4).map(plot).collect())
}
