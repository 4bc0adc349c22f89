mod pictures;

use crate::input::{Input, SeasonFlag};
use crate::report::Report;
use crate::series::{self, Series as Column};
use crate::session::Session;
use crate::values::{self, choice};
use crate::{plots, usage};
use anyhow::Result;
use fts_report::Plot;
use longmem_est::{
    Bandwidth, IntervalMethod, Mean, Memory, MemoryFit, MemoryMethod, MonteCarlo, Named, Rolling,
    Scaling, SeriesKind, Setting, Taper, Window,
};
use pictures::Estimated;
use std::path::PathBuf;

/// Estimate the memory parameter d, or the Hurst exponent
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  fts memory data/nile_minima.csv --plot bandwidths.svg\n  fts memory data/nile_minima.csv --method lpw\n  fts memory data/sp500.csv --all-columns --log\n  fts memory data/sp500.csv -c close --log --method gph --bandwidth 0.5\n  fts memory data/sp500.csv -c close --log --window 500 --step 20 -o rolling.csv"
)]
pub(crate) struct Options {
    #[arg(long, help = methods(), default_value = MemoryMethod::default().name(), value_parser = choice::<MemoryMethod>(), hide_possible_values = true)]
    method: MemoryMethod,
    #[arg(long, value_name = "M", help = help("The number of frequencies, below 1 a power of n, or for gph, lw, elw and elw2 auto", Setting::BANDWIDTH), value_parser = choice::<Bandwidth>())]
    bandwidth: Option<Bandwidth>,
    #[command(flatten)]
    season: SeasonFlag,
    /// calibrated covers as often as it says; asymptotic is what papers print [default: calibrated]
    #[arg(long, value_name = "METHOD", value_parser = choice::<IntervalMethod>(), hide_possible_values = true)]
    interval: Option<IntervalMethod>,
    #[arg(long, value_name = "R", help = help("The number of polynomial terms", Setting::TERMS))]
    terms: Option<usize>,
    #[arg(long, value_name = "LIST", help = help("The lengths of the windows, with commas", Setting::SCALES), value_delimiter = ',')]
    scales: Option<Vec<usize>>,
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
    #[arg(long, value_name = "B", help = help("Take the interval from a bootstrap of this size", Setting::MONTE_CARLO))]
    replications: Option<u64>,
    /// Take the interval from a bootstrap with this seed [default: 0]
    #[arg(long)]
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
        (settings.interval, settings.terms, settings.scales) =
            (self.interval, self.terms, self.scales.clone());
        let count = self.replications.or(self.seed.map(|_| Scaling::DEFAULT_REPLICATIONS));
        settings.monte_carlo = count.map(|count| MonteCarlo::new(count, self.seed.unwrap_or(0)));
        settings.check().map_err(usage)?;
        [&self.plot, &self.plot_periodogram]
            .into_iter()
            .try_for_each(|path| session.claim(path.as_deref()))?;
        if let Some(window) = self.window {
            return self.rolling(session, settings, window);
        }
        settings.monte_carlo =
            settings.monte_carlo.map(|monte_carlo| monte_carlo.progress(session.progress()));

        let mut drawn = Vec::new();
        let report = self.input.results(session, |_, data| {
            let x;
            (x, settings.season) = data.adjusted(0, self.season)?;
            let fit = settings.fit(&x)?;
            let report = Report::of(&fit);
            if self.plot.is_some() || self.plot_periodogram.is_some() {
                drawn.push(Estimated { name: data.names()[0].into(), x: x.into_owned(), fit });
            }
            Ok(report)
        })?;
        session.plot(self.plot_periodogram.as_deref(), || pictures::periodogram(&drawn))?;
        session.plot(self.plot.as_deref(), || pictures::usual(&settings, &drawn))?;
        session.show(report)
    }

    fn rolling(&self, session: &mut Session, mut settings: Memory, window: usize) -> Result<()> {
        let data = self.input.each(session)?;
        let rolling = Rolling::new(window).step(self.step).progress(session.progress());
        let each = self.input.over_columns(session, &data.names(), |_, column| {
            let x;
            (x, settings.season) = data.adjusted(column, self.season)?;
            Ok(rolling.apply(&x, |x| settings.fit(x))?)
        })?;
        let end = |window: &Window<MemoryFit>| window.rows().end - 1;
        for (name, windows) in &each {
            for (code, message) in Window::sum_up(windows) {
                session.warn(code, format_args!("{name}: {}", data.reword(&message, 0)));
            }
        }
        session.plot(self.plot.as_deref(), || {
            let plot =
                Plot::new(format!("Rolling windows of {window} rows")).x_label(data.axis_name());
            Ok(each.iter().enumerate().fold(plot, |plot, (colour, (name, windows))| {
                let fits = windows
                    .iter()
                    .filter_map(|window| Some((data.position(end(window)), window.result().ok()?)));
                plots::with_estimates(plot, name, colour, fits)
            }))
        })?;

        // Scripts count on the positions of every column's d and se, so the intervals follow them all.
        type Part = (&'static str, fn(&MemoryFit) -> f64);
        let groups: [[Part; 2]; 2] = [
            [("d", MemoryFit::d), ("se", MemoryFit::se)],
            [("lower", |fit| fit.interval().lower()), ("upper", |fit| fit.interval().upper())],
        ];
        let mut estimates = Vec::new();
        for (parts, (name, windows)) in
            groups.iter().flat_map(|parts| each.iter().map(move |one| (parts, one)))
        {
            for (key, part) in parts {
                let values = windows.iter().map(|window| window.result().map_or(f64::NAN, part));
                estimates.push((format!("{name}_{key}"), Vec::from_iter(values)));
            }
        }
        let columns = Vec::from_iter(
            estimates.iter().map(|(name, values)| Column { name: name.clone(), values }),
        );
        let time = data.0.time().map_or("index", |time| time.name());
        let label = |row: usize| data.label(end(&each[0].1[row]));
        series::show(
            session,
            Some((time, &label)),
            &columns,
            Report::default().key("window", window),
        )
    }
}
