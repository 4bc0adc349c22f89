//! Plots that several commands draw.

use crate::Times;
use fcvar::{FcvarFit, Peak, Roots};
use fts_core::Interval;
use fts_report::{Plot, Series};
use longmem_est::{Autocorrelations, Error, MemoryFit};

/// More lines than this cannot be told apart.
const MOST_LINES: usize = 20;
const MOST_POINTS: usize = 20_000;
const MOST_FREQUENCIES: usize = 4000;

/// Lines against whatever `position` gives for each row.
pub fn lines<'a>(
    title: &str,
    position: impl Fn(usize) -> f64,
    columns: impl ExactSizeIterator<Item = (&'a str, &'a [f64])>,
) -> Plot {
    let has_legend = (2..=7).contains(&columns.len());
    columns.take(MOST_LINES).fold(Plot::new(title), |plot, (name, values)| {
        // Of rows that share a fraction of a pixel, only the lowest and the highest can be seen.
        let size = values.len().div_ceil(MOST_POINTS).max(1);
        let extremes = |first: usize| {
            let rows = (first..values.len().min(first + size)).filter(|&row| !values[row].is_nan());
            let order = |a: &usize, b: &usize| values[*a].total_cmp(&values[*b]);
            let ends = rows.clone().min_by(order).zip(rows.max_by(order));
            ends.into_iter()
                .flat_map(|(a, b)| [a.min(b)].into_iter().chain((a != b).then_some(a.max(b))))
        };
        let points = (0..values.len())
            .step_by(size)
            .flat_map(extremes)
            .map(|row| (position(row), values[row]));
        plot.series(Series::line(if has_legend { name } else { "" }, points))
    })
}

/// Adds estimates of `d` with their 95% band, in the colour given.
pub fn with_estimates<'a>(
    plot: Plot,
    name: &str,
    colour: usize,
    fits: impl Iterator<Item = (f64, &'a MemoryFit)> + Clone,
) -> Plot {
    let band = fits.clone().map(|(x, fit)| (x, fit.interval().lower(), fit.interval().upper()));
    let line = Series::line(name, fits.map(|(x, fit)| (x, fit.d())));
    plot.y_label("d, with its 95% interval")
        .series(Series::band("", band).colour(colour))
        .series(line.colour(colour))
}

/// Adds estimates of `d` against their bandwidths.
pub fn across_bandwidths(plot: Plot, name: &str, colour: usize, fits: &[MemoryFit]) -> Plot {
    with_estimates(
        plot.x_label("bandwidth"),
        name,
        colour,
        fits.iter().map(|fit| (fit.bandwidth().unwrap_or(0) as f64, fit)),
    )
}

/// Bars, with the band of white noise.
///
/// # Errors
/// There is no band.
pub fn autocorrelations(title: &str, correlations: &Autocorrelations) -> Result<Plot, Error> {
    let (values, band) = (correlations.values(), correlations.white_noise_band(0.95)?);
    let ends = [0.0, values.len() as f64].map(|lag| (lag, -band, band));
    let bars = Series::bars(
        "",
        values.iter().enumerate().skip(1).map(|(lag, &value)| (lag as f64, value)),
    );
    Ok(Plot::new(title)
        .x_label("lag")
        .y_label("autocorrelation")
        .series(bars)
        .series(Series::band("95% band of white noise", ends)))
}

/// Each named series' periodogram, with the slope that its estimate gives.
///
/// # Errors
/// A series has none.
pub fn periodogram<'a>(
    columns: impl IntoIterator<Item = (&'a str, &'a [f64], &'a MemoryFit)>,
) -> Result<Plot, Error> {
    let mut plot = Plot::new("Periodogram, with the slope -2d")
        .x_label("frequency")
        .y_label("periodogram")
        .log_axes();
    for (column, (name, x, fit)) in columns.into_iter().enumerate() {
        let mut points = longmem_est::periodogram(x)?;
        // A removed season leaves ordinates of rounding error, which would flatten the rest of the plot.
        let typical = points.iter().map(|point| point.1).fold(0.0, f64::max);
        points
            .retain(|point| point.1 > 0.0 && fit.season().is_none_or(|_| point.1 > 1e-9 * typical));
        points.truncate(MOST_FREQUENCIES);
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

/// Adds the end of a series, and its forecasts with their band.
pub fn with_forecast(
    plot: Plot,
    data: &dyn Times,
    name: &str,
    colour: usize,
    (past, ahead): (&[f64], &[(f64, Interval)]),
) -> Plot {
    let (n, last) = (past.len(), past[past.len() - 1]);
    let history = (n.saturating_sub(60.max(5 * ahead.len()))..n)
        .filter(|&row| !past[row].is_nan())
        .map(|row| (data.position(row), past[row]));
    let future = || {
        [(last, Interval::new(last, last, 0.95))]
            .into_iter()
            .chain(ahead.iter().copied())
            .zip((n - 1..).map(|row| data.position(row)))
    };
    let band = Series::band(
        "",
        future().map(|((_, interval), x)| (x, interval.lower(), interval.upper())),
    );
    let series = [
        band,
        Series::line(name, history),
        Series::dashed("", future().map(|((mean, _), x)| (x, mean))),
    ];
    series
        .into_iter()
        .fold(plot.x_label(data.axis_name()), |plot, series| plot.series(series.colour(colour)))
}

/// The roots of an FCVAR, and the region that they must avoid.
pub fn roots(roots: &Roots) -> Plot {
    // A root far out would shrink the region to a dot.
    let near: Vec<_> = roots
        .values()
        .iter()
        .filter(|root| root.norm() < 8.0)
        .map(|root| (root.re, root.im))
        .collect();
    let hidden = roots.values().len() - near.len();
    let title =
        format!("Roots: the model is {}stable", if roots.is_stable() { "" } else { "not " });
    let label =
        if hidden == 0 { "roots".into() } else { format!("roots ({hidden} more far outside)") };
    let region = Series::area(
        "only unit roots may lie here",
        roots.boundary().iter().map(|point| (point.re, point.im)),
    );
    Plot::new(title)
        .x_label("real part")
        .y_label("imaginary part")
        .equal_axes()
        .series(region)
        .series(Series::points(label, near))
}

/// The likelihood of an FCVAR over `d` and `b`, with its peaks.
pub fn surface(fit: &FcvarFit, points: &[Peak]) -> Plot {
    let (first, last) = (points[0], points[points.len() - 1]);
    let is_off_line = |point: &Peak| {
        ((point.d - first.d) * (last.b - first.b) - (point.b - first.b) * (last.d - first.d)).abs()
            > 1e-9
    };
    let peaks = |place: &dyn Fn(&Peak) -> (f64, f64)| {
        let (own, others): (Vec<&Peak>, Vec<&Peak>) =
            fit.maxima().iter().partition(|peak| (peak.d, peak.b) == (fit.d(), fit.b()));
        let named = [("other peaks", others, 2), ("estimate", own, 1)]
            .into_iter()
            .filter(|(_, peaks, _)| !peaks.is_empty());
        named
            .map(|(name, peaks, colour)| {
                Series::points(name, peaks.into_iter().map(place)).colour(colour)
            })
            .collect::<Vec<_>>()
    };
    let (plot, peaks) = if points.iter().any(is_off_line) {
        let darkness = |point: &Peak| {
            1.0 - (fit.maxima()[0].loglik - point.loglik).max(0.0).ln_1p() / 1000_f64.ln()
        };
        let plot = Plot::new("Log-likelihood: darker is higher, palest is 1,000 below")
            .x_label("d")
            .y_label("b");
        (
            plot.shading(0.04, points.iter().map(|point| (point.d, point.b, darkness(point)))),
            peaks(&|peak| (peak.d, peak.b)),
        )
    } else {
        let place = |peak: &Peak| (if first.d == last.d { peak.b } else { peak.d }, peak.loglik);
        let plot =
            Plot::new("Profile log-likelihood").x_label(if first.d == last.d { "b" } else { "d" });
        (plot.series(Series::line("", points.iter().map(place))), peaks(&place))
    };
    peaks.into_iter().fold(plot, Plot::series)
}
