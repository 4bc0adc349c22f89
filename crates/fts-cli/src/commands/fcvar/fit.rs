use super::model::{Base, Restriction, Restrictions};
use super::{Resampling, named};
use crate::input::{Data, Input};
use crate::report::{Report, aligned};
use crate::series::{self, Series};
use crate::session::Session;
use crate::values::{self, Count};
use crate::{plots, usage};
use anyhow::Result;
use fcvar::{Bootstrap, Fcvar, FcvarFit, Forecast, LikelihoodRatio, Peak, WhiteNoise};
use fts_core::format::number;
use fts_core::maybe::Maybe;
use fts_report::Plot;
use std::path::{Path, PathBuf};

/// Fit the model by a global search, and test any restrictions
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  fts fcvar fit data/sp500.csv -c high -c low --log --rank auto --lags auto --plot surface.svg\n  fts fcvar fit data/sp500.csv -c high -c low --log --beta 1,-1 --test --forecast 5"
)]
pub(crate) struct Options {
    /// The number of cointegrating relations, or auto [default: 1]
    #[arg(long, value_name = "R", value_parser = values::count)]
    rank: Option<Count>,
    #[command(flatten)]
    base: Base,
    #[command(flatten)]
    restrictions: Restrictions,
    /// Test the restrictions on the coefficients or, if there are none, those on (d, b)
    #[arg(long)]
    test: bool,
    /// Let the test's alternative keep the restriction of this flag; repeat it for more
    #[arg(long, value_name = "FLAG")]
    keep: Vec<Restriction>,
    #[command(flatten)]
    resampling: Resampling,
    /// Draw this many rows after the data from the fitted model
    #[arg(long, value_name = "H", group = "random", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    simulate: Option<u32>,
    /// Write the log-likelihood on the grid of (d, b)
    #[arg(long, value_name = "OUT.csv")]
    surface: Option<PathBuf>,
    /// Forecast this many periods
    #[arg(long, value_name = "H")]
    forecast: Option<usize>,
    /// Give the responses to orthogonal shocks, up to this many periods
    #[arg(long, value_name = "H", value_parser = clap::value_parser!(u32).range(..=10_000))]
    impulse_responses: Option<u32>,
    /// Draw the likelihood in (d, b), with its peaks
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
    /// Draw the roots, with the region that decides stability
    #[arg(long, value_name = "OUT.svg")]
    plot_roots: Option<PathBuf>,
    /// Draw the forecasts with their bands
    #[arg(long, value_name = "OUT.svg", requires = "forecast")]
    plot_forecast: Option<PathBuf>,
    /// Write the residuals
    #[arg(long, value_name = "OUT.csv")]
    residuals: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
}

impl Options {
    pub(super) fn run(self, session: &mut Session) -> Result<()> {
        [&self.plot, &self.plot_roots, &self.plot_forecast, &self.residuals, &self.surface]
            .into_iter()
            .try_for_each(|path| session.claim(path.as_deref()))?;
        let given: Vec<Restriction> = self.base.given().chain(self.restrictions.given()).collect();
        let settings = self
            .keeping(&given)?
            .maybe(self.rank, |settings, rank| rank.set(settings, Fcvar::rank, Fcvar::auto_rank));
        let hypothesis = self.hypothesis(&given)?;
        // One seed serves the bootstrap and the simulation.
        let is_random = self.resampling.bootstrap.is_some() || self.simulate.is_some();
        let monte_carlo = is_random.then(|| {
            session.monte_carlo(self.resampling.bootstrap.unwrap_or(1), self.resampling.seed)
        });
        let data = self.input.together(session)?;
        let (x, p) = (data.matrix(0), data.names().len());
        // Each number of a table is held as text, and as JSON.
        for (flag, cells) in [
            ("--forecast", self.forecast.unwrap_or(0).saturating_mul(4 * p + 2)),
            ("--simulate", self.simulate.unwrap_or(0) as usize * (p + 1)),
            ("--impulse-responses", self.impulse_responses.unwrap_or(0) as usize * p * (p + 1)),
        ] {
            fts_core::check::room(flag, cells.saturating_mul(24))?;
        }
        let fit = settings.fit(x.view()).map_err(named(&data))?;
        let white_noise = fit.white_noise(WhiteNoise::DEFAULT_LAGS).ok();
        let mut report = super::with_names(Report::of(&fit), &data)
            .maybe(white_noise.as_ref(), Report::text)
            .key("white_noise", white_noise);

        if let Some(Hypothesis { tested, kept }) = hypothesis {
            let wider = self
                .keeping(&kept)?
                .rank(fit.model().rank())
                .lags(fit.lags())
                .deterministic(fit.deterministic());
            // d = b lies on the edge of the default region, where the law is not chi-squared.
            let frees_b = self.base.equates_db(&tested) && !self.base.equates_db(&kept);
            let wider = if frees_b { wider.allow_b_above_d(true) } else { wider }.fit(x.view())?;
            let test = LikelihoodRatio::new(&fit, &wider)?;
            let flags = |all: &[Restriction]| {
                Vec::from_iter(all.iter().map(|one| one.flag())).join(" and ")
            };
            let alternative = if kept.is_empty() {
                "the free model".into()
            } else {
                format!("the model that keeps {}", flags(&kept))
            };
            let freed = if frees_b { ", with b allowed above d" } else { "" };
            report = report
                .text(format!("Test of {} against {alternative}{freed}\n  {test}", flags(&tested)))
                .key("test", test);
            if let Some(monte_carlo) =
                monte_carlo.as_ref().filter(|_| self.resampling.bootstrap.is_some())
            {
                report =
                    report.part("bootstrap", &Bootstrap::restriction(&fit, &wider, monte_carlo)?);
            }
        }
        if let Some((rows, monte_carlo)) = self.simulate.zip(monte_carlo) {
            report = simulated(report, &data, &fit, rows as usize, monte_carlo.seed())?;
        }
        let forecast = self.forecast.map(|horizon| fit.forecast(horizon)).transpose()?;
        if let Some(forecast) = &forecast {
            report = report.text(forecast_table(&data, forecast));
            session.plot(self.plot_forecast.as_deref(), || forecast_plot(&data, forecast))?;
        }
        if let Some(horizon) = self.impulse_responses {
            report = impulse_responses(report, &data, &fit, horizon as usize)?;
        }
        if self.plot.is_some() || self.surface.is_some() {
            let points = fit.settings().surface(x.view())?;
            session.plot(self.plot.as_deref(), || Ok(plots::surface(&fit, &points)))?;
            self.surface.iter().try_for_each(|path| save_surface(path, &points))?;
        }
        session.plot(self.plot_roots.as_deref(), || Ok(plots::roots(fit.roots())))?;
        if let Some(path) = &self.residuals {
            let residuals: Vec<Vec<f64>> =
                fit.residuals()?.columns().into_iter().map(|column| column.to_vec()).collect();
            data.save(
                path,
                &data
                    .names()
                    .into_iter()
                    .zip(&residuals)
                    .map(|(name, values)| Series { name: name.into(), values })
                    .collect::<Vec<_>>(),
            )?;
        }
        session.show(report.key("forecast", forecast))
    }

    fn keeping(&self, kept: &[Restriction]) -> Result<Fcvar> {
        Ok(self.restrictions.apply(self.base.keeping(kept)?, kept))
    }

    /// What is tested, if anything is.
    fn hypothesis(&self, given: &[Restriction]) -> Result<Option<Hypothesis>> {
        if !self.test && self.resampling.bootstrap.is_none() {
            return if self.keep.is_empty() { Ok(None) } else { Err(usage("--keep needs --test")) };
        }
        if let Some(absent) = self.keep.iter().find(|kept| !given.contains(kept)) {
            return Err(usage(format!("--keep names {}, which is not given", absent.flag())));
        }
        let is_of_orders = given.iter().all(|one| one.is_on_orders() || self.keep.contains(one));
        let is_tested =
            |one: &Restriction| !self.keep.contains(one) && one.is_on_orders() == is_of_orders;
        let (tested, kept): (Vec<_>, Vec<_>) = given.iter().copied().partition(is_tested);
        match tested.is_empty() {
            true => Err(usage(
                "there is no restriction to test; to test the rank, use `fts fcvar rank`",
            )),
            false => Ok(Some(Hypothesis { tested, kept })),
        }
    }
}

/// The restrictions that a test's alternative drops, and those that it keeps.
struct Hypothesis {
    tested: Vec<Restriction>,
    kept: Vec<Restriction>,
}

fn save_surface(path: &Path, points: &[Peak]) -> Result<()> {
    let column = |part: fn(&Peak) -> f64| Vec::from_iter(points.iter().map(part));
    let columns =
        [("d", column(|at| at.d)), ("b", column(|at| at.b)), ("loglik", column(|at| at.loglik))];
    let columns = columns.each_ref().map(|(name, values)| Series { name: (*name).into(), values });
    Ok(fts_report::write_whole_with(path, &mut |out| series::write_csv(out, None, &columns))?)
}

fn simulated(
    report: Report,
    data: &Data,
    fit: &FcvarFit,
    rows: usize,
    seed: u64,
) -> Result<Report> {
    let path = fit.simulate(rows, &mut fcvar::stream(seed, 0))?;
    let header = ["ahead"].into_iter().chain(data.names()).map(String::from).collect();
    let lines = path.rows().into_iter().zip(1..).map(|(row, step): (_, usize)| {
        [step.to_string()].into_iter().chain(row.iter().copied().map(number)).collect()
    });
    let table = aligned([header].into_iter().chain(lines));
    Ok(report
        .text(format!("A path onward, of seed {seed}\n{table}"))
        .key("simulated", fts_core::serialize::rows(path.view()))
        .key("seed", seed))
}

fn forecast_table(data: &Data, forecast: &Forecast) -> String {
    let header = ["ahead"]
        .into_iter()
        .chain(data.names().into_iter().flat_map(|name| [name, "std. error"]))
        .map(String::from)
        .collect();
    let se = forecast.se();
    let line = |step: usize| {
        let cells = forecast
            .mean()
            .row(step)
            .iter()
            .zip(se.row(step))
            .flat_map(|(&mean, &se)| [mean, se].map(number))
            .collect();
        [vec![(step + 1).to_string()], cells].concat()
    };
    format!("Forecasts\n{}", aligned([header].into_iter().chain((0..se.nrows()).map(line))))
}

fn forecast_plot(data: &Data, forecast: &Forecast) -> Result<Plot> {
    let intervals = forecast.intervals(0.95)?;
    Ok(data.names().into_iter().enumerate().fold(
        Plot::new("Forecasts, with their 95% bands"),
        |plot, (column, name)| {
            let ahead: Vec<_> = forecast
                .mean()
                .column(column)
                .iter()
                .copied()
                .zip(intervals.column(column).iter().copied())
                .collect();
            plots::with_forecast(plot, data, name, column, (data.values(column), &ahead))
        },
    ))
}

fn impulse_responses(
    report: Report,
    data: &Data,
    fit: &FcvarFit,
    horizon: usize,
) -> Result<Report> {
    let (responses, names) = (fit.model().orthogonal_impulse_responses(horizon)?, data.names());
    let pairs = names
        .iter()
        .flat_map(|series| names.iter().map(move |shock| format!("{series} to {shock}")));
    let lines = responses.outer_iter().enumerate().map(|(step, matrix)| {
        [step.to_string()].into_iter().chain(matrix.iter().copied().map(number)).collect()
    });
    let table =
        aligned([["after".into()].into_iter().chain(pairs).collect()].into_iter().chain(lines));
    let matrices: Vec<_> = responses.outer_iter().map(fts_core::serialize::rows).collect();
    Ok(report
        .text(format!("Responses to orthogonal shocks of one standard deviation\n{table}"))
        .key("impulse_responses", matrices))
}
