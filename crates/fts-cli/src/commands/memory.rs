use crate::input::{Data, Input};
use crate::report::Report;
use crate::series::{self, Series as Column};
use crate::session::Session;
use crate::values::{self, choice};
use crate::{plots, usage};
use anyhow::{Result, bail};
use fts_report::{Plot, Series};
use longmem_est::{
    Bandwidth, Mean, Memory, MemoryFit, MemoryMethod, MonteCarlo, Named, Rolling, SeriesKind,
    Setting, Taper,
};
use std::path::PathBuf;

/// The periodogram is drawn up to this frequency.
const MOST_POINTS: usize = 4000;

/// Estimate the memory parameter d, or the Hurst exponent
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  fts memory data/nile_minima.csv --plot bandwidths.svg\n  fts memory data/sp500.csv -c close --log --method gph --bandwidth 0.5\n  fts memory data/sp500.csv -c close --log --window 500 --step 20 -o rolling.csv"
)]
pub(crate) struct Options {
    #[arg(long, help = methods(), default_value = MemoryMethod::default().name(), value_parser = choice::<MemoryMethod>(), hide_possible_values = true)]
    method: MemoryMethod,
    #[arg(long, value_name = "M", help = help("The number of frequencies, or below 1 a power of n", Setting::BANDWIDTH), value_parser = choice::<Bandwidth>())]
    bandwidth: Option<Bandwidth>,
    #[arg(long, value_name = "L", help = help("Drop this many of the lowest frequencies", Setting::TRIM))]
    trim: Option<usize>,
    #[arg(long, help = help("The taper", Setting::TAPER), value_parser = choice::<Taper>())]
    taper: Option<Taper>,
    #[arg(long, value_name = "K", help = help("Remove a polynomial trend of this degree", Setting::TREND))]
    trend: Option<usize>,
    #[arg(long, help = help("estimate, sample, first, first-dropped or a known number", Setting::MEAN), value_parser = choice::<Mean>())]
    mean: Option<Mean>,
    #[arg(long, value_name = "LO,HI", help = help("The range searched", Setting::D_RANGE), value_parser = values::range)]
    d_range: Option<(f64, f64)>,
    #[arg(long, help = help("Whether the series is like returns or like log prices", Setting::KIND), value_parser = choice::<SeriesKind>())]
    kind: Option<SeriesKind>,
    #[arg(long, value_name = "K", help = help("The degree of the polynomial in each window", Setting::ORDER))]
    order: Option<usize>,
    #[arg(long, value_name = "B", help = help("The size of the bootstrap behind the interval", Setting::MONTE_CARLO))]
    replications: Option<u64>,
    /// The bootstrap's seed [default: 0]
    #[arg(long, requires = "replications")]
    seed: Option<u64>,
    /// Estimate in rolling windows of this many rows, and write the series of estimates
    #[arg(long, value_name = "N")]
    window: Option<usize>,
    /// The rows between one window and the next
    #[arg(long, value_name = "N", default_value = "1", requires = "window")]
    step: usize,
    /// Draw d against the bandwidth or, with --window, time; for rs and dfa, the points regressed
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
    /// Draw the log periodogram with the estimated slope
    #[arg(long, value_name = "OUT.svg", conflicts_with = "window")]
    plot_periodogram: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
}

fn methods() -> String {
    let lines = MemoryMethod::NAMES
        .iter()
        .map(|(name, method)| format!("\n  {name:<8} {}", method.title()));
    format!("The estimator:{}\n", String::from_iter(lines))
}

/// The help of a flag: what it does, and then the methods that take it, grouped by their default.
fn help(purpose: &str, setting: Setting) -> String {
    let mut groups: Vec<(Vec<&str>, String)> = Vec::new();
    for (method, default) in setting.defaults() {
        match groups.iter_mut().find(|group| group.1 == default) {
            Some(group) => group.0.push(method),
            None => groups.push((vec![method], default)),
        }
    }
    let each = groups
        .iter()
        .map(|(methods, default)| format!(" [for {}; default: {default}]", methods.join(", ")));
    format!("{purpose}{}", String::from_iter(each))
}

impl Options {
    pub(crate) fn run(self, session: &mut Session) -> Result<()> {
        let mut settings = Memory::new(self.method);
        (settings.bandwidth, settings.trim, settings.taper, settings.trend) =
            (self.bandwidth, self.trim, self.taper, self.trend);
        (settings.mean, settings.d_range, settings.kind, settings.order) =
            (self.mean, self.d_range, self.kind, self.order);
        settings.monte_carlo =
            self.replications.map(|count| MonteCarlo::new(count, self.seed.unwrap_or(0)));
        settings.check().map_err(usage)?;
        [&self.plot, &self.plot_periodogram]
            .into_iter()
            .try_for_each(|path| session.claim(path.as_deref()))?;
        let data = self.input.each(session)?;
        if let Some(window) = self.window {
            return self.rolling(session, &settings, &data, window);
        }
        settings.monte_carlo =
            settings.monte_carlo.map(|monte_carlo| monte_carlo.progress(session.progress()));

        let mut fits = Vec::new();
        let report = data.results(usize::MAX, |_, x| {
            fits.push(settings.fit(x)?);
            Ok(Report::of(&fits[fits.len() - 1]))
        })?;
        session.plot(self.plot_periodogram.as_deref(), || periodogram(&data, &fits))?;
        session.plot(self.plot.as_deref(), || {
            if fits[0].estimator().scaling().is_some() {
                Ok(scaling(&data, &fits))
            } else if self.method.defaults().bandwidth.is_some() {
                bandwidths(&data, &settings, &fits[0])
            } else {
                periodogram(&data, &fits)
            }
        })?;
        session.show(report)
    }

    fn rolling(
        &self,
        session: &mut Session,
        settings: &Memory,
        data: &Data,
        window: usize,
    ) -> Result<()> {
        let rolling = Rolling::new(window).step(self.step).progress(session.progress());
        let (mut plot, mut estimates, mut ends) = (
            Plot::new(format!("Rolling windows of {window} rows")).x_label(data.axis_name()),
            Vec::new(),
            Vec::new(),
        );
        for (column, name) in data.names().into_iter().enumerate() {
            let windows = rolling.apply(data.values(column), |x| settings.fit(x))?;
            ends = windows.iter().map(|window| window.rows().end - 1).collect();
            let failures: Vec<_> =
                windows.iter().filter_map(|window| window.result().err()).collect();
            match failures.first() {
                Some(error) if failures.len() == windows.len() => {
                    bail!("the column `{name}`: {error}")
                }
                Some(error) => session.warn(
                    "no-estimate",
                    format_args!(
                        "{name}: {} windows have no estimate, the first because {error}",
                        failures.len()
                    ),
                ),
                None => {}
            }
            let fits = || {
                windows.iter().filter_map(|window| {
                    Some((data.position(window.rows().end - 1), window.result().ok()?))
                })
            };
            let doubtful: Vec<_> = fits().filter_map(|(_, fit)| fit.warnings().first()).collect();
            if let Some(first) = doubtful.first() {
                session.warn(
                    first.code(),
                    format_args!(
                        "{name}: {} of {} windows have a warning, such as: {first}",
                        doubtful.len(),
                        windows.len()
                    ),
                );
            }
            plot = plots::with_estimates(plot, name, column, fits());
            for (key, part) in [("d", MemoryFit::d as fn(&MemoryFit) -> f64), ("se", MemoryFit::se)]
            {
                estimates.push((
                    format!("{name}_{key}"),
                    windows
                        .iter()
                        .map(|window| window.result().map_or(f64::NAN, part))
                        .collect::<Vec<_>>(),
                ));
            }
        }
        session.plot(self.plot.as_deref(), || Ok(plot))?;
        let columns: Vec<Column<'_>> =
            estimates.iter().map(|(name, values)| Column { name: name.clone(), values }).collect();
        let time = data.0.time().map_or("index", |time| time.name());
        series::show(
            session,
            Some((time, &|row| data.label(ends[row]))),
            &columns,
            Report::default().key("window", window),
        )
    }
}

fn bandwidths(data: &Data, settings: &Memory, fit: &MemoryFit) -> Result<Plot> {
    let plot =
        Plot::new("The estimate against the bandwidth").x_mark(fit.bandwidth().unwrap_or(0) as f64);
    data.names().into_iter().enumerate().try_fold(plot, |plot, (column, name)| {
        let fits = settings.across_bandwidths(data.values(column))?;
        Ok(plots::across_bandwidths(plot, name, column, &fits))
    })
}

fn periodogram(data: &Data, fits: &[MemoryFit]) -> Result<Plot> {
    let mut plot = Plot::new("Periodogram, with the slope -2d")
        .x_label("frequency")
        .y_label("periodogram")
        .log_axes();
    for (column, (name, fit)) in data.names().into_iter().zip(fits).enumerate() {
        let mut points = longmem_est::periodogram(data.values(column))?;
        points.retain(|point| point.1 > 0.0);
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

fn scaling(data: &Data, fits: &[MemoryFit]) -> Plot {
    let plot = Plot::new(fits[0].estimator().to_string())
        .x_label("log of the window's length")
        .y_label("log of the statistic");
    data.names().into_iter().zip(fits).fold(plot, |plot, (name, fit)| {
        match fit.estimator().scaling() {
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
        }
    })
}
