//! The plots of `fts memory`.

use crate::plots;
use anyhow::Result;
use fts_report::{Plot, Series};
use longmem_est::{Memory, MemoryFit};

/// The periodogram is drawn up to this frequency.
const MOST_POINTS: usize = 4000;

/// A column, less any season, with its fit.
pub(super) struct Estimated {
    pub(super) name: String,
    pub(super) x: Vec<f64>,
    pub(super) fit: MemoryFit,
}

/// The plot that shows best whether to trust the method.
pub(super) fn usual(settings: &Memory, columns: &[Estimated]) -> Result<Plot> {
    if columns[0].fit.estimator().scaling().is_some() {
        return Ok(scaling(columns));
    }
    if !settings.method.has_bandwidth() {
        return periodogram(columns);
    }
    let plot = Plot::new("The estimate against the bandwidth")
        .x_mark(columns[0].fit.bandwidth().unwrap_or(0) as f64);
    columns.iter().enumerate().try_fold(plot, |plot, (colour, Estimated { name, x, .. })| {
        Ok(plots::across_bandwidths(plot, name, colour, &settings.across_bandwidths(x)?))
    })
}

pub(super) fn periodogram(columns: &[Estimated]) -> Result<Plot> {
    let mut plot = Plot::new("Periodogram, with the slope -2d")
        .x_label("frequency")
        .y_label("periodogram")
        .log_axes();
    for (column, Estimated { name, x, fit }) in columns.iter().enumerate() {
        let mut points = longmem_est::periodogram(x)?;
        // A removed season leaves ordinates of rounding error, which would flatten the rest of the plot.
        let typical = points.iter().map(|point| point.1).fold(0.0, f64::max);
        points
            .retain(|point| point.1 > 0.0 && fit.season().is_none_or(|_| point.1 > 1e-9 * typical));
        points.truncate(MOST_POINTS);
        let used = &points[..points.len().min(fit.bandwidth().unwrap_or(usize::MAX))];
        let level = used
            .iter()
            .map(|(frequency, power)| (power * frequency.powf(2.0 * fit.d())).ln())
            .sum::<f64>()
            / used.len() as f64;
        let ends = used
            .first()
            .into_iter()
            .chain(used.last())
            .map(|&(frequency, _)| (frequency, level.exp() * frequency.powf(-2.0 * fit.d())));
        let slope = Series::line(format!("d = {:.3}", fit.d()), ends).colour(2 * column + 1);
        plot = plot
            .series(Series::points(name, points.iter().copied()).colour(2 * column))
            .series(slope);
    }
    Ok(plot)
}

fn scaling(columns: &[Estimated]) -> Plot {
    let plot = Plot::new(columns[0].fit.estimator().to_string())
        .x_label("log of the window's length")
        .y_label("log of the statistic");
    columns.iter().fold(plot, |plot, Estimated { name, fit, .. }| match fit.estimator().scaling() {
        Some(scaling) => {
            let points = scaling
                .scales()
                .iter()
                .map(|&scale| (scale as f64).ln())
                .zip(scaling.log_statistics().iter().copied());
            plot.series(Series::points(
                format!("{name}, H = {:.3}", fit.hurst(scaling.kind())),
                points,
            ))
        }
        None => plot,
    })
}
