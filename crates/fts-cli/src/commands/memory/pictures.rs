//! The plots of `fts memory`.

use crate::plots;
use anyhow::Result;
use fts_report::{Plot, Series};
use longmem_est::{Memory, MemoryFit};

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
    Ok(plots::periodogram(columns.iter().map(|it| (it.name.as_str(), &it.x[..], &it.fit)))?)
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
