//! `fts multifractal` and `fts dcca`, which cut their series into the same windows.

use crate::input::{Input, SeasonFlag};
use crate::report::Report;
use crate::session::Session;
use crate::values::{self, List, choice};
use anyhow::{Result, ensure};
use fts_core::maybe::Maybe;
use fts_report::{Plot, Series};
use longmem_est::{Dcca, DccaFit, Multifractal, MultifractalFit, SeriesKind};
use std::path::PathBuf;

#[derive(Debug, clap::Args)]
pub(crate) struct Windows {
    /// The lengths of the windows, with commas [default: 12, from 16 to n/4]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    scales: Option<Vec<usize>>,
    /// The degree of the polynomial in each window [default: 1]
    #[arg(long, value_name = "K")]
    order: Option<usize>,
    /// Whether a series is like returns or like log prices [default: increments]
    #[arg(long, value_parser = choice::<SeriesKind>())]
    kind: Option<SeriesKind>,
    #[command(flatten)]
    season: SeasonFlag,
}

/// Estimate the multifractal spectrum by MFDFA
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  fts multifractal data/sp500.csv -c close --log --kind path --surrogates 199 --seed 1 --plot spectrum.svg"
)]
pub(crate) struct MultifractalOptions {
    /// The orders of the moments, with commas [default: the whole numbers from -4 to 4]
    #[arg(long, value_name = "LIST", value_parser = values::list)]
    q: Option<List>,
    #[command(flatten)]
    windows: Windows,
    /// Test the width against this many copies with random phases, such as 199 [default: 0]
    #[arg(long, value_name = "B", value_parser = clap::value_parser!(u64).range(..=1_000_000))]
    surrogates: Option<u64>,
    /// The seed of the copies [default: drawn, and reported]
    #[arg(long, requires = "surrogates")]
    seed: Option<u64>,
    /// Draw the spectrum, f against alpha
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
    /// Draw the fluctuations against the scale, to see whether they follow power laws
    #[arg(long, value_name = "OUT.svg")]
    plot_fluctuations: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
}

impl MultifractalOptions {
    pub(crate) fn run(self, session: &mut Session) -> Result<()> {
        [&self.plot, &self.plot_fluctuations]
            .into_iter()
            .try_for_each(|path| session.claim(path.as_deref()))?;
        self.plot_fluctuations
            .iter()
            .try_for_each(|_| self.input.require_one("--plot-fluctuations"))?;
        let Windows { scales, order, kind, season } = &self.windows;
        let study = self
            .surrogates
            .filter(|&count| count > 0)
            .map(|count| session.monte_carlo(count, self.seed));
        let settings = Multifractal::new(kind.unwrap_or_default())
            .maybe(self.q.as_ref().map(|q| &q.0[..]), Multifractal::q)
            .maybe(scales.as_deref(), Multifractal::scales)
            .maybe(*order, Multifractal::order)
            .maybe(study, Multifractal::surrogates);
        let mut fits = Vec::new();
        let report = self.input.results(session, |_, data| {
            let (x, season) = data.adjusted(0, *season)?;
            let fit = settings.clone().maybe(season, Multifractal::season).fit(&x)?;
            let report = Report::of(&fit);
            fits.push((data.names()[0].to_owned(), fit));
            Ok(report)
        })?;
        session.plot(self.plot.as_deref(), || Ok(spectra(&fits)))?;
        session.plot(self.plot_fluctuations.as_deref(), || Ok(fluctuations(&fits[0].1)))?;
        session.show(report)
    }
}

fn spectra(fits: &[(String, MultifractalFit)]) -> Plot {
    let plot = Plot::new("Multifractal spectrum").x_label("alpha").y_label("f(alpha)");
    fits.iter().enumerate().fold(plot, |plot, (colour, (name, fit))| {
        let points =
            Vec::from_iter(fit.alpha().iter().zip(fit.f()).filter_map(|(alpha, f)| alpha.zip(f)));
        plot.series(Series::line(name, points.clone()).colour(colour))
            .series(Series::points("", points).colour(colour))
    })
}

fn fluctuations(fit: &MultifractalFit) -> Plot {
    let plot = Plot::new("Fluctuations, with the slopes h(q)")
        .x_label("log10 of the scale")
        .y_label("log10 of F(q)");
    // Five moments are as many as can be told apart.
    let mut shown = Vec::from_iter((0..5).map(|step| step * (fit.q().len() - 1) / 4));
    shown.dedup();
    shown.into_iter().fold(plot, |plot, at| {
        let points = fit
            .scales()
            .iter()
            .zip(fit.fluctuations())
            .filter_map(|(&scale, row)| Some(((scale as f64).log10(), row[at]?.log10())));
        plot.series(Series::line(format!("q = {}", fit.q()[at]), points))
    })
}

/// Correlate two columns scale by scale, by DCCA
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  fts dcca data/sp500.csv -c high -c low --log --kind path --plot rho.svg"
)]
pub(crate) struct DccaOptions {
    #[command(flatten)]
    windows: Windows,
    /// Draw the correlation against the scale
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
}

impl DccaOptions {
    pub(crate) fn run(self, session: &mut Session) -> Result<()> {
        if ![0, 2].contains(&self.input.column.len()) {
            return Err(crate::usage("DCCA takes two columns; give -c twice"));
        }
        session.claim(self.plot.as_deref())?;
        let data = self.input.load(session, 0, |source| {
            let columns = self.input.named_or_all(source)?;
            ensure!(
                columns.len() == 2,
                "choose two columns with -c; the numeric ones are {}",
                source.list(&columns)
            );
            Ok(columns)
        })?;
        ensure!(data.names().len() == 2, "DCCA takes two columns");
        let Windows { scales, order, kind, season } = self.windows;
        let (x, season) = data.adjusted_matrix(season)?;
        let settings = Dcca::new(kind.unwrap_or_default())
            .maybe(scales.as_deref(), Dcca::scales)
            .maybe(order, Dcca::order)
            .maybe(season, Dcca::season);
        let fit = settings
            .fit(&x.column(0).to_vec(), &x.column(1).to_vec())
            .map_err(|error| data.blame(error))?;
        let names = data.names().join(" and ");
        session.plot(self.plot.as_deref(), || Ok(correlations(&names, &fit)))?;
        session.show(
            Report::of(&fit)
                .dated(&data, 0)
                .text(format!("Series: {names}"))
                .key("columns", data.names()),
        )
    }
}

fn correlations(names: &str, fit: &DccaFit) -> Plot {
    let points =
        || fit.scales().iter().map(|&scale| (scale as f64).log10()).zip(fit.rho().iter().copied());
    let significant =
        points().zip(fit.p_values()).filter(|(_, p_value)| p_value.is_some_and(|p| p < 0.05));
    Plot::new(format!("Detrended correlation of {names}"))
        .x_label("log10 of the scale")
        .y_label("rho")
        .series(Series::dashed("", points().map(|(scale, _)| (scale, 0.0))).colour(6))
        .series(Series::line("", points()).colour(0))
        .series(Series::points("significant at 5%", significant.map(|(point, _)| point)).colour(0))
}
